/* A step is accepted if the estimate of its error in each y is within atol + tol |y|.
 *
 * A multistep method's history is hidden inside GSL, where no checkpoint reaches it. So the stepper
 * starts afresh every few thousand steps, from an anchor that is saved. A resumed run takes the
 * steps since the anchor again, which rebuilds the history to the last bit.
 */
#include "adaptive.h"

#include <cbone/kit/vectors.h>
#include <float.h>
#include <gsl/gsl_errno.h>
#include <math.h>
#include <string.h>

enum { STEPS_PER_ANCHOR = 4096 };

const CboneParameter adaptive_parameters[] = {
    {"tol", CBONE_REAL, "1e-8", "[1e-14,0.1]",
     "the error allowed in a step, relative to each variable"},
    {"atol", CBONE_REAL, NULL, "(0,inf)",
     "the error allowed besides, for variables near zero; by default tol/1000, or less for small "
     "initial values"},
    {"max_steps", CBONE_INTEGER, "1e8", "[1,1e12]", "the number of steps after which it gives up"},
    {0}};

/* A slope that is not finite makes the stepper fail, and the step shrink. */
static int slope(double t, const double *y, double *dydt, void *data)
{
    const CboneOde *ode = ((Adaptive *)data)->ode;
    bool finite = true;

    cbone_ode_slope(ode, t, y, dydt);
    for (int i = 0; i < ode->n; i++)
        finite &= isfinite(dydt[i]) != 0;
    return finite ? GSL_SUCCESS : GSL_EDOM;
}

/* Newton's iteration for y has no use for df/dt. */
static int jacobian(double t, const double *y, double *dfdy, double *dfdt, void *data)
{
    const CboneOde *ode = ((Adaptive *)data)->ode;

    cbone_ode_jacobian(ode, t, y, dfdy);
    memset(dfdt, 0, (size_t)ode->n * sizeof *dfdt);
    return GSL_SUCCESS;
}

static void release(void *data)
{
    Adaptive *a = data;

    if (a->driver)
        gsl_odeiv2_driver_free(a->driver);
    a->driver = NULL;
}

CboneStatus adaptive_discretize(CboneRun *run, const gsl_odeiv2_step_type *method)
{
    Adaptive *a = cbone_state(run);
    const CboneOde *ode = cbone_ode_of(run);
    const ptrdiff_t n = ode->n;
    const double size = cbone_vector_largest(ode->n, ode->initial);

    gsl_set_error_handler_off();
    cbone_defer(run, release, a);
    cbone_reserve(run, 2.0 * ode->n * ode->n * sizeof(double), "the Jacobian");
    a->ode = ode;
    a->method = method;
    a->system = (gsl_odeiv2_system){slope, jacobian, (size_t)n, a};
    a->tol = cbone_real(run, "tol");
    a->atol = cbone_has(run, "atol")
                  ? cbone_real(run, "atol")
                  : fmax(1e-3 * a->tol * (size > 0 ? fmin(size, 1) : 1), DBL_MIN);
    a->max_steps = cbone_integer(run, "max_steps");
    a->longest = cbone_ode_own_steps(run);
    a->anchor = (Anchor *)cbone_array(run, (ptrdiff_t)(sizeof(Anchor) / sizeof(double)) + n);
    a->anchor->next_h = 1e-4 * a->longest;
    a->trial = CBONE_NEW(run, double, 3 * n);
    a->trial_slope = a->trial + n;
    a->error = a->trial + 2 * n;
    return CBONE_CONTINUE;
}

/* Tries shorter and shorter steps from t, and takes the first that is good enough. Leaves in h the
 * one to try next. Returns false, with y as it was, if even the shortest is not. */
