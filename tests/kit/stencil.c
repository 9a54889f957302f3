/* The tiled sweep against plain loops. */
#include <cbone/kit/stencil.h>
#include <stdlib.h>
#include <string.h>
#include <support.h>

static const ptrdiff_t sizes[] = {4, 5, 7, 63, 65, 817, 1775, 1777, 5003};
static const double weights[] = {0.375, -0.1, 0.05};

CBONE_STENCIL_PAIR(mixing, 3)
{
    *fp = f[0] + w[0] * (g[3] - f[0]) + w[2] * (f[-2] - f[0]);
    *gp = g[0] + w[0] * (f[-3] - g[0]) + w[2] * (g[1] - g[0]);
}

static double at(const double *f, ptrdiff_t n, ptrdiff_t j)
{
    return f[(j % n + n) % n];
}

/* `both` holds f and then g. */
static void plain_step(int fields, ptrdiff_t n, ptrdiff_t shift, double *both, double *next)
{
    const double *f = both, *g = both + n, *w = weights;

    for (ptrdiff_t j = 0; j < n; j++) {
        const ptrdiff_t i = j - shift;

        if (fields == 1) {
            next[j] =
                w[0] * at(f, n, i - 1) + (1 - w[0] - w[1]) * at(f, n, i) + w[1] * at(f, n, i + 1);
            continue;
        }
        next[j] = (1 - w[0] - w[2]) * at(f, n, i) + w[0] * at(g, n, i + 3) + w[2] * at(f, n, i - 2);
        next[n + j] =
            (1 - w[0] - w[2]) * at(g, n, i) + w[0] * at(f, n, i - 3) + w[2] * at(g, n, i + 1);
    }
    memcpy(both, next, (size_t)(fields * n) * sizeof(double));
}

static void check_sweep(const CboneStencil *stencil, ptrdiff_t n, int steps, ptrdiff_t shift)
{
    const size_t count = (size_t)(stencil->fields * n);
    double *f = calloc(count, sizeof(double)), *tuned = calloc(count, sizeof(double));
    double *spare = calloc(count, sizeof(double)), worst = 0;
    const bool pair = stencil->fields == 2;

    for (size_t j = 0; j < count; j++)
        f[j] = sin((double)(j * j));
    cbone_stencil_sweep(stencil,
                        &(CboneSweep){n, f, pair ? f + n : NULL, tuned, pair ? tuned + n : NULL,
                                      weights, steps, shift, false});
    for (int i = 0; i < steps; i++)
        plain_step(stencil->fields, n, shift, f, spare);
    for (size_t j = 0; j < count; j++)
        worst += fabs(f[j] - tuned[j]) > 1e-13 || isnan(tuned[j]);
    free(f);
    free(tuned);
    free(spare);
    ck_assert_msg(worst == 0, "n=%td, %d steps, shift %td: %g points differ", n, steps, shift,
                  worst);
}

START_TEST(matches_plain_loops)
{
    use_isa(_i);
    use_threads(2);
    for (size_t i = 0; i < sizeof sizes / sizeof sizes[0]; i++)
        for (int steps = 1; steps <= CBONE_HALO;
             steps = steps < 21 ? 4 * steps + 1 : 3 * steps + 1) {
            check_sweep(&cbone_three_point, sizes[i], steps, 0);
            if (steps * mixing.reach <= CBONE_HALO)
                check_sweep(&mixing, sizes[i], steps, i % 2 ? -1201 : 3);
        }
}

START_TEST(a_long_line_has_the_same_bits_however_steps_are_grouped)
{
    enum { N = 40013 };
    static double f[2][N], grouped[N];
    const int steps = _i ? CBONE_HALO : 24;

    use_threads(2);
    check_sweep(&cbone_three_point, N, steps, 0);
    for (int j = 0; j < N; j++)
        f[0][j] = sin((double)j * j);
    CboneSweep sweep = {.n = N, .f = f[0], .fp = grouped, .w = weights, .steps = steps};

    cbone_stencil_sweep(&cbone_three_point, &sweep);
    sweep.steps = 1;
    for (int i = 0; i < steps; i++) {
        sweep.f = f[i % 2];
        sweep.fp = f[1 - i % 2];
        cbone_stencil_sweep(&cbone_three_point, &sweep);
    }
    ck_assert_mem_eq(f[0], grouped, sizeof grouped);
}

START_TEST(takes_subnormal_numbers_as_zero_and_only_meanwhile)
{
    const double f[] = {1e-310, 1e-310, 1e-310, 1e-310};
    double next[4];
    volatile double tiny = f[0];

    cbone_stencil_sweep(&cbone_three_point,
                        &(CboneSweep){.n = 4, .f = f, .fp = next, .w = weights, .steps = 2});
    ck_assert(tiny * 2 > 0);
#if defined(__x86_64__)
    ck_assert(next[1] == 0);
#endif
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, matches_plain_loops, 0, ISA_COUNT);
    tcase_add_loop_test(tests, a_long_line_has_the_same_bits_however_steps_are_grouped, 0, 2);
    tcase_add_test(tests, takes_subnormal_numbers_as_zero_and_only_meanwhile);
}
