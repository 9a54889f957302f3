/* Plain loops for a periodic line: one pass over memory for each step. Each array has a ghost point
 * before its n points and one after. The result is in f, so `steps` must be even.
 */
#include <stddef.h>

static void lax_wendroff_step(ptrdiff_t n, double beta, double *restrict f, double *restrict next)
{
    const double left = (beta * beta + beta) / 2, right = (beta * beta - beta) / 2;

    f[0] = f[n];
    f[n + 1] = f[1];
    for (ptrdiff_t j = 1; j <= n; j++)
        next[j] = left * f[j - 1] + (1 - left - right) * f[j] + right * f[j + 1];
}

void lax_wendroff(ptrdiff_t n, ptrdiff_t steps, double beta, double *f, double *spare)
{
    for (ptrdiff_t i = 0; i < steps; i += 2) {
        lax_wendroff_step(n, beta, f, spare);
        lax_wendroff_step(n, beta, spare, f);
    }
}

/* The second halves of f and next hold the slopes, times dx. 0 <= beta <= 1. */
static void cip_step(ptrdiff_t n, double beta, double *restrict f, double *restrict next)
{
    double *g = f + n + 2, *g_next = next + n + 2;

    f[0] = f[n];
    g[0] = g[n];
    for (ptrdiff_t j = 1; j <= n; j++) {
        const double rise = f[j] - f[j - 1];
        const double cubic = g[j] + g[j - 1] - 2 * rise, square = 2 * g[j] + g[j - 1] - 3 * rise;

        next[j] = f[j] - beta * (g[j] - beta * (square - beta * cubic));
        g_next[j] = g[j] - beta * (2 * square - 3 * beta * cubic);
    }
}

void cip(ptrdiff_t n, ptrdiff_t steps, double beta, double *f, double *spare)
{
    for (ptrdiff_t i = 0; i < steps; i += 2) {
        cip_step(n, beta, f, spare);
        cip_step(n, beta, spare, f);
    }
}
