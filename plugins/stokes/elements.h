/* Spectral elements for Stokes flow: what the Galerkin and collocation schemes share.
 *
 * Velocity has degree n each way, on m = n+1 nodes, and is continuous. Pressure has degree n-2, on
 * the inner nodes, and is not. A scheme picks the nodes and writes the equations of one patch.
 * Matrices are stored row after row.
 */
#ifndef STOKES_ELEMENTS_H
#define STOKES_ELEMENTS_H

#include <cbone/forms/stokes.h>

enum { MOST_POINTS = CBONE_STOKES_MOST_DEGREE + 2 };

/* The q points each way at which a patch is sampled, and the basis there. */
typedef struct {
    int m, q;
    int nodes, pressures, points; /* m^2, (m-2)^2 and q^2 */
    double at[MOST_POINTS], weight[MOST_POINTS];
    double value[MOST_POINTS * MOST_POINTS], slope[MOST_POINTS * MOST_POINTS]; /* q x m */
    double pressure[MOST_POINTS * MOST_POINTS];                                /* q x (m-2) */
} Basis;

/* A side of a patch at the q points. g is 0 except on the interface, seen from "+". */
typedef struct {
    double normal[2][MOST_POINTS], stretch[MOST_POINTS]; /* outwards; ds/dz */
    double g[2][MOST_POINTS];
} Side;

/* A patch at the q x q points. */
typedef struct {
    const CboneStokesPatch *patch;
    double viscosity, area;
    double *da[2], *db[2]; /* the gradients of a and b */
    double *measure;       /* the Jacobian times the weights */
    double *force[2];
    Side side[4];
} Element;

/* One patch's equations. A node that patches share gets the sum of their rows.
 *
 *   viscous u[c] + gradient[c] p = load[c]            at each node, for c = 0, 1
 *   sum_c divergence[c] u[c] + slack s = 0            for each pressure
 *
 * The number s takes up the net flow through the walls that is left by discretising. */
typedef struct {
    double *d[2], *pressure; /* given: d/dx and d/dy of each node's function, and each pressure's
                                function, at the points */
    double *integral;        /* given: of each pressure's function */
    double *work;            /* points x nodes, free to use */
    double *viscous, *gradient[2], *divergence[2], *slack, *load[2]; /* start as zeros */
} Equations;

/* Runs on any thread. */
typedef void (*Writer)(const Basis *basis, const Element *element, Equations *equations);

#define SOLVER_PARAMETER                                                                           \
    {                                                                                              \
        "solver", CBONE_NESTED, "auto", "linear",                                                  \
            "solves for the patches' sides; the matrix is indefinite"                              \
    }

/* Completes a basis whose q, at and weight are set, for the form's nodes z. */
void basis_complete(const CboneStokes *flow, Basis *basis);
/* Places a patch's nodes, and samples its geometry and forces. */
void element_sample(CboneRun *run, const Basis *basis, CboneStokesPatch *patch, Element *element);
/* Fills in what is "given" in `equations`. */
void element_functions(const Basis *basis, const Element *element, Equations *equations);
/* Solves the equations of all the patches, and leaves the answer in the form. */
CboneStatus elements_solve(CboneRun *run, const Basis *basis, Writer write);

#endif
