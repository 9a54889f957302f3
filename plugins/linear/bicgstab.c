/* Stabilised bi-conjugate gradients: a step of BiCG, then the step along its residual that leaves
 * the least. With the shadow s, rho = s'r, and M on the right:
 *
 *   v = A M^-1 p     alpha = rho/s'v     x <- x + alpha M^-1 p     r <- r - alpha v
 *   t = A M^-1 r     omega = t'r/t't     x <- x + omega M^-1 r     r <- r - omega t
 *   beta = (new rho/old rho) alpha/omega                           p <- r + beta (p - omega v)
 */
#include "shadow.h"

static const CboneParameter parameters[] = {CBONE_PRECOND("none"), {0}};

typedef struct {
    CbonePreconditioner *m;
    double *s, *r, *p, *v, *t, *work;
    double rho;
    int64_t steps; /* with this shadow */
} Bicgstab;

static CboneStatus previous(CboneRun *run)
{
    Bicgstab *it = cbone_state(run);
    const ptrdiff_t n = it->m->n;
    const double *r = cbone_linear_residual(run);

    it->rho = cbone_vector_norm(n, r);
    it->steps = 0;
    cbone_vector_scale(n, it->s, 1 / it->rho, r);
    cbone_vector_scale(n, it->r, 1, r);
    cbone_vector_scale(n, it->p, 1, r);
    return CBONE_CONTINUE;
}

static CboneStatus discretize(CboneRun *run)
{
    Bicgstab *it = cbone_state(run);
    double **vectors[] = {&it->s, &it->r, &it->p, &it->v, &it->t, &it->work};

    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = CBONE_NEW(run, double, cbone_linear_of(run)->n);
    cbone_linear_recurrence(run, previous, NULL);
    return cbone_preconditioner_new(run, &it->m);
}

static CboneStatus next(CboneRun *run)
{
    Bicgstab *it = cbone_state(run);
    const ptrdiff_t n = it->m->n;
    double *x = cbone_linear_of(run)->x, *r = it->r, *p = it->p, *v = it->v, *t = it->t;
    const double *z = cbone_precondition(it->m, p, it->work);

    cbone_linear_multiply(run, z, v);
    const double alpha = shadow_alpha(n, it->rho, it->s, v, it->steps == 0);

    if (!is_usable(alpha))
        return shadow_breakdown(run, it->steps == 0);
    cbone_vector_add(n, x, 1, x, alpha, z);
    cbone_vector_add(n, r, 1, r, -alpha, v);

    z = cbone_precondition(it->m, r, it->work);
    cbone_linear_multiply(run, z, t);
    const double omega = cbone_vector_dot(n, t, r) / cbone_vector_dot(n, t, t);

    if (!is_usable(omega)) /* r may be zero already */
        return shadow_breakdown(run, false);
    cbone_vector_add(n, x, 1, x, omega, z);
    cbone_vector_add(n, r, 1, r, -omega, t);

    const double rho = cbone_vector_dot(n, it->s, r), beta = rho / it->rho * alpha / omega;

    cbone_vector_add(n, p, 1, p, -omega, v);
    cbone_vector_add(n, p, 1, r, beta, p);
    it->rho = rho;
    it->steps++;
    cbone_linear_estimate(run, cbone_vector_norm(n, r));
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "bicgstab", .summary = "Stabilised bi-conjugate gradients",
             .form = &cbone_linear, .parameters = parameters, .state_size = sizeof(Bicgstab),
             .discretize = discretize, .previous = previous, .next = next);
