/* Finite differences for the note, in a frame y = x - start - drift day that moves with the drift.
 * Between closes, a value discounted to today obeys the heat equation there, backwards in time:
 *
 *   V_t + sigma^2 V_yy/2 = 0
 *
 * There are two fields, for a note that has knocked in and for one that has not. At each close the
 * second takes the value of the first below the barrier, and on a date both take the redemption
 * above the strike. A node whose cell straddles such a level takes each part in proportion, which
 * keeps second order. These jumps would ring under Crank-Nicolson, so a day's first substep is two
 * implicit half steps.
 *
 * The probabilities of being at each node, in each state, obey the same equation forwards. Each
 * step moves them a day ahead as it moves the values a day back, and tallies the outcomes.
 */
#include <cbone/forms/els.h>
#include <cbone/kit/tridiagonal.h>

static const CboneParameter parameters[] = {
    {"n", CBONE_INTEGER, NULL, "[16,1e12]", "intervals in ln S; by default 3 to a day's deviation"},
    {"substeps", CBONE_INTEGER, NULL, "[1,1e9]", "time steps in each day; by default to match n"},
    {0}};

enum { CLEAR, KNOCKED, STATES };

#define REACH 6.0 /* of the grid each way, in standard deviations of the last close */

typedef struct {
    ptrdiff_t n, middle; /* y = 0 at the middle node */
    int days;
    int64_t substeps;
    double h;
    double *value[STATES], *mass[STATES], *half;
    CboneTridiagonal *solver;
} State;

static double level(const CboneEls *note, const State *s, int day, ptrdiff_t j)
{
    return note->start + note->drift * day + (double)(j - s->middle) * s->h;
}

static int64_t given_or(CboneRun *run, const char *name, double enough)
{
    cbone_chosen(run, name, enough);
    return cbone_has(run, name) ? cbone_integer(run, name) : (int64_t)enough;
}

static CboneStatus discretize(CboneRun *run)
{
    State *s = cbone_state(run);
    CboneEls *note = cbone_els_of(run);

    s->days = note->day[note->dates - 1];
    const double width = 2 * REACH * sqrt(s->days); /* in a day's deviations */
    const double nodes = fmax(fmax(3, 20 / sqrt(note->day[0])), note->sigma / 0.01) * width;

    s->n = given_or(run, "n", 2 * ceil(fmax(nodes, 1000) / 2));
    s->substeps = given_or(run, "substeps", fmax(ceil((double)s->n / width - 0.1), 1));
    s->middle = s->n / 2;
    s->h = note->sigma * width / (double)s->n;
    if (s->h > note->sigma)
        cbone_warn(run, "n=%td cannot resolve a day's move, which takes n=%.0f", s->n, ceil(width));
    for (int k = 0; k < STATES; k++) {
        s->value[k] = cbone_array(run, s->n + 1);
        s->mass[k] = cbone_array(run, s->n + 1);
    }
    s->half = CBONE_NEW(run, double, s->n + 1);
    s->mass[CLEAR][s->middle] = 1;
    for (ptrdiff_t j = 0; j <= s->n; j++) {
        s->value[CLEAR][j] = note->worth[CBONE_ELS_DUMMY(note)];
        s->value[KNOCKED][j] = note->worth[CBONE_ELS_LOSS(note)] * exp(level(note, s, s->days, j));
    }
    note->curve = (CboneElsCurve){s->middle / 2, s->h, s->value[CLEAR] + s->middle,
                                  s->value[KNOCKED] + s->middle};
    /* Half a substep, with nothing flowing through the edges. */
    const double a = pow(note->sigma / s->h, 2) / (4 * (double)s->substeps);
    const CboneRow row = {-a, 1, -a};

    s->solver = cbone_tridiagonal_new(run, s->n + 1);
    if (!cbone_tridiagonal_factor(s->solver, (CboneRows){&row, 1, .summed = true}))
        return cbone_stop(run, CBONE_FAILED, "the step's matrix is singular; take more substeps");
    cbone_clock_start(run, (CboneStepping){.t_end = s->days, .steps = s->days});
    return CBONE_CONTINUE;
}

/* One day. A trapezoidal substep is an implicit half step, extrapolated. */
static void diffuse(const State *s, double *u)
{
    cbone_tridiagonal_solve(s->solver, u, u);
    cbone_tridiagonal_solve(s->solver, u, u);
    for (int64_t substep = 1; substep < s->substeps; substep++) {
        cbone_tridiagonal_solve(s->solver, u, s->half);
        for (ptrdiff_t j = 0; j <= s->n; j++)
            u[j] = 2 * s->half[j] - u[j];
    }
}

/* A day's close: the date it is, if any, and the nodes at which the levels then lie. */
typedef struct {
    int date;
    double strike, barrier;
} Close;

static Close close_of(const CboneEls *note, const State *s, int day)
{
    const double origin = level(note, s, day, 0);
    Close c = {0, INFINITY, (note->barrier - origin) / s->h};

    while (note->day[c.date] < day)
        c.date++;
    if (note->day[c.date] == day)
        c.strike = (note->strike[c.date] - origin) / s->h;
    c.barrier = fmin(c.barrier, c.strike); /* what is redeemed does not knock in */
    return c;
}

/* The share of cell j that lies above a place. */
static double above(ptrdiff_t j, double place)
{
    const double share = (double)j + 0.5 - place;

    return share < 0 ? 0 : share > 1 ? 1 : share;
}

static void close_values(const CboneEls *note, const State *s, Close c)
{
    double *clear = s->value[CLEAR], *knocked = s->value[KNOCKED];

    for (ptrdiff_t j = 0; j <= s->n; j++) {
        const double redeemed = above(j, c.strike), safe = above(j, c.barrier);
        const double paid = redeemed * note->worth[c.date];

        clear[j] = paid + (safe - redeemed) * clear[j] + (1 - safe) * knocked[j];
        knocked[j] = paid + (1 - redeemed) * knocked[j];
    }
}

static void close_masses(const CboneEls *note, const State *s, Close c)
{
    double *clear = s->mass[CLEAR], *knocked = s->mass[KNOCKED];
    double gone = 0, dummy = 0, loss = 0;

    for (ptrdiff_t j = 0; j <= s->n; j++) {
        const double redeemed = above(j, c.strike), safe = above(j, c.barrier);

        gone += redeemed * (clear[j] + knocked[j]);
        loss += knocked[j] = (1 - redeemed) * knocked[j] + (1 - safe) * clear[j];
        dummy += clear[j] = (safe - redeemed) * clear[j];
    }
    note->probability[c.date] += gone;
    note->probability[CBONE_ELS_DUMMY(note)] = dummy;
    note->probability[CBONE_ELS_LOSS(note)] = loss;
}

static CboneStatus next(CboneRun *run)
{
    const State *s = cbone_state(run);
    const CboneEls *note = cbone_els_of(run);
    const int done = (int)cbone_clock(run)->step;

    close_values(note, s, close_of(note, s, s->days - done));
    for (int k = 0; k < STATES; k++) {
        diffuse(s, s->value[k]);
        diffuse(s, s->mass[k]);
    }
    close_masses(note, s, close_of(note, s, done + 1));
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "crank-nicolson",
             .summary = "Two fields, knocked in and not, with the barrier applied daily",
             .form = &cbone_els, .parameters = parameters, .order = 2, .stability = "any step",
             .refine = "n*2 substeps*2", .state_size = sizeof(State), .discretize = discretize,
             .next = next);
