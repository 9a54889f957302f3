#include <support.h>

/* The Ornstein-Uhlenbeck process with g = 1/2, K = 1/10 and D = 1/20, at t = 2. */
START_TEST(moments_are_exact_for_any_step)
{
    const double dt[] = {2, 0.5, 0.025}, decay = exp(-1);

    use_isa(_i);
    CboneRun *run = solve("beam count=2e5 walls=none friction=0.5 velocity_diffusion=0.1 "
                          "diffusion=0.05 t_end=2 dt=%g length=1 initial=1",
                          dt[_i]);

    ck_assert_double_eq_tol(value(run, "mean_v"), decay, 4 * value(run, "std_error"));
    ck_assert_double_eq_tol(value(run, "variance_v"), 0.2 * (1 - decay * decay), 0.0022);
    ck_assert_double_eq_tol(value(run, "mean_x"), 0.5 + 2 * (1 - decay), 0.007);
    ck_assert_double_eq_tol(value(run, "variance_x"),
                            1. / 12 + 0.2 + 0.8 * (2 - 4 * (1 - decay) + 1 - decay * decay), 0.007);
    ck_assert_double_lt(value(run, "error_v"), 0.004);
    ck_assert_double_gt(value(run, "outside"), 0.8);
}

START_TEST(without_friction_the_spread_grows_freely)
{
    CboneRun *run = solve("beam count=2e5 walls=none v0=0 velocity_diffusion=1.5 t_end=2 dt=1 "
                          "length=1 initial=1");

    ck_assert_double_eq_tol(value(run, "variance_v"), 6, 0.08);
    ck_assert_double_eq_tol(value(run, "variance_x"), 1. / 12 + 8, 0.11);
}

START_TEST(a_cold_beam_returns_to_its_start)
{
    const char *walls = _i ? "bounce" : "periodic";
    CboneRun *back = solve("beam walls=%s v0=-6 dt=%d", walls, _i ? 64 : 1);

    ck_assert_double_lt(field_distance(back, start("beam walls=%s", walls)), 1e-9);
    ck_assert_double_eq(value(back, "mean_v"), -6);
    ck_assert_double_eq(value(solve("beam walls=bounce"), "mean_v"), -1);
}

/* From x = 18 at speed 2, it meets the wall at t = 18.4, and then the left one at t = 36.7. */
START_TEST(a_moving_wall_gives_twice_its_speed)
{
    const char *words = "walls=bounce wall_speed=-0.5 v0=2 initial=box width=0.5 count=1000";
    CboneRun *once = solve("beam %s t_end=30 dt=%g", words, _i ? 30 : 0.1);
    CboneRun *twice = solve("beam %s t_end=40 dt=%g", words, _i ? 40 : 0.1);

    ck_assert_double_eq_tol(value(once, "mean_v"), -3, 1e-12);
    ck_assert_double_eq_tol(value(once, "mean_x"), 20, 1e-9);
    ck_assert_double_eq_tol(value(twice, "mean_v"), 3, 1e-12);
    ck_assert_double_eq_tol(value(twice, "mean_x"), 10, 1e-9);
}

START_TEST(slow_compression_keeps_speed_times_length)
{
    CboneRun *run = solve("beam walls=bounce initial=1 v0=10 wall_speed=-0.01 t_end=3200 dt=50");

    ck_assert_double_eq_tol(value(run, "energy"), 200, 1);
}

/* D = (x/20)^2 far beyond the mesh: the mean grows as exp(t/200). */
START_TEST(varying_diffusion_drifts_up_its_gradient)
{
    CboneRun *open = solve("beam walls=none v0=0 diffusion=(x/20)^2 position=50 width=2 count=1e5");
    CboneRun *shut = solve("beam walls=bounce v0=0 diffusion=1+x/8 initial=1 n=16 count=2e5 dt=1");
    const double *density = cbone_get_field(shut, NULL, NULL);

    ck_assert_double_eq_tol(value(open, "mean_x"), 50 * exp(0.32), 0.6);
    for (int j = 0; j <= 16; j++)
        ck_assert_double_eq_tol(density[j], 1, 0.05);
}

START_TEST(threads_and_grouping_change_nothing)
{
    const char *const walls[] = {"periodic", "none", "bounce wall_speed=0.3"};
    const char *words = "friction=0.1 velocity_diffusion=1 diffusion=2+sin(x/9) t_end=8 dt=0.25";

    use_threads(1);
    CboneRun *one = solve("beam %s walls=%s", words, walls[_i]);
    CboneRun *single = start("beam %s walls=%s", words, walls[_i]);

    use_threads(2);
    while (cbone_advance(single, 1) == CBONE_CONTINUE)
        continue;
    ck_assert_double_eq(field_distance(one, single), 0);
    ck_assert_double_eq(value(one, "variance_v"), value(single, "variance_v"));
}

START_TEST(refuses_what_is_no_beam)
{
    ends_as(CBONE_BAD_INPUT, "walls=bounce", "beam wall_speed=1");
    ends_as(CBONE_BAD_INPUT, "t=32", "beam walls=bounce wall_speed=-2");
    ends_as(CBONE_BAD_INPUT, "0 or more", "beam initial=cosine");
    ends_as(CBONE_BAD_INPUT, "no beam", "beam amplitude=0");
    ends_as(CBONE_BAD_INPUT, "x=11", "beam diffusion=10-x");
    ends_as(CBONE_BAD_INPUT, "x=71", "beam walls=none diffusion=(70-x)/100");
    ends_as(CBONE_BAD_INPUT, "rounding", "beam v0=1e200");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, moments_are_exact_for_any_step, 0, ISA_COUNT);
    tcase_add_test(tests, without_friction_the_spread_grows_freely);
    tcase_add_loop_test(tests, a_cold_beam_returns_to_its_start, 0, 2);
    tcase_add_loop_test(tests, a_moving_wall_gives_twice_its_speed, 0, 2);
    tcase_add_test(tests, slow_compression_keeps_speed_times_length);
    tcase_add_test(tests, varying_diffusion_drifts_up_its_gradient);
    tcase_add_loop_test(tests, threads_and_grouping_change_nothing, 0, 3);
    tcase_add_test(tests, refuses_what_is_no_beam);
}
