/* The els form: a step-down note on one asset, whose logarithm x moves each day by
 *
 *   x <- x + drift + sigma z,        z normal
 *
 * The note ends on the first date i with x >= strike[i]. If there is none, it pays the dummy coupon
 * at the last date, unless some day closed with x <= barrier: then it pays in proportion to e^x.
 * Outcomes 0 to dates - 1 are the dates; CBONE_ELS_DUMMY and CBONE_ELS_LOSS are the last two.
 */
#ifndef CBONE_FORMS_ELS_H
#define CBONE_FORMS_ELS_H

#include <cbone/kit/sampling.h>
#include <math.h>

/* Values discounted to today at x = start + drift day + j h, for j from -reach to reach. The clock
 * counts days back from the last date, and ends at day 0. */
typedef struct {
    ptrdiff_t reach;
    double h;
    const double *clear, *knocked_in;
} CboneElsCurve;

typedef struct {
    int dates;
    const int *day;       /* of each date, rising from 1; today is day 0 */
    double start;         /* x today */
    const double *strike; /* these too are logarithms, ... */
    double barrier;       /* ... and infinite for a note that cannot knock in, or already has */
    double drift, sigma;  /* for one day */
    double rate;          /* of discount, for one day */
    double face;
    const double *worth; /* what each outcome pays, discounted to today; for a loss, at x = 0 */

    /* The scheme's answers: the probability of each outcome, and one of the others. */
    double *probability;
    CboneSampler *sampler; /* set by cbone_els_sample() */
    CboneElsCurve curve;
} CboneEls;

#define CBONE_ELS_DUMMY(note) ((note)->dates)
#define CBONE_ELS_LOSS(note) ((note)->dates + 1)

extern const CboneForm cbone_els;

static inline CboneEls *cbone_els_of(CboneRun *run)
{
    return cbone_posed(run);
}

/* A Monte Carlo scheme calls this from `discretize`, with the plan's simulate, scratch and work.
 * `simulate` is given the note, and counts every path with one of the last two calls. */
CboneStatus cbone_els_sample(CboneRun *run, CboneSampling plan);
/* Its `next`. */
CboneStatus cbone_els_sample_next(CboneRun *run);

/* So many paths have that outcome, each with that payment. */
static inline void cbone_els_count(const CboneBatch *batch, int outcome, int paths, double paid)
{
    batch->sums[0] += paths * paid;
    batch->sums[1] += paths * paid * paid;
    batch->sums[2 + outcome] += paths;
}

/* One path is never redeemed, and ends at x. */
static inline void cbone_els_mature(const CboneEls *note, const CboneBatch *batch, bool knocked_in,
                                    double x)
{
    const int outcome = knocked_in ? CBONE_ELS_LOSS(note) : CBONE_ELS_DUMMY(note);

    cbone_els_count(batch, outcome, 1, note->worth[outcome] * (knocked_in ? exp(x) : 1));
}

#endif
