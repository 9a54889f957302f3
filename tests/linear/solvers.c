/* Every solver and preconditioner: what they reach, how fast, and how they fail. */
#include <stdio.h>
#include <support.h>

static const char *const symmetric_only[] = {"cg",
                                             "pcg",
                                             "pcg:precond=split-jacobi",
                                             "pcg:precond=ssor",
                                             "pcg:precond=ic0",
                                             "pcg:precond=ilu0",
                                             "pcg:precond=ilut",
                                             "pcg:precond=amg",
                                             "cholesky"};
static const char *const general[] = {"auto",
                                      "lu",
                                      "gauss",
                                      "lapack",
                                      "lapack-mixed",
                                      "jacobi",
                                      "gauss-seidel",
                                      "gauss-seidel:sweep=backward",
                                      "sor:omega=1.1",
                                      "ssor:omega=1.1",
                                      "gmres",
                                      "gmres:restart=5",
                                      "gmres:precond=ilu0",
                                      "fgmres:precond=ilut",
                                      "fgmres:precond=amg",
                                      "bicgstab",
                                      "bicgstab:precond=ssor",
                                      "tfqmr",
                                      "tfqmr:precond=jacobi"};

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
enum { DIRECT = 5, SOLVERS = COUNT(general) + COUNT(symmetric_only) };

static const char *solver(int i)
{
    return i < COUNT(general) ? general[i] : symmetric_only[i - COUNT(general)];
}

/* a.mtx, with entries f(i, j) from 0. */
static void write_matrix(int n, double scale, double (*f)(int i, int j, int n))
{
    FILE *file = fopen("a.mtx", "w");

    fprintf(file, "%%%%MatrixMarket matrix array real general\n%d %d\n", n, n);
    for (int j = 0; j < n; j++)
        for (int i = 0; i < n; i++)
            fprintf(file, "%.17g\n", scale * f(i, j, n));
    fclose(file);
}

static double dominant(int i, int j, int n)
{
    (void)n;
    return i == j ? 3 + i % 4 : (i - j) * (i - j) == 1 ? -1 : 0;
}

static double convection(int i, int j, int n)
{
    return dominant(i, j, n) * (i > j ? 1.5 : i < j ? 0.3 : 1) + (j == i + 11 ? 0.4 : 0);
}

static double hilbert(int i, int j, int n)
{
    (void)n;
    return 1.0 / (i + j + 1);
}

/* A ring of springs that nothing holds, with stiffnesses that do not add up exactly. */
static double floating(int i, int j, int n)
{
    const double after = sqrt(i + 2), before = sqrt((i + n - 1) % n + 2);

    return i == j ? after + before : j == (i + 1) % n ? -after : i == (j + 1) % n ? -before : 0;
}

/* Partial pivoting doubles the last column at every step. */
static double wilkinson(int i, int j, int n)
{
    return i == j || j == n - 1 ? 1 : i > j ? -1 : 0;
}

static double steps(const char *words)
{
    return (double)cbone_clock(solve("%s", words))->step;
}

START_TEST(solves_at_any_scale)
{
    const double scales[] = {1, 1e-20, 1e20};

    for (int k = 0; k < COUNT(scales); k++) {
        write_matrix(130, scales[k], _i < COUNT(general) ? convection : dominant);
        CboneRun *run = solve("matrix %s file=a.mtx tol=1e-11", solver(_i));

        ck_assert_double_le(value(run, "residual"), 1e-11);
        ck_assert_double_lt(value(run, "error_max"), 1e-9);
        ck_assert_pstr_eq(cbone_get_warning(run, 0), NULL);
    }
}

START_TEST(solves_the_smallest_systems)
{
    CboneRun *zero = solve("banded %s n=30 rhs=0", solver(_i));

    ck_assert_int_eq(cbone_clock(zero)->step, 0);
    ck_assert_double_eq(value(zero, "max"), 0);
    ck_assert_double_eq_tol(value(solve("banded %s n=1 rhs=32", solver(_i)), "max"), 2, 1e-7);
    ck_assert_double_lt(value(solve("banded %s n=2", solver(_i)), "error_max"), 1e-7);
}

START_TEST(passes_at_rounding_level_with_a_warning)
{
    CboneRun *run = solve("banded %s n=60 rhs=1/3 tol=1e-30", solver(_i));

    ck_assert(warns(run, "backward error"));
    ck_assert_double_lt(value(run, "residual"), 1e-13);
}

START_TEST(never_passes_a_system_with_no_solution)
{
    write_matrix(12, 1, floating);
    write_file("b.csv", "1\n0\n0\n0\n0\n0\n0\n0\n0\n0\n0\n0\n");
    const CboneStatus status = cbone_status(attempt("matrix %s file=a.mtx rhs=b.csv", solver(_i)));

    ck_assert_msg(status == CBONE_FAILED || status == CBONE_NOT_CONVERGED, "%s", solver(_i));
}

