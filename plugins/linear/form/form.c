/* The linear form's part in every solve: when to stop. */
#include "solve.h"

#include <float.h>
#include <math.h>
#include <string.h>

static const CboneParameter parameters[] = {
    {"tol", CBONE_REAL, "1e-8", "(0,1)", "the relative residual |b - Ax|/|b| to reach"},
    {"max_iterations", CBONE_INTEGER, NULL, "[1,1e12]",
     "give up after so many; by default, only when the residual has stopped falling"},
    {"stop", CBONE_CHOICE, "residual", "residual|energy",
     "what must fall below tol: the residual, or a step's relative change of x in the energy norm"},
    {0}};

static const double DIVERGED = 1e12; /* growth of the residual */

void cbone_linear_recurrence(CboneRun *run, CboneCall restart, void (*update)(CboneRun *run))
{
    solve_of(run)->restart = restart;
    solve_of(run)->update = update;
}

void cbone_linear_estimate(CboneRun *run, double norm)
{
    Attempt *now = &solve_of(run)->now;

    now->estimate = norm / now->b_norm;
}

static void read_parameters(CboneRun *run, Solve *s)
{
    s->started = true;
    s->tol = cbone_real(run, "tol");
    s->most_steps =
        cbone_has(run, "max_iterations") ? cbone_integer(run, "max_iterations") : (int64_t)1e12;
    s->by_energy = cbone_choice(run, "stop") == 1;
    if (s->by_energy && !cbone_linear_symmetric(run))
        cbone_decline(run, "stop=energy needs a symmetric matrix; use stop=residual");
    if (s->by_energy) {
        s->last_x = CBONE_NEW(run, double, s->system->n);
        s->product = CBONE_NEW(run, double, s->system->n);
    }
}

/* An iteration would not notice an empty row or column if b happens to allow a solution. */
static CboneStatus check_not_empty(CboneRun *run, const CboneSparse *a)
{
    enum { ROW = 1, COLUMN = 2 };
    uint8_t *used = CBONE_NEW(run, uint8_t, a->rows);

    for (ptrdiff_t i = 0; i < a->rows; i++)
        for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++)
            if (a->value[k] != 0) {
                used[i] |= ROW;
                if (a->column[k] == i)
                    used[i] |= COLUMN;
            }
    for (ptrdiff_t i = 0, whole = 0; i < a->rows; i++) {
        if (used[i] != (ROW | COLUMN) && !whole++) /* the diagonal does not settle it */
            for (ptrdiff_t k = 0; k < a->first[a->rows]; k++)
                used[a->column[k]] |= a->value[k] != 0 ? COLUMN : 0;
        if (used[i] != (ROW | COLUMN))
            return cbone_stop(run, CBONE_FAILED, "the matrix is singular: %s %td is all zeros",
                              used[i] & ROW ? "column" : "row", i + 1);
    }
    cbone_free(run, used);
    return CBONE_CONTINUE;
}

static CboneStatus start(CboneRun *run)
{
    Solve *s = solve_of(run);
    const CboneLinear *system = s->system;
    const size_t bytes = sizeof(double) * system->n;
    const bool unexamined = !s->started && s->outermost && s->matrix && !system->definite;

    if (!s->started)
        read_parameters(run, s);
    s->history.count = 0;
    s->now = (Attempt){.b_norm = cbone_vector_norm(system->n, system->b),
                       .target = s->by_energy ? DBL_EPSILON : fmax(s->tol, DBL_EPSILON),
                       .missed = INFINITY,
                       .best_mean = INFINITY};
    if (unexamined && check_not_empty(run, s->matrix) != CBONE_CONTINUE)
        return CBONE_FAILED;
    if (!isfinite(s->now.b_norm))
        return cbone_stop(run, CBONE_FAILED, "the right-hand side is not finite");
    if (s->delegate && s->now.b_norm > 0)
        return CBONE_CONTINUE;
    /* A direct method has no use for a guess, and one that merely met tol would cost it digits. */
    if (s->inverse || s->now.b_norm == 0 || !isfinite(true_residual(run, s))) {
        memset(system->x, 0, bytes);
        memcpy(s->r, system->b, bytes);
        s->now.residual = s->now.b_norm > 0;
        s->now.fresh = true;
    }
    if (s->by_energy)
        memcpy(s->last_x, system->x, bytes);
    s->now.first = s->now.best = s->now.residual;
    record_residual(run, &s->history, s->now.residual);
    return s->now.residual <= s->tol ? CBONE_FINISHED : CBONE_CONTINUE;
}

