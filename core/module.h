/* Loading a module and checking its descriptor. Modules are never unloaded. */
#ifndef CORE_MODULE_H
#define CORE_MODULE_H

#include "error.h"

#include <cbone/plugin.h>

/* Copies of the descriptors, in which what an older plugin does not have is zero. */
typedef struct {
    CboneKind kind;
    const char *name, *summary;
    const CboneParameter *parameters;
    CboneScheme scheme;   /* if it is one */
    CboneProblem problem; /* if it is one */
    CboneForm form;
} CbModule;

bool cb_module_load(const char *path, CbModule *module, GError **error);

/* A service is a module that keeps a heavy or optional library out of the core: "mpi". Returns its
 * descriptor, a struct that starts with a CboneHead. */
const void *cb_service_load(const char *name, GError **error);

/* The table of that name and revision, or NULL. */
const void *cb_extra(const CboneExtra *extras, const char *name, int revision);

#endif
