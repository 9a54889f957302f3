#include "paraview.h"

#include "vtu.h"

#include <math.h>
#include <string.h>

/* Fields on points do not mind how the points are joined. */
static bool fits(const CbView *view, const CbView *first)
{
    for (guint f = 0; f < view->fields->len; f++)
        if (((const CbField *)view->fields->pdata[f])->per_cell &&
            !g_bytes_equal(view->nodes, first->nodes))
            return false;
    return cb_same_points(&view->mesh, &first->mesh);
}

static bool write_results(CbOutput *output, const CbOutcome *outcome, const GPtrArray *results,
                          GError **error)
{
    const char *name = cb_find_view(results, outcome->view);
    g_auto(GStrv) provenance = cb_outcome_provenance(outcome);
    g_autofree char *comment = g_strjoinv("\n", provenance);
    g_autoptr(GPtrArray) fields = g_ptr_array_new_with_free_func(g_free),
                         names = g_ptr_array_new_with_free_func(g_free);
    CbView all = {0};

    for (guint i = 0; name && i < results->len; i++) {
        const CbResult *result = results->pdata[i];
        const CbView *view = cb_result_view(result, name);

        if (view && !all.name)
            all = *view;
        if (view && !fits(view, &all))
            return cb_bad(
                error,
                "%s was not written: it holds one mesh, and %s has another; write each scheme "
                "with `cbone run`",
                output->path, result->label);
        for (guint f = 0; view && f < view->fields->len; f++) {
            CbField *field = g_memdup2(view->fields->pdata[f], sizeof *field);

            if (outcome->results->len > 1)
                g_ptr_array_add(names,
                                field->name = g_strdup_printf("%s %s", result->label, field->name));
            g_ptr_array_add(fields, field);
        }
    }
    if (!all.name)
        return cb_bad(error, "%s was not written: %s has no field; use .csv or .json", output->path,
                      outcome->problem);
    all.fields = fields;
    cb_vtu_write(output->stream, &all, comment);
    return true;
}

bool cb_vtu_outcome(CbOutput *output, const CbOutcome *outcome, GError **error)
{
    return write_results(output, outcome, outcome->results, error);
}

bool cb_pvd_outcome(CbOutput *output, const CbOutcome *outcome, GError **error)
{
    const guint frames = cb_outcome_most_frames(outcome);
    const int stem = (int)(strlen(output->path) - strlen(".pvd"));
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_autofree double *times = g_new0(double, frames + 1);

    for (guint k = 0; k < MAX(frames, 1); k++) {
        g_autoptr(GPtrArray) moment =
            frames ? cb_outcome_moment(outcome, k) : g_ptr_array_ref(outcome->results);
        g_autofree char *path = g_strdup_printf("%.*s-%04u.vtu", stem, output->path, k);
        g_autoptr(CbOutput) frame = cb_output_open(path, error);

        if (!frame || !write_results(frame, outcome, moment, error) ||
            !cb_output_commit(frame, error))
            return false;
        for (guint i = 0; i < moment->len; i++) {
            const CbResult *result = moment->pdata[i];
            times[k] = fmax(times[k], isnan(result->t) ? (double)result->steps : result->t);
        }
        g_ptr_array_add(names, g_path_get_basename(path));
    }
    cb_pvd_write(output->stream, (const char *const *)names->pdata, times, names->len);
    return true;
}
