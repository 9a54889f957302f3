/* `cbone check` for linear solvers, on a small positive definite matrix. */
#include "bare.h"

#include <math.h>

static const char *example(CboneRun *run)
{
    (void)run;
    return "n=100";
}

static CboneRun *solved(CboneRun *run, const char *settings)
{
    CboneRun *trial = cbone_trial(run, "%s %s", example(run), settings);

    cbone_advance(trial, CBONE_TO_THE_END);
    return trial;
}

static CboneStatus solves(CboneRun *run)
{
    CboneRun *trial = solved(run, "");
    const double error = cbone_get_value(trial, "error_max");

    if (!(error < 1e-5))
        return cbone_stop(run, CBONE_FAILED,
                          "x is off by %.2g; see whether the true x is a fixed point of `next`",
                          error);
    cbone_note(run, "100 unknowns to %.1g in %.0f iterations", error,
               cbone_get_value(trial, "steps"));
    return CBONE_FINISHED;
}

/* x is proportional to b, whatever the units. */
static CboneStatus scales(CboneRun *run)
{
    static const double sizes[] = {0, 1e-20, 1e20};
    const double unit = cbone_get_value(solved(run, "rhs=1"), "max");

    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        CboneRun *trial = solved(run, cbone_format(run, "rhs=%g", sizes[i]));

        if (cbone_status(trial) != CBONE_FINISHED ||
            !(fabs(cbone_get_value(trial, "max") - sizes[i] * unit) <= 1e-5 * sizes[i] * unit))
            return cbone_stop(
                run, CBONE_FAILED,
                "with b = %g it ends as %s, and x is not scaled to match; compare numbers with "
                "others of the system, never with a fixed threshold",
                sizes[i], cbone_status_name(cbone_status(trial)));
    }
    return CBONE_FINISHED;
}

static const CboneCheck checks[] = {{"solution", solves}, {"scaling", scales}, {0}};

const CboneChecks banded_checks = {example, checks};
