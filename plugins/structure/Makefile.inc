libcbone_kit_la_SOURCES += \
	plugins/structure/form/cell.c \
	plugins/structure/form/eigen-form.c \
	plugins/structure/form/facet.c \
	plugins/structure/form/form.c \
	plugins/structure/form/loads.c \
	plugins/structure/form/model.h \
	plugins/structure/form/modes.c \
	plugins/structure/form/newmark.c \
	plugins/structure/form/orient.c \
	plugins/structure/form/results.c \
	plugins/structure/form/review.c \
	plugins/structure/form/sampling.c \
	plugins/structure/form/stresses.c \
	plugins/structure/form/supports.c \
	plugins/structure/form/surface.c \
	plugins/structure/form/system.c

nobase_module_LTLIBRARIES += \
	plugins/structure/problems/plate.la \
	plugins/structure/problems/shell.la \
	plugins/structure/dkt.la \
	plugins/structure/mitc4.la \
	plugins/structure/mindlin.la \
	plugins/structure/rectangle.la \
	plugins/structure/poly-quad.la \
	plugins/structure/poly-triangle.la \
	plugins/structure/opt-dkt.la \
	plugins/structure/flat-quad.la \
	plugins/structure/arpack.la

STRUCTURE_READING = plugins/structure/problems/grid.c plugins/structure/problems/reading.c \
	plugins/structure/problems/reading.h
plugins_structure_problems_plate_la_SOURCES = plugins/structure/problems/plate.c $(STRUCTURE_READING)
plugins_structure_problems_shell_la_SOURCES = plugins/structure/problems/shell.c $(STRUCTURE_READING)

STRUCTURE_POLYNOMIAL = plugins/structure/polynomial.c plugins/structure/polynomial.h
plugins_structure_rectangle_la_SOURCES = plugins/structure/rectangle.c $(STRUCTURE_POLYNOMIAL)
plugins_structure_poly_quad_la_SOURCES = plugins/structure/poly-quad.c $(STRUCTURE_POLYNOMIAL)
plugins_structure_poly_triangle_la_SOURCES = plugins/structure/poly-triangle.c $(STRUCTURE_POLYNOMIAL)
EXTRA_DIST += plugins/structure/thick.h

plugins_structure_arpack_la_CPPFLAGS = $(AM_CPPFLAGS) $(ARPACK_CFLAGS) $(LAPACK_CFLAGS)
plugins_structure_arpack_la_LIBADD = $(ARPACK_LIBS) $(LAPACK_LIBS)

# The linear schemes that share their work among ranks.
DISTRIBUTED_SUBSET = plugins/linear/distributed/subset.c plugins/linear/distributed/subset.h
nobase_module_LTLIBRARIES += plugins/linear/feti.la
plugins_linear_feti_la_SOURCES = plugins/linear/feti.c $(DISTRIBUTED_SUBSET) \
	plugins/linear/distributed/factor.c plugins/linear/distributed/factor.h \
	plugins/linear/distributed/interface.c plugins/linear/distributed/partition.c \
	plugins/linear/distributed/parts.c plugins/linear/distributed/parts.h plugins/linear/supernodal.h
plugins_linear_feti_la_CPPFLAGS = $(AM_CPPFLAGS) $(SUITESPARSE_CFLAGS) $(LAPACK_CFLAGS)
plugins_linear_feti_la_LIBADD = -lcholmod -lmetis $(LAPACK_LIBS)

if HAVE_PETSC
nobase_module_LTLIBRARIES += plugins/linear/petsc.la
plugins_linear_petsc_la_SOURCES = plugins/linear/petsc.c $(DISTRIBUTED_SUBSET) \
	plugins/linear/distributed/library.c plugins/linear/distributed/library.h
plugins_linear_petsc_la_CPPFLAGS = $(AM_CPPFLAGS) $(PETSC_CFLAGS) $(MPI_CFLAGS)
plugins_linear_petsc_la_LIBADD = $(PETSC_LIBS) $(MPI_LIBS)
endif

check_PROGRAMS += tests/structure/elements tests/structure/analyses tests/structure/refusals \
	tests/structure/feti
STRUCTURE_MESHES = tests/structure/meshes.c tests/structure/meshes.h
tests_structure_elements_SOURCES = tests/structure/elements.c $(STRUCTURE_MESHES)
tests_structure_analyses_SOURCES = tests/structure/analyses.c $(STRUCTURE_MESHES)
tests_structure_refusals_SOURCES = tests/structure/refusals.c $(STRUCTURE_MESHES)
if TEST_RANKS
check_PROGRAMS += tests/structure/ranks
endif
TESTS += tests/mesh/vtu.py
EXTRA_DIST += tests/mesh/vtu.py
