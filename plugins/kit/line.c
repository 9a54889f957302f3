/* The geometry of a line, and the ghost points beyond its ends. */
#include <cbone/kit/line.h>
#include <math.h>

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

static double minmod(double a, double b)
{
    return a * b <= 0 ? 0 : fabs(a) < fabs(b) ? a : b;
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
    const double d3 = minmod(v[0] - 3 * v[1] + 3 * v[2] - v[3], third);
    double d2 = minmod(v[0] - 2 * v[1] + v[2], second), d1 = minmod(v[0] - v[1], first);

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
