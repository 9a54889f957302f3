/* The wave form: its first level, its clock, and what happens round each step. */
#include <cbone/forms/wave.h>
#include <string.h>

#define OVERFLOWING 1e150 /* beyond which the energy is lost */

struct CboneWaveWork {
    double *t; /* of the level f; saved */
    double *source, source_time;
    double initial_size;
};

/* max |fp|, which is NaN if any is, and max |fp - f|. */
typedef struct {
    double size, change;
} Heights;

static Heights heights(ptrdiff_t n, const double *f, const double *fp)
{
    double size = 0, change = 0, nan = 0;

#pragma omp simd reduction(max : size, change) reduction(+ : nan) simdlen(8)
    for (ptrdiff_t j = 0; j < n; j++) {
        size = fabs(fp[j]) > size ? fabs(fp[j]) : size;
        change = fabs(fp[j] - f[j]) > change ? fabs(fp[j] - f[j]) : change;
        nan += 0 * fp[j];
    }
    return (Heights){size + nan, change};
}

/* By differences rather than from the shape, so that a jump travels as a whole too. */
static void set_velocity(const CboneWave *wave)
{
    const CboneLine *line = wave->line;
    const ptrdiff_t n = wave->n;

    for (ptrdiff_t j = 0; j < n && wave->direction; j++) {
        const ptrdiff_t a = j - (line->periodic || j > 0), b = j + (line->periodic || j < n - 1);

        wave->v[j] = -wave->direction * wave->speed * (wave->f[b % n] - wave->f[(a + n) % n]) /
                     (cbone_line_x(line, b) - cbone_line_x(line, a));
    }
}

void cbone_wave_pose(CboneRun *run, const CboneWave *equation)
{
    CboneWave *wave = CBONE_NEW(run, CboneWave, 1);
    CboneWaveWork *work = CBONE_NEW(run, CboneWaveWork, 1);

    memcpy(wave, equation, offsetof(CboneWave, n));
    wave->n = wave->line->mesh.points;
    cbone_require_memory(run, 4 * sizeof(double) * (double)wave->n, "the wave");
    wave->f = cbone_array(run, wave->n);
    wave->fp = cbone_array(run, wave->n);
    wave->v = cbone_array(run, wave->n);
    wave->work = work;
    work->t = cbone_array(run, 1);
    cbone_pose(run, wave, 0);
    cbone_shape_sample(run, wave->initial, wave->f);
    set_velocity(wave);
    cbone_line_pin(wave->line, 0, wave->f);
    work->initial_size = heights(wave->n, wave->f, wave->f).size;
    if (!(work->initial_size < OVERFLOWING))
        cbone_refuse(run, "initial reaches %g, and the limit is %g; change its unit",
                     work->initial_size, OVERFLOWING);
    if (wave->source) {
        work->source = CBONE_NEW(run, double, wave->n);
        work->source_time = NAN;
        cbone_wave_source(run, 0);
    }
}

double cbone_wave_time(CboneRun *run)
{
    return *cbone_wave_of(run)->work->t;
}

/* Courant number 1/2, with at least 2 n steps to follow whatever drives the wave. */
static double automatic_step(const CboneWave *wave, double limit)
{
    const CboneLine *line = wave->line;
    const bool driven = wave->source || cbone_formula_uses(line->left->g, "t") ||
                        cbone_formula_uses(line->right->g, "t");
    const double dt = fmin(line->dx / (2 * wave->speed), fmin(0.9 * limit, 0.5 / wave->damping));

    return driven ? fmin(dt, wave->t_end / (2 * (double)line->n)) : dt;
}

double cbone_wave_start(CboneRun *run, double limit)
{
    const CboneWave *wave = cbone_wave_of(run);
    const double dt =
        cbone_clock_start(run, (CboneStepping){wave->t_end, wave->dt, automatic_step(wave, limit),
                                               .limit = limit})
            ->dt;

    for (int side = 0; side < 2; side++) { /* a Dirichlet end moves as its data do */
        const CboneEnd *end = side ? wave->line->right : wave->line->left;

        if (end->kind == CBONE_END_DIRICHLET)
            wave->v[end->point] = (cbone_end_data(end, dt / 64) - wave->f[end->point]) / (dt / 64);
    }
    return dt;
}

const double *cbone_wave_source(CboneRun *run, double t)
{
    const CboneWave *wave = cbone_wave_of(run);
    CboneWaveWork *work = wave->work;

    if (!wave->source || (!isnan(work->source_time) && !cbone_formula_uses(wave->source, "t")))
        return work->source;
    for (ptrdiff_t j = 0; j < wave->n && t != work->source_time; j++)
        work->source[j] = CBONE_EVAL(wave->source, cbone_mesh_x(&wave->line->mesh, j), t);
    work->source_time = t;
    return work->source;
}

void cbone_wave_energy(CboneRun *run, double lumping, const double *a, const double *b)
{
    const CboneWave *wave = cbone_wave_of(run);
    const CboneLineTerms mass = {.mass = 1, .lumping = lumping};
    const CboneLineTerms stiffness = {.stiffness = wave->speed * wave->speed};

    cbone_value(run, "energy",
                (cbone_line_product(wave->line, mass, a, b) +
                 cbone_line_product(wave->line, stiffness, wave->f, wave->f)) /
                    2);
}

/* Resonance may raise f without bound, but only an unstable step also turns it over. */
static CboneStatus after(CboneRun *run, CboneStatus said)
{
    CboneWave *wave = cbone_posed(run);
    const CboneClock *clock = cbone_clock(run);

    if (said != CBONE_CONTINUE)
        return said;
    cbone_line_pin(wave->line, clock->t, wave->fp);
    const Heights now = heights(wave->n, wave->f, wave->fp);
    const bool past_limit = clock->limit > 0 && clock->dt > clock->limit * (1 + 1e-12);
    const double allowed = (clock->step < clock->steps ? 8 : 1.5) * wave->work->initial_size;

    if (past_limit && clock->step > 2 && now.change > fmax(now.size, allowed))
        return cbone_stop(run, CBONE_UNSTABLE,
                          "the solution blew up at t=%g; keep dt within the stability limit, %g",
                          clock->t, clock->limit);
    if (!(now.size < OVERFLOWING))
        return cbone_stop(run, CBONE_UNSTABLE,
                          "the solution blew up at t=%g; check dt, the source and the signs of "
                          "robin ends",
                          clock->t);
    cbone_swap(run, &wave->f, &wave->fp);
    *wave->work->t = clock->t;
    return CBONE_CONTINUE;
}

const CboneForm cbone_wave = {.size = sizeof(CboneForm), .name = "wave", .after = after};
