/* The Gmsh reader, groups and interpolation. Refusals are tested through `plate`. */
#include <stdio.h>
#include <support.h>

/* A 2 x 1 rectangle: a quadrilateral and two triangles, one of them clockwise. The node numbers
 * have gaps and are out of order, node 5 is unused, and 2.2 lists element 8 again for a second
 * group. */
static const char old_text[] = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
                               "$PhysicalNames\n2\n1 1 \"left side\"\n2 1 \"all\"\n"
                               "$EndPhysicalNames\n$Nodes\n7\n"
                               "60 2 1 0\n10 0 0 0\n20 1 0 0\n30 2 0 0\n40 0 1 0\n50 1 1 0\n"
                               "5 9 9 9\n$EndNodes\n$Elements\n6\n1 15 2 0 1 5\n2 1 2 1 1 10 40\n"
                               "7 3 2 1 1 10 20 50 40\n8 2 2 1 2 20 30 60\n9 2 2 1 3 20 50 60\n"
                               "11 2 2 4 2 20 30 60\n$EndElements\n";

typedef struct {
    FILE *file;
    bool binary, swapped;
    int width;
} Writer;

/* One record. Each letter of `types` is an int, a size or a double. */
static void put(const Writer *w, const char *types, const double *values)
{
    for (; *types; types++, values++) {
        const int32_t narrow = (int32_t)*values;
        const int64_t wide = (int64_t)*values;
        const int size = *types == 'i' ? 4 : *types == 's' ? w->width : 8;
        const char *bytes = *types == 'd' ? (const void *)values
                            : size == 4   ? (const void *)&narrow
                                          : (const void *)&wide;

        if (!w->binary)
            fprintf(w->file, "%g%c", *values, types[1] ? ' ' : '\n');
        for (int i = 0; i < size && w->binary; i++)
            fputc(bytes[w->swapped ? size - 1 - i : i], w->file);
    }
}
#define PUT(types, ...) put(&w, types, (const double[]){__VA_ARGS__})

static Writer begin(const char *version, bool binary, bool swapped, int width)
{
    const Writer w = {fopen("a.msh", "wb"), binary, swapped, width};

    fprintf(w.file, "$MeshFormat\n%s %d %d\n", version, binary, width);
    if (binary)
        PUT("i", 1);
    fputs("\n$EndMeshFormat\n$PhysicalNames\n2\n1 1 \"left side\"\n2 1 \"all\"\n"
          "$EndPhysicalNames\n",
          w.file);
    return w;
}

static const double nodes[7][4] = {{60, 2, 1, 0}, {10, 0, 0, 0}, {20, 1, 0, 0}, {30, 2, 0, 0},
                                   {40, 0, 1, 0}, {50, 1, 1, 0}, {5, 9, 9, 9}};

static void write_old_binary(bool swapped)
{
    const Writer w = begin("2.2", true, swapped, 8);

    fputs("$Nodes\n7\n", w.file);
    for (int i = 0; i < 7; i++)
        put(&w, "iddd", nodes[i]);
    fputs("\n$EndNodes\n$Elements\n5\n", w.file);
    PUT("iiiiiiii", 1, 1, 2, 2, 1, 1, 10, 40);
    PUT("iiiiiiiiii", 3, 1, 2, 7, 1, 1, 10, 20, 50, 40);
    PUT("iiiiiiiii", 2, 3, 2, 8, 1, 2, 20, 30, 60);
    PUT("iiiiiiiiiiii", 9, 1, 3, 20, 50, 60, 11, 4, 2, 20, 30, 60);
    fputs("\n$EndElements\n", w.file);
    fclose(w.file);
}

static void write_new(bool binary, bool swapped, int width)
{
    const Writer w = begin("4.1", binary, swapped, width);

    fputs("$Entities\n", w.file);
    PUT("ssss", 0, 1, 2, 0);
    PUT("iddddddsis", 1, 0, 0, 0, 0, 1, 0, 1, -1, 0);
    PUT("iddddddsisi", 1, 0, 0, 0, 2, 1, 0, 1, 1, 1, 1);
    PUT("iddddddsiis", 2, 1, 0, 0, 2, 1, 0, 2, 1, 4, 0);
    fputs("\n$EndEntities\n$Nodes\n", w.file);
    PUT("ssss", 1, 7, 5, 60);
    PUT("iiis", 2, 1, 1, 7);
    for (int i = 0; i < 7; i++)
        put(&w, "s", nodes[i]);
    for (int i = 0; i < 7; i++)
        PUT("ddddd", nodes[i][1], nodes[i][2], nodes[i][3], 0.5, 0.5);
    fputs("\n$EndNodes\n$Elements\n", w.file);
    PUT("ssss", 4, 4, 2, 9);
    PUT("iiis", 1, 1, 1, 1), PUT("sss", 2, 10, 40);
    PUT("iiis", 2, 1, 3, 1), PUT("sssss", 7, 10, 20, 50, 40);
    PUT("iiis", 2, 2, 2, 1), PUT("ssss", 8, 20, 30, 60);
    PUT("iiis", 2, 1, 2, 1), PUT("ssss", 9, 20, 50, 60);
    fputs("\n$EndElements\n$NodeData\n1\n\"skipped\"\n$EndNodeData\n", w.file);
    fclose(w.file);
}

