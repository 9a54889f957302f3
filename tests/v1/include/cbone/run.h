/* A run is one scheme at work on one problem. These are the services it gives its plugins.
 *
 * Ownership: whatever a call returns belongs to the run and lasts until the run closes.
 * Errors: a call that cannot do its job does not return. It abandons the plugin's call with a
 * message, and the core frees everything, so a plugin checks no result and has no clean-up code.
 * Hand anything that comes from another library to cbone_defer() at once.
 * Threads: call these from the thread that entered the plugin, outside parallel regions and
 * outside callbacks of other libraries.
 */
#ifndef CBONE_RUN_H
#define CBONE_RUN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CBONE_PRINTF(string, first) __attribute__((format(printf, string, first)))
#define CBONE_NORETURN __attribute__((noreturn))

typedef struct CboneRun CboneRun;

typedef enum {
    CBONE_CONTINUE,      /* there is more to do */
    CBONE_FINISHED,      /* "ok": the answer stands */
    CBONE_UNSTABLE,      /* the solution blew up */
    CBONE_NOT_CONVERGED, /* an iteration missed its tolerance */
    CBONE_FAILED,        /* a breakdown, a singular matrix */
    CBONE_UNSUPPORTED,   /* this scheme cannot do this problem */
    CBONE_CRASHED,
    CBONE_TIMEOUT,
    CBONE_INTERRUPTED,
    CBONE_BAD_INPUT /* no scheme could do it: the user must change something */
} CboneStatus;

/* ---- Parameters, by their declared names. A scheme sees its own and the problem's. ---- */

/* Whether it has a value, given or by default. Reading one that has none is refused. */
bool cbone_has(CboneRun *run, const char *name);
/* Whether the user or a preset set it. */
bool cbone_given(CboneRun *run, const char *name);
double cbone_real(CboneRun *run, const char *name);
int64_t cbone_integer(CboneRun *run, const char *name);
/* The position of a CBONE_CHOICE among its alternatives, from 0. */
int cbone_choice(CboneRun *run, const char *name);
const double *cbone_list(CboneRun *run, const char *name, int *count);
/* Any parameter as it was typed. */
const char *cbone_text(CboneRun *run, const char *name);
/* The file that a parameter names; a relative path starts from the case file that gave it. */
const char *cbone_path(CboneRun *run, const char *name);
/* Records the value picked for a parameter that had none. Results show it, and `converge`
 * refines from it. */
void cbone_chosen(CboneRun *run, const char *name, double value);
/* Its value if it has one; or else `otherwise`, which is recorded so. */
double cbone_real_or(CboneRun *run, const char *name, double otherwise);

/* ---- Memory: zeroed, aligned to 64 bytes and counted against the limit. ---- */

/* The scheme's own struct, of the descriptor's state_size. It is not saved in checkpoints. */
void *cbone_state(CboneRun *run);
/* Numbers that carry over from one step to the next: levels, slopes, running sums. Checkpoints
 * save them, and a resumed run restores them after `discretize` and `previous`. */
double *cbone_array(CboneRun *run, ptrdiff_t n);
/* Exchanges two arrays from cbone_array(), so that checkpoints follow their roles. */
void cbone_swap(CboneRun *run, double **a, double **b);
/* Everything else: scratch space, and tables that `discretize` can make again. */
void *cbone_alloc(CboneRun *run, ptrdiff_t count, size_t size);
#define CBONE_NEW(run, type, count) ((type *)cbone_alloc(run, count, sizeof(type)))
/* Moves a block (or NULL) to one of another size, keeping its start. */
void *cbone_resize(CboneRun *run, void *block, ptrdiff_t count, size_t size);
/* Gives a block back early. */
void cbone_free(CboneRun *run, void *block);
char *cbone_format(CboneRun *run, const char *format, ...) CBONE_PRINTF(2, 3);
/* Refuses, naming `what`, unless that many more bytes fit. It takes nothing. */
void cbone_require_memory(CboneRun *run, double bytes, const char *what);
/* The same, and counts them as taken until the run closes: for another library's memory. */
void cbone_reserve(CboneRun *run, double bytes, const char *what);
/* Calls release(object) when the run closes, latest first and before its memory is freed. */
void cbone_defer(CboneRun *run, void (*release)(void *), void *object);
/* How many OpenMP threads pay for a loop of about that many arithmetic operations. */
int cbone_threads(double operations);

/* ---- Saying what happened. A message names the cause and the remedy. ---- */

/* The input is wrong whatever the scheme: the command ends with exit status 2. */
CBONE_NORETURN void cbone_refuse(CboneRun *run, const char *format, ...) CBONE_PRINTF(2, 3);
/* This scheme cannot do this problem. */
CBONE_NORETURN void cbone_decline(CboneRun *run, const char *format, ...) CBONE_PRINTF(2, 3);
/* Notes why the run stops, and returns `reason` for the plugin to return in turn. */
CboneStatus cbone_stop(CboneRun *run, CboneStatus reason, const char *format, ...)
    CBONE_PRINTF(3, 4);
/* Adds a warning to the result; a repeated one is kept once. */
void cbone_warn(CboneRun *run, const char *format, ...) CBONE_PRINTF(2, 3);
/* Sets the message of a run that goes well: which method was picked, for instance. */
void cbone_note(CboneRun *run, const char *format, ...) CBONE_PRINTF(2, 3);
/* Shows life in a long call, or progress where there is no clock. `done` runs from 0 to 1, and
 * is negative if unknown. Abandons the call once the time allowed has passed. */
void cbone_progress(CboneRun *run, double done);
/* The scheme's name, for messages. */
const char *cbone_scheme_name(CboneRun *run);

/* ---- Time. The driver advances the clock after each step and finishes at t_end. ---- */

typedef struct {
    double t;      /* the time of the current level */
    double dt;     /* the step that `next` is to take */
    double t_end;  /* where it finishes */
    double limit;  /* the largest stable dt, as declared: INFINITY for any, 0 if it named none */
    int64_t step;  /* steps or iterations done; counted with or without a clock */
    int64_t steps; /* how many there will be; 0 if that is not known */
} CboneClock;

typedef struct {
    double t_end;
    double dt;        /* the step the user asked for, or 0. Too large or shrunk, it is warned of */
    double automatic; /* the step otherwise; 0 or infinite takes one step */
    double limit;     /* the largest stable step: INFINITY if all are, 0 if it is not known */
    int64_t steps;    /* instead of dt and automatic: this many steps, ... */
    double grading;   /* ... ending at t_end (i/steps)^grading; 0 means 1 */
    bool adaptive;    /* instead: the scheme reports each new time with cbone_clock_reach() */
} CboneStepping;

const CboneClock *cbone_clock(CboneRun *run);
/* Plans ceil(t_end/dt) equal steps, forgiving rounding. Call it in `discretize`. */
const CboneClock *cbone_clock_start(CboneRun *run, CboneStepping plan);
void cbone_clock_reach(CboneRun *run, double t);
/* The most steps that one call of `leap` is given; 1 until this is called. */
void cbone_stride(CboneRun *run, int64_t steps);

#endif
