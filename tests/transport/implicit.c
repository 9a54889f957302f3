/* The theta method and its options, the box scheme, the spline and leapfrog. */
#include <complex.h>
#include <stdio.h>
#include <support.h>

static const char *const rules[] = {"crank-nicolson", "fem", "fem:quadrature=gauss",
                                    "fem:tune=0.1"};

/* A cosine of wavenumber k must be multiplied by `gain` in each of 5 steps. */
static void has_gain(const char *scheme, double beta, double alpha, int n, double complex gain)
{
    CboneRun *run = solve("transport %s velocity=%.17g diffusion=%.17g n=%d length=%d dt=1 t_end=5 "
                          "initial=1+cos(2*pi*37*x/%d)",
                          scheme, beta, alpha, n, n, n);
    const double *f = cbone_get_field(run, NULL, NULL);
    double worst = 0;

    for (int j = 0; j < n; j++)
        worst =
            fmax(worst, fabs(f[j] - 1 - creal(cpow(gain, 5) * cexp(2 * M_PI * I * 37 * j / n))));
    ck_assert_msg(worst < 1e-11 + 1e-15 * fabs(beta), "%s, beta=%g, alpha=%g: %g", scheme, beta,
                  alpha, worst);
}

START_TEST(multiplies_a_mode_by_its_gain_at_any_step)
{
    static const double terms[][2] = {{0, 0},    {0.5, 0.1}, {-1e-9, 0},
                                      {-7.3, 2}, {1e9, 0},   {3, 1e12}};
    const int n = _i % 2 ? 2311 : 512;
    const double beta = terms[_i / 2][0], alpha = terms[_i / 2][1], k = 2 * M_PI * 37 / n;
    const double s2 = pow(sin(k / 2), 2), mass = 1 - 2 * s2 / 3;
    const double complex z = -I * beta * sin(k) - 4 * alpha * s2, box = I * beta * tan(k / 2);

    has_gain("crank-nicolson", beta, alpha, n, (1 + z / 2) / (1 - z / 2));
    has_gain("fem", beta, alpha, n, (mass + z / 2) / (mass - z / 2));
    has_gain("fem:theta=0.8,quadrature=gauss", beta, alpha, n, (mass + 0.2 * z) / (mass - 0.8 * z));
    has_gain("lax-wendroff-implicit", beta, 0, n, (1 - box) / (1 + box));
    if (fabs(beta) < 1)
        has_gain("fem:theta=0.2", beta, alpha, n, (mass + 0.8 * z) / (mass - 0.2 * z));
}

START_TEST(the_tunable_rule_spans_differences_and_the_box_scheme)
{
    const char *hard =
        "burgers n=64 source=f*sin(x) velocity=cos(x/9) left=neumann:0 right=outflow";

    ck_assert_double_eq(
        field_distance(solve("%s crank-nicolson", hard), solve("%s fem:tune=1", hard)), 0);
    ck_assert_double_lt(
        field_distance(solve("advection lax-wendroff-implicit"), solve("advection fem:tune=0")),
        1e-6);
    ends_as(CBONE_UNSUPPORTED, "give only one", "heat fem:tune=1,quadrature=gauss");
}

/* f = exp(-x^2) cos t, with u = x (1 + t)/2 and D = 1 + x^2, up to x = 2. */
#define F "(exp(-x^2)*cos(t))"
#define SLAB "-exp(-x^2)*sin(t)+" F "*((1+t)*(0.5-x^2)+4*x^2-(1+x^2)*(4*x^2-2))"
#define CURVED "+" F "*((1+t)/2+2*(1+x^2))"
#define HOLLOW "x0=0.5 length=1.5 "

static const char *const manufactured[] = {
    HOLLOW "left=dirichlet:exp(-0.25)*cos(t) right=neumann:-4*exp(-4)*cos(t) 'source=" SLAB "'",
    HOLLOW "left=robin:2,-1,3*exp(-0.25)*cos(t) right=dirichlet:exp(-4)*cos(t) pack=1,0.3,0.5 "
           "nonlinearity=1 flux=f^3/3 'source=" SLAB "-2*x*(" F "^2+" F "^3)+sin(f)-sin" F "'",
    "geometry=cylinder length=2 right=robin:1,1,-3*exp(-4)*cos(t) 'source=" SLAB CURVED "'",
    HOLLOW "geometry=cylinder left=neumann:-exp(-0.25)*cos(t) right=dirichlet:exp(-4)*cos(t) "
           "pack=0.5,0.5,0.4 nonlinearity=1 'source=" SLAB CURVED "+" F "^2*(0.5/x-2*x)'"};

static double order(const char *scheme, const char *problem, int n)
{
    double error[2];

    for (int i = 0; i < 2; i++)
        error[i] =
            value(solve("transport %s %s n=%d t_end=1 dt=1/%d", scheme, problem, n << i, n << i),
                  "error_l2");
    return log2(error[0] / error[1]);
}

