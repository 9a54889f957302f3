/* A problem or scheme as chosen: its module, found through any presets, and its values. */
#ifndef CORE_CHOICE_H
#define CORE_CHOICE_H

#include "registry.h"
#include "setting.h"
#include "value.h"

struct CbChoice {
    char *name;    /* as it is listed; for a path, the module's own */
    char *summary; /* the preset's, or the module's */
    char *path;    /* of the module */
    char *scheme;  /* a problem's default, if a preset names one */
    bool built_in;
    bool is_preset;
    CbModule module;
    GPtrArray *presets; /* CbSettings from presets, ... */
    GPtrArray *options; /* ... and from after the colon */
    GArray *values;     /* a CbValue for each declared parameter */
};

/* What choosing needs, and what it learns about the keys that it is offered. */
typedef struct {
    CbRegistry *registry;
    /* If not NULL, only these paths may be loaded as modules, and nothing is passed through. */
    const GPtrArray *permitted;
    GHashTable *taken; /* the set of CbSettings that found a parameter */
} CbChooser;

/* A setting on its way to a parameter. `key` has lost the prefixes of nested schemes so far. */
typedef struct {
    const CbSetting *setting;
    const char *key;
} CbOffer;

GArray *cb_offers_new(void);
void cb_offers_add(GArray *offers, const GPtrArray *settings);

/* Loads "name:options" from a group. `source` says where the text came from, and may be NULL. */
CbChoice *cb_choice_open(const CbChooser *chooser, const char *group, const char *spec,
                         const CbSetting *source, GError **error);
/* Gives each parameter its default or the last value offered, and chooses nested schemes. */
bool cb_choice_assign(const CbChooser *chooser, CbChoice *choice, const GArray *offers,
                      GError **error);
/* Both, with no settings but its own presets and options, which must all be taken. */
CbChoice *cb_choice_new(CbRegistry *registry, const char *group, const char *spec, GError **error);
void cb_choice_free(CbChoice *choice);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CbChoice, cb_choice_free)

/* Whether it and all nested in it came with cbone. */
bool cb_choice_is_built_in(const CbChoice *choice);
/* The parameter that a key starts with: "solver" for "solver.tol". NULL if there is none. */
CbValue *cb_choice_value(const CbChoice *choice, const char *key);
/* Adds every key that it takes, as new strings. */
void cb_choice_keys(const CbChoice *choice, const char *prefix, GPtrArray *keys);
/* Adds its values to an a{sv}. */
void cb_choice_record(const CbChoice *choice, const char *prefix, GVariantBuilder *record);

/* Refuses a setting that no parameter took, suggesting one of `keys`. */
bool cb_check_taken(const CbChooser *chooser, const GPtrArray *settings, const char *owner,
                    const GPtrArray *keys, GError **error);
/* The same for the presets and options of a choice and its nested ones. */
bool cb_choice_check_taken(const CbChooser *chooser, const CbChoice *choice,
                           const GPtrArray *other_keys, GError **error);

#endif
