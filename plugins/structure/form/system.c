/* The equations of the free unknowns, handed to a linear scheme element by element. */
#include "model.h"

#include <cbone/cbone.h>
#include <string.h>

static void element_matrix(const void *system, ptrdiff_t cell, double *k)
{
    const System *s = system;

    cell_matrix(s->model, cell, s->shift, k);
}

static void describe_elements(CboneRun *run, System *s)
{
    const CboneMesh *mesh = &s->model->surface.mesh;
    const ptrdiff_t each = s->model->unknowns, corners = mesh->first[mesh->cells];
    int32_t *unknown = CBONE_NEW(run, int32_t, corners * each);

    for (ptrdiff_t k = 0; k < corners; k++)
        memcpy(unknown + k * each, s->equation + mesh->nodes[k] * each, each * sizeof *unknown);
    s->elements = (CboneElements){.count = mesh->cells,
                                  .size = (int)each * mesh->first[1],
                                  .unknown = unknown,
                                  .matrix = element_matrix,
                                  .data = s};
    s->linear->elements = &s->elements;
}

/* What multigrid wants to know. */
static void describe_points(CboneRun *run, System *s)
{
    const CboneModel *m = s->model;
    const ptrdiff_t n = s->linear->n;
    int32_t *node = CBONE_NEW(run, int32_t, n);
    double *modes = CBONE_NEW(run, double, n * m->unknowns), motions[6];

    for (ptrdiff_t i = 0; i < m->n; i++) {
        if (s->equation[i] < 0)
            continue;
        node[s->equation[i]] = (int32_t)(i / m->unknowns);
        rigid_motions(m, i / m->unknowns, (int)(i % m->unknowns), 0, 1, motions);
        for (int k = 0; k < m->unknowns; k++)
            modes[k * n + s->equation[i]] = motions[k];
    }
    s->linear->node = node;
    s->linear->modes = modes;
    s->linear->mode_count = m->unknowns;
}

static CboneStatus relay(CboneRun *run, const System *s, CboneStatus status)
{
    return status <= CBONE_FINISHED
               ? status
               : cbone_stop(run, status, "solver=%s: %s", cbone_scheme_name(s->solver),
                            cbone_message(s->solver));
}

CboneStatus system_open(CboneRun *run, const CboneModel *m, double shift, unsigned held, System *s)
{
    int32_t count = 0;

    *s = (System){.model = m, .shift = shift, .equation = CBONE_NEW(run, int32_t, m->n)};
    for (ptrdiff_t i = 0; i < m->n; i++)
        s->equation[i] = (m->fixed[i / m->unknowns] | held) >> i % m->unknowns & 1 ? -1 : count++;
    s->linear = cbone_linear_new(run, count);
    s->linear->definite = true;
    describe_elements(run, s);
    describe_points(run, s);
    s->solver = cbone_nested(run, "solver", s->linear, 0);
    const CboneStatus status = cbone_status(s->solver);

    return relay(run, s, status == CBONE_FINISHED ? CBONE_CONTINUE : status);
}

CboneStatus system_solve(CboneRun *run, const System *s, const double *f, double *u)
{
    for (ptrdiff_t i = 0; i < s->model->n; i++)
        if (s->equation[i] >= 0) {
            s->linear->b[s->equation[i]] = f[i];
            s->linear->x[s->equation[i]] = u[i];
        }
    const CboneStatus status = cbone_solve(s->solver);

    for (ptrdiff_t i = 0; i < s->model->n; i++)
        u[i] = s->equation[i] >= 0 ? s->linear->x[s->equation[i]] : 0;
    return relay(run, s, status);
}

double strain_energy(const CboneModel *m, const double *u, double *force, double *gross)
{
    double energy = 0, sizes = 0;

    for (ptrdiff_t c = 0; c < m->surface.mesh.cells; c++) {
        int corners, size = 0;
        const int32_t *p = points_of(&m->surface.mesh, c, &corners);
        double k[MOST_UNKNOWNS * MOST_UNKNOWNS], d[MOST_UNKNOWNS];
        double pull[MOST_UNKNOWNS] = {0}, terms[MOST_UNKNOWNS] = {0};
        ptrdiff_t unknown[MOST_UNKNOWNS];

        for (int i = 0; i < corners; i++)
            for (int j = 0; j < m->unknowns; j++, size++)
                d[size] = u[unknown[size] = (ptrdiff_t)p[i] * m->unknowns + j];
        cell_matrix(m, c, 0, memset(k, 0, sizeof *k * size * size));
        for (int i = 0; i < size; i++)
            for (int j = 0; j < size; j++) {
                pull[j] += k[i * size + j] * d[i];
                terms[j] += fabs(k[i * size + j] * d[i]);
            }
        for (int i = 0; i < size; i++) {
            energy += d[i] * pull[i] / 2;
            sizes += fabs(d[i]) * terms[i] / 2;
            if (force)
                force[unknown[i]] += pull[i];
        }
    }
    if (gross)
        *gross += sizes;
    return energy;
}
