#include "html.h"

#include "../lab/scene.h"

#include <cbone/cbone.h>
#include <math.h>
#include <string.h>

#define DATA_MARK "<!-- data -->"
enum { MOST_FRAMES = 240 };
static const Fineness still = {4000, 480}, moving = {1000, 200};

static void put_frames(CbJson *json, const CbOutcome *outcome, CbFigure *whole)
{
    const guint frames = cb_outcome_most_frames(outcome), shown = MIN(frames, MOST_FRAMES);

    cb_figure_span_frames(whole, outcome, outcome->view);
    cb_json_open(json, "frames", '[');
    for (guint k = 0; k < shown; k++) {
        g_autoptr(GPtrArray) moment = cb_outcome_moment(outcome, cb_spread(k, shown, frames));
        g_autoptr(CbFigure) figure = cb_figure_like(whole, moment, outcome->view);

        if (!figure)
            continue;
        cb_json_open(json, NULL, '{');
        cb_json_number(json, "t", cb_latest_time(moment));
        cb_json_number(json, "steps", (double)((const CbResult *)moment->pdata[0])->steps);
        cb_json_open(json, "figures", '[');
        scene_figure(json, figure, moving);
        cb_json_close(json, ']');
        cb_json_close(json, '}');
    }
    cb_json_close(json, ']');
}

static void put_data(FILE *stream, const CbOutcome *outcome)
{
    g_autoptr(GPtrArray) figures = cb_figures_new(outcome->results, outcome->view);
    g_autoptr(GVariant) parameters = cb_outcome_parameters(outcome);
    CbJson json = {stream, false};

    fputs("<script type=\"application/json\" id=\"data\">", stream);
    cb_json_open(&json, NULL, '{');
    cb_json_text(&json, "title", outcome->title);
    cb_json_text(&json, "command", outcome->command);
    cb_json_text(&json, "version", cbone_version());
    cb_json_variant(&json, "parameters", parameters);
    scene_table(&json, outcome);
    cb_json_open(&json, "figures", '[');
    for (guint i = 0; i < figures->len; i++)
        scene_figure(&json, figures->pdata[i], still);
    cb_json_close(&json, ']');
    if (figures->len && cb_outcome_most_frames(outcome) > 1)
        put_frames(&json, outcome, figures->pdata[0]);
    cb_json_close(&json, '}');
    fputs("</script>", stream);
}

bool cb_html_outcome(CbOutput *output, const CbOutcome *outcome, GError **error)
{
    g_autofree char *page = page_assemble("report.html", "", error);
    const char *mark = page ? strstr(page, DATA_MARK) : NULL;

    if (!mark)
        return page ? cb_bad(error, "the installed report.html is damaged; install cbone again")
                    : false;
    fwrite(page, 1, (size_t)(mark - page), output->stream);
    put_data(output->stream, outcome);
    fputs(mark + strlen(DATA_MARK), output->stream);
    return true;
}
