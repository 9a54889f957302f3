/* The tables hold errors measured with an independent implementation of each method. */
#include <support.h>

static const char *const norms[] = {"error_l2",    "error_h1",       "error_u2",
                                    "error_u2_h1", "error_pressure", "error_pressure_h1"};
static const double floors[] = {1e-12, 1e-12, 1e-12, 1e-12, 1e-9, 1e-8};

static void within_table(CboneRun *run, int norm, double listed)
{
    ck_assert_double_le(value(run, norms[norm]), fmax(3 * listed, floors[norm]));
    if (listed > floors[norm])
        ck_assert_double_ge(value(run, norms[norm]), listed / 3);
}

START_TEST(straight_interface_has_the_known_errors)
{
    static const char *const schemes[] = {"legendre", "chebyshev:nodes=legendre", "chebyshev"};
    static const double table[][4][6] = {{{9.1e-4, 6.0e-3, 2.3e-4, 1.9e-3, 1.8e-2, 1.7e-1},
                                          {1.8e-7, 2.2e-6, 2.3e-8, 4.0e-7, 3.3e-6, 1.0e-4},
                                          {1.3e-11, 2.4e-10, 1.2e-12, 3.2e-11, 2.6e-10, 1.6e-8},
                                          {2.6e-14, 4.2e-13, 2.5e-14, 3.8e-13, 3.3e-12, 1.6e-10}},
                                         {{1.1e-3, 5.7e-3, 7.6e-4, 5.3e-3, 3.5e-2, 2.2e-1},
                                          {1.9e-7, 2.2e-6, 7.6e-8, 1.0e-6, 7.3e-6, 1.6e-4},
                                          {1.3e-11, 2.4e-10, 3.3e-12, 9.0e-11, 6.2e-10, 2.8e-8},
                                          {1.8e-14, 2.6e-13, 1.3e-14, 1.6e-13, 2.1e-12, 1.0e-10}},
                                         {{6.5e-3, 6.9e-2, 2.9e-3, 3.7e-2, 4.7e-1, 3.2},
                                          {3.1e-6, 8.9e-5, 1.2e-6, 3.7e-5, 4.5e-4, 9.3e-3},
                                          {4.4e-10, 2.2e-8, 1.6e-10, 8.1e-9, 9.7e-8, 4.1e-6},
                                          {1.2e-13, 2.0e-12, 8.8e-14, 1.1e-12, 9.0e-12, 7.0e-10}}};
    static const double unknowns[] = {233, 625, 1209, 1985};

    for (int row = 0; row < 4; row++) {
        CboneRun *run = solve("stokes %s example=1 n=%d", schemes[_i], 6 + 4 * row);

        ck_assert_double_eq(value(run, "unknowns"), unknowns[row]);
        for (int norm = 0; norm < 6; norm++)
            within_table(run, norm, table[_i][row][norm]);
    }
}

START_TEST(circles_have_the_known_errors)
{
    static const double table[][4][2] = {
        {{4.4e-3, 2.4e-2}, {7.7e-6, 3.2e-5}, {1.5e-7, 1.9e-7}, {3.6e-9, 5.6e-9}},
        {{1.1e-4, 2.7e-4}, {1.4e-8, 7.8e-8}, {6.1e-13, 5.7e-12}},
        {{9.4e-5, 2.8e-4}, {1.3e-8, 8.1e-8}, {6.0e-13, 5.7e-12}},
        {{3.7e-3, 2.4e-2}, {1.3e-5, 3.3e-5}, {2.8e-7, 2.9e-7}},
        {{1.5e-4, 2.5e-4}, {7.4e-9, 1.8e-8}, {1.0e-13, 3.9e-13}},
        {{2.0e-5, 3.7e-5}, {9.6e-10, 2.7e-9}, {1.2e-14, 4.7e-14}}};

    for (int row = 0; row < 4 && table[_i][row][0] > 0; row++) {
        CboneRun *run = solve("stokes legendre patches=%d example=%d n=%d", _i < 3 ? 5 : 9,
                              2 + _i % 3, 6 + 4 * row);

        within_table(run, 0, table[_i][row][0]);
        within_table(run, 2, table[_i][row][0]);
        within_table(run, 4, table[_i][row][1]);
    }
}

