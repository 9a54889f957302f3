#include <stdio.h>
#include <support.h>

static const char *const schemes[] = {"monte-carlo", "bridge", "crank-nicolson"};
enum { SAMPLERS = 2, SCHEMES = 3 };

#define SECOND_NOTE "rate=0.03 volatility=0.3 days=180,360,540,720,900,1080 year=360"

static double normal_below(double z)
{
    return erfc(-z / sqrt(2)) / 2;
}

/* Four standard errors, or what the grid may miss. */
static double margin(CboneRun *run)
{
    const double error = cbone_get_value(run, "std_error");

    return isnan(error) ? 2e-3 : 4 * error + 1e-9;
}

/* The references come from convolving backwards with the daily density. */
START_TEST(gives_the_reference_prices)
{
    const char *paths = (const char *[]){"paths=2e5", "paths=4e6", ""}[_i];
    CboneRun *first = solve("els %s %s", schemes[_i], paths);
    CboneRun *second = solve("els %s %s " SECOND_NOTE, schemes[_i], paths);

    ck_assert_double_eq_tol(value(first, "price"), 97.2486, margin(first));
    ck_assert_double_eq_tol(value(second, "price"), 92.3232, margin(second));
    ck_assert_double_lt(margin(first), _i == 0 ? 0.14 : 0.032);
}

START_TEST(outcomes_add_up)
{
    CboneRun *run = solve("els %s %s", schemes[_i], _i < SAMPLERS ? "paths=50001" : "");
    const double t = 180. / 365, sigma = 0.2085;
    double sum = value(run, "p_dummy") + value(run, "p_loss");

    for (int i = 1; i <= 6; i++) {
        char name[32];

        snprintf(name, sizeof name, "p_date%d", i);
        sum += value(run, name);
    }
    ck_assert_double_eq_tol(sum, 1, 1e-10);
    ck_assert_double_eq_tol(
        value(run, "p_date1"),
        normal_below(((0.0139 - sigma * sigma / 2) * t - log(0.95)) / (sigma * sqrt(t))),
        _i < SAMPLERS ? 0.01 : 2e-5);
}

/* With one date and the barrier out of play, the note is a digital and perhaps the asset below. */
START_TEST(one_date_has_a_closed_form)
{
    const char *const words = "days=73 strikes=100% coupons=4% dummy=1% face=1000 spot=105% "
                              "rate=5% dividend=2% volatility=40%";
    const double s = 0.4 * sqrt(0.2), d2 = (log(1.05) + 0.03 * 0.2) / s - s / 2;
    const double redeemed = 1040 * exp(-0.01) * normal_below(d2);
    CboneRun *safe = solve("els %s %s barrier=0", schemes[_i], words);
    CboneRun *hit = solve("els %s %s knocked_in=yes", schemes[_i], words);

    ck_assert_double_eq_tol(value(safe, "price"), redeemed + 1010 * exp(-0.01) * normal_below(-d2),
                            margin(safe));
    ck_assert_double_eq_tol(value(hit, "price"),
                            redeemed + 1050 * exp(-0.004) * normal_below(-d2 - s), 2 * margin(hit));
    ck_assert(value(safe, "p_loss") == 0 && value(hit, "p_dummy") == 0);
    ck_assert_double_eq_tol(value(safe, "life"), 0.2, 1e-10);
}

/* Sparre Andersen: a symmetric walk stays above its start for n steps with probability
 * C(2n, n)/4^n. A continuous one never does, so this tells daily closes from anything else. */
START_TEST(watches_the_barrier_daily)
{
    CboneRun *run = solve("els %s days=1,9,30 strikes=1000%%,1000%%,1000%% coupons=0,0,0 dummy=0 "
                          "barrier=1 volatility=0.2 rate=0.02 %s",
                          schemes[_i], _i < SAMPLERS ? "paths=2e6" : "");

    ck_assert_double_eq_tol(value(run, "p_dummy"), exp(lgamma(61) - 2 * lgamma(31) - 30 * log(4)),
                            _i < SAMPLERS ? 8e-4 : 5e-5);
}

START_TEST(the_bridge_has_no_bias)
{
    const char *words =
        (const char *[]){"barrier=85%", "barrier=90% volatility=45% days=3,20,21,60,200,300",
                         "spot=70% barrier=69% days=30,60,90,120,150,180"}[_i];
    CboneRun *sampled = solve("els bridge paths=2e6 %s", words);
    CboneRun *solved = solve("els crank-nicolson %s", words);
    const double dummy = value(solved, "p_dummy");

    ck_assert_double_eq_tol(value(sampled, "price"), value(solved, "price"), margin(sampled));
    ck_assert_double_eq_tol(value(sampled, "p_dummy"), dummy, 4 * sqrt(dummy / 2e6) + 1e-5);
}