static bool step(Adaptive *a, double *t, double *h)
{
    const CboneOde *ode = a->ode;
    const size_t bytes = (size_t)ode->n * sizeof(double);
    const double target = a->anchor->target;
    gsl_odeiv2_step *stepper = a->driver->s;

    for (*h = fmin(*h, a->longest); *h > fmax(16 * DBL_EPSILON * *t, DBL_MIN);) {
        const double end = *t + 1.001 * *h < target ? *t + *h : target, wanted = *h;

        /* GSL's multistep methods lower their order after failures, but cannot step if it has
         * fallen by two. */
        if (gsl_odeiv2_step_order(stepper) + 1 < a->order) {
            gsl_odeiv2_step_reset(stepper);
            a->order = 0;
        }
        const unsigned order = gsl_odeiv2_step_order(stepper);

        *h = end - *t;
        memcpy(a->trial, ode->y, bytes);
        if (gsl_odeiv2_step_apply(stepper, *t, *h, a->trial, a->error, ode->slope, a->trial_slope,
                                  &a->system) != GSL_SUCCESS ||
            !isfinite(cbone_vector_largest(ode->n, a->trial))) {
            *h /= 2;
        } else if (gsl_odeiv2_control_hadjust(a->driver->c, stepper, a->trial, a->error,
                                              a->trial_slope, h) != GSL_ODEIV_HADJ_DEC) {
            memcpy(ode->y, a->trial, bytes);
            memcpy(ode->slope, a->trial_slope, bytes);
            a->order = order;
            *h = end == target ? wanted : *h;
            *t = end;
            return true;
        }
    }
    return false;
}

/* Starts a new stepper at the anchor, and takes the steps that had been taken from there. */
static void start_from_anchor(CboneRun *run, Adaptive *a)
{
    const CboneOde *ode = a->ode;
    const double evaluations = *ode->evaluations;
    double t = a->anchor->t, h = a->anchor->h;

    release(a);
    a->order = 0;
    a->driver = gsl_odeiv2_driver_alloc_y_new(&a->system, a->method, h, a->atol, a->tol);
    if (!a->driver)
        cbone_decline(run, "there is no memory left for the stepper");
    memcpy(ode->y, a->anchor->y, (size_t)ode->n * sizeof(double));
    cbone_ode_slope(ode, t, ode->y, ode->slope);
    for (int i = 0; i < a->anchor->steps; i++)
        step(a, &t, &h);
    *ode->evaluations = evaluations;
    if (t != cbone_clock(run)->t)
        cbone_refuse(run, "the steps before the checkpoint do not repeat here; resume it on the "
                          "machine and with the GSL that saved it");
}

static CboneStatus stuck(CboneRun *run, const CboneOde *ode, double t)
{
    const double size = cbone_vector_largest(ode->n, ode->y);

    if (size > 1e3 * cbone_vector_largest(ode->n, ode->initial) && size > 1e3)
        return cbone_stop(run, CBONE_UNSTABLE,
                          "the solution blows up at t=%.8g, where it has reached %.2g; end the "
                          "run before that",
                          t, size);
    return cbone_stop(run, CBONE_FAILED,
                      "no step from t=%.8g is short enough: a formula may be singular or "
                      "undefined there, or tol and atol too small",
                      t);
}

CboneStatus adaptive_next(CboneRun *run)
{
    Adaptive *a = cbone_state(run);
    const CboneOde *ode = a->ode;
    Anchor *anchor = a->anchor;
    double t = cbone_clock(run)->t;
    const double target = cbone_ode_target(ode, t);

    if (anchor->steps == STEPS_PER_ANCHOR || anchor->target != target ||
        anchor->longest != a->longest) {
        *anchor = (Anchor){t, anchor->next_h, target, a->longest, 0, anchor->next_h};
        memcpy(anchor->y, ode->y, (size_t)ode->n * sizeof(double));
        release(a);
    }
    if (!a->driver)
        start_from_anchor(run, a);
    if (!step(a, &t, &anchor->next_h))
        return stuck(run, ode, t);
    anchor->steps++;
    cbone_clock_reach(run, t);
    if (t < ode->t_end && cbone_clock(run)->step + 1 >= a->max_steps)
        return cbone_stop(
            run, CBONE_NOT_CONVERGED,
            "max_steps=%g reached only t=%g; raise it or tol. Stiff equations need bdf, "
            "and a switch that chatters needs smoothing",
            (double)a->max_steps, t);
    return CBONE_CONTINUE;
}

void adaptive_report(CboneRun *run)
{
    const Adaptive *a = cbone_state(run);
    const CboneOde *ode = a->ode;

    for (int i = 0; i < ode->n && cbone_clock(run)->t >= ode->t_end; i++)
        if (ode->peak[i] > 0 && ode->peak[i] < 1e3 * a->atol)
            cbone_warn(
                run,
                "%s never exceeds %.2g, so the error allowed near zero leaves it few digits; "
                "if it matters, try atol=%.0e",
                ode->names[i], ode->peak[i], a->tol * ode->peak[i]);
}
