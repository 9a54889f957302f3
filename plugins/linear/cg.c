/* Conjugate gradients, with precond=none unless another is named. The method is in conjugate.c. */
#include "conjugate.h"

static const CboneParameter parameters[] = {CBONE_PRECOND("none"), {0}};

CBONE_SCHEME(.name = "cg",
             .summary = "Conjugate gradients, for symmetric positive definite matrices",
             .form = &cbone_linear, .parameters = parameters, .state_size = sizeof(Conjugate),
             .discretize = conjugate_discretize, .previous = conjugate_previous,
             .next = conjugate_next);
