#include <support.h>

#define SMOOTH_AT_1 1.1870145158099364 /* the default volterra's solution, by Laplace transform */
#define STANDARD "kernel=exp(s-t)/2"   /* creep 2 - exp(-t/2); relaxation (1 + exp(-t))/2 */

static const char *const schemes[] = {"collocation", "fast-history"};

static void within_table(double error, double listed)
{
    ck_assert_double_le(error, 3 * listed);
    ck_assert_double_ge(error, listed / 3);
}

/* The errors are from an independent implementation that takes the kernel at Gauss points. */
START_TEST(the_ageing_bar_has_the_known_errors_and_orders)
{
    static const double in_space[][3] = {{2.7e-2, 6.7e-3, 1.7e-3}, {6.7e-4, 8.4e-5, 1.1e-5}};
    static const double in_time[][3] = {{6.3e-2, 3.3e-2, 1.7e-2}, {8.3e-4, 1.1e-4, 1.4e-5}};
    const char *sampling = _i ? "points" : "nodes";

    for (int p = 0; p < 2; p++) {
        double error[3];

        for (int k = 0; k < 3; k++) {
            error[k] =
                value(solve("bar sampling=%s order=%d n=%d", sampling, p + 1, 8 << k), "error_l2");
            within_table(error[k], in_space[p][k]);
            within_table(
                value(solve("bar sampling=%s n=128 degree=%d steps=%d", sampling, p, 2 << k),
                      "error_l2"),
                in_time[p][k]);
        }
        ck_assert_double_eq_tol(log2(error[1] / error[2]), p + 2, 0.05);
    }
    ck_assert_double_eq_tol(value(solve("bar n=32 probe=0.3"), "probe"), sin(0.3 * M_PI) * M_E,
                            1e-4);
}

START_TEST(a_bar_creeps_and_relaxes)
{
    const char *bar = "modulus=4 kernel=2*exp(s-t) load=0 length=3 n=2 steps=16";

    ck_assert_double_eq_tol(
        value(solve("bar %s %s right_stress=8", schemes[_i], bar), "displacement"),
        6 * (2 - exp(-0.5)), 1e-10);
    ck_assert_double_eq_tol(
        value(solve("bar %s %s left_stress=8", schemes[_i], bar), "displacement"),
        -6 * (2 - exp(-0.5)), 1e-10);
    ck_assert_double_eq_tol(
        value(solve("bar %s %s right=6 order=1 n=1", schemes[_i], bar), "stress"),
        4 * (1 + exp(-1)), 1e-10);
}

/* Under a unit stress each point creeps by itself. */
START_TEST(layers_and_uneven_ageing_are_exact)
{
    const char *pulled = "load=0 right_stress=1 n=16 steps=16";

    ck_assert_double_eq_tol(value(solve("bar %s %s 'modulus=x<0.5 ? 1 : 1000' sampling=points "
                                        "'kernel=x<0.5 ? exp(s-t)/2 : 0'",
                                        schemes[_i], pulled),
                                  "displacement"),
                            (2 - exp(-0.5)) / 2 + 0.5 / 1000, 1e-10);
    ck_assert_double_eq_tol(
        value(solve("bar %s %s kernel=0 modulus=exp(9*x*t) n=256", schemes[_i], pulled),
              "displacement"),
        -expm1(-9) / 9, 1e-9);
}

/* Adding 0 hides a product, and an odd spelling hides a convolution. */
START_TEST(shortcuts_for_structured_kernels_change_nothing)
{
    static const char *const kernels[][2] = {
        {"-2e-1*x**2/(1+t-s)*cos(x)", "-0.2*x^2*cos(x)/(1-s+t)+0"},
        {"exp(s-t)/(1+x)/2^x*t", "t*exp(s)/exp(t)/(1+x)/2^x+0"},
        {"x*exp(s-t)-x/2*(t-s)", "0+x*exp(s)/exp(t)-x*t/2+x*s/2"},
        {"exp(-(1+x)*(t-s))", "exp(s+x*s-t-x*t)"},
        {"x*exp(2*+t-s)/9", "x*exp(2*t)*exp(-s)/9+0"}};

    use_isa(_i);
    for (size_t i = 0; i < sizeof kernels / sizeof *kernels; i++) {
        const char *words = "bar n=4 steps=4 load=1 sampling=points kernel=%s";

        ck_assert_double_lt(
            field_distance(solve(words, kernels[i][0]), solve(words, kernels[i][1])), 1e-13);
    }
}

