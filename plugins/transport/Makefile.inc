libcbone_kit_la_SOURCES += \
	plugins/kit/line.c \
	plugins/kit/line-read.c \
	plugins/kit/shape.c \
	plugins/transport/form/work.h \
	plugins/transport/form/form.c \
	plugins/transport/form/survey.c \
	plugins/transport/form/terms.c

nobase_module_LTLIBRARIES += \
	plugins/transport/problems/transport.la \
	plugins/transport/upwind.la
