#include <cbone/kit/quadrature.h>
#include <support.h>

enum { MOST = 100 };
static const int sizes[] = {2, 3, 4, 7, 20, 41, MOST};
enum { SIZES = sizeof sizes / sizeof *sizes };

/* int (1-x)^a (1+x)^b ((1+x)/2)^k dx = 2^(a+b+1) B(a+1, b+k+1) */
static void is_exact(int n, const double *x, const double *w, double a, double b, int degree)
{
    for (int i = 1; i < n; i++)
        ck_assert_double_lt(x[i - 1], x[i]);
    double exact = pow(2, a + b + 1) * tgamma(a + 1) * tgamma(b + 1) / tgamma(a + b + 2);

    for (int k = 0; k <= degree; k++) {
        double sum = 0;

        for (int i = 0; i < n; i++)
            sum += w[i] * pow((1 + x[i]) / 2, k);
        ck_assert_double_eq_tol(sum / exact, 1, a < -0.99 ? 1e-12 : 3e-14); /* 1 - x is tiny */
        exact *= (b + k + 1) / (a + b + k + 2);
    }
}

START_TEST(rules_are_exact_to_their_degree)
{
    const int n = sizes[_i];
    const double powers[][2] = {{-0.5, 0}, {-0.999, 0}, {0, -0.9}, {-0.5, -0.5}, {2, 0}, {1, 8}};
    double x[MOST], w[MOST];

    cbone_gauss_legendre(n, x, w);
    is_exact(n, x, w, 0, 0, 2 * n - 1);
    cbone_gauss_radau(n, x, w);
    is_exact(n, x, w, 0, 0, 2 * n - 2);
    ck_assert_double_eq(x[n - 1], 1);
    cbone_gauss_lobatto(n, x, w);
    is_exact(n, x, w, 0, 0, 2 * n - 3);
    ck_assert_double_eq(x[0], -1);
    for (size_t i = 0; i < sizeof powers / sizeof *powers; i++) {
        cbone_gauss_jacobi(n, powers[i][0], powers[i][1], x, w);
        is_exact(n, x, w, powers[i][0], powers[i][1], 2 * n - 1);
    }
}

START_TEST(a_rule_of_one_point_moves)
{
    double x, w;

    cbone_gauss_legendre(1, &x, &w);
    cbone_rule_move(1, 2, 5, &x, &w);
    ck_assert_double_eq_tol(x, 3.5, 1e-15);
    ck_assert_double_eq_tol(w, 3, 1e-15);
}

START_TEST(lagrange_reproduces_a_polynomial_and_its_slope)
{
    enum { N = 9 };
    double nodes[N], values[N], slopes[N], d[N * N], f = 0, slope = 0, at_node = 0;

    cbone_gauss_lobatto(N, nodes, NULL);
    cbone_lagrange(N, nodes, 0.3, values);
    cbone_lagrange_slopes(N, nodes, 0.3, slopes);
    cbone_lagrange_differentiation(N, nodes, d);
    for (int j = 0; j < N; j++) {
        f += values[j] * pow(nodes[j], 8);
        slope += slopes[j] * pow(nodes[j], 8);
        at_node += d[N + j] * pow(nodes[j], 8);
    }
    ck_assert_double_eq_tol(f, pow(0.3, 8), 1e-15);
    ck_assert_double_eq_tol(slope, 8 * pow(0.3, 7), 1e-14);
    ck_assert_double_eq_tol(at_node, 8 * pow(nodes[1], 7), 1e-13);
}

START_TEST(null_rules_see_only_the_highest_terms)
{
    enum { N = 7 };
    double nodes[N], rule[2][N];

    for (int j = 0; j < N; j++)
        nodes[j] = -cos(M_PI * j / (N - 1));
    cbone_lagrange_null_rules(N, nodes, rule[0], rule[1]);
    for (int degree = 0; degree < N; degree++)
        for (int k = 0; k < 2; k++) {
            double sum = 0;

            for (int j = 0; j < N; j++)
                sum += rule[k][j] * cos(degree * acos(nodes[j]));
            ck_assert(degree == N - 1 - k ? fabs(sum) > 0.5 : fabs(sum) < 1e-14);
        }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, rules_are_exact_to_their_degree, 0, SIZES);
    tcase_add_test(tests, a_rule_of_one_point_moves);
    tcase_add_test(tests, lagrange_reproduces_a_polynomial_and_its_slope);
    tcase_add_test(tests, null_rules_see_only_the_highest_terms);
}
