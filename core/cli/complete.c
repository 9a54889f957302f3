/* cbone --complete WORD...: what the last word may become, for a shell. It loads no plugin by path.
 * Where it prints nothing, the shell offers files. */
#include "commands.h"
#include "exercise.h"

#include "../choice.h"

#include <string.h>

typedef struct {
    CbRegistry *registry;
    const char *word; /* the one in hand */
    size_t kept;      /* how much of it is settled: "fem:" or "fem:theta=" */
} Completion;

static void offer(const Completion *c, const char *name, const char *ending)
{
    if (g_str_has_prefix(name, c->word + c->kept))
        printf("%.*s%s%s\n", (int)c->kept, c->word, name, ending);
}

/* Takes the names. */
static void offer_all(const Completion *c, GPtrArray *names, const char *ending)
{
    for (guint i = 0; i < names->len; i++)
        offer(c, names->pdata[i], ending);
    g_ptr_array_unref(names);
}

static void offer_values(const Completion *c, const CboneParameter *declared)
{
    const bool listed = declared->type == CBONE_CHOICE || declared->type == CBONE_TEXT;
    g_auto(GStrv) values = g_strsplit(listed && declared->range ? declared->range : "", "|", -1);

    for (char **value = values; *value; value++)
        offer(c, *value, "");
    if (declared->type == CBONE_NESTED && declared->range)
        offer_all(c, cb_registry_names(c->registry, declared->range), "");
}

/* Its keys, or the values of the one that the word has reached. */
static void offer_settings(Completion c, const CbChoice *choice)
{
    const char *key = c.word + c.kept, *equals = strchr(key, '=');
    g_autofree char *name = g_strndup(key, strcspn(key, "="));
    const CbValue *value = equals ? cb_choice_value(choice, name) : NULL;

    if (value) {
        c.kept = (size_t)(equals + 1 - c.word);
        offer_values(&c, value->declared);
    } else if (!equals) {
        GPtrArray *keys = g_ptr_array_new_with_free_func(g_free);

        cb_choice_keys(choice, "", keys);
        offer_all(&c, keys, "=");
    }
}

static CbChoice *listed(const Completion *c, const char *group, const char *spec)
{
    g_autofree char *name = g_strndup(spec, strcspn(spec, ":"));

    return strchr(name, '/') ? NULL : cb_choice_new(c->registry, group, name, NULL);
}

/* `names` holds the problem and the schemes so far. */
static void offer_for_problem(Completion c, const GPtrArray *names)
{
    g_autoptr(CbChoice) problem = listed(&c, CB_PROBLEMS, names->pdata[0]);
    const char *form = problem ? problem->module.form.name : NULL;

    if (form && c.word[strcspn(c.word, ":=")] == ':') {
        g_autoptr(CbChoice) scheme = listed(&c, form, c.word);

        c.kept = (size_t)((strrchr(c.word, ',') ? strrchr(c.word, ',') : strchr(c.word, ':')) + 1 -
                          c.word);
        if (scheme)
            offer_settings(c, scheme);
    } else if (form) {
        offer_all(&c, cb_registry_names(c.registry, form), "");
        offer_settings(c, problem);
        for (guint i = 1; i < names->len; i++) {
            g_autoptr(CbChoice) scheme = listed(&c, form, names->pdata[i]);

            if (scheme)
                offer_settings(c, scheme);
        }
    }
}

static void offer_every_scheme(const Completion *c)
{
    g_autoptr(GPtrArray) forms = cb_registry_names(c->registry, NULL);

    for (guint i = 0; i < forms->len; i++)
        offer_all(c, cb_registry_names(c->registry, forms->pdata[i]), "");
}

static void offer_arguments(Completion c, const Command *command, char **words, int count)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    const char *before = words[count - 2];

    for (int i = 1; i < count - 1; i++)
        if (*words[i] != '-' && !option_takes_value(words[i - 1]) && !cb_is_setting(words[i]))
            g_ptr_array_add(names, words[i]);
    if (strcmp(before, "--exercise") == 0 || (command == &exercises_command && *c.word != '-')) {
        offer_all(&c, exercise_ids(), "");
    } else if (strcmp(before, "--from") == 0) {
        offer_every_scheme(&c);
    } else if (strcmp(before, "--form") == 0) {
        offer_all(&c, cb_registry_names(c.registry, NULL), "");
    } else if (*c.word == '-') {
        c.word = c.word[1] ? c.word : "--";
        c.kept = 2;
        offer_all(&c, option_names(command), "");
    } else if (!option_takes_value(before) && command != &new_command) {
        if (names->len)
            offer_for_problem(c, names);
        else
            offer_all(&c, cb_registry_names(c.registry, CB_PROBLEMS), "");
        if (!names->len && command == &check_command)
            offer_every_scheme(&c);
    }
}

int complete(const Command *const *commands, char **words)
{
    const int count = (int)g_strv_length(words);
    g_autoptr(CbRegistry) registry = count ? cb_registry_open(NULL, NULL) : NULL;

    for (; registry && *commands; commands++) {
        const Completion c = {registry, words[count - 1], 0};

        if (count == 1)
            offer(&c, (*commands)->name, "");
        else if (strcmp((*commands)->name, words[0]) == 0)
            offer_arguments(c, *commands, words, count);
    }
    return EXIT_SUCCESS;
}
