/* Element matrices, rigid motions and patch tests. */
#include "../../plugins/structure/form/model.h"
#include "meshes.h"

static const char *const plates[] = {"dkt",       "mitc4",     "mindlin",
                                     "rectangle", "poly-quad", "poly-triangle"};
enum { DKT, MITC4, MINDLIN, RECTANGLE, POLY_QUAD, POLY_TRIANGLE, PLATES };

/* Returns its size. */
static int matrix_of_cell(const CboneModel *m, ptrdiff_t cell, double k[24 * 24])
{
    memset(k, 0, sizeof(double) * 24 * 24);
    m->system.elements.matrix(m->system.elements.data, cell, k);
    return m->system.elements.size;
}

/* Of a positive semidefinite matrix, by elimination with diagonal pivots. */
static int rank_of(int n, double *k)
{
    double first = 0, row[24];

    for (int rank = 0; rank < n; rank++) {
        ptrdiff_t p = 0;

        for (ptrdiff_t i = 0; i < n; i++)
            p = k[i * n + i] > k[p * n + p] ? i : p;
        first = fmax(first, k[p * n + p]);
        if (k[p * n + p] < 1e-11 * first)
            return rank;
        memcpy(row, k + p * n, sizeof(double) * n);
        for (int i = 0; i < n * n; i++)
            k[i] -= row[i / n] * row[i % n] / row[p];
    }
    return n;
}

/* The reference values are from a separate implementation of the published formulas. The first two
 * power sums of the eigenvalues are the trace and the sum of the squared entries. */
START_TEST(the_triangles_have_the_reference_matrices)
{
    static const double row[2][9] = {{60.475, 17.475, 23.6, -4.22884615, 6.09038462, 7.72307692,
                                      -56.24615385, 13.01538462, 24.92307692},
                                     {9.49316406, 2.33789062, -1.38378906, -2.16894531, -0.33789062,
                                      0.83496094, -7.32421875, -2, -5.09960938}};
    static const double eigenvalues[2][6] = {
        {3.20604048, 4.20276327, 6.83558525, 16.19357669, 40.80717970, 149.45317808},
        {0.12214201, 0.85537558, 7.13507348, 7.55781470, 20.70730486, 32.37033625}};
    const CboneSection section = {_i == BENDING ? 1 : 0.125, 120, 0.25, 1};
    const CboneFacet facet = {3, {0, 2, 0.5}, {0, 0, 1}, 1, &section};
    CboneStiffness k = {{0}};
    double trace = 0, squares = 0;

    model_of(start("shell opt-dkt n=1"))->element[_i]->stiffness(&facet, k);
    for (int i = 0; i < 9; i++) {
        ck_assert_double_eq_tol(k[0][i], row[_i][i], 1e-8);
        trace += k[i][i] - (i < 6 ? eigenvalues[_i][i] : 0);
        squares -= i < 6 ? pow(eigenvalues[_i][i], 2) : 0;
        for (int j = 0; j < 9; j++)
            squares += k[i][j] * k[i][j];
    }
    ck_assert_double_eq_tol(trace, 0, 1e-7);
    ck_assert_double_eq_tol(squares, 0, 1e-5);
}

/* u = -x y, v = (x^2 + nu y^2)/2 on a rectangle a x 1 has the energy E t a/24. */
START_TEST(two_optimal_triangles_bend_exactly)
{
    const double a = pow(4, _i - 1), nu = 0.15 * _i;
    const CboneSection section = {1, 24, nu, 1};
    double energy = 0;

    for (int side = -1; side <= 1; side += 2) {
        const double x = side * a / 2, y = side * 0.5;
        const CboneFacet f = {3, {-x, x, x}, {-y, -y, y}, a / 2, &section};
        CboneStiffness k = {{0}};
        double d[9];

        model_of(start("shell opt-dkt n=1"))->element[MEMBRANE]->stiffness(&f, k);
        for (int i = 0, u = 0; i < 3; i++, u += 3) {
            d[u] = -f.x[i] * f.y[i];
            d[u + 1] = (f.x[i] * f.x[i] + nu * f.y[i] * f.y[i]) / 2;
            d[u + 2] = f.x[i];
        }
        for (int i = 0; i < 81; i++)
            energy += d[i / 9] * k[i / 9][i % 9] * d[i % 9] / 2;
    }
    ck_assert_double_eq_tol(energy, a, 1e-10 * a);
}

