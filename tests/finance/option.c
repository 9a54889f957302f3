#include <stdlib.h>
#include <support.h>

static const char *const grid_schemes[] = {"crank-nicolson", "fem", "explicit"};
enum { IMPLICIT_SCHEMES = 2, GRID_SCHEMES = 3 };

typedef struct {
    bool call;
    double spot, rate, dividend, volatility, expiry; /* the strike is 100 */
} Contract;

static CboneRun *priced(const char *scheme, Contract c, const char *more)
{
    return solve("option %s kind=%s spot=%.17g strike=100 rate=%.17g dividend=%.17g "
                 "volatility=%.17g expiry=%.17g %s",
                 scheme, c.call ? "call" : "put", c.spot, c.rate, c.dividend, c.volatility,
                 c.expiry, more);
}

/* The discounted payoff, integrated against the normal density by the midpoint rule. */
static double expectation(Contract c)
{
    const double s = c.volatility * sqrt(c.expiry), dz = 1e-3;
    double sum = 0;

    for (int i = -12000; i < 12000; i++) {
        const double z = (i + 0.5) * dz;
        const double end = c.spot * exp((c.rate - c.dividend) * c.expiry - s * s / 2 + s * z);

        sum += fmax(c.call ? end - 100 : 100 - end, 0) * exp(-z * z / 2);
    }
    return exp(-c.rate * c.expiry) * sum * dz / sqrt(2 * M_PI);
}

/* A binomial tree with early exercise, centred on the forward price. */
static double tree(Contract c, int steps)
{
    const double dt = c.expiry / steps, up = exp(c.volatility * sqrt(dt)), p = 1 / (1 + up);
    const double discount = exp(-c.rate * dt), w = c.call ? 1 : -1;
    double *v = calloc(steps + 2, sizeof *v);

    for (int i = steps; i >= 0; i--) {
        double s = c.spot * exp((c.rate - c.dividend) * dt * i) * pow(up, -i);

        for (int j = 0; j <= i; j++, s *= up * up)
            v[j] = fmax(discount * (p * v[j + 1] + (1 - p) * v[j]), w * (s - 100));
    }
    const double price = v[0];

    free(v);
    return price;
}

START_TEST(prices_the_default_put)
{
    const double european[] = {1.9806220, 0.8610209, 0.3173991};
    const double american[] = {2.09750, 0.89296, 0.32573};

    for (int i = 0; i < 3; i++) {
        CboneRun *plain = solve("option %s spot=%d", grid_schemes[_i], 8 + 2 * i);
        CboneRun *early = solve("option %s spot=%d style=american", grid_schemes[_i], 8 + 2 * i);
        CboneRun *probed = solve("option %s probe=%d", grid_schemes[_i], 8 + 2 * i);

        ck_assert_double_eq_tol(value(plain, "exact"), european[i], 1e-7);
        ck_assert_double_eq_tol(value(plain, "price"), european[i], 3e-4);
        ck_assert_double_eq_tol(value(probed, "probe"), european[i], 3e-4);
        ck_assert_double_eq_tol(value(early, "price"), american[i], 3e-4);
        ck_assert_double_eq_tol(value(early, "premium"), american[i] - european[i], 3e-4);
    }
}

START_TEST(converges_to_the_american_reference)
{
    CboneRun *fine = solve("option %s style=american n=1600 steps=400", grid_schemes[_i]);

    ck_assert_double_eq_tol(value(fine, "price"), 0.89296, 1.5e-5);
}

/* The last three are too wide for even steps in S. */
static const Contract awkward[] = {
    {true, 100, 0.05, 0.08, 0.2, 1},   {false, 101, 0.02, 0, 0.3, 1. / 365},
    {false, 93, 0.1, 0, 0.02, 1},      {true, 300, 0.03, 0.012, 0.25, 0.5},
    {false, 80, -0.01, -0.04, 0.1, 2}, {false, 40, 0.02, 0.06, 0.3, 1},
    {false, 100, 0.05, 0, 0.25, 30},   {true, 120, 0.04, 0.02, 1.5, 2},
    {false, 150, 0.08, 0.03, 0.8, 5}};
enum { AWKWARD = sizeof awkward / sizeof *awkward };

START_TEST(the_default_resolution_gives_1e_4_of_the_strike)
{
    const Contract c = awkward[_i];
    const double european = expectation(c), american = (tree(c, 4000) + tree(c, 4001)) / 2;

    for (int k = 0; k < (_i < AWKWARD - 3 ? GRID_SCHEMES : IMPLICIT_SCHEMES); k++) {
        ck_assert_double_eq_tol(value(priced(grid_schemes[k], c, ""), "price"), european, 1e-2);
        ck_assert_double_eq_tol(value(priced(grid_schemes[k], c, "style=american"), "price"),
                                american, 1e-2);
    }
}

