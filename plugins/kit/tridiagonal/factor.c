/* Turning a tridiagonal matrix into the chain of solver.h. */
#include "solver.h"

#include <cbone/kit/simd.h>
#include <float.h>
#include <math.h>

#define MOST_GROWTH 256  /* of any run of p or q: rounding errors grow by as much */
#define NEGLIGIBLE 1e-25 /* a run this small stays below rounding, whatever follows it */

CboneTridiagonal *cbone_tridiagonal_new(CboneRun *run, ptrdiff_t n)
{
    CboneTridiagonal *t = CBONE_NEW(run, CboneTridiagonal, 1);

    *t = (CboneTridiagonal){.run = run, .n = n, .piece = CBONE_NEW(run, Piece, n / TILE + 3)};
    for (ptrdiff_t from = 1; from < n - 1;) {
        const ptrdiff_t left = n - 1 - from;
        int count = left >= TILE ? TILE : left >= QUANTUM ? left - left % QUANTUM : left;

        if (from == 1 && count >= QUANTUM)
            count = ALIGNED - 1;
        t->piece[t->pieces++] = (Piece){.from = from, .count = count};
        from += count;
    }
    return t;
}

static void make_room(CboneTridiagonal *t, ptrdiff_t room)
{
    double **tables[] = {&t->s, &t->p, &t->q, &t->y_weight, &t->x_weight};

    if (room <= t->room)
        return;
    for (int i = 0; i < 5; i++)
        *tables[i] = cbone_resize(t->run, *tables[i], room, sizeof(double));
    t->p_across = cbone_resize(t->run, t->p_across, (room / TILE + 1) * LANES, sizeof(double));
    t->q_across = cbone_resize(t->run, t->q_across, (room / TILE + 1) * LANES, sizeof(double));
    t->room = room;
}

static bool same_row(CboneRow a, CboneRow b)
{
    return a.lower == b.lower && a.diagonal == b.diagonal && a.upper == b.upper;
}

static bool inner_rows_alike(const CboneRows *a, ptrdiff_t n)
{
    for (ptrdiff_t j = 2; a->count == n && j < n - 1; j++)
        if (!same_row(a->row[j], a->row[1]))
            return false;
    return true;
}

/* Where elimination would settle if all rows were this one: the pivot 1/s is the larger root of
 * k^2 - diagonal k + lower upper. Starting there spares centred advection the huge pivots that
 * a start from the boundary gives. NaN if there is no such root. */
static Link steady_link(CboneRow row)
{
    const double size = fabs(row.lower) + fabs(row.diagonal) + fabs(row.upper);
    const double l = row.lower / size, u = row.upper / size, sum = row.diagonal / size;
    const double root = sqrt((l - u) * (l - u) + sum * (sum - 2 * (l + u)));
    const double diagonal = sum - (l + u), pivot = (diagonal + copysign(root, diagonal)) / 2;

    return (Link){1 / (pivot * size), -l / pivot, -u / pivot};
}

/* What a piece does to y_in and x_in, and the weights of b in what leaves it. */
static void weigh_links(CboneTridiagonal *t, Piece *piece, const Link *link)
{
    double *y_weight = t->y_weight + piece->table, *x_weight = t->x_weight + piece->table;
    double p_run = 1, q_run = 1, x_by_y = 0;
    int head = 0, tail = 0;

    for (; tail < piece->count && fabs(p_run) > NEGLIGIBLE; tail++) {
        const int j = piece->count - 1 - tail;

        y_weight[j] = link[j].s * p_run;
        p_run *= link[j].p;
    }
    for (; head < piece->count && fabs(q_run) > NEGLIGIBLE; head++) {
        x_weight[head] = q_run;
        q_run *= link[head].q;
    }
    for (int j = head - 1; j >= 0; j--) {
        const double by_own_y = x_weight[j] + x_by_y;

        x_weight[j] = link[j].s * by_own_y;
        x_by_y = link[j].p * by_own_y;
    }
    piece->head = head;
    piece->tail = tail;
    piece->y_by_y = tail == piece->count ? p_run : 0;
    piece->x_by_x = head == piece->count ? q_run : 0;
    piece->x_by_y = x_by_y;
}

static void tabulate(CboneTridiagonal *t, Piece *piece, const Link *link)
{
    const int lanes = piece->count < QUANTUM ? 1 : LANES, length = piece->count / lanes;

    weigh_links(t, piece, link);
    for (int k = 0; k < lanes; k++) {
        double p_run = 1, q_run = 1;

        for (ptrdiff_t i = 0; i < length; i++, link++) {
            const ptrdiff_t at = piece->table + i * lanes + k;

            t->s[at] = link->s;
            p_run *= t->p[at] = link->p;
            q_run *= t->q[at] = link->q;
        }
        if (lanes == LANES) {
            t->p_across[piece->table / TILE * LANES + k] = p_run;
            t->q_across[piece->table / TILE * LANES + k] = q_run;
        }
    }
}

