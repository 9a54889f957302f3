/* The tables hold errors measured with an independent implementation of the method. */
#include <support.h>

#define ABEL "kernel=0.5/sqrt(pi) singularity=0.5 forcing=1"
#define LINEAR "kernel=1 singularity=0.5 forcing=1+t-2*sqrt(t)-4/3*t^1.5" /* u = 1 + t */

static const char *const schemes[] = {"collocation", "fast-history:tol=1e-13"};
static const int degrees[] = {0, 1, 2, 4};

static void within_table(double got, double exact, double listed)
{
    ck_assert_double_le(fabs(got - exact), fmax(3 * listed, 1e-12));
    if (listed > 1e-12)
        ck_assert_double_ge(fabs(got - exact), listed / 3);
}

static double smooth_solution(double t)
{
    const double w = sqrt(3) / 2;

    return 4.0 / 3 - exp(-1.5 * t) * (cos(w * t) + sqrt(3) * sin(w * t)) / 3;
}

/* sum z^n/Gamma(a n + 1) */
static double mittag_leffler(double a, double z)
{
    double sum = 0;

    for (int n = 100; n >= 0; n--)
        sum += pow(z, n) / tgamma(a * n + 1);
    return sum;
}

START_TEST(smooth_kernel_has_the_known_errors)
{
    static const double table[][4][2] = {
        {{3.7e-2, 4.8e-3}, {3.6e-2, 1.9e-3}, {8.6e-3, 8.7e-4}, {8.6e-3, 4.1e-4}},
        {{4.0e-3, 1.3e-4}, {6.6e-6, 1.9e-5}, {2.5e-4, 2.5e-6}, {1.1e-7, 3.1e-7}},
        {{1.2e-4, 1.5e-6}, {1.2e-4, 4.6e-8}, {1.8e-6, 1.5e-9}, {2.1e-6, 4.6e-11}},
        {{2.2e-6, 3.2e-11}, {6.4e-8, 6.3e-14}, {2.0e-9, 1e-15}, {6.6e-11, 1e-15}}};

    for (int p = 0; p < 4; p++)
        for (int k = 0; k < 4; k++) {
            CboneRun *run =
                solve("volterra %s degree=%d steps=%d probe=1/3", schemes[_i], degrees[p], 2 << k);

            within_table(value(run, "probe"), smooth_solution(1.0 / 3), table[p][k][0]);
            within_table(value(run, "final"), smooth_solution(1), table[p][k][1]);
            within_table(value(run, "error"), 0, table[p][k][1]);
        }
}

START_TEST(equally_spaced_points_have_the_known_errors)
{
    static const double table[][3] = {
        {1.7e-4, 4.5e-5, 1.1e-5}, {1.7e-6, 1.1e-7, 6.8e-9}, {8.7e-10, 1.4e-11, 2.1e-13}};

    for (int p = 0; p < 3; p++)
        for (int k = 0; k < 3; k++)
            within_table(value(solve("volterra collocation:points=equal degree=%d steps=%d",
                                     degrees[p + 1], 4 << k),
                               "final"),
                         smooth_solution(1), table[p][k]);
}

START_TEST(a_linear_solution_is_exact_under_a_singular_kernel)
{
    static const double constant[][2] = {{0.044, 0.376}, {0.019, 0.178}, {0.011, 0.0871}};

    for (int p = 1; p <= 4; p++)
        for (int steps = 1; steps <= 32; steps *= 2) {
            CboneRun *run =
                solve("volterra %s " LINEAR " degree=%d steps=%d probe=1/3", schemes[_i], p, steps);

            ck_assert_double_eq_tol(value(run, "final"), 2, 1e-11);
            ck_assert_double_eq_tol(value(run, "probe"), 4.0 / 3, 1e-11);
        }
    for (int k = 0; k < 3; k++) {
        CboneRun *run =
            solve("volterra %s " LINEAR " degree=0 steps=%d probe=1/3", schemes[_i], 64 << k);

        within_table(value(run, "probe"), 4.0 / 3, constant[k][0]);
        within_table(value(run, "final"), 2, constant[k][1]);
    }
    ends_as(CBONE_BAD_INPUT, "no length", "volterra grading=1e-30");
    ends_as(CBONE_UNSUPPORTED, "unit of time", "volterra fast-history t_end=1e-320");
    ends_as(CBONE_FAILED, "singular", "volterra %s " LINEAR " degree=0 steps=4", schemes[_i]);
    ends_as(CBONE_FAILED, "too long", "volterra %s " LINEAR " degree=0 steps=2", schemes[_i]);
    ck_assert(warns(solve("volterra %s kernel=5 forcing=1 steps=1", schemes[_i]), "too long"));
}

