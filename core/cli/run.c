/* cbone run */
#include "../io/number.h"
#include "commands.h"
#include "grid.h"
#include "study.h"
#include "terminal.h"

#include <cbone/ranks.h>
#include <math.h>

static void print_values(const CbOutcome *outcome)
{
    const CbResult *result = outcome->results->pdata[0];
    g_autoptr(Grid) grid = grid_new("l");

    printf("%s by %s\n", outcome->title, result->label);
    grid_cell(grid, "status");
    grid_verdict(grid, cbone_status_name(result->status), result->status == CBONE_FINISHED);
    grid_row(grid);
    grid_cell(grid, "steps");
    if (isnan(result->t))
        grid_value(grid, result, "steps", 0);
    else if (fabs((double)result->steps * result->dt - result->t) > 1e-9 * result->t)
        grid_cell(grid, "%" G_GINT64_FORMAT " of varying length, to t=%s", result->steps,
                  cb_digits(result->t, 6).text);
    else
        grid_cell(grid, "%" G_GINT64_FORMAT " of dt=%s, to t=%s", result->steps,
                  cb_digits(result->dt, 6).text, cb_digits(result->t, 6).text);
    for (guint i = 0; i < result->values->len; i++) {
        const char *name = g_array_index(result->values, CbNumber, i).name;

        grid_row(grid);
        grid_cell(grid, "%s", name);
        grid_value(grid, result, name, 10);
    }
    grid_row(grid);
    grid_cell(grid, "time");
    grid_seconds(grid, result->seconds);
    grid_print(grid, "  ", false);
    if (result->status == CBONE_FINISHED && *result->message)
        printf("%s\n", result->message);
}

static int run(Arguments *arguments, GError **error)
{
    g_autoptr(Study) study =
        study_new(arguments, arguments_request(arguments, error), CB_DEFAULT_SCHEME, error);

    if (!study)
        return EXIT_BAD_INPUT;
    if (study->jobs->len > 1)
        return cb_bad(error, "run takes one scheme; name one, or use `cbone compare` for several");
    const CbJob *job = study->jobs->pdata[0];

    /* A worker is only worth its start when there is a hang or a crash to guard against. */
    if (cb_choice_is_built_in(job->scheme) && cb_choice_is_built_in(job->problem) &&
        !job->request->timeout) {
        worker_free(study->worker);
        study->worker = worker_new(true);
    }
    CbResult *result = study_do(study, job, (Task){.name = "execute"});

    if (result->status == CBONE_UNSUPPORTED)
        result->status = CBONE_BAD_INPUT;
    if (!study_add(study, result, error) || !study_present(study, print_values, error))
        return EXIT_BAD_INPUT;
    if (result->status == CBONE_FINISHED)
        return EXIT_SUCCESS;
    if (cbone_rank() == 0 && fflush(stdout) == 0)
        fprintf(stderr, "cbone: %s%s%s\n", cbone_status_name(result->status),
                *result->message ? ": " : "", result->message);
    return EXIT_NOT_OK;
}

const Command run_command = {
    "run",
    "PROBLEM [SCHEME] [key=value...]",
    "Solve a problem with one scheme",
    STUDY_OPTIONS " every checkpoint checkpoint-every resume",
    "Examples:\n"
    "  cbone run advection cip n=2^10 probe=18\n"
    "  cbone run heat fem:theta=1 length=1 'initial=sin(2*pi*x)' t_end=0.01 --out f.csv\n"
    "  cbone run kdv fft --every 2 --plot solitons.gif\n"
    "  cbone run burgers --checkpoint burgers.ckpt && cbone run --resume burgers.ckpt t_end=32\n\n"
    "Exits with 0 if the run is ok, 1 if it ends otherwise, and 2 on bad input.\n",
    run};
