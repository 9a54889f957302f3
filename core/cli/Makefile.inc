noinst_LTLIBRARIES += core/cli/libcli.la
core_cli_libcli_la_SOURCES = \
	core/cli/catalogue.c core/cli/catalogue.h core/cli/channel.c core/cli/channel.h \
	core/cli/commands.h core/cli/compare.c core/cli/describe.c core/cli/files.c core/cli/grid.c \
	core/cli/grid.h core/cli/list.c core/cli/main.c core/cli/options.c core/cli/options.h \
	core/cli/run.c core/cli/study.c core/cli/study.h core/cli/summary.c core/cli/tasks.c \
	core/cli/terminal.c core/cli/terminal.h core/cli/worker.c core/cli/worker.h \
	core/cli/worker-main.c core/cli/check.c core/cli/converge.c core/cli/exercise.c \
	core/cli/exercise.h core/cli/exercises.c core/cli/findings.c core/cli/findings.h \
	core/cli/new.c core/cli/stability.c core/cli/complete.c \
	core/plot/figure.c core/plot/figure.h core/plot/gnuplot.c core/plot/gnuplot.h \
	core/plot/raster.c core/plot/sketch.c core/plot/sketch.h \
	core/plot/ranges.c core/cli/lab.c core/lab/guard.c core/lab/lab.c core/lab/lab.h core/lab/page.c \
	core/lab/routes.c core/lab/scene.c core/lab/scene.h core/lab/stage.c core/lab/stage.h \
	core/io/html.c core/io/html.h core/io/paraview.c core/io/paraview.h \
	core/io/csv.c core/io/csv.h core/io/json.c core/io/json.h
core_cli_libcli_la_CPPFLAGS = $(CORE_CPPFLAGS)
core_cli_libcli_la_LDFLAGS =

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

completiondir = $(datadir)/bash-completion/completions
completion_DATA = completion/cbone
EXTRA_DIST += core/cli/completion.bash
completion/cbone: core/cli/completion.bash
	$(AM_V_GEN)$(MKDIR_P) $(@D) && cp $< $@

# For `cbone new --from`: each module's sources, flags and libraries, as this build has them. The
# sources of a convenience library count as the module's own.
canonical = $(subst +,_,$(subst -,_,$(subst .,_,$(subst /,_,$1))))
parts_of = $1 $(foreach part,$(filter $(noinst_LTLIBRARIES),$($(call canonical,$1)_LIBADD)),$(call parts_of,$(part)))
gathered = $(foreach part,$(call parts_of,$1),$($(call canonical,$(part))_$2))
recipe = '[$(basename $1)]' \
	'sources = $(sort $(call gathered,$1,SOURCES))' \
	'cflags = $(filter-out $(AM_CPPFLAGS) $(AM_CFLAGS),$(call gathered,$1,CPPFLAGS) $(call gathered,$1,CFLAGS))' \
	'libs = $(patsubst lib%.la,-l%,$(notdir $(filter $(lib_LTLIBRARIES),$(call gathered,$1,LIBADD)))) \
		$(filter-out %.la,$(call gathered,$1,LIBADD))'
module_DATA = recipes.conf
CLEANFILES = recipes.conf completion/cbone
recipes.conf: Makefile
	$(AM_V_GEN)printf '%s\n' $(foreach module,$(nobase_module_LTLIBRARIES),$(call recipe,$(module))) > $@
