# A test program tests/AREA/NAME is built from NAME.c and the support library, and needs only a
# line in its family's fragment: check_PROGRAMS += tests/AREA/NAME

check_LTLIBRARIES += tests/support/libsupport.la
tests_support_libsupport_la_SOURCES = tests/support/support.h tests/support/main.c \
	tests/support/runs.c tests/support/shell.c tests/support/scratch.h
tests_support_libsupport_la_CPPFLAGS = $(AM_CPPFLAGS) $(CHECK_CFLAGS) \
	-DSOURCE_TREE='"$(abs_top_srcdir)"' -DBUILD_TREE='"$(abs_top_builddir)"'
tests_support_libsupport_la_LDFLAGS =
tests_support_libsupport_la_LIBADD = $(CHECK_LIBS)

LDADD = tests/support/libsupport.la libcbone-kit.la libcbone.la

# Test programs run side by side, so idle threads must sleep.
AM_TESTS_ENVIRONMENT = export G_DEBUG=fatal-warnings OMP_WAIT_POLICY=passive SOURCE='$(abs_top_srcdir)' \
	BUILD='$(abs_top_builddir)' LSAN_OPTIONS='suppressions=$(abs_top_srcdir)/tests/leaks.supp' \
	PKG_CONFIG_PATH='$(abs_top_builddir)' \
	ASAN_OPTIONS=quarantine_size_mb=8:malloc_context_size=4 \
	PYTHONPATH='$(abs_top_srcdir)/tests/support:$(abs_top_srcdir)/bench';
TEST_EXTENSIONS = .py
PY_LOG_COMPILER = /usr/bin/python3 -B
EXTRA_DIST += tests/count tests/leaks.supp tests/exercises tests/package tests/v1

include tests/plugins/Makefile.inc
include tests/fuzz/Makefile.inc

check_PROGRAMS += \
	tests/analysis/check \
	tests/analysis/measures \
	tests/core/checkpoints \
	tests/core/commands \
	tests/core/formulas \
	tests/core/names \
	tests/core/properties
tests_core_properties_CPPFLAGS = $(CORE_CPPFLAGS)
tests_core_properties_LDADD = $(LDADD) $(GLIB_LIBS)

PYTHON_TESTS = tests/core/files.py

# These spend their time in a compiler, a browser or code that the others cover, or need a cap on
# memory that the sanitizers cannot start under.
PLAIN_TESTS = tests/docs.py tests/lab/page.py tests/lab/server.py tests/v1/promises.py \
	tests/core/limits.py
if !SANITIZED
check_PROGRAMS += tests/analysis/exercises tests/analysis/new
TESTS += $(PLAIN_TESTS)
endif

TESTS += $(PYTHON_TESTS)
EXTRA_DIST += $(PYTHON_TESTS) $(PLAIN_TESTS) tests/support/support.py
