/* The series that follows from sin^2 t = (1 - cos 2t)/2. With m = k^2 and q = m/(2 - m),
 *
 *   K = pi/(2 sqrt(1 - m/2)) sum d_n        d_0 = 1        d_n = d_(n-1) q^2 (4n - 1)(4n - 3)/(16
 * n^2)
 *
 * It runs in q^2, which is far below m, so it needs a third to a quarter of the classical terms.
 * Those after d_n add less than d_n q^2/(1 - q^2).
 */
#include <cbone/forms/elliptic.h>
#include <float.h>
#include <math.h>

typedef struct {
    long double q2, term, sum;
} Series;

static CboneStatus discretize(CboneRun *run)
{
    CboneElliptic *integral = cbone_elliptic_of(run);
    const long double m = (long double)integral->k * integral->k, q = m / (2 - m);
    const long double first = M_PI_2l / sqrtl(1 - m / 2);

    *(Series *)cbone_state(run) = (Series){q * q, first, first};
    integral->value = (double)first;
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    Series *s = cbone_state(run);
    const long double n = cbone_clock(run)->step + 1;

    s->term *= s->q2 * (4 * n - 1) * (4 * n - 3) / (16 * n * n);
    s->sum += s->term;
    cbone_elliptic_of(run)->value = (double)s->sum;
    return s->term * s->q2 / (1 - s->q2) < DBL_EPSILON / 2 * s->sum ? CBONE_FINISHED
                                                                    : CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "double-angle", .summary = "The faster series in (k^2/(2 - k^2))^2",
             .form = &cbone_elliptic, .state_size = sizeof(Series), .discretize = discretize,
             .next = next);
