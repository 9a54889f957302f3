/* The ranges of a figure's axes. */
#include "figure.h"

#include <math.h>

static void stretch(double *low, double *high, double value, bool logarithmic)
{
    if (isfinite(value) && (!logarithmic || value > 0)) {
        *low = fmin(*low, value);
        *high = fmax(*high, value);
    }
}

/* Makes a range that an axis can have out of one that is empty, flat or vast. */
static void settle_range(double *low, double *high, bool logarithmic)
{
    if (*low > *high)
        *low = *high = 1;
    *low = CLAMP(*low, -1e300, 1e300);
    *high = CLAMP(*high, -1e300, 1e300);
    if (*high - *low > 1e-8 * fabs(*high))
        return;
    const double margin = *high == 0 ? 1 : fabs(*high) / (logarithmic ? 2 : 10);

    *low -= margin;
    *high += margin;
}

void cb_figure_fit(CbFigure *figure)
{
    bool any_sound = false;

    figure->x_min = figure->y_min = INFINITY;
    figure->x_max = figure->y_max = -INFINITY;
    for (guint c = 0; c < figure->curves->len; c++) {
        const CbCurve *curve = &g_array_index(figure->curves, CbCurve, c);
        any_sound |= !curve->blew_up && curve->colour >= 0;
    }
    for (guint c = 0; c < figure->curves->len; c++) {
        const CbCurve *curve = &g_array_index(figure->curves, CbCurve, c);

        for (ptrdiff_t j = 0; j < cb_field_rows(curve->field); j++) {
            if (!figure->is_map)
                stretch(&figure->x_min, &figure->x_max, cbone_mesh_x(&curve->view->mesh, j),
                        figure->style & CBONE_LOG_X);
            if (!curve->blew_up || !any_sound)
                stretch(&figure->y_min, &figure->y_max, cb_curve_value(curve, j),
                        figure->style & CBONE_LOG_Y);
        }
    }
    if (figure->style & CBONE_BARS) {
        const ptrdiff_t bars = g_array_index(figure->curves, CbCurve, 0).view->mesh.points;
        const double half = (figure->x_max - figure->x_min) / (double)MAX(2 * bars - 2, 1);

        figure->x_min -= half;
        figure->x_max += half;
        stretch(&figure->y_min, &figure->y_max, 0, figure->style & CBONE_LOG_Y);
    }
    settle_range(&figure->x_min, &figure->x_max, figure->style & CBONE_LOG_X);
    settle_range(&figure->y_min, &figure->y_max, figure->style & CBONE_LOG_Y);
}

void cb_figure_span_frames(CbFigure *figure, const CbOutcome *outcome, const char *wanted)
{
    for (guint k = 0; k < cb_outcome_most_frames(outcome); k++) {
        g_autoptr(GPtrArray) moment = cb_outcome_moment(outcome, k);

        for (guint i = 0, m = 0; i < outcome->results->len; i++)
            if (cb_outcome_frames(outcome, i)) /* one that will blow up is already on its way */
                ((CbResult *)moment->pdata[m++])->status =
                    ((const CbResult *)outcome->results->pdata[i])->status;
        g_autoptr(CbFigure) then = cb_figure_new(moment, wanted ? wanted : figure->name);

        if (then) {
            figure->x_min = fmin(figure->x_min, then->x_min);
            figure->x_max = fmax(figure->x_max, then->x_max);
            figure->y_min = fmin(figure->y_min, then->y_min);
            figure->y_max = fmax(figure->y_max, then->y_max);
        }
    }
}

CbFigure *cb_figure_like(const CbFigure *whole, const GPtrArray *results, const char *wanted)
{
    CbFigure *figure = cb_figure_new(results, wanted ? wanted : whole->name);

    if (figure) {
        figure->x_min = whole->x_min;
        figure->x_max = whole->x_max;
        figure->y_min = whole->y_min;
        figure->y_max = whole->y_max;
    }
    return figure;
}
