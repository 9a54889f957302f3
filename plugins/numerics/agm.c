/* The arithmetic-geometric mean, from a = 1 and b = sqrt(1 - k^2). Each step doubles the digits.
 *
 *   a, b <- (a + b)/2, sqrt(a b)        K = pi/(a + b)
 */
#include <cbone/forms/elliptic.h>
#include <float.h>
#include <math.h>

typedef struct {
    double a, b;
} Means;

static CboneStatus discretize(CboneRun *run)
{
    CboneElliptic *integral = cbone_elliptic_of(run);
    Means *m = cbone_state(run);

    *m = (Means){1, sqrt((1 - integral->k) * (1 + integral->k))};
    integral->value = M_PI / (m->a + m->b);
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    Means *m = cbone_state(run);

    *m = (Means){(m->a + m->b) / 2, sqrt(m->a * m->b)};
    cbone_elliptic_of(run)->value = M_PI / (m->a + m->b);
    return fabs(m->a - m->b) <= 4 * DBL_EPSILON * m->a ? CBONE_FINISHED : CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "agm", .summary = "The arithmetic-geometric mean", .form = &cbone_elliptic,
             .state_size = sizeof(Means), .discretize = discretize, .next = next);
