/* Displacements, reactions, energies and modes, as values and fields. */
#include "model.h"

double displacement(const CboneModel *m, const double *u, ptrdiff_t point)
{
    const double *at = u + point * m->unknowns;

    return m->flat ? fabs(at[0]) : sqrt(dot(at, at));
}

double largest_displacement(const CboneModel *m, const double *u)
{
    double most = 0;

    for (ptrdiff_t p = 0; p < m->surface.mesh.points; p++)
        if (!(displacement(m, u, p) <= most) && !isnan(most))
            most = displacement(m, u, p);
    return most;
}

double deflection(const CboneModel *m)
{
    const CboneStructure *s = m->structure;
    double sum = 0, points = 0;
    int count;

    if (!s->gauge)
        return largest_displacement(m, m->u);
    for (ptrdiff_t k = 0; k < s->gauge->cells; k++)
        for (const int32_t *p = points_of(&s->mesh->body, s->gauge->cell[k], &count);
             count-- > 0;) {
            const double *at = m->u + (ptrdiff_t)p[count] * m->unknowns;

            sum += m->flat ? at[0] * s->gauge_direction[2] : dot(at, s->gauge_direction);
            points++;
        }
    return sum / points;
}

/* A field of `components` unknowns at each point, from `first` on. */
static void report_unknowns(CboneRun *run, const CboneModel *m, const char *name, const double *u,
                            int first, int components)
{
    double *data = CBONE_NEW(run, double, m->surface.mesh.points *components);

    for (ptrdiff_t p = 0; p < m->surface.mesh.points; p++)
        for (int i = 0; i < components; i++)
            data[p * components + i] = u[p * m->unknowns + first + i];
    cbone_field(run, (CboneField){name, data, .components = components});
    cbone_free(run, data);
}

static void report_size(CboneRun *run, const CboneModel *m, const char *name, const double *u)
{
    double *size = CBONE_NEW(run, double, m->surface.mesh.points);

    for (ptrdiff_t p = 0; p < m->surface.mesh.points; p++)
        size[p] = displacement(m, u, p);
    cbone_field(run, (CboneField){.name = name, .data = size});
    cbone_free(run, size);
}

static void report_slopes(CboneRun *run, const CboneModel *m)
{
    const ptrdiff_t points = m->surface.mesh.points;
    double *x = CBONE_NEW(run, double, 2 * points), *y = x + points;

    for (ptrdiff_t p = 0; p < points; p++) {
        const double *t = tangent_at(m, p), *slope = m->u + 3 * p + 1;

        x[p] = t[0] * slope[0] - t[1] * slope[1];
        y[p] = t[1] * slope[0] + t[0] * slope[1];
    }
    cbone_field(run, (CboneField){.name = "slope_x", .data = x});
    cbone_field(run, (CboneField){.name = "slope_y", .data = y});
    cbone_free(run, x);
}

static void report_modes(CboneRun *run, const CboneModel *m)
{
    if (!m->flat)
        report_size(run, m, "mode_1_size", m->mode);
    for (ptrdiff_t k = 0; k < m->modes; k++) {
        char name[32];

        snprintf(name, sizeof name, "frequency_%td", k + 1);
        cbone_value(run, name, m->frequency[k]);
        snprintf(name, sizeof name, "mode_%td", k + 1);
        report_unknowns(run, m, name, m->mode + k * m->n, 0, m->translations);
    }
}

/* Turns K u into the reactions K u - f of the supports, which with the loads accelerate the mass.
 */
static void report_reactions(CboneRun *run, const CboneModel *m, double *force)
{
    static const char *const names[2][4] = {{"load", "load_x", "load_y", "load_z"},
                                            {"reaction", "reaction_x", "reaction_y", "reaction_z"}};
    double load[3] = {0}, reaction[3] = {0}, gross = 0;
    Vector excess = {{0}};

    for (ptrdiff_t p = 0; p < m->surface.mesh.points; p++)
        for (ptrdiff_t axis = 0, i = p * m->unknowns; axis < m->translations; axis++, i++) {
            const double inertia = m->a ? m->mass[p] * m->a[i] : 0;

            force[i] = m->fixed[p] >> axis & 1 ? force[i] - m->f[i] : 0;
            load[axis] += m->f[i];
            reaction[axis] += force[i];
            excess.x[axis] += m->f[i] + force[i] - inertia;
            gross += fabs(m->f[i]) + fabs(inertia);
        }
    for (int axis = 0, name = !m->flat, axes = name ? 3 : 1; axis < axes; axis++, name++) {
        cbone_value(run, names[0][name], load[axis]);
        cbone_value(run, names[1][name], reaction[axis]);
    }
    cbone_value(run, "imbalance", gross > 0 ? length(excess) / gross : 0);
    if (cbone_wants_fields(run))
        report_unknowns(run, m, "reaction", force, 0, m->translations);
}

static void report_forces(CboneRun *run, const CboneModel *m)
{
    double *force = CBONE_NEW(run, double, m->n);
    const double energy = strain_energy(m, m->u, force, NULL) + (m->v ? kinetic_energy(m) : 0);

    report_reactions(run, m, force);
    cbone_free(run, force);
    cbone_value(run, "energy", energy);
    if (m->analysis == TRANSIENT) {
        const double most = m->tally[MOST_ENERGY];

        cbone_value(run, "energy_error", most > 0 ? fabs(energy - m->tally[WORK]) / most : 0);
    }
}

static void report_displacements(CboneRun *run, const CboneModel *m)
{
    cbone_value(run, "deflection", deflection(m));
    if (m->analysis == TRANSIENT)
        cbone_value(run, "peak_deflection", m->tally[PEAK]);
    if (m->flat)
        report_unknowns(run, m, "w", m->u, 0, 1);
    else
        report_size(run, m, "displacement_size", m->u);
    if (!cbone_wants_fields(run))
        return;
    if (m->flat) {
        report_slopes(run, m);
    } else {
        report_unknowns(run, m, "displacement", m->u, 0, 3);
        report_unknowns(run, m, "rotation", m->u, 3, 3);
    }
    if (m->v)
        report_unknowns(run, m, "velocity", m->v, 0, m->translations);
}

void cbone_structure_measure(CboneRun *run)
{
    const CboneModel *m = model_of(run);

    if (m->solved) {
        cbone_view(run, (CboneView){.name = "solution", .mesh = &m->surface.mesh});
        if (m->analysis == MODES) {
            report_modes(run, m);
        } else {
            report_displacements(run, m);
            report_stresses(run, m);
            report_forces(run, m);
        }
    }
    cbone_value(run, "unknowns", (double)m->n);
    cbone_value(run, "elements", (double)m->surface.mesh.cells);
    if (m->analysis == STATIC)
        cbone_value(run, "solver.steps", (double)cbone_clock(m->system.solver)->step);
}
