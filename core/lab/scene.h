/* Results as the browser's scripts take them: page/types.js describes the JSON. */
#ifndef LAB_SCENE_H
#define LAB_SCENE_H

#include "../io/json.h"
#include "../plot/figure.h"

typedef struct {
    ptrdiff_t points; /* on a curve, at most */
    int pixels;       /* along a map */
} Fineness;

void scene_figure(CbJson *json, const CbFigure *figure, Fineness fineness);
/* The members runs, columns, note and views, into an object that is open. */
void scene_table(CbJson *json, const CbOutcome *outcome);

/* Gives each result that has a main field the view "error": its difference from the reference field
 * beside it, or else the view "difference", from the first result. */
void scene_add_errors(const GPtrArray *results);

/* ---- page.c ---- */

/* A file of page/ as one document: each line `<!-- include NAME -->` becomes that style sheet or
 * script, which carries the nonce. */
char *page_assemble(const char *name, const char *nonce, GError **error);

#endif
