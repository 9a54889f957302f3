/* Domain decomposition by localized Lagrange multipliers with a penalty, for a positive definite A.
 *
 * c holds one copy of each shared unknown. In a part, B picks the shared unknowns from its own u,
 * and L picks the same from c. With the gap g = B u - L c, the answer makes stationary the sum of
 *
 *   u'K u/2 - f'u + lambda'p g + g'p g/2
 *
 * K + B'p B is definite even if the part floats. With H = (B (K + B'p B)^-1 B')^-1 and
 * v = (K + B'p B)^-1 f, the multipliers drop out and leave the interface system
 *
 *   sum L'(H - p) L c = sum L'H B v
 *
 * The shared unknowns come last in the Cholesky factor R of K + B'p B, so its last block C gives
 * H = C C' without a solve. With y = R^-1 f, H B v is C B y. Closing the gap replaces B y by C'L c,
 * and then u = R^-T y. The penalty p is diagonal, in proportion to K's, so units do not matter.
 */
#include "distributed/factor.h"
#include "distributed/parts.h"

#include <cblas.h>
#include <cbone/ranks.h>
#include <math.h>
#include <string.h>

typedef struct {
    Parts parts;
    double penalty;
    Factor **factor; /* of each part, and then of the interface */
    double **corner; /* C */
    double **block;  /* H - p, until it is summed */
    double *c;
    const double *right;
} Feti;

static void order(void *data, int s)
{
    factor_order(((Feti *)data)->factor[s]);
}

static void factorise_interface(void *data, int s)
{
    factor_compute(((Feti *)data)->factor[s]);
}

static void factorise_part(void *data, int s)
{
    const Feti *feti = data;
    const Part *part = &feti->parts.part[s];
    const CboneSparse *k = part->k;
    const int32_t interior = part->interior, m = part->shared;
    double *diagonal = part->x, *block = feti->block[s];

    for (int32_t i = interior; i < k->rows; i++)
        if ((diagonal[i] = cbone_sparse_at(k, i, i)) != 0)
            k->value[cbone_sparse_find(k, i, i)] += feti->penalty * diagonal[i];
    factor_compute(feti->factor[s]);
    factor_corner(feti->factor[s], feti->corner[s]);
    if (m > 0)
        cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, m, m, 1, feti->corner[s], m, 0, block,
                    m);
    for (int32_t i = interior; i < k->rows; i++)
        for (ptrdiff_t e = k->first[i]; e < k->first[i + 1]; e++) {
            const int32_t j = k->column[e];

            if (j < i)
                continue;
            double *entry = &block[(ptrdiff_t)(i - interior) * m + j - interior];

            if (j == i) {
                *entry -= k->value[e] - diagonal[i];
                k->value[e] = diagonal[i];
            }
            if (parts_borrowed(&feti->parts, s, i, j))
                *entry -= k->value[e];
        }
}

/* Whether the factors of every rank are definite. */
static bool definite(CboneRun *run, const Feti *feti)
{
    int64_t faults = 0;

    for (int s = 0; s <= feti->parts.count; s++) {
        const FactorState state = feti->factor[s] ? factor_state(feti->factor[s]) : FACTOR_SOUND;

        if (state == FACTOR_TOO_LARGE)
            cbone_decline(run, "a Cholesky factor of feti is too large; use %s parts",
                          s < feti->parts.count ? "more" : "fewer");
        faults += state == FACTOR_INDEFINITE;
    }
    cbone_ranks_sum_integers(run, &faults, 1);
    return faults == 0;
}

/* Orders and factorises those from `first` up to `end` - 1. */
static bool factorise(CboneRun *run, Feti *feti, int first, int end, void (*how)(void *, int))
{
    const double operations = 1000.0 * (double)cbone_linear_of(run)->n;

    side_by_side(first, end, operations, order, feti);
    for (int s = first; s < end; s++)
        cbone_reserve(run, factor_bytes(feti->factor[s]), "a Cholesky factor");
    cbone_progress(run, -1);
    side_by_side(first, end, operations, how, feti);
    return definite(run, feti);
}

/* y = R^-1 f, and the part's H B v in its x. The loads on shared unknowns go straight to c's side.
 */
static void forward(void *data, int s)
{
    const Feti *feti = data;
    const Part *part = &feti->parts.part[s];
    const int m = part->shared;

    for (int32_t i = 0; i < part->interior + m; i++)
        part->y[i] = i < part->interior ? feti->right[part->unknown[i]] : 0;
    factor_forward(feti->factor[s], part->y);
    memcpy(part->x, part->y + part->interior, sizeof(double) * m);
    if (m > 0)
        cblas_dtrmv(CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, m, feti->corner[s], m,
                    part->x, 1);
}

static void solve_interface(void *data, int s)
{
    const Feti *feti = data;

    factor_forward(feti->factor[s], feti->c);
    factor_backward(feti->factor[s], feti->c);
}

static void backward(void *data, int s)
{
    const Feti *feti = data;
    const Part *part = &feti->parts.part[s];
    const int m = part->shared;

    for (int a = 0; a < m; a++)
        part->y[part->interior + a] = feti->c[part->copy[a]];
    if (m > 0)
        cblas_dtrmv(CblasColMajor, CblasLower, CblasTrans, CblasNonUnit, m, feti->corner[s], m,
                    part->y + part->interior, 1);
    factor_backward(feti->factor[s], part->y);
}

