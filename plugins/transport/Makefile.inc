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
