/* Mass and stiffness matrices on a line. */
#include <cbone/kit/line-matrix.h>

/* The entry that joins points j and j + 1. The midpoint rule gives their half cells a and b one
 * value, their mean by volume, which moves a b/(a + b) off the diagonal. */
static double coupling(const CboneLine *line, CboneLineTerms terms, ptrdiff_t j)
{
    if (!line->periodic && (j < 0 || j >= line->n))
        return 0;
    const double x = cbone_line_x(line, j), h = cbone_line_gap(line, j);
    const double a = h / 2 * cbone_line_area(line, x + h / 4);
    const double b = h / 2 * cbone_line_area(line, x + 3 * h / 4);

    return terms.mass * (1 - terms.lumping) * b * (a / (a + b)) -
           terms.stiffness * cbone_line_area(line, x + h / 2) / h;
}

static double end_area(const CboneLine *line, const CboneEnd *end)
{
    return cbone_line_area(line, cbone_line_x(line, end->point));
}

CboneRow cbone_line_row(const CboneLine *line, CboneLineTerms terms, ptrdiff_t j)
{
    const CboneEnd *end = j == 0 ? line->left : j == line->n ? line->right : NULL;
    const CboneEndKind kind = end ? end->kind : CBONE_END_PERIODIC;
    CboneRow row = {coupling(line, terms, j - 1), terms.mass * cbone_line_volume(line, j),
                    coupling(line, terms, j)};

    if (kind == CBONE_END_DIRICHLET && !terms.whole)
        return (CboneRow){0, terms.fixed, 0};
    if (kind == CBONE_END_ROBIN)
        row.diagonal += terms.stiffness * end_area(line, end) * end->outward * end->a / end->b;
    if (kind == CBONE_END_OUTFLOW)
        row.diagonal += terms.outflow * end_area(line, end);
    const double scale = terms.per_volume ? 1 / cbone_line_volume(line, j) : 1;

    return (CboneRow){scale * row.lower, scale * row.diagonal, scale * row.upper};
}

CboneRows cbone_line_matrix(CboneRun *run, const CboneLine *line, CboneLineTerms terms)
{
    const ptrdiff_t n = line->mesh.points, count = line->packed || line->cylinder ? n : 3;
    CboneRow *rows = CBONE_NEW(run, CboneRow, count);

    for (ptrdiff_t i = 0; i < count; i++)
        rows[i] = cbone_line_row(line, terms, i < count - 1 ? i : n - 1);
    return (CboneRows){rows, count, .periodic = line->periodic, .summed = true};
}

double cbone_line_product(const CboneLine *line, CboneLineTerms terms, const double *f,
                          const double *g)
{
    const ptrdiff_t n = line->mesh.points;
    double sum = 0;

    terms.whole = true;
    for (ptrdiff_t j = 0; j < n; j++) {
        const CboneRow row = cbone_line_row(line, terms, j);
        const ptrdiff_t k = j + 1 < n ? j + 1 : 0;

        sum += row.diagonal * f[j] * g[j] - row.upper * (f[k] - f[j]) * (g[k] - g[j]);
    }
    return sum;
}

double cbone_line_end_load(const CboneLine *line, const CboneEnd *end, double t)
{
    if (end->kind != CBONE_END_NEUMANN && end->kind != CBONE_END_ROBIN)
        return 0;
    return end_area(line, end) * end->outward * cbone_end_slope(end, t, 0);
}
