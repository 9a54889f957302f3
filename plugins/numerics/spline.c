/* The cubic spline through the values at n nodes, a step h apart. Fourth order. With M = h^2 f''/6,
 *
 *   M[j-1] + 4 M[j] + M[j+1] = f[j-1] - 2 f[j] + f[j+1]
 *
 * At each end the first two pieces are one cubic ("not a knot"), which keeps the order there
 * without any derivative of f. Then M[0] = 2 M[1] - M[2], and the first equation has just 6 M[1] on
 * its left.
 */
#include <cbone/forms/approximation.h>
#include <cbone/kit/tridiagonal.h>

typedef struct {
    double *f, *m;
} Spline;

static CboneStatus discretize(CboneRun *run)
{
    static const CboneRow rows[] = {{0, 6, 0}, {1, 4, 1}, {0, 6, 0}};
    const ptrdiff_t n = cbone_approximation_of(run)->n;
    Spline *s = cbone_state(run);

    if (n < 4)
        cbone_decline(run, "a cubic spline needs 4 nodes; raise n");
    CboneTridiagonal *solver = cbone_tridiagonal_new(run, n - 2);
    double *f = s->f = cbone_approximation_sample(run, false),
           *m = s->m = CBONE_NEW(run, double, n);

    for (ptrdiff_t j = 1; j < n - 1; j++)
        m[j] = f[j - 1] - 2 * f[j] + f[j + 1];
    cbone_tridiagonal_factor(solver, (CboneRows){.row = rows, .count = n == 4 ? 1 : 3});
    cbone_tridiagonal_solve(solver, m + 1, m + 1);
    m[0] = 2 * m[1] - m[2];
    m[n - 1] = 2 * m[n - 2] - m[n - 3];
    return CBONE_CONTINUE;
}

static CboneTangent curve(const CboneApproximation *a, const void *data, double x)
{
    const Spline *spline = data;
    double s;
    const ptrdiff_t j = cbone_approximation_locate(a, x, &s);
    const double *f = spline->f + j, *m = spline->m + j, r = 1 - s,
                 h = (a->to - a->from) / (double)(a->n - 1);

    return (CboneTangent){r * f[0] + s * f[1] + (r * r - 1) * r * m[0] + (s * s - 1) * s * m[1],
                          (f[1] - f[0] - (3 * r * r - 1) * m[0] + (3 * s * s - 1) * m[1]) / h};
}

static CboneStatus next(CboneRun *run)
{
    return cbone_approximation_draw(run, curve, cbone_state(run));
}

CBONE_SCHEME(.name = "spline", .summary = "The cubic spline through the nodes",
             .form = &cbone_approximation, .order = 4, .state_size = sizeof(Spline),
             .discretize = discretize, .next = next);
