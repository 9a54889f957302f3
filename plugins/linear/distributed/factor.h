/* A Cholesky factor by CHOLMOD, P A P' = R R', whose last unknowns stay last and in order. Except
 * for factor_new(), these call no service of the run, so different factors may work side by side.
 */
#ifndef LINEAR_DISTRIBUTED_FACTOR_H
#define LINEAR_DISTRIBUTED_FACTOR_H

#include <cbone/kit/sparse.h>

typedef struct Factor Factor;
typedef enum { FACTOR_SOUND, FACTOR_TOO_LARGE, FACTOR_INDEFINITE } FactorState;

/* It reads the entries of A up to the diagonal in each row. */
Factor *factor_new(CboneRun *run, const CboneSparse *a, int32_t last);
/* Once this is not FACTOR_SOUND, the calls below do nothing. */
FactorState factor_state(const Factor *f);

/* Chooses P, after which factor_bytes() tells what factor_compute() will take. */
void factor_order(Factor *f);
double factor_bytes(const Factor *f);
void factor_compute(Factor *f);
/* Stores the last block of R, column after column. */
void factor_corner(const Factor *f, double *corner);

/* x becomes R^-1 P x, and P' R^-T x. */
void factor_forward(Factor *f, double *x);
void factor_backward(Factor *f, double *x);

/* Calls work(data, i) for i from `first` up to `end` - 1, on as many threads as pay. BLAS and
 * CHOLMOD keep to the thread that calls them, so the numbers are the same on any number. */
void side_by_side(int first, int end, double operations, void (*work)(void *data, int i),
                  void *data);

#endif
