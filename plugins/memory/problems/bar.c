/* A viscoelastic bar along 0 < x < length. By default it ages, its kernel does not separate, and
 * the load is the one that makes u = sin(pi x) exp(t). */
#include "body.h"

#include <math.h>

/* M = int_0^t (1+s) exp(-(1+x)(t-s)) exp(s) ds, and its slope by x */
#define B "(2+x)"
#define D "exp(-(1+x)*t)"
#define M "(exp(t)*((1+t)/" B "-1/" B "^2)-" D "*(1/" B "-1/" B "^2))"
#define MX "(exp(t)*(2/" B "^3-(1+t)/" B "^2)+" D "*(t*(1/" B "-1/" B "^2)+1/" B "^2-2/" B "^3))"
#define LOAD "pi^2*sin(pi*x)*((2+x*t)*exp(t)-" M "/2)-pi*cos(pi*x)*(t*exp(t)-" MX "/2)"

static const CboneParameter parameters[] = {
    {"modulus", CBONE_FORMULA, "2+x*t", "x,t", "the instantaneous modulus"},
    {"kernel", CBONE_FORMULA, "(1+s)/2*exp(-(1+x)*(t-s))", "x,t,s",
     "the stress that a past strain takes away, without its singular factor"},
    {"load", CBONE_FORMULA, NULL, "x,t",
     "the force per length; by default the one that makes u = sin(pi x) exp(t) in the default bar"},
    {"left", CBONE_FORMULA, "0", "t", "the displacement at x=0"},
    {"right", CBONE_FORMULA, "0", "t", "the displacement at x=length"},
    {"left_stress", CBONE_FORMULA, NULL, "t", "the stress at x=0, instead of left; 0 is free"},
    {"right_stress", CBONE_FORMULA, NULL, "t", "the stress at x=length, instead of right"},
    {"length", CBONE_REAL, "1", "(0,inf)", "of the bar"},
    {"n", CBONE_INTEGER, "16", "[1,1e8]", "elements"},
    {"order", CBONE_INTEGER, "2", "[1,2]", "linear or quadratic elements"},
    BODY_PARAMETERS,
    {"exact", CBONE_FORMULA, NULL, "x,t", "the solution, to measure error_l2 against"},
    {0}};

/* Points rise along the bar. The two cells after the last are its ends. */
static CboneMesh make_mesh(CboneRun *run, int32_t n, int order, double length)
{
    const int32_t last = order * n;

    cbone_require_memory(run, 400.0 * last, "the bar");
    double *x = CBONE_NEW(run, double, last + 1);
    uint8_t *kind = CBONE_NEW(run, uint8_t, n + 2);
    int32_t *first = CBONE_NEW(run, int32_t, n + 3);
    int32_t *nodes = CBONE_NEW(run, int32_t, last + n + 2);

    for (int32_t i = 0; i <= last; i++)
        x[i] = i < last ? length * i / last : length;
    for (int32_t e = 0; e < n + 2; e++) {
        const int32_t left = e < n ? order * e : e == n ? 0 : last;
        const int32_t cell[] = {left, left + order, left + 1};

        kind[e] = e >= n ? CBONE_VERTEX : order == 1 ? CBONE_LINE : CBONE_LINE3;
        first[e + 1] = first[e] + cbone_cell_nodes(kind[e]);
        for (int32_t k = first[e]; k < first[e + 1]; k++)
            nodes[k] = cell[k - first[e]];
    }
    return (CboneMesh){.dimension = 1,
                       .points = last + 1,
                       .x = x,
                       .cells = n,
                       .kind = kind,
                       .first = first,
                       .nodes = nodes};
}

static void read_end(CboneRun *run, Body *body, const char *name, int end)
{
    const char *stress = cbone_format(run, "%s_stress", name);
    const int32_t cell = (int32_t)body->mesh.cells + end;

    if (!cbone_has(run, stress)) {
        body->held[end * (body->mesh.points - 1)] =
            material_formula(run, &body->material, name, cbone_text(run, name));
        return;
    }
    if (cbone_given(run, name))
        cbone_refuse(run, "an end takes a displacement or a stress; give %s= or %s=, not both",
                     name, stress);
    Load *load = body_add_load(run, body, cells_new(run, &body->mesh, 1, &cell));

    load->cells->measure[0] = end ? 1 : -1; /* tension pulls outwards */
    load->value[0] = material_formula(run, &body->material, stress, cbone_text(run, stress));
}

static double largest(ptrdiff_t n, const double *f)
{
    double most = 0;

    for (ptrdiff_t i = 0; i < n; i++)
        most = fabs(f[i]) > fabs(most) ? f[i] : most;
    return most;
}

