/* How names and keys find their plugins: presets, the user's files, paths and case files. */
#include <support.h>

START_TEST(keys_go_to_the_problem_and_then_to_the_schemes)
{
    const char *json = shell_ok(
        "cbone compare advection upwind:n=32 fem fem:theta=1 fem-lumped theta=0.6 n=2^7 --json");

    ck_assert_double_eq(json_number(json, "$.runs[0].options.n"), 32);
    ck_assert_double_eq(json_number(json, "$.runs[1].options.n"), 128);
    ck_assert_double_eq(json_number(json, "$.runs[1].options.theta"), 0.6);
    ck_assert_double_eq(json_number(json, "$.runs[2].options.theta"), 1);
    ck_assert_double_eq(json_number(json, "$.runs[3].options.tune"), 1);
    ck_assert_double_eq(json_number(json, "$.parameters.velocity"), 1);
    assert_contains(
        shell_ok(
            "cbone run heat fem:solver=pcg,solver.tol=1e-11 solver.precond=ssor omega=1.25 --json"),
        "\"solver.precond.omega\": 1.25");
}

START_TEST(an_unknown_name_gets_the_nearest)
{
    refused("did you mean upwind?", "cbone run advection upwnd");
    refused("did you mean advection?", "cbone run advecton");
    refused("did you mean velocity?", "cbone compare advection velocty=2");
    refused("did you mean theta?", "cbone run advection fem:thta=1");
    refused("'theta' is not a parameter", "cbone compare advection upwind cip theta=1");
    refused("'solver.tol' is not a parameter", "cbone run advection fem solver.tol=1e-3");
    refused("did you mean compare?", "cbone compar advection");
    refused("did you mean --json?", "cbone run advection --jsn");
    refused("without spaces", "cbone run advection n = 5");
    refused("name:key=value", "cbone run advection fem:0.5");
    refused("did you mean 0.5?", "cbone run advection fem:theta=0,5");
}

START_TEST(later_files_add_to_and_override_earlier_ones)
{
    shell_ok("mkdir cbone && cp $PLUGINS/none.so cbone/own.so");
    write_file("cbone/schemes.conf", "[transport]\nmine = own.so\nfem = fem:theta=1\n[problems]\n# "
                                     "Backwards\nback = advection:velocity=-1\n");
    write_file("more.conf", "\xEF\xBB\xBF[Transport]\r\nimplicit = \"fem:tune=1\"  # lumped\r\n");
    const char *json = shell_ok("cbone compare back mine implicit --config more.conf --json");

    ck_assert_str_eq(json_text(json, "$.runs[0].scheme"), "mine");
    ck_assert_double_eq(json_number(json, "$.runs[1].options.theta"), 1);
    ck_assert_double_eq(json_number(json, "$.runs[1].options.tune"), 1);
    ck_assert_double_eq(json_number(json, "$.parameters.velocity"), -1);
    assert_contains(shell_ok("cbone list"), "Backwards");
    ck_assert_str_eq(cbone_scheme_name(start("kdv")), "fft");

    write_file("more.conf", "[transport]\na = b\nb = a\nc = fem:thet=1\n");
    refused("leads back to itself", "cbone run advection a --config more.conf");
    refused("more.conf:4: 'thet'", "cbone run advection c --config more.conf");
    write_file("more.conf", "[transport]\n\nnonsense\n");
    refused("more.conf:3:", "cbone list --config more.conf");
}

START_TEST(the_working_folder_is_never_searched)
{
    shell_ok("cp $PLUGINS/none.so faulty.so && mkdir shelf && cp faulty.so shelf/any.so");
    refused("no transport scheme called 'faulty'",
            "CBONE_PLUGIN_PATH=: cbone run advection faulty");
    refused("write ./faulty.so", "cbone run advection faulty.so");
    shell_ok("cbone run advection ./faulty.so && CBONE_PLUGIN_PATH=/nowhere:shelf cbone run "
             "advection faulty");
}

START_TEST(what_is_no_plugin_is_refused_with_a_remedy)
{
    write_file("empty.c", "int nothing;\n");
    write_file("old.c", "const struct { unsigned abi, size; } cbone_module = {99, 8};\n");
    write_file("needy.c", "void gone(void); void call(void) { gone(); }\n");
    shell_ok("for c in empty old needy; do cc -shared -fPIC -o $c.so $c.c; done; head -c 3000 "
             "$PLUGINS/none.so > cut.so");
    refused("has no descriptor", "cbone run advection ./empty.so");
    refused("ABI 99, and this cbone has ABI 1; rebuild", "cbone compare advection upwind ./old.so");
    refused("gone", "cbone run advection ./needy.so");
    refused("cut short", "cbone run advection ./cut.so");
    refused("not a cbone plugin", "cbone run advection ./old.c");
    refused("there is no plugin at", "cbone run advection ./absent.so");
    refused("lacks `next`", "cbone check $PLUGINS/no_next.so");
    refused("is a transport scheme, and a linear scheme is needed",
            "cbone run rod $PLUGINS/none.so");
}

