/* Models and mesh files that must not give a number. */
#include "meshes.h"

static const struct {
    const char *words, *says;
} bad_models[] = {
    {"plate clamped=none", "can move freely"},
    {"plate simple=left", "can move freely"},
    {"plate mesh=a.msh simple=corner analysis=modes", "can move freely"},
    {"shell mesh=a.msh gravity=9.81", "can move freely"},
    {"shell mesh=a.msh gravity=9.81 'fixed=z@all; x,y@corner'", "1 of the 6"},
    {"plate n=1", "every node is supported"},
    {"plate clamped=outer", "left (1, curves), right (2, curves)"},
    {"plate mesh=a.msh clamped=9", "near (5, surfaces)"},
    {"plate mesh=a.msh n=4", "n= has no effect"},
    {"plate force=1000", "force=1000@0.5,0.5"},
    {"plate force=1@0.5,1.01", "outside the plate"},
    {"plate pressure=sin(t)", "analysis=transient"},
    {"plate dt=1e-3", "analysis=transient"},
    {"plate n=2 analysis=modes modes=2", "has only 1"},
    {"shell mesh=a.msh clamped=left pressure=1@top", "acts on surfaces"},
    {"shell fixed=w@end", "none of x, y, z"},
    {"shell shape=tube n=2", "at least 3"},

};

START_TEST(bad_models_are_refused)
{
    write_sheet("a.msh", (Sheet){3, 3, QUADS, .width = 1, .height = 1});
    ends_as(CBONE_BAD_INPUT, bad_models[_i].says, "%s", bad_models[_i].words);
}

static const char nodes[] = "1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 2 0 0\n6 .25 .25 0\n7 3 0 0\n"
                            "8 3 1 0\n9 0 0 1\n10 .3 .4 0\n";
static const struct {
    const char *words, *elements;
    CboneStatus status;
    const char *says;
} bad_meshes[] = {
    {"plate", "1 2 0 1 2 3\n17 2 0 1 2 5\n", CBONE_BAD_INPUT, "element 17 is degenerate"},
    {"plate", "17 3 0 1 2 3 3\n", CBONE_BAD_INPUT, "element 17 is degenerate"},
    {"plate", "17 3 0 1 2 4 8\n", CBONE_BAD_INPUT, "element 17 is degenerate"},
    {"plate", "1 2 0 1 2 3\n17 2 0 1 2 4\n", CBONE_BAD_INPUT, "1 and 17 overlap"},
    {"plate", "17 2 0 1 2 33\n", CBONE_BAD_INPUT, "element 17 uses node 33"},
    {"plate", "1 2 0 1 2\n", CBONE_BAD_INPUT, "a.msh:19: this line"},
    {"plate", "1 5 0 1 2 3 4 5 6 7 8\n", CBONE_BAD_INPUT, "hexahedra"},
    {"plate", "1 2 0 1 2 9\n", CBONE_BAD_INPUT, "use shell"},
    {"shell", "1 4 0 1 2 4 9\n", CBONE_BAD_INPUT, "fills a volume"},
    {"plate", "", CBONE_BAD_INPUT, "no surface"},
    {"plate", "1 2 0 1 2 4\n17 2 0 5 7 8\n", CBONE_BAD_INPUT, "freely: the piece with element 17"},
    {"plate", "1 2 0 1 2 4\n17 1 1 1 2 5\n", CBONE_BAD_INPUT, "element 17 of group '1'"},
    {"plate mitc4", "1 3 0 1 2 3 4\n17 2 0 2 5 3\n", CBONE_UNSUPPORTED, "element 17 is a triangle"},
    {"plate mitc4", "17 3 0 1 2 6 4\n", CBONE_UNSUPPORTED, "element 17 is not convex"},
    {"plate rectangle", "17 3 0 1 2 8 4\n", CBONE_UNSUPPORTED, "element 17 is not a rectangle"},
    {"plate poly-triangle", "17 2 0 1 2 10\n", CBONE_UNSUPPORTED, "singular"},
    {"shell opt-dkt:bending=mitc4", "1 3 0 1 2 3 4\n", CBONE_UNSUPPORTED, "made of triangles"},
};