START_TEST(is_second_order_with_every_term_end_and_mesh)
{
    char problem[1000];

    snprintf(problem, sizeof problem,
             "velocity=x*(1+t)/2 diffusion=1+x^2 initial=exp(-x^2) 'exact=" F "' %s",
             manufactured[_i / 4]);
    ck_assert_double_eq_tol(order(rules[_i % 4], problem, 32), 2, 0.15);
    if (_i % 4 == 0)
        ck_assert_double_eq_tol(order("fem:theta=1", problem, 64), 1, 0.2);
}

/* With no diffusion to carry it, the slope at an inflow end must still be obeyed. */
START_TEST(is_second_order_with_any_inflow)
{
    static const char *const ends[] = {
        "velocity=1 left=dirichlet:sin(-t) right=outflow exact=sin(x-t)",
        "velocity=1 left=neumann:cos(t) right=outflow exact=sin(x-t)",
        "velocity=-1 left=outflow right=robin:1,1,sin(1+t)+cos(1+t) exact=sin(x+t)"};
    char problem[200];

    snprintf(problem, sizeof problem, "length=1 initial=sin(x) %s", ends[_i / 2]);
    ck_assert_double_gt(order(rules[_i % 2], problem, 64), 1.85);
}

START_TEST(conserves_mass_in_any_closed_domain)
{
    static const char *const closed[] = {
        "velocity=1+sin(pi*x/32)*cos(t) diffusion=0.3 nonlinearity=1 pack=20,5,0.5",
        "geometry=cylinder right=neumann:0 diffusion=1+x position=0 pack=0,9,0.3",
        "velocity=0.5 diffusion=0.1 position=5 left=robin:5,-1,0 right=robin:5,-1,0",
        "diffusion=1e9*(2+sin(x)) left=neumann:0 right=neumann:0",
        "diffusion=1e6*(2+sin(x))",
        "diffusion=1e12*(1+t) initial=box"};

    ck_assert_double_eq_tol(
        value(solve("transport %s %s n=101 dt=0.5 t_end=10", rules[_i % 4], closed[_i / 4]),
              "mass_drift"),
        0, 1e-10);
}

START_TEST(is_exact_for_a_parabola_and_for_layers)
{
    const char *rule = rules[_i];

    ck_assert_double_lt(value(solve("heat %s length=1 n=10 initial=x^2 left=dirichlet:2*t "
                                    "right=neumann:2 t_end=1 exact=x^2+2*t",
                                    rule),
                              "error_max"),
                        1e-12);
    ck_assert_double_lt(value(solve("heat %s length=1 n=10 initial=x^2 geometry=cylinder "
                                    "right=robin:1,1,3+4*t t_end=1 exact=x^2+4*t",
                                    rule),
                              "error_max"),
                        1e-12);
    ck_assert_double_eq_tol(value(solve("heat %s length=1 n=10 'diffusion=x<0.5?1:3' initial=x "
                                        "left=dirichlet:0 right=dirichlet:1 t_end=9 probe=0.5",
                                        rule),
                                  "probe"),
                            0.75, 1e-5);
}

START_TEST(a_stiff_step_on_a_fine_mesh_loses_no_digits)
{
    const double gain = 1 / (1 + 0.1 * M_PI * M_PI);

    ck_assert_double_eq_tol(value(solve("heat fem:theta=1 length=1 n=3e5 initial=sin(pi*x) dt=0.1 "
                                        "left=dirichlet:0 right=dirichlet:0 t_end=0.2 probe=0.5"),
                                  "probe"),
                            gain * gain, 1e-9);
}

START_TEST(gives_the_same_bits_however_it_is_stepped)
{
    const char *words = "transport fem n=30011 velocity=1 diffusion=0.1 t_end=0.1 dt=0.01 "
                        "left=dirichlet:sin(t) right=outflow";

    use_threads(2);
    CboneRun *whole = solve("%s", words), *stepped = start("%s", words);

    use_threads(1);
    while (cbone_advance(stepped, 1) == CBONE_CONTINUE)
        continue;
    ck_assert_double_eq(field_distance(whole, stepped), 0);
}

START_TEST(any_linear_solver_gives_the_same_answer)
{
    static const char *const pairs[][2] = {
        {"heat left=dirichlet:sin(t) right=robin:1,1,0 diffusion=1+x/9 t_end=9", "cg"},
        {"heat dt=1e-7 t_end=1e-5", "pcg"}, /* changes below the tolerance */
        {"advection t_end=8", "gmres"},
        {"burgers n=64 t_end=4", "bicgstab"},
        {"advection velocity=cos(t) t_end=4", "lu"}};
    const char *problem = pairs[_i / 2][0], *rule = rules[_i % 2];
    CboneRun *direct = solve("%s %s", problem, rule);
    CboneRun *nested = solve("%s %s solver=%s", problem, rule, pairs[_i / 2][1]);

    ck_assert_double_le(field_distance(direct, nested), value(nested, "solver_error") + 1e-9);
    ck_assert_double_lt(field_distance(direct, nested),
                        1e-5 * field_distance(direct, start("%s %s", problem, rule)));
    ck_assert_double_gt(value(nested, "iterations_per_step"), 0);
    ck_assert(!warns(nested, "solver.tol"));
}

