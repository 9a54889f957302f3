/* Initial shapes: named, typed as a formula, or read from a table. */
#include <cbone/input.h>
#include <cbone/kit/line.h>
#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum { WIDEST_PULSE = 100 }; /* in periods, which bounds the images to add */

static double gaussian(double z)
{
    return exp(-z * z);
}

/* A point on the edge is outside, whichever way it was rounded. */
static double box(double z)
{
    return fabs(z) < 1 - 1e-12;
}

static double sech_squared(double z)
{
    const double e = exp(-2 * fabs(z));

    return 4 * e / ((1 + e) * (1 + e));
}

/* pulse(offset/width) and its periodic images, of which those beyond `reach` widths are lost in
 * rounding. The nearest always counts, so that tails are smooth. */
static double with_images(const CboneLine *line, double (*pulse)(double), double reach,
                          double offset, double width)
{
    if (!line->periodic)
        return pulse(offset / width);
    const double period = line->length, nearest = offset - period * rint(offset / period);
    double sum = pulse(nearest / width);

    for (int k = 1; k * period - nearest < reach * width; k++)
        sum += pulse((k * period - nearest) / width);
    for (int k = 1; k * period + nearest < reach * width; k++)
        sum += pulse((k * period + nearest) / width);
    return sum;
}

static double table_at(const CboneShape *shape, double x)
{
    const CboneMesh *rows = &shape->rows;
    const double last = rows->period ? rows->x[0] + rows->period : rows->x[rows->points - 1];
    double value = NAN;

    x = fmin(fmax(x, rows->x[0]), last);
    cbone_mesh_interpolate(rows, shape->values, &x, &value);
    return value;
}

double cbone_shape_at(const CboneShape *shape, double x)
{
    const CboneLine *line = shape->line;
    const double A = shape->amplitude, p = shape->position, w = shape->width;
    const double mirrored = 2 * line->x0 + line->length - p;

    switch (shape->kind) {
    case CBONE_SHAPE_GAUSSIAN:
        return A * with_images(line, gaussian, 6.5, x - p, w);
    case CBONE_SHAPE_BOX:
        return A * with_images(line, box, 1, x - p, w);
    case CBONE_SHAPE_COSINE:
        return A * cos(2 * M_PI * (cbone_line_wrap(line, x) - p) / w);
    case CBONE_SHAPE_SOLITON:
        return A * with_images(line, sech_squared, 21, x - p, w);
    case CBONE_SHAPE_TWO_SOLITONS:
        return A * with_images(line, sech_squared, 21, x - p, w) +
               2 * A * with_images(line, sech_squared, 21, x - mirrored, w / M_SQRT2);
    case CBONE_SHAPE_FORMULA:
        return CBONE_EVAL(shape->formula, cbone_line_wrap(line, x));
    default:
        return table_at(shape, cbone_line_wrap(line, x));
    }
}

void cbone_shape_sample(CboneRun *run, const CboneShape *shape, double *f)
{
    const CboneMesh *mesh = &shape->line->mesh;
    const ptrdiff_t batch = 1 << 20;

    for (ptrdiff_t from = 0; from < mesh->points; from += batch) {
        const ptrdiff_t to = from + batch < mesh->points ? from + batch : mesh->points;

        if (shape->formula) { /* which may be refused, so outside any parallel region */
            for (ptrdiff_t j = from; j < to; j++)
                f[j] = cbone_shape_at(shape, cbone_mesh_x(mesh, j));
        } else {
#pragma omp parallel for num_threads(cbone_threads(20.0 * (double)(to - from)))
            for (ptrdiff_t j = from; j < to; j++)
                f[j] = cbone_shape_at(shape, cbone_mesh_x(mesh, j));
        }
        cbone_progress(run, -1);
    }
}

/* The columns headed x and f. Where there are just two, position decides what headings do not. */
static void find_columns(CboneRun *run, CboneTable *table, const char *path, int *x, int *f)
{
    const int columns = cbone_table_columns(table);

    *x = cbone_table_find(table, "x|position|r|radius");
    *f = cbone_table_find(table, "f|value|initial");
    if (columns == 2) {
        *x = *x >= 0 ? *x : *f == 0;
        *f = 1 - *x;
    }
    if (columns < 2)
        cbone_refuse(run, "%s has one column; an initial profile needs two, x and f", path);
    if (*x < 0 || *f < 0)
        cbone_refuse(run, "%s has %d columns; head the two to be used x and f", path, columns);
}

