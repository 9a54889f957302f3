/* The command line, taken apart. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "../request.h"
#include "../value.h"

typedef struct Command Command;

typedef struct {
    const Command *command;
    GPtrArray *words;   /* the arguments that are not options, ending with NULL */
    GPtrArray *options; /* CbSettings; a flag's value is "" */
    char *typed;        /* the whole line, quoted for a shell */
} Arguments;

struct Command {
    const char *name;
    const char *usage;
    const char *summary;
    const char *options;  /* the names of those it takes, with spaces between */
    const char *examples; /* and whatever else --help should say */
    /* Returns the exit status, or sets an error for status 2. */
    int (*run)(Arguments *arguments, GError **error);
};

enum { EXIT_NOT_OK = 1, EXIT_BAD_INPUT = 2, EXIT_INTERRUPTED = 130 };

/* Reads what follows the command's name. */
Arguments *arguments_parse(const Command *command, char **argv, GError **error);
void arguments_free(Arguments *arguments);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Arguments, arguments_free)

/* The last value of an option, or NULL. */
const char *option(const Arguments *arguments, const char *name);
/* Every value of an option. The strings are the arguments'. */
GPtrArray *option_values(const Arguments *arguments, const char *name);
/* Leaves `value` alone if the option is absent. `range` is as for parameters. */
bool option_number(const Arguments *arguments, const char *name, CboneType type, const char *range,
                   double *value, GError **error);

/* What the case file, the words and the options ask for. */
CbRequest *arguments_request(Arguments *arguments, GError **error);

/* A word as a shell needs it, quoted only if it must be. */
char *shell_word(const char *word);
/* The names of its options, without dashes. */
GPtrArray *option_names(const Command *command);
/* Whether a word is --NAME, for an option that has a value. */
bool option_takes_value(const char *word);
void print_help(const Command *command);

#endif
