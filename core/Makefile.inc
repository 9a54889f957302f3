CORE_CPPFLAGS = $(AM_CPPFLAGS) $(GLIB_CFLAGS)

libcbone_la_SOURCES += \
	core/choice.c core/choice.h core/clock.c core/driver.c core/embed.c core/error.c core/error.h \
	core/execute.c core/expression.c core/expression.h core/formula.c core/input.c core/job.c \
	core/job.h core/keys.c core/machine.c core/memory.c core/messages.c core/module.c \
	core/module.h core/nested.c core/parameters.c core/places.c core/places.h core/progress.c \
	core/ranks.c core/registry.c core/registry.h core/report.c core/request.c core/request.h \
	core/result.c core/result.h core/result-pack.c core/run.c core/run.h core/setting.c \
	core/setting.h core/value.c core/value.h \
	core/outcome.c core/outcome.h core/analysis/analysis.h core/analysis/checks.c \
	core/analysis/converge.c core/analysis/rules.c core/analysis/rules.h core/analysis/trial.c \
	core/io/case.c core/io/checkpoint.c core/io/checkpoint.h core/io/keyfile.c core/io/keyfile.h \
	core/io/number.c core/io/number.h core/io/output.c core/io/output.h core/io/rows.c \
	core/io/rows.h core/io/table.c core/io/table.h core/io/table-headings.c core/io/table-layout.c \
	core/io/text.c core/io/text.h core/services/messaging.h
libcbone_la_CPPFLAGS = $(CORE_CPPFLAGS) $(MUPARSER_CFLAGS) $(ZLIB_CFLAGS) \
	-DLIBDIR='"$(libdir)"' -DPKGDATADIR='"$(pkgdatadir)"'
libcbone_la_LDFLAGS = $(LIBRARY_LDFLAGS)
libcbone_la_LIBADD = $(GLIB_LIBS) $(MUPARSER_LIBS) $(ZLIB_LIBS)

nobase_module_LTLIBRARIES += core/services/http.la
core_services_http_la_SOURCES = core/services/http.c core/services/http.h
core_services_http_la_CPPFLAGS = $(AM_CPPFLAGS) $(MICROHTTPD_CFLAGS)
core_services_http_la_LIBADD = $(MICROHTTPD_LIBS)

EXTRA_DIST += core/services/netcdf-writer.h core/lab/page
if HAVE_NETCDF
nobase_module_LTLIBRARIES += core/services/netcdf.la
core_services_netcdf_la_CPPFLAGS = $(CORE_CPPFLAGS) $(NETCDF_CFLAGS)
core_services_netcdf_la_LIBADD = $(NETCDF_LIBS) $(GLIB_LIBS)
endif

if HAVE_MPI
nobase_module_LTLIBRARIES += core/services/mpi.la
core_services_mpi_la_CPPFLAGS = $(AM_CPPFLAGS) $(MPI_CFLAGS)
core_services_mpi_la_LIBADD = $(MPI_LIBS)
endif

include core/mesh/Makefile.inc
include core/cli/Makefile.inc