START_TEST(greeks_and_probe_match_moving_the_spot)
{
    const char *const words = "els crank-nicolson days=30,60,90,120,150,180";
    CboneRun *run = solve("%s probe=1.005", words);
    const double up = value(solve("%s spot=1.005", words), "price");
    const double down = value(solve("%s spot=0.995", words), "price");

    ck_assert_double_eq_tol(value(run, "probe"), up, 1e-3);
    ck_assert_double_eq_tol(value(run, "delta") / ((up - down) / 0.01), 1, 0.01);
    ck_assert_double_eq_tol(value(run, "gamma") / ((up - 2 * value(run, "price") + down) / 25e-6),
                            1, 0.03);
    ends_as(CBONE_UNSUPPORTED, "spot=", "els bridge probe=0.9");
}

START_TEST(threads_do_not_change_the_numbers)
{
    const char *words = (const char *[]){"els monte-carlo paths=20000", "els bridge std_error=0.05",
                                         "option monte-carlo paths=300000"}[_i];

    use_threads(1);
    CboneRun *one = solve("%s", words);

    use_threads(3);
    CboneRun *three = solve("%s", words);

    ck_assert(value(one, "price") == value(three, "price"));
    ck_assert(value(one, "std_error") == value(three, "std_error"));
    ck_assert(field_distance(one, three) == 0);
    ck_assert(value(solve("%s seed=2", words), "price") != value(one, "price"));
}

START_TEST(instruction_sets_agree)
{
    use_isa(_i);
    CboneRun *run = solve("els monte-carlo paths=30000");

    ck_assert_double_eq_tol(value(run, "price"), 97.2486, margin(run));
}

START_TEST(memory_does_not_grow_with_the_paths)
{
    const char *const command = "cbone run els bridge --json --threads 1 paths=";

    ck_assert(json_number(shell_ok("%s1e4", command), "$.runs[0].memory") ==
              json_number(shell_ok("%s3e6", command), "$.runs[0].memory"));
}

START_TEST(keeps_the_history_of_its_estimate)
{
    CboneRun *run = solve("els bridge paths=1e6");
    const CboneMesh *paths;
    const double *price = cbone_get_field(run, "price", &paths);
    const double *high = cbone_get_field(run, "high", NULL);
    const ptrdiff_t last = paths->points - 1;

    ck_assert(last > 30 && paths->x[last] == 1e6 && price[last] == value(run, "price"));
    ck_assert_double_eq_tol((high[0] - price[0]) / (high[last] - price[last]),
                            sqrt(1e6 / paths->x[0]), 3);
}

START_TEST(resumes_with_the_same_bits)
{
    const char *words = (const char *[]){"els crank-nicolson", "option explicit style=american",
                                         "option crank-nicolson style=american n=2000 steps=300",
                                         "option fem style=american steps=2000"}[_i];
    const char *whole = shell_ok("cbone run %s --json", words);
    const Outcome part = shell("cbone run %s --json --checkpoint saved --timeout 0.003", words);
    const char *resumed = shell_ok("cbone run --json --resume saved");
    const char *other = _i == 0 ? "$.runs[0].values.p_loss" : "$.runs[0].values.boundary";

    ck_assert_int_le(part.status, 1);
    ck_assert(json_number(resumed, "$.runs[0].values.price") ==
              json_number(whole, "$.runs[0].values.price"));
    ck_assert(json_number(resumed, other) == json_number(whole, other));
}

#define TWO_DATES "els bridge paths=2000 strikes=95%%,90%% coupons=5%%,10%% dummy=10%% "

START_TEST(reads_dates_however_they_are_spelled)
{
    const char *const spellings[][2] = {
        {"2019-07-14", "2020-01-10,2020-03-01"},
        {"20190714", "20200110 20200301"},
        {"2019/7/14", "2020/1/10; 2020/3/1;"},
        {"2019. 7. 14.", "2020.01.10, 2020.03.01"},
        {"14 July 2019", "10-JAN-2020, 1Mar2020"},
        {"July 14th, 2019", "Jan. 10, 2020, March 1st, 2020"},
        {"14/07/2019", "10/01/2020, 01/03/2020"},
        {"7/14/2019", "1/10/2020, 3/1/2020"},
        {"14.07.2019", "10.01.2020, 2020-Mar-01"},
        {"2019년 7월 14일", "2020年1月10日, 2020–03–01"},
        {"2019-07-14 00:00:00", "2020-01-10T00:00:00Z, 2020-03-01 0:00"}};
    const double price = value(solve(TWO_DATES "days=180,231"), "price");

    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++) {
        CboneRun *run = solve(TWO_DATES "'start=%s' 'dates=%s'", spellings[i][0], spellings[i][1]);

        ck_assert_msg(value(run, "price") == price, "%s", spellings[i][1]);
        ck_assert_ptr_null(cbone_get_warning(run, 0));
    }
    ck_assert(value(solve("els bridge paths=2000"), "price") ==
              value(solve("els bridge paths=2000 days=180,362,545,726,910,1092"), "price"));
}

