/* A viscoelastic solid: a Gmsh mesh with supports and loads, or a prism that hangs by its top.
 *
 * With z downwards, the prism's weight w and a tension p at z = L give the stress q = p + w (L-z)
 * along z alone. The displacement is a quadratic U times the scalar solution of volterra:
 *
 *   E U = (-nu q x, -nu q y, (p + w L) z - w z^2/2 - nu w (x^2 + y^2)/2)
 */
#include "solid.h"

#include <math.h>
#include <string.h>

static const CboneParameter parameters[] = {
    {"modulus", CBONE_FORMULA, "1000", "x,y,z,t", "the instantaneous Young's modulus"},
    {"poisson", CBONE_REAL, "0.3", "(-1,0.5)", "Poisson's ratio, the same at all times"},
    {"kernel", CBONE_FORMULA, SMOOTH_KERNEL, "x,y,z,t,s",
     "relative to the modulus, and without its singular factor"},
    {"forcing", CBONE_FORMULA, NULL, "t",
     "multiplies all loads; 1, or for the hanging prism " SMOOTH_FORCING},
    {"mesh", CBONE_FILE, NULL, NULL, "a Gmsh file of tetrahedra, instead of the prism"},
    {"order", CBONE_INTEGER, NULL, "[1,2]", "4 or 10 nodes to an element; the file's own, or 2"},
    {"n", CBONE_INTEGER, NULL, "[1,200]", "bricks across the prism, with 4n along it; otherwise 2"},
    {"length", CBONE_REAL, NULL, "(0,inf)", "of the prism, along z; otherwise 4"},
    {"weight", CBONE_REAL, NULL, NULL, "a force per volume along z; 2 for the hanging prism"},
    {"tension", CBONE_REAL, NULL, NULL, "pulls on the prism's bottom; 5 for the hanging prism"},
    {"clamped", CBONE_TEXT, NULL, NULL,
     "groups that do not move; the prism has top, bottom, left, right, front and back"},
    {"displacement", CBONE_TEXT, NULL, NULL,
     "group:ux,uy,uz;... as formulas in x, y, z, t, or the word free"},
    {"traction", CBONE_TEXT, NULL, NULL, "group:tx,ty,tz;... a force per area, as formulas"},
    {"pressure", CBONE_TEXT, NULL, NULL, "group:p;... pushes on the surface, as a formula"},
    {"force", CBONE_TEXT, NULL, NULL, "fx,fy,fz: a force per volume, as formulas in x, y, z, t"},
    BODY_PARAMETERS,
    {"exact", CBONE_TEXT, NULL, NULL, "ux,uy,uz as formulas, to measure error_l2 against"},
    {0}};

typedef struct {
    Body body;
    CboneMeshFile file;
} Solid;

/* A number for use in a formula, whatever the locale's decimal mark. */
static const char *exactly(CboneRun *run, double number)
{
    int exponent;
    const double digits = ldexp(frexp(number, &exponent), 53);

    return cbone_format(run, "(%.0f*2^(%d))", digits, exponent - 53);
}

static void read_mesh(CboneRun *run, CboneMeshFile *file)
{
    if (!cbone_has(run, "mesh"))
        *file = prism_mesh(run, (int)cbone_real_or(run, "n", 2), cbone_real_or(run, "length", 4));
    else if (cbone_has(run, "n") || cbone_has(run, "length") || cbone_has(run, "tension"))
        cbone_refuse(run,
                     "n=, length= and tension= belong to the prism; leave them out with mesh=");
    else
        *file = *cbone_mesh_read(run, cbone_path(run, "mesh"));
    if (file->dimension != 3)
        cbone_refuse(run, "%s has no tetrahedra; mesh the volume (gmsh -3), and put it in a group",
                     file->path);
    for (ptrdiff_t e = 0; e < file->body.cells; e++)
        if (file->body.kind[e] != file->body.kind[0])
            cbone_refuse(run, "%s mixes tetrahedra of 4 and 10 nodes; use one kind", file->path);

    const int own = file->body.kind[0] == CBONE_TET ? 1 : 2;
    const int order = (int)cbone_real_or(run, "order", cbone_has(run, "mesh") ? own : 2);

    if (order < own)
        cbone_refuse(run, "%s has tetrahedra of 10 nodes; leave order=1 out", file->path);
    if (order > own)
        raise_order(run, file);
}

