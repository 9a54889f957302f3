/* The schemes fft and wavelet, and the latter's connection coefficients. */
#include "../../plugins/transport/daubechies.h"

#include <support.h>

#define CIRCLE "transport length=2*pi "

static const char *const schemes[] = {"fft", "wavelet"};

static double error_of(CboneRun *run)
{
    return value(run, "error_max");
}

START_TEST(fft_is_exact_for_linear_terms_at_any_n_and_dt)
{
    const int n[] = {7, 8, 9, 31, 100};

    ck_assert_double_lt(error_of(solve(CIRCLE "fft n=%d dt=%g t_end=2 velocity=-0.7 diffusion=0.1 "
                                              "dispersion=0.3 initial=1+sin(3*x) "
                                              "exact=1+exp(-0.9*t)*sin(3*x+10.2*t)",
                                       n[_i], _i % 2 ? 2 : 0.01)),
                        1e-13);
}

/* The sawtooth is the one mode that cannot be told from its mirror image. */
START_TEST(fft_applies_every_term_to_the_shortest_wave)
{
    ck_assert_double_lt(error_of(solve(CIRCLE "fft:dealias=%s n=8 dt=0.01 t_end=1 source=-f "
                                              "initial=cos(4*x) exact=exp(-t)*cos(4*x)",
                                       _i ? "none" : "pad")),
                        1e-9);
    ck_assert_double_lt(error_of(solve(CIRCLE "fft n=8 dt=0.1 t_end=1 velocity=1 initial=cos(4*x) "
                                              "exact=cos(4*(x-t))")),
                        1e-14);
}

/* f = sin(x + t), with each term in turn, and then all, made up for by the source. */
START_TEST(fft_integrators_have_their_orders)
{
    const char *const terms[] = {
        "nonlinearity=2 source=cos(x+t)+sin(2*(x+t))", "flux=f^3/3 source=cos(x+t)*(1+sin(x+t)^2)",
        "source=cos(x+t)+f^2-sin(x+t)^2",
        ("velocity=0.5 diffusion=0.2 dispersion=0.1 nonlinearity=1 flux=f^3/3 "
         "source=cos(x+t)*(1.4+sin(x+t)+sin(x+t)^2)+0.2*f")};
    const bool euler = _i % 2;
    double error[2];

    for (int i = 0; i < 2; i++)
        error[i] = error_of(solve(CIRCLE "fft:integrator=%s,dealias=%s n=24 t_end=0.5 dt=%g "
                                         "initial=sin(x) exact=sin(x+t) %s",
                                  euler ? "euler" : "etdrk4", _i % 3 ? "pad" : "none",
                                  0.0125 / (1 << i), terms[_i / 2]));
    ck_assert_double_eq_tol(log2(error[0] / error[1]), euler ? 1 : 4, 0.15);
}

/* -(cos(5x)^2/2)_x = 2.5 sin(10 x), which 12 points take for -2 x. */
START_TEST(only_the_unpadded_product_aliases)
{
    ck_assert_double_lt(
        error_of(solve(CIRCLE "fft:integrator=euler,dealias=%s n=12 nonlinearity=1 dt=0.01 "
                              "t_end=0.01 initial=cos(5*x) exact=cos(5*x)+%g*t*sin(2*x)",
                       _i ? "none" : "pad", _i ? 0.5 : 0)),
        1e-14);
}

static double integral_of_square(CboneRun *run)
{
    const CboneMesh *mesh;
    const double *f = cbone_get_field(run, NULL, &mesh);
    double sum = 0;

    for (ptrdiff_t j = 0; j < mesh->points; j++)
        sum += f[j] * f[j] * mesh->spacing;
    return sum;
}

START_TEST(padding_keeps_the_energy_of_an_unresolved_shock_and_says_so)
{
    CboneRun *run = solve(CIRCLE "fft n=21 nonlinearity=1 initial=sin(x) t_end=3 dt=0.002");

    ck_assert_double_eq_tol(integral_of_square(run), M_PI, 1e-9);
    ck_assert(warns(run, "not resolved"));
    ck_assert(warns(solve(CIRCLE "wavelet nonlinearity=1 initial=sin(x) t_end=2"), "not resolved"));
    ck_assert(!cbone_get_warning(solve("burgers fft"), 0));
}

