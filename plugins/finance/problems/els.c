/* A step-down equity-linked note on one asset, from its term sheet. */
#include "calendar.h"
#include "percent.h"

#include <cbone/forms/els.h>

#define USUAL_DATES "2018-01-10, 2018-07-11, 2019-01-10, 2019-07-10, 2020-01-10, 2020-07-10"
#define LEVEL_BOUND 3 /* a bare level this large was surely meant as a percentage */

static const CboneParameter parameters[] = {
    {"start", CBONE_TEXT, "2017-07-14", NULL, "the date on which it is priced"},
    {"dates", CBONE_TEXT, USUAL_DATES, NULL,
     "when it may be redeemed, as 2018-01-10, 20180110 or 10 Jan 2018"},
    {"days", CBONE_LIST, NULL, "[1,200000]", "instead of dates: the days from the start to each"},
    {"year", CBONE_REAL, "365", "[1,1e5]", "days in a year"},
    {"strikes", CBONE_LIST, "0.95, 0.95, 0.95, 0.9, 0.9, 0.9", "[0,inf)",
     "the level that redeems it on each date: 0.95 or 95%"},
    {"coupons", CBONE_LIST, "0.0225, 0.045, 0.0675, 0.09, 0.1125, 0.135", "[-1,1000]",
     "all that it then pays above face value, as a share of it"},
    {"barrier", CBONE_REAL, "0.65", "[0,inf)", "a daily close at or below this level knocks it in"},
    {"dummy", CBONE_REAL, "0.135", "[-1,1000]",
     "the coupon if it is never redeemed nor knocked in"},
    {"face", CBONE_REAL, "100", "(0,1e30]", "face value"},
    {"rate", CBONE_REAL, "0.0139", NULL, "yearly interest, compounded continuously"},
    {"volatility", CBONE_REAL, "0.2085", "(0,inf)", "the asset's yearly volatility"},
    {"dividend", CBONE_REAL, "0", NULL, "the asset's yearly yield, compounded continuously"},
    {"spot", CBONE_REAL, "1", "(0,1000]",
     "the asset's level at the start; 1 when the note is issued"},
    {"knocked_in", CBONE_CHOICE, "no", "no|yes", "whether it knocked in before the start"},
    {0}};

static const int *read_days(CboneRun *run, int *count)
{
    const double *given = cbone_list(run, "days", count);
    int *days = CBONE_NEW(run, int, *count);

    for (int i = 0; i < *count; i++) {
        days[i] = (int)round(given[i]);
        if (fabs(given[i] - days[i]) > 1e-9)
            cbone_refuse(run, "days: %g is not a whole number of days", given[i]);
        if (i > 0 && days[i] <= days[i - 1])
            cbone_refuse(run, "days: %d is out of order after %d; count each from the start",
                         days[i], days[i - 1]);
    }
    return days;
}

static void read_schedule(CboneRun *run, CboneEls *note)
{
    const bool own_dates = strcmp(cbone_text(run, "dates"), USUAL_DATES) != 0;

    if (cbone_has(run, "days") && own_dates)
        cbone_refuse(run, "dates and days both give the schedule; leave one out");
    note->day = calendar_days(run, "start", "dates", &note->dates);
    if (cbone_has(run, "days"))
        note->day = read_days(run, &note->dates);
    else if (own_dates && !cbone_given(run, "start"))
        cbone_warn(run, "the first date is %d days after the default start, %s; set start=",
                   note->day[0], cbone_text(run, "start"));
}

static const double *one_for_each_date(CboneRun *run, const char *name, double bound, int dates)
{
    int count;
    const double *list = cbone_list(run, name, &count);

    require_fractions(run, name, bound);
    if (count != dates)
        cbone_refuse(run, "%s has %d item%s%s, but %s has %d; give one for each date", name, count,
                     count == 1 ? "" : "s", cbone_given(run, name) ? "" : " by default",
                     cbone_has(run, "days") ? "days" : "dates", dates);
    return list;
}

static void read_market(CboneRun *run, CboneEls *note)
{
    const double year = cbone_real(run, "year"), days = note->day[note->dates - 1];

    note->rate = fraction(run, "rate", 1) / year;
    note->sigma = fraction(run, "volatility", 5) / sqrt(year);
    note->drift = note->rate - fraction(run, "dividend", 1) / year - note->sigma * note->sigma / 2;
    note->start = log(fraction(run, "spot", LEVEL_BOUND));
    if (!((fabs(note->rate) + fabs(note->drift)) * days <= 100))
        cbone_refuse(run,
                     "over %g years, these rates and volatility move prices by more than the "
                     "limit, a factor of e^100; check year= and the dates",
                     days / year);
    if (note->sigma < 1e-9)
        cbone_refuse(run, "volatility=%s is too small to resolve", cbone_text(run, "volatility"));
}

