/* The largest eigenvalues by ARPACK's restarted Lanczos method; by LAPACK if the operator is small.
 *
 * One Krylov space holds only one vector of each eigenspace, and symmetric structures have repeated
 * eigenvalues. So the search is repeated from another start, at right angles to all that was found,
 * until it turns up nothing that belongs among the wanted.
 */
#include <arpack.h>
#include <cblas.h>
#include <cbone/forms/eigen.h>
#include <lapacke.h>
#include <pthread.h>
#include <string.h>

static const double TOLERANCE = 1e-8;

/* ARPACK keeps its state in globals. */
static pthread_mutex_t lock = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;

typedef struct {
    int n;
    double scale;
    double *start, *basis, *work, *small; /* ARPACK's resid, v, workd and workl */
    double *overlap, *projected;
    a_int *select;
    uint64_t noise;
} Lanczos;

static void unlock(void *mutex)
{
    pthread_mutex_unlock(mutex);
}

/* Takes the first `known` eigenvectors out of x. */
static void deflate(const CboneEigen *e, const Lanczos *l, int known, double *x)
{
    cblas_dgemv(CblasColMajor, CblasTrans, l->n, known, 1, e->vectors, l->n, x, 1, 0, l->overlap,
                1);
    cblas_dgemv(CblasColMajor, CblasNoTrans, l->n, known, -1, e->vectors, l->n, l->overlap, 1, 1, x,
                1);
}

/* Finds the largest `count` beside the `known`. They rise in `values`; their vectors are `basis`.
 */
static CboneStatus search(CboneRun *run, Lanczos *l, int known, int count, double *values)
{
    const CboneEigen *e = cbone_posed(run);
    const int size = 2 * count + 12, small = size * (size + 8);
    a_int request = 0, info = 1, pointer[11] = {0}, option[11] = {[0] = 1, [2] = 300, [6] = 1};

    for (int i = 0; i < l->n; i++) {
        l->noise = l->noise * 2862933555777941757U + 3037000493U;
        l->start[i] = 0x1p-53 * (double)(l->noise >> 11) - 0.5;
    }
    for (;;) {
        dsaupd_c(&request, "I", l->n, "LA", count, TOLERANCE, l->start, size, l->basis, l->n,
                 option, pointer, l->work, l->small, small, &info);
        if (request != 1 && request != -1)
            break;
        double *image = l->work + pointer[1] - 1;

        memcpy(l->projected, l->work + pointer[0] - 1, sizeof(double) * l->n);
        deflate(e, l, known, l->projected);
        const CboneStatus status = e->apply(e->data, l->projected, image);

        if (status != CBONE_FINISHED)
            return status;
        deflate(e, l, known, image);
        if (l->scale == 0) /* ARPACK's tolerance is relative only for eigenvalues above 1e-11 */
            l->scale = cblas_dnrm2(l->n, l->projected, 1) / cblas_dnrm2(l->n, image, 1);
        cblas_dscal(l->n, l->scale, image, 1);
        cbone_progress(run, -1);
    }
    if (info == 0)
        dseupd_c(1, "A", l->select, values, l->basis, l->n, 0, "I", l->n, "LA", count, TOLERANCE,
                 l->start, size, l->basis, l->n, option, pointer, l->work, l->small, small, &info);
    if (info != 0 || option[4] < count)
        return cbone_stop(run, CBONE_NOT_CONVERGED,
                          "ARPACK found %d of %d eigenvalues (code %d); ask for another number of "
                          "them, or lower solver.tol",
                          (int)option[4], count, (int)info);
    cblas_dscal(count, 1 / l->scale, values, 1);
    return CBONE_FINISHED;
}

/* Puts a pair in its place among the first `count`, of which the last gives way. */
static void insert(const CboneEigen *e, ptrdiff_t count, double value, const double *vector)
{
    ptrdiff_t k = count - 1;

    for (; k > 0 && e->values[k - 1] < value; k--) {
        e->values[k] = e->values[k - 1];
        memcpy(e->vectors + k * e->n, e->vectors + (k - 1) * e->n, sizeof(double) * e->n);
    }
    e->values[k] = value;
    memcpy(e->vectors + k * e->n, vector, sizeof(double) * e->n);
}

static CboneStatus by_lanczos(CboneRun *run, const CboneEigen *e)
{
    const ptrdiff_t n = e->n, room = 2 * e->wanted + 12;
    double *values = CBONE_NEW(run, double, e->wanted);
    Lanczos l = {.n = (int)n,
                 .start = CBONE_NEW(run, double, n),
                 .basis = CBONE_NEW(run, double, (n * room)),
                 .work = CBONE_NEW(run, double, 3 * n),
                 .small = CBONE_NEW(run, double, (room + 8) * room),
                 .overlap = CBONE_NEW(run, double, e->wanted),
                 .projected = CBONE_NEW(run, double, n),
                 .select = CBONE_NEW(run, a_int, room)};

    pthread_mutex_lock(&lock);
    cbone_defer(run, unlock, &lock);
    CboneStatus status = search(run, &l, 0, e->wanted, values);

    for (ptrdiff_t k = e->wanted; k-- > 0 && status == CBONE_FINISHED;)
        insert(e, e->wanted - k, values[k], l.basis + k * n);
    while (status == CBONE_FINISHED && e->wanted > 1) {
        status = search(run, &l, e->wanted, 1, values);
        if (values[0] <= (1 + 10 * TOLERANCE) * e->values[e->wanted - 1])
            break;
        insert(e, e->wanted, values[0], l.basis);
    }
    return status;
}

static CboneStatus by_lapack(CboneRun *run, const CboneEigen *e)
{
    const ptrdiff_t n = e->n;
    double *a = CBONE_NEW(run, double, (n * n)), *x = CBONE_NEW(run, double, n);

    for (ptrdiff_t j = 0; j < n; x[j++] = 0) {
        x[j] = 1;
        const CboneStatus status = e->apply(e->data, x, a + j * n);

        if (status != CBONE_FINISHED)
            return status;
    }
    if (LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'L', (int)n, a, (int)n, x) != 0)
        return cbone_stop(run, CBONE_FAILED, "LAPACK did not find the eigenvalues");
    for (ptrdiff_t k = 1; k <= e->wanted; k++)
        insert(e, k, x[n - k], a + (n - k) * n);
    return CBONE_FINISHED;
}

static CboneStatus discretize(CboneRun *run)
{
    (void)run;
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    const CboneEigen *e = cbone_posed(run);
    const CboneStatus status = e->n <= 3 * e->wanted + 40 ? by_lapack(run, e) : by_lanczos(run, e);

    if (status == CBONE_FINISHED && !(e->values[e->wanted - 1] > 1e-13 * e->values[0]))
        return cbone_stop(run, CBONE_FAILED,
                          "the last eigenvalues are lost in rounding; ask for fewer");
    return status;
}

CBONE_SCHEME(.name = "arpack", .summary = "The restarted Lanczos method (ARPACK)",
             .form = &cbone_eigen, .discretize = discretize, .next = next);