START_TEST(a_solver_starts_warm_and_cannot_spoil_the_answer_unseen)
{
    const char *heat = "heat crank-nicolson n=256 initial=box solver=cg";

    ck_assert_double_lt(
        value(solve("%s dt=0.1 t_end=20 solver.tol=1e-4", heat), "iterations_per_step"),
        value(solve("%s dt=0.1 t_end=0.1 solver.tol=1e-4", heat), "iterations_per_step") * 0.6);
    ck_assert(warns(solve("%s solver.tol=1e-4", heat), "solver.tol"));
    ends_as(CBONE_NOT_CONVERGED, "lower solver.tol", "%s solver.tol=0.3", heat);
    ends_as(CBONE_NOT_CONVERGED, "solver=cg", "%s solver.max_iterations=2", heat);
    ends_as(CBONE_UNSUPPORTED, "symmetric", "advection fem solver=cg");
}

START_TEST(says_what_it_does_badly)
{
    ck_assert(warns(solve("heat crank-nicolson n=512 initial=box dt=16"), "ring"));
    ck_assert(!warns(solve("heat fem n=512 initial=box"), "ring"));
    ck_assert(warns(solve("advection fem left=dirichlet:0 right=dirichlet:0"), "right=outflow"));
    ck_assert(warns(start("heat fem source=9*f dt=1"), "cannot follow"));
    ck_assert(warns(start("advection fem:theta=0.4"), "any dt"));
    ends_as(CBONE_UNSTABLE, "blew up", "heat crank-nicolson source=f^2 initial=1 t_end=2 dt=0.001");
    ends_as(CBONE_FAILED, "singular", "heat crank-nicolson dt=1e40 t_end=1e40");
    ends_as(CBONE_UNSUPPORTED, "dispersion", "kdv fem");
}

/* alpha <= tune/2 at theta = 0 */
START_TEST(an_explicit_fem_has_the_limit_it_states)
{
    ck_assert(!warns(solve("heat fem:theta=0 initial=box dt=1/6"), "stability"));
    CboneRun *run = attempt("heat fem:theta=0 initial=box dt=0.2");

    ck_assert(warns(run, "stability"));
    ck_assert_int_eq(cbone_status(run), CBONE_UNSTABLE);
}

START_TEST(shifts_by_whole_points_exactly)
{
    static const char *const cases[] = {"spline dt=3 t_end=30", "spline dt=1000 t_end=1000",
                                        "leapfrog dt=1 t_end=9", "lax-wendroff-implicit dt=1"};

    ck_assert_double_lt(
        value(solve("advection %s initial=box velocity=%d", cases[_i / 2], _i % 2 ? 1 : -1),
              "error_max"),
        1e-13);
}

START_TEST(spline_and_leapfrog_have_their_orders)
{
    const char *sine = "length=2*pi initial=sin(x)";
    char problem[200];

    snprintf(problem, sizeof problem, "%s velocity=-1.7 exact=sin(x+1.7*t)", sine);
    ck_assert_double_eq_tol(order("leapfrog", problem, 32), 2, 0.1);
    ck_assert_double_eq_tol(order("spline", problem, 32), 3, 0.1);
    snprintf(problem, sizeof problem, "%s velocity=15 diffusion=1 exact=sin(x-15*t)*exp(-t)", sine);
    ck_assert_double_eq_tol(order("spline", problem, 64), 3, 0.15);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, multiplies_a_mode_by_its_gain_at_any_step, 0, 12);
    tcase_add_test(tests, the_tunable_rule_spans_differences_and_the_box_scheme);
    tcase_add_loop_test(tests, is_second_order_with_every_term_end_and_mesh, 0, 16);
    tcase_add_loop_test(tests, is_second_order_with_any_inflow, 0, 6);
    tcase_add_loop_test(tests, conserves_mass_in_any_closed_domain, 0, 24);
    tcase_add_loop_test(tests, is_exact_for_a_parabola_and_for_layers, 0, 4);
    tcase_add_test(tests, a_stiff_step_on_a_fine_mesh_loses_no_digits);
    tcase_add_test(tests, gives_the_same_bits_however_it_is_stepped);
    tcase_add_loop_test(tests, any_linear_solver_gives_the_same_answer, 0, 10);
    tcase_add_test(tests, a_solver_starts_warm_and_cannot_spoil_the_answer_unseen);
    tcase_add_test(tests, says_what_it_does_badly);
    tcase_add_test(tests, an_explicit_fem_has_the_limit_it_states);
    tcase_add_loop_test(tests, shifts_by_whole_points_exactly, 0, 8);
    tcase_add_test(tests, spline_and_leapfrog_have_their_orders);
}
