/* The user's own matrix, from a Matrix Market file. */
#include "bare.h"

#include <cbone/kit/market.h>

static const CboneParameter parameters[] = {
    {"file", CBONE_FILE, NULL, NULL, "the matrix, in a Matrix Market file that may be gzipped"},
    BARE_RHS,
    {0}};

static void setup(CboneRun *run)
{
    const char *path = cbone_path(run, "file");
    ptrdiff_t rows, columns;
    CboneTriplets list = cbone_market_read(run, path, &rows, &columns);

    if (rows != columns)
        cbone_refuse(run, "%s: the matrix is %td by %td, and only square systems are solved", path,
                     rows, columns);
    if (rows > list.count + 1000000) /* a size that nothing in the file bears out */
        cbone_refuse(run,
                     "%s: it claims %td rows and has %td nonzeros, so the matrix is singular; "
                     "check the line that gives its size",
                     path, rows, list.count);
    cbone_linear_pose(run, bare_system(run, cbone_sparse_from(run, rows, columns, &list)));
}

CBONE_PROBLEM(.name = "matrix", .summary = "A linear system from a Matrix Market file",
              .equation = "A x = b, with A real and square; without rhs=, x is all ones",
              .form = &cbone_linear, .parameters = parameters, .scheme = "auto",
              .columns = BARE_COLUMNS, .exports = "mtx", .setup = setup, .measure = bare_measure);
