/* What the problems with memory share: the clock's parameters, the kernel, and the small system
 * that couples the points of a step. Formulas take the coordinates, if any, then t, then s.
 */
#ifndef MEMORY_MATERIAL_H
#define MEMORY_MATERIAL_H

#include <cbone/forms/memory.h>

enum { MOST = CBONE_MEMORY_MOST_POINTS };

/* A kernel and a forcing for u = forcing + int kernel u, and the solution. */
#define SMOOTH_KERNEL "(t-s)^2*exp(s-t)/2"
#define SMOOTH_FORCING "(1+t+t^2)*exp(-t)"
#define SMOOTH_SOLUTION "4/3-exp(-3*t/2)*(cos(sqrt(3)*t/2)+sqrt(3)*sin(sqrt(3)*t/2))/3"

/* clang-format off */
#define MATERIAL_PARAMETERS                                                                        \
    {"singularity", CBONE_REAL, "0", "[0,1)", "a, in the factor (t-s)^(-a) of the kernel"},        \
    {"t_end", CBONE_REAL, "1", "(0,inf)", "the final time"},                                       \
    {"steps", CBONE_INTEGER, "8", "[1,1e12]", "time steps"},                                       \
    {"grading", CBONE_REAL, "1", "(0,inf)",                                                        \
     "step i ends at t_end (i/steps)^grading; 2 degree + 2 suits a singular kernel"}
/* clang-format on */

typedef struct {
    CboneMemory form;
    int dimension; /* of space */
    /* kernel= is profile times `kernel`, of space and of time alone. If it does not separate so,
     * profile is NULL, and `kernel` is all of it, at the sites. */
    CboneFormula *profile, *kernel;
    const double *site;
} Material;

/* Reads kernel= and MATERIAL_PARAMETERS, for one site. */
void material_read(CboneRun *run, Material *material, int dimension);
/* Text as a formula of the coordinates and t. */
CboneFormula *material_formula(CboneRun *run, const Material *material, const char *name,
                               const char *text);
double material_value(const Material *material, CboneFormula *formula, const double *x, double t);
/* The same, finite or not. */
double material_sample(const Material *material, CboneFormula *formula, const double *x, double t);
bool varies_in_space(const CboneFormula *formula);
/* Whether each of these parameters, up to a NULL, reads as its default does. */
bool all_default(CboneRun *run, const CboneParameter *parameters, const char *const *names);
/* Replaces the matrix of a step by its inverse, or fails if the step is too long. */
CboneStatus invert_step(CboneRun *run, const CboneMemoryStep *step, double a[MOST][MOST]);

#endif
