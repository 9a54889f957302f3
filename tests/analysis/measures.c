/* converge and stability, against the textbook's analysis of each scheme. */
#include <support.h>

static double of_run(const char *json, int run, const char *name)
{
    char path[64];

    snprintf(path, sizeof path, "$.runs[%d].values.%s", run, name);
    return json_number(json, path);
}

START_TEST(the_modified_equation_is_measured)
{
    const double u = -0.7, dx = 0.25, dt = 0.2, beta = u * dt / dx;
    const char *json = shell_ok(
        "cbone stability advection upwind lax-wendroff crank-nicolson three-level leapfrog "
        "fem:theta=0.6,tune=1 velocity=%g n=256 dt=%g --json",
        u, dt);

    ck_assert_double_eq_tol(of_run(json, 0, "numerical_diffusion"),
                            fabs(u) * dx * (1 - fabs(beta)) / 2, 1e-7);
    ck_assert_double_eq(of_run(json, 1, "numerical_diffusion"), 0);
    ck_assert_double_eq_tol(of_run(json, 1, "numerical_dispersion"),
                            u * dx * dx * (1 - beta * beta) / 6, 1e-7);
    ck_assert_double_eq_tol(of_run(json, 2, "numerical_dispersion"),
                            u * dx * dx * (1 + beta * beta / 2) / 6, 1e-7);
    ck_assert_double_eq_tol(of_run(json, 3, "numerical_dispersion"),
                            u * dx * dx * (1 - beta * beta) / 6, 1e-7);
    ck_assert_double_eq_tol(of_run(json, 4, "numerical_dispersion"),
                            u * dx * dx * (1 - beta * beta) / 24, 1e-6);
    ck_assert_double_eq_tol(of_run(json, 5, "numerical_diffusion"), 0.1 * u * u * dt, 1e-7);
}

START_TEST(the_largest_stable_step_is_measured)
{
    static const struct {
        const char *words;
        double dt_max;
    } cases[] = {
        {"advection upwind diffusion=0.25", 2.0 / 3},
        {"advection three-level velocity=2", 0.5},
        {"advection three-level diffusion=0.01", 0},
        {"advection lax-wendroff diffusion=0.5", 0.6180340}, /* dt^2 + dt = 1 */
        {"heat fem:theta=0.25", 1.0 / 3},                    /* alpha (1 - 2 theta) = 1/6 */
        {"advection fem:theta=0,tune=1 diffusion=0.2", 0.4}, /* 2 D/u^2, from the longest waves */
        {"advection fem:theta=0", 0},
        {"transport three-level dispersion=1", 0.3849002}, /* 2/(3 sqrt 3) */
        {"advection cip", NAN},
        {"advection $PLUGINS/reckless.so", 1}};
    const double found =
        of_run(shell_ok("cbone stability %s --json", cases[_i].words), 0, "dt_max");

    ck_assert_msg(isnan(cases[_i].dt_max)
                      ? isnan(found)
                      : fabs(found - cases[_i].dt_max) <= 1e-3 * cases[_i].dt_max,
                  "%s: %g", cases[_i].words, found);
}

START_TEST(gain_and_phase_follow_the_formulas)
{
    const double theta = M_PI / 2, beta = 0.8; /* mode 64 of 128 */
    const double re = 1 - beta * beta * (1 - cos(theta)), im = beta * sin(theta);

    shell_ok("cbone stability advection lax-wendroff three-level dt=%g --out s.json", beta);
    const char *json = read_file("s.json");

    ck_assert_double_eq_tol(json_number(json, "$.runs[0].views.gain.fields.gain[64]"),
                            hypot(re, im), 1e-10);
    ck_assert_double_eq_tol(json_number(json, "$.runs[0].views.phase_speed.fields.phase_speed[63]"),
                            atan2(im, re) / beta / theta, 1e-10);
    ck_assert_double_eq_tol(json_number(json, "$.runs[1].views.phase_speed.fields.phase_speed[63]"),
                            asin(im) / beta / theta, 1e-10);
}

START_TEST(it_says_when_the_analysis_does_not_apply)
{
    const char *json =
        shell_ok("cbone stability advection particles muscl weno5 $PLUGINS/unwrapped.so --json");

    assert_contains(json_text(json, "$.runs[0].message"), "does not apply: it samples");
    assert_contains(json_text(json, "$.runs[1].message"), "does not apply: it is nonlinear");
    assert_contains(json_text(json, "$.runs[2].message"), "does not apply: it is nonlinear");
    assert_contains(shell_ok("cbone stability burgers upwind"), "constant coefficients");
    assert_contains(shell_ok("cbone stability advection $PLUGINS/overrun.so"), "failed");
    refused("no stability analysis", "cbone stability rod pcg");
}

START_TEST(orders_are_observed)
{
    const char *json =
        shell_ok("cbone converge advection upwind lax-wendroff cip fft n=256 t_end=16 --json");

    for (int order = 1; order <= 3; order++)
        ck_assert_double_eq_tol(of_run(json, order - 1, "order"), order, 0.05);
    ck_assert(isnan(of_run(json, 3, "order")));
    assert_contains(json_text(json, "$.runs[3].message"), "rounding");
    ck_assert_double_eq(json_number(json, "$.runs[0].levels[3].n"), 2048);
    ck_assert_double_eq_tol(
        of_run(shell_ok("cbone converge rod pcg n=400 --levels 2 --json"), 0, "order"), 1, 0.02);
}

START_TEST(one_parameter_can_be_varied)
{
    const char *json =
        shell_ok("cbone converge heat fem:theta=1 fem n=4096 dt=2 t_end=16 --vary dt --json");

    ck_assert_double_eq_tol(of_run(json, 0, "order"), 1, 0.05);
    ck_assert_double_eq_tol(of_run(json, 1, "order"), 2, 0.1);
    ck_assert_double_eq(
        json_number(shell_ok("cbone converge advection upwind --vary 'n*3' --levels 3 --json"),
                    "$.runs[0].levels[2].n"),
        576);
    refused("not a numeric parameter", "cbone converge advection upwind --vary initial");
}

START_TEST(with_no_exact_solution_it_takes_differences)
{
    const char *json = shell_ok(
        "cbone converge transport lax-wendroff 'velocity=1+sin(pi*x/32)/2' n=128 t_end=8 --json");

    assert_contains(json_text(json, "$.note"), "differences");
    ck_assert_double_eq_tol(of_run(json, 0, "order"), 2, 0.05);
}

START_TEST(a_target_gives_the_resolution_that_reaches_it)
{
    const char *json =
        shell_ok("cbone converge advection lax-wendroff t_end=8 --target 1e-4 --json");
    const double n = of_run(json, 0, "target_resolution");

    ck_assert_double_eq(of_run(json, 0, "rank"), 1);
    ck_assert_double_eq_tol(value(solve("advection lax-wendroff t_end=8 n=%g", n), "error_l2"),
                            1e-4, 5e-6);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_modified_equation_is_measured);
    tcase_add_loop_test(tests, the_largest_stable_step_is_measured, 0, 10);
    tcase_add_test(tests, gain_and_phase_follow_the_formulas);
    tcase_add_test(tests, it_says_when_the_analysis_does_not_apply);
    tcase_add_test(tests, orders_are_observed);
    tcase_add_test(tests, one_parameter_can_be_varied);
    tcase_add_test(tests, with_no_exact_solution_it_takes_differences);
    tcase_add_test(tests, a_target_gives_the_resolution_that_reaches_it);
}
