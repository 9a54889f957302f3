/* The checks that every scheme gets, whatever its form. */
#include "analysis.h"

#include <math.h>
#include <string.h>

static const CboneChecks *table_of(const CbChoice *problem)
{
    return cb_extra(problem->module.problem.extras, "checks", 1);
}

static CboneRun *example(CboneRun *run)
{
    const CboneChecks *table = table_of(run->shared->job->problem);

    return cbone_trial(run, "%s", table && table->example ? table->example(run) : "");
}

/* How far apart two runs' answers are, relative to their size: the main field, or else the values.
 */
static double discrepancy(CboneRun *a, CboneRun *b)
{
    const CbResult *one = cb_run_measure(a), *other = cb_run_measure(b);
    const CbField *f = cb_result_main_field(one), *g = cb_result_main_field(other);
    double apart = 0, size = 0, value = 0;

    if (one->status != other->status || one->steps != other->steps || !f != !g ||
        (f && g_bytes_get_size(f->data) != g_bytes_get_size(g->data)))
        return INFINITY;
    if (f && g_bytes_equal(f->data, g->data))
        return 0;
    for (ptrdiff_t i = 0; f && i < cb_field_rows(f) * f->components; i++) {
        const double e = cb_field_data(f)[i] - cb_field_data(g)[i];

        apart = isnan(e) ? INFINITY : fmax(apart, fabs(e));
        size = fmax(size, fabs(cb_field_data(f)[i]));
    }
    for (guint i = 0; !f && i < one->values->len; i++) {
        const CbNumber *number = &g_array_index(one->values, CbNumber, i);

        if (!cb_result_number(other, number->name, &value))
            return INFINITY;
        apart = fmax(apart, fabs(number->value - value));
        size = fmax(size, fabs(value));
    }
    return apart > 0 ? apart / size : 0;
}

/* A wrong answer is left to the problem's own checks, which can say more about it. */
static CboneStatus runs(CboneRun *run)
{
    CboneRun *trial = example(run);
    const CboneStatus status = cbone_advance(trial, CBONE_TO_THE_END);

    if (status == CBONE_FINISHED ||
        (status == CBONE_UNSTABLE && table_of(run->shared->job->problem)))
        return CBONE_FINISHED;
    return cbone_stop(run, status == CBONE_TIMEOUT ? status : CBONE_FAILED, "it ends as %s%s%s",
                      cbone_status_name(status), *cbone_message(trial) ? ": " : "",
                      cbone_message(trial));
}

/* Two runs take turns, so that anything they share shows. */
static CboneStatus repeatable(CboneRun *run)
{
    CboneRun *alone = example(run);

    cbone_advance(alone, CBONE_TO_THE_END);
    CboneRun *first = example(run), *second = example(run);

    for (int turn = 0; turn < 3; turn++) {
        cb_run_advance(first, 2 * first->stride, INFINITY);
        cb_run_advance(second, second->stride, INFINITY);
    }
    cbone_advance(first, CBONE_TO_THE_END);
    cbone_advance(second, CBONE_TO_THE_END);
    const double apart = fmax(discrepancy(alone, first), discrepancy(alone, second));

    if (apart == 0)
        return CBONE_FINISHED;
    return cbone_stop(
        run, CBONE_FAILED,
        "the same run gave another answer the second time. Keep nothing in static or global "
        "variables (use cbone_state and cbone_array), set every variable before it is read, "
        "and draw random numbers from cbone/kit/random.h");
}

static CboneStatus leaps(CboneRun *run)
{
    if (!run->scheme->leap)
        cbone_decline(run, "it has no `leap`");
    CboneRun *leaping = example(run), *walking = example(run);

    cbone_advance(leaping, CBONE_TO_THE_END);
    while (walking->status == CBONE_CONTINUE)
        cb_run_advance(walking, 1, INFINITY);
    if (cbone_status(walking) != CBONE_FINISHED && cbone_status(leaping) != CBONE_FINISHED)
        cbone_decline(run, "the example does not finish");
    const double apart = discrepancy(walking, leaping);

    if (apart <= 1e-12)
        return CBONE_FINISHED;
    return cbone_stop(
        run, CBONE_FAILED,
        "many steps at once differ from single steps by %.2g; `leap` must do exactly what "
        "that many calls of `next` do, whatever their number",
        apart);
}

static bool copy_arrays(const CboneRun *from, const CboneRun *to)
{
    bool alike = from->saved->len == to->saved->len && from->children->len == to->children->len;

    for (guint i = 0; alike && i < from->saved->len; i++) {
        ptrdiff_t n, room;
        const double *source = cb_saved_array(from, i, &n);
        double *target = cb_saved_array(to, i, &room);

        if ((alike = n <= room))
            memcpy(target, source, (size_t)n * sizeof *source);
    }
    for (guint i = 0; alike && i < from->children->len; i++)
        alike = copy_arrays(from->children->pdata[i], to->children->pdata[i]);
    return alike;
}

/* What a checkpoint does, without the file. */
static CboneStatus resumes(CboneRun *run)
{
    CboneRun *unbroken = example(run), *resumed = example(run);

    if (!unbroken->timed)
        cbone_decline(run, "it does not step through time");
    cb_run_advance(unbroken, unbroken->adaptive ? 5 : unbroken->clock.steps / 3 | 1, INFINITY);
    if (unbroken->status != CBONE_CONTINUE)
        cbone_decline(run, "the example ends too soon");
    const bool copied = copy_arrays(unbroken, resumed);

    resumed->clock = unbroken->clock;
    cbone_advance(unbroken, CBONE_TO_THE_END);
    cbone_advance(resumed, CBONE_TO_THE_END);
    if (copied && discrepancy(unbroken, resumed) == 0)
        return CBONE_FINISHED;
    return cbone_stop(
        run, CBONE_FAILED,
        "a run resumed from a checkpoint would differ from an unbroken one. Keep all that "
        "carries over between steps in cbone_array() memory made in `discretize`, and "
        "exchange such arrays with cbone_swap()");
}

GArray *cb_checks_of(const CbChoice *problem)
{
    static const CboneCheck first = {"runs", runs};
    static const CboneCheck last[] = {
        {"repeatability", repeatable}, {"many steps", leaps}, {"restart", resumes}};
    const CboneChecks *table = table_of(problem);
    GArray *checks = g_array_new(FALSE, FALSE, sizeof(CboneCheck));

    g_array_append_vals(checks, &first, 1);
    for (const CboneCheck *check = table ? table->checks : NULL; check && check->name; check++)
        g_array_append_vals(checks, check, 1);
    return g_array_append_vals(checks, last, G_N_ELEMENTS(last));
}
