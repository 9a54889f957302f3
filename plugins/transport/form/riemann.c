/* The flux G(f) = u f + c f^2/2 + F(f) along a strip, and across a jump. */
#include "work.h"

CBONE_VECTORISED(quadratic_flux,
                 (ptrdiff_t n, double c, const double *u, const double *f, double *G),
                 (n, c, u, f, G))
{
#pragma omp simd
    for (ptrdiff_t i = 0; i < n; i++)
        G[i] = (u[i] + c / 2 * f[i]) * f[i];
}

void cbone_strip_flux(const CboneStrip *strip, ptrdiff_t n, const double *u, const double *f,
                      double *G)
{
    if (!strip->equation->flux) {
        quadratic_flux(n, strip->equation->nonlinearity, u, f, G);
        return;
    }
    for (ptrdiff_t i = 0; i < n; i++)
        G[i] = u[i] * f[i] + cbone_transport_flux(strip->equation, f[i]);
}

/* The flux between states that differ by `jump`, whose waves keep between two speeds. */
CBONE_INLINE double hll(double G_left, double G_right, double jump, double slowest, double fastest)
{
    const double mixed =
        (fastest * G_left - slowest * G_right + fastest * slowest * jump) / (fastest - slowest);

    return slowest >= 0 ? G_left : fastest <= 0 ? G_right : mixed;
}

CBONE_VECTORISED(quadratic_upwind,
                 (ptrdiff_t n, double c, const double *u, const double *l, const double *r,
                  double *flux),
                 (n, c, u, l, r, flux))
{
    if (c == 0) {
#pragma omp simd
        for (ptrdiff_t i = 0; i < n; i++)
            flux[i] = cbone_max(u[i], 0) * l[i] + cbone_min(u[i], 0) * r[i];
        return;
    }
#pragma omp simd
    for (ptrdiff_t i = 0; i < n; i++) {
        const double a = u[i] + c * l[i], b = u[i] + c * r[i];

        flux[i] = hll((u[i] + a) / 2 * l[i], (u[i] + b) / 2 * r[i], r[i] - l[i], cbone_min(a, b),
                      cbone_max(a, b));
    }
}

/* Widens two speeds by those at inflections between two values. Returns whether there are any. */
static bool widen_speeds(const CboneTransport *equation, double a, double b, double speeds[2])
{
    bool any = false;

    for (int k = 0; k < equation->work->inflection_count; k++) {
        const Inflection *turn = &equation->work->inflections[k];

        if (turn->f >= cbone_min(a, b) && turn->f <= cbone_max(a, b)) {
            speeds[0] = cbone_min(speeds[0], turn->speed);
            speeds[1] = cbone_max(speeds[1], turn->speed);
            any = true;
        }
    }
    return any;
}

static double general_upwind(const CboneTransport *equation, double u, double l, double r)
{
    const double G_left = u * l + cbone_transport_flux(equation, l);

    if (l == r)
        return G_left;
    const double a = cbone_transport_flux_slope(equation, l);
    const double b = cbone_transport_flux_slope(equation, r);
    double speeds[] = {cbone_min(a, b), cbone_max(a, b)};

    widen_speeds(equation, l, r, speeds);
    return hll(G_left, u * r + cbone_transport_flux(equation, r), r - l, u + speeds[0],
               u + speeds[1]);
}

void cbone_strip_upwind(const CboneStrip *strip, const double *left, const double *right,
                        double *flux)
{
    if (!strip->equation->flux) {
        quadratic_upwind(strip->n, strip->equation->nonlinearity, strip->u, left, right, flux);
        return;
    }
    for (ptrdiff_t i = 0; i < strip->n; i++)
        flux[i] = general_upwind(strip->equation, strip->u[i], left[i], right[i]);
}

CBONE_VECTORISED(running_max, (ptrdiff_t n, int width, const double *a, double *most),
                 (n, width, a, most))
{
#pragma omp simd
    for (ptrdiff_t i = 0; i < n; i++)
        most[i] = fabs(a[i]);
    for (int k = 1; k < width; k++) {
#pragma omp simd
        for (ptrdiff_t i = 0; i < n; i++)
            most[i] = cbone_max(most[i], fabs(a[i + k]));
    }
}

void cbone_strip_speed(const CboneStrip *strip, int reach, double *speed)
{
    const CboneTransport *equation = strip->equation;
    const double *f = strip->f - reach, *u = strip->u_points - reach, c = equation->nonlinearity;
    const ptrdiff_t points = strip->n + reach + reach - 1;
    double a[CBONE_STRIP] = {0};

    for (ptrdiff_t j = 0; j < points; j++)
        a[j] = u[j] + c * f[j];
    for (ptrdiff_t j = 0; j < points && equation->flux; j++) {
        const double slope = cbone_transport_flux_slope(equation, f[j]);
        double speeds[] = {slope, slope};

        widen_speeds(equation, f[j], f[j + 1 < points ? j + 1 : j], speeds);
        a[j] = cbone_max(fabs(u[j] + speeds[0]), fabs(u[j] + speeds[1]));
    }
    running_max(strip->n, 2 * reach, a, speed);
}

/* Slopes beside a Dirichlet end are one-sided, so a jump there would let in the wrong amount. */
static void guard_end(const CboneStrip *strip, const CboneEnd *end, double *flux)
{
    const CboneTransport *equation = strip->equation;
    const ptrdiff_t i = end->point + (end->outward < 0) - strip->first;

    if (end->kind == CBONE_END_DIRICHLET && i >= 0 && i < strip->n &&
        equation->speed * equation->line->dx > 2 * equation->diffusion->most &&
        fabs(strip->f[i] - strip->f[i - 1]) > transport_span(equation) / 8)
        flux[i] = general_upwind(equation, strip->u[i], strip->f[i - 1], strip->f[i]);
}

/* A sharpening scheme can hold a jump together that should split into a shock and a fan, which
 * takes an inflection of the flux. A centred one has no dissipation where a fan opens both ways. */
void transport_guard_entropy(const CboneStrip *strip, bool centred, double *flux)
{
    const CboneTransport *equation = strip->equation;
    const double *f = strip->f, large = transport_span(equation) / 8;

    if (!centred) {
        guard_end(strip, equation->line->left, flux);
        guard_end(strip, equation->line->right, flux);
    }
    if (equation->work->inflection_count == 0 &&
        !(centred && (equation->flux || equation->nonlinearity != 0)))
        return;
    for (ptrdiff_t i = 0; i < strip->n; i++) {
        const double least = cbone_min(cbone_min(f[i - 2], f[i - 1]), cbone_min(f[i], f[i + 1]));
        const double most = cbone_max(cbone_max(f[i - 2], f[i - 1]), cbone_max(f[i], f[i + 1]));

        if (most - least <= large)
            continue;
        if (widen_speeds(equation, least, most, (double[]){0, 0}) ||
            (centred && strip->u[i] + cbone_transport_flux_slope(equation, f[i - 1]) <= 0 &&
             strip->u[i] + cbone_transport_flux_slope(equation, f[i]) >= 0))
            flux[i] = general_upwind(equation, strip->u[i], f[i - 1], f[i]);
    }
}
