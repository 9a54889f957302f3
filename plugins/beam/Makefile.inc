libcbone_kit_la_SOURCES += plugins/beam/form.c

nobase_module_LTLIBRARIES += \
	plugins/beam/problems/beam.la \
	plugins/beam/particles.la

check_PROGRAMS += tests/beam/beam
