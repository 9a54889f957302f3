/* Preconditioned conjugate gradients, for a symmetric positive definite A. Step k gives the x of
 * least error in the energy norm, among those that k products with M^-1 A can reach.
 *
 *   q = A p                                alpha = r'z/p'q
 *   r <- r - alpha q     z = M^-1 r        beta = (new r'z)/(old r'z)
 *   x <- x + alpha p     p <- z + beta p
 *
 * Memory sets the pace, so each line is one loop, with its inner products inside.
 */
#include "conjugate.h"

#include <cbone/kit/simd.h>
#include <math.h>

/* r <- r - alpha q. The sums are r'r and, for a diagonal M, r'z. */
CBONE_VECTORISED(descend, (const void *data, ptrdiff_t from, ptrdiff_t to, double *sums),
                 (data, from, to, sums))
{
    const Conjugate c = *(const Conjugate *)data;
    const double *w = c.m->weights;
    double rr = 0, rz = 0;

#pragma omp simd reduction(+ : rr, rz)
    for (ptrdiff_t i = from; i < to; i++) {
        const double r = c.r[i] - c.alpha * c.q[i];

        c.r[i] = r;
        rr += r * r;
        rz += r * (w ? w[i] * r : r);
    }
    sums[0] = rr;
    sums[1] = rz;
}

/* x <- x + alpha p, and p <- z + beta p */
CBONE_VECTORISED(turn, (const void *data, ptrdiff_t from, ptrdiff_t to, double *sums),
                 (data, from, to, sums))
{
    const Conjugate c = *(const Conjugate *)data;
    const double *w = c.m->weights;

    (void)sums;
#pragma omp simd
    for (ptrdiff_t i = from; i < to; i++) {
        c.x[i] += c.alpha * c.p[i];
        c.p[i] = (w ? w[i] * c.z[i] : c.z[i]) + c.beta * c.p[i];
    }
}

CboneStatus conjugate_discretize(CboneRun *run)
{
    Conjugate *c = cbone_state(run);
    const ptrdiff_t n = cbone_linear_of(run)->n;

    cbone_linear_require_symmetric(run);
    cbone_linear_recurrence(run, conjugate_previous, NULL);
    c->r = CBONE_NEW(run, double, n);
    c->p = CBONE_NEW(run, double, n);
    c->q = CBONE_NEW(run, double, n);
    return cbone_preconditioner_new(run, &c->m);
}

CboneStatus conjugate_previous(CboneRun *run)
{
    Conjugate *c = cbone_state(run);
    const ptrdiff_t n = c->m->n;

    c->x = cbone_linear_of(run)->x;
    cbone_vector_scale(n, c->r, 1, cbone_linear_residual(run));
    cbone_vector_scale(n, c->p, 1, cbone_precondition(c->m, c->r, c->q));
    c->rz = cbone_vector_dot(n, c->r, c->p);
    return CBONE_CONTINUE;
}

static CboneStatus break_down(CboneRun *run, double pq, double rz)
{
    if (pq < 0)
        return cbone_stop(run, CBONE_FAILED,
                          "negative curvature, p'Ap = %.2g: the matrix is not positive definite; "
                          "use gmres or lu",
                          pq);
    if (rz < 0)
        return cbone_stop(run, CBONE_FAILED,
                          "r'z = %.2g: the preconditioner is not positive definite, and perhaps "
                          "the matrix is not; use another precond=, gmres or lu",
                          rz);
    return cbone_stop(run, CBONE_FAILED,
                      "breakdown, with p'Ap = %.2g and r'z = %.2g: the matrix is singular, not "
                      "positive definite or of an extreme scale; use lu",
                      pq, rz);
}

CboneStatus conjugate_next(CboneRun *run)
{
    Conjugate *c = cbone_state(run);
    const ptrdiff_t n = c->m->n;
    const double pq = cbone_linear_multiply(run, c->p, c->q), old_rz = c->rz;
    double sums[CBONE_SUMS];

    c->alpha = c->rz / pq;
    if (!(pq > 0 && c->alpha > 0 && isfinite(c->alpha)))
        return break_down(run, pq, c->rz);
    cbone_slices(n, 4.0 * n, descend, c, sums);
    c->z = c->m->weights ? c->r : cbone_precondition(c->m, c->r, c->q);
    c->rz = c->z == c->r ? sums[1] : cbone_vector_dot(n, c->r, c->z);
    c->beta = c->rz / old_rz;
    cbone_slices(n, 4.0 * n, turn, c, NULL);
    cbone_linear_estimate(run, sqrt(sums[0]));
    return CBONE_CONTINUE;
}
