/* Noticing a scheme that writes into f, or beyond the ends of fp. */
#include "work.h"

#include <string.h>

enum { STEPS_SUMMED = 2, MOST_SUMMED = 1 << 16 }; /* f is summed only where that costs nothing */

static const uint64_t mark = 0x7FF8C0B0C0B0C0B0; /* a NaN that no arithmetic makes */

static uint64_t checksum(const CboneTransportWork *work)
{
    uint64_t sum = 0, bits;

    if (work->step_before >= STEPS_SUMMED || work->levels.n > MOST_SUMMED)
        return 0;
    for (ptrdiff_t j = 0; j < work->levels.n; j++) {
        memcpy(&bits, &work->f[j], sizeof bits);
        sum = 3 * sum + bits;
    }
    return sum;
}

/* Ghost k of fp: 0, 2, ... lie beyond its end, and 1, 3, ... before its start. */
static ptrdiff_t ghost(const CboneLevels *at, int k)
{
    return k % 2 ? -1 - k / 2 : at->n + k / 2;
}

void transport_set_traps(CboneRun *run)
{
    CboneTransportWork *work = work_of(run);

    for (int k = 0; k < 2 * MARGIN; k++)
        memcpy(&work->levels.fp[ghost(&work->levels, k)], &mark, sizeof mark);
    work->ghosts_trapped = true;
    work->checksum = checksum(work);
}

CboneStatus transport_check_traps(CboneRun *run)
{
    const CboneTransportWork *work = work_of(run);
    uint64_t bits;

    for (int k = 0; k < 2 * MARGIN && work->ghosts_trapped; k++) {
        memcpy(&bits, &work->levels.fp[ghost(&work->levels, k)], sizeof bits);
        if (bits != mark)
            return cbone_stop(run, CBONE_FAILED,
                              "%s wrote outside an array: fp[%td], where the points run from 0 to "
                              "%td; check the bounds of its loops",
                              cbone_scheme_name(run), ghost(&work->levels, k), work->levels.n - 1);
    }
    if (checksum(work) != work->checksum)
        return cbone_stop(run, CBONE_FAILED,
                          "%s changed the level f; a step only reads f, and writes the new values "
                          "to fp",
                          cbone_scheme_name(run));
    return CBONE_CONTINUE;
}
