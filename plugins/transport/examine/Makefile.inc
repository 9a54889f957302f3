# The analyses are part of the transport problem's module.
plugins_transport_problems_transport_la_SOURCES += \
	plugins/transport/examine/checks.c \
	plugins/transport/examine/claims.c \
	plugins/transport/examine/consistency.c \
	plugins/transport/examine/examine.h \
	plugins/transport/examine/modes.c \
	plugins/transport/examine/modes.h \
	plugins/transport/examine/prony.c \
	plugins/transport/examine/stability.c
