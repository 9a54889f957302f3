/* A step that follows the source, and data that change in time. */
#include "work.h"

enum { PLACES = 128, GLANCES = 13 }; /* in the search for where a formula changes most */

double transport_moment(const CboneTransport *equation, int i, int count)
{
    const double jitter = i > 0 && i < count - 1 ? fmod(i * i * 0.618033988749895, 1) - 0.5 : 0;

    return equation->t_end * (i + 0.9 * jitter) / (count - 1);
}

double transport_liveliest(const CboneTransport *equation, CboneFormula *formula)
{
    const CboneLine *line = equation->line;
    double widest = 0, there = cbone_line_x(line, line->n / 3);

    for (ptrdiff_t j = 0; j < line->mesh.points; j += line->n / PLACES + 1) {
        double at[] = {cbone_line_x(line, j), 0, equation->high};
        double least = INFINITY, most = -INFINITY;

        for (int i = 0; i < GLANCES; i++) {
            at[1] = transport_moment(equation, i, GLANCES);
            const double value = cbone_eval_unchecked(formula, at);

            least = fmin(least, value);
            most = fmax(most, value);
        }
        there = most - least > widest ? at[0] : there;
        widest = fmax(widest, most - least);
    }
    return there;
}

/* How fast a formula changes with at[time]: omega for sin(omega t). It is the more of its slope
 * over its range, and pi over its shortest stay on one side of the middle, which sees a pulse. */
static double tempo(const CboneTransport *equation, CboneFormula *formula, double *at, int time)
{
    const double h = 1e-7 * equation->t_end;
    double values[MOMENTS], least = INFINITY, most = -INFINITY, steepest = 0;
    double shortest = INFINITY, crossed = -INFINITY;

    for (int i = 0; i < MOMENTS; i++) {
        at[time] = transport_moment(equation, i, MOMENTS);
        values[i] = cbone_eval_unchecked(formula, at);
        least = fmin(least, values[i]);
        most = fmax(most, values[i]);
        at[time] += h;
        if (i % 8 == 4)
            steepest = fmax(steepest, fabs(cbone_eval_unchecked(formula, at) - values[i]) / h);
    }
    if (!(most - least > 1e-6 * (fabs(most) + fabs(least))))
        return 0;
    for (int i = 1; i < MOMENTS; i++)
        if ((2 * values[i] > least + most) != (2 * values[i - 1] > least + most)) {
            shortest = fmin(shortest, transport_moment(equation, i, MOMENTS) - crossed);
            crossed = transport_moment(equation, i, MOMENTS);
        }
    return fmax(2 * steepest / (most - least), M_PI / shortest);
}

/* It shrinks with the mesh, so that refining n alone converges. */
double transport_pace(const CboneTransport *equation)
{
    CboneFormula *const ends[] = {equation->line->left->g, equation->line->right->g};
    CboneFormula *const terms[] = {equation->velocity->formula, equation->diffusion->formula,
                                   equation->source};
    const double n = (double)equation->line->n;
    bool driven = equation->source;
    double rate = equation->reaction_rate;

    if (equation->t_end == 0)
        return INFINITY;
    for (int i = 0; i < 2; i++)
        if (cbone_formula_uses(ends[i], "t")) {
            driven = true;
            rate = fmax(rate, tempo(equation, ends[i], (double[]){0}, 0));
        }
    for (int i = 0; i < 3; i++)
        if (terms[i] && cbone_formula_uses(terms[i], "t")) {
            double at[] = {transport_liveliest(equation, terms[i]), 0, equation->high};

            driven = true;
            rate = fmax(rate, tempo(equation, terms[i], at, 1));
        }
    return driven ? fmin(equation->t_end / (2 * n), fmin(0.25, 8 / n) / rate) : INFINITY;
}
