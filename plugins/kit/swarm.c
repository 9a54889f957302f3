/* A swarm of particles: its storage, its loading, and totals that do not depend on who adds them.
 *
 * Particle p of the initial quantiles goes to bunch p mod `bunches`, so all bunches fare alike.
 */
#include <cbone/kit/simd.h>
#include <cbone/kit/swarm.h>
#include <cbone/ranks.h>
#include <math.h>
#include <omp.h>

struct CboneSwarm {
    const CboneLine *line;
    int64_t count, bunches; /* on all ranks, at the start */
    int64_t first, own;     /* this rank's bunches */
    uint64_t seed;
    double unit;
    double *sizes, *x, *w, *v;
};

static CboneBunch bunch_at(const CboneSwarm *swarm, int64_t b)
{
    const ptrdiff_t start = b * CBONE_BUNCH;

    return (CboneBunch){.size = (ptrdiff_t)swarm->sizes[b],
                        .x = swarm->x + start,
                        .w = swarm->w + start,
                        .v = swarm->v ? swarm->v + start : NULL,
                        .seed = swarm->seed,
                        .first = (uint64_t)(swarm->first + b) * CBONE_BUNCH};
}

static int threads_for(const CboneSwarm *swarm, double operations)
{
    return cbone_threads(operations * (double)swarm->count / cbone_ranks());
}

/* Rounded up, so that rank 0, which reports, always has bunch 0. */
static int64_t first_of_rank(const CboneSwarm *swarm, int rank)
{
    return (swarm->bunches * rank + cbone_ranks() - 1) / cbone_ranks();
}

CboneSwarm *cbone_swarm_new(CboneRun *run, const CboneLine *line, int growth, bool velocities)
{
    CboneSwarm *swarm = CBONE_NEW(run, CboneSwarm, 1);
    const int64_t start = CBONE_BUNCH / growth;

    swarm->line = line;
    swarm->seed = (uint64_t)cbone_integer(run, "seed");
    swarm->count = 256 * (line->n > 256 ? line->n : 256);
    if (cbone_has(run, "count"))
        swarm->count = cbone_integer(run, "count");
    else
        cbone_chosen(run, "count", (double)swarm->count);
    if (swarm->count < 4 * line->n)
        cbone_warn(run,
                   "count=%g leaves fewer than 4 particles to a mesh interval, so f is mostly "
                   "noise; raise count or lower n",
                   (double)swarm->count);
    swarm->bunches = (swarm->count + start - 1) / start;
    swarm->first = first_of_rank(swarm, cbone_rank());
    swarm->own = first_of_rank(swarm, cbone_rank() + 1) - swarm->first;

    const int64_t room = swarm->own * CBONE_BUNCH;

    cbone_require_memory(run, (double)room * (2 + velocities) * sizeof(double),
                         cbone_format(run, "count=%g", (double)swarm->count));
    swarm->sizes = cbone_array(run, swarm->own);
    swarm->x = cbone_array(run, room);
    swarm->w = cbone_array(run, room);
    swarm->v = velocities ? cbone_array(run, room) : NULL;
    return swarm;
}

double cbone_swarm_unit(const CboneSwarm *swarm)
{
    return swarm->unit;
}

int64_t cbone_swarm_stride(const CboneSwarm *swarm)
{
    const int64_t steps = ((int64_t)1 << 27) / swarm->count;

    return steps > 32 ? steps : 32;
}

void cbone_swarm_each(CboneRun *run, CboneSwarm *swarm, double operations,
                      void (*move)(CboneBunch *bunch, const void *data), const void *data)
{
    const int64_t batch = 64 + (int64_t)(4e9 / (CBONE_BUNCH * operations)); /* between progress */

    for (int64_t from = 0; from < swarm->own; from += batch) {
        const int64_t to = from + batch < swarm->own ? from + batch : swarm->own;

#pragma omp parallel for schedule(guided) num_threads(threads_for(swarm, operations))
        for (int64_t b = from; b < to; b++) {
            const unsigned saved = cbone_flush_subnormals();
            CboneBunch bunch = bunch_at(swarm, b);

            move(&bunch, data);
            swarm->sizes[b] = (double)bunch.size;
            cbone_restore_subnormals(saved);
        }
        cbone_progress(run, -1);
    }
}

