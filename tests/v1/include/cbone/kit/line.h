/* What problems on a line share: the mesh, its geometry, its two ends and the initial shape.
 *
 * Point j stands for the cell between faces j and j + 1. Faces lie midway between points, except
 * that the ends of a bounded line are both a point and a face, which leaves half a cell at each:
 *
 *     point   0       1       2      ...      n
 *             |---+---o---+---o--         +---|
 *     face    0   1       2       3  ...  n  n+1
 */
#ifndef CBONE_KIT_LINE_H
#define CBONE_KIT_LINE_H

#include <cbone/plugin.h>

/* Rows for a problem's table of parameters. */
/* clang-format off */
#define CBONE_DOMAIN_PARAMETERS                                                                    \
    {"x0", CBONE_REAL, "0", NULL, "where the domain starts"},                                      \
    {"length", CBONE_REAL, "64", "(0,inf)", "the length of the domain"},                           \
    {"n", CBONE_INTEGER, "64", "[4,inf)", "the number of mesh intervals"}
#define CBONE_END_PARAMETERS                                                                       \
    {"left", CBONE_TEXT, NULL, "dirichlet:0|neumann:0|robin:1,-1,0|outflow",                       \
     "dirichlet:g, neumann:g (f_x = g), robin:a,b,g (a f + b f_x = g) or outflow; g may use t"},   \
    {"right", CBONE_TEXT, NULL, "dirichlet:0|neumann:0|robin:1,1,0|outflow",                       \
     "as left, with f_x still along +x; leave both out for a periodic domain"},                    \
    {"geometry", CBONE_CHOICE, "slab", "slab|cylinder",                                            \
     "in a cylinder x is the radius, and the axis needs no left"},                                 \
    {"pack", CBONE_TEXT, NULL, NULL,                                                               \
     "position,width,share: gathers that share of the points there; repeat it after a ;"}
#define CBONE_SHAPE_PARAMETERS                                                                     \
    {"initial", CBONE_TEXT, "gaussian", "gaussian|box|cosine|soliton|two-solitons",                \
     "a named shape, a formula in x, or a .csv file of x, f"},                                     \
    {"amplitude", CBONE_REAL, "1", NULL, "the height of a named shape"},                           \
    {"position", CBONE_REAL, "18", NULL, "its centre"},                                            \
    {"width", CBONE_REAL, "8", "(0,inf)", "its half-width, or the wavelength of the cosine"}
#define CBONE_TIME_PARAMETERS                                                                      \
    {"t_end", CBONE_REAL, "64", "[0,inf)", "the time to stop at"},                                 \
    {"dt", CBONE_REAL, NULL, "(0,inf)", "the time step; without it each scheme picks its own"}
/* clang-format on */

/* ---- The mesh and its ends ---- */

typedef enum {
    CBONE_END_PERIODIC,
    CBONE_END_DIRICHLET, /* a = 1, b = 0 */
    CBONE_END_NEUMANN,   /* a = 0, b = 1; the axis of a cylinder is one, with g = 0 */
    CBONE_END_ROBIN,     /* neither is 0 */
    CBONE_END_OUTFLOW    /* f leaves freely, and none diffuses through: a = 0, b = 1, g = 0 */
} CboneEndKind;

/* a f + b f_x = g(t), with f_x along +x at both ends. */
typedef struct {
    CboneEndKind kind;
    double a, b;
    CboneFormula *g; /* in t; never NULL */
    ptrdiff_t point; /* the point that lies on it */
    int outward;     /* -1 on the left, 1 on the right */
} CboneEnd;

typedef struct {
    CboneMesh mesh; /* n points if periodic, else n + 1; mesh.x is NULL unless it is packed */
    ptrdiff_t n;    /* intervals */
    double x0, length;
    double dx; /* the shortest interval */
    bool periodic, cylinder, packed;
    const CboneEnd *left, *right;
} CboneLine;

/* The line that CBONE_DOMAIN_PARAMETERS and CBONE_END_PARAMETERS describe. */
const CboneLine *cbone_line_read(CboneRun *run);
/* The even line, from CBONE_DOMAIN_PARAMETERS alone. If it is bounded, its ends are neumann:0. */
const CboneLine *cbone_line_even(CboneRun *run, bool periodic);

