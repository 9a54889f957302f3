/* N particles at random places X, each with the signed weight w = f(X) L/N, projected on the hat
 * functions e_j of n nodes:
 *
 *   g[j] = sum w e_j(X) / int e_j dx
 *
 * The noise is about |f| sqrt(n/N), so twice the nodes and half the error take 8 times the
 * particles.
 */
#include <cbone/forms/approximation.h>
#include <cbone/kit/random.h>

enum { PER_NODE = 256, BATCH = 4096 };

static const CboneParameter parameters[] = {
    {"count", CBONE_INTEGER, NULL, "[1,1e12]", "the number of particles; by default 256 n"},
    {"seed", CBONE_INTEGER, "1", "[0,inf)", "picks the random numbers"},
    {0}};

typedef struct {
    int64_t count, placed;
    double *g;
    double uniform[BATCH];
} Cloud;

static CboneStatus discretize(CboneRun *run)
{
    const ptrdiff_t n = cbone_approximation_of(run)->n;
    Cloud *cloud = cbone_state(run);

    cloud->count = cbone_has(run, "count") ? cbone_integer(run, "count") : PER_NODE * n;
    cloud->g = CBONE_NEW(run, double, n);
    cbone_chosen(run, "count", (double)cloud->count);
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    const CboneApproximation *a = cbone_approximation_of(run);
    Cloud *cloud = cbone_state(run);
    const int64_t batch =
        cloud->count - cloud->placed < BATCH ? cloud->count - cloud->placed : BATCH;
    const double share = (double)(a->n - 1) / (double)cloud->count; /* L/N over the area of a hat */

    cbone_random_uniform((uint64_t)cbone_integer(run, "seed"), 0, (uint64_t)cloud->placed, batch,
                         cloud->uniform);
    for (int64_t p = 0; p < batch; p++) {
        const double x = a->from + (a->to - a->from) * cloud->uniform[p],
                     w = share * cbone_eval(a->f, &x);
        double s;
        const ptrdiff_t j = cbone_approximation_locate(a, x, &s);

        cloud->g[j] += (1 - s) * w;
        cloud->g[j + 1] += s * w;
    }
    cloud->placed += batch;
    cbone_progress(run, (double)cloud->placed / (double)cloud->count);
    if (cloud->placed < cloud->count)
        return CBONE_CONTINUE;
    cloud->g[0] *= 2; /* the ends have half a hat */
    cloud->g[a->n - 1] *= 2;
    return cbone_approximation_draw(run, cbone_approximation_polygon, cloud->g);
}

CBONE_SCHEME(.name = "particles",
             .summary = "Random weighted particles, projected on hat functions",
             .form = &cbone_approximation, .parameters = parameters, .traits = CBONE_RANDOM,
             .order = 1, .refine = "n*2 count*8", .state_size = sizeof(Cloud),
             .discretize = discretize, .next = next);
