#include "messaging.h"

#include <mpi.h>

static bool started_here; /* a host program that started MPI also stops it */

static void start(int *rank, int *ranks)
{
    int started, provided;

    MPI_Initialized(&started);
    started_here = !started;
    if (started_here)
        MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, rank);
    MPI_Comm_size(MPI_COMM_WORLD, ranks);
}

static void stop(void)
{
    if (started_here)
        MPI_Finalize();
}

static int least(int mine)
{
    MPI_Allreduce(MPI_IN_PLACE, &mine, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    return mine;
}

static void broadcast(void *bytes, int size, int from)
{
    MPI_Bcast(bytes, size, MPI_BYTE, from, MPI_COMM_WORLD);
}

static void sum(void *numbers, ptrdiff_t count, bool integers)
{
    const ptrdiff_t piece = 1 << 24; /* MPI counts in int, and may buffer a piece */

    for (ptrdiff_t done = 0; done < count; done += piece)
        MPI_Allreduce(MPI_IN_PLACE, (int64_t *)numbers + done,
                      (int)(count - done < piece ? count - done : piece),
                      integers ? MPI_INT64_T : MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
}

CBONE_DESCRIPTOR(CbMpi, CBONE_KIND_SERVICE, .start = start, .stop = stop, .least = least,
                 .broadcast = broadcast, .sum = sum);
