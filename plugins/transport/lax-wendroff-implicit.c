/* Implicit Lax-Wendroff, or the box scheme: f_t + u f_x = 0 in the middle of a cell of space and
 * time. Second order, stable for any dt, and exact at |beta| = 1. For u > 0, with g the new level,
 *
 *   r g[j-1] + g[j] = f[j-1] + r f[j]        r = (1 - beta)/(1 + beta)
 *
 * and its mirror image for u < 0. The matrix is nearly singular for very small and very large beta,
 * so solve for h = g - r f, whose right side shrinks to match:
 *
 *   r h[j-1] + h[j] = (1 - r^2) f[j-1]
 */
#include <cbone/forms/transport.h>
#include <cbone/kit/tridiagonal.h>

typedef struct {
    CboneTridiagonal *solver;
    CboneRow right_side;
    CboneTridiagonalStep step;
} Box;

static CboneStatus discretize(CboneRun *run)
{
    Box *box = cbone_state(run);

    cbone_transport_sample_within(run, INFINITY, INFINITY);
    const double beta = cbone_transport_courant(run), r = (1 - fabs(beta)) / (1 + fabs(beta));
    const double behind = (1 - r) * (1 + r);
    CboneRow matrix = beta > 0 ? (CboneRow){r, 1, 0} : (CboneRow){0, 1, r};

    if (r == 1) /* nothing moves, and h = 0 */
        matrix = (CboneRow){0, 1, 0};
    box->right_side = beta > 0 ? (CboneRow){behind, 0, 0} : (CboneRow){0, 0, behind};
    box->step = (CboneTridiagonalStep){{&box->right_side, 1, .periodic = true}, .keep = r};
    box->solver = cbone_tridiagonal_new(run, cbone_transport_levels(run)->n);
    if (!cbone_tridiagonal_factor(box->solver, (CboneRows){&matrix, 1, .periodic = true}))
        return cbone_stop(run, CBONE_FAILED,
                          "at a Courant number of %g the matrix is singular to rounding; lower dt",
                          beta);
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    const Box *box = cbone_state(run);
    const CboneLevels *at = cbone_transport_levels(run);

    cbone_tridiagonal_step(box->solver, &box->step, at->f, at->fp);
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "lax-wendroff-implicit",
             .summary = "The box scheme: two points at each level, and no damping",
             .form = &cbone_transport, .handles = CBONE_ADVECTION, .traits = CBONE_CONSERVATIVE,
             .order = 2, .stability = "any dt", .state_size = sizeof(Box), .discretize = discretize,
             .next = next);
