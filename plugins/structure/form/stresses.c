/* Stress recovery. Each cell gives its corners the moments M = -(t^3/12) C curvatures and the
 * forces per length N = t C strains, and a point takes the mean, weighted by area. The stresses on
 * the two faces are N/t +- 6 M/t^2, and `stress` is the larger of their von Mises values.
 */
#include "model.h"

/* The components of a symmetric tensor, in VTK's order. */
static const int row_of[6] = {0, 1, 2, 0, 1, 0}, column_of[6] = {0, 1, 2, 1, 2, 2};

typedef struct {
    double *area, *stress;
    double *tensor[ACTIONS]; /* M and N in global axes; NULL if nobody wants them */
} Sums;

static Vector resultant(const CboneSection *s, int action, const double e[3])
{
    const double t = s->thickness, nu = s->poisson;
    const double scale = (action == BENDING ? -t * t * t / 12 : t) * s->young / (1 - nu * nu);

    return (Vector){
        {scale * (e[0] + nu * e[1]), scale * (nu * e[0] + e[1]), scale * (1 - nu) / 2 * e[2]}};
}

static double von_mises(double t, const Vector *N, const Vector *M)
{
    double most = 0, s[3];

    for (int face = -1; face <= 1; face += 2) {
        for (int i = 0; i < 3; i++)
            s[i] = N->x[i] / t + face * 6 * M->x[i] / (t * t);
        most = fmax(most, s[0] * s[0] - s[0] * s[1] + s[1] * s[1] + 3 * s[2] * s[2]);
    }
    return sqrt(most);
}

static void add_tensor(const Placed *p, const Vector *local, double sum[6])
{
    const double *x = p->axes[0], *y = p->axes[1];

    for (int k = 0; k < 6; k++) {
        const int i = row_of[k], j = column_of[k];

        sum[k] += p->facet.area * (local->x[0] * x[i] * x[j] + local->x[1] * y[i] * y[j] +
                                   local->x[2] * (x[i] * y[j] + y[i] * x[j]));
    }
}

static void add_cell(const CboneModel *m, ptrdiff_t cell, const Sums *sums)
{
    const CboneSection *section = &m->structure->section;
    const Placed p = cell_place(m, cell);
    double strains[ACTIONS][4][3] = {{{0}}};

    for (int action = 0; action < m->actions; action++)
        cell_strains(m, &p, action, m->u, strains[action]);
    for (int i = 0; i < p.facet.corners; i++) {
        const ptrdiff_t point = p.point[i];
        Vector r[ACTIONS];

        for (int action = 0; action < ACTIONS; action++) {
            r[action] = resultant(section, action, strains[action][i]);
            if (sums->tensor[action])
                add_tensor(&p, &r[action], sums->tensor[action] + 6 * point);
        }
        sums->area[point] += p.facet.area;
        sums->stress[point] +=
            p.facet.area * von_mises(section->thickness, &r[MEMBRANE], &r[BENDING]);
    }
}

static void report_tensor(CboneRun *run, const CboneModel *m, const Sums *sums, int action)
{
    static const char *const of_a_plate[6] = {"moment_x", "moment_y", NULL, "moment_xy"};
    const ptrdiff_t points = m->surface.mesh.points;
    double *tensor = sums->tensor[action], *one = CBONE_NEW(run, double, points);

    for (ptrdiff_t i = 0; i < 6 * points; i++)
        tensor[i] /= sums->area[i / 6];
    if (!m->flat)
        cbone_field(run, (CboneField){action == BENDING ? "moment" : "membrane_force", tensor,
                                      .components = 6});
    for (int k = 0; k < 6 && m->flat; k++) {
        for (ptrdiff_t p = 0; p < points; p++)
            one[p] = tensor[6 * p + k];
        if (of_a_plate[k])
            cbone_field(run, (CboneField){.name = of_a_plate[k], .data = one});
    }
    cbone_free(run, one);
    cbone_free(run, tensor);
}

void report_stresses(CboneRun *run, const CboneModel *m)
{
    const ptrdiff_t points = m->surface.mesh.points;
    const int tensors = cbone_wants_fields(run) ? m->actions : 0;
    Sums sums = {CBONE_NEW(run, double, points), CBONE_NEW(run, double, points), {NULL}};
    double most = 0;

    for (int action = 0; action < tensors; action++)
        sums.tensor[action] = CBONE_NEW(run, double, 6 * points);
    for (ptrdiff_t c = 0; c < m->surface.mesh.cells; c++)
        add_cell(m, c, &sums);
    for (ptrdiff_t p = 0; p < points; p++)
        most = fmax(most, sums.stress[p] /= sums.area[p]);
    for (int action = 0; action < tensors; action++)
        report_tensor(run, m, &sums, action);
    cbone_value(run, "stress", most);
    cbone_field(run, (CboneField){.name = "stress", .data = sums.stress});
    cbone_free(run, sums.area);
    cbone_free(run, sums.stress);
}
