#include "outcome.h"

#include "io/number.h"

#include <cbone/cbone.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    guint result;
    off_t start;
    size_t size;
} Frame;

static GPtrArray *results_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)cb_result_free);
}

CbOutcome *cb_outcome_new(const char *problem)
{
    CbOutcome *outcome = g_new0(CbOutcome, 1);

    outcome->problem = g_utf8_make_valid(problem, -1);
    outcome->title = g_strdup(outcome->problem);
    outcome->command = g_strdup("");
    outcome->results = results_new();
    outcome->skipped = results_new();
    outcome->frames = g_array_new(FALSE, FALSE, sizeof(Frame));
    return outcome;
}

void cb_outcome_free(CbOutcome *outcome)
{
    g_free(outcome->problem);
    g_free(outcome->title);
    g_free(outcome->command);
    g_free(outcome->columns);
    g_free(outcome->note);
    g_free(outcome->view);
    g_ptr_array_unref(outcome->results);
    g_ptr_array_unref(outcome->skipped);
    g_array_unref(outcome->frames);
    if (outcome->spool)
        fclose(outcome->spool);
    g_free(outcome);
}

/* In TMPDIR or else /var/tmp, since /tmp is often held in memory. */
static FILE *open_spool(void)
{
    const char *folder =
        g_getenv("TMPDIR") || access("/var/tmp", W_OK) ? g_get_tmp_dir() : "/var/tmp";
    g_autofree char *path = g_build_filename(folder, "cbone-frames-XXXXXX", NULL);
    const int descriptor = mkostemp(path, O_CLOEXEC);

    return descriptor < 0 || unlink(path) != 0 ? NULL : fdopen(descriptor, "w+b");
}

void cb_outcome_add_frame(CbOutcome *outcome, const CbResult *result)
{
    g_autoptr(GVariant) packed = g_variant_ref_sink(g_variant_new_variant(cb_result_pack(result)));

    if (outcome->spool_fault)
        return;
    if (!outcome->spool)
        outcome->spool = open_spool();
    const Frame frame = {outcome->results->len, outcome->spool ? ftello(outcome->spool) : 0,
                         g_variant_get_size(packed)};

    if (outcome->spool && fwrite(g_variant_get_data(packed), frame.size, 1, outcome->spool) == 1 &&
        fflush(outcome->spool) == 0)
        g_array_append_val(outcome->frames, frame);
    else
        outcome->spool_fault = errno ? errno : EIO;
}

bool cb_outcome_has_all_frames(const CbOutcome *outcome, GError **error)
{
    if (!outcome->spool_fault && !(outcome->spool && ferror(outcome->spool)))
        return true;
    return cb_bad(
        error,
        "the frames could not be kept: %s; set TMPDIR to a folder with room, or raise --every",
        g_strerror(outcome->spool_fault ? outcome->spool_fault : EIO));
}

