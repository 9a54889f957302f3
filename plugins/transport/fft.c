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
#include "fft/fft.h"

static const CboneParameter parameters[] = {
    {"integrator", CBONE_CHOICE, "etdrk4", "etdrk4|euler",
     "for nonlinear terms and sources: fourth or first order"},
    {"dealias", CBONE_CHOICE, "pad", "pad|none",
     "form products on a mesh 3/2 as fine, or on the mesh itself, where they alias"},
    {"filter", CBONE_FORMULA, NULL, "k", "multiplies the mode of wavenumber k >= 0 at each step"},
    {0}};

/* ---- A step ---- */

CBONE_VECTORISED(etdrk4, (Spectrum s, double t, double dt), (s, t, dt))
{
    evaluate(&s, s.c, t, s.Nc);
#pragma omp simd
    for (ptrdiff_t m = 0; m < s.modes; m++)
        s.p[m] = cbone_times(s.half[m], s.c[m]) + cbone_times(s.Q[m], s.Nc[m]);
    evaluate(&s, s.p, t + dt / 2, s.Np);
#pragma omp simd
    for (ptrdiff_t m = 0; m < s.modes; m++)
        s.q[m] = cbone_times(s.half[m], s.c[m]) + cbone_times(s.Q[m], s.Np[m]);
    evaluate(&s, s.q, t + dt / 2, s.Nq);
#pragma omp simd
    for (ptrdiff_t m = 0; m < s.modes; m++) /* r takes the place of q */
        s.q[m] = cbone_times(s.half[m], s.p[m]) + cbone_times(s.Q[m], 2 * s.Nq[m] - s.Nc[m]);
    evaluate(&s, s.q, t + dt, s.Nr);
#pragma omp simd
    for (ptrdiff_t m = 0; m < s.modes; m++)
        s.c[m] = cbone_times(s.whole[m], s.c[m]) + cbone_times(s.first[m], s.Nc[m]) +
                 cbone_times(s.middle[m], s.Np[m] + s.Nq[m]) + cbone_times(s.last[m], s.Nr[m]);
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
        s.c[m] = cbone_times(s.whole[m], s.c[m]);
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
        sum = 1 + cbone_times(sum, z) / (i + j);
    return sum / factorial[j];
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

static CboneStatus previous(CboneRun *run)
{
    Spectrum *s = cbone_state(run);
    const Mode *sums = to_modes(s, s->mesh, cbone_transport_levels(run)->f);

    for (ptrdiff_t m = 0; m < s->modes; m++)
        s->c[m] = sums[m] / (double)s->mesh->n;
    return CBONE_CONTINUE;
}

static CboneStatus discretize(CboneRun *run)
{
    Spectrum *s = cbone_state(run);

    s->equation = cbone_transport_of(run);
    s->nonlinear = cbone_needs(run) & (CBONE_NONLINEAR | CBONE_SOURCE);
    s->euler = cbone_choice(run, "integrator") == 1;
    plan_modes(run, s, cbone_choice(run, "dealias") == 0);
    previous(run); /* the step depends on the first modes */
    start_clock(run, s);
    tabulate(run, s, cbone_clock(run)->dt);
    cbone_stride(run, s->mesh->n < 1 << 18 ? 32 : 4);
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
