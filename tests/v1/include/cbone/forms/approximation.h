/* The approximation form: stand in for a function on [from, to] with n coefficients.
 *
 * The result is judged at the middles of many equal cells, 16 or more for each coefficient. A
 * scheme fills `value` and `slope` there, most simply with cbone_approximation_draw().
 */
#ifndef CBONE_FORMS_APPROXIMATION_H
#define CBONE_FORMS_APPROXIMATION_H

#include <cbone/plugin.h>

typedef struct {
    CboneFormula *f; /* of x */
    double from, to;
    ptrdiff_t n;
    CboneMesh fine;      /* the middles of the cells, whose number is a power of two */
    const double *exact; /* f there */
    double *value, *slope;
    double probe_x, probe; /* a further place to evaluate it, or NaN; and its value there */
} CboneApproximation;

typedef struct {
    double value, slope;
} CboneTangent;

/* The approximation at any x in [from, to]. `data` is the scheme's. */
typedef CboneTangent (*CboneCurve)(const CboneApproximation *a, const void *data, double x);

extern const CboneForm cbone_approximation;

static inline CboneApproximation *cbone_approximation_of(CboneRun *run)
{
    return cbone_posed(run);
}

/* f at n equally spaced nodes from `from` to `to`. If periodic, the node at `to` is left out. */
double *cbone_approximation_sample(CboneRun *run, bool periodic);
/* Warns unless f ends where it starts, as a periodic scheme assumes. */
void cbone_approximation_wrap(CboneRun *run);
/* Evaluates a curve on the fine mesh and at the probe, and finishes. */
CboneStatus cbone_approximation_draw(CboneRun *run, CboneCurve curve, const void *data);

/* The interval between n nodes in which x lies, from 0 to n - 2, and how far along it. */
ptrdiff_t cbone_approximation_locate(const CboneApproximation *a, double x, double *share);
/* Straight lines through n numbers at the nodes. */
CboneTangent cbone_approximation_polygon(const CboneApproximation *a, const void *numbers,
                                         double x);

#endif
