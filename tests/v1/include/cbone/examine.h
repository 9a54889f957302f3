/* How a problem lets `cbone check` and `cbone stability` examine any scheme as a black box.
 *
 * It lists these tables among its extras. Their calls get a run in which the scheme has not been
 * started, make trial runs of it, and look at those through cbone/cbone.h.
 */
#ifndef CBONE_EXAMINE_H
#define CBONE_EXAMINE_H

#include <cbone/cbone.h>

/* What the scheme under examination declares. */
const CboneScheme *cbone_examined(CboneRun *run);

/* Sets up that scheme, with the user's options, on this problem with its declared defaults and then
 * these key=value words. A trial that fails has a status, and abandons nothing. */
CboneRun *cbone_trial(CboneRun *run, const char *settings, ...) CBONE_PRINTF(2, 3);
/* Closes a trial before `run` does. */
void cbone_trial_close(CboneRun *run, CboneRun *trial);

/* A check returns CBONE_FINISHED to pass, with cbone_note() for what it measured; fails through
 * cbone_stop(), with a hint that a student can act on; or calls cbone_decline() to be skipped. */
typedef struct {
    const char *name;
    CboneCall check;
} CboneCheck;

/* The extra "checks", revision 1. */
typedef struct {
    /* Settings of a quick case that the scheme can do, for the checks that every scheme gets. */
    const char *(*example)(CboneRun *run);
    const CboneCheck *checks; /* ending with {0} */
} CboneChecks;

/* The extra "stability", revision 1. */
typedef struct {
    /* Called once the user's problem is posed. Reports values and views, or declines. */
    CboneCall analyse;
    const char *columns;
} CboneStability;

#endif
