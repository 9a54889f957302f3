/* The schrodinger form:   i psi_t = -psi_xx + potential(x) psi + interaction |psi|^2 psi
 *
 * A scheme's `discretize` calls cbone_schrodinger_start(), and its `next` advances psi in place.
 * At the end the form judges the answer by its norm, its energy and how well the mesh holds it.
 */
#ifndef CBONE_FORMS_SCHRODINGER_H
#define CBONE_FORMS_SCHRODINGER_H

#include <cbone/kit/complex.h>
#include <cbone/kit/line-matrix.h>
#include <math.h>

extern const CboneForm cbone_schrodinger;

/* What a scheme handles. */
enum {
    CBONE_SCHRODINGER_WALLS = 1 << 0,
    CBONE_SCHRODINGER_CYLINDER = 1 << 1,
    CBONE_SCHRODINGER_PACKED = 1 << 2
};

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
} CboneSchrodinger;

static inline const CboneSchrodinger *cbone_schrodinger_of(CboneRun *run)
{
    return cbone_posed(run);
}

/* For schemes: starts the clock, and returns its dt. */
double cbone_schrodinger_start(CboneRun *run, CboneSchrodingerMethod method);
/* After that: the mean rate at which the phase of the initial state turns. */
double cbone_schrodinger_frequency(CboneRun *run);

/* For problems: poses a copy of an equation. */
void cbone_schrodinger_pose(CboneRun *run, const CboneSchrodinger *equation);
/* For `measure`: reports norm and energy, and how far they have drifted. */
void cbone_schrodinger_measure(CboneRun *run);

#endif
