/* Checkpoints. docs/files.md gives the format. */
#ifndef CORE_IO_CHECKPOINT_H
#define CORE_IO_CHECKPOINT_H

#include "../run.h"

/* Whether that file could be written, and would replace nothing but a checkpoint. */
bool cb_checkpoint_possible(const char *path, GError **error);
bool cb_checkpoint_save(CboneRun *run, const char *path, GError **error);

typedef struct CbCheckpoint CbCheckpoint;

/* Reads a file, and refuses it unless it is whole. */
CbCheckpoint *cb_checkpoint_open(const char *path, GError **error);
void cb_checkpoint_free(CbCheckpoint *checkpoint);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CbCheckpoint, cb_checkpoint_free)

/* Puts the saved problem, scheme and settings under those of the request, which may only change
 * how far the run goes. */
bool cb_checkpoint_recall(const CbCheckpoint *checkpoint, CbRequest *request, GError **error);
double cb_checkpoint_dt(const CbCheckpoint *checkpoint);
/* Moves a run that has just begun to where the checkpoint was made. */
bool cb_checkpoint_restore(const CbCheckpoint *checkpoint, CboneRun *run, GError **error);

#endif
