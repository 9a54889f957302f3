/* The tridiagonal solver against residuals, a plain elimination and known eigenvectors. */
#include <cbone/kit/tridiagonal.h>
#include <stdlib.h>
#include <string.h>
#include <support.h>

static const ptrdiff_t sizes[] = {1, 2, 3, 4, 5, 97, 257, 258, 265, 266, 2057, 2058, 2315, 8191};

static CboneRun *owner(void)
{
    return start("elliptic-k");
}

static double *noise(CboneRun *run, ptrdiff_t n)
{
    double *x = CBONE_NEW(run, double, n);

    for (ptrdiff_t j = 0; j < n; j++)
        x[j] = 2 * drand48() - 1;
    return x;
}

static double distance(ptrdiff_t n, const double *a, const double *b)
{
    double most = 0;

    for (ptrdiff_t j = 0; j < n; j++)
        most = fabs(a[j] - b[j]) <= most ? most : isnan(a[j] - b[j]) ? INFINITY : fabs(a[j] - b[j]);
    return most;
}

static double row_times(const CboneRows *a, ptrdiff_t n, ptrdiff_t j, const double *x)
{
    const CboneRow row = cbone_rows_at(a, n, j);

    return row.lower * x[(j + n - 1) % n] + row.upper * x[(j + 1) % n] +
           (row.diagonal - (a->summed ? row.lower + row.upper : 0)) * x[j];
}

/* |b - A x| over |A| |x| */
static double backward_error(const CboneRows *a, ptrdiff_t n, const double *b, const double *x)
{
    double residual = 0, norm = 0, largest = 0;

    for (ptrdiff_t j = 0; j < n; j++) {
        const CboneRow row = cbone_rows_at(a, n, j);

        if (!isfinite(x[j]))
            return INFINITY;
        residual = fmax(residual, fabs(b[j] - row_times(a, n, j, x)));
        norm = fmax(norm, fabs(row.lower) + fabs(row.diagonal) + fabs(row.upper));
        largest = fmax(largest, fabs(x[j]));
    }
    return residual / (norm * largest);
}

/* 1 + advection d1 - diffusion d2, with coefficients that vary by a share `spread`. */
static CboneRow *step_rows(CboneRun *run, ptrdiff_t n, double advection, double diffusion,
                           double spread)
{
    CboneRow *rows = CBONE_NEW(run, CboneRow, n);

    for (ptrdiff_t j = 0; j < n; j++) {
        const double left = 1 + spread * sin(0.01 * (double)j);
        const double right = 1 + spread * sin(0.01 * (double)((j + 1) % n));

        rows[j] = (CboneRow){-(advection + diffusion) * left, 1 + diffusion * (left + right),
                             (advection - diffusion) * right};
    }
    return rows;
}

START_TEST(solves_steps_of_any_size)
{
    static const double terms[][2] = {{0, 0},   {0.125, 0}, {0, 0.5}, {-3, 1},  {1, 1},
                                      {1e3, 0}, {-1e8, 0},  {0, 1e4}, {0, 1e9}, {1e6, 1e5}};

    use_isa(_i);
    CboneRun *run = owner();

    for (size_t size = 0; size < sizeof sizes / sizeof *sizes; size++) {
        const ptrdiff_t n = sizes[size];
        CboneTridiagonal *solver = cbone_tridiagonal_new(run, n);
        double *b = noise(run, n), *x = noise(run, n);

        for (int kind = 0; kind < 40; kind++) {
            const double *term = terms[kind / 4];
            const CboneRows a = {step_rows(run, n, term[0], term[1], kind & 2 ? 0.5 : 0), n,
                                 .periodic = kind & 1};

            ck_assert_msg(cbone_tridiagonal_factor(solver, a), "n=%td, kind %d", n, kind);
            cbone_tridiagonal_solve(solver, b, x);
            const double error = backward_error(&a, n, b, x);

            ck_assert_msg(error < 2e-13, "n=%td, kind %d: %g", n, kind, error);
        }
    }
}

START_TEST(agrees_with_plain_elimination_in_place)
{
    use_isa(_i);
    CboneRun *run = owner();
    const ptrdiff_t n = 10007;
    const CboneRow *rows = step_rows(run, n, 2, 30, 0.9);
    CboneTridiagonal *solver = cbone_tridiagonal_new(run, n);
    double *x = noise(run, n), *plain = noise(run, n), *ratio = noise(run, n);

    for (ptrdiff_t j = 0; j < n; j++) {
        const double pivot = rows[j].diagonal - (j ? rows[j].lower * ratio[j - 1] : 0);

        ratio[j] = rows[j].upper / pivot;
        plain[j] = (x[j] - (j ? rows[j].lower * plain[j - 1] : 0)) / pivot;
    }
    for (ptrdiff_t j = n - 2; j >= 0; j--)
        plain[j] -= ratio[j] * plain[j + 1];
    ck_assert(cbone_tridiagonal_factor(solver, (CboneRows){.row = rows, .count = n}));
    cbone_tridiagonal_solve(solver, x, x);
    ck_assert_double_lt(distance(n, x, plain), 1e-14);
}

START_TEST(pivots_where_it_must)
{
    CboneRun *run = owner();

    for (size_t size = 0; size < 2 * sizeof sizes / sizeof *sizes; size++) {
        const ptrdiff_t n = 2 * sizes[size / 2];
        CboneTridiagonal *solver = cbone_tridiagonal_new(run, n);
        CboneRow *rows = step_rows(run, n, 0, -1, 0.2);
        const CboneRows a = {rows, n, .periodic = size % 2};
        double *b = noise(run, n), *x = noise(run, n);

        for (ptrdiff_t j = 0; j < n; j++) /* indefinite, with zeros on the diagonal */
            rows[j].diagonal = j % 2 ? b[j] : 0;
        ck_assert(cbone_tridiagonal_factor(solver, a));
        cbone_tridiagonal_solve(solver, b, x);
        ck_assert_double_lt(backward_error(&a, n, b, x), 2e-13);
    }
}

