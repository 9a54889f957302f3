/* A mesh as its file spells it, and the step from there to a CboneMeshFile. */
#ifndef CORE_MESH_DRAFT_H
#define CORE_MESH_DRAFT_H

#include <cbone/mesh.h>

/* A growing array in a run's memory. */
typedef struct {
    void *items;
    ptrdiff_t count, room;
} CbList;

/* Adds a zeroed item and returns it. Earlier items may move. */
void *cb_list_add(CboneRun *run, CbList *list, size_t size);
#define CB_ADD(run, list, type) ((type *)cb_list_add(run, &(list), sizeof(type)))

typedef struct {
    int64_t number;
    double x[3];
} CbDraftNode;

typedef struct {
    int64_t number;
    ptrdiff_t first; /* its nodes start here in `corners` */
    CboneCellKind kind;
} CbDraftElement;

typedef struct {
    int dimension, group;
    int32_t element; /* its place in `elements`; or -1, to give the group this ... */
    const char *name;
} CbDraftMember;

typedef struct {
    const char *path;
    CbList nodes, elements, members;
    CbList corners; /* of int64_t: node numbers */
} CbDraft;

/* Checks the draft and frees its lists. */
const CboneMeshFile *cb_draft_finish(CboneRun *run, CbDraft *draft);

/* The part of that which gathers the groups. Element e became cell[e], or -1 if it was left out. */
void cb_draft_groups(CboneRun *run, CbDraft *draft, const int32_t *cell, CboneMeshFile *file);

#define CB_ORDER(a, b) (((a) > (b)) - ((a) < (b)))

#endif
