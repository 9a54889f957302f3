/* Running a job at finer and finer levels, to see how fast its error falls. */
#include "../io/number.h"
#include "analysis.h"
#include "rules.h"

#include <math.h>

enum { LEVELS = 4, MOST_LEVELS = 40, MOST_TIMINGS = 5 };
#define TOO_QUICK_TO_TIME 2e-3 /* seconds */
#define TARGET_BUDGET 2.0      /* seconds for one level on the way to a target */

typedef struct {
    double resolution; /* the first rule's value */
    double error;      /* or the difference from the level before; NaN if there is neither */
    double order;      /* from the level before; NaN if either is lost in rounding */
    double answer, seconds, steps;
    bool resolved; /* whether the error is above rounding */
} Level;

typedef struct {
    const CboneProblem *problem;
    GArray *rules, *levels;
    const char *error; /* the name of the value that is to fall */
    bool random, exact;
    CbResult *before;   /* the last level's */
    const char *answer; /* the one in use of the problem's, or NULL */
} Ladder;

static Level *level_at(const Ladder *ladder, guint i)
{
    return &g_array_index(ladder->levels, Level, i);
}

static const CbRule *first_rule(const Ladder *ladder)
{
    return &g_array_index(ladder->rules, CbRule, 0);
}

/* With `timed`, a quick run is repeated for the best of its times. */
static CbResult *run_level(CbRegistry *registry, const CbRequest *request, bool timed,
                           const CbObserver *observer)
{
    g_autoptr(CbResult) best = NULL;

    for (int i = 0; i < (timed ? MOST_TIMINGS : 1) && (!best || best->seconds < TOO_QUICK_TO_TIME);
         i++) {
        g_autoptr(GError) error = NULL;
        CbJob *job = cb_job_new(registry, request, &error);
        CbResult *result = job ? cb_execute(job, observer) : cb_result_new("", "");

        if (!job)
            cb_result_end(result, CBONE_BAD_INPUT, "%s", error->message);
        if (best)
            result->seconds = fmin(result->seconds, best->seconds);
        g_clear_pointer(&best, cb_result_free);
        best = result;
    }
    return g_steal_pointer(&best);
}

/* An error below this may be all rounding, which adds up over the steps of a run in time. */
static double rounding(const CbResult *result, double answer)
{
    const CbField *field = cb_result_main_field(result);
    double size = isnan(answer) ? 0 : fabs(answer);

    for (ptrdiff_t i = 0; isnan(answer) && field && i < cb_field_rows(field) * field->components;
         i++)
        size = fmax(size, fabs(cb_field_data(field)[i]));
    if (isnan(answer) && !field)
        size = 1;
    return 2e-14 * size * pow(1 + (isnan(result->t) ? 0 : (double)result->steps), 0.75);
}

static double named(const CbResult *result, const char *name)
{
    double value;

    return name && cb_result_number(result, name, &value) ? value : NAN;
}

static void add_level(Ladder *ladder, const CbResult *result)
{
    const Level *last = ladder->levels->len ? level_at(ladder, ladder->levels->len - 1) : NULL;

    if (!last)
        ladder->answer = cb_result_first_of(result, ladder->problem->answer);
    Level level = {
        first_rule(ladder)->value, NAN,  NAN, named(result, ladder->answer), result->seconds,
        (double)result->steps,     false};
    double largest;

    /* The error of a sample is itself random, so its expected size is the thing to watch. */
    if (!last && ladder->random && named(result, "std_error") > 0)
        ladder->error = "std_error";
    if (!last)
        ladder->exact = !isnan(named(result, ladder->error));
    if (ladder->exact)
        level.error = fabs(named(result, ladder->error));
    else if (last && !isnan(level.answer))
        level.error = fabs(level.answer - last->answer);
    else if (last && !cb_result_distance(ladder->before, result, &largest, &level.error))
        level.error = NAN;
    level.resolved = level.error > rounding(result, level.answer);
    if (last && last->resolved && level.resolved && last->resolution > 0)
        level.order =
            log(last->error / level.error) / fabs(log(level.resolution / last->resolution));
    g_array_append_val(ladder->levels, level);
}

