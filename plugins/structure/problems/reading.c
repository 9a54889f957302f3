#include "reading.h"

#include <string.h>
#include <strings.h>

const CboneMeshFile *given_mesh(CboneRun *run, const char *const *parameters)
{
    for (; *parameters; parameters++)
        if (cbone_given(run, *parameters))
            cbone_refuse(run, "%s= has no effect on a mesh from a file; leave out one or the other",
                         *parameters);
    return cbone_mesh_read(run, cbone_path(run, "mesh"));
}

/* A group of curves or points may take a keyword's name. */
static bool is_keyword(const CboneMeshFile *mesh, const char *name, const char *keyword)
{
    for (int g = 0; g < mesh->groups; g++)
        if (mesh->group[g]->dimension < 2 && strcmp(mesh->group[g]->name, name) == 0)
            return false;
    return strcasecmp(name, keyword) == 0;
}

void read_supports(CboneRun *run, CboneStructure *s, const char *parameter, const char *groups,
                   unsigned fixed, bool edgewise)
{
    int count;
    char **names = cbone_split(run, groups, ',', &count);

    s->support = cbone_resize(run, s->support, s->supports + count, sizeof *s->support);
    for (int i = 0; i < count; i++) {
        if (is_keyword(s->mesh, names[i], "none") || (count == 1 && !*names[i]))
            continue;
        const CboneGroup *group = is_keyword(s->mesh, names[i], "all")
                                      ? NULL
                                      : cbone_mesh_group(run, s->mesh, parameter, names[i], 1);

        s->support[s->supports++] = (CboneSupport){group, fixed, edgewise};
    }
}

CBONE_NORETURN static void refuse_load(CboneRun *run, LoadSyntax syntax, const char *text)
{
    cbone_refuse(run, "%s: cannot read '%s'; write it as in %s=%s, with ; before another",
                 syntax.parameter, text, syntax.parameter, syntax.example);
}

static void read_load(CboneRun *run, CboneStructure *s, LoadSyntax syntax, const char *text)
{
    const bool force = syntax.kind == CBONE_FORCE;
    CboneLoad load = {.name = syntax.parameter, .kind = syntax.kind};
    int halves, components, coordinates = 0;
    char **half = cbone_split(run, text, '@', &halves);

    if (halves < 1 + force || halves > 2 || (halves == 2 && !*half[1]))
        refuse_load(run, syntax, text);
    char **size = cbone_split(run, half[0], ',', &components);
    char **where = halves == 2 ? cbone_split(run, half[1], ',', &coordinates) : NULL;

    if (components != syntax.components || (coordinates > 1 && coordinates != syntax.coordinates))
        refuse_load(run, syntax, text);
    if (coordinates == 1)
        load.group = cbone_mesh_group(run, s->mesh, load.name, where[0], force ? -1 : 2);
    for (int i = 0; i < coordinates && !load.group; i++)
        load.place[i] = cbone_number(run, load.name, where[i]);
    s->load = cbone_resize(run, s->load, s->loads + components, sizeof load);
    for (int i = 0; i < components; i++) {
        CboneLoad *added = &s->load[s->loads++];

        *added = load;
        added->size = cbone_formula_parse(run, load.name, size[i], force ? "t" : "t,x,y,z");
        added->direction[components == 1 ? 2 : i] = syntax.scale;
    }
}

void read_loads(CboneRun *run, CboneStructure *s, LoadSyntax syntax, const char *text)
{
    int count;
    char **each = cbone_split(run, text, ';', &count);

    for (int i = 0; i < count; i++)
        if (*each[i])
            read_load(run, s, syntax, each[i]);
}
