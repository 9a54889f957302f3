#include <support.h>

#define PERIODIC "f=exp(sin(x)) to=2*pi"

static const struct {
    const char *words;
    double order, of_the_derivative;
} schemes[] = {{"linear", 2, 1}, {"spline", 4, 3}, {"haar", 1, 0}, {"daub4 " PERIODIC, 2, 1}};

START_TEST(has_its_order)
{
    CboneRun *coarse = solve("approximate %s n=1024", schemes[_i].words);
    CboneRun *fine = solve("approximate %s n=2048", schemes[_i].words);

    ck_assert_double_eq_tol(log2(value(coarse, "error_max") / value(fine, "error_max")),
                            schemes[_i].order, 0.15);
    ck_assert_double_eq_tol(
        log2(value(coarse, "derivative_error_l2") / value(fine, "derivative_error_l2")),
        schemes[_i].of_the_derivative, 0.25);
}

/* Between nodes h apart, a chord lies s (h - s) above x^2. */
START_TEST(measures_between_the_nodes)
{
    CboneRun *run = solve("approximate linear f=x^2 to=1 n=5 probe=0.125");

    ck_assert_double_eq_tol(value(run, "error_max"), 1. / 64, 1e-6);
    ck_assert_double_eq_tol(value(run, "error_l2"), 1. / 16 / sqrt(30), 1e-8);
    ck_assert_double_eq_tol(value(run, "derivative_error_max"), 0.25, 2e-3);
    ck_assert_double_eq_tol(value(run, "probe"), 1. / 32, 1e-15);
}

START_TEST(the_spline_holds_a_cubic)
{
    CboneRun *run = solve("approximate spline f=x^3-2*x from=-1 to=2 n=%d", _i);

    ck_assert_double_lt(value(run, "error_max"), 1e-13);
    ck_assert_double_lt(value(run, "derivative_error_max"), 1e-10);
}

START_TEST(fourier_is_exact_for_its_modes_and_rings_at_a_jump)
{
    CboneRun *run =
        solve("approximate fourier f=1+sin(x)+cos(3*(x-1)) from=1 to=1+2*pi n=%d probe=2", _i);

    ck_assert_double_lt(value(run, "error_max"), 1e-13);
    ck_assert_double_lt(value(run, "derivative_error_max"), 1e-11);
    ck_assert_double_eq_tol(value(run, "probe"), 1 + sin(2) + cos(3), 1e-14);
    ck_assert_ptr_null(cbone_get_warning(run, 0));
    run = solve("approximate fourier f=x to=1 n=256");
    ck_assert(value(run, "error_max") > 0.5 && warns(run, "jump"));
}

START_TEST(wavelets_hold_what_their_moments_promise)
{
    ck_assert_double_eq_tol(value(solve("approximate haar f=x to=1 n=4 probe=0.3"), "probe"), 0.375,
                            1e-14);
    ck_assert_double_eq_tol(value(solve("approximate daub4 f=x to=1 n=32 probe=0.4"), "probe"), 0.4,
                            1e-13);

    /* One jump needs one coefficient on each level. */
    ck_assert_double_lt(
        value(solve("approximate haar:keep=largest f=x>1/3 to=1 n=11"), "error_max"), 1e-13);
    ck_assert_double_gt(value(solve("approximate haar f=x>1/3 to=1 n=11"), "error_max"), 0.3);
}

/* On f = 1 the square of the L2 error is (4/9 + 1/18) (n - 1)/count, on average. */
START_TEST(particles_have_the_noise_of_their_number)
{
    for (int count = 1 << 16; count <= 1 << 20; count <<= 4) {
        const double error =
            value(solve("approximate particles f=1 to=1 n=1025 count=%d", count), "error_l2");

        ck_assert_double_eq_tol(error / sqrt(0.5 * 1024 / count), 1, 0.1);
    }
    ck_assert_double_eq_tol(
        value(solve("approximate particles f=-x to=1 n=11 count=1e6 probe=0.5"), "probe"), -0.5,
        0.01);
}

START_TEST(refuses_what_it_cannot_do)
{
    ends_as(CBONE_BAD_INPUT, "must be above", "approximate from=6");
    ends_as(CBONE_BAD_INPUT, "NaN", "approximate f=sqrt(x-1)");
    ends_as(CBONE_BAD_INPUT, "memory", "approximate n=1e10");
    ends_as(CBONE_UNSUPPORTED, "node at x=0", "approximate linear f=log(x)");
    ends_as(CBONE_UNSUPPORTED, "4 nodes", "approximate spline n=3");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, has_its_order, 0, 4);
    tcase_add_test(tests, measures_between_the_nodes);
    tcase_add_loop_test(tests, the_spline_holds_a_cubic, 4, 8);
    tcase_add_loop_test(tests, fourier_is_exact_for_its_modes_and_rings_at_a_jump, 6, 8);
    tcase_add_test(tests, wavelets_hold_what_their_moments_promise);
    tcase_add_test(tests, particles_have_the_noise_of_their_number);
    tcase_add_test(tests, refuses_what_it_cannot_do);
}
