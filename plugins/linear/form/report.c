/* The values that every linear run reports, and the history of its residual. */
#include "solve.h"

#include <math.h>

enum { LONGEST_HISTORY = 1 << 16 };

static void make_room(CboneRun *run, History *h)
{
    if (h->room < LONGEST_HISTORY) {
        h->room = h->room ? 4 * h->room : 64;
        h->step = cbone_resize(run, h->step, h->room, sizeof(double));
        h->residual = cbone_resize(run, h->residual, h->room, sizeof(double));
        return;
    }
    h->count /= 2;
    h->stride *= 2;
    for (ptrdiff_t i = 0; i < h->count; i++) {
        h->step[i] = h->step[2 * i];
        h->residual[i] = h->residual[2 * i];
    }
}

void record_residual(CboneRun *run, History *h, double residual)
{
    const int64_t step = cbone_clock(run)->step;

    if (h->count == 0)
        h->stride = 1;
    else if (h->step[h->count - 1] == (double)step || (int64_t)h->step[h->count - 1] % h->stride)
        h->count--;
    if (h->count == h->room)
        make_room(run, h);
    h->step[h->count] = (double)step;
    h->residual[h->count++] = residual;
}

/* The larger, or NaN if either is. */
static double larger(double a, double b)
{
    return a > b || isnan(a) ? a : b;
}

static void report_x(CboneRun *run, const Solve *s, double residual)
{
    const CboneLinear *system = s->system;
    double most = -INFINITY, error = 0, size = 0;

    for (ptrdiff_t i = 0; i < system->n; i++)
        most = larger(most, system->x[i]);
    cbone_value(run, "max", most);
    if (!system->exact)
        return;
    for (ptrdiff_t i = 0; i < system->n; i++) {
        error = larger(error, fabs(system->x[i] - system->exact[i]));
        size = larger(size, fabs(system->exact[i]));
    }
    cbone_value(run, "error_max", error);
    if (residual <= s->tol && error > fmax(0.01, 10 * sqrt(s->tol)) * size)
        cbone_warn(run,
                   "the residual meets tol, yet x is off by %.2g: the matrix is singular or "
                   "ill-conditioned; lower tol, or use auto",
                   error);
}

void report_solve(CboneRun *run)
{
    Solve *s = solve_of(run);
    const History *h = &s->history;

    if (s->delegate && solve_of(s->delegate)->history.count > 0)
        h = &solve_of(s->delegate)->history;
    const double residual = true_residual(run, s);

    cbone_value(run, "residual", residual);
    if (s->delegate)
        cbone_value(run, "iterations", (double)cbone_clock(s->delegate)->step);
    cbone_value(run, "unknowns", (double)s->system->n);
    if (s->matrix) {
        ptrdiff_t nonzeros = 0;

        for (ptrdiff_t k = 0; k < s->matrix->first[s->matrix->rows]; k++)
            nonzeros += s->matrix->value[k] != 0;
        cbone_value(run, "nonzeros", (double)nonzeros);
    }
    report_x(run, s, residual);
    if (h->count == 0)
        return;
    /* Elements have a shape to look at; a bare matrix has only its convergence. */
    cbone_view(run, (CboneView){.name = "residual",
                                .mesh = &(CboneMesh){1, h->count, .x = h->step},
                                .axis = "iteration",
                                .style = CBONE_LOG_Y | (s->system->elements ? 0 : CBONE_FEATURED)});
    cbone_field(run, (CboneField){.name = "residual", .data = h->residual});
}
