/* A shell of flat elements: one of four benchmarks, or a mesh of any surface. */
#include "reading.h"

#include <math.h>
#include <string.h>

static const CboneParameter parameters[] = {
    {"shape", CBONE_CHOICE, "roof", "roof|pinched-cylinder|hemisphere|tube",
     "a benchmark, with its own material, supports and load unless others are given"},
    {"n", CBONE_INTEGER, "16", "[1,10000]",
     "cells each way; the tube has n around and 2.5 n along"},
    {"mesh", CBONE_FILE, NULL, NULL, "a Gmsh file, instead of a shape"},
    {"thickness", CBONE_REAL, NULL, "(0,inf)", "the thickness; for a mesh, 0.1 by default"},
    {"young", CBONE_REAL, NULL, "(0,inf)", "Young's modulus; for a mesh, 2e11 by default"},
    {"poisson", CBONE_REAL, NULL, "(-1,0.5]", "Poisson's ratio; for a mesh, 0.285 by default"},
    {"density", CBONE_REAL, NULL, "(0,inf)", "mass per volume; for a mesh, 7874 by default"},
    {"clamped", CBONE_TEXT, NULL, NULL, "groups that neither move nor turn; all is the boundary"},
    {"simple", CBONE_TEXT, NULL, NULL, "groups that turn but do not move"},
    {"fixed", CBONE_TEXT, NULL, NULL,
     "x,ry,rz@group holds some displacements (x y z) and rotations (rx ry rz); several with ;"},
    {"pressure", CBONE_TEXT, NULL, NULL,
     "P or P@group: along the normal, which points out of a closed surface; in x, y, z, t"},
    {"traction", CBONE_TEXT, NULL, NULL,
     "qx,qy,qz or qx,qy,qz@group: a load per area; in x, y, z, t"},
    {"gravity", CBONE_TEXT, NULL, NULL, "g down z, or gx,gy,gz; with @group, on that part only"},
    {"force", CBONE_TEXT, NULL, NULL,
     "Fx,Fy,Fz@x,y,z at a place, or Fx,Fy,Fz@group spread over it; in t; several with ;"},
    CBONE_STRUCTURE_PARAMETERS,
    {0}};

typedef struct {
    const char *name;
    void (*place)(const void *shape, double s, double r, double x[3]);
    double radius, length, degrees;
    CboneSection section;
    const char *groups[GRID_GROUPS];
    const char *fixed, *traction, *force, *gauge;
    double gauge_direction[3];
} Shape;

static void on_a_cylinder(const void *data, double s, double r, double x[3])
{
    const Shape *shape = data;

    x[0] = shape->length * s;
    x[1] = shape->radius * sin(shape->degrees * M_PI / 180 * r);
    x[2] = shape->radius * cos(shape->degrees * M_PI / 180 * r);
}

/* s runs round it, in the sense that makes it face outward. */
static void on_a_tube(const void *data, double s, double r, double x[3])
{
    on_a_cylinder(data, r, -s, x);
}

static void on_a_sphere(const void *data, double s, double r, double x[3])
{
    const Shape *shape = data;
    const double longitude = M_PI / 2 * s, latitude = shape->degrees * M_PI / 180 * r;

    x[0] = shape->radius * cos(latitude) * cos(longitude);
    x[1] = shape->radius * cos(latitude) * sin(longitude);
    x[2] = shape->radius * sin(latitude);
}

enum { TUBE = 3, FROM_A_FILE };

/* Symmetry leaves a quarter of Scordelis and Lo's roof, an eighth of the cylinder and a quarter of
 * the hemisphere, which has a hole at its pole. The last entry is for meshes. */
static const Shape shapes[] = {
    {"the roof", on_a_cylinder, 25, 25, 40, .section = {0.25, 4.32e8, 0, 7850},
     .groups = {"middle", "end", "crown", "edge", [6] = "tip"},
     .fixed = "x,ry,rz@middle; y,rx,rz@crown; y,z@end", .traction = "0,0,-90", .gauge = "tip",
     .gauge_direction = {0, 0, -1}},
    {"the pinched cylinder", on_a_cylinder, 300, 300, 90, .section = {3, 3e6, 0.3, 7850},
     .groups = {"middle", "end", "top", "side", "pinch"},
     .fixed = "x,ry,rz@middle; y,rx,rz@top; z,rx,ry@side; y,z@end", .force = "0,0,-0.25@pinch",
     .gauge = "pinch", .gauge_direction = {0, 0, -1}},
    {"the hemisphere", on_a_sphere, 10, 0, 72, .section = {0.04, 6.825e7, 0.3, 7850},
     .groups = {"front", "side", "equator", "hole", "pull", "push"},
     .fixed = "y,rx,rz@front; x,ry,rz@side; z@pull", .force = "1,0,0@pull; 0,-1,0@push",
     .gauge = "pull", .gauge_direction = {1, 0, 0}},
    {"the tube", on_a_tube, 2, 40, 360, .section = {0.2, 210e9, 0.3, 7850},
     .groups = {[2] = "root", "tip"}, .fixed = "x,y,z,rx,ry,rz@root", .force = "0,0,1e6@tip",
     .gauge = "tip", .gauge_direction = {0, 0, 1}},
    {.section = {0.1, 2e11, 0.285, 7874}}};

