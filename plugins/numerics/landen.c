/* The modulus transformation: a descending Landen step, then the one for an imaginary modulus. From
 * P = 1 and m = k^2 it keeps P K(m) the same, and roughly squares m:
 *
 *   c = sqrt(1 - m)        P <- P/sqrt(c)        m <- -(1 - c)^2/(4c)
 *
 * K(m) is then taken as the first term of a series, and the second term tells the error:
 *
 *   classical      pi/2                        m/4
 *   double-angle   pi/(2 sqrt(1 - m/2))        (3/16) (m/(2 - m))^2
 */
#include <cbone/forms/elliptic.h>
#include <float.h>
#include <math.h>

static const CboneParameter parameters[] = {{"series", CBONE_CHOICE, "classical",
                                             "classical|double-angle",
                                             "whose first term stands for K after the last step"},
                                            {0}};

typedef struct {
    double p, m, c;
} Modulus;

/* Stores the estimate, and returns its relative error. */
static double estimate(CboneRun *run, const Modulus *s)
{
    const bool classical = cbone_choice(run, "series") == 0;

    cbone_elliptic_of(run)->value = s->p * M_PI_2 / (classical ? 1 : sqrt(1 - s->m / 2));
    return classical ? fabs(s->m) / 4 : 3 * pow(s->m / (2 - s->m), 2) / 16;
}

static CboneStatus discretize(CboneRun *run)
{
    const double k = cbone_elliptic_of(run)->k;
    Modulus *s = cbone_state(run);

    *s = (Modulus){1, k * k, sqrt((1 - k) * (1 + k))}; /* 1 - k^2 would lose digits near k = 1 */
    estimate(run, s);
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    Modulus *s = cbone_state(run);

    s->p /= sqrt(s->c);
    s->m = -(1 - s->c) * (1 - s->c) / (4 * s->c);
    s->c = sqrt(1 - s->m);
    return estimate(run, s) < DBL_EPSILON / 2 ? CBONE_FINISHED : CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "landen",
             .summary = "Transformations of the modulus, then one term of a series",
             .form = &cbone_elliptic, .parameters = parameters, .state_size = sizeof(Modulus),
             .discretize = discretize, .next = next);
