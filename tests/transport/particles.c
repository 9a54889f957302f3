/* The random walk against exact solutions. Bounds allow for the noise at each count. */
#include <support.h>

#define CIRCLE "transport particles length=2*pi "
#define ROD "transport particles length=1 "

static double error_of(CboneRun *run)
{
    return value(run, "error_max");
}

/* Loading and projecting each smooth f by dx^2 f_xx/12. Nothing else errs without diffusion. */
START_TEST(a_signed_wave_is_carried_with_an_error_of_second_order)
{
    use_isa(_i);
    for (int n = 16; n <= 32; n *= 2) {
        CboneRun *run = solve(CIRCLE "n=%d velocity=-1 t_end=7 initial=sin(x)-0.3 "
                                     "exact=sin(x+t)-0.3",
                              n);

        ck_assert_double_eq_tol(error_of(run) / pow(2 * M_PI / n, 2), 1. / 6, 0.01);
        ck_assert_double_eq_tol(value(run, "mass_drift"), 0, 1e-13);
    }
}

START_TEST(noise_falls_as_the_root_of_the_count)
{
    double error[2];

    for (int i = 0; i < 2; i++)
        error[i] = value(solve("advection particles n=512 diffusion=1 dt=32 initial=1 exact=1 "
                               "count=%d",
                               i ? 1 << 20 : 1 << 14),
                         "error_l2");
    ck_assert_double_eq_tol(log2(error[0] / error[1]) / 6, 0.5, 0.04);
}

/* With u = sin x, tan(x/2) grows as e^t along a path. */
START_TEST(a_varying_velocity_is_followed_to_first_order)
{
    const char *const flows[] = {"velocity=sin(x) initial=1 exact=1/(cosh(t)+cos(x)*sinh(t))",
                                 "velocity=2*t initial=sin(x) exact=sin(x-t^2)"};
    double error[2];

    for (int i = 0; i < 2; i++)
        error[i] =
            error_of(solve(CIRCLE "n=256 count=4e5 t_end=1 dt=%g %s", 0.1 / (1 << i), flows[_i]));
    ck_assert_double_eq_tol(log2(error[0] / error[1]), 1, 0.15);
}

START_TEST(diffusion_matches_exact_solutions)
{
    const char *const cases[] = {
        /* signed weights, in one step */
        "velocity=1 diffusion=0.02 dt=0.4 initial=sin(2*pi*x) "
        "exact=exp(-0.08*pi^2*t)*sin(2*pi*(x-t))",
        "diffusion=t/10 initial=1+cos(2*pi*x) exact=1+exp(-0.2*pi^2*t^2)*cos(2*pi*x)",
        /* without the drift D_x, f would gather where D is small */
        "diffusion=0.1+0.08*sin(2*pi*x) dt=0.01 initial=1 exact=1",
        /* a wave in ln(1 + x), between walls */
        "diffusion=(1+x)^2/20 dt=0.01 left=dirichlet:0 right=dirichlet:0 "
        "initial=sin(pi*log2(1+x))/sqrt(1+x) "
        "exact=exp(-(0.25+(pi/log(2))^2)*t/20)*sin(pi*log2(1+x))/sqrt(1+x)",
        /* walls that reflect and absorb, in steps that are far longer than dx */
        "diffusion=0.1 dt=0.1 left=neumann:0 right=neumann:0 initial=1+cos(pi*x) "
        "exact=1+exp(-0.1*pi^2*t)*cos(pi*x)",
        "diffusion=0.1 dt=0.1 left=dirichlet:0 right=dirichlet:0 initial=sin(pi*x) "
        "exact=exp(-0.1*pi^2*t)*sin(pi*x)",
        "diffusion=0.1 dt=0.1 velocity=0.2 left=dirichlet:0 right=dirichlet:0 "
        "initial=exp(x-1)*sin(pi*x) exact=exp(x-1-0.1*(pi^2+1)*t)*sin(pi*x)",
        /* a wall that reflects a drift, and one that absorbs in part */
        "diffusion=0.1 dt=0.1 velocity=0.1 left=robin:1,-1,0 right=robin:1,-1,0 initial=exp(x-1) "
        "exact=exp(x-1)",
        "diffusion=0.1 dt=0.1 left=neumann:0 right=robin:tan(1),1,0 initial=cos(x) "
        "exact=exp(-0.1*t)*cos(x)",
        "velocity=1 left=dirichlet:0 right=outflow initial=x^2 exact=max(x-t,0)^2"};

    use_isa(2 - _i % ISA_COUNT);
    ck_assert_double_lt(value(solve(ROD "n=32 count=4e5 t_end=0.4 %s", cases[_i]), "error_l2"),
                        0.011);
}

/* The mass has far less noise than f. A walk that missed the paths which touch a wall and return
 * would keep 0.15 more. */