static bool goes_on(const Ladder *ladder, CbLadder plan, double timeout)
{
    const guint count = ladder->levels->len;
    const Level *last = level_at(ladder, count - 1);

    if (plan.levels || !plan.target)
        return (int)count < (plan.levels ? plan.levels : LEVELS);
    if (last->error <= plan.target || count == MOST_LEVELS ||
        (!last->resolved && !isnan(last->error)))
        return false;
    const double growth = count > 1 ? CLAMP(last->seconds / last[-1].seconds, 2, 16) : 4;

    return count < 3 || last->seconds * growth < (timeout > 0 ? timeout / 2 : TARGET_BUDGET);
}

/* Along the straight line, on logarithmic axes, through the two levels nearest to the target. */
static void estimate_target(const Ladder *ladder, double target, CbResult *result)
{
    const Level *last = level_at(ladder, ladder->levels->len - 1), *reached = level_at(ladder, 0);

    while (reached < last && !(reached->error <= target))
        reached++;
    const bool attained = reached->error <= target;
    double seconds = reached->seconds, resolution = reached->resolution;

    if (reached > level_at(ladder, 0) && reached->order > 0.25) {
        const double share = log(target / reached->error) / log(reached->error / reached[-1].error);

        seconds *= pow(fmax(reached->seconds / reached[-1].seconds, 1), share);
        resolution *= pow(reached->resolution / reached[-1].resolution, share);
    } else if (!attained) {
        seconds = resolution = INFINITY;
    }
    cb_numbers_set(result->values, "target_seconds", seconds);
    cb_numbers_set(result->values, "target_resolution",
                   first_rule(ladder)->whole ? ceil(resolution) : resolution);
    cb_numbers_set(result->values, "target_reached", attained);
    if (!attained && result->status == CBONE_FINISHED)
        cb_result_end(result, CBONE_FINISHED, "%s",
                      isinf(seconds) ? "its error is not falling towards the target"
                                     : "it did not reach the target, so its time is extrapolated");
}

static void add_view(const Ladder *ladder, CbResult *result, bool against_time)
{
    const guint count = ladder->levels->len;
    g_autofree double *x = g_new(double, count), *error = g_new(double, count);
    CboneMesh mesh = {.dimension = 1, .x = x};

    for (const Level *level = level_at(ladder, 0); level < level_at(ladder, 0) + count; level++)
        if (!isnan(level->error)) {
            x[mesh.points] = against_time ? level->seconds : level->resolution;
            error[mesh.points++] = level->error;
        }
    const bool even_steps = !against_time && first_rule(ladder)->operation == '+';
    const CboneView view = {against_time ? "work" : "convergence", &mesh,
                            against_time ? "time" : first_rule(ladder)->key,
                            against_time ? "s" : NULL,
                            CBONE_LOG_Y | (even_steps ? 0 : CBONE_LOG_X)};

    if (mesh.points)
        cb_view_add_field(
            cb_result_add_view(result, view),
            (CboneField){.name = ladder->exact ? ladder->error : "difference", .data = error});
}

static GVariant *levels_detail(const Ladder *ladder)
{
    GVariantBuilder levels;

    g_variant_builder_init(&levels, G_VARIANT_TYPE("aa{sv}"));
    for (guint i = 0; i < ladder->levels->len; i++) {
        const Level *level = level_at(ladder, i);
        const struct {
            const char *key;
            double value;
        } members[] = {{first_rule(ladder)->key, level->resolution},
                       {ladder->answer, level->answer},
                       {!ladder->exact                            ? "difference"
                        : ladder->error == ladder->problem->error ? "error"
                                                                  : ladder->error,
                        level->error},
                       {"order", level->order},
                       {"seconds", level->seconds}};

        g_variant_builder_open(&levels, G_VARIANT_TYPE_VARDICT);
        for (size_t m = 0; m < G_N_ELEMENTS(members); m++)
            if (members[m].key)
                g_variant_builder_add(&levels, "{sv}", members[m].key,
                                      g_variant_new_double(members[m].value));
        g_variant_builder_close(&levels);
    }
    return g_variant_builder_end(&levels);
}

