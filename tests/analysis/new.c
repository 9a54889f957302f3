/* cbone new: what it makes builds without a warning and runs. */
#include <support.h>

#define MAKE "make CFLAGS+='-O0 -Werror -Wall -Wextra' -C "

START_TEST(each_template_is_short_and_works)
{
    static const char *const cases[][2] = {{"", "compare advection upwind ./mine/mine.so"},
                                           {"--form linear", "run banded n=100 ./mine/mine.so"},
                                           {"--problem", "converge ./mine/mine.so fem"}};

    shell_ok("cbone new mine %s && test $(wc -l < mine/mine.c) -lt 60 && " MAKE "mine",
             cases[_i][0]);
    assert_contains(shell_ok("cbone %s", cases[_i][1]), _i == 2 ? "2.00" : "mine");
    if (_i < 2)
        shell_ok("cbone check ./mine/mine.so");
}

START_TEST(a_copy_gives_the_same_numbers)
{
    static const char *const cases[][3] = {
        {"cip", "", "advection"}, {"fft", "", "burgers t_end=1"},  {"fem", "--form wave", "wave"},
        {"pcg", "", "rod"},       {"cholesky", "", "banded n=50"}, {"dkt", "", "plate n=4"}};

    shell_ok("cbone new copy --from %s %s && make -C copy CC='cc -O0'", cases[_i][0], cases[_i][1]);
    CboneRun *copy = solve("%s ./copy/copy.so", cases[_i][2]);

    ck_assert_str_eq(cbone_scheme_name(copy), "copy");
    ck_assert_double_lt(field_distance(copy, solve("%s %s", cases[_i][2], cases[_i][0])), 1e-9);
}

START_TEST(it_never_overwrites_and_takes_only_plain_names)
{
    shell_ok("cbone new mine && echo precious > mine/mine.c");
    refused("already exists", "cbone new mine --form linear");
    ck_assert_str_eq(read_file("mine/mine.c"), "precious\n");
    refused("letters, digits", "cbone new 'a\"b'");
    refused("letters, digits", "cbone new '$(shell id)'");
    refused("did you mean upwind", "cbone new other --from upwnd");
    refused("no template", "cbone new other --form nothing");
    ck_assert_str_eq(shell_ok("ls"), "mine\n");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_template_is_short_and_works, 0, 3);
    tcase_add_loop_test(tests, a_copy_gives_the_same_numbers, 0, 6);
    tcase_add_test(tests, it_never_overwrites_and_takes_only_plain_names);
}
