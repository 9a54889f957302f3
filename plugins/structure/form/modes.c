/* Natural modes. M is diagonal, and zero for rotations. With R its square root on the free
 * translations and y = R u, the problem K u = omega^2 M u becomes symmetric and definite:
 *
 *   R K^-1 R y = y/omega^2
 */
#include "model.h"

#include <cbone/forms/eigen.h>
#include <string.h>

static bool has_mass(const CboneModel *m, ptrdiff_t unknown)
{
    const int which = (int)(unknown % m->unknowns);

    return which < m->translations && !(m->fixed[unknown / m->unknowns] >> which & 1);
}

static ptrdiff_t count_masses(const CboneModel *m)
{
    ptrdiff_t count = 0;

    for (ptrdiff_t i = 0; i < m->n; i++)
        count += has_mass(m, i);
    return count;
}

CboneStatus modes_discretize(CboneRun *run, CboneModel *m)
{
    const ptrdiff_t most = count_masses(m);

    m->modes = (int)(cbone_has(run, "modes") ? cbone_integer(run, "modes") : most < 6 ? most : 6);
    cbone_chosen(run, "modes", m->modes);
    if (m->modes > most)
        cbone_refuse(run, "modes=%d, but this mesh has only %td; use a finer one", m->modes, most);
    m->frequency = CBONE_NEW(run, double, m->modes);
    m->mode = CBONE_NEW(run, double, m->modes * m->n);
    return system_open(run, m, 0, 0, &m->system);
}

/* u = K^-1 R y */
static CboneStatus respond(CboneRun *run, const double *y, double *u)
{
    const CboneModel *m = model_of(run);

    for (ptrdiff_t i = 0; i < m->n; i++)
        m->f[i] = has_mass(m, i) ? sqrt(m->mass[i / m->unknowns]) * *y++ : 0;
    return system_solve(run, &m->system, m->f, memset(u, 0, (size_t)m->n * sizeof *u));
}

static CboneStatus apply(void *run, const double *y, double *image)
{
    const CboneModel *m = model_of(run);
    const CboneStatus status = respond(run, y, m->u);

    for (ptrdiff_t i = 0; i < m->n; i++)
        if (has_mass(m, i))
            *image++ = sqrt(m->mass[i / m->unknowns]) * m->u[i];
    return status;
}

/* The largest displacement becomes 1, and its largest component positive. */
static void normalise(const CboneModel *m, double *u)
{
    double extreme = 0;

    for (ptrdiff_t i = 0; i < m->n; i++)
        if (has_mass(m, i) && fabs(u[i]) > 1.000001 * fabs(extreme))
            extreme = u[i];
    cbone_vector_scale(m->n, u, copysign(1 / largest_displacement(m, u), extreme), u);
}

CboneStatus modes_find(CboneRun *run, CboneModel *m)
{
    CboneEigen eigen = {.n = count_masses(m), .wanted = m->modes, .apply = apply, .data = run};

    eigen.values = m->frequency;
    eigen.vectors = CBONE_NEW(run, double, eigen.n * m->modes);
    CboneRun *search = cbone_nested_named(run, &cbone_eigen, "arpack", &eigen, 0);
    CboneStatus status = cbone_solve(search);

    if (status != CBONE_FINISHED && *cbone_message(search))
        cbone_stop(run, status, "%s", cbone_message(search));
    cbone_nested_close(search);
    for (ptrdiff_t k = 0; k < m->modes && status == CBONE_FINISHED; k++) {
        double *mode = m->mode + k * m->n;

        m->frequency[k] = 1 / (2 * M_PI * sqrt(eigen.values[k]));
        status = respond(run, eigen.vectors + k * eigen.n, mode);
        normalise(m, mode);
        if (status == CBONE_FINISHED)
            status = review_solution(run, m, mode, cbone_format(run, "mode %td", k + 1));
    }
    return status;
}
