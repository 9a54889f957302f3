/* The system, and its matrix in whichever way a scheme wants it. */
#include "solve.h"

#include <cbone/kit/market.h>
#include <math.h>

CboneLinear *cbone_linear_new(CboneRun *run, ptrdiff_t n)
{
    CboneLinear *system = CBONE_NEW(run, CboneLinear, 1);

    *system = (CboneLinear){.n = n, .b = CBONE_NEW(run, double, n), .x = cbone_array(run, n)};
    return system;
}

CboneLinear *cbone_linear_sparse(CboneRun *run, const CboneSparse *a)
{
    CboneLinear *system = cbone_linear_new(run, a->rows);

    system->sparse = a;
    return system;
}

static Solve *pose(CboneRun *run, CboneLinear *system, bool outermost)
{
    Solve *s = CBONE_NEW(run, Solve, 1);

    *s = (Solve){.mark = -1,
                 .system = system,
                 .outermost = outermost,
                 .matrix = system->sparse,
                 .symmetry = system->symmetric || system->definite ? SYMMETRIC : UNEXAMINED,
                 .r = CBONE_NEW(run, double, system->n)};
    cbone_pose(run, s, 0);
    return s;
}

void cbone_linear_pose(CboneRun *run, CboneLinear *system)
{
    pose(run, system, true);
}

static void write_matrix(CboneRun *run, void *unused, FILE *stream)
{
    (void)unused;
    cbone_market_write(stream, cbone_linear_matrix(run));
}

/* A nested solver is posed a bare system, which others may share, so it wraps it at first use. */
Solve *solve_of(CboneRun *run)
{
    void *posed = cbone_posed(run);
    Solve *s = *(ptrdiff_t *)posed < 0 ? posed : pose(run, posed, false);

    if (!s->offered) {
        s->offered = true;
        cbone_export(run, "mtx", write_matrix, NULL);
    }
    return s;
}

CboneLinear *cbone_linear_of(CboneRun *run)
{
    return solve_of(run)->system;
}

static CboneSparse *compress(CboneRun *run, ptrdiff_t n, const double *dense)
{
    ptrdiff_t entries = 0;

    for (ptrdiff_t k = 0; k < n * n; k++)
        entries += dense[k] != 0;
    CboneSparse *a = cbone_sparse_new(run, n, n, entries);

    for (int32_t i = 0, k = 0; i < n; a->first[++i] = k)
        for (int32_t j = 0; j < n; j++)
            if (dense[i * n + j] != 0) {
                a->column[k] = j;
                a->value[k++] = dense[i * n + j];
            }
    return a;
}

const CboneSparse *cbone_linear_matrix(CboneRun *run)
{
    Solve *s = solve_of(run);
    const CboneLinear *system = s->system;

    if (!s->matrix && system->dense)
        s->matrix = compress(run, system->n, system->dense);
    if (!s->matrix && system->elements)
        s->matrix = cbone_sparse_assemble(run, system->n, system->elements);
    if (!s->matrix)
        cbone_decline(run, "%s needs the entries of the matrix, and this system gives none",
                      cbone_scheme_name(run));
    return s->matrix;
}

static void add_diagonals(CboneRun *run, const CboneElements *elements, double *diagonal)
{
    double *k = CBONE_NEW(run, double, (ptrdiff_t)elements->size * elements->size);

    for (ptrdiff_t e = 0; e < elements->count; e++) {
        int m;
        const int32_t *unknown = cbone_element_unknowns(elements, e, &m);

        elements->matrix(elements->data, e, k);
        for (int i = 0; i < m; i++)
            for (int j = 0; j < m; k[i * m + j++] = 0)
                if (unknown[i] >= 0 && unknown[i] == unknown[j])
                    diagonal[unknown[i]] += k[i * m + j];
    }
    cbone_free(run, k);
}

double *cbone_linear_diagonal(CboneRun *run)
{
    const Solve *s = solve_of(run);
    double *diagonal = CBONE_NEW(run, double, s->system->n);

    if (!s->matrix && s->system->multiply && s->system->elements) {
        add_diagonals(run, s->system->elements, diagonal);
        return diagonal;
    }
    const CboneSparse *a = cbone_linear_matrix(run);

#pragma omp parallel for num_threads(cbone_threads(a->first[a->rows]))
    for (ptrdiff_t i = 0; i < a->rows; i++)
        diagonal[i] = cbone_sparse_at(a, i, i);
    return diagonal;
}

CboneStatus cbone_linear_inverse_diagonal(CboneRun *run, const char *method, double **inverse)
{
    const ptrdiff_t n = cbone_linear_of(run)->n;
    double *d = *inverse = cbone_linear_diagonal(run);

    for (ptrdiff_t i = 0; i < n; i++) {
        if (d[i] == 0)
            return cbone_stop(run, CBONE_FAILED,
                              "zero pivot: %s divides by the diagonal, which is zero in row %td; "
                              "use lu, or gmres with precond=none",
                              method, i + 1);
        d[i] = 1 / d[i];
    }
    return CBONE_CONTINUE;
}

/* The first column in which row i differs from column i by more than assembly would round, or -1.
 */
static ptrdiff_t odd_column(const CboneSparse *a, ptrdiff_t i)
{
    for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++) {
        const ptrdiff_t j = a->column[k];
        const double gap = fabs(a->value[k] - cbone_sparse_at(a, j, i)), slack = 1e-13;

        if (gap > slack * fabs(a->value[k]) && gap > slack * sqrt(fabs(cbone_sparse_at(a, i, i))) *
                                                         sqrt(fabs(cbone_sparse_at(a, j, j))))
            return j;
    }
    return -1;
}

bool cbone_linear_symmetric(CboneRun *run)
{
    Solve *s = solve_of(run);

    if (s->symmetry == UNEXAMINED) {
        const CboneSparse *a = cbone_linear_matrix(run);
        ptrdiff_t row = a->rows;

#pragma omp parallel for reduction(min : row) num_threads(cbone_threads(8.0 * a->first[a->rows]))
        for (ptrdiff_t i = 0; i < a->rows; i++)
            if (i < row && odd_column(a, i) >= 0)
                row = i;
        s->symmetry = row < a->rows ? UNSYMMETRIC : SYMMETRIC;
        s->odd_row = row;
        s->odd_column = row < a->rows ? odd_column(a, row) : -1;
    }
    return s->symmetry == SYMMETRIC;
}

void cbone_linear_require_symmetric(CboneRun *run)
{
    const Solve *s = solve_of(run);

    if (!cbone_linear_symmetric(run))
        cbone_decline(run,
                      "%s needs a symmetric matrix, and entry (%td, %td) differs from (%td, %td); "
                      "use gmres or lu",
                      cbone_scheme_name(run), s->odd_row + 1, s->odd_column + 1, s->odd_column + 1,
                      s->odd_row + 1);
}
