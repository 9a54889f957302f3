/* Newmark's average acceleration, beta = 1/4 and gamma = 1/2. Second order, stable for any step h,
 * and the energy changes by exactly the work of the loads.
 *
 *   up = u + h v + h^2 a/4        (K + 4 M/h^2) u' = f' + 4 M up/h^2
 *   a' = 4 (u' - up)/h^2          v' = v + h (a + a')/2
 *
 * Rotations have no mass, so they have no v or a: they follow the translations in equilibrium.
 */
#include "model.h"

static double mass_of(const CboneModel *m, ptrdiff_t unknown)
{
    const bool moves = unknown % m->unknowns < m->translations && m->system.equation[unknown] >= 0;

    return moves ? m->mass[unknown / m->unknowns] : 0;
}

double kinetic_energy(const CboneModel *m)
{
    double energy = 0;

    for (ptrdiff_t i = 0; i < m->n; i++)
        energy += mass_of(m, i) * m->v[i] * m->v[i] / 2;
    return energy;
}

/* The first period of a thin, simply supported square of the same area, rounded to one digit. */
static double typical_period(const CboneModel *m)
{
    const CboneSection *s = &m->structure->section;
    const double rigidity = s->young * pow(s->thickness, 3) / (12 * (1 - s->poisson * s->poisson));
    double mass = 0;

    for (ptrdiff_t p = 0; p < m->surface.mesh.points; p++)
        mass += m->mass[p];
    const double period = mass / (M_PI * sqrt(rigidity * s->density * s->thickness));
    const double scale = pow(10, -floor(log10(period)));

    return round(period * scale) / scale;
}

/* Solves K u = f for the unknowns that are not `held`. */
static CboneStatus settle(CboneRun *run, CboneModel *m, unsigned held)
{
    System *s = CBONE_NEW(run, System, 1);
    CboneStatus status = system_open(run, m, 0, held, s);

    if (status == CBONE_CONTINUE)
        status = system_solve(run, s, m->f, m->u);
    cbone_nested_close(s->solver);
    return status == CBONE_FINISHED ? CBONE_CONTINUE : status;
}

/* M a = f - K u can hold only if the unknowns without mass are in equilibrium. */
static CboneStatus set_out(CboneRun *run, CboneModel *m)
{
    const bool deflected = cbone_choice(run, "initial") == 1;
    bool twisted = false;

    for (ptrdiff_t i = 0; i < m->n; i++)
        twisted |= m->f[i] != 0 && m->system.equation[i] >= 0 && mass_of(m, i) == 0;
    const CboneStatus status = deflected || twisted
                                   ? settle(run, m, deflected ? 0 : (1U << m->translations) - 1)
                                   : CBONE_CONTINUE;

    m->tally[WORK] = m->tally[MOST_ENERGY] = strain_energy(m, m->u, m->a, NULL);
    m->tally[PEAK] = fabs(deflection(m));
    for (ptrdiff_t i = 0; i < m->n; i++)
        m->a[i] = mass_of(m, i) ? (m->f[i] - m->a[i]) / mass_of(m, i) : 0;
    return status;
}

CboneStatus newmark_discretize(CboneRun *run, CboneModel *m)
{
    const double t_end = cbone_has(run, "t_end") ? cbone_real(run, "t_end") : typical_period(m);
    const double dt = cbone_has(run, "dt") ? cbone_real(run, "dt") : 0;
    const double h =
        cbone_clock_start(run, (CboneStepping){t_end, dt, .automatic = t_end / 200})->dt;

    cbone_chosen(run, "t_end", t_end);
    cbone_chosen(run, "dt", h);
    m->v = cbone_array(run, m->n);
    m->a = cbone_array(run, m->n);
    m->tally = cbone_array(run, TALLIES);
    m->scratch = CBONE_NEW(run, double, 3 * m->n);
    const CboneStatus status = system_open(run, m, 4 / (h * h), 0, &m->system);

    m->solved = true;
    return status == CBONE_CONTINUE ? set_out(run, m) : status;
}

/* A vibration of angular frequency w falls behind by (w h)^2/12 of its phase. The motion's own
 * w^2 is about the ratio of v'M v to u'M u, so modes that the loads leave alone do not count. */
static void review_step(CboneRun *run, const CboneModel *m)
{
    const double h = cbone_clock(run)->dt, t_end = cbone_clock(run)->t_end;
    const double w = m->tally[SWING] > 0 ? sqrt(m->tally[SPEED] / m->tally[SWING]) : 0;
    const double lag = w * t_end * (w * h) * (w * h) / 12;

    if (lag > 0.2)
        cbone_warn(run,
                   "dt=%g is too long for this vibration: by t_end its phase is wrong, and a "
                   "resonance may be missed (try dt=%.1g)",
                   h, h * sqrt(0.02 / lag));
}

/* The balance is exact but for the solver's error, which nothing else would show. */
static CboneStatus review_motion(CboneRun *run, const CboneModel *m)
{
    const double energy = strain_energy(m, m->u, NULL, NULL) + kinetic_energy(m);
    const double error = fabs(energy - m->tally[WORK]), most = m->tally[MOST_ENERGY];

    if (!(error <= 0.05 * most))
        return cbone_stop(run, CBONE_FAILED,
                          "the energy is off the loads' work by %.2g%%; lower solver.tol, or take "
                          "fewer steps",
                          100 * error / most);
    if (error > 1e-4 * most)
        cbone_warn(run, "the energy is off the loads' work by %.2g%%; lower solver.tol",
                   100 * error / most);
    review_step(run, m);
    return review_solution(run, m, m->u, "the deflection");
}

CboneStatus newmark_step(CboneRun *run, CboneModel *m)
{
    const CboneClock *clock = cbone_clock(run);
    const double h = clock->dt, shift = m->system.shift;
    double *f = m->scratch, *right = f + m->n, *u = right + m->n;

    loads_at(m, (double)(clock->step + 1) * h, f);
    for (ptrdiff_t i = 0; i < m->n; i++) {
        const double predicted = m->u[i] + h * m->v[i] + m->a[i] / shift;

        right[i] = f[i] + shift * mass_of(m, i) * predicted;
        u[i] = predicted + m->a[i] / shift;
    }
    const CboneStatus status = system_solve(run, &m->system, right, u);

    if (status != CBONE_FINISHED)
        return status;
    for (ptrdiff_t i = 0; i < m->n; i++) {
        const double move = u[i] - m->u[i];
        const double a = mass_of(m, i) ? shift * (move - h * m->v[i]) - m->a[i] : 0;

        m->tally[WORK] += (m->f[i] + f[i]) / 2 * move;
        m->v[i] += h * (m->a[i] + a) / 2;
        m->tally[SWING] += mass_of(m, i) * u[i] * u[i];
        m->tally[SPEED] += mass_of(m, i) * m->v[i] * m->v[i];
        m->a[i] = a;
        m->u[i] = u[i];
        m->f[i] = f[i];
    }
    m->tally[MOST_ENERGY] = fmax(m->tally[MOST_ENERGY], m->tally[WORK]);
    m->tally[PEAK] = fmax(m->tally[PEAK], fabs(deflection(m)));
    if (clock->step + 1 < clock->steps)
        return CBONE_CONTINUE;
    return review_motion(run, m);
}
