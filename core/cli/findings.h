/* What `check` finds about one scheme, gathered into a result. */
#ifndef CLI_FINDINGS_H
#define CLI_FINDINGS_H

#include "../outcome.h"

typedef struct {
    CbResult *result;
    GVariantBuilder list;
    int passed, failed;
} Findings;

void findings_open(Findings *findings, const char *label, const char *scheme);
/* CBONE_FINISHED is a pass, CBONE_UNSUPPORTED a check that does not apply, and the rest fail. */
void findings_add(Findings *findings, const char *name, CboneStatus status, const char *message);
CbResult *findings_close(Findings *findings);

/* Each result's checks, one to a line. */
void print_findings(const CbOutcome *outcome);

#endif
