/* The skeleton: the small sparse system that joins the condensed patches. Its unknowns are the
 * velocities on their sides, each patch's mean pressure, and the one slack that all must equal. Its
 * last equation gives the integral of the pressure.
 */
#include "condense.h"

#include <cblas.h>
#include <cbone/forms/linear.h>
#include <math.h>
#include <omp.h>

/* Numbers the velocities at corners and then along sides, the mean pressures, and the slack. */
static int number_skeleton(CboneRun *run, const CboneStokes *flow, Part *parts)
{
    const int n = flow->n;
    int *side_start = CBONE_NEW(run, int, (ptrdiff_t)flow->corners * flow->corners);
    int nodes = flow->corners;

    for (int k = 0; k < flow->patches; k++)
        for (int s = 0; s < 4; s++) {
            const int from = flow->patch[k]->corner[s], to = flow->patch[k]->corner[(s + 1) % 4];
            int *start =
                &side_start[from < to ? from * flow->corners + to : to * flow->corners + from];

            if (!*start) {
                *start = nodes;
                nodes += n - 1;
            }
            for (int i = 0; i < n; i++)
                for (int c = 0; c < 2; c++)
                    parts[k].shared[2 * (s * n + i) + c] =
                        2 * (i == 0 ? from : *start - 1 + (from < to ? i : n - i)) + c;
        }
    for (int k = 0; k < flow->patches; k++)
        parts[k].shared[(ptrdiff_t)8 * n] = 2 * nodes + k;
    return 2 * nodes + flow->patches + 1;
}

/* Gives the unknowns on the walls their equations: u = its value there. */
static bool *hold_walls(CboneRun *run, const Part *parts, CboneLinear *system, CboneTriplets *a)
{
    const CboneStokes *flow = cbone_stokes_of(run);
    const int n = flow->n;
    bool *held = CBONE_NEW(run, bool, system->n);

    for (int k = 0; k < flow->patches; k++)
        for (int s = 0; s < 4; s++)
            for (int i = 0; i < 2 * (n + 1) && flow->patch[k]->side[s] == CBONE_STOKES_WALL; i++) {
                const CboneStokesPatch *patch = flow->patch[k];
                const int node = cbone_stokes_side_node(n + 1, s, i / 2);
                const int row = parts[k].shared[(2 * s * n + i) % (8 * n)];

                if (!held[row])
                    cbone_triplets_add(run, a, row, row, 1);
                held[row] = true;
                system->b[row] =
                    CBONE_EVAL(flow->velocity[patch->fluid][i % 2], patch->x[node], patch->y[node]);
            }
    return held;
}

static CboneLinear *assemble_skeleton(CboneRun *run, Part *parts)
{
    const CboneStokes *flow = cbone_stokes_of(run);
    CboneLinear *system = cbone_linear_new(run, number_skeleton(run, flow, parts));
    const ptrdiff_t last = system->n - 1, outer = 8 * flow->n + 1, rows = parts->pressure.rows;
    CboneTriplets entries = {0};
    const bool *held = hold_walls(run, parts, system, &entries);

    for (const Part *part = parts; part < parts + flow->patches; part++) {
        const double *schur = part->pressure.right + part->pressure.inner,
                     area = part->element.area;

        for (ptrdiff_t i = 0; i < outer; i++) {
            const int32_t row = part->shared[i];

            if (held[row])
                continue;
            for (ptrdiff_t j = 0; j < outer; j++)
                cbone_triplets_add(run, &entries, row, part->shared[j], schur[i + j * rows]);
            system->b[row] += schur[i + outer * rows];
        }
        cbone_triplets_add(run, &entries, part->shared[outer - 1], last,
                           -sqrt(area / parts->element.area));
        cbone_triplets_add(run, &entries, last, part->shared[outer - 1], area * part->unit);
    }
    system->b[last] = flow->pressure_integral;

    CboneSparse *a = cbone_sparse_from(run, system->n, system->n, &entries);

    for (ptrdiff_t i = 0; i < a->rows; i++) {
        double *row = a->value + a->first[i];
        const int count = a->first[i + 1] - a->first[i];
        const double scale = 1 / fabs(row[cblas_idamax(count, row, 1)]);

        cblas_dscal(count, scale, row, 1);
        system->b[i] *= scale;
    }
    system->sparse = a;
    return system;
}

static void restore_threads(void *data)
{
    int *threads = data;

    if (*threads > 0)
        omp_set_num_threads(*threads);
    *threads = 0;
}

/* On one thread: it is small, and the last bits of a threaded BLAS depend on their number. */
static CboneStatus solve_skeleton(CboneRun *run, CboneLinear *system)
{
    int *threads = CBONE_NEW(run, int, 1);

    *threads = omp_get_max_threads();
    cbone_defer(run, restore_threads, threads);
    omp_set_num_threads(1);
    CboneRun *solver = cbone_nested(run, "solver", system, 0);
    const CboneStatus status = cbone_solve(solver);

    restore_threads(threads);
    return status == CBONE_FINISHED ? status
                                    : cbone_stop(run, status, "solving for the patches' sides: %s",
                                                 cbone_message(solver));
}

CboneStatus elements_solve(CboneRun *run, const Basis *basis, Writer write)
{
    CboneStokes *flow = cbone_stokes_of(run);
    Part *parts = CBONE_NEW(run, Part, flow->patches);

    for (int k = 0; k < flow->patches; k++) {
        element_sample(run, basis, flow->patch[k], &parts[k].element);
        parts[k].shared = CBONE_NEW(run, int32_t, 8 * flow->n + 1);
    }
    condense_all(run, basis, write, parts);
    for (int k = 0; k < flow->patches; k++)
        if (parts[k].singular)
            return cbone_stop(run, CBONE_FAILED, "a patch's equations are singular; try another n");

    CboneLinear *system = assemble_skeleton(run, parts);
    const CboneStatus status = solve_skeleton(run, system);

    if (status != CBONE_FINISHED)
        return status;
    for (int k = 0; k < flow->patches; k++)
        expand(flow, &parts[k], system->x, flow->patch[k]);
    cbone_value(run, "unknowns",
                (double)(system->n + flow->patches * (3 * (ptrdiff_t)basis->pressures - 1)));
    flow->solved = true;
    return CBONE_FINISHED;
}
