#include "stage.h"

#include <math.h>

#define SLICE 0.2 /* seconds of stepping before the page hears back */

typedef struct {
    CbRequest *request;
    Worker *worker;
    char *label, *scheme;
} Player;

struct Stage {
    Player players[MOST_SCHEMES];
    guint count;
    CbOutcome *outcome;
    double t; /* that all are stepping to */
};

Stage *stage_plan(const CbRequest *request, bool in_process, GError **error)
{
    g_autoptr(Stage) stage = g_new0(Stage, 1);

    if (request->schemes->len > MOST_SCHEMES) {
        (void)cb_bad(error, "the lab shows at most %d schemes at once", MOST_SCHEMES);
        return NULL;
    }
    g_autoptr(Worker) planner = worker_new(in_process);
    g_autoptr(CbResult) plan = worker_do(planner, (Task){"plan", request, NULL, 0}, NULL);
    g_autoptr(GVariant) jobs = g_variant_lookup_value(plan->details, "jobs", NULL);
    const char *problem = "";

    if (!jobs) {
        (void)cb_bad(
            error, "%s%s",
            plan->status == CBONE_BAD_INPUT ? "" : "a plugin could not be loaded: ", plan->message);
        return NULL;
    }
    g_variant_lookup(plan->details, "problem", "&s", &problem);
    stage->outcome = cb_outcome_new(problem);
    g_variant_lookup(plan->details, "columns", "s", &stage->outcome->columns);
    for (; stage->count < g_variant_n_children(jobs); stage->count++) {
        Player *player = &stage->players[stage->count];
        g_autoptr(GVariant) packed = NULL;

        g_variant_get_child(jobs, stage->count, "(ssv)", &player->label, &player->scheme, &packed);
        player->request = cb_request_unpack(packed);
        player->worker = stage->count ? worker_new(in_process) : g_steal_pointer(&planner);
        g_ptr_array_add(stage->outcome->results, cb_result_new(player->label, player->scheme));
    }
    return g_steal_pointer(&stage);
}

void stage_free(Stage *stage)
{
    for (Player *player = stage->players; player < stage->players + stage->count; player++) {
        worker_free(player->worker);
        cb_request_free(player->request);
        g_free(player->label);
        g_free(player->scheme);
    }
    g_clear_pointer(&stage->outcome, cb_outcome_free);
    g_free(stage);
}

CbOutcome *stage_outcome(const Stage *stage)
{
    return stage->outcome;
}

static CbResult *result_of(const Stage *stage, guint i)
{
    return stage->outcome->results->pdata[i];
}

static void collect(Stage *stage, guint i)
{
    CbResult *result = worker_finish(stage->players[i].worker, NULL);

    cb_result_name(result, stage->players[i].label, stage->players[i].scheme);
    cb_result_free(result_of(stage, i));
    stage->outcome->results->pdata[i] = result;
    if (result->status != CBONE_CONTINUE)
        worker_retire(stage->players[i].worker);
}

bool stage_do(Stage *stage, const char *task, GError **error)
{
    for (guint i = 0; i < stage->count; i++)
        worker_begin(stage->players[i].worker, (Task){task, stage->players[i].request, NULL, 0});
    for (guint i = 0; i < stage->count; i++)
        collect(stage, i);
    for (guint i = 0; i < stage->count; i++)
        if (result_of(stage, i)->status == CBONE_BAD_INPUT)
            return cb_bad(error, "%s", result_of(stage, i)->message);
    return true;
}

/* The time to step to next. It waits for a scheme that has fallen behind. */
static double next_time(const Stage *stage, double steps, double share)
{
    double from = stage->t, shortest = INFINITY, t_end = 0;

    for (guint i = 0; i < stage->count; i++) {
        const CbResult *result = result_of(stage, i);

        if (result->status == CBONE_CONTINUE && result->dt > 0) {
            from = fmin(from, result->t + result->dt / 2);
            shortest = fmin(shortest, result->dt);
        }
        if (result->status == CBONE_CONTINUE && !isnan(result->t))
            g_variant_lookup(result->details, "t_end", "d", &t_end);
    }
    if (steps > 0 && isfinite(shortest))
        from = (round(from / shortest - 1e-6) + steps) * shortest;
    return from + share * t_end;
}

void stage_advance(Stage *stage, double steps, double share)
{
    stage->t = next_time(stage, steps, share);
    for (guint i = 0; i < stage->count; i++) {
        const CbResult *result = result_of(stage, i);
        /* In time, each stops at its nearest step. Iterations speed up as they mount. */
        const bool in_time = !isnan(result->t) && (result->dt > 0 || share > 0);
        const double count = steps + ceil(share * 30 * (double)(result->steps + 10));

        if (result->status == CBONE_CONTINUE)
            worker_begin(stage->players[i].worker,
                         (Task){"advance", stage->players[i].request,
                                g_variant_new_parsed(
                                    "{%s: <%d>, 'seconds': <%d>}", in_time ? "until" : "steps",
                                    in_time ? stage->t - result->dt / 2 : count, SLICE),
                                0});
    }
    for (guint i = 0; i < stage->count; i++)
        if (result_of(stage, i)->status == CBONE_CONTINUE)
            collect(stage, i);
}
