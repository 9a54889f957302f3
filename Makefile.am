# One make for the whole tree, with a fragment per folder.

ACLOCAL_AMFLAGS = -I build-aux

AM_CPPFLAGS = -D_GNU_SOURCE -I$(top_srcdir)/include -I$(top_srcdir)/tests/support
AM_CFLAGS = -std=gnu11 -Wall -Wextra -Wshadow -Wvla -Wstrict-prototypes \
	$(OPENMP_CFLAGS) -fno-math-errno -fno-trapping-math

# Most of what is linked is a module, so that is the default. A module NAME.la is built from NAME.c
# unless it lists its sources, and names any other library in its _LIBADD.
MODULE_LDFLAGS = -module -avoid-version -Wl,--as-needed -Wl,--no-undefined \
	-Wl,--version-script=$(srcdir)/plugins/module.map
AM_LDFLAGS = $(MODULE_LDFLAGS) -no-install libcbone-kit.la libcbone.la
# The libraries keep their sonames for good, so raise `age` along with `current`.
LIBRARY_LDFLAGS = -version-info 0:0:0 -Wl,--as-needed -Wl,--no-undefined
# A module that only the tests load: check_LTLIBRARIES are static without an -rpath.
TEST_MODULE_LINKING = $(AM_LDFLAGS) -rpath /nowhere

moduledir = $(pkglibdir)
pkgconfigdir = $(libdir)/pkgconfig

lib_LTLIBRARIES = libcbone.la libcbone-kit.la
nobase_module_LTLIBRARIES =
noinst_LTLIBRARIES =
check_LTLIBRARIES =
check_PROGRAMS =
libcbone_la_SOURCES =
libcbone_kit_la_SOURCES =
libcbone_kit_la_LDFLAGS = $(LIBRARY_LDFLAGS) -Wl,--version-script=$(srcdir)/plugins/kit/library.map
libcbone_kit_la_LIBADD = libcbone.la
nobase_dist_pkgdata_DATA = schemes.conf
pkgconfig_DATA = cbone.pc
TESTS = $(check_PROGRAMS)
# configure gives up its clean-up when it cannot remove `core`, which it takes for a core dump.
DISTCLEANFILES = confdefs.h
dist_man_MANS = docs/cbone.1
EXTRA_DIST = dev bench debian docs examples exercises include templates plugins/module.map \
	plugins/kit/library.map

include core/Makefile.inc
include plugins/kit/Makefile.inc
include plugins/transport/Makefile.inc
include plugins/wave/Makefile.inc
include plugins/schrodinger/Makefile.inc
include plugins/beam/Makefile.inc
include plugins/linear/Makefile.inc
include plugins/structure/Makefile.inc
include plugins/memory/Makefile.inc
include plugins/stokes/Makefile.inc
include plugins/finance/Makefile.inc
include plugins/control/Makefile.inc
include plugins/fit/Makefile.inc
include plugins/numerics/Makefile.inc
include tests/Makefile.inc

# Modules need the libraries to exist, but need no relinking when those change.
$(nobase_module_LTLIBRARIES) $(check_LTLIBRARIES): | $(lib_LTLIBRARIES)

# Every header under include/ is public, and the plugins' sources are for `cbone new --from`.
install-data-local:
	cd $(srcdir)/include && find cbone -name '*.h' \
		-exec install -D -m 644 {} '$(DESTDIR)$(includedir)/{}' ';'
	cd $(srcdir) && find core/lab/page examples exercises templates plugins -type f \
		'(' ! -path 'plugins/*' -o -name '*.[ch]' ')' \
		-exec install -D -m 644 {} '$(DESTDIR)$(pkgdatadir)/{}' ';'
	cd $(srcdir) && find README.md docs -type f '(' -name '*.md' -o -name '*.png' ')' \
		-exec install -D -m 644 {} '$(DESTDIR)$(docdir)/{}' ';'

uninstall-local:
	rm -rf '$(DESTDIR)$(pkgincludedir)' '$(DESTDIR)$(pkgdatadir)' '$(DESTDIR)$(docdir)/docs'
	rm -f '$(DESTDIR)$(docdir)/README.md'

installcheck-local:
	$(srcdir)/tests/package/installed '$(prefix)'

# Libtool gives no rpath for a system folder such as /usr/local/lib, whose cache must be renewed.
install-exec-hook:
	if test -z '$(DESTDIR)' && test -w /etc/ld.so.cache; then ldconfig; fi
