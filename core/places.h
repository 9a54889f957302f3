/* Where cbone's own files are, installed or in a build tree. */
#ifndef CORE_PLACES_H
#define CORE_PLACES_H

#include "error.h"

typedef struct {
    bool installed;
    char *modules;   /* holds plugins/ and core/ */
    char *data;      /* holds schemes.conf, examples/, exercises/ and templates/ */
    char *pkgconfig; /* holds the pkg-config file */
} CbPlaces;

/* Found once, from where libcbone itself was loaded. */
const CbPlaces *cb_places(void);

/* The file of a module that comes with cbone: "plugins/transport/fem.so". */
char *cb_module_file(const char *relative);

#endif
