/* OpenMP owns the number of threads, for BLAS too. */
#ifndef LINEAR_THREADS_H
#define LINEAR_THREADS_H

#include <cblas.h>
#include <omp.h>

/* OpenBLAS follows OpenMP by itself only if it was built with it. */
static inline void blas_follow_openmp(void)
{
    if (openblas_get_parallel() == OPENBLAS_THREAD)
        openblas_set_num_threads(omp_get_max_threads());
}

#endif
