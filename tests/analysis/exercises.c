/* Every exercise: its start builds and runs but fails, and its solution passes. */
#include <glob.h>
#include <libgen.h>
#include <support.h>

static glob_t folders;

START_TEST(the_start_fails_and_the_solution_passes)
{
    const char *id = basename(folders.gl_pathv[_i]);

    shell_ok("cbone new work --exercise %s && test -s work/README.md", id);
    shell_ok("make -C work CFLAGS='-O1 -Wall -Wextra -Werror'");
    const Outcome start = shell("cbone check ./work/work.so --exercise %s --json", id);

    ck_assert_msg(start.status == 1, "%s: the start exits with %d: %s", id, start.status,
                  start.err);
    ck_assert_str_eq(json_text(start.out, "$.runs[0].status"), "failed");
    assert_contains(start.out, "Hint: ");

    shell_ok("cbone new done --exercise %s && cp $SOURCE/exercises/%s/start.c done/done.c", id, id);
    shell_ok("patch done/done.c $SOURCE/tests/exercises/%s.patch", id);
    shell_ok("make -C done CFLAGS='-O1 -Wall -Wextra -Werror'");
    const char *marked = shell_ok("cbone check ./done/done.so --exercise %s --json", id);

    ck_assert_double_eq(json_number(marked, "$.runs[0].values.marks"),
                        json_number(marked, "$.runs[0].values.out_of"));
}

static void write_exercise(const char *description)
{
    shell_ok("mkdir -p shelf/own && cp $SOURCE/templates/transport.c shelf/own/start.c && echo "
             "Task > shelf/own/statement.md");
    write_file("shelf/own/exercise.conf", description);
}

START_TEST(a_teachers_exercise_marks_a_class)
{
    write_exercise("title = Mine\n[sharp]\nrun = advection\nexpect = maximum > 0.9\nmarks = 2\n"
                   "[=conserves]\nrun = advection\nexpect = abs(mass_drift) < 1e-12\n");
    write_file("broken.so", "not a library");
    ck_assert_int_eq(shell("cbone check upwind cip ./broken.so $PLUGINS/crash.so --exercise "
                           "./shelf/own --out marks.csv")
                         .status,
                     1);
    const char *marks = shell_ok("grep -v '^#' marks.csv | cut -d, -f1,2,5-8 | sed 's|.*/||'");

    ck_assert_str_eq(marks, "scheme,status,marks,out_of,sharp,'=conserves\n"
                            "upwind,failed,1,3,0,1\ncip,ok,3,3,2,1\nbroken.so,failed,0,3,0,"
                            "0\ncrash.so,crashed,0,3,0,0\n");
    assert_contains(shell_ok("CBONE_EXERCISE_PATH=shelf cbone exercises"), "Mine");
    shell_ok("CBONE_EXERCISE_PATH=shelf cbone new w --exercise own && grep -q Task w/README.md");
}

START_TEST(a_faulty_exercise_is_refused_by_line)
{
    static const char *const faults[][2] = {
        {"[a]\nrun = advection\nexpects = 1\n", "exercise.conf:3: a check takes"},
        {"[a]\nrun = advection\n", "exercise.conf:2: the check [a] needs"},
        {"[a]\nrun = advection\nexpect = eror_max < 1\n", "'eror_max' is not known"},
        {"[a]\nrun = advection veloc=1\nexpect = 1\n", "did you mean velocity"},
        {"title = Nothing\n", "has no check"}};

    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        write_exercise(faults[i][0]);
        refused(faults[i][1], "cbone check upwind cip --exercise ./shelf/own");
    }
    refused("did you mean sor", "cbone new w --exercise sorr");
}

void add_tests(TCase *tests)
{
    char pattern[4096];

    snprintf(pattern, sizeof pattern, "%s/exercises/*", getenv("SOURCE"));
    glob(pattern, GLOB_NOCHECK, NULL, &folders);
    tcase_add_loop_test(tests, the_start_fails_and_the_solution_passes, 0, (int)folders.gl_pathc);
    tcase_add_test(tests, a_teachers_exercise_marks_a_class);
    tcase_add_test(tests, a_faulty_exercise_is_refused_by_line);
}
