#include "json.h"

#include "number.h"

#include <cbone/cbone.h>
#include <math.h>

static void put_string(FILE *stream, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);

    putc('"', stream);
    for (const char *c = valid; *c; c++)
        if (*c == '"' || *c == '\\')
            fprintf(stream, "\\%c", *c);
        else if (g_ascii_iscntrl(*c) ||
                 (*c == '<' && (c[1] == '/' || c[1] == '!' || g_ascii_isalpha(c[1]))))
            fprintf(stream, "\\u%04x", *c);
        else
            putc(*c, stream);
    putc('"', stream);
}

static void begin_value(CbJson *json, const char *key)
{
    if (json->follows)
        fputs(", ", json->stream);
    if (key) {
        put_string(json->stream, key);
        fputs(": ", json->stream);
    }
    json->follows = true;
}

void cb_json_open(CbJson *json, const char *key, char bracket)
{
    begin_value(json, key);
    putc(bracket, json->stream);
    json->follows = false;
}

void cb_json_close(CbJson *json, char bracket)
{
    putc(bracket, json->stream);
    json->follows = true;
}

void cb_json_text(CbJson *json, const char *key, const char *text)
{
    begin_value(json, key);
    if (text)
        put_string(json->stream, text);
    else
        fputs("null", json->stream);
}

void cb_json_number(CbJson *json, const char *key, double number)
{
    begin_value(json, key);
    fputs(isfinite(number) ? cb_exact_digits(number).text : "null", json->stream);
}

void cb_json_flag(CbJson *json, const char *key, bool flag)
{
    begin_value(json, key);
    fputs(flag ? "true" : "false", json->stream);
}

void cb_json_bytes(CbJson *json, const char *key, const void *bytes, size_t size)
{
    g_autofree char *encoded = g_base64_encode(bytes, size);

    begin_value(json, key);
    fprintf(json->stream, "\"%s\"", encoded);
}

static void put_members(CbJson *json, GVariant *dictionary)
{
    GVariantIter each;
    const char *name;
    GVariant *child;

    for (g_variant_iter_init(&each, dictionary);
         g_variant_iter_loop(&each, "{&sv}", &name, &child);)
        cb_json_variant(json, name, child);
}

void cb_json_variant(CbJson *json, const char *key, GVariant *variant)
{
    if (g_variant_is_of_type(variant, G_VARIANT_TYPE_VARDICT)) {
        cb_json_open(json, key, '{');
        put_members(json, variant);
        cb_json_close(json, '}');
    } else if (g_variant_is_container(variant)) {
        cb_json_open(json, key, '[');
        for (gsize i = 0; i < g_variant_n_children(variant); i++) {
            g_autoptr(GVariant) child = g_variant_get_child_value(variant, i);
            cb_json_variant(json, NULL, child);
        }
        cb_json_close(json, ']');
    } else if (g_variant_is_of_type(variant, G_VARIANT_TYPE_STRING)) {
        cb_json_text(json, key, g_variant_get_string(variant, NULL));
    } else if (g_variant_is_of_type(variant, G_VARIANT_TYPE_BOOLEAN)) {
        cb_json_flag(json, key, g_variant_get_boolean(variant));
    } else {
        cb_json_number(json, key, g_variant_get_double(variant));
    }
}

static void put_values(CbJson *json, const CbResult *result)
{
    cb_json_open(json, "values", '{');
    for (guint i = 0; i < result->values->len; i++) {
        const CbNumber *number = &g_array_index(result->values, CbNumber, i);
        cb_json_number(json, number->name, number->value);
    }
    cb_json_close(json, '}');
}