START_TEST(walls_take_the_right_mass)
{
#define WALLS ROD "n=128 count=4e5 diffusion=1 t_end=0.1 dt=0.01 "
    CboneRun *kept = solve(WALLS "left=neumann:0 right=neumann:0 initial=x-0.3");

    ck_assert_double_eq_tol(value(kept, "mass_drift"), 0, 1e-13);
    ck_assert_double_eq_tol(
        value(solve(WALLS "left=dirichlet:0 right=dirichlet:0 initial=sin(pi*x)"), "mass_drift"),
        exp(-0.1 * M_PI * M_PI) - 1, 0.003);
    ck_assert_double_eq_tol(
        value(solve(WALLS "left=robin:tan(1),-1,0 right=outflow initial=cos(1-x)"), "mass_drift"),
        exp(-0.1) - 1, 0.001);
}

START_TEST(a_drift_balances_diffusion)
{
    CboneRun *run = solve("transport particles count=1e5 n=128 velocity=(32-x)/8 diffusion=1 "
                          "position=32 width=2 dt=0.1 t_end=30 probe=32");

    ck_assert_double_eq_tol(value(run, "probe"), 0.5, 0.02);
}

/* Against the solution in the tail beyond x = 40, which few particles reach. */
static double tail_noise(CboneRun *run, CboneRun *exact)
{
    const double *f = cbone_get_field(run, NULL, NULL), *g = cbone_get_field(exact, NULL, NULL);
    double sum = 0;

    for (ptrdiff_t j = 160; j < 240; j++)
        sum += (f[j] - g[j]) * (f[j] - g[j]);
    return sqrt(sum);
}

START_TEST(splitting_keeps_the_mass_and_quietens_a_tail)
{
    CboneRun *exact = solve("heat fft n=256 t_end=32");
    CboneRun *whole = solve("heat particles n=256 t_end=32 dt=1 count=2e4");
    CboneRun *split = solve("heat particles n=256 t_end=32 dt=1 count=2e4 room=32 "
                            "split=max(exp(-((x-18)/7)^2),1/32)");

    ck_assert(!cbone_get_warning(split, 0));
    ck_assert_double_gt(value(split, "particles"), 4e4);
    ck_assert_double_eq_tol(value(split, "mass_drift"), 0, 1e-12);
    ck_assert_double_lt(tail_noise(split, exact), 0.5 * tail_noise(whole, exact));
    ck_assert_double_eq(value(solve("heat particles count=1000 split=1/4"), "particles"), 4000);
    ck_assert(warns(solve("heat particles count=1000 split=1e-300"), "raise room"));
}

START_TEST(only_the_seed_changes_the_numbers)
{
    const char *const cases[] = {"diffusion=0.3", "diffusion=1+x/64 velocity=cos(t) split=0.3+x/32 "
                                                  "left=dirichlet:0 right=robin:9,1,0"};
    const char *terms = cases[_i % 2];

    use_isa(_i / 2);
    use_threads(1);
    CboneRun *one = solve("transport particles count=20001 t_end=4 dt=0.25 %s", terms);
    CboneRun *single = start("transport particles count=20001 t_end=4 dt=0.25 %s", terms);

    use_threads(2);
    while (cbone_advance(single, 1) == CBONE_CONTINUE)
        continue;
    ck_assert_double_eq(field_distance(one, single), 0);
    ck_assert_double_gt(
        field_distance(one,
                       solve("transport particles count=20001 t_end=4 dt=0.25 seed=2 %s", terms)),
        1e-3);
}

START_TEST(says_what_it_cannot_do)
{
    ends_as(CBONE_UNSUPPORTED, "g must be 0", "heat particles left=dirichlet:1 right=neumann:0");
    ends_as(CBONE_UNSUPPORTED, "left=robin:1,-2,0",
            "advection particles diffusion=2 left=neumann:0 right=outflow");
    ends_as(CBONE_UNSUPPORTED, "nonlinearity", "burgers particles");
    ends_as(CBONE_UNSUPPORTED, "count=1e+12", "heat particles count=1e12");
    ends_as(CBONE_UNSUPPORTED, "lower dt", "advection particles velocity=1e30 dt=1");
    ends_as(CBONE_BAD_INPUT, "x=0", "heat particles split=x");
    ck_assert(warns(solve("heat particles count=10"), "noise"));
    ck_assert(warns(solve("heat particles dt=8 diffusion=2+sign(x-32.5)"), "jump over"));
    ck_assert(warns(solve("heat particles diffusion=9 dt=64 left=neumann:0 right=neumann:0"),
                    "both walls"));
    ck_assert_double_eq(value(solve("heat particles initial=0"), "max"), 0);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_signed_wave_is_carried_with_an_error_of_second_order, 0,
                        ISA_COUNT);
    tcase_add_test(tests, noise_falls_as_the_root_of_the_count);
    tcase_add_loop_test(tests, a_varying_velocity_is_followed_to_first_order, 0, 2);
    tcase_add_loop_test(tests, diffusion_matches_exact_solutions, 0, 10);
    tcase_add_test(tests, walls_take_the_right_mass);
    tcase_add_test(tests, a_drift_balances_diffusion);
    tcase_add_test(tests, splitting_keeps_the_mass_and_quietens_a_tail);
    tcase_add_loop_test(tests, only_the_seed_changes_the_numbers, 0, 2 * ISA_COUNT);
    tcase_add_test(tests, says_what_it_cannot_do);
}
