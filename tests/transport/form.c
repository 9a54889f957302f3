/* What the form does round a scheme: the clock, the watch for a blow-up, and a student's slips. */
#include <stdlib.h>
#include <string.h>
#include <support.h>

#define STUDENT "advection %s/tests/transport/.libs/student.so"

START_TEST(lands_on_t_end)
{
    CboneRun *shrunk = solve("advection lax-wendroff n=100 dt=0.3 t_end=10");

    ck_assert(cbone_clock(shrunk)->step == 34 && warns(shrunk, "shrinks"));
    ck_assert_int_eq(cbone_clock(solve("advection upwind dt=0.1 t_end=1"))->step, 10);
    ck_assert_int_eq(cbone_clock(solve("advection weno5"))->step, 128);
    ck_assert_double_eq_tol(cbone_clock(start("advection upwind diffusion=0.25"))->limit, 2.0 / 3,
                            1e-15);
}

START_TEST(follows_quick_data_without_being_told)
{
    CboneRun *run =
        solve("transport muscl initial=0 source=30*cos(30*t) t_end=20 n=8 exact=sin(30*t)");

    ck_assert_double_lt(value(run, "error_max"), 0.02);
    run =
        solve("advection upwind initial=0 left=dirichlet:5*(t>1.1)*(t<1.3) right=outflow t_end=30");
    ck_assert_double_eq_tol(value(run, "mass"), 1, 0.05);
}

START_TEST(takes_boundary_data_at_the_new_time)
{
    CboneRun *run = solve("heat upwind length=1 n=10 initial=x^2 left=dirichlet:2*t "
                          "right=robin:1,1,3+2*t t_end=1 exact=x^2+2*t");

    ck_assert_double_lt(value(run, "error_max"), 1e-12);
}

START_TEST(stops_a_blow_up_early_and_keeps_a_frame)
{
    CboneRun *run = attempt("advection upwind dt=1.5 t_end=6000 initial=box");
    CboneRun *singly = start("advection upwind dt=1.5 t_end=6000 initial=box");

    while (cbone_advance(singly, 1) == CBONE_CONTINUE)
        ;
    ck_assert(cbone_status(run) == CBONE_UNSTABLE && warns(run, "stable up to 1 "));
    ck_assert_double_lt(value(run, "max"), 100);
    ck_assert_int_eq(cbone_clock(run)->step, cbone_clock(singly)->step);
    ck_assert(field_distance(run, singly) == 0);
}

START_TEST(tells_garbage_from_an_answer_past_the_limit)
{
    ends_as(CBONE_UNSTABLE, "limit", "advection upwind dt=64/61 initial=box");
    ends_as(CBONE_UNSTABLE, "limit",
            "heat upwind dt=0.52 t_end=26 initial=box left=neumann:0.01 right=outflow");
    ends_as(CBONE_UNSTABLE, "no dt is stable", "heat three-level");
    ends_as(CBONE_UNSTABLE, "", "transport upwind source=-f dt=4");
    ck_assert(warns(solve("advection upwind dt=1.05 t_end=10.5"), "past the stability limit"));
}

START_TEST(lets_sources_and_ends_make_f_grow)
{
    solve("heat upwind source=f t_end=100");
    solve("transport upwind source=f initial=sin(x^2) t_end=20");
    solve("transport upwind source=(abs(x-7)<0.5)*(t>1)*(t<1.2)*1e6 initial=0 dt=0.05 t_end=64");
    solve("heat upwind initial=0 left=neumann:-1 right=neumann:0 length=1 n=4 t_end=100");
    solve("heat upwind left=robin:1,1,0 right=neumann:0 initial=1 t_end=30");
    solve("transport muscl velocity=1-x/64 initial=0 left=dirichlet:1 right=outflow t_end=2000");
    solve("transport upwind velocity=sin(pi*x/32) t_end=1000");
    ends_as(CBONE_UNSTABLE, "source", "transport upwind source=f^2 initial=1 t_end=2 dt=0.001");
    ends_as(CBONE_UNSTABLE, "source", "transport upwind source=exp(f) initial=0 n=8");
}

