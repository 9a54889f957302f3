/* The material law at the Gauss points: forces, stresses and errors. */
#include "body.h"

#include <cbone/kit/simd.h>
#include <math.h>
#include <string.h>

enum { NODES, POINTS };

CBONE_INLINE void gather(const Cells *cells, int d, ptrdiff_t e, const double *u, double *local)
{
    for (int b = 0; b < cells->nodes; b++)
        for (int c = 0; c < d; c++)
            local[b * d + c] = u[(ptrdiff_t)cells->node[e * cells->nodes + b] * d + c];
}

/* m is laid out by cell, then by site, then like the cell's own unknowns. */
CBONE_VECTORISED(add_by_cell,
                 (const CboneMemory *form, const double *k, const double *u, double *m),
                 (form, k, u, m))
{
    const Body *body = (const Body *)form;
    const int d = body->mesh.dimension, size = body->cells->nodes * d;
    double local[3 * MOST_NODES] = {0};

    for (ptrdiff_t e = 0; e < body->cells->cells; e++) {
        gather(body->cells, d, e, u, local);
        for (ptrdiff_t slot = e * body->slots; slot < (e + 1) * body->slots; slot++) {
            const double factor = k[body->slot[slot]];

#pragma omp simd
            for (int i = 0; i < size; i++)
                m[slot * size + i] += factor * local[i];
        }
    }
}

static void choose_sites(CboneRun *run, Body *body)
{
    const Cells *cells = body->cells;
    CboneMemory *form = &body->material.form;
    const bool nodal = cbone_choice(run, "sampling") == NODES;

    body->slots = nodal ? cells->nodes : cells->gauss;
    form->sites = nodal ? body->mesh.points : cells->cells * cells->gauss;
    form->size = cells->cells * body->slots * cells->nodes * body->mesh.dimension;
    form->add = add_by_cell;
    body->material.site = nodal ? body->mesh.x : cells->x;
    body->slot = nodal ? cells->node : CBONE_NEW(run, int32_t, form->sites);
    for (int32_t site = 0; site < form->sites && !nodal; site++)
        body->slot[site] = site;
    for (int g = 0; g < cells->gauss; g++)
        for (int a = 0; a < body->slots; a++)
            body->share[g][a] = nodal ? cells->shape[g][a] : a == g;
}

void body_read(CboneRun *run, Body *body)
{
    const int d = body->mesh.dimension;
    Material *material = &body->material;

    material_read(run, material, d);
    body->modulus = cbone_formula(run, "modulus");
    body->cells = cells_new(run, &body->mesh, body->mesh.cells, NULL);
    material->form.n = material->form.size = body->mesh.points * d;
    material->form.solve = body_solve;
    if (!material->profile)
        choose_sites(run, body);

    const ptrdiff_t points = body->cells->cells * body->cells->gauss;

    body->held = CBONE_NEW(run, CboneFormula *, material->form.n);
    body->stress = CBONE_NEW(run, double, (d * (d + 1) / 2 + 1) * body->mesh.points);
    body->E = CBONE_NEW(run, double, points);
    body->profile = CBONE_NEW(run, double, points);
    for (ptrdiff_t i = 0; i < points; i++)
        body->profile[i] = material->profile ? material_value(material, material->profile,
                                                              body->cells->x + i * d, 0)
                                             : 1;
    body_modulus(run, body, material->form.t_end, body->E);
    body_modulus(run, body, 0, body->E);
}

Load *body_add_load(CboneRun *run, Body *body, Cells *cells)
{
    Load *load = CBONE_NEW(run, Load, 1);

    *load = (Load){.cells = cells, .next = body->loads};
    return body->loads = load;
}

static void check_formula(CboneRun *run, Body *body, const char *name, CboneFormula *formula,
                          const Cells *cells)
{
    body_survey(run, body, name, formula, cells);
    guard_follow(run, &body->guard, name, formula, cells->cells * cells->gauss, cells->x);
}

static void check_data(CboneRun *run, Body *body)
{
    const ptrdiff_t d = body->mesh.dimension;

    body->guard = guard_new(run, &body->material);
    check_formula(run, body, "the modulus", body->modulus, body->cells);
    check_formula(run, body, "the kernel", body->material.profile, body->cells);
    for (const Load *load = body->loads; load; load = load->next)
        for (int c = 0; c < d; c++)
            check_formula(run, body, "a load", load->value[c], load->cells);
    guard_follow(run, &body->guard, "the forcing", body->forcing, 1, NULL);
    for (ptrdiff_t i = 0; i < body->material.form.n; i++)
        guard_follow(run, &body->guard, "a given displacement", body->held[i], 1,
                     body->mesh.x + i / d * d);
}

