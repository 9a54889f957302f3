#include "figure.h"

#include "../io/number.h"

#include <math.h>
#include <string.h>

enum { MOST_CURVES = 9 }; /* beyond these, only each scheme's first field is drawn */

const unsigned cb_colours[CB_COLOURS] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                         0xE69F00, 0x56B4E9, 0x7A5C00};

unsigned cb_shade(double share)
{
    static const unsigned viridis[] = {0x440154, 0x3B528B, 0x21918C, 0x5EC962, 0xFDE725};
    const double at = CLAMP(share, 0, 1) * 4;
    const int low = MIN((int)at, 3);
    unsigned colour = 0;

    for (int shift = 0; shift <= 16; shift += 8)
        colour |= (unsigned)lround((low + 1 - at) * (viridis[low] >> shift & 0xFF) +
                                   (at - low) * (viridis[low + 1] >> shift & 0xFF))
                  << shift;
    return colour;
}

double cb_curve_value(const CbCurve *curve, ptrdiff_t i)
{
    const int components = curve->field->components;
    const double *at = cb_field_data(curve->field) + i * components;
    double size = 0;

    for (int c = 0; components > 1 && c < components; c++)
        size = hypot(size, at[c]);
    return components > 1 ? size : *at;
}

GArray *cb_curve_points(const CbCurve *curve, ptrdiff_t most)
{
    const CboneMesh *line = &curve->view->mesh;
    const ptrdiff_t n = cb_field_rows(curve->field), run = n <= most ? 1 : 2 * n / most + 1;
    GArray *points = g_array_new(FALSE, FALSE, sizeof(CbPoint));

    for (ptrdiff_t start = 0; start < n; start += run) {
        ptrdiff_t low = start, high = start;

        for (ptrdiff_t j = start + 1; j < MIN(start + run, n); j++) {
            low = cb_curve_value(curve, j) < cb_curve_value(curve, low) ? j : low;
            high = cb_curve_value(curve, j) > cb_curve_value(curve, high) ? j : high;
        }
        for (int side = 0; side <= (low != high); side++) {
            const ptrdiff_t j = side ? MAX(low, high) : MIN(low, high);
            g_array_append_val(points,
                               ((CbPoint){cbone_mesh_x(line, j), cb_curve_value(curve, j)}));
        }
    }
    return points;
}

static const char *featured_view(const GPtrArray *results)
{
    for (guint i = 0; i < results->len; i++) {
        const GPtrArray *views = ((const CbResult *)results->pdata[i])->views;

        for (guint v = 0; v < views->len; v++)
            if (((const CbView *)views->pdata[v])->style & CBONE_FEATURED)
                return ((const CbView *)views->pdata[v])->name;
    }
    return cb_find_view(results, NULL);
}

static bool has_curve(const CbFigure *figure, const char *label)
{
    for (guint i = 0; i < figure->curves->len; i++)
        if (strcmp(g_array_index(figure->curves, CbCurve, i).label, label) == 0)
            return true;
    return false;
}

/* The result's own fields in a view, or just the one named. */
static GPtrArray *fields_to_draw(const CbView *view, const char *only, guint results)
{
    GPtrArray *fields = g_ptr_array_new();
    const bool is_map = view->mesh.dimension > 1;

    for (guint f = 0; f < view->fields->len; f++) {
        CbField *field = view->fields->pdata[f];

        if (only ? strcmp(field->name, only) == 0 : !field->reference)
            g_ptr_array_add(fields, field);
    }
    if (fields->len > 1 && (is_map || (results > 1 && fields->len * results > MOST_CURVES)))
        g_ptr_array_set_size(fields, 1);
    return fields;
}

/* References come from the first result that ended well, whose time is the right one. */
static void add_references(CbFigure *figure, const GPtrArray *results)
{
    for (int any = 0; any <= 1; any++)
        for (guint i = 0; i < results->len; i++) {
            const CbResult *result = results->pdata[i];
            const CbView *view = cb_result_view(result, figure->name);

            for (guint f = 0;
                 view && (any || result->status <= CBONE_FINISHED) && f < view->fields->len; f++) {
                const CbField *field = view->fields->pdata[f];

                if (field->reference && !has_curve(figure, field->name))
                    g_array_append_val(figure->curves,
                                       ((CbCurve){g_strdup(field->name), view, field, -1,
                                                  (int)figure->curves->len, false}));
            }
        }
}

static void add_curves(CbFigure *figure, const GPtrArray *results, const char *only)
{
    for (guint i = 0; i < results->len; i++) {
        const CbResult *result = results->pdata[i];
        const CbView *view = cb_result_view(result, figure->name);
        g_autoptr(GPtrArray) fields = view ? fields_to_draw(view, only, results->len) : NULL;

        for (guint f = 0; fields && f < fields->len; f++) {
            const CbField *field = fields->pdata[f];
            const bool alone = results->len == 1;
            CbCurve curve = {NULL,
                             view,
                             field,
                             (int)(alone ? f : i),
                             alone ? 0 : (int)f,
                             result->status == CBONE_UNSTABLE};

            curve.label = fields->len == 1 ? g_strdup(result->label)
                          : alone          ? g_strdup(field->name)
                                           : g_strdup_printf("%s %s", result->label, field->name);
            if (curve.blew_up && !isnan(result->t)) { /* it is not of the same moment as the rest */
                g_autofree char *plain = curve.label;
                curve.label =
                    g_strdup_printf("%s, unstable at t=%s", plain, cb_digits(result->t, 4).text);
            }
            g_array_append_val(figure->curves, curve);
        }
    }
}

