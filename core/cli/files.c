/* --out and --plot: which files can be made, and making them. */
#include "../io/checkpoint.h"
#include "../io/csv.h"
#include "../io/html.h"
#include "../io/json.h"
#include "../io/output.h"
#include "../io/paraview.h"
#include "../plot/gnuplot.h"
#include "../services/netcdf-writer.h"
#include "study.h"
#include "terminal.h"

#include <string.h>
#include <sys/stat.h>

enum { FRAMES_UNASKED = 60 }; /* for an animation without --every */

static bool write_csv(CbOutput *output, const CbOutcome *outcome, GError **error)
{
    (void)error;
    cb_csv_outcome(output->stream, outcome);
    return true;
}

static bool write_json(CbOutput *output, const CbOutcome *outcome, GError **error)
{
    (void)error;
    cb_json_outcome(output->stream, outcome, true);
    return true;
}

static bool write_netcdf(CbOutput *output, const CbOutcome *outcome, GError **error)
{
    const CbNetcdf *netcdf = cb_service_load("netcdf", error);
    const char *fault = !netcdf             ? NULL
                        : output->temporary ? netcdf->write(output->temporary, outcome)
                                            : "it is not a plain file";

    return netcdf && (!fault || cb_bad(error, "cannot write %s: %s", output->path, fault));
}

static const struct Writer {
    const char *extension;
    bool (*write)(CbOutput *output, const CbOutcome *outcome, GError **error);
    bool animates;
    const char *service; /* that it needs, or NULL */
} writers[] = {{"csv", write_csv, false, NULL},       {"json", write_json, false, NULL},
               {"html", cb_html_outcome, true, NULL}, {"nc", write_netcdf, false, "netcdf"},
               {"vtu", cb_vtu_outcome, false, NULL},  {"pvd", cb_pvd_outcome, true, NULL}};

static const struct Writer *writer_for(const char *path)
{
    for (size_t i = 0; i < G_N_ELEMENTS(writers); i++)
        if (g_ascii_strcasecmp(cb_extension(path), writers[i].extension) == 0)
            return &writers[i];
    return NULL;
}

/* A format of the problem's own is written by the run itself, so only one scheme's can be kept. */
static bool prepare_export(const Study *study, const char *path, GError **error)
{
    const CbJob *first = study->jobs->len ? study->jobs->pdata[0] : NULL;
    const char *exports = first ? first->problem->module.problem.exports : NULL;
    g_auto(GStrv) offered = g_strsplit(exports ? exports : "", " ", -1);
    g_autofree char *extension = g_ascii_strdown(cb_extension(path), -1);
    g_autoptr(GString) all = g_string_new(NULL);

    if (first && g_strv_contains((const char *const *)offered, extension)) {
        if (strcmp(study->arguments->command->name, "run") != 0)
            return cb_bad(error, "--out %s holds one scheme's data; write it with `cbone run`",
                          path);
        g_ptr_array_add(first->request->exports, g_strdup(path));
        return true;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(writers); i++)
        g_string_append_printf(all, "%s.%s", i ? ", " : "", writers[i].extension);
    for (char **more = offered; *more; more++)
        g_string_append_printf(all, ", .%s", *more);
    return cb_bad(error, "--out %s: for %s, end the name with one of %s; pictures come from --plot",
                  path, study->outcome->problem, all->str);
}

static bool is_input(const CbChoice *choice, const struct stat *file)
{
    for (guint i = 0; i < choice->values->len; i++) {
        const CbValue *value = &g_array_index(choice->values, CbValue, i);
        const bool may_be_path =
            value->declared->type == CBONE_FILE || value->declared->type == CBONE_TEXT;
        g_autofree char *path =
            value->given && may_be_path ? cb_path_from(value->folder, value->text) : NULL;
        struct stat named;

        if (path && stat(path, &named) == 0 && named.st_dev == file->st_dev &&
            named.st_ino == file->st_ino)
            return true;
    }
    return false;
}