static void turn(double x[3])
{
    const double along = x[0];

    x[0] = 3 + 0.8 * along - 0.6 * x[1];
    x[1] = 0.6 * along + 0.8 * x[1];
}

/* The largest force of the field c0 + c1 x + c2 y + c3 x^2 + c4 x y + c5 y^2 on an inner point,
 * over the largest term in any. */
static double patch_error(CboneRun *run, const double c[6])
{
    const CboneModel *m = model_of(run);
    double force[3 * 25] = {0}, k[24 * 24], d[12] = {0}, worst = 0, scale = 0;
    int corners;

    for (ptrdiff_t cell = 0; cell < m->surface.mesh.cells; cell++) {
        const int32_t *p = points_of(&m->surface.mesh, cell, &corners);
        const int n = matrix_of_cell(m, cell, k);

        for (int i = 0, w = 0; i < corners; i++, w += 3) {
            const double x = position(m, p[i])[0], y = position(m, p[i])[1];

            d[w] = c[0] + c[1] * x + c[2] * y + c[3] * x * x + c[4] * x * y + c[5] * y * y;
            d[w + 1] = c[1] + 2 * c[3] * x + c[4] * y;
            d[w + 2] = c[2] + c[4] * x + 2 * c[5] * y;
        }
        for (int i = 0; i < 3 * corners; i++)
            for (int j = 0; j < 3 * corners; j++) {
                force[3 * p[i / 3] + i % 3] += k[i * n + j] * d[j];
                scale = fmax(scale, fabs(k[i * n + j] * d[j]));
            }
    }
    for (int i = 0; i < m->n; i++)
        if (!m->fixed[i / 3] || (c[3] == 0 && c[4] == 0)) /* a rigid motion has no force anywhere */
            worst = fmax(worst, fabs(force[i]));
    return worst / scale;
}

static const double rigid[6] = {1, 2, -3}, curved[6] = {0, 0, 0, 1, -2, 0.5};

START_TEST(a_plate_element_moves_freely_in_three_ways)
{
    double k[24 * 24];

    write_sheet("a.msh", (Sheet){4, 4, QUADS, 2, 1, _i == RECTANGLE ? 0 : 0.25, true, turn});
    CboneRun *run = start("plate %s mesh=a.msh", plates[_i]);
    const int n = matrix_of_cell(model_of(run), 5, k);

    ck_assert_int_eq(n - rank_of(n, k), _i == MINDLIN ? 5 : 3);
    ck_assert_double_lt(patch_error(run, rigid), 1e-11);
}

START_TEST(the_patch_test_holds_unless_there_is_a_warning)
{
    write_sheet("even.msh", (Sheet){4, 4, QUADS, 1, 2, 0, true, turn});
    write_sheet("odd.msh", (Sheet){4, 4, QUADS, 2, 1, 0.25, true, NULL});
    CboneRun *run = start("plate %s mesh=even.msh", plates[_i]);

    ck_assert_double_lt(patch_error(run, curved), 1e-12);
    ck_assert_ptr_null(cbone_get_warning(run, 0));
    if (_i == RECTANGLE ||
        _i == MINDLIN) /* whose one shear point is exact on parallelograms only */
        return;
    run = start("plate %s mesh=odd.msh", plates[_i]);
    ck_assert(warns(run, "patch test") == (_i >= POLY_QUAD));
    if (_i >= POLY_QUAD)
        ck_assert_double_gt(patch_error(run, curved), 1e-4);
    else
        ck_assert_double_lt(patch_error(run, curved), 1e-12);
}

START_TEST(alternating_diagonals_spoil_the_polynomial_triangle)
{
    write_sheet("a.msh", (Sheet){32, 32, ALTERNATING, .width = 1, .height = 1});
    CboneRun *run = solve("plate poly-triangle mesh=a.msh");

    ck_assert(warns(run, "patch test"));
    ck_assert_double_eq_tol(value(run, "deflection") / 3.487631e-6, 1.16, 0.02);
}

START_TEST(the_polynomial_triangle_warns_of_bad_shapes_and_free_edges)
{
    static const char *const sides[] = {"width=1.5", "width=1.6", "width=2", "width=10",
                                        "height=10"};

    for (int i = 0; i < 5; i++)
        ck_assert(warns(solve("plate poly-triangle %s", sides[i]), "converges slowly"));
    ck_assert(warns(solve("plate poly-triangle simple=left,right"), "free edge"));
    ck_assert_ptr_null(cbone_get_warning(solve("plate poly-triangle height=1.6 simple=all"), 0));
}

