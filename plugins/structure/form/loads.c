/* Loads as forces on the points, shared out by the linear or bilinear shape functions. */
#include "model.h"

#include <string.h>

static void add_force(const CboneModel *m, ptrdiff_t point, double size, const double direction[3],
                      double *f)
{
    for (int i = 0; i < m->translations; i++)
        f[point * m->unknowns + i] += size * direction[m->flat ? 2 : i];
}

bool load_varies_in_space(const CboneLoad *load)
{
    return cbone_formula_uses(load->size, "x") || cbone_formula_uses(load->size, "y") ||
           cbone_formula_uses(load->size, "z");
}

static double size_at(const CboneModel *m, const CboneLoad *load, double t, const Placed *p,
                      const double share[4])
{
    double at[4] = {t};

    cell_position(m, p, share, at + 1);
    return cbone_eval(load->size, at);
}

/* Both `origin` and a group rise. */
bool load_covers(const CboneModel *m, const CboneLoad *load, ptrdiff_t cell, ptrdiff_t *cursor)
{
    const CboneGroup *group = load->group;

    while (group && *cursor + 1 < group->cells && group->cell[*cursor] < m->surface.origin[cell])
        ++*cursor;
    return !group || group->cell[*cursor] == m->surface.origin[cell];
}

/* At time t; but for a size of 1, if that is the same everywhere. */
static void add_over_area(const CboneModel *m, const CboneLoad *load, double t, double *f)
{
    const bool varies = load_varies_in_space(load);

    for (ptrdiff_t c = 0, cursor = 0; c < m->surface.mesh.cells; c++) {
        if (!load_covers(m, load, c, &cursor))
            continue;
        const Placed p = cell_place(m, c);
        const double *direction = load->kind == CBONE_PRESSURE ? p.axes[2] : load->direction;

        for (int sample = 0; sample < p.facet.corners; sample++) {
            double share[4] = {0};
            const double area = cell_sample(&p.facet, sample, share);
            const double size = area * (varies ? size_at(m, load, t, &p, share) : 1);

            for (int i = 0; i < p.facet.corners; i++)
                add_force(m, p.point[i], size * share[i], direction, f);
        }
    }
}

/* A force of 1 per length along `direction`. */
static void add_on_side(const CboneModel *m, const int32_t ends[2], const double direction[3],
                        double *f)
{
    const Vector side = chord(m, ends[0], ends[1]);
    int32_t cells[2];

    add_force(m, ends[0], length(side) / 2, direction, f);
    add_force(m, ends[1], length(side) / 2, direction, f);
    if (m->flat || surface_cells_at(&m->surface, ends[0], ends[1], cells) == 0)
        return;
    const Placed p = cell_place(m, cells[0]);
    const double moment = m->element[MEMBRANE]->edge_moment * length(side) *
                          dot(direction, cross(side.x, p.axes[2]).x);

    for (int axis = 0; axis < 3; axis++) {
        f[(ptrdiff_t)6 * ends[0] + 3 + axis] -= moment * p.axes[2][axis];
        f[(ptrdiff_t)6 * ends[1] + 3 + axis] += moment * p.axes[2][axis];
    }
}

/* A force of 1 on each point, or per length or area, of a group. */
static void add_on_group(const CboneModel *m, const CboneLoad *load, double *f)
{
    const CboneMesh *body = &m->structure->mesh->body;
    const CboneGroup *group = load->group;
    int32_t ends[2][2];

    if (group->dimension == 2)
        add_over_area(m, load, 0, f);
    for (ptrdiff_t k = 0; k < group->cells && group->dimension == 1; k++)
        for (int i = surface_segments(body, group->cell[k], ends); i--;)
            add_on_side(m, ends[i], load->direction, f);
    for (ptrdiff_t k = 0; k < group->cells && group->dimension == 0; k++)
        add_force(m, body->nodes[body->first[group->cell[k]]], 1, load->direction, f);
}

static ptrdiff_t locate(CboneRun *run, const CboneModel *m, const CboneLoad *load, double *share)
{
    const double *x = load->place;
    const ptrdiff_t cell = cbone_mesh_locate(&m->surface.mesh, x, share);

    if (cell < 0)
        cbone_refuse(run, "%s: the place %g,%g%s is outside the %s", load->name, x[0], x[1],
                     m->flat ? "" : cbone_format(run, ",%g", x[2]), m->flat ? "plate" : "shell");
    return cell;
}