static char *with_unit(const char *name, const char *unit)
{
    return *unit ? g_strdup_printf("%s (%s)", name, unit) : g_strdup(name);
}

static void name_axes(CbFigure *figure)
{
    const CbCurve *last = &g_array_index(figure->curves, CbCurve, figure->curves->len - 1);
    bool one_quantity = true;

    for (guint c = 0; c < figure->curves->len; c++) {
        const CbCurve *curve = &g_array_index(figure->curves, CbCurve, c);
        one_quantity &= curve->colour < 0 || strcmp(curve->field->name, last->field->name) == 0;
    }
    figure->style = last->view->style;
    figure->x_label = with_unit(last->view->axis, last->view->unit);
    figure->y_label =
        one_quantity ? with_unit(last->field->name, last->field->unit) : g_strdup(figure->name);
}

/* Histories of 20 and of 20,000 iterations can only be read together on a logarithmic axis. */
static bool lengths_differ_widely(const CbFigure *figure)
{
    double shortest = INFINITY, longest = 0;

    for (guint c = 0; c < figure->curves->len && !figure->is_map; c++) {
        const CboneMesh *line = &g_array_index(figure->curves, CbCurve, c).view->mesh;

        if (line->points > 2 && cbone_mesh_x(line, 0) >= 0) {
            shortest = fmin(shortest, cbone_mesh_x(line, line->points - 1));
            longest = fmax(longest, cbone_mesh_x(line, line->points - 1));
        }
    }
    return longest > 30 * shortest;
}

static void curve_clear(void *data)
{
    g_free(((CbCurve *)data)->label);
}

CbFigure *cb_figure_new(const GPtrArray *results, const char *wanted)
{
    g_autoptr(CbFigure) figure = g_new0(CbFigure, 1);

    figure->curves = g_array_new(FALSE, FALSE, sizeof(CbCurve));
    g_array_set_clear_func(figure->curves, curve_clear);
    figure->name = wanted ? cb_find_view(results, wanted) : featured_view(results);
    if (!figure->name)
        return NULL;
    const char *only = wanted && strcmp(wanted, figure->name) != 0 ? wanted : NULL;

    for (guint i = 0; i < results->len; i++) {
        const CbView *view = cb_result_view(results->pdata[i], figure->name);
        figure->is_map |= view && view->mesh.dimension > 1;
    }
    if (!only && !figure->is_map)
        add_references(figure, results);
    add_curves(figure, results, only);
    if (figure->curves->len == 0)
        return NULL;
    name_axes(figure);
    if (figure->style & CBONE_LOG_Y && lengths_differ_widely(figure))
        figure->style |= CBONE_LOG_X;
    cb_figure_fit(figure);
    return g_steal_pointer(&figure);
}

void cb_figure_free(CbFigure *figure)
{
    g_free(figure->x_label);
    g_free(figure->y_label);
    g_array_unref(figure->curves);
    g_free(figure);
}

GPtrArray *cb_figures_new(const GPtrArray *results, const char *wanted)
{
    GPtrArray *figures = g_ptr_array_new_with_free_func((GDestroyNotify)cb_figure_free);
    g_autoptr(GPtrArray) names = cb_view_names(results);
    CbFigure *first = cb_figure_new(results, wanted);

    if (first)
        g_ptr_array_add(figures, first);
    for (guint i = 0; !wanted && i < names->len; i++) {
        CbFigure *figure = first && strcmp(names->pdata[i], first->name) == 0
                               ? NULL
                               : cb_figure_new(results, names->pdata[i]);
        if (figure)
            g_ptr_array_add(figures, figure);
    }
    return figures;
}

GPtrArray *cb_figure_choices(const GPtrArray *results)
{
    const char *featured = featured_view(results);
    GPtrArray *names = g_ptr_array_new();

    for (guint i = 0; i < results->len; i++) {
        const GPtrArray *views = ((const CbResult *)results->pdata[i])->views;

        for (guint v = 0; v < views->len; v++) {
            const CbView *view = views->pdata[v];
            const bool by_field = view->mesh.dimension > 1 && view->fields->len > 1;

            for (guint f = 0; f < (by_field ? view->fields->len : 1); f++) {
                char *name =
                    by_field ? ((const CbField *)view->fields->pdata[f])->name : view->name;

                if (!g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
                    g_ptr_array_insert(names, f == 0 && strcmp(view->name, featured) == 0 ? 0 : -1,
                                       name);
            }
        }
    }
    return names;
}
