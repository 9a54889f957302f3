/* Conjugate gradients, with precond=jacobi unless another is named. The method is in conjugate.c.
 */
#include "conjugate.h"

static const CboneParameter parameters[] = {CBONE_PRECOND("jacobi"), {0}};

CBONE_SCHEME(.name = "pcg", .summary = "Preconditioned conjugate gradients", .form = &cbone_linear,
             .parameters = parameters, .state_size = sizeof(Conjugate),
             .discretize = conjugate_discretize, .previous = conjugate_previous,
             .next = conjugate_next);
