/* key=value as the user gave it, before anyone knows whose key it is. */
#ifndef CORE_SETTING_H
#define CORE_SETTING_H

#include "error.h"

typedef struct {
    char *key, *value;
    char *origin; /* "file:line", or "" for an argument */
    char *folder; /* where a relative path starts, or "" */
} CbSetting;

/* An array that owns its CbSettings. Later ones override earlier ones. */
GPtrArray *cb_settings_new(void);
void cb_settings_add(GPtrArray *settings, const char *key, const char *value, const char *origin,
                     const char *folder);
void cb_settings_extend(GPtrArray *settings, const GPtrArray *more);

/* Whether a word starts with `key=`. */
bool cb_is_setting(const char *word);
void cb_settings_add_word(GPtrArray *settings, const char *word, const char *origin,
                          const char *folder);

/* Takes "name:key=value,key=value" apart: adds the options and returns the name. */
char *cb_spec_parse(const char *spec, const char *origin, const char *folder, GPtrArray *options,
                    GError **error);

/* The absolute path of a file that a setting from that folder names. */
char *cb_path_from(const char *folder, const char *path);

/* Puts "file:line: " before the message, if there is an origin. */
void cb_blame(GError **error, const char *origin);

#endif
