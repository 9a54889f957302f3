/* feti and petsc under mpirun. */
#include "config.h"

#include <support.h>

/* Open MPI leaks by design, and a test must end even if the ranks wait for each other. */
#define MPIRUN                                                                                     \
    "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 ASAN_OPTIONS=detect_leaks=0 "       \
    "mpirun --oversubscribe --timeout 200 "
#define DEFLECTION "$.runs[0].values.deflection"

/* The whole of standard output must be one JSON text, so only one rank may print. */
static const char *on_ranks(int ranks, const char *words)
{
    return shell_ok(MPIRUN "-n %d cbone run %s --json --threads 1", ranks, words);
}

static int count_of(const char *text, const char *part)
{
    int count = 0;

    while ((text = strstr(text, part)))
        count++, text++;
    return count;
}

static void assert_as_undivided(int ranks, const char *model, const char *solver, double tolerance)
{
    char words[256];

    snprintf(words, sizeof words, "%s %s", model, solver);
    const char *json = on_ranks(ranks, words);

    ck_assert_int_eq(count_of(json, "\"runs\""), 1);
    ck_assert_double_eq_tol(json_number(json, DEFLECTION) / value(solve("%s", model), "deflection"),
                            1, tolerance);
}

START_TEST(feti_gives_the_undivided_answer)
{
    assert_as_undivided(1 << _i, "shell n=12", "solver=feti solver.parts=7 --out K.mtx", 1e-9);
    assert_contains(read_file("K.mtx"), "symmetric");
}

START_TEST(feti_steps_through_time_and_splits_bare_matrices)
{
    assert_as_undivided(2, "plate n=8 analysis=transient t_end=4e-4 dt=4e-5", "solver=feti", 1e-9);
    ck_assert_double_lt(json_number(on_ranks(4, "banded feti n=900"), "$.runs[0].values.error_max"),
                        1e-11);
}

/* Only the last rank is short of memory. */
START_TEST(an_error_on_one_rank_ends_all)
{
    const char *const run = "cbone run plate n=40 solver=feti";
    const Outcome o = shell(MPIRUN "-n 2 %s : -n 1 %s --max-memory 2MB", run, run);

    ck_assert_int_eq(o.status, 2);
    ck_assert_int_eq(count_of(o.err, "of memory"), 1);
}

START_TEST(a_scheme_that_cannot_be_distributed_says_so)
{
    const Outcome o = shell(MPIRUN "-n 2 cbone run plate solver=cholesky");

    ck_assert_int_eq(o.status, 2);
    ck_assert_int_eq(count_of(o.err, "cannot be distributed"), 1);
}

#ifdef HAVE_PETSC
START_TEST(petsc_gives_the_undivided_answer)
{
    static const char *const solvers[] = {
        "solver=petsc 'solver.options=-pc_type hypre -ksp_view'",
        "solver=petsc 'solver.options=-ksp_type preonly -pc_type cholesky "
        "-pc_factor_mat_solver_type mumps'",
        "solver=petsc"};

    assert_as_undivided(1 << _i, "plate n=12", solvers[_i], 1e-7);
}

START_TEST(petsc_counts_iterations_as_cg_does)
{
    const char *json = shell_ok("ASAN_OPTIONS=detect_leaks=0 cbone run banded petsc n=400 --json "
                                "'options=-ksp_type cg -pc_type none'");

    ck_assert_double_eq_tol(json_number(json, "$.runs[0].steps"),
                            (double)cbone_clock(solve("banded cg n=400"))->step, 3);
}

START_TEST(petsc_refuses_bad_options)
{
    const Outcome o = shell(MPIRUN "-n 2 cbone run banded petsc n=100 'options=%s'",
                            _i ? "-pc_type magic" : "-pc_tipe jacobi");

    ck_assert_int_eq(o.status, 2);
    ck_assert_int_eq(count_of(o.err, _i ? "magic" : "-pc_tipe"), 1);
}

/* PETSc's default preconditioner needs a diagonal. */
START_TEST(petsc_blames_no_options_that_were_not_given)
{
    write_file("a.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n2 1 2\n");
    const Outcome o = shell("cbone run matrix petsc file=a.mtx 2>&1");

    assert_contains(o.out, "use another scheme");
    ck_assert_int_eq(count_of(o.out, "check options="), 0);
}
#endif

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, feti_gives_the_undivided_answer, 0, 3);
    tcase_add_test(tests, feti_steps_through_time_and_splits_bare_matrices);
    tcase_add_test(tests, an_error_on_one_rank_ends_all);
    tcase_add_test(tests, a_scheme_that_cannot_be_distributed_says_so);
#ifdef HAVE_PETSC
    tcase_add_loop_test(tests, petsc_gives_the_undivided_answer, 0, 3);
    tcase_add_test(tests, petsc_counts_iterations_as_cg_does);
    tcase_add_loop_test(tests, petsc_refuses_bad_options, 0, 2);
    tcase_add_test(tests, petsc_blames_no_options_that_were_not_given);
#endif
}
