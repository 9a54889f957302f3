/* The loop round a Monte Carlo estimate: threads, ranks, the standard error and when to stop.
 *
 * Paths come in numbered batches. A scheme simulates one batch, with random numbers that depend
 * only on the seed and that number (cbone/kit/random.h), and adds up what it finds. The batches'
 * sums are then added in order, so the result has the same bits on any number of threads or ranks,
 * and the memory needed does not grow with the number of paths.
 */
#ifndef CBONE_KIT_SAMPLING_H
#define CBONE_KIT_SAMPLING_H

#include <cbone/plugin.h>

enum { CBONE_BATCH_PATHS = 1024 };

typedef struct {
    uint64_t seed, number;
    int paths;       /* CBONE_BATCH_PATHS, or fewer in the last batch */
    double *sums;    /* zeroed: sums[0] is for the estimated quantity, sums[1] for its square */
    double *scratch; /* this thread's own, aligned to 64 bytes */
} CboneBatch;

typedef struct {
    /* Runs on any thread, so it must call no service of the run. */
    void (*simulate)(const void *data, const CboneBatch *batch);
    const void *data;
    ptrdiff_t sums, scratch; /* how many numbers of each */
    double work;             /* arithmetic operations in a path, roughly */
    /* How far one path can move sums[0]. A rare event that no path has met yet adds nothing to the
     * variance, so a standard error is not believed before scale/paths is as small. */
    double scale;
    int64_t paths;    /* how many to draw if the user sets neither paths nor std_error, ... */
    double std_error; /* ... unless this error is reached sooner; or 0 */
} CboneSampling;

typedef struct CboneSampler CboneSampler;

/* paths, std_error and seed: the `parameters` of a scheme that uses a sampler. */
extern const CboneParameter cbone_sampler_parameters[];

CboneSampler *cbone_sampler(CboneRun *run, CboneSampling plan);
/* Draws more paths. Returns what the scheme's `next` is to return. */
CboneStatus cbone_sampler_next(CboneRun *run, CboneSampler *sampler);
/* Sum i divided by the paths so far; NaN before the first. */
double cbone_sampler_mean(const CboneSampler *sampler, ptrdiff_t i);
/* The standard error of mean 0. */
double cbone_sampler_error(const CboneSampler *sampler);
/* Reports std_error, paths and the view "history" of mean 0, which is called `name` there. */
void cbone_sampler_report(CboneRun *run, const CboneSampler *sampler, const char *name);

#endif
