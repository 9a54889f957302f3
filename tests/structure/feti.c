/* feti on threads, against the undivided solve. */
#include <support.h>

static void assert_same(const char *model, const char *solver, double tolerance)
{
    CboneRun *whole = solve("%s solver=cholesky", model),
             *cut = solve("%s solver=%s", model, solver);
    const double *field = cbone_get_field(whole, "mode_1", NULL);

    ck_assert_double_le(field_distance(whole, cut),
                        tolerance * (field ? 1 : value(whole, "deflection")));
}

START_TEST(any_parts_and_penalty_give_the_undivided_answer)
{
    static const char *const solvers[] = {"feti:parts=1",      "feti:parts=2",
                                          "feti:parts=9",      "feti:parts=288",
                                          "feti:penalty=1e-9", "feti:penalty=1e4"};

    assert_same("plate n=12 clamped=left", solvers[_i], 1e-8); /* most parts float */
}

START_TEST(it_serves_every_analysis)
{
    static const char *const models[] = {"shell shape=tube n=8", "shell flat-quad n=8",
                                         "plate n=10 analysis=modes modes=1",
                                         "plate n=10 analysis=transient t_end=1e-3 dt=5e-5"};

    assert_same(models[_i], "feti:parts=5", 1e-8);
}

START_TEST(threads_do_not_change_a_bit)
{
    use_threads(1);
    CboneRun *one = solve("plate n=30 solver=feti:parts=6");

    use_threads(3);
    ck_assert_double_eq(field_distance(one, solve("plate n=30 solver=feti:parts=6")), 0);
    ck_assert_double_lt(value(one, "solver.interface"), value(one, "unknowns") / 6);
}

START_TEST(it_splits_a_bare_matrix)
{
    CboneRun *run = solve("banded feti:parts=%d n=900", 1 + 7 * _i * _i);

    ck_assert_double_lt(value(run, "error_max"), 1e-11);
    ck_assert_int_eq(cbone_clock(run)->step, 1);
}

START_TEST(it_says_what_it_cannot_do)
{
    write_file("odd.mtx", "%%MatrixMarket matrix array real general\n2 2\n2\n1\n0\n2\n");
    write_file("saddle.mtx", "%%MatrixMarket matrix array real general\n2 2\n1\n2\n2\n1\n");
    write_file("loose.mtx",
               "%%MatrixMarket matrix array real symmetric\n3 3\n.1\n-.1\n0\n.8\n-.7\n.7\n");
    ends_as(CBONE_UNSUPPORTED, "symmetric", "matrix feti file=odd.mtx");
    ends_as(CBONE_FAILED, "not positive definite", "matrix feti file=saddle.mtx");
    ends_as(CBONE_FAILED, "singular", "matrix feti file=loose.mtx");
    ends_as(CBONE_UNSUPPORTED, "8 elements", "plate n=2 solver=feti:parts=9");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, any_parts_and_penalty_give_the_undivided_answer, 0, 6);
    tcase_add_loop_test(tests, it_serves_every_analysis, 0, 4);
    tcase_add_test(tests, threads_do_not_change_a_bit);
    tcase_add_loop_test(tests, it_splits_a_bare_matrix, 0, 4);
    tcase_add_test(tests, it_says_what_it_cannot_do);
}