START_TEST(names_a_formula_that_fails_on_the_way)
{
    ends_as(CBONE_FAILED, "source is NaN at x=0",
            "transport upwind initial=1 source=-sqrt(f) t_end=3");
    ends_as(CBONE_BAD_INPUT, "NaN at t=", "transport upwind source=sqrt(1-t)");
}

START_TEST(warns_of_a_poor_answer_that_has_no_error_to_show)
{
    ck_assert(
        warns(solve("transport lax-wendroff flux=f^2 initial=box t_end=9"), "keeps it within"));
    ck_assert(!cbone_get_warning(solve("transport muscl flux=f^2 initial=box t_end=9"), 0));
    ck_assert(warns(solve("advection upwind left=dirichlet:0 right=dirichlet:0"), "right=outflow"));
}

START_TEST(runs_a_students_stencil_on_the_tuned_path)
{
    static const char *const meshes[] = {"n=64", "n=4099 t_end=2",
                                         "n=37 left=neumann:0.1 right=outflow"};
    const char *build = getenv("BUILD");

    use_isa(_i);
    for (int k = 0; k < 3; k++)
        ck_assert_double_lt(field_distance(solve(STUDENT " %s", build, meshes[k]),
                                           solve(STUDENT ":way=tuned %s", build, meshes[k])),
                            1e-13);
    ck_assert_double_eq(cbone_clock(start(STUDENT ":way=tuned", build))->limit, 1);
}

START_TEST(catches_a_students_slips)
{
    const char *build = getenv("BUILD");

    ends_as(CBONE_UNSTABLE, "grew", STUDENT ":way=downwind", build);
    ends_as(CBONE_FAILED, "fp[64]", STUDENT ":way=overrun", build);
    ends_as(CBONE_FAILED, "changed the level f", STUDENT ":way=in-place", build);
    ends_as(CBONE_FAILED, "cbone_transport_sample", STUDENT ":way=no-clock", build);
    ends_as(CBONE_UNSUPPORTED, "cannot do diffusion", STUDENT " diffusion=1", build);
    ends_as(CBONE_UNSUPPORTED, "cannot do varying velocity", STUDENT " velocity=t", build);
}

START_TEST(resumes_with_the_same_bits)
{
    static const char *const runs[] = {"advection three-level", "advection cip",
                                       "burgers cip velocity=1+t",
                                       "heat weno5 left=dirichlet:t right=outflow"};

    for (int k = 0; k < 4; k++) {
        shell_ok("cbone run %s dt=1/128 t_end=1 --checkpoint half", runs[k]);
        const char *resumed = shell_ok("cbone run t_end=2 --resume half --json");

        ck_assert(json_number(resumed, "$.runs[0].values.variance_x") ==
                  value(solve("%s dt=1/128 t_end=2", runs[k]), "variance_x"));
    }
}

START_TEST(resumes_whatever_the_later_coefficients_are)
{
    static const char *const runs[] = {"heat cip diffusion=t", "advection cip velocity=t*t/8",
                                       "heat cip velocity=1+x*t/64 diffusion=x*t/64",
                                       "burgers cip source=t*f/9"};

    for (int k = 0; k < 4; k++) {
        shell_ok("cbone run %s dt=0.25 t_end=4 --checkpoint half", runs[k]);
        const char *resumed = shell_ok("cbone run t_end=8 --resume half --json");

        ck_assert(json_number(resumed, "$.runs[0].values.max") ==
                  value(solve("%s dt=0.25 t_end=8", runs[k]), "max"));
    }
}

