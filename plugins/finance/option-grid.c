/* Nodes and time steps for an option, and how many of each its price needs.
 *
 * Two numbers set the scales. The spread s = sigma sqrt(T) is how far ln S wanders by expiry, and
 * the drift D is how many spreads it is carried. As shares of the strike, the errors of central
 * differences with m nodes to a spread, and of N steps, are about
 *
 *   s (1 + D)/(20 m^2)        s (3 + D^3)/(30 N^2), trapezoidal        s (1 + 3 D^2)/(15 N), Euler
 *
 * and more in the thin layer beside an exercise boundary.
 */
#include "option-record.h"

#include <math.h>

#define ERROR_SHARE (PROMISED_ACCURACY / 5) /* for each cause of error */
#define MOST_NODES 1e7
#define MOST_IMPLICIT_WORK 5e8 /* nodes times steps: some seconds */
#define MOST_EXPLICIT_WORK 2e10

typedef struct {
    double spread, drift;
    double tolerance; /* ERROR_SHARE, less where the values at stake exceed the strike */
} Scales;

typedef struct {
    double low, high; /* of x = ln(S/K) */
} Span;

static Scales scales_of(const CboneOption *o)
{
    const double spread = o->volatility * sqrt(o->expiry);
    double stake = fmax(1, exp(-o->rate * o->expiry));

    if (o->call && cbone_option_has_premium(o)) /* the boundary starts at K r/q */
        stake *= fmax(1, fmin(o->spot / o->strike, fabs(o->rate / o->dividend)));
    return (Scales){spread, fabs(o->rate - o->dividend) * o->expiry / spread + spread / 2,
                    ERROR_SHARE / stake};
}

/* The other terms serve the Greeks, and keep the cell Peclet number D/m below 1. */
static double nodes_to_a_spread(const CboneOption *o, Scales k)
{
    const double layer = cbone_option_has_premium(o) ? 5 : 1;

    return fmax(sqrt(k.spread * (1 + layer * k.drift) / (20 * k.tolerance)),
                fmax(30 + 10 * sqrt(k.drift), layer * k.drift));
}

/* Takes in a place and its surroundings, unless it is very far away. */
static Span widened(Span span, double x, double reach)
{
    if (x > span.low - 8 * reach && x < span.high + 8 * reach)
        return (Span){fmin(span.low, x - reach), fmax(span.high, x + reach)};
    return span;
}

/* x at the exercise boundary of a call that never expires, which no other call's lies above. There
 * S = K p/(p - 1), where V = S^p solves the equation with p > 1. */
static double perpetual_boundary(const CboneOption *o)
{
    const double variance = o->volatility * o->volatility;
    const double b = 0.5 - (o->rate - o->dividend) / variance;
    const double p = b + sqrt(b * b + 2 * o->rate / variance);

    return p > 1 ? log(p / (p - 1)) : INFINITY;
}

/* Few paths from the spot travel further than `reach`. Even steps in S cannot afford to go as high
 * and need not: the edge misses only the premium for early exercise, which a put lacks there,
 * and which is known for a call beyond its boundary. */
static Span span_of(const CboneOption *o, Scales k, CboneSpacing spacing)
{
    const double x = log(o->spot / o->strike), reach = k.spread * (4 + k.drift);
    const bool premium = cbone_option_has_premium(o);
    Span span = {x - reach, x + reach};

    if (spacing == CBONE_EVEN_IN_S) {
        const double enough = premium && o->call
                                  ? fmax(x, perpetual_boundary(o)) + 0.1
                                  : (premium ? fmax(x, 0) : x) + fmax(1.5, 2 * k.spread);

        return (Span){span.low, fmin(span.high, enough)};
    }
    span = widened(span, 0, reach);
    if (premium && o->rate / o->dividend > 0 && o->call == (o->rate > o->dividend))
        span = widened(span, log(o->rate / o->dividend), reach);
    return span;
}

CBONE_NORETURN static void too_costly(CboneRun *run, double count, const char *of)
{
    cbone_decline(run,
                  "%s would need %.2g %s to price this option to 1e-4 of the strike; try another "
                  "scheme, or set n and steps and check them with `cbone converge`",
                  cbone_scheme_name(run), count, of);
}

/* No closed form will show up a poor price when there is a premium, so a doubt is raised here. */
static int64_t users_own(CboneRun *run, const char *name, double enough)
{
    const int64_t count = cbone_integer(run, name);

    if ((double)count < enough / 10 && cbone_option_has_premium(cbone_option_of(run)))
        cbone_warn(run, "%s=%lld is very coarse for this option; the default is %s=%.0f", name,
                   (long long)count, name, ceil(enough));
    return count;
}

static ptrdiff_t intervals(CboneRun *run, const CboneOption *o, double enough)
{
    if (cbone_has(run, "n"))
        return users_own(run, "n", enough);
    const double n = o->n ? (double)o->n : ceil(enough);

    if (!(n <= MOST_NODES))
        too_costly(run, n, "nodes");
    cbone_chosen(run, "n", n);
    return (ptrdiff_t)n;
}

static double *even_in_log(CboneRun *run, CboneOption *o, Scales k, Span span)
{
    o->n = intervals(run, o, (span.high - span.low) / k.spread * nodes_to_a_spread(o, k));
    o->h = (span.high - span.low) / (double)o->n;
    const double first = round(span.low / o->h);
    double *s = CBONE_NEW(run, double, o->n + 1);

    for (ptrdiff_t j = 0; j <= o->n; j++)
        s[j] = o->strike * exp((first + (double)j) * o->h);
    return s;
}

