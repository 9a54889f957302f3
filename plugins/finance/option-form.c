/* What happens round each step of an option: the edges, the exercise boundary and the checks. */
#include "option-record.h"

#include <math.h>

static bool stepping(CboneRun *run)
{
    return cbone_clock(run)->steps > 0;
}

static CboneStatus start(CboneRun *run)
{
    const CboneOption *o = cbone_option_of(run);

    if (o->record && (stepping(run) || o->quote))
        return CBONE_CONTINUE;
    return cbone_stop(run, CBONE_FAILED,
                      "discretize of %s must call cbone_option_grid() and cbone_option_clock()",
                      cbone_scheme_name(run));
}

/* The edges hold the European value, or the payoff if that is more and can be had. */
static CboneStatus before(CboneRun *run)
{
    const CboneOption *o = cbone_option_of(run);
    const CboneClock *clock = cbone_clock(run);

    for (ptrdiff_t j = 0; stepping(run) && j <= o->n; j += o->n)
        o->vp[j] = fmax(cbone_option_european(o, o->s[j], clock->t + clock->dt),
                        o->american ? o->payoff[j] : 0);
    return CBONE_CONTINUE;
}

/* The first price at which the option is exercised, going up the nodes (way = 1) or down; 0 if the
 * grid does not show one. V - payoff leaves the boundary as a parabola, whose vertex places it
 * between nodes. */
static double exercise_boundary(const CboneOption *o, ptrdiff_t way)
{
    ptrdiff_t j = way > 0 ? 1 : o->n - 1;

    while (j > 0 && j < o->n && (o->payoff[j] == 0 || o->v[j] > o->payoff[j]))
        j += way;
    if (j < 2 || j > o->n - 2)
        return 0;
    const ptrdiff_t near = j - way, far = near - way;
    const double a = o->s[near] - o->s[j], b = o->s[far] - o->s[j];
    const double first = (o->v[near] - o->payoff[near]) / a;
    const double second = (o->v[far] - o->payoff[far]) / b;
    const double vertex = (first * b - second * a) / (2 * (first - second));

    return o->s[j] + (fabs(vertex) < fabs(a) ? vertex : 0);
}

/* An edge that lies near the money lacks its premium, and would move the boundary. */
static bool shows_boundary(const CboneOption *o)
{
    const double margin = exp(2 * o->volatility * sqrt(o->expiry)) * (1 - 1e-2);

    return o->call ? o->s[0] * margin < o->strike : o->s[o->n] > o->strike * margin;
}

static void record_boundary(const CboneOption *o, const CboneClock *clock)
{
    const int64_t slot = (clock->step * BOUNDARY_POINTS - 1) / clock->steps;
    const int64_t following = ((clock->step + 1) * BOUNDARY_POINTS - 1) / clock->steps;

    if (slot != following && cbone_option_has_premium(o) && shows_boundary(o)) {
        o->record->times[slot] = clock->t;
        o->record->boundary[slot] = exercise_boundary(o, o->call ? 1 : -1);
    }
}

/* No option is worth more than the asset and the strike together. */
static bool blown_up(const CboneOption *o)
{
    const double bound = 2 * exp(-fmin(fmin(o->rate, o->dividend), 0) * o->expiry);
    bool within = true;

    for (ptrdiff_t j = 0; j <= o->n; j++)
        within &= fabs(o->v[j]) <= bound * (o->strike + o->s[j]);
    return !within;
}

/* The true value is convex in S, so a node above the chord of its neighbours is a ripple. */
static bool rippled(const CboneOption *o)
{
    for (ptrdiff_t j = 1; j < o->n; j++) {
        const double share = (o->s[j] - o->s[j - 1]) / (o->s[j + 1] - o->s[j - 1]);

        if (o->v[j] > (1 - share) * o->v[j - 1] + share * o->v[j + 1] + 1e-6 * o->strike)
            return true;
    }
    return false;
}

