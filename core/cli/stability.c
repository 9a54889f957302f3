/* cbone stability */
#include "commands.h"
#include "study.h"
#include "terminal.h"

#include <cbone/examine.h>

static int stability(Arguments *arguments, GError **error)
{
    g_autoptr(Study) study =
        study_new(arguments, arguments_request(arguments, error), CB_ALL_SCHEMES, error);

    if (!study || !study_each(study, "stability", NULL, error))
        return EXIT_BAD_INPUT;
    const CbChoice *problem = ((const CbJob *)study->jobs->pdata[0])->problem;
    const CboneStability *table = cb_extra(problem->module.problem.extras, "stability", 1);

    g_free(study->outcome->columns);
    study->outcome->columns = g_strdup(table ? table->columns : NULL);
    if (!study_present(study, print_table, error))
        return EXIT_BAD_INPUT;
    return interrupted ? EXIT_INTERRUPTED : EXIT_SUCCESS;
}

const Command stability_command = {
    "stability",
    "PROBLEM SCHEME... [key=value...]",
    "Measure gain, phase speed and the largest stable step",
    STUDY_OPTIONS,
    "Examples:\n"
    "  cbone stability advection upwind lax-wendroff three-level cip dt=0.5\n"
    "  cbone stability heat upwind fem:theta=0.3 --plot gain.png\n\n"
    "This is von Neumann's analysis, measured by running each plugin on Fourier modes.\n",
    stability};
