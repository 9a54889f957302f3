/* Crank-Nicolson in x = ln S, where the coefficients are constant:
 *
 *   V_t = a V_xx + b V_x - r V = -A V        (1 + dt A/2) V' = (1 - dt A/2) V
 *
 * with a = sigma^2/2 and b = r - q - a. Second order, and stable for any dt, but it hardly damps
 * the payoff's kink, which leaves spikes in gamma. So, after Rannacher, each of the first steps is
 * two implicit half steps, (1 + dt A/2) V' = V.
 *
 * An American option's boundary sets off as sqrt(t), so its steps end at times that grow as
 * squares. The boundary leaves small kinks as it moves, so the last step is damped too.
 */
#include <cbone/forms/option.h>
#include <cbone/kit/tridiagonal.h>
#include <math.h>

static const CboneParameter parameters[] = {
    {"damping", CBONE_INTEGER, "2", "[0,inf)", "starting steps that are two implicit half steps"},
    {0}};

typedef struct {
    CboneRow a;
    int64_t damping;
    CboneTridiagonal *solver;
    double *right, *ratio, *rest; /* the right side, and scratch for a sweep */
} State;

/* Row j of 1 + c A. */
static CboneRow one_plus(double c, CboneRow a)
{
    return (CboneRow){c * a.lower, 1 + c * a.diagonal, c * a.upper};
}

static CboneStatus discretize(CboneRun *run)
{
    State *s = cbone_state(run);
    const CboneOption *o = cbone_option_grid(run, CBONE_EVEN_IN_LOG_S);
    const bool constrained = cbone_option_has_premium(o);
    const double dt = cbone_option_clock(run, (CboneStepping){.grading = constrained ? 2 : 1})->dt;
    const double a = pow(o->volatility / o->h, 2) / 2;
    /* b/(2h), moved by O(h^2) so that A is exact on V = S, as it is on V = 1. */
    const double b = (o->rate - o->dividend - 4 * a * pow(sinh(o->h / 2), 2)) / (2 * sinh(o->h));

    s->a = (CboneRow){b - a, 2 * a + o->rate, -b - a};
    s->damping = cbone_integer(run, "damping");
    s->right = CBONE_NEW(run, double, o->n + 1);
    if (constrained) {
        s->ratio = CBONE_NEW(run, double, o->n + 1);
        s->rest = CBONE_NEW(run, double, o->n + 1);
        return CBONE_CONTINUE;
    }
    const CboneRow edge = {0, 1, 0}, rows[] = {edge, one_plus(dt / 2, s->a), edge};

    s->solver = cbone_tridiagonal_new(run, o->n + 1);
    if (!cbone_tridiagonal_factor(s->solver, (CboneRows){rows, .count = 3}))
        return cbone_stop(run, CBONE_FAILED, "the step's matrix is singular; take more steps");
    return CBONE_CONTINUE;
}

/* Brennan and Schwartz: eliminate from one edge, up the nodes (way = 1) or down, then substitute
 * back, raising each value to what vp holds. That is exact from the first edge to the far side of
 * the exercise region, and too low beyond it. So a sweep each way solves the obstacle problem. */
static void sweep(const CboneOption *o, const State *s, CboneRow row, ptrdiff_t way)
{
    const ptrdiff_t from = way > 0 ? 0 : o->n, to = o->n - from;
    const double behind = way > 0 ? row.lower : row.upper, ahead = way > 0 ? row.upper : row.lower;
    double ratio = 0, rest = o->vp[from], value = o->vp[to];

    for (ptrdiff_t j = from + way; j != to; j += way) { /* V[j] = rest - ratio V[j + way] */
        const double inverse = 1 / (row.diagonal - behind * ratio);

        s->ratio[j] = ratio = ahead * inverse;
        s->rest[j] = rest = (s->right[j] - behind * rest) * inverse;
    }
    for (ptrdiff_t j = to - way; j != from; j -= way) {
        const double held = s->rest[j] - s->ratio[j] * value;

        o->vp[j] = value = held < o->vp[j] ? o->vp[j] : held;
    }
}

/* (1 + dt A/2) vp = (1 - c A) v */
static void solve(const CboneOption *o, const State *s, double dt, double c, const double *v)
{
    const CboneRow row = one_plus(-c, s->a);

    cbone_rows_multiply((CboneRows){&row, .count = 1}, o->n + 1, v, s->right);
    s->right[0] = o->vp[0];
    s->right[o->n] = o->vp[o->n];
    if (s->solver) {
        cbone_tridiagonal_solve(s->solver, s->right, o->vp);
        return;
    }
    for (ptrdiff_t j = 1; j < o->n; j++)
        o->vp[j] = o->payoff[j];
    sweep(o, s, one_plus(dt / 2, s->a), 1);
    sweep(o, s, one_plus(dt / 2, s->a), -1);
}

static CboneStatus next(CboneRun *run)
{
    const State *s = cbone_state(run);
    const CboneOption *o = cbone_option_of(run);
    const CboneClock *clock = cbone_clock(run);

    if (cbone_option_damps(run, s->damping)) {
        solve(o, s, clock->dt, 0, o->v);
        solve(o, s, clock->dt, 0, o->vp);
    } else {
        solve(o, s, clock->dt, clock->dt / 2, o->v);
    }
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "crank-nicolson",
             .summary = "The trapezoidal rule in ln S, with a damped start", .form = &cbone_option,
             .parameters = parameters, .handles = CBONE_EARLY_EXERCISE, .order = 2,
             .stability = "any dt", .state_size = sizeof(State), .discretize = discretize,
             .next = next);
