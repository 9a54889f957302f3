/* A quick, repeatable share of the fuzzing: every seed is accepted, and its mutations are each read
 * soundly or refused with a reason. */
#include "targets.h"

#include <glib.h>
#include <support.h>

enum { MUTATIONS = 300 };

static GPtrArray *seeds_of(const Target *target)
{
    g_autofree char *folder = g_build_filename(source_path("tests/fuzz/seeds"), target->name, NULL);
    g_autofree char *list = g_strconcat(folder, ".txt", NULL);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_auto(GStrv) lines = g_strsplit(listing ? "" : read_file(list), "\n", -1);
    GPtrArray *seeds = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);

    for (char **line = lines; *line && **line; line++)
        g_ptr_array_add(seeds, g_bytes_new(*line, strlen(*line)));
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        char *bytes;
        size_t size;

        ck_assert(g_file_get_contents(path, &bytes, &size, NULL));
        g_ptr_array_add(seeds, g_bytes_new_take(bytes, size));
    }
    return seeds;
}

static void mutate(GString *text, GRand *random)
{
    static const char *const pieces[] = {"0", "-1",   "99999999999", "1e308", "nan", ",",
                                         ";", "\"",   "\n",          " ",     "=",   "(",
                                         ":", "\xff", "%",           "$"};
    const int at = g_rand_int_range(random, 0, (int)text->len);

    switch (g_rand_int_range(random, 0, 3)) {
    case 0:
        text->str[at] = (char)(text->str[at] ^ 1 << g_rand_int_range(random, 0, 8));
        break;
    case 1:
        g_string_erase(text, at, g_rand_int_range(random, 0, MIN(8, (int)text->len - at)));
        break;
    default:
        g_string_insert(text, at, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
    }
}

START_TEST(mutated_input_is_read_soundly_or_refused)
{
    const Target *target = &targets[_i];
    g_autoptr(GPtrArray) seeds = seeds_of(target);
    int refusals = 0;

    for (guint s = 0; s < seeds->len; s++) {
        size_t size;
        const char *seed = g_bytes_get_data(seeds->pdata[s], &size);
        g_autoptr(GRand) random = g_rand_new_with_seed(g_bytes_hash(seeds->pdata[s]));

        ck_assert_msg(target->accepts(seed, size), "%s: %.*s", target->name, (int)size, seed);
        for (guint i = 0; i < MUTATIONS / seeds->len; i++) {
            g_autoptr(GString) text = g_string_new_len(seed, (gssize)size);

            for (guint k = 0; k <= i % 3; k++)
                mutate(text, random);
            refusals += !target->accepts(text->str, text->len);
        }
    }
    ck_assert_int_gt(refusals, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, mutated_input_is_read_soundly_or_refused, 0, TARGETS);
}
