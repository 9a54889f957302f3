fuzz_sources = tests/fuzz/targets.c tests/fuzz/targets.h
fuzz_libraries = core/cli/libcli.la libcbone-kit.la libcbone.la $(GLIB_LIBS) $(ZLIB_LIBS)

check_PROGRAMS += tests/fuzz/mutations
tests_fuzz_mutations_SOURCES = tests/fuzz/mutations.c $(fuzz_sources)
tests_fuzz_mutations_CPPFLAGS = $(CORE_CPPFLAGS)
tests_fuzz_mutations_LDADD = tests/support/libsupport.la $(fuzz_libraries)

# Only `./dev fuzz` builds this, with clang.
EXTRA_PROGRAMS = tests/fuzz/fuzzer
tests_fuzz_fuzzer_SOURCES = tests/fuzz/fuzzer.c $(fuzz_sources)
tests_fuzz_fuzzer_CPPFLAGS = $(CORE_CPPFLAGS)
tests_fuzz_fuzzer_LDFLAGS = -no-install -fsanitize=fuzzer
tests_fuzz_fuzzer_LDADD = $(fuzz_libraries)

EXTRA_DIST += tests/fuzz/extremes.py tests/fuzz/run tests/fuzz/seeds
