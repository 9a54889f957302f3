/* The elliptic form: records the estimates, and stops a scheme early or late. */
#include <cbone/forms/elliptic.h>

enum { MOST_STEPS = 10000000 };

static const CboneParameter parameters[] = {
    {"steps", CBONE_INTEGER, NULL, "[0,1e12]",
     "stop after this many steps or further terms, however large the error"},
    {0}};

static CboneStatus after(CboneRun *run, CboneStatus said)
{
    CboneElliptic *integral = cbone_elliptic_of(run);
    const int64_t step = cbone_clock(run)->step;

    cbone_trace_add(integral->estimates, (double)step, &integral->value);
    if (said != CBONE_CONTINUE)
        return said;
    if (cbone_has(run, "steps"))
        return step < cbone_integer(run, "steps")
                   ? CBONE_CONTINUE
                   : cbone_stop(run, CBONE_FINISHED,
                                "stopped short of full accuracy, as steps= asks");
    return step < MOST_STEPS
               ? CBONE_CONTINUE
               : cbone_stop(run, CBONE_NOT_CONVERGED,
                            "%d terms are too few for a modulus this near 1; use agm", MOST_STEPS);
}

static CboneStatus start(CboneRun *run)
{
    return after(run, CBONE_CONTINUE);
}

const CboneForm cbone_elliptic = {.size = sizeof(CboneForm),
                                  .name = "elliptic",
                                  .parameters = parameters,
                                  .start = start,
                                  .after = after};