static bool chain_of_alike_rows(CboneTridiagonal *t, CboneRow row)
{
    Link steady = steady_link(row), link[TILE];
    ptrdiff_t table = 1;

    if (!(fmax(fabs(steady.p), fabs(steady.q)) <= 1 && isfinite(steady.s)))
        return false;
    /* A constant must come out right, in spite of the rounding in a p or q close to 1. */
    if (t->circulant && fmax(steady.p, steady.q) > 0.5)
        steady.s = (1 - steady.p) * (1 - steady.q) / row.diagonal;
    for (int j = 0; j < TILE && j < t->n; j++)
        link[j] = steady;
    for (Piece *piece = t->piece; piece < t->piece + t->pieces; piece++) {
        const ptrdiff_t from = piece->from;

        if (from > ALIGNED && piece->count == TILE) {
            *piece = piece[-1];
            piece->from = from;
            continue;
        }
        piece->table = table;
        tabulate(t, piece, link);
        table += piece->count;
    }
    t->steady = steady;
    t->q_first = steady.q;
    t->gap_last = 1 - steady.q;
    return isfinite(steady.s);
}

/* Carries the sum of the eliminated row instead of its pivot: for diffusion, nothing cancels. */
static bool chain_of_varying_rows(CboneTridiagonal *t, const CboneRows *a)
{
    const double start = steady_link(summed_row(a, t->n, 1)).q;
    double p_growth = 1, q_growth = 1;
    Link link[TILE];

    t->q_first = fabs(start) <= 1 ? start : 0;
    double gap = 1 - t->q_first;

    for (Piece *piece = t->piece; piece < t->piece + t->pieces; piece++) {
        for (int j = 0; j < piece->count; j++) {
            const CboneRow row = summed_row(a, t->n, piece->from + j);
            const double sum = row.diagonal - row.lower * gap, s = 1 / (sum - row.upper);

            link[j] = (Link){s, -row.lower * s, -row.upper * s};
            gap = sum * s;
            p_growth = (p_growth > 1 ? p_growth : 1) * fabs(link[j].p);
            q_growth = (q_growth > 1 ? q_growth : 1) * fabs(link[j].q);
            if (!(p_growth + q_growth <= MOST_GROWTH))
                return false;
        }
        piece->table = piece->from;
        tabulate(t, piece, link);
    }
    t->gap_last = gap;
    return true;
}

/* 1 - r^n for |r| <= 1, without cancellation. */
static double one_minus_power(double r, ptrdiff_t n)
{
    const double less_one = expm1((double)n * log(fabs(r)));

    return r < 0 && n % 2 ? 2 + less_one : -less_one;
}

/* Inverts the two equations for y[0] and x[n-1], unless rounding could account for their
 * determinant. */
static bool close_chain(CboneTridiagonal *t)
{
    const double none[2] = {0, 0};
    double unused, m[2][2], size[2][2], scale[2];

    for (Piece *piece = t->piece; piece < t->piece + t->pieces; piece++)
        piece->y_own = piece->x_own = 0;
    const Mismatch by[2] = {chain_join(t, (double[]){1, 0}, none, &unused),
                            chain_join(t, (double[]){0, 1}, none, &unused)};

    for (int i = 0; i < 2; i++) {
        scale[i] = t->circulant ? 1 : 1 / (by[0].size[i] + by[1].size[i]);
        for (int k = 0; k < 2; k++) {
            m[i][k] = scale[i] * by[k].value[i];
            size[i][k] = scale[i] * by[k].size[i];
        }
    }
    if (t->circulant) {
        m[0][0] = one_minus_power(t->steady.p, t->n);
        m[1][1] = one_minus_power(t->steady.q, t->n);
    }
    const double determinant = m[0][0] * m[1][1] - m[0][1] * m[1][0];
    double noise = 0;

    for (int i = 0; i < 2; i++)
        for (int k = 0; k < 2; k++) {
            noise += size[i][k] * fabs(m[1 - i][1 - k]);
            t->closure[k][i] = (i == k ? -1 : 1) * m[1 - i][1 - k] * scale[i] / determinant;
        }
    return fabs(determinant) > 4 * (double)t->n * DBL_EPSILON * noise;
}

static bool make_chain(CboneTridiagonal *t, const CboneRows *a)
{
    const CboneRow inner = summed_row(a, t->n, 1);

    t->first = summed_row(a, t->n, 0);
    t->last = summed_row(a, t->n, t->n - 1);
    t->alike = inner_rows_alike(a, t->n);
    t->circulant = t->alike && same_row(t->first, inner) && same_row(t->last, inner);
    make_room(t, t->alike && t->n / 3 > TILE ? (ptrdiff_t)3 * TILE : t->n);

    const unsigned saved = cbone_flush_subnormals();
    const bool stable =
        (t->alike ? chain_of_alike_rows(t, inner) : chain_of_varying_rows(t, a)) && close_chain(t);

    cbone_restore_subnormals(saved);
    return stable;
}

bool cbone_tridiagonal_factor(CboneTridiagonal *solver, CboneRows a)
{
    solver->pivoting = solver->n < 3 || !make_chain(solver, &a);
    return !solver->pivoting || pivoted_factor(solver, &a);
}
