/* A stage is one page's set-up: its schemes, each alive in a worker, stepping together. */
#ifndef LAB_STAGE_H
#define LAB_STAGE_H

#include "../cli/worker.h"
#include "../outcome.h"

enum { MOST_SCHEMES = 16 };

typedef struct Stage Stage;

/* Has a worker check the request, so that no plugin is ever loaded into the server. */
Stage *stage_plan(const CbRequest *request, bool in_process, GError **error);
void stage_free(Stage *stage);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Stage, stage_free)

/* Has every scheme do a task: open, converge or stability. Fails on bad input. */
bool stage_do(Stage *stage, const char *task, GError **error);
/* Moves on by that many of the shortest steps, and that share of the whole run. */
void stage_advance(Stage *stage, double steps, double share);

/* The latest results. */
CbOutcome *stage_outcome(const Stage *stage);

#endif