static bool spares_the_input(const Study *study, const char *path, GError **error)
{
    struct stat file;

    for (guint i = 0; i < study->jobs->len && stat(path, &file) == 0; i++) {
        const CbJob *job = study->jobs->pdata[i];

        if (is_input(job->problem, &file) || is_input(job->scheme, &file))
            return cb_bad(error, "--out %s would replace the run's own input; choose another name",
                          path);
    }
    return true;
}

bool files_prepare(Study *study, GError **error)
{
    g_autoptr(GPtrArray) outs = option_values(study->arguments, "out");
    g_autoptr(GPtrArray) plots = option_values(study->arguments, "plot");
    const char *checkpoint = option(study->arguments, "checkpoint");
    bool fields = plots->len > 0, animated = false;

    for (guint i = 0; i < outs->len; i++) {
        const struct Writer *writer = writer_for(outs->pdata[i]);

        if ((!writer && !prepare_export(study, outs->pdata[i], error)) ||
            (writer && writer->service && !cb_service_load(writer->service, error)) ||
            !spares_the_input(study, outs->pdata[i], error) ||
            !cb_output_possible(outs->pdata[i], error))
            return false;
        fields |= writer != NULL;
        animated |= writer && writer->animates;
    }
    for (guint i = 0; i < plots->len; i++) {
        if (!cb_plot_possible(plots->pdata[i], error))
            return false;
        animated |= g_ascii_strcasecmp(cb_extension(plots->pdata[i]), "gif") == 0;
    }
    if (!fields && strstr(study->arguments->typed, " --every"))
        terminal_remark("warning: --every does nothing without --out or --plot");
    for (guint i = 0; i < study->jobs->len; i++) {
        CbRequest *request = ((CbJob *)study->jobs->pdata[i])->request;

        request->keep_fields = fields || study->sketch;
        if (!fields || (animated && !request->every))
            request->every = animated ? -FRAMES_UNASKED : 0;
    }
    return !checkpoint || cb_checkpoint_possible(checkpoint, error);
}

static bool check_view(const CbOutcome *outcome, GError **error)
{
    g_autoptr(GPtrArray) names = cb_view_names(outcome->results);

    if (!outcome->view || strcmp(outcome->view, CB_SUMMARY) == 0 || names->len == 0 ||
        cb_find_view(outcome->results, outcome->view))
        return true;
    for (guint i = 0; i < outcome->results->len; i++) {
        const CbView *view = cb_result_view(outcome->results->pdata[i], NULL);

        for (guint f = 0; view && f < view->fields->len; f++) {
            char *name = ((const CbField *)view->fields->pdata[f])->name;

            if (!g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
                g_ptr_array_add(names, name);
        }
    }
    g_ptr_array_add(names, CB_SUMMARY);
    g_autofree char *hint = cb_suggest(outcome->view, names);
    return cb_bad(error, "--view %s: there is no such view or field; %s", outcome->view, hint);
}

static bool has_anything(const CbOutcome *outcome)
{
    for (guint i = 0; i < outcome->results->len; i++) {
        const CbResult *result = outcome->results->pdata[i];

        if (result->values->len || result->views->len)
            return true;
    }
    return false;
}

bool files_write(const Study *study, GError **error)
{
    const CbOutcome *outcome = study->outcome;
    g_autoptr(GPtrArray) outs = option_values(study->arguments, "out");
    g_autoptr(GPtrArray) plots = option_values(study->arguments, "plot");

    if (outs->len + plots->len > 0 && !has_anything(outcome)) {
        terminal_remark("no file was written, as no scheme gave a result");
        return true;
    }
    if (!cb_outcome_has_all_frames(outcome, error) || !check_view(outcome, error))
        return false;
    for (guint i = 0; i < outs->len; i++) {
        const struct Writer *writer = writer_for(outs->pdata[i]);
        g_autoptr(CbOutput) output = writer ? cb_output_open(outs->pdata[i], error) : NULL;

        if (writer &&
            !(output && writer->write(output, outcome, error) &&
              cb_outcome_has_all_frames(outcome, error) && cb_output_commit(output, error)))
            return false;
    }
    for (guint i = 0; i < plots->len; i++)
        if (!cb_plot(plots->pdata[i], outcome, error))
            return false;
    return true;
}
