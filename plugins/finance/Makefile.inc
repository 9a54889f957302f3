libcbone_kit_la_SOURCES += plugins/finance/els-form.c \
	plugins/finance/option-form.c plugins/finance/option-grid.c \
	plugins/finance/option-value.c plugins/finance/option-record.h

nobase_module_LTLIBRARIES += \
	plugins/finance/problems/option.la \
	plugins/finance/option/explicit.la \
	plugins/finance/option/crank-nicolson.la \
	plugins/finance/option/fem.la \
	plugins/finance/option/monte-carlo.la \
	plugins/finance/problems/els.la \
	plugins/finance/els/monte-carlo.la \
	plugins/finance/els/bridge.la \
	plugins/finance/els/crank-nicolson.la

plugins_finance_problems_els_la_SOURCES = plugins/finance/problems/els.c \
	plugins/finance/problems/calendar.c plugins/finance/problems/calendar.h \
	plugins/finance/problems/percent.h

check_PROGRAMS += tests/finance/option tests/finance/els
if TEST_RANKS
check_PROGRAMS += tests/finance/ranks
endif
