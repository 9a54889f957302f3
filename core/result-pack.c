/* A result as a GVariant, to cross from a worker or wait on disk. */
#include "result.h"

#define FIELD "(ssibbv)"
#define VIEW "(sssuixdddxvvvva" FIELD ")"
#define RESULT "(ssisbxdddddd@a{sv}@a{sv}@a{sv}@as@a(sd)@a" VIEW ")"

/* Typed, so that the data is aligned where it lands. */
static GVariant *array_of(const char *type, GBytes *bytes)
{
    return g_variant_new_from_bytes(G_VARIANT_TYPE(type), bytes, TRUE);
}

static GVariant *view_pack(const CbView *view)
{
    const CboneMesh *mesh = &view->mesh;
    GVariantBuilder fields;

    g_variant_builder_init(&fields, G_VARIANT_TYPE("a" FIELD));
    for (guint i = 0; i < view->fields->len; i++) {
        const CbField *f = view->fields->pdata[i];
        g_variant_builder_add(&fields, FIELD, f->name, f->unit, f->components, f->per_cell,
                              f->reference, array_of("ad", f->data));
    }
    return g_variant_new(VIEW, view->name, view->axis, view->unit, view->style, mesh->dimension,
                         (gint64)mesh->points, mesh->origin, mesh->spacing, mesh->period,
                         (gint64)mesh->cells, array_of("ad", view->x), array_of("ay", view->kind),
                         array_of("ai", view->first), array_of("ai", view->nodes), &fields);
}

GVariant *cb_result_pack(const CbResult *r)
{
    GVariantBuilder values, views;

    g_variant_builder_init(&values, G_VARIANT_TYPE("a(sd)"));
    for (guint i = 0; i < r->values->len; i++) {
        const CbNumber *number = &g_array_index(r->values, CbNumber, i);
        g_variant_builder_add(&values, "(sd)", number->name, number->value);
    }
    g_variant_builder_init(&views, G_VARIANT_TYPE("a" VIEW));
    for (guint i = 0; i < r->views->len; i++)
        g_variant_builder_add_value(&views, view_pack(r->views->pdata[i]));
    return g_variant_new(
        RESULT, r->label, r->scheme, r->status, r->message, r->inapplicable, (gint64)r->steps, r->t,
        r->dt, r->seconds, r->setup_seconds, r->problem_seconds, r->memory, r->parameters,
        r->options, r->details,
        g_variant_new_strv((const char *const *)r->warnings->pdata, r->warnings->len),
        g_variant_builder_end(&values), g_variant_builder_end(&views));
}

static const void *data_of(GVariant *array)
{
    return g_variant_get_size(array) ? g_variant_get_data(array) : NULL;
}

static void view_unpack(CbResult *result, GVariant *packed)
{
    g_autoptr(GVariant) x = NULL, kind = NULL, first = NULL, nodes = NULL;
    g_autoptr(GVariantIter) fields = NULL;
    g_autofree char *name = NULL, *axis = NULL, *unit = NULL;
    CboneMesh mesh;
    unsigned style;
    gint64 points, cells;

    g_variant_get(packed, VIEW, &name, &axis, &unit, &style, &mesh.dimension, &points, &mesh.origin,
                  &mesh.spacing, &mesh.period, &cells, &x, &kind, &first, &nodes, &fields);
    mesh.points = points;
    mesh.cells = cells;
    mesh.x = data_of(x);
    mesh.kind = data_of(kind);
    mesh.first = data_of(first);
    mesh.nodes = data_of(nodes);

    CbView *view = cb_result_add_view(result, (CboneView){name, &mesh, axis, unit, style});
    CboneField field;
    gboolean per_cell, reference;
    GVariant *data;

    while (g_variant_iter_loop(fields, "(&s&sibbv)", &field.name, &field.unit, &field.components,
                               &per_cell, &reference, &data)) {
        field.per_cell = per_cell;
        field.reference = reference;
        field.data = data_of(data);
        cb_view_add_field(view, field);
    }
}

CbResult *cb_result_unpack(GVariant *packed)
{
    CbResult *r = cb_result_new("", "");
    g_autoptr(GVariant) warnings = NULL, values = NULL, views = NULL;
    gboolean inapplicable;
    GVariantIter each;
    const char *text;
    double value;

    g_free(r->label);
    g_free(r->scheme);
    g_free(r->message);
    g_variant_unref(r->parameters);
    g_variant_unref(r->options);
    g_variant_unref(r->details);
    g_variant_get(packed, RESULT, &r->label, &r->scheme, &r->status, &r->message, &inapplicable,
                  &r->steps, &r->t, &r->dt, &r->seconds, &r->setup_seconds, &r->problem_seconds,
                  &r->memory, &r->parameters, &r->options, &r->details, &warnings, &values, &views);
    r->inapplicable = inapplicable;
    for (g_variant_iter_init(&each, warnings); g_variant_iter_next(&each, "&s", &text);)
        g_ptr_array_add(r->warnings, g_strdup(text));
    for (g_variant_iter_init(&each, values); g_variant_iter_next(&each, "(&sd)", &text, &value);)
        cb_numbers_set(r->values, text, value);
    for (gsize i = 0; i < g_variant_n_children(views); i++) {
        g_autoptr(GVariant) view = g_variant_get_child_value(views, i);
        view_unpack(r, view);
    }
    return r;
}
