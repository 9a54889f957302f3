#include "options.h"

#include "../io/checkpoint.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const struct Option {
    const char *name, *value, *help; /* a flag has no value */
} known[] = {
    {"case", "FILE", "read the problem, schemes and parameters from a case file"},
    {"json", NULL, "print the result as JSON"},
    {"out", "FILE", "write .csv, .json, .html, .nc, .vtu, .pvd or .mtx; may be repeated"},
    {"plot", "FILE", "draw .png, .svg, .pdf, an animated .gif, or the script .gp; may be repeated"},
    {"view", "NAME", "the view or field to plot or write; `summary` is the table of values"},
    {"every", "T", "keep a frame each T of time, or each T iterations"},
    {"threads", "N", "use at most N threads"},
    {"timeout", "S", "stop a scheme after S seconds"},
    {"max-memory", "SIZE", "refuse to use more than this, as in 500M or 4G"},
    {"checkpoint", "FILE", "save the run there at intervals, at the end and when interrupted"},
    {"checkpoint-every", "S", "seconds between those saves (60)"},
    {"resume", "FILE", "continue from a checkpoint"},
    {"in-process", NULL, "use no worker process, for a debugger's sake"},
    {"vary", "KEY", "refine this parameter alone: n, dt, or with its rule, as in 'n*3' or 'n+2'"},
    {"levels", "N", "how many resolutions to try (4)"},
    {"target", "ERROR", "rank the schemes by the time they need to reach this error"},
    {"exercise", "ID", "an exercise from `cbone exercises`, or the path of a teacher's own"},
    {"from", "SCHEME", "start from a copy of this scheme's source"},
    {"form", "FORM", "transport (the default) or linear"},
    {"problem", NULL, "start a problem rather than a scheme"},
    {"port", "N", "the port to serve on (8642); 0 picks a free one"},
    {"listen", "ADDRESS", "the address to serve on (127.0.0.1)"},
    {"config", "FILE", "read a further schemes.conf"},
    {"quiet", NULL, "no progress, warnings or terminal plot"},
    {"help", NULL, "show this"},
};

static GPtrArray *options_of(const Command *command)
{
    g_autofree char *all = g_strconcat(command->options, " config help", NULL);
    g_auto(GStrv) names = g_strsplit(all, " ", -1);
    GPtrArray *options = g_ptr_array_new();

    for (size_t i = 0; i < G_N_ELEMENTS(known); i++)
        if (g_strv_contains((const char *const *)names, known[i].name))
            g_ptr_array_add(options, (void *)&known[i]);
    return options;
}

GPtrArray *option_names(const Command *command)
{
    GPtrArray *names = options_of(command);

    for (guint i = 0; i < names->len; i++)
        names->pdata[i] = (void *)((const struct Option *)names->pdata[i])->name;
    return names;
}

bool option_takes_value(const char *word)
{
    for (size_t i = 0; g_str_has_prefix(word, "--") && i < G_N_ELEMENTS(known); i++)
        if (strcmp(known[i].name, word + 2) == 0)
            return known[i].value;
    return false;
}

void print_help(const Command *command)
{
    g_autoptr(GPtrArray) options = options_of(command);

    printf("Usage: cbone %s %s\n\n%s.\n\n%s\nOptions:\n", command->name, command->usage,
           command->summary, command->examples);
    for (guint i = 0; i < options->len; i++) {
        const struct Option *o = options->pdata[i];
        printf("  --%s %-*s%s\n", o->name, 20 - (int)strlen(o->name), o->value ? o->value : "",
               o->help);
    }
}

static const struct Option *find_option(const Command *command, const char *name, GError **error)
{
    g_autoptr(GPtrArray) options = options_of(command), names = option_names(command);
    guint place;

    if (g_ptr_array_find_with_equal_func(names, name, g_str_equal, &place))
        return options->pdata[place];
    const char *nearest = cb_nearest(name, names);
    g_autofree char *shown = cb_excerpt(name);

    if (nearest)
        (void)cb_bad(error, "%s has no option --%s; did you mean --%s?", command->name, shown,
                     nearest);
    else
        (void)cb_bad(error,
                     "%s has no option --%s; parameters are written key=value, and `cbone %s "
                     "--help` lists the options",
                     command->name, shown, command->name);
    return NULL;
}

/* Takes --name, --name=VALUE or --name VALUE, and returns how many words that was; 0 on error. */
static int take_option(Arguments *arguments, char **argv, GError **error)
{
    const char *word = strcmp(*argv, "-h") == 0 ? "help" : *argv + strspn(*argv, "-");
    const char *joined = strchr(word, '=');
    g_autofree char *name = g_strndup(word, strcspn(word, "="));
    const struct Option *o = find_option(arguments->command, name, error);

    if (!o)
        return 0;
    if (!o->value && joined)
        return cb_bad(error, "--%s takes no value", name);
    if (o->value && !joined && (!argv[1] || g_str_has_prefix(argv[1], "--")))
        return cb_bad(error, "--%s needs a value: --%s %s", name, name, o->value);
    cb_settings_add(arguments->options, name,
                    !o->value ? ""
                    : joined  ? joined + 1
                              : argv[1],
                    "", "");
    return o->value && !joined ? 2 : 1;
}

char *shell_word(const char *word)
{
    for (const char *c = word; *c; c++)
        if (!g_ascii_isalnum(*c) && !strchr("_-+=.,:/^%@", *c))
            return g_shell_quote(word);
    return g_strdup(*word ? word : "''");
}