START_TEST(direct_methods_see_a_singular_matrix_that_is_consistent)
{
    for (int n = 5; n < 60; n += 6) {
        write_matrix(n, 1, floating);
        ends_as(CBONE_FAILED, "singular", "matrix %s file=a.mtx rhs=0",
                _i < DIRECT ? general[_i] : "cholesky");
    }
}

START_TEST(direct_methods_tell_ill_conditioned_from_singular)
{
    write_matrix(10, 1, hilbert);
    ck_assert(warns(solve("matrix %s file=a.mtx", general[_i]), "ill-conditioned"));
    write_matrix(14, 1, hilbert);
    ends_as(CBONE_FAILED, "singular", "matrix %s file=a.mtx", general[_i]);
}

START_TEST(refinement_mends_an_unstable_elimination)
{
    write_matrix(60, 1, wilkinson);
    CboneRun *run = solve("matrix gauss file=a.mtx");

    ck_assert(warns(run, "lost accuracy"));
    ck_assert_double_lt(value(run, "error_max"), 1e-10);
}

START_TEST(takes_the_known_numbers_of_steps)
{
    use_isa(_i);
    ck_assert_double_eq_tol(steps("banded cg tol=1e-11"), 346, 3);
    ck_assert_double_eq_tol(steps("banded pcg tol=1e-11"), 346, 3);
    ck_assert_double_eq_tol(steps("banded pcg:precond=ic0 tol=1e-11"), 113, 3);
    ck_assert_double_eq(steps("rod pcg n=200"), steps("rod pcg:precond=split-jacobi n=200"));
}

/* On m - 1 interior points Jacobi's rate is cos(pi/m), and Gauss-Seidel's is its square. */
START_TEST(relaxation_converges_at_its_rate)
{
    const char *const rod = "n=20 modulus=1 load=1 left=0 right=0";
    const double rho = cos(M_PI / 20), needed = log(1e-8) / log(rho);

    ck_assert_double_eq_tol(cbone_clock(solve("rod jacobi %s", rod))->step, needed, 0.02 * needed);
    ck_assert_double_eq_tol(cbone_clock(solve("rod gauss-seidel %s", rod))->step, needed / 2,
                            0.02 * needed);
    ck_assert_int_lt(cbone_clock(solve("rod sor:omega=2/(1+sin(pi/20)) %s", rod))->step, 80);
}

START_TEST(incomplete_factors_are_exact_without_dropping)
{
    ck_assert_double_eq(steps("rod pcg:precond=ic0"), 1);
    ck_assert_double_eq(steps("rod gmres:precond=ilu0"), 1);
    write_matrix(70, 1, convection);
    ck_assert_double_eq(steps("matrix gmres:precond=ilut,drop=0 file=a.mtx tol=1e-13"), 1);
    ck_assert_double_gt(steps("matrix gmres:precond=ilut,drop=0.1 file=a.mtx"), 1);
}

/* Kershaw's matrix is positive definite, and its last incomplete pivot is -5. */
START_TEST(incomplete_cholesky_shifts_and_says_so)
{
    write_file("a.mtx", "%%MatrixMarket matrix array real symmetric\n4 4\n"
                        "3\n-2\n0\n2\n3\n-2\n0\n3\n-2\n3\n");
    ck_assert(warns(solve("matrix pcg:precond=ic0 file=a.mtx"), "shifted"));
}

START_TEST(multigrid_takes_few_steps_at_any_size)
{
    ck_assert_double_le(steps("banded pcg:precond=amg n=2000"), 14);
    CboneRun *large = solve("banded auto n=200000");

    assert_contains(cbone_message(large), "amg");
    ck_assert_double_le(value(large, "iterations"), 14);
    ck_assert_double_lt(value(large, "error_max"), 1e-5);
}

START_TEST(threads_change_no_bit)
{
    const char *const words = _i ? "banded pcg:precond=amg n=110001" : "banded cg n=50001 tol=0.02";

    use_threads(1);
    CboneRun *one = solve("%s", words);

    use_threads(2);
    ck_assert_double_eq(field_distance(one, solve("%s", words)), 0);
}

