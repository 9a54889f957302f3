/* Flexible GMRES. It keeps each z = M^-1 v and makes x from those, so M may change from one step to
 * the next, at twice the memory. The method is in arnoldi.c.
 */
#include "arnoldi.h"

static const CboneParameter parameters[] = {ARNOLDI_RESTART, CBONE_PRECOND("none"), {0}};

static CboneStatus discretize(CboneRun *run)
{
    return arnoldi_discretize(run, true);
}

CBONE_SCHEME(.name = "fgmres", .summary = "Flexible GMRES, whose preconditioner may vary",
             .form = &cbone_linear, .parameters = parameters, .state_size = sizeof(Arnoldi),
             .discretize = discretize, .previous = arnoldi_previous, .next = arnoldi_next);
