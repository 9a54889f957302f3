/* Plates and shells against closed forms and published values. */
#include "meshes.h"

#define assert_near(found, wanted, share) ck_assert_double_eq_tol((found) / (wanted), 1, share)

/* A thin plate with D = 1 and a mass of 1 per area. */
#define UNIT "thickness=1e-3 young=10.92e9 poisson=0.3 density=1000"

static const struct {
    const char *element;
    double deflection; /* of the default plate at n=20, from a separate implementation */
} plates[] = {{"dkt", 3.5049e-6},       {"mitc4", 4.1261e-6},     {"mindlin", 4.1292e-6},
              {"rectangle", 3.5049e-6}, {"poly-quad", 3.5049e-6}, {"poly-triangle", 3.5379e-6}};

START_TEST(each_element_gives_its_reference_deflection)
{
    CboneRun *run = solve("plate %s n=20", plates[_i].element);

    assert_near(value(run, "deflection"), plates[_i].deflection, 3e-5);
    assert_near(value(run, "reaction"), -50000, 1e-10);
    ck_assert_ptr_null(cbone_get_warning(run, 0));
}

/* Navier's series: the centre has w = 0.00406235 q/D and Mx = 0.0478864 q. */
START_TEST(a_thin_simply_supported_plate_converges_to_naviers)
{
    double error[2];

    for (int level = 0; level < 2; level++) {
        const int n = 12 << level;
        CboneRun *run = solve("plate %s n=%d simple=all pressure=1 " UNIT, plates[_i].element, n);

        error[level] = fabs(value(run, "deflection") / 0.00406235266 - 1);
        assert_near(cbone_get_field(run, "moment_x", NULL)[n * (n + 2) / 2], 0.0478864, 0.03);
    }
    ck_assert_double_lt(error[1], 0.01);
    ck_assert_double_lt(error[1], error[0] / 3);
}

/* Reciprocity: a force at one place moves another as much as the other way round. */
START_TEST(point_forces_act_on_and_between_nodes)
{
    const char *const plate = "plate mitc4 n=7 clamped=left simple=top pressure=0";

    assert_near(
        value(solve("plate n=32 simple=all pressure=0 force=1@0.5,0.5 " UNIT), "deflection"),
        0.0116008398, 3e-3);
    assert_near(value(solve("%s force=1@0.3,0.4 probe=0.9,0.2", plate), "probe"),
                value(solve("%s force=1@0.9,0.2 probe=0.3,0.4", plate), "probe"), 1e-9);
}

START_TEST(reactions_balance_the_loads_and_their_moments)
{
    const CboneMesh *mesh;
    CboneRun *run = solve("plate n=8 width=2 simple=left,right pressure=3*x*y "
                          "'force=5@0.3,0.7; 2@top'");
    const double *reaction = cbone_get_field(run, "reaction", &mesh);
    double moment = 0;

    for (ptrdiff_t p = 0; p < mesh->points; p++)
        moment += reaction[p] * mesh->x[2 * p];
    assert_near(value(run, "load"), 3 + 5 + 2, 1e-12);
    assert_near(value(run, "reaction"), -10, 1e-9);
    assert_near(moment, -(4 + 5 * 0.3 + 2), 1e-5);

    write_sheet("a.msh", (Sheet){4, 4, QUADS, .width = 2, .height = 1, .mixed = true});
    run = solve("shell mesh=a.msh clamped=left gravity=10 density=3 pressure=7@far traction=y,0,0");
    assert_near(value(run, "reaction_x"), -1, 1e-9);
    assert_near(value(run, "reaction_z"), 10 * 3 * 0.1 * 2 - 7, 1e-9);
    ck_assert(warns(run, "face against"));
}

static void turn(double x[3])
{
    const double along = x[0];

    x[0] = 0.8 * along - 0.6 * x[1];
    x[1] = 0.6 * along + 0.8 * x[1];
}

