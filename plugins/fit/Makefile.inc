libcbone_kit_la_SOURCES += plugins/fit/form/fit.c plugins/fit/form/least-squares.c

nobase_module_LTLIBRARIES += \
	plugins/fit/problems/flow-stress.la \
	plugins/fit/ols.la \
	plugins/fit/wls.la

plugins_fit_problems_flow_stress_la_SOURCES = plugins/fit/problems/flow-stress.c \
	plugins/fit/problems/flow-table.c plugins/fit/problems/flow-table.h

check_PROGRAMS += tests/fit/flow-stress tests/core/table
