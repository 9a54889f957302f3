#include "gnuplot.h"

#include "../io/number.h"
#include "../io/output.h"

#include <cbone/cbone.h>
#include <math.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_POINTS = 6000, MAP_PIXELS = 360, MOST_PANELS = 12, MOST_FRAMES = 400 };

typedef struct {
    const char *extension, *terminal; /* whose size follows, ... */
    double width, height;             /* ... which is this for each panel */
} Format;

static const Format formats[] = {
    {"png", "pngcairo noenhanced font 'sans,12' background 'white'", 900, 560},
    {"svg", "svg noenhanced font 'sans,14' background 'white'", 900, 560},
    {"pdf", "pdfcairo noenhanced font 'sans,12'", 6.4, 4},
    {"gif", "gif animate delay 6 loop 0 noenhanced font 'sans,11'", 800, 500},
    {"gp", NULL, 0, 0}};

static const Format *format_of(const char *path)
{
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
        if (g_ascii_strcasecmp(cb_extension(path), formats[i].extension) == 0)
            return &formats[i];
    return NULL;
}

bool cb_plot_possible(const char *path, GError **error)
{
    g_autofree char *program = g_find_program_in_path("gnuplot");

    if (!format_of(path))
        return cb_bad(error, "--plot %s: end the name with .png, .svg, .pdf, .gif or .gp", path);
    if (format_of(path)->terminal && !program)
        return cb_bad(error, "--plot %s needs gnuplot; install it, or write the script with .gp",
                      path);
    return cb_output_possible(path, error);
}

/* Inside single quotes gnuplot expands nothing: no backticks, macros or escapes. */
static void put_text(FILE *script, const char *before, const char *text, const char *after)
{
    fprintf(script, "%s'", before);
    for (const char *c = text; *c; c++)
        if (*c == '\'')
            fputs("’", script); /* a doubled one would do, but not at the start of a string */
        else
            putc(g_ascii_iscntrl(*c) ? ' ' : *c, script);
    fprintf(script, "'%s", after);
}

static const char *digits(double x, CbDigits *room)
{
    *room = cb_digits(x, 10);
    return isfinite(x) ? room->text : "NaN";
}
#define DIGITS(x) digits(x, &(CbDigits){""})

