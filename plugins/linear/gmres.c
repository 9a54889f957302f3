/* Restarted GMRES, for any regular matrix. The method is in arnoldi.c. */
#include "arnoldi.h"

static const CboneParameter parameters[] = {ARNOLDI_RESTART, CBONE_PRECOND("none"), {0}};

static CboneStatus discretize(CboneRun *run)
{
    return arnoldi_discretize(run, false);
}

CBONE_SCHEME(.name = "gmres", .summary = "Generalised minimal residuals, restarted",
             .form = &cbone_linear, .parameters = parameters, .state_size = sizeof(Arnoldi),
             .discretize = discretize, .previous = arnoldi_previous, .next = arnoldi_next);
