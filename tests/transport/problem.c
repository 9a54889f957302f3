/* The transport problem: meshes, shapes, values, exact solutions and refusals. */
#include <support.h>

#define COUNT(table) ((int)(sizeof(table) / sizeof((table)[0])))

static double initial_at(const char *words, double x)
{
    return value(solve("%s t_end=0 probe=%.17g", words, x), "probe");
}

START_TEST(samples_the_named_shapes)
{
    ck_assert_double_eq_tol(initial_at("advection upwind amplitude=3", 26), 3 / M_E, 1e-15);
    ck_assert_double_eq_tol(initial_at("advection upwind position=0 width=32", 32),
                            2 / M_E + 2 * exp(-9) + 2 * exp(-25), 1e-15);
    ck_assert(initial_at("advection upwind initial=box position=2", 59) == 1);
    ck_assert(initial_at("advection upwind initial=box position=2", 58) == 0);
    ck_assert_double_eq_tol(initial_at("advection upwind initial=cosine", 22), -1, 1e-15);
    ck_assert_double_eq_tol(initial_at("kdv three-level initial=soliton", 20),
                            pow(cosh(2 / sqrt(6)), -2), 1e-14);
    ck_assert_double_eq_tol(initial_at("kdv three-level", 46), 2, 1e-8);
}

START_TEST(reads_a_profile_however_it_is_laid_out)
{
    static const char *const files[] = {
        "Measured profile\n\nX (m);F\n0;0\n1;2,5\n2;1\n3;0\n4;0\n", "0 0\n1 2.5\n2 1\n3 0\n",
        "f,x\n0,4\n0,3\n1,2\n2.5,1\n0,0\n", "note,x,f\na,-1,7\nb,0,0\nc,1,2.5\nd,2,1\ne,5,-2\n"};

    write_file("pulse.csv", files[_i]);
    ck_assert_double_eq_tol(
        value(solve("advection upwind initial=pulse.csv length=4 n=4 dt=1 t_end=1 probe=2"),
              "probe"),
        2.5, 1e-15);
    ck_assert_double_eq_tol(initial_at("advection upwind initial=pulse.csv length=3 n=6", 1.5),
                            1.75, 1e-15);
}

START_TEST(refuses_a_profile_that_will_not_do)
{
    static const char *const files[][2] = {{"x,f\n0,1\n40,1\n", "does not cover"},
                                           {"x,f\n0,1\n40,1\n30,2\n64,0\n", "bad.csv:4"},
                                           {"1\n2\n3\n", "one column"},
                                           {"a,b,c\n0,1,2\n64,1,2\n", "3 columns"},
                                           {"x,f\n0,1\n", "two rows"}};

    for (int k = 0; k < COUNT(files); k++) {
        write_file("bad.csv", files[k][0]);
        ends_as(CBONE_BAD_INPUT, files[k][1], "advection upwind initial=bad.csv");
    }
}

START_TEST(packs_points_by_their_density)
{
    const CboneMesh *mesh;

    cbone_get_field(
        start("heat upwind length=1 n=50 initial=0 pack=0.3,0.05,0.5 left=outflow right=outflow"),
        NULL, &mesh);
    ck_assert_int_eq(mesh->points, 51);
    for (int j = 0; j <= 50; j++)
        ck_assert_double_eq_tol(mesh->x[j] / 2 + (atan((mesh->x[j] - 0.3) / 0.05) + atan(6)) /
                                                     (atan(14) + atan(6)) / 2,
                                j / 50.0, 1e-14);
}

START_TEST(measures_mass_and_moments)
{
    CboneRun *run = solve("advection lax-wendroff diffusion=0.1 position=24 width=3 t_end=8");

    ck_assert_double_eq_tol(value(run, "mass"), 3 * sqrt(M_PI), 1e-12);
    ck_assert_double_eq_tol(value(run, "mean_x"), 32, 1e-10);
    ck_assert_double_eq_tol(value(run, "variance_x"), 4.5 + 2 * 0.1 * 8, 1e-9);
    run = solve(
        "heat upwind geometry=cylinder right=neumann:0 initial=1 length=2 n=8 t_end=1 exact=0");
    ck_assert_double_eq_tol(value(run, "mass"), 2, 1e-14);
    ck_assert_double_eq_tol(value(run, "error_l2"), sqrt(2), 1e-14);
}

/* The built-in solution against a closed form, on a mesh that takes it directly and one that does
 * not. No scheme has a say in it. */
