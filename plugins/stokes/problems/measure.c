/* What is reported of a flow: norms by the scheme's own nodes and weights, a probe, and fields. */
#include "flow.h"

#include <cbone/kit/quadrature.h>
#include <math.h>

enum { SQUARE = MOST_NODES * MOST_NODES };

static const double *unknown(const CboneStokesPatch *patch, int c)
{
    return c < 2 ? patch->u[c] : patch->p;
}

/* The polynomial through f, and its slopes by a and b, at (a,b). */
static void evaluate(const CboneStokes *form, const double *f, const double ab[2], double out[3])
{
    double value[2][MOST_NODES], slope[2][MOST_NODES];

    for (int c = 0; c < 2; c++) {
        cbone_lagrange(form->n + 1, form->z, ab[c], value[c]);
        cbone_lagrange_slopes(form->n + 1, form->z, ab[c], slope[c]);
    }
    cbone_stokes_sample(form->n + 1, 1, value[0], value[1], f, &out[0]);
    cbone_stokes_sample(form->n + 1, 1, slope[0], value[1], f, &out[1]);
    cbone_stokes_sample(form->n + 1, 1, value[0], slope[1], f, &out[2]);
}

/* Adds int f^2 and int |grad f|^2 over a patch, without its pinched corners. */
static void add_norms(const CboneStokes *form, const CboneStokesPatch *patch, const double *f,
                      double sum[2])
{
    const int m = form->n + 1;
    const double *fields[] = {patch->x, patch->y, f};
    double d[SQUARE];

    cbone_lagrange_differentiation(m, form->z, d);
    for (int j = 0; j < m; j++)
        for (int i = 0; i < m; i++) {
            double a[3] = {0}, b[3] = {0}; /* slopes of x, y and f */

            if (patch->pinched && i % form->n == 0 && j % form->n == 0)
                continue;
            for (int c = 0; c < 3; c++)
                for (int k = 0; k < m; k++) {
                    a[c] += d[i * m + k] * fields[c][k + m * j];
                    b[c] += d[j * m + k] * fields[c][i + m * k];
                }
            const double J = a[0] * b[1] - b[0] * a[1], w = form->weight[i] * form->weight[j];

            sum[0] += w * J * f[i + m * j] * f[i + m * j];
            sum[1] +=
                w / J * (pow(b[1] * a[2] - a[1] * b[2], 2) + pow(a[0] * b[2] - b[0] * a[2], 2));
        }
}

static void report_errors(CboneRun *run, const Flow *flow)
{
    static const char *const names[3][2] = {{"error_l2", "error_h1"},
                                            {"error_u2", "error_u2_h1"},
                                            {"error_pressure", "error_pressure_h1"}};
    const CboneStokes *form = &flow->form;

    for (int c = 0; c < 3; c++) {
        double sum[2] = {0}, error[SQUARE] = {0};

        for (int k = 0; k < form->patches; k++) {
            const CboneStokesPatch *patch = form->patch[k];

            for (int i = 0; i < (form->n + 1) * (form->n + 1); i++)
                error[i] = unknown(patch, c)[i] -
                           CBONE_EVAL(flow->exact[patch->fluid][c], patch->x[i], patch->y[i]);
            add_norms(form, patch, error, sum);
        }
        cbone_value(run, names[c][0], sqrt(sum[0]));
        cbone_value(run, names[c][1], sqrt(sum[0] + sum[1]));
    }
}

/* int |u|^2/2, by a rule that is the same for every scheme */
static double energy(const CboneStokes *form)
{
    const int m = form->n + 1;
    double at[MOST_NODES], w[MOST_NODES], value[SQUARE], slope[SQUARE], f[6][SQUARE], sum = 0;

    cbone_gauss_legendre(m, at, w);
    for (ptrdiff_t k = 0; k < m; k++) {
        cbone_lagrange(m, form->z, at[k], value + k * m);
        cbone_lagrange_slopes(m, form->z, at[k], slope + k * m);
    }
    for (int k = 0; k < form->patches; k++) {
        const CboneStokesPatch *patch = form->patch[k];

        for (int c = 0; c < 2; c++) {
            cbone_stokes_sample(m, m, value, value, patch->u[c], f[c]);
            cbone_stokes_sample(m, m, slope, value, c ? patch->y : patch->x, f[2 + c]);
            cbone_stokes_sample(m, m, value, slope, c ? patch->y : patch->x, f[4 + c]);
        }
        for (int g = 0; g < m * m; g++)
            sum += w[g % m] * w[g / m] * (f[2][g] * f[5][g] - f[3][g] * f[4][g]) *
                   (f[0][g] * f[0][g] + f[1][g] * f[1][g]) / 2;
    }
    return sum;
}

