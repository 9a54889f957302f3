/* Monte Carlo in rounds of batches. A round's size never depends on who is there to share it. */
#include <cbone/kit/sampling.h>
#include <cbone/ranks.h>
#include <math.h>
#include <omp.h>
#include <string.h>

enum {
    FEWEST_BATCHES = 16, /* in the first round, and the least that the table holds */
    TABLE_SIZE = 1 << 16,
    HISTORY = 256 /* a point at every tenth more paths reaches past MOST_PATHS */
};

#define MOST_PATHS 1e12
#define ROUND_WORK 2e9 /* operations between looks at the clock */

const CboneParameter cbone_sampler_parameters[] = {
    {"paths", CBONE_INTEGER, NULL, "[2,1e12]", "paths to draw; with std_error, the most allowed"},
    {"std_error", CBONE_REAL, NULL, "(0,inf)", "stop once the standard error is this small"},
    {"seed", CBONE_INTEGER, "1", "[0,inf)", "picks the random numbers"},
    {0}};

struct CboneSampler {
    CboneSampling plan; /* with the user's paths and std_error */
    bool demanded;      /* to miss that std_error is a failure */
    uint64_t seed;
    int64_t drawn;
    double *total;
    ptrdiff_t rows;
    double *table; /* a row of sums for each batch of a round */
    int threads;
    double *scratch;
    int points;
    double paths[HISTORY], mean[HISTORY], low[HISTORY], high[HISTORY];
};

CboneSampler *cbone_sampler(CboneRun *run, CboneSampling plan)
{
    CboneSampler *s = CBONE_NEW(run, CboneSampler, 1);
    const double batch_work = plan.work * CBONE_BATCH_PATHS;

    s->demanded = cbone_has(run, "std_error");
    if (s->demanded || cbone_has(run, "paths")) {
        plan.paths = cbone_has(run, "paths") ? cbone_integer(run, "paths") : (int64_t)MOST_PATHS;
        plan.std_error = s->demanded ? cbone_real(run, "std_error") : 0;
    }
    if (plan.std_error == 0)
        cbone_chosen(run, "paths", (double)plan.paths);
    plan.scratch = (plan.scratch + 7) / 8 * 8;
    s->plan = plan;
    s->seed = (uint64_t)cbone_integer(run, "seed");
    s->rows = (ptrdiff_t)fmax(fmin(TABLE_SIZE / (double)plan.sums, ROUND_WORK / batch_work),
                              FEWEST_BATCHES);
    s->threads = cbone_threads((double)s->rows * batch_work);
    s->total = CBONE_NEW(run, double, plan.sums);
    s->table = CBONE_NEW(run, double, s->rows *plan.sums);
    s->scratch = CBONE_NEW(run, double, s->threads *plan.scratch);
    return s;
}

double cbone_sampler_mean(const CboneSampler *sampler, ptrdiff_t i)
{
    return sampler->drawn ? sampler->total[i] / (double)sampler->drawn : NAN;
}

static double variance(const CboneSampler *s)
{
    const double mean = cbone_sampler_mean(s, 0), n = (double)s->drawn;
    const double spread = cbone_sampler_mean(s, 1) - mean * mean;

    return spread < 0 ? 0 : spread * n / (n - 1);
}

double cbone_sampler_error(const CboneSampler *sampler)
{
    return sqrt(variance(sampler) / (double)sampler->drawn);
}

/* The paths that the goal takes, as far as those drawn can tell. */
static double needed(const CboneSampler *s)
{
    const double goal = s->plan.std_error;

    if (goal == 0 || s->drawn == 0)
        return (double)s->plan.paths;
    return fmax(variance(s) / goal / goal, s->plan.scale / goal);
}

/* Towards a goal, a round at most quadruples the paths, so an early guess cannot overshoot far. */
static ptrdiff_t round_size(const CboneSampler *s)
{
    const double drawn = (double)s->drawn;
    double paths = (double)s->plan.paths - drawn;

    if (s->plan.std_error > 0)
        paths = fmin(paths, fmax(fmin(needed(s) - drawn, 3 * drawn),
                                 (double)FEWEST_BATCHES * CBONE_BATCH_PATHS));
    return (ptrdiff_t)fmin(ceil(paths / CBONE_BATCH_PATHS), (double)s->rows);
}

static int paths_after(const CboneSampler *s, int64_t drawn)
{
    return (int)fmin((double)(s->plan.paths - drawn), CBONE_BATCH_PATHS);
}