START_TEST(is_of_second_order)
{
    const int factor = _i < IMPLICIT_SCHEMES ? 2 : 4, steps = _i < IMPLICIT_SCHEMES ? 20 : 1600;
    CboneRun *coarse = solve("option %s n=100 steps=%d", grid_schemes[_i], steps);
    CboneRun *fine = solve("option %s n=200 steps=%d", grid_schemes[_i], factor * steps);

    ck_assert_double_eq_tol(log2(value(coarse, "error") / value(fine, "error")), 2, 0.1);
    ck_assert_double_eq_tol(log2(value(coarse, "error_max") / value(fine, "error_max")), 2, 0.15);
}

#define TEXTBOOK_CALL "kind=call spot=100 strike=100 rate=5% volatility=20% expiry=1"

/* Here d1 = 0.35 and d2 = 0.15. */
START_TEST(gives_the_greeks)
{
    CboneRun *run =
        solve("option %s %s", _i < GRID_SCHEMES ? grid_schemes[_i] : "monte-carlo:paths=4e6",
              TEXTBOOK_CALL);
    const char *const names[] = {"price", "delta", "gamma", "theta", "vega", "rho"};
    const double exact[] = {10.450584, 0.636831, 0.018762, -6.414028, 37.524035, 53.232482};

    for (int i = 0; i < 6; i++)
        ck_assert_double_eq_tol(value(run, names[i]) / exact[i], 1,
                                _i < GRID_SCHEMES ? 5e-4 : 4e-3);
}

START_TEST(a_damped_start_removes_the_spike_in_gamma)
{
    const char *const words = TEXTBOOK_CALL " n=800 steps=10";

    ck_assert_double_eq_tol(value(solve("option %s %s", grid_schemes[_i], words), "gamma"),
                            0.018762, 0.01 * 0.018762);
    ck_assert_double_gt(
        fabs(value(solve("option %s:damping=0 %s", grid_schemes[_i], words), "gamma")), 0.1);
}

/* With 30 years to go it is nearly the perpetual put: V = (K - B) (S/B)^-p above the boundary
 * B = K p/(p + 1), with p = 2r/sigma^2. */
START_TEST(finds_the_exercise_boundary)
{
    const char *const words = "style=american rate=0.2 volatility=0.3 expiry=30";
    const double p = 0.4 / 0.09, boundary = 10 * p / (p + 1);
    const double gamma = (10 - boundary) * pow(8.2 / boundary, -p) * p * (p + 1) / (8.2 * 8.2);
    CboneRun *outside = solve("option %s %s spot=8.2", grid_schemes[_i], words);
    CboneRun *inside = solve("option %s %s spot=8.1", grid_schemes[_i], words);

    ck_assert_double_eq_tol(value(outside, "boundary"), boundary, 2e-3);
    ck_assert_double_eq_tol(value(outside, "gamma"), gamma, 0.02 * gamma);
    ck_assert_double_eq_tol(value(inside, "price"), 1.9, 1e-12);
    ck_assert(value(inside, "delta") == -1 && value(inside, "gamma") == 0);
    ck_assert(value(inside, "theta") == 0);
}

/* A call is a put with spot and strike, and rate and dividend, changed over. */
START_TEST(calls_mirror_puts)
{
    CboneRun *put = solve("option %s style=american rate=0.1 dividend=0.03", grid_schemes[_i]);
    CboneRun *call =
        solve("option %s style=american kind=call rate=0.03 dividend=0.1", grid_schemes[_i]);

    ck_assert_double_eq_tol(value(call, "price"), value(put, "price"), 1e-4);
    ck_assert_double_eq_tol(value(call, "boundary") * value(put, "boundary"), 100, 0.5);
}

START_TEST(negative_rates_give_two_boundaries)
{
    const Contract c = {false, 30, -0.01, -0.03, 0.1, 2};
    CboneRun *swept = priced("crank-nicolson", c, "style=american");
    CboneRun *relaxed = priced("fem", c, "style=american");

    ck_assert_double_eq_tol(value(swept, "price"), tree(c, 2000), 1e-3);
    ck_assert_double_gt(value(swept, "far_boundary"), 100. / 3);
    ck_assert_double_lt(value(swept, "far_boundary"), value(swept, "boundary"));
    ck_assert_double_eq_tol(value(swept, "far_boundary"), value(relaxed, "far_boundary"), 0.05);
    ck_assert_double_lt(field_distance(swept, relaxed), 5e-3);
}

START_TEST(a_call_without_dividends_is_never_exercised_early)
{
    CboneRun *run = solve("option fem style=american %s", TEXTBOOK_CALL);

    ck_assert_double_eq_tol(value(run, "price"), 10.450584, 5e-3);
    ck_assert(isnan(cbone_get_value(run, "boundary")));
}

