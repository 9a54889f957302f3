/* The complete elliptic integral of the first kind. */
#include <cbone/forms/elliptic.h>

static const CboneParameter parameters[] = {{"k", CBONE_REAL, "0.5", "(-1,1)", "the modulus"}, {0}};

static void setup(CboneRun *run)
{
    CboneElliptic *integral = CBONE_NEW(run, CboneElliptic, 1);

    integral->k = cbone_real(run, "k");
    cbone_pose(run, integral, 0);
}

static void measure(CboneRun *run)
{
    cbone_value(run, "value", cbone_elliptic_of(run)->value);
}

CBONE_PROBLEM(.name = "elliptic-k", .summary = "The complete elliptic integral K(k)",
              .equation = "K = int_0^(pi/2) (1 - k^2 sin^2 t)^(-1/2) dt", .form = &cbone_elliptic,
              .parameters = parameters, .scheme = "agm", .columns = "value", .setup = setup,
              .measure = measure);
