/* The memory form: n unknowns u(t) whose equations involve all their past,
 *
 *   A(t) u(t) - C(t) m(t) = f(t),      m(t) = int_0^t k(t,s) (t-s)^(-singularity) u(s) ds
 *
 * The kernel k has a value at each of a number of sites in space. With one site, m is a vector like
 * u. With more, the problem lays m out, and schemes only add to it by cbone_memory_add().
 *
 * The problem owns A, C and f. A scheme owns the past: it takes u on each step to be a polynomial
 * through a few points, gives m at those points as far as earlier steps make it, and has the step
 * solved.
 */
#ifndef CBONE_FORMS_MEMORY_H
#define CBONE_FORMS_MEMORY_H

#include <cbone/kit/trace.h>
#include <cbone/plugin.h>

enum { CBONE_MEMORY_MOST_POINTS = 5, CBONE_MEMORY_MOST_WATCHED = 4 };

typedef struct CboneMemoryRules CboneMemoryRules;

/* The step from t to t + h, on which u = sum_l y[l] L_l, with L_l the Lagrange basis on the times
 * T_j = t + c[j] h. The last c is 1. At T_j, m = past[j] + sum_l weight[j][l] y[l]. */
typedef struct {
    int points;
    double c[CBONE_MEMORY_MOST_POINTS];
    double t, h;
    double *weight;    /* points x points x sites */
    bool same_weights; /* as on the step before */
    double *past;      /* points x size */
    double *y;         /* points x n */
    CboneMemoryRules *rules;
} CboneMemoryStep;

typedef struct CboneMemory CboneMemory;
struct CboneMemory {
    double t_end, grading;
    int64_t steps;
    ptrdiff_t n, sites, size; /* the numbers in u, in k and in m */
    double singularity;
    bool convolution; /* k is known to depend on t - s alone */
    /* Stores k at every site, finite or not. */
    void (*kernel)(const CboneMemory *memory, double t, double s, double *k);
    /* m += k u. Only needed with several sites. */
    void (*add)(const CboneMemory *memory, const double *k, const double *u, double *m);
    /* Finds y. The first call is for the response at t = 0: one point, and h = 0. */
    CboneStatus (*solve)(CboneRun *run, CboneMemoryStep *step);
    /* Stores the `watched` numbers that are to be plotted against time. */
    void (*watch)(CboneRun *run, double t, double *numbers);
    int watched;
    double *u, *m;     /* now */
    CboneTrace *trace; /* the form's own */
};

extern const CboneForm cbone_memory;

static inline CboneMemory *cbone_memory_of(CboneRun *run)
{
    return cbone_posed(run);
}

/* ---- For problems ---- */

/* Allocates u and m, and poses the problem. */
void cbone_memory_pose(CboneRun *run, CboneMemory *memory);
/* The times so far, thinned as cbone/kit/trace.h says, and a series for each number watched. */
CboneMesh cbone_memory_trace(CboneRun *run, const double **series);

/* ---- For schemes ---- */

/* The degree of u on a step, which every scheme here lets the user choose. */
#define CBONE_MEMORY_DEGREE                                                                        \
    {                                                                                              \
        "degree", CBONE_INTEGER, "2", "[0,4]",                                                     \
            "of the polynomial on each step; the order is 2 degree + 1 on smooth solutions"        \
    }

/* Starts the clock, and makes a step with the points c in [0,1], or Radau's if c is NULL. */
CboneMemoryStep *cbone_memory_begin(CboneRun *run, int points, const double *c);
/* Moves it to the clock's time, with its own weights and no past. */
void cbone_memory_advance(CboneRun *run, CboneMemoryStep *step);
/* For an earlier step from `from` to `to`, and its basis L_l, stores at each site
 *     w[l] = int k(T_j, s) (T_j - s)^(-singularity) L_l(s) ds. */
void cbone_memory_weights(CboneRun *run, const CboneMemoryStep *step, int j, double from, double to,
                          double *w);
/* m += sum_i k[i] u[i], for `count` sets of values at the sites and as many vectors. */
void cbone_memory_add(const CboneMemory *memory, ptrdiff_t count, const double *k, const double *u,
                      double *m);
/* Finds y, and makes the end of the step the present. */
CboneStatus cbone_memory_solve(CboneRun *run, CboneMemoryStep *step);

#endif
