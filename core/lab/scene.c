#include "scene.h"

#include <math.h>
#include <string.h>

static void put_range(CbJson *json, const char *key, double low, double high)
{
    cb_json_open(json, key, '[');
    cb_json_number(json, NULL, low);
    cb_json_number(json, NULL, high);
    cb_json_close(json, ']');
}

static void put_curve(CbJson *json, const CbCurve *curve, ptrdiff_t most)
{
    const CboneMesh *line = &curve->view->mesh;
    g_autoptr(GArray) points = cb_curve_points(curve, most);
    g_autofree double *x = g_new(double, points->len + 1), *y = g_new(double, points->len + 1);

    for (guint j = 0; j < points->len; j++) {
        x[j] = g_array_index(points, CbPoint, j).x;
        y[j] = g_array_index(points, CbPoint, j).y;
    }
    if (!line->x && points->len == line->points) {
        cb_json_number(json, "origin", line->origin);
        cb_json_number(json, "spacing", line->spacing);
    } else {
        cb_json_bytes(json, "x", x, points->len * sizeof *x);
    }
    cb_json_bytes(json, "y", y, points->len * sizeof *y);
}

/* A byte for each pixel: 0 outside the mesh, and 1 to 255 over the figure's range. */
static void put_map(CbJson *json, const CbFigure *figure, const CbCurve *curve, int pixels)
{
    g_autofree CbRaster *raster = cb_curve_raster(curve, pixels);
    const int count = raster->width * raster->height;
    g_autofree guint8 *levels = g_malloc((size_t)count);

    for (int i = 0; i < count; i++) {
        const double share = (raster->values[i] - figure->y_min) / (figure->y_max - figure->y_min);
        levels[i] = isnan(share) ? 0 : (guint8)(1 + lround(254 * CLAMP(share, 0, 1)));
    }
    cb_json_number(json, "width", raster->width);
    cb_json_number(json, "height", raster->height);
    cb_json_flag(json, "oblique", raster->oblique);
    put_range(json, "across", raster->x_min, raster->x_max);
    put_range(json, "up", raster->y_min, raster->y_max);
    cb_json_bytes(json, "levels", levels, (size_t)count);
}

void scene_figure(CbJson *json, const CbFigure *figure, Fineness fineness)
{
    cb_json_open(json, NULL, '{');
    cb_json_text(json, "name", figure->name);
    cb_json_text(json, "xLabel", figure->x_label);
    cb_json_text(json, "yLabel", figure->y_label);
    cb_json_flag(json, "logX", figure->style & CBONE_LOG_X);
    cb_json_flag(json, "logY", figure->style & CBONE_LOG_Y);
    cb_json_text(json, "kind",
                 figure->is_map                 ? "map"
                 : figure->style & CBONE_POINTS ? "points"
                 : figure->style & CBONE_BARS   ? "bars"
                                                : "lines");
    put_range(json, "xRange", figure->x_min, figure->x_max);
    put_range(json, "yRange", figure->y_min, figure->y_max);
    cb_json_open(json, "curves", '[');
    for (guint c = 0; c < figure->curves->len; c++) {
        const CbCurve *curve = &g_array_index(figure->curves, CbCurve, c);

        cb_json_open(json, NULL, '{');
        cb_json_text(json, "label", curve->label);
        cb_json_number(json, "colour", curve->colour);
        cb_json_number(json, "dash", curve->dash);
        if (figure->is_map)
            put_map(json, figure, curve, fineness.pixels);
        else
            put_curve(json, curve, fineness.points);
        cb_json_close(json, '}');
    }
    cb_json_close(json, ']');
    cb_json_close(json, '}');
}

static void put_names(CbJson *json, const char *key, const GPtrArray *names)
{
    cb_json_open(json, key, '[');
    for (guint i = 0; i < names->len; i++)
        cb_json_text(json, NULL, names->pdata[i]);
    cb_json_close(json, ']');
}

void scene_table(CbJson *json, const CbOutcome *outcome)
{
    g_autoptr(GPtrArray) columns = cb_outcome_columns(outcome),
                         views = cb_figure_choices(outcome->results);

    cb_json_open(json, "runs", '[');
    for (guint i = 0; i < outcome->results->len; i++) {
        cb_json_open(json, NULL, '{');
        cb_json_run(json, outcome, outcome->results->pdata[i]);
        cb_json_close(json, '}');
    }
    cb_json_close(json, ']');
    put_names(json, "columns", columns);
    put_names(json, "views", views);
    cb_json_text(json, "note", outcome->note);
}

static const CbField *reference_in(const CbView *view)
{
    for (guint f = 1; f < view->fields->len; f++)
        if (((const CbField *)view->fields->pdata[f])->reference)
            return view->fields->pdata[f];
    return NULL;
}

void scene_add_errors(const GPtrArray *results)
{
    const CbResult *first = NULL;

    for (guint i = 0; i < results->len; i++) {
        CbResult *result = results->pdata[i];
        const CbView *view = cb_result_view(result, NULL);
        const CbField *field = cb_result_main_field(result),
                      *exact = field ? reference_in(view) : NULL;

        if (!field || field->reference || cb_result_view(result, exact ? "error" : "difference") ||
            (results->len == 1 && !exact))
            continue;
        first = first ? first : result;
        const CbField *other = exact ? exact : cb_result_main_field(first);
        const size_t count = g_bytes_get_size(field->data) / sizeof(double);

        if (g_bytes_get_size(other->data) != g_bytes_get_size(field->data))
            continue;
        g_autofree double *error = g_new(double, count + 1);
        g_autofree char *name =
            g_strdup_printf("%s - %s", field->name, exact ? exact->name : first->label);

        for (size_t j = 0; j < count; j++)
            error[j] = cb_field_data(field)[j] - cb_field_data(other)[j];
        cb_view_add_field(
            cb_result_add_view(result,
                               (CboneView){exact ? "error" : "difference", &view->mesh, view->axis,
                                           view->unit, view->style & (CBONE_LOG_X | CBONE_POINTS)}),
            (CboneField){name, error, field->unit, field->components, field->per_cell, false});
    }
}
