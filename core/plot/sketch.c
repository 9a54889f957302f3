#include "sketch.h"

#include "../io/number.h"

#include <math.h>
#include <string.h>

enum { MARGIN = 11, DOTS_ACROSS = 2, DOTS_DOWN = 4, GREY = 0x909090 };
#define PLAIN "\033[0m"

typedef struct {
    unsigned char dots; /* of a Braille pattern */
    const CbCurve *curve;
} Cell;

typedef struct {
    const CbFigure *figure;
    int columns, rows;
    Cell *cells;
} Canvas;

/* The nearest of the 216 colours that every colour terminal has. */
static void set_colour(FILE *stream, int layer, unsigned rgb)
{
    int index = 0;

    for (int shift = 16; shift >= 0; shift -= 8)
        index = 6 * index + MAX((int)(rgb >> shift & 0xFF) - 35, 0) / 40;
    fprintf(stream, "\033[%d;5;%dm", layer, 16 + index);
}

static void put_mark(FILE *stream, const CbCurve *curve, gunichar pattern, bool colour)
{
    static const char marks[] = "o+x*#@%&sv=~^";
    char utf8[8] = "";

    if (!colour) {
        putc(curve->colour < 0 ? '.'
                               : marks[(curve->colour + 5 * curve->dash) % (sizeof marks - 1)],
             stream);
        return;
    }
    g_unichar_to_utf8(pattern, utf8);
    set_colour(stream, 38, curve->colour < 0 ? GREY : cb_colours[curve->colour % CB_COLOURS]);
    fprintf(stream, "%s%s" PLAIN, curve->colour / CB_COLOURS % 2 ? "\033[2m" : "", utf8);
}

static double share_of(double value, double low, double high, bool logarithmic)
{
    return logarithmic ? log(value / low) / log(high / low) : (value - low) / (high - low);
}

/* In dots from the top left; far outside is brought near. */
static CbPoint place(const Canvas *canvas, CbPoint p)
{
    const CbFigure *f = canvas->figure;
    const double x = share_of(p.x, f->x_min, f->x_max, f->style & CBONE_LOG_X);
    const double y = share_of(p.y, f->y_min, f->y_max, f->style & CBONE_LOG_Y);

    return (CbPoint){CLAMP(x, -1, 2) * (canvas->columns * DOTS_ACROSS - 1),
                     (1 - CLAMP(y, -1, 2)) * (canvas->rows * DOTS_DOWN - 1)};
}

static void draw_line(Canvas *canvas, const CbCurve *curve, CbPoint from, CbPoint to)
{
    static const unsigned char bit[DOTS_DOWN][DOTS_ACROSS] = {{1, 8}, {2, 16}, {4, 32}, {64, 128}};
    const double length = fmax(fabs(to.x - from.x), fabs(to.y - from.y));

    if (!isfinite(from.x + from.y + to.x + to.y))
        return;
    for (int i = 0, steps = (int)length + 1; i <= steps; i++) {
        const long x = lround(from.x + (to.x - from.x) * i / steps);
        const long y = lround(from.y + (to.y - from.y) * i / steps);

        if (x < 0 || y < 0 || x / DOTS_ACROSS >= canvas->columns || y / DOTS_DOWN >= canvas->rows)
            continue;
        Cell *cell = &canvas->cells[y / DOTS_DOWN * canvas->columns + x / DOTS_ACROSS];

        cell->dots |= bit[y % DOTS_DOWN][x % DOTS_ACROSS];
        /* Where curves coincide, they take turns. */
        if (!cell->curve || cell->curve->colour < 0 ||
            x / DOTS_ACROSS % canvas->figure->curves->len >=
                (guint)(curve - &g_array_index(canvas->figure->curves, CbCurve, 0)))
            cell->curve = curve;
    }
}

static void draw_curve(Canvas *canvas, const CbCurve *curve)
{
    g_autoptr(GArray) points = cb_curve_points(curve, 4000);
    const unsigned style = canvas->figure->style;

    for (guint j = 0; j < points->len; j++) {
        const CbPoint p = g_array_index(points, CbPoint, j);
        CbPoint from = style & CBONE_POINTS || j == 0 ? p : g_array_index(points, CbPoint, j - 1);

        if (style & CBONE_BARS && curve->colour >= 0)
            from = (CbPoint){p.x, fmax(canvas->figure->y_min, 0)};
        draw_line(canvas, curve, place(canvas, from), place(canvas, p));
    }
}

