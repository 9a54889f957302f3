/* The reference values, and the terms that each series needs, come from 260-digit arithmetic. */
#include <support.h>

static const struct {
    const char *k;
    double value;
    int classical, double_angle;
} moduli[] = {{"0.1", 1.5747455615173559527, 7, 3},
              {"-0.5", 1.6857503548125960429, 23, 8},
              {"1/sqrt(2)", 1.8540746773013719184, 46, 14},
              {"0.9", 2.2805491384227702046, 151, 41}};

START_TEST(every_scheme_reaches_full_precision)
{
    static const char *const schemes[] = {"series", "double-angle", "landen",
                                          "landen:series=double-angle", "agm"};
    const int steps[] = {moduli[_i].classical, moduli[_i].double_angle, 5, 4, 5};

    for (int s = 0; s < 5; s++) {
        CboneRun *run = solve("elliptic-k %s k=%s", schemes[s], moduli[_i].k);

        ck_assert_double_eq_tol(value(run, "value") / moduli[_i].value, 1, 1e-15);
        ck_assert_double_lt(value(run, "error"), 1e-15);
        ck_assert_int_le(cbone_clock(run)->step, steps[s] + (s < 2));
    }
}

START_TEST(each_transformation_doubles_the_digits)
{
    static const double spot[] = {2.379202879478777, 2.281550601525499, 2.277551329846362,
                                  2.280548808808782};
    static const double digits[] = {1.4, 3.4, 7.3};

    for (int i = 0; i < 4; i++)
        ck_assert_double_eq_tol(value(solve("elliptic-k landen k=0.9 steps=%d series=%s", i % 2 + 1,
                                            i < 2 ? "classical" : "double-angle"),
                                      "value"),
                                spot[i], 2e-15);
    const double *error = cbone_get_field(solve("elliptic-k landen k=0.9"), "error", NULL);

    for (int j = 1; j <= 3; j++)
        ck_assert_double_eq_tol(-log10(error[j]), digits[j - 1], 0.05);
}

/* K tends to ln(4/sqrt(1 - k^2)). */
START_TEST(works_up_to_the_singularity)
{
    for (int s = 0; s < 2; s++)
        ck_assert_double_eq_tol(
            value(solve("elliptic-k %s k=1-2^-53", s ? "agm" : "landen"), "value"), 28 * M_LN2,
            2e-14);
    ck_assert_double_lt(value(solve("elliptic-k series k=0.9999"), "error"), 2e-15);
    ck_assert_double_eq(value(solve("elliptic-k series k=0"), "value"), M_PI_2);
    ends_as(CBONE_NOT_CONVERGED, "use agm", "elliptic-k series k=1-1e-12");
}

START_TEST(refuses_a_modulus_of_one)
{
    ends_as(CBONE_BAD_INPUT, "less than 1", "elliptic-k agm k=1");
    ends_as(CBONE_BAD_INPUT, "more than -1", "elliptic-k series k=-1.5");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_scheme_reaches_full_precision, 0, 4);
    tcase_add_test(tests, each_transformation_doubles_the_digits);
    tcase_add_test(tests, works_up_to_the_singularity);
    tcase_add_test(tests, refuses_a_modulus_of_one);
}