/* The size of the two highest terms of f along any line of nodes. */
static double tail_of(const CboneStokes *form, const double *f)
{
    const int m = form->n + 1;
    double top[2][MOST_NODES], most = 0;

    cbone_lagrange_null_rules(m, form->z, top[0], top[1]);
    for (int rule = 0; rule < 2; rule++)
        for (int line = 0; line < m; line++) {
            double along_a = 0, along_b = 0;

            for (int i = 0; i < m; i++) {
                along_a += top[rule][i] * f[i + m * line];
                along_b += top[rule][i] * f[line + m * i];
            }
            most = fmax(most, fmax(fabs(along_a), fabs(along_b)));
        }
    return most;
}

/* A fluid at rest is judged against a small part of the speed that its pressure could drive. */
static void report_resolution(CboneRun *run, const Flow *flow)
{
    const CboneStokes *form = &flow->form;
    double speed = 0, tail = 0, low = INFINITY, high = -INFINITY;

    for (int k = 0; k < form->patches; k++) {
        const CboneStokesPatch *patch = form->patch[k];

        for (int i = 0; i < (form->n + 1) * (form->n + 1); i++) {
            speed = fmax(speed, hypot(patch->u[0][i], patch->u[1][i]));
            low = fmin(low, patch->p[i]);
            high = fmax(high, patch->p[i]);
        }
        tail = fmax(tail, fmax(tail_of(form, patch->u[0]), tail_of(form, patch->u[1])));
    }
    const double driven = (fabs(high) + fabs(low)) * (flow->box[0][1] - flow->box[0][0]) /
                          fmax(form->viscosity[0], form->viscosity[1]);

    tail = tail > 0 ? tail / fmax(speed, 1e-4 * driven) : 0;
    cbone_value(run, "max_speed", speed);
    cbone_value(run, "tail", tail);
    if (tail > 0.01)
        cbone_warn(run,
                   "n=%d does not resolve this flow: its highest terms are %.0f%% of the speed; "
                   "raise n, and smooth any jump in the data",
                   form->n, 100 * tail);
}

/* Newton's method from the nearest inner node, kept within the patch. Returns how far off the
 * place remains. */
static double locate(const CboneStokes *form, const CboneStokesPatch *patch, const double *place,
                     double ab[2])
{
    const int m = form->n + 1;
    double miss = INFINITY, x[3], y[3];

    for (int j = 1; j < m - 1; j++)
        for (int i = 1; i < m - 1; i++) {
            const double off =
                hypot(patch->x[i + m * j] - place[0], patch->y[i + m * j] - place[1]);

            if (off < miss) {
                miss = off;
                ab[0] = form->z[i];
                ab[1] = form->z[j];
            }
        }
    for (int tries = 0; tries < 60; tries++) {
        evaluate(form, patch->x, ab, x);
        evaluate(form, patch->y, ab, y);
        const double dx = place[0] - x[0], dy = place[1] - y[0], J = x[1] * y[2] - x[2] * y[1];

        miss = hypot(dx, dy);
        if (!(J > 0))
            break;
        ab[0] = fmax(-1, fmin(1, ab[0] + (dx * y[2] - dy * x[2]) / J));
        ab[1] = fmax(-1, fmin(1, ab[1] + (dy * x[1] - dx * y[1]) / J));
    }
    return miss;
}

/* The fluid is the one that the interface's formula names, so the pressure is from the true side.
 */
