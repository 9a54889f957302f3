#include "wavelet.h"

#include <gsl/gsl_errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const CboneParameter wavelet_parameters[] = {
    {"keep", CBONE_CHOICE, "coarsest", "coarsest|largest",
     "which n coefficients stay; the largest go where f changes fastest"},
    {0}};

static int falling(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;

    return (x < y) - (x > y);
}

/* Of equal ones, the coarser stay. */
static void keep_largest(double *c, ptrdiff_t count, ptrdiff_t n, double *sizes)
{
    ptrdiff_t ties = 0;

    for (ptrdiff_t j = 0; j < count; j++)
        sizes[j] = fabs(c[j]);
    qsort(sizes, (size_t)count, sizeof *sizes, falling);
    while (ties < n && sizes[n - 1 - ties] == sizes[n - 1])
        ties++;
    for (ptrdiff_t j = 0; j < count; j++)
        if (fabs(c[j]) < sizes[n - 1] || (fabs(c[j]) == sizes[n - 1] && ties-- <= 0))
            c[j] = 0;
}

static void free_filter(void *filter)
{
    gsl_wavelet_free(filter);
}

CboneStatus wavelet_discretize(CboneRun *run, const gsl_wavelet_type *family, size_t member)
{
    const CboneApproximation *a = cbone_approximation_of(run);
    const ptrdiff_t count = a->fine.points;
    double *c = ((Wavelets *)cbone_state(run))->samples = CBONE_NEW(run, double, count);
    gsl_wavelet_workspace work = {CBONE_NEW(run, double, count), (size_t)count};

    gsl_set_error_handler_off();
    gsl_wavelet *filter = gsl_wavelet_alloc(family, member);

    if (!filter)
        cbone_decline(run, "there is no memory left for the wavelet's filter");
    cbone_defer(run, free_filter, filter);
    memcpy(c, a->exact, (size_t)count * sizeof *c);
    gsl_wavelet_transform_forward(filter, c, 1, (size_t)count, &work);
    if (cbone_choice(run, "keep") == 0)
        memset(c + a->n, 0, (size_t)(count - a->n) * sizeof *c);
    else
        keep_largest(c, count, a->n, work.scratch);
    gsl_wavelet_transform_inverse(filter, c, 1, (size_t)count, &work);
    cbone_free(run, work.scratch);
    return CBONE_CONTINUE;
}
