/* The Schrodinger equation against known solutions, and its invariants. */
#include <string.h>
#include <support.h>

static const char *const schemes[] = {"crank-nicolson", "split-step"};

#define TRAPPED "x0=-10 length=20 potential=x^2 initial=exp(-(x-1)^2/2) exact=exp(-(x-cos(2*t))^2)"
#define SOLITON                                                                                    \
    "x0=-6*pi length=12*pi interaction=-2 initial=sech(x) wavenumber=0.5 exact=sech(x-t)^2"
#define DRIVEN(a, b) "initial=" a "+" b " exact=" a "^2+" b "^2+2*" a "*" b "*cos(2*t)"

static const char *const known[] = {
    "crank-nicolson length=20 position=1 width=1.5 wavenumber=-1", "crank-nicolson " TRAPPED,
    "crank-nicolson " TRAPPED " left=dirichlet:0 right=neumann:0 pack=0,3,0.5",
    "split-step " TRAPPED, "crank-nicolson " SOLITON, "split-step " SOLITON,
    /* two modes beat between walls */
    "crank-nicolson length=pi initial=sin(x)+sin(2*x) left=dirichlet:0 right=dirichlet:0 "
    "exact=sin(x)^2+sin(2*x)^2+2*sin(x)*sin(2*x)*cos(3*t)",
    /* waves of frequency 1 and -1, driven through an end */
    "crank-nicolson length=2 left=dirichlet:2*cos(t) right=dirichlet:0 " DRIVEN(
        "(sin(2-x)/sin(2))", "(sinh(2-x)/sinh(2))"),
    "crank-nicolson length=2 left=neumann:2*cos(t) right=neumann:0 " DRIVEN("(cos(2-x)/sin(2))",
                                                                            "(-cosh(2-x)/sinh(2))"),
    "crank-nicolson length=5 potential=1/25 initial=exp(x/5) left=robin:2,-5,1 "
    "right=robin:1,5,2*exp(1) exact=exp(2*x/5)",
    /* a Gaussian spreads in the plane */
    "crank-nicolson geometry=cylinder length=16 right=dirichlet:0 position=0 width=2 "
    "exact=exp(-x^2/(2+2*t^2))/(1+t^2)"};

START_TEST(is_second_order)
{
    double error[2];

    for (int i = 0; i < 2; i++)
        error[i] =
            value(solve("schrodinger %s t_end=1 n=%d dt=1/%d", known[_i], 256 << i, 128 << i),
                  "error_l2");
    ck_assert_double_eq_tol(log2(error[0] / error[1]), 2, 0.15);
}

START_TEST(a_free_gaussian_moves_and_spreads)
{
    CboneRun *run = solve("schrodinger %s n=2048 position=20 width=2 wavenumber=1 t_end=2 probe=24",
                          schemes[_i]);
    const double norm = sqrt(2 * M_PI);

    ck_assert_double_eq_tol(value(run, "probe"), 4 / sqrt(16 + 16 * 4), 5e-4);
    ck_assert_double_eq_tol(value(run, "mean_x"), 24, 0.01);
    ck_assert_double_eq_tol(value(run, "norm"), norm, 1e-11);
    ck_assert_double_eq_tol(value(run, "energy"), norm * (1 + 0.25), 1e-3);
}

START_TEST(split_step_is_exact_for_a_free_particle)
{
    ck_assert_double_lt(
        value(solve("schrodinger split-step n=127 position=62 width=3 wavenumber=1.1 dt=64"),
              "error_max"),
        1e-12);
}

START_TEST(crank_nicolson_conserves_norm_and_energy)
{
    static const char *const closed[] = {
        "interaction=-1 potential=sin(pi*x/8) wavenumber=pi/4 pack=9,9,0.2",
        "interaction=2 geometry=cylinder right=robin:1,1,0 potential=x^2/900", "dt=1e4 t_end=1e5"};
    CboneRun *run =
        solve("schrodinger crank-nicolson n=101 %s %s", _i < 2 ? "t_end=5" : "", closed[_i]);

    ck_assert_double_eq_tol(value(run, "norm_drift"), 0, 1e-10);
    ck_assert_double_eq_tol(value(run, "energy_drift"), 0, 1e-10);
}

START_TEST(says_when_it_cannot_be_trusted)
{
    ck_assert(warns(solve("schrodinger wavenumber=2"), "raise n"));
    ck_assert(warns(solve("schrodinger potential=50 dt=0.5"), "cannot follow"));
    ck_assert(warns(start("schrodinger initial=1 wavenumber=0.5"), "2*pi*5/64"));
    ends_as(CBONE_UNSTABLE, "energy",
            "schrodinger split-step n=256 'potential=x>40?100:0' wavenumber=1 width=2 dt=0.5");
    ends_as(CBONE_NOT_CONVERGED, "lower dt", "schrodinger interaction=50 dt=1");
    ends_as(CBONE_UNSUPPORTED, "crank-nicolson",
            "schrodinger split-step geometry=cylinder right=dirichlet:0");
}

START_TEST(sees_a_barrier_between_the_points)
{
    const Outcome thin =
        shell("cbone run schrodinger split-step x0=-20 length=40 n=200 position=-8 "
              "'potential=abs(x-0.1)<0.05?50:0' width=2 t_end=1 --json");

    assert_contains(thin.out, "between mesh points");
    ck_assert(!strstr(thin.out, "\"error_max\":"));
    ck_assert(!warns(solve("schrodinger potential=cos(x)+abs(x-30.5)/9 t_end=1"), "between"));
}

START_TEST(refuses_bad_input)
{
    ends_as(CBONE_BAD_INPUT, "try n=", "schrodinger wavenumber=4");
    ends_as(CBONE_BAD_INPUT, "x=0", "schrodinger potential=1/x");
    ends_as(CBONE_BAD_INPUT, "outflow", "schrodinger left=dirichlet:0 right=outflow");
    ends_as(CBONE_BAD_INPUT, "overflows", "schrodinger amplitude=1e200");
    ends_as(CBONE_BAD_INPUT, "memory", "schrodinger n=1e13");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, is_second_order, 0, sizeof known / sizeof *known);
    tcase_add_loop_test(tests, a_free_gaussian_moves_and_spreads, 0, 2);
    tcase_add_test(tests, split_step_is_exact_for_a_free_particle);
    tcase_add_loop_test(tests, crank_nicolson_conserves_norm_and_energy, 0, 3);
    tcase_add_test(tests, says_when_it_cannot_be_trusted);
    tcase_add_test(tests, sees_a_barrier_between_the_points);
    tcase_add_test(tests, refuses_bad_input);
}
