/* Fourier modes, f = sum c_k exp(i k x). The linear terms are exact for any dt:
 *
 *   c' = L c + N(c, t)     L = -(i k u + k^2 D - i k^3 b)     N = -i k (c f^2/2 + F(f))_k + s_k
 *
 * N is formed at points, on a mesh so much finer that no product of two modes is taken for a third.
 * With z = L dt, `euler` takes c <- e^z (c + dt N). `etdrk4`, of Cox and Matthews, takes
 *
 *   p = e^(z/2) c + Q N(c)     q = e^(z/2) c + Q N(p)     r = e^(z/2) p + Q (2 N(q) - N(c))
 *   c <- e^z c + dt [(phi1 - 3 phi2 + 4 phi3) N(c) + 2 (phi2 - 2 phi3) (N(p) + N(q))
 *                    + (4 phi3 - phi2) N(r)]
 *
 * where phi_j = sum_i z^i/(i + j)! and Q = (dt/2) phi1(z/2).
 */
#include <cbone/forms/transport.h>
#include <cbone/kit/fourier.h>
#include <cbone/kit/simd.h>
#include <string.h>

static const CboneParameter parameters[] = {
    {"integrator", CBONE_CHOICE, "etdrk4", "etdrk4|euler",
     "for nonlinear terms and sources: fourth or first order"},
    {"dealias", CBONE_CHOICE, "pad", "pad|none",
     "form products on a mesh 3/2 as fine, or on the mesh itself, where they alias"},
    {"filter", CBONE_FORMULA, NULL, "k", "multiplies the mode of wavenumber k >= 0 at each step"},
    {0}};

typedef double complex Mode;

typedef struct {
    const CboneTransport *equation;
    bool nonlinear, euler; /* whether there is an N, and what integrates it */
    ptrdiff_t modes;
    CboneFourier *mesh, *fine;
    double *f, *s; /* on the fine mesh */
    double *k;
    Mode *c;
    Mode *whole, *half, *Q, *first, *middle, *last; /* e^z, e^(z/2), Q and the weights of N */
    Mode *p, *q, *Nc, *Np, *Nq, *Nr;
} Spectrum;

/* C's own product tests for infinities, which keeps a loop from being vectorised. */
CBONE_INLINE Mode times(Mode a, Mode b)
{
    return CMPLX(creal(a) * creal(b) - cimag(a) * cimag(b),
                 creal(a) * cimag(b) + cimag(a) * creal(b));
}

/* ---- Between modes and points. On an even n, modes n/2 and -n/2 meet in one coefficient. ---- */

static void to_points(const Spectrum *s, CboneFourier *fourier, const Mode *c, double *f)
{
    memcpy(fourier->work, c, s->modes * sizeof *c);
    memset(fourier->work + s->modes, 0, (fourier->modes - s->modes) * sizeof *c);
    if (fourier->n == 2 * (s->modes - 1))
        fourier->work[s->modes - 1] = 2 * creal(c[s->modes - 1]);
    cbone_fourier_backward(fourier, fourier->work, f);
}

/* The modes of f, times the number of points. */
static const Mode *to_modes(const Spectrum *s, CboneFourier *fourier, const double *f)
{
    cbone_fourier_forward(fourier, f, fourier->work);
    if (fourier->n == 2 * (s->modes - 1))
        fourier->work[s->modes - 1] /= 2;
    return fourier->work;
}

/* ---- A step ---- */

CBONE_VECTORISED(evaluate, (const Spectrum *s, const Mode *c, double t, Mode *N), (s, c, t, N))
{
    const CboneTransport *equation = s->equation;
    const ptrdiff_t points = s->fine->n;
    const double share = 1 / (double)points, half_c = equation->nonlinearity / 2;
    double *f = s->f;

    to_points(s, s->fine, c, f);
    for (ptrdiff_t j = 0; equation->source && j < points; j++)
        s->s[j] = cbone_transport_source(
            equation, equation->line->x0 + equation->line->length * j / points, t, f[j]);
    for (ptrdiff_t j = 0; j < points; j++)
        f[j] = equation->flux ? cbone_transport_flux(equation, f[j]) : half_c * f[j] * f[j];
    const Mode *flux = to_modes(s, s->fine, f);

#pragma omp simd
    for (ptrdiff_t m = 0; m < s->modes; m++)
        N[m] = CMPLX(share * s->k[m] * cimag(flux[m]), -share * s->k[m] * creal(flux[m]));
    if (equation->source) {
        const Mode *source = to_modes(s, s->fine, s->s);

        for (ptrdiff_t m = 0; m < s->modes; m++)
            N[m] += share * source[m];
    }
}

