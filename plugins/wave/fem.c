/* Linear finite elements, M f'' + C f' + speed^2 K f = load, by Newmark's method of average
 * acceleration. Second order, stable for any dt, and it conserves the energy. The change d in f is
 *
 *   (M + dt/2 C + dt^2/4 speed^2 K) d = dt M v + dt^2/2 (load - speed^2 K f)        v <- 2 d/dt - v
 *
 * with the load at half time. C is 2 damping M, plus the speed at an outflow end.
 */
#include <cbone/forms/wave.h>
#include <cbone/kit/simd.h>

static const CboneParameter parameters[] = {
    {"tune", CBONE_REAL, "1/3", "(0,1]",
     "the trapezoid rule's share in the mass matrix: 1/3 is exact, and 1 lumps it"},
    {0}};

typedef struct {
    double dt;
    CboneRows mass; /* dt M */
    CboneTridiagonal *solver;
    CboneTridiagonalStep step;
    double *load;
} Newmark;

static CboneStatus discretize(CboneRun *run)
{
    const CboneWave *wave = cbone_wave_of(run);
    const CboneLine *line = wave->line;
    const double dt = cbone_wave_start(run, INFINITY), tune = cbone_real(run, "tune");
    const double reach = wave->speed * dt;
    const CboneLineTerms left = {1 + wave->damping * dt, reach * reach / 4, .lumping = tune,
                                 .outflow = reach / 2, .fixed = 1};
    Newmark *scheme = cbone_state(run);

    scheme->dt = dt;
    scheme->mass = cbone_line_matrix(run, line, (CboneLineTerms){.mass = dt, .lumping = tune});
    scheme->step.b =
        cbone_line_matrix(run, line, (CboneLineTerms){.stiffness = -reach * reach / 2});
    scheme->step.load = scheme->load = CBONE_NEW(run, double, wave->n);
    scheme->solver = cbone_tridiagonal_new(run, wave->n);
    if (!cbone_tridiagonal_factor(scheme->solver, cbone_line_matrix(run, line, left)))
        return cbone_stop(run, CBONE_FAILED, "the matrix is singular at dt=%g; lower dt", dt);
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    const CboneWave *wave = cbone_wave_of(run);
    const CboneClock *clock = cbone_clock(run);
    Newmark *scheme = cbone_state(run);
    const double dt = scheme->dt, middle = clock->t + dt / 2, reach = wave->speed * dt;
    const double *source = cbone_wave_source(run, middle);
    double *d = wave->fp;

    for (int side = 0; side < 2; side++) {
        const CboneEnd *end = side ? wave->line->right : wave->line->left;

        scheme->step.ends[side] =
            end->kind == CBONE_END_DIRICHLET
                ? cbone_end_data(end, (double)(clock->step + 1) * dt) - wave->f[end->point]
                : reach * reach / 2 * cbone_line_end_load(wave->line, end, middle);
    }
    const unsigned saved = cbone_flush_subnormals();

    for (ptrdiff_t j = 0; source && j < wave->n; j++) /* its load is M source */
        d[j] = wave->v[j] + dt / 2 * source[j];
    cbone_rows_multiply(scheme->mass, wave->n, source ? d : wave->v, scheme->load);
    cbone_tridiagonal_step(scheme->solver, &scheme->step, wave->f, d);
    for (ptrdiff_t j = 0; j < wave->n; j++) {
        wave->v[j] = 2 / dt * d[j] - wave->v[j];
        wave->fp[j] = wave->f[j] + d[j];
    }
    cbone_restore_subnormals(saved);
    return CBONE_CONTINUE;
}

static void report(CboneRun *run)
{
    const double *v = cbone_wave_of(run)->v;

    cbone_wave_energy(run, cbone_real(run, "tune"), v, v);
}

CBONE_SCHEME(.name = "fem", .summary = "Linear finite elements, with Newmark's method in time",
             .form = &cbone_wave, .parameters = parameters, .traits = CBONE_CONSERVATIVE,
             .order = 2, .stability = "any dt", .state_size = sizeof(Newmark),
             .discretize = discretize, .next = next, .report = report);
