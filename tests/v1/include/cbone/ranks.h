/* Sharing a run among the ranks of `mpirun`. Without it there is one rank, and these do nothing.
 *
 * Every rank drives the same run, and rank 0 alone prints and writes. The core owns MPI's lifetime.
 * A module that links to MPI may use MPI_COMM_WORLD itself when cbone_ranks() > 1, provided that it
 * calls cbone_ranks_agree() before each exchange that follows anything which can be refused.
 */
#ifndef CBONE_RANKS_H
#define CBONE_RANKS_H

#include <cbone/run.h>

int cbone_rank(void);
int cbone_ranks(void);

/* Starts MPI for a library that needs it even on one rank. */
void cbone_ranks_require(CboneRun *run);

/* Waits for all ranks. If any has abandoned its call, all do, with that rank's message. */
void cbone_ranks_agree(CboneRun *run);

/* Agree, then replace each number by its sum over the ranks. Sums of integers are exact, so they do
 * not depend on how the work was shared. */
void cbone_ranks_sum(CboneRun *run, double *numbers, ptrdiff_t count);
void cbone_ranks_sum_integers(CboneRun *run, int64_t *numbers, ptrdiff_t count);

#endif
