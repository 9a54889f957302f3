/* GMRES: the x of least residual in x0 + M^-1 span(v[0], ..., v[k-1]). Arnoldi's process, by
 * modified Gram-Schmidt, makes the basis orthonormal:
 *
 *   v[0] = r/beta,    A M^-1 V_k = V_(k+1) H,    y minimises |beta e_1 - H y|
 *
 * Plane rotations keep H triangular, and so give that least residual at each step without x.
 * M acts on the right, so it is the residual of the system itself.
 */
#include "arnoldi.h"

#include <float.h>
#include <math.h>
#include <string.h>

static double *vector(CboneRun *run, double **slot, ptrdiff_t n)
{
    if (!*slot)
        *slot = CBONE_NEW(run, double, n);
    return *slot;
}

/* x <- x0 + M^-1 V y, or x0 + Z y */
static void update(CboneRun *run)
{
    Arnoldi *it = cbone_state(run);
    const ptrdiff_t n = it->m->n;
    double *x = cbone_linear_of(run)->x, *sum = it->z ? x : it->sum;

    memcpy(it->y, it->g, sizeof(double) * it->k);
    for (ptrdiff_t j = it->k - 1; j >= 0; j--) {
        it->y[j] /= it->r[j][j];
        for (ptrdiff_t i = 0; i < j; i++)
            it->y[i] -= it->r[j][i] * it->y[j];
    }
    if (!it->z)
        memset(sum, 0, sizeof(double) * n);
    for (ptrdiff_t j = 0; j < it->k; j++) {
        cbone_vector_add(n, sum, 1, sum, it->y[j] - it->applied[j], (it->z ? it->z : it->v)[j]);
        it->applied[j] = it->y[j];
    }
    if (!it->z)
        cbone_vector_add(n, x, 1, x, 1, cbone_precondition(it->m, sum, it->work));
}

CboneStatus arnoldi_discretize(CboneRun *run, bool flexible)
{
    Arnoldi *it = cbone_state(run);
    const ptrdiff_t n = cbone_linear_of(run)->n, restart = cbone_integer(run, "restart");
    const ptrdiff_t most = it->most = restart < n ? restart : n;
    const CboneStatus status = cbone_preconditioner_new(run, &it->m);

    it->v = CBONE_NEW(run, double *, most + 1);
    it->r = CBONE_NEW(run, double *, most);
    it->cosine = CBONE_NEW(run, double, most);
    it->sine = CBONE_NEW(run, double, most);
    it->g = CBONE_NEW(run, double, most + 1);
    it->y = CBONE_NEW(run, double, most);
    it->applied = CBONE_NEW(run, double, most);
    if (flexible && !it->m->identity) {
        it->z = CBONE_NEW(run, double *, most);
    } else {
        it->sum = CBONE_NEW(run, double, n);
        it->work = CBONE_NEW(run, double, n);
    }
    cbone_linear_recurrence(run, arnoldi_previous, update);
    return status;
}

CboneStatus arnoldi_previous(CboneRun *run)
{
    Arnoldi *it = cbone_state(run);
    const ptrdiff_t n = it->m->n;
    const double *r = cbone_linear_residual(run);

    it->k = 0;
    it->g[0] = it->beta = cbone_vector_norm(n, r);
    memset(it->applied, 0, sizeof(double) * it->most);
    cbone_vector_scale(n, vector(run, &it->v[0], n), 1 / it->beta, r);
    return CBONE_CONTINUE;
}

static void rotate(double cosine, double sine, double *pair)
{
    const double first = pair[0];

    pair[0] = cosine * first + sine * pair[1];
    pair[1] = cosine * pair[1] - sine * first;
}

CboneStatus arnoldi_next(CboneRun *run)
{
    Arnoldi *it = cbone_state(run);
    const ptrdiff_t n = it->m->n, k = it->k;
    double *w = vector(run, &it->v[k + 1], n), *h = vector(run, &it->r[k], k + 2);
    double *z = it->z ? vector(run, &it->z[k], n) : it->work;

    cbone_linear_multiply(run, cbone_precondition(it->m, it->v[k], z), w);
    for (ptrdiff_t i = 0; i <= k; i++) {
        h[i] = cbone_vector_dot(n, w, it->v[i]);
        cbone_vector_add(n, w, 1, w, -h[i], it->v[i]);
    }
    const double left = h[k + 1] = cbone_vector_norm(n, w);
    const double noise = DBL_EPSILON * cbone_vector_norm(k + 2, h);

    for (ptrdiff_t i = 0; i < k; i++)
        rotate(it->cosine[i], it->sine[i], h + i);
    const double pivot = hypot(h[k], left);

    if (!(pivot > noise))
        return cbone_stop(run, CBONE_FAILED,
                          "breakdown: the matrix%s is singular to working precision; lu can tell",
                          it->m->identity ? "" : " or the preconditioner");
    it->cosine[k] = h[k] / pivot;
    it->sine[k] = left / pivot;
    h[k] = pivot;
    it->g[k + 1] = 0;
    rotate(it->cosine[k], it->sine[k], it->g + k);

    if (++it->k < it->most && left > noise) {
        cbone_vector_scale(n, w, 1 / left, w);
        cbone_linear_estimate(run, fabs(it->g[it->k]));
    } else if (fabs(it->g[it->k]) > (1 - 1e-6) * it->beta) {
        return cbone_stop(run, CBONE_NOT_CONVERGED,
                          "%s stagnates: %td steps leave the residual as it was, so the matrix may "
                          "be singular; otherwise raise restart, or try a preconditioner or lu",
                          cbone_scheme_name(run), it->k);
    }
    return CBONE_CONTINUE;
}
