libcbone_kit_la_SOURCES += plugins/numerics/form/approximation.c \
	plugins/numerics/form/integral.c plugins/numerics/form/elliptic.c

nobase_module_LTLIBRARIES += \
	plugins/numerics/problems/approximate.la \
	plugins/numerics/linear.la \
	plugins/numerics/spline.la \
	plugins/numerics/fourier.la \
	plugins/numerics/haar.la \
	plugins/numerics/daub4.la \
	plugins/numerics/particles.la \
	plugins/numerics/problems/integral.la \
	plugins/numerics/midpoint.la \
	plugins/numerics/trapezoid.la \
	plugins/numerics/tunable.la \
	plugins/numerics/gauss.la \
	plugins/numerics/monte-carlo.la \
	plugins/numerics/problems/elliptic-k.la \
	plugins/numerics/series.la \
	plugins/numerics/double-angle.la \
	plugins/numerics/landen.la \
	plugins/numerics/agm.la

plugins_numerics_fourier_la_LIBADD = libcbone-fourier.la

WAVELET = plugins/numerics/wavelet.c plugins/numerics/wavelet.h
plugins_numerics_haar_la_SOURCES = plugins/numerics/haar.c $(WAVELET)
plugins_numerics_haar_la_CPPFLAGS = $(AM_CPPFLAGS) $(GSL_CFLAGS)
plugins_numerics_haar_la_LIBADD = $(GSL_LIBS)
plugins_numerics_daub4_la_SOURCES = plugins/numerics/daub4.c $(WAVELET)
plugins_numerics_daub4_la_CPPFLAGS = $(AM_CPPFLAGS) $(GSL_CFLAGS)
plugins_numerics_daub4_la_LIBADD = $(GSL_LIBS)
plugins_numerics_problems_integral_la_CPPFLAGS = $(AM_CPPFLAGS) $(GSL_CFLAGS)
plugins_numerics_problems_integral_la_LIBADD = $(GSL_LIBS)
plugins_numerics_problems_elliptic_k_la_CPPFLAGS = $(AM_CPPFLAGS) $(GSL_CFLAGS)
plugins_numerics_problems_elliptic_k_la_LIBADD = $(GSL_LIBS)

check_PROGRAMS += tests/numerics/approximate tests/numerics/integral tests/numerics/elliptic
