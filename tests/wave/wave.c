/* Waves against known and manufactured solutions, and their energy. */
#include <support.h>

static const char *const schemes[] = {"leapfrog", "fem"};

/* f = exp(-x^2) cos t at speed 2, with damping 0.3, up to x = 2 */
#define DRIVEN                                                                                     \
    "speed=2 damping=0.3 direction=both initial=exp(-x^2) exact=exp(-x^2)*cos(t) t_end=1 "
#define SLAB "source=exp(-x^2)*(cos(t)*(7-16*x^2)-0.6*sin(t))"
#define CURVED "+8*exp(-x^2)*cos(t)"

static const char *const known[] = {
    "width=4 t_end=50",
    "width=4 direction=left speed=3 t_end=10 pack=18,20,0.3",
    "width=4 direction=both left=dirichlet:0 right=neumann:0 t_end=100",
    "width=4 left=neumann:0 right=outflow direction=left t_end=75",
    "width=4 left=outflow right=dirichlet:0 direction=right t_end=105",
    "length=1 initial=0 left=dirichlet:sin(2*t)^4 right=neumann:0 t_end=2.5",
    "length=1 initial=2*x+sin(pi*x)^4+1 left=neumann:2 right=neumann:2 t_end=1.3",
    "length=2*pi initial=sin(x) direction=both damping=0.6 t_end=3 "
    "exact=sin(x)*exp(-0.6*t)*(cos(0.8*t)+0.75*sin(0.8*t))",
    DRIVEN SLAB
    " x0=0.5 length=1.5 left=dirichlet:exp(-0.25)*cos(t) right=neumann:-4*exp(-4)*cos(t)",
    DRIVEN SLAB " x0=0.5 length=1.5 left=robin:2,-1,3*exp(-0.25)*cos(t) pack=1,0.5,0.4 "
                "right=dirichlet:exp(-4)*cos(t)",
    DRIVEN SLAB CURVED " geometry=cylinder length=2 right=robin:1,1,-3*exp(-4)*cos(t)",
    DRIVEN SLAB CURVED " geometry=cylinder x0=0.5 length=1.5 pack=0.5,1,0.3 "
                       "left=neumann:-exp(-0.25)*cos(t) right=dirichlet:exp(-4)*cos(t)"};

START_TEST(is_second_order)
{
    double error[2];

    for (int i = 0; i < 2; i++)
        error[i] =
            value(solve("wave %s %s n=%d", schemes[_i % 2], known[_i / 2], 256 << i), "error_l2");
    ck_assert_double_eq_tol(log2(error[0] / error[1]), 2, 0.15);
}

START_TEST(conserves_energy)
{
    static const char *const closed[] = {"initial=box", "left=dirichlet:1 right=robin:1,2,0",
                                         "geometry=cylinder right=neumann:0 pack=30,9,0.4"};
    CboneRun *run = start("wave %s %s t_end=200", schemes[_i % 2], closed[_i / 2]);
    const double energy = value(run, "energy");

    ck_assert_int_eq(cbone_advance(run, CBONE_TO_THE_END), CBONE_FINISHED);
    ck_assert_double_eq_tol(value(run, "energy") / energy, 1, 1e-11);
}

/* sin(pi x) cos(2 pi t) has the energy pi^2. */
START_TEST(a_string_has_its_energy_and_its_period)
{
    CboneRun *run = solve("wave %s length=1 n=400 speed=2 left=dirichlet:0 right=dirichlet:0 "
                          "initial=sin(pi*x) direction=both t_end=0.375 probe=0.5",
                          schemes[_i]);

    ck_assert_double_eq_tol(value(run, "probe"), -M_SQRT1_2, 1e-4);
    ck_assert_double_eq_tol(value(run, "energy"), M_PI * M_PI, 1e-3);
}

/* Driven at its lowest frequency, a string of length pi swings as t/2 sin t. */
START_TEST(resonance_is_no_blow_up)
{
    ck_assert_double_eq_tol(value(solve("wave %s length=pi n=128 initial=0 source=sin(x)*cos(t) "
                                        "left=dirichlet:0 right=dirichlet:0 t_end=20.5*pi",
                                        schemes[_i]),
                                  "max"),
                            10.25 * M_PI, 0.01);
}

START_TEST(leapfrog_is_exact_at_its_limit_and_unstable_past_it)
{
    CboneRun *exact = solve("wave leapfrog initial=box dt=1 t_end=50");
    CboneRun *past = attempt("wave leapfrog initial=box dt=1.01 t_end=101");

    ck_assert_double_lt(value(exact, "error_max"), 1e-13);
    ck_assert(!warns(exact, "limit"));
    ck_assert_int_eq(cbone_status(past), CBONE_UNSTABLE);
    ck_assert(warns(past, "up to 1 "));
    ck_assert_double_lt(value(past, "max"), 10);
    ck_assert_double_lt(value(solve("wave fem initial=box dt=50 t_end=5000"), "max"), 2);
    ck_assert(!warns(solve("wave leapfrog geometry=cylinder right=dirichlet:0 dt=0.8"), "limit"));
    ends_as(CBONE_UNSTABLE, "limit", "wave leapfrog geometry=cylinder right=dirichlet:0 dt=1");
}

START_TEST(refuses_bad_input)
{
    ends_as(CBONE_BAD_INPUT, "speed", "wave speed=0");
    ends_as(CBONE_BAD_INPUT, "right", "wave left=dirichlet:0");
    ends_as(CBONE_BAD_INPUT, "source", "wave source=sqrt(3-t)");
    ends_as(CBONE_BAD_INPUT, "exact", "wave exact=log(x-t)");
    ends_as(CBONE_BAD_INPUT, "memory", "wave n=1e13");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, is_second_order, 0, 2 * sizeof known / sizeof *known);
    tcase_add_loop_test(tests, conserves_energy, 0, 6);
    tcase_add_loop_test(tests, a_string_has_its_energy_and_its_period, 0, 2);
    tcase_add_loop_test(tests, resonance_is_no_blow_up, 0, 2);
    tcase_add_test(tests, leapfrog_is_exact_at_its_limit_and_unstable_past_it);
    tcase_add_test(tests, refuses_bad_input);
}
