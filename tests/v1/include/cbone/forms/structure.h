/* The structure form: a linear elastic plate or shell, made of flat elements.
 *
 *   static      K u = f
 *   modes       K u = omega^2 M u
 *   transient   M u_tt + K u = f(t)
 *
 * A scheme is an element: it gives the stiffness and the strains of one facet. Assembly, supports,
 * loads, the three analyses and stress recovery belong to the form.
 */
#ifndef CBONE_FORMS_STRUCTURE_H
#define CBONE_FORMS_STRUCTURE_H

#include <cbone/plugin.h>

extern const CboneForm cbone_structure;

enum { CBONE_PLATE = 1 << 0, CBONE_SHELL = 1 << 1 }; /* the features */

typedef struct {
    double thickness, young, poisson, density;
} CboneSection;

/* ---- For elements ---- */

/* A triangle or a convex quadrilateral in its own plane, with the corners counter-clockwise. */
typedef struct {
    int corners;
    double x[4], y[4], area;
    const CboneSection *section;
} CboneFacet;

/* There are three unknowns at each corner, corner after corner:
 *
 *   in bending      w and the slopes sx, sy            strains: the curvatures w_xx, w_yy, 2 w_xy
 *   in a membrane   u, v and r = (v_x - u_y)/2         strains: u_x, v_y, u_y + v_x
 */
typedef double CboneStiffness[12][12];
typedef double CboneStrains[3][12];

/* What an element has against a facet, in words that follow "element 12 "; NULL if nothing. */
typedef struct {
    const char *doubt;   /* it can compute, but may not converge: a warning */
    const char *refusal; /* it cannot */
} CboneObjection;

/* The functions are called from many threads, on matrices of zeros. */
typedef struct {
    size_t size; /* sizeof(CboneElement) */
    int corners; /* 3, and quadrilaterals are split; or 4, and triangles are declined */
    void (*stiffness)(const CboneFacet *facet, CboneStiffness k);
    void (*strains)(const CboneFacet *facet, CboneStrains at_corner[4]);
    /* Optional. `first` is the mesh's first facet; those of a plate share their axes. */
    CboneObjection (*examine)(const CboneFacet *facet, const CboneFacet *first);
    /* A pull of n per length across an edge of length l puts the moments -+ edge_moment n l^2 on
     * its ends: for a membrane whose edges bend with r. */
    double edge_moment;
    bool hourglass; /* a chequerboard in w takes no energy, so results are searched for one */
    bool slow_at_free_edges; /* it is of first order there, which is warned of */
} CboneElement;

/* The whole `discretize` of a plate element, and of a shell element. A shell takes its bending from
 * the plate scheme that its CBONE_NESTED parameter `bending` names. */
CboneStatus cbone_plate_discretize(CboneRun *run, const CboneElement *bending);
CboneStatus cbone_shell_discretize(CboneRun *run, const CboneElement *membrane);
/* The `next` of both. */
CboneStatus cbone_structure_next(CboneRun *run);

/* k += weight B' C B, with the plane-stress matrix C = E/(1 - nu^2) [1 nu 0; nu 1 0; 0 0 (1-nu)/2].
 * The weight is an area times t for a membrane, and times t^3/12 in bending. */
void cbone_add_plane_stress(const CboneFacet *facet, double weight, CboneStrains B,
                            CboneStiffness k);
/* k += weight b' b */
void cbone_add_square(double weight, const double b[12], CboneStiffness k);

/* The bilinear map of a quadrilateral from (a, b) in [-1,1]^2. */
typedef struct {
    double a, b;
    double N[4], N_a[4], N_b[4], N_x[4], N_y[4]; /* the shape functions and their derivatives */
    double x_a, y_a, x_b, y_b, jacobian;
} CboneBilinear;

CboneBilinear cbone_bilinear(const CboneFacet *facet, double a, double b);
/* The map at `reach` times the way from the centre to a corner. With CBONE_GAUSS_2 those are the
 * 2 x 2 Gauss points, whose weight is `jacobian`. */
CboneBilinear cbone_bilinear_towards(const CboneFacet *facet, int corner, double reach);
#define CBONE_GAUSS_2 0.57735026918962576451
/* Sets B to (p_x, q_y, p_y + q_x), where p is unknown `first` of each corner and q the next. */
void cbone_bilinear_strains(const CboneBilinear *at, int first, CboneStrains B);

/* ---- For problems ---- */

/* A point of a plate has the unknowns w, w_x, w_y. One of a shell has its displacements along x, y
 * and z, and its rotations about those. */
typedef struct {
    const CboneGroup *group; /* NULL for the whole boundary */
    unsigned fixed;          /* bit i holds unknown i at zero */
    bool edgewise;           /* a plate's slope along the group's curves is zero too */
} CboneSupport;

typedef enum {
    CBONE_PRESSURE, /* per area, along the normal */
    CBONE_TRACTION, /* per area, along `direction` */
    CBONE_FORCE     /* a total along `direction`, spread evenly over a group or put at `place` */
} CboneLoadKind;

typedef struct {
    const char *name; /* its parameter, for messages */
    CboneLoadKind kind;
    CboneFormula *size;      /* in "t,x,y,z"; a force's in "t" */
    const CboneGroup *group; /* or NULL: for a load per area, the whole surface */
    double direction[3], place[3];
} CboneLoad;

typedef struct CboneModel CboneModel;

typedef struct {
    const CboneMeshFile *mesh;
    CboneSection section;
    int supports, loads;
    CboneSupport *support;
    CboneLoad *load;
    /* If not NULL, `deflection` is the mean of gauge_direction . u over this group's points, and
     * not the largest displacement. */
    const CboneGroup *gauge;
    double gauge_direction[3];
    CboneModel *model; /* the form's own */
} CboneStructure;

/* What the form reads from a problem's parameters. */
/* clang-format off */
#define CBONE_STRUCTURE_PARAMETERS                                                                 \
    {"analysis", CBONE_CHOICE, "static", "static|modes|transient",                                 \
     "equilibrium, natural frequencies, or motion under loads that vary with t"},                  \
    {"modes", CBONE_INTEGER, NULL, "[1,1000]", "how many frequencies to find; by default 6"},      \
    {"t_end", CBONE_REAL, NULL, "(0,inf)",                                                         \
     "where a transient ends; by default near a plate's first period"},                            \
    {"dt", CBONE_REAL, NULL, "(0,inf)", "the time step; by default t_end/200"},                    \
    {"initial", CBONE_CHOICE, "rest", "rest|static",                                               \
     "a transient starts undeformed, or in equilibrium with the loads at t=0"},                    \
    {"solver", CBONE_NESTED, "auto", "linear", "the linear scheme"}
/* clang-format on */

/* Checks the mesh and the supports, and poses a CBONE_PLATE or a CBONE_SHELL. */
void cbone_structure_pose(CboneRun *run, CboneStructure *structure, uint64_t kind);
/* The `measure` of such a problem. */
void cbone_structure_measure(CboneRun *run);

#endif
