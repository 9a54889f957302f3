noinst_LTLIBRARIES += core/cli/libcli.la
core_cli_libcli_la_SOURCES = \
	core/cli/catalogue.c core/cli/catalogue.h core/cli/channel.c core/cli/channel.h \
	core/cli/commands.h core/cli/compare.c core/cli/describe.c core/cli/files.c core/cli/grid.c \
	core/cli/grid.h core/cli/list.c core/cli/main.c core/cli/options.c core/cli/options.h \
	core/cli/run.c core/cli/study.c core/cli/study.h core/cli/summary.c core/cli/tasks.c \
	core/cli/terminal.c core/cli/terminal.h core/cli/worker.c core/cli/worker.h \
	core/plot/figure.c core/plot/figure.h core/plot/gnuplot.c core/plot/gnuplot.h \
	core/plot/raster.c core/plot/sketch.c core/plot/sketch.h \
	core/io/csv.c core/io/csv.h core/io/json.c core/io/json.h
core_cli_libcli_la_CPPFLAGS = $(CORE_CPPFLAGS)
core_cli_libcli_la_LDFLAGS =
libcbone_la_SOURCES += core/outcome.c core/outcome.h

# The program is linked twice: to be installed, and to run in the build tree without the wrapper
# script that would triple its start-up time.
bin_PROGRAMS = core/cli/cbone
core_cli_cbone_SOURCES =
core_cli_cbone_LDFLAGS = -Wl,--as-needed
core_cli_cbone_LDADD = core/cli/libcli.la libcbone.la $(GLIB_LIBS)
noinst_PROGRAMS = cbone
cbone_SOURCES =
cbone_LDFLAGS = -no-install -Wl,--as-needed
cbone_LDADD = $(core_cli_cbone_LDADD)