START_TEST(collocation_converges_spectrally_on_curved_patches)
{
    double before[2] = {10, 100};

    for (int n = 5; n <= 13; n += 4) {
        CboneRun *run = solve("stokes chebyshev example=%d n=%d", _i, n);
        const double now[] = {value(run, "error_l2"), value(run, "error_pressure")};

        for (int k = 0; k < 2; k++) {
            ck_assert_double_lt(now[k], before[k] / 20);
            before[k] = now[k];
        }
    }
    ck_assert_double_lt(before[0], 1e-5);
}

START_TEST(probes_go_through_the_polynomial)
{
    CboneRun *run = solve("stokes n=14 probe=0.5,0.5");

    ck_assert_double_eq_tol(value(run, "probe"), 1.0 / 24 + exp(0.5) + 1, 1e-8);
    ck_assert_double_eq_tol(value(run, "probe_u2"), -1.0 / 16, 1e-8);
    ck_assert_double_eq_tol(value(run, "probe_pressure"), -0.125, 1e-8);
    run = solve("stokes example=4 patches=5 n=12 probe=0.7,0.7"); /* by a pinched corner */
    ck_assert_double_eq_tol(value(run, "probe"), -0.02 * 0.7, 1e-6);
    ck_assert_double_eq_tol(value(run, "probe_pressure"), 1, 1e-5);
}

/* Laplace's law: a drop at rest holds the pressure gamma/R, whichever fluid is called +. */
START_TEST(surface_tension_raises_the_pressure_in_a_drop)
{
    const char *drop = "n=10 box=0,3,1,3 'interface_force=-2*kappa*nx, -2*kappa*ny' "
                       "viscosity_minus=50 pressure_integral=pi probe=1.1,2.3";
    CboneRun *run = solve("stokes %s 'interface=%s((x-1.2)^2+(y-2.1)^2-0.25)' %s",
                          _i % 2 ? "chebyshev" : "legendre", _i / 2 ? "-" : "", drop);

    ck_assert_double_eq_tol(value(run, "probe_pressure"), 4, 1e-5);
    ck_assert_double_lt(value(run, "max_speed"), 1e-6);
    ck_assert_ptr_null(cbone_get_warning(run, 0));
}

/* With psi = phi^2, u = (psi_y, -psi_x) is 0 on phi = 0, and may be joined to a fluid at rest.
 * There nu du/dn = 2 nu (n.grad phi) (phi_y, -phi_x). */
START_TEST(own_curved_interfaces_converge)
{
    static const char *const flows[] = {
        "box=-3,4,-2,2 interface=x^2/4+y^2-1 viscosity_minus=3 'force_minus=-77*y, 11.5*x' "
        "'interface_force=-12*y*(nx*x/2+2*ny*y)+x*y*nx, 3*x*(nx*x/2+2*ny*y)+x*y*ny' exact=0,0,0 "
        "'exact_minus=4*y*(x^2/4+y^2-1), -x*(x^2/4+y^2-1), x*y'",
        "interface=y-x^2/4 viscosity_minus=3 'velocity_minus=2*(y-x^2/4), x*(y-x^2/4)' "
        "'force_minus=3, 4.5*x' 'interface_force=-6*(ny-nx*x/2), -3*x*(ny-nx*x/2)' exact=0,0,0 "
        "'exact_minus=2*(y-x^2/4), x*(y-x^2/4), 0'"};
    CboneRun *run = solve("stokes %s n=12 %s", _i % 2 ? "chebyshev" : "legendre", flows[_i / 2]);

    ck_assert_double_lt(value(run, "error_l2"), 1e-7);
    ck_assert_double_lt(value(run, "error_pressure"), 1e-5);
}

