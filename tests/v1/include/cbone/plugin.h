/* What a module exports, and everything it may call.
 *
 *   form      a class of problems as data and functions, with a header in cbone/forms
 *   problem   a plugin that turns parameters into a form, and measures a solution
 *   scheme    a plugin that solves a form
 *
 * The driver makes these calls, skipping those that are NULL:
 *
 *   problem.setup   scheme.discretize   form.start   scheme.previous
 *   repeat { form.before   scheme.next or scheme.leap   form.after }
 *   form.finish     problem.measure   form.report   scheme.report
 *
 * A status other than CBONE_CONTINUE goes straight to form.finish, except that a failure in
 * `discretize` ends the run there, unmeasured. Descriptors only grow at the end, and zero means
 * absent.
 */
#ifndef CBONE_PLUGIN_H
#define CBONE_PLUGIN_H

#include <cbone/formula.h>
#include <cbone/report.h>
#include <cbone/run.h>

#define CBONE_ABI 1

typedef enum {                   /* what `range` holds, if not NULL */
               CBONE_REAL,       /* an interval: "[0,1]", "(0,inf)" */
               CBONE_INTEGER,    /* an interval */
               CBONE_LIST,       /* numbers with commas between them; an interval for each */
               CBONE_CHOICE,     /* the alternatives: "minmod|mc|superbee" */
               CBONE_FORMULA,    /* the variables: "x,t" */
               CBONE_TEXT,       /* read by the plugin itself; suggestions: "gaussian|box" */
               CBONE_FILE,       /* a path, for cbone_path() */
               CBONE_NESTED,     /* another scheme, for cbone_nested(); its form's name: "linear" */
               CBONE_PASSTHROUGH /* text for another library, which may name files: the lab never
                                    sets it */
} CboneType;

/* Checking, `describe` and the lab's form all come from these. A table ends with {0}. */
typedef struct {
    const char *name;
    CboneType type;
    const char *fallback; /* the default, as a user would type it; NULL for none */
    const char *range;
    const char *help; /* one line, lower case, no full stop */
} CboneParameter;

/* An optional table, found by name and revision. A list ends with {0}. */
typedef struct {
    const char *name;
    int revision;
    const void *table;
} CboneExtra;

typedef CboneStatus (*CboneCall)(CboneRun *run);

typedef struct {
    size_t size;      /* sizeof(CboneForm) */
    const char *name; /* its group in schemes.conf */
    /* What a problem may need and a scheme may handle, ending with NULL: entry i names bit i,
     * in words that follow "cannot do". */
    const char *const *features;
    const CboneParameter *parameters; /* options that all its schemes take */
    /* Its schemes differ in cost but not in accuracy, so `compare` with none named lists those that
     * cannot apply, and stops one that is far slower than the rest. */
    bool race;
    CboneCall start;
    CboneCall before;
    /* Sees what the step returned, with the clock advanced, and returns what is to happen. */
    CboneStatus (*after)(CboneRun *run, CboneStatus said);
    /* Has the last word on how the run ended. */
    CboneStatus (*finish)(CboneRun *run, CboneStatus reason);
    void (*report)(CboneRun *run);
    const CboneExtra *extras;
} CboneForm;

typedef enum { CBONE_KIND_SCHEME = 1, CBONE_KIND_PROBLEM, CBONE_KIND_SERVICE } CboneKind;

typedef struct {
    uint32_t abi;
    uint32_t size; /* of the whole descriptor */
    CboneKind kind;
} CboneHead;

enum {
    CBONE_CONSERVATIVE = 1 << 0, /* keeps the form's conserved quantity to rounding */
    CBONE_RANDOM = 1 << 1,       /* its answer has sampling noise */
    CBONE_LIMITED = 1 << 2,      /* nonlinear even on a linear problem */
    CBONE_DISTRIBUTED = 1 << 3   /* shares its work among MPI ranks: cbone/ranks.h */
};

