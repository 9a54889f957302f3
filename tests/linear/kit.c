/* The sparse kit, and solvers nested in another run. */
#include <cbone/forms/linear.h>
#include <support.h>

static const char *const solvers[] = {"auto", "cholesky", "lu", "cg:tol=1e-13", "pcg:tol=1e-13"};
enum { SOLVERS = sizeof solvers / sizeof *solvers, N = 300 };

/* Any run will do to own memory and nest others. */
static CboneRun *host(void)
{
    return start("banded cg n=4");
}

static void spring(const void *data, ptrdiff_t e, double *k)
{
    (void)data;
    k[0] = k[3] = (double)(e + 1);
    k[1] = k[2] = -(double)(e + 1);
}

/* n springs in a row, where spring e has stiffness e + 1. The first is held, or else doubled. */
static CboneElements chain(CboneRun *run, int32_t n, bool held)
{
    int32_t *unknown = CBONE_NEW(run, int32_t, 2 * (ptrdiff_t)n);

    for (ptrdiff_t e = 0; e < n; e++) {
        unknown[2 * e] = (int32_t)e;
        unknown[2 * e + 1] = e > 0 || held ? (int32_t)e - 1 : 1;
    }
    return (CboneElements){.count = n, .size = 2, .unknown = unknown, .matrix = spring};
}

START_TEST(triplets_are_sorted_and_added)
{
    CboneRun *run = host();
    CboneTriplets list = {0};
    double dense[7][9] = {{0}};

    for (int k = 0; k < 400; k++) {
        const int i = k * k % 7, j = (400 - k) * (k + 2) % 9;

        cbone_triplets_add(run, &list, i, j, k);
        dense[i][j] += k;
    }
    const CboneSparse *a = cbone_sparse_from(run, 7, 9, &list), *t = cbone_sparse_transpose(run, a);

    for (int i = 0; i < 7; i++) {
        for (int j = 0; j < 9; j++) {
            ck_assert_double_eq(cbone_sparse_at(a, i, j), dense[i][j]);
            ck_assert_double_eq(cbone_sparse_at(t, j, i), dense[i][j]);
        }
        for (int k = a->first[i] + 1; k < a->first[i + 1]; k++)
            ck_assert_int_gt(a->column[k], a->column[k - 1]);
    }
}

START_TEST(assembly_agrees_with_the_elements)
{
    enum { LONG = 70001 };
    CboneRun *run = host();
    const CboneElements springs = chain(run, LONG, true);
    double *x = CBONE_NEW(run, double, LONG), *y = CBONE_NEW(run, double, LONG);

    use_threads(_i);
    const CboneSparse *a = cbone_sparse_assemble(run, LONG, &springs);

    for (int i = 0; i < LONG; i++)
        x[i] = i % 17;
    cbone_elements_multiply(run, LONG, &springs, x, y, NULL);
    ck_assert_int_eq(a->first[LONG], 3 * LONG - 2);
    for (int i = 0; i < LONG - 1; i++)
        if (cbone_sparse_at(a, i, i) != 2 * i + 3 || y[i] != cbone_sparse_row(a, i, x))
            ck_abort_msg("row %d is wrong", i);
}

/* A force f at the free end stretches spring e by f/(e + 1). */
START_TEST(one_solver_takes_many_right_hand_sides)
{
    CboneRun *run = host();
    const CboneElements springs = chain(run, N, true);
    CboneLinear *system = cbone_linear_new(run, N);
    double harmonic = 0;

    for (int e = 0; e < N; e++)
        harmonic += 1.0 / (e + 1);
    system->elements = &springs;
    CboneRun *solver = cbone_nested_named(run, &cbone_linear, solvers[_i], system, 0);

    for (int f = 2; f >= -1; f--) {
        system->b[N - 1] = f;
        ck_assert_msg(cbone_solve(solver) == CBONE_FINISHED, "%s", cbone_message(solver));
        ck_assert_double_eq_tol(system->x[N - 1], f * harmonic, 1e-9);
    }
    cbone_nested_close(solver);
}

START_TEST(a_floating_chain_is_singular_even_under_a_balanced_load)
{
    CboneRun *run = host();
    const CboneElements springs = chain(run, N, false);
    CboneLinear *system = cbone_linear_new(run, N);

    system->elements = &springs;
    system->b[0] = -1;
    system->b[N - 1] = 1;
    CboneRun *solver = cbone_nested_named(run, &cbone_linear, solvers[_i], system, 0);

    ck_assert(cbone_solve(solver) == CBONE_FAILED);
    assert_contains(cbone_message(solver), "singular");
}