static CboneStatus unstable(CboneRun *run, const char *how)
{
    const double needed = cbone_option_of(run)->record->steps_needed;

    return cbone_stop(run, CBONE_UNSTABLE, "the value %s by step %lld; %s", how,
                      (long long)cbone_clock(run)->step,
                      needed > 0 ? cbone_format(run, "try steps=%.0f", needed) : "take more steps");
}

static CboneStatus after(CboneRun *run, CboneStatus said)
{
    CboneOption *o = cbone_option_of(run);
    const CboneClock *clock = cbone_clock(run);
    const bool last = clock->step == clock->steps;

    if (!stepping(run) || said > CBONE_FINISHED)
        return said;
    cbone_swap(run, &o->v, &o->vp);
    record_boundary(o, clock);
    if ((last || clock->step % 64 == 0) && blown_up(o))
        return unstable(run, "blew up");
    if (last && o->record->steps_needed > 2 * (double)clock->steps)
        return unstable(run, "was set to blow up");
    if (last && o->record->steps_needed > 0 && rippled(o))
        return unstable(run, "had begun to oscillate");
    return said;
}

/* Holds the price against the closed form, which an American option cannot fall below. */
static CboneStatus finish(CboneRun *run, CboneStatus reason)
{
    const CboneOption *o = cbone_option_of(run);

    if (reason != CBONE_FINISHED)
        return reason;
    const CboneQuote q = o->quote ? *o->quote : cbone_option_at(o, o->spot);
    const double lack = cbone_option_european(o, o->spot, o->expiry) - q.price;
    const double miss = cbone_option_has_premium(o) ? lack : fabs(lack);

    if (o->quote && miss > 5 * q.std_error + 1e-2 * PROMISED_ACCURACY * o->strike)
        return cbone_stop(run, CBONE_NOT_CONVERGED,
                          "the price misses the closed form by %.2g, far more than its standard "
                          "error: the paths that matter are too rare; draw more",
                          miss);
    if (o->quote || miss <= PROMISED_ACCURACY * o->strike)
        return reason;
    if (!cbone_has(run, "n") && !cbone_has(run, "steps"))
        return cbone_stop(run, CBONE_NOT_CONVERGED,
                          "the price misses the closed form by %.2g, more than 1e-4 of the "
                          "strike; raise n and steps",
                          miss);
    if (miss > 10 * PROMISED_ACCURACY * o->strike)
        cbone_warn(run, "the price is off by %s%.2g; raise n and steps, or leave them out",
                   cbone_option_has_premium(o) ? "at least " : "", miss);
    return reason;
}

static void report(CboneRun *run)
{
    const CboneOption *o = cbone_option_of(run);
    double times[BOUNDARY_POINTS], prices[BOUNDARY_POINTS];
    CboneMesh line = {.dimension = 1, .x = times};

    if (!o->record || !cbone_option_has_premium(o) || cbone_clock(run)->step == 0)
        return;
    const double boundary = shows_boundary(o) ? exercise_boundary(o, o->call ? 1 : -1) : 0;

    if (boundary == 0) {
        cbone_note(run, "there is no exercise boundary on the grid, from S=%.3g to %.3g", o->s[0],
                   o->s[o->n]);
    } else {
        cbone_value(run, "boundary", boundary);
        /* When both rates are negative, it pays to wait again deep in the money. */
        const double far = exercise_boundary(o, o->call ? -1 : 1);

        if (far > 0 && o->rate < 0 && o->dividend < 0)
            cbone_value(run, "far_boundary", far);
    }
    for (int i = 0; i < BOUNDARY_POINTS; i++)
        if (o->record->boundary[i] > 0) {
            times[line.points] = o->record->times[i];
            prices[line.points++] = o->record->boundary[i];
        }
    if (line.points == 0)
        return;
    cbone_view(run, (CboneView){"boundary", &line, "time to expiry", .unit = "years"});
    cbone_field(run, (CboneField){.name = "boundary", .data = prices});
}

const CboneForm cbone_option = {.size = sizeof(CboneForm),
                                .name = "option",
                                .features = (const char *const[]){"early exercise", NULL},
                                .start = start,
                                .before = before,
                                .after = after,
                                .finish = finish,
                                .report = report};
