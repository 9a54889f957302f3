libcbone_kit_la_SOURCES += plugins/stokes/form.c

nobase_module_LTLIBRARIES += \
	plugins/stokes/problems/stokes.la \
	plugins/stokes/legendre.la \
	plugins/stokes/chebyshev.la

plugins_stokes_problems_stokes_la_SOURCES = plugins/stokes/problems/stokes.c \
	plugins/stokes/problems/layout.c plugins/stokes/problems/measure.c \
	plugins/stokes/problems/flow.h

noinst_LTLIBRARIES += plugins/stokes/libelements.la
plugins_stokes_libelements_la_SOURCES = plugins/stokes/elements.c plugins/stokes/condense.c \
	plugins/stokes/skeleton.c plugins/stokes/elements.h plugins/stokes/condense.h
plugins_stokes_libelements_la_CPPFLAGS = $(AM_CPPFLAGS) $(LAPACK_CFLAGS)
plugins_stokes_libelements_la_LDFLAGS =
plugins_stokes_libelements_la_LIBADD = $(LAPACK_LIBS)

plugins_stokes_legendre_la_CPPFLAGS = $(AM_CPPFLAGS) $(LAPACK_CFLAGS)
plugins_stokes_legendre_la_LIBADD = plugins/stokes/libelements.la
plugins_stokes_chebyshev_la_CPPFLAGS = $(AM_CPPFLAGS) $(LAPACK_CFLAGS)
plugins_stokes_chebyshev_la_LIBADD = plugins/stokes/libelements.la

check_PROGRAMS += tests/stokes/flows
