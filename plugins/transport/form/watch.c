/* Telling a blow-up from growth that the equation asks for.
 *
 * Without a source or an end that feeds it, the mean of |f| cannot pass the initial root mean
 * square on a periodic line, nor the largest datum on a bounded one. Several times that is a
 * blow-up, long before anything overflows. Where growth is possible, it is a blow-up if the source
 * does not account for it and, if an end might, f alternates in sign from point to point.
 */
#include "work.h"

enum {
    SLACK = 4,
    BLOCKS = 16,        /* that a sum is split into, whatever the number of threads */
    SMALL = 1 << 12,    /* up to this many points, every step is looked at, ... */
    SAFE_INTERVAL = 16, /* ... and beyond, one in so many of a linear run within its limit */
};

#define OVERFLOWING 1e150 /* beyond which squares are lost */

bool transport_is_past_limit(CboneRun *run)
{
    const double limit = work_of(run)->limit;

    return limit != 0 && cbone_clock(run)->dt > limit * (1 + 1e-12);
}

static bool feeds(const CboneEnd *end)
{
    double g;

    return end->kind == CBONE_END_NEUMANN ? !cbone_formula_constant(end->g, &g) || g != 0
                                          : end->a * end->b * end->outward < 0;
}

/* Whether the flow can pile f up. */
static bool compresses(const CboneTransport *equation)
{
    return equation->velocity->in_x || (equation->line->cylinder && equation->speed > 0);
}

static bool ends_can_feed(const CboneTransport *equation)
{
    const CboneLine *line = equation->line;

    return !line->periodic && (feeds(line->left) || feeds(line->right) || compresses(equation));
}

/* Whether the equation keeps f within the range of its data. */
static bool has_bounds(const CboneTransport *equation)
{
    return !equation->source && equation->dispersion == 0 && !compresses(equation) &&
           !ends_can_feed(equation);
}

double transport_overshoot(const CboneTransport *equation, const Summary *summary)
{
    const double range = equation->high - equation->low;

    if (!has_bounds(equation) || !(range > 1e-6 * fabs(equation->high)))
        return 0;
    return fmax(fmax(summary->max - equation->high, equation->low - summary->min), 0) / range;
}

static bool keeps_sign(const CboneEnd *end)
{
    double g;

    return !feeds(end) || (cbone_formula_constant(end->g, &g) && g == 0);
}

/* f = 0 is a solution however the flow compresses, so no other crosses it. */
double transport_wrong_sign(const CboneTransport *equation, const Summary *summary)
{
    const CboneLine *line = equation->line;

    if (equation->source || equation->dispersion != 0 || !keeps_sign(line->left) ||
        !keeps_sign(line->right) || (line->cylinder && cbone_transport_flux(equation, 0) != 0))
        return 0;
    if (equation->high > 0 && equation->low >= -1e-9 * equation->high)
        return fmax(-summary->min, 0) / fmax(equation->high, summary->max);
    if (equation->low < 0 && equation->high <= -1e-9 * equation->low)
        return fmax(summary->max, 0) / -fmin(equation->low, summary->min);
    return 0;
}

CBONE_VECTORISED(add_magnitudes, (ptrdiff_t n, const double *f, double *total), (n, f, total))
{
    double sum = 0;

#pragma omp simd reduction(+ : sum) simdlen(32)
    for (ptrdiff_t j = 0; j < n; j++)
        sum += fabs(f[j]);
    *total = sum;
}

static double mean_magnitude(const CboneTransport *equation, const double *f)
{
    const CboneLine *line = equation->line;
    const ptrdiff_t n = line->mesh.points;
    double sums[BLOCKS], sum = 0;

    if (n <= SMALL) {
        add_magnitudes(n, f, &sum);
        return sum / (double)n;
    }
#pragma omp parallel for num_threads(cbone_threads((double)n / 2))
    for (int i = 0; i < BLOCKS; i++)
        add_magnitudes(n * (i + 1) / BLOCKS - n * i / BLOCKS, f + n * i / BLOCKS, &sums[i]);
    for (int i = 0; i < BLOCKS; i++)
        sum += sums[i];
    return sum / (double)n;
}