START_TEST(refuses_dates_that_it_cannot_be_sure_of)
{
    const char *const slips[][2] = {{"dates=10/01/2018,11/07/2018", "2018-01-10 or 2018-10-01"},
                                    {"dates=18-01-10,18-07-11", "ambiguous"},
                                    {"dates=10-Jan-18,11-Jul-18", "ambiguous"},
                                    {"dates=20/01/2018,07/21/2018", "has the day first"},
                                    {"dates=2018-07-11,2018-01-10", "out of order"},
                                    {"dates=2018-01-10,20180110", "out of order"},
                                    {"dates=2017-07-14,2018-01-10", "after the start"},
                                    {"dates=2018-02-29,2018-07-11", "no date"},
                                    {"dates=2018-13-01,2019-07-11", "no date"},
                                    {"dates=2018-01,2018-07", "not a date"},
                                    {"dates=2018-01-10,soon", "not a date"},
                                    {"dates=2018-01-10,2018-07-11T15:30", "not a date"},
                                    {"dates=180,360", "days="},
                                    {"dates=43110,43292", "days="},
                                    {"dates=,", "not a date"},
                                    {"start=20170714,20170715", "one date"},
                                    {"days=180,180", "out of order"},
                                    {"days=90.5,180", "whole number"},
                                    {"days=90,180 dates=20180110,20180711", "leave one out"}};

    for (size_t i = 0; i < sizeof slips / sizeof *slips; i++)
        ends_as(CBONE_BAD_INPUT, slips[i][1], TWO_DATES "%s", slips[i][0]);
    ck_assert(warns(solve(TWO_DATES "dates=20270110,20270711"), "set start="));
}

START_TEST(refuses_slips_in_the_terms)
{
    ends_as(CBONE_BAD_INPUT, "95%", "els bridge strikes=95,95,95,90,90,90");
    ends_as(CBONE_BAD_INPUT, "90%", "els bridge strikes=95%%,95%%,95%%,90,90%%,90%%");
    ends_as(CBONE_BAD_INPUT, "2.25%", "els bridge coupons=2.25,4.5,6.75,9,11.25,13.5");
    ends_as(CBONE_BAD_INPUT, "65%", "els bridge barrier=65");
    ends_as(CBONE_BAD_INPUT, "20.85%", "els bridge volatility=20.85");
    ends_as(CBONE_BAD_INPUT, "more than 0", "els bridge volatility=0");
    ends_as(CBONE_BAD_INPUT, "strikes has 2 items", "els bridge strikes=0.9,0.9");
    ends_as(CBONE_BAD_INPUT, "coupons has 6 items by default", "els days=90,180 strikes=0.9,0.9");
    ck_assert(warns(solve("els bridge paths=2 days=90 strikes=1 coupons=2%%"), "dummy"));
    ck_assert(warns(solve("els bridge paths=2 spot=60%%"), "knocked_in=yes"));
    ck_assert(warns(solve("els crank-nicolson n=16"), "cannot resolve"));
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, gives_the_reference_prices, 0, SCHEMES);
    tcase_add_loop_test(tests, outcomes_add_up, 0, SCHEMES);
    tcase_add_loop_test(tests, one_date_has_a_closed_form, 0, SCHEMES);
    tcase_add_loop_test(tests, watches_the_barrier_daily, 0, SCHEMES);
    tcase_add_loop_test(tests, the_bridge_has_no_bias, 0, 3);
    tcase_add_test(tests, greeks_and_probe_match_moving_the_spot);
    tcase_add_loop_test(tests, threads_do_not_change_the_numbers, 0, 3);
    tcase_add_loop_test(tests, instruction_sets_agree, 0, ISA_COUNT);
    tcase_add_test(tests, memory_does_not_grow_with_the_paths);
    tcase_add_test(tests, keeps_the_history_of_its_estimate);
    tcase_add_loop_test(tests, resumes_with_the_same_bits, 0, 4);
    tcase_add_test(tests, reads_dates_however_they_are_spelled);
    tcase_add_test(tests, refuses_dates_that_it_cannot_be_sure_of);
    tcase_add_test(tests, refuses_slips_in_the_terms);
}
