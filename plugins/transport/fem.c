/* Linear finite elements, with the theta method in time. Second order at theta = 1/2, else first.
 *
 *   (M - theta Z) g = (M + (1 - theta) Z) f        Z = -beta d1 + alpha d2
 *                                                  M = 1 + (1 - tune)/4 d2
 *
 * Integrals weigh the trapezoid rule by `tune` and the midpoint rule by 1 - tune. At 1/3 that is
 * Simpson's rule, which is exact for M; 1 gives finite differences, and 0 constant elements.
 */
#include <cbone/forms/transport-theta.h>

static const CboneParameter parameters[] = {
    {"theta", CBONE_REAL, "0.5", "[0,1]",
     "the weight of the new level; over 0.5 damps short waves"},
    {"tune", CBONE_REAL, "1/3", "[0,1]",
     "the trapezoid rule's share: 1/3 linear elements, 1 differences, 0 constant elements"},
    {"quadrature", CBONE_CHOICE, "tunable", "tunable|gauss",
     "the rule that tune sets, or two Gauss points in each element"},
    CBONE_THETA_SOLVER,
    {0}};

/* A mode grows unless (1 - 2 theta) |z|^2 <= -2 Re z, for z = Z/M. The longest and the shortest
 * waves decide: (1 - 2 theta) beta^2 <= 2 alpha, and 2 (1 - 2 theta) alpha <= tune. */
static double stability_limit(CboneRun *run, double theta, double tune)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const double beta = equation->courant_rate, alpha = equation->diffusion_rate; /* at dt = 1 */

    if (theta >= 0.5 || (alpha == 0 && beta == 0))
        return INFINITY;
    if (alpha == 0 || tune == 0)
        return -1; /* no dt is stable */
    return fmin(2 * alpha / (beta * beta), tune / (2 * alpha)) / (1 - 2 * theta);
}

static CboneStatus discretize(CboneRun *run)
{
    const double theta = cbone_real(run, "theta"), tune = cbone_real(run, "tune");
    const double gauss = 0.5 / sqrt(3);
    CboneThetaRule rule = {theta, .trapezoid = tune, .points = tune < 1, .at = {0.5}};

    if (cbone_choice(run, "quadrature") == 1) {
        if (fabs(tune - 1.0 / 3) > 1e-15)
            cbone_decline(run, "quadrature=gauss replaces the rule that tune sets; give only one");
        rule = (CboneThetaRule){theta, .points = 2, .at = {0.5 - gauss, 0.5 + gauss}};
    }
    return cbone_theta_discretize(run, &rule, stability_limit(run, theta, tune));
}

CBONE_SCHEME(.name = "fem", .summary = "Linear finite elements with a tunable quadrature rule",
             .parameters = parameters, .order = 2,
             .stability = "any dt for theta >= 0.5; else (1 - 2 theta) beta^2 <= 2 alpha <= "
                          "tune/(1 - 2 theta)",
             .discretize = discretize, CBONE_THETA_SCHEME);
