libcbone_kit_la_SOURCES += \
	plugins/kit/assemble.c \
	plugins/kit/market-write.c \
	plugins/kit/sparse.c \
	plugins/kit/triplets.c \
	plugins/kit/vectors.c \
	plugins/linear/form/delegate.c \
	plugins/linear/form/direct.c \
	plugins/linear/form/form.c \
	plugins/linear/form/preconditioner.c \
	plugins/linear/form/report.c \
	plugins/linear/form/residual.c \
	plugins/linear/form/solve.h \
	plugins/linear/form/system.c \
	plugins/linear/form/verdict.c

nobase_module_LTLIBRARIES += \
	plugins/linear/problems/banded.la \
	plugins/linear/auto.la \
	plugins/linear/cg.la \
	plugins/linear/pcg.la \
	plugins/linear/cholesky.la \
	plugins/linear/lu.la \
	plugins/linear/precond/none.la \
	plugins/linear/precond/jacobi.la

LINEAR_BARE = plugins/linear/problems/bare.c plugins/linear/problems/bare.h
plugins_linear_problems_banded_la_SOURCES = plugins/linear/problems/banded.c $(LINEAR_BARE)

LINEAR_CONJUGATE = plugins/linear/conjugate.c plugins/linear/conjugate.h
plugins_linear_cg_la_SOURCES = plugins/linear/cg.c $(LINEAR_CONJUGATE)
plugins_linear_pcg_la_SOURCES = plugins/linear/pcg.c $(LINEAR_CONJUGATE)

LINEAR_DIRECT_CPPFLAGS = $(AM_CPPFLAGS) $(SUITESPARSE_CFLAGS) $(LAPACK_CFLAGS)
plugins_linear_cholesky_la_CPPFLAGS = $(LINEAR_DIRECT_CPPFLAGS)
plugins_linear_cholesky_la_LIBADD = -lcholmod $(LAPACK_LIBS)
plugins_linear_lu_la_CPPFLAGS = $(LINEAR_DIRECT_CPPFLAGS)
plugins_linear_lu_la_LIBADD = -lumfpack $(LAPACK_LIBS)
EXTRA_DIST += plugins/linear/threads.h

check_PROGRAMS += tests/linear/kit
