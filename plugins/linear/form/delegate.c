/* One linear scheme handing its whole job to another. */
#include "solve.h"

#include <cbone/cbone.h>
#include <string.h>

static CboneStatus relay(CboneRun *run, CboneRun *delegate, CboneStatus status)
{
    return status > CBONE_FINISHED ? cbone_stop(run, status, "%s", cbone_message(delegate))
                                   : status;
}

CboneStatus cbone_linear_delegate(CboneRun *run, const char *scheme)
{
    Solve *s = solve_of(run), *inner = CBONE_NEW(run, Solve, 1);
    const char *words =
        cbone_format(run, "%s%ctol=%s,stop=%s", scheme, strchr(scheme, ':') ? ',' : ':',
                     cbone_text(run, "tol"), cbone_text(run, "stop"));

    if (cbone_has(run, "max_iterations"))
        words = cbone_format(run, "%s,max_iterations=%s", words, cbone_text(run, "max_iterations"));
    if (s->delegate)
        cbone_nested_close(s->delegate);
    s->delegate = NULL;
    *inner = *s; /* which shares the assembled matrix, and r */
    s->delegate = cbone_nested_named(run, &cbone_linear, words, inner, 0);
    return relay(run, s->delegate, cbone_status(s->delegate));
}

CboneStatus cbone_linear_delegated(CboneRun *run)
{
    CboneRun *delegate = solve_of(run)->delegate;

    return relay(run, delegate, cbone_solve(delegate));
}
