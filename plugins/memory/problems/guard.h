/* Warns when the time steps do not resolve the solution, or the data that drive it. */
#ifndef MEMORY_GUARD_H
#define MEMORY_GUARD_H

#include "material.h"

/* The part of a quantity that steps or elements may miss without a warning. */
#define MOST_MISSED 0.01

typedef struct Signal Signal;

typedef struct {
    double next;            /* steps that start before this time are not examined */
    double largest;         /* of |u| */
    double worst, worst_at; /* the largest gap, and when */
    double gaps;            /* the root of the sum of their squares */
} Tally;

typedef struct {
    const Material *material;
    Signal *signals;
    Tally *tally; /* saved in checkpoints */
} Guard;

Guard guard_new(CboneRun *run, const Material *material);
/* Follows a formula through time, at a few of the `places` points x. Messages call it `name`. */
void guard_follow(CboneRun *run, Guard *guard, const char *name, CboneFormula *formula,
                  ptrdiff_t places, const double *x);
void guard_examine(CboneRun *run, const Guard *guard, const CboneMemoryStep *step);
/* Gives the warnings, if the run has reached its end. */
void guard_report(CboneRun *run, const Guard *guard);

/* Call it once y is found, while u is still that of the step's start. */
static inline void guard_step(CboneRun *run, const Guard *guard, const CboneMemoryStep *step)
{
    if (step->t >= guard->tally->next && step->h > 0)
        guard_examine(run, guard, step);
}

#endif
