/* Shifts the periodic cubic spline through f. Third order, and stable for any dt.
 *
 *   (c[j-1] + 4 c[j] + c[j+1])/6 = f[j]        f[j] <- sum_k c[k] B(j - beta - k)
 *
 * where B is the cubic B-spline. Diffusion commutes with the shift, and follows it as
 * exp(z) = (1 + a1 w)(1 + a2 w) + O(z^4), in which z = alpha d2/M and w = z/(1 - gamma z).
 * M = 1 + d2/12 makes z fourth order; a1 + a2 = 1, a1 a2 = 1/2 - gamma and gamma^2 - gamma + 1/6 =
 * 0 match the series. The larger gamma damps every wave. Each factor is one solve:
 *
 *   f <- (1 - a/gamma) f + (M - gamma alpha d2)^-1 (a/gamma) M f
 */
#include <cbone/forms/transport-theta.h>
#include <cbone/kit/simd.h>
#include <cbone/kit/tridiagonal.h>

typedef struct {
    CboneTridiagonal *interpolation, *diffusion;
    double *c; /* with one periodic image before it and two after */
    CboneRow scaled_mass[2];
    CboneTridiagonalStep factor[2];
} Spline;

static CboneStatus discretize(CboneRun *run)
{
    Spline *spline = cbone_state(run);
    const ptrdiff_t n = cbone_transport_levels(run)->n;
    const double gamma = (3 + sqrt(3)) / 6;

    cbone_transport_sample_with(run, cbone_transport_implicit_step(run), INFINITY);
    const double alpha = cbone_transport_diffusion_number(run), side = 1.0 / 12 - gamma * alpha;

    spline->c = CBONE_NEW(run, double, n + 3) + 1;
    spline->interpolation = cbone_tridiagonal_new(run, n);
    cbone_tridiagonal_factor(spline->interpolation, (CboneRows){&(CboneRow){1.0 / 6, 1, 1.0 / 6}, 1,
                                                                .periodic = true, .summed = true});
    if (alpha == 0)
        return CBONE_CONTINUE;
    for (int i = 0; i < 2; i++) {
        const double share = (0.5 + (i - 0.5) * sqrt(4 * gamma - 1)) / gamma; /* a/gamma */

        spline->scaled_mass[i] = (CboneRow){share / 12, share * 10 / 12, share / 12};
        spline->factor[i] = (CboneTridiagonalStep){{&spline->scaled_mass[i], 1, .periodic = true},
                                                   .keep = 1 - share};
    }
    spline->diffusion = cbone_tridiagonal_new(run, n);
    if (!cbone_tridiagonal_factor(spline->diffusion, (CboneRows){&(CboneRow){side, 1, side}, 1,
                                                                 .periodic = true, .summed = true}))
        return cbone_stop(run, CBONE_FAILED,
                          "at D dt/dx^2 = %g the matrix is singular to rounding; lower dt", alpha);
    return CBONE_CONTINUE;
}

/* The spline at a share s of the way from each of `count` points to the next. */
CBONE_VECTORISED(evaluate, (ptrdiff_t count, double s, const double *c, double *f),
                 (count, s, c, f))
{
    const double r = 1 - s, before = r * r * r / 6, after = s * s * s / 6;
    const double right = 2.0 / 3 - r * r * (1 - r / 2), left = 1 - before - right - after;
    const unsigned saved = cbone_flush_subnormals();

#pragma omp simd
    for (ptrdiff_t j = 0; j < count; j++)
        f[j] = before * c[j - 1] + left * c[j] + right * c[j + 1] + after * c[j + 2];
    cbone_restore_subnormals(saved);
}

static CboneStatus next(CboneRun *run)
{
    const Spline *spline = cbone_state(run);
    const CboneLevels *at = cbone_transport_levels(run);
    const ptrdiff_t n = at->n;
    const double back = fmod(-cbone_transport_courant(run), (double)n), s = back - floor(back);
    const ptrdiff_t origin = ((ptrdiff_t)floor(back) + n) % n; /* the cell that feeds point 0 */
    double *c = spline->c;

    cbone_tridiagonal_solve(spline->interpolation, at->f, c);
    c[-1] = c[n - 1];
    c[n] = c[0];
    c[n + 1] = c[1];
    evaluate(n - origin, s, c + origin, at->fp);
    evaluate(origin, s, c, at->fp + n - origin);
    if (spline->diffusion) {
        cbone_tridiagonal_step(spline->diffusion, &spline->factor[0], at->fp, c);
        cbone_tridiagonal_step(spline->diffusion, &spline->factor[1], c, at->fp);
    }
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "spline", .summary = "Shifts the cubic spline through the points",
             .form = &cbone_transport, .handles = CBONE_ADVECTION | CBONE_DIFFUSION,
             .traits = CBONE_CONSERVATIVE, .order = 3, .stability = "any dt",
             .state_size = sizeof(Spline), .discretize = discretize, .next = next);
