/* Driving cbone from a C program. Nothing here exits, prints or abandons the caller: a run that
 * could not be set up has the status CBONE_BAD_INPUT and a message.
 *
 *     CboneRun *run = cbone_open("advection upwind n=128");
 *     if (cbone_advance(run, CBONE_TO_THE_END) == CBONE_FINISHED)
 *         printf("%g\n", cbone_get_value(run, "error_l2"));
 *     else
 *         puts(cbone_message(run));
 *     cbone_close(run);
 *
 * Runs are independent. Each may be used by one thread at a time.
 */
#ifndef CBONE_CBONE_H
#define CBONE_CBONE_H

#include <cbone/plugin.h>

#define CBONE_TO_THE_END INT64_MAX

const char *cbone_version(void);

/* Sets up a run, as far as `previous`, from the words that follow `cbone run`: a problem, perhaps a
 * scheme, and key=value pairs, quoted as in a shell. Never returns NULL. */
CboneRun *cbone_open(const char *words);
/* Takes up to that many steps. Returns CBONE_CONTINUE if there are more to take. */
CboneStatus cbone_advance(CboneRun *run, int64_t steps);
CboneStatus cbone_status(CboneRun *run);
/* The status as results spell it: "ok", "unstable", ... */
const char *cbone_status_name(CboneStatus status);
/* Warning i, from 0; NULL after the last. */
const char *cbone_get_warning(CboneRun *run, int i);

/* These measure the current solution. What they return lasts until the next step. */

/* A value; NaN if there is none of that name. */
double cbone_get_value(CboneRun *run, const char *name);
/* A field from any view, or the main field if `name` is NULL; NULL if there is none. Stores its
 * mesh, unless `mesh` is NULL. */
const double *cbone_get_field(CboneRun *run, const char *name, const CboneMesh **mesh);

void cbone_close(CboneRun *run);

#endif
