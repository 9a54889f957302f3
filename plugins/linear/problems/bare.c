#include "bare.h"

static void fill(ptrdiff_t n, double *x, double value)
{
    for (ptrdiff_t i = 0; i < n; i++)
        x[i] = value;
}

CboneLinear *bare_system(CboneRun *run, const CboneSparse *a)
{
    CboneLinear *system = cbone_linear_sparse(run, a);

    if (cbone_has(run, "rhs")) {
        fill(system->n, system->b, cbone_number(run, "rhs", cbone_text(run, "rhs")));
        return system;
    }
    double *ones = CBONE_NEW(run, double, system->n);

    fill(system->n, ones, 1);
    cbone_sparse_multiply(a, ones, system->b);
    system->exact = ones;
    return system;
}

void bare_measure(CboneRun *run)
{
    const CboneLinear *system = cbone_linear_of(run);
    const CboneMesh rows = {.dimension = 1, .points = system->n, .origin = 1, .spacing = 1};

    cbone_view(run, (CboneView){.name = "solution", .mesh = &rows, .axis = "row"});
    cbone_field(run, (CboneField){.name = "x", .data = system->x});
    if (system->exact)
        cbone_field(run, (CboneField){.name = "exact", .data = system->exact, .reference = true});
}