START_TEST(every_format_gives_the_same_mesh)
{
    CboneRun *run = start("elliptic-k");

    if (_i == 0)
        write_file("a.msh", old_text);
    else if (_i <= 2)
        write_old_binary(_i == 2);
    else
        write_new(_i > 3, _i == 5, _i == 6 ? 4 : 8);
    const CboneMeshFile *file = cbone_mesh_read(run, "a.msh");
    const CboneGroup *side = cbone_mesh_group(run, file, "test", "Left Side", 2);
    const CboneGroup *part = cbone_mesh_group(run, file, "test", "4", 1);

    ck_assert(file->dimension == 2 && file->body.points == 6 && file->body.cells == 3);
    for (int c = 0; c < 3; c++) {
        ck_assert_int_eq(file->cell_number[c], 7 + c);
        ck_assert_double_eq_tol(cbone_cell_measure(&file->body, c), c ? 0.5 : 1, 1e-15);
    }
    ck_assert(side->cells == 1 && side->dimension == 1 && file->all_cells == 4);
    ck_assert_int_eq(file->point_number[file->body.nodes[file->body.first[side->cell[0]] + 1]], 40);
    ck_assert(part->cells == 1 && part->cell[0] == 1);
    ck_assert_ptr_eq(cbone_mesh_group(run, file, "test", "1", 1), side);
    ck_assert_int_eq(cbone_mesh_group(run, file, "test", "1", 2)->cells, 3);
}

static double quadratic(const double *x)
{
    return 1 + x[0] * x[2] - 3 * x[1] * x[2] + x[0] * x[0] + 2 * x[1];
}

/* Moving one middle node by d adds d.grad(N) to the Jacobian, whose integral is d.n A/3 over the
 * two faces at that edge. */
START_TEST(ten_node_tetrahedra_are_quadratic)
{
    write_file("a.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n10\n1 0 0 0\n2 1 0 0\n"
                        "3 0 1 0\n4 0 0 1\n5 .5 0 0\n6 .5 .5 0\n7 0 .5 0\n8 0 0 .5\n9 0 .5 .5\n"
                        "10 .5 0 .5\n$EndNodes\n$Elements\n1\n1 11 0 1 2 3 4 5 6 7 8 9 10\n"
                        "$EndElements\n");
    CboneMesh mesh = cbone_mesh_read(start("elliptic-k"), "a.msh")->body;
    const double inside[3] = {0.1, 0.25, 0.4}, bulge[3] = {0.45, -0.05, 0.02};
    double f[10], x[30], found;

    for (ptrdiff_t j = 0; j < 10; j++)
        f[j] = quadratic(mesh.x + 3 * j);
    ck_assert(cbone_mesh_interpolate(&mesh, f, inside, &found));
    ck_assert_double_eq_tol(found, quadratic(inside), 1e-14);
    ck_assert(!cbone_mesh_interpolate(&mesh, f, bulge, &found));

    mesh.x = memcpy(x, mesh.x, sizeof x);
    x[3 * 4 + 1] = -0.1;
    for (ptrdiff_t j = 0; j < 10; j++)
        f[j] = x[3 * j + 1];
    ck_assert_double_eq_tol(cbone_cell_measure(&mesh, 0), 1.0 / 6 + 0.1 * 0.5 / 3, 1e-15);
    ck_assert(cbone_mesh_interpolate(&mesh, f, bulge, &found));
    ck_assert_double_eq_tol(found, bulge[1], 1e-14);
}

START_TEST(surfaces_are_found_in_the_plane_and_in_space)
{
    const double flat[] = {0, 0, 2, 0, 1.5, 1, 0, 2}, f[] = {0, 2, 4.5, 6}; /* x + 3 y */
    const double ridge[] = {0, 0, 0, 1, 0, 0, 0.5, 1, -0.2, 0.5, -1, -0.2};
    CboneMesh mesh = {.dimension = 2, .points = 4, .x = flat, .cells = 1};
    double found;

    mesh.kind = (const uint8_t[]){CBONE_QUAD};
    mesh.first = (const int32_t[]){0, 4};
    mesh.nodes = (const int32_t[]){0, 1, 2, 3};
    ck_assert(cbone_mesh_interpolate(&mesh, f, (const double[]){1.2, 0.9}, &found));
    ck_assert_double_eq_tol(found, 3.9, 1e-14);
    ck_assert(!cbone_mesh_interpolate(&mesh, f, (const double[]){1.8, 0.9}, &found));

    mesh = (CboneMesh){.dimension = 3, .points = 4, .x = ridge, .cells = 2};
    mesh.kind = (const uint8_t[]){CBONE_TRIANGLE, CBONE_TRIANGLE};
    mesh.first = (const int32_t[]){0, 3, 6};
    mesh.nodes = (const int32_t[]){0, 1, 2, 1, 0, 3};
    ck_assert(cbone_mesh_interpolate(&mesh, f, (const double[]){0.5, 0, 0.1}, &found));
    ck_assert_double_eq_tol(found, 1, 0.02);
    ck_assert(!cbone_mesh_interpolate(&mesh, f, (const double[]){0.5, 0, 0.3}, &found));
    ck_assert(!cbone_mesh_interpolate(&mesh, f, (const double[]){1.1, 0, 0}, &found));
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_format_gives_the_same_mesh, 0, 7);
    tcase_add_test(tests, ten_node_tetrahedra_are_quadratic);
    tcase_add_test(tests, surfaces_are_found_in_the_plane_and_in_space);
}
