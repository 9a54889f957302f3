libcbone_kit_la_SOURCES += \
	plugins/kit/tridiagonal/solver.h \
	plugins/kit/tridiagonal/factor.c \
	plugins/kit/tridiagonal/pivoted.c \
	plugins/kit/tridiagonal/rows.c \
	plugins/kit/tridiagonal/solve.c \
	plugins/kit/tridiagonal/sweeps.c

check_PROGRAMS += tests/kit/tridiagonal
