/* Transpose-free quasi-minimal residuals. The residuals w of squared BiCG jump about, and x follows
 * a weighted mean r of them. With the shadow s, rho = s'w, alpha = rho/s'v and B = A M^-1, a step
 * has two halves, and between them u <- u - alpha v:
 *
 *   w <- w - alpha B u      d <- M^-1 u + (theta^2 eta/alpha) d
 *   theta = |w|/tau         c = 1/sqrt(1 + theta^2)      tau <- tau theta c      eta = c^2 alpha
 *   x <- x + eta d          r <- (1 - c^2) r + c^2 w
 *
 * Then, with beta = new rho/old rho:   u_new = w + beta u,   v <- B u_new + beta (B u + beta v).
 */
#include "shadow.h"

static const CboneParameter parameters[] = {CBONE_PRECOND("none"), {0}};

typedef struct {
    CbonePreconditioner *m;
    double *s, *r, *w, *u, *bu, *v, *d, *work;
    const double *z; /* M^-1 u */
    double rho, tau, theta, eta;
    int64_t steps; /* with this shadow */
} Tfqmr;

static void multiply_u(CboneRun *run, Tfqmr *it)
{
    it->z = cbone_precondition(it->m, it->u, it->work);
    cbone_linear_multiply(run, it->z, it->bu);
}

static CboneStatus previous(CboneRun *run)
{
    Tfqmr *it = cbone_state(run);
    const ptrdiff_t n = it->m->n;
    const double *r = cbone_linear_residual(run);

    it->tau = cbone_vector_norm(n, r);
    it->theta = it->eta = 0;
    it->steps = 0;
    cbone_vector_scale(n, it->r, 1, r);
    cbone_vector_scale(n, it->w, 1, r);
    cbone_vector_scale(n, it->u, 1, r);
    cbone_vector_scale(n, it->d, 0, r);
    multiply_u(run, it);
    cbone_vector_scale(n, it->v, 1, it->bu);

    /* With M^-1 r as the shadow, what is squared is PCG itself if A and M are symmetric. */
    cbone_vector_scale(n, it->s, 1 / cbone_vector_norm(n, it->z), it->z);
    if (!(fabs(cbone_vector_dot(n, it->s, r)) > 1e-6 * it->tau))
        cbone_vector_scale(n, it->s, 1 / it->tau, r);
    it->rho = cbone_vector_dot(n, it->s, r);
    return CBONE_CONTINUE;
}

static CboneStatus discretize(CboneRun *run)
{
    Tfqmr *it = cbone_state(run);
    double **vectors[] = {&it->s, &it->r, &it->w, &it->u, &it->bu, &it->v, &it->d, &it->work};

    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = CBONE_NEW(run, double, cbone_linear_of(run)->n);
    cbone_linear_recurrence(run, previous, NULL);
    return cbone_preconditioner_new(run, &it->m);
}

/* Returns false if w has vanished, or has grown so far beyond r that rounding has parted them. */
static bool half_step(Tfqmr *it, double alpha, double *x)
{
    const ptrdiff_t n = it->m->n;

    cbone_vector_add(n, it->w, 1, it->w, -alpha, it->bu);
    cbone_vector_add(n, it->d, 1, it->z, it->theta * it->theta * it->eta / alpha, it->d);
    it->theta = cbone_vector_norm(n, it->w) / it->tau;
    if (!(it->theta < 1e14))
        return false;
    const double c2 = 1 / (1 + it->theta * it->theta);

    it->tau *= it->theta * sqrt(c2);
    it->eta = c2 * alpha;
    cbone_vector_add(n, x, 1, x, it->eta, it->d);
    cbone_vector_add(n, it->r, 1 - c2, it->r, c2, it->w);
    return it->tau > 0;
}

static CboneStatus next(CboneRun *run)
{
    Tfqmr *it = cbone_state(run);
    const ptrdiff_t n = it->m->n;
    const double alpha = shadow_alpha(n, it->rho, it->s, it->v, it->steps == 0);
    double *x = cbone_linear_of(run)->x;

    if (!is_usable(alpha) || !half_step(it, alpha, x))
        return shadow_breakdown(run, it->steps == 0 && it->tau > 0);
    cbone_vector_add(n, it->u, 1, it->u, -alpha, it->v);
    multiply_u(run, it);
    if (!half_step(it, alpha, x))
        return shadow_breakdown(run, false);

    const double rho = cbone_vector_dot(n, it->s, it->w), beta = rho / it->rho;

    cbone_vector_add(n, it->u, 1, it->w, beta, it->u);
    cbone_vector_add(n, it->v, beta, it->bu, beta * beta, it->v);
    multiply_u(run, it);
    cbone_vector_add(n, it->v, 1, it->bu, 1, it->v);
    it->rho = rho;
    it->steps++;
    cbone_linear_estimate(run, cbone_vector_norm(n, it->r));
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "tfqmr", .summary = "Transpose-free quasi-minimal residuals",
             .form = &cbone_linear, .parameters = parameters, .state_size = sizeof(Tfqmr),
             .discretize = discretize, .previous = previous, .next = next);
