/* Product integration, for the memory form. */
#ifndef MEMORY_WEIGHTS_H
#define MEMORY_WEIGHTS_H

#include <cbone/forms/memory.h>

CboneMemoryRules *memory_rules(CboneRun *run);
/* Fills in step->weight. */
void memory_own_weights(CboneRun *run, CboneMemoryStep *step);

#endif