static void put_legend(FILE *stream, const CbFigure *figure, CbScreen screen)
{
    long used = screen.columns;

    for (guint c = 0; c < figure->curves->len; c++) {
        const CbCurve *curve = &g_array_index(figure->curves, CbCurve, c);
        const long width = g_utf8_strlen(curve->label, -1) + 4;

        if (used + width > screen.columns) {
            fprintf(stream, "\n%*s", MARGIN, "");
            used = MARGIN;
        }
        put_mark(stream, curve, 0x25CF, screen.colour);
        fprintf(stream, " %s  ", curve->label);
        used += width;
    }
    putc('\n', stream);
}

static void sketch_curves(FILE *stream, const CbFigure *figure, CbScreen screen)
{
    const int columns = screen.columns - MARGIN - 1, rows = screen.rows;
    g_autofree Cell *cells = g_new0(Cell, (size_t)columns * rows);
    Canvas canvas = {figure, columns, rows, cells};

    for (guint c = 0; c < figure->curves->len; c++)
        draw_curve(&canvas, &g_array_index(figure->curves, CbCurve, c));
    fprintf(stream, "%*s%s%s\n", MARGIN, "", figure->y_label,
            figure->style & CBONE_LOG_Y ? ", logarithmic" : "");
    for (int row = 0; row < rows; row++) {
        const CbDigits tick = cb_digits(row == 0 ? figure->y_max : figure->y_min, 3);

        fprintf(stream, "%*s %s", MARGIN - 2, row == 0 || row == rows - 1 ? tick.text : "",
                screen.colour ? "│" : "|");
        for (const Cell *cell = &cells[(ptrdiff_t)row * columns], *end = cell + columns; cell < end;
             cell++)
            if (cell->curve)
                put_mark(stream, cell->curve, 0x2800 + cell->dots, screen.colour);
            else
                putc(' ', stream);
        putc('\n', stream);
    }
    fprintf(stream, "%*s%s", MARGIN - 1, "", screen.colour ? "└" : "+");
    for (int column = 0; column < columns; column++)
        fputs(screen.colour ? "─" : "-", stream);
    const int middle = (columns + (int)strlen(figure->x_label)) / 2;

    fprintf(stream, "\n%*s%-10s%*s%*s", MARGIN, "", cb_digits(figure->x_min, 4).text, middle - 10,
            figure->x_label, columns - middle, cb_digits(figure->x_max, 4).text);
    put_legend(stream, figure, screen);
}

/* Two pixels to a character, of the first map only. */
static void sketch_map(FILE *stream, const CbFigure *figure, CbScreen screen)
{
    static const char greys[] = ".:-=+*#%@";
    const CbCurve *curve = &g_array_index(figure->curves, CbCurve, 0);
    g_autofree CbRaster *raster = cb_curve_raster(curve, MIN(screen.columns - 2, 2 * screen.rows));

    for (int y = raster->height - 1; y >= 1; y -= 2) {
        fputs("  ", stream);
        for (int x = 0; x < raster->width; x++) {
            const float *upper = &raster->values[y * raster->width + x];
            const double high = share_of(*upper, figure->y_min, figure->y_max, false);
            const double low = share_of(upper[-raster->width], figure->y_min, figure->y_max, false);

            if (isnan(high) || !screen.colour) {
                putc(isnan(high) ? ' ' : greys[lround(CLAMP(high, 0, 1) * (sizeof greys - 2))],
                     stream);
                continue;
            }
            set_colour(stream, 38, cb_shade(high));
            if (!isnan(low))
                set_colour(stream, 48, cb_shade(low));
            fputs("▀" PLAIN, stream);
        }
        putc('\n', stream);
    }
    fprintf(stream, "  %s: %s from %s (%s) to %s (%s)\n", curve->label, figure->y_label,
            cb_digits(figure->y_min, 4).text, screen.colour ? "dark" : ".",
            cb_digits(figure->y_max, 4).text, screen.colour ? "bright" : "@");
}

void cb_sketch(FILE *stream, const CbFigure *figure, CbScreen screen)
{
    (figure->is_map ? sketch_map : sketch_curves)(stream, figure, screen);
}
