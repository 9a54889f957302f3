/* The control form: runs a scheme from each start, and judges the best result. */
#include "control.h"

#include <math.h>
#include <string.h>

/* Relative changes of J: between two starts at the same minimum, and on halving the time step. */
#define SAME_MINIMUM 1e-6
#define STEP_COARSE 1e-3
#define STEP_USELESS 0.05

static const CboneParameter parameters[] = {
    {"tol", CBONE_REAL, "1e-6", "(0,inf)",
     "stop when the gradient would move no control further than this"},
    {"max_iterations", CBONE_INTEGER, "500", "[1,1e9]", "the most iterations from each start"},
    {0}};

void cbone_control_pose(CboneRun *run, CboneControl posed)
{
    CboneControl *control = CBONE_NEW(run, CboneControl, 1);
    CboneControlSearch *search = CBONE_NEW(run, CboneControlSearch, 1);
    const ptrdiff_t size = cbone_control_size(&posed), n = posed.states, m = posed.controls;

    cbone_require_memory(run, (double)(posed.steps + 1) * (double)(n + 7 * m) * sizeof(double),
                         "a time step this short");
    *control = posed;
    control->h = posed.t_end / (double)posed.steps;
    control->u = CBONE_NEW(run, double, size);
    control->x = CBONE_NEW(run, double, (posed.steps + 1) * n);
    control->gradient = CBONE_NEW(run, double, size);
    control->search = search;
    search->outcome = CBONE_NEW(run, ControlOutcome, posed.starts);
    search->best_u = CBONE_NEW(run, double, size);
    search->best_gradient = CBONE_NEW(run, double, size);
    search->history = cbone_trace_new(run, 2);
    search->slopes = CBONE_NEW(run, double, 4 * n);
    search->stage_x = CBONE_NEW(run, double, 4 * n);
    search->stage_u = CBONE_NEW(run, double, 4 * m);
    cbone_pose(run, control, 0);
}

static CboneStatus blown_up(CboneRun *run, const CboneControl *control)
{
    return cbone_stop(run, CBONE_UNSTABLE,
                      "the states or their adjoints blow up with a time step of %g; shorten it",
                      control->h);
}

static CboneStatus begin_start(CboneRun *run, CboneControl *control)
{
    const ptrdiff_t m = control->controls;
    const double *constants = control->start + control->search->current * m;

    for (ptrdiff_t at = 0; at < cbone_control_size(control); at++)
        control->u[at] = constants[at % m];
    control->iteration = 0;
    control->residual = NAN;
    cbone_control_simulate(control);
    return isfinite(control->cost) ? CBONE_CONTINUE : blown_up(run, control);
}

static CboneStatus start(CboneRun *run)
{
    CboneControl *control = cbone_control_of(run);

    control->search->tol = cbone_real(run, "tol");
    control->search->max_iterations = cbone_integer(run, "max_iterations");
    control->search->current = control->search->best = 0;
    return begin_start(run, control);
}

static bool differ(double a, double b, double share)
{
    return !(fabs(a - b) <= share * fmax(fabs(a), fabs(b)));
}

/* The lower cost wins. At one minimum, a start that converged wins. */
static void end_start(CboneControl *control, bool converged)
{
    CboneControlSearch *search = control->search;
    const ControlOutcome *best = &search->outcome[search->best];
    const size_t bytes = (size_t)cbone_control_size(control) * sizeof(double);

    search->outcome[search->current] =
        (ControlOutcome){control->cost, control->residual, converged};
    if (search->current == 0 ||
        (differ(control->cost, best->cost, SAME_MINIMUM) ? control->cost < best->cost
                                                         : converged && !best->converged)) {
        search->best = search->current;
        memcpy(search->best_u, control->u, bytes);
        memcpy(search->best_gradient, control->gradient, bytes);
    }
    search->current++;
}

