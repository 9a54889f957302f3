#include <string.h>
#include <support.h>

#define OSCILLATOR "variables=x,v rhs='v;-x' exact='cos(t);-sin(t)'"
#define ROBERTSON                                                                                  \
    "variables=a,b,c rhs='-0.04*a+1e4*b*c; 0.04*a-1e4*b*c-3e7*b^2; 3e7*b^2' initial=1,0,0"

static const char *const schemes[] = {"euler", "rk4", "rk45", "bdf"};

START_TEST(solves_the_stiff_default)
{
    CboneRun *run = solve("ode %s%s", schemes[_i], _i < 2 ? "" : " tol=1e-10");
    const double tolerance = _i == 0 ? 1e-4 : 1e-8;

    ck_assert_double_eq_tol(value(run, "u"), 2 * exp(-1), tolerance);
    ck_assert_double_eq_tol(value(run, "v"), -exp(-1), tolerance);
    ck_assert_double_eq_tol(value(run, "error_max"), fabs(value(run, "u") - 2 * exp(-1)), 1e-10);
    ck_assert_ptr_null(cbone_get_warning(run, 0));
}

START_TEST(equal_steps_have_their_order)
{
    const char *words = "variables=y rhs='y*cos(t)' initial=1 exact='exp(sin(t))' t_end=2";
    const double coarse = value(solve("ode %s %s dt=0.02", schemes[_i], words), "error_max");
    const double fine = value(solve("ode %s %s dt=0.01", schemes[_i], words), "error_max");

    ck_assert_double_eq_tol(log2(coarse / fine), _i ? 4 : 1, 0.1);
}

START_TEST(a_tighter_tolerance_gives_a_smaller_error)
{
    const double loose =
        value(solve("ode %s " OSCILLATOR " t_end=30 tol=1e-6", schemes[_i]), "error_max");
    const double tight =
        value(solve("ode %s " OSCILLATOR " t_end=30 tol=1e-10", schemes[_i]), "error_max");

    ck_assert_double_lt(loose, 1e-3);
    ck_assert_double_lt(tight, loose / 300);
}

/* The published solutions of two standard stiff problems. */
START_TEST(bdf_solves_stiff_problems_in_few_steps)
{
    CboneRun *run = solve("ode bdf " ROBERTSON " t_end=40");

    ck_assert_double_eq_tol(value(run, "a"), 0.7158271, 1e-6);
    ck_assert_double_eq_tol(value(run, "a") + value(run, "b") + value(run, "c"), 1, 1e-10);
    ck_assert_int_lt(cbone_clock(run)->step, 500);
    ck_assert_double_eq_tol(value(solve("ode bdf " ROBERTSON " t_end=1e11 atol=1e-16"), "a"),
                            2.08334e-8, 1e-12);
    run = solve("ode bdf variables=x,v rhs='v;1000*(1-x^2)*v-x' initial=2,0 t_end=2000");
    ck_assert_double_eq_tol(value(run, "x"), 1.706168, 2e-5);
}

START_TEST(meets_a_pulse_after_a_quiet_stretch)
{
    CboneRun *run =
        solve("ode %s variables=u rhs='exp(-((t-5)/0.1)^2)' initial=0 t_end=10", schemes[_i]);

    ck_assert_double_eq_tol(value(run, "u"), 0.1 * sqrt(M_PI), 1e-6);
}

START_TEST(scales_the_tolerance_to_small_variables)
{
    CboneRun *run = solve("ode bdf variables=u rhs=-u initial=1e-20");

    ck_assert_double_eq_tol(value(run, "u") * 1e20, exp(-1), 1e-6);
    ck_assert(
        warns(solve("ode bdf variables=u,w rhs='0;-9*w' initial=1,1e-20"), "w never exceeds"));
}

