/* Runs a program's tests, each in a scratch folder of its own. */
#include "scratch.h"

#include <ftw.h>
#include <unistd.h>

typedef struct {
    void *object;
    GDestroyNotify release;
} Owned;

static GArray *owned;
static char *scratch;

void *until_the_test_ends(void *object, GDestroyNotify release)
{
    g_array_append_val(owned, ((Owned){object, release}));
    return object;
}

static void enter(void)
{
    char *folder = g_build_filename(scratch, "XXXXXX", NULL);

    owned = g_array_new(FALSE, FALSE, sizeof(Owned));
    ck_assert(g_mkdtemp(until_the_test_ends(folder, g_free)) && chdir(folder) == 0);
    g_setenv("XDG_CONFIG_HOME", folder, TRUE);
}

static void leave(void)
{
    for (guint i = owned->len; i-- > 0;)
        g_array_index(owned, Owned, i).release(g_array_index(owned, Owned, i).object);
    g_array_unref(owned);
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place)
{
    (void)about, (void)kind, (void)place;
    return remove(path);
}

int main(int argc, char **argv)
{
    Suite *suite = suite_create(argc ? argv[0] : "tests");
    TCase *tests = tcase_create("tests");
    g_autofree char *path = g_strconcat(BUILD_TREE ":", g_getenv("PATH"), NULL);

    g_setenv("PATH", path, TRUE);
    g_setenv("SOURCE", SOURCE_TREE, TRUE);
    g_setenv("BUILD", BUILD_TREE, TRUE);
    g_setenv("PLUGINS", BUILD_TREE "/tests/plugins", TRUE);
    g_unsetenv("MAKEFLAGS");
    g_unsetenv("CBONE_PLUGIN_PATH");
    scratch = g_dir_make_tmp("cbone-tests-XXXXXX", NULL);
    tcase_set_timeout(tests, 300);
    tcase_add_checked_fixture(tests, enter, leave);
    add_tests(tests);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;

    srunner_free(runner);
    nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
