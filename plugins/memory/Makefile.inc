libcbone_kit_la_SOURCES += plugins/memory/form.c plugins/memory/weights.c plugins/memory/weights.h

nobase_module_LTLIBRARIES += \
	plugins/memory/problems/volterra.la \
	plugins/memory/problems/bar.la \
	plugins/memory/problems/solid.la \
	plugins/memory/collocation.la \
	plugins/memory/fast-history.la

MEMORY_MATERIAL = plugins/memory/problems/material.c plugins/memory/problems/material.h \
	plugins/memory/problems/guard.c plugins/memory/problems/guard.h
MEMORY_BODY = $(MEMORY_MATERIAL) plugins/memory/problems/body.c plugins/memory/problems/body.h \
	plugins/memory/problems/cells.c plugins/memory/problems/stepper.c plugins/memory/problems/survey.c
plugins_memory_problems_volterra_la_SOURCES = plugins/memory/problems/volterra.c $(MEMORY_MATERIAL)
plugins_memory_problems_bar_la_SOURCES = plugins/memory/problems/bar.c $(MEMORY_BODY)
plugins_memory_problems_solid_la_SOURCES = plugins/memory/problems/solid.c $(MEMORY_BODY) \
	plugins/memory/problems/solid.h plugins/memory/problems/tetrahedra.c

plugins_memory_fast_history_la_SOURCES = plugins/memory/fast-history.c \
	plugins/memory/exponentials.c plugins/memory/exponentials.h plugins/memory/pursuit.c
plugins_memory_fast_history_la_CPPFLAGS = $(AM_CPPFLAGS) $(LAPACK_CFLAGS)
plugins_memory_fast_history_la_LIBADD = $(LAPACK_LIBS)

check_PROGRAMS += tests/memory/scalar tests/memory/bodies
