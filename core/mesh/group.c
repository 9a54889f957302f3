/* Named parts of a mesh: gathering them, and finding the one that a user means. */
#include "../io/number.h"
#include "draft.h"

#include <glib.h>
#include <inttypes.h>

static const char *const made_of[] = {"points", "curves", "surfaces", "volumes"};

static int by_group(const void *left, const void *right)
{
    const CbDraftMember *a = left, *b = right;

    return a->dimension != b->dimension ? CB_ORDER(a->dimension, b->dimension)
                                        : CB_ORDER(a->group, b->group);
}

static int rising(const void *a, const void *b)
{
    return CB_ORDER(*(const int32_t *)a, *(const int32_t *)b);
}

/* The group of these members, with its cells stored in `room`. */
static CboneGroup gather(const CbDraft *draft, const CbDraftMember *members, ptrdiff_t count,
                         const int32_t *cell, int32_t *room)
{
    CboneGroup group = {"", members->group, members->dimension, 0, room, -1};
    ptrdiff_t listed = 0;

    for (const CbDraftMember *m = members; m < members + count; m++)
        if (m->element < 0)
            group.name = m->name;
        else if (cell[m->element] < 0)
            group.stray = ((const CbDraftElement *)draft->elements.items)[m->element].number;
        else
            room[listed++] = cell[m->element];
    qsort(room, (size_t)listed, sizeof *room, rising);
    for (ptrdiff_t i = 0; i < listed; i++)
        if (i == 0 || room[i] != room[i - 1])
            room[group.cells++] = room[i];
    return group;
}

void cb_draft_groups(CboneRun *run, CbDraft *draft, const int32_t *cell, CboneMeshFile *file)
{
    CbDraftMember *members = draft->members.items;
    const ptrdiff_t count = draft->members.count;
    int32_t *room = CBONE_NEW(run, int32_t, count);
    CbList groups = {0};

    if (count == 0)
        return;
    qsort(members, (size_t)count, sizeof *members, by_group);
    for (ptrdiff_t first = 0, end = 0; first < count; first = end) {
        while (end < count && by_group(&members[first], &members[end]) == 0)
            end++;
        *CB_ADD(run, groups, CboneGroup) =
            gather(draft, members + first, end - first, cell, room + first);
    }
    const CboneGroup **each = cbone_alloc(run, groups.count, sizeof(void *));

    for (ptrdiff_t g = 0; g < groups.count; g++)
        each[g] = (const CboneGroup *)groups.items + g;
    file->groups = (int)groups.count;
    file->group = each;
}

/* "inlet (3, curves), 17 (surfaces)" */
static const char *list_groups(CboneRun *run, const CboneMeshFile *file)
{
    const int most = 60;
    const char *list = "";

    for (int g = 0; g < MIN(file->groups, most); g++) {
        const CboneGroup *group = file->group[g];
        const char *comma = g ? ", " : "", *kind = made_of[group->dimension];

        list = *group->name ? cbone_format(run, "%s%s%s (%d, %s)", list, comma, group->name,
                                           group->number, kind)
                            : cbone_format(run, "%s%s%d (%s)", list, comma, group->number, kind);
    }
    return file->groups > most ? cbone_format(run, "%s and %d more", list, file->groups - most)
                               : list;
}

/* How well a group answers to a name: 0 if not at all. */
static int fit(const CboneGroup *group, const char *name, int dimension)
{
    double number;
    const int spelling = !*name                                                          ? 0
                         : strcmp(group->name, name) == 0                                ? 3
                         : g_ascii_strcasecmp(group->name, name) == 0                    ? 2
                         : cb_is_number(name, false, &number) && number == group->number ? 1
                                                                                         : 0;

    return spelling ? 2 * spelling + (group->dimension == dimension) : 0;
}

const CboneGroup *cbone_mesh_group(CboneRun *run, const CboneMeshFile *file, const char *parameter,
                                   const char *name, int dimension)
{
    const CboneGroup *found = NULL;
    int best = 0, rivals = 0;

    for (int g = 0; g < file->groups; g++) {
        const int score = fit(file->group[g], name, dimension);

        rivals = score > best ? 0 : rivals + (score == best);
        found = score > best ? file->group[g] : found;
        best = MAX(best, score);
    }
    if (file->groups == 0)
        cbone_refuse(run, "%s: %s has no group '%s', nor any other; add physical groups in Gmsh",
                     parameter, file->path, name);
    if (!found || rivals)
        cbone_refuse(run, "%s: %s has %s group '%s'; its groups are %s", parameter, file->path,
                     found ? "more than one" : "no", name, list_groups(run, file));
    if (found->stray >= 0)
        cbone_refuse(run,
                     "%s: element %" PRId64 " of group '%s' in %s has a node that is not on the "
                     "meshed %s; embed it in them, or take it out of the group",
                     parameter, found->stray, name, file->path, made_of[file->dimension]);
    if (found->cells == 0)
        cbone_refuse(run, "%s: group '%s' in %s has no elements; its groups are %s", parameter,
                     name, file->path, list_groups(run, file));
    return found;
}
