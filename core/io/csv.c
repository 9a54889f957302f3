#include "csv.h"

#include "number.h"

#include <cbone/cbone.h>
#include <math.h>
#include <string.h>

typedef struct {
    FILE *stream;
    bool follows;
} Csv;

static void end_row(Csv *csv)
{
    putc('\n', csv->stream);
    csv->follows = false;
}

static void begin_cell(Csv *csv)
{
    if (csv->follows)
        putc(',', csv->stream);
    csv->follows = true;
}

static bool starts_a_formula(const char *text)
{
    const char first = text[strspn(text, " \t\"")];

    return first && strchr("=+-@", first);
}

/* An apostrophe keeps a spreadsheet from running text as a formula. */
static void put_text(Csv *csv, const char *text)
{
    const char *quote = strpbrk(text, ",;\"\t\r\n#") ? "\"" : "";

    begin_cell(csv);
    fprintf(csv->stream, "%s%s", quote, starts_a_formula(text) ? "'" : "");
    for (const char *c = text; *c; c++)
        fprintf(csv->stream, *c == '"' ? "\"%c" : "%c", *c);
    fputs(quote, csv->stream);
}

static void put_number(Csv *csv, double number)
{
    begin_cell(csv);
    if (!isnan(number))
        fputs(cb_exact_digits(number).text, csv->stream);
}

/* A spreadsheet splits comments into cells too. */
static void put_comment(FILE *stream, const char *text)
{
    fputs("# ", stream);
    for (const char *c = text; *c; c++) {
        putc(*c == '"' ? '\'' : *c, stream);
        if ((*c == ',' || *c == ';') && starts_a_formula(c + 1))
            putc('\'', stream);
    }
    putc('\n', stream);
}

static void put_summary(Csv *csv, const CbOutcome *outcome)
{
    g_autoptr(GPtrArray) names = cb_value_names(outcome->results);

    fputs("scheme,status,steps,seconds", csv->stream);
    csv->follows = true;
    for (guint v = 0; v < names->len; v++)
        put_text(csv, names->pdata[v]);
    put_text(csv, "message");
    end_row(csv);
    for (guint i = 0; i < outcome->results->len; i++) {
        const CbResult *result = outcome->results->pdata[i];

        put_text(csv, result->label);
        put_text(csv, cbone_status_name(result->status));
        put_number(csv, (double)result->steps);
        put_number(csv, result->seconds);
        for (guint v = 0; v < names->len; v++) {
            double value;
            put_number(csv, cb_result_number(result, names->pdata[v], &value) ? value : NAN);
        }
        put_text(csv, result->message);
        end_row(csv);
    }
}

static void put_axes(Csv *csv, const CbView *view)
{
    for (int d = 0; d < MIN(view->mesh.dimension, 3); d++)
        put_text(csv, view->mesh.dimension == 1 ? view->axis : (const char *[]){"x", "y", "z"}[d]);
}

static void put_place(Csv *csv, const CboneMesh *mesh, ptrdiff_t point)
{
    for (int d = 0; d < mesh->dimension; d++)
        put_number(csv, cbone_mesh_x(mesh, point * mesh->dimension + d));
}

static void put_heading(Csv *csv, const char *name, const CbField *field)
{
    for (int c = 0; c < field->components; c++) {
        g_autoptr(GString) heading = g_string_new(name);

        if (field->components > 1)
            g_string_append_printf(heading, "_%d", c + 1);
        if (*field->unit)
            g_string_append_printf(heading, " (%s)", field->unit);
        put_text(csv, heading->str);
    }
}

/* `field` may be absent, and then leaves as many empty cells as `like` has components. */
static void put_cells(Csv *csv, const CbField *field, const CbField *like, ptrdiff_t point)
{
    for (int c = 0; c < like->components; c++)
        put_number(csv, field && !field->per_cell && c < field->components
                            ? cb_field_data(field)[point * field->components + c]
                            : NAN);
}

static bool is_listed(const GPtrArray *fields, const CbField *field, bool same_data)
{
    for (guint i = 0; i < fields->len; i++) {
        const CbField *listed = fields->pdata[i];

        if (strcmp(listed->name, field->name) == 0 &&
            (!same_data || g_bytes_equal(listed->data, field->data)))
            return true;
    }
    return false;
}

static guint own_fields(const CbView *view)
{
    guint count = 0;

    for (guint f = 0; f < view->fields->len; f++)
        count += !((const CbField *)view->fields->pdata[f])->reference;
    return count;
}

