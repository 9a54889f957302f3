/* The reference costs come from separate programs: an eighth-order integration, sweeps, and direct
 * minimisation without adjoints. */
#include <support.h>

static const char *const schemes[] = {"sweep", "gradient"};

static void assert_cost(CboneRun *run, double cost, double share)
{
    ck_assert_double_eq_tol(value(run, "cost"), cost, share * cost);
}

START_TEST(follows_the_uncontrolled_outbreak)
{
    CboneRun *run = solve("mers sweep controls=none");
    double people = 0;

    assert_cost(run, 58739.65878, 1e-7);
    ck_assert_double_eq_tol(value(run, "r0"), 5.824862965905, 1e-11);
    ck_assert_double_eq_tol(value(run, "peak"), 2067.03, 0.01);
    ck_assert_double_eq_tol(value(run, "peak_time"), 50.8, 1e-9);
    ck_assert_double_eq_tol(value(run, "susceptible"), 30.0226, 1e-4);
    for (const char *name = "SEIAHR"; *name; name++)
        people += cbone_get_field(run, (char[]){*name, '\0'}, NULL)[1800];
    ck_assert_double_eq_tol(people, 10000, 1e-8);
}

START_TEST(admission_alone_does_harm_and_is_not_used)
{
    CboneRun *run = solve("mers %s controls=hospital", schemes[_i]);

    assert_cost(run, 58739.66, 1e-6);
    ck_assert_double_eq_tol(value(run, "r0_controlled"), 6.368373, 1e-6);
}

START_TEST(keeps_the_better_of_two_minima)
{
    CboneRun *run = solve("mers %s controls=%s", schemes[_i % 2], _i < 2 ? "both" : "contact");
    const double *u1 = cbone_get_field(run, "u1", NULL), *u2 = cbone_get_field(run, "u2", NULL);

    assert_cost(run, 53425.22, 1e-5);
    ck_assert_double_eq_tol(value(run, "cost_other"), 53658.51, 0.1);
    ck_assert_double_eq_tol(value(run, "peak"), 831.501, 0.002);
    ck_assert_double_eq_tol(value(run, "peak_time"), 113.8, 0.11);
    ck_assert_double_eq_tol(value(run, "susceptible"), 1320.5, 0.1);
    for (int i = 0; i <= 1800; i++)
        ck_assert(u1[i] >= 0 && u1[i] <= 0.6 + 1e-15 && fabs(u2[i]) < 2e-6 &&
                  (i < 3 || i > 1675 || u1[i] > 0.6 - 2e-6));
    ck_assert_double_lt(u1[1800], 1e-3);
}

START_TEST(a_start_from_zero_finds_the_worse_one)
{
    CboneRun *run = solve("mers %s start=0,0", schemes[_i]);

    assert_cost(run, 53658.51, 1e-6);
    ck_assert_double_eq_tol(value(run, "peak"), 847.359, 0.01);
    ck_assert_double_eq_tol(cbone_get_field(run, "u1", NULL)[0], 0.029, _i ? 0.02 : 1e-3);
}

START_TEST(a_milder_disease_uses_both_controls)
{
    static const char *const controls[] = {"none", "contact", "hospital", "both"};
    static const double cost[] = {38810.94, 1429.03, 23316.15, 1369.63};
    CboneRun *run = solve("mers %s beta=1.2 l2=0.1 controls=%s", schemes[_i / 4], controls[_i % 4]);

    assert_cost(run, cost[_i % 4], 1e-5);
    ck_assert_double_eq_tol(value(run, "r0"), 1.707858, 1e-6);
}

static CboneRun *constant_policy(const char *scheme, double u1, double u2)
{
    return solve("mers %s u1_min=%.9f u1_max=%.9f u2_min=%.9f u2_max=%.9f", scheme, u1, u1, u2, u2);
}

/* The sweep's gradient is right to the order of the step, and the descent's to rounding. */
START_TEST(the_gradient_matches_differences)
{
    CboneRun *run = constant_policy(schemes[_i], 0.3, 0.3);
    const double e = 1e-5, tolerance = _i ? 1e-3 : 0.1;

    assert_cost(run, 60199.94, 1e-7);
    ck_assert_double_eq_tol(value(run, "gradient_u1"), _i ? -123.81 : -123.83, 0.01);
    ck_assert_double_eq_tol(value(run, "gradient_u2"), 7335.92, 0.01);
    ck_assert_double_eq_tol(value(run, "gradient_u1"),
                            (value(constant_policy("sweep", 0.3 + e, 0.3), "cost") -
                             value(constant_policy("sweep", 0.3 - e, 0.3), "cost")) /
                                (2 * e),
                            tolerance);
    assert_cost(constant_policy("sweep", 0.6, 0), 53536.79, 1e-6);
}

START_TEST(theta_sets_the_pace_of_the_sweep)
{
    CboneRun *run = solve("mers sweep theta=0.3 start=0.6,0");

    ck_assert_int_eq(cbone_clock(run)->step, 39);
    ck_assert_double_eq_tol(cbone_get_field(run, "u1", NULL)[0], 0.229, 1e-3);
    ck_assert_int_eq(cbone_clock(solve("mers sweep theta=1 start=0.6,0"))->step, 6);
    ends_as(CBONE_NOT_CONVERGED, "max_iterations", "mers sweep theta=1 start=0,0 dt=0.5");
}

START_TEST(says_what_went_wrong)
{
    ck_assert(warns(solve("mers sweep max_iterations=80 dt=0.5"), "start 2 of 2 did not converge"));
    ends_as(CBONE_NOT_CONVERGED, "max_iterations", "mers gradient max_iterations=2");
    ends_as(CBONE_UNSTABLE, "time step of 3", "mers dt=3");
    ends_as(CBONE_BAD_INPUT, "more than the population", "mers s0=20000");
    ends_as(CBONE_BAD_INPUT, "above u1_max", "mers u1_min=0.7");
    ends_as(CBONE_BAD_INPUT, "two numbers", "mers start=0.6");
    ends_as(CBONE_BAD_INPUT, "outside its bounds", "mers controls=contact start=0.6,0.6");
    ends_as(CBONE_BAD_INPUT, "memory", "mers dt=1e-9");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, follows_the_uncontrolled_outbreak);
    tcase_add_loop_test(tests, admission_alone_does_harm_and_is_not_used, 0, 2);
    tcase_add_loop_test(tests, keeps_the_better_of_two_minima, 0, 4);
    tcase_add_loop_test(tests, a_start_from_zero_finds_the_worse_one, 0, 2);
    tcase_add_loop_test(tests, a_milder_disease_uses_both_controls, 0, 8);
    tcase_add_loop_test(tests, the_gradient_matches_differences, 0, 2);
    tcase_add_test(tests, theta_sets_the_pace_of_the_sweep);
    tcase_add_test(tests, says_what_went_wrong);
}
