/* A flat plate in bending: a rectangle, or a mesh in a plane z = constant. */
#include "reading.h"

static const CboneParameter parameters[] = {
    {"n", CBONE_INTEGER, "10", "[1,10000]", "cells along each side of the rectangle"},
    {"width", CBONE_REAL, "1", "(0,inf)", "the rectangle's side along x"},
    {"height", CBONE_REAL, "1", "(0,inf)", "the rectangle's side along y"},
    {"mesh", CBONE_FILE, NULL, NULL, "a Gmsh file, instead of the rectangle"},
    {"thickness", CBONE_REAL, "0.1", "(0,inf)", "the thickness h"},
    {"young", CBONE_REAL, "2e11", "(0,inf)", "Young's modulus E"},
    {"poisson", CBONE_REAL, "0.285", "(-1,0.5]", "Poisson's ratio nu"},
    {"density", CBONE_REAL, "7874", "(0,inf)", "mass per volume"},
    {"pressure", CBONE_FORMULA, "50000", "x,y,t", "the load per area, along w"},
    {"force", CBONE_TEXT, NULL, NULL,
     "P@x,y at a place, or P@group spread over a group; P may vary with t; several with ;"},
    {"clamped", CBONE_TEXT, NULL, "all|left|right|bottom|top",
     "edges or mesh groups that neither move nor turn; all, if simple= is not given either"},
    {"simple", CBONE_TEXT, NULL, "all|left|right|bottom|top",
     "edges or mesh groups that are simply supported; the others are free"},
    CBONE_STRUCTURE_PARAMETERS,
    {0}};

static void place(const void *data, double s, double r, double x[3])
{
    const double *sides = data;

    x[0] = s * sides[0];
    x[1] = r * sides[1];
}

static const CboneMeshFile *rectangle(CboneRun *run)
{
    static const char *const edges[GRID_GROUPS] = {"left", "right", "bottom", "top"};
    const double sides[2] = {cbone_real(run, "width"), cbone_real(run, "height")};
    const int64_t n = cbone_integer(run, "n");

    return grid_mesh(run, &(Grid){"the rectangle", n, n, false, place, sides, edges});
}

static void setup(CboneRun *run)
{
    static const char *const of_the_rectangle[] = {"n", "width", "height", NULL};
    CboneStructure *s = CBONE_NEW(run, CboneStructure, 1);
    const bool clamped = cbone_has(run, "clamped"), simple = cbone_has(run, "simple");

    s->mesh = cbone_has(run, "mesh") ? given_mesh(run, of_the_rectangle) : rectangle(run);
    s->section = (CboneSection){cbone_real(run, "thickness"), cbone_real(run, "young"),
                                cbone_real(run, "poisson"), cbone_real(run, "density")};
    if (clamped || !simple)
        read_supports(run, s, "clamped", clamped ? cbone_text(run, "clamped") : "all", 7, false);
    if (simple)
        read_supports(run, s, "simple", cbone_text(run, "simple"), 1, true);
    read_loads(run, s, (LoadSyntax){"pressure", CBONE_PRESSURE, 1, 0, 1, "1000*x"},
               cbone_text(run, "pressure"));
    if (cbone_has(run, "force"))
        read_loads(run, s, (LoadSyntax){"force", CBONE_FORCE, 1, 2, 1, "1000@0.5,0.5"},
                   cbone_text(run, "force"));
    cbone_structure_pose(run, s, CBONE_PLATE);
}

CBONE_PROBLEM(.name = "plate", .summary = "Bending and vibration of a flat plate",
              .equation = "density h w_tt + D (w_xxxx + 2 w_xxyy + w_yyyy) = pressure\n"
                          "D = E h^3/(12 (1 - nu^2)); mindlin and mitc4 add transverse shear",
              .parameters = parameters, .scheme = "dkt", .setup = setup, STRUCTURE_PROBLEM);
