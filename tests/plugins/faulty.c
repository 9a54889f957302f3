/* Upwind differences with one deliberate fault, which the build picks by defining FAULT. */
#include <cbone/forms/transport.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

enum Fault {
    NONE,
    FLIPPED,
    HALVED,
    ONE_WAY,
    LOPSIDED,
    UNWRAPPED,
    BOASTFUL,
    LEAKY,
    RECKLESS,
    OVERRUN,
    SPILL,
    FICKLE,
    HASTY,
    FORGETFUL,
    ENDLESS,
    CRASH,
    EXIT,
    CHATTY,
    NO_NEXT
};

#ifndef FAULT
#define FAULT NONE
#endif
static const enum Fault fault = FAULT;

typedef struct {
    double *scratch;
    long steps; /* not in a saved array */
} State;

static CboneStatus discretize(CboneRun *run)
{
    ((State *)cbone_state(run))->scratch = cbone_array(run, 3);
    cbone_stride(run, 8);
    return cbone_transport_sample_with(
        run, cbone_transport_step(run, 0.5, INFINITY),
        cbone_transport_step(run, fault == RECKLESS ? 1.5 : 1, INFINITY));
}

static void misbehave(CboneRun *run)
{
    while (fault == ENDLESS && cbone_clock(run)->step == 3)
        pause();
    if (fault == CRASH && cbone_clock(run)->step == 3) {
        signal(SIGSEGV, SIG_DFL); /* a sanitizer would turn it into an exit */
        raise(SIGSEGV);
    }
    if (fault == EXIT)
        _exit(0);
    if (fault == CHATTY)
        puts("debugging");
    if (fault == SPILL)
        ((State *)cbone_state(run))->scratch[3] = 1;
}

static CboneStatus next(CboneRun *run)
{
    static long calls;
    const CboneLevels *at = cbone_transport_levels(run);
    const long count = fault == FICKLE      ? calls++
                       : fault == FORGETFUL ? ((State *)cbone_state(run))->steps++
                                            : 0;
    const double beta = cbone_transport_courant(run) *
                        (fault == FLIPPED  ? -1
                         : fault == HALVED ? 0.5
                                           : 1) *
                        (1 + 1e-13 * (double)(count % 7));
    const double *f = at->f, spread = (fault == ONE_WAY    ? beta
                                       : fault == LOPSIDED ? fmax(beta, 0)
                                                           : fabs(beta)) /
                                      2;

    misbehave(run);
    for (ptrdiff_t j = fault == UNWRAPPED; j < at->n + (fault == OVERRUN); j++)
        at->fp[j] = f[j] * (fault == LEAKY ? 1 - 1e-7 : 1) - beta * (f[j + 1] - f[j - 1]) / 2 +
                    spread * (f[j + 1] - 2 * f[j] + f[j - 1]);
    return CBONE_CONTINUE;
}

/* Takes one step, however many it is asked for. */
static CboneStatus leap(CboneRun *run, int64_t steps)
{
    (void)steps;
    return next(run);
}

CBONE_SCHEME(.name = "faulty", .form = &cbone_transport, .handles = CBONE_ADVECTION,
             .traits = CBONE_CONSERVATIVE, .order = FAULT == BOASTFUL ? 2 : 1,
             .state_size = sizeof(State), .discretize = discretize,
             .next = FAULT == NO_NEXT ? NULL : next, .leap = FAULT == HASTY ? leap : NULL);
