libcbone_kit_la_SOURCES += plugins/numerics/elliptic-form.c

nobase_module_LTLIBRARIES += \
	plugins/numerics/problems/elliptic-k.la \
	plugins/numerics/agm.la

check_PROGRAMS += tests/numerics/elliptic