void body_pose(CboneRun *run, Body *body, void (*watch)(CboneRun *, double, double *))
{
    check_data(run, body);
    body->material.form.watch = watch;
    body->material.form.watched = 2;
    cbone_memory_pose(run, &body->material.form);
}

void body_modulus(CboneRun *run, const Body *body, double t, double *E)
{
    const int d = body->mesh.dimension;
    const bool uniform = !varies_in_space(body->modulus);

    for (ptrdiff_t i = 0; i < body->cells->cells * body->cells->gauss; i++) {
        const double *x = body->cells->x + i * d;

        E[i] = uniform && i > 0 ? E[0] : material_value(&body->material, body->modulus, x, t);
        if (!(E[i] > 0))
            cbone_refuse(run, "modulus=%s is %g at %st=%g; it must be positive",
                         cbone_text(run, "modulus"), E[i],
                         uniform  ? ""
                         : d == 1 ? cbone_format(run, "x=%g, ", x[0])
                                  : cbone_format(run, "x=%g, y=%g, z=%g, ", x[0], x[1], x[2]),
                         t);
    }
}

/* The stress at each Gauss point of cell e, which has that many nodes in d dimensions. */
CBONE_INLINE void cell_stress(const Body *body, int d, int nodes, ptrdiff_t e, const double *E,
                              const double *u, const double *m, double (*stress)[3][3])
{
    const Cells *cells = body->cells;
    const int size = nodes * d;
    double now[3 * MOST_NODES] = {0}, own[3 * MOST_NODES] = {0};

    gather(cells, d, e, u, now);
    if (!body->slots)
        gather(cells, d, e, m, own);
    for (int g = 0; g < cells->gauss; g++) {
        const ptrdiff_t point = e * cells->gauss + g;
        const double R = body->profile[point] * (body->relative ? E[point] : 1);
        const double *gradient = cells->gradient + point * size;
        double v[3 * MOST_NODES], slope[3][3] = {{0}}, trace = 0; /* v = E u - R m */

        for (int i = 0; i < size; i++)
            v[i] = E[point] * now[i] - R * own[i];
        for (int a = 0; a < body->slots; a++) {
            const double share = R * body->share[g][a], *past = m + (e * body->slots + a) * size;

            if (share != 0)
                for (int i = 0; i < size; i++)
                    v[i] -= share * past[i];
        }
        for (int b = 0; b < nodes; b++)
            for (int i = 0; i < d; i++)
                for (int j = 0; j < d; j++)
                    slope[i][j] += v[b * d + i] * gradient[b * d + j];
        for (int i = 0; i < d; i++)
            trace += slope[i][i];
        for (int i = 0; i < d; i++)
            for (int j = 0; j < d; j++)
                stress[g][i][j] =
                    body->mu * (slope[i][j] + slope[j][i]) + (i == j ? body->lambda * trace : 0);
    }
}

/* With the sizes as constants, so that the loops unroll. */
CBONE_VECTORISED(stress_of_cell,
                 (const Body *body, ptrdiff_t e, const double *E, const double *u, const double *m,
                  double (*stress)[3][3]),
                 (body, e, E, u, m, stress))
{
    if (body->mesh.dimension == 1)
        cell_stress(body, 1, body->cells->nodes == 2 ? 2 : 3, e, E, u, m, stress);
    else if (body->cells->nodes == 4)
        cell_stress(body, 3, 4, e, E, u, m, stress);
    else
        cell_stress(body, 3, 10, e, E, u, m, stress);
}

CBONE_INLINE void resist(const Cells *cells, int d, ptrdiff_t e, double (*stress)[3][3], double *f)
{
    for (int b = 0; b < cells->nodes; b++) {
        double sum[3] = {0};

        for (int g = 0; g < cells->gauss; g++) {
            const ptrdiff_t point = e * cells->gauss + g;
            const double *gradient = cells->gradient + (point * cells->nodes + b) * d;

            for (int i = 0; i < d; i++) {
                double traction = 0;

                for (int j = 0; j < d; j++)
                    traction += stress[g][j][i] * gradient[j];
                sum[i] += cells->measure[point] * traction;
            }
        }
        for (int i = 0; i < d; i++)
            f[(ptrdiff_t)cells->node[e * cells->nodes + b] * d + i] -= sum[i];
    }
}