static void inverse(CboneRun *run, double *x)
{
    Feti *feti = cbone_state(run);
    const Parts *p = &feti->parts;
    const ptrdiff_t n = cbone_linear_of(run)->n;

    feti->right = x;
    side_by_side(p->first, p->end, 100.0 * (double)n, forward, feti);
    for (int32_t i = 0; i < p->interface; i++)
        feti->c[i] = cbone_rank() == 0 ? x[p->unknown[i]] : 0;
    for (const Part *part = p->part + p->first; part < p->part + p->end; part++)
        for (int32_t a = 0; a < part->shared; a++)
            feti->c[part->copy[a]] += part->x[a];
    cbone_ranks_sum(run, feti->c, p->interface);
    side_by_side(p->count, p->count + 1, 0, solve_interface, feti);
    side_by_side(p->first, p->end, 100.0 * (double)n, backward, feti);
    definite(run, feti);

    memset(x, 0, sizeof(double) * n);
    for (const Part *part = p->part + p->first; part < p->part + p->end; part++)
        for (int32_t i = 0; i < part->interior; i++)
            x[part->unknown[i]] = part->y[i];
    cbone_ranks_sum(run, x, n);
    for (int32_t i = 0; i < p->interface; i++)
        x[p->unknown[i]] = feti->c[i];
}

static void product(CboneRun *run, const double *x, double *y, double *size)
{
    parts_multiply(run, &((Feti *)cbone_state(run))->parts, x, y, size);
}

static int count_parts(CboneRun *run)
{
    const double items = fmax((double)parts_items(run), 1);
    const double parts = cbone_has(run, "parts") ? (double)cbone_integer(run, "parts")
                                                 : fmin(fmax(4, cbone_ranks()), items);

    if (parts > items)
        cbone_decline(run, "parts=%.0f is more than the %.0f %s that there are; use fewer", parts,
                      items, cbone_linear_of(run)->elements ? "elements" : "rows");
    if (parts < cbone_ranks())
        cbone_warn(run, "parts=%.0f leaves some of the %d ranks idle", parts, cbone_ranks());
    cbone_chosen(run, "parts", parts);
    return (int)parts;
}

static bool factorise_all(CboneRun *run, Feti *feti)
{
    const Parts *p = &feti->parts;

    for (int s = p->first; s < p->end; s++) {
        const ptrdiff_t m = p->part[s].shared;

        feti->factor[s] = factor_new(run, p->part[s].k, (int32_t)m);
        feti->corner[s] = CBONE_NEW(run, double, (m * m));
        feti->block[s] = CBONE_NEW(run, double, (m * m));
    }
    if (!factorise(run, feti, p->first, p->end, factorise_part))
        return false;
    CboneSparse *interface = parts_sum_blocks(run, p, feti->block);

    for (int s = p->first; s < p->end; s++)
        cbone_free(run, feti->block[s]);
    feti->factor[p->count] = factor_new(run, interface, 0);
    const bool sound = factorise(run, feti, p->count, p->count + 1, factorise_interface);

    cbone_value(run, "interface", p->interface);
    cbone_value(run, "interface_entries", interface->first[p->interface]);
    cbone_value(run, "interface_bytes", factor_bytes(feti->factor[p->count]));
    cbone_sparse_free(run, interface);
    return sound;
}

static CboneStatus discretize(CboneRun *run)
{
    Feti *feti = cbone_state(run);

    cbone_linear_require_symmetric(run);
    const int count = count_parts(run);

    feti->penalty = cbone_real(run, "penalty");
    feti->parts = parts_make(run, count);
    feti->factor = cbone_alloc(run, count + 1, sizeof(void *));
    feti->corner = CBONE_NEW(run, double *, count);
    feti->block = CBONE_NEW(run, double *, count);
    feti->c = CBONE_NEW(run, double, feti->parts.interface);
    if (!factorise_all(run, feti))
        return cbone_stop(run, CBONE_FAILED,
                          "a pivot is not positive: the matrix is singular or not positive "
                          "definite%s; use lu",
                          cbone_given(run, "penalty") ? ", or the penalty is too extreme" : "");
    if (!feti->parts.owner)
        cbone_linear_shared(run, product);
    return cbone_linear_factorised(run, inverse);
}

static const CboneParameter parameters[] = {
    {"parts", CBONE_INTEGER, NULL, "[1,1e6]", "how many parts; by default 4, or one for each rank"},
    {"penalty", CBONE_REAL, "1e-3", "(0,inf)",
     "the weight of the gaps, relative to the diagonal; it changes only the rounding"},
    {0}};

CBONE_SCHEME(.name = "feti",
             .summary = "Domain decomposition on threads or MPI ranks, for symmetric "
                        "positive definite matrices",
             .form = &cbone_linear, .parameters = parameters, .traits = CBONE_DISTRIBUTED,
             .state_size = sizeof(Feti), .discretize = discretize, .next = cbone_linear_substitute);
