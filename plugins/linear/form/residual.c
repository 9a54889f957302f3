/* How far x is from solving the system. None of this assembles a matrix of elements. */
#include "solve.h"

#include <float.h>
#include <math.h>

static bool only_elements(const Solve *s)
{
    return !s->matrix && s->system->elements;
}

void cbone_linear_shared(CboneRun *run, CboneProduct product)
{
    solve_of(run)->shared = product;
}

static void multiply(CboneRun *run, const Solve *s, const double *x, double *y)
{
    if (s->shared)
        s->shared(run, x, y, NULL);
    else if (only_elements(s) && !s->system->multiply)
        cbone_elements_multiply(run, s->system->n, s->system->elements, x, y, NULL);
    else
        cbone_linear_multiply(run, x, y);
}

double true_residual(CboneRun *run, Solve *s)
{
    const CboneLinear *system = s->system;

    if (!s->now.fresh) {
        multiply(run, s, system->x, s->r);
        cbone_vector_add(system->n, s->r, 1, system->b, -1, s->r);
        const double norm = cbone_vector_norm(system->n, s->r);

        s->now.residual = norm == 0 ? 0 : norm / s->now.b_norm;
        s->now.rounding = 0;
        s->now.fresh = true;
    }
    return s->now.residual;
}

const double *cbone_linear_residual(CboneRun *run)
{
    return solve_of(run)->r;
}

/* size = |A||x| */
static void add_sizes(const CboneSparse *a, const double *x, double *size)
{
#pragma omp parallel for num_threads(cbone_threads(3.0 * a->first[a->rows]))
    for (ptrdiff_t i = 0; i < a->rows; i++) {
        double sum = 0;

        for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++)
            sum += fabs(a->value[k] * x[a->column[k]]);
        size[i] = sum;
    }
}

double rounding_residual(CboneRun *run, Solve *s)
{
    const CboneLinear *system = s->system;

    if (s->now.fresh && s->now.rounding > 0)
        return s->now.rounding;
    double *size = CBONE_NEW(run, double, 2 * system->n);

    if (s->shared)
        s->shared(run, system->x, size + system->n, size);
    else if (only_elements(s))
        cbone_elements_multiply(run, system->n, system->elements, system->x, size + system->n,
                                size);
    else
        add_sizes(cbone_linear_matrix(run), system->x, size);
    for (ptrdiff_t i = 0; i < system->n; i++)
        size[i] += fabs(system->b[i]);
    s->now.rounding = DBL_EPSILON * (cbone_vector_norm(system->n, size) / s->now.b_norm);
    cbone_free(run, size);
    return s->now.rounding;
}

static double energy(CboneRun *run, const Solve *s, const double *v)
{
    multiply(run, s, v, s->product);
    return cbone_vector_dot(s->system->n, v, s->product);
}

double energy_change(CboneRun *run, Solve *s)
{
    const CboneLinear *system = s->system;

    cbone_vector_add(system->n, s->last_x, 1, system->x, -1, s->last_x);
    const double change = energy(run, s, s->last_x), whole = energy(run, s, system->x);

    cbone_vector_scale(system->n, s->last_x, 1, system->x);
    if (change < 0 || whole < 0)
        return NAN;
    return whole > 0 ? sqrt(change / whole) : INFINITY;
}
