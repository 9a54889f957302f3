#include <support.h>

/* K(1/sqrt 2) = Gamma(1/4)^2/(4 sqrt pi) */
START_TEST(gives_the_lemniscate_value)
{
    ck_assert_double_eq_tol(value(solve("elliptic-k agm k=1/sqrt(2)"), "value"),
                            pow(tgamma(0.25), 2) / (4 * sqrt(M_PI)), 2e-15);
}

START_TEST(refuses_a_modulus_of_one)
{
    ends_as(CBONE_BAD_INPUT, "less than 1", "elliptic-k agm k=1");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, gives_the_lemniscate_value);
    tcase_add_test(tests, refuses_a_modulus_of_one);
}