/* Equal steps are coarsest in ln S at the low end, so they are sized for a price below the spot. */
static double *even_in_s(CboneRun *run, CboneOption *o, Scales k, Span span)
{
    const double low = o->strike * exp(span.low), high = o->strike * exp(span.high);
    const double level = fmin(fmax(o->strike, o->spot * exp(-k.spread)), o->spot);

    o->n = intervals(run, o, (high - low) / (level * k.spread) * nodes_to_a_spread(o, k));
    o->h = (high - low) / (double)o->n;
    double below = ceil((o->strike - low) / o->h); /* intervals below the strike */
    double *s = CBONE_NEW(run, double, o->n + 1);

    if (below * o->h > o->strike) { /* start from S = 0 instead */
        below = fmax(floor(o->strike / o->h), 1);
        o->h = o->strike / below;
    }
    for (ptrdiff_t j = 0; j <= o->n; j++)
        s[j] = fmax(o->strike + ((double)j - below) * o->h, 0);
    return s;
}

CboneOption *cbone_option_grid(CboneRun *run, CboneSpacing spacing)
{
    CboneOption *o = cbone_option_of(run);
    const Scales k = scales_of(o);

    o->s =
        (spacing == CBONE_EVEN_IN_S ? even_in_s : even_in_log)(run, o, k, span_of(o, k, spacing));
    if (!(o->s[0] < o->spot && o->spot < o->s[o->n]))
        cbone_decline(run, "n=%td is too few for %s to reach both spot and strike; raise n", o->n,
                      cbone_scheme_name(run));
    double *payoff = CBONE_NEW(run, double, o->n + 1);

    o->v = cbone_array(run, o->n + 1);
    o->vp = cbone_array(run, o->n + 1);
    for (ptrdiff_t j = 0; j <= o->n; j++)
        o->v[j] = payoff[j] = cbone_option_payoff(o, o->s[j]);
    o->payoff = payoff;
    o->record = CBONE_NEW(run, struct CboneOptionRecord, 1);
    o->record->times = cbone_array(run, BOUNDARY_POINTS);
    o->record->boundary = cbone_array(run, BOUNDARY_POINTS);
    return o;
}

/* A sum that decays as e^(-a t/T) is discounted with an error of about this much, over N or N^2. */
static double discounting_error(double sum, double a, bool euler)
{
    return sum * fmax(1, exp(-a)) * a * a * (euler ? 0.5 : 0.5 + fabs(a) / 12);
}

static double enough_steps(const CboneOption *o, CboneStepping plan)
{
    const Scales k = scales_of(o);
    const bool euler = plan.limit > 0;
    const double d = k.drift, asset = o->call ? o->spot / o->strike : 1;
    const double discounting = (discounting_error(1, o->rate * o->expiry, euler) +
                                discounting_error(asset, o->dividend * o->expiry, euler)) /
                               ERROR_SHARE;

    if (euler)
        return fmax(fmax(o->expiry / (0.9 * plan.limit), 100 * d * d),
                    k.spread * (1 + 3 * d * d) / (15 * k.tolerance) + discounting);
    return fmax(plan.grading, 1) *
           fmax(50 + 10 * d * sqrt(d),
                sqrt(k.spread * (3 + d * d * d) / (30 * k.tolerance) + discounting));
}

const CboneClock *cbone_option_clock(CboneRun *run, CboneStepping plan)
{
    const CboneOption *o = cbone_option_of(run);
    const double enough = plan.steps > 0 ? (double)plan.steps : ceil(enough_steps(o, plan));
    const double steps = cbone_has(run, "steps") ? (double)users_own(run, "steps", enough) : enough;
    const double work = steps * (double)o->n;

    if (!o->record)
        cbone_decline(run, "%s must call cbone_option_grid() before cbone_option_clock()",
                      cbone_scheme_name(run));
    if (!cbone_has(run, "steps") && !cbone_has(run, "n") &&
        !(work <= (plan.limit > 0 ? MOST_EXPLICIT_WORK : MOST_IMPLICIT_WORK)))
        too_costly(run, steps, cbone_format(run, "steps on %td nodes", o->n + 1));
    if (!(steps <= 1e12))
        too_costly(run, steps, "steps");
    cbone_chosen(run, "steps", steps);
    if (plan.limit > 0 && o->expiry / steps > plan.limit) {
        o->record->steps_needed = ceil(o->expiry / plan.limit);
        cbone_warn(run, "steps=%.0f is past the stability limit: with n=%td, %s needs steps=%.0f",
                   steps, o->n, cbone_scheme_name(run), o->record->steps_needed);
        plan.limit = 0; /* the clock would suggest a dt, which an option does not take */
    }
    return cbone_clock_start(run, (CboneStepping){.t_end = o->expiry,
                                                  .limit = plan.limit,
                                                  .steps = (int64_t)steps,
                                                  .grading = plan.grading});
}

bool cbone_option_damps(CboneRun *run, int64_t steps)
{
    const CboneClock *clock = cbone_clock(run);
    const bool last = clock->step == clock->steps - 1;

    return clock->t * (double)clock->steps < ((double)steps - 0.5) * clock->t_end ||
           (last && steps > 0 && cbone_option_has_premium(cbone_option_of(run)));
}
