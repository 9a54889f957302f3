/* The transport form:   f_t + (u f + c f^2/2 + F(f))_x + b f_xxx = (D f_x)_x + s
 *
 * A scheme's `discretize` calls one of cbone_transport_sample...(), and its `next` makes the level
 * fp from the level f. The form does the rest: before a step it fills the ghost points of f, and
 * after it sets Dirichlet ends to their data, watches for a blow-up, and makes fp the new f.
 */
#ifndef CBONE_FORMS_TRANSPORT_H
#define CBONE_FORMS_TRANSPORT_H

#include <cbone/kit/line.h>
#include <cbone/kit/stencil.h>
#include <math.h>

extern const CboneForm cbone_transport;

/* What a scheme handles. It is only given problems that need nothing else. */
enum {
    CBONE_ADVECTION = 1 << 0,         /* u is not 0 */
    CBONE_DIFFUSION = 1 << 1,         /* D */
    CBONE_NONLINEARITY = 1 << 2,      /* c */
    CBONE_FLUX = 1 << 3,              /* F(f) */
    CBONE_DISPERSION = 1 << 4,        /* b */
    CBONE_SOURCE = 1 << 5,            /* s(x, t, f) */
    CBONE_VARYING_VELOCITY = 1 << 6,  /* u depends on x or t */
    CBONE_VARYING_DIFFUSION = 1 << 7, /* D does */
    CBONE_WALLS = 1 << 8,             /* ends of any kind, rather than a periodic mesh */
    CBONE_CYLINDER = 1 << 9,
    CBONE_PACKED = 1 << 10, /* an uneven mesh */
    CBONE_NONLINEAR = CBONE_NONLINEARITY | CBONE_FLUX,
    CBONE_VARYING = CBONE_VARYING_VELOCITY | CBONE_VARYING_DIFFUSION
};

/* ---- All that a simple scheme needs ---- */

enum { CBONE_GHOSTS = 4 };

typedef struct {
    ptrdiff_t n;     /* points */
    const double *f; /* now: f[0] to f[n - 1], and CBONE_GHOSTS more each way for the boundary */
    double *fp;      /* the next level: set fp[0] to fp[n - 1], and nothing beyond */
} CboneLevels;

/* f and fp change places after each step. Both are aligned to 64 bytes. */
const CboneLevels *cbone_transport_levels(CboneRun *run);

/* beta = u dt/dx and alpha = D dt/dx^2, where u and D are constant and the mesh is even. */
double cbone_transport_courant(CboneRun *run);
double cbone_transport_diffusion_number(CboneRun *run);

/* Takes the initial shape at the mesh points as the first level, and starts the clock: with the
 * user's dt, or else one that keeps |beta| within 1/2 and alpha within 1/4. */
CboneStatus cbone_transport_sample(CboneRun *run);
/* The same for a scheme that is stable while |beta|/courant + alpha/diffusion <= 1. Either may be
 * INFINITY. A dt past that limit is warned of, and the automatic one is at most half of it. */
CboneStatus cbone_transport_sample_within(CboneRun *run, double courant, double diffusion);
/* The same with any automatic step, which is still cut to the equation's `pace`, and any largest
 * stable step: INFINITY if all are stable, negative if none is, and 0 if it is not known. */
CboneStatus cbone_transport_sample_with(CboneRun *run, double automatic, double limit);
/* The dt that makes |beta|/courant + alpha/diffusion = 1 at the worst place and time. */
double cbone_transport_step(CboneRun *run, double courant, double diffusion);

/* Makes fp by `steps` steps of a stencil with weights w, on the tuned path. `leap` returns this,
 * and `next` is a leap of one step. The form sets the stride. */
CboneStatus cbone_transport_sweep(CboneRun *run, const CboneStencil *stencil, const double *w,
                                  int64_t steps);
