/* Linear finite elements in S. Against each hat function w,
 *
 *   int V_t w + sigma^2 S^2 V' w'/2 + (sigma^2 - r + q) S V' w + r V w dS = 0,  or  M V_t + A V = 0
 *
 * The nodes are a geometric series, so all rows are alike but for a factor. A trapezoidal step is
 * B V' = f, with B = M + dt A/2 and f = (M - dt A/2) V; each of the first steps is two implicit
 * half steps instead, with f = M V. For an American option it becomes the obstacle problem
 *
 *   V' >= payoff,    B V' >= f,    with one of the two an equality at each node
 *
 * Projected SOR solves that, starting from the solution without the obstacle:
 *
 *   V'[j] <- max(payoff[j], V'[j] + omega (f - B V')[j]/B[j][j])
 */
#include <cbone/forms/option.h>
#include <cbone/kit/tridiagonal.h>
#include <math.h>

static const CboneParameter parameters[] = {
    {"damping", CBONE_INTEGER, "2", "[0,inf)", "starting steps that are two implicit half steps"},
    {"omega", CBONE_REAL, NULL, "(0,2)", "SOR's relaxation; by default the best for each step"},
    {"tol", CBONE_REAL, "1e-11", "(0,1e-6]", "SOR stops at changes of this share of K + S"},
    {"max_iterations", CBONE_INTEGER, "100000", "[1,inf)",
     "the most that SOR may take in one step"},
    {0}};

typedef struct {
    CboneRow mass, stiffness;
    CboneTridiagonal *solver;
    double *f, *sweeps;
} State;

/* Adds the element between the node at S = 1 and its neighbour at S = 1 + d to that node's rows. */
static void add_element(const CboneOption *o, State *s, double d)
{
    const double length = fabs(d), variance = o->volatility * o->volatility;
    const double diffusion = variance / 2 * (1 + d + d * d / 3) / length;
    const double convection = (variance - o->rate + o->dividend) * (3 + d) / 6 * (length / d);

    s->mass.diagonal += length / 3;
    s->stiffness.diagonal += diffusion - convection + o->rate * length / 3;
    *(d < 0 ? &s->mass.lower : &s->mass.upper) = length / 6;
    *(d < 0 ? &s->stiffness.lower : &s->stiffness.upper) =
        convection - diffusion + o->rate * length / 6;
}

/* A row of M + c A. */
static CboneRow combined(const State *s, double c)
{
    return (CboneRow){s->mass.lower + c * s->stiffness.lower,
                      s->mass.diagonal + c * s->stiffness.diagonal,
                      s->mass.upper + c * s->stiffness.upper};
}

static CboneStatus discretize(CboneRun *run)
{
    State *s = cbone_state(run);
    const CboneOption *o = cbone_option_grid(run, CBONE_EVEN_IN_LOG_S);

    /* The exercise boundary sets off as sqrt(t). */
    cbone_option_clock(run, (CboneStepping){.grading = cbone_option_has_premium(o) ? 2 : 1});
    add_element(o, s, expm1(-o->h));
    add_element(o, s, expm1(o->h));
    s->solver = cbone_tridiagonal_new(run, o->n + 1);
    s->f = CBONE_NEW(run, double, o->n + 1);
    s->sweeps = cbone_array(run, 1);
    return CBONE_CONTINUE;
}

/* Young's optimum, from the spectral radius of Jacobi's iteration. */
static double best_omega(CboneRow b)
{
    const double radius_squared = fmin(4 * b.lower * b.upper / (b.diagonal * b.diagonal), 1 - 1e-9);

    return 2 / (1 + sqrt(1 - radius_squared));
}

static CboneStatus projected_sor(CboneRun *run, CboneRow b)
{
    const State *s = cbone_state(run);
    const CboneOption *o = cbone_option_of(run);
    const double omega = cbone_has(run, "omega") ? cbone_real(run, "omega") : best_omega(b);
    const double tol = cbone_real(run, "tol") * fmin(omega, 1), share = omega / b.diagonal;
    const int64_t most = cbone_integer(run, "max_iterations");
    double *v = o->vp;

    for (int64_t sweep = 1; sweep <= most; sweep++) {
        bool settled = true;

        for (ptrdiff_t j = 1; j < o->n; j++) {
            const double residual = s->f[j] - b.upper * v[j + 1] - b.diagonal * v[j];
            const double held = v[j] + share * residual - share * b.lower * v[j - 1];
            const double value = held < o->payoff[j] ? o->payoff[j] : held;

            settled &= fabs(value - v[j]) <= tol * (o->strike + o->s[j]);
            v[j] = value;
        }
        *s->sweeps += 1;
        if (settled)
            return CBONE_CONTINUE;
        if (sweep % 64 == 0)
            cbone_progress(run, -1);
    }
    return cbone_stop(run, CBONE_NOT_CONVERGED,
                      "projected SOR with omega=%.4g had not settled after %lld sweeps; take more "
                      "steps, or raise max_iterations or tol",
                      omega, (long long)most);
}

/* B vp = (M - c A) v */
static CboneStatus solve(CboneRun *run, CboneRow b, double c, const double *v)
{
    const State *s = cbone_state(run);
    const CboneOption *o = cbone_option_of(run);
    const CboneRow row = combined(s, -c);

    cbone_rows_multiply((CboneRows){&row, .count = 1}, o->n + 1, v, s->f);
    s->f[0] = o->vp[0];
    s->f[o->n] = o->vp[o->n];
    cbone_tridiagonal_solve(s->solver, s->f, o->vp);
    return cbone_option_has_premium(o) ? projected_sor(run, b) : CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    const State *s = cbone_state(run);
    const CboneOption *o = cbone_option_of(run);
    const CboneClock *clock = cbone_clock(run);
    const CboneRow edge = {0, 1, 0}, b = combined(s, clock->dt / 2), rows[] = {edge, b, edge};

    if (!cbone_tridiagonal_factor(s->solver, (CboneRows){rows, .count = 3}))
        return cbone_stop(run, CBONE_FAILED, "the step's matrix is singular; take more steps");
    if (!cbone_option_damps(run, cbone_integer(run, "damping")))
        return solve(run, b, clock->dt / 2, o->v);
    const CboneStatus half = solve(run, b, 0, o->v);

    return half == CBONE_CONTINUE ? solve(run, b, 0, o->vp) : half;
}

static void report(CboneRun *run)
{
    cbone_value(run, "sweeps", *((State *)cbone_state(run))->sweeps);
}

CBONE_SCHEME(.name = "fem", .summary = "Linear elements, with early exercise by projected SOR",
             .form = &cbone_option, .parameters = parameters, .handles = CBONE_EARLY_EXERCISE,
             .order = 2, .stability = "any dt", .state_size = sizeof(State),
             .discretize = discretize, .next = next, .report = report);