/* The first of 1, 2, 5, 10, ... times a power of ten that is no smaller. */
static double round_step(double least)
{
    const double power = pow(10, floor(log10(least)));

    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static void put_axis(FILE *script, char axis, const char *label, double low, double high,
                     bool logarithmic, double margin)
{
    const double more = logarithmic ? pow(high / low, margin) : (high - low) * margin;

    fprintf(script, "%sset logscale %c\nset format %c '%s'\n", logarithmic ? "" : "un", axis, axis,
            logarithmic && high / low > 1e4 ? "%.0e" : "%g");
    fprintf(script, "set %crange [%s:%s]\nset %clabel", axis,
            DIGITS(logarithmic ? low / more : low - (low == 0 && margin < 0.05 ? 0 : more)),
            DIGITS(logarithmic ? high * more : high + more), axis);
    put_text(script, " ", label, "\n");
    fprintf(script, "set %ctics nomirror out\n", axis);
    if (logarithmic && high / low < 20)
        fprintf(script, "set %ctics %s, 2\n", axis, DIGITS(exp2(floor(log2(low)))));
    else if (logarithmic)
        fprintf(script, "set %ctics autofreq\n", axis);
    else
        fprintf(script, "set %ctics %s\n", axis,
                DIGITS(round_step((high - low) / (axis == 'x' && high > 1e3 ? 4 : 7))));
}

static void put_style(FILE *script, const CbFigure *figure, const CbCurve *curve)
{
    const bool reference = curve->colour < 0, few = cb_field_rows(curve->field) <= 16;
    const int dash = 1 + (curve->dash + MAX(curve->colour, 0) / CB_COLOURS) % 5;

    if (figure->style & CBONE_POINTS)
        fprintf(script, " with points pointtype %d pointsize 0.5", reference ? 6 : 7);
    else if (figure->style & CBONE_BARS && !reference)
        fputs(" with boxes fillstyle solid 0.8", script);
    else
        fprintf(script, " with %s linewidth %d dashtype %d",
                few && !reference ? "linespoints" : "lines", reference && !curve->dash ? 6 : 2,
                reference ? MAX(dash - 1, 1) : dash);
    if (few && !reference && !(figure->style & (CBONE_POINTS | CBONE_BARS)))
        fprintf(script, " pointtype %d", 5 + 2 * (curve->colour % 5));
    fprintf(script, " linecolor rgb '#%06X'",
            reference ? (curve->dash ? 0x606060 : 0xC8C8C8)
                      : cb_colours[curve->colour % CB_COLOURS]);
}

/* Bars stand side by side, each in its share of the room between two points. */
static void put_columns(FILE *script, const CbFigure *figure, guint c)
{
    const CbCurve *curves = &g_array_index(figure->curves, CbCurve, 0);
    guint references = 0;

    while (curves[references].colour < 0 && references < c)
        references++;
    if (!(figure->style & CBONE_BARS) || curves[c].colour < 0) {
        fputs("1:2", script);
        return;
    }
    const guint bars = figure->curves->len - references;
    const double width = 0.85 * (figure->x_max - figure->x_min) /
                         (double)MAX(cb_field_rows(curves[c].field), 1) / bars;

    fprintf(script, "($1 + %s):2:(%s)", DIGITS((c - references - (bars - 1) / 2.0) * width),
            DIGITS(width));
}

static void put_curves(FILE *script, const CbFigure *figure)
{
    for (guint c = 0; c < figure->curves->len; c++) {
        g_autoptr(GArray) points =
            cb_curve_points(&g_array_index(figure->curves, CbCurve, c), MOST_POINTS);

        fprintf(script, "$curve%u << END\n", c);
        for (guint j = 0; j < points->len; j++) {
            const CbPoint p = g_array_index(points, CbPoint, j);
            fprintf(script, "%s %s\n", DIGITS(p.x), DIGITS(CLAMP(p.y, -1e300, 1e300)));
        }
        fputs("END\n", script);
    }
    put_axis(script, 'x', figure->x_label, figure->x_min, figure->x_max,
             figure->style & CBONE_LOG_X, figure->style & (CBONE_LOG_X | CBONE_POINTS) ? 0.05 : 0);
    put_axis(script, 'y', figure->y_label, figure->y_min, figure->y_max,
             figure->style & CBONE_LOG_Y, 0.05);
    fputs("set size noratio\nset border 3\nset grid linecolor rgb '#DDDDDD' linetype 1\nplot",
          script);
    for (guint c = 0; c < figure->curves->len; c++) {
        const CbCurve *curve = &g_array_index(figure->curves, CbCurve, c);

        fprintf(script, "%s $curve%u using ", c ? "," : "", c);
        put_columns(script, figure, c);
        put_style(script, figure, curve);
        put_text(script, " title ", curve->label, "");
    }
    putc('\n', script);
}

static void put_map(FILE *script, const CbFigure *figure, const CbCurve *curve)
{
    g_autofree CbRaster *r = cb_curve_raster(curve, MAP_PIXELS);
    const double dx = (r->x_max - r->x_min) / r->width, dy = (r->y_max - r->y_min) / r->height;

    fputs("$map << END\n", script);
    for (int i = 0; i < r->width * r->height; i++)
        fprintf(script, "%s%c", isfinite(r->values[i]) ? cb_digits(r->values[i], 5).text : "NaN",
                (i + 1) % r->width ? ' ' : '\n');
    fputs("END\nunset grid\nset size ratio -1\n", script);
    put_axis(script, 'x', r->oblique ? "seen obliquely, with z up" : "x", r->x_min, r->x_max, false,
             0);
    put_axis(script, 'y', r->oblique ? "" : "y", r->y_min, r->y_max, false, 0);
    fputs(r->oblique ? "unset xtics\nunset ytics\nset border 0\n" : "set border 15\n", script);
    fprintf(script, "set cbrange [%s:%s]\nset format cb '%%g'\n", DIGITS(figure->y_min),
            DIGITS(figure->y_max));
    put_text(script, "set cblabel ", figure->y_label, "\n");
    fprintf(script,
            "plot $map matrix using (%s + ($1 + 0.5) * %s):(%s + ($2 + 0.5) * %s):3 with image "
            "notitle\n",
            DIGITS(r->x_min), DIGITS(dx), DIGITS(r->y_min), DIGITS(dy));
}

static guint panels_of(const GPtrArray *figures)
{
    guint panels = 0;

    for (guint f = 0; f < figures->len; f++) {
        const CbFigure *figure = figures->pdata[f];
        panels += figure->is_map ? figure->curves->len : 1;
    }
    return MIN(panels, MOST_PANELS);
}

/* A long legend needs a whole row. */
static guint columns_for(const GPtrArray *figures)
{
    for (guint f = 0; f < figures->len; f++) {
        const CbFigure *figure = figures->pdata[f];

        if (!figure->is_map && figure->curves->len > 8)
            return 1;
    }
    return panels_of(figures) > 6 ? 3 : panels_of(figures) > 1 ? 2 : 1;
}

static void put_page(FILE *script, const GPtrArray *figures, const char *title)
{
    const guint panels = panels_of(figures), columns = columns_for(figures);
    guint drawn = 0;

    fprintf(script, "set multiplot layout %u,%u title", (panels + columns - 1) / columns, columns);
    put_text(script, " ", title, "\n");
    for (guint f = 0; f < figures->len; f++) {
        const CbFigure *figure = figures->pdata[f];

        for (guint c = 0; c < (figure->is_map ? figure->curves->len : 1) && drawn < panels;
             c++, drawn++) {
            const CbCurve *curve = &g_array_index(figure->curves, CbCurve, c);

            put_text(script, "set title ",
                     figure->is_map ? curve->label
                     : panels > 1   ? figure->name
                                    : "",
                     "\n");
            if (figure->is_map)
                put_map(script, figure, curve);
            else
                put_curves(script, figure);
        }
    }
    fputs("unset multiplot\n", script);
}

static char *title_at(const CbOutcome *outcome, const GPtrArray *results)
{
    const double t = cb_latest_time(results);

    return isnan(t) ? g_strdup(outcome->title)
                    : g_strdup_printf("%s, t = %s", outcome->title, cb_digits(t, 5).text);
}

/* One figure through the frames, on fixed axes. */
static void put_film(FILE *script, const CbOutcome *outcome, CbFigure *whole)
{
    const guint frames = cb_outcome_most_frames(outcome), shown = MIN(frames, MOST_FRAMES);

    cb_figure_span_frames(whole, outcome, outcome->view);
    for (guint k = 0; k < shown; k++) {
        g_autoptr(GPtrArray) moment = cb_outcome_moment(outcome, cb_spread(k, shown, frames));
        g_autoptr(CbFigure) figure = cb_figure_like(whole, moment, outcome->view);
        g_autoptr(GPtrArray) figures = g_ptr_array_new();
        g_autofree char *title = title_at(outcome, moment);

        g_ptr_array_add(figures, figure);
        if (figure)
            put_page(script, figures, title);
    }
}

static void put_script(FILE *script, const CbOutcome *outcome, const Format *format,
                       GPtrArray *figures)
{
    const bool film = strcmp(format->extension, "gif") == 0 && cb_outcome_most_frames(outcome) > 0;
    g_auto(GStrv) provenance = cb_outcome_provenance(outcome);
    g_autofree char *title = title_at(outcome, outcome->results);

    if (film)
        g_ptr_array_set_size(figures, 1);
    const guint panels = panels_of(figures), columns = columns_for(figures);
    const guint rows = (panels + columns - 1) / columns;
    const double shrink = columns > 1 ? 0.8 : 1;

    for (char **line = provenance; *line; line++)
        put_text(script, "# ", *line, "\n");
    fputs("set encoding utf8\n", script);
    if (format->terminal)
        fprintf(script, "set terminal %s size %s,%s\n", format->terminal,
                DIGITS(format->width * columns * shrink), DIGITS(format->height * rows * shrink));
    else
        fputs("set termoption noenhanced\n", script);
    fputs("set key outside right top Left reverse samplen 2\nset palette "
          "defined (",
          script);
    for (int i = 0; i <= 4; i++)
        fprintf(script, "%d '#%06X'%s", i, cb_shade(i / 4.0), i < 4 ? ", " : ")\n");
    if (film)
        put_film(script, outcome, figures->pdata[0]);
    else
        put_page(script, figures, title);
}

static void close_stream(FILE *stream)
{
    fclose(stream);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FILE, close_stream)

/* The picture comes back through a pipe, since gnuplot itself does not notice a full disk. */
static bool draw(FILE *script, FILE *picture, const char *path, GError **error)
{
    const char *const words[] = {"gnuplot", "--default-settings", NULL};
    g_autoptr(FILE) complaints = tmpfile();
    char buffer[4096];
    GPid child;
    int status, drawn;

    if (!complaints || fflush(script) != 0 || ferror(script) || fseek(script, 0, SEEK_SET) != 0)
        return cb_bad(error, "cannot write %s: there is no room for its script", path);
    if (!g_spawn_async_with_pipes_and_fds(NULL, words, NULL,
                                          G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, NULL,
                                          NULL, fileno(script), -1, fileno(complaints), NULL, NULL,
                                          0, &child, NULL, &drawn, NULL, error))
        return false;
    for (ssize_t size; (size = TEMP_FAILURE_RETRY(read(drawn, buffer, sizeof buffer))) > 0;)
        fwrite(buffer, 1, (size_t)size, picture);
    close(drawn);
    if (TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) == child && status == 0)
        return true;
    if (fseek(complaints, 1 - (long)sizeof buffer, SEEK_END) != 0)
        rewind(complaints);
    buffer[fread(buffer, 1, sizeof buffer - 1, complaints)] = '\0';
    char *last = strrchr(g_strstrip(buffer), '\n');

    return cb_bad(error, "gnuplot could not draw %s: %s", path, last ? g_strchug(last) : buffer);
}

bool cb_plot(const char *path, const CbOutcome *outcome, GError **error)
{
    const Format *format = format_of(path);
    g_autoptr(GPtrArray) figures = cb_figures_new(outcome->results, outcome->view);

    if (figures->len == 0)
        return cb_bad(error, "%s was not written: there is no curve or field to plot", path);
    g_autoptr(CbOutput) output = cb_output_open(path, error);

    if (!output)
        return false;
    if (!format->terminal) {
        put_script(output->stream, outcome, format, figures);
        return cb_output_commit(output, error);
    }
    g_autoptr(FILE) script = tmpfile();

    if (!script)
        return cb_bad(error, "cannot write %s: there is no room for its script", path);
    put_script(script, outcome, format, figures);
    return cb_outcome_has_all_frames(outcome, error) && draw(script, output->stream, path, error) &&
           cb_output_commit(output, error);
}