typedef struct {
    CboneHead head;
    const char *name;
    const char *summary; /* one line */
    const CboneForm *form;
    const CboneParameter *parameters;
    uint64_t handles;      /* the form's features that it can do */
    uint64_t traits;       /* CBONE_CONSERVATIVE, ... */
    double order;          /* of convergence at its defaults; INFINITY if spectral; 0 if none */
    const char *stability; /* its limit, in words */
    const char *refine;    /* replaces the problem's, as in "paths*4" */
    size_t state_size;
    CboneCall discretize; /* sample, assemble, factorise */
    CboneCall previous;   /* optional: the level at -dt, slopes, the first residual */
    CboneCall next;       /* one step, iteration or batch */
    /* Optional: what `steps` calls of `next` would do, for cache blocking. See cbone_stride(). */
    CboneStatus (*leap)(CboneRun *run, int64_t steps);
    void (*report)(CboneRun *run); /* optional: adds values and views of its own */
    const CboneExtra *extras;
} CboneScheme;

typedef struct {
    CboneHead head;
    const char *name;
    const char *summary;  /* one line */
    const char *equation; /* and what else `describe` should show; lines of up to 90 columns */
    const CboneForm *form;
    const CboneParameter *parameters;
    const char *scheme; /* the default one */
    /* The values that `compare` shows, where they exist: "error_l2 max"; NULL for all. It may also
     * name setup_seconds, solve_seconds and memory, which every run has. */
    const char *columns;
    /* For `converge`. How one level leads to the next, by *, / and +: "n*2 dt/2". A parameter
     * that has no value is left alone. The first one measures the resolution. */
    const char *refine;
    const char *error;   /* the value that should fall to zero, where the exact answer is known */
    const char *answer;  /* otherwise the value to take differences of: the first of these names
                          * that a run has; NULL for the main field */
    const char *exports; /* extensions that it offers through cbone_export(): "mtx" */
    void (*setup)(CboneRun *run); /* reads parameters, and calls cbone_pose() */
    /* Reports on the current solution, between any two steps and after any stopping reason, so
     * it must not change the solution and should free what it allocates. */
    void (*measure)(CboneRun *run);
    const CboneExtra *extras;
} CboneProblem;

#define CBONE_DESCRIPTOR(type, kind, ...)                                                          \
    __attribute__((visibility("default")))                                                         \
    const type cbone_module = {.head = {CBONE_ABI, sizeof(type), kind}, __VA_ARGS__}
#define CBONE_SCHEME(...) CBONE_DESCRIPTOR(CboneScheme, CBONE_KIND_SCHEME, __VA_ARGS__)
#define CBONE_PROBLEM(...) CBONE_DESCRIPTOR(CboneProblem, CBONE_KIND_PROBLEM, __VA_ARGS__)

/* ---- Between a problem, its form and a scheme ---- */

/* Hands over the form's struct and the features that this case needs. A scheme that lacks one is
 * declined before `discretize`, with the names of those that can. */
void cbone_pose(CboneRun *run, void *data, uint64_t needs);
/* That struct, and those features. Forms wrap the first in a typed call. */
void *cbone_posed(CboneRun *run);
uint64_t cbone_needs(CboneRun *run);

/* ---- One scheme inside another ---- */

/* Poses `data` to the scheme that a CBONE_NESTED parameter names, and discretizes. */
CboneRun *cbone_nested(CboneRun *run, const char *parameter, void *data, uint64_t needs);
/* The same for a scheme of the caller's choosing: "pcg:tol=1e-12". */
CboneRun *cbone_nested_named(CboneRun *run, const CboneForm *form, const char *scheme, void *data,
                             uint64_t needs);
/* Drives it from form.start to form.finish, as often as needed: change the data in between. If
 * its `discretize` stopped, returns that reason. Its warnings go to the outer run, and a refusal
 * abandons the outer call too. cbone_clock(nested)->step counts the iterations of this solve. */
CboneStatus cbone_solve(CboneRun *nested);
/* Why it stopped, or its note; "" if it said nothing. */
const char *cbone_message(CboneRun *run);
/* Frees a nested run before its parent closes. */
void cbone_nested_close(CboneRun *nested);

#endif
