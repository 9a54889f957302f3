/* The ranks of mpirun. MPI belongs to the process, so this state does too. */
#include "run.h"
#include "services/messaging.h"

#include <cbone/ranks.h>

static const CbMpi *mpi;
static int rank, ranks = 1;

int cbone_rank(void)
{
    return rank;
}

int cbone_ranks(void)
{
    return ranks;
}

static bool start(GError **error)
{
    if (!mpi && (mpi = cb_service_load("mpi", error)))
        mpi->start(&rank, &ranks);
    return mpi != NULL;
}

bool cb_ranks_start(GError **error)
{
    return !(g_getenv("OMPI_COMM_WORLD_SIZE") || g_getenv("PMI_SIZE") || g_getenv("PMIX_RANK")) ||
           start(error);
}

void cb_ranks_stop(void)
{
    if (mpi)
        mpi->stop();
    mpi = NULL;
}

void cbone_ranks_require(CboneRun *run)
{
    GError *error = NULL;

    if (!mpi)
        atexit(cb_ranks_stop);
    if (!start(&error))
        cb_raise(run, error);
}

/* Each rank says whether it has abandoned the run. If any has, all take over the first one's status
 * and message, and exchange nothing more. */
static bool any_abandoned(CboneRun *root, bool this_one)
{
    struct {
        CboneStatus status;
        char message[2048];
    } news = {root->status, ""};
    const int first = mpi->least(this_one ? rank : ranks);

    if (first == ranks)
        return false;
    g_strlcpy(news.message, cbone_message(root), sizeof news.message);
    mpi->broadcast(&news, sizeof news, first);
    root->status = cbone_stop(root, news.status, "%s", news.message);
    root->shared->ranks_parted = true;
    return true;
}

void cb_ranks_abandon(CboneRun *run)
{
    if (ranks > 1 && !run->shared->ranks_parted)
        any_abandoned(run->shared->root, true);
}

void cbone_ranks_agree(CboneRun *run)
{
    CboneRun *root = run->shared->root;

    if (ranks > 1 && any_abandoned(root, false))
        cb_abandon(root, root->status, g_strdup(root->message));
}

void cbone_ranks_sum(CboneRun *run, double *numbers, ptrdiff_t count)
{
    cbone_ranks_agree(run);
    if (ranks > 1)
        mpi->sum(numbers, count, false);
}

void cbone_ranks_sum_integers(CboneRun *run, int64_t *numbers, ptrdiff_t count)
{
    cbone_ranks_agree(run);
    if (ranks > 1)
        mpi->sum(numbers, count, true);
}
