/* What the user asked for, as text: from arguments, a case file, the lab or a checkpoint. */
#ifndef CORE_REQUEST_H
#define CORE_REQUEST_H

#include "setting.h"

typedef struct {
    GPtrArray *problem;   /* a CbSetting whose value is "name:options"; the last counts */
    GPtrArray *schemes;   /* one for each scheme */
    GPtrArray *settings;  /* bare key=value */
    GPtrArray *forced;    /* settings that override even a scheme's own options */
    GPtrArray *exports;   /* paths that cbone_export() is to write */
    GPtrArray *permitted; /* if not NULL, the only files and modules that may be named */
    char *config;         /* a further schemes.conf, or NULL */
    char *checkpoint, *resume;
    double checkpoint_every; /* seconds between saves */
    double timeout;          /* seconds for each run, or 0 */
    double max_memory;       /* bytes, or 0 for the default */
    double every; /* time between frames; 0 for none; -k for k of them in a run with a clock */
    int threads;  /* or 0 for OpenMP's default */
    bool keep_fields;
} CbRequest;

CbRequest *cb_request_new(void);
CbRequest *cb_request_copy(const CbRequest *request);
void cb_request_free(CbRequest *request);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CbRequest, cb_request_free)

/* Adds arguments: a problem, schemes and key=value. Those from a case file give way to them. */
bool cb_request_add_words(CbRequest *request, char *const *words, GError **error);
/* Reads a case file. Its options (--every and so on) are added to `options` as CbSettings. */
bool cb_request_add_case(CbRequest *request, const char *path, GPtrArray *options, GError **error);

GVariant *cb_request_pack(const CbRequest *request);
CbRequest *cb_request_unpack(GVariant *packed);

#define CB_SETTINGS_TYPE "a(ayayayay)" /* bytes, since a path need not be UTF-8 */
GVariant *cb_settings_pack(const GPtrArray *settings);
void cb_settings_unpack(GPtrArray *settings, GVariant *packed);

#endif
