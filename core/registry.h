/* The names of problems and schemes: from schemes.conf files and CBONE_PLUGIN_PATH. */
#ifndef CORE_REGISTRY_H
#define CORE_REGISTRY_H

#include "module.h"

#define CB_PROBLEMS "problems" /* the group of problems; every other is a form's */

typedef struct {
    char *group, *name;
    char *path;    /* of its module; NULL for a preset */
    char *preset;  /* "fem:tune=1"; NULL for a module */
    char *summary; /* of a preset */
    char *origin;  /* "file:line" */
    char *folder;  /* where its relative paths start */
    bool built_in;
} CbEntry;

typedef struct CbRegistry CbRegistry;

/* Reads the installed file, the user's, and then `config` unless it is NULL. */
CbRegistry *cb_registry_open(const char *config, GError **error);
CbRegistry *cb_registry_ref(CbRegistry *registry);
void cb_registry_unref(CbRegistry *registry);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CbRegistry, cb_registry_unref)

/* The latest entry of that name, or the latest before `shadow` if that is not NULL: a preset may
 * take the name of what it builds on. NULL if there is none. */
const CbEntry *cb_registry_find(CbRegistry *registry, const char *group, const char *name,
                                const CbEntry *shadow);
/* The names in a group, or the groups of schemes if it is NULL. The strings are the registry's. */
GPtrArray *cb_registry_names(CbRegistry *registry, const char *group);

#endif
