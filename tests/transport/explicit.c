/* What the explicit schemes do beyond the battery: their exact steps, limits, and shocks. */
#include <complex.h>
#include <support.h>

#define COUNT(table) ((int)(sizeof(table) / sizeof((table)[0])))

/* What `steps` steps make of the mode exp(i j theta), from each scheme's definition. */
static double complex gain(const char *scheme, double beta, double alpha, double theta, int steps)
{
    const double d2 = 2 * cos(theta) - 2, s = ceil(beta) - beta;
    const double complex d1 = I * sin(theta), Z = -beta * d1 + alpha * d2;
    const double complex from = cexp(-I * theta * ceil(beta)), to = from * cexp(I * theta);
    double complex f = 1, g = scheme[0] == 'c' ? d1 : 1 - Z;

    for (int i = 0; i < steps; i++) {
        const double complex was = f, cubic = g * (from + to) - 2 * f * (to - from);
        const double complex square = 3 * f * (to - from) - g * (2 * from + to);

        if (scheme[0] == 'c') {
            f = was * from + s * (g * from + s * (square + s * cubic));
            g = g * from + s * (2 * square + 3 * s * cubic);
        } else if (scheme[0] == 't') {
            f = g + 2 * Z * was;
            g = was;
        } else {
            f *= 1 + Z + (scheme[0] == 'u' ? fabs(beta) : beta * beta) / 2 * d2;
        }
    }
    return f;
}

START_TEST(multiply_a_mode_by_their_gain)
{
    static const struct {
        const char *scheme;
        double beta, alpha;
    } steps[] = {{"upwind", 0.6, 0.1},      {"upwind", -0.9, 0},     {"lax-wendroff", 0.6, 0.1},
                 {"lax-wendroff", -0.3, 0}, {"three-level", 0.7, 0}, {"three-level", -0.4, 1e-3},
                 {"cip", 0.3, 0},           {"cip", -7.6, 0},        {"cip", 2000.25, 0}};
    static const int sizes[] = {7, 65, 1801};

    use_isa(_i);
    for (int k = 0; k < COUNT(steps); k++)
        for (int m = 0; m < COUNT(sizes); m++) {
            const int n = sizes[m], waves = 1 + n / 20;
            const double theta = 2 * M_PI * waves / n;
            const double complex G =
                gain(steps[k].scheme, steps[k].beta, steps[k].alpha, theta, 131);
            CboneRun *run =
                solve("transport %s n=%d length=%d dt=1 t_end=131 velocity=%.17g "
                      "diffusion=%g initial=cos(%.17g*x) exact=%.17g*cos(%.17g*x+%.17g)",
                      steps[k].scheme, n, n, steps[k].beta, steps[k].alpha, theta, cabs(G), theta,
                      carg(G));

            ck_assert_msg(value(run, "error_max") < 1e-9, "%s, n=%d: off by %g", steps[k].scheme, n,
                          value(run, "error_max"));
        }
}

/* A coefficient that names x goes the general way. */
START_TEST(general_path_matches_the_tuned_one)
{
    static const char *const schemes[] = {"upwind", "lax-wendroff", "cip", "muscl", "weno5"};

    use_isa(_i);
    for (int k = 0; k < COUNT(schemes); k++)
        for (int n = 511; n < 1100; n += 514) {
            static const char words[] = "transport %s n=%d length=%d dt=0.4 t_end=30 position=3 "
                                        "velocity=-1%s diffusion=%g";
            const double D = schemes[k][0] == 'c' ? 0 : 0.1;

            ck_assert_double_lt(field_distance(solve(words, schemes[k], n, n, "", D),
                                               solve(words, schemes[k], n, n, "+x*1e-30", D)),
                                1e-12);
        }
}

START_TEST(are_stable_up_to_the_limit_they_name)
{
    static const char *const schemes[] = {"upwind", "lax-wendroff", "muscl", "weno5",
                                          "three-level"};
    static const char *const cases[] = {
        "velocity=1",
        "velocity=-1 diffusion=0.3 nonlinearity=1e-9",
        "diffusion=1 nonlinearity=1e-9",
        "velocity=0.3 dispersion=1",
        "velocity=1 left=dirichlet:0.5 right=outflow",
        "velocity=-1 diffusion=0.5 left=outflow right=neumann:0",
        "velocity=1 diffusion=0.05 left=robin:1,-0.05,0.5 right=neumann:0",
        "diffusion=1 left=robin:-5,1,0 right=neumann:0",
        "diffusion=1 left=dirichlet:0 right=dirichlet:1",
        "diffusion=1 geometry=cylinder right=neumann:0",
        "diffusion=(x<16?1:0.001) left=neumann:0 right=dirichlet:0",
        "diffusion=1 source=-9*f"};

    for (int k = 0; k < COUNT(cases); k++) {
        static const char words[] =
            "transport %s %s n=32 length=32 initial=(sin(x^2)+1)/2 dt=%.17g t_end=%.17g";
        CboneRun *probe = attempt(words, schemes[_i], cases[k], 1e-3, 1e-3);
        const double limit = cbone_clock(probe)->limit;

        if (cbone_status(probe) == CBONE_UNSUPPORTED)
            continue;
        CboneRun *run = solve(words, schemes[_i], cases[k], 0.99 * limit, 990 * limit);

        ck_assert_msg(!warns(run, "limit") && value(run, "max") < 2.5, "%s, %s: %g", schemes[_i],
                      cases[k], value(run, "max"));
        ck_assert_msg(cbone_status(attempt(words, schemes[_i], cases[k], 4 * limit,
                                           1000 * limit)) == CBONE_UNSTABLE,
                      "%s, %s", schemes[_i], cases[k]);
    }
}