START_TEST(a_turned_mesh_gives_the_same_answer)
{
    const char *const element = plates[_i].element, *supports = "clamped=left simple=bottom,right";

    write_sheet("a.msh", (Sheet){6, 6, QUADS, 2, 1, 0, true, turn});
    CboneRun *turned = solve("plate %s mesh=a.msh %s", element, supports);
    CboneRun *plain = solve("plate %s n=6 width=2 %s", element, supports);

    assert_near(value(turned, "deflection"), value(plain, "deflection"), 1e-9);
    assert_near(value(turned, "stress"), value(plain, "stress"), 1e-9);
}

static void onto_a_disc(double x[3])
{
    const double a = x[0] - 1, b = x[1] - 1;

    x[0] = a * sqrt(1 - b * b / 2);
    x[1] = b * sqrt(1 - a * a / 2);
}

/* Holding the slope along each side of the polygon would give about a quarter of this. */
START_TEST(a_simply_supported_disc_is_not_clamped_by_its_corners)
{
    write_sheet("a.msh", (Sheet){24, 24, QUADS, 2, 2, 0, false, onto_a_disc});
    assert_near(value(solve("plate %s mesh=a.msh simple=all pressure=1 " UNIT, plates[_i].element),
                      "deflection"),
                5.3 / 1.3 / 64, 0.01);
}

START_TEST(six_node_triangles_are_cut_in_four)
{
    write_mesh("a.msh",
               "1 0 0 0\n2 .5 0 0\n3 1 0 0\n4 0 .5 0\n5 .5 .5 0\n6 1 .5 0\n7 0 1 0\n8 .5 1 0\n"
               "9 1 1 0\n",
               "1 9 0 1 3 9 2 6 5\n2 9 0 1 9 7 5 8 4\n3 8 1 1 1 7 4\n");
    assert_near(value(solve("plate mesh=a.msh simple=1 clamped=1"), "deflection"),
                value(solve("plate n=2 clamped=left"), "deflection"), 1e-12);
}

/* omega = pi^2 (i^2 + j^2), with both of each pair. */
START_TEST(modes_include_repeated_frequencies)
{
    static const double squares[] = {2, 5, 5, 8, 10, 10, 13, 13};
    CboneRun *run = solve("plate rectangle n=24 simple=all analysis=modes modes=8 " UNIT);
    char name[32];

    for (int k = 0; k < 8; k++) {
        snprintf(name, sizeof name, "frequency_%d", k + 1);
        assert_near(value(run, name), M_PI / 2 * squares[k], 0.01);
    }
    assert_near(value(run, "frequency_2"), value(run, "frequency_3"), 1e-9);
    assert_near(value(solve("plate n=24 analysis=modes modes=1 " UNIT), "frequency_1"),
                35.9851911 / (2 * M_PI), 0.003);
}

/* Asking for many takes the dense path; small units give eigenvalues below ARPACK's floor. */
START_TEST(frequencies_depend_on_neither_the_method_nor_the_units)
{
    const double third = value(solve("plate n=10 analysis=modes modes=81"), "frequency_3");

    assert_near(value(solve("plate n=10 analysis=modes"), "frequency_3"), third, 1e-9);
    assert_near(value(solve("plate n=10 analysis=modes density=7874e-20"), "frequency_3"),
                1e10 * third, 1e-9);
}

START_TEST(spoilt_mindlin_results_are_noticed)
{
    ck_assert(warns(solve("plate mindlin n=16 analysis=modes"), "hourglass"));
    ck_assert(!warns(solve("plate mindlin n=16 analysis=modes modes=1"), "hourglass"));
    ck_assert_int_eq(cbone_status(attempt("plate mitc4 n=16 thickness=1e-9")), CBONE_FAILED);
}