START_TEST(fast_history_takes_a_kernel_that_varies_in_space)
{
    static const char *const cases[] = {
        "bar %s n=8 load=1 steps=20 kernel=exp(-(1+5*x)*(t-s))",
        "bar %s n=8 load=1 steps=20 kernel=cos((3+x)*(t-s))",
        "bar %s n=8 load=1 steps=20 kernel=exp(x*(s-t))/4 singularity=0.5 grading=3",
        "solid %s n=1 steps=4 modulus=1+t kernel=exp(-(1+z)*(t-s))"};
    CboneRun *whole = solve(cases[_i], "collocation");
    const double size = value(whole, "displacement");
    CboneRun *fast = solve(cases[_i], "fast-history");

    ck_assert_double_lt(field_distance(whole, fast), 1e-9 * size);
    ck_assert_double_eq_tol(value(fast, "stress") / value(whole, "stress"), 1, 1e-9);
}

START_TEST(the_hanging_prism_is_exact)
{
    static const double U[][6] = {{0, 0, 4, 0, 0, 0.036},
                                  {0.5, 0.5, 4, -0.00075, -0.00075, 0.03585},
                                  {0.5, 0.5, 0, -0.00195, -0.00195, -0.00015},
                                  {0.5, 0, 2, -0.00135, 0, 0.021925}};
    static const char *const names[] = {"probe_x", "probe_y", "probe_z"};

    for (int k = 0; k < 4; k++) {
        CboneRun *run = solve("solid %s n=%d degree=4 steps=4 probe=%g,%g,%g", schemes[_i],
                              1 + k % 2, U[k][0], U[k][1], U[k][2]);
        const CboneMesh *mesh;
        const double *stress = cbone_get_field(run, "stress", &mesh);

        for (int c = 0; c < 3; c++)
            ck_assert_double_eq_tol(value(run, names[c]), U[k][3 + c] * SMOOTH_AT_1, 1e-12);
        ck_assert_double_lt(value(run, "error_l2"), 1e-12);
        for (ptrdiff_t i = 0; i < 6 * mesh->points; i++)
            ck_assert_double_eq_tol(
                stress[i], i % 6 == 2 ? (13 - 2 * mesh->x[i / 6 * 3 + 2]) * 3 / M_E : 0, 1e-9);
    }
}

/* The ageing bar as a solid with no lateral strain: u = (0, 0, sin(pi z) exp(t)). */
START_TEST(nodal_interpolation_keeps_the_order_in_space)
{
#define B "(2+z)"
#define D "exp(-(1+z)*t)"
#define M "(exp(t)*((1+t)/" B "-1/" B "^2)-" D "*(1/" B "-1/" B "^2))"
#define MZ "(exp(t)*(2/" B "^3-(1+t)/" B "^2)+" D "*(t*(1/" B "-1/" B "^2)+1/" B "^2-2/" B "^3))"
    const char *words =
        "solid order=%d n=%d steps=2 length=1 poisson=0 modulus=2+z*t clamped=top,bottom "
        "'displacement=left:0,0,free; right:0,0,free; front:0,0,free; back:0,0,free' "
        "kernel=(1+s)/2*exp(-(1+z)*(t-s))/(2+z*t) exact=0,0,sin(pi*z)*exp(t) "
        "force=0,0,pi^2*sin(pi*z)*((2+z*t)*exp(t)-" M "/2)-pi*cos(pi*z)*(t*exp(t)-" MZ "/2)";
    const int n = _i == 1 ? 3 : 1;

    ck_assert_double_eq_tol(
        log2(value(solve(words, _i, n), "error_l2") / value(solve(words, _i, 2 * n), "error_l2")),
        _i + 1, 0.2);
}

