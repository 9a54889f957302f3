/* An outcome as .vtu and .pvd files. */
#ifndef CORE_IO_PARAVIEW_H
#define CORE_IO_PARAVIEW_H

#include "../outcome.h"
#include "output.h"

/* The final fields; those of several schemes get their labels in front. */
bool cb_vtu_outcome(CbOutput *output, const CbOutcome *outcome, GError **error);
/* For NAME.pvd, also writes each frame beside it as NAME-0000.vtu and so on. */
bool cb_pvd_outcome(CbOutput *output, const CbOutcome *outcome, GError **error);

#endif
