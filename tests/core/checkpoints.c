/* A resumed run gives the bits of an unbroken one, whatever happened to the process or the disk. */
#include <support.h>

/* Each takes t_end=1 or 2. `cbone check` does the same for every scheme without the file. */
static const char *const runs[] = {
    "advection upwind dt=0.1",
    "advection three-level dt=0.1",
    "advection cip dt=0.1 diffusion=0.2",
    "advection lax-wendroff n=5003 dt=0.005",
    "advection leapfrog dt=0.1",
    "burgers weno5 dt=0.02",
    "advection muscl dt=0.1 'left=dirichlet:t^2*3' right=outflow",
    "advection weno5 dt=0.1 'left=dirichlet:t^2*3' right=outflow source=t-f^2/9",
    "heat fem dt=0.1 source=t-f^2/9",
    "kdv fft dt=0.01",
    "kdv wavelet dt=0.002",
    "heat particles:count=5000 dt=0.1",
    "heat fem:solver=pcg dt=0.1 'left=dirichlet:sin(t)' right=neumann:0 diffusion=1+t",
    "wave leapfrog dt=0.1",
    "wave fem dt=0.1",
    "schrodinger split-step dt=0.1 interaction=1",
    "beam particles:count=5000 dt=0.1 velocity_diffusion=0.1",
    "plate dkt n=4 analysis=transient dt=0.1",
};

static const char *data_of(const char *file)
{
    return shell_ok("grep -v '^#' %s", file);
}

START_TEST(a_longer_run_continues_with_the_same_bits)
{
    shell_ok("cbone run %s t_end=2 --out whole.csv", runs[_i]);
    shell_ok("cbone run %s t_end=1 --checkpoint saved && mkdir elsewhere && cd elsewhere && "
             "cbone run --resume ../saved t_end=2 --out ../parts.csv",
             runs[_i]);
    ck_assert_msg(strcmp(data_of("parts.csv"), data_of("whole.csv")) == 0, "%s differs", runs[_i]);
}

#define LONG_RUN "cbone run advection cip n=20011 length=20011 width=500 t_end=%s"

/* Resumes to a little past where the checkpoint stands, and holds that against an unbroken run. */
static void assert_resumable(void)
{
    const char *t_end = shell_ok("grep -a -m1 '^clock' saved | awk '{printf \"%%d\", $3 + 20}'");

    shell_ok("cbone run --resume saved t_end=%s --out parts.csv", t_end);
    shell_ok(LONG_RUN " --out whole.csv", t_end);
    ck_assert(strcmp(data_of("parts.csv"), data_of("whole.csv")) == 0);
}

/* It does little but save, so the signal comes during a save. */
START_TEST(a_kill_leaves_the_last_checkpoint_usable)
{
    shell(LONG_RUN
          " --checkpoint saved --checkpoint-every 0 & until [ -e saved ]; do sleep 0.01; done; "
          "sleep 0.0%d; kill -KILL $!; wait $!",
          "1e9", _i);
    assert_resumable();
}

START_TEST(a_signal_saves_before_it_stops)
{
    const Outcome outcome = shell(
        LONG_RUN
        " --checkpoint saved --json & "
        "until (( 0x$(awk '/SigCgt/ {print $2}' /proc/$!/status) & 0x4000 )); do sleep 0.01; done; "
        "sleep 0.1; kill -%s $!; wait $!",
        "1e9", _i ? "INT" : "TERM");

    ck_assert_int_eq(outcome.status, 1);
    ck_assert_str_eq(json_text(outcome.out, "$.runs[0].status"), "interrupted");
    assert_resumable();
}

START_TEST(a_full_disk_leaves_the_old_checkpoint)
{
    shell_ok(LONG_RUN " --checkpoint saved && cp saved before", "5");
    refused("cannot write saved",
            "ulimit -f 100; cbone run --resume saved t_end=9 --checkpoint saved");
    ck_assert_str_eq(shell_ok("cmp saved before && ls -A"), "before\nsaved\n");
}

START_TEST(damage_is_refused)
{
    shell_ok("cbone run advection cip t_end=5 --checkpoint saved");
    refused("damaged", "head -c -1 saved > bad; cbone run --resume bad");
    refused("damaged", "sed 's/t_end\\t5/t_end\\t6/' saved > bad; cbone run --resume bad");
    refused("damaged", "cp saved bad; printf X | dd of=bad bs=1 seek=900 conv=notrunc status=none; "
                       "cbone run --resume bad");
    refused("newer format", "sed '1s/1$/2/' saved > bad; cbone run --resume bad");
    refused("not a cbone checkpoint", ": > bad; cbone run --resume bad");
    refused("no checkpoint", "cbone run --resume absent");
}

START_TEST(only_the_extent_may_change)
{
    shell_ok("cbone run advection cip t_end=5 --checkpoint saved");
    ck_assert_double_eq(json_number(shell_ok("cbone run --resume saved --json"), "$.runs[0].steps"),
                        10);
    refused("velocity cannot change", "cbone run --resume saved velocity=2");
    refused("try t_end=5.5", "cbone run --resume saved t_end=5.2");
    refused("already at t=5", "cbone run --resume saved t_end=4");
    refused("left as it is", "echo precious > mine.c; cbone run advection --checkpoint mine.c");
    shell_ok("printf '0,0\\n32,1\\n64,0\\n' > p.csv; cbone run advection initial=p.csv t_end=1 "
             "--checkpoint saved");
    refused("own input", "cbone run advection initial=p.csv --out ./p.csv");
    refused("not the one", "sed -i s/32,1/32,2/ p.csv; cbone run --resume saved t_end=2");
    refused("step through time", "cbone run rod pcg --checkpoint saved");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_longer_run_continues_with_the_same_bits, 0,
                        sizeof runs / sizeof *runs);
    tcase_add_loop_test(tests, a_kill_leaves_the_last_checkpoint_usable, 0, 4);
    tcase_add_loop_test(tests, a_signal_saves_before_it_stops, 0, 2);
    tcase_add_test(tests, a_full_disk_leaves_the_old_checkpoint);
    tcase_add_test(tests, damage_is_refused);
    tcase_add_test(tests, only_the_extent_may_change);
}
