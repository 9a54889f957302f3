/* The rod, the banded matrix, and Matrix Market files. */
#include <support.h>

#define BANNER "%%MatrixMarket matrix "

START_TEST(the_rod_has_its_reference_values)
{
    const double error[] = {0.2196481, 0.02214855, 0.002215040};
    const double energy[] = {-29.032017, -30.599555, -30.615496};
    CboneRun *run = solve("rod pcg n=%g probe=0.5", pow(10, _i + 2));

    ck_assert_double_eq_tol(value(run, "error_energy"), error[_i], 1e-6 * error[_i]);
    ck_assert_double_eq_tol(value(run, "energy"), energy[_i], 1e-6);
    ck_assert_double_eq_tol(value(run, "probe"), 0.23063674, 1e-8);
    ck_assert_int_le(cbone_clock(run)->step, (int)pow(10, _i + 2));
}

/* u = x^2 is exact at the nodes, and its slope is off by 2 (x - middle) on each element. */
START_TEST(the_rod_measures_a_parabola)
{
    CboneRun *run = solve("rod cholesky n=37 modulus=1 load=2 left=0 right=1");

    ck_assert_double_eq_tol(value(run, "error_energy"), 1 / (2.0 * 37), 1e-12);
    ck_assert_double_lt(value(run, "error_max"), 1e-13);
}

/* Element 2 of 2 has the mean modulus (1/6 + 4/3)/(1/2) = 3, and element 1 has 1. */
START_TEST(the_rod_integrates_across_a_jump)
{
    CboneRun *run = solve("rod cg n=2 load=0 left=0 right=1 probe=0.5 'modulus=%s'",
                          _i ? "1,1,4" : "x<2/3?1:4");
    const double exact_energy = 1 / (2.0 / 3 + 1.0 / 12) / 2, energy = 1 / (0.5 + 0.5 / 3) / 2;

    ck_assert_double_eq_tol(value(run, "probe"), 0.75, 1e-12);
    ck_assert_double_eq_tol(value(run, "error_energy"), sqrt(energy / exact_energy - 1), 1e-11);
}

START_TEST(the_rod_warns_of_a_load_that_it_cannot_integrate)
{
    ck_assert(warns(solve("rod n=64 load=sin(1e5*x) left=0 right=0"), "quadrature"));
    ck_assert(!warns(solve("rod n=64 load=sin(1e3*x) left=0 right=0"), "quadrature"));
}

START_TEST(the_rod_refuses_a_bad_modulus)
{
    ends_as(CBONE_BAD_INPUT, "segment 2", "rod modulus=1,0,2");
    ends_as(CBONE_BAD_INPUT, "positive", "rod modulus=x-0.5");
    ends_as(CBONE_BAD_INPUT, "modulus", "rod modulus=1,,2");
}

START_TEST(banded_has_all_its_entries)
{
    ck_assert_double_eq(value(solve("banded cg n=200"), "nonzeros"), 5 * 200 - 2 - 2 * 14);
}

static void expect_solution(const char *words, double first, double second)
{
    const double *x = cbone_get_field(solve("matrix gauss %s", words), NULL, NULL);

    ck_assert_double_eq_tol(x[0], first, 1e-14);
    ck_assert_double_eq_tol(x[1], second, 1e-14);
}

/* Each with the solution for b = 1. */
static const struct {
    const char *text;
    double x[2];
} spellings[] = {
    {BANNER "coordinate real general\n2 2 3\n1 1 0.5\n1 2 1\n2 2 4\n", {1.5, 0.25}},
    {BANNER "array real general\n2 2\n0.5\n0\n1\n4", {1.5, 0.25}},
    {BANNER "coordinate real general\n2 2 4\n2 2 1\n1 2 1\n1 1 5D-1\n2 2 3\n", {1.5, 0.25}},
    {"\xEF\xBB\xBFMy matrix\r\n%%matrixmarket  MATRIX Coordinate Real General\r\n% c\r\n\r\n"
     " 2\t2 3\r\n1 1 .5 % c\r\n\r\n1 2 +1.\r\n2 2 4e0\r\n\r\n",
     {1.5, 0.25}},
    {BANNER "coordinate real general;;\n2;2;3\n1;1;0,5\n1;2;1\n2;2;4\n;;\n", {1.5, 0.25}},
    {BANNER "coordinate real general\n2,2,3\n1,1,0.5\n1,2,1\n\"2\",\"2\",\"4\"\n", {1.5, 0.25}},
    {BANNER "coordinate integer symmetric\n2 2 3\n1 1 2\n2 1 1\n2 2 3\n", {0.4, 0.2}},
    {BANNER "coordinate real symmetric\n2 2 3\n1 1 2\n1 2 1\n2 2 3\n", {0.4, 0.2}},
    {BANNER "array real symmetric\n2 2\n2\n1\n3\n", {0.4, 0.2}},
    {BANNER "coordinate real skew-symmetric\n2 2 1\n2 1 2\n", {0.5, -0.5}},
    {BANNER "array real skew-symmetric\n2 2\n\xE2\x88\x92"
            "2\n",
     {-0.5, 0.5}},
    {BANNER "coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n", {1, 0}}};

START_TEST(reads_every_kind_of_file)
{
    write_file("a.mtx", spellings[_i].text);
    expect_solution("file=a.mtx rhs=1", spellings[_i].x[0], spellings[_i].x[1]);
}