START_TEST(knows_exact_solutions)
{
    static const char *const cases[][2] = {
        {"velocity=-3 initial=x^2", "mod(x+3*t,64)^2"},
        {"velocity=1 diffusion=0.3 position=30 width=2",
         "2/sqrt(4+1.2*t)*exp(-(x-30-t)^2/(4+1.2*t))"},
        {"diffusion=0.01 initial=box", "(erf((x-10)/sqrt(0.04*t))-erf((x-26)/sqrt(0.04*t)))/2"},
        {"diffusion=0.2 initial=step.csv", "(erf((x-20.3)/sqrt(0.8*t))-erf((x-40)/sqrt(0.8*t)))/2"},
        {"diffusion=0.2 initial=(x>20.3)*(x<40)",
         "(erf((x-20.3)/sqrt(0.8*t))-erf((x-40)/sqrt(0.8*t)))/2"},
        {"diffusion=300 initial=1+sin(pi*x/32)", "1+exp(-300*t*(pi/32)^2)*sin(pi*x/32)"},
        {"dispersion=2 diffusion=0.1 initial=cosine",
         "exp(-0.1*t*(pi/4)^2)*cos(pi/4*(x-18)+2*t*(pi/4)^3)"},
        {"nonlinearity=-2 diffusion=3 initial=0.5-3*pi/8*sin(pi*x/8)/(1.1+cos(pi*x/8))",
         "0.5-3*pi/8*sin(pi*(x+t)/8)/(1.1*exp(3*t*(pi/8)^2)+cos(pi*(x+t)/8))"},
        {"nonlinearity=1 initial=box", "max(0,min(1,(x-10)/t))*(x<26+t/2)"},
        {"velocity=1 nonlinearity=6 dispersion=1 amplitude=2 initial=soliton",
         "2*sech(x-18-5*t)^2"}};

    write_file("step.csv", "x,f\n0,0\n20.3,0\n20.3,1\n40,1\n40,0\n64,0\n");
    for (int k = 0; k < COUNT(cases); k++)
        for (int n = 64; n < 2000; n *= 18) {
            static const char words[] = "transport fft %s n=%d t_end=0.7 %s%s";
            CboneRun *run = solve(words, cases[k][0], n, "", "");
            const double *built_in = cbone_get_field(run, "exact", NULL);
            const double *typed =
                cbone_get_field(solve(words, cases[k][0], n, "exact=", cases[k][1]), "exact", NULL);

            ck_assert_msg(built_in, "%s, n=%d has none", cases[k][0], n);
            for (int j = 0; j < n; j++)
                ck_assert_msg(fabs(built_in[j] - typed[j]) < 1e-10 * (1 + fabs(typed[j])),
                              "%s, n=%d: %.15g, not %.15g at point %d", cases[k][0], n, built_in[j],
                              typed[j], j);
        }
}

/* These have no closed form to type, so a spectral solution vouches for them. */
START_TEST(exact_solutions_solve_the_equation)
{
    ck_assert_double_lt(value(solve("burgers fft dt=0.02"), "error_max"), 1e-7);
    ck_assert_double_lt(
        value(solve("burgers fft diffusion=0.05 n=1200 t_end=20 dt=0.02"), "error_max"), 1e-4);
    ck_assert_double_lt(
        value(solve("kdv fft initial=soliton length=8 position=4 n=32 t_end=4 dt=0.002"),
              "error_max"),
        1e-8);
    ck_assert_double_lt(value(solve("advection fft dispersion=0.3 diffusion=0.01"), "error_max"),
                        1e-12);
}

START_TEST(claims_no_solution_that_it_lacks)
{
    static const char *const runs[] = {"kdv three-level", "heat upwind left=outflow right=outflow",
                                       "heat upwind source=1",
                                       "transport three-level dispersion=1 initial=box"};

    for (int k = 0; k < COUNT(runs); k++)
        ck_assert(isnan(cbone_get_value(solve("%s t_end=1", runs[k]), "error_l2")));
}

START_TEST(refuses_bad_input_and_names_the_place)
{
    static const char *const cases[][2] = {
        {"left=dirichlet:0", "right end, at x=64"},
        {"right=outflow", "left end, at x=0"},
        {"geometry=cylinder", "right end"},
        {"geometry=cylinder x0=1 right=outflow", "left end"},
        {"geometry=cylinder x0=-1 left=outflow right=outflow", "radius"},
        {"geometry=cylinder left=dirichlet:1 right=outflow", "axis"},
        {"left=fixed:0 right=outflow", "dirichlet:g"},
        {"left=robin:1,2 right=outflow", "robin:a,b,g"},
        {"left=robin:0,0,1 right=outflow", "says nothing"},
        {"left=dirichlet:x right=outflow", "left"},
        {"left=neumann:log(9-t) right=outflow", "NaN at t="},
        {"diffusion=-1", "diffusion is -1"},
        {"diffusion=40-x", "-23.5 at x=63.5"},
        {"diffusion=40-t", "when t=40"},
        {"velocity=sqrt(9-x)", "NaN at x=63.5"},
        {"flux=log(f) initial=box", "at f=0"},
        {"source=1/(x-5)", "at x=5"},
        {"initial=sqrt(3-x)", "NaN at x=4"},
        {"exact=sqrt(3-x)", "NaN at x=4"},
        {"initial=gausian", "choose gaussian"},
        {"initial=sin(x", "initial"},
        {"initial=absent.csv", "absent.csv"},
        {"initial=soliton", "dispersion"},
        {"width=1e9", "width"},
        {"pack=3,1", "position,width,share"},
        {"pack=3,0,0.5", "width"},
        {"pack=99,1,0.5", "outside"},
        {"pack=3,1,0.6;9,1,0.6", "add up"},
        {"x0=1e20", "spacing"},
        {"n=3", "at least 4"},
        {"n=1e13", "memory"},
        {"dt=1e-300", "1e12"}};

    for (int k = 0; k < COUNT(cases); k++)
        ends_as(CBONE_BAD_INPUT, cases[k][1], "advection upwind %s", cases[k][0]);
    ends_as(CBONE_UNSUPPORTED, "these can: upwind", "heat three-level left=outflow right=outflow");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, samples_the_named_shapes);
    tcase_add_loop_test(tests, reads_a_profile_however_it_is_laid_out, 0, 4);
    tcase_add_test(tests, refuses_a_profile_that_will_not_do);
    tcase_add_test(tests, packs_points_by_their_density);
    tcase_add_test(tests, measures_mass_and_moments);
    tcase_add_test(tests, knows_exact_solutions);
    tcase_add_test(tests, exact_solutions_solve_the_equation);
    tcase_add_test(tests, claims_no_solution_that_it_lacks);
    tcase_add_test(tests, refuses_bad_input_and_names_the_place);
}
