libcbone_kit_la_SOURCES += \
	plugins/kit/assemble.c \
	plugins/kit/line-matrix.c \
	plugins/kit/line-read.c \
	plugins/kit/line-report.c \
	plugins/kit/line.c \
	plugins/kit/market-read.c \
	plugins/kit/market-write.c \
	plugins/kit/profile.c \
	plugins/kit/quadrature.c \
	plugins/kit/random.c \
	plugins/kit/sampling.c \
	plugins/kit/shape.c \
	plugins/kit/simd.c \
	plugins/kit/sparse.c \
	plugins/kit/stencil.c \
	plugins/kit/stream.c \
	plugins/kit/stream.h \
	plugins/kit/swarm.c \
	plugins/kit/three-point.c \
	plugins/kit/trace.c \
	plugins/kit/triplets.c \
	plugins/kit/vectors.c \
	plugins/kit/tridiagonal/factor.c \
	plugins/kit/tridiagonal/pieces.c \
	plugins/kit/tridiagonal/pivoted.c \
	plugins/kit/tridiagonal/rows.c \
	plugins/kit/tridiagonal/solve.c \
	plugins/kit/tridiagonal/solver.h \
	plugins/kit/tridiagonal/tile-avx2.c \
	plugins/kit/tridiagonal/tile-avx512.c \
	plugins/kit/tridiagonal/tile-generic.c \
	plugins/kit/tridiagonal/tile.h

# A library of its own, so that FFTW loads only with the modules that name it in their _LIBADD.
lib_LTLIBRARIES += libcbone-fourier.la
libcbone_fourier_la_SOURCES = plugins/kit/fourier.c
libcbone_fourier_la_CPPFLAGS = $(AM_CPPFLAGS) $(FFTW_CFLAGS)
libcbone_fourier_la_LDFLAGS = $(LIBRARY_LDFLAGS)
libcbone_fourier_la_LIBADD = libcbone.la $(FFTW_LIBS)

check_PROGRAMS += \
	tests/kit/fourier \
	tests/kit/quadrature \
	tests/kit/random \
	tests/kit/stencil \
	tests/kit/trace \
	tests/kit/tridiagonal
tests_kit_fourier_LDADD = $(LDADD) libcbone-fourier.la
if TEST_RANKS
check_PROGRAMS += tests/kit/swarm-ranks
endif