/* The forces of a load that is the same everywhere, for a size of 1. */
static double *shape_of(CboneRun *run, const CboneModel *m, const CboneLoad *load)
{
    double *f = CBONE_NEW(run, double, m->n), share[CBONE_MOST_CELL_NODES], total = 0;
    int corners;

    if (load->kind != CBONE_FORCE) {
        add_over_area(m, load, 0, f);
    } else if (!load->group) {
        const int32_t *p = points_of(&m->surface.mesh, locate(run, m, load, share), &corners);

        for (int i = 0; i < corners; i++)
            add_force(m, p[i], share[i], load->direction, f);
    } else {
        add_on_group(m, load, f);
        for (ptrdiff_t i = 0; i < m->n; i += m->unknowns)
            total += m->flat ? f[i] * load->direction[2] : dot(f + i, load->direction);
        cbone_vector_scale(m->n, f, dot(load->direction, load->direction) / total, f);
    }
    return f;
}

static bool is_zero(const CboneLoad *load)
{
    double size;

    return cbone_formula_constant(load->size, &size) && size == 0;
}

static void check_sides(CboneRun *run, const Surface *s, const char *name)
{
    if (s->twisted >= 0)
        cbone_refuse(run,
                     "%s has no direction, since the surface has only one side (see element %lld)",
                     name, (long long)s->twisted);
    if (s->turned >= 0)
        cbone_warn(run,
                   "some elements, such as %lld, face against their neighbours; %s acts along the "
                   "normal of the majority",
                   (long long)s->turned, name);
}

void loads_check(CboneRun *run, const CboneModel *m)
{
    double share[CBONE_MOST_CELL_NODES];

    for (int i = 0; i < m->structure->loads; i++) {
        const CboneLoad *load = &m->structure->load[i];

        if (load->kind != CBONE_FORCE && load->group && load->group->dimension != 2)
            cbone_refuse(run,
                         "%s acts on surfaces, and group %d is not one; use force=", load->name,
                         load->group->number);
        if (load->kind == CBONE_FORCE && !load->group)
            locate(run, m, load, share);
        if (is_zero(load))
            continue;
        if (m->analysis == STATIC && cbone_formula_uses(load->size, "t"))
            cbone_refuse(run, "%s varies with t, which needs analysis=transient", load->name);
        if (m->analysis == MODES && cbone_given(run, load->name))
            cbone_warn(run, "%s has no effect on the modes of a linear structure", load->name);
        if (m->analysis != MODES && load->kind == CBONE_PRESSURE)
            check_sides(run, &m->surface, load->name);
    }
}

void loads_prepare(CboneRun *run, CboneModel *m)
{
    m->steady = CBONE_NEW(run, double, m->n);
    m->shape = CBONE_NEW(run, double *, m->structure->loads);
    for (int i = 0; i < m->structure->loads; i++) {
        const CboneLoad *load = &m->structure->load[i];
        double size;

        if (is_zero(load))
            continue;
        if (cbone_formula_constant(load->size, &size)) {
            double *shape = shape_of(run, m, load);

            cbone_vector_add(m->n, m->steady, 1, m->steady, size, shape);
            cbone_free(run, shape);
        } else if (!load_varies_in_space(load)) {
            m->shape[i] = shape_of(run, m, load);
        } else if (!cbone_formula_uses(load->size, "t")) {
            add_over_area(m, load, 0, m->steady);
        }
    }
}

void loads_at(const CboneModel *m, double t, double *f)
{
    memcpy(f, m->steady, (size_t)m->n * sizeof *f);
    for (int i = 0; i < m->structure->loads; i++) {
        const CboneLoad *load = &m->structure->load[i];

        if (m->shape[i])
            cbone_vector_add(m->n, f, 1, f, CBONE_EVAL(load->size, t, 0, 0, 0), m->shape[i]);
        else if (cbone_formula_uses(load->size, "t"))
            add_over_area(m, load, t, f);
    }
}