static const char *const monotone[] = {"upwind", "muscl:limiter=minmod", "muscl",
                                       "muscl:limiter=superbee", "weno5"};

/* Riemann problems, with the exact solution in terms of x/t. */
START_TEST(find_the_entropy_solution)
{
    static const char *const cases[] = {
        "nonlinearity=1 initial=(x<0?1:0) exact=(x<t/2?1:0)",
        "nonlinearity=1 initial=(x<0?-1:1) exact=max(-1,min(1,x/t))",
        "flux=f*(1-f) initial=(x<0?1:0) exact=max(0,min(1,(1-x/t)/2))",
        "flux=f^1.5 initial=(x<0?0:1) exact=min(1,(max(x/t,0)/1.5)^2)",
        /* Not convex: a shock from 1 to -1/2, and then a fan */
        "flux=f^3/3 initial=(x<0?1:-1) exact=(x<t/4?1:-min(1,sqrt(max(x/t,0))))"};

    for (int k = 0; k < COUNT(cases); k++) {
        CboneRun *run = solve("transport %s %s x0=-2 length=4 n=401 t_end=1 left=outflow "
                              "right=outflow",
                              monotone[_i], cases[k]);
        const CboneMesh *mesh;
        const double *f = cbone_get_field(run, "f", &mesh),
                     *exact = cbone_get_field(run, "exact", NULL);
        double distance = 0;

        for (ptrdiff_t j = 0; j < mesh->points; j++)
            distance += fabs(f[j] - exact[j]) * mesh->spacing;
        ck_assert_msg(distance < (_i == 0 ? 0.04 : 0.02), "%s, %s: %g", monotone[_i], cases[k],
                      distance);
        ck_assert_double_lt(value(run, "max"), _i == 4 ? 1.01 : 1 + 1e-12);
    }
}

START_TEST(let_a_front_in_and_out)
{
    static const char words[] =
        "transport %s %s initial=0 left=dirichlet:(t<30) right=outflow t_end=%d";

    for (int t_end = 40; t_end < 100; t_end += 13) {
        CboneRun *run = solve(words, monotone[_i], "velocity=1", t_end);

        ck_assert(value(run, "max") < 1.05 && value(run, "min") > -0.05);
    }
    ck_assert_double_lt(fabs(value(solve(words, monotone[_i], "velocity=1", 200), "mass")), 1e-3);
    ck_assert_double_eq_tol(value(solve(words, monotone[_i], "nonlinearity=1", 29), "mass"), 15,
                            0.3);
}

START_TEST(lax_wendroff_opens_a_fan)
{
    CboneRun *run = solve("transport lax-wendroff nonlinearity=1 x0=-2 length=4 n=401 t_end=1 "
                          "initial=(x<0?-1:1) left=outflow right=outflow probe=0.2");

    ck_assert_double_eq_tol(value(run, "probe"), 0.2, 0.02);
}

START_TEST(limiters_sharpen_in_their_order)
{
    double error = INFINITY;

    for (int k = 0; k < 4; k++) {
        const double less = value(solve("advection %s initial=box n=200", monotone[k]), "error_l2");

        ck_assert_double_lt(less, error);
        error = less;
    }
}

START_TEST(weno5_is_fifth_order_in_space)
{
    static const char words[] =
        "burgers weno5 velocity=2 diffusion=0 initial=cosine width=64 t_end=3 dt=0.01 n=%d";

    ck_assert_double_gt(
        log2(value(solve(words, 64), "error_l2") / value(solve(words, 128), "error_l2")), 4.6);
}

START_TEST(cip_takes_long_steps_with_every_term)
{
    ck_assert_double_lt(value(solve("advection cip diffusion=0.3 dt=6.4"), "error_max"), 3e-3);
    ck_assert_double_lt(value(solve("burgers cip velocity=-3 dt=4"), "error_max"), 3e-3);
    ck_assert_double_lt(
        value(solve("transport cip length=2*pi t_end=1 dt=0.5 velocity=sin(x)/2 initial=1 "
                    "exact=1/(cosh(t/2)+sinh(t/2)*cos(x))"),
              "error_max"),
        1e-4);
}

/* Zabusky and Kruskal's form keeps the sum of f^2, which a soliton collision needs. */
START_TEST(three_level_brings_solitons_through_a_collision)
{
    ck_assert_double_eq_tol(value(solve("kdv three-level n=128"), "max"), 2, 0.1);
}

START_TEST(hold_at_most_four_arrays)
{
    static const char *const schemes[] = {"upwind", "lax-wendroff", "three-level",
                                          "cip",    "muscl",        "weno5"};

    for (int k = 0; k < COUNT(schemes); k++)
        shell_ok(
            "cbone run burgers %s velocity=1 diffusion=0.001 length=2^17 n=2^17 t_end=1 exact=0 "
            "--max-memory 4400000",
            schemes[k]);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, multiply_a_mode_by_their_gain, 0, ISA_COUNT);
    tcase_add_loop_test(tests, general_path_matches_the_tuned_one, 0, ISA_COUNT);
    tcase_add_loop_test(tests, are_stable_up_to_the_limit_they_name, 0, 5);
    tcase_add_loop_test(tests, find_the_entropy_solution, 0, COUNT(monotone));
    tcase_add_loop_test(tests, let_a_front_in_and_out, 0, COUNT(monotone));
    tcase_add_test(tests, lax_wendroff_opens_a_fan);
    tcase_add_test(tests, limiters_sharpen_in_their_order);
    tcase_add_test(tests, weno5_is_fifth_order_in_space);
    tcase_add_test(tests, cip_takes_long_steps_with_every_term);
    tcase_add_test(tests, three_level_brings_solitons_through_a_collision);
    tcase_add_test(tests, hold_at_most_four_arrays);
}
