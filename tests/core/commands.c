/* run and compare as a user meets them: exit statuses, streams, workers and limits. */
#include <support.h>

START_TEST(a_crash_or_a_hang_costs_one_row)
{
    const char *json = shell_ok("cbone compare advection $PLUGINS/{crash,endless,exit,chatty}.so "
                                "upwind --timeout 2 --json");

    ck_assert_str_eq(json_text(json, "$.runs[0].status"), "crashed");
    ck_assert_str_eq(json_text(json, "$.runs[1].status"), "timeout");
    ck_assert_str_eq(json_text(json, "$.runs[2].status"), "crashed");
    ck_assert_str_eq(json_text(json, "$.runs[3].status"), "ok");
    /* Upwind at Courant number 1/2 takes the binomial mean of 129 neighbours. */
    double peak = 0;
    for (int k = 0; k <= 128; k++) {
        const double distance = remainder(k - 64, 64);
        peak += exp(lgamma(129) - lgamma(k + 1) - lgamma(129 - k) - 128 * M_LN2 -
                    distance * distance / 64);
    }
    ck_assert_double_eq_tol(json_number(json, "$.runs[4].values.max"), peak, 1e-9);
}

START_TEST(exit_statuses_tell_how_it_ended)
{
    ck_assert_int_eq(shell("cbone run advection upwind").status, 0);
    ck_assert_int_eq(shell("cbone run advection upwind dt=1.5 t_end=6000 initial=box").status, 1);
    ck_assert_int_eq(shell("cbone run advection $PLUGINS/crash.so").status, 1);
    ck_assert_int_eq(shell("cbone compare advection upwind dt=1.5 t_end=6000 initial=box").status,
                     0);
    refused("these can:", "cbone run heat fft left=dirichlet:0 right=dirichlet:0");
    refused("one scheme", "cbone run advection upwind cip");
    refused("--max-memory", "cbone compare advection n=1e6 --max-memory 1M");
    refused("standard output", "cbone run advection upwind > /dev/full");
    assert_contains(shell("cbone run advection upwind n=1e5 t_end=1e6 --timeout 0.2").err,
                    "timeout: stopped after 0.2 s");
}

START_TEST(compare_with_no_names_runs_those_that_apply)
{
    const char *json =
        shell_ok("cbone compare heat left=dirichlet:0 right=dirichlet:0 t_end=1 --json");

    assert_contains(json_text(json, "$.skipped.fft"), "cannot do");
    ck_assert_ptr_null(strstr(json, "\"scheme\": \"fft\""));
    ck_assert_str_eq(
        json_text(shell_ok("cbone compare heat fft left=dirichlet:0 right=dirichlet:0 --json"),
                  "$.runs[0].status"),
        "unsupported");
}

START_TEST(with_no_exact_solution_it_shows_differences)
{
    const char *words = "transport 'velocity=1+sin(pi*x/32)/2' t_end=8";
    const char *json = shell_ok("cbone compare %s cip upwind --json", words);

    assert_contains(json_text(json, "$.note"), "No exact solution");
    ck_assert_double_eq(json_number(json, "$.runs[1].values.difference_max"),
                        field_distance(solve("%s cip", words), solve("%s upwind", words)));
}

START_TEST(only_a_terminal_gets_plot_colour_and_progress)
{
    const Outcome piped = shell("cbone compare advection upwind cip");
    const char *coloured =
        shell_ok("TERM=xterm NO_COLOR= script -qec 'cbone compare advection upwind cip' /dev/null");
    const char *plain =
        shell_ok("NO_COLOR=1 script -qec 'cbone compare advection upwind cip' /dev/null");

    ck_assert(!strchr(piped.out, '\033') && !strstr(piped.out, "exact") && !*piped.err);
    assert_contains(coloured, "\033[38;5;");
    assert_contains(plain, ". exact  o upwind  + cip");
    ck_assert_ptr_null(strchr(plain, '\033'));
    assert_contains(
        shell("script -qec 'cbone run advection upwind n=1e4 t_end=1e8 --timeout 2' /dev/null").out,
        "% step ");
}

START_TEST(an_interrupt_keeps_the_rows_so_far)
{
    const Outcome outcome = shell(
        "cbone compare advection upwind $PLUGINS/chatty.so:t_end=1e9,n=1e4 cip --json 2> said & "
        "until grep -qs debugging said; do sleep 0.05; done; kill -TERM $!; wait $!");

    ck_assert_int_eq(outcome.status, 130);
    ck_assert_str_eq(json_text(outcome.out, "$.runs[0].status"), "ok");
    ck_assert_str_eq(json_text(outcome.out, "$.runs[1].status"), "interrupted");
}

START_TEST(a_warning_names_all_that_have_it)
{
    ck_assert_str_eq(
        shell("cbone compare advection upwind cip fem:dt=0.5 dt=0.3 t_end=1").err,
        "cbone: warning: upwind, cip: dt=0.3 shrinks to 0.25, so that 4 steps land on t_end=1\n");
}

START_TEST(a_wide_table_is_folded_to_the_terminal)
{
    ck_assert_str_eq(shell_ok("NO_COLOR=1 script -qec 'stty cols 60; cbone compare advection "
                              "upwind --quiet' /dev/null | "
                              "awk 'length > 61 {print} /^upwind/ {rows++} END {print rows}'"),
                     "2\n");
}

START_TEST(an_explicit_scheme_holds_four_arrays_at_most)
{
    static const char *const schemes[] = {"upwind", "three-level", "lax-wendroff", "cip"};

    for (size_t i = 0; i < sizeof schemes / sizeof *schemes; i++)
        ck_assert_double_lt(
            value(solve("advection %s n=2^19 length=2^19 t_end=100", schemes[i]), "memory"),
            4.05 * 8 * (1 << 19));
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_crash_or_a_hang_costs_one_row);
    tcase_add_test(tests, exit_statuses_tell_how_it_ended);
    tcase_add_test(tests, compare_with_no_names_runs_those_that_apply);
    tcase_add_test(tests, with_no_exact_solution_it_shows_differences);
    tcase_add_test(tests, only_a_terminal_gets_plot_colour_and_progress);
    tcase_add_test(tests, an_interrupt_keeps_the_rows_so_far);
    tcase_add_test(tests, a_warning_names_all_that_have_it);
    tcase_add_test(tests, a_wide_table_is_folded_to_the_terminal);
    tcase_add_test(tests, an_explicit_scheme_holds_four_arrays_at_most);
}