START_TEST(creep_has_the_known_errors)
{
    static const double standard[][3] = {
        {1.9e-2, 9.4e-3, 4.7e-3}, {2.7e-6, 3.4e-7, 4.3e-8}, {5.1e-10, 1.6e-11, 5.0e-13}, {0}};
    static const double abel[][2][3] = {{{4.6e-2, 2.4e-2, 1.2e-2}, {5.8e-2, 3.0e-2, 1.6e-2}},
                                        {{3.5e-4, 1.2e-4, 4.3e-5}, {1.4e-4, 2.3e-5, 3.9e-6}},
                                        {{8.4e-5, 2.9e-5, 1.0e-5}, {1.9e-5, 1.8e-6, 1.7e-7}},
                                        {{1.7e-5, 5.9e-6, 2.1e-6}, {1.0e-6, 3.1e-8, 8.7e-10}}};

    for (int p = 0; p < 4; p++)
        for (int k = 0; k < 3; k++) {
            CboneRun *run = solve("volterra %s kernel=exp(s-t)/2 forcing=1 degree=%d steps=%d",
                                  schemes[_i], degrees[p], 4 << k);

            within_table(value(run, "final"), 2 - exp(-0.5), standard[p][k]);
            for (int graded = 0; graded < 2; graded++) {
                run = solve("volterra %s " ABEL " degree=%d steps=%d grading=%d", schemes[_i],
                            degrees[p], 8 << k, graded ? 2 * degrees[p] + 2 : 1);
                within_table(value(run, "final"), exp(0.25) * erfc(-0.5), abel[p][graded][k]);
            }
        }
    ck_assert_double_eq_tol(value(solve("volterra %s kernel=0.5/gamma(0.7) singularity=0.3 "
                                        "forcing=1 t_end=4 steps=64 grading=6 degree=4",
                                        schemes[_i]),
                                  "final"),
                            mittag_leffler(0.7, 0.5 * pow(4, 0.7)), 1e-9);
}

/* Each forcing is 1 - int_0^t kernel ds, so u = 1 tests the weights alone. */
START_TEST(weights_resolve_awkward_kernels)
{
    static const char *const cases[] = {
        "kernel=5e5*exp(1e6*(s-t)) forcing=0.5+0.5*exp(-1e6*t)",
        "kernel=exp(-sqrt(t-s)) forcing=2*(1+sqrt(t))*exp(-sqrt(t))-1",
        "kernel=0.25/sqrt(t-s) forcing=1-sqrt(t)/2",
        "kernel=-log(t-s) forcing=1+t*log(t)-t",
        "kernel=(t-s<0.3) 'forcing=1-min(t,0.3)'",
        "kernel=cos(200*(t-s)) forcing=1-sin(200*t)/200",
        "kernel=t*s singularity=0.5 forcing=1-4/3*t^2.5",
        "kernel=sqrt(s) forcing=1-2/3*t^1.5",
        "kernel=0.005 singularity=0.99 forcing=1-t^0.01/2"};

    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        for (int grading = 1; grading <= 3; grading += 2)
            ck_assert_double_eq_tol(
                value(solve("volterra collocation steps=7 grading=%d %s", grading, cases[i]),
                      "final"),
                1, 1e-11);
}

START_TEST(fast_history_agrees_with_the_whole_past)
{
    static const char *const kernels[] = {"0",
                                          "t-s",
                                          "exp(s)*exp(-t)",
                                          "cos(10*(t-s))",
                                          "1/(1+t-s)",
                                          "exp(-sqrt(t-s))",
                                          "exp(-(t-s)^2)",
                                          "sqrt(2-(t-s))",
                                          "cos(5*(t-s)) singularity=0.5",
                                          "exp(s-t) singularity=0.3 grading=0.5"};

    use_isa(_i);
    for (size_t i = 0; i < sizeof kernels / sizeof *kernels; i++) {
        const char *words = "volterra %s forcing=cos(3*t) steps=40 kernel=%s";

        ck_assert_double_lt(field_distance(solve(words, "fast-history", kernels[i]),
                                           solve(words, "collocation", kernels[i])),
                            1e-9);
    }
}

START_TEST(fast_history_finds_a_short_sum_and_goes_far)
{
    CboneRun *run = solve("volterra fast-history forcing=1 steps=100 "
                          "kernel=0.2*exp(s-t)+3*exp(10*(s-t))+200*exp(1000*(s-t))");

    ck_assert_double_le(value(run, "modes"), 5);
    run = solve("volterra fast-history " ABEL " steps=200000");
    ck_assert_double_eq_tol(value(run, "final"), exp(0.25) * erfc(-0.5), 1e-9);

    const CboneMesh *times;
    const double *u = cbone_get_field(run, NULL, &times);

    ck_assert_int_le(times->points, 4097);
    ck_assert_double_eq(times->x[times->points - 1], 1);
    for (ptrdiff_t i = 0; i < times->points; i++)
        ck_assert_double_eq_tol(u[i], exp(times->x[i] / 4) * erfc(-sqrt(times->x[i]) / 2), 1e-7);
}

START_TEST(a_resumed_run_has_the_same_bits)
{
    static const char *const runs[] = {
        "volterra collocation", "volterra fast-history kernel=0.3 singularity=0.5",
        "bar collocation n=4", "bar fast-history n=4 load=1 'kernel=exp((1+x)*(s-t))'",
        "solid collocation n=1 'modulus=1+9*z*t'"};
    const char *key = _i < 2 ? "$.runs[0].values.final" : "$.runs[0].values.stress";

    shell_ok("cbone run %s steps=4 --checkpoint saved", runs[_i]);
    ck_assert_double_eq(
        json_number(shell_ok("cbone run --resume saved t_end=2 steps=8 --json"), key),
        json_number(shell_ok("cbone run %s t_end=2 steps=8 --json", runs[_i]), key));
}