/* The position of a result's first frame. They are in the order of their results. */
static guint first_frame(const CbOutcome *outcome, guint result)
{
    guint low = 0, high = outcome->frames->len;

    while (low < high) {
        const guint middle = low + (high - low) / 2;

        if (g_array_index(outcome->frames, Frame, middle).result < result)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

guint cb_outcome_frames(const CbOutcome *outcome, guint result)
{
    return first_frame(outcome, result + 1) - first_frame(outcome, result);
}

guint cb_outcome_most_frames(const CbOutcome *outcome)
{
    guint most = 0;

    for (guint i = 0; i < outcome->results->len; i++)
        most = MAX(most, cb_outcome_frames(outcome, i));
    return most;
}

CbResult *cb_outcome_frame(const CbOutcome *outcome, guint result, guint k)
{
    const guint count = cb_outcome_frames(outcome, result);

    if (count == 0)
        return NULL;
    const Frame *frame =
        &g_array_index(outcome->frames, Frame, first_frame(outcome, result) + MIN(k, count - 1));
    void *bytes = g_malloc0(frame->size);

    if (fseeko(outcome->spool, frame->start, SEEK_SET) != 0 ||
        fread(bytes, frame->size, 1, outcome->spool) != 1) {
        g_free(bytes);
        return cb_result_new("", "");
    }
    g_autoptr(GVariant) boxed = g_variant_ref_sink(
        g_variant_new_from_data(G_VARIANT_TYPE_VARIANT, bytes, frame->size, TRUE, g_free, bytes));
    g_autoptr(GVariant) packed = g_variant_get_variant(boxed);
    CbResult *unpacked = cb_result_unpack(packed);

    const CbResult *last = outcome->results->pdata[result];

    cb_result_name(unpacked, last->label, last->scheme);
    return unpacked;
}

GPtrArray *cb_outcome_moment(const CbOutcome *outcome, guint k)
{
    GPtrArray *moment = results_new();

    for (guint i = 0; i < outcome->results->len; i++)
        if (cb_outcome_frames(outcome, i))
            g_ptr_array_add(moment, cb_outcome_frame(outcome, i, k));
    return moment;
}

/* A scheme that crashed reported no parameters, and has no say. */
static bool all_agree(const GPtrArray *results, const char *key, GVariant *value)
{
    for (guint i = 0; i < results->len; i++) {
        GVariant *parameters = ((const CbResult *)results->pdata[i])->parameters;
        g_autoptr(GVariant) theirs = g_variant_lookup_value(parameters, key, NULL);

        if (g_variant_n_children(parameters) && !(theirs && g_variant_equal(theirs, value)))
            return false;
    }
    return true;
}

static void add_entries(GVariantBuilder *to, GVariant *from, const GPtrArray *results, bool agreed)
{
    GVariantIter each;
    const char *key;
    GVariant *value;

    for (g_variant_iter_init(&each, from); g_variant_iter_loop(&each, "{&sv}", &key, &value);)
        if (!results || all_agree(results, key, value) == agreed)
            g_variant_builder_add(to, "{sv}", key, value);
}

GVariant *cb_outcome_parameters(const CbOutcome *outcome)
{
    GVariantBuilder agreed;

    g_variant_builder_init(&agreed, G_VARIANT_TYPE_VARDICT);
    for (guint i = 0; i < outcome->results->len; i++) {
        GVariant *parameters = ((const CbResult *)outcome->results->pdata[i])->parameters;

        add_entries(&agreed, parameters, outcome->results, true);
        if (g_variant_n_children(parameters))
            break;
    }
    return g_variant_ref_sink(g_variant_builder_end(&agreed));
}

GVariant *cb_outcome_options(const CbOutcome *outcome, const CbResult *result)
{
    GVariantBuilder own;

    g_variant_builder_init(&own, G_VARIANT_TYPE_VARDICT);
    add_entries(&own, result->options, NULL, false);
    add_entries(&own, result->parameters, outcome->results, false);
    return g_variant_ref_sink(g_variant_builder_end(&own));
}

char *cb_parameters_text(GVariant *parameters)
{
    GString *text = g_string_new(NULL);
    GVariantIter each;
    const char *key;
    GVariant *value;

    for (g_variant_iter_init(&each, parameters);
         g_variant_iter_loop(&each, "{&sv}", &key, &value);) {
        gsize count = 0;
        const double *list = g_variant_is_container(value)
                                 ? g_variant_get_fixed_array(value, &count, sizeof(double))
                                 : NULL;

        g_string_append_printf(text, "%s%s=", text->len ? " " : "", key);
        if (g_variant_is_of_type(value, G_VARIANT_TYPE_STRING))
            g_string_append(text, g_variant_get_string(value, NULL));
        else if (g_variant_is_of_type(value, G_VARIANT_TYPE_DOUBLE))
            g_string_append(text, cb_exact_digits(g_variant_get_double(value)).text);
        for (gsize i = 0; i < count; i++)
            g_string_append_printf(text, "%s%s", i ? "," : "", cb_exact_digits(list[i]).text);
    }
    return g_string_free(text, FALSE);
}

GStrv cb_outcome_provenance(const CbOutcome *outcome)
{
    GPtrArray *lines = g_ptr_array_new();
    g_autoptr(GVariant) parameters = cb_outcome_parameters(outcome);
    g_autofree char *common = cb_parameters_text(parameters);

    g_ptr_array_add(lines,
                    g_strdup_printf("made by cbone %s: %s", cbone_version(), outcome->command));
    g_ptr_array_add(lines, g_strdup_printf("%s %s", outcome->problem, common));
    for (guint i = 0; i < outcome->results->len; i++) {
        const CbResult *result = outcome->results->pdata[i];
        g_autoptr(GVariant) options = cb_outcome_options(outcome, result);
        g_autofree char *own = cb_parameters_text(options);

        g_ptr_array_add(lines, g_strdup_printf("%s%s%s: %s after %" G_GINT64_FORMAT " steps",
                                               result->scheme, *own ? " " : "", own,
                                               cbone_status_name(result->status), result->steps));
    }
    for (guint i = 0; i < lines->len; i++)
        for (char *c = lines->pdata[i]; *c; c++)
            *c = (char)(g_ascii_iscntrl(*c) ? ' ' : *c);
    g_ptr_array_add(lines, NULL);
    return (GStrv)g_ptr_array_free(lines, FALSE);
}

static void add_once(GPtrArray *names, char *name)
{
    if (!g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
        g_ptr_array_add(names, name);
}

GPtrArray *cb_view_names(const GPtrArray *results)
{
    GPtrArray *names = g_ptr_array_new();

    for (guint i = 0; i < results->len; i++) {
        const GPtrArray *views = ((const CbResult *)results->pdata[i])->views;

        for (guint v = 0; v < views->len; v++)
            add_once(names, ((CbView *)views->pdata[v])->name);
    }
    return names;
}

GPtrArray *cb_value_names(const GPtrArray *results)
{
    GPtrArray *names = g_ptr_array_new();

    for (guint i = 0; i < results->len; i++) {
        const GArray *values = ((const CbResult *)results->pdata[i])->values;

        for (guint v = 0; v < values->len; v++)
            add_once(names, g_array_index(values, CbNumber, v).name);
    }
    return names;
}

const char *cb_find_view(const GPtrArray *results, const char *wanted)
{
    const char *by_field = NULL;

    for (guint i = 0; i < results->len; i++) {
        const GPtrArray *views = ((const CbResult *)results->pdata[i])->views;

        for (guint v = 0; v < views->len; v++) {
            const CbView *view = views->pdata[v];

            if (!wanted || strcmp(view->name, wanted) == 0)
                return view->name;
            if (!by_field && cb_view_field(view, wanted))
                by_field = view->name;
        }
    }
    return by_field;
}

static bool any_has(const GPtrArray *results, const char *name)
{
    double value;

    for (guint i = 0; i < results->len; i++)
        if (cb_result_number(results->pdata[i], name, &value) &&
            (strcmp(name, "steps") != 0 || value > 0 ||
             !isnan(((const CbResult *)results->pdata[i])->t)))
            return true;
    return false;
}

GPtrArray *cb_outcome_columns(const CbOutcome *outcome)
{
    g_autofree char *all = g_strconcat("steps ", outcome->columns, " probe seconds", NULL);
    g_auto(GStrv) wanted = g_strsplit(outcome->columns ? all : "steps seconds", " ", -1);
    g_autoptr(GPtrArray) values = cb_value_names(outcome->results);
    GPtrArray *columns = g_ptr_array_new_with_free_func(g_free);

    for (char **name = wanted; *name; name++)
        if (any_has(outcome->results, *name) &&
            !g_ptr_array_find_with_equal_func(columns, *name, g_str_equal, NULL))
            g_ptr_array_add(columns, g_strdup(*name));
    for (guint i = 0; !outcome->columns && i < values->len; i++)
        g_ptr_array_insert(columns, (int)columns->len - 1, g_strdup(values->pdata[i]));
    return columns;
}

double cb_latest_time(const GPtrArray *results)
{
    double t = NAN;

    for (guint i = 0; i < results->len; i++)
        t = fmax(t, ((const CbResult *)results->pdata[i])->t);
    return t;
}
