/* Steps of a linear equation whose matrix does not change: R = Z f + load(t). With any sigma,
 * v = g - (1 - sigma) f solves
 *
 *   (M - theta dt Z) v = (sigma M + (1 - sigma theta) dt Z) f + dt load
 *
 * sigma = 1/theta takes Z off the right side, where a large dt would magnify its rounding. A small
 * theta has a small dt, and takes sigma = 0.
 */
#include "theta.h"

static void set_load(Theta *theta, double t)
{
    theta_rates(theta, NULL, t, 0, theta->n, theta->load, NULL);
    for (ptrdiff_t j = 0; j < theta->n; j++)
        theta->load[j] *= theta->dt;
}

CboneStatus theta_steady_prepare(CboneRun *run, Theta *theta)
{
    const CboneLine *line = theta->equation->line;
    const double weight = theta->rule.theta, sigma = weight >= 0.5 ? 1 / weight : 0;
    const ptrdiff_t n = theta->n, count = theta->alike ? 3 : n;
    const ptrdiff_t right_count = sigma > 0 ? theta->mass.count : count;
    CboneRow *left = CBONE_NEW(run, CboneRow, count),
             *right = CBONE_NEW(run, CboneRow, right_count);

    theta_rates(theta, NULL, 0, 0, count - 1, NULL, left);
    theta_rates(theta, NULL, 0, n - 1, 1, NULL, &left[count - 1]);
    for (ptrdiff_t i = 0; i < right_count; i++)
        right[i] = sigma > 0 ? row_sum(sigma, theta->mass.row[i], 0, theta->mass.row[i])
                             : row_sum(0, left[i], theta->dt, left[i]);
    for (ptrdiff_t i = 0; i < count; i++)
        left[i] = row_sum(1, cbone_rows_at(&theta->mass, count, i), -weight * theta->dt, left[i]);
    if (line->left->kind == CBONE_END_DIRICHLET)
        left[0].diagonal = 1;
    if (line->right->kind == CBONE_END_DIRICHLET)
        left[count - 1].diagonal = 1;
    theta->step =
        (CboneTridiagonalStep){{right, right_count, line->periodic, true}, .keep = 1 - sigma};
    if (theta->equation->source) {
        theta->step.load = theta->load = CBONE_NEW(run, double, n);
        set_load(theta, 0);
    }
    const CboneStatus status = theta_factor(run, theta, left, count);

    cbone_free(run, left);
    return status;
}

void theta_steady_step(Theta *theta, const double *f, double t, double then, double *g)
{
    const CboneLine *line = theta->equation->line;
    const double middle = t + theta->rule.theta * theta->dt;

    if (theta->load && cbone_formula_uses(theta->equation->source, "t"))
        set_load(theta, middle);
    for (int side = 0; side < 2 && !line->periodic; side++) {
        const CboneEnd *end = side ? line->right : line->left;
        double *load = &theta->step.ends[side];

        if (theta->load) /* `ends` has all of it */
            theta->load[end->point] = 0;
        theta_rates(theta, NULL, middle, end->point, 1, load, NULL);
        *load = end->kind == CBONE_END_DIRICHLET
                    ? cbone_end_data(end, then) - theta->step.keep * f[end->point]
                    : theta->dt * *load;
    }
    cbone_tridiagonal_step(theta->direct, &theta->step, f, g);
    cbone_line_pin(line, then, g);
}