START_TEST(fast_history_is_resumed_only_within_its_horizon)
{
    const char *first = "cbone run volterra fast-history kernel=0.1 singularity=0.5 steps=1000";
    const char *again = "cbone run --resume saved t_end=2 steps=2000";

    shell_ok("%s --checkpoint saved", first);
    assert_contains(shell("%s", again).err, "horizon=2");
    shell_ok("%s horizon=2 --checkpoint saved && %s", first, again);
}

START_TEST(says_what_is_wrong)
{
    ends_as(CBONE_BAD_INPUT, "singularity", "volterra singularity=1");
    ends_as(CBONE_BAD_INPUT, "singularity", "volterra singularity=-0.1");
    ends_as(CBONE_BAD_INPUT, "singularity=a", "volterra kernel=1/(t-s)");
    ends_as(CBONE_BAD_INPUT, "NaN", "volterra kernel=sqrt(0.5-t)");
    ends_as(CBONE_BAD_INPUT, "outside", "volterra probe=2");
    ends_as(CBONE_BAD_INPUT, "grading", "volterra grading=500");
    ends_as(CBONE_UNSTABLE, "overflows", "volterra kernel=1000 forcing=1 steps=2000");
    ends_as(CBONE_UNSUPPORTED, "ages", "volterra fast-history kernel=exp(s-t)*(1+s/1e6)");
    ends_as(CBONE_UNSUPPORTED, "ages", "volterra fast-history kernel=exp(2*t-s)");
    ends_as(CBONE_UNSUPPORTED, "within tol", "volterra fast-history kernel=(t-s<0.3)");
    ends_as(CBONE_UNSUPPORTED, "fast-history", "volterra collocation steps=1e12");
    ck_assert(isnan(cbone_get_value(solve("volterra forcing=1"), "error")));
}

START_TEST(too_few_steps_are_warned_of)
{
    static const char *const coarse[][2] = {
        {"kernel=1 forcing=1 t_end=20", "resolve the solution"},
        {"kernel=-100*(t-s) forcing=1 t_end=10", "resolve the solution"},
        {"kernel=-1e8*(t-s) forcing=1 t_end=10", "resolve the solution"},
        {"kernel=-(t-s) forcing=1 t_end=800 steps=1000", "add up"},
        {"kernel=0.5*exp(s-t) forcing=sin(10*t) t_end=20", "resolve the forcing"},
        {"kernel=0.5*exp(s-t) forcing=t<1 t_end=100 probe=2", "resolve the forcing"},
        {"kernel=0.5*exp(s-t) forcing=abs(t-5)<1 t_end=100", "resolve the forcing"}};
    static const char *const fine[] = {"",
                                       LINEAR,
                                       "kernel=0.5/sqrt(pi) singularity=0.5 forcing=1",
                                       "kernel=1 forcing=1 t_end=20 steps=64",
                                       "kernel=0.5*exp(s-t) forcing=sin(10*t) t_end=20 steps=800",
                                       "kernel=0.5*exp(s-t) forcing=t<=1 t_end=4",
                                       "kernel=0.5*exp(s-t) forcing=t>0",
                                       "forcing=0"};

    for (size_t i = 0; i < sizeof coarse / sizeof *coarse; i++)
        ck_assert_msg(warns(solve("volterra %s %s", schemes[_i], coarse[i][0]), coarse[i][1]), "%s",
                      coarse[i][0]);
    for (size_t i = 0; i < sizeof fine / sizeof *fine; i++)
        ck_assert_msg(!warns(solve("volterra %s %s", schemes[_i], fine[i]), ""), "%s", fine[i]);
    ck_assert(warns(solve("volterra collocation points=equal %s", coarse[0][0]), coarse[0][1]));
    ck_assert(!warns(solve("volterra collocation points=equal"), ""));
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, too_few_steps_are_warned_of, 0, 2);
    tcase_add_loop_test(tests, smooth_kernel_has_the_known_errors, 0, 2);
    tcase_add_test(tests, equally_spaced_points_have_the_known_errors);
    tcase_add_loop_test(tests, a_linear_solution_is_exact_under_a_singular_kernel, 0, 2);
    tcase_add_loop_test(tests, creep_has_the_known_errors, 0, 2);
    tcase_add_test(tests, weights_resolve_awkward_kernels);
    tcase_add_loop_test(tests, fast_history_agrees_with_the_whole_past, 0, ISA_COUNT);
    tcase_add_test(tests, fast_history_finds_a_short_sum_and_goes_far);
    tcase_add_loop_test(tests, a_resumed_run_has_the_same_bits, 0, 5);
    tcase_add_test(tests, fast_history_is_resumed_only_within_its_horizon);
    tcase_add_test(tests, says_what_is_wrong);
}
