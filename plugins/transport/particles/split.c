/* Splitting particles where more of them are wanted. */
#include "walk.h"

CboneProfile weight_limit(CboneRun *run, const CboneLine *line)
{
    CboneFormula *formula = cbone_formula(run, "split");
    double *limit = CBONE_NEW(run, double, line->n + 1);

    for (ptrdiff_t j = 0; j <= line->n; j++) {
        const double x = cbone_line_wrap(line, cbone_line_x(line, j));

        limit[j] = CBONE_EVAL(formula, x);
        if (!(limit[j] > 0))
            cbone_refuse(run, "split is %g at x=%g; a weight limit must be more than 0", limit[j],
                         x);
    }
    return profile_of(line, limit);
}

/* Absorbed particles make room for the halves. */
void split(const Walk *walk, CboneBunch *bunch)
{
    double limit[CBONE_BUNCH], slope[CBONE_BUNCH], *x = bunch->x, *w = bunch->w;
    ptrdiff_t size = 0;

    for (ptrdiff_t i = 0; i < bunch->size; i++) {
        x[size] = x[i];
        w[size] = w[i];
        size += w[i] != 0;
    }
    bunch->size = size;
    cbone_profile_at(&walk->limit, bunch, limit, slope);
    for (ptrdiff_t i = 0; i < size; i++)
        while (fabs(w[i]) > limit[i] && size < CBONE_BUNCH) {
            x[size] = x[i];
            w[size] = w[i] /= 2;
            limit[size++] = limit[i];
        }
    bunch->size = size;
}

/* Counts the particles that are left, and those that have no room to split. */
static void census(const CboneBunch *bunch, const void *data, double *sums)
{
    const Walk *walk = data;
    double limit[CBONE_BUNCH], slope[CBONE_BUNCH];
    ptrdiff_t living = 0;

    for (ptrdiff_t i = 0; i < bunch->size; i++)
        living += bunch->w[i] != 0;
    sums[0] = (double)living;
    if (!walk->limit.values || living < CBONE_BUNCH)
        return;
    cbone_profile_at(&walk->limit, bunch, limit, slope);
    for (ptrdiff_t i = 0; i < CBONE_BUNCH; i++)
        sums[1] += fabs(bunch->w[i]) > limit[i];
}

void report_census(CboneRun *run)
{
    const Walk *walk = cbone_state(run);
    double sums[2];

    cbone_swarm_sum(run, walk->swarm, 2, census, walk, sums);
    cbone_value(run, "particles", sums[0]);
    if (sums[1] > 0)
        cbone_warn(run,
                   "%.0f particles are heavier than split allows, for lack of room; raise room",
                   sums[1]);
}