static void report_probe(CboneRun *run, const Flow *flow, const double *place)
{
    static const char *const names[] = {"probe", "probe_u2", "probe_pressure"};
    const CboneStokes *form = &flow->form;
    double least = INFINITY;

    for (int k = 0; k < form->patches; k++) {
        double ab[2] = {0}, out[3];

        if (form->patch[k]->fluid != fluid_at(flow, place[0], place[1]))
            continue;
        const double miss = locate(form, form->patch[k], place, ab);

        for (int c = 0; c < 3 && miss < least; c++) {
            evaluate(form, unknown(form->patch[k], c), ab, out);
            cbone_value(run, names[c], out[0]);
        }
        least = fmin(least, miss);
    }
}

/* q x q points a patch, which patches do not share: the pressure jumps between them. */
static CboneMesh plot_mesh(CboneRun *run, int patches, int q)
{
    const int cells = patches * (q - 1) * (q - 1);
    uint8_t *kind = CBONE_NEW(run, uint8_t, cells);
    int32_t *first = CBONE_NEW(run, int32_t, cells + 1);
    int32_t *nodes = CBONE_NEW(run, int32_t, (ptrdiff_t)4 * cells);

    for (int cell = 0; cell < cells; cell++) {
        const int row = cell / (q - 1), start = cell + row + q * (row / (q - 1));
        const int32_t quad[] = {start, start + 1, start + q + 1, start + q};

        kind[cell] = CBONE_QUAD;
        first[cell + 1] = first[cell] + 4;
        for (int k = 0; k < 4; k++)
            nodes[first[cell] + k] = quad[k];
    }
    return (CboneMesh){.dimension = 2,
                       .points = (ptrdiff_t)patches * q * q,
                       .cells = cells,
                       .kind = kind,
                       .first = first,
                       .nodes = nodes};
}

/* Even spacing in a and b gives every scheme the same points. The flow is solved once, so what is
 * allocated here can wait for the run to close. */
static void report_fields(CboneRun *run, const CboneStokes *form)
{
    enum { X, Y, U1, U2, P, SPEED, FIELDS };
    const ptrdiff_t m = form->n + 1, q = 2 * m - 1;
    CboneMesh mesh = plot_mesh(run, form->patches, q);
    double *value = CBONE_NEW(run, double, (q * m)), *field[FIELDS];
    double *place = CBONE_NEW(run, double, 2 * mesh.points);
    double *velocity = CBONE_NEW(run, double, 3 * mesh.points);

    for (ptrdiff_t k = 0; k < q; k++)
        cbone_lagrange(m, form->z, -1 + 2.0 * k / (q - 1.0), value + k * m);
    for (int c = 0; c < FIELDS; c++)
        field[c] = CBONE_NEW(run, double, mesh.points);
    for (int k = 0; k < form->patches; k++) {
        const CboneStokesPatch *patch = form->patch[k];
        const double *nodal[] = {patch->x, patch->y, patch->u[0], patch->u[1], patch->p};

        for (int c = X; c <= P; c++)
            cbone_stokes_sample(m, q, value, value, nodal[c], field[c] + k * q * q);
    }
    for (ptrdiff_t i = 0; i < mesh.points; i++) {
        for (int c = 0; c < 2; c++) {
            place[2 * i + c] = field[X + c][i];
            velocity[3 * i + c] = field[U1 + c][i];
        }
        field[SPEED][i] = hypot(field[U1][i], field[U2][i]);
    }
    mesh.x = place;
    cbone_view(run, (CboneView){.name = "solution", .mesh = &mesh});
    cbone_field(run, (CboneField){.name = "u1", .data = field[U1]});
    cbone_field(run, (CboneField){.name = "u2", .data = field[U2]});
    cbone_field(run, (CboneField){.name = "pressure", .data = field[P]});
    cbone_field(run, (CboneField){.name = "speed", .data = field[SPEED]});
    cbone_field(run, (CboneField){.name = "velocity", .data = velocity, .components = 3});
    cbone_view(run, (CboneView){.name = "pressure", .mesh = &mesh});
    cbone_field(run, (CboneField){.name = "pressure", .data = field[P]});
}

void flow_measure(CboneRun *run)
{
    const Flow *flow = cbone_posed(run);
    const double *place = cbone_probe(run, 2);

    if (!flow->form.solved)
        return;
    if (flow->exact[0][0])
        report_errors(run, flow);
    report_resolution(run, flow);
    cbone_value(run, "energy", energy(&flow->form));
    if (place)
        report_probe(run, flow, place);
    report_fields(run, &flow->form);
}
