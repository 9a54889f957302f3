/* Explicit transport schemes in flux form:
 *
 *   volume[j] df[j]/dt = area[j] flux[j] - area[j + 1] flux[j + 1] + volume[j] s
 *
 * A scheme gives its value for G(f) = u f + c f^2/2 + F(f) at each face. The kit adds diffusion and
 * the source, and sees to coefficients, geometry, both ends, threads and Runge-Kutta stages.
 */
#ifndef CBONE_KIT_BALANCE_H
#define CBONE_KIT_BALANCE_H

#include <cbone/forms/transport.h>
#include <cbone/kit/elementary.h>

enum { CBONE_STRIP = 512 + 2 * CBONE_GHOSTS + 1 }; /* the most faces in a strip, with its ghosts */

/* A piece of the line. Face i lies between points i - 1 and i. */
typedef struct {
    const CboneTransport *equation;
    ptrdiff_t n;            /* faces */
    ptrdiff_t first;        /* the number of its face 0 on the whole line */
    double t, dt;           /* of this stage */
    const double *f;        /* from f[-CBONE_GHOSTS] to f[n + CBONE_GHOSTS - 2] */
    const double *u;        /* at faces */
    const double *u_points; /* likewise f, if the scheme asked for it */
    const void *data;       /* the scheme's own */
} CboneStrip;

typedef struct {
    /* Sets flux[0] to flux[n - 1]. It may run on any thread, so it must not call the run. */
    void (*fluxes)(const CboneStrip *strip, double *flux);
    int stages;       /* of the SSP Runge-Kutta method, and its order: 1, 2 or 3. With 3, diffusion
                         and the ends keep that order too, and the mesh must be an even slab */
    bool centred;     /* one stage whose fluxes are those at t + dt/2, so u and s are taken there */
    bool u_points;    /* it reads strip->u_points */
    bool still;       /* u is left out, for a scheme that moves f by other means */
    const void *data; /* for strip->data */
} CboneBalance;

/* For `discretize`: as cbone_transport_sample_with(), with the limit cut for a stiff source. */
CboneStatus cbone_balance_start(CboneRun *run, const CboneBalance *balance, double automatic,
                                double limit);
/* For `next`: makes fp from f. */
CboneStatus cbone_balance_step(CboneRun *run, const CboneBalance *balance);

/* to = keep base + (1 - keep) (from + dt df/dt), with df/dt at `from` and t. It fills the ghosts of
 * `from`, and leaves Dirichlet ends alone. `to` may be `base`. */
typedef struct {
    double t, dt, keep;
    double *from;
    const double *base;
    double *to;
} CboneStage;

void cbone_balance_stage(CboneRun *run, const CboneBalance *balance, CboneStage stage);

/* ---- For `fluxes` ---- */

/* G(f) at n places. */
void cbone_strip_flux(const CboneStrip *strip, ptrdiff_t n, const double *u, const double *f,
                      double *G);
/* At each face, the flux between the values to its left and right: G of the upwind one, or where
 * waves go both ways the mean of Harten, Lax and van Leer. It selects the entropy solution. */
void cbone_strip_upwind(const CboneStrip *strip, const double *left, const double *right,
                        double *flux);
/* At each face, the largest |G'| among the `reach` points on either side of it, and between their
 * values. It reads u_points. */
void cbone_strip_speed(const CboneStrip *strip, int reach, double *speed);

#endif
