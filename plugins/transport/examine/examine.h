/* The tables through which `cbone stability` and `cbone check` examine transport schemes. */
#ifndef TRANSPORT_EXAMINE_H
#define TRANSPORT_EXAMINE_H

#include <cbone/examine.h>

extern const CboneStability transport_stability;
extern const CboneChecks transport_checks;

/* consistency.c */
CboneStatus check_consistency(CboneRun *run);
/* claims.c */
CboneStatus check_order(CboneRun *run);
CboneStatus check_stability_limit(CboneRun *run);

#endif