START_TEST(says_why_it_stops)
{
    ends_as(CBONE_NOT_CONVERGED, "max_iterations", "rod pcg n=1000 max_iterations=10");
    ends_as(CBONE_UNSUPPORTED, "dense", "banded gauss n=400000");
    write_matrix(9, 1, convection);
    ends_as(CBONE_UNSUPPORTED, "gmres or lu", "matrix cg file=a.mtx");
    ends_as(CBONE_UNSUPPORTED, "symmetric", "matrix cholesky file=a.mtx");
    ends_as(CBONE_UNSUPPORTED, "ilu0", "matrix gmres:precond=ic0 file=a.mtx");
    ends_as(CBONE_UNSUPPORTED, "symmetric", "matrix gmres stop=energy file=a.mtx");

    write_file("a.mtx", "%%MatrixMarket matrix array real symmetric\n2 2\n1\n-3\n2\n");
    ends_as(CBONE_FAILED, "negative curvature", "matrix cg file=a.mtx");
    ends_as(CBONE_FAILED, "not positive definite", "matrix cholesky file=a.mtx");
    ends_as(CBONE_NOT_CONVERGED, "diverges", "matrix jacobi file=a.mtx");
    assert_contains(cbone_message(solve("matrix auto file=a.mtx")), "picked lu");

    write_file("a.mtx", "%%MatrixMarket matrix array real skew-symmetric\n2 2\n-1\n");
    ends_as(CBONE_FAILED, "zero pivot", "matrix sor file=a.mtx");
    ends_as(CBONE_FAILED, "zero pivot", "matrix gmres:precond=ilut file=a.mtx");
    ends_as(CBONE_FAILED, "zero pivot", "matrix gmres:precond=amg file=a.mtx");
    ends_as(CBONE_FAILED, "breakdown", "matrix bicgstab file=a.mtx");
    ends_as(CBONE_FAILED, "breakdown", "matrix tfqmr file=a.mtx");
    ends_as(CBONE_NOT_CONVERGED, "stagnates", "matrix gmres:restart=1 file=a.mtx");

    write_file("a.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 1\n");
    ends_as(CBONE_FAILED, "singular", "matrix cg file=a.mtx");
}

START_TEST(the_form_judges_a_scheme_that_only_changes_x)
{
    const char *module = shell_ok("printf %%s \"$BUILD\"/tests/linear/.libs/richardson.so");

    ck_assert_double_lt(value(solve("banded '%s:step=0.002' n=100", module), "error_max"), 1e-6);
    ends_as(CBONE_NOT_CONVERGED, "diverges", "banded '%s:step=0.01' n=100", module);
    ends_as(CBONE_NOT_CONVERGED, "stopped falling", "banded '%s:step=0' n=100", module);
    ends_as(CBONE_NOT_CONVERGED, "does not solve", "banded '%s:step=0.002,quit=5' n=100", module);
}

START_TEST(stops_on_the_energy_norm)
{
    CboneRun *run = solve("banded %s n=400 stop=energy tol=1e-6", _i ? "gmres" : "cg");

    ck_assert_double_lt(value(run, "error_max"), 1e-3);
    ck_assert_int_lt(cbone_clock(solve("banded jacobi n=400 stop=energy"))->step,
                     cbone_clock(solve("banded jacobi n=400 tol=1e-10"))->step);
}

START_TEST(keeps_the_history)
{
    CboneRun *run = solve("banded gmres:restart=10 n=300");
    const CboneMesh *mesh;
    const double *history = cbone_get_field(run, "residual", &mesh);

    ck_assert_int_eq(mesh->points, cbone_clock(run)->step + 1);
    ck_assert_double_eq(history[0], 1);
    for (ptrdiff_t k = 1; k < mesh->points; k++)
        ck_assert_double_le(history[k], history[k - 1]); /* each step minimises it */
    ck_assert_double_eq(history[mesh->points - 1], value(run, "residual"));

    run = solve("rod jacobi n=160"); /* so long that it is thinned */
    cbone_get_field(run, "residual", &mesh);
    ck_assert_int_lt(mesh->points, cbone_clock(run)->step);
    ck_assert_double_eq(mesh->x[mesh->points - 1], (double)cbone_clock(run)->step);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, solves_at_any_scale, 0, SOLVERS);
    tcase_add_loop_test(tests, solves_the_smallest_systems, 0, SOLVERS);
    tcase_add_loop_test(tests, passes_at_rounding_level_with_a_warning, 0, SOLVERS);
    tcase_add_loop_test(tests, never_passes_a_system_with_no_solution, 0, SOLVERS);
    tcase_add_loop_test(tests, direct_methods_see_a_singular_matrix_that_is_consistent, 0,
                        DIRECT + 1);
    tcase_add_loop_test(tests, direct_methods_tell_ill_conditioned_from_singular, 0, DIRECT);
    tcase_add_test(tests, refinement_mends_an_unstable_elimination);
    tcase_add_loop_test(tests, takes_the_known_numbers_of_steps, 0, ISA_COUNT);
    tcase_add_test(tests, relaxation_converges_at_its_rate);
    tcase_add_test(tests, incomplete_factors_are_exact_without_dropping);
    tcase_add_test(tests, incomplete_cholesky_shifts_and_says_so);
    tcase_add_test(tests, multigrid_takes_few_steps_at_any_size);
    tcase_add_loop_test(tests, threads_change_no_bit, 0, 2);
    tcase_add_test(tests, says_why_it_stops);
    tcase_add_test(tests, the_form_judges_a_scheme_that_only_changes_x);
    tcase_add_loop_test(tests, stops_on_the_energy_norm, 0, 2);
    tcase_add_test(tests, keeps_the_history);
}