/* Rows may run either way, and one x may come twice, which makes a jump. */
static void read_rows(CboneRun *run, const char *path, CboneShape *shape)
{
    CboneTable *table = cbone_table_read(run, path);
    const ptrdiff_t rows = cbone_table_rows(table);
    int x_column, f_column;

    find_columns(run, table, path, &x_column, &f_column);
    if (rows < 2)
        cbone_refuse(run, "%s needs at least two rows of x and f", path);
    const double *x = cbone_table_numbers(table, x_column);
    const double *f = cbone_table_numbers(table, f_column);
    const bool falling = x[rows - 1] < x[0];
    double *rising = CBONE_NEW(run, double, rows), *values = CBONE_NEW(run, double, rows);

    for (ptrdiff_t i = 0; i < rows; i++) {
        if (i > 0 && (falling ? x[i] > x[i - 1] : x[i] < x[i - 1]))
            cbone_refuse(run, "%s:%td: x=%g follows x=%g; sort the rows by x", path,
                         cbone_table_line(table, i), x[i], x[i - 1]);
        if (i > 1 && x[i] == x[i - 2])
            cbone_refuse(run, "%s:%td: x=%g comes three times; a jump takes two rows", path,
                         cbone_table_line(table, i), x[i]);
        rising[falling ? rows - 1 - i : i] = x[i];
        values[falling ? rows - 1 - i : i] = f[i];
    }
    shape->rows = (CboneMesh){.dimension = 1, .points = rows, .x = rising};
    shape->values = values;
}

static void read_table(CboneRun *run, CboneShape *shape)
{
    const CboneLine *line = shape->line;
    const char *path = cbone_path(run, "initial");
    const double end = line->x0 + line->length, slack = 1e-5 * line->dx + 1e-6 * line->length;

    read_rows(run, path, shape);
    const double first = shape->rows.x[0], last = shape->rows.x[shape->rows.points - 1];

    if (first > line->x0 + slack || last < cbone_line_x(line, line->mesh.points - 1) - slack)
        cbone_refuse(run,
                     "%s runs from x=%g to %g, which does not cover the mesh from %g to %g; "
                     "try x0=%.10g length=%.10g",
                     path, first, last, line->x0, end, first, last - first);
    if (line->periodic && last < end - slack && last < first + line->length)
        shape->rows.period = line->length; /* the last interval leads back to the first row */
}

/* No formula ends in a dot and letters. */
static bool names_a_file(const char *text)
{
    const char *dot = strrchr(text, '.');

    if (!dot || !dot[1])
        return false;
    while (*++dot)
        if (!isalpha((unsigned char)*dot))
            return false;
    return true;
}

static void read_named(CboneRun *run, CboneShape *shape, const char *name, double steepening)
{
    const CboneLine *line = shape->line;

    shape->amplitude = cbone_real(run, "amplitude");
    shape->position = cbone_real(run, "position");
    shape->width = cbone_real(run, "width");
    if (shape->kind >= CBONE_SHAPE_SOLITON) {
        if (!(steepening * shape->amplitude > 0))
            cbone_refuse(run,
                         "initial=%s needs nonlinearity*amplitude/dispersion > 0, as in the "
                         "problem kdv; or type a formula such as sech(x-18)^2",
                         name);
        if (cbone_given(run, "width"))
            cbone_warn(run, "width is not used: a soliton's follows from its amplitude");
        shape->width = sqrt(12 / (steepening * shape->amplitude));
    }
    if (shape->kind == CBONE_SHAPE_COSINE)
        return;
    if (line->periodic && !(shape->width <= WIDEST_PULSE * line->length))
        cbone_refuse(run,
                     "initial=%s has a width of %g, over %d times the periodic length=%g; "
                     "narrow it, or use initial=1 for a constant",
                     name, shape->width, WIDEST_PULSE, line->length);
    if (!cbone_given(run, "position") &&
        (shape->position < line->x0 || shape->position > line->x0 + line->length))
        cbone_warn(run,
                   "the %s is centred on position=%g, outside the domain; set position and "
                   "width to suit it",
                   name, shape->position);
}

const CboneShape *cbone_shape_read(CboneRun *run, const CboneLine *line, double steepening)
{
    static const char *const names[] = {"gaussian", "box", "cosine", "soliton", "two-solitons"};
    static const char *const of_named[] = {"amplitude", "position", "width"};
    const char *text = cbone_text(run, "initial");
    CboneShape *shape = CBONE_NEW(run, CboneShape, 1);

    shape->line = line;
    for (shape->kind = 0; shape->kind < CBONE_SHAPE_FORMULA; shape->kind++)
        if (strcasecmp(text, names[shape->kind]) == 0) {
            read_named(run, shape, names[shape->kind], steepening);
            return shape;
        }
    for (int i = 0; i < 3; i++)
        if (cbone_given(run, of_named[i]))
            cbone_warn(run, "%s is not used: it belongs to the named shapes", of_named[i]);
    if (names_a_file(text)) {
        shape->kind = CBONE_SHAPE_TABLE;
        read_table(run, shape);
    } else if (strlen(text) > 2 && !text[strspn(text, "abcdefghijklmnopqrstuvwxyz")]) {
        cbone_refuse(run,
                     "initial=%.60s is not known; choose gaussian, box, cosine, soliton or "
                     "two-solitons, or give a formula in x or a .csv file",
                     text);
    } else {
        shape->formula = cbone_formula_parse(run, "initial", text, "x");
    }
    return shape;
}