/* A filter of exp(-D k^2 dt) is diffusion. */
START_TEST(the_filter_acts_once_a_step)
{
    const char *const cases[] = {"", "source=1e-300*f", "source=1e-300*f integrator=euler"};

    ck_assert_double_lt(
        field_distance(solve("advection fft filter=exp(-0.15*k^2) dt=0.5 %s", cases[_i]),
                       solve("advection fft diffusion=0.3")),
        1e-13);
}

START_TEST(fft_warns_of_its_limits_and_declines_walls)
{
    ck_assert(warns(attempt("transport fft nonlinearity=1 t_end=4 dt=2"), "stability limit"));
    ck_assert(warns(attempt("burgers fft integrator=euler dt=2"), "stability limit"));
    ends_as(CBONE_UNSTABLE, "", "transport fft source=f^2 initial=1 t_end=2 dt=0.001");
    ends_as(CBONE_UNSUPPORTED, "periodic", "heat fft left=neumann:0 right=neumann:0");
    ends_as(CBONE_BAD_INPUT, "k=0", "heat fft filter=1/k");
}

START_TEST(daubechies_filters_are_orthonormal)
{
    const Daubechies *phi = daubechies_new(start("advection fft"), _i);

    for (int shift = 0; shift < 2 * _i; shift += 2) {
        double sum = 0;

        for (int k = shift; k < 2 * _i; k++)
            sum += phi->a[k] * phi->a[k - shift];
        ck_assert_double_eq_tol(sum, shift ? 0 : 2, 1e-14);
    }
    if (_i == 2)
        ck_assert_double_eq_tol(phi->a[0], (1 + sqrt(3)) / 4, 1e-15);
}

/* With three moments they are known fractions. */
START_TEST(connection_coefficients_are_the_known_ones)
{
    CboneRun *run = start("advection fft");
    const Daubechies *phi = daubechies_new(run, 3);
    const double first[] = {0, 272. / 365, -53. / 365, 16. / 1095, 1. / 2920};
    const double second[] = {-295. / 56, 356. / 105, -92. / 105, 4. / 35, 3. / 560};
    const double *G1 = daubechies_pairs(run, phi, 1) + 4;
    const double *G2 = daubechies_pairs(run, phi, 2) + 4;

    for (int l = 0; l <= 4; l++) {
        ck_assert_double_eq_tol(G1[l], first[l], 1e-13);
        ck_assert_double_eq_tol(G1[-l], -first[l], 1e-13);
        ck_assert_double_eq_tol(G2[l], second[l], 1e-12);
    }
}

/* The derivative of a product of three integrates to 0. */
START_TEST(triple_coefficients_obey_the_product_rule)
{
    CboneRun *run = start("advection fft");
    const Daubechies *phi = daubechies_new(run, _i);
    const ptrdiff_t r = phi->reach, w = 2 * r + 1;
    const double *T = daubechies_triples(run, phi) + r * w + r;

    for (ptrdiff_t l = 0; l <= r; l++)
        for (ptrdiff_t m = 0; m <= r; m++)
            ck_assert_double_eq_tol(T[l * w + m] + T[-l * w + m - l] + T[-m * w + l - m], 0, 1e-13);
}

/* In space: the steps are too short to matter. The last case is the Cole-Hopf solution. */
START_TEST(wavelet_has_order_twice_its_moments_less_two)
{
    const char *const terms[] = {"velocity=-1 initial=sin(2*x) exact=sin(2*(x+t))",
                                 "diffusion=0.1 initial=sin(2*x) exact=sin(2*x)*exp(-0.4*t)",
                                 "dispersion=0.01 initial=sin(2*x) exact=sin(2*x+0.08*t)",
                                 ("nonlinearity=1 diffusion=0.5 initial=sin(x)/(4+cos(x)) "
                                  "exact=sin(x)/(4*exp(t/2)+cos(x))")};
    const int moments = 3 + _i / 4;
    double error[2];

    for (int i = 0; i < 2; i++)
        error[i] = error_of(solve(CIRCLE "wavelet:moments=%d n=%d t_end=0.1 dt=2e-4 %s", moments,
                                  (_i % 4 == 3 ? 48 : 24) << i, terms[_i % 4]));
    ck_assert_double_gt(log2(error[0] / error[1]), 2 * moments - 2.5);
}

