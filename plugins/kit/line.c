/* The geometry of a line, and the ghost points beyond its ends. */
#include <cbone/kit/elementary.h>
#include <cbone/kit/line.h>

double cbone_line_x(const CboneLine *line, ptrdiff_t j)
{
    const double *x = line->mesh.x;
    const ptrdiff_t n = line->n;

    if (!x || (j >= 0 && j < line->mesh.points))
        return cbone_mesh_x(&line->mesh, j);
    if (line->periodic)
        return j < 0 ? x[j + n] - line->length : x[j % n] + (j < 2 * n ? 1 : 2) * line->length;
    return j < 0 ? 2 * x[0] - x[-j] : 2 * x[n] - x[2 * n - j];
}

double cbone_line_gap(const CboneLine *line, ptrdiff_t j)
{
    return line->packed ? cbone_line_x(line, j + 1) - cbone_line_x(line, j) : line->dx;
}

double cbone_line_face(const CboneLine *line, ptrdiff_t j)
{
    if (!line->periodic && (j <= 0 || j > line->n))
        return j <= 0 ? line->x0 : line->x0 + line->length;
    return (cbone_line_x(line, j - 1) + cbone_line_x(line, j)) / 2;
}

double cbone_line_volume(const CboneLine *line, ptrdiff_t j)
{
    if (!line->packed && !line->cylinder && j > 0 && j < line->n)
        return line->dx;
    const double before = line->periodic || j > 0 ? cbone_line_gap(line, j - 1) / 2 : 0;
    const double after = line->periodic || j < line->n ? cbone_line_gap(line, j) / 2 : 0;

    return (before + after) * cbone_line_area(line, cbone_line_x(line, j) + (after - before) / 2);
}

double cbone_line_wrap(const CboneLine *line, double x)
{
    const double end = line->x0 + line->length;

    if (!line->periodic || (x >= line->x0 && x < end))
        return x;
    const double image = x - line->length * floor((x - line->x0) / line->length);

    return image >= line->x0 && image < end ? image : line->x0;
}

static double formula_at(const CboneLine *line, CboneFormula *formula, double *at, double x)
{
    at[0] = line->periodic ? cbone_line_wrap(line, x)
                           : fmin(fmax(x, line->x0), line->x0 + line->length);
    return cbone_eval_unchecked(formula, at);
}

/* Between two points, a smooth peak passes them by an eighth of the range of the nearest four. One
 * that passes them by all of it is hidden. A coarse mesh gets more samples to an interval. */
bool cbone_line_warn_if_hidden(CboneRun *run, const CboneLine *line, const char *name,
                               CboneFormula *formula, double *at)
{
    const int parts = 2 * (int)fmin(32, ceil(4096 / (double)line->n));
    double v[4] = {0}, least = INFINITY, most = -INFINITY, worst = 0, there = 0, peak = 0;

    if (!cbone_formula_uses(formula, "x"))
        return false;
    for (int k = 1; k < 4; k++)
        v[k] = formula_at(line, formula, at, cbone_line_x(line, k - 2));
    for (ptrdiff_t j = 0; j < line->n; j++) {
        for (int k = 0; k < 3; k++)
            v[k] = v[k + 1];
        v[3] = formula_at(line, formula, at, cbone_line_x(line, j + 2));
        const double low = fmin(v[1], v[2]), high = fmax(v[1], v[2]);
        const double shown = fmax(high, fmax(v[0], v[3])) - fmin(low, fmin(v[0], v[3]));

        least = fmin(least, low);
        most = fmax(most, high);
        for (int k = 1; k < parts; k++) {
            const double x = cbone_line_x(line, j) + cbone_line_gap(line, j) * k / parts;
            const double value = formula_at(line, formula, at, x);
            const double excess = fmax(value - high, low - value);

            if (excess > shown && excess > worst) {
                worst = excess;
                there = x;
                peak = value;
            }
        }
        if (j % 65536 == 65535)
            cbone_progress(run, -1);
    }
    if (!(worst > 1e-3 * (most - least) + 1e-9 * fabs(most)))
        return false;
    cbone_warn(run,
               "%s reaches %.3g near x=%.4g, between mesh points that do not show it, so it is "
               "lost or misjudged; raise n",
               name, peak, there);
    return true;
}

void cbone_line_pin(const CboneLine *line, double t, double *f)
{
    if (line->left->kind == CBONE_END_DIRICHLET)
        f[0] = cbone_end_data(line->left, t);
    if (line->right->kind == CBONE_END_DIRICHLET)
        f[line->n] = cbone_end_data(line->right, t);
}

static void mirror(const CboneLine *line, const CboneEnd *end, double t, double *f, int count)
{
    const bool odd = end->kind == CBONE_END_DIRICHLET || end->kind == CBONE_END_OUTFLOW;
    const double slope = odd ? 0 : cbone_end_slope(end, t, f[end->point]);

    for (ptrdiff_t k = 1; k <= count; k++) {
        const ptrdiff_t ghost = end->point + k * end->outward;
        const ptrdiff_t image = end->point - k * end->outward;
        const double apart = cbone_line_x(line, ghost) - cbone_line_x(line, image);

        f[ghost] = odd ? 2 * f[end->point] - f[image] : f[image] + apart * slope;
    }
}

void cbone_line_ghosts(const CboneLine *line, double t, double *f, int count)
{
    if (!line->periodic) {
        mirror(line, line->left, t, f, count);
        mirror(line, line->right, t, f, count);
        return;
    }
    for (ptrdiff_t k = 0; k < count; k++) {
        f[-1 - k] = f[line->n - 1 - k];
        f[line->n + k] = f[k];
    }
}

/* Newton's backward formula. Each difference at the end is held within what the cubic through the
 * next four points predicts for it, which a jump among the five contradicts. */
static void extrapolate(const CboneEnd *end, double *f, int count)
{
    double v[5];

    for (ptrdiff_t k = 0; k < 5; k++)
        v[k] = f[end->point - k * end->outward];
    const double third = v[1] - 3 * v[2] + 3 * v[3] - v[4];
    const double second = v[1] - 2 * v[2] + v[3] + third, first = v[1] - v[2] + second;
    const double d3 = cbone_minmod(v[0] - 3 * v[1] + 3 * v[2] - v[3], third);
    double d2 = cbone_minmod(v[0] - 2 * v[1] + v[2], second), d1 = cbone_minmod(v[0] - v[1], first);

    for (ptrdiff_t k = 1; k <= count; k++) {
        d2 += d3;
        d1 += d2;
        v[0] += d1;
        f[end->point + k * end->outward] = v[0];
    }
}

void cbone_line_extrapolate(const CboneLine *line, double *f, int count)
{
    if (line->periodic) {
        cbone_line_ghosts(line, 0, f, count);
        return;
    }
    extrapolate(line->left, f, count);
    extrapolate(line->right, f, count);
}
