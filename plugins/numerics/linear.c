/* Straight lines between the values at n nodes, a step h apart. The error is at most h^2 |f''|/8,
 * and that of the slope h |f''|/2.
 */
#include <cbone/forms/approximation.h>

typedef struct {
    const double *f;
} Nodes;

static CboneStatus discretize(CboneRun *run)
{
    ((Nodes *)cbone_state(run))->f = cbone_approximation_sample(run, false);
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    return cbone_approximation_draw(run, cbone_approximation_polygon,
                                    ((Nodes *)cbone_state(run))->f);
}

CBONE_SCHEME(.name = "linear", .summary = "Straight lines between the nodes",
             .form = &cbone_approximation, .order = 2, .state_size = sizeof(Nodes),
             .discretize = discretize, .next = next);