START_TEST(units_and_contrasts_cost_no_digits)
{
    CboneRun *run = solve("stokes example=2 viscosity_minus=%s", _i ? "1e6" : "1e-3");

    ck_assert_double_lt(value(run, "error_l2"), 1e-4);
    /* Two layers in shear, in micrometres: the speed at the interface is 1/(1+4) of the lid's. */
    run = solve("stokes n=4 box=0,1e-6,0,2e-6 interface=y-1e-6 viscosity_plus=1e%d "
                "viscosity_minus=4e%d 'velocity=0.2+0.8*(y*1e6-1),0' velocity_minus=0.2e6*y,0 "
                "probe=0.3e-6,1e-6",
                _i ? 20 : -5, _i ? 20 : -5);
    ck_assert_double_eq_tol(value(run, "probe"), 0.2, 1e-12);
}

START_TEST(the_pressure_jumps_within_the_fields)
{
    const CboneMesh *mesh;
    const double *p = cbone_get_field(solve("stokes example=3"), "pressure", &mesh);
    double area[2] = {0};

    for (ptrdiff_t c = 0; c < mesh->cells; c++) {
        const double level = round(p[mesh->nodes[mesh->first[c]]]);

        for (int32_t k = mesh->first[c]; k < mesh->first[c + 1]; k++)
            ck_assert_double_eq_tol(p[mesh->nodes[k]], level, 1e-5);
        area[level == 1] += cbone_cell_measure(mesh, c);
    }
    ck_assert_double_eq_tol(area[0] + area[1], 16, 1e-9);
    ck_assert_double_eq_tol(area[1], M_PI, 0.01);
}

START_TEST(threads_do_not_change_the_numbers)
{
    use_threads(1);
    CboneRun *one = solve("stokes example=2 n=11");

    use_threads(2);
    ck_assert_double_eq(field_distance(one, solve("stokes example=2 n=11")), 0);
}

START_TEST(says_what_is_wrong)
{
    static const char *const cases[][2] = {
        {"viscosity_minus=0", "viscosity_minus"},
        {"interface=x velocity=-x,0", "net inflow of 4"},
        {"interface=x velocity=x*1e-6+y,0", "net outflow"},
        {"interface=x^2+y^2-1.2", "leaves the box"},
        {"interface=x^2+y^2-1", "touches"},
        {"interface=x^2+y^2-9", "leaves the box"},
        {"interface=(x-0.8)^2+y^2-0.25", "leaves the box"},
        {"'interface=min((x-0.3)^2+y^2-0.16, (x+0.7)^2+y^2-0.01)'", "one smooth curve"},
        {"force=x", "needs 2 formulas"},
        {"box=1,0,0,1", "left < right"},
        {"patches=5", "closed interface"},
        {"example=3 centre=1.5,0", "inside the interface"},
        {"probe=2,0", "outside the box"}};

    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        ends_as(CBONE_BAD_INPUT, cases[i][1], "stokes %s", cases[i][0]);
    ends_as(CBONE_UNSUPPORTED, "legendre", "stokes chebyshev example=2 patches=5");
    ck_assert(warns(solve("stokes interface=x n=8 'velocity=(y>0.999),0'"), "does not resolve"));
    ck_assert(isnan(cbone_get_value(solve("stokes n=4 viscosity_plus=2"), "error_l2")));
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, straight_interface_has_the_known_errors, 0, 3);
    tcase_add_loop_test(tests, circles_have_the_known_errors, 0, 6);
    tcase_add_loop_test(tests, collocation_converges_spectrally_on_curved_patches, 2, 5);
    tcase_add_test(tests, probes_go_through_the_polynomial);
    tcase_add_loop_test(tests, surface_tension_raises_the_pressure_in_a_drop, 0, 4);
    tcase_add_loop_test(tests, own_curved_interfaces_converge, 0, 4);
    tcase_add_loop_test(tests, units_and_contrasts_cost_no_digits, 0, 2);
    tcase_add_test(tests, the_pressure_jumps_within_the_fields);
    tcase_add_test(tests, threads_do_not_change_the_numbers);
    tcase_add_test(tests, says_what_is_wrong);
}