/* The same for a pair of fields on a periodic mesh, each step also moving them by `shift` points.
 * g[0] is the second field and g[1] its next level, which change places afterwards. */
CboneStatus cbone_transport_sweep_pair(CboneRun *run, const CboneStencil *stencil, const double *w,
                                       int64_t steps, double *g[2], ptrdiff_t shift);

/* The level f, for a `discretize` or `previous` that starts from other values than the samples. */
double *cbone_transport_first_level(CboneRun *run);
/* One more level, laid out like f and saved in checkpoints, and an exchange of two such. */
double *cbone_transport_new_level(CboneRun *run);
void cbone_transport_swap_levels(CboneRun *run, double **a, double **b);
/* Fills the ghost points of any level, fp too, as those of f would be at time t. */
void cbone_transport_ghosts(CboneRun *run, double t, double *level);

/* ---- The whole equation ---- */

typedef struct {
    CboneFormula *formula; /* in x, t; never NULL */
    double value;          /* if it is constant, else NaN */
    bool in_x, in_t;       /* what it depends on */
    double most;           /* its largest magnitude */
} CboneCoefficient;

typedef struct CboneTransportWork CboneTransportWork;

typedef struct {
    const CboneLine *line;
    const CboneShape *initial;
    const CboneCoefficient *velocity, *diffusion; /* u, D */
    double nonlinearity, dispersion;              /* c, b */
    CboneFormula *flux;                           /* F in f, or NULL */
    CboneFormula *source;                         /* s in x, t, f, or NULL */
    double t_end, dt;                             /* dt is 0 unless the user gave one */
    void *problem;                                /* whatever the problem wants to keep */

    /* Estimates for choosing a step, which cbone_transport_pose() makes. */
    double low, high;      /* the range that f should keep to */
    double speed;          /* the largest |u + c f + F'(f)| */
    double courant_rate;   /* the largest |beta|/dt: speed/dx on an even slab */
    double diffusion_rate; /* the largest alpha/dt: D/dx^2 on an even slab */
    double reaction_rate;  /* the largest |ds/df| */
    double pace; /* a step that follows the source and all that varies in time, or INFINITY */
    CboneTransportWork *work; /* the form's own */
} CboneTransport;

static inline const CboneTransport *cbone_transport_of(CboneRun *run)
{
    return cbone_posed(run);
}

typedef enum { CBONE_AT_POINTS, CBONE_AT_FACES } CbonePlaces;

/* u or D at time t, at each point (with ghosts) or each face. It is sampled once unless it depends
 * on t; then the arrays for the last two times asked for stay valid. */
const double *cbone_transport_velocity(CboneRun *run, CbonePlaces places, double t);
const double *cbone_transport_diffusion(CboneRun *run, CbonePlaces places, double t);

/* c f^2/2 + F(f), its derivative, s, and ds/df. These always return: the form names a formula
 * that gave NaN. They are safe on any thread only where the formula is NULL. */
double cbone_transport_flux(const CboneTransport *equation, double f);
double cbone_transport_flux_slope(const CboneTransport *equation, double f);
double cbone_transport_source(const CboneTransport *equation, double x, double t, double f);
double cbone_transport_source_slope(const CboneTransport *equation, double x, double t, double f);

/* ---- For problems ---- */

/* The coefficient in a parameter that is a formula in x, t. */
const CboneCoefficient *cbone_coefficient_read(CboneRun *run, const char *name);
/* Checks an equation that is filled in as far as `problem`, samples its shape and poses a copy. */
void cbone_transport_pose(CboneRun *run, const CboneTransport *equation);
/* The time of the level f. It lags the clock once a blow-up has been discarded. */
double cbone_transport_time(CboneRun *run);
/* For `measure`: reports f, its extremes, mass and moments, and its errors against the exact
 * solution at that time, unless `exact` is NULL. */
void cbone_transport_measure(CboneRun *run, double (*exact)(void *data, double x), void *data);

#endif
