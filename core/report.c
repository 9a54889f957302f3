/* Measuring a run: collecting what its plugins report into a result. */
#include "io/output.h"
#include "run.h"

#include <cbone/ranks.h>
#include <math.h>

void cbone_value(CboneRun *run, const char *name, double value)
{
    const CbShared *shared = run->shared;
    g_autofree char *full = run->parent ? g_strconcat(run->role, ".", name, NULL) : g_strdup(name);

    cb_numbers_set(shared->measuring ? shared->result->values : shared->values, full, value);
}

bool cbone_wants_fields(CboneRun *run)
{
    return run->shared->job->request->keep_fields;
}

const double *cbone_probe(CboneRun *run, int dimension)
{
    const CbValue *probe = cb_choice_value(run->shared->job->problem, "probe");

    if (!probe->list)
        return NULL;
    if ((int)probe->list->len != dimension)
        cbone_refuse(run, "probe=%s: this problem needs %d coordinate%s", probe->text, dimension,
                     dimension > 1 ? "s, with commas between them" : "; write decimals as in 0.5");
    return &g_array_index(probe->list, double, 0);
}

void cbone_view(CboneRun *run, CboneView view)
{
    CbShared *shared = run->shared;

    if (!shared->measuring || run->parent)
        return;
    shared->mesh = *view.mesh;
    shared->views++;
    shared->fields = 0;
    if (cbone_wants_fields(run))
        cb_result_add_view(shared->result, view);
}

static void examine_main_field(CboneRun *run, const CboneMesh *mesh, CboneField field)
{
    CbResult *result = run->shared->result;
    const ptrdiff_t count =
        (field.per_cell ? mesh->cells : mesh->points) * MAX(field.components, 1);
    bool finite = true;
    double value;

    for (ptrdiff_t i = 0; i < count; i++)
        finite &= isfinite(field.data[i]) != 0;
    if (!finite && run->status == CBONE_FINISHED)
        run->status = cbone_stop(run, run->timed ? CBONE_UNSTABLE : CBONE_FAILED,
                                 "the solution is not finite everywhere");
    if (cb_result_number(result, "probe", &value) || field.per_cell || field.components > 1)
        return;
    const double *place = cbone_probe(run, mesh->dimension);

    if (place && !cbone_mesh_interpolate(mesh, field.data, place, &value))
        cbone_refuse(run, "probe=%s is outside the domain%s", cbone_text(run, "probe"),
                     mesh->dimension > 1 || mesh->points == 0
                         ? ""
                         : cbone_format(run, ", which runs from %g to %g", cbone_mesh_x(mesh, 0),
                                        mesh->period ? cbone_mesh_x(mesh, 0) + mesh->period
                                                     : cbone_mesh_x(mesh, mesh->points - 1)));
    if (place)
        cbone_value(run, "probe", value);
}

void cbone_field(CboneRun *run, CboneField field)
{
    CbShared *shared = run->shared;

    if (!shared->measuring || run->parent || shared->views == 0)
        return;
    if (shared->views == 1 && shared->fields++ == 0)
        examine_main_field(run, &shared->mesh, field);
    if (cbone_wants_fields(run))
        cb_view_add_field(shared->result->views->pdata[shared->views - 1], field);
}

void cbone_export(CboneRun *run, const char *extension,
                  void (*write)(CboneRun *run, void *data, FILE *stream), void *data)
{
    const GPtrArray *paths = run->shared->job->request->exports;

    for (guint i = 0; i < paths->len && cbone_rank() == 0; i++) {
        char *path = paths->pdata[i];
        GError *error = NULL;

        if (g_ascii_strcasecmp(cb_extension(path), extension) != 0 ||
            !g_hash_table_add(run->shared->exported, path))
            continue;
        CbOutput *output = cb_output_open(path, &error);

        if (!output)
            cb_raise(run, error);
        cbone_defer(run, (GDestroyNotify)cb_output_free, output);
        write(run, data, output->stream);
        if (!cb_output_commit(output, &error))
            cb_raise(run, error);
    }
}

static void check_all_was_used(CboneRun *run)
{
    const CbJob *job = run->shared->job;
    double value;

    if (cb_choice_value(job->problem, "probe")->text &&
        !cb_result_number(run->shared->result, "probe", &value))
        cbone_refuse(run, "%s has no field to probe; leave probe= out", job->problem->name);
    for (guint i = 0; i < job->request->exports->len && cbone_rank() == 0; i++)
        if (!g_hash_table_contains(run->shared->exported, job->request->exports->pdata[i]))
            cbone_refuse(run, "%s was not written: %s has nothing of that kind to export here",
                         (const char *)job->request->exports->pdata[i], job->label);
}

static void measure(CboneRun *run, void *unused)
{
    CbShared *shared = run->shared;

    (void)unused;
    if (run->discretized) {
        shared->in_problem = true;
        shared->job->problem->module.problem.measure(run);
        shared->in_problem = false;
        if (run->form->report)
            run->form->report(run);
        if (run->scheme->report)
            run->scheme->report(run);
    }
    if (run->status == CBONE_CONTINUE)
        return;
    cb_memory_check(run);
    if (run->status == CBONE_FINISHED)
        check_all_was_used(run);
    cbone_ranks_agree(run);
}

static void record(GVariant **slot, const CbChoice *choice)
{
    GVariantBuilder values;

    g_variant_builder_init(&values, G_VARIANT_TYPE_VARDICT);
    cb_choice_record(choice, "", &values);
    g_variant_unref(*slot);
    *slot = g_variant_ref_sink(g_variant_builder_end(&values));
}

void cb_run_describe(const CboneRun *run, CbResult *result)
{
    const CbShared *shared = run->shared;

    cb_result_end(result, run->status, "%s", run->message ? run->message : "");
    result->inapplicable = shared->inapplicable;
    result->steps = run->clock.step;
    result->t = run->timed ? run->clock.t : NAN;
    result->dt = run->timed ? run->clock.dt : NAN;
    result->seconds = shared->seconds;
    result->setup_seconds = shared->setup_seconds;
    result->problem_seconds = shared->problem_seconds;
    for (guint i = 0; i < shared->warnings->len; i++)
        g_ptr_array_add(result->warnings, g_strdup(shared->warnings->pdata[i]));
    if (shared->job) {
        record(&result->parameters, shared->job->problem);
        record(&result->options, shared->job->scheme);
    }
}

CbResult *cb_run_measure(CboneRun *run)
{
    CbShared *shared = run->shared;
    const guint standing_warnings = shared->warnings->len;

    if (shared->result)
        return shared->result;
    CbResult *result = shared->result =
        cb_result_new(shared->job ? shared->job->label : "", run->choice ? run->choice->name : "");

    result->memory = shared->peak_bytes;
    shared->measuring = true;
    shared->views = 0;
    if (shared->job && !shared->abandoned && !cb_guarded(run, measure, NULL)) {
        g_array_set_size(result->values, 0);
        g_ptr_array_set_size(result->views, 0);
    }
    shared->measuring = false;
    for (guint i = 0; i < shared->values->len && !shared->abandoned; i++) {
        const CbNumber *number = &g_array_index(shared->values, CbNumber, i);
        double measured;

        if (!cb_result_number(result, number->name, &measured))
            cb_numbers_set(result->values, number->name, number->value);
    }
    cb_run_describe(run, result);
    g_ptr_array_set_size(shared->warnings,
                         (int)standing_warnings); /* the rest were of this moment */
    return result;
}
