/* Crank-Nicolson on central differences. Second order, and stable for any dt. With
 * H = -d2/dx^2 + potential, and h half way between the old psi and the new,
 *
 *   (1 + i dt/2 H) h = psi - i dt/2 interaction rho h        psi <- 2 h - psi
 *
 * rho is the mean of |psi|^2 over the two levels, which conserves the energy as well as the norm.
 * The right side is iterated, so the matrix is factorised once.
 */
#include "complex-tridiagonal.h"

#include <cbone/forms/schrodinger.h>

enum { MOST_ITERATIONS = 200 };

typedef struct {
    double dt;
    ComplexTridiagonal matrix;
    double complex *h, *better;
} CrankNicolson;

/* A wave of frequency omega turns by 2 atan(omega dt/2) in a step, which shortens its group
 * velocity by the factor 1 + (omega dt/2)^2. */
static void warn_of_phase(CboneRun *run, double dt)
{
    const double omega = cbone_schrodinger_frequency(run);

    if (omega * dt > 0.7 && cbone_clock(run)->steps > 0)
        cbone_warn(
            run,
            "psi turns by %.2g radians in a step, which crank-nicolson cannot follow, so its "
            "motion is too slow; try dt=%.2g",
            omega * dt, 0.1 / omega);
}

static CboneStatus discretize(CboneRun *run)
{
    const CboneSchrodinger *equation = cbone_schrodinger_of(run);
    const CboneLine *line = equation->line;
    const CboneLineTerms curvature = {.stiffness = 1, .per_volume = true};
    const double dt = cbone_schrodinger_start(run, (CboneSchrodingerMethod){0});
    CrankNicolson *scheme = cbone_state(run);
    CboneRow *rows = CBONE_NEW(run, CboneRow, equation->n); /* of dt/2 H */

    for (ptrdiff_t j = 0; j < equation->n; j++) {
        const CboneRow row = cbone_line_row(line, curvature, j);
        const bool fixed = row.lower == 0 && row.upper == 0;
        const double diagonal = row.diagonal - row.lower - row.upper + equation->potential[j];

        rows[j] = (CboneRow){dt / 2 * row.lower, fixed ? 0 : dt / 2 * diagonal, dt / 2 * row.upper};
    }
    scheme->dt = dt;
    scheme->matrix = complex_tridiagonal_factor(run, equation->n, rows);
    scheme->h = CBONE_NEW(run, double complex, equation->n);
    scheme->better = CBONE_NEW(run, double complex, equation->n);
    warn_of_phase(run, dt);
    return CBONE_CONTINUE;
}

/* Makes `better` from h. Returns the square of their relative distance. */
static double iterate(CboneRun *run, const double complex *h, double complex *better)
{
    const CboneSchrodinger *equation = cbone_schrodinger_of(run);
    const CboneLine *line = equation->line;
    const CrankNicolson *scheme = cbone_state(run);
    const double complex *psi = equation->psi;
    const double dt = scheme->dt, t = cbone_clock(run)->t;
    double distance = 0, size = 0;

    for (ptrdiff_t j = 0; j < equation->n; j++) {
        const double rho = (cbone_density(psi[j]) + cbone_density(2 * h[j] - psi[j])) / 2;

        better[j] = psi[j] +
                    dt / 2 * equation->interaction * rho * cbone_complex(cimag(h[j]), -creal(h[j]));
    }
    for (int side = 0; side < 2; side++) {
        const CboneEnd *end = side ? line->right : line->left;
        const ptrdiff_t j = end->point;

        if (end->kind == CBONE_END_DIRICHLET)
            better[j] =
                (psi[j] + cbone_end_data(end, (double)(cbone_clock(run)->step + 1) * dt)) / 2;
        else
            better[j] += I * dt / 2 * cbone_line_end_load(line, end, t + dt / 2) /
                         cbone_line_volume(line, j);
    }
    complex_tridiagonal_solve(&scheme->matrix, better);
    for (ptrdiff_t j = 0; j < equation->n && equation->interaction != 0; j++) {
        distance += cbone_density(better[j] - h[j]);
        size += cbone_density(better[j]);
    }
    return distance == 0 ? 0 : distance / size;
}

static CboneStatus next(CboneRun *run)
{
    const CboneSchrodinger *equation = cbone_schrodinger_of(run);
    const CrankNicolson *scheme = cbone_state(run);
    const double complex *h = equation->psi;
    double last = INFINITY;

    for (int i = 0; i < MOST_ITERATIONS && !isnan(last); i++) {
        double complex *better = i % 2 ? scheme->h : scheme->better;
        const double distance = iterate(run, h, better);

        h = better;
        if (distance < 1e-28 || (distance >= last && distance < 1e-20)) { /* down to rounding */
            for (ptrdiff_t j = 0; j < equation->n; j++)
                equation->psi[j] = 2 * h[j] - equation->psi[j];
            return CBONE_CONTINUE;
        }
        last = distance;
    }
    return cbone_stop(run, CBONE_NOT_CONVERGED,
                      "the step from t=%g did not converge; lower dt=%g until dt |interaction| "
                      "|psi|^2 is below 1/2, unless psi is collapsing",
                      cbone_clock(run)->t, scheme->dt);
}

CBONE_SCHEME(.name = "crank-nicolson",
             .summary = "Central differences, centred in time: conserves norm and energy",
             .form = &cbone_schrodinger,
             .handles = CBONE_SCHRODINGER_WALLS | CBONE_SCHRODINGER_CYLINDER |
                        CBONE_SCHRODINGER_PACKED,
             .traits = CBONE_CONSERVATIVE, .order = 2, .stability = "any dt",
             .state_size = sizeof(CrankNicolson), .discretize = discretize, .next = next);
