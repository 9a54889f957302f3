/* PETSc as a guest: started once, silent, and with its errors as messages. */
#ifndef LINEAR_DISTRIBUTED_LIBRARY_H
#define LINEAR_DISTRIBUTED_LIBRARY_H

#include <cbone/run.h>
#include <petscksp.h>

/* Starts PETSc, and parses a run's own options. */
PetscOptions library_open(CboneRun *run, const char *options);
/* Calls `work` on all ranks with those options in force. An error in it is declined. */
void library_call(CboneRun *run, PetscOptions options, PetscErrorCode (*work)(void *data),
                  void *data);
/* Refuses an option that nothing has read. */
void library_check_options(CboneRun *run, PetscOptions options);

#endif
