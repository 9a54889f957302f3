#include <support.h>

#define MPIRUN                                                                                     \
    "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 ASAN_OPTIONS=detect_leaks=0 "       \
    "mpirun --oversubscribe -n %d "

START_TEST(ranks_do_not_change_the_numbers)
{
    const char *words = (const char *[]){"els monte-carlo paths=10000", "els bridge std_error=0.03",
                                         "option monte-carlo paths=2500 probe=9"}[_i];
    const char *const values[] = {"$.runs[0].values.price", "$.runs[0].values.std_error",
                                  "$.runs[0].values.paths",
                                  _i < 2 ? "$.runs[0].values.p_loss" : "$.runs[0].values.probe"};
    const char *alone = shell_ok("cbone run %s --json", words);

    for (int ranks = 1; ranks <= 4; ranks *= 2) {
        const char *shared = shell_ok(MPIRUN "cbone run %s --json --threads 1", ranks, words);

        for (int i = 0; i < 4; i++)
            ck_assert_msg(json_number(shared, values[i]) == json_number(alone, values[i]),
                          "%s on %d ranks", values[i], ranks);
    }
}

START_TEST(a_grid_says_that_it_cannot_be_shared)
{
    const Outcome outcome = shell(MPIRUN "cbone run els crank-nicolson", 2);

    ck_assert_int_eq(outcome.status, 2);
    assert_contains(outcome.err, "monte-carlo, bridge");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, ranks_do_not_change_the_numbers, 0, 3);
    tcase_add_test(tests, a_grid_says_that_it_cannot_be_shared);
}
