#include <Random123/philox.h>
#include <cbone/kit/elementary.h>
#include <cbone/kit/random.h>
#include <support.h>

enum { N = 1000 };

static const uint64_t SEED = 0xFEDCBA9876543210, STREAM = 0xF123456789ABCDEF;

/* Across the place where the block's number carries into its second word. */
START_TEST(bits_are_those_of_random123)
{
    const uint64_t first = ((uint64_t)1 << 33) - 101;
    const philox4x32_key_t key = {{(uint32_t)SEED, SEED >> 32}};
    uint64_t words[N];

    use_isa(_i);
    cbone_random_bits(SEED, STREAM, first, N, words);
    for (uint64_t i = 0; i < N; i++) {
        const uint64_t block = (first + i) / 2, half = (first + i) % 2;
        const philox4x32_ctr_t counter = {
            {(uint32_t)block, block >> 32, (uint32_t)STREAM, STREAM >> 32}};
        const philox4x32_ctr_t r = philox4x32(counter, key);

        ck_assert_uint_eq(words[i], r.v[2 * half] | (uint64_t)r.v[2 * half + 1] << 32);
    }
}

START_TEST(numbers_follow_from_the_bits)
{
    uint64_t words[N];
    double u[N], z[2 * N];

    use_isa(_i);
    cbone_random_bits(SEED, STREAM, 0, N, words);
    cbone_random_uniform(SEED, STREAM, 0, N, u);
    cbone_random_normal(SEED, STREAM, 0, (ptrdiff_t)2 * N, z);
    for (ptrdiff_t i = 0; i < N; i++) {
        const double radius = sqrt(-2 * log(((words[i] >> 24) + 0.5) * 0x1p-40));
        const double angle = 2 * M_PI * ((words[i] & 0xFFFFFF) + 0.5) * 0x1p-24 - M_PI_2;

        ck_assert_double_eq(u[i], ((words[i] >> 12) + 0.5) * 0x1p-52);
        ck_assert_double_eq_tol(z[2 * i], radius * cos(angle), 2e-10);
        ck_assert_double_eq_tol(z[2 * i + 1], radius * sin(angle), 2e-10);
    }
}

START_TEST(a_number_does_not_depend_on_the_call_that_reads_it)
{
    double whole[N], part[N];

    use_isa(_i);
    cbone_random_normal(1, 2, 0, N, whole);
    for (int first = 0; first < 140; first += 3) {
        const int count = 5 * first;

        part[count] = 99;
        cbone_random_normal(1, 2, first, count, part);
        ck_assert_mem_eq(part, whole + first, count * sizeof(double));
        ck_assert_double_eq(part[count], 99);
    }
}

/* Each statistic must be within 4.5 of its standard errors. */
START_TEST(normal_numbers_have_the_right_moments_and_tails)
{
    enum { STREAMS = 8000 };
    const double n = (double)N * STREAMS, moment[] = {1, 0, 1, 0, 3, 0, 15, 0, 105};
    double z[2][N] = {{0}}, sum[5] = {0}, beyond[5] = {0}, along = 0, across = 0;

    for (int s = 0; s < STREAMS; s++) {
        const double *now = z[s % 2], *before = z[1 - s % 2];

        cbone_random_normal(7, s, 0, N, z[s % 2]);
        for (int i = 0; i < N; i++) {
            double power = 1;

            for (int p = 1; p <= 4; p++) {
                power *= now[i];
                sum[p] += power;
                beyond[p] += fabs(now[i]) > p;
            }
            along += now[i] * now[(i + 1) % N];
            across += now[i] * before[i];
        }
    }
    for (ptrdiff_t p = 1; p <= 4; p++) {
        const double tail = erfc(p / M_SQRT2), variance = moment[2 * p] - moment[p] * moment[p];

        ck_assert_double_eq_tol(sum[p] / n, moment[p], 4.5 * sqrt(variance / n));
        ck_assert_double_eq_tol(beyond[p] / n, tail, 4.5 * sqrt(tail / n));
    }
    ck_assert_double_eq_tol(along / n, 0, 4.5 / sqrt(n));
    ck_assert_double_eq_tol(across / n, 0, 4.5 / sqrt(n));
}

CBONE_VECTORISED(both, (const double *x, double *e, double *l), (x, e, l))
{
#pragma omp simd
    for (int i = 0; i < N; i++) {
        e[i] = cbone_exp(x[i]);
        l[i] = cbone_log_unchecked(e[i]);
    }
}

START_TEST(exp_and_log_agree_with_libm)
{
    double x[N], e[N], l[N];

    use_isa(_i);
    for (int i = 0; i < N; i++)
        x[i] = 708 * pow((2 * i + 1.0) / N - 1, 3);
    both(x, e, l);
    for (int i = 0; i < N; i++) {
        ck_assert_double_eq_tol(e[i] / exp(x[i]), 1, 2 * DBL_EPSILON);
        ck_assert_double_eq_tol(l[i] / log(e[i]), 1, 3 * DBL_EPSILON);
    }
}

START_TEST(exp_and_log_know_their_limits)
{
    ck_assert(cbone_exp(0) == 1 && cbone_exp(-1e300) == 0 && cbone_exp(-INFINITY) == 0);
    ck_assert(isfinite(cbone_exp(709.78)) && isinf(cbone_exp(709.79)) && isinf(cbone_exp(1e9)));
    ck_assert(isnan(cbone_exp(NAN)) && cbone_log_unchecked(1) == 0);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, bits_are_those_of_random123, 0, ISA_COUNT);
    tcase_add_loop_test(tests, numbers_follow_from_the_bits, 0, ISA_COUNT);
    tcase_add_loop_test(tests, a_number_does_not_depend_on_the_call_that_reads_it, 0, ISA_COUNT);
    tcase_add_test(tests, normal_numbers_have_the_right_moments_and_tails);
    tcase_add_loop_test(tests, exp_and_log_agree_with_libm, 0, ISA_COUNT);
    tcase_add_test(tests, exp_and_log_know_their_limits);
}