/* A unit corner of a cube, with its slope facing inwards, and a second piece if wanted. */
static void write_corner(const char *more)
{
    write_file("corner.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n5\n"
                             "2 1 \"x\"\n2 2 \"y\"\n2 3 \"z\"\n2 4 \"slope\"\n3 5 \"body\"\n"
                             "$EndPhysicalNames\n$Nodes\n8\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n"
                             "5 5 0 0\n6 6 0 0\n7 5 1 0\n8 5 0 1\n$EndNodes\n$Elements\n");
    shell_ok("printf '%d\\n1 2 2 1 1 1 3 4\\n2 2 2 2 2 1 2 4\\n3 2 2 3 3 1 2 3\\n"
             "4 2 2 4 4 2 4 3\\n5 4 2 5 5 1 3 2 4\\n%s$EndElements\\n' >> corner.msh",
             *more ? 6 : 5, more);
}

START_TEST(a_meshed_body_creeps_under_pressure_and_relaxes_when_held)
{
    const char *words = "solid mesh=corner.msh order=%d steps=16 " STANDARD " probe=0.2,0.3,0.4 "
                        "'displacement=x:0,free,free; y:free,0,free; 3:free,free,0%s' %s";
    const double strain = -5 * (1 - 2 * 0.3) / 1000 * (2 - exp(-0.5));

    write_corner("");
    ck_assert_double_eq_tol(value(solve(words, _i, "", "pressure=slope:5"), "probe_y"),
                            0.3 * strain, 1e-13);
    ck_assert_double_eq_tol(
        value(solve(words, _i, "", "traction=slope:-5/3^0.5,-5/3^0.5,-5/3^0.5"), "probe_z"),
        0.4 * strain, 1e-13);
    /* Simple shear: the stress is G gamma, and von Mises's is sqrt(3) times that. */
    ck_assert_double_eq_tol(value(solve(words, _i, "; body:z/100,0,0", ""), "stress"),
                            sqrt(3) * 10 / 2.6 * (1 + exp(-1)) / 2, 1e-10);
    assert_contains(shell_ok("cbone run solid mesh=corner.msh clamped=z weight=1 --out u.vtu "
                             "&& cat u.vtu"),
                    "von_mises");
}

START_TEST(an_iterative_solver_will_do)
{
    ck_assert_double_lt(value(solve("solid n=1 steps=4 solver=pcg"), "error_l2"), 1e-8);
}

START_TEST(says_what_is_wrong)
{
    static const char *const cases[][2] = {
        {"bar modulus=x-0.5", "must be positive"},
        {"bar modulus=abs(t-0.5)", "must be positive"},
        {"bar left_stress=0 right_stress=1", "move freely"},
        {"bar right=1 right_stress=1", "not both"},
        {"bar probe=1.5", "outside"},
        {"solid modulus=0", "must be positive"},
        {"solid poisson=0.5", "poisson"},
        {"solid order=1 n=3", "even"},
        {"solid probe=1,0,0", "outside"},
        {"solid traction=bottom:0,0,1", "move freely"},
        {"solid displacement=top:free,free,0", "move freely"},
        {"solid clamped=lid", "bottom"},
        {"solid clamped=top traction=bottom:1", "should have 3"},
        {"solid clamped=top pressure=1", "group:p"},
        {"solid mesh=corner.msh n=3", "belong to the prism"},
        {"solid mesh=corner.msh clamped=z", "(5, 0, 0)"},
        {"solid mesh=corner.msh clamped=body traction=body:0,0,1", "faces"}};

    write_corner("6 4 2 5 5 5 6 7 8\\n");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        ends_as(CBONE_BAD_INPUT, cases[i][1], "%s", cases[i][0]);
    ends_as(CBONE_UNSUPPORTED, "ages", "bar fast-history");
    ck_assert(warns(solve("bar modulus=3"), "load=0"));
    ck_assert(warns(solve("solid n=1 steps=1 clamped=top"), "nothing loads"));
}