static void read_terms(CboneRun *run, CboneEls *note)
{
    const int dates = note->dates;
    const double *strikes = one_for_each_date(run, "strikes", LEVEL_BOUND, dates);
    const double *coupons = one_for_each_date(run, "coupons", 1, dates);
    const double dummy = fraction(run, "dummy", 1);
    double *strike = CBONE_NEW(run, double, dates), *worth = CBONE_NEW(run, double, dates + 2);

    note->face = cbone_real(run, "face");
    note->barrier = log(fraction(run, "barrier", LEVEL_BOUND));
    if (cbone_choice(run, "knocked_in"))
        note->barrier = INFINITY;
    else if (note->start < note->barrier && note->start < 0)
        cbone_warn(run, "spot is below the barrier; if a day has closed there, set knocked_in=yes");
    if (!cbone_given(run, "dummy") && fabs(dummy - coupons[dates - 1]) > 1e-12)
        cbone_warn(run, "dummy is still its default, %g%%, though the last coupon is %g%%",
                   100 * dummy, 100 * coupons[dates - 1]);
    for (int i = 0; i < dates + 2; i++) {
        const double coupon = i < dates ? coupons[i] : i == CBONE_ELS_DUMMY(note) ? dummy : 0;

        worth[i] =
            note->face * (1 + coupon) * exp(-note->rate * note->day[i < dates ? i : dates - 1]);
    }
    for (int i = 0; i < dates; i++)
        strike[i] = log(strikes[i]);
    note->strike = strike;
    note->worth = worth;
}

static void setup(CboneRun *run)
{
    CboneEls *note = CBONE_NEW(run, CboneEls, 1);

    read_schedule(run, note);
    read_market(run, note);
    read_terms(run, note);
    note->probability = cbone_array(run, note->dates + 2);
    cbone_pose(run, note, 0);
}

static void measure_outcomes(CboneRun *run, const CboneEls *note)
{
    const double *p = note->probability;
    const double dummy = p[CBONE_ELS_DUMMY(note)], loss = p[CBONE_ELS_LOSS(note)];
    double days = (dummy + loss) * note->day[note->dates - 1];

    for (int i = 0; i < note->dates; i++) {
        char name[32];

        snprintf(name, sizeof name, "p_date%d", i + 1);
        cbone_value(run, name, p[i]);
        days += p[i] * note->day[i];
    }
    cbone_value(run, "p_dummy", dummy);
    cbone_value(run, "p_loss", loss);
    cbone_value(run, "life", days / cbone_real(run, "year"));
}

static void measure_price(CboneRun *run, const CboneEls *note)
{
    if (note->sampler) {
        cbone_value(run, "price", cbone_sampler_mean(note->sampler, 0));
        cbone_value(run, "std_error", cbone_sampler_error(note->sampler));
        return;
    }
    const double *v = note->curve.clear, h = note->curve.h, spot = exp(note->start);
    const double slope = (v[1] - v[-1]) / (2 * h), bend = (v[1] - 2 * v[0] + v[-1]) / (h * h);

    cbone_value(run, "price", v[0]);
    cbone_value(run, "delta", slope / spot);
    cbone_value(run, "gamma", (bend - slope) / (spot * spot));
}

static void show_curve(CboneRun *run, const CboneEls *note)
{
    const CboneElsCurve *c = &note->curve;
    const double day = note->day[note->dates - 1] - cbone_clock(run)->t;
    const double *probe = cbone_probe(run, 1);
    double *levels = CBONE_NEW(run, double, 2 * c->reach + 1), probed = NAN;
    const CboneMesh line = {.dimension = 1, .points = 2 * c->reach + 1, .x = levels};

    for (ptrdiff_t j = -c->reach; j <= c->reach; j++)
        levels[c->reach + j] = exp(note->start + note->drift * day + (double)j * c->h);
    if (probe && !cbone_mesh_interpolate(&line, c->clear - c->reach, probe, &probed) && day == 0)
        cbone_refuse(run,
                     "probe=%g is outside the levels solved for, %.3g to %.3g; use spot=", *probe,
                     levels[0], levels[2 * c->reach]);
    if (probe)
        cbone_value(run, "probe", probed);
    cbone_view(run, (CboneView){"value", &line, .axis = "level"});
    cbone_field(run, (CboneField){.name = "value", .data = c->clear - c->reach});
    cbone_field(run, (CboneField){.name = "knocked_in", .data = c->knocked_in - c->reach});
    cbone_free(run, levels);
}

static void measure(CboneRun *run)
{
    const CboneEls *note = cbone_els_of(run);
    const CboneClock *clock = cbone_clock(run);
    const CboneMesh outcomes = cbone_mesh_even(1, note->dates + 1, note->dates + 1, false);

    if (note->sampler ? clock->step > 0 : note->curve.clear && clock->step == clock->steps) {
        measure_price(run, note);
        measure_outcomes(run, note);
    }
    if (cbone_probe(run, 1)) /* it names a level, so the core must not look among the outcomes */
        cbone_value(run, "probe", NAN);
    cbone_view(run, (CboneView){"outcomes", &outcomes, "outcome",
                                "each date, then dummy, then loss", CBONE_BARS});
    cbone_field(run, (CboneField){.name = "probability", .data = note->probability});
    if (note->curve.clear)
        show_curve(run, note);
}

CBONE_PROBLEM(.name = "els", .summary = "A step-down equity-linked note on one asset",
              .equation =
                  "dS = (rate - dividend) S dt + volatility S dW,  S = 1 when the note is issued\n"
                  "On date i, if S >= strike i, it pays face (1 + coupon i) and ends.\n"
                  "If it never does, it pays face (1 + dummy) on the last date, or face S if any\n"
                  "day closed at or below the barrier.",
              .form = &cbone_els, .parameters = parameters, .scheme = "crank-nicolson",
              .columns = "price std_error p_date1 p_dummy p_loss life", .answer = "price",
              .setup = setup, .measure = measure);
