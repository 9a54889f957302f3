/* The option form: a put or a call on an asset of price S, as a function of the time t to expiry.
 *
 *   V_t = sigma^2 S^2 V_SS/2 + (r - q) S V_S - r V,        V = payoff at t = 0
 *
 * An American option may be exercised at any time, so V >= payoff, and the equation holds where
 * V > payoff.
 *
 * A scheme's `discretize` calls cbone_option_grid() and cbone_option_clock(). Its `next` fills
 * vp[1] to vp[n-1] from v. The form sets vp[0] and vp[n] before each step and makes vp the new v
 * after it; price, Greeks and exercise boundary are all read from v.
 */
#ifndef CBONE_FORMS_OPTION_H
#define CBONE_FORMS_OPTION_H

#include <cbone/plugin.h>

enum { CBONE_EARLY_EXERCISE = 1 << 0 }; /* for `handles` */

typedef struct {
    double price, delta, gamma; /* V, V_S and V_SS */
    double std_error;           /* of the price, if it is sampled */
} CboneQuote;

typedef struct {
    bool call, american;
    double spot, strike, rate, dividend, volatility, expiry;

    ptrdiff_t n;          /* intervals: the arrays run from 0 to n */
    double h;             /* their width, in S or in ln S */
    const double *s;      /* S at the nodes */
    const double *payoff; /* what exercise pays there */
    double *v, *vp;       /* the value at t, and at t + dt */

    /* A scheme with no clock points this at its estimate for the spot, and keeps v up to date. */
    const CboneQuote *quote;
    struct CboneOptionRecord *record; /* the form's own */
} CboneOption;

extern const CboneForm cbone_option;

static inline CboneOption *cbone_option_of(CboneRun *run)
{
    return cbone_posed(run);
}

typedef enum { CBONE_EVEN_IN_S, CBONE_EVEN_IN_LOG_S } CboneSpacing;

/* Lays nodes round the spot, with one on the strike if they reach it, and sets v to the payoff.
 * Unless the user set n, it takes the option's n, or if that is 0 enough for second-order
 * differences to give the price to 1e-4 of the strike. */
CboneOption *cbone_option_grid(CboneRun *run, CboneSpacing spacing);

/* Starts the clock. Unless the user set `steps`, it takes the plan's, or if that is 0 enough for
 * the trapezoidal rule, or for Euler's method if the plan has a `limit`: the largest stable dt of
 * an explicit scheme. The plan may also have a `grading`. */
const CboneClock *cbone_option_clock(CboneRun *run, CboneStepping plan);

/* Whether a trapezoidal scheme should damp its coming step: during the time of the first `steps`
 * equal ones, for the payoff's kink, and at the last, for those that a moving boundary leaves. */
bool cbone_option_damps(CboneRun *run, int64_t steps);

double cbone_option_payoff(const CboneOption *option, double s);
/* Black and Scholes's value of the European option, with time t to go. */
double cbone_option_european(const CboneOption *option, double s, double t);
/* Whether it is American, and these rates can make early exercise pay. */
bool cbone_option_has_premium(const CboneOption *option);
/* Reads v between the nodes. */
CboneQuote cbone_option_at(const CboneOption *option, double s);

#endif
