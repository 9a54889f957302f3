/* Euler's method and central differences in S. With a = (sigma S/h)^2 and b = (r - q) S/h,
 *
 *   V[j] <- V[j] + dt (a (V[j+1] - 2 V[j] + V[j-1])/2 + b (V[j+1] - V[j-1])/2 - r V[j])
 *
 * An American option then takes the payoff wherever that is more. Stability needs dt (a + r) <= 1
 * at the top node, and dt b^2 <= a. So dt falls as h^2, and the error does too.
 */
#include <cbone/forms/option.h>
#include <cbone/kit/simd.h>
#include <math.h>

static CboneStatus discretize(CboneRun *run)
{
    const CboneOption *o = cbone_option_grid(run, CBONE_EVEN_IN_S);
    const double a = pow(o->volatility * o->s[o->n] / o->h, 2);
    const double carried = pow((o->rate - o->dividend) / o->volatility, 2); /* b^2/a */

    cbone_option_clock(run, (CboneStepping){.limit = 1 / fmax(a + fmax(o->rate, 0), carried)});
    return CBONE_CONTINUE;
}

CBONE_VECTORISED(step, (CboneOption o, double dt), (o, dt))
{
    const double diffusion = pow(o.volatility / o.h, 2), drift = (o.rate - o.dividend) / o.h;
    const double *v = o.v, barred = o.american ? 0 : INFINITY;

#pragma omp simd
    for (ptrdiff_t j = 1; j < o.n; j++) {
        const double a = diffusion * o.s[j] * o.s[j], b = drift * o.s[j];
        const double held = v[j] + dt * (a * (v[j + 1] - 2 * v[j] + v[j - 1]) / 2 +
                                         b * (v[j + 1] - v[j - 1]) / 2 - o.rate * v[j]);
        const double exercised = o.payoff[j] - barred;

        o.vp[j] = held < exercised ? exercised : held;
    }
}

static CboneStatus next(CboneRun *run)
{
    const unsigned saved = cbone_flush_subnormals();

    step(*cbone_option_of(run), cbone_clock(run)->dt);
    cbone_restore_subnormals(saved);
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "explicit", .summary = "Euler's method with central differences in S",
             .form = &cbone_option, .handles = CBONE_EARLY_EXERCISE, .order = 2,
             .stability = "dt (sigma^2 S^2/h^2 + r) <= 1 at the top node; dt (r - q)^2 <= sigma^2",
             .refine = "n*2 steps*4", .discretize = discretize, .next = next);
