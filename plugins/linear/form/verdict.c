/* Whether x solves the system, whatever the scheme believes. */
#include "solve.h"

#include <math.h>

/* A backward error of so many units in the last place is rounding. */
static const double ROUNDING = 32;

/* A slow iteration hardly changes x, however wrong x is. */
double energy_stop_residual(const Solve *s)
{
    return fmin(1000 * s->tol, sqrt(s->tol));
}

/* An x that is huge along a null vector has a tiny backward error too, so the residual itself must
 * be small. A direct method has shown that there is no such vector, and is allowed more. */
static CboneStatus judge_rounding(CboneRun *run, const Solve *s, double residual)
{
    if (residual > (s->inverse ? 1e-2 : 1e-4))
        return cbone_stop(run, CBONE_FAILED,
                          "x is so large that rounding alone leaves a residual of %.2g: the "
                          "matrix is singular or nearly so, or is badly scaled",
                          residual);
    if (s->outermost)
        cbone_warn(run,
                   "rounding keeps the residual at %.2g, above tol=%g; x is accepted, since its "
                   "backward error is at rounding level",
                   residual, s->tol);
    else if (!s->inverse && residual > 1e-6) /* many solves must make one warning */
        cbone_warn(run,
                   "rounding keeps the residual of %s above tol=%g; x is accepted, since its "
                   "backward error is at rounding level",
                   cbone_scheme_name(run), s->tol);
    return CBONE_FINISHED;
}

static CboneStatus judge(CboneRun *run, Solve *s, CboneStatus reason)
{
    const double residual = s->now.residual;
    const long long steps = cbone_clock(run)->step;

    if (residual <= s->tol)
        return CBONE_FINISHED;
    if (s->now.settled && residual <= energy_stop_residual(s)) {
        cbone_warn(run, "stop=energy is met, but the residual is still above tol=%g", s->tol);
        return CBONE_FINISHED;
    }
    if (isfinite(residual) && residual <= ROUNDING * rounding_residual(run, s))
        return judge_rounding(run, s, residual);
    if (reason == CBONE_NOT_CONVERGED && !s->now.ending)
        return reason; /* the scheme has said why */
    return cbone_stop(run, CBONE_NOT_CONVERGED,
                      "%s leaves a residual of %.2g after %lld iteration%s, and tol=%g: %s",
                      cbone_scheme_name(run), residual, steps, steps == 1 ? "" : "s", s->tol,
                      s->now.ending ? s->now.ending
                                    : "it finished, but its x does not solve the system");
}

CboneStatus give_verdict(CboneRun *run, CboneStatus reason)
{
    Solve *s = solve_of(run);

    if (s->delegate)
        return reason;
    if (s->update && !s->now.fresh && cbone_clock(run)->step > 0)
        s->update(run);
    record_residual(run, &s->history, true_residual(run, s));
    if (reason != CBONE_FINISHED && reason != CBONE_NOT_CONVERGED)
        return reason;
    const CboneStatus verdict = judge(run, s, reason);

    if (verdict == CBONE_FINISHED && reason == CBONE_NOT_CONVERGED && !s->now.ending)
        cbone_note(run, "%s", ""); /* the scheme's complaint no longer stands */
    return verdict;
}