START_TEST(warns_that_a_centred_scheme_may_hold_a_false_shock)
{
    const char *fan = "length=2 n=100 initial=x<1?-1:1 left=outflow right=outflow t_end=0.5";

    ck_assert(warns(solve("burgers crank-nicolson diffusion=0 %s", fan), "muscl and weno5"));
    ck_assert(warns(solve("transport fem flux=f^2/(f^2+0.5*(1-f)^2) length=1 n=100 initial=0 "
                          "left=dirichlet:1 right=outflow t_end=0.5"),
                    "entropy"));
    ck_assert(warns(solve("burgers fem diffusion=0 t_end=30"), "has formed a jump"));
    ck_assert(!warns(solve("burgers muscl diffusion=0 %s", fan), "entropy"));
    ck_assert(!warns(solve("burgers fem diffusion=0.05 %s", fan), "entropy"));
    ck_assert(!warns(solve("burgers fem diffusion=0 t_end=4"), "entropy"));
}

START_TEST(warns_of_large_ripples)
{
    ck_assert(warns(solve("burgers crank-nicolson diffusion=0 t_end=60 amplitude=2"), "within"));
    ck_assert(!warns(solve("advection crank-nicolson initial=box"), "runs from"));
    ck_assert(warns(solve("advection crank-nicolson initial=1 velocity=x<32?1:0.5 left=dirichlet:1 "
                          "right=outflow t_end=300 n=512"),
                    "its sign"));
    ck_assert(warns(solve(STUDENT ":way=downwind t_end=3 width=2", getenv("BUILD")), "runs from"));
    ck_assert(warns(
        solve(STUDENT ":way=downwind t_end=4 initial=sin(pi*x/32)+cos(pi*x)/1000", getenv("BUILD")),
        "zigzags"));
}

START_TEST(sees_a_source_between_the_points)
{
    const char *rod = "length=1 n=50 initial=0 t_end=1 left=neumann:0 right=neumann:0";

    ck_assert(warns(solve("heat fem %s source=exp(-((x-0.51)/0.003)^2)", rod), "between mesh"));
    ck_assert(warns(solve("heat crank-nicolson %s source=abs(x-0.51)<0.005?t:0", rod), "between"));
    ck_assert(
        !warns(solve("heat fem %s source=exp(-((x-0.51)/0.04)^2)+(x>0.205)", rod), "between"));
}

START_TEST(leaves_out_values_that_mean_nothing)
{
    ck_assert(
        !strstr(shell_ok("cbone run heat fem initial=0 left=dirichlet:1 right=outflow --json"),
                "\"mass_drift\":"));
    ck_assert(!strstr(shell_ok("cbone run heat fem 'initial=sin(pi*x/32)+0.01' --json"), "mean_x"));
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, lands_on_t_end);
    tcase_add_test(tests, follows_quick_data_without_being_told);
    tcase_add_test(tests, takes_boundary_data_at_the_new_time);
    tcase_add_test(tests, stops_a_blow_up_early_and_keeps_a_frame);
    tcase_add_test(tests, tells_garbage_from_an_answer_past_the_limit);
    tcase_add_test(tests, lets_sources_and_ends_make_f_grow);
    tcase_add_test(tests, names_a_formula_that_fails_on_the_way);
    tcase_add_test(tests, warns_of_a_poor_answer_that_has_no_error_to_show);
    tcase_add_loop_test(tests, runs_a_students_stencil_on_the_tuned_path, 0, ISA_COUNT);
    tcase_add_test(tests, catches_a_students_slips);
    tcase_add_test(tests, resumes_with_the_same_bits);
    tcase_add_test(tests, resumes_whatever_the_later_coefficients_are);
    tcase_add_test(tests, warns_that_a_centred_scheme_may_hold_a_false_shock);
    tcase_add_test(tests, warns_of_large_ripples);
    tcase_add_test(tests, sees_a_source_between_the_points);
    tcase_add_test(tests, leaves_out_values_that_mean_nothing);
}
