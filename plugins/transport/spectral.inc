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
