/* A job is one scheme of a request, with every name found and every value checked. */
#ifndef CORE_JOB_H
#define CORE_JOB_H

#include "choice.h"
#include "request.h"

typedef struct {
    CbRegistry *registry;
    CbRequest *request; /* with this scheme alone */
    CbChoice *problem, *scheme;
    char *label; /* what tells it from the others: "fem:theta=0.55" */
} CbJob;

/* The request's first scheme. Bare keys that it does not take are passed over, as meant for others.
 */
CbJob *cb_job_new(CbRegistry *registry, const CbRequest *request, GError **error);
void cb_job_free(CbJob *job);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CbJob, cb_job_free)

typedef enum { CB_DEFAULT_SCHEME, CB_ALL_SCHEMES } CbUnnamed;

/* A job for each scheme of the request, or as `unnamed` says if it names none. Refuses a key that
 * none of them takes. */
GPtrArray *cb_jobs_plan(const CbRequest *request, CbUnnamed unnamed, GError **error);

/* The names of the form's schemes that have these features and traits, with commas between. */
char *cb_capable_schemes(CbRegistry *registry, const char *form, uint64_t needs, uint64_t traits);

#endif
