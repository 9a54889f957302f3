/* Two ways in which a solution can meet its equations and still be wrong. */
#include "model.h"

#include <float.h>

/* The largest chequerboard in the displacements. A cell's hourglass (u1 - u2 + u3 - u4)/4 is handed
 * back to its corners with the same signs; where four cells meet, those of a smooth field cancel.
 */
static double chequerboard(CboneRun *run, const CboneModel *m, const double *u)
{
    const Surface *s = &m->surface;
    double *sum = CBONE_NEW(run, double, m->n), most = 0;

    for (ptrdiff_t c = 0; c < s->mesh.cells; c++)
        for (ptrdiff_t i = 0; i < 4; i++)
            for (ptrdiff_t j = 0; j < 4; j++)
                for (ptrdiff_t axis = 0, each = m->unknowns; axis < m->translations; axis++)
                    sum[s->mesh.nodes[4 * c + i] * each + axis] +=
                        ((i + j) % 2 ? -1 : 1) * u[s->mesh.nodes[4 * c + j] * each + axis] / 16;
    for (ptrdiff_t p = 0; p < s->mesh.points; p++)
        if (s->first_around[p + 1] - s->first_around[p] == 4)
            most = fmax(most, displacement(m, sum, p));
    cbone_free(run, sum);
    return most;
}

/* Rounding the entries of K changes the energy by up to eps |u|'|K||u|/2, however well the system
 * is then solved. That matters on very fine meshes, and for Mindlin elements that are very thin. */
CboneStatus review_solution(CboneRun *run, const CboneModel *m, const double *u, const char *name)
{
    const CboneElement *bending = m->element[BENDING];
    double gross = 0;
    const double energy = strain_energy(m, u, NULL, &gross), noise = DBL_EPSILON * gross;

    if (!isfinite(energy))
        return cbone_stop(run, CBONE_FAILED, "the energy overflows; check the units of the data");
    if (noise > 0.1 * energy)
        return cbone_stop(run, CBONE_FAILED,
                          "the stiffness against this motion is lost in rounding: the model can "
                          "move almost freely, or is too thin for %s",
                          cbone_scheme_name(run));
    if (noise > 1e-3 * energy)
        cbone_warn(run,
                   "rounding may change the answer by over 0.1%%: the model is too thin for %s, "
                   "or the mesh too fine",
                   cbone_scheme_name(run));
    if (bending->hourglass && bending->corners == 4 &&
        chequerboard(run, m, u) > 0.05 * largest_displacement(m, u))
        cbone_warn(run,
                   "%s zigzags from node to node: it is spoilt by this element's hourglass motion; "
                   "use mitc4",
                   name);
    return CBONE_FINISHED;
}