static double ceiling(const CboneTransport *equation)
{
    const Summary *initial = &equation->work->initial;
    const double root_mean_square = sqrt(initial->square / initial->volume);

    return SLACK * (equation->line->periodic && !equation->source && root_mean_square > 0
                        ? root_mean_square
                        : fmax(fabs(equation->low), fabs(equation->high)));
}

/* The integral of sign(f) s in this step, with s taken that share of an interval past each point.
 */
static double supply(CboneRun *run, double share)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const CboneLine *line = equation->line;
    const CboneLevels *at = cbone_transport_levels(run);
    const double from = cbone_transport_time(run), to = cbone_clock(run)->t;
    double sum = 0;

    for (ptrdiff_t j = 0; j < at->n && equation->source; j++) {
        const double x =
            cbone_line_x(line, j) + (j < line->n ? share * cbone_line_gap(line, j) : 0);
        double most = 0;

        for (int i = 0; i <= 2; i++) {
            const double f = at->f[j] + i * (at->fp[j] - at->f[j]) / 2;
            const double s = cbone_transport_source(equation, x, from + i * (to - from) / 2, f);

            most = fmax(most, f == 0 ? fabs(s) : f < 0 ? -s : s);
        }
        sum += cbone_line_volume(line, j) * most;
    }
    return sum * (to - from);
}

/* Whether the source accounts for the growth from f to fp: d/dt int |f| <= int sign(f) s. A scheme
 * may take s at the points, midway, at Gauss points or on a padded mesh. */
static bool source_explains(CboneRun *run, double size)
{
    static const double shares[] = {0, 0.5, 0.2113248654, 0.7886751346, 1.0 / 3, 2.0 / 3};
    const CboneTransport *equation = cbone_transport_of(run);
    const double before = transport_summary(equation->line, equation->work->f).size;

    for (size_t i = 0; i < sizeof shares / sizeof *shares; i++)
        if (size <= 1.001 * before + SLACK * supply(run, shares[i]))
            return true;
    return false;
}

static bool has_blown_up(CboneRun *run, double mean)
{
    const CboneTransport *equation = cbone_transport_of(run);

    if (!(mean < fmax(OVERFLOWING, ceiling(equation))))
        return true;
    if (mean <= ceiling(equation))
        return false;
    const Summary now = transport_summary(equation->line, equation->work->levels.fp);
    const bool alternates =
        now.bending > mean * (double)equation->work->levels.n && fabs(now.mass) < 0.7 * now.size;

    if (now.size <= ceiling(equation) * now.volume || (ends_can_feed(equation) && !alternates))
        return false;
    return (!equation->source && !ends_can_feed(equation)) || !source_explains(run, now.size);
}

CboneStatus transport_blame_formula(CboneRun *run, CboneStatus reason)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const CboneTransportWork *work = equation->work;
    CboneFormula *formula = work->undefined.formula;
    const double *at = work->undefined.at;

    if (!formula)
        return reason;
    const bool source = formula == equation->source;
    const double f = at[source ? 2 : 0];

    if (!cbone_formula_uses(formula, "f") || (f >= work->initial.min && f <= work->initial.max))
        cbone_eval(formula, at); /* refuses: any scheme would get there */
    if (!isnan(work->undefined.value) || transport_is_past_limit(run) ||
        fabs(f) > SLACK * fmax(fabs(equation->low), fabs(equation->high)))
        return reason;
    return cbone_stop(run, CBONE_FAILED,
                      "%s is NaN at %sf=%g, which %s reached; give it a value there, as "
                      "sqrt(max(f,0)) does",
                      source ? "source" : "flux",
                      source ? cbone_format(run, "x=%g, t=%g, ", at[0], at[1]) : "", f,
                      cbone_scheme_name(run));
}

