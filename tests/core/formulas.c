/* Numbers and formulas as users type them. */
#include <cbone/input.h>
#include <locale.h>
#include <support.h>

/* The value of a formula at x = 2, read back from the initial shape. */
static double at_two(const char *formula)
{
    return value(solve("advection upwind t_end=0 probe=2 'initial=%s'", formula), "probe");
}

START_TEST(formulas_mean_what_they_do_on_paper)
{
    const struct {
        const char *text;
        double value;
    } cases[] = {{"x**3", 8},
                 {"-x^2", -4},
                 {"2^3^2+0*x", 512},
                 {"2^-x", 0.25},
                 {"log(e^x)", 2},
                 {"erf(x)+erfc(x)", 1},
                 {"gamma(x+2)", 6},
                 {"sech(x)*cosh(x)", 1},
                 {"2*pi+0*x", 2 * M_PI},
                 {"1.5D-1*x", 0.3},
                 {"−x²", -4},
                 {"sin (x-2)", 0},
                 {"max(x,3)", 3},
                 {"x>1 && x<3", 1},
                 {"x<1 ? 5 : 7", 7},
                 {"95%", 0.95}};

    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        ck_assert_msg(fabs(at_two(cases[i].text) - cases[i].value) < 1e-14, "%s gives %g",
                      cases[i].text, at_two(cases[i].text));
}

START_TEST(a_bad_number_or_formula_is_refused_with_the_cause)
{
    static const char *const cases[][2] = {{"dt=0,5", "did you mean 0.5?"},
                                           {"n=6.5", "whole number"},
                                           {"n=abc", "'abc' is not known"},
                                           {"dt=", "has no value"},
                                           {"dt=1/0", "not a finite number"},
                                           {"dt=-1", "more than 0"},
                                           {"velocity=x=3", "no '='"},
                                           {"velocity=2x", "2*x"},
                                           {"velocity=y", "may use x, t"},
                                           {"initial=sin(x", "initial=sin(x"},
                                           {"velocity=1<x<2", "do not chain"},
                                           {"geometry=sphere", "slab, cylinder"},
                                           {"velocity=sqrt(x-3)", "NaN at x="},
                                           {"n=1e13", "memory"},
                                           {"dt=1e-300", "1e12"},
                                           {"probe=0,5", "0.5"},
                                           {"probe=70", "outside"},
                                           {"n=1e999", "not a finite"}};

    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        ends_as(CBONE_BAD_INPUT, cases[i][1], "advection upwind %s", cases[i][0]);
    ends_as(CBONE_BAD_INPUT, "at most 19999", "advection upwind velocity=%030000d", 1);
}

START_TEST(scanning_agrees_with_strtod)
{
    unsigned seed = 1;

    for (int i = 0; i < 20000; i++) {
        char text[64];
        double scanned;

        snprintf(text, sizeof text, i % 2 ? "%.*e" : "%.*f", rand_r(&seed) % 18,
                 (rand_r(&seed) - RAND_MAX / 2) * pow(10, rand_r(&seed) % 40 - 30));
        ck_assert_msg(*cbone_scan_number(text, false, &scanned) == '\0' &&
                          scanned == strtod(text, NULL),
                      "%s", text);
    }
}

START_TEST(a_hosts_decimal_comma_changes_nothing)
{
    const double plain = value(solve("advection upwind dt=0.25 velocity=0.5+0.25*2"), "max");

    ck_assert_ptr_nonnull(setlocale(LC_ALL, "de_DE.UTF-8"));
    ck_assert_double_eq(value(solve("advection upwind dt=0.25 velocity=0.5+0.25*2"), "max"), plain);
    ck_assert(warns(attempt("advection upwind dt=0.3 t_end=1"), "dt=0.3 shrinks to 0.25"));
}

START_TEST(time_lands_on_t_end)
{
    CboneRun *shrunk = solve("advection upwind dt=0.3 t_end=10"),
             *forgiven = solve("advection upwind dt=0.1 t_end=0.3");

    ck_assert_int_eq(cbone_clock(shrunk)->step, 34);
    ck_assert_double_eq(cbone_clock(shrunk)->t, 10);
    ck_assert_int_eq(cbone_clock(forgiven)->step, 3);
    ck_assert_double_eq(cbone_clock(forgiven)->t, 0.3);
    ck_assert(!warns(forgiven, "shrinks"));
    ck_assert(warns(attempt("advection upwind dt=2"), "stable up to 1 here (try dt=1)"));
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, formulas_mean_what_they_do_on_paper);
    tcase_add_test(tests, a_bad_number_or_formula_is_refused_with_the_cause);
    tcase_add_test(tests, scanning_agrees_with_strtod);
    tcase_add_test(tests, a_hosts_decimal_comma_changes_nothing);
    tcase_add_test(tests, time_lands_on_t_end);
}
