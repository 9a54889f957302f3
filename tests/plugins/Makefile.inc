# Plugins that misbehave on purpose: tests/plugins/NAME.so has the fault NAME.
FAULTS = none flipped halved one_way lopsided unwrapped boastful leaky reckless overrun spill \
	fickle hasty forgetful endless crash exit chatty no_next
check_DATA = $(FAULTS:%=tests/plugins/%.so)
CLEANFILES += $(check_DATA)
EXTRA_DIST += tests/plugins/faulty.c

$(check_DATA): tests/plugins/%.so: tests/plugins/faulty.c $(srcdir)/include/cbone/plugin.h \
		$(srcdir)/include/cbone/forms/transport.h | $(lib_LTLIBRARIES)
	@$(MKDIR_P) $(@D)
	$(AM_V_CC)$(CC) $(AM_CPPFLAGS) $(AM_CFLAGS) -DFAULT=$$(echo $* | tr a-z A-Z) -fPIC -shared -o $@ $< \
		$$(PKG_CONFIG_PATH=. $(PKG_CONFIG) --libs cbone)
