/* One sweep of relaxation. Each row in turn uses the newest values of the others:
 *
 *   x[i] <- x[i] + omega (b[i] - sum_j a[i][j] x[j])/a[i][i]
 */
#ifndef LINEAR_RELAX_H
#define LINEAR_RELAX_H

#include <cbone/forms/linear.h>

typedef enum { FORWARD, BACKWARD } Sweep;

#define RELAX_SWEEP                                                                                \
    {                                                                                              \
        "sweep", CBONE_CHOICE, "forward", "forward|backward", "the order of the rows"              \
    }
#define RELAX_OMEGA(fallback)                                                                      \
    {                                                                                              \
        "omega", CBONE_REAL, fallback, "(0,2)", "the relaxation factor"                            \
    }

typedef struct {
    const CboneSparse *a;
    double *weight; /* omega/a[i][i] */
} Relaxation;

static inline CboneStatus relaxation_new(CboneRun *solver, const char *method, double omega,
                                         Relaxation *it)
{
    it->a = cbone_linear_matrix(solver);
    const CboneStatus status = cbone_linear_inverse_diagonal(solver, method, &it->weight);

    cbone_vector_scale(it->a->rows, it->weight, omega, it->weight);
    return status;
}

static inline void relax(const Relaxation *it, Sweep sweep, const double *b, double *x)
{
    const ptrdiff_t n = it->a->rows;

    for (ptrdiff_t done = 0; done < n; done++) {
        const ptrdiff_t i = sweep == FORWARD ? done : n - 1 - done;

        x[i] += it->weight[i] * (b[i] - cbone_sparse_row(it->a, i, x));
    }
}

#endif
