/* Each patch eliminates its inside by dense LU, in two stages.
 *
 * First the inner velocities. Both components have the same viscous matrix, so one block serves:
 * its columns are the inner nodes, the outer nodes, the two gradients and the two loads.
 *
 * Then the pressures, with a slack s of the patch's own and an equation that gives their mean. That
 * makes a Stokes problem with walls all round, which is regular.
 */
#include "condense.h"

#include <cblas.h>
#include <cbone/kit/quadrature.h>
#include <lapacke.h>
#include <math.h>
#include <omp.h>
#include <string.h>

typedef struct {
    Equations equations;
    double *numbers;      /* all that the arrays here point into */
    ptrdiff_t count;      /* how many of them start as zeros */
    double *left, *scale; /* [A; C] of a block, and a factor for each row */
    lapack_int *pivots;
} Workspace;

/* The inner nodes come first, and then those round the sides. */
static int node_at(int m, int place)
{
    const int inner = m - 2, round = place - inner * inner;

    return round < 0 ? 1 + place % inner + m * (1 + place / inner)
                     : cbone_stokes_side_node(m, round / (m - 1), round % (m - 1));
}

static void workspace_new(CboneRun *run, const Basis *basis, const Part *part, Workspace *work)
{
    const ptrdiff_t M = basis->nodes, P = basis->pressures, Q = basis->points;
    Equations *eq = &work->equations;
    double **arrays[] = {&eq->d[0],          &eq->d[1],        &eq->work,        &eq->pressure,
                         &eq->viscous,       &eq->gradient[0], &eq->gradient[1], &eq->divergence[0],
                         &eq->divergence[1], &eq->integral,    &eq->slack,       &eq->load[0],
                         &eq->load[1],       &work->scale};
    const ptrdiff_t counts[] = {Q * M, Q * M, Q * M, Q * P, M * M, M * P, M * P,
                                P * M, P * M, P,     P,     M,     M,     M};
    const size_t count = sizeof counts / sizeof *counts;

    for (size_t i = 0; i < count; i++)
        work->count += counts[i];
    double *next = work->numbers =
        CBONE_NEW(run, double, work->count + part->pressure.rows * part->pressure.inner);

    for (size_t i = 0; i < count; next += counts[i++])
        *arrays[i] = next;
    work->left = next;
    work->pivots = CBONE_NEW(run, lapack_int, M);
}

static double *column(const Workspace *work, const Block *block, ptrdiff_t j)
{
    return j < block->inner ? work->left + j * block->rows
                            : block->right + (j - block->inner) * block->rows;
}

/* Rows are first divided by their largest entries, without which pivoting loses digits. Returns
 * false if A is singular. */
static bool eliminate(const Workspace *work, const Block *block)
{
    const int rows = block->rows, inner = block->inner;

    memset(work->scale, 0, inner * sizeof(double));
    for (ptrdiff_t j = 0; j < inner; j++) {
        const double *a = column(work, block, j);

        for (ptrdiff_t i = 0; i < inner; i++)
            work->scale[i] = fabs(a[i]) > work->scale[i] ? fabs(a[i]) : work->scale[i];
    }
    for (ptrdiff_t i = 0; i < inner; i++)
        work->scale[i] = ldexp(1, -ilogb(work->scale[i] > 0 ? work->scale[i] : 1));
    for (ptrdiff_t j = 0; j < inner + block->columns; j++) {
        double *a = column(work, block, j);

        for (ptrdiff_t i = 0; i < inner; i++)
            a[i] *= work->scale[i];
    }
    if (LAPACKE_dgesv_work(LAPACK_COL_MAJOR, inner, block->columns, work->left, rows, work->pivots,
                           block->right, rows))
        return false;
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rows - inner, block->columns, inner, -1,
                work->left + inner, rows, block->right, rows, 1, block->right + inner, rows);
    return true;
}

static void arrange_velocity(const Basis *basis, const Workspace *work, const Part *part)
{
    const ptrdiff_t M = basis->nodes, P = basis->pressures;
    const Equations *eq = &work->equations;
    ptrdiff_t node[MOST_POINTS * MOST_POINTS] = {0};

    for (int i = 0; i < M; i++)
        node[i] = node_at(basis->m, i);
    for (ptrdiff_t j = 0; j < M + 2 * P + 2; j++) {
        const ptrdiff_t k = j - M, stride = k < 0 ? M : k < 2 * P ? P : 1;
        const double *from = k < 0       ? eq->viscous + node[j]
                             : k < 2 * P ? eq->gradient[k / P] + k % P
                                         : eq->load[k - 2 * P];
        const double factor = k >= 0 && k < 2 * P ? part->unit : 1;
        double *a = column(work, &part->velocity, j);

        for (ptrdiff_t i = 0; i < M; i++)
            a[i] = factor * from[node[i] * stride];
    }
}

/* Adds what component c gives: the rows of its outer nodes, and its share of the divergence. `from`
 * is a run of `count` columns of the velocity block, which go to every `step`th from `to`. */
static void carry(const Basis *basis, const Workspace *work, const Part *part, int c,
                  ptrdiff_t from, ptrdiff_t count, ptrdiff_t to, ptrdiff_t step)
{
    const ptrdiff_t M = basis->nodes, P = basis->pressures, stride = step * part->pressure.rows;
    const double *x = part->velocity.right + from * M;
    double *a = column(work, &part->pressure, to);

    cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, P, count, P, -1, work->equations.work, P,
                x, M, 1, a, stride);
    for (ptrdiff_t j = 0; j < count; j++)
        for (ptrdiff_t i = 0; i < M - P; i++)
            a[j * stride + P + 1 + 2 * i + c] = x[j * M + P + i];
}

