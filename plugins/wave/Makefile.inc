libcbone_kit_la_SOURCES += plugins/wave/form.c

nobase_module_LTLIBRARIES += \
	plugins/wave/problems/wave.la \
	plugins/wave/fem.la \
	plugins/wave/leapfrog.la

check_PROGRAMS += tests/wave/wave