/* No more than have scratch space. */
static int threads_for(const CboneSampler *s, ptrdiff_t batches)
{
    const int paying =
        cbone_threads(s->plan.work * CBONE_BATCH_PATHS * (double)batches / cbone_ranks());

    return paying < s->threads ? paying : s->threads;
}

/* Fills this rank's rows of the table. The others stay zero, so the sum over ranks is exact. */
static void simulate_round(CboneSampler *s, ptrdiff_t batches)
{
    const CboneSampling *plan = &s->plan;
    const int rank = cbone_rank(), ranks = cbone_ranks();

    memset(s->table, 0, batches * plan->sums * sizeof(double));
#pragma omp parallel for schedule(guided) num_threads(threads_for(s, batches))
    for (ptrdiff_t b = rank; b < batches; b += ranks) {
        const int64_t before = s->drawn + b * CBONE_BATCH_PATHS;

        plan->simulate(plan->data,
                       &(CboneBatch){.seed = s->seed,
                                     .number = (uint64_t)before / CBONE_BATCH_PATHS,
                                     .paths = paths_after(s, before),
                                     .sums = s->table + b * plan->sums,
                                     .scratch = s->scratch + omp_get_thread_num() * plan->scratch});
    }
}

/* The last point of the history follows the estimate until it is a tenth past the one before. */
static void remember(CboneSampler *s)
{
    const double mean = cbone_sampler_mean(s, 0), margin = 2 * cbone_sampler_error(s);

    if (s->points < 2 ||
        (s->points < HISTORY && s->paths[s->points - 1] >= 1.1 * s->paths[s->points - 2]))
        s->points++;
    s->paths[s->points - 1] = (double)s->drawn;
    s->mean[s->points - 1] = mean;
    s->low[s->points - 1] = mean - margin;
    s->high[s->points - 1] = mean + margin;
}

static CboneStatus judge(CboneRun *run, const CboneSampler *s)
{
    const double error = cbone_sampler_error(s), drawn = (double)s->drawn, need = needed(s);

    if (!isfinite(error))
        return cbone_stop(run, CBONE_FAILED, "the paths overflow; use smaller amounts or rates");
    if (drawn >= need || (s->drawn == s->plan.paths && !s->demanded)) {
        cbone_chosen(run, "paths", drawn);
        return CBONE_FINISHED;
    }
    if (!s->demanded || (s->drawn < s->plan.paths && need < 2 * MOST_PATHS))
        return CBONE_CONTINUE;
    return cbone_stop(
        run, CBONE_NOT_CONVERGED, "std_error=%g needs about %.2g paths, and %.0f gave %.2g; %s",
        s->plan.std_error, need, drawn, error,
        need < MOST_PATHS ? "raise paths, or leave it out" : "the limit is 1e12, so ask for less");
}

CboneStatus cbone_sampler_next(CboneRun *run, CboneSampler *sampler)
{
    const ptrdiff_t batches = round_size(sampler), sums = sampler->plan.sums;

    /* First, so that a timeout falls between rounds and the estimate so far is reported. */
    cbone_progress(run,
                   (double)sampler->drawn / fmin(needed(sampler), (double)sampler->plan.paths));
    simulate_round(sampler, batches);
    cbone_ranks_sum(run, sampler->table, batches * sums);
    for (ptrdiff_t b = 0; b < batches; b++) {
        for (ptrdiff_t i = 0; i < sums; i++)
            sampler->total[i] += sampler->table[b * sums + i];
        sampler->drawn += paths_after(sampler, sampler->drawn);
        remember(sampler);
    }
    return judge(run, sampler);
}

void cbone_sampler_report(CboneRun *run, const CboneSampler *sampler, const char *name)
{
    const CboneMesh paths = {.dimension = 1, .points = sampler->points, .x = sampler->paths};

    if (sampler->drawn == 0)
        return;
    cbone_value(run, "std_error", cbone_sampler_error(sampler));
    cbone_value(run, "paths", (double)sampler->drawn);
    cbone_view(run, (CboneView){"history", &paths, "paths", .style = CBONE_LOG_X});
    cbone_field(run, (CboneField){.name = name, .data = sampler->mean});
    cbone_field(run, (CboneField){.name = "low", .data = sampler->low});
    cbone_field(run, (CboneField){.name = "high", .data = sampler->high});
}
