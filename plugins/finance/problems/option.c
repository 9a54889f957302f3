/* A put or a call under the model of Black and Scholes. */
#include "percent.h"

#include <cbone/forms/option.h>

static const CboneParameter parameters[] = {
    {"kind", CBONE_CHOICE, "put", "put|call", "the right to sell, or to buy"},
    {"style", CBONE_CHOICE, "european", "european|american", "exercise at expiry, or at any time"},
    {"spot", CBONE_REAL, "10", "(0,1e30]", "the asset's price today"},
    {"strike", CBONE_REAL, "10", "(0,1e30]", "the price at which it may be sold or bought"},
    {"rate", CBONE_REAL, "0.1", NULL, "yearly interest r, compounded continuously: 0.1 or 10%"},
    {"dividend", CBONE_REAL, "0", NULL, "the asset's yearly yield q, compounded continuously"},
    {"volatility", CBONE_REAL, "0.45", "(0,inf)", "yearly volatility sigma: 0.45 or 45%"},
    {"expiry", CBONE_REAL, "1/3", "(0,inf)", "years to expiry; for 90 days write 90/365"},
    {"n", CBONE_INTEGER, NULL, "[8,1e12]",
     "intervals in S; by default enough for 1e-4 of the strike"},
    {"steps", CBONE_INTEGER, NULL, "[1,1e12]", "time steps; by default enough for the same"},
    {0}};

static void setup(CboneRun *run)
{
    CboneOption *o = CBONE_NEW(run, CboneOption, 1);

    *o = (CboneOption){.call = cbone_choice(run, "kind") == 1,
                       .american = cbone_choice(run, "style") == 1,
                       .spot = cbone_real(run, "spot"),
                       .strike = cbone_real(run, "strike"),
                       .rate = fraction(run, "rate", 1),
                       .dividend = fraction(run, "dividend", 1),
                       .volatility = fraction(run, "volatility", 5),
                       .expiry = cbone_real(run, "expiry")};
    const double spread = o->volatility * sqrt(o->expiry);
    const double growth = (fabs(o->rate) + fabs(o->dividend)) * o->expiry + spread * spread / 2;

    if (growth > 100)
        cbone_refuse(run,
                     "over expiry=%g years, these rates and volatility move prices by a factor "
                     "of e^%.3g, and the limit is e^100; is the expiry in years?",
                     o->expiry, growth);
    if (spread < 1e-7)
        cbone_refuse(run,
                     "volatility*sqrt(expiry) is %.2g, too small to resolve; the limit is 1e-7",
                     spread);
    if (!(fabs(log(o->spot / o->strike)) < 30) || o->strike < 1e-30)
        cbone_refuse(run,
                     "spot=%g and strike=%g are too far apart or too small; use the same, "
                     "everyday unit for both",
                     o->spot, o->strike);
    if (cbone_has(run, "n"))
        cbone_require_memory(run, 4 * sizeof(double) * cbone_real(run, "n"), "the option's grid");
    cbone_pose(run, o, o->american ? CBONE_EARLY_EXERCISE : 0);
}

/* The equation gives theta. Without early exercise, the closed form's symmetries give the rest. */
static void measure_at_spot(CboneRun *run, const CboneOption *o, double t)
{
    const CboneQuote q = o->quote ? *o->quote : cbone_option_at(o, o->spot);
    const double s = o->spot, sigma = o->volatility, european = cbone_option_european(o, s, t);
    const bool premium = cbone_option_has_premium(o);
    const bool exercised = premium && q.price > 0 && q.price == cbone_option_payoff(o, s);

    cbone_value(run, "price", q.price);
    cbone_value(run, "delta", q.delta);
    cbone_value(run, "gamma", q.gamma);
    cbone_value(run, "theta",
                exercised ? 0
                          : o->rate * q.price - (o->rate - o->dividend) * s * q.delta -
                                sigma * sigma * s * s * q.gamma / 2);
    if (premium) {
        cbone_value(run, "premium", q.price - european);
        return;
    }
    cbone_value(run, "vega", sigma * t * s * s * q.gamma);
    cbone_value(run, "rho", t * (s * q.delta - q.price));
    cbone_value(run, "exact", european);
    cbone_value(run, "error", fabs(q.price - european));
}