/* A group whose cells are simplices of the body's own order. */
static const CboneGroup *find_group(CboneRun *run, const Solid *solid, const char *parameter,
                                    const char *name)
{
    const CboneGroup *group = cbone_mesh_group(run, &solid->file, parameter, name, 2);
    const int d = group->dimension;
    const int nodes = solid->body.cells->nodes == 4 ? d + 1 : (d + 1) * (d + 2) / 2;

    for (ptrdiff_t k = 0; k < group->cells; k++)
        if (cbone_cell_nodes(solid->file.body.kind[group->cell[k]]) != nodes)
            cbone_refuse(run,
                         "%s: group '%s' has elements that are not sides of the tetrahedra; mesh "
                         "everything together, at one order",
                         parameter, name);
    return group;
}

/* With `may_be_free`, the word "free" gives NULL. */
static void read_formulas(CboneRun *run, const Body *body, const char *parameter, const char *text,
                          int wanted, bool may_be_free, CboneFormula **formula)
{
    int count;
    char **pieces = cbone_split(run, text, ',', &count);

    if (count != wanted)
        cbone_refuse(run, "%s: '%s' has %d parts between commas, and should have %d", parameter,
                     text, count, wanted);
    for (int c = 0; c < count; c++)
        formula[c] = may_be_free && strcmp(pieces[c], "free") == 0
                         ? NULL
                         : material_formula(run, &body->material, parameter, pieces[c]);
}

static void hold(Solid *solid, const CboneGroup *group, CboneFormula *const value[3])
{
    const CboneMesh *mesh = &solid->file.body;

    for (ptrdiff_t k = 0; k < group->cells; k++)
        for (int32_t i = mesh->first[group->cell[k]]; i < mesh->first[group->cell[k] + 1]; i++)
            for (int c = 0; c < 3; c++)
                if (value[c])
                    solid->body.held[(ptrdiff_t)3 * mesh->nodes[i] + c] = value[c];
}

/* "group:values;group:values" for displacement, traction or pressure. */
static void read_by_group(CboneRun *run, Solid *solid, const char *parameter, const char *text)
{
    const bool support = strcmp(parameter, "displacement") == 0;
    const bool pressure = strcmp(parameter, "pressure") == 0;
    int count;

    for (char **item = cbone_split(run, text, ';', &count); *item; item++) {
        char **halves = cbone_split(run, *item, ':', &count);
        CboneFormula *value[3] = {0};

        if (!**item && item[1] == NULL && strchr(text, ';'))
            break;
        if (count < 2)
            cbone_refuse(run, "%s: '%s' should read group:%s", parameter, *item,
                         pressure ? "p" : "x,y,z");
        const CboneGroup *group = find_group(run, solid, parameter, halves[0]);

        read_formulas(run, &solid->body, parameter, strchr(*item, ':') + 1, pressure ? 1 : 3,
                      support, value);
        if (support) {
            hold(solid, group, value);
            continue;
        }
        Cells *faces = cells_new(run, &solid->file.body, group->cells, group->cell);
        Load *load = body_add_load(run, &solid->body, faces);

        if (group->dimension != 2 || (pressure && !point_outwards(run, &solid->body, faces)))
            cbone_refuse(run, "%s: group '%s' must be made of faces%s", parameter, halves[0],
                         pressure ? " on the surface of the body" : "");
        memcpy(load->value, value, sizeof value);
        load->pressure = pressure;
    }
}

static void add_force(CboneRun *run, Body *body, const char *text)
{
    read_formulas(run, body, "force", text, 3, false, body_add_load(run, body, body->cells)->value);
}

/* The top carries the load as a traction, so that it may warp. Six components that vanish in U are
 * pinned: all at the middle of the top, x and y at that of the bottom, and y at (1/2, 0, 0). */
