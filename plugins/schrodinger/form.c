/* The schrodinger form: its clock, its invariants, and the judgement of an answer. */
#include <cbone/forms/schrodinger.h>

/* Integrals over the line. The energy is kinetic + potential + interaction. */
typedef struct {
    double norm;        /* |psi|^2 */
    double kinetic;     /* |psi_x|^2, and what Robin ends add */
    double potential;   /* potential |psi|^2 */
    double interaction; /* interaction |psi|^4/2 */
} Integrals;

typedef struct {
    CboneSchrodinger equation; /* first, so that this is what is posed */
    CboneSchrodingerMethod method;
    Integrals at_start;
} Posed;

static const Posed *posed(const CboneSchrodinger *equation)
{
    return (const Posed *)equation;
}

/* Point j + 1; past the last it is the first, which has no weight unless the line is periodic. */
static double complex following(const CboneSchrodinger *equation, ptrdiff_t j)
{
    return equation->psi[j + 1 < equation->n ? j + 1 : 0];
}

static Integrals integrals(CboneRun *run)
{
    const CboneSchrodinger *equation = cbone_schrodinger_of(run);
    const CboneLineTerms stiffness = {.stiffness = 1, .whole = true};
    Integrals sum = {0, 0, 0, 0};

    for (ptrdiff_t j = 0; j < equation->n; j++) {
        const CboneRow row = cbone_line_row(equation->line, stiffness, j);
        const double density = cbone_density(equation->psi[j]);
        const double share = cbone_line_volume(equation->line, j) * density;

        sum.norm += share;
        sum.kinetic += row.diagonal * density -
                       row.upper * cbone_density(following(equation, j) - equation->psi[j]);
        sum.potential += share * equation->potential[j];
        sum.interaction += share * equation->interaction * density / 2;
    }
    if (posed(equation)->method.kinetic)
        sum.kinetic = posed(equation)->method.kinetic(run);
    return sum;
}

static double energy(Integrals of)
{
    return of.kinetic + of.potential + of.interaction;
}

/* A size of the energy that neither a cancellation nor the zero of the potential affects. */
static double energy_scale(const CboneSchrodinger *equation, Integrals of)
{
    const double length = equation->line->length;

    return fabs(of.kinetic) + fmin(fabs(of.potential), of.potential - equation->lowest * of.norm) +
           fabs(of.interaction) + of.norm / (length * length);
}

void cbone_schrodinger_pose(CboneRun *run, const CboneSchrodinger *given)
{
    Posed *copy = CBONE_NEW(run, Posed, 1);
    const CboneLine *line = given->line;

    copy->equation = *given;
    cbone_pose(run, copy,
               (line->periodic ? 0 : CBONE_SCHRODINGER_WALLS) |
                   (line->cylinder ? CBONE_SCHRODINGER_CYLINDER : 0) |
                   (line->packed ? CBONE_SCHRODINGER_PACKED : 0));
    if (!isfinite(energy(integrals(run))))
        cbone_refuse(run, "the energy of the initial state overflows; change the units");
}

/* omega is the frequency at which the phase turns, and sqrt(omega) bounds the wavenumber k that the
 * state can reach. The step keeps to a Courant number of 1/2 at the group velocity 2 k. */
static double automatic_step(const CboneSchrodinger *equation)
{
    const CboneLine *line = equation->line;
    const Integrals of = posed(equation)->at_start;
    const double n = (double)line->n;
    const bool driven =
        cbone_formula_uses(line->left->g, "t") || cbone_formula_uses(line->right->g, "t");
    const double omega =
        of.norm > 0
            ? (fabs(of.kinetic) + fabs(of.potential) + of.potential + 2 * fabs(of.interaction)) /
                      of.norm -
                  equation->lowest
            : 0;
    const double dt = fmin(line->length / n / (4 * sqrt(fmax(omega, 0))), 0.1 / fabs(omega));

    return driven || of.norm == 0 ? fmin(dt, equation->t_end / (2 * n)) : dt;
}

double cbone_schrodinger_start(CboneRun *run, CboneSchrodingerMethod method)
{
    Posed *own = cbone_posed(run);
    const CboneSchrodinger *equation = &own->equation;

    own->method = method;
    own->at_start = integrals(run);
    const double automatic =
        fmin(automatic_step(equation), method.longest > 0 ? method.longest : INFINITY);

    return cbone_clock_start(run,
                             (CboneStepping){equation->t_end, equation->dt, .automatic = automatic})
        ->dt;
}

double cbone_schrodinger_frequency(CboneRun *run)
{
    const Integrals of = posed(cbone_schrodinger_of(run))->at_start;

    return fabs(of.kinetic + of.potential + 2 * of.interaction) / of.norm;
}

static double energy_drift(const CboneSchrodinger *equation, Integrals now)
{
    return (energy(now) - energy(posed(equation)->at_start)) /
           energy_scale(equation, posed(equation)->at_start);
}

void cbone_schrodinger_measure(CboneRun *run)
{
    const CboneSchrodinger *equation = cbone_schrodinger_of(run);
    const Integrals now = integrals(run);

    cbone_value(run, "norm", now.norm);
    cbone_value(run, "energy", energy(now));
    if (posed(equation)->at_start.norm > 0) {
        cbone_value(run, "norm_drift", now.norm / posed(equation)->at_start.norm - 1);
        cbone_value(run, "energy_drift", energy_drift(equation, now));
    }
}

/* The root mean square of k dx, weighted by the density. */
static double phase_per_point(const CboneSchrodinger *equation, double norm)
{
    double sum = 0;

    for (ptrdiff_t j = 0; j < equation->line->n; j++)
        sum += cbone_line_volume(equation->line, j) *
               cbone_density(following(equation, j) - equation->psi[j]);
    return 2 * asin(fmin(sqrt(sum / norm) / 2, 1));
}

static bool is_closed(const CboneEnd *end)
{
    double g;

    return cbone_formula_constant(end->g, &g) && g == 0;
}

static CboneStatus finish(CboneRun *run, CboneStatus reason)
{
    const CboneSchrodinger *equation = cbone_schrodinger_of(run);
    const Integrals now = integrals(run);
    const bool closed = is_closed(equation->line->left) && is_closed(equation->line->right);
    const double drift = closed && now.norm > 0 ? fabs(energy_drift(equation, now)) : 0;
    const double phase = now.norm > 0 ? phase_per_point(equation, now.norm) : 0;

    if (reason != CBONE_FINISHED)
        return reason;
    if (!isfinite(energy(now)) || drift > 1)
        return cbone_stop(run, CBONE_UNSTABLE,
                          "the energy, which the equation conserves, has gone from %g to %g; try a "
                          "dt below %g",
                          energy(posed(equation)->at_start), energy(now), cbone_clock(run)->dt);
    if (drift > 0.01)
        cbone_warn(run,
                   "the energy has changed by %.2g%%, though the equation conserves it; lower dt",
                   100 * drift);
    if (phase > (posed(equation)->method.resolves > 0 ? posed(equation)->method.resolves : 0.8))
        cbone_warn(run, "psi has only %.2g points to a wavelength, too few for %s; raise n",
                   2 * M_PI / phase, cbone_scheme_name(run));
    return reason;
}

static const char *const features[] = {"non-periodic ends", "a cylinder", "a packed mesh", NULL};

const CboneForm cbone_schrodinger = {
    .size = sizeof(CboneForm), .name = "schrodinger", .features = features, .finish = finish};
