/* The approximation form, and what its schemes share. */
#include <cbone/forms/approximation.h>
#include <math.h>

enum { BLOCK = 65536 };

double *cbone_approximation_sample(CboneRun *run, bool periodic)
{
    const CboneApproximation *a = cbone_approximation_of(run);
    const ptrdiff_t intervals = periodic ? a->n : a->n - 1;
    double *f = CBONE_NEW(run, double, a->n);

    for (ptrdiff_t j = 0; j < a->n; j++) {
        const double x =
            j == intervals ? a->to : a->from + (a->to - a->from) * (double)j / (double)intervals;

        f[j] = cbone_eval_unchecked(a->f, &x);
        if (!isfinite(f[j]))
            cbone_decline(run,
                          "%s has a node at x=%g, where f is not finite; move the ends or change n",
                          cbone_scheme_name(run), x);
        if (j % BLOCK == BLOCK - 1)
            cbone_progress(run, -1);
    }
    return f;
}

void cbone_approximation_wrap(CboneRun *run)
{
    const CboneApproximation *a = cbone_approximation_of(run);
    const double first = cbone_eval_unchecked(a->f, &a->from),
                 last = cbone_eval_unchecked(a->f, &a->to);
    double size = 0;

    for (ptrdiff_t j = 0; j < a->fine.points; j++)
        size = fmax(size, fabs(a->exact[j]));
    if (fabs(last - first) > 1e-6 * size)
        cbone_warn(run,
                   "this scheme repeats f periodically, which makes a jump from %.3g to %.3g at "
                   "the ends; the "
                   "error there does not fall with n",
                   last, first);
}

CboneStatus cbone_approximation_draw(CboneRun *run, CboneCurve curve, const void *data)
{
    CboneApproximation *a = cbone_approximation_of(run);

    for (ptrdiff_t j = 0; j < a->fine.points; j++) {
        const CboneTangent at = curve(a, data, cbone_mesh_x(&a->fine, j));

        a->value[j] = at.value;
        a->slope[j] = at.slope;
    }
    if (!isnan(a->probe_x))
        a->probe = curve(a, data, a->probe_x).value;
    return CBONE_FINISHED;
}

ptrdiff_t cbone_approximation_locate(const CboneApproximation *a, double x, double *share)
{
    const double place = (x - a->from) / (a->to - a->from) * (double)(a->n - 1);
    const ptrdiff_t j = place < (double)(a->n - 2) ? (ptrdiff_t)place : a->n - 2;

    *share = place - (double)j;
    return j;
}

CboneTangent cbone_approximation_polygon(const CboneApproximation *a, const void *numbers, double x)
{
    double s;
    const double *f = (const double *)numbers + cbone_approximation_locate(a, x, &s);

    return (CboneTangent){(1 - s) * f[0] + s * f[1],
                          (f[1] - f[0]) * (double)(a->n - 1) / (a->to - a->from)};
}

const CboneForm cbone_approximation = {.size = sizeof(CboneForm), .name = "approximation"};
