/* The inside of a run.
 *
 * The services in cbone/run.h leave by longjmp when they refuse. So code that may be left that way
 * holds nothing but what the run owns, and has no g_auto variable in scope.
 */
#ifndef CORE_RUN_H
#define CORE_RUN_H

#include "job.h"
#include "result.h"

#include <cbone/cbone.h>
#include <cbone/input.h>
#include <setjmp.h>
#include <signal.h>

typedef struct {
    int64_t step;
    double done; /* from 0 to 1; negative if not known */
    double memory;
} CbProgress;

/* Who hears of a run as it goes. Any member may be NULL. */
typedef struct {
    void (*progress)(void *data, CbProgress progress);
    void (*frame)(void *data, const CbResult *frame);
    const volatile sig_atomic_t *interrupted;
    void *data;
} CbObserver;

/* What a run shares with those nested in it. */
typedef struct {
    CboneRun *root;
    CbJob *job;
    CbObserver observer;
    jmp_buf *escape;
    bool abandoned;    /* a call was left half way, so the solution means nothing */
    bool inapplicable; /* see CbResult */
    bool ranks_parted; /* every rank knows that the run is over */
    bool in_problem;   /* whose parameter wins if both declare a name */
    double bytes, peak_bytes, byte_limit;
    double deadline, last_progress; /* by cb_now() */
    double seconds, setup_seconds, problem_seconds;
    double resumed_dt; /* the step of the checkpoint being resumed, or 0 */
    uint32_t inputs;   /* the CRC of the files read, if the run is saved or resumed */
    GPtrArray *trials; /* of a run that examines a scheme */
    GPtrArray *warnings;
    GArray *values;       /* set outside `measure` and `report` */
    GHashTable *exported; /* the paths written */
    CbResult *result;     /* being measured, or last measured */
    bool measuring;
    CboneMesh mesh;    /* of the view begun last */
    int views, fields; /* how many there are so far */
} CbShared;

struct CboneRun {
    CbShared *shared;
    CboneRun *parent;
    const char *role; /* the parameter that named it, if it is nested */
    GPtrArray *children;
    CbChoice *choice;
    const CboneScheme *scheme;
    const CboneForm *form;
    void *state, *posed;
    uint64_t needs;
    CboneStatus status;
    bool discretized;
    char *message;
    CboneClock clock;
    bool timed, adaptive;
    double grading, done;
    int64_t stride;
    GHashTable *blocks; /* memory.c */
    GPtrArray *saved;   /* the blocks from cbone_array(), by role */
    GArray *deferred;
    double reserved;
};

double cb_now(void);

/* ---- run.c: its life ---- */

/* Takes the job, which is NULL for a run that only carries an error. */
CboneRun *cb_run_new(CbJob *job, const CbObserver *observer);
CboneRun *cb_run_new_nested(CboneRun *parent, CbChoice *choice);
void cb_run_free(CboneRun *run);
/* Calls `work`, and returns whether it came back rather than being abandoned. */
bool cb_guarded(CboneRun *run, void (*work)(CboneRun *run, void *data), void *data);

/* ---- messages.c ---- */

/* Spells numbers as users must type them, whatever locale the host program has set. */
char *cb_formatted(const char *format, va_list arguments);
#define CB_FORMATTED(format)                                                                       \
    ({                                                                                             \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        char *text = cb_formatted(format, arguments);                                              \
        va_end(arguments);                                                                         \
        text;                                                                                      \
    })

CBONE_NORETURN void cb_abandon(CboneRun *run, CboneStatus status, char *message);
CBONE_NORETURN void cb_raise(CboneRun *run, GError *error);

/* ---- memory.c ---- */

/* Gives the run something from g_malloc. */
char *cb_keep(CboneRun *run, char *owned);
void cb_memory_open(CboneRun *run);
void cb_memory_close(CboneRun *run);
/* Abandons the call if anything was written just outside a block. */
void cb_memory_check(CboneRun *run);
/* Saved array i of this run alone, and its length. */
double *cb_saved_array(const CboneRun *run, guint i, ptrdiff_t *n);
/* 80% of what the machine, the cgroup and the process's own limit allow. */
double cb_default_memory_limit(void);

/* ---- parameters.c ---- */

/* A parameter that has a value and is of that type. */
CbValue *cb_run_parameter(CboneRun *run, const char *name, CboneType type);

/* ---- progress.c ---- */

/* As cbone_progress(), but a run that stops here has a solution to measure and save. */
void cb_between_steps(CboneRun *run);

/* ---- clock.c ---- */

/* Sets the clock to the end of that step. */
void cb_clock_set(CboneRun *run, int64_t step);

/* ---- driver.c: these may be abandoned ---- */

/* Takes note of what a call returned, and gives the form the last word if that is the end. */
void cb_settle(CboneRun *run, CboneStatus status);
void cb_discretize(CboneRun *run);
void cb_start(CboneRun *run);
void cb_steps(CboneRun *run, int64_t steps, double until);

/* ---- driver.c, report.c and execute.c: these always return ---- */

void cb_run_begin(CboneRun *run);
/* Takes up to that many steps, stopping once the clock reaches `until`. */
void cb_run_advance(CboneRun *run, int64_t steps, double until);
/* The current solution, measured. It is the run's, until the next step. */
CbResult *cb_run_measure(CboneRun *run);
/* Fills in all of a result but its values and views. */
void cb_run_describe(const CboneRun *run, CbResult *result);
/* Takes a job from start to end, with frames and checkpoints as its request asks. */
CbResult *cb_execute(CbJob *job, const CbObserver *observer);

/* ---- ranks.c ---- */

/* Starts MPI if the process was launched by mpirun, and stops it. */
bool cb_ranks_start(GError **error);
void cb_ranks_stop(void);
/* Tells the other ranks that this one has abandoned the run, and learns who was first. */
void cb_ranks_abandon(CboneRun *run);

#endif
