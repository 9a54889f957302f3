/* Picks a solver by the structure of the matrix:
 *
 *   a large matrix of diffusion in two or more dimensions      pcg:precond=amg
 *   symmetric, if all its pivots turn out positive             cholesky
 *   any other                                                  lu
 */
#include <cbone/forms/linear.h>

enum { LARGE = 200000, LONGEST_ROW = 64 };

static bool has_positive_diagonal(const CboneSparse *a)
{
    for (ptrdiff_t i = 0; i < a->rows; i++)
        if (!(cbone_sparse_at(a, i, i) > 0))
            return false;
    return true;
}

/* Whether every row is joined, through others, to one of the first `count` in the queue. */
static bool all_are_reached(const CboneSparse *a, int32_t *queue, bool *reached, ptrdiff_t count)
{
    for (ptrdiff_t done = 0; done < count; done++)
        for (ptrdiff_t k = a->first[queue[done]]; k < a->first[queue[done] + 1]; k++)
            if (a->value[k] != 0 && !reached[a->column[k]]) {
                reached[a->column[k]] = true;
                queue[count++] = a->column[k];
            }
    return count == a->rows;
}

/* Short rows, no positive entry off the diagonal and no negative row sum: multigrid's own ground.
 * If each row also leads to one whose sum is positive, the matrix is certainly not singular. */
static bool is_diffusion(CboneRun *run, const CboneSparse *a)
{
    int32_t *queue = CBONE_NEW(run, int32_t, a->rows);
    bool *reached = CBONE_NEW(run, bool, a->rows), is = true;
    ptrdiff_t count = 0;

    for (int32_t i = 0; is && i < a->rows; i++) {
        const double diagonal = cbone_sparse_at(a, i, i);
        double sum = 0;

        for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++) {
            is &= a->column[k] == i || a->value[k] <= 0;
            sum += a->value[k];
        }
        is &= sum >= -1e-14 * diagonal && a->first[i + 1] - a->first[i] <= LONGEST_ROW;
        reached[i] = sum > 1e-6 * diagonal;
        if (reached[i])
            queue[count++] = i;
    }
    is = is && all_are_reached(a, queue, reached, count);
    cbone_free(run, queue);
    cbone_free(run, reached);
    return is;
}

static CboneStatus pick(CboneRun *run, const char *scheme, const char *because)
{
    const CboneStatus status = cbone_linear_delegate(run, scheme);

    if (status == CBONE_CONTINUE)
        cbone_note(run, "picked %s: the matrix is %s", scheme, because);
    return status;
}

static CboneStatus discretize(CboneRun *run)
{
    const CboneSparse *a = cbone_linear_matrix(run);
    const bool definite = cbone_linear_of(run)->definite;

    if (!cbone_linear_symmetric(run))
        return pick(run, "lu", "unsymmetric");
    if (a->rows >= LARGE && a->first[a->rows] > 4 * a->rows && is_diffusion(run, a))
        return pick(run, "pcg:precond=amg", "large, symmetric and diagonally dominant");
    if (definite || has_positive_diagonal(a)) {
        const CboneStatus status = pick(run, "cholesky", "symmetric positive definite");

        if (status == CBONE_CONTINUE || definite)
            return status;
    }
    return pick(run, "lu", "symmetric but not positive definite");
}

CBONE_SCHEME(.name = "auto", .summary = "Picks a solver by the structure of the matrix",
             .form = &cbone_linear, .discretize = discretize, .next = cbone_linear_delegated);
