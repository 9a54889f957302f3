libcbone_kit_la_SOURCES += plugins/schrodinger/form.c

nobase_module_LTLIBRARIES += \
	plugins/schrodinger/problems/schrodinger.la \
	plugins/schrodinger/crank-nicolson.la \
	plugins/schrodinger/split-step.la
plugins_schrodinger_crank_nicolson_la_SOURCES = \
	plugins/schrodinger/crank-nicolson.c \
	plugins/schrodinger/complex-tridiagonal.c \
	plugins/schrodinger/complex-tridiagonal.h
plugins_schrodinger_split_step_la_LIBADD = libcbone-fourier.la

check_PROGRAMS += tests/schrodinger/schrodinger