START_TEST(leftover_defaults_and_unresolved_data_are_warned_of)
{
    static const char *const doubtful[][2] = {
        {"solid n=1 clamped=top traction=bottom:0,0,1", "kernel is still"},
        {"solid n=1 kernel=exp(s-t)/2", "forcing=1"},
        {"bar load=1", "kernel is still"},
        {"bar modulus=1 kernel=1 load=1 t_end=20", "resolve the solution"},
        {"solid n=1 kernel=1 forcing=1 t_end=20", "resolve the solution"},
        {"solid n=1 kernel=0 forcing=abs(t-5)<1 t_end=100", "steps do not resolve the forcing"},
        {"bar kernel=0 load=x*(abs(t-5)<1) t_end=100", "steps do not resolve a load"},
        {"bar kernel=0 load=0 right=abs(t-5)<1 t_end=100", "resolve a given displacement"},
        {"bar modulus=1 kernel=0 load=1000*(abs(x-0.4)<0.002)", "elements do not resolve a load"},
        {"bar modulus=1+999*(x>0.33) kernel=0 right_stress=1 load=0", "resolve the modulus"},
        {"bar modulus=1+999*(x>0.3349) kernel=0 right_stress=1 load=0", "resolve the modulus"},
        {"bar kernel=(abs(x-0.4)<0.002)*exp(s-t) load=1", "resolve the kernel"},
        {"solid n=1 kernel=0 clamped=top modulus=1+999*(z>1.3) weight=1", "resolve the modulus"},
        {"solid n=1 kernel=0 clamped=top pressure=left:abs(z-1.2)<0.02", "resolve a load"}};
    static const char *const sound[] = {
        "bar",
        "bar order=1 n=8",
        "bar modulus=1+999*(x>0.25) kernel=0 right_stress=t>0.5 load=x<0.5",
        "solid n=1",
        "solid n=1 kernel=exp(s-t)/2 forcing=1",
        "solid n=1 kernel=0 clamped=top modulus=1+z+9*(z>2) pressure=left:z*t force=0,0,sin(z)"};

    for (size_t i = 0; i < sizeof doubtful / sizeof *doubtful; i++)
        ck_assert_msg(warns(solve("%s", doubtful[i][0]), doubtful[i][1]), "%s", doubtful[i][0]);
    for (size_t i = 0; i < sizeof sound / sizeof *sound; i++)
        ck_assert_msg(!warns(solve("%s", sound[i]), ""), "%s", sound[i]);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, leftover_defaults_and_unresolved_data_are_warned_of);
    tcase_add_loop_test(tests, the_ageing_bar_has_the_known_errors_and_orders, 0, 2);
    tcase_add_loop_test(tests, a_bar_creeps_and_relaxes, 0, 2);
    tcase_add_loop_test(tests, layers_and_uneven_ageing_are_exact, 0, 2);
    tcase_add_loop_test(tests, shortcuts_for_structured_kernels_change_nothing, 0, ISA_COUNT);
    tcase_add_loop_test(tests, fast_history_takes_a_kernel_that_varies_in_space, 0, 4);
    tcase_add_loop_test(tests, the_hanging_prism_is_exact, 0, 2);
    tcase_add_loop_test(tests, nodal_interpolation_keeps_the_order_in_space, 1, 3);
    tcase_add_loop_test(tests, a_meshed_body_creeps_under_pressure_and_relaxes_when_held, 1, 3);
    tcase_add_test(tests, an_iterative_solver_will_do);
    tcase_add_test(tests, says_what_is_wrong);
}
