/* Writing NetCDF-4, which only this service links to. docs/files.md gives the layout. */
#ifndef CORE_SERVICES_NETCDF_WRITER_H
#define CORE_SERVICES_NETCDF_WRITER_H

#include "../outcome.h"

#include <cbone/plugin.h>

typedef struct {
    CboneHead head;
    /* Replaces the file at `path`. Returns NULL, or the cause of failure. */
    const char *(*write)(const char *path, const CbOutcome *outcome);
} CbNetcdf;

#endif
