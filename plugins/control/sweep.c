/* The forward-backward sweep, from Pontryagin's conditions with H = L + y . f:
 *
 *   x' = f forwards from x(0)        y' = -dH/dx backwards from y(T) = 0
 *
 * both by the classical Runge-Kutta method, with values at half steps from their neighbours' mean.
 * The control c that minimises H within the bounds is then approached by a share theta:
 *
 *   c = clip(u - (dH/du)/curvature)        u <- u + theta (c - u)
 *
 * Too large a theta overshoots, and u swings for ever. Unless it is given, it falls when that
 * starts.
 */
#include <cbone/forms/control.h>
#include <string.h>

static const CboneParameter parameters[] = {
    {"theta", CBONE_REAL, NULL, "(0,1]",
     "the share of the new control in each sweep; by default 0.3, and less if the sweeps swing"},
    {0}};

typedef struct {
    double theta;
    double *move, *last_move;
    double *y, *trial, *k, *x, *u, *unused; /* for one backward step */
} Sweep;

static CboneStatus discretize(CboneRun *run)
{
    const CboneControl *control = cbone_control_of(run);
    const ptrdiff_t n = control->states, m = control->controls;
    Sweep *s = cbone_state(run);

    s->move = CBONE_NEW(run, double, cbone_control_size(control));
    s->last_move = CBONE_NEW(run, double, cbone_control_size(control));
    s->y = CBONE_NEW(run, double, n);
    s->trial = CBONE_NEW(run, double, n);
    s->k = CBONE_NEW(run, double, 4 * n);
    s->x = CBONE_NEW(run, double, n);
    s->u = CBONE_NEW(run, double, m);
    s->unused = CBONE_NEW(run, double, m);
    return CBONE_CONTINUE;
}

/* Takes y from time i to time i - 1. The first stage gives dH/du at time i on the way. */
static void step_back(const CboneControl *control, const Sweep *s, ptrdiff_t i)
{
    static const double c[] = {0, 0.5, 0.5, 1};
    const ptrdiff_t n = control->states, m = control->controls;
    const double h = control->h, *x = control->x + i * n, *u = control->u + i * m;
    double *k = s->k;

    for (ptrdiff_t r = 0; r < 4; r++) {
        for (ptrdiff_t j = 0; j < n; j++) {
            s->x[j] = (1 - c[r]) * x[j] + c[r] * x[j - n];
            s->trial[j] = r ? s->y[j] + c[r] * h * k[(r - 1) * n + j] : s->y[j];
        }
        for (ptrdiff_t j = 0; j < m; j++)
            s->u[j] = (1 - c[r]) * u[j] + c[r] * u[j - m];
        control->derivatives(control->data, ((double)i - c[r]) * h, s->x, s->u, 1, s->trial,
                             k + r * n, r ? s->unused : control->gradient + i * m);
    }
    for (ptrdiff_t j = 0; j < n; j++)
        s->y[j] += h / 6 * (k[j] + 2 * k[n + j] + 2 * k[2 * n + j] + k[3 * n + j]);
}

/* Whether this move undoes most of the last. */
static bool swings(const Sweep *s, ptrdiff_t size)
{
    double along = 0, last = 0;

    for (ptrdiff_t at = 0; at < size; at++) {
        along += s->move[at] * s->last_move[at];
        last += s->last_move[at] * s->last_move[at];
    }
    return along < -0.5 * last;
}

static CboneStatus next(CboneRun *run)
{
    CboneControl *control = cbone_control_of(run);
    const ptrdiff_t size = cbone_control_size(control);
    Sweep *s = cbone_state(run);

    memset(s->y, 0, (size_t)control->states * sizeof *s->y);
    for (ptrdiff_t i = control->steps; i > 0; i--)
        step_back(control, s, i);
    control->derivatives(control->data, 0, control->x, control->u, 1, s->y, s->k,
                         control->gradient);
    cbone_swap(run, &s->move, &s->last_move);
    cbone_control_aim(control, 1, s->move);

    if (cbone_has(run, "theta"))
        s->theta = cbone_real(run, "theta");
    else if (control->iteration == 0)
        s->theta = 0.3;
    else if (swings(s, size))
        s->theta *= 0.8;
    for (ptrdiff_t at = 0; at < size; at++)
        control->u[at] += s->theta * s->move[at];
    cbone_control_simulate(control);
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "sweep", .summary = "The forward-backward sweep of states and adjoints",
             .form = &cbone_control, .parameters = parameters, .order = 2,
             .stability = "converges for a small enough theta", .state_size = sizeof(Sweep),
             .discretize = discretize, .next = next);