START_TEST(explicit_knows_its_limit)
{
    CboneRun *run = attempt("option explicit n=100 steps=500");

    ck_assert_int_eq(cbone_status(run), CBONE_UNSTABLE);
    ck_assert(warns(run, "needs steps="));
    assert_contains(cbone_message(run), "try steps=");
    ends_as(CBONE_UNSTABLE, "try steps=", "option explicit style=american n=100 steps=300");
    ends_as(CBONE_UNSTABLE, "try steps=", "option explicit style=american n=9 steps=1");
    ends_as(CBONE_UNSUPPORTED, "another scheme", "option explicit volatility=1.5 expiry=5");
}

START_TEST(monte_carlo_meets_the_closed_form)
{
    use_isa(_i);
    for (int i = 0; i < 2; i++) {
        Contract c = {i, 100, 0.05, 0.02, 0.3, 0.5};
        CboneRun *run = priced("monte-carlo", c, "paths=500001 probe=110");
        const double error = value(run, "std_error");

        ck_assert(value(run, "paths") == 500001 && error < 0.025);
        ck_assert_double_eq_tol(value(run, "price"), expectation(c), 4 * error);
        c.spot = 110;
        ck_assert_double_eq_tol(value(run, "probe"), expectation(c), 6 * error);
    }
}

START_TEST(the_standard_error_is_the_scatter_between_seeds)
{
    enum { SEEDS = 200 };
    double squares = 0;

    for (int seed = 0; seed < SEEDS; seed++) {
        CboneRun *run = solve("option monte-carlo paths=5000 seed=%d", seed);

        squares += pow((value(run, "price") - 0.8610209) / value(run, "std_error"), 2);
    }
    ck_assert_double_eq_tol(sqrt(squares / SEEDS), 1, 0.15);
}

START_TEST(monte_carlo_stops_at_a_standard_error)
{
    CboneRun *run = solve("option monte-carlo std_error=2e-3");

    ck_assert_double_le(value(run, "std_error"), 2e-3);
    ck_assert_double_gt(value(run, "std_error"), 1.9e-3);
    ends_as(CBONE_NOT_CONVERGED, "raise paths", "option monte-carlo std_error=2e-3 paths=1e4");
    ends_as(CBONE_NOT_CONVERGED, "ask for less", "option monte-carlo std_error=1e-9");
}

START_TEST(does_not_stand_by_a_wrong_price)
{
    ends_as(CBONE_NOT_CONVERGED, "too rare",
            "option monte-carlo kind=call volatility=3 expiry=10 paths=1e4");
    ends_as(CBONE_NOT_CONVERGED, "max_iterations", "option fem:max_iterations=2 style=american");
    ends_as(CBONE_UNSUPPORTED, "early exercise", "option monte-carlo style=american");
    ck_assert(warns(solve("option crank-nicolson n=12"), "raise n"));
    ck_assert(warns(solve("option fem style=american n=20"), "very coarse"));
}

START_TEST(refuses_slips)
{
    ends_as(CBONE_BAD_INPUT, "more than 0", "option volatility=0");
    ends_as(CBONE_BAD_INPUT, "more than 0", "option volatility=-0.2");
    ends_as(CBONE_BAD_INPUT, "45%", "option volatility=45");
    ends_as(CBONE_BAD_INPUT, "write 5% or 0.05", "option rate=5");
    ends_as(CBONE_BAD_INPUT, "in years", "option expiry=730");
    ends_as(CBONE_BAD_INPUT, "memory", "option n=1e12");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, prices_the_default_put, 0, GRID_SCHEMES);
    tcase_add_loop_test(tests, converges_to_the_american_reference, 0, IMPLICIT_SCHEMES);
    tcase_add_loop_test(tests, the_default_resolution_gives_1e_4_of_the_strike, 0, AWKWARD);
    tcase_add_loop_test(tests, is_of_second_order, 0, GRID_SCHEMES);
    tcase_add_loop_test(tests, gives_the_greeks, 0, GRID_SCHEMES + 1);
    tcase_add_loop_test(tests, a_damped_start_removes_the_spike_in_gamma, 0, IMPLICIT_SCHEMES);
    tcase_add_loop_test(tests, finds_the_exercise_boundary, 0, IMPLICIT_SCHEMES);
    tcase_add_loop_test(tests, calls_mirror_puts, 0, GRID_SCHEMES);
    tcase_add_test(tests, negative_rates_give_two_boundaries);
    tcase_add_test(tests, a_call_without_dividends_is_never_exercised_early);
    tcase_add_test(tests, explicit_knows_its_limit);
    tcase_add_loop_test(tests, monte_carlo_meets_the_closed_form, 0, ISA_COUNT);
    tcase_add_test(tests, the_standard_error_is_the_scatter_between_seeds);
    tcase_add_test(tests, monte_carlo_stops_at_a_standard_error);
    tcase_add_test(tests, does_not_stand_by_a_wrong_price);
    tcase_add_test(tests, refuses_slips);
}
