/* The problems and schemes that are on offer, for `list`, `describe` and the lab. */
#ifndef CLI_CATALOGUE_H
#define CLI_CATALOGUE_H

#include "../choice.h"
#include "../io/json.h"

/* A CbChoice for each name in a group. One that does not load is left out, with a warning. */
GPtrArray *catalogue_load(CbRegistry *registry, const char *group);

/* A problem's or scheme's declarations, into an object that is open. */
void catalogue_json(CbJson *json, const CbChoice *choice);

/* Every problem and scheme, and the plugins that these CbSettings name, as JSON. */
char *catalogue_for_lab(CbRegistry *registry, const GPtrArray *plugins);

/* The form of a scheme that is named without a problem. */
char *catalogue_form(CbRegistry *registry, const char *spec, GError **error);
/* The problems to try a form's schemes on: the one that has checks for them, or else all. */
GPtrArray *catalogue_hosts(CbRegistry *registry, const char *form);

/* "2", "spectral" or "-" */
char *catalogue_order(const CboneScheme *scheme);
/* The features that it handles, or with `handled` false those it does not. */
GPtrArray *catalogue_features(const CbModule *module, bool handled);

#endif