/* The unknowns are the P pressures, s, and the outer ones. */
static void arrange_pressure(const Basis *basis, const Workspace *work, const Part *part)
{
    const ptrdiff_t M = basis->nodes, P = basis->pressures, round = M - P;
    const Block *block = &part->pressure;
    const Equations *eq = &work->equations;

    memset(work->left, 0, block->rows * block->inner * sizeof(double));
    for (int c = 0; c < 2; c++) {
        for (int i = 0; i < M; i++) {
            const double *from = eq->divergence[c] + node_at(basis->m, i);
            double *to = i < P ? eq->work + i : column(work, block, P + 1 + 2 * (i - P) + c);

            for (ptrdiff_t k = 0; k < P; k++)
                to[i < P ? k * P : k] = from[k * M];
        }
        carry(basis, work, part, c, 0, round, P + 1 + c, 2);
        carry(basis, work, part, c, round + c * P, P, 0, 1);
        carry(basis, work, part, c, round + 2 * P + c, 1, block->rows, 1);
    }
    for (ptrdiff_t k = 0; k < P; k++) {
        column(work, block, P)[k] = eq->slack[k] / sqrt(part->element.area);
        column(work, block, k)[P] = eq->integral[k] / part->element.area;
    }
    column(work, block, block->rows - 1)[P] = -1;
    column(work, block, P)[block->rows - 1] = 1;
}

static void condense(const Basis *basis, Writer write, Workspace *work, Part *part)
{
    memset(work->numbers, 0, work->count * sizeof(double));
    element_functions(basis, &part->element, &work->equations);
    write(basis, &part->element, &work->equations);
    arrange_velocity(basis, work, part);
    part->singular = !eliminate(work, &part->velocity);
    arrange_pressure(basis, work, part);
    part->singular |= !eliminate(work, &part->pressure);
}

/* A patch to a thread, so that the numbers do not depend on how many there are. */
void condense_all(CboneRun *run, const Basis *basis, Writer write, Part *parts)
{
    const ptrdiff_t M = basis->nodes, P = basis->pressures, outer = 2 * (M - P) + 1;
    const int count = cbone_stokes_of(run)->patches;
    const int threads = (int)fmin(count, cbone_threads(pow((double)M, 3)));
    Workspace *work = CBONE_NEW(run, Workspace, threads);
    const ptrdiff_t first_size = M * (M + P + 2), size = first_size + (P + 1 + outer) * (outer + 1);
    double *room =
        CBONE_NEW(run, double, (size * count)); /* in one piece, which gets large pages */

    for (Part *part = parts; part < parts + count; part++, room += size) {
        part->unit = part->element.viscosity / sqrt(part->element.area);
        part->velocity = (Block){M, P, M + P + 2, room};
        part->pressure = (Block){P + 1 + outer, P + 1, outer + 1, room + first_size};
    }
    for (int t = 0; t < threads; t++)
        workspace_new(run, basis, parts, &work[t]);
    for (int first = 0; first < count; first += threads) {
        cbone_progress(run, (double)first / count);
#pragma omp parallel for num_threads(threads)
        for (int t = 0; t < threads; t++) {
            omp_set_num_threads(1); /* for BLAS, within this region */
            if (first + t < count)
                condense(basis, write, &work[t], &parts[first + t]);
        }
    }
    for (int t = 0; t < threads; t++)
        cbone_free(run, work[t].numbers);
}

/* inner -= A^-1 B x, over `count` columns from `first`, for every `step`th number in x. */
static void subtract(const Block *block, ptrdiff_t first, ptrdiff_t count, const double *x,
                     ptrdiff_t step, double *inner)
{
    for (ptrdiff_t j = 0; j < count; j++)
        for (ptrdiff_t i = 0; i < block->inner; i++)
            inner[i] -= block->right[(first + j) * block->rows + i] * x[j * step];
}

void expand(const CboneStokes *flow, const Part *part, const double *skeleton,
            CboneStokesPatch *patch)
{
    const int m = flow->n + 1;
    const ptrdiff_t M = part->velocity.rows, P = part->velocity.inner, round = M - P;
    double *p = part->pressure.right + (2 * round + 1) * part->pressure.rows, *outer = p + P + 1;
    double spread[MOST_POINTS * MOST_POINTS];

    for (ptrdiff_t j = 0; j <= 2 * round; j++)
        outer[j] = skeleton[part->shared[j]];
    subtract(&part->pressure, 0, 2 * round + 1, outer, 1, p);
    for (int c = 0; c < 2; c++) {
        double *u = part->velocity.right + (round + 2 * P + c) * M;

        subtract(&part->velocity, 0, round, outer + c, 2, u);
        subtract(&part->velocity, round + c * P, P, p, 1, u);
        for (int i = 0; i < M; i++)
            patch->u[c][node_at(m, i)] = i < P ? u[i] : outer[2 * (i - P) + c];
    }
    for (ptrdiff_t i = 0; i < m; i++)
        cbone_lagrange(m - 2, flow->z + 1, flow->z[i], spread + i * (m - 2));
    cbone_stokes_sample(m - 2, m, spread, spread, p, patch->p);
    for (ptrdiff_t i = 0; i < M; i++)
        patch->p[i] *= part->unit;
}
