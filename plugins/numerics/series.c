/* The classical series in m = k^2. A digit takes about 2.3/(1 - m) terms as m nears 1.
 *
 *   K = (pi/2) sum t_n        t_0 = 1        t_n = t_(n-1) m ((2n - 1)/(2n))^2
 *
 * The terms fall faster than m^n, so those after t_n add less than t_n m/(1 - m). Millions of them
 * may be needed, so the sum is kept in extended precision.
 */
#include <cbone/forms/elliptic.h>
#include <float.h>
#include <math.h>

typedef struct {
    long double m, term, sum;
} Series;

static CboneStatus discretize(CboneRun *run)
{
    CboneElliptic *integral = cbone_elliptic_of(run);

    *(Series *)cbone_state(run) = (Series){(long double)integral->k * integral->k, 1, 1};
    integral->value = M_PI_2;
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    Series *s = cbone_state(run);
    const long double n = cbone_clock(run)->step + 1, ratio = (2 * n - 1) / (2 * n);

    s->term *= s->m * ratio * ratio;
    s->sum += s->term;
    cbone_elliptic_of(run)->value = (double)(M_PI_2l * s->sum);
    return s->term * s->m / (1 - s->m) < DBL_EPSILON / 2 * s->sum ? CBONE_FINISHED : CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "series", .summary = "The classical power series in k^2",
             .form = &cbone_elliptic, .state_size = sizeof(Series), .discretize = discretize,
             .next = next);