/* A row for each point, with the schemes side by side and then what they have in common. */
static void put_wide(Csv *csv, const GPtrArray *results, const CbView *first)
{
    g_autoptr(GPtrArray) columns = g_ptr_array_new();

    put_axes(csv, first);
    for (int references = 0; references <= 1; references++)
        for (guint i = 0; i < results->len; i++) {
            const CbResult *result = results->pdata[i];
            const CbView *view = cb_result_view(result, first->name);

            for (guint f = 0; view && f < view->fields->len; f++) {
                const CbField *field = view->fields->pdata[f];
                g_autofree char *both = g_strdup_printf("%s %s", result->label, field->name);

                if (field->per_cell || field->reference != references ||
                    (references && is_listed(columns, field, true)))
                    continue;
                if (results->len == 1 || (references && !is_listed(columns, field, false)))
                    put_heading(csv, field->name, field);
                else
                    put_heading(csv, !references && own_fields(view) == 1 ? result->label : both,
                                field);
                g_ptr_array_add(columns, (void *)field);
            }
        }
    end_row(csv);
    for (ptrdiff_t j = 0; j < first->mesh.points; j++) {
        put_place(csv, &first->mesh, j);
        for (guint c = 0; c < columns->len; c++)
            put_cells(csv, columns->pdata[c], columns->pdata[c], j);
        end_row(csv);
    }
}

static void put_block(Csv *csv, const CbResult *result, const char *name, const GPtrArray *columns,
                      bool framed)
{
    const CbView *view = cb_result_view(result, name);

    for (ptrdiff_t j = 0; view && j < view->mesh.points; j++) {
        put_text(csv, result->label);
        if (framed)
            put_number(csv, isnan(result->t) ? (double)result->steps : result->t);
        put_place(csv, &view->mesh, j);
        for (guint c = 0; c < columns->len; c++) {
            const CbField *like = columns->pdata[c];
            put_cells(csv, cb_view_field(view, like->name), like, j);
        }
        end_row(csv);
    }
}

/* A row for each scheme, frame and point. */
static void put_long(Csv *csv, const CbOutcome *outcome, const CbView *first)
{
    g_autoptr(GPtrArray) columns = g_ptr_array_new();
    const bool framed = cb_outcome_most_frames(outcome) > 0;
    bool timed = false;

    for (guint i = 0; i < outcome->results->len; i++) {
        const CbView *view = cb_result_view(outcome->results->pdata[i], first->name);

        timed |= !isnan(((const CbResult *)outcome->results->pdata[i])->t);
        for (guint f = 0; view && f < view->fields->len; f++)
            if (!((const CbField *)view->fields->pdata[f])->per_cell &&
                !is_listed(columns, view->fields->pdata[f], false))
                g_ptr_array_add(columns, view->fields->pdata[f]);
    }
    put_text(csv, "scheme");
    if (framed)
        put_text(csv, !timed ? "step" : strcmp(first->axis, "t") == 0 ? "frame_t" : "t");
    put_axes(csv, first);
    for (guint c = 0; c < columns->len; c++)
        put_heading(csv, ((const CbField *)columns->pdata[c])->name, columns->pdata[c]);
    end_row(csv);
    for (guint i = 0; i < outcome->results->len; i++) {
        if (!framed)
            put_block(csv, outcome->results->pdata[i], first->name, columns, false);
        for (guint k = 0; k < cb_outcome_frames(outcome, i); k++) {
            g_autoptr(CbResult) frame = cb_outcome_frame(outcome, i, k);
            put_block(csv, frame, first->name, columns, true);
        }
    }
}

void cb_csv_outcome(FILE *stream, const CbOutcome *outcome)
{
    g_auto(GStrv) provenance = cb_outcome_provenance(outcome);
    const char *name = cb_find_view(outcome->results, outcome->view);
    const CbView *first = NULL;
    bool wide = cb_outcome_most_frames(outcome) == 0;
    Csv csv = {stream, false};

    for (char **line = provenance; *line; line++)
        put_comment(stream, *line);
    for (guint i = 0; name && i < outcome->results->len; i++) {
        const CbView *view = cb_result_view(outcome->results->pdata[i], name);

        first = first ? first : view;
        wide &= !view || cb_same_points(&view->mesh, &first->mesh);
    }
    if (!first)
        put_summary(&csv, outcome);
    else if (wide)
        put_wide(&csv, outcome->results, first);
    else
        put_long(&csv, outcome, first);
}
