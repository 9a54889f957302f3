/* The projected gradient method, with a line search:
 *
 *   d = clip(u - length g/curvature) - u        u <- u + s d
 *
 * The length is Barzilai and Borwein's, which fits the change of g over the last move, and s is
 * halved from 1 until J falls enough (Armijo's rule). A line search needs the gradient of the J
 * that is computed, so g comes from the adjoint of the Runge-Kutta steps themselves, and not from
 * the adjoint equation.
 */
#include <cbone/forms/control.h>
#include <float.h>
#include <math.h>
#include <string.h>

enum { HALVINGS = 40 };

typedef struct {
    double *move, *last_u, *last_gradient;
    double *y, *sum, *seed, *by_x, *by_u, *x, *u; /* for one backward step */
} Descent;

static CboneStatus discretize(CboneRun *run)
{
    const CboneControl *control = cbone_control_of(run);
    const ptrdiff_t n = control->states, m = control->controls;
    Descent *d = cbone_state(run);

    d->move = CBONE_NEW(run, double, cbone_control_size(control));
    d->last_u = CBONE_NEW(run, double, cbone_control_size(control));
    d->last_gradient = CBONE_NEW(run, double, cbone_control_size(control));
    d->y = CBONE_NEW(run, double, n);
    d->sum = CBONE_NEW(run, double, n);
    d->seed = CBONE_NEW(run, double, n);
    d->by_x = CBONE_NEW(run, double, n);
    d->by_u = CBONE_NEW(run, double, m);
    d->x = CBONE_NEW(run, double, 4 * n);
    d->u = CBONE_NEW(run, double, 4 * m);
    return CBONE_CONTINUE;
}

/* Takes y = dJ/dx from time i + 1 to time i by the chain rule, last stage first. The slope of stage
 * r enters the new x with weight b[r] h, and the next stage with c[r + 1] h. */
static void step_back(const CboneControl *control, const Descent *d, ptrdiff_t i)
{
    static const double b[] = {1. / 6, 1. / 3, 1. / 3, 1. / 6}, c[] = {0, 0.5, 0.5, 1, 0};
    const ptrdiff_t n = control->states, m = control->controls;
    double *g = control->gradient + i * m;

    cbone_control_stages(control, i, d->x, d->u);
    memcpy(d->sum, d->y, (size_t)n * sizeof *d->y);
    for (ptrdiff_t r = 3; r >= 0; r--) {
        for (ptrdiff_t j = 0; j < n; j++)
            d->seed[j] = control->h * (b[r] * d->y[j] + c[r + 1] * d->by_x[j]);
        control->derivatives(control->data, ((double)i + c[r]) * control->h, d->x + r * n,
                             d->u + r * m, r ? 0 : cbone_control_weight(control, i), d->seed,
                             d->by_x, d->by_u);
        for (ptrdiff_t j = 0; j < n; j++)
            d->sum[j] += d->by_x[j];
        for (ptrdiff_t k = 0; k < m; k++) {
            g[k] += (1 - c[r]) * d->by_u[k];
            g[m + k] += c[r] * d->by_u[k];
        }
    }
    memcpy(d->y, d->sum, (size_t)n * sizeof *d->y);
}

static void find_gradient(const CboneControl *control, const Descent *d)
{
    const ptrdiff_t n = control->states, m = control->controls, last = control->steps;

    memset(control->gradient, 0, (size_t)cbone_control_size(control) * sizeof(double));
    memset(d->seed, 0, (size_t)n * sizeof(double));
    control->derivatives(control->data, control->t_end, control->x + last * n,
                         control->u + last * m, cbone_control_weight(control, last), d->seed, d->y,
                         control->gradient + last * m);
    for (ptrdiff_t i = last - 1; i >= 0; i--)
        step_back(control, d, i);
    for (ptrdiff_t at = 0; at < cbone_control_size(control); at++)
        control->gradient[at] /= cbone_control_weight(control, at / m);
}

static double step_length(const CboneControl *control, const Descent *d)
{
    double moved = 0, bent = 0;

    for (ptrdiff_t at = 0; control->iteration > 0 && at < cbone_control_size(control); at++) {
        const double du = control->u[at] - d->last_u[at];

        moved += du * du * control->curvature[at % control->controls];
        bent += du * (control->gradient[at] - d->last_gradient[at]);
    }
    return bent > 0 ? fmin(moved / bent, 1e3) : 1;
}

static CboneStatus next(CboneRun *run)
{
    CboneControl *control = cbone_control_of(run);
    const Descent *d = cbone_state(run);
    const ptrdiff_t size = cbone_control_size(control);
    const double cost = control->cost, rounding = 64 * DBL_EPSILON * fabs(cost);
    double slope = 0;

    find_gradient(control, d);
    cbone_control_aim(control, step_length(control, d), d->move);
    for (ptrdiff_t at = 0; at < size; at++) {
        d->last_u[at] = control->u[at];
        d->last_gradient[at] = control->gradient[at];
        slope += cbone_control_weight(control, at / control->controls) * control->gradient[at] *
                 d->move[at];
    }
    for (int halvings = 0; halvings < HALVINGS; halvings++) {
        const double s = ldexp(1, -halvings);

        for (ptrdiff_t at = 0; at < size; at++)
            control->u[at] = d->last_u[at] + s * d->move[at];
        cbone_control_simulate(control);
        if (control->cost <= cost + 1e-4 * s * slope + rounding)
            return CBONE_CONTINUE;
    }
    return CBONE_NOT_CONVERGED;
}

CBONE_SCHEME(.name = "gradient", .summary = "Projected gradient descent with a line search",
             .form = &cbone_control, .order = 2, .stability = "the cost never rises",
             .state_size = sizeof(Descent), .discretize = discretize, .next = next);
