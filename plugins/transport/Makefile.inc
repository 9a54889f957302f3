libcbone_kit_la_SOURCES += \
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
	plugins/transport/form/watch.c \
	plugins/transport/form/work.h \
	plugins/transport/theta/elements.c \
	plugins/transport/theta/newton.c \
	plugins/transport/theta/solver.c \
	plugins/transport/theta/steady.c \
	plugins/transport/theta/theta.c \
	plugins/transport/theta/theta.h

nobase_module_LTLIBRARIES += \
	plugins/transport/problems/transport.la \
	plugins/transport/cip.la \
	plugins/transport/crank-nicolson.la \
	plugins/transport/fem.la \
	plugins/transport/fft.la \
	plugins/transport/lax-wendroff.la \
	plugins/transport/lax-wendroff-implicit.la \
	plugins/transport/leapfrog.la \
	plugins/transport/muscl.la \
	plugins/transport/particles.la \
	plugins/transport/spline.la \
	plugins/transport/three-level.la \
	plugins/transport/upwind.la \
	plugins/transport/wavelet.la \
	plugins/transport/weno5.la

plugins_transport_problems_transport_la_SOURCES = \
	plugins/transport/problems/exact.c \
	plugins/transport/problems/exact.h \
	plugins/transport/problems/pieces.c \
	plugins/transport/problems/pieces.h \
	plugins/transport/problems/transport.c \
	plugins/transport/examine/checks.c \
	plugins/transport/examine/claims.c \
	plugins/transport/examine/consistency.c \
	plugins/transport/examine/examine.h \
	plugins/transport/examine/modes.c \
	plugins/transport/examine/modes.h \
	plugins/transport/examine/prony.c \
	plugins/transport/examine/stability.c
plugins_transport_cip_la_SOURCES = \
	plugins/transport/cip.c \
	plugins/transport/cip/cip.h \
	plugins/transport/cip/paths.c \
	plugins/transport/cip/phase.c
plugins_transport_fft_la_SOURCES = \
	plugins/transport/fft.c \
	plugins/transport/fft/clock.c \
	plugins/transport/fft/fft.h \
	plugins/transport/fft/modes.c
plugins_transport_particles_la_SOURCES = \
	plugins/transport/particles.c \
	plugins/transport/particles/medium.c \
	plugins/transport/particles/split.c \
	plugins/transport/particles/walk.h
plugins_transport_wavelet_la_SOURCES = \
	plugins/transport/wavelet.c \
	plugins/transport/daubechies.c \
	plugins/transport/daubechies.h
plugins_transport_fft_la_LIBADD = libcbone-fourier.la
plugins_transport_wavelet_la_LIBADD = libcbone-fourier.la

check_PROGRAMS += \
	tests/transport/battery \
	tests/transport/explicit \
	tests/transport/form \
	tests/transport/implicit \
	tests/transport/particles \
	tests/transport/problem \
	tests/transport/spectral
tests_transport_spectral_SOURCES = tests/transport/spectral.c plugins/transport/daubechies.c
tests_transport_spectral_CFLAGS = $(AM_CFLAGS)

check_LTLIBRARIES += tests/transport/student.la
tests_transport_student_la_LDFLAGS = $(TEST_MODULE_LINKING)
