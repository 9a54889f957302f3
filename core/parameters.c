/* Parameters as plugins read them. */
#include "run.h"

static CbValue *declared(CboneRun *run, const char *name)
{
    CbValue *own = cb_choice_value(run->choice, name);
    CbValue *problems = run->parent ? NULL : cb_choice_value(run->shared->job->problem, name);

    if (!own && !problems)
        cb_abandon(run, CBONE_FAILED,
                   g_strdup_printf("%s reads a parameter `%s` that is not declared; add it to the "
                                   "descriptor's .parameters",
                                   run->choice->name, name));
    return problems && (run->shared->in_problem || !own) ? problems : own;
}

static CbValue *valued(CboneRun *run, const char *name)
{
    CbValue *value = declared(run, name);

    if (!value->text)
        cbone_refuse(run, "%s= is needed: %s", name,
                     value->declared->help ? value->declared->help : "it has no default");
    return value;
}

CbValue *cb_run_parameter(CboneRun *run, const char *name, CboneType type)
{
    CbValue *value = valued(run, name);
    const CboneType has = value->declared->type;

    if (has != type && !(type == CBONE_REAL && has == CBONE_INTEGER))
        cb_abandon(run, CBONE_FAILED,
                   g_strdup_printf("%s reads `%s` as another type than it is declared with",
                                   run->choice->name, name));
    return value;
}

bool cbone_has(CboneRun *run, const char *name)
{
    return declared(run, name)->text != NULL;
}

bool cbone_given(CboneRun *run, const char *name)
{
    return declared(run, name)->given;
}

double cbone_real(CboneRun *run, const char *name)
{
    return cb_run_parameter(run, name, CBONE_REAL)->number;
}

int64_t cbone_integer(CboneRun *run, const char *name)
{
    return (int64_t)cb_run_parameter(run, name, CBONE_INTEGER)->number;
}

int cbone_choice(CboneRun *run, const char *name)
{
    return (int)cb_run_parameter(run, name, CBONE_CHOICE)->number;
}

const double *cbone_list(CboneRun *run, const char *name, int *count)
{
    const GArray *list = cb_run_parameter(run, name, CBONE_LIST)->list;

    *count = (int)list->len;
    return &g_array_index(list, double, 0);
}

const char *cbone_text(CboneRun *run, const char *name)
{
    return valued(run, name)->text;
}

const char *cbone_path(CboneRun *run, const char *name)
{
    const CbValue *value = valued(run, name);

    if (g_str_has_prefix(value->text, "~/")) /* key=~/file is beyond many shells */
        return cb_keep(run, g_build_filename(g_get_home_dir(), value->text + 2, NULL));
    if (g_path_is_absolute(value->text) || !*value->folder || g_str_equal(value->folder, "."))
        return value->text;
    return cb_keep(run, g_build_filename(value->folder, value->text, NULL));
}

void cbone_chosen(CboneRun *run, const char *name, double number)
{
    CbValue *value = declared(run, name);

    if (!value->text) {
        value->chosen = true;
        value->number = number;
    }
}

double cbone_real_or(CboneRun *run, const char *name, double otherwise)
{
    cbone_chosen(run, name, otherwise);
    return cbone_has(run, name) ? cbone_real(run, name) : otherwise;
}
