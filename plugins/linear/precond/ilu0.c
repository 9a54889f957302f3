/* Incomplete LU with no fill: Gaussian elimination, row by row, that keeps only the places where A
 * has entries, and the diagonal. So M equals A at those places.
 */
#include "incomplete.h"

static void spread(const CboneSparse *t, ptrdiff_t i, double *row)
{
    for (ptrdiff_t at = t->first[i]; at < t->first[i + 1]; at++)
        row[t->column[at]] = t->value[at];
}

static CboneStatus discretize(CboneRun *run)
{
    const CbonePreconditioner *m = cbone_preconditioner_of(run);
    const CboneSparse *a = cbone_linear_matrix(m->solver);
    Incomplete *f = cbone_state(run);
    double *row = CBONE_NEW(run, double, m->n); /* what lands outside the pattern is never read */

    *f = (Incomplete){triangle(run, a, -1), triangle(run, a, 1), CBONE_NEW(run, double, m->n)};
    const CboneSparse *l = f->l, *u = f->u;

    for (ptrdiff_t i = 0; i < m->n; i++) {
        const double diagonal = row[i] = cbone_sparse_at(a, i, i);

        spread(l, i, row);
        spread(u, i, row);
        for (ptrdiff_t at = l->first[i]; at < l->first[i + 1]; at++) {
            const ptrdiff_t k = l->column[at];

            for (ptrdiff_t j = u->first[k]; j < u->first[k + 1]; j++)
                row[u->column[j]] -= row[k] * u->value[j];
            l->value[at] = row[k] * f->inverse[k];
        }
        if (!is_pivot(row[i], diagonal))
            return zero_pivot(run, i);
        f->inverse[i] = 1 / row[i];
        for (ptrdiff_t at = u->first[i]; at < u->first[i + 1]; at++)
            u->value[at] = row[u->column[at]] * f->inverse[i];
    }
    cbone_free(run, row);
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "ilu0", .summary = "Incomplete LU with no fill", .form = &cbone_preconditioner,
             .state_size = sizeof(Incomplete), .discretize = discretize, .next = substitute);
