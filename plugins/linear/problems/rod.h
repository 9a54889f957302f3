/* A rod in n equal elements, and the integrals over them that its system and its errors need. */
#ifndef LINEAR_PROBLEMS_ROD_H
#define LINEAR_PROBLEMS_ROD_H

#include <cbone/plugin.h>

/* With the exact force F = E u', and phi_j the hat function of node j. */
typedef struct {
    ptrdiff_t n;
    double left, right;
    double *stiffness; /* of each element: int E/h^2 */
    double *stretch;   /* of each element, the one nearest to u' in energy: h int F/int E */
    double *load;      /* at each node: int g phi_j */
    double *exact;     /* u at each node */
    double norm;       /* int E u'^2 */
    double misfit;     /* int E (u' - stretch/h)^2, which no linear element can remove */
} Rod;

/* Reads the parameters, and integrates. */
__attribute__((visibility("hidden"))) Rod *rod_new(CboneRun *run);

#endif
