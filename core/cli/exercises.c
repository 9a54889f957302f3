/* cbone exercises */
#include "../io/json.h"
#include "../io/text.h"
#include "commands.h"
#include "exercise.h"
#include "grid.h"
#include "terminal.h"

static int show_statement(const char *name, GError **error)
{
    g_autoptr(Exercise) exercise = exercise_open(name, error);
    size_t size;
    g_autofree char *text =
        exercise ? cb_load_text(exercise->statement, CB_KEY_FILE_LIMIT, &size, error) : NULL;

    if (!text)
        return EXIT_BAD_INPUT;
    printf("%s\nStart with `cbone new NAME --exercise %s`.\n", text, name);
    return EXIT_SUCCESS;
}

static int exercises(Arguments *arguments, GError **error)
{
    char **words = (char **)arguments->words->pdata;

    if (words[0])
        return words[1] ? cb_bad(error, "name one exercise, or none")
                        : show_statement(words[0], error);
    g_autoptr(GPtrArray) ids = exercise_ids();
    g_autoptr(Grid) grid = grid_new("l");
    const bool as_json = option(arguments, "json");
    CbJson json = {stdout, false};

    if (as_json)
        cb_json_open(&json, NULL, '{');
    for (guint i = 0; i < ids->len; i++) {
        g_autoptr(GError) fault = NULL;
        g_autoptr(Exercise) exercise = exercise_open(ids->pdata[i], &fault);

        if (!exercise) {
            terminal_remark("warning: %s", fault->message);
        } else if (as_json) {
            cb_json_text(&json, exercise->id, exercise->title);
        } else {
            grid_row(grid);
            grid_cell(grid, "%s", exercise->id);
            grid_cell(grid, "%s", exercise->title);
        }
    }
    grid_print(grid, "", false);
    puts(as_json
             ? "}"
             : "\n`cbone exercises ID` shows one, and `cbone new NAME --exercise ID` starts it.");
    return EXIT_SUCCESS;
}

const Command exercises_command = {
    "exercises",
    "[ID]",
    "List the exercises, or show one",
    "json",
    "Examples:\n  cbone exercises\n  cbone exercises upwind-both-ways\n",
    exercises};