START_TEST(a_case_file_reads_like_its_arguments)
{
    shell_ok("mkdir sub && printf 'x,f\\n0,0\\n32,1\\n64,0\\n' > sub/shape.csv");
    write_file("sub/a.case",
               "[case]\nproblem = advection\nschemes = upwind, fem:theta=0.6,tune=1 cip\n"
               "[parameters]\ninitial = shape.csv\nN = 32 # coarse\n[fem]\ntune = 0\n");
    const char *cut = "--json | sed 's/\"seconds.*\"values//; s|sub/||'";
    const char *typed = shell_ok("cbone compare advection upwind fem:theta=0.6,tune=1,tune=0 cip "
                                 "initial=sub/shape.csv n=32 %s",
                                 cut);

    ck_assert_str_eq(shell_ok("cbone compare --case sub/a.case %s", cut), typed);
    ck_assert_str_eq(
        shell_ok("iconv -t utf-16 sub/a.case > sub/b.case && cbone compare --case sub/b.case %s",
                 cut),
        typed);
    const char *overridden = shell_ok("cbone run --case sub/a.case spline n=16 --json");

    ck_assert_str_eq(json_text(overridden, "$.runs[0].scheme"), "spline");
    ck_assert_double_eq(json_number(overridden, "$.parameters.n"), 16);
}

START_TEST(a_faulty_case_file_is_refused_by_line)
{
    static const char *const cases[][2] = {
        {"problem = advection\ndt = 0,5\n", "a.case:2: dt=0,5"},
        {"problem = advection\nn = 8\nn = 9\n", "a.case:3: n is already set"},
        {"problem = advection\n[fem]\ntheta = 1\n", "a.case:3: [fem] is not"},
        {"problem = advection\nlenght = 1\n", "a.case:2: 'lenght'"},
        {"n = 8\n", "name a problem"}};

    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        write_file("a.case", cases[i][0]);
        refused(cases[i][1], "cbone run --case a.case");
    }
    refused("larger than the limit",
            "yes '# padding' | head -c 2000000 > a.case; cbone run --case a.case");
    refused("cannot read absent.case", "cbone run --case absent.case");
}

START_TEST(list_and_describe_come_from_the_declarations)
{
    assert_contains(shell_ok("cbone list heat"), "what each can do");
    assert_contains(shell_ok("cbone describe heat"), "diffusion=1");
    assert_contains(shell_ok("cbone describe advection fem"), "tune=1/3");
    ck_assert_str_eq(json_text(shell_ok("cbone describe advection cip --json"), "$.order"), "3");
    assert_contains(shell_ok("cbone compare --help"), "Examples:");
    /* Every listed module loads, and its defaults pass its own declarations. */
    ck_assert_str_eq(
        shell_ok("for p in $(cbone list | awk 'NR > 1 && NF == 0 {exit} NR > 1 {print $1}'); do "
                 "cbone list $p 2>&1 >/dev/null; done; cbone list 2>&1 >/dev/null"),
        "");
}

START_TEST(a_case_file_names_plugins_from_its_own_folder)
{
    shell_ok("mkdir lesson && cp $PLUGINS/none.so lesson/mine.so");
    write_file("lesson/a.case", "problem = advection\nschemes = ./mine.so\n");
    shell_ok("cbone run --case lesson/a.case");
}

START_TEST(bash_completes_from_the_declarations)
{
    static const char *const cases[][2] = {{"com", "compare"},
                                           {"run --out f.csv adv", "advection"},
                                           {"run heat cr", "crank-nicolson"},
                                           {"run heat fem tu", "tune="},
                                           {"run heat geometry=c", "cylinder"},
                                           {"run heat fem:theta=1,solver=gm", "gmres"},
                                           {"run heat --ch", "--checkpoint --checkpoint-every"},
                                           {"new a --exercise mass", "mass-lumping"},
                                           {"run heat --out ", ""}};

    ck_assert_str_eq(
        shell_ok(". $SOURCE/core/cli/completion.bash; COMP_LINE='cbone %s'; "
                 "COMP_POINT=${#COMP_LINE}; _cbone cbone; printf %%s \"${COMPREPLY[*]}\"",
                 cases[_i][0]),
        cases[_i][1]);
}

START_TEST(the_core_includes_no_form_and_no_kit)
{
    ck_assert_int_eq(
        shell("grep -rE '#include .*(forms|kit|plugins)/' $SOURCE/core $SOURCE/include/cbone/*.h")
            .status,
        1);
    /* Nor does it name a scheme, but in the examples that its messages give. */
    ck_assert_int_eq(
        shell("grep -rE '\"(advection|transport|linear|upwind|fem|cg)\"' $SOURCE/core").status, 1);
    ck_assert_int_eq(
        shell("grep -rE '#include .*(glib|core/)' $SOURCE/plugins $SOURCE/include").status, 1);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, keys_go_to_the_problem_and_then_to_the_schemes);
    tcase_add_test(tests, an_unknown_name_gets_the_nearest);
    tcase_add_test(tests, later_files_add_to_and_override_earlier_ones);
    tcase_add_test(tests, the_working_folder_is_never_searched);
    tcase_add_test(tests, what_is_no_plugin_is_refused_with_a_remedy);
    tcase_add_test(tests, a_case_file_reads_like_its_arguments);
    tcase_add_test(tests, a_faulty_case_file_is_refused_by_line);
    tcase_add_test(tests, list_and_describe_come_from_the_declarations);
    tcase_add_test(tests, a_case_file_names_plugins_from_its_own_folder);
    tcase_add_loop_test(tests, bash_completes_from_the_declarations, 0, 9);
    tcase_add_test(tests, the_core_includes_no_form_and_no_kit);
}
