/* The theta method with solver=NAME. That scheme solves for the change in f, not for f, so its
 * tolerance is relative to the change, and a short step is not lost in it. The tridiagonal solver
 * measures what error is left.
 */
#include "theta.h"

#include <string.h>

#define NOTICEABLE 1e-6 /* errors, relative to the largest |f| */
#define SPOILING 1e-2

void theta_solver_pose(CboneRun *run, Theta *theta)
{
    const ptrdiff_t n = theta->n;
    CboneTriplets list = {0};

    if (theta->solver) {
        cbone_nested_close(theta->solver);
        cbone_sparse_free(run, theta->sparse);
    }
    for (ptrdiff_t j = 0; j < n; j++) {
        const CboneRow row = theta->matrix[j];

        if (row.lower != 0)
            cbone_triplets_add(run, &list, j, (j + n - 1) % n, row.lower);
        cbone_triplets_add(run, &list, j, j, row.diagonal - (row.lower + row.upper));
        if (row.upper != 0)
            cbone_triplets_add(run, &list, j, (j + 1) % n, row.upper);
    }
    theta->system->sparse = theta->sparse = cbone_sparse_from(run, n, n, &list);
    theta->solver = cbone_nested(run, "solver", theta->system, 0);
}

CboneStatus theta_solver_correct(CboneRun *run, Theta *theta)
{
    CboneLinear *system = theta->system;

    memcpy(system->x, theta->change, (size_t)theta->n * sizeof(double));
    cbone_sparse_multiply(system->sparse, system->x, system->b);
    for (ptrdiff_t j = 0; j < theta->n; j++)
        system->b[j] += theta->correction[j];
    const CboneStatus status = cbone_solve(theta->solver);

    theta->totals->iterations += (double)cbone_clock(theta->solver)->step;
    if (status != CBONE_FINISHED)
        return cbone_stop(run, status, "in the step from t=%g, solver=%s stopped: %s",
                          cbone_clock(run)->t, cbone_scheme_name(theta->solver),
                          cbone_message(theta->solver));
    for (ptrdiff_t j = 0; j < theta->n; j++)
        theta->correction[j] = system->x[j] - theta->change[j];
    return CBONE_CONTINUE;
}

CboneStatus theta_solver_account(CboneRun *run, Theta *theta, double error, double size)
{
    Totals *totals = theta->totals;

    totals->error += error;
    totals->size = fmax(totals->size, size);
    if (totals->error > SPOILING * totals->size)
        return cbone_stop(run, CBONE_NOT_CONVERGED,
                          "by t=%g the errors that solver=%s leaves in each step add up to %.2g, "
                          "where |f| reaches %.3g; lower solver.tol",
                          cbone_clock(run)->t + theta->dt, cbone_scheme_name(theta->solver),
                          totals->error, totals->size);
    if (totals->error > NOTICEABLE * totals->size)
        cbone_warn(run,
                   "the errors that solver=%s leaves in each step add up to more than %g of f (see "
                   "solver_error); lower solver.tol",
                   cbone_scheme_name(theta->solver), NOTICEABLE);
    return CBONE_CONTINUE;
}
