/* The values and the view of a transport run. */
#include "work.h"

enum { BLOCK = 1024 }; /* sums are taken in blocks, which keeps their rounding small */

static double volume_of(const CboneLine *line, ptrdiff_t j)
{
    return line->packed || line->cylinder || j == 0 || j == line->n ? cbone_line_volume(line, j)
                                                                    : line->dx;
}

static void add_block(const CboneLine *line, const double *f, ptrdiff_t from, Summary *all)
{
    const ptrdiff_t n = line->mesh.points;
    Summary sum = {.min = all->min, .max = all->max};

    for (ptrdiff_t j = from; j < n && j < from + BLOCK; j++) {
        const double volume = volume_of(line, j), x = cbone_mesh_x(&line->mesh, j) - line->x0;

        sum.min = cbone_min(sum.min, f[j]);
        sum.max = cbone_max(sum.max, f[j]);
        sum.volume += volume;
        sum.mass += volume * f[j];
        sum.size += volume * fabs(f[j]);
        sum.square += volume * f[j] * f[j];
        sum.first += volume * f[j] * x;
        sum.second += volume * f[j] * x * x;
        sum.variation += j > 0 ? fabs(f[j] - f[j - 1]) : 0;
        sum.bending += j > 1 ? fabs(f[j] - 2 * f[j - 1] + f[j - 2]) : 0;
    }
    *all = (Summary){sum.min,
                     sum.max,
                     all->volume + sum.volume,
                     all->mass + sum.mass,
                     all->size + sum.size,
                     all->square + sum.square,
                     all->first + sum.first,
                     all->second + sum.second,
                     all->variation + sum.variation,
                     all->bending + sum.bending};
}

Summary transport_summary(const CboneLine *line, const double *f)
{
    Summary all = {.min = INFINITY, .max = -INFINITY};

    for (ptrdiff_t from = 0; from < line->mesh.points; from += BLOCK)
        add_block(line, f, from, &all);
    return all;
}

/* What a Dirichlet end adds to the initial integral of |f|. */
static double pinned_size(const CboneLine *line, const CboneEnd *end)
{
    return end->kind == CBONE_END_DIRICHLET
               ? volume_of(line, end->point) * fabs(cbone_end_data(end, 0))
               : 0;
}

static void report_moments(CboneRun *run, const Summary *now)
{
    const CboneLine *line = cbone_transport_of(run)->line;
    const Summary *initial = &work_of(run)->initial;

    cbone_value(run, "max", now->max);
    cbone_value(run, "min", now->min);
    cbone_value(run, "mass", now->mass);
    if (initial->size >
        (1 + 1e-9) * (pinned_size(line, line->left) + pinned_size(line, line->right)))
        cbone_value(run, "mass_drift", (now->mass - initial->mass) / initial->size);
    if (fabs(now->mass) > now->size / 2) { /* else f is no distribution */
        const double mean = now->first / now->mass;

        cbone_value(run, "mean_x", line->x0 + mean);
        cbone_value(run, "variance_x", now->second / now->mass - mean * mean);
    }
}

void cbone_transport_measure(CboneRun *run, double (*exact)(void *data, double x), void *data)
{
    const CboneLine *line = cbone_transport_of(run)->line;
    const double *f = cbone_transport_levels(run)->f;
    const Summary now = transport_summary(line, f);

    report_moments(run, &now);
    cbone_view(run, (CboneView){.name = "solution", .mesh = &line->mesh});
    cbone_field(run, (CboneField){.name = "f", .data = f});
    if (exact)
        cbone_line_errors(run, line, f, exact, data);
    if (cbone_clock(run)->step == cbone_clock(run)->steps)
        transport_voice_doubts(run, &now, exact != NULL);
}