static void conclude(const Ladder *ladder, CbLadder plan, CbResult *result)
{
    const Level *finest = level_at(ladder, ladder->levels->len - 1), *telling = finest;

    while (telling > level_at(ladder, 0) && isnan(telling->order))
        telling--;
    cb_numbers_set(result->values, "order", telling->order);
    cb_numbers_set(result->values, ladder->exact ? "error" : "difference", finest->error);
    result->steps = (int64_t)finest->steps;
    if (result->status == CBONE_FINISHED && isnan(telling->order))
        cb_result_end(result, CBONE_FINISHED, "there is no order to measure: %s",
                      isnan(finest->error) ? "the levels' answers cannot be compared"
                      : finest->resolved   ? "it takes more levels"
                                           : "the error is down to rounding");
    else if (result->status == CBONE_FINISHED && telling->order < 0.2)
        cb_result_end(result, CBONE_FINISHED,
                      "the error is not falling: something other than %s limits it",
                      first_rule(ladder)->key);
    if (plan.target > 0)
        estimate_target(ladder, plan.target, result);
    cb_result_detail(result, "levels", levels_detail(ladder));
    add_view(ladder, result, false);
    add_view(ladder, result, true);
}

static void absorb(CbResult *whole, const CbResult *level, bool is_first)
{
    whole->seconds += level->seconds;
    whole->memory = fmax(whole->memory, level->memory);
    whole->inapplicable = level->inapplicable;
    if (is_first) {
        g_variant_unref(whole->parameters);
        g_variant_unref(whole->options);
        whole->parameters = g_variant_ref(level->parameters);
        whole->options = g_variant_ref(level->options);
    }
    for (guint i = 0; i < level->warnings->len; i++)
        if (!g_ptr_array_find_with_equal_func(whole->warnings, level->warnings->pdata[i],
                                              g_str_equal, NULL))
            g_ptr_array_add(whole->warnings, g_strdup(level->warnings->pdata[i]));
}

static void climb(Ladder *ladder, const CbJob *job, CbLadder plan, const CbObserver *observer,
                  CbResult *whole)
{
    g_autoptr(CbRequest) request = cb_request_copy(job->request);
    g_autoptr(GError) error = NULL;

    request->keep_fields = true;
    request->every = 0;
    for (bool first = true; whole->status == CBONE_CONTINUE; first = false) {
        g_autoptr(CbResult) result = run_level(job->registry, request, plan.target > 0, observer);

        absorb(whole, result, first);
        if (first && result->status != CBONE_FINISHED) {
            cb_result_end(whole, result->status, "%s", result->message);
        } else if (result->status != CBONE_FINISHED) {
            cb_result_end(whole, result->status == CBONE_BAD_INPUT ? CBONE_FAILED : result->status,
                          "at %s=%s: %s", first_rule(ladder)->key,
                          cb_digits(first_rule(ladder)->value, 6).text, result->message);
        } else if (first && !cb_rules_start(ladder->rules, result, &error)) {
            cb_result_end(whole, CBONE_BAD_INPUT, "%s", error->message);
        } else {
            add_level(ladder, result);
            g_clear_pointer(&ladder->before, cb_result_free);
            ladder->before = g_steal_pointer(&result);
            whole->status =
                goes_on(ladder, plan, request->timeout) ? CBONE_CONTINUE : CBONE_FINISHED;
            if (whole->status == CBONE_CONTINUE)
                cb_rules_refine(ladder->rules, request);
        }
    }
    g_clear_pointer(&ladder->before, cb_result_free);
}

CbResult *cb_converge(const CbJob *job, CbLadder plan, const CbObserver *observer)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) rules = cb_rules_new(job, plan.vary, &error),
                      levels = g_array_new(FALSE, FALSE, sizeof(Level));
    const CboneProblem *problem = &job->problem->module.problem;
    Ladder ladder = {
        problem, rules, levels, problem->error, job->scheme->module.scheme.traits & CBONE_RANDOM,
        false,   NULL,  NULL};
    CbResult *whole = cb_result_new(job->label, job->scheme->name);

    if (rules)
        climb(&ladder, job, plan, observer, whole);
    else
        cb_result_end(whole, CBONE_BAD_INPUT, "%s", error->message);
    if (rules && levels->len)
        conclude(&ladder, plan, whole);
    return whole;
}