/* ---- Loading. The part of f that has one sign is a sum of hats, and has its own particles. ----
 */

typedef struct {
    double *before; /* the mass of the hats before each point, and of all after the last */
    double mass, weight;
    int64_t count;
} Part;

typedef struct {
    const CboneSwarm *swarm;
    Part major, minor;
} Loading;

static Part part_of(CboneRun *run, const CboneLine *line, const double *f, double sign)
{
    const ptrdiff_t points = line->mesh.points;
    double *before = CBONE_NEW(run, double, points + 1);

    for (ptrdiff_t j = 0; j < points; j++)
        before[j + 1] =
            before[j] + (sign * f[j] > 0 ? sign * f[j] * cbone_line_volume(line, j) : 0);
    return (Part){before, before[points], sign, 0};
}

/* Where that mass is reached. `hat` is a guess at its hat, and gets the right one. */
static double place_of(const CboneLine *line, const double *before, double mass, ptrdiff_t *hat)
{
    ptrdiff_t j = *hat;

    if (!(before[j] <= mass && mass < before[j + 1])) {
        j = 0;
        for (ptrdiff_t span = line->mesh.points; span > 1; span -= span / 2)
            j += before[j + span / 2] <= mass ? span / 2 : 0;
    }
    *hat = j;
    double share = (mass - before[j]) / (before[j + 1] - before[j]);

    if (!line->periodic && (j == 0 || j == line->n)) /* half a hat */
        share = (share + (j == 0)) / 2;
    const double at = (double)j + (share < 0.5 ? sqrt(2 * share) - 1 : 1 - sqrt(2 - 2 * share));

    return line->x0 + line->dx * (at < 0 ? at + (double)line->n : at);
}

static void load(CboneBunch *bunch, const void *data)
{
    const Loading *loading = data;
    const CboneSwarm *swarm = loading->swarm;
    const int64_t majority = loading->major.count;
    ptrdiff_t hat = 0;

    bunch->size = 0;
    for (int64_t p = (int64_t)bunch->first / CBONE_BUNCH; p < swarm->count; p += swarm->bunches) {
        const Part *part = p < majority ? &loading->major : &loading->minor;
        const double quantile = ((double)(p < majority ? p : p - majority) + 0.5) / part->count;

        bunch->x[bunch->size] = place_of(swarm->line, part->before, quantile * part->mass, &hat);
        bunch->w[bunch->size++] = part->weight;
    }
}

void cbone_swarm_load(CboneRun *run, CboneSwarm *swarm, const double *f)
{
    const Part above = part_of(run, swarm->line, f, 1), below = part_of(run, swarm->line, f, -1);
    Part major = above.mass < below.mass ? below : above;
    Part minor = above.mass < below.mass ? above : below;

    if (!isfinite(major.mass) || (major.mass > 0 && major.mass < 1e-280))
        cbone_decline(run, "the integral of |f| is %g, which particles cannot share; rescale f",
                      major.mass);
    if (major.mass > 0) {
        /* Rounded up, so that no weight passes 1; what is lost in rounding gets no particle. */
        if (minor.mass > 1e-17 * major.mass)
            minor.count = (int64_t)ceil((double)swarm->count / (1 + major.mass / minor.mass));
        major.count = swarm->count - minor.count;
        swarm->unit = major.mass / (double)major.count;
        if (minor.count > 0)
            minor.weight *= fmin(minor.mass / (double)minor.count / swarm->unit, 1);
        cbone_swarm_each(run, swarm, 40, load, &(Loading){swarm, major, minor});
    }
    cbone_free(run, above.before);
    cbone_free(run, below.before);
}

/* ---- Totals ---- */

