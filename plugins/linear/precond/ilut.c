/* Incomplete LU with a threshold, in Crout's order. Step k makes row k of U and column k of L:
 *
 *   d[k] u[k][j] = a[k][j] - sum_{i<k} l[k][i] d[i] u[i][j],   j >= k,  u[k][k] = 1
 *   d[k] l[j][k] = a[j][k] - sum_{i<k} u[i][k] d[i] l[j][i],   j > k
 *
 * An entry is dropped if it is below drop sqrt(|row of A| |column of A|). The two halves mirror
 * each other, so one routine makes both, and a symmetric A gives a symmetric M.
 */
#include "incomplete.h"

#include <stdlib.h>

static const CboneParameter parameters[] = {
    {"drop", CBONE_REAL, "1e-3", "[0,1]", "the relative size below which an entry is left out"},
    {0}};

/* U from A; or the transposes of L and A. */
typedef struct {
    const CboneSparse *a;
    double *root; /* sqrt |row of a| */
    CboneSparse *factor;
    ptrdiff_t room;
    int32_t *cursor; /* in each finished row, its first entry in column k or beyond */
    /* The rows whose cursor is in column j: head[j], link[head[j]], ... up to a -1. */
    int32_t *head, *link;
    /* The row being made, in full, and the columns where it has entries. */
    double *row;
    int32_t *columns, count;
    bool *present;
} Half;

static Half half_new(CboneRun *run, const CboneSparse *a)
{
    const ptrdiff_t n = a->rows;
    const Half h = {.a = a,
                    .root = CBONE_NEW(run, double, n),
                    .factor = cbone_sparse_new(run, n, n, a->first[n]),
                    .room = a->first[n],
                    .cursor = CBONE_NEW(run, int32_t, n),
                    .head = CBONE_NEW(run, int32_t, n),
                    .link = CBONE_NEW(run, int32_t, n),
                    .row = CBONE_NEW(run, double, n),
                    .columns = CBONE_NEW(run, int32_t, n),
                    .present = CBONE_NEW(run, bool, n)};

    for (ptrdiff_t i = 0; i < n; i++) {
        h.root[i] = sqrt(cbone_vector_norm(a->first[i + 1] - a->first[i], a->value + a->first[i]));
        h.head[i] = -1;
    }
    return h;
}

static CboneSparse *half_close(CboneRun *run, const Half *h)
{
    void *const work[] = {h->root, h->cursor, h->head, h->link, h->row, h->columns, h->present};

    for (size_t i = 0; i < sizeof work / sizeof *work; i++)
        cbone_free(run, work[i]);
    return h->factor;
}

static void add_entry(Half *h, int32_t j, double value)
{
    if (!h->present[j]) {
        h->present[j] = true;
        h->columns[h->count++] = j;
    }
    h->row[j] += value;
}

static void eliminate(Half *h, const Half *other, const double *inverse, int32_t k)
{
    const CboneSparse *a = h->a, *u = h->factor;

    for (ptrdiff_t at = a->first[k]; at < a->first[k + 1]; at++)
        if (a->column[at] >= k)
            add_entry(h, a->column[at], a->value[at]);
    for (int32_t i = other->head[k]; i >= 0; i = other->link[i]) {
        const double ld = other->factor->value[other->cursor[i]] / inverse[i];

        for (ptrdiff_t at = h->cursor[i]; at < u->first[i + 1]; at++)
            add_entry(h, u->column[at], -ld * u->value[at]);
    }
}

static void set_cursor(Half *h, int32_t i, int32_t at)
{
    h->cursor[i] = at;
    if (at < h->factor->first[i + 1]) {
        h->link[i] = h->head[h->factor->column[at]];
        h->head[h->factor->column[at]] = i;
    }
}

static int rising(const void *a, const void *b)
{
    return *(const int32_t *)a - *(const int32_t *)b;
}

static void make_room(CboneRun *run, Half *h, ptrdiff_t entries)
{
    if (entries <= h->room)
        return;
    h->room = entries + entries / 2;
    if (h->room >= INT32_MAX)
        cbone_decline(run, "the factors of precond=ilut grow too large; raise drop");
    h->factor->column = cbone_resize(run, h->factor->column, h->room, sizeof(int32_t));
    h->factor->value = cbone_resize(run, h->factor->value, h->room, sizeof(double));
}

/* Stores what is large enough of row k, and moves the cursors beyond column k. */
static void keep(CboneRun *run, Half *h, const Half *other, double drop, double inverse, int32_t k)
{
    CboneSparse *u = h->factor;
    int32_t at = u->first[k];

    make_room(run, h, (ptrdiff_t)at + h->count);
    for (int32_t c = 0; c < h->count; c++) {
        const int32_t j = h->columns[c];

        if (j > k && fabs(h->row[j]) > drop * h->root[k] * other->root[j])
            u->column[at++] = j;
    }
    u->first[k + 1] = at;
    qsort(u->column + u->first[k], at - u->first[k], sizeof(int32_t), rising);
    for (at = u->first[k]; at < u->first[k + 1]; at++)
        u->value[at] = h->row[u->column[at]] * inverse;
    while (h->count > 0) {
        const int32_t j = h->columns[--h->count];

        h->row[j] = 0;
        h->present[j] = false;
    }
    for (int32_t i = h->head[k], following; i >= 0; i = following) {
        following = h->link[i];
        set_cursor(h, i, h->cursor[i] + 1);
    }
    set_cursor(h, k, u->first[k]);
}

static CboneStatus discretize(CboneRun *run)
{
    const CboneSparse *a = cbone_linear_matrix(cbone_preconditioner_of(run)->solver);
    const double drop = cbone_real(run, "drop");
    CboneSparse *transposed = cbone_sparse_transpose(run, a);
    Half upper = half_new(run, a), lower = half_new(run, transposed);
    Incomplete *f = cbone_state(run);

    f->inverse = CBONE_NEW(run, double, a->rows);
    for (int32_t k = 0; k < a->rows; k++) {
        eliminate(&upper, &lower, f->inverse, k);
        eliminate(&lower, &upper, f->inverse, k);
        if (!is_pivot(upper.row[k], cbone_sparse_at(a, k, k)))
            return zero_pivot(run, k);
        f->inverse[k] = 1 / upper.row[k];
        keep(run, &upper, &lower, drop, f->inverse[k], k);
        keep(run, &lower, &upper, drop, f->inverse[k], k);
        if (k % 256 == 0)
            cbone_progress(run, -1);
    }
    cbone_sparse_free(run, transposed);
    f->u = half_close(run, &upper);
    f->l = cbone_sparse_transpose(run, half_close(run, &lower));
    cbone_sparse_free(run, lower.factor);
    return CBONE_CONTINUE;
}

CBONE_SCHEME(.name = "ilut", .summary = "Incomplete LU that drops small entries (Crout)",
             .form = &cbone_preconditioner, .parameters = parameters,
             .state_size = sizeof(Incomplete), .discretize = discretize, .next = substitute);