/* Nodes far above the spot and the strike would squeeze all that is of interest into a corner. */
static CboneMesh shown_nodes(const CboneOption *o, double probe)
{
    const double top = fmax(3 * fmax(o->spot, o->strike), probe);
    CboneMesh line = {.dimension = 1, .points = o->n + 1, .x = o->s};

    while (line.points > 4 && o->s[line.points - 2] > top)
        line.points--;
    return line;
}

static void show_value(CboneRun *run, const CboneOption *o, const CboneMesh *line, double t)
{
    double *european = CBONE_NEW(run, double, line->points), worst = 0;

    for (ptrdiff_t j = 0; j < line->points; j++) {
        european[j] = cbone_option_european(o, o->s[j], t);
        worst = fmax(worst, fabs(o->v[j] - european[j]));
    }
    if (!cbone_option_has_premium(o))
        cbone_value(run, "error_max", worst);
    cbone_view(run, (CboneView){"value", line, .axis = "S"});
    cbone_field(run, (CboneField){.name = "V", .data = o->v});
    cbone_field(run, (CboneField){cbone_option_has_premium(o) ? "european" : "exact", european,
                                  .reference = true});
    cbone_field(run, (CboneField){"payoff", o->payoff, .reference = true});
    cbone_free(run, european);
}

/* By divided differences, at the inner nodes. */
static void show_greeks(CboneRun *run, const CboneOption *o, const CboneMesh *line)
{
    const CboneMesh inner = {.dimension = 1, .points = line->points - 2, .x = o->s + 1};
    double *delta = CBONE_NEW(run, double, 2 * inner.points), *gamma = delta + inner.points;

    for (ptrdiff_t j = 0; j < inner.points; j++) {
        const double *s = o->s + j, *v = o->v + j;
        const double left = (v[1] - v[0]) / (s[1] - s[0]), right = (v[2] - v[1]) / (s[2] - s[1]);

        gamma[j] = 2 * (right - left) / (s[2] - s[0]);
        delta[j] = left + gamma[j] * (s[1] - s[0]) / 2;
    }
    cbone_view(run, (CboneView){"delta", &inner, .axis = "S"});
    cbone_field(run, (CboneField){.name = "delta", .data = delta});
    cbone_view(run, (CboneView){"gamma", &inner, .axis = "S"});
    cbone_field(run, (CboneField){.name = "gamma", .data = gamma});
    cbone_free(run, delta);
}

static void measure(CboneRun *run)
{
    const CboneOption *o = cbone_option_of(run);
    const double t = o->quote ? o->expiry : cbone_clock(run)->t;
    const double *probe = cbone_probe(run, 1);

    if (!o->v)
        return;
    const CboneMesh line = shown_nodes(o, probe ? *probe : 0);

    if (!o->quote || cbone_clock(run)->step > 0)
        measure_at_spot(run, o, t);
    if (probe && *probe >= o->s[0] && *probe <= o->s[o->n])
        cbone_value(run, "probe", cbone_option_at(o, *probe).price);
    show_value(run, o, &line, t);
    if (cbone_wants_fields(run))
        show_greeks(run, o, &line);
}

CBONE_PROBLEM(.name = "option", .summary = "A European or American put or call, with its Greeks",
              .equation = "V_t + sigma^2 S^2 V_SS/2 + (r - q) S V_S - r V = 0\n"
                          "V = max(K - S, 0) at expiry for a put, and max(S - K, 0) for a call.\n"
                          "An American option is never worth less than that.",
              .form = &cbone_option, .parameters = parameters, .scheme = "crank-nicolson",
              .columns = "price error std_error delta gamma boundary", .refine = "n*2 steps*2",
              .error = "error", .answer = "price", .setup = setup, .measure = measure);