START_TEST(an_iteration_starts_from_the_last_solution)
{
    CboneRun *run = host();
    CboneLinear *system = cbone_linear_new(run, 2);

    system->dense = (const double[]){4, 1, 2, 3};
    system->b[0] = 6;
    system->b[1] = 8;
    CboneRun *solver = cbone_nested_named(run, &cbone_linear, "gmres", system, 0);

    ck_assert(cbone_solve(solver) == CBONE_FINISHED);
    ck_assert_double_eq_tol(system->x[1], 2, 1e-14);
    ck_assert_int_eq(cbone_clock(solver)->step, 2);
    ck_assert(cbone_solve(solver) == CBONE_FINISHED);
    ck_assert_int_eq(cbone_clock(solver)->step, 0);
}

/* A beam's cubic element, with the deflection and slope at each end. */
static void beam(const void *data, ptrdiff_t e, double *k)
{
    static const double unit[16] = {12, 6, -12, 6, 6, 4, -6, 2, -12, -6, 12, -6, 6, 2, -6, 4};

    (void)data, (void)e;
    for (int i = 0; i < 16; i++)
        k[i] = unit[i];
}

/* A cantilever of n unit elements under a unit end load bends by n^3/3. Rounding alone leaves it a
 * residual far above tol. */
START_TEST(a_stiff_beam_is_solved_quietly_and_its_modes_help_multigrid)
{
    enum { UNKNOWNS = 2 * N };
    CboneRun *run = host();
    CboneLinear *system = cbone_linear_new(run, UNKNOWNS);
    int32_t unknown[4 * N];
    double modes[2][UNKNOWNS] = {{0}};
    int64_t steps[3];

    for (int k = 0; k < 4 * N; k++)
        unknown[k] = k / 4 * 2 + k % 4 - 2;
    for (ptrdiff_t j = 0; j < N; j++) {
        modes[0][2 * j] = modes[1][2 * j + 1] = 1;
        modes[1][2 * j] = (double)j;
    }
    system->elements = &(CboneElements){.count = N, .size = 4, .unknown = unknown, .matrix = beam};
    system->b[UNKNOWNS - 2] = 1;
    system->block = 2;
    for (int k = 0; k < 3; k++) {
        system->modes = modes[0];
        system->mode_count = k == 2 ? 2 : 0;
        CboneRun *solver = cbone_nested_named(run, &cbone_linear,
                                              k ? "pcg:precond=amg,tol=1e-5" : "auto", system, 0);

        cbone_vector_scale(UNKNOWNS, system->x, 0, system->x);
        ck_assert_msg(cbone_solve(solver) == CBONE_FINISHED, "%s", cbone_message(solver));
        ck_assert_double_eq_tol(system->x[UNKNOWNS - 2] / pow(N, 3), 1.0 / 3, 1e-5);
        steps[k] = cbone_clock(solver)->step;
    }
    ck_assert_pstr_eq(cbone_get_warning(run, 0), NULL);
    ck_assert_int_lt(2 * steps[2], steps[1]);
}

/* Runs of like rows, of many lengths, with and without like values, and irregular rows among them.
 */
START_TEST(the_tuned_product_equals_the_plain_one)
{
    enum { ROWS = 30001 };
    CboneRun *run = host();
    CboneTriplets list = {0};

    for (ptrdiff_t i = 0; i < ROWS; i++)
        for (ptrdiff_t k = 0; k < 2 + i * i / 100000 % 3; k++)
            cbone_triplets_add(run, &list, i, (i + k * (i % 97 ? 41 : i % 89)) % ROWS,
                               sin((i % 1000 < 500 ? i : i - i % 37) + k));
    CboneLinear *system = cbone_linear_sparse(run, cbone_sparse_from(run, ROWS, ROWS, &list));
    CboneRun *solver = cbone_nested_named(run, &cbone_linear, "gmres", system, 0);
    double *tuned = CBONE_NEW(run, double, ROWS);

    for (int i = 0; i < ROWS; i++)
        system->x[i] = cos(i);
    const double xy = cbone_sparse_multiply(system->sparse, system->x, system->b);

    for (int repeat = 0; repeat < 8; repeat++)
        ck_assert_double_eq(cbone_linear_multiply(solver, system->x, tuned), xy);
    cbone_vector_add(ROWS, tuned, 1, tuned, -1, system->b);
    ck_assert_double_eq(cbone_vector_norm(ROWS, tuned), 0);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_tuned_product_equals_the_plain_one);
    tcase_add_test(tests, triplets_are_sorted_and_added);
    tcase_add_loop_test(tests, assembly_agrees_with_the_elements, 1, 3);
    tcase_add_loop_test(tests, one_solver_takes_many_right_hand_sides, 0, SOLVERS);
    tcase_add_loop_test(tests, a_floating_chain_is_singular_even_under_a_balanced_load, 0, 3);
    tcase_add_test(tests, an_iteration_starts_from_the_last_solution);
    tcase_add_test(tests, a_stiff_beam_is_solved_quietly_and_its_modes_help_multigrid);
}
