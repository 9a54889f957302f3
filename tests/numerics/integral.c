#include <support.h>

static const struct {
    const char *scheme;
    int order;
} rules[] = {{"midpoint", 2}, {"trapezoid", 2}, {"tunable:tune=0.5", 2},
             {"tunable", 4},  {"gauss", 4},     {"gauss:points=3", 6}};

START_TEST(a_rule_has_its_order_and_is_exact_below_it)
{
    const char *scheme = rules[_i].scheme;
    const int order = rules[_i].order;
    double error[2];

    for (int level = 0; level < 2; level++) {
        CboneRun *run = solve("integral %s f=exp(x) to=2 n=%d", scheme, 8 << level);

        error[level] = fabs(value(run, "value") - expm1(2));
        ck_assert_double_eq_tol(value(run, "error"), error[level], 1e-14);
    }
    ck_assert_double_eq_tol(log2(error[0] / error[1]), order, 0.02);
    ck_assert_double_eq_tol(
        value(solve("integral %s f=x^%d from=2 to=0 n=1", scheme, order - 1), "value"),
        -pow(2, order) / order, 1e-13);
}

START_TEST(the_tunable_rule_blends_the_other_two)
{
    ck_assert_double_eq_tol(value(solve("integral tunable tune=0.2"), "value"),
                            0.2 * value(solve("integral trapezoid"), "value") +
                                0.8 * value(solve("integral midpoint"), "value"),
                            1e-15);
}

START_TEST(gives_a_fresnel_integral)
{
    ck_assert_double_eq_tol(
        value(solve("integral gauss:points=4 f=sin(x^2) from=0 to=3 n=64"), "value"),
        0.773562526893769, 1e-12);
}

START_TEST(rounding_does_not_grow_with_n)
{
    ck_assert_double_eq_tol(value(solve("integral trapezoid f=0.1 n=1e6"), "value"), 0.1, 1e-16);
}

/* The sum of ten uniform numbers on [0, 2] has mean 10 and variance 10/3. */
START_TEST(monte_carlo_knows_its_error)
{
    const char *words =
        "integral monte-carlo dimensions=10 to=2 f=1e8+x+x2+x3+x4+x5+x6+x7+x8+x9+x10";
    CboneRun *run = solve("%s n=50001", words);
    const double expected = 1024 * sqrt(10. / 3 / 50001);

    ck_assert_double_eq_tol(value(run, "std_error"), expected, 0.02 * expected);
    ck_assert_double_eq_tol(value(run, "value"), 1024 * (1e8 + 10), 4 * expected);
    ck_assert_double_eq(value(run, "value"), value(solve("%s n=50001 seed=1", words), "value"));
    ck_assert_double_ne(value(run, "value"), value(solve("%s n=50001 seed=2", words), "value"));
    ck_assert(warns(solve("integral monte-carlo dimensions=2 f=x1+x2<1e-9 n=100"),
                    "same at every sample"));
}

START_TEST(tells_singularities_apart)
{
    CboneRun *run = solve("integral midpoint f=1/sqrt(x)");

    ck_assert_double_eq_tol(value(run, "value") + value(run, "error"), 2, 1e-9);
    ck_assert(warns(run, "too few"));
    ck_assert(warns(solve("integral gauss f=sin(x^2) to=1000"), "could not settle"));
    ends_as(CBONE_UNSUPPORTED, "midpoint", "integral trapezoid f=1/sqrt(x)");
    ends_as(CBONE_BAD_INPUT, "diverge near x=0", "integral midpoint f=1/x");
    ends_as(CBONE_BAD_INPUT, "diverge", "integral gauss f=1/x from=-1");
    ends_as(CBONE_BAD_INPUT, "diverge", "integral gauss f=1/x^2 from=-1 to=2");
    ends_as(CBONE_BAD_INPUT, "not finite", "integral gauss f=sqrt(x-0.5)");
}

START_TEST(the_sides_of_a_pole_do_not_cancel)
{
    ends_as(CBONE_BAD_INPUT, "diverge near x=1.57", "integral f=tan(x) to=pi");
    ends_as(CBONE_BAD_INPUT, "diverge near x=1", "integral f=1/(x-1) to=2");
    ck_assert(warns(solve("integral f=1/(x-1)^3 to=2"), "could not settle"));
    ck_assert_double_lt(value(solve("integral f=(x-1)/abs(x-1)^1.5 to=2"), "error"), 1e-9);
}

START_TEST(doubts_a_formula_that_looks_constant)
{
    ck_assert(warns(solve("integral f=exp(-(x-700)^2) to=1e5"), "same at every sample"));
    ck_assert_ptr_null(cbone_get_warning(solve("integral f=3"), 0));
}

START_TEST(refuses_what_it_cannot_do)
{
    ends_as(CBONE_UNSUPPORTED, "monte-carlo", "integral gauss dimensions=2");
    ends_as(CBONE_BAD_INPUT, "dimensions=3", "integral monte-carlo f=x1*x3");
    ends_as(CBONE_BAD_INPUT, "at most 10", "integral monte-carlo dimensions=11");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_rule_has_its_order_and_is_exact_below_it, 0, 6);
    tcase_add_test(tests, the_tunable_rule_blends_the_other_two);
    tcase_add_test(tests, gives_a_fresnel_integral);
    tcase_add_test(tests, rounding_does_not_grow_with_n);
    tcase_add_test(tests, monte_carlo_knows_its_error);
    tcase_add_test(tests, tells_singularities_apart);
    tcase_add_test(tests, the_sides_of_a_pole_do_not_cancel);
    tcase_add_test(tests, doubts_a_formula_that_looks_constant);
    tcase_add_test(tests, refuses_what_it_cannot_do);
}
