#include "result.h"

#include <math.h>
#include <string.h>

static char *valid_text(const char *text, const char *fallback)
{
    return g_utf8_make_valid(text ? text : fallback, -1);
}

static void number_clear(void *data)
{
    g_free(((CbNumber *)data)->name);
}

GArray *cb_numbers_new(void)
{
    GArray *numbers = g_array_new(FALSE, FALSE, sizeof(CbNumber));

    g_array_set_clear_func(numbers, number_clear);
    return numbers;
}

static CbNumber *numbers_find(const GArray *numbers, const char *name)
{
    for (guint i = 0; i < numbers->len; i++)
        if (strcmp(g_array_index(numbers, CbNumber, i).name, name) == 0)
            return &g_array_index(numbers, CbNumber, i);
    return NULL;
}

void cb_numbers_set(GArray *numbers, const char *name, double value)
{
    CbNumber *number = numbers_find(numbers, name);

    if (number)
        number->value = value;
    else
        g_array_append_val(numbers, ((CbNumber){valid_text(name, ""), value}));
}

static void field_free(void *data)
{
    CbField *field = data;

    g_free(field->name);
    g_free(field->unit);
    g_bytes_unref(field->data);
    g_free(field);
}

static void view_free(void *data)
{
    CbView *view = data;

    g_free(view->name);
    g_free(view->axis);
    g_free(view->unit);
    g_bytes_unref(view->x);
    g_bytes_unref(view->kind);
    g_bytes_unref(view->first);
    g_bytes_unref(view->nodes);
    g_ptr_array_unref(view->fields);
    g_free(view);
}

CbResult *cb_result_new(const char *label, const char *scheme)
{
    CbResult *result = g_new0(CbResult, 1);

    result->label = valid_text(label, "");
    result->scheme = valid_text(scheme, "");
    result->message = g_strdup("");
    result->warnings = g_ptr_array_new_with_free_func(g_free);
    result->t = result->dt = NAN;
    result->parameters = g_variant_ref_sink(g_variant_new("a{sv}", NULL));
    result->options = g_variant_ref(result->parameters);
    result->details = g_variant_ref(result->parameters);
    result->values = cb_numbers_new();
    result->views = g_ptr_array_new_with_free_func(view_free);
    return result;
}

void cb_result_free(CbResult *result)
{
    g_free(result->label);
    g_free(result->scheme);
    g_free(result->message);
    g_ptr_array_unref(result->warnings);
    g_variant_unref(result->parameters);
    g_variant_unref(result->options);
    g_variant_unref(result->details);
    g_array_unref(result->values);
    g_ptr_array_unref(result->views);
    g_free(result);
}

void cb_result_end(CbResult *result, CboneStatus status, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_free(result->message);
    result->message = valid_text(message, "");
    result->status = status;
}

void cb_result_name(CbResult *result, const char *label, const char *scheme)
{
    g_free(result->label);
    g_free(result->scheme);
    result->label = valid_text(label, "");
    result->scheme = valid_text(scheme, "");
}

void cb_result_detail(CbResult *result, const char *key, GVariant *value)
{
    g_autoptr(GVariant) old = result->details;
    GVariantDict details;

    g_variant_dict_init(&details, old);
    g_variant_dict_insert_value(&details, key, value);
    result->details = g_variant_ref_sink(g_variant_dict_end(&details));
}

const char *cb_result_first_of(const CbResult *result, const char *names)
{
    g_auto(GStrv) each = g_strsplit(names ? names : "", " ", -1);
    double value;

    for (char **name = each; *name; name++)
        if (cb_result_number(result, *name, &value) && !isnan(value))
            return g_intern_string(*name);
    return NULL;
}

bool cb_result_number(const CbResult *result, const char *name, double *value)
{
    const CbNumber *number = numbers_find(result->values, name);
    const struct {
        const char *name;
        double value;
    } own[] = {{"steps", (double)result->steps},
               {"seconds", result->seconds},
               {"setup_seconds", result->setup_seconds},
               {"solve_seconds", result->seconds - result->setup_seconds},
               {"memory", result->memory}};

    if (number) {
        *value = number->value;
        return true;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(own); i++)
        if (strcmp(own[i].name, name) == 0) {
            *value = own[i].value;
            return true;
        }
    return false;
}

static const void *keep(GBytes **kept, const void *data, ptrdiff_t count, size_t size)
{
    *kept = g_bytes_new(data, data ? (size_t)count * size : 0);
    return g_bytes_get_data(*kept, NULL);
}