CBONE_VECTORISED(etdrk4, (Spectrum s, double t, double dt), (s, t, dt))
{
    evaluate(&s, s.c, t, s.Nc);
#pragma omp simd
    for (ptrdiff_t m = 0; m < s.modes; m++)
        s.p[m] = times(s.half[m], s.c[m]) + times(s.Q[m], s.Nc[m]);
    evaluate(&s, s.p, t + dt / 2, s.Np);
#pragma omp simd
    for (ptrdiff_t m = 0; m < s.modes; m++)
        s.q[m] = times(s.half[m], s.c[m]) + times(s.Q[m], s.Np[m]);
    evaluate(&s, s.q, t + dt / 2, s.Nq);
#pragma omp simd
    for (ptrdiff_t m = 0; m < s.modes; m++) /* r takes the place of q */
        s.q[m] = times(s.half[m], s.p[m]) + times(s.Q[m], 2 * s.Nq[m] - s.Nc[m]);
    evaluate(&s, s.q, t + dt, s.Nr);
#pragma omp simd
    for (ptrdiff_t m = 0; m < s.modes; m++)
        s.c[m] = times(s.whole[m], s.c[m]) + times(s.first[m], s.Nc[m]) +
                 times(s.middle[m], s.Np[m] + s.Nq[m]) + times(s.last[m], s.Nr[m]);
}

/* Without an N this is the exact step. */
CBONE_VECTORISED(euler, (Spectrum s, double t, double dt), (s, t, dt))
{
    if (s.nonlinear) {
        evaluate(&s, s.c, t, s.Nc);
        for (ptrdiff_t m = 0; m < s.modes; m++)
            s.c[m] += dt * s.Nc[m];
    }
#pragma omp simd
    for (ptrdiff_t m = 0; m < s.modes; m++)
        s.c[m] = times(s.whole[m], s.c[m]);
}

static CboneStatus leap(CboneRun *run, int64_t steps)
{
    const Spectrum *s = cbone_state(run);
    const CboneClock *clock = cbone_clock(run);
    const unsigned saved = cbone_flush_subnormals();

    for (int64_t step = clock->step; step < clock->step + steps; step++)
        (s->nonlinear && !s->euler ? etdrk4 : euler)(*s, (double)step * clock->dt, clock->dt);
    to_points(s, s->mesh, s->c, cbone_transport_levels(run)->fp);
    cbone_restore_subnormals(saved);
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    return leap(run, 1);
}

/* ---- Setting up ---- */

/* By its series near 0, where phi_j = (phi_(j-1) - 1/(j-1)!)/z would cancel. */
static Mode phi(int j, Mode z)
{
    const double factorial[] = {1, 1, 2, 6};
    Mode sum = 1;

    if (cabs(z) >= 1) {
        sum = cexp(z);
        for (int i = 0; i < j; i++)
            sum = (sum - 1 / factorial[i]) / z;
        return sum;
    }
    for (int i = 18; i > 0; i--)
        sum = 1 + times(sum, z) / (i + j);
    return sum / factorial[j];
}

static Mode linear_rate(const CboneTransport *equation, double k)
{
    return CMPLX(-k * k * equation->diffusion->value,
                 k * (k * k * equation->dispersion - equation->velocity->value));
}

static void tabulate(CboneRun *run, Spectrum *s, double dt)
{
    CboneFormula *filter = cbone_has(run, "filter") ? cbone_formula(run, "filter") : NULL;
    Mode **arrays[] = {&s->whole, &s->Nc, &s->half, &s->Q,  &s->first, &s->middle,
                       &s->last,  &s->p,  &s->q,    &s->Np, &s->Nq,    &s->Nr};
    const size_t used = !s->nonlinear ? 1 : s->euler ? 2 : sizeof arrays / sizeof *arrays;

    for (size_t i = 0; i < used; i++)
        *arrays[i] = CBONE_NEW(run, Mode, s->modes);
    for (ptrdiff_t m = 0; m < s->modes; m++) {
        const Mode z = linear_rate(s->equation, s->k[m]) * dt;
        const double kept = filter ? CBONE_EVAL(filter, s->k[m]) : 1;

        s->whole[m] = kept * cexp(z);
        if (!s->half)
            continue;
        const Mode phi1 = phi(1, z), phi2 = phi(2, z), phi3 = phi(3, z);

        s->half[m] = cexp(z / 2);
        s->Q[m] = dt / 2 * phi(1, z / 2);
        s->first[m] = kept * dt * (phi1 - 3 * phi2 + 4 * phi3);
        s->middle[m] = kept * dt * 2 * (phi2 - 2 * phi3);
        s->last[m] = kept * dt * (4 * phi3 - phi2);
    }
}

/* The first size past 3n/2 that transforms quickly. */
static ptrdiff_t padded(ptrdiff_t n)
{
    static const int odd[] = {1, 3, 5, 7, 9, 15, 25};
    ptrdiff_t best = 4 * n;

    for (size_t i = 0; i < sizeof odd / sizeof *odd; i++) {
        ptrdiff_t size = (ptrdiff_t)2 * odd[i];

        while (2 * size <= 3 * n)
            size *= 2;
        best = size < best ? size : best;
    }
    return best;
}