START_TEST(wavelet_is_stable_up_to_its_limit_and_no_further)
{
    const char *const terms[] = {"velocity=1", "diffusion=1", "dispersion=1"};
    const double limit = cbone_clock(start("transport wavelet %s", terms[_i]))->limit;

    for (int past = 0; past < 2; past++) {
        const double dt = limit * (past ? 1.02 : 0.999);
        CboneRun *run = attempt("transport wavelet %s initial=box dt=%.17g t_end=%.17g", terms[_i],
                                dt, 1000 * dt);

        ck_assert(past == (cbone_status(run) != CBONE_FINISHED || value(run, "max") > 2));
    }
}

START_TEST(a_soliton_keeps_its_shape_and_mass)
{
    use_isa(_i / 2);
    CboneRun *run = solve("kdv %s initial=soliton t_end=12 n=250 "
                          "exact=sech((x-18-t/3)/sqrt(6))^2+sech((x-82-t/3)/sqrt(6))^2",
                          schemes[_i % 2]);

    ck_assert_double_lt(error_of(run), 2e-5);
    ck_assert_double_eq_tol(value(run, "mass_drift"), 0, 1e-13);
}

START_TEST(grouping_steps_changes_nothing)
{
    CboneRun *single = start("burgers %s n=5 t_end=400 diffusion=9 dt=2", schemes[_i]);

    while (cbone_advance(single, 1) == CBONE_CONTINUE)
        continue;
    ck_assert_double_eq(
        field_distance(single, solve("burgers %s n=5 t_end=400 diffusion=9 dt=2", schemes[_i])), 0);
}

START_TEST(a_checkpoint_resumes_with_the_same_bits)
{
    const char *const pairs[] = {"burgers fft", "burgers wavelet n=64",
                                 "advection particles:split=0.2+x/32", "beam velocity_diffusion=1"};
    const char *scheme = pairs[_i];
    const char *words = "diffusion=0.1 dt=0.25 probe=23.5 --json";
    const char *whole = shell_ok("cbone run %s %s t_end=6", scheme, words);

    shell_ok("cbone run %s %s t_end=2 --checkpoint half", scheme, words);
    const char *resumed = shell_ok("cbone run --resume half t_end=6 --json");

    ck_assert_double_eq(json_number(resumed, "$.runs[0].values.probe"),
                        json_number(whole, "$.runs[0].values.probe"));
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, fft_is_exact_for_linear_terms_at_any_n_and_dt, 0, 5);
    tcase_add_loop_test(tests, fft_applies_every_term_to_the_shortest_wave, 0, 2);
    tcase_add_loop_test(tests, fft_integrators_have_their_orders, 0, 8);
    tcase_add_loop_test(tests, only_the_unpadded_product_aliases, 0, 2);
    tcase_add_test(tests, padding_keeps_the_energy_of_an_unresolved_shock_and_says_so);
    tcase_add_loop_test(tests, the_filter_acts_once_a_step, 0, 3);
    tcase_add_test(tests, fft_warns_of_its_limits_and_declines_walls);
    tcase_add_loop_test(tests, daubechies_filters_are_orthonormal, 2, MOST_MOMENTS + 1);
    tcase_add_test(tests, connection_coefficients_are_the_known_ones);
    tcase_add_loop_test(tests, triple_coefficients_obey_the_product_rule, 2, MOST_MOMENTS + 1);
    tcase_add_loop_test(tests, wavelet_has_order_twice_its_moments_less_two, 0, 16);
    tcase_add_loop_test(tests, wavelet_is_stable_up_to_its_limit_and_no_further, 0, 3);
    tcase_add_loop_test(tests, a_soliton_keeps_its_shape_and_mass, 0, 2 * ISA_COUNT);
    tcase_add_loop_test(tests, grouping_steps_changes_nothing, 0, 2);
    tcase_add_loop_test(tests, a_checkpoint_resumes_with_the_same_bits, 0, 4);
}
