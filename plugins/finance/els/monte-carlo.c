/* Monte Carlo with a step for every day. A path carries its level and its lowest close,
 *
 *   x <- x + drift + sigma z        low <- min(low, x)
 *
 * The paths of a batch move side by side, to fill the vector lanes. On each date those that are
 * redeemed leave, and the rest close ranks.
 */
#include <cbone/forms/els.h>
#include <cbone/kit/random.h>
#include <cbone/kit/simd.h>

enum { LANES = 8, DRAWS = 2 * CBONE_BATCH_PATHS }; /* numbers drawn at once: they stay in cache */

CBONE_VECTORISED(walk,
                 (const CboneEls *note, int days, int paths, const double *z, double *x,
                  double *low),
                 (note, days, paths, z, x, low))
{
    const double drift = note->drift, sigma = note->sigma;

    for (int day = 0; day < days; day++, z += paths) {
#pragma omp simd
        for (int p = 0; p < paths; p++) {
            x[p] += drift + sigma * z[p];
            low[p] = x[p] < low[p] ? x[p] : low[p];
        }
    }
}

/* Settles the paths that are redeemed on that date, and returns how many remain. */
static int redeem(const CboneEls *note, const CboneBatch *batch, int date, int paths, double *x,
                  double *low)
{
    int kept = 0;

    for (int p = 0; p < paths; p++) {
        x[kept] = x[p];
        low[kept] = low[p];
        kept += x[p] < note->strike[date];
    }
    cbone_els_count(batch, date, paths - kept, note->worth[date]);
    return kept;
}

static void simulate(const void *data, const CboneBatch *batch)
{
    const CboneEls *note = data;
    double *x = batch->scratch, *low = x + CBONE_BATCH_PATHS, *z = low + CBONE_BATCH_PATHS;
    int paths = batch->paths, today = 0;
    uint64_t drawn = 0;

    for (int p = 0; p < CBONE_BATCH_PATHS; p++) {
        x[p] = note->start;
        low[p] = INFINITY;
    }
    for (int date = 0; date < note->dates && paths > 0; date++) {
        const int width = (paths + LANES - 1) / LANES * LANES;

        while (today < note->day[date]) {
            const int left = note->day[date] - today;
            const int days = left < DRAWS / width ? left : DRAWS / width, count = days * width;

            cbone_random_normal(batch->seed, batch->number, drawn, count, z);
            walk(note, days, width, z, x, low);
            drawn += count;
            today += days;
        }
        paths = redeem(note, batch, date, paths, x, low);
    }
    for (int p = 0; p < paths; p++)
        cbone_els_mature(note, batch, low[p] <= note->barrier, x[p]);
}

static CboneStatus discretize(CboneRun *run)
{
    const CboneEls *note = cbone_els_of(run);

    return cbone_els_sample(run, (CboneSampling){.simulate = simulate,
                                                 .scratch = 2 * CBONE_BATCH_PATHS + DRAWS,
                                                 .work = 10.0 * note->day[note->dates - 1]});
}

CBONE_SCHEME(.name = "monte-carlo", .summary = "Random paths with a step for every day",
             .form = &cbone_els, .parameters = cbone_sampler_parameters,
             .traits = CBONE_RANDOM | CBONE_DISTRIBUTED, .order = 0.5, .refine = "paths*4",
             .discretize = discretize, .next = cbone_els_sample_next);
