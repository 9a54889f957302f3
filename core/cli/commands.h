/* One file defines each. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "options.h"

extern const Command list_command, describe_command, run_command, compare_command, converge_command,
    stability_command, check_command, new_command, exercises_command, lab_command;

/* Prints what the last of these words may become. `commands` ends with NULL. */
int complete(const Command *const *commands, char **words);

/* What every command that runs schemes takes. */
#define STUDY_OPTIONS "case json out plot view threads timeout max-memory in-process quiet"

#endif