START_TEST(shells_give_the_benchmark_values)
{
    static const struct {
        const char *shape;
        double triangles, limit; /* at n=16 from a separate implementation; published */
    } shapes[] = {{"roof", 0.30034, 0.3024},
                  {"pinched-cylinder", 1.79006e-5, 1.8248e-5},
                  {"hemisphere", 0.08733, 0.094},
                  {"tube", 0.021173, 0.0205815}};
    CboneRun *run = solve("shell opt-dkt shape=%s n=16", shapes[_i].shape);

    assert_near(value(run, "deflection"), shapes[_i].triangles, 1e-4);
    ck_assert_double_lt(value(run, "imbalance"), 1e-7);
    assert_near(value(solve("shell flat-quad shape=%s n=%d", shapes[_i].shape, _i == 1 ? 32 : 16),
                      "deflection"),
                shapes[_i].limit, 0.025);
}

START_TEST(the_tube_vibrates_as_a_timoshenko_beam)
{
    CboneRun *run = solve("shell shape=tube n=16 analysis=modes modes=2");

    assert_near(value(run, "frequency_1"), 2.4895, 5e-5);
    assert_near(value(run, "frequency_2"), 2.5156, 0.011);
}

/* An octahedron with its faces in any order. Pressure inside does work p dV > 0 on every corner. */
START_TEST(pressure_inflates_a_closed_surface)
{
    write_mesh("a.msh", "1 1 0 0\n2 0 1 0\n3 -1 0 0\n4 0 -1 0\n5 0 0 1\n6 0 0 -1\n",
               "1 2 0 2 1 5\n2 2 0 3 2 5\n3 2 0 4 3 5\n4 2 0 1 4 5\n5 2 0 1 2 6\n6 2 0 2 3 6\n"
               "7 2 0 4 3 6\n8 2 0 4 1 6\n9 15 1 1 6\n");
    CboneRun *run = solve("shell mesh=a.msh clamped=1 pressure=1000");

    ck_assert_double_gt(cbone_get_field(run, "displacement", NULL)[0], 0);
    ck_assert_double_eq_tol(value(run, "load_z"), 0, 1e-10);
}

/* A sudden load in the shape of the first mode gives w = (1 - cos omega t) w_static. */
START_TEST(newmark_is_of_second_order)
{
    const char *const plate = "plate rectangle n=8 simple=all pressure=sin(pi*x)*sin(pi*y) " UNIT;
    const double omega = 2 * M_PI * value(solve("%s analysis=modes", plate), "frequency_1");
    const double exact = (1 - cos(0.4 * omega)) * value(solve("%s", plate), "deflection");
    CboneRun *fine = solve("%s analysis=transient t_end=0.4 dt=0.002", plate);
    CboneRun *coarse = solve("%s analysis=transient t_end=0.4 dt=0.004", plate);

    assert_near(value(coarse, "deflection") - exact, 4 * (value(fine, "deflection") - exact), 0.01);
    assert_near(value(fine, "peak_deflection"), 2 * exact / (1 - cos(0.4 * omega)), 1e-3);
    ck_assert_double_lt(value(fine, "imbalance"), 1e-10);
}

START_TEST(free_vibration_keeps_its_energy)
{
    const char *const models[] = {"plate n=8 initial=static pressure=5e4*(t<=0)",
                                  "plate mitc4 n=8 pressure=5e4*x*(t<1e-5)",
                                  "shell n=4 force=1e3*(t<1e-5),0,0@middle clamped=end"};
    CboneRun *run = start("%s analysis=transient t_end=0.01 dt=2e-5", models[_i]);

    cbone_advance(run, 1);
    const double energy = value(run, "energy");

    ck_assert_int_eq(cbone_advance(run, CBONE_TO_THE_END), CBONE_FINISHED);
    assert_near(value(run, "energy"), energy, 1e-10);
    ck_assert_double_lt(value(run, "energy_error"), 1e-10);
}

