/* cbone check passes every scheme that comes with cbone, and fails wrong ones for the right reason.
 */
#include <support.h>

static const struct {
    const char *plugin, *status, *check, *hint;
} faults[] = {{"flipped", "failed", "consistency: ", "flipped sign"},
              {"halved", "failed", "consistency: ", "factor of 2"},
              {"one_way", "failed", "both signs: ", "sign of beta"},
              {"lopsided", "failed", "stability limit: with velocity=-1", "however small"},
              {"unwrapped", "failed", "periodic wrap: ", "f[-1] and f[n]"},
              {"boastful", "failed", "order: ", "overstated"},
              {"leaky", "failed", "conservation: ", "difference of fluxes"},
              {"reckless", "failed", "stability limit: ", "modes grow beyond 1"},
              {"overrun", "failed", "runs: ", "fp["},
              {"spill", "failed", "runs: ", "wrote outside an array"},
              {"fickle", "failed", "repeatability: ", "static"},
              {"forgetful", "failed", "restart: ", "cbone_array"},
              {"endless", "timeout", "runs: ", "endless loop"},
              {"crash", "crashed", "runs: ", "Segmentation fault"},
              {"exit", "crashed", "runs: ", "must return"}};

START_TEST(a_fault_is_found_and_named)
{
    const Outcome outcome = shell("cbone check $PLUGINS/%s.so --json", faults[_i].plugin);
    const char *message = json_text(outcome.out, "$.runs[0].message");

    ck_assert_int_eq(outcome.status, 1);
    ck_assert_str_eq(json_text(outcome.out, "$.runs[0].status"), faults[_i].status);
    ck_assert_msg(strstr(message, faults[_i].check) == message, "%s: %s", faults[_i].plugin,
                  message);
    assert_contains(message, faults[_i].hint);
}

START_TEST(a_leap_that_skips_steps_is_found)
{
    assert_contains(shell("cbone check $PLUGINS/hasty.so").out, "FAIL  many steps");
}

START_TEST(the_faultless_plugin_passes)
{
    assert_contains(shell_ok("cbone check $PLUGINS/none.so"), "does what it declares");
}

/* The modules in a group of schemes.conf that were built, each after a prefix. */
static const char *modules_of(const char *group, const char *prefix)
{
    return shell_ok("awk '/^\\[/ {inside = $0 == \"[%s]\"} inside && /[.]so$/ {print $3}' "
                    "$SOURCE/schemes.conf | "
                    "sed -E \"s|(.*)/|$BUILD/plugins/\\1/.libs/|\" | while read -r path; do "
                    "[ ! -e \"$path\" ] || printf '%%q ' \"%s$path\"; done",
                    group, prefix);
}

START_TEST(every_built_in_scheme_passes)
{
    char *forms =
        (char *)shell_ok("cbone list | awk 'NF == 0 {exit} NR > 1 && !seen[$2]++ {print $2}'");
    int count = 0;

    for (const char *form; (form = strsep(&forms, "\n")) && *form; count++)
        shell_ok("cbone check %s > said || { grep -A4 'FAIL\\|fails' said; exit 1; }",
                 modules_of(form, ""));
    ck_assert_int_gt(count, 10);
    shell_ok("cbone check %s", modules_of("preconditioner", "fgmres:precond="));
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_fault_is_found_and_named, 0, sizeof faults / sizeof *faults);
    tcase_add_test(tests, a_leap_that_skips_steps_is_found);
    tcase_add_test(tests, the_faultless_plugin_passes);
#ifdef __SANITIZE_ADDRESS__ /* slow there, and each family's tests run every scheme */
    (void)every_built_in_scheme_passes;
#else
    tcase_add_test(tests, every_built_in_scheme_passes);
#endif
}
