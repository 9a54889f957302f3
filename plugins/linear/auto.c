/* Picks a solver by the structure of the matrix. */
#include <cbone/forms/linear.h>

static bool has_positive_diagonal(const CboneSparse *a)
{
    for (ptrdiff_t i = 0; i < a->rows; i++)
        if (!(cbone_sparse_at(a, i, i) > 0))
            return false;
    return true;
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
    if (definite || has_positive_diagonal(a)) {
        const CboneStatus status = pick(run, "cholesky", "symmetric positive definite");

        if (status == CBONE_CONTINUE || definite)
            return status;
    }
    return pick(run, "lu", "symmetric but not positive definite");
}

CBONE_SCHEME(.name = "auto", .summary = "Picks a solver by the structure of the matrix",
             .form = &cbone_linear, .discretize = discretize, .next = cbone_linear_delegated);
