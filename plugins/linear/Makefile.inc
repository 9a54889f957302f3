libcbone_kit_la_SOURCES += \
	plugins/linear/form/delegate.c \
	plugins/linear/form/direct.c \
	plugins/linear/form/form.c \
	plugins/linear/form/preconditioner.c \
	plugins/linear/form/product.c \
	plugins/linear/form/report.c \
	plugins/linear/form/residual.c \
	plugins/linear/form/solve.h \
	plugins/linear/form/system.c \
	plugins/linear/form/verdict.c

nobase_module_LTLIBRARIES += \
	plugins/linear/problems/banded.la \
	plugins/linear/problems/matrix.la \
	plugins/linear/problems/rod.la \
	plugins/linear/auto.la \
	plugins/linear/jacobi.la \
	plugins/linear/gauss-seidel.la \
	plugins/linear/sor.la \
	plugins/linear/ssor.la \
	plugins/linear/cg.la \
	plugins/linear/pcg.la \
	plugins/linear/gmres.la \
	plugins/linear/fgmres.la \
	plugins/linear/bicgstab.la \
	plugins/linear/tfqmr.la \
	plugins/linear/gauss.la \
	plugins/linear/lapack.la \
	plugins/linear/lapack-mixed.la \
	plugins/linear/cholesky.la \
	plugins/linear/lu.la \
	plugins/linear/precond/none.la \
	plugins/linear/precond/jacobi.la \
	plugins/linear/precond/split-jacobi.la \
	plugins/linear/precond/ssor.la \
	plugins/linear/precond/ic0.la \
	plugins/linear/precond/ilu0.la \
	plugins/linear/precond/ilut.la \
	plugins/linear/precond/amg.la

LINEAR_BARE = plugins/linear/problems/bare.c plugins/linear/problems/bare.h
plugins_linear_problems_banded_la_SOURCES = plugins/linear/problems/banded.c \
	plugins/linear/problems/checks.c $(LINEAR_BARE)
plugins_linear_problems_matrix_la_SOURCES = plugins/linear/problems/matrix.c $(LINEAR_BARE)
plugins_linear_problems_rod_la_SOURCES = plugins/linear/problems/rod.c \
	plugins/linear/problems/rod-integrals.c plugins/linear/problems/rod.h

LINEAR_CONJUGATE = plugins/linear/conjugate.c plugins/linear/conjugate.h
plugins_linear_cg_la_SOURCES = plugins/linear/cg.c $(LINEAR_CONJUGATE)
plugins_linear_pcg_la_SOURCES = plugins/linear/pcg.c $(LINEAR_CONJUGATE)

LINEAR_ARNOLDI = plugins/linear/arnoldi.c plugins/linear/arnoldi.h
plugins_linear_gmres_la_SOURCES = plugins/linear/gmres.c $(LINEAR_ARNOLDI)
plugins_linear_fgmres_la_SOURCES = plugins/linear/fgmres.c $(LINEAR_ARNOLDI)

LINEAR_DENSE = plugins/linear/dense.c plugins/linear/dense.h
plugins_linear_gauss_la_SOURCES = plugins/linear/gauss.c $(LINEAR_DENSE)
plugins_linear_precond_amg_la_SOURCES = plugins/linear/precond/amg.c $(LINEAR_DENSE) \
	plugins/linear/precond/amg/aggregate.c plugins/linear/precond/amg/multigrid.h \
	plugins/linear/precond/amg/product.c plugins/linear/precond/amg/prolong.c \
	plugins/linear/precond/amg/smooth.c

LINEAR_DIRECT_CPPFLAGS = $(AM_CPPFLAGS) $(SUITESPARSE_CFLAGS) $(LAPACK_CFLAGS)
plugins_linear_lapack_la_SOURCES = plugins/linear/lapack.c $(LINEAR_DENSE)
plugins_linear_lapack_la_CPPFLAGS = $(LINEAR_DIRECT_CPPFLAGS)
plugins_linear_lapack_la_LIBADD = $(LAPACK_LIBS)
plugins_linear_lapack_mixed_la_SOURCES = plugins/linear/lapack-mixed.c $(LINEAR_DENSE)
plugins_linear_lapack_mixed_la_CPPFLAGS = $(LINEAR_DIRECT_CPPFLAGS)
plugins_linear_lapack_mixed_la_LIBADD = $(LAPACK_LIBS)
plugins_linear_cholesky_la_CPPFLAGS = $(LINEAR_DIRECT_CPPFLAGS)
plugins_linear_cholesky_la_LIBADD = -lcholmod $(LAPACK_LIBS)
plugins_linear_lu_la_CPPFLAGS = $(LINEAR_DIRECT_CPPFLAGS)
plugins_linear_lu_la_LIBADD = -lumfpack $(LAPACK_LIBS)

EXTRA_DIST += plugins/linear/precond/incomplete.h plugins/linear/relax.h plugins/linear/shadow.h \
	plugins/linear/threads.h

check_PROGRAMS += tests/linear/kit tests/linear/problems tests/linear/solvers
check_LTLIBRARIES += tests/linear/richardson.la
tests_linear_richardson_la_LDFLAGS = $(TEST_MODULE_LINKING)
