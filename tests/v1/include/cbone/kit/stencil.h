/* Sweeping a stencil along a line: in vector code, on threads, and many steps per cache tile.
 *
 *     CBONE_STENCIL(smooth, 1)
 *     {
 *         return f[0] + w[0] * (f[1] - 2 * f[0] + f[-1]);
 *     }
 *
 * defines `smooth`, which reaches 1 point each way. Its body makes the next value at one point from
 * the values f round it and the weights w. A transport scheme hands it to cbone_transport_sweep().
 */
#ifndef CBONE_KIT_STENCIL_H
#define CBONE_KIT_STENCIL_H

#include <cbone/kit/simd.h>
#include <cbone/run.h>

typedef struct {
    /* One step at n points in a row. */
    void (*row)(ptrdiff_t n, const double *f, const double *g, double *fp, double *gp,
                const double *w);
    int reach;  /* from 1 to CBONE_HALO */
    int fields; /* 1, or 2 if it has g as well as f */
} CboneStencil;

enum { CBONE_HALO = 64 }; /* steps times reach may be this much in one sweep */

typedef struct {
    ptrdiff_t n;
    const double *f, *g; /* g and gp are NULL for one field */
    double *fp, *gp;
    const double *w;
    int steps;
    ptrdiff_t shift; /* whole points that each step also moves the fields along +x */
    bool bounded;    /* not periodic: one step with no shift, reading ghost points at the ends */
} CboneSweep;

/* Makes fp and gp. The result is the same for any grouping of steps and any number of threads.
 * Subnormal numbers count as zero. */
void cbone_stencil_sweep(const CboneStencil *stencil, const CboneSweep *sweep);

/* f[0] + w[0] (f[-1] - f[0]) + w[1] (f[1] - f[0]): any linear, conservative three-point scheme. */
extern const CboneStencil cbone_three_point;

/* clang-format off */
#define CBONE_STENCIL_ROW(name, reach, fields, statement)                                          \
    CBONE_VECTORISED(name##_row,                                                                   \
                     (ptrdiff_t n, const double *restrict f, const double *restrict g,             \
                      double *restrict fp, double *restrict gp, const double *restrict w),         \
                     (n, f, g, fp, gp, w))                                                         \
    {                                                                                              \
        (void)g, (void)gp;                                                                         \
        _Pragma("GCC unroll 4")                                                                    \
        for (ptrdiff_t j = 0; j < n; j++)                                                          \
            (statement);                                                                           \
    }                                                                                              \
    static const CboneStencil name = {name##_row, reach, fields};

#define CBONE_STENCIL(name, reach)                                                                 \
    CBONE_INLINE double name##_point(const double *f, const double *w);                            \
    CBONE_STENCIL_ROW(name, reach, 1, fp[j] = name##_point(f + j, w))                              \
    CBONE_INLINE double name##_point(const double *f, __attribute__((unused)) const double *w)

/* The same for two fields that advance together. Its body sets *fp and *gp from f, g and w. */
#define CBONE_STENCIL_PAIR(name, reach)                                                            \
    CBONE_INLINE void name##_point(const double *f, const double *g, double *fp, double *gp,       \
                                   const double *w);                                               \
    CBONE_STENCIL_ROW(name, reach, 2, name##_point(f + j, g + j, fp + j, gp + j, w))               \
    CBONE_INLINE void name##_point(const double *f, const double *g, double *fp, double *gp,       \
                                   __attribute__((unused)) const double *w)
/* clang-format on */

#endif
