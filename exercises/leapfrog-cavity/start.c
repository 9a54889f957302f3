/* Leapfrog for f_tt = c^2 f_xx in a cavity:   v <- v + dt c^2 d2 f/dx^2,   f <- f + dt v */
#include <cbone/forms/wave.h>

static bool reflects(const CboneEnd *end)
{
    double g;

    return (end->kind == CBONE_END_DIRICHLET || end->kind == CBONE_END_NEUMANN) &&
           cbone_formula_constant(end->g, &g) && g == 0;
}

static CboneStatus discretize(CboneRun *run)
{
    const CboneWave *wave = cbone_wave_of(run);
    const CboneLine *line = wave->line;

    if (!reflects(line->left) || !reflects(line->right) || line->cylinder || line->packed ||
        wave->damping || wave->source)
        cbone_decline(run, "this is for a plain cavity whose ends are dirichlet:0 or neumann:0");
    cbone_wave_start(run, line->dx / wave->speed);
    return CBONE_CONTINUE;
}

/* Changes v by the acceleration over a time `span`. The points are 0 to n - 1. */
static void kick(const CboneWave *wave, double span)
{
    const double *f = wave->f, k = span * pow(wave->speed / wave->line->dx, 2);
    const ptrdiff_t n = wave->n;

    for (ptrdiff_t j = 1; j < n - 1; j++)
        wave->v[j] += k * (f[j + 1] - 2 * f[j] + f[j - 1]);
}

static CboneStatus previous(CboneRun *run)
{
    kick(cbone_wave_of(run), 0);
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    const CboneWave *wave = cbone_wave_of(run);
    const double dt = cbone_clock(run)->dt;

    kick(wave, dt);
    for (ptrdiff_t j = 0; j < wave->n; j++)
        wave->fp[j] = wave->f[j] + dt * wave->v[j];
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "leapfrog-cavity", .form = &cbone_wave, .discretize = discretize,
             .previous = previous, .next = next);
