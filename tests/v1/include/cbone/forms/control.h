/* The control form: find the controls u(t), between bounds, that minimise
 *
 *   J = int_0^T L(t, x, u) dt        where x' = f(t, x, u) and x(0) is given.
 *
 * Everything lives on steps + 1 evenly spaced times, with u linear between them. The states follow
 * from the classical Runge-Kutta method, and J from the trapezoidal rule.
 *
 * A scheme's `next` fills `gradient`, calls cbone_control_aim(), moves `u` and calls
 * cbone_control_simulate(). J may have several local minima, so the form runs the scheme from each
 * of the problem's starts in turn, and keeps the best.
 */
#ifndef CBONE_FORMS_CONTROL_H
#define CBONE_FORMS_CONTROL_H

#include <cbone/plugin.h>

typedef struct CboneControlSearch CboneControlSearch;

typedef struct {
    /* From the problem. */
    int states, controls;
    ptrdiff_t steps;
    double t_end;
    const double *initial;
    const double *lower, *upper; /* for each control */
    const double *curvature;     /* d2L/du2 for each control, or a positive scale like it */
    int starts;
    const double *start; /* start after start, a constant for each control */
    const void *data;
    /* Stores f, and returns L. */
    double (*dynamics)(const void *data, double t, const double *x, const double *u, double *f);
    /* Stores the derivatives by x and by u of the Hamiltonian, weight L + y . f. */
    void (*derivatives)(const void *data, double t, const double *x, const double *u, double weight,
                        const double *y, double *by_x, double *by_u);

    /* From the form. The arrays hold time after time. */
    double h;
    double *u, *x;
    double *gradient; /* of J by u(t), per unit of time */
    double cost;      /* J */
    double residual;  /* how far the last aim was from u, at a step length of 1 */
    int iteration;    /* since the current start, from 0 */
    CboneControlSearch *search;
} CboneControl;

extern const CboneForm cbone_control;

/* For a problem's `setup`. */
void cbone_control_pose(CboneRun *run, CboneControl posed);

static inline CboneControl *cbone_control_of(CboneRun *run)
{
    return cbone_posed(run);
}

/* The length of `u`. */
static inline ptrdiff_t cbone_control_size(const CboneControl *control)
{
    return (control->steps + 1) * control->controls;
}

/* The trapezoidal weight of time i. */
static inline double cbone_control_weight(const CboneControl *control, ptrdiff_t i)
{
    return i == 0 || i == control->steps ? control->h / 2 : control->h;
}

/* Finds `x` and `cost` from `u`. */
void cbone_control_simulate(CboneControl *control);
/* Stores the states and the controls at the four Runge-Kutta stages of the step from time i. */
void cbone_control_stages(const CboneControl *control, ptrdiff_t i, double *x, double *u);
/* move = (u - length gradient/curvature, clipped to the bounds) - u. Sets `residual`. */
void cbone_control_aim(CboneControl *control, double length, double *move);

#endif
