/* Richardson's iteration, x <- x + step (b - A x), which can be told to claim success too soon. */
#include <cbone/forms/linear.h>

static const CboneParameter parameters[] = {
    {"step", CBONE_REAL, "1", NULL, "the multiple of the residual to add"},
    {"quit", CBONE_INTEGER, "-1", NULL, "the step at which to finish, solved or not"},
    {0}};

static CboneStatus discretize(CboneRun *run)
{
    (void)run;
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    const CboneLinear *system = cbone_linear_of(run);

    cbone_vector_add(system->n, system->x, 1, system->x, cbone_real(run, "step"),
                     cbone_linear_residual(run));
    return cbone_clock(run)->step == cbone_integer(run, "quit") ? CBONE_FINISHED : CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "richardson", .form = &cbone_linear, .parameters = parameters,
             .discretize = discretize, .next = next);
