/* Warns when the elements do not resolve a formula: its mean over each cell, as the cell's Gauss
 * points give it, is compared with the mean on a much finer rule. For the modulus it is the mean of
 * the inverse, which is what stretches under a given stress.
 */
#include "body.h"

#include <cbone/kit/quadrature.h>
#include <math.h>

enum { GAUSS = 4, ON_LINES = 4096, ON_OTHERS = 65536 }; /* samples in all, if the cells are few */

typedef struct {
    double w, shape[MOST_NODES];
} Sample;

typedef struct {
    const Body *body;
    const Cells *cells;
    CboneFormula *formula;
    int samples;
    Sample *sample; /* with weights that sum to 1 */
    double missed, total;
} Survey;

/* Panels of Gauss points along each axis of a cube, which is closed up into the simplex. */
static void make_rule(CboneRun *run, Survey *survey)
{
    const int d = cbone_cell_dimension(survey->cells->kind);
    const double each = (d == 1 ? ON_LINES : ON_OTHERS) / (double)survey->cells->cells;
    const int panels = (int)fmax(4 - d, pow(each, 1.0 / d) / GAUSS), along = panels * GAUSS;
    double z[GAUSS], w[GAUSS], slope[MOST_NODES][3];

    cbone_gauss_legendre(GAUSS, z, w);
    cbone_rule_move(GAUSS, 0, 1, z, w);
    survey->samples = along * (d > 1 ? along : 1) * (d > 2 ? along : 1);
    survey->sample = CBONE_NEW(run, Sample, survey->samples);
    for (int i = 0; i < survey->samples; i++) {
        Sample *sample = survey->sample + i;
        double r[3] = {0}, left = 1;

        sample->w = 1;
        for (int c = 0, rest = i; c < d; c++, rest /= along) {
            const int panel = rest % along / GAUSS;

            r[c] = left * (panel + z[rest % GAUSS]) / panels;
            sample->w *= (c + 1) * left * w[rest % GAUSS] / panels;
            left -= r[c];
        }
        cbone_cell_shape(survey->cells->kind, r, sample->shape, slope);
    }
}

static double value_at(const Survey *survey, ptrdiff_t e, const double *shape, double t)
{
    const Cells *cells = survey->cells;
    const CboneMesh *mesh = &survey->body->mesh;
    double x[3] = {0};

    for (int a = 0; a < cells->nodes; a++)
        for (int c = 0; c < mesh->dimension; c++)
            x[c] += shape[a] *
                    mesh->x[(ptrdiff_t)cells->node[e * cells->nodes + a] * mesh->dimension + c];
    return material_sample(&survey->body->material, survey->formula, x, t);
}

/* How far an element of a bar really stretches. Its strain is constant or linear, so it cannot
 * follow a jump in the modulus however well that is integrated. */
static double compliance(const Survey *survey, ptrdiff_t e, double t)
{
    const Cells *cells = survey->cells;
    double moment[3] = {0};

    for (int g = 0; g < cells->gauss; g++) {
        const double part = cells->w[g] * value_at(survey, e, cells->shape[g], t);
        const double z = cells->r[g][0] - 0.5;

        moment[0] += part;
        moment[1] += part * z;
        moment[2] += part * z * z;
    }
    return 1 / (moment[0] - (cells->nodes == 2 ? 0 : moment[1] / moment[2] * moment[1]));
}

static void survey_cell(Survey *survey, ptrdiff_t e, double t)
{
    const Cells *cells = survey->cells;
    const bool invert = survey->formula == survey->body->modulus;
    double coarse = 0, weight = 0, measure = 0, fine = 0, size = 0;

    for (int g = 0; g < cells->gauss; g++) {
        const double f = value_at(survey, e, cells->shape[g], t);

        coarse += cells->w[g] * (invert ? 1 / f : f);
        weight += cells->w[g];
        measure += cells->measure[e * cells->gauss + g];
    }
    coarse =
        invert && survey->body->mesh.dimension == 1 ? compliance(survey, e, t) : coarse / weight;
    for (int i = 0; i < survey->samples; i++) {
        const double f = value_at(survey, e, survey->sample[i].shape, t);
        const double part = survey->sample[i].w * (invert ? 1 / f : f);

        fine += part;
        size += fabs(part);
    }
    if (!isfinite(fine - coarse))
        return;
    survey->missed += measure * fabs(fine - coarse);
    survey->total += measure * size;
}

void body_survey(CboneRun *run, const Body *body, const char *name, CboneFormula *formula,
                 const Cells *cells)
{
    static const double when[] = {1, 0.382, 0}; /* parts of t_end */
    Survey survey = {.body = body, .cells = cells, .formula = formula};

    if (!formula || !varies_in_space(formula) || cells->kind == CBONE_VERTEX)
        return;
    make_rule(run, &survey);
    for (int k = 0; k < (cbone_formula_uses(formula, "t") ? 3 : 1); k++)
        for (ptrdiff_t e = 0; e < cells->cells; e++) {
            if (e % 1024 == 1023)
                cbone_progress(run, -1);
            survey_cell(&survey, e, when[k] * body->material.form.t_end);
        }
    cbone_free(run, survey.sample);
    if (survey.missed > MOST_MISSED * survey.total)
        cbone_warn(run,
                   "the elements do not resolve %s, which changes sharply inside them; use more "
                   "elements, or put their ends where it jumps",
                   name);
}
