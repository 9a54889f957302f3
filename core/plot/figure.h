/* What to draw for one view of some results. The terminal, gnuplot and the browser all draw this.
 */
#ifndef CORE_PLOT_FIGURE_H
#define CORE_PLOT_FIGURE_H

#include "../outcome.h"

typedef struct {
    char *label;
    const CbView *view;
    const CbField *field;
    int colour;   /* from 0; a scheme keeps its own from figure to figure */
    int dash;     /* tells apart the fields of one scheme */
    bool blew_up; /* if so, it does not set the scale */
} CbCurve;

typedef struct {
    const char *name; /* of the view */
    char *x_label, *y_label;
    unsigned style;
    bool is_map;    /* each "curve" is then a field on cells, and y its value */
    GArray *curves; /* references first */
    double x_min, x_max, y_min, y_max;
} CbFigure;

/* `wanted` names a view or a field; NULL takes the featured or first view. NULL if there is nothing
 * to draw. The figure points into the results. */
CbFigure *cb_figure_new(const GPtrArray *results, const char *wanted);
void cb_figure_free(CbFigure *figure);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CbFigure, cb_figure_free)

/* A figure for each view, the featured one first, or only for `wanted` if that is not NULL. */
GPtrArray *cb_figures_new(const GPtrArray *results, const char *wanted);
/* Sets a figure's ranges to hold its curves. */
void cb_figure_fit(CbFigure *figure);
/* Widens a figure's ranges to hold all the outcome's frames of that view or field. */
void cb_figure_span_frames(CbFigure *figure, const CbOutcome *outcome, const char *wanted);

/* The same view or field as `whole` of other results, on the axes of `whole`. */
CbFigure *cb_figure_like(const CbFigure *whole, const GPtrArray *results, const char *wanted);
/* What could be wanted: each view, or each field of a view that is a map. The featured one is
 * first. */
GPtrArray *cb_figure_choices(const GPtrArray *results);

/* The field at a point or cell: its size, if it has several components. */
double cb_curve_value(const CbCurve *curve, ptrdiff_t i);

typedef struct {
    double x, y;
} CbPoint;

/* The curve's CbPoints, thinned to about `most` in a way that keeps its peaks. */
GArray *cb_curve_points(const CbCurve *curve, ptrdiff_t most);

/* A picture of a field on cells; solids and shells are seen obliquely. */
typedef struct {
    int width, height;
    double x_min, x_max, y_min, y_max;
    bool oblique;
    float values[]; /* rows from the bottom; NaN outside the mesh */
} CbRaster;

/* Its longer side has `size` pixels. Free it with g_free(). */
CbRaster *cb_curve_raster(const CbCurve *curve, int size);

/* Okabe and Ito's colours, which survive colour blindness, as 0xRRGGBB. */
enum { CB_COLOURS = 7 };
extern const unsigned cb_colours[CB_COLOURS];
/* The colour at 0 <= share <= 1 of a scale that brightens steadily. */
unsigned cb_shade(double share);

#endif
