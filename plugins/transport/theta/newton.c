/* Steps whose matrix changes, or that another scheme solves. Newton's method finds the change
 * d = g - f, and keeps its Jacobian for as long as that converges quickly:
 *
 *   (M - theta dt Z) correction = dt R(f + theta d) - M d
 *
 * A linear equation needs one correction, unless it is stiff. Each conserves mass.
 */
#include "theta.h"

#include <cbone/kit/simd.h>
#include <cbone/kit/vectors.h>
#include <string.h>

enum { MOST_CORRECTIONS = 40 };
#define TOLERANCE                                                                                  \
    1e-10 /* relative to the change, so that errors do not grow with the steps taken */
#define ROUNDING 1e-15
#define STIFF 1e4 /* the D dt/dx^2 from which a first correction carries noticeable rounding */

/* A correction is 0 at a Dirichlet end. Dropping its column keeps a symmetric matrix so. */
static void fix_end(CboneRow *matrix, const CboneEnd *end)
{
    if (end->kind != CBONE_END_DIRICHLET)
        return;
    CboneRow *inner = &matrix[end->point - end->outward];
    double *link = end->outward > 0 ? &inner->upper : &inner->lower;

    matrix[end->point].diagonal = fabs(inner->diagonal);
    if (matrix[end->point].diagonal == 0)
        matrix[end->point].diagonal = 1;
    inner->diagonal -= *link;
    *link = 0;
}

/* Turns the Jacobian in `matrix` into M - theta dt Z, and factorises that. */
static CboneStatus factor(CboneRun *run, Theta *theta)
{
    const CboneLine *line = theta->equation->line;

    for (ptrdiff_t j = 0; j < theta->n; j++)
        theta->matrix[j] = row_sum(1, cbone_rows_at(&theta->mass, theta->n, j),
                                   -theta->rule.theta * theta->dt, theta->matrix[j]);
    fix_end(theta->matrix, line->left);
    fix_end(theta->matrix, line->right);
    const CboneStatus status = theta_factor(run, theta, theta->matrix, theta->n);

    if (status == CBONE_CONTINUE && theta->system)
        theta_solver_pose(run, theta);
    return status;
}

CboneStatus theta_newton_prepare(CboneRun *run, Theta *theta)
{
    const double *f = cbone_transport_levels(run)->f;
    const ptrdiff_t n = theta->n;

    theta->matrix = CBONE_NEW(run, CboneRow, n);
    theta->middle = CBONE_NEW(run, double, n);
    theta->correction = CBONE_NEW(run, double, n);
    theta->change = cbone_array(run, n);
    theta->totals = (Totals *)cbone_array(run, sizeof(Totals) / sizeof(double));
    theta->initial_size = cbone_vector_largest(n, f);
    if (cbone_has(run, "solver"))
        theta->system = cbone_linear_new(run, n);
    if (!theta->steady)
        return CBONE_CONTINUE;
    theta_rates(theta, f, 0, 0, n, NULL, theta->matrix);
    return factor(run, theta);
}

/* Leaves it in `correction`, and the Jacobian in `matrix` if asked. Returns its size. */
static double find_residual(Theta *theta, const double *f, double t, bool jacobian)
{
    const ptrdiff_t n = theta->n;

    for (ptrdiff_t j = 0; j < n; j++)
        theta->middle[j] = f[j] + theta->rule.theta * theta->change[j];
    theta_rates(theta, theta->middle, t, 0, n, theta->correction, jacobian ? theta->matrix : NULL);
    const unsigned saved = cbone_flush_subnormals();

    cbone_rows_multiply(theta->mass, n, theta->change, theta->middle);
    for (ptrdiff_t j = 0; j < n; j++)
        theta->correction[j] = theta->dt * theta->correction[j] - theta->middle[j];
    cbone_restore_subnormals(saved);
    return cbone_vector_largest(n, theta->correction);
}

