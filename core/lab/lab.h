/* The web lab. guard.c decides who is answered, and routes.c what with. */
#ifndef LAB_LAB_H
#define LAB_LAB_H

#include "../services/http.h"
#include "stage.h"

enum { MOST_STAGES = 4 }; /* a further page displaces the one that has waited longest */

typedef struct {
    char *token, *nonce, *policy;
    int port;
    bool beyond_loopback;
    bool in_process; /* no workers: for a debugger, or a fuzzer */
    /* Limits for every run, the paths that may be named, and as its schemes the plugins' paths. */
    CbRequest *base;
    GPtrArray *presets; /* of Preset */
    struct {
        Stage *stage;
        guint number;
        double used;
    } stages[MOST_STAGES];
    guint stages_made;
} Lab;

/* A set-up that the page offers: an example, or the command line's with no title. */
typedef struct {
    char *title, *about;
    GPtrArray *words;
} Preset;

/* Takes the request, of which the limits are kept and the rest is the first preset. */
Lab *lab_new(CbRequest *request, GError **error);
void lab_free(Lab *lab);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Lab, lab_free)

/* Why a request is not to be answered, or NULL. */
const char *lab_objection(const Lab *lab, const CbHttpRequest *request);
CbHttpResponse lab_answer(void *lab, const CbHttpRequest *request);

#endif
