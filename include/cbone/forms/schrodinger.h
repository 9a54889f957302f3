/* The schrodinger form:   i psi_t = -psi_xx + potential(x) psi + interaction |psi|^2 psi
 *
 * A scheme's `discretize` calls cbone_schrodinger_start(), and its `next` advances psi in place.
 * At the end the form judges the answer by its norm, its energy and how well the mesh holds it.
 */
#ifndef CBONE_FORMS_SCHRODINGER_H
#define CBONE_FORMS_SCHRODINGER_H

#include <cbone/kit/line-matrix.h>
#include <complex.h>
#include <math.h>

extern const CboneForm cbone_schrodinger;

/* What a scheme handles. */
enum {
    CBONE_SCHRODINGER_WALLS = 1 << 0,
    CBONE_SCHRODINGER_CYLINDER = 1 << 1,
    CBONE_SCHRODINGER_PACKED = 1 << 2
};

/* Integrals over the line. The energy is kinetic + potential + interaction. */
typedef struct {
    double norm;        /* |psi|^2 */
    double kinetic;     /* |psi_x|^2, and what Robin ends add */
    double potential;   /* potential |psi|^2 */
    double interaction; /* interaction |psi|^4/2 */
} CboneIntegrals;

/* What a scheme tells the form of itself. Zero means absent. */
typedef struct {
    double longest;                   /* a bound on the automatic step */
    double resolves;                  /* the largest k dx that it follows well; 0.8 if absent */
    double (*kinetic)(CboneRun *run); /* that integral, if differences are too coarse for it */
} CboneSchrodingerMethod;

typedef struct {
    const CboneLine *line;
    const CboneShape *initial;
    ptrdiff_t n;             /* points */
    const double *potential; /* at each */
    double lowest, highest;  /* of those */
    double interaction;
    double t_end, dt;    /* dt is 0 unless the user gave one */
    double complex *psi; /* from cbone_array() */

    /* The form's own */
    CboneSchrodingerMethod method;
    CboneIntegrals at_start;
} CboneSchrodinger;

static inline const CboneSchrodinger *cbone_schrodinger_of(CboneRun *run)
{
    return cbone_posed(run);
}

static inline double complex cbone_complex(double real, double imaginary)
{
    return __builtin_complex(real, imaginary); /* glibc has no CMPLX for clang */
}

/* |z|^2 */
static inline double cbone_density(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* For schemes: starts the clock, and returns its dt. */
double cbone_schrodinger_start(CboneRun *run, CboneSchrodingerMethod method);

/* For problems: poses a copy of an equation that is filled in as far as psi. */
void cbone_schrodinger_pose(CboneRun *run, const CboneSchrodinger *equation);
/* For `measure`: reports norm and energy, and how far they have drifted. */
void cbone_schrodinger_measure(CboneRun *run);

#endif