static CboneStatus give_up(CboneRun *run, const Theta *theta, double size)
{
    const double t = cbone_clock(run)->t;

    if (theta->initial_size > 0 && size > 10 * theta->initial_size)
        return cbone_stop(run, CBONE_UNSTABLE,
                          "the solution blew up near t=%g: |f| has grown from %.3g to %.3g, and "
                          "the next step has no solution",
                          t, theta->initial_size, size);
    return cbone_stop(run, CBONE_NOT_CONVERGED,
                      "Newton's method found no solution for the step from t=%g; try a dt below %g",
                      t, theta->dt);
}

/* A residual that is not finite stays in `change`, for the form to explain. */
static CboneStatus find_change(CboneRun *run, Theta *theta, const double *f, double t, double size)
{
    const ptrdiff_t n = theta->n;
    bool refresh = !theta->steady;
    double first = 0, last = 0;

    for (int i = 0; i < MOST_CORRECTIONS; i++) {
        CboneStatus status = CBONE_CONTINUE;

        if (!isfinite(find_residual(theta, f, t, refresh))) {
            memcpy(theta->change, theta->correction, (size_t)n * sizeof(double));
            return last > 1e3 * first ? give_up(run, theta, size) : CBONE_CONTINUE;
        }
        if (refresh)
            status = factor(run, theta);
        if (status == CBONE_CONTINUE && theta->system)
            status = theta_solver_correct(run, theta);
        else if (status == CBONE_CONTINUE)
            cbone_tridiagonal_solve(theta->direct, theta->correction, theta->correction);
        if (status != CBONE_CONTINUE)
            return status;
        for (ptrdiff_t j = 0; j < n; j++)
            theta->change[j] += theta->correction[j];
        theta->totals->newton++;
        if (theta->linear && theta->dt * theta->equation->diffusion_rate < STIFF)
            return CBONE_CONTINUE;

        const double now = cbone_vector_largest(n, theta->correction),
                     shrinking = i > 0 ? now / last : 1;

        first = i > 0 ? first : fmax(now, cbone_vector_largest(n, theta->change));
        if (now * fmin(shrinking, 1) <= TOLERANCE * first + ROUNDING * size)
            return CBONE_CONTINUE;
        if (i > 1 && shrinking > 0.5 && now <= TOLERANCE * size)
            return CBONE_CONTINUE; /* rounding allows no better */
        refresh = i > 0 && shrinking > 0.02;
        last = now;
    }
    return give_up(run, theta, size);
}

CboneStatus theta_newton_step(CboneRun *run, Theta *theta)
{
    const CboneLevels *at = cbone_transport_levels(run);
    const CboneLine *line = theta->equation->line;
    const CboneClock *clock = cbone_clock(run);
    const double t = clock->t + theta->rule.theta * theta->dt,
                 size = cbone_vector_largest(at->n, at->f);

    theta_sample(run, theta, t);
    if (!theta->system) /* an iteration gains from the last change; in a stiff step, Newton loses */
        memset(theta->change, 0, (size_t)at->n * sizeof(double));
    for (int side = 0; side < 2; side++) {
        const CboneEnd *end = side ? line->right : line->left;

        if (end->kind == CBONE_END_DIRICHLET)
            theta->change[end->point] =
                cbone_end_data(end, (double)(clock->step + 1) * theta->dt) - at->f[end->point];
    }
    const CboneStatus status = find_change(run, theta, at->f, t, size);

    if (status != CBONE_CONTINUE)
        return status;
    for (ptrdiff_t j = 0; j < at->n; j++)
        at->fp[j] = at->f[j] + theta->change[j];
    if (!theta->system || !isfinite(find_residual(theta, at->f, t, false)))
        return CBONE_CONTINUE;
    cbone_tridiagonal_solve(theta->direct, theta->correction, theta->correction);
    return theta_solver_account(run, theta, cbone_vector_largest(at->n, theta->correction),
                                fmax(size, cbone_vector_largest(at->n, at->fp)));
}
