/* Leapfrog on staggered grids. The velocity v = f_t lives on the points at half steps, and the
 * slope f_x between them at whole steps, so every difference is centred. Second order; stable for
 * speed dt/dx <= 1, and exact at 1.
 *
 *   (1 + k) v <- (1 - k) v + dt (speed^2 d2 f/dx^2 + source)        then        f <- f + dt v
 *
 * k = damping dt, and more at an outflow end. On any mesh, d2/dx^2 is the difference of the slopes
 * on either side of a cell over its volume V: the rows of -K/V.
 */
#include <cbone/forms/wave.h>
#include <cbone/kit/simd.h>

typedef struct {
    double dt;
    CboneRows force; /* -speed^2 K/V */
    double *a;
} Leapfrog;

/* dt <= 2/omega, with two of Gershgorin's bounds on omega^2: from K/V and from its symmetric form.
 */
static double stability_limit(const CboneWave *wave, const CboneRows *force)
{
    double plain = 0, symmetric = 0;

    for (ptrdiff_t i = 0; i < force->count; i++) {
        const CboneRow row = force->row[i];
        const CboneRow before = force->row[(i + force->count - 1) % force->count];
        const CboneRow after = force->row[(i + 1) % force->count];
        const double diagonal = row.lower + row.upper - row.diagonal;

        plain = fmax(plain, diagonal + row.lower + row.upper);
        symmetric = fmax(symmetric,
                         diagonal + sqrt(row.lower * before.upper) + sqrt(row.upper * after.lower));
    }
    return 2 / sqrt(force->count == wave->n ? fmin(plain, symmetric) : plain);
}

static CboneStatus discretize(CboneRun *run)
{
    const CboneWave *wave = cbone_wave_of(run);
    const CboneLineTerms terms = {.stiffness = -wave->speed * wave->speed, .per_volume = true};
    Leapfrog *scheme = cbone_state(run);

    scheme->force = cbone_line_matrix(run, wave->line, terms);
    scheme->a = CBONE_NEW(run, double, wave->n);
    scheme->dt = cbone_wave_start(run, stability_limit(wave, &scheme->force));
    return CBONE_CONTINUE;
}

/* Sets a to the acceleration at time t, without damping. */
static void accelerate(CboneRun *run, double t)
{
    const CboneWave *wave = cbone_wave_of(run);
    const CboneLine *line = wave->line;
    const Leapfrog *scheme = cbone_state(run);
    const double *source = cbone_wave_source(run, t), stiffness = wave->speed * wave->speed;

    cbone_rows_multiply(scheme->force, wave->n, wave->f, scheme->a);
    for (ptrdiff_t j = 0; source && j < wave->n; j++)
        scheme->a[j] += source[j];
    for (int side = 0; side < 2; side++) {
        const CboneEnd *end = side ? line->right : line->left;

        scheme->a[end->point] +=
            stiffness * cbone_line_end_load(line, end, t) / cbone_line_volume(line, end->point);
    }
}

/* k at point j */
static double friction(const CboneWave *wave, double dt, ptrdiff_t j)
{
    const CboneLineTerms terms = {.outflow = wave->speed / 2, .per_volume = true};

    return dt * (wave->damping + cbone_line_row(wave->line, terms, j).diagonal);
}

/* Half a step back: v(-dt/2) = (1 + k) v - dt a/2. */
static CboneStatus previous(CboneRun *run)
{
    const CboneWave *wave = cbone_wave_of(run);
    const Leapfrog *scheme = cbone_state(run);

    accelerate(run, 0);
    for (ptrdiff_t j = 0; j < wave->n; j++)
        wave->v[j] += friction(wave, scheme->dt, j) * wave->v[j] - scheme->dt * scheme->a[j] / 2;
    return CBONE_CONTINUE;
}

CBONE_VECTORISED(kick,
                 (ptrdiff_t n, double k, double dt, const double *a, const double *v, double *to),
                 (n, k, dt, a, v, to))
{
    const double kept = (1 - k) / (1 + k), gained = dt / (1 + k);
    const unsigned saved = cbone_flush_subnormals();

#pragma omp simd
    for (ptrdiff_t j = 0; j < n; j++)
        to[j] = kept * v[j] + gained * a[j];
    cbone_restore_subnormals(saved);
}

/* v half a step after the level f, which is at time t. The data of a Dirichlet end go up to `then`.
 */
static void find_velocity(CboneRun *run, double t, double then, double *to)
{
    const CboneWave *wave = cbone_wave_of(run);
    const Leapfrog *scheme = cbone_state(run);
    const double dt = scheme->dt, *a = scheme->a;

    accelerate(run, t);
    kick(wave->n - 2, wave->damping * dt, dt, a + 1, wave->v + 1, to + 1);
    for (int side = 0; side < 2; side++) {
        const CboneEnd *end = side ? wave->line->right : wave->line->left;
        const ptrdiff_t j = side ? wave->n - 1 : 0;

        if (end->kind == CBONE_END_DIRICHLET)
            to[j] = then > t ? (cbone_end_data(end, then) - wave->f[j]) / dt : wave->v[j];
        else
            kick(1, friction(wave, dt, j), dt, a + j, wave->v + j, to + j);
    }
}

static CboneStatus next(CboneRun *run)
{
    const CboneWave *wave = cbone_wave_of(run);
    const CboneClock *clock = cbone_clock(run);
    const double dt = clock->dt;

    find_velocity(run, clock->t, (double)(clock->step + 1) * dt, wave->v);
    const unsigned saved = cbone_flush_subnormals();

    for (ptrdiff_t j = 0; j < wave->n; j++)
        wave->fp[j] = wave->f[j] + dt * wave->v[j];
    cbone_restore_subnormals(saved);
    return CBONE_CONTINUE;
}

/* With f_t^2 as the product of v before and after the level, the energy is conserved exactly. */
static void report(CboneRun *run)
{
    double *after = ((Leapfrog *)cbone_state(run))->a;

    find_velocity(run, cbone_wave_time(run), 0, after);
    cbone_wave_energy(run, 1, cbone_wave_of(run)->v, after);
}

CBONE_SCHEME(.name = "leapfrog",
             .summary = "Velocity and slope on grids staggered in space and time",
             .form = &cbone_wave, .traits = CBONE_CONSERVATIVE, .order = 2,
             .stability = "speed dt/dx <= 1", .state_size = sizeof(Leapfrog),
             .discretize = discretize, .previous = previous, .next = next, .report = report);