static const char *const broken[][2] = {
    {"", "not a Matrix Market file"},
    {"2 2 1\n1 1 1\n", "not a Matrix Market file"},
    {BANNER "coordinate complex general\n1 1 1\n1 1 1 0\n", "complex"},
    {BANNER "coordinate real generic\n1 1 1\n1 1 1\n", "'generic'"},
    {BANNER "coordinate real\n1 1 1\n1 1 1\n", "cut short"},
    {BANNER "array real general\n1 2\n1\n2\n", "square"},
    {BANNER "coordinate real symmetric\n1 2 1\n1 1 1\n", "square"},
    {BANNER "coordinate real general\n% only this\n", "size"},
    {BANNER "coordinate real general\n-2 2 1\n", "line 2: -2 cannot be"},
    {BANNER "coordinate real general\n2 2 3\n1 1 1\n2 2 1\n", "after 2 of the 3"},
    {BANNER "coordinate real general\n2 2 1\n1 1 1\n2 2 1\n", "line 4: there are more"},
    {BANNER "coordinate real general\n9 9 2000000000\n1 1 1\n", "after 1 of"},
    {BANNER "array real general\n2000000000 2000000000\n1\n", "after 1 of"},
    {BANNER "coordinate real general\n2000000000 2000000000 1\n1 1 1\n", "singular"},
    {BANNER "coordinate real general\n2 2 1\n0 1 1\n", "line 3: there is no row 0"},
    {BANNER "coordinate real general\n2 2 1\n1 3 1\n", "no column 3"},
    {BANNER "coordinate real general\n1 1 1\n1 1 nan\n", "'nan'"},
    {BANNER "coordinate real general\n1 1 1\n1 1 1e999\n", "'1e999'"},
    {BANNER "coordinate real general\n1 1 1\n1 1 1.5x\n", "'1.5x'"},
    {BANNER "coordinate real general\n1 1 1\n1 1\n", "2 numbers"},
    {BANNER "coordinate real general\n1 1 1\n1 1 1 0\n", "4 numbers"},
    {BANNER "coordinate real general\n2 2 2\n1 1 1.5\n2 2 1,500\n", "points and commas"},
    {BANNER "coordinate integer general\n1 1 1\n1 1 1.5\n", "not an integer"},
    {BANNER "coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "above and below"},
    {BANNER "coordinate real skew-symmetric\n2 2 1\n1 1 1\n", "diagonal"}};

START_TEST(names_the_fault_in_a_file)
{
    write_file("a.mtx", broken[_i][0]);
    ends_as(CBONE_BAD_INPUT, broken[_i][1], "matrix cg file=a.mtx");
    ends_as(CBONE_BAD_INPUT, "a.mtx", "matrix cg file=a.mtx");
}

START_TEST(takes_a_right_hand_side_in_several_ways)
{
    write_file("a.mtx", spellings[0].text);
    write_file("array.mtx", BANNER "array real general\n2 1\n3\n8\n");
    write_file("sparse", BANNER "coordinate real general\n2 1 1\n2 1 8\n");
    write_file("b.csv", "row;b\n1;3\n2;8\n");
    shell_ok("gzip -k a.mtx");
    expect_solution("file=a.mtx.gz rhs=array.mtx", 2, 2);
    expect_solution("file=a.mtx rhs=sparse", -4, 2);
    expect_solution("file=a.mtx rhs=b.csv", 2, 2);
    expect_solution("file=a.mtx rhs=8/2", 6, 1);
    ends_as(CBONE_BAD_INPUT, "3 numbers", "banded rhs=array.mtx n=3");
    ends_as(CBONE_BAD_INPUT, "needs 3", "banded rhs=b.csv n=3");
    ends_as(CBONE_BAD_INPUT, "cannot read", "banded rhs=missing.mtx");
    ends_as(CBONE_BAD_INPUT, "file=", "matrix");
}

START_TEST(writes_what_it_reads_back)
{
    write_file("a.mtx", BANNER "array real general\n2 2\n0.1\n1e-300\n-0.30000000000000004\n7\n");
    shell_ok("cbone run matrix gmres file=a.mtx --out b.mtx && "
             "cbone run rod cg n=4 modulus=1 --out rod.mtx");
    ck_assert_double_eq(field_distance(solve("matrix gauss file=a.mtx rhs=1"),
                                       solve("matrix gauss file=b.mtx rhs=1")),
                        0);
    assert_contains(read_file("rod.mtx"), "symmetric");
    /* -u'' = 4 gives u(1/2) = 1/2, and each node takes a quarter of that load. */
    ck_assert_double_eq_tol(value(solve("matrix cg file=rod.mtx rhs=1"), "max"), 0.5, 1e-12);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_rod_has_its_reference_values, 0, 3);
    tcase_add_test(tests, the_rod_measures_a_parabola);
    tcase_add_loop_test(tests, the_rod_integrates_across_a_jump, 0, 2);
    tcase_add_test(tests, the_rod_refuses_a_bad_modulus);
    tcase_add_test(tests, the_rod_warns_of_a_load_that_it_cannot_integrate);
    tcase_add_test(tests, banded_has_all_its_entries);
    tcase_add_loop_test(tests, reads_every_kind_of_file, 0, sizeof spellings / sizeof *spellings);
    tcase_add_loop_test(tests, names_the_fault_in_a_file, 0, sizeof broken / sizeof *broken);
    tcase_add_test(tests, takes_a_right_hand_side_in_several_ways);
    tcase_add_test(tests, writes_what_it_reads_back);
}