START_TEST(tells_instability_from_growth)
{
    ends_as(CBONE_UNSTABLE, "try dt=0.001", "ode euler dt=0.01");
    ends_as(CBONE_UNSTABLE, "stability limit", "ode rk4 dt=1/358");
    ends_as(CBONE_UNSTABLE, "from step to step", "ode euler dt=0.002");
    ends_as(CBONE_UNSTABLE, "stability limit", "ode euler " OSCILLATOR " t_end=100 dt=0.1");
    ends_as(CBONE_UNSTABLE, "stability limit", "ode rk4 variables=x,v rhs='v;-1e6*x' dt=1/350");
    ends_as(CBONE_UNSTABLE, "dt", "ode euler variables=u rhs=-1000*t*u initial=1 t_end=5 dt=1e-3");
    ck_assert_double_lt(value(solve("ode rk4 dt=1/370"), "error_max"), 1e-9);
    ck_assert_ptr_null(
        cbone_get_warning(solve("ode rk4 variables=u rhs=u initial=1 t_end=100"), 0));

    /* Each step multiplies the amplitude by sqrt(1 + dt^2). */
    CboneRun *run = solve("ode euler " OSCILLATOR " t_end=100 dt=0.01");

    ck_assert_double_eq_tol(hypot(value(run, "x"), value(run, "v")), pow(1.0001, 5000), 1e-9);
    ck_assert(warns(run, "1.6 times"));
    ck_assert(warns(solve("ode rk4 variables=u rhs='cos(50*t)' initial=0 dt=0.05"), "coarse"));
}

START_TEST(says_where_a_solution_ends)
{
    CboneRun *run = attempt("ode %s variables=u rhs=u^2 initial=1 t_end=2", schemes[_i]);

    ck_assert_int_eq(cbone_status(run), CBONE_UNSTABLE);
    ck_assert_double_eq_tol(cbone_clock(run)->t, 1, 0.05);
    ck_assert(isfinite(value(run, "u")));
    run = attempt("ode %s variables=u rhs='sqrt(1-t)' initial=0 t_end=2", schemes[_i]);
    ck_assert_int_eq(cbone_status(run), _i < 2 ? CBONE_UNSTABLE : CBONE_FAILED);
    ck_assert_double_eq_tol(value(run, "u"), 2. / 3, 2e-3);
}

START_TEST(notices_a_forcing_in_step_with_dt)
{
    const char *words = "variables=y rhs='cos(2*pi*60*t)' initial=0";

    ck_assert(warns(solve("ode %s %s t_end=100", schemes[_i], words), "between the steps"));
    ck_assert(!warns(solve("ode %s %s t_end=10 dt=1e-3", schemes[_i], words), "between the steps"));
}

START_TEST(notices_a_pole_just_before_the_end)
{
    const char *words = "variables=y rhs=y^2 initial=1";

    ck_assert(warns(solve("ode %s %s t_end=1.001", schemes[_i], words), "blow up"));
    ck_assert_ptr_null(cbone_get_warning(solve("ode %s %s t_end=0.9", schemes[_i], words), 0));
}

START_TEST(gives_up_on_too_many_steps)
{
    ends_as(CBONE_NOT_CONVERGED, "bdf", "ode rk45 max_steps=50");
    ends_as(CBONE_UNSUPPORTED, "use bdf", "ode rk4 t_end=1e6");
}

START_TEST(thins_a_long_run_and_still_probes_it_exactly)
{
    CboneRun *run = solve("ode %s " OSCILLATOR " t_end=1000 dt=0.02 probe=777.777", schemes[_i]);
    const CboneMesh *times;
    const double *x = cbone_get_field(run, "x", &times);

    ck_assert(times->points > 2048 && times->points <= 4097);
    ck_assert_double_eq(times->x[0], 0);
    ck_assert_double_eq_tol(times->x[times->points - 1], 1000, 1e-9);
    for (ptrdiff_t j = 1; j < times->points; j++) {
        ck_assert(times->x[j] > times->x[j - 1] && times->x[j] < times->x[j - 1] + 0.5);
        ck_assert_double_eq_tol(x[j], cos(times->x[j]), 2e-4);
    }
    ck_assert_double_eq_tol(value(run, "probe"), cos(777.777), 2e-4);
}

/* Chaos turns any difference in the last bit into a different answer. The timeout stops the first
 * run between two steps, wherever that may be. */
