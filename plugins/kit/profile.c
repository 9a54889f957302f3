/* Coefficients between the points of a mesh, for particles. */
#include <cbone/kit/elementary.h>
#include <cbone/kit/swarm.h>
#include <math.h>
#include <string.h>

/* `s` counts intervals from the origin whatever `first` is, so that a longer table rounds alike. */
CBONE_VECTORISED(interpolate,
                 (CboneProfile p, ptrdiff_t size, const double *x, double *value, double *slope),
                 (p, size, x, value, slope))
{
    const double per_length = 1 / p.spacing, first = (double)p.first, last = (double)p.last - 1;
    uint64_t at[CBONE_BUNCH];
    double ends[CBONE_BUNCH][2];

#pragma omp simd
    for (ptrdiff_t i = 0; i < size; i++) {
        const double s = (x[i] - p.origin) * per_length, below = floor(s);
        const double from_first = below > first ? below : first;
        const double j = from_first < last ? from_first : last;

        at[i] = cbone_bits_of(j - first + 0x1p52) << 12 >> 12; /* AVX2 has no such cast */
        value[i] = s - j;
    }
    for (ptrdiff_t i = 0; i < size; i++) /* a loop of its own, as pairs load faster than a gather */
        memcpy(ends[i], p.values + at[i], sizeof ends[i]);
#pragma omp simd
    for (ptrdiff_t i = 0; i < size; i++) {
        const double rise = ends[i][1] - ends[i][0];

        value[i] = ends[i][0] + value[i] * rise;
        slope[i] = rise * per_length;
    }
}

void cbone_profile_at(const CboneProfile *profile, const CboneBunch *bunch, double *value,
                      double *slope)
{
    interpolate(*profile, bunch->size, bunch->x, value, slope);
}

/* Over a step of sqrt(2 D dt), the square of the relative change in D is 2 D_x^2 dt/D. */
double cbone_profile_step(const CboneProfile *diffusion)
{
    const double *D = diffusion->values;
    double step = INFINITY;

    for (ptrdiff_t j = 0; j < diffusion->last - diffusion->first; j++) {
        const double D_x = (D[j + 1] - D[j]) / diffusion->spacing;

        if (D_x != 0)
            step = fmin(step, 0.05 * (D[j] + D[j + 1]) / 2 / D_x / D_x);
    }
    return step;
}

void cbone_profile_check_step(CboneRun *run, const CboneProfile *diffusion)
{
    const double step = cbone_profile_step(diffusion), dt = cbone_clock(run)->dt;

    if (dt > 10 * step)
        cbone_warn(run,
                   "with dt=%g particles jump over changes in the diffusion, which biases f there; "
                   "try dt=%.1g",
                   dt, step);
}