/* Each bunch has its own place, so the sum over ranks only adds zeros to it. */
void cbone_swarm_sum(CboneRun *run, const CboneSwarm *swarm, int count,
                     void (*add)(const CboneBunch *bunch, const void *data, double *sums),
                     const void *data, double *totals)
{
    double *shares = cbone_alloc(run, swarm->bunches * count, sizeof(double));

#pragma omp parallel for num_threads(threads_for(swarm, 2 * count))
    for (int64_t b = 0; b < swarm->own; b++) {
        const CboneBunch bunch = bunch_at(swarm, b);

        add(&bunch, data, shares + (swarm->first + b) * count);
    }
    cbone_ranks_sum(run, shares, swarm->bunches * count);
    for (int i = 0; i < count; i++) {
        totals[i] = 0;
        for (int64_t b = 0; b < swarm->bunches; b++)
            totals[i] += shares[b * count + i];
    }
    cbone_free(run, shares);
}

CboneBunch cbone_swarm_sample(const CboneSwarm *swarm)
{
    return swarm->own > 0 ? bunch_at(swarm, 0) : (CboneBunch){0};
}

void cbone_swarm_span(const CboneSwarm *swarm, double *low, double *high)
{
    double least = *low, most = *high;

    for (int64_t b = 0; b < swarm->own; b++) {
        const CboneBunch bunch = bunch_at(swarm, b);

#pragma omp simd reduction(min : least) reduction(max : most)
        for (ptrdiff_t i = 0; i < bunch.size; i++) {
            least = bunch.x[i] < least ? bunch.x[i] : least;
            most = bunch.x[i] > most ? bunch.x[i] : most;
        }
    }
    *low = least;
    *high = most;
}

/* In whole numbers, `one` to a weight of 1. Bins 0 to n are the points; bin n + 1 is elsewhere. */
static void deposit(const CboneBunch *bunch, const double *at, const CboneMesh *mesh, ptrdiff_t n,
                    double one, int64_t *bins)
{
    const double per_length = 1 / mesh->spacing, slack = 1e-3; /* for rounding at the ends */

    for (ptrdiff_t i = 0; i < bunch->size; i++) {
        const double s = (at[i] - mesh->origin) * per_length, weight = bunch->w[i] * one;

        if (!(s > -slack && s < (double)n + slack)) {
            bins[n + 1] += (int64_t)weight;
            continue;
        }
        const ptrdiff_t j = (ptrdiff_t)s < n ? (ptrdiff_t)s : n - 1;
        const double along = s < 0 ? 0 : s > (double)n ? 1 : s - (double)j;
        const int64_t right = (int64_t)(weight * along);

        bins[j] += (int64_t)weight - right;
        bins[j + 1] += right;
    }
}

double cbone_swarm_project(CboneRun *run, const CboneSwarm *swarm, CboneCoordinate coordinate,
                           const CboneMesh *mesh, double *f)
{
    const double *places = coordinate == CBONE_BY_VELOCITY ? swarm->v : swarm->x;

    if (!places)
        cbone_decline(run, "the swarm was made without velocities, so it has no density in v");
    const ptrdiff_t n = mesh->points - !mesh->period, apart = n + 18; /* no shared cache lines */
    const double one = ldexp(1, 61 - ilogb((double)swarm->bunches * CBONE_BUNCH));
    const int threads = threads_for(swarm, swarm->count > 8 * n ? 10 : 0);
    int64_t *bins = cbone_alloc(run, threads * apart, sizeof(int64_t));

#pragma omp parallel for num_threads(threads)
    for (int64_t b = 0; b < swarm->own; b++) {
        const CboneBunch bunch = bunch_at(swarm, b);

        deposit(&bunch, places + b * CBONE_BUNCH, mesh, n, one,
                bins + omp_get_thread_num() * apart);
    }
    for (int thread = 1; thread < threads; thread++)
        for (ptrdiff_t j = 0; j <= n + 1; j++)
            bins[j] += bins[thread * apart + j];
    cbone_ranks_sum_integers(run, bins, n + 2);
    if (mesh->period)
        bins[0] += bins[n];
    for (ptrdiff_t j = 0; j < mesh->points; j++) {
        const bool half = !mesh->period && (j == 0 || j == n);

        f[j] = (double)bins[j] / one * swarm->unit / (half ? mesh->spacing / 2 : mesh->spacing);
    }
    const double outside = (double)bins[n + 1] / one * swarm->unit;

    cbone_free(run, bins);
    return outside;
}