static void watch(CboneRun *run, double t, double *numbers)
{
    const Body *body = cbone_posed(run);

    numbers[0] = largest(body->mesh.points, body->material.form.u);
    numbers[1] = largest(body->mesh.points, body_stress(run, body, t));
}

static void setup(CboneRun *run)
{
    static const char *const data[] = {"modulus",     "kernel", "load",        "left",
                                       "right",       "length", "left_stress", "right_stress",
                                       "singularity", 0};
    Body *body = CBONE_NEW(run, Body, 1);
    const double length = cbone_real(run, "length"), *probe = cbone_probe(run, 1);

    if (cbone_has(run, "left_stress") && cbone_has(run, "right_stress"))
        cbone_refuse(run, "with a stress at both ends the bar can move freely; hold one end");
    if (probe && !(*probe >= 0 && *probe <= length))
        cbone_refuse(run, "probe=%s is outside the bar, which runs from 0 to %g",
                     cbone_text(run, "probe"), length);
    body->mesh =
        make_mesh(run, (int32_t)cbone_integer(run, "n"), (int)cbone_integer(run, "order"), length);
    body->mu = 0.5;
    body_read(run, body);
    read_end(run, body, "left", 0);
    read_end(run, body, "right", 1);
    body_add_load(run, body, body->cells)->value[0] = material_formula(
        run, &body->material, "load", cbone_has(run, "load") ? cbone_text(run, "load") : LOAD);
    if (cbone_has(run, "exact"))
        body->exact[0] = cbone_formula(run, "exact");
    else if (all_default(run, parameters, data))
        body->exact[0] = material_formula(run, &body->material, "exact", "sin(pi*x)*exp(t)");
    else if (!cbone_has(run, "load"))
        cbone_warn(run, "the load is still that of the default bar; give load=, or load=0");
    if (cbone_has(run, "load") && !cbone_given(run, "kernel"))
        cbone_warn(run, "the kernel is still that of the default bar; give kernel=, or kernel=0");
    body_pose(run, body, watch);
}

static double interpolate(const Body *body, double x)
{
    const CboneMesh *mesh = &body->mesh;
    const double place = x / mesh->x[mesh->points - 1] * (double)mesh->cells;
    const ptrdiff_t e = (ptrdiff_t)fmin(place, (double)mesh->cells - 1);
    double shape[MOST_NODES], slope[MOST_NODES][3], sum = 0;

    cbone_cell_shape(mesh->kind[e], (double[3]){place - (double)e}, shape, slope);
    for (int a = 0; a < body->cells->nodes; a++)
        sum += shape[a] * body->material.form.u[mesh->nodes[mesh->first[e] + a]];
    return sum;
}

static void measure(CboneRun *run)
{
    const Body *body = cbone_posed(run);
    const CboneMesh line = {.dimension = 1, .points = body->mesh.points, .x = body->mesh.x};
    const double t = cbone_clock(run)->t, *probe = cbone_probe(run, 1);

    if (probe)
        cbone_value(run, "probe", interpolate(body, *probe));
    cbone_view(run, (CboneView){.name = "solution", .mesh = &line});
    cbone_field(run, (CboneField){.name = "u", .data = body->material.form.u});
    if (body->exact[0]) {
        double *exact = CBONE_NEW(run, double, line.points);

        for (ptrdiff_t i = 0; i < line.points; i++)
            exact[i] = cbone_eval_unchecked(body->exact[0], (double[]){line.x[i], t});
        cbone_field(run, (CboneField){.name = "exact", .data = exact, .reference = true});
        cbone_free(run, exact);
        cbone_value(run, "error_l2", body_error(body, t));
    }
    cbone_view(run, (CboneView){.name = "stress", .mesh = &line});
    cbone_field(run, (CboneField){.name = "stress", .data = body_stress(run, body, t)});
    body_report_history(run);
}

CBONE_PROBLEM(.name = "bar", .summary = "A viscoelastic bar that may age and vary along its length",
              .equation = "-d(stress)/dx = load(x,t)\n"
                          "stress = modulus(x,t) u_x(x,t)\n"
                          "         - int_0^t kernel(x,t,s) (t-s)^(-singularity) u_x(x,s) ds",
              .form = &cbone_memory, .parameters = parameters, .scheme = "collocation",
              .columns = "error_l2 displacement stress modes", .refine = "n*2 steps*2",
              .error = "error_l2", .answer = "displacement", .setup = setup, .measure = measure);
