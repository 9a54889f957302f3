/* What the files of the transport form share. */
#ifndef PLUGINS_TRANSPORT_FORM_WORK_H
#define PLUGINS_TRANSPORT_FORM_WORK_H

#include <cbone/kit/balance.h>

#pragma GCC visibility push(hidden)

enum { MARGIN = 8 }; /* numbers on either side of a level: its ghosts, padded to 64 bytes */

/* A coefficient at one kind of place, at the last two times. */
typedef struct {
    double *values[2];
    double t[2];
    int latest;
} Samples;

/* Where the flux turns from convex to concave or back, so that its slope is extreme. */
typedef struct {
    double f, speed;
} Inflection;

typedef struct {
    double min, max;
    double volume, mass, size, square; /* the integrals of 1, f, |f| and f^2 */
    double first, second;              /* and of (x - x0) f and (x - x0)^2 f */
    double variation, bending;         /* the sums of |first| and |second differences| */
} Summary;

struct CboneTransportWork {
    CboneLevels levels;
    double *f; /* levels.f */
    double *t; /* its time, in a saved array */
    /* The least and the greatest f so far, in a saved array, and their distance at the start. Steps
     * judge sizes by these: the equation's `low` and `high` look ahead to t_end, which a resumed
     * run may move. */
    double *seen, first_span;
    double *stages[2];
    Samples velocity[2], diffusion[2];
    Summary initial;
    Inflection *inflections;
    int inflection_count;
    double decay; /* the largest -ds/df */
    bool source_uses_f, begun;
    bool upwinded;     /* the scheme finds the entropy solution */
    double first_jump; /* transport_find_jump() at the start */
    double limit;
    int64_t step_before;
    bool ghosts_trapped; /* those of fp */
    uint64_t checksum;   /* of f */
    struct {
        CboneFormula *formula; /* the first that failed in this step, or NULL */
        double at[3], value;
    } undefined;
};

static inline double transport_span(const CboneTransport *equation)
{
    return equation->work->seen[1] - equation->work->seen[0];
}

static inline CboneTransportWork *work_of(CboneRun *run)
{
    return cbone_transport_of(run)->work;
}

/* ---- form.c ---- */

/* An explicit scheme's limit, cut for a source that damps. */
double transport_with_decay(CboneRun *run, double limit);

/* ---- survey.c ---- */

/* Refuses what cannot be solved, and fills in the estimates. */
void transport_survey(CboneRun *run, CboneTransport *equation);

/* ---- pace.c ---- */

enum { MOMENTS = 1025 }; /* samples of what depends on t alone */

/* Time i of `count` from 0 to t_end, spaced unevenly so that no periodic data can hide between. */
double transport_moment(const CboneTransport *equation, int i, int count);
/* The point where a formula in x, t and perhaps f changes most with t. */
double transport_liveliest(const CboneTransport *equation, CboneFormula *formula);
double transport_pace(const CboneTransport *equation);

/* ---- terms.c: u and D at one place. A negative D is refused. ---- */

double transport_velocity_at(CboneRun *run, double x, double t);
double transport_diffusion_at(CboneRun *run, double x, double t);

/* ---- ends.c ---- */

/* Sets an end of a stage, given area times flux at the first two faces in from it. */
void transport_balance_end(CboneRun *run, const CboneBalance *balance, const CboneStage *stage,
                           const CboneEnd *end, const double flows[2]);

/* ---- riemann.c ---- */

/* Puts the monotone flux where a scheme of higher order could settle on a false shock. */
void transport_guard_entropy(const CboneStrip *strip, bool centred, double *flux);

/* ---- measure.c ---- */

Summary transport_summary(const CboneLine *line, const double *f);

/* ---- doubts.c ---- */

/* Where the level f has a jump in a nonlinear flux that diffusion does not smooth, or NaN. */
double transport_find_jump(CboneRun *run, const Summary *summary, double t);
void transport_voice_doubts(CboneRun *run, const Summary *now, bool error_shown);

/* ---- traps.c: for a scheme that writes where it should not ---- */

void transport_set_traps(CboneRun *run);
CboneStatus transport_check_traps(CboneRun *run);

/* ---- watch.c ---- */

bool transport_is_past_limit(CboneRun *run);
/* By what share of its range f lies outside the values that the equation keeps it to; 0 if the
 * equation has no such bounds. */
double transport_overshoot(const CboneTransport *equation, const Summary *summary);
/* By what share of its size f has the sign that the equation forbids; 0 if it forbids none. */
double transport_wrong_sign(const CboneTransport *equation, const Summary *summary);
bool transport_has_zigzags(const CboneTransport *equation, const Summary *summary);
/* Names the formula that made a step end for that reason, if one did. */
CboneStatus transport_blame_formula(CboneRun *run, CboneStatus reason);
/* Whether fp has blown up. */
CboneStatus transport_watch(CboneRun *run);
CboneStatus transport_last_look(CboneRun *run, CboneStatus reason);

#pragma GCC visibility pop

#endif