void cb_json_run(CbJson *json, const CbOutcome *outcome, const CbResult *result)
{
    g_autoptr(GVariant) options = cb_outcome_options(outcome, result);

    cb_json_text(json, "scheme", result->scheme);
    cb_json_text(json, "label", result->label);
    cb_json_variant(json, "options", options);
    cb_json_text(json, "status", cbone_status_name(result->status));
    cb_json_text(json, "message", result->message);
    cb_json_open(json, "warnings", '[');
    for (guint i = 0; i < result->warnings->len; i++)
        cb_json_text(json, NULL, result->warnings->pdata[i]);
    cb_json_close(json, ']');
    cb_json_number(json, "steps", (double)result->steps);
    if (!isnan(result->t)) {
        cb_json_number(json, "t", result->t);
        cb_json_number(json, "dt", result->dt);
    }
    cb_json_number(json, "seconds", result->seconds);
    cb_json_number(json, "setup_seconds", result->setup_seconds);
    cb_json_number(json, "problem_seconds", result->problem_seconds);
    cb_json_number(json, "memory", result->memory);
    put_values(json, result);
    put_members(json, result->details);
}

static void put_view(CbJson *json, const CbView *view)
{
    const CboneMesh *mesh = &view->mesh;

    cb_json_open(json, view->name, '{');
    cb_json_text(json, "axis", view->axis);
    cb_json_number(json, "dimension", mesh->dimension);
    cb_json_open(json, "points", '[');
    for (ptrdiff_t i = 0; i < mesh->points * mesh->dimension; i++)
        cb_json_number(json, NULL, cbone_mesh_x(mesh, i));
    cb_json_close(json, ']');
    cb_json_open(json, "fields", '{');
    for (guint f = 0; f < view->fields->len; f++) {
        const CbField *field = view->fields->pdata[f];

        cb_json_open(json, field->name, '[');
        for (ptrdiff_t i = 0; i < cb_field_rows(field) * field->components; i++)
            cb_json_number(json, NULL, cb_field_data(field)[i]);
        cb_json_close(json, ']');
    }
    cb_json_close(json, '}');
    cb_json_close(json, '}');
}

static void put_views(CbJson *json, const CbResult *result)
{
    cb_json_open(json, "views", '{');
    for (guint v = 0; v < result->views->len; v++)
        put_view(json, result->views->pdata[v]);
    cb_json_close(json, '}');
}

static void put_frames(CbJson *json, const CbOutcome *outcome, guint result)
{
    cb_json_open(json, "frames", '[');
    for (guint k = 0; k < cb_outcome_frames(outcome, result); k++) {
        g_autoptr(CbResult) frame = cb_outcome_frame(outcome, result, k);

        cb_json_open(json, NULL, '{');
        cb_json_number(json, "steps", (double)frame->steps);
        cb_json_number(json, "t", frame->t);
        put_values(json, frame);
        put_views(json, frame);
        cb_json_close(json, '}');
    }
    cb_json_close(json, ']');
}

void cb_json_outcome(FILE *stream, const CbOutcome *outcome, bool fields)
{
    g_autoptr(GVariant) parameters = cb_outcome_parameters(outcome);
    CbJson json = {stream, false};

    cb_json_open(&json, NULL, '{');
    cb_json_number(&json, "format", 1);
    cb_json_text(&json, "version", cbone_version());
    cb_json_text(&json, "problem", outcome->problem);
    cb_json_variant(&json, "parameters", parameters);
    if (outcome->note)
        cb_json_text(&json, "note", outcome->note);
    cb_json_open(&json, "runs", '[');
    for (guint i = 0; i < outcome->results->len; i++) {
        fputs(i ? ",\n " : "\n ", stream);
        json.follows = false;
        cb_json_open(&json, NULL, '{');
        cb_json_run(&json, outcome, outcome->results->pdata[i]);
        if (fields)
            put_views(&json, outcome->results->pdata[i]);
        if (fields && cb_outcome_frames(outcome, i))
            put_frames(&json, outcome, i);
        cb_json_close(&json, '}');
    }
    cb_json_close(&json, ']');
    if (outcome->skipped->len) {
        cb_json_open(&json, "skipped", '{');
        for (guint i = 0; i < outcome->skipped->len; i++) {
            const CbResult *skipped = outcome->skipped->pdata[i];
            cb_json_text(&json, skipped->label, skipped->message);
        }
        cb_json_close(&json, '}');
    }
    cb_json_close(&json, '}');
    putc('\n', stream);
}