/* 1 + cos(2 pi j/n) is two eigenvectors, whose eigenvalues differ by a factor of up to 1e13. */
START_TEST(keeps_the_mean_in_a_huge_step)
{
    CboneRun *run = owner();
    const ptrdiff_t n = 4099;
    const double k = 2 * M_PI / (double)n, a = pow(10, 2 + 3 * _i);
    CboneTridiagonal *solver = cbone_tridiagonal_new(run, n);
    double *b = noise(run, n), *x = noise(run, n), *damped = noise(run, n), *moved = noise(run, n);

    for (ptrdiff_t j = 0; j < n; j++) {
        const double phase = k * (double)j, speed = 2 * a * sin(k);

        b[j] = 1 + cos(phase);
        damped[j] = 1 + cos(phase) / (1 + 4 * a * pow(sin(k / 2), 2));
        moved[j] = 1 + (cos(phase) + speed * sin(phase)) / (1 + speed * speed);
    }
    ck_assert(cbone_tridiagonal_factor(solver, (CboneRows){&(CboneRow){-a, 1, -a}, 1, true, true}));
    cbone_tridiagonal_solve(solver, b, x);
    ck_assert_double_lt(distance(n, x, damped), 1e-12);
    ck_assert(cbone_tridiagonal_factor(solver, (CboneRows){&(CboneRow){-a, 1, a}, 1, true, true}));
    cbone_tridiagonal_solve(solver, b, x);
    ck_assert_double_lt(distance(n, x, moved), 1e-12);
}

START_TEST(reports_singular_matrices)
{
    static const CboneRow periodic[] = {{-1, 2, -1}, {1, 2, 1}, {-1, 0, 1},  {1, 1, 0},
                                        {0, 0, 0},   {1, 0, 1}, {1, NAN, 1}, {1, INFINITY, 1}};
    static const CboneRow insulated[] = {{0, 0.3, -0.3}, {-0.3, 0.6, -0.3}, {-0.3, 0.3, 0}};
    CboneRun *run = owner();

    for (ptrdiff_t n = 4; n < 20000; n *= 8) {
        CboneTridiagonal *solver = cbone_tridiagonal_new(run, n);
        CboneRow *varying = step_rows(run, n, 0, 1, 0.5);

        for (size_t i = 0; i < sizeof periodic / sizeof *periodic; i++)
            ck_assert_msg(!cbone_tridiagonal_factor(solver, (CboneRows){&periodic[i], 1, true, 0}),
                          "n=%td, row %zu", n, i);
        ck_assert(!cbone_tridiagonal_factor(solver, (CboneRows){.row = insulated, .count = 3}));
        for (ptrdiff_t j = 0; j < n; j++)
            varying[j].diagonal = -varying[j].lower - varying[j].upper;
        ck_assert(!cbone_tridiagonal_factor(solver, (CboneRows){varying, n, true, false}));
    }
}

START_TEST(takes_a_step_with_the_same_bits_in_place_on_any_threads)
{
    use_isa(_i);
    CboneRun *run = owner();
    const ptrdiff_t n = 30011, counts[] = {1, 3, n};
    CboneTridiagonal *solver = cbone_tridiagonal_new(run, n);
    double *f = noise(run, n), *load = noise(run, n), *apart = noise(run, n);
    double *one = noise(run, n), *two = noise(run, n);
    const CboneRow *stiff = step_rows(run, n, 500, 1, 0.3), *mild = step_rows(run, n, 1, 2, 0.3);

    for (int kind = 0; kind < 24; kind++) {
        const CboneTridiagonalStep step = {{mild, counts[kind / 8], kind & 1, kind & 2},
                                           kind % 3 - 1,
                                           kind & 4 ? load : NULL,
                                           {2, -3}};

        ck_assert(cbone_tridiagonal_factor(solver, (CboneRows){stiff, counts[kind % 3], true, 0}));
        for (ptrdiff_t j = 0; j < n; j++)
            apart[j] = row_times(&step.b, n, j, f) + (step.load ? load[j] : 0);
        apart[0] += 2;
        apart[n - 1] -= 3;
        cbone_tridiagonal_solve(solver, apart, apart);
        for (ptrdiff_t j = 0; j < n; j++)
            apart[j] += step.keep * f[j];
        use_threads(1);
        cbone_tridiagonal_step(solver, &step, f, one);
        use_threads(2);
        memcpy(two, f, (size_t)n * sizeof *f);
        cbone_tridiagonal_step(solver, &step, two, two);
        ck_assert_double_eq(distance(n, one, two), 0);
        ck_assert_double_lt(distance(n, one, apart), 1e-13);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, solves_steps_of_any_size, 0, ISA_COUNT);
    tcase_add_loop_test(tests, agrees_with_plain_elimination_in_place, 0, ISA_COUNT);
    tcase_add_test(tests, pivots_where_it_must);
    tcase_add_loop_test(tests, keeps_the_mean_in_a_huge_step, 0, 5);
    tcase_add_test(tests, reports_singular_matrices);
    tcase_add_loop_test(tests, takes_a_step_with_the_same_bits_in_place_on_any_threads, 0,
                        ISA_COUNT);
}