Arguments *arguments_parse(const Command *command, char **argv, GError **error)
{
    g_autoptr(Arguments) arguments = g_new0(Arguments, 1);
    g_autoptr(GString) typed = g_string_new("cbone ");

    arguments->command = command;
    arguments->words = g_ptr_array_new();
    arguments->options = cb_settings_new();
    g_string_append(typed, command->name);
    for (char **word = argv; *word; word++) {
        g_autofree char *quoted = shell_word(*word);
        g_string_append_printf(typed, " %s", quoted);
    }
    arguments->typed = g_utf8_make_valid(typed->str, -1);
    for (int taken; *argv; argv += taken) {
        taken = 1;
        if (**argv != '-')
            g_ptr_array_add(arguments->words, *argv);
        else if (!(taken = take_option(arguments, argv, error)))
            return NULL;
    }
    g_ptr_array_add(arguments->words, NULL);
    return g_steal_pointer(&arguments);
}

void arguments_free(Arguments *arguments)
{
    g_ptr_array_unref(arguments->words);
    g_ptr_array_unref(arguments->options);
    g_free(arguments->typed);
    g_free(arguments);
}

GPtrArray *option_values(const Arguments *arguments, const char *name)
{
    GPtrArray *values = g_ptr_array_new();

    for (guint i = 0; i < arguments->options->len; i++) {
        const CbSetting *setting = arguments->options->pdata[i];

        if (strcmp(setting->key, name) == 0)
            g_ptr_array_add(values, setting->value);
    }
    return values;
}

const char *option(const Arguments *arguments, const char *name)
{
    g_autoptr(GPtrArray) values = option_values(arguments, name);

    return values->len ? values->pdata[values->len - 1] : NULL;
}

bool option_number(const Arguments *arguments, const char *name, CboneType type, const char *range,
                   double *number, GError **error)
{
    g_autofree char *dashed = g_strconcat("--", name, NULL);
    CbValue value = {.declared = &(CboneParameter){dashed, type, NULL, range, NULL}};
    const char *text = option(arguments, name);
    const bool valid = !text || cb_value_set(&value, text, error);

    if (text && valid)
        *number = value.number;
    g_free(value.text);
    return valid;
}

/* K, M, G and T count in 1024s, as do KiB and the rest; kB and the rest count in 1000s. */
static bool read_size(const char *text, double *bytes, GError **error)
{
    static const char prefixes[] = "KMGT";
    const char *unit = text ? cbone_scan_number(text, false, bytes) : NULL;

    if (!text)
        return true;
    unit = unit ? unit + strspn(unit, " ") : "?";
    const char *prefix = *unit ? strchr(prefixes, g_ascii_toupper(*unit)) : NULL;
    const bool decimal = g_ascii_strcasecmp(unit + (prefix != NULL), "B") == 0;

    if (prefix)
        *bytes *= pow(decimal ? 1000 : 1024, (double)(prefix - prefixes + 1));
    unit += prefix != NULL;
    if ((decimal || !*unit || g_ascii_strcasecmp(unit, "iB") == 0) && *bytes >= 1 &&
        isfinite(*bytes))
        return true;
    return cb_bad(error, "--max-memory %s: give a size such as 500M or 4G", text);
}

/* The case file's options go before those of the command line, which override them. */
static bool read_case(Arguments *arguments, CbRequest *request, GError **error)
{
    g_autoptr(GPtrArray) options = cb_settings_new();
    const char *path = option(arguments, "case"), *first = arguments->words->pdata[0];

    if (!path)
        return true;
    if (!cb_request_add_case(request, path, options, error))
        return false;
    g_ptr_array_extend_and_steal(options, g_steal_pointer(&arguments->options));
    arguments->options = g_steal_pointer(&options);

    /* The first word is a scheme for the file's problem, unless it names a problem itself. */
    g_autoptr(CbRegistry) registry = cb_registry_open(request->config, error);
    g_autofree char *name = first ? g_strndup(first, strcspn(first, ":")) : NULL;

    if (registry && name && cb_registry_find(registry, CB_PROBLEMS, name, NULL))
        g_ptr_array_set_size(request->problem, 0);
    return registry != NULL;
}

static bool recall(CbRequest *request, GError **error)
{
    g_autoptr(CbCheckpoint) saved =
        request->resume ? cb_checkpoint_open(request->resume, error) : NULL;

    return !request->resume || (saved && cb_checkpoint_recall(saved, request, error));
}

CbRequest *arguments_request(Arguments *arguments, GError **error)
{
    g_autoptr(CbRequest) request = cb_request_new();
    double threads = 0;

    request->config = g_strdup(option(arguments, "config"));
    request->checkpoint = g_strdup(option(arguments, "checkpoint"));
    request->resume = g_strdup(option(arguments, "resume"));
    request->checkpoint_every = 60;
    if (!read_case(arguments, request, error) ||
        !cb_request_add_words(request, (char **)arguments->words->pdata, error) ||
        !recall(request, error) ||
        !option_number(arguments, "threads", CBONE_INTEGER, "[1,1024]", &threads, error) ||
        !option_number(arguments, "timeout", CBONE_REAL, "(0,inf)", &request->timeout, error) ||
        !option_number(arguments, "every", CBONE_REAL, "(0,inf)", &request->every, error) ||
        !option_number(arguments, "checkpoint-every", CBONE_REAL, "[0,inf)",
                       &request->checkpoint_every, error) ||
        !read_size(option(arguments, "max-memory"), &request->max_memory, error))
        return NULL;
    request->threads = (int)threads;
    return g_steal_pointer(&request);
}
