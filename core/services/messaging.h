/* What the core needs of MPI, which only this service links to. */
#ifndef CORE_SERVICES_MESSAGING_H
#define CORE_SERVICES_MESSAGING_H

#include <cbone/plugin.h>

typedef struct {
    CboneHead head;
    void (*start)(int *rank, int *ranks);
    void (*stop)(void);
    int (*least)(int mine);
    void (*broadcast)(void *bytes, int size, int from);
    void (*sum)(void *numbers, ptrdiff_t count, bool integers); /* of double or int64_t */
} CbMpi;

#endif