START_TEST(bad_meshes_are_refused)
{
    char elements[256];

    snprintf(elements, sizeof elements, "%s99 1 1 1 1 2\n", bad_meshes[_i].elements);
    write_mesh("a.msh", nodes, elements);
    ends_as(bad_meshes[_i].status, bad_meshes[_i].says, "%s mesh=a.msh clamped=1",
            bad_meshes[_i].words);
}

START_TEST(triangles_take_a_concave_quadrilateral_whole)
{
    write_mesh("a.msh", nodes, "1 3 0 2 6 4 1\n2 1 1 1 1 2\n");
    ck_assert_double_eq_tol(value(solve("plate mesh=a.msh clamped=1 pressure=1"), "load"), 0.25,
                            1e-15);
}

#define OLD "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
#define NEW "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n"

static const struct {
    const char *text, *says;
} bad_files[] = {
    {OLD "$Nodes\n99999999999\n1 0 0 0\n$EndNodes\n", "a.msh:7: $Nodes holds fewer"},
    {OLD "$Nodes\n1\n1 0 0 0\n2 1 0 0\n$EndNodes\n", "a.msh:7: $Nodes holds more"},
    {OLD "$Nodes\n-1\n$EndNodes\n", "cannot be a count"},
    {OLD "$Nodes\n2\n1 0 0 0\n", "cut short"},
    {OLD "$Nodes\n1\n1 0 zero 0\n$EndNodes\n", "'zero' in $Nodes is not a number"},
    {OLD "$Nodes\n1\n1 0 1e999 0\n$EndNodes\n", "not at a finite place"},
    {OLD "$Nodes\n2\n1 0 0 0\n1 1 0 0\n$EndNodes\n$Elements\n1\n1 15 0 1\n$EndElements\n",
     "two nodes have the number 1"},
    {OLD, "has no nodes"},
    {NEW "$Nodes\n1 3 1 1\n0 1 0 1\n1\n0 0 0\n$EndNodes\n", "counts 3 entries"},
    {NEW "$PartitionedEntities\n", "partitioned"},
    {"$MeshFormat\n4 0 8\n$EndMeshFormat\n", "save it as 4.1 or 2.2"},
    {"$MeshFormat\n2.2 1 8\n$EndMeshFormat\n", "says binary"},
    {"solid cube\n", "not a Gmsh mesh"},
};

START_TEST(bad_files_are_refused)
{
    write_file("a.msh", bad_files[_i].text);
    ends_as(CBONE_BAD_INPUT, bad_files[_i].says, "plate mesh=a.msh");
}

START_TEST(a_file_from_windows_reads_the_same)
{
    write_sheet("a.msh", (Sheet){3, 3, QUADS, 1, 1, 0.2, false, NULL});
    shell_ok("(echo 'My plate'; sed '4,$s/\\./,/g; s/ /\\t/g; s/$/ \\r/; G' a.msh) | "
             "iconv -t UTF-16 > b.msh");
    ck_assert_double_eq(field_distance(solve("plate mesh=a.msh"), solve("plate mesh=b.msh")), 0);
}

#define COUNT(array) (int)(sizeof(array) / sizeof *(array))

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, bad_models_are_refused, 0, COUNT(bad_models));
    tcase_add_loop_test(tests, bad_meshes_are_refused, 0, COUNT(bad_meshes));
    tcase_add_test(tests, triangles_take_a_concave_quadrilateral_whole);
    tcase_add_loop_test(tests, bad_files_are_refused, 0, COUNT(bad_files));
    tcase_add_test(tests, a_file_from_windows_reads_the_same);
}
