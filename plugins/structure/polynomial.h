/* Thin-plate elements whose w is one polynomial, fitted to w and its slopes at the corners. */
#ifndef STRUCTURE_POLYNOMIAL_H
#define STRUCTURE_POLYNOMIAL_H

#include <cbone/forms/structure.h>

typedef struct {
    int i, j;      /* x^i y^j, ... */
    bool mirrored; /* ... plus x^j y^i */
} Term;

/* Three terms for each corner, of degree up to 4. Their x runs from corner `side` to the next. */
typedef struct {
    const Term *terms;
    int side;
} Polynomial;

/* The full cubic, x^3 y and x y^3. */
extern const Term twelve_terms[12];

/* Whether the corners' values determine it; the other two need that. */
bool polynomial_fits(Polynomial p, const CboneFacet *f);
void polynomial_stiffness(Polynomial p, const CboneFacet *f, CboneStiffness k);
void polynomial_strains(Polynomial p, const CboneFacet *f, CboneStrains at_corner[4]);

/* The two functions of an element with the twelve terms, along its first side. */
void twelve_term_stiffness(const CboneFacet *f, CboneStiffness k);
void twelve_term_strains(const CboneFacet *f, CboneStrains at_corner[4]);
bool is_rectangle(const CboneFacet *f);

#endif
