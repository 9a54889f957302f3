#include <cbone/kit/fourier.h>
#include <support.h>

static const int sizes[] = {1, 2, 9, 64, 101, 150};

enum { SIZES = sizeof sizes / sizeof *sizes };

static double complex sample(int j, bool real)
{
    return sin(j * j + 1.0) + (real ? 0 : I * cos(3.0 * j));
}

static void assert_mode(double complex c, int n, int m, bool real)
{
    for (int j = 0; j < n; j++)
        c -= sample(j, real) * cexp(-I * cbone_fourier_wavenumber(n, m, n) * j);
    ck_assert_double_lt(cabs(c), 1e-11);
}

/* Apart or in place, and on or off the alignment that vector code wants. */
START_TEST(real_transforms_are_the_sums)
{
    CboneRun *run = start("elliptic-k agm");
    const int n = sizes[_i];
    CboneFourier *fourier = cbone_fourier_real(run, n);

    for (int layout = 0; layout < 4; layout++) {
        double *f = CBONE_NEW(run, double, n + 3) + layout % 2;
        double complex *c = (void *)(layout < 2 ? CBONE_NEW(run, double, n + 3) + layout : f);

        for (int j = 0; j < n; j++)
            f[j] = creal(sample(j, true));
        cbone_fourier_forward(fourier, f, c);
        if (layout < 2)
            cbone_fourier_backward(fourier, c, f);
        for (int m = 0; m <= n / 2; m++)
            assert_mode(c[m], n, m, true);
        cbone_fourier_backward(fourier, c, f);
        for (int j = 0; j < n; j++)
            ck_assert_double_eq_tol(f[j] / n, creal(sample(j, true)), 1e-14);
    }
}

START_TEST(complex_transforms_are_the_sums)
{
    CboneRun *run = start("elliptic-k agm");
    const int n = sizes[_i];
    CboneFourier *fourier = cbone_fourier_complex(run, n);

    for (int layout = 0; layout < 4; layout++) {
        double complex *f = (void *)(CBONE_NEW(run, double, 2 * n + 1) + layout % 2);
        double complex *c = layout < 2 ? fourier->work : f;

        for (int j = 0; j < n; j++)
            f[j] = sample(j, false);
        cbone_fourier_forward_complex(fourier, f, c);
        for (int m = 0; m < n; m++)
            assert_mode(c[m], n, m, false);
        cbone_fourier_backward_complex(fourier, c, f);
        for (int j = 0; j < n; j++)
            ck_assert_double_lt(cabs(f[j] / n - sample(j, false)), 1e-14);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, real_transforms_are_the_sums, 0, SIZES);
    tcase_add_loop_test(tests, complex_transforms_are_the_sums, 0, SIZES);
}