START_TEST(resumes_with_the_same_bits)
{
    static const char *const names[] = {"x", "y", "z", "evaluations"};
    const char *lorenz =
        "variables=x,y,z 'rhs=10*(y-x);x*(28-z)-y;x*y-8/3*z' initial=1,1,1 t_end=200 dt=0.005";
    const char *whole = shell_ok("cbone run ode %s %s --json --out whole.csv", schemes[_i], lorenz);

    shell("cbone run ode %s %s --checkpoint saved --timeout 0.003", schemes[_i], lorenz);
    shell("cbone run --resume saved --checkpoint saved --timeout 0.005");
    const char *resumed = shell_ok("cbone run --resume saved --json --out resumed.csv");

    for (int i = 0; i < 4; i++) {
        char path[64];

        snprintf(path, sizeof path, "$.runs[0].values.%s", names[i]);
        ck_assert_double_eq(json_number(resumed, path), json_number(whole, path));
    }
    ck_assert_str_eq(shell_ok("grep -v '^#' resumed.csv | cksum"),
                     shell_ok("grep -v '^#' whole.csv | cksum"));
}

START_TEST(resumes_to_a_later_end)
{
    const double whole = value(solve("ode %s " OSCILLATOR " t_end=2 dt=0.01", schemes[_i]), "x");

    shell_ok("cbone run ode %s " OSCILLATOR " t_end=1 dt=0.01 --checkpoint saved", schemes[_i]);
    const double resumed =
        json_number(shell_ok("cbone run --resume saved t_end=2 --json"), "$.runs[0].values.x");

    ck_assert_double_le(fabs(resumed - whole), _i < 2 ? 0 : 1e-6);
    assert_contains(shell("cbone run --resume saved t_end=2 probe=0.5").err,
                    "before the checkpoint");
}

START_TEST(refuses_lists_that_do_not_match)
{
    ends_as(CBONE_BAD_INPUT, "rhs has 1 item,", "ode rhs=-u");
    ends_as(CBONE_BAD_INPUT, "initial has 2 items by default", "ode variables=u rhs=-u");
    ends_as(CBONE_BAD_INPUT, "exact has 1 item", "ode exact=t");
    ends_as(CBONE_BAD_INPUT, "'w' is not known", "ode rhs='v;w'");
    ends_as(CBONE_BAD_INPUT, "stands for time", "ode variables=u,t");
    ends_as(CBONE_BAD_INPUT, "comes twice", "ode variables=u,u");
    ends_as(CBONE_BAD_INPUT, "put commas", "ode variables='u v'");
    ends_as(CBONE_BAD_INPUT, "v' is not finite", "ode rhs='u;1/v'");
    ends_as(CBONE_BAD_INPUT, "outside the run", "ode probe=2");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, solves_the_stiff_default, 0, 4);
    tcase_add_loop_test(tests, equal_steps_have_their_order, 0, 2);
    tcase_add_loop_test(tests, a_tighter_tolerance_gives_a_smaller_error, 2, 4);
    tcase_add_test(tests, bdf_solves_stiff_problems_in_few_steps);
    tcase_add_loop_test(tests, meets_a_pulse_after_a_quiet_stretch, 0, 4);
    tcase_add_test(tests, scales_the_tolerance_to_small_variables);
    tcase_add_test(tests, tells_instability_from_growth);
    tcase_add_loop_test(tests, says_where_a_solution_ends, 0, 4);
    tcase_add_loop_test(tests, notices_a_forcing_in_step_with_dt, 0, 2);
    tcase_add_loop_test(tests, notices_a_pole_just_before_the_end, 0, 2);
    tcase_add_test(tests, gives_up_on_too_many_steps);
    tcase_add_loop_test(tests, thins_a_long_run_and_still_probes_it_exactly, 1, 4);
    tcase_add_loop_test(tests, resumes_with_the_same_bits, 0, 4);
    tcase_add_loop_test(tests, resumes_to_a_later_end, 0, 4);
    tcase_add_test(tests, refuses_lists_that_do_not_match);
}