/* Where point j lies. Up to n points beyond an end are periodic or mirror images. */
double cbone_line_x(const CboneLine *line, ptrdiff_t j);
/* x[j + 1] - x[j] */
double cbone_line_gap(const CboneLine *line, ptrdiff_t j);
/* Where face j lies, for j from 0 to the number of points. */
double cbone_line_face(const CboneLine *line, ptrdiff_t j);
/* The area at x: x in a cylinder, else 1. A divergence is (area flux)_x/area. */
static inline double cbone_line_area(const CboneLine *line, double x)
{
    return line->cylinder ? x : 1;
}
/* The integral of the area over cell j: the weight of point j in an integral. */
double cbone_line_volume(const CboneLine *line, ptrdiff_t j);
/* x, or on a periodic line its image in [x0, x0 + length). */
double cbone_line_wrap(const CboneLine *line, double x);
/* Warns, and returns true, if a formula has a peak or a dip between two points that the points do
 * not show. `at` holds its variables, of which the first is x and is overwritten. */
bool cbone_line_warn_if_hidden(CboneRun *run, const CboneLine *line, const char *name,
                               CboneFormula *formula, double *at);

/* g(t) */
static inline double cbone_end_data(const CboneEnd *end, double t)
{
    return cbone_eval(end->g, &t);
}
/* f_x = (g - a f)/b at an end that is not Dirichlet, where the solution is f. */
static inline double cbone_end_slope(const CboneEnd *end, double t, double f)
{
    return (cbone_end_data(end, t) - end->a * f) / end->b;
}
/* Sets f to g(t) at the ends that are Dirichlet. */
void cbone_line_pin(const CboneLine *line, double t, double *f);
/* Fills `count` <= n ghost points beyond each end of f: periodic images; an odd image about a
 * Dirichlet or outflow end; otherwise an even image, tilted to the end's slope at time t. */
void cbone_line_ghosts(const CboneLine *line, double t, double *f, int count);
/* The same whatever the ends say, for schemes that impose them otherwise: a cubic through the last
 * points where f is smooth, which falls back towards a constant near a jump. */
void cbone_line_extrapolate(const CboneLine *line, double *f, int count);

/* ---- The initial shape ---- */

typedef enum {
    CBONE_SHAPE_GAUSSIAN,     /* A exp(-((x - p)/w)^2) */
    CBONE_SHAPE_BOX,          /* A where |x - p| < w */
    CBONE_SHAPE_COSINE,       /* A cos(2 pi (x - p)/w) */
    CBONE_SHAPE_SOLITON,      /* A sech^2((x - p)/w), where w = sqrt(12 b/(c A)) */
    CBONE_SHAPE_TWO_SOLITONS, /* and one of height 2A at the mirror image of p */
    CBONE_SHAPE_FORMULA,
    CBONE_SHAPE_TABLE /* straight between its rows */
} CboneShapeKind;

typedef struct {
    CboneShapeKind kind;
    const CboneLine *line;
    double amplitude, position, width; /* A, p, w */
    CboneFormula *formula;             /* in x */
    CboneMesh rows;                    /* a table's x, rising, ... */
    const double *values;              /* ... and its f */
} CboneShape;

/* The shape that CBONE_SHAPE_PARAMETERS describe. `steepening` is the c/b of a soliton's
 * f_t + c f f_x + b f_xxx = 0; where it is 0, solitons are refused. */
const CboneShape *cbone_shape_read(CboneRun *run, const CboneLine *line, double steepening);
/* Its value anywhere. On a periodic line a pulse is the sum of its images, and other shapes
 * repeat. Safe on any thread unless the shape is a formula. */
double cbone_shape_at(const CboneShape *shape, double x);
/* Its value at each point of the line. */
void cbone_shape_sample(CboneRun *run, const CboneShape *shape, double *f);

/* ---- Reporting a field on a line ---- */

/* For `measure`, after the field f: reports error_max, error_l2 and the field "exact". */
void cbone_line_errors(CboneRun *run, const CboneLine *line, const double *f,
                       double (*exact)(void *data, double x), void *data);

/* These two are for problems that have the parameters `exact` (in x, t) and t_end. */

/* For `setup`: refuses an `exact` that has no value at t_end, before the work rather than after. */
void cbone_line_check_exact(CboneRun *run, const CboneLine *line);
/* For `measure`: starts the view with the main field at time t, and reports its extremes and its
 * errors. Those are against `exact` if it was given, else against `built_in` unless that is NULL.
 */
void cbone_line_report(CboneRun *run, const CboneLine *line, CboneField field, double t,
                       double (*built_in)(CboneRun *run, double x, double t));

#endif
