# The tridiagonal solver, and the transport schemes that are built on it.

libcbone_kit_la_SOURCES += \
	plugins/kit/line-matrix.c \
	plugins/kit/tridiagonal/solver.h \
	plugins/kit/tridiagonal/factor.c \
	plugins/kit/tridiagonal/pieces.c \
	plugins/kit/tridiagonal/pivoted.c \
	plugins/kit/tridiagonal/rows.c \
	plugins/kit/tridiagonal/solve.c \
	plugins/kit/tridiagonal/tile.h \
	plugins/kit/tridiagonal/tile-avx2.c \
	plugins/kit/tridiagonal/tile-avx512.c \
	plugins/kit/tridiagonal/tile-generic.c \
	plugins/transport/theta/theta.h \
	plugins/transport/theta/elements.c \
	plugins/transport/theta/newton.c \
	plugins/transport/theta/solver.c \
	plugins/transport/theta/steady.c \
	plugins/transport/theta/theta.c

nobase_module_LTLIBRARIES += \
	plugins/transport/crank-nicolson.la \
	plugins/transport/fem.la \
	plugins/transport/lax-wendroff-implicit.la \
	plugins/transport/leapfrog.la \
	plugins/transport/spline.la

check_PROGRAMS += tests/kit/tridiagonal tests/transport/implicit