static const char *text_or(CboneRun *run, const char *parameter, const char *otherwise)
{
    return cbone_has(run, parameter) ? cbone_text(run, parameter) : otherwise ? otherwise : "";
}

static const CboneMeshFile *mesh_of(CboneRun *run, const Shape *shape)
{
    const int64_t n = cbone_integer(run, "n");
    const bool tube = shape == &shapes[TUBE];

    if (tube && n < 3)
        cbone_refuse(run, "n=%d cells cannot go round the tube; use at least 3", (int)n);
    return grid_mesh(run, &(Grid){shape->name, n, tube ? (5 * n + 1) / 2 : n, tube, shape->place,
                                  shape, shape->groups});
}

static unsigned unknown_named(CboneRun *run, const char *name)
{
    static const char *const names[6] = {"x", "y", "z", "rx", "ry", "rz"};

    for (int i = 0; i < 6; i++)
        if (strcmp(name, names[i]) == 0)
            return 1U << i;
    cbone_refuse(run, "fixed: '%s' is none of x, y, z, rx, ry and rz", name);
}

static void read_fixed(CboneRun *run, CboneStructure *s, const char *text)
{
    int count, halves;

    for (char **each = cbone_split(run, text, ';', &count); *each; each++) {
        char **half = cbone_split(run, *each, '@', &halves);
        unsigned fixed = 0;

        if (!**each)
            continue;
        if (halves != 2 || !*half[0] || !*half[1])
            cbone_refuse(run, "fixed: cannot read '%s'; write it as in fixed=x,ry,rz@edge", *each);
        for (char **name = cbone_split(run, half[0], ',', &count); *name; name++)
            fixed |= unknown_named(run, *name);
        read_supports(run, s, "fixed", half[1], fixed, false);
    }
}

static void read_gravity(CboneRun *run, CboneStructure *s)
{
    const double mass = s->section.density * s->section.thickness;
    int count, components;

    for (char **each = cbone_split(run, text_or(run, "gravity", ""), ';', &count); *each; each++) {
        cbone_split(run, *each, ',', &components);
        const bool down = components < 3;

        read_loads(run, s,
                   (LoadSyntax){"gravity", CBONE_TRACTION, down ? 1 : 3, 0, down ? -mass : mass,
                                "9.81 or gravity=0,-9.81,0"},
                   *each);
    }
}

static void read_all_loads(CboneRun *run, CboneStructure *s, const Shape *shape)
{
    const bool given = cbone_has(run, "pressure") || cbone_has(run, "traction") ||
                       cbone_has(run, "gravity") || cbone_has(run, "force");

    read_loads(run, s, (LoadSyntax){"pressure", CBONE_PRESSURE, 1, 0, 1, "1000@wall"},
               text_or(run, "pressure", ""));
    read_loads(run, s, (LoadSyntax){"traction", CBONE_TRACTION, 3, 0, 1, "0,0,-90@roof"},
               text_or(run, "traction", given ? "" : shape->traction));
    read_loads(run, s, (LoadSyntax){"force", CBONE_FORCE, 3, 3, 1, "0,0,-1000@tip"},
               text_or(run, "force", given ? "" : shape->force));
    read_gravity(run, s);
    if (shape->gauge && !given) {
        s->gauge = cbone_mesh_group(run, s->mesh, "shape", shape->gauge, 0);
        memcpy(s->gauge_direction, shape->gauge_direction, sizeof s->gauge_direction);
    }
}

static void setup(CboneRun *run)
{
    static const char *const of_a_shape[] = {"shape", "n", NULL};
    const bool file = cbone_has(run, "mesh");
    const bool supported =
        cbone_has(run, "clamped") || cbone_has(run, "simple") || cbone_has(run, "fixed");
    const Shape *shape = &shapes[file ? FROM_A_FILE : cbone_choice(run, "shape")];
    CboneStructure *s = CBONE_NEW(run, CboneStructure, 1);

    s->mesh = file ? given_mesh(run, of_a_shape) : mesh_of(run, shape);
    s->section.thickness = cbone_real_or(run, "thickness", shape->section.thickness);
    s->section.young = cbone_real_or(run, "young", shape->section.young);
    s->section.poisson = cbone_real_or(run, "poisson", shape->section.poisson);
    s->section.density = cbone_real_or(run, "density", shape->section.density);
    read_supports(run, s, "clamped", text_or(run, "clamped", ""), 63, false);
    read_supports(run, s, "simple", text_or(run, "simple", ""), 7, false);
    read_fixed(run, s, text_or(run, "fixed", supported ? "" : shape->fixed));
    read_all_loads(run, s, shape);
    cbone_structure_pose(run, s, CBONE_SHELL);
    if (s->loads == 0 && strcmp(cbone_text(run, "analysis"), "modes") != 0)
        cbone_warn(run, "nothing loads the shell; give pressure=, traction=, gravity= or force=");
}

CBONE_PROBLEM(.name = "shell", .summary = "Stretching, bending and vibration of a curved shell",
              .equation = "M u_tt + K u = f, with three displacements and three rotations a node\n"
                          "Each flat element is a plane-stress membrane and a plate",
              .parameters = parameters, .scheme = "opt-dkt", .setup = setup, STRUCTURE_PROBLEM);
