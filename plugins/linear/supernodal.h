/* What the schemes that call CHOLMOD share. */
#ifndef LINEAR_SUPERNODAL_H
#define LINEAR_SUPERNODAL_H

#include <cbone/kit/sparse.h>
#include <cholmod.h>
#include <sys/mman.h>

/* Rows of a symmetric matrix are its columns, so CHOLMOD reads the same arrays: each row up
 * to the diagonal if stype is 1, and from it if -1. */
static inline cholmod_sparse one_triangle(const CboneSparse *a, int stype)
{
    return (cholmod_sparse){.nrow = a->rows,
                            .ncol = a->rows,
                            .nzmax = a->first[a->rows],
                            .p = a->first,
                            .i = a->column,
                            .x = a->value,
                            .stype = stype,
                            .itype = CHOLMOD_INT,
                            .xtype = CHOLMOD_REAL,
                            .sorted = true,
                            .packed = true};
}

/* On huge pages, as the run's own arrays are: page faults would cost a third of the time. */
static inline void allocate_factor(cholmod_factor *l, cholmod_common *common)
{
    const size_t page = 4096, bytes = sizeof(double) * l->xsize;

    if (l->is_super && bytes >= 1024 * page &&
        cholmod_change_factor(CHOLMOD_REAL, true, true, true, true, l, common))
        madvise((char *)l->x + -(uintptr_t)l->x % page, bytes - page, MADV_HUGEPAGE);
}

#endif