static void hang(CboneRun *run, Solid *solid, double w, double p)
{
    static const char *const data[] = {"kernel", "singularity", "forcing", NULL};
    Body *body = &solid->body;
    const double L = cbone_real_or(run, "length", 4), nu = cbone_real(run, "poisson");
    CboneFormula *zero = material_formula(run, &body->material, "clamped", "0");
    double E;
    int pins = 0;

    for (ptrdiff_t i = 0; i < 3 * body->mesh.points; i++) {
        const double *x = body->mesh.x + i / 3 * 3;
        const bool axis = hypot(x[0], x[1]) < 1e-9, edge = hypot(x[0] - 0.5, x[1]) < 1e-9;

        if ((axis && (x[2] == 0 || (x[2] == L && i % 3 < 2))) ||
            (edge && x[2] == 0 && i % 3 == 1)) {
            body->held[i] = zero;
            pins++;
        }
    }
    if (pins != 6)
        cbone_refuse(run, "the prism hangs by nodes on its axis, so with order=1 n must be even");
    read_by_group(run, solid, "traction",
                  cbone_format(run, "top:0,0,%s", exactly(run, -p - w * L)));
    if (!body->forcing)
        body->forcing = cbone_formula_parse(run, "forcing", SMOOTH_FORCING, "t");
    if (!cbone_formula_constant(body->modulus, &E) || !all_default(run, parameters, data))
        return;
    const char *q = cbone_format(run, "(%s-%s*z)", exactly(run, p + w * L), exactly(run, w));
    const char *u = cbone_format(run, "(" SMOOTH_SOLUTION ")/%s", exactly(run, E));
    const char *shrink = cbone_format(run, "-%s*%s*%s", exactly(run, nu), q, u);
    const char *drop = cbone_format(run, "(%s*z+%s*(z^2-%s*(x^2+y^2))/2)*%s", q, exactly(run, w),
                                    exactly(run, nu), u);

    read_formulas(run, body, "exact", cbone_format(run, "%s*x,%s*y,%s", shrink, shrink, drop), 3,
                  false, body->exact);
}

/* The default kernel and forcing are a test with a known answer, and belong in no other model. */
static void warn_of_leftovers(CboneRun *run, bool hanging)
{
    static const char *const data[] = {"modulus", "kernel",  "singularity", "forcing",
                                       "weight",  "tension", NULL};

    if (hanging && all_default(run, parameters, data))
        return;
    if (!cbone_given(run, "kernel"))
        cbone_warn(run, "the kernel is still that of the default prism, " SMOOTH_KERNEL
                        "; give kernel=, or kernel=0 for an elastic solid");
    if (hanging && !cbone_has(run, "forcing"))
        cbone_warn(run, "the loads are still multiplied by the default prism's " SMOOTH_FORCING
                        "; give forcing=, or forcing=1 for steady loads");
}

/* The prism hangs unless the user supports it. Then only the loads that are given act. */
static void read_conditions(CboneRun *run, Solid *solid)
{
    static const char *const own[] = {"mesh",  "clamped", "displacement", "traction", "pressure",
                                      "force", NULL};
    static const char *const by_group[] = {"displacement", "traction", "pressure", NULL};
    Body *body = &solid->body;
    const bool hanging = all_default(run, parameters, own);
    const double w = cbone_real_or(run, "weight", hanging ? 2 : 0);
    const double p = cbone_has(run, "mesh") ? 0 : cbone_real_or(run, "tension", hanging ? 5 : 0);
    int count;

    body->forcing = cbone_has(run, "forcing") ? cbone_formula(run, "forcing") : NULL;
    if (w != 0)
        add_force(run, body, cbone_format(run, "0,0,%s", exactly(run, w)));
    if (p != 0)
        read_by_group(run, solid, "traction", cbone_format(run, "bottom:0,0,%s", exactly(run, p)));
    if (hanging)
        hang(run, solid, w, p);
    if (cbone_has(run, "clamped")) {
        CboneFormula *zero = material_formula(run, &body->material, "clamped", "0");

        for (char **name = cbone_split(run, cbone_text(run, "clamped"), ',', &count); *name; name++)
            hold(solid, find_group(run, solid, "clamped", *name),
                 (CboneFormula *[]){zero, zero, zero});
    }
    for (const char *const *name = by_group; *name; name++)
        if (cbone_has(run, *name))
            read_by_group(run, solid, *name, cbone_text(run, *name));
    if (cbone_has(run, "force"))
        add_force(run, body, cbone_text(run, "force"));
    if (cbone_has(run, "exact"))
        read_formulas(run, body, "exact", cbone_text(run, "exact"), 3, false, body->exact);
    require_support(run, body);
    warn_of_leftovers(run, hanging);
    if (!body->loads && !cbone_has(run, "displacement"))
        cbone_warn(run, "nothing loads the solid; give weight=, force=, traction= or pressure=");
}

