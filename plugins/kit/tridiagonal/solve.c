/* Solving with the chain of solver.h: weigh the pieces, join them, solve them. */
#include "solver.h"

#include <cbone/kit/simd.h>
#include <math.h>

static void add_terms(Mismatch *mismatch, int row, const double terms[6])
{
    for (int i = 0; i < 6; i++) {
        mismatch->value[row] += terms[i];
        mismatch->size[row] += fabs(terms[i]);
    }
}

Mismatch chain_join(CboneTridiagonal *t, const double free[2], const double b[2], double *x_first)
{
    Mismatch mismatch = {{0}, {0}};
    double y = free[0], x = free[1];

    for (ptrdiff_t i = 0; i < t->pieces; i++) {
        t->piece[i].y_in = y;
        y = t->piece[i].y_own + t->piece[i].y_by_y * y;
    }
    for (ptrdiff_t i = t->pieces - 1; i >= 0; i--) {
        Piece *piece = &t->piece[i];

        piece->x_in = x;
        x = piece->x_own + piece->x_by_y * piece->y_in + piece->x_by_x * x;
    }
    /* Now y is y[n-2] and x is x[1]. */
    const double x0 = *x_first = free[0] + t->q_first * x, xn = free[1];

    if (t->circulant) { /* the recurrences go on round the circle */
        const double s = t->steady.s, p = t->steady.p, yn = s * b[1] + p * y;

        add_terms(&mismatch, 0, (double[6]){free[0], -s * b[0], -p * yn});
        add_terms(&mismatch, 1, (double[6]){xn, -yn, -t->q_first * x0});
        return mismatch;
    }
    /* lower (x[j-1] - x[j]) + upper (x[j+1] - x[j]) + sum x[j] - b[j] */
    const CboneRow a = t->first, z = t->last;

    add_terms(&mismatch, 0,
              (double[]){a.lower * xn, -a.lower * x0, a.upper * (1 - t->q_first) * x,
                         -a.upper * free[0], a.diagonal * x0, -b[0]});
    add_terms(&mismatch, 1,
              (double[]){z.upper * x0, -z.upper * xn, z.lower * y, -z.lower * t->gap_last * xn,
                         z.diagonal * xn, -b[1]});
    return mismatch;
}

static void solve_ends(CboneTridiagonal *t, const Side *side, double *x)
{
    const ptrdiff_t last = t->n - 1;
    double room, first, free[2] = {0, 0}, b[2];

    b[0] = *side_rows(side, 0, 1, &room);
    b[1] = *side_rows(side, last, 1, &room);
    const Mismatch mismatch = chain_join(t, free, b, &first);

    for (int k = 0; k < 2; k++)
        free[k] = t->closure[k][0] * mismatch.value[0] + t->closure[k][1] * mismatch.value[1];
    chain_join(t, free, b, &first);
    x[0] = first + side_kept(side, 0);
    x[last] = free[1] + side_kept(side, last);
}

static void solve_chain(CboneTridiagonal *t, const Side *side, double *x)
{
    const int threads = cbone_threads(4 * (double)t->n);

    if (threads == 1) { /* a parallel region of one would cost more than a small solve */
        const unsigned saved = cbone_flush_subnormals();

        for (ptrdiff_t i = 0; i < t->pieces; i++)
            piece_weigh(t, &t->piece[i], side);
        solve_ends(t, side, x);
        for (ptrdiff_t i = 0; i < t->pieces; i++)
            piece_solve(t, &t->piece[i], side, x);
        cbone_restore_subnormals(saved);
        return;
    }
#pragma omp parallel num_threads(threads)
    {
        const unsigned saved = cbone_flush_subnormals();

#pragma omp for schedule(static)
        for (ptrdiff_t i = 0; i < t->pieces; i++)
            piece_weigh(t, &t->piece[i], side);
#pragma omp single
        solve_ends(t, side, x);
#pragma omp for schedule(static) nowait
        for (ptrdiff_t i = 0; i < t->pieces; i++)
            piece_solve(t, &t->piece[i], side, x);
        cbone_restore_subnormals(saved);
    }
}

void cbone_tridiagonal_step(CboneTridiagonal *solver, const CboneTridiagonalStep *step,
                            const double *f, double *x)
{
    const Side side = {step, f, solver->n};

    if (solver->pivoting)
        pivoted_solve(solver, &side, x);
    else
        solve_chain(solver, &side, x);
}

void cbone_tridiagonal_solve(CboneTridiagonal *solver, const double *b, double *x)
{
    cbone_tridiagonal_step(solver, NULL, b, x);
}
