#include <cbone/kit/trace.h>
#include <math.h>

enum { ROOM = 4096 + 1 };

typedef struct {
    double records; /* so far */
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

/* Where the latest record lies. */
static ptrdiff_t latest(const Counts *counts)
{
    return (ptrdiff_t)ceil((counts->records - 1) / counts->spacing);
}

bool cbone_trace_extend(CboneTrace *trace)
{
    Counts *counts = trace->counts;

    counts->records++;
    if (latest(counts) == ROOM) {
        for (ptrdiff_t c = 0; c <= trace->columns; c++)
            for (ptrdiff_t i = 0; 2 * i < ROOM; i++)
                trace->data[c * ROOM + i] = trace->data[c * ROOM + 2 * i];
        counts->spacing *= 2;
    }
    return (double)latest(counts) * counts->spacing == counts->records - 1;
}

void cbone_trace_fill(CboneTrace *trace, double place, const double *numbers)
{
    double *slot = trace->data + latest(trace->counts);

    slot[0] = place;
    for (ptrdiff_t c = 0; c < trace->columns; c++)
        slot[(c + 1) * ROOM] = numbers[c];
}

void cbone_trace_add(CboneTrace *trace, double place, const double *numbers)
{
    cbone_trace_extend(trace);
    cbone_trace_fill(trace, place, numbers);
}

CboneMesh cbone_trace_mesh(const CboneTrace *trace)
{
    return (CboneMesh){.dimension = 1, .points = latest(trace->counts) + 1, .x = trace->data};
}

const double *cbone_trace_column(const CboneTrace *trace, int column)
{
    return trace->data + (ptrdiff_t)(column + 1) * ROOM;
}
