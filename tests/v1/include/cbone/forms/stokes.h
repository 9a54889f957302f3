/* The Stokes form: slow flow of two fluids, "+" and "-", in a plane.
 *
 *   -nu Lap u + grad p = f,  div u = 0                  in each fluid
 *   u+ = u-,  (nu du/dn - p n)+ - (nu du/dn - p n)- = g   on the interface; n points into "-"
 *   u given on the walls,  int p given
 *
 * The domain comes cut into four-sided patches that meet side to side, each within one fluid. A
 * scheme answers with a polynomial of degree n in each direction of each patch.
 */
#ifndef CBONE_FORMS_STOKES_H
#define CBONE_FORMS_STOKES_H

#include <cbone/plugin.h>

enum { CBONE_STOKES_MOST_DEGREE = 48 };
enum { CBONE_STOKES_PINCHED = 1 << 0 }; /* feature: a patch has corners where its Jacobian is 0 */
enum { CBONE_STOKES_PLUS, CBONE_STOKES_MINUS };

typedef enum { CBONE_STOKES_SEAM, CBONE_STOKES_WALL, CBONE_STOKES_INTERFACE } CboneStokesSide;

/* The image of (a,b) in [-1,1]^2. Corners go anticlockwise from (-1,-1), and side s runs from
 * corner s to the next. */
typedef struct {
    int fluid;
    int corner[4]; /* numbers that neighbours share */
    CboneStokesSide side[4];
    bool pinched;
    /* The answer at node i + (n+1) j, which is at (a,b) = (z[i], z[j]). */
    double *x, *y, *u[2], *p;
} CboneStokesPatch;

typedef struct CboneStokes CboneStokes;
struct CboneStokes {
    int n;
    int patches, corners;
    CboneStokesPatch **patch;
    /* The point at z, from -1 to 1, along a side. Neighbours agree on it. */
    void (*trace)(const CboneStokes *flow, const CboneStokesPatch *patch, int side, double z,
                  double place[2]);
    double viscosity[2];          /* by fluid */
    CboneFormula *force[2][2];    /* by fluid and component; of x, y */
    CboneFormula *velocity[2][2]; /* on the walls, likewise */
    CboneFormula *traction[2];    /* g by component; of x, y, n and the curvature div n */
    double pressure_integral;
    /* The scheme's n+1 nodes, symmetric about 0, and their weights in norms. */
    double *z, *weight;
    bool solved;
};

extern const CboneForm cbone_stokes;

static inline CboneStokes *cbone_stokes_of(CboneRun *run)
{
    return cbone_posed(run);
}

/* Node k along a side, in a patch with m nodes each way. */
static inline int cbone_stokes_side_node(int m, int side, int k)
{
    const int node[] = {k, m - 1 + m * k, m * m - 1 - k, m * (m - 1 - k)};

    return node[side];
}

/* Places a patch's m x m nodes by Gordon and Hall's blend of its sides. z runs from -1 to 1. */
void cbone_stokes_place(const CboneStokes *flow, const CboneStokesPatch *patch, int m,
                        const double *z, double *x, double *y);
/* out[k + q l] = sum A[k m + i] B[l m + j] f[i + m j]: values or slopes of f at q x q points. */
void cbone_stokes_sample(int m, int q, const double *A, const double *B, const double *f,
                         double *out);

#endif
