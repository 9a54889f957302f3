/* The eigen form: the largest eigenvalues of a symmetric positive definite operator. */
#ifndef CBONE_FORMS_EIGEN_H
#define CBONE_FORMS_EIGEN_H

#include <cbone/plugin.h>

typedef struct {
    ptrdiff_t n;
    int wanted; /* from 1 to n */
    /* y = A x. It may call the run's services. Anything but CBONE_FINISHED ends the search. */
    CboneStatus (*apply)(void *data, const double *x, double *y);
    void *data;
    double *values;  /* the answer: falling, and each as often as it is repeated */
    double *vectors; /* orthonormal, one after another */
} CboneEigen;

extern const CboneForm cbone_eigen;

#endif
