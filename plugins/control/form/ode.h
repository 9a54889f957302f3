/* What the files of the ode form share. */
#ifndef PLUGINS_CONTROL_ODE_H
#define PLUGINS_CONTROL_ODE_H

#include <cbone/forms/ode.h>

/* The numbers that carry over between steps. */
typedef struct {
    double t;              /* of `y` */
    double probe_t, probe; /* where the first unknown was probed, and what it was */
    double excess, worst;  /* the logarithm of the growth that is the scheme's own, and its peak */
    double rate;           /* what a step adds to that */
    double next_check;     /* the step at which the rate is found again */
    double ringing; /* whether an unknown's last local error was of its own size, as many before */
    double stable_dt; /* the largest stable step that was found where dt was not; or 0 */
} OdeBook;

struct CboneOdeWatch {
    OdeBook *book;
    double probe_t; /* NaN without a probe */
    bool equal_steps;
    int degree;
    const double *polynomial;
    double *past;     /* y and slope one step back, then two steps back */
    double *defect;   /* the sum of the local errors of each unknown */
    double *work;     /* 4n numbers */
    double *matrices; /* three of n by n */
};

/* The largest |eigenvalue| of the Jacobian at the current time. */
double ode_stiffness(const CboneOde *ode);
/* Accounts for the step just taken, or about to be taken first. */
void ode_watch_stability(const CboneOde *ode, const CboneClock *clock);

#endif
