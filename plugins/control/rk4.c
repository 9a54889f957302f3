/* The classical Runge-Kutta method for y' = f(t, y). Fourth order.
 *
 *   k1 = f(t, y)                        k2 = f(t + dt/2, y + k1 dt/2)
 *   k3 = f(t + dt/2, y + k2 dt/2)       k4 = f(t + dt, y + k3 dt)
 *
 *   y <- y + (k1 + 2 k2 + 2 k3 + k4) dt/6
 */
#include <cbone/forms/ode.h>

typedef struct {
    double *k2, *k3, *k4, *trial;
} Stages;

static CboneStatus discretize(CboneRun *run)
{
    static const double amplification[] = {1, 1, 1. / 2, 1. / 6, 1. / 24};
    const ptrdiff_t n = cbone_ode_of(run)->n;
    double *room = CBONE_NEW(run, double, 4 * n);

    *(Stages *)cbone_state(run) = (Stages){room, room + n, room + 2 * n, room + 3 * n};
    return cbone_ode_equal_steps(run, 4, amplification);
}

/* k = f(t + h, y + h along) */
static void stage(const CboneOde *ode, double t, double h, const double *along, double *trial,
                  double *k)
{
    for (int i = 0; i < ode->n; i++)
        trial[i] = ode->y[i] + h * along[i];
    cbone_ode_slope(ode, t + h, trial, k);
}

static CboneStatus next(CboneRun *run)
{
    const CboneOde *ode = cbone_ode_of(run);
    const Stages *s = cbone_state(run);
    const double t = cbone_clock(run)->t, dt = cbone_clock(run)->dt, *k1 = ode->slope;

    stage(ode, t, dt / 2, k1, s->trial, s->k2);
    stage(ode, t, dt / 2, s->k2, s->trial, s->k3);
    stage(ode, t, dt, s->k3, s->trial, s->k4);
    for (int i = 0; i < ode->n; i++)
        ode->y[i] += (k1[i] + 2 * s->k2[i] + 2 * s->k3[i] + s->k4[i]) * dt / 6;
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "rk4", .summary = "The classical Runge-Kutta method", .form = &cbone_ode,
             .order = 4,
             .stability = "dt <= 2.78/a for a decay rate a, and 2.82/w for an angular frequency w",
             .state_size = sizeof(Stages), .discretize = discretize, .next = next);