void body_resist(const Body *body, const double *E, const double *u, const double *m, double *f)
{
    double stress[MOST_GAUSS][3][3];

    for (ptrdiff_t e = 0; e < body->cells->cells; e++) {
        stress_of_cell(body, e, E, u, m, stress);
        if (body->mesh.dimension == 1)
            resist(body->cells, 1, e, stress, f);
        else
            resist(body->cells, 3, e, stress, f);
    }
}

/* What each Gauss point gives to each node in the L2 projection on linear functions, or on
 * constants in a linear cell. With barycentric coordinates l, its kernel is
 * (d+1) ((d+2) l.l' - 1)/volume. */
static void recovery(const Cells *cells, int d, double share[MOST_NODES][MOST_GAUSS])
{
    static const int ends[][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};

    for (int g = 0; g < cells->gauss; g++) {
        const double *r = cells->r[g], part = cells->w[g] * (d == 3 ? 6 : 1);
        const double l[] = {1 - r[0] - r[1] - r[2], r[0], r[1], r[2]};

        for (int a = 0; a < cells->nodes; a++) {
            const double dot = a <= d ? l[a] : (l[ends[a - d - 1][0]] + l[ends[a - d - 1][1]]) / 2;

            share[a][g] = cells->nodes == d + 1 ? part : part * (d + 1) * ((d + 2) * dot - 1);
        }
    }
}

/* A node gets the mean of its cells' values. */
const double *body_stress(CboneRun *run, const Body *body, double t)
{
    static const int pair[][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {0, 2}};
    const Cells *cells = body->cells;
    const CboneMemory *form = &body->material.form;
    const int d = body->mesh.dimension, parts = d == 3 ? 6 : 1;
    double *count = body->stress + body->mesh.points * parts;
    double share[MOST_NODES][MOST_GAUSS], stress[MOST_GAUSS][3][3];

    recovery(cells, d, share);
    body_modulus(run, body, t, body->E);
    memset(body->stress, 0, body->mesh.points * (parts + 1) * sizeof(double));
    for (ptrdiff_t e = 0; e < cells->cells; e++) {
        stress_of_cell(body, e, body->E, form->u, form->m, stress);
        for (int a = 0; a < cells->nodes; a++) {
            const ptrdiff_t node = cells->node[e * cells->nodes + a];

            count[node]++;
            for (int g = 0; g < cells->gauss; g++)
                for (int k = 0; k < parts; k++)
                    body->stress[node * parts + k] +=
                        share[a][g] * stress[g][pair[k][0]][pair[k][1]];
        }
    }
    for (ptrdiff_t i = 0; i < body->mesh.points * parts; i++)
        body->stress[i] /= count[i / parts];
    return body->stress;
}

double body_error(const Body *body, double t)
{
    const Cells *cells = body->cells;
    const int d = body->mesh.dimension;
    double sum = 0, local[3 * MOST_NODES] = {0};

    for (ptrdiff_t point = 0; point < cells->cells * cells->gauss; point++) {
        gather(cells, d, point / cells->gauss, body->material.form.u, local);
        for (int c = 0; c < d; c++) {
            double error = material_value(&body->material, body->exact[c], cells->x + point * d, t);

            for (int b = 0; b < cells->nodes; b++)
                error -= cells->shape[point % cells->gauss][b] * local[b * d + c];
            sum += cells->measure[point] * error * error;
        }
    }
    return sqrt(sum);
}

void body_report_history(CboneRun *run)
{
    static const char *const names[] = {"displacement", "stress"};
    const Body *body = cbone_posed(run);
    const double *series[2];
    const CboneMesh times = cbone_memory_trace(run, series);

    guard_report(run, &body->guard);
    for (int k = 0; k < 2; k++) {
        cbone_value(run, names[k], series[k][times.points - 1]);
        cbone_view(run, (CboneView){
                            .name = k ? "stress-history" : "history", .mesh = &times, .axis = "t"});
        cbone_field(run, (CboneField){.name = names[k], .data = series[k]});
    }
}
