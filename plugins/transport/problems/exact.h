/* Exact solutions of the transport equation on a periodic line with constant coefficients. */
#ifndef PLUGINS_TRANSPORT_PROBLEMS_EXACT_H
#define PLUGINS_TRANSPORT_PROBLEMS_EXACT_H

#include <cbone/forms/transport.h>

#pragma GCC visibility push(hidden)

typedef struct Exact Exact;

Exact *exact_new(CboneRun *run);
/* Gets ready for time t, and returns whether the solution is known then. */
bool exact_prepare(CboneRun *run, Exact *exact, double t);
double exact_at(void *exact, double x);

#pragma GCC visibility pop

#endif
