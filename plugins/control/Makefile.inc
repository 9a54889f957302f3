libcbone_kit_la_SOURCES += \
	plugins/control/form/ode.c plugins/control/form/ode.h plugins/control/form/ode-stability.c \
	plugins/control/form/control.c plugins/control/form/control.h \
	plugins/control/form/control-states.c

nobase_module_LTLIBRARIES += \
	plugins/control/problems/ode.la \
	plugins/control/euler.la \
	plugins/control/rk4.la \
	plugins/control/rk45.la \
	plugins/control/bdf.la \
	plugins/control/problems/mers.la \
	plugins/control/sweep.la \
	plugins/control/gradient.la

ADAPTIVE = plugins/control/adaptive.c plugins/control/adaptive.h
plugins_control_rk45_la_SOURCES = plugins/control/rk45.c $(ADAPTIVE)
plugins_control_rk45_la_CPPFLAGS = $(AM_CPPFLAGS) $(GSL_CFLAGS)
plugins_control_rk45_la_LIBADD = $(GSL_LIBS)
plugins_control_bdf_la_SOURCES = plugins/control/bdf.c $(ADAPTIVE)
plugins_control_bdf_la_CPPFLAGS = $(AM_CPPFLAGS) $(GSL_CFLAGS)
plugins_control_bdf_la_LIBADD = $(GSL_LIBS)

check_PROGRAMS += tests/control/ode tests/control/mers