static const char *remedy(CboneRun *run)
{
    if (work_of(run)->limit < 0)
        return "no dt is stable, so take another scheme";
    if (transport_is_past_limit(run))
        return cbone_format(run, "keep dt within the stability limit, %g", work_of(run)->limit);
    if (cbone_transport_of(run)->source)
        return "if a smaller dt does not help, the source makes the true solution do so";
    return "try a smaller dt, a finer mesh or another scheme";
}

static bool is_due(CboneRun *run)
{
    const CboneTransportWork *work = work_of(run);
    const CboneClock *clock = cbone_clock(run);
    const bool safe = work->limit > 0 && !transport_is_past_limit(run) &&
                      !(cbone_needs(run) & (CBONE_NONLINEAR | CBONE_SOURCE | CBONE_WALLS));

    return !safe || work->levels.n <= SMALL || clock->step >= clock->steps ||
           clock->step / SAFE_INTERVAL > work->step_before / SAFE_INTERVAL;
}

CboneStatus transport_watch(CboneRun *run)
{
    if (!is_due(run))
        return CBONE_CONTINUE;
    const double mean = mean_magnitude(cbone_transport_of(run), work_of(run)->levels.fp);

    if (!has_blown_up(run, mean))
        return CBONE_CONTINUE;
    cbone_stop(run, CBONE_UNSTABLE, "the solution %s at t=%g; %s",
               mean < OVERFLOWING ? "grew past all that the equation allows" : "blew up",
               cbone_clock(run)->t, remedy(run));
    return isfinite(mean) ? CBONE_UNSTABLE : transport_blame_formula(run, CBONE_UNSTABLE);
}

/* How many times f crosses its range. */
static double crossings(const Summary *summary)
{
    return summary->max > summary->min ? summary->variation / (summary->max - summary->min) : 0;
}

bool transport_has_zigzags(const CboneTransport *equation, const Summary *summary)
{
    return summary->bending > 1.2 * summary->variation &&
           summary->max - summary->min > 1e-6 * fabs(summary->max) &&
           crossings(summary) > 1.5 * crossings(&equation->work->initial) + 2;
}

/* Whether a nonlinear f has grown so far beyond the survey's estimate that dt no longer suits. */
static bool has_outrun_the_step(CboneRun *run, const Summary *now)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const double faster =
        fmax(fabs(cbone_transport_flux_slope(equation, fmax(now->max, equation->high)) -
                  cbone_transport_flux_slope(equation, equation->high)),
             fabs(cbone_transport_flux_slope(equation, fmin(now->min, equation->low)) -
                  cbone_transport_flux_slope(equation, equation->low)));

    return !has_bounds(equation) &&
           cbone_clock(run)->dt * (1 / equation->work->limit + faster / equation->line->dx) > 1.1;
}

/* Past the limit, a run that ends before it has blown up may already be spoilt. */
CboneStatus transport_last_look(CboneRun *run, CboneStatus reason)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const bool past = transport_is_past_limit(run);

    if (reason != CBONE_FINISHED ||
        !(past || (cbone_clock(run)->limit > 0 && cbone_needs(run) & CBONE_NONLINEAR)))
        return reason;
    const Summary now = transport_summary(equation->line, equation->work->f);

    if (!past && has_outrun_the_step(run, &now))
        cbone_warn(run,
                   "f has reached %.3g, where its waves may be too fast for dt=%g; check the "
                   "answer with a smaller dt",
                   fabs(now.min) > now.max ? now.min : now.max, cbone_clock(run)->dt);
    if (!past ||
        (!transport_has_zigzags(equation, &now) && transport_overshoot(equation, &now) < 0.5))
        return reason;
    return cbone_stop(run, CBONE_UNSTABLE, "growing ripples have spoilt the solution; %s",
                      remedy(run));
}
