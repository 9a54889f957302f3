/* Between a cell in space, with its points' unknowns, and the facet that an element sees. */
#include "model.h"

#include <string.h>

static void set_unit(double axis[3], Vector v)
{
    const double size = length(v);

    for (int i = 0; i < 3; i++)
        axis[i] = v.x[i] / size;
}

/* A plate keeps the global axes. A shell's cell has x along its first side, and a warped one lies
 * in the plane through its centre that is parallel to both diagonals. */
Placed cell_place(const CboneModel *m, ptrdiff_t cell)
{
    Placed p = {.facet.section = &m->structure->section, .axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    const Vector normal = surface_normal(m, cell);
    double height = 0;

    p.point = points_of(&m->surface.mesh, cell, &p.facet.corners);
    p.facet.area = m->flat ? normal.x[2] / 2 : length(normal) / 2;
    if (!m->flat) {
        set_unit(p.axes[2], normal);
        set_unit(p.axes[1], cross(p.axes[2], chord(m, p.point[0], p.point[1]).x));
        set_unit(p.axes[0], cross(p.axes[1], p.axes[2]));
    }
    for (int i = 1; i < p.facet.corners; i++) {
        const Vector arm = chord(m, p.point[0], p.point[i]);

        p.facet.x[i] = dot(p.axes[0], arm.x);
        p.facet.y[i] = dot(p.axes[1], arm.x);
        height += dot(p.axes[2], arm.x) / 4;
    }
    for (int i = 0; i < 4 && p.facet.corners == 4; i++)
        p.lift[i] = i % 2 ? height : -height;
    return p;
}

typedef double Transform[3][6];

/* An element's three unknowns at a corner are T times the point's. A rigid link joins a warped
 * cell's corner to its plane. Returns false if T is the identity. */
static bool corner_transform(const CboneModel *m, const Placed *p, int action, int corner,
                             Transform T)
{
    const double(*e)[3] = p->axes;

    memset(T, 0, sizeof(Transform));
    if (m->flat) {
        const double *t = tangent_at(m, p->point[corner]);

        T[0][0] = 1;
        T[1][1] = T[2][2] = t[0];
        T[2][1] = t[1];
        T[1][2] = -t[1];
        return t[0] != 1 || t[1] != 0;
    }
    for (int i = 0; i < 3; i++)
        if (action == BENDING) { /* w, -ry, rx */
            T[0][i] = e[2][i];
            T[1][3 + i] = -e[1][i];
            T[2][3 + i] = e[0][i];
        } else { /* u, v, rz */
            T[0][i] = e[0][i];
            T[1][i] = e[1][i];
            T[0][3 + i] = -p->lift[corner] * e[1][i];
            T[1][3 + i] = p->lift[corner] * e[0][i];
            T[2][3 + i] = e[2][i];
        }
    return true;
}

/* The specimen of this shape, but for the rounding of its coordinates; or NULL. */
static const Specimen *specimen_like(const CboneModel *m, const CboneFacet *f)
{
    for (const Specimen *s = m->specimen; s < m->specimen + 2; s++) {
        double gap = 0;

        for (int i = 1; i < f->corners; i++)
            gap += fabs(f->x[i] - s->facet.x[i]) + fabs(f->y[i] - s->facet.y[i]);
        if (gap * gap <= 1e-23 * f->area)
            return s;
    }
    return NULL;
}

/* k += T' local T for one pair of corners; k has `size` columns. */
static void add_block(int unknowns, Transform left, const double *local, Transform right, double *k,
                      int size)
{
    double half[3][6];

    for (int a = 0; a < 3; a++, local += 12)
        for (int j = 0; j < 6; j++)
            half[a][j] = local[0] * right[0][j] + local[1] * right[1][j] + local[2] * right[2][j];
    for (int i = 0; i < unknowns; i++, k += size)
        for (int j = 0; j < 6 && j < unknowns; j++)
            k[j] += left[0][i] * half[0][j] + left[1][i] * half[1][j] + left[2][i] * half[2][j];
}

/* Adds at least the upper triangle. */
static void add_action(const CboneModel *m, const Placed *p, int action, const double *local,
                       double *k)
{
    const ptrdiff_t corners = p->facet.corners, each = m->unknowns, size = corners * each;
    Transform T[4];
    bool turned = false;

    for (int i = 0; i < corners && (!m->flat || m->tangent); i++)
        turned |= corner_transform(m, p, action, i, T[i]);
    for (ptrdiff_t i = 0; i < size && !turned; i++)
        memcpy(k + i * size, local + i * 12, (size_t)size * sizeof *k);
    for (ptrdiff_t i = 0; i < corners && turned; i++)
        for (ptrdiff_t j = i; j < corners; j++)
            add_block(m->unknowns, T[i], local + 3 * (12 * i + j), T[j], k + each * (size * i + j),
                      (int)size);
}

double cell_sample(const CboneFacet *facet, int i, double share[4])
{
    if (facet->corners == 3) {
        for (int j = 0; j < 3; j++)
            share[j] = i == j ? 2.0 / 3 : 1.0 / 6;
        return facet->area / 3;
    }
    const CboneBilinear at = cbone_bilinear_towards(facet, i, CBONE_GAUSS_2);

    memcpy(share, at.N, sizeof at.N);
    return at.jacobian;
}

void cell_position(const CboneModel *m, const Placed *cell, const double share[4], double x[3])
{
    x[0] = x[1] = x[2] = 0;
    for (int i = 0; i < cell->facet.corners; i++)
        for (int axis = 0; axis < 3; axis++)
            x[axis] += share[i] * position(m, cell->point[i])[axis];
}

/* The integral of density times thickness times a corner's linear or bilinear shape function. */
static double corner_mass(const CboneFacet *f, int i)
{
    const int after = (i + 1) % f->corners, before = (i + f->corners - 1) % f->corners;
    const double triangle = ((f->x[after] - f->x[i]) * (f->y[before] - f->y[i]) -
                             (f->x[before] - f->x[i]) * (f->y[after] - f->y[i])) /
                            2;

    return f->section->density * f->section->thickness * (f->area + triangle) / 6;
}

void cell_matrix(const CboneModel *m, ptrdiff_t cell, double shift, double *k)
{
    const Placed p = cell_place(m, cell);
    const Specimen *like = specimen_like(m, &p.facet);
    const ptrdiff_t size = (ptrdiff_t)p.facet.corners * m->unknowns;

    for (int action = 0; action < m->actions; action++) {
        CboneStiffness local;

        if (!like)
            m->element[action]->stiffness(&p.facet, memset(local, 0, sizeof local));
        add_action(m, &p, action, like ? (const double *)like->k[action] : (double *)local, k);
    }
    for (ptrdiff_t i = 0; i < size; i++)
        for (ptrdiff_t j = 0; j < i; j++)
            k[i * size + j] = k[j * size + i];
    for (int i = 0; i < p.facet.corners && shift; i++)
        for (int j = 0; j < m->translations; j++)
            k[(i * m->unknowns + j) * (size + 1)] += shift * corner_mass(&p.facet, i);
}

void cell_strains(const CboneModel *m, const Placed *p, int action, const double *u,
                  double strains[4][3])
{
    const Specimen *like = specimen_like(m, &p->facet);
    CboneStrains own[4];
    double d[12] = {0};

    if (!like)
        m->element[action]->strains(&p->facet, memset(own, 0, sizeof own));
    for (int i = 0; i < p->facet.corners; i++) {
        Transform T;

        corner_transform(m, p, action, i, T);
        for (int a = 0; a < 3; a++)
            for (int j = 0; j < m->unknowns; j++)
                d[3 * i + a] += T[a][j] * u[(ptrdiff_t)p->point[i] * m->unknowns + j];
    }
    for (int i = 0; i < p->facet.corners; i++)
        for (int a = 0; a < 3; a++) {
            const double *row = like ? like->B[action][i][a] : own[i][a];

            strains[i][a] = 0;
            for (int j = 0; j < 12; j++)
                strains[i][a] += row[j] * d[j];
        }
}

/* Declines a cell that the elements cannot do. Returns their doubt, if they have one. */
static const char *examine(CboneRun *run, const CboneModel *m, ptrdiff_t cell, const CboneFacet *f,
                           const CboneFacet *first)
{
    const char *remedy = m->flat ? "dkt" : "opt-dkt";
    const char *doubt = NULL;

    if (f->corners != m->element[BENDING]->corners)
        cbone_decline(run,
                      "%s needs quadrilaterals, and element %lld is a triangle; use %s, or "
                      "recombine the mesh",
                      cbone_scheme_name(run), cell_number(m, cell), remedy);
    if (surface_dent(m, cell) >= 0)
        cbone_decline(run, "%s: element %lld is not convex; use %s, or mesh that place again",
                      cbone_scheme_name(run), cell_number(m, cell), remedy);
    for (int action = 0; action < m->actions; action++) {
        const CboneElement *element = m->element[action];
        const CboneObjection o =
            element->examine ? element->examine(f, first) : (CboneObjection){0};

        if (o.refusal)
            cbone_decline(run, "%s: element %lld %s", cbone_scheme_name(run), cell_number(m, cell),
                          o.refusal);
        doubt = doubt ? doubt : o.doubt;
    }
    return doubt;
}

static bool has_free_edge(const CboneModel *m)
{
    int32_t cells[2];
    int corners;

    for (ptrdiff_t c = 0; c < m->surface.mesh.cells; c++) {
        const int32_t *p = points_of(&m->surface.mesh, c, &corners);

        for (int i = 0; i < corners; i++)
            if (!m->fixed[p[i]] &&
                surface_cells_at(&m->surface, p[i], p[(i + 1) % corners], cells) == 1)
                return true;
    }
    return false;
}

void cells_prepare(CboneRun *run, CboneModel *m)
{
    const CboneFacet first = cell_place(m, 0).facet;
    const char *doubted[2] = {NULL, NULL}; /* each is said of one cell only */

    m->mass = CBONE_NEW(run, double, m->surface.mesh.points);
    for (ptrdiff_t c = 0; c < m->surface.mesh.cells; c++) {
        const Placed p = cell_place(m, c);
        const bool known = c >= 2 && p.facet.corners == first.corners && specimen_like(m, &p.facet);
        const char *doubt = known ? NULL : examine(run, m, c, &p.facet, &first);

        if (doubt && doubt != doubted[0] && !doubted[1]) {
            cbone_warn(run, "element %lld %s", cell_number(m, c), doubt);
            doubted[doubted[0] != NULL] = doubt;
        }
        for (int action = 0; action < m->actions && c < 2; action++) {
            m->specimen[c].facet = p.facet;
            m->element[action]->stiffness(&p.facet, m->specimen[c].k[action]);
            m->element[action]->strains(&p.facet, m->specimen[c].B[action]);
        }
        for (int i = 0; i < p.facet.corners; i++)
            m->mass[p.point[i]] += corner_mass(&p.facet, i);
    }
    if (m->element[BENDING]->slow_at_free_edges && has_free_edge(m))
        cbone_warn(run, "at a free edge this element is only of first order, so its error falls "
                        "slowly with the cells' size; use dkt");
}
