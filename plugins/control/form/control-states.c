/* The states and the cost that follow from given controls. */
#include "control.h"

#include <math.h>
#include <string.h>

/* One classical Runge-Kutta step of length h from (t, x), under controls that run from u0 to u1.
 * Leaves its stages in the search's arrays, and returns L at its start. `next` may be x, or NULL.
 */
static double step(const CboneControl *control, double t, double h, const double *x,
                   const double *u0, const double *u1, double *next)
{
    static const double c[] = {0, 0.5, 0.5, 1};
    const ptrdiff_t n = control->states, m = control->controls;
    double *k = control->search->slopes, first = 0;

    for (ptrdiff_t s = 0; s < 4; s++) {
        double *xs = control->search->stage_x + s * n, *us = control->search->stage_u + s * m;

        for (ptrdiff_t j = 0; j < n; j++)
            xs[j] = s ? x[j] + c[s] * h * k[(s - 1) * n + j] : x[j];
        for (ptrdiff_t j = 0; j < m; j++)
            us[j] = (1 - c[s]) * u0[j] + c[s] * u1[j];
        const double running = control->dynamics(control->data, t + c[s] * h, xs, us, k + s * n);

        first = s ? first : running;
    }
    for (ptrdiff_t j = 0; next && j < n; j++)
        next[j] = x[j] + h / 6 * (k[j] + 2 * k[n + j] + 2 * k[2 * n + j] + k[3 * n + j]);
    return first;
}

static double last_running_cost(const CboneControl *control, const double *x)
{
    return control->dynamics(control->data, control->t_end, x,
                             control->u + control->steps * control->controls,
                             control->search->slopes);
}

void cbone_control_simulate(CboneControl *control)
{
    const ptrdiff_t n = control->states, m = control->controls;
    double *x = control->x;
    long double cost = 0; /* a line search compares costs that differ in the last digits */

    memcpy(x, control->initial, (size_t)n * sizeof *x);
    for (ptrdiff_t i = 0; i < control->steps; i++, x += n)
        cost += cbone_control_weight(control, i) * step(control, (double)i * control->h, control->h,
                                                        x, control->u + i * m,
                                                        control->u + (i + 1) * m, x + n);
    control->cost = (double)cost + control->h / 2 * last_running_cost(control, x);
}

void cbone_control_stages(const CboneControl *control, ptrdiff_t i, double *x, double *u)
{
    const ptrdiff_t n = control->states, m = control->controls;

    step(control, (double)i * control->h, control->h, control->x + i * n, control->u + i * m,
         control->u + (i + 1) * m, NULL);
    memcpy(x, control->search->stage_x, 4 * (size_t)n * sizeof *x);
    memcpy(u, control->search->stage_u, 4 * (size_t)m * sizeof *u);
}

double control_finer_cost(CboneRun *run, const CboneControl *control)
{
    const ptrdiff_t n = control->states, m = control->controls;
    const double h = control->h / 2;
    double *x = CBONE_NEW(run, double, n + m), *middle = x + n, cost = 0;

    memcpy(x, control->initial, (size_t)n * sizeof *x);
    for (ptrdiff_t i = 0; i < control->steps; i++) {
        const double t = (double)i * control->h, *u = control->u + i * m;

        for (ptrdiff_t j = 0; j < m; j++)
            middle[j] = (u[j] + u[m + j]) / 2;
        cost += (i ? h : h / 2) * step(control, t, h, x, u, middle, x);
        cost += h * step(control, t + h, h, x, middle, u + m, x);
    }
    cost += h / 2 * last_running_cost(control, x);
    cbone_free(run, x);
    return cost;
}

static double move_within_bounds(const CboneControl *control, ptrdiff_t at, int k, double length)
{
    const double u = control->u[at];
    const double aim = u - length * control->gradient[at] / control->curvature[k];

    if (control->lower[k] == control->upper[k])
        return 0;
    return (aim < control->lower[k]   ? control->lower[k]
            : aim > control->upper[k] ? control->upper[k]
                                      : aim) -
           u;
}

void cbone_control_aim(CboneControl *control, double length, double *move)
{
    control->residual = 0;
    for (ptrdiff_t i = 0, at = 0; i <= control->steps; i++)
        for (int k = 0; k < control->controls; k++, at++) {
            const double distance = fabs(move_within_bounds(control, at, k, 1));

            if (distance > control->residual || isnan(distance))
                control->residual = distance;
            move[at] = move_within_bounds(control, at, k, length);
        }
}
