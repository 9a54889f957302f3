/* Monte Carlo from date to date. The days in between matter only to a path that is never redeemed
 * and is above the barrier on every date; for it, they follow a Brownian bridge.
 *
 * Measure heights above the barrier in units of a day's sigma. A bridge from a to b over T days
 * touches the barrier with probability exp(-2 a b/T), and if it does, it first does so at
 *
 *   t = T u/(1 + u),    u inverse Gaussian with mean a/b and shape a^2/T
 *
 * No day before t can close below the barrier, so only the next close is drawn. If that is above,
 * the rest of the period is a bridge again. Every draw is from the exact law: there is no bias.
 */
#include <cbone/forms/els.h>
#include <cbone/kit/random.h>

enum { BUFFER = 2 * CBONE_RANDOM_BATCH, GROUP = 256 };

/* One stream of random numbers, taken one at a time. */
typedef struct {
    void (*fill)(uint64_t seed, uint64_t stream, uint64_t first, ptrdiff_t count, double *out);
    uint64_t seed, stream, taken;
    double numbers[BUFFER];
} Stream;

static inline double draw(Stream *s)
{
    if (s->taken % BUFFER == 0)
        s->fill(s->seed, s->stream, s->taken, BUFFER, s->numbers);
    return s->numbers[s->taken++ % BUFFER];
}

/* u is one of the two roots of (u - a/b)^2 b^2/(T u) = z^2, picked by Michael, Schucany and Haas's
 * rule. */
static double first_touch(double a, double b, double days, Stream *normal, Stream *uniform)
{
    const double z = draw(normal), w = z * z * days / (2 * a * b);
    const double ratio = 1 + w + sqrt(w * (2 + w));
    const double u = a / b * (draw(uniform) * (1 + ratio) < ratio ? 1 / ratio : ratio);

    return days * u / (1 + u);
}

/* Whether a day strictly between the ends closes at or below 0, given b > 0. */
static bool closes_below(double a, double b, double days, Stream *normal, Stream *uniform)
{
    while (days > 1) {
        if (a > 0 && draw(uniform) > exp(-2 * a * b / days))
            return false;
        const double t = a > 0 ? first_touch(a, b, days, normal, uniform) : 0, from = fmin(a, 0);
        const double close = floor(t) + 1, share = (close - t) / (days - t);

        if (close >= days)
            return false;
        days -= close;
        a = from + share * (b - from) + sqrt(share * days) * draw(normal);
        if (a <= 0)
            return true;
    }
    return false;
}

static int period(const CboneEls *note, int date)
{
    return note->day[date] - (date ? note->day[date - 1] : 0);
}

/* x[i][p] is the level of path p after i dates. */
static bool knocks_in(const CboneEls *note, double (*x)[GROUP], int p, Stream *normal,
                      Stream *uniform)
{
    double low = INFINITY;

    for (int i = 1; i <= note->dates; i++)
        low = x[i][p] < low ? x[i][p] : low;
    if (low <= note->barrier)
        return true;
    for (int i = 0; i < note->dates; i++)
        if (closes_below((x[i][p] - note->barrier) / note->sigma,
                         (x[i + 1][p] - note->barrier) / note->sigma, period(note, i), normal,
                         uniform))
            return true;
    return false;
}

/* A group of paths moves side by side, so that no branch hangs on a random number. */
static void simulate_group(const CboneEls *note, const CboneBatch *batch, int paths, Stream *normal,
                           Stream *uniform)
{
    double(*x)[GROUP] = (double(*)[GROUP])batch->scratch;
    int live[GROUP] = {0};

    for (int p = 0; p < paths; p++) {
        live[p] = p;
        x[0][p] = note->start;
    }
    for (int i = 0; i < note->dates && paths > 0; i++) {
        const double drift = note->drift * period(note, i),
                     sigma = note->sigma * sqrt(period(note, i));
        int kept = 0;

        for (int k = 0; k < paths; k++) {
            const int p = live[kept] = live[k];

            x[i + 1][p] = x[i][p] + drift + sigma * draw(normal);
            kept += x[i + 1][p] < note->strike[i];
        }
        cbone_els_count(batch, i, paths - kept, note->worth[i]);
        paths = kept;
    }
    for (int k = 0; k < paths; k++)
        cbone_els_mature(note, batch, knocks_in(note, x, live[k], normal, uniform),
                         x[note->dates][live[k]]);
}

static void simulate(const void *note, const CboneBatch *batch)
{
    Stream normal = {cbone_random_normal, batch->seed, .stream = 2 * batch->number};
    Stream uniform = {cbone_random_uniform, batch->seed, .stream = 2 * batch->number + 1};

    for (int left = batch->paths; left > 0; left -= GROUP)
        simulate_group(note, batch, left < GROUP ? left : GROUP, &normal, &uniform);
}

static CboneStatus discretize(CboneRun *run)
{
    const ptrdiff_t dates = cbone_els_of(run)->dates;

    return cbone_els_sample(run, (CboneSampling){.simulate = simulate,
                                                 .scratch = GROUP * (dates + 1),
                                                 .work = 20.0 * (double)dates});
}

CBONE_SCHEME(.name = "bridge",
             .summary = "Random paths from date to date, with days only as needed",
             .form = &cbone_els, .parameters = cbone_sampler_parameters,
             .traits = CBONE_RANDOM | CBONE_DISTRIBUTED, .order = 0.5, .refine = "paths*4",
             .discretize = discretize, .next = cbone_els_sample_next);
