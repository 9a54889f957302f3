/* One scheme run by another. */
#include "run.h"

#include <math.h>

static CboneRun *nested_new(CboneRun *run, CbChoice *choice, const char *role, bool owned,
                            void *data, uint64_t needs)
{
    CboneRun *nested = cb_run_new_nested(run, choice);

    if (owned)
        cbone_defer(nested, (GDestroyNotify)cb_choice_free, choice);
    nested->role = role;
    cbone_pose(nested, data, needs);
    cb_discretize(nested);
    return nested;
}

CboneRun *cbone_nested(CboneRun *run, const char *parameter, void *data, uint64_t needs)
{
    const CbValue *value = cb_run_parameter(run, parameter, CBONE_NESTED);

    return nested_new(run, value->nested, value->declared->name, false, data, needs);
}

CboneRun *cbone_nested_named(CboneRun *run, const CboneForm *form, const char *scheme, void *data,
                             uint64_t needs)
{
    GError *error = NULL;
    CbChoice *choice = cb_choice_new(run->shared->job->registry, form->name, scheme, &error);

    if (!choice)
        cb_raise(run, error);
    return nested_new(run, choice, choice->name, true, data, needs);
}

CboneStatus cbone_solve(CboneRun *nested)
{
    if (!nested->discretized)
        return nested->status;
    if (nested->status > CBONE_FINISHED) /* the last solve's complaint, not a standing note */
        g_clear_pointer(&nested->message, g_free);
    nested->status = CBONE_CONTINUE;
    cb_start(nested);
    cb_steps(nested, CBONE_TO_THE_END, INFINITY);
    return nested->status;
}

void cbone_nested_close(CboneRun *nested)
{
    cb_memory_check(nested);
    cb_run_free(nested);
}
