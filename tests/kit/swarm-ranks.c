/* Particles under mpirun. Each launch is slow, so the cases are few and use everything at once. */
#include <stdio.h>
#include <support.h>

#define MPIRUN                                                                                     \
    "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 "                                   \
    "ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0 mpirun --oversubscribe"

/* The last has fewer bunches than ranks. */
static const struct {
    int ranks;
    const char *words, *value;
} cases[] = {
    {1, "heat particles", "max"},
    {2, "heat particles initial=cosine split=0.3+x/32 left=dirichlet:0 right=robin:1,1,0 dt=4",
     "particles"},
    {4, "transport particles 'velocity=sin(x+t)' diffusion=1+x/64 count=10001 t_end=4", "max"},
    {2, "beam walls=none friction=0.1 velocity_diffusion=1 'diffusion=1+sin(x/9)' t_end=8 dt=0.25",
     "variance_v"},
    {4, "beam walls=bounce wall_speed=0.1 velocity_diffusion=0.1 count=2000 dt=1", "mean_x"}};

START_TEST(ranks_give_the_numbers_of_one_process)
{
    const char *alone = shell_ok("cbone run %s --json --out alone.csv", cases[_i].words);
    const char *shared = shell_ok(MPIRUN " -n %d cbone run %s --json --out shared.csv",
                                  cases[_i].ranks, cases[_i].words);
    char path[100];

    snprintf(path, sizeof path, "$.runs[0].values.%s", cases[_i].value);
    ck_assert_double_eq(json_number(shared, path), json_number(alone, path));
    shell_ok("diff <(grep -v '^#' alone.csv) <(grep -v '^#' shared.csv)");
}

/* Bunch 1, on rank 1, holds the leading particle, which alone gets as far as x = 70. */
START_TEST(a_refusal_on_one_rank_ends_all)
{
    const Outcome outcome =
        shell(MPIRUN " -n 2 cbone run beam walls=none count=2048 initial=1 t_end=6.03 dt=0.0025 "
                     "diffusion=1e-30*\\(70-x\\)");

    ck_assert_int_eq(outcome.status, 2);
    assert_contains(outcome.err, "at x=71");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, ranks_give_the_numbers_of_one_process, 0,
                        sizeof cases / sizeof *cases);
    tcase_add_test(tests, a_refusal_on_one_rank_ends_all);
}