static CboneStatus before(CboneRun *run)
{
    Solve *s = solve_of(run);
    Attempt *now = &s->now;

    if (now->best < now->first && now->best_step == cbone_clock(run)->step)
        cbone_progress(run, fmin(log(now->best / now->first) / log(s->tol / now->first), 1));
    now->estimate = -1;
    now->fresh = false;
    return CBONE_CONTINUE;
}

static CboneStatus give_up(Solve *s, const char *ending)
{
    s->now.ending = ending;
    return CBONE_NOT_CONVERGED;
}

static const char *const STALLED = "the residual has stopped falling; try a preconditioner, "
                                   "another method or a larger tol";

/* The scheme took itself to be done, and is not. It may go on while that gains something. */
static bool worth_another_try(CboneRun *run, Solve *s)
{
    Attempt *now = &s->now;
    const double rounding = rounding_residual(run, s);

    if (now->residual > 0.7 * now->missed || (now->residual <= rounding && s->tol < rounding / 4))
        return false;
    now->missed = now->best = now->residual;
    now->target = fmax(now->target / 2, rounding / 4);
    return true;
}

/* A residual may rise far before it falls, and a slow one takes long to regain its first value. So
 * a new low counts as progress, and so does a new low of its mean over a long window. */
static void note_progress(Attempt *now, int64_t step, int64_t window, double residual)
{
    if (residual < 0.99 * now->best) {
        now->best = residual;
        now->best_step = now->progress_step = step;
    }
    now->log_sum += log(residual);
    if (step % window != 0)
        return;
    if (now->log_sum / (double)window < now->best_mean - 1e-3) {
        now->best_mean = now->log_sum / (double)window;
        now->progress_step = step;
    }
    now->log_sum = 0;
}

static CboneStatus watch_progress(CboneRun *run, Solve *s, double residual)
{
    Attempt *now = &s->now;
    const int64_t step = cbone_clock(run)->step, window = 1000 + 10 * s->system->n;

    if (!(residual <= DIVERGED * fmax(now->first, 1)))
        return give_up(s, "the iteration diverges on this matrix; try a preconditioner, or lu");
    if (step >= s->most_steps)
        return give_up(s, "max_iterations is reached; raise it, or try a preconditioner");
    note_progress(now, step, window, residual);
    if (step - now->progress_step > 2 * window && step > 2 * now->progress_step)
        return give_up(s, STALLED);

    /* Whether only rounding is left costs a product to find out, so it is asked ever more rarely.
     */
    const int64_t idle = step - now->best_step;

    if (now->fresh && idle >= 16 && (s->restart || !(idle & (idle - 1))) &&
        residual <= 4 * rounding_residual(run, s))
        return give_up(s, STALLED);
    return CBONE_CONTINUE;
}

static CboneStatus after(CboneRun *run, CboneStatus said)
{
    Solve *s = solve_of(run);
    Attempt *now = &s->now;

    if (said != CBONE_CONTINUE)
        return said;
    const bool unestimated = now->estimate < 0, by_energy = s->by_energy && !s->inverse;
    bool claimed = s->inverse || (!unestimated && now->estimate <= now->target);

    if (s->update && (unestimated || claimed || by_energy))
        s->update(run);
    if (by_energy) {
        const double change = energy_change(run, s);

        if (isnan(change))
            return cbone_stop(run, CBONE_FAILED,
                              "the matrix is not positive definite, so it has no energy norm; use "
                              "stop=residual");
        now->settled = change <= s->tol;
    }
    const double residual =
        unestimated || claimed || now->settled ? true_residual(run, s) : now->estimate;

    record_residual(run, &s->history, residual);
    if (by_energy ? (now->settled && residual <= energy_stop_residual(s)) || residual == 0
                  : now->fresh && residual <= s->tol)
        return CBONE_FINISHED;
    if (claimed && residual < 2 * now->estimate) { /* near enough to go on without a restart */
        now->target = 0.9 * now->estimate;
        claimed = false;
    }
    if (claimed && !worth_another_try(run, s))
        return give_up(s, STALLED);
    said = watch_progress(run, s, residual);
    return said == CBONE_CONTINUE && s->restart && (unestimated || claimed) ? s->restart(run)
                                                                            : said;
}

const CboneForm cbone_linear = {.size = sizeof(CboneForm),
                                .name = "linear",
                                .parameters = parameters,
                                .race = true,
                                .start = start,
                                .before = before,
                                .after = after,
                                .finish = give_verdict,
                                .report = report_solve};
