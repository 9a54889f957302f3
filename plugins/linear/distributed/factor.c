#include "factor.h"

#include "../supernodal.h"
#include "../threads.h"

#include <string.h>

struct Factor {
    cholmod_common common;
    cholmod_sparse a;
    cholmod_factor *r;
    cholmod_dense *x, *y, *e; /* its work space for solving */
    int n, last;
    double *permuted;
    FactorState state;
};

static void release(void *data)
{
    Factor *f = data;
    cholmod_dense **spaces[] = {&f->x, &f->y, &f->e};

    for (int i = 0; i < 3; i++)
        cholmod_free_dense(spaces[i], &f->common);
    cholmod_free_factor(&f->r, &f->common);
    cholmod_finish(&f->common);
}

Factor *factor_new(CboneRun *run, const CboneSparse *a, int32_t last)
{
    Factor *f = CBONE_NEW(run, Factor, 1);

    f->a = one_triangle(a, 1);
    f->n = (int)a->rows;
    f->last = last;
    f->permuted = CBONE_NEW(run, double, a->rows);
    cholmod_start(&f->common);
    cbone_defer(run, release, f);
    f->common.print = 0;
    f->common.supernodal = CHOLMOD_SUPERNODAL;
    f->common.nmethods = 1;
    f->common.method[0].ordering = CHOLMOD_GIVEN;
    f->common.postorder = false;
    f->common.quick_return_if_not_posdef = true;
    memcpy(f->common.nrelax, (size_t[]){16, 32, 64}, sizeof f->common.nrelax); /* wider blocks */
    return f;
}

FactorState factor_state(const Factor *f)
{
    return f->state;
}

static bool at_work(const Factor *f)
{
    return f->n > 0 && f->state == FACTOR_SOUND;
}

static void note_status(Factor *f)
{
    if (f->common.status < CHOLMOD_OK)
        f->state = FACTOR_TOO_LARGE;
    if (f->common.status == CHOLMOD_NOT_POSDEF)
        f->state = FACTOR_INDEFINITE;
}

/* Constrained minimum degree, and then a postorder of the elimination tree, which makes wide
 * supernodes. CHOLMOD's own postorder would move the last unknowns. */
void factor_order(Factor *f)
{
    if (!at_work(f))
        return;
    const ptrdiff_t n = f->n, interior = n - f->last;
    int *set = cholmod_calloc(6 * n, sizeof(int), &f->common);

    note_status(f);
    if (!set)
        return;
    int *by_degree = set + n, *parent = by_degree + n, *post = parent + n, *order = set, count = 0;

    for (ptrdiff_t i = interior; i < n; i++)
        set[i] = interior > 0;
    if (cholmod_camd(&f->a, NULL, 0, set, by_degree, &f->common) &&
        cholmod_analyze_ordering(&f->a, CHOLMOD_GIVEN, by_degree, NULL, 0, parent, post, NULL,
                                 post + n, post + 2 * n, &f->common)) {
        for (ptrdiff_t k = 0; k < n; k++)
            if (by_degree[post[k]] < interior)
                order[count++] = by_degree[post[k]];
        for (; count < n; count++)
            order[count] = count;
        f->r = cholmod_analyze_p(&f->a, order, NULL, 0, &f->common);
    }
    f->state = f->r ? FACTOR_SOUND : FACTOR_TOO_LARGE;
    cholmod_free(6 * n, sizeof(int), set, &f->common);
}

double factor_bytes(const Factor *f)
{
    return f->r ? 8.0 * f->r->xsize + 4.0 * f->r->ssize + 8.0 * f->r->maxcsize + 64.0 * f->n : 0;
}

void factor_compute(Factor *f)
{
    if (!at_work(f))
        return;
    allocate_factor(f->r, &f->common);
    cholmod_factorize(&f->a, f->r, &f->common);
    note_status(f);
    cholmod_free_work(&f->common);
}

/* A supernode is a run of columns with the same rows, stored as a dense block. */
void factor_corner(const Factor *f, double *corner)
{
    if (!at_work(f))
        return;
    const int *super = f->r->super, *first_row = f->r->pi, *first_value = f->r->px;
    const ptrdiff_t interior = f->n - f->last;

    for (size_t s = f->r->nsuper; s-- > 0 && super[s + 1] > interior;) {
        const int *row = (const int *)f->r->s + first_row[s];
        const ptrdiff_t rows = first_row[s + 1] - first_row[s];

        for (ptrdiff_t j = super[s] > interior ? super[s] : interior; j < super[s + 1]; j++) {
            const double *column = (double *)f->r->x + first_value[s] + (j - super[s]) * rows;

            for (ptrdiff_t k = j - super[s]; k < rows; k++)
                corner[(j - interior) * f->last + row[k] - interior] = column[k];
        }
    }
}

/* Returns the answer, or NULL. */
static const double *substitute(Factor *f, int triangle, double *b)
{
    const size_t n = (size_t)f->n;
    cholmod_dense dense = {.nrow = n, .ncol = 1, .nzmax = n, .d = n, .x = b, .xtype = CHOLMOD_REAL};

    cholmod_solve2(triangle, f->r, &dense, NULL, &f->x, NULL, &f->y, &f->e, &f->common);
    note_status(f);
    return at_work(f) ? f->x->x : NULL;
}

void factor_forward(Factor *f, double *x)
{
    if (!at_work(f))
        return;
    for (int k = 0; k < f->n; k++)
        f->permuted[k] = x[((const int *)f->r->Perm)[k]];
    const double *answer = substitute(f, CHOLMOD_L, f->permuted);

    if (answer)
        memcpy(x, answer, sizeof(double) * f->n);
}

void factor_backward(Factor *f, double *x)
{
    const double *answer = at_work(f) ? substitute(f, CHOLMOD_Lt, x) : NULL;

    for (int k = 0; k < f->n && answer; k++)
        x[((const int *)f->r->Perm)[k]] = answer[k];
}

/* CHOLMOD asks for four threads whatever OpenMP's setting, unless no further level is allowed. */
void side_by_side(int first, int end, double operations, void (*work)(void *data, int i),
                  void *data)
{
    const int levels = omp_get_max_active_levels();
    const int threads = end - first > 1 ? cbone_threads(operations) : 1;

    omp_set_max_active_levels(threads > 1);
    if (openblas_get_parallel() == OPENBLAS_THREAD)
        openblas_set_num_threads(1);
#pragma omp parallel for schedule(dynamic) num_threads(threads)
    for (int i = first; i < end; i++) {
        omp_set_num_threads(1);
        work(data, i);
    }
    omp_set_max_active_levels(levels);
    blas_follow_openmp();
}
