#include <cbone/kit/trace.h>

enum { ROOM = CBONE_TRACE_LENGTH + 1 };

typedef struct {
    double kept;    /* records that stay */
    double passed;  /* records since the last of those; the latest lies just after it */
    double spacing; /* one in so many stays */
} Counts;

struct CboneTrace {
    int columns;
    Counts *counts;
    double *data; /* the places, then column after column */
};

CboneTrace *cbone_trace_new(CboneRun *run, int columns)
{
    CboneTrace *trace = CBONE_NEW(run, CboneTrace, 1);

    trace->columns = columns;
    trace->counts = (Counts *)cbone_array(run, sizeof(Counts) / sizeof(double));
    trace->counts->spacing = 1;
    trace->data = cbone_array(run, (ptrdiff_t)(columns + 1) * ROOM);
    return trace;
}

void cbone_trace_add(CboneTrace *trace, double place, const double *numbers)
{
    Counts *counts = trace->counts;
    double *slot = trace->data + (ptrdiff_t)counts->kept;

    slot[0] = place;
    for (ptrdiff_t c = 0; c < trace->columns; c++)
        slot[(c + 1) * ROOM] = numbers[c];
    if (counts->kept > 0 && ++counts->passed < counts->spacing)
        return;
    counts->passed = 0;
    if (++counts->kept < ROOM)
        return;
    for (ptrdiff_t c = 0; c <= trace->columns; c++)
        for (ptrdiff_t i = 0; 2 * i < ROOM; i++)
            trace->data[c * ROOM + i] = trace->data[c * ROOM + 2 * i];
    counts->kept = (ROOM + 1) / 2.0;
    counts->spacing *= 2;
}

CboneMesh cbone_trace_mesh(const CboneTrace *trace)
{
    const ptrdiff_t points = (ptrdiff_t)trace->counts->kept + (trace->counts->passed > 0);

    return (CboneMesh){.dimension = 1, .points = points, .x = trace->data};
}

const double *cbone_trace_column(const CboneTrace *trace, int column)
{
    return trace->data + (ptrdiff_t)(column + 1) * ROOM;
}