static void warp(double x[3])
{
    x[2] = 0.4 * x[0] * x[1] + 0.3 * x[0];
    turn(x);
}

START_TEST(a_skew_shell_element_moves_freely_in_six_ways)
{
    const double shift[3] = {1, -2, 0.5}, spin[3] = {0.3, 0.7, -1.1};
    double k[24 * 24], d[24];
    int corners;

    write_sheet("a.msh", (Sheet){2, 2, QUADS, 2, 1.5, 0.3, false, warp});
    const CboneModel *m = model_of(
        start("shell %s mesh=a.msh clamped=left young=1 gravity=1", _i ? "flat-quad" : "opt-dkt"));
    const int32_t *p = points_of(&m->surface.mesh, 1, &corners);
    const int n = matrix_of_cell(m, 1, k);

    for (int i = 0; i < n; i++)
        d[i] = i % 6 < 3 ? shift[i % 3] + cross(spin, position(m, p[i / 6])).x[i % 3] : spin[i % 3];
    for (int i = 0; i < n; i++) {
        double force = 0;

        for (int j = 0; j < n; j++)
            force += k[i * n + j] * d[j];
        ck_assert_double_eq_tol(force, 0, 1e-14);
    }
    ck_assert_int_eq(n - rank_of(n, k), 6);
}

/* A pull of 6 on each end of a sheet 0.1 thick and 1.5 high. One clamped corner stops rigid motion.
 * The optimal triangle passes only if the edge moments are right. */
START_TEST(a_pulled_membrane_has_a_uniform_stress)
{
    const CboneMesh *mesh;

    write_sheet("a.msh", (Sheet){4, 3, QUADS, 2, 1.5, 0.3, true, turn});
    CboneRun *run = solve("shell %s mesh=a.msh clamped=corner young=1000 poisson=0.25 "
                          "'force=4.8,3.6,0@right; -4.8,-3.6,0@left'",
                          _i ? "flat-quad" : "opt-dkt");
    const double *stress = cbone_get_field(run, "stress", &mesh);
    const double *force = cbone_get_field(run, "membrane_force", NULL);

    for (ptrdiff_t p = 0; p < mesh->points; p++) {
        ck_assert_double_eq_tol(stress[p], 40, 1e-8);
        ck_assert_double_eq_tol(force[6 * p + 3], 4 * 0.8 * 0.6, 1e-9);
    }
    ck_assert_double_eq_tol(value(run, "deflection"), 0.04 * hypot(2, 0.25 * 1.5), 1e-9);
}

/* The mean deflection under a load is twice the energy over that load. */
START_TEST(cantilevers_match_a_separate_implementation)
{
    write_sheet("deep.msh", (Sheet){8, 2, TRIANGLES, .width = 48, .height = 12});
    write_sheet("strip.msh", (Sheet){8, 2, TRIANGLES, .width = 10, .height = 1});
    CboneRun *deep = solve("shell mesh=deep.msh clamped=left force=0,40,0@right thickness=1 "
                           "young=30000 poisson=0.25");
    CboneRun *strip =
        solve("plate mesh=strip.msh clamped=left force=1@right pressure=0 young=1.2e6 poisson=0");

    ck_assert_double_eq_tol(2 * value(deep, "energy") / 40, 0.352657, 1e-6);
    ck_assert_double_eq_tol(2 * value(strip, "energy"), 3.330257, 1e-5);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_triangles_have_the_reference_matrices, 0, ACTIONS);
    tcase_add_loop_test(tests, two_optimal_triangles_bend_exactly, 0, 4);
    tcase_add_loop_test(tests, a_plate_element_moves_freely_in_three_ways, 0, PLATES);
    tcase_add_loop_test(tests, the_patch_test_holds_unless_there_is_a_warning, 0, PLATES);
    tcase_add_test(tests, alternating_diagonals_spoil_the_polynomial_triangle);
    tcase_add_test(tests, the_polynomial_triangle_warns_of_bad_shapes_and_free_edges);
    tcase_add_loop_test(tests, a_skew_shell_element_moves_freely_in_six_ways, 0, 2);
    tcase_add_loop_test(tests, a_pulled_membrane_has_a_uniform_stress, 0, 2);
    tcase_add_test(tests, cantilevers_match_a_separate_implementation);
}