static double size_of(const double u[3])
{
    return sqrt(u[0] * u[0] + u[1] * u[1] + u[2] * u[2]);
}

static double von_mises(const double s[6])
{
    return sqrt((pow(s[0] - s[1], 2) + pow(s[1] - s[2], 2) + pow(s[2] - s[0], 2)) / 2 +
                3 * pow(size_of(s + 3), 2));
}

static void watch(CboneRun *run, double t, double *numbers)
{
    const Body *body = cbone_posed(run);
    const double *stress = body_stress(run, body, t);

    numbers[0] = numbers[1] = 0;
    for (ptrdiff_t i = 0; i < body->mesh.points; i++) {
        numbers[0] = fmax(numbers[0], size_of(body->material.form.u + 3 * i));
        numbers[1] = fmax(numbers[1], von_mises(stress + 6 * i));
    }
}

/* The components are interpolated, since their size is no polynomial. */
static void probe_displacement(CboneRun *run, const Body *body, const double *place, double u[3])
{
    double *component = CBONE_NEW(run, double, body->mesh.points);

    for (int c = 0; c < 3; c++) {
        for (ptrdiff_t i = 0; i < body->mesh.points; i++)
            component[i] = body->material.form.u[3 * i + c];
        if (!cbone_mesh_interpolate(&body->mesh, component, place, &u[c]))
            cbone_refuse(run, "probe=%s is outside the solid", cbone_text(run, "probe"));
    }
    cbone_free(run, component);
}

static void setup(CboneRun *run)
{
    Solid *solid = CBONE_NEW(run, Solid, 1);
    Body *body = &solid->body;
    const double nu = cbone_real(run, "poisson"), *place = cbone_probe(run, 3);

    read_mesh(run, &solid->file);
    body->mesh = solid->file.body;
    body->lambda = nu / ((1 + nu) * (1 - 2 * nu));
    body->mu = 1 / (2 * (1 + nu));
    body->relative = true;
    body_read(run, body);
    read_conditions(run, solid);
    body_pose(run, body, watch);
    if (place)
        probe_displacement(run, body, place, (double[3]){0});
}

static void measure(CboneRun *run)
{
    const Body *body = cbone_posed(run);
    const double t = cbone_clock(run)->t, *place = cbone_probe(run, 3), *u = body->material.form.u;
    const double *stress = body_stress(run, body, t);
    const ptrdiff_t points = body->mesh.points;
    double *size = CBONE_NEW(run, double, 2 * points), there[3];

    if (body->exact[0])
        cbone_value(run, "error_l2", body_error(body, t));
    if (place) {
        probe_displacement(run, body, place, there);
        cbone_value(run, "probe", size_of(there));
        cbone_value(run, "probe_x", there[0]);
        cbone_value(run, "probe_y", there[1]);
        cbone_value(run, "probe_z", there[2]);
    }
    for (ptrdiff_t i = 0; i < points; i++) {
        size[i] = size_of(u + 3 * i);
        size[points + i] = von_mises(stress + 6 * i);
    }
    cbone_view(run, (CboneView){.name = "solution", .mesh = &body->mesh});
    cbone_field(run, (CboneField){.name = "magnitude", .data = size});
    cbone_field(run, (CboneField){.name = "displacement", .data = u, .components = 3});
    cbone_field(run, (CboneField){.name = "von_mises", .data = size + points});
    cbone_field(run, (CboneField){.name = "stress", .data = stress, .components = 6});
    cbone_free(run, size);
    body_report_history(run);
}

CBONE_PROBLEM(.name = "solid", .summary = "A viscoelastic body on tetrahedra, under slow loads",
              .equation = "-div stress = force,   D = Hooke's law for a modulus of 1\n"
                          "stress = modulus(x,t) D [strain(x,t)\n"
                          "         - int_0^t kernel(x,t,s) (t-s)^(-singularity) strain(x,s) ds]\n"
                          "by default a prism that hangs by its top, with z downwards",
              .form = &cbone_memory, .parameters = parameters, .scheme = "collocation",
              .columns = "error_l2 displacement stress modes memory", .refine = "steps*2",
              .error = "error_l2", .answer = "displacement", .setup = setup, .measure = measure);