CbView *cb_result_add_view(CbResult *result, CboneView view)
{
    CbView *kept = g_new0(CbView, 1);
    const CboneMesh *from = view.mesh;
    CboneMesh *to = &kept->mesh;

    kept->name = valid_text(view.name, "solution");
    kept->axis = valid_text(view.axis, "x");
    kept->unit = valid_text(view.unit, "");
    kept->style = view.style;
    kept->fields = g_ptr_array_new_with_free_func(field_free);
    *to = *from;
    to->x = keep(&kept->x, from->x, from->points * from->dimension, sizeof *to->x);
    to->kind = keep(&kept->kind, from->kind, from->cells, sizeof *to->kind);
    to->first = keep(&kept->first, from->first, from->cells + 1, sizeof *to->first);
    to->nodes = keep(&kept->nodes, from->nodes, from->cells ? from->first[from->cells] : 0,
                     sizeof *to->nodes);
    g_ptr_array_add(result->views, kept);
    return kept;
}

CbField *cb_view_add_field(CbView *view, CboneField field)
{
    CbField *kept = g_new0(CbField, 1);

    kept->name = valid_text(field.name, "f");
    kept->unit = valid_text(field.unit, "");
    kept->components = MAX(field.components, 1);
    kept->per_cell = field.per_cell;
    kept->reference = field.reference;
    keep(&kept->data, field.data,
         (field.per_cell ? view->mesh.cells : view->mesh.points) * kept->components,
         sizeof(double));
    g_ptr_array_add(view->fields, kept);
    return kept;
}

const CbView *cb_result_view(const CbResult *result, const char *name)
{
    for (guint i = 0; i < result->views->len; i++) {
        const CbView *view = result->views->pdata[i];

        if (!name || strcmp(view->name, name) == 0)
            return view;
    }
    return NULL;
}

const CbField *cb_view_field(const CbView *view, const char *name)
{
    for (guint i = 0; i < view->fields->len; i++)
        if (strcmp(((const CbField *)view->fields->pdata[i])->name, name) == 0)
            return view->fields->pdata[i];
    return NULL;
}

const CbField *cb_result_main_field(const CbResult *result)
{
    const CbView *view = cb_result_view(result, NULL);

    return view && view->fields->len ? view->fields->pdata[0] : NULL;
}

const double *cb_field_data(const CbField *field)
{
    return g_bytes_get_data(field->data, NULL);
}

ptrdiff_t cb_field_rows(const CbField *field)
{
    return (ptrdiff_t)(g_bytes_get_size(field->data) / sizeof(double)) / field->components;
}

bool cb_same_points(const CboneMesh *a, const CboneMesh *b)
{
    if (a->dimension != b->dimension || a->points != b->points)
        return false;
    for (ptrdiff_t i = 0; i < a->points * a->dimension; i++)
        if (cbone_mesh_x(a, i) != cbone_mesh_x(b, i))
            return false;
    return true;
}

bool cb_result_distance(const CbResult *a, const CbResult *b, double *largest, double *l2)
{
    const CbField *f = cb_result_main_field(a), *g = cb_result_main_field(b);

    if (!f || !g || f->per_cell || g->per_cell || f->components != 1 || g->components != 1)
        return false;
    const CboneMesh *mesh = &cb_result_view(a, NULL)->mesh, *other = &cb_result_view(b, NULL)->mesh;
    const bool same = cb_same_points(mesh, other), on_a_line = mesh->dimension == 1;
    const ptrdiff_t n = mesh->points;
    double sum = 0;

    if (n == 0 || (!same && (!on_a_line || other->dimension != 1)))
        return false;
    *largest = 0;
    for (ptrdiff_t j = 0; j < n; j++) {
        double theirs = same ? cb_field_data(g)[j] : 0;

        if (!same && !cbone_mesh_interpolate(other, cb_field_data(g),
                                             &(double){cbone_mesh_x(mesh, j)}, &theirs))
            return false;
        const double e = cb_field_data(f)[j] - theirs;
        const ptrdiff_t left = MAX(j - 1, 0), right = MIN(j + 1, n - 1);

        *largest = fmax(*largest, fabs(e));
        sum += e * e *
               (on_a_line && n > 1 ? fabs(cbone_mesh_x(mesh, right) - cbone_mesh_x(mesh, left)) /
                                         (double)(right - left)
                                   : 1 / (double)n);
    }
    *l2 = sqrt(sum);
    return true;
}
