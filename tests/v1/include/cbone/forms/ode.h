/* The ode form: y' = f(t, y) for n unknowns, from y(0) to t_end.
 *
 * A scheme with equal steps calls cbone_ode_equal_steps() in `discretize`, and advances `y` in
 * `next`. The form then renews `slope`, records the series and watches for instability. An adaptive
 * scheme calls cbone_ode_own_steps() instead, and renews `slope` and the clock itself.
 */
#ifndef CBONE_FORMS_ODE_H
#define CBONE_FORMS_ODE_H

#include <cbone/kit/trace.h>
#include <cbone/plugin.h>

typedef struct CboneOdeWatch CboneOdeWatch;

typedef struct {
    /* From the problem. */
    int n;
    const char *const *names;
    const double *initial;
    double t_end;
    void (*f)(void *data, double t, const double *y, double *dydt); /* always returns */
    void *data;

    /* From the form. */
    double *y, *slope;   /* at the current time */
    double *peak;        /* the largest size that each unknown has had */
    double *evaluations; /* of f, by the scheme */
    CboneTrace *series;  /* over time: the n unknowns, then the step that led there */
    CboneOdeWatch *watch;
} CboneOde;

extern const CboneForm cbone_ode;

/* For a problem's `setup`. */
void cbone_ode_pose(CboneRun *run, CboneOde posed);
/* For its `measure`, before any field: the first unknown at the time that `probe=` names. It is
 * caught as the run passes, since the series is too thin to interpolate. */
void cbone_ode_report_probe(CboneRun *run);

static inline CboneOde *cbone_ode_of(CboneRun *run)
{
    return cbone_posed(run);
}

/* dydt = f(t, y) */
static inline void cbone_ode_slope(const CboneOde *ode, double t, const double *y, double *dydt)
{
    ++*ode->evaluations;
    ode->f(ode->data, t, y, dydt);
}

/* jacobian[i n + j] = df_i/dy_j by differences, which take 2n + 1 evaluations. */
void cbone_ode_jacobian(const CboneOde *ode, double t, const double *y, double *jacobian);

/* Plans the steps. On y' = a y the scheme multiplies by the polynomial in z = a dt whose
 * coefficients are given, from z^0 to z^degree; NULL for an implicit scheme, which has none. */
CboneStatus cbone_ode_equal_steps(CboneRun *run, int degree, const double *polynomial);

/* Starts an adaptive clock, and returns the longest step allowed. */
double cbone_ode_own_steps(CboneRun *run);
/* The next time after t on which such a scheme must land. */
double cbone_ode_target(const CboneOde *ode, double t);

#endif