START_TEST(a_step_that_misses_the_motion_or_the_load_is_noticed)
{
    const char *const plate = "plate n=8 analysis=transient";
    CboneRun *run = solve("%s t_end=0.1 pressure=1e4*sin(2*pi*850*t)", plate);

    ck_assert(warns(run, "too long for this vibration") && warns(run, "too fast for dt"));
    ck_assert(warns(solve("%s t_end=0.1", plate), "too long for this vibration"));
    ck_assert(warns(solve("%s t_end=1 pressure=(t>0.0101)*(t<0.0109)", plate), "too fast for dt"));
    ck_assert_ptr_null(cbone_get_warning(solve("%s", plate), 0));
    ck_assert_ptr_null(cbone_get_warning(solve("%s t_end=1 pressure=x*sin(3*t)", plate), 0));
    ck_assert_ptr_null(cbone_get_warning(solve("%s initial=static pressure=(t<=0)", plate), 0));
}

START_TEST(a_pressure_between_the_samples_is_noticed)
{
    const char *element = plates[_i].element;

    ck_assert(warns(solve("plate %s pressure=(x-0.45)^2+(y-0.42)^2<0.005^2", element),
                    "too fast for this mesh"));
    ck_assert_ptr_null(cbone_get_warning(solve("plate %s pressure=sin(7*x)*y", element), 0));
}

START_TEST(a_transient_resumes_with_the_same_bits)
{
    const char *const run =
        "cbone run plate n=6 analysis=transient dt=1e-5 'pressure=1e4*sin(3e3*t)' "
        "--json";
    const char *whole = shell_ok("%s t_end=4e-4", run);
    const char *resumed = shell_ok("%s t_end=1e-4 --checkpoint a.ck >/dev/null && "
                                   "cbone run --resume a.ck t_end=4e-4 --json",
                                   run);

    for (const char *const *path = (const char *const[]){"$.runs[0].values.deflection",
                                                         "$.runs[0].values.peak_deflection",
                                                         "$.runs[0].values.energy_error", NULL};
         *path; path++)
        ck_assert_double_eq(json_number(resumed, *path), json_number(whole, *path));
}

START_TEST(converge_follows_the_deflection_or_the_frequency)
{
    const char *json =
        shell_ok("cbone converge plate dkt n=4 analysis=%s --json", _i ? "modes" : "static");

    ck_assert_double_eq_tol(json_number(json, "$.runs[0].values.order"), 2, 0.1);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, converge_follows_the_deflection_or_the_frequency, 0, 2);
    tcase_add_loop_test(tests, each_element_gives_its_reference_deflection, 0, 6);
    tcase_add_loop_test(tests, a_thin_simply_supported_plate_converges_to_naviers, 0, 6);
    tcase_add_test(tests, point_forces_act_on_and_between_nodes);
    tcase_add_test(tests, reactions_balance_the_loads_and_their_moments);
    tcase_add_loop_test(tests, a_turned_mesh_gives_the_same_answer, 0, 6);
    tcase_add_loop_test(tests, a_simply_supported_disc_is_not_clamped_by_its_corners, 0, 2);
    tcase_add_test(tests, six_node_triangles_are_cut_in_four);
    tcase_add_test(tests, modes_include_repeated_frequencies);
    tcase_add_test(tests, frequencies_depend_on_neither_the_method_nor_the_units);
    tcase_add_test(tests, spoilt_mindlin_results_are_noticed);
    tcase_add_loop_test(tests, shells_give_the_benchmark_values, 0, 4);
    tcase_add_test(tests, the_tube_vibrates_as_a_timoshenko_beam);
    tcase_add_test(tests, pressure_inflates_a_closed_surface);
    tcase_add_test(tests, newmark_is_of_second_order);
    tcase_add_loop_test(tests, free_vibration_keeps_its_energy, 0, 3);
    tcase_add_test(tests, a_step_that_misses_the_motion_or_the_load_is_noticed);
    tcase_add_loop_test(tests, a_pressure_between_the_samples_is_noticed, 0, 2);
    tcase_add_test(tests, a_transient_resumes_with_the_same_bits);
}
