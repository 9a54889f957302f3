/* Points on a line. */
#include "line.h"

#include <math.h>

CboneMesh cbone_mesh_even(double from, double length, ptrdiff_t n, bool periodic)
{
    return (CboneMesh){.dimension = 1,
                       .points = periodic ? n : n + 1,
                       .origin = from,
                       .spacing = length / (double)n,
                       .period = periodic ? length : 0};
}

bool cb_line_interpolate(const CboneMesh *line, const double *f, double x, double *value)
{
    const double first = cbone_mesh_x(line, 0), last = cbone_mesh_x(line, line->points - 1);
    const double end = line->period ? first + line->period : last;
    const double slack = 1e-13 * (fabs(first) + fabs(end));
    ptrdiff_t low = 0, high = line->points;

    if (!(x >= first - slack && x <= end + slack))
        return false;
    while (high - low > 1) {
        const ptrdiff_t middle = low + (high - low) / 2;
        *(cbone_mesh_x(line, middle) <= x ? &low : &high) = middle;
    }
    const double left = cbone_mesh_x(line, low);
    const double right = high < line->points ? cbone_mesh_x(line, high) : end;
    const double share = right > left ? fmin(fmax((x - left) / (right - left), 0), 1) : 0;

    *value = share == 0 ? f[low] : (1 - share) * f[low] + share * f[high % line->points];
    return true;
}