static void tell_of_other_starts(CboneRun *run, const CboneControl *control)
{
    const CboneControlSearch *search = control->search;
    double other = INFINITY;

    cbone_note(run, "%s", "");
    for (int s = 0; s < control->starts; s++) {
        const ControlOutcome *outcome = &search->outcome[s];

        if (!differ(outcome->cost, control->cost, SAME_MINIMUM))
            continue;
        if (outcome->converged)
            other = fmin(other, outcome->cost);
        else
            cbone_warn(run,
                       "start %d of %d did not converge, and was left at a cost of %.7g; raise "
                       "max_iterations to see whether it leads lower",
                       s + 1, control->starts, outcome->cost);
    }
    if (isinf(other))
        return;
    cbone_value(run, "cost_other", other);
    cbone_note(run, "the better of the local minima that %d starts found; another costs %.7g",
               control->starts, other);
}

static CboneStatus conclude(CboneRun *run, CboneControl *control)
{
    const CboneControlSearch *search = control->search;
    const ControlOutcome *best = &search->outcome[search->best];
    const size_t bytes = (size_t)cbone_control_size(control) * sizeof(double);

    memcpy(control->u, search->best_u, bytes);
    memcpy(control->gradient, search->best_gradient, bytes);
    control->residual = best->residual;
    cbone_control_simulate(control);
    const double finer = control_finer_cost(run, control);

    if (differ(finer, control->cost, STEP_USELESS))
        return cbone_stop(run, CBONE_UNSTABLE,
                          "a time step of %g is too long: half of it turns the cost from %.4g into "
                          "%.4g; shorten it",
                          control->h, control->cost, finer);
    if (!best->converged)
        return cbone_stop(run, CBONE_NOT_CONVERGED,
                          "the best controls found would still move by %.2g, and tol is %g; raise "
                          "max_iterations, or try another scheme",
                          best->residual, search->tol);
    if (differ(finer, control->cost, STEP_COARSE))
        cbone_warn(run,
                   "a time step of %g is coarse: half of it turns the cost from %.6g into %.6g",
                   control->h, control->cost, finer);
    tell_of_other_starts(run, control);
    return CBONE_FINISHED;
}

/* A scheme that says CBONE_NOT_CONVERGED gives up only the current start. */
static CboneStatus after(CboneRun *run, CboneStatus said)
{
    CboneControl *control = cbone_control_of(run);
    CboneControlSearch *search = control->search;
    const bool converged = control->residual < search->tol;

    if (said != CBONE_CONTINUE && said != CBONE_NOT_CONVERGED)
        return said;
    if (!isfinite(control->cost) || !isfinite(control->residual))
        return blown_up(run, control);
    cbone_trace_add(search->history, (double)cbone_clock(run)->step,
                    (const double[]){control->cost, fmax(control->residual, 1e-16)});
    if (++control->iteration < search->max_iterations && !converged && said == CBONE_CONTINUE)
        return CBONE_CONTINUE;
    end_start(control, converged);
    return search->current < control->starts ? begin_start(run, control) : conclude(run, control);
}

static void report(CboneRun *run)
{
    const CboneControl *control = cbone_control_of(run);
    const CboneTrace *history = control->search->history;
    const CboneMesh iterations = cbone_trace_mesh(history);

    cbone_value(run, "residual", control->residual);
    if (iterations.points == 0)
        return;
    cbone_view(run, (CboneView){.name = "cost", .mesh = &iterations, .axis = "iteration"});
    cbone_field(run, (CboneField){.name = "cost", .data = cbone_trace_column(history, 0)});
    cbone_view(run, (CboneView){"residual", &iterations, "iteration", .style = CBONE_LOG_Y});
    cbone_field(run, (CboneField){.name = "residual", .data = cbone_trace_column(history, 1)});
}

const CboneForm cbone_control = {.size = sizeof(CboneForm),
                                 .name = "control",
                                 .parameters = parameters,
                                 .start = start,
                                 .after = after,
                                 .report = report};
