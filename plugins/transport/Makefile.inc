libcbone_kit_la_SOURCES += \
	plugins/kit/line.c \
	plugins/kit/line-read.c \
	plugins/kit/shape.c \
	plugins/kit/stencil.c \
	plugins/kit/three-point.c \
	plugins/transport/form/work.h \
	plugins/transport/form/balance.c \
	plugins/transport/form/doubts.c \
	plugins/transport/form/ends.c \
	plugins/transport/form/form.c \
	plugins/transport/form/measure.c \
	plugins/transport/form/pace.c \
	plugins/transport/form/riemann.c \
	plugins/transport/form/survey.c \
	plugins/transport/form/terms.c \
	plugins/transport/form/traps.c \
	plugins/transport/form/watch.c

nobase_module_LTLIBRARIES += \
	plugins/transport/problems/transport.la \
	plugins/transport/upwind.la \
	plugins/transport/three-level.la \
	plugins/transport/lax-wendroff.la \
	plugins/transport/cip.la \
	plugins/transport/muscl.la \
	plugins/transport/weno5.la

plugins_transport_problems_transport_la_SOURCES = plugins/transport/problems/transport.c \
	plugins/transport/problems/exact.h plugins/transport/problems/exact.c \
	plugins/transport/problems/pieces.h plugins/transport/problems/pieces.c

check_PROGRAMS += \
	tests/kit/stencil \
	tests/transport/battery \
	tests/transport/explicit \
	tests/transport/form \
	tests/transport/problem

check_LTLIBRARIES += tests/transport/student.la
tests_transport_student_la_LDFLAGS = $(TEST_MODULE_LINKING)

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
# Random numbers and Fourier transforms, and the transport schemes that are built on them.

libcbone_kit_la_SOURCES += \
	plugins/kit/daubechies.c \
	plugins/kit/profile.c \
	plugins/kit/random.c \
	plugins/kit/swarm.c

# A library of its own, so that FFTW loads only with the modules that name it in their _LIBADD.
lib_LTLIBRARIES += libcbone-fourier.la
libcbone_fourier_la_SOURCES = plugins/kit/fourier.c
libcbone_fourier_la_CPPFLAGS = $(AM_CPPFLAGS) $(FFTW_CFLAGS)
libcbone_fourier_la_LDFLAGS = $(LIBRARY_LDFLAGS)
libcbone_fourier_la_LIBADD = libcbone.la $(FFTW_LIBS)

nobase_module_LTLIBRARIES += \
	plugins/transport/fft.la \
	plugins/transport/particles.la \
	plugins/transport/wavelet.la
plugins_transport_fft_la_LIBADD = libcbone-fourier.la
plugins_transport_wavelet_la_LIBADD = libcbone-fourier.la

check_PROGRAMS += tests/kit/random tests/kit/fourier
tests_kit_fourier_LDADD = $(LDADD) libcbone-fourier.la
check_PROGRAMS += tests/transport/spectral tests/transport/particles
if HAVE_MPI
check_PROGRAMS += tests/kit/swarm-ranks
endif
# The analyses are part of the transport problem's module.
plugins_transport_problems_transport_la_SOURCES += \
	plugins/transport/examine/checks.c \
	plugins/transport/examine/claims.c \
	plugins/transport/examine/consistency.c \
	plugins/transport/examine/examine.h \
	plugins/transport/examine/modes.c \
	plugins/transport/examine/modes.h \
	plugins/transport/examine/prony.c \
	plugins/transport/examine/stability.c