static CboneStatus previous(CboneRun *run)
{
    Spectrum *s = cbone_state(run);
    const Mode *sums = to_modes(s, s->mesh, cbone_transport_levels(run)->f);

    for (ptrdiff_t m = 0; m < s->modes; m++)
        s->c[m] = sums[m] / (double)s->mesh->n;
    return CBONE_CONTINUE;
}

/* How fast the modes turn, on average over the power of the first level. */
static double mean_frequency(const Spectrum *s)
{
    double power = 1e-12 * creal(s->c[0]) * creal(s->c[0]), turning = 0; /* not of mere rounding */

    for (ptrdiff_t m = 1; m < s->modes; m++) {
        const double here = creal(times(s->c[m], conj(s->c[m])));

        power += here;
        turning += here * fabs(cimag(linear_rate(s->equation, s->k[m])));
    }
    return power > 0 ? turning / power : 0;
}

/* N alone is explicit. It moves mode k at a speed of up to a, which Euler's step amplifies by
 * (a k dt)^2/2 unless diffusion makes up for that. */
static CboneStatus start_clock(CboneRun *run, const Spectrum *s)
{
    const CboneTransport *equation = s->equation;
    const double u = fabs(equation->velocity->value), D = equation->diffusion->value;
    const double dx = equation->line->dx, k = M_PI / dx, t_end = equation->t_end;
    const double a = cbone_needs(run) & CBONE_NONLINEAR ? equation->speed + u : 0;
    const bool plain = a > 0 && u == 0 && equation->dispersion == 0 && !equation->source &&
                       !cbone_has(run, "filter"); /* so that the limit is known */

    if (!s->nonlinear)
        return cbone_transport_sample_with(run, u > 0 ? dx / u / 2 : t_end / 128, INFINITY);
    const double courant = equation->dispersion != 0 ? 0.25 : 0.5;
    const double accurate = fmin(courant * dx / fmax(a, u), 0.1 / mean_frequency(s));

    if (!s->euler)
        return cbone_transport_sample_with(run, accurate,
                                           plain && D == 0 ? M_SQRT2 * 2 / (a * k) : 0);
    return cbone_transport_sample_with(
        run, fmin(fmin(accurate, equation->pace) / 8, fmax(D, 8 / (k * k * t_end)) / (a * a)),
        plain ? 2 * D / (a * a) : 0);
}

static CboneStatus discretize(CboneRun *run)
{
    Spectrum *s = cbone_state(run);
    const CboneLine *line = (s->equation = cbone_transport_of(run))->line;

    s->nonlinear = cbone_needs(run) & (CBONE_NONLINEAR | CBONE_SOURCE);
    s->euler = cbone_choice(run, "integrator") == 1;
    s->fine = s->mesh = cbone_fourier_real(run, line->n);
    s->modes = s->mesh->modes;
    s->c = (Mode *)cbone_array(run, 2 * s->modes);
    s->k = CBONE_NEW(run, double, s->modes);
    for (ptrdiff_t m = 0; m < s->modes; m++)
        s->k[m] = cbone_fourier_wavenumber(line->n, m, line->length);
    if (s->nonlinear && cbone_choice(run, "dealias") == 0)
        s->fine = cbone_fourier_real(run, padded(line->n));
    s->f = CBONE_NEW(run, double, s->nonlinear ? s->fine->n : 0);
    s->s = CBONE_NEW(run, double, s->equation->source ? s->fine->n : 0);
    previous(run); /* the step depends on the first modes */
    start_clock(run, s);
    tabulate(run, s, cbone_clock(run)->dt);
    cbone_stride(run, line->n < 1 << 18 ? 32 : 4);
    return CBONE_CONTINUE;
}

static void report(CboneRun *run)
{
    const Spectrum *s = cbone_state(run);

    if (s->nonlinear)
        cbone_fourier_check_resolved(run, s->mesh, cbone_transport_levels(run)->f);
}

CBONE_SCHEME(.name = "fft", .summary = "Fourier modes: exact for linear terms, ETDRK4 for the rest",
             .form = &cbone_transport, .parameters = parameters,
             .handles = CBONE_ADVECTION | CBONE_DIFFUSION | CBONE_DISPERSION | CBONE_NONLINEAR |
                        CBONE_SOURCE,
             .traits = CBONE_CONSERVATIVE, .order = INFINITY,
             .stability = "any dt for linear terms; a Courant number of 0.9 for nonlinear ones",
             .state_size = sizeof(Spectrum), .discretize = discretize, .previous = previous,
             .next = next, .leap = leap, .report = report);
