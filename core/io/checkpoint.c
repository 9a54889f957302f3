#include "checkpoint.h"

#include "number.h"
#include "output.h"
#include "text.h"

#include <string.h>
#include <zlib.h>

#define MAGIC "cbone checkpoint "
#define FORMAT 1
enum { CHECKSUM_BYTES = 4, MOST_CELLS = 4 };

#if G_BYTE_ORDER != G_LITTLE_ENDIAN
#error "checkpoints hold little-endian numbers, and this machine would have to swap them"
#endif

struct CbCheckpoint {
    char *path;
    GMappedFile *file;
    CbRequest *request;
    CboneClock clock;
    int64_t inputs;
    GArray *lengths;  /* of the arrays, as ptrdiff_t */
    const char *data; /* where they start, unaligned */
};

typedef struct {
    double *data;
    ptrdiff_t n;
} Array;

/* A run's saved arrays, then those of the runs nested in it. */
static void list_arrays(const CboneRun *run, GArray *arrays)
{
    for (guint i = 0; i < run->saved->len; i++) {
        Array array;

        array.data = cb_saved_array(run, i, &array.n);
        g_array_append_val(arrays, array);
    }
    for (guint i = 0; i < run->children->len; i++)
        list_arrays(run->children->pdata[i], arrays);
}

static void add_settings(GString *header, const char *kind, const GPtrArray *settings)
{
    for (guint i = 0; i < settings->len; i++) {
        const CbSetting *setting = settings->pdata[i];
        g_autofree char *folder = g_canonicalize_filename(setting->folder, NULL);
        g_autofree char *value = g_strescape(setting->value, NULL),
                        *from = g_strescape(folder, NULL);

        g_string_append_printf(header, "%s\t%s\t%s\t%s\n", kind, setting->key, value, from);
    }
}

/* Tells whether a resumed run has read the same files, and has plugins of the same names. */
static uLong inputs_of(const CboneRun *run)
{
    const CbJob *job = run->shared->job;
    g_autofree char *names =
        g_strconcat(job->problem->module.name, " ", job->scheme->module.name, NULL);

    return crc32_z(run->shared->inputs, (const Bytef *)names, strlen(names));
}

static GString *header_of(const CboneRun *run, const GArray *arrays)
{
    const CbRequest *request = run->shared->job->request;
    const CboneClock *clock = &run->clock;
    GString *header = g_string_new(MAGIC G_STRINGIFY(FORMAT) "\n");

    g_string_append_printf(header, "version\t%s\n", cbone_version());
    if (request->config) {
        g_autofree char *absolute = g_canonicalize_filename(request->config, NULL);
        g_autofree char *config = g_strescape(absolute, NULL);

        g_string_append_printf(header, "config\t%s\n", config);
    }
    g_string_append_printf(header, "inputs\t%lu\n", inputs_of(run));
    add_settings(header, "problem", request->problem);
    add_settings(header, "scheme", request->schemes);
    add_settings(header, "set", request->settings);
    add_settings(header, "force", request->forced);
    g_string_append_printf(header, "clock\t%" G_GINT64_FORMAT "\t%s\t%s\n", clock->step,
                           cb_exact_digits(clock->t).text, cb_exact_digits(clock->dt).text);
    for (guint i = 0; i < arrays->len; i++)
        g_string_append_printf(header, "array\t%td\n", g_array_index(arrays, Array, i).n);
    return g_string_append_c(header, '\n');
}

static void put(FILE *stream, uLong *checksum, const void *bytes, size_t size)
{
    *checksum = crc32_z(*checksum, bytes, size);
    fwrite(bytes, 1, size, stream);
}

bool cb_checkpoint_save(CboneRun *run, const char *path, GError **error)
{
    g_autoptr(CbOutput) output = cb_output_open(path, error);
    g_autoptr(GArray) arrays = g_array_new(FALSE, FALSE, sizeof(Array));
    uLong checksum = 0;

    if (!output)
        return false;
    list_arrays(run, arrays);
    g_autoptr(GString) header = header_of(run, arrays);

    put(output->stream, &checksum, header->str, header->len);
    for (guint i = 0; i < arrays->len; i++) {
        const Array *array = &g_array_index(arrays, Array, i);
        put(output->stream, &checksum, array->data, (size_t)array->n * sizeof(double));
    }
    fwrite(&(uint32_t){(uint32_t)checksum}, CHECKSUM_BYTES, 1, output->stream);
    return cb_output_commit(output, error);
}

/* Whether it is a file with something in it that does not start as a checkpoint does. */
static bool is_foreign(const char *path)
{
    char start[sizeof MAGIC] = "";
    FILE *file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? fopen(path, "rbe") : NULL;
    const bool foreign =
        file && fread(start, 1, strlen(MAGIC), file) > 0 && strcmp(start, MAGIC) != 0;

    if (file)
        fclose(file);
    return foreign;
}

bool cb_checkpoint_possible(const char *path, GError **error)
{
    if (is_foreign(path))
        return cb_bad(error, "%s is not a checkpoint, and is left as it is; choose another name",
                      path);
    return cb_output_possible(path, error);
}

void cb_checkpoint_free(CbCheckpoint *checkpoint)
{
    g_free(checkpoint->path);
    g_clear_pointer(&checkpoint->file, g_mapped_file_unref);
    cb_request_free(checkpoint->request);
    g_array_unref(checkpoint->lengths);
    g_free(checkpoint);
}

static bool read_count(const char *text, int64_t *count)
{
    return g_ascii_string_to_signed(text, 10, 0, INT64_MAX / 16, count, NULL);
}

static bool read_line(CbCheckpoint *checkpoint, const char *line)
{
    g_auto(GStrv) cell = g_strsplit(line, "\t", MOST_CELLS);
    CbRequest *request = checkpoint->request;
    const guint cells = g_strv_length(cell);
    const struct {
        const char *kind;
        GPtrArray *settings;
    } lists[] = {{"problem", request->problem},
                 {"scheme", request->schemes},
                 {"set", request->settings},
                 {"force", request->forced}};
    int64_t n;

    for (const char *c = line; (c = strchr(c, '\\')); c += 2)
        if (c[1] == '\0' || c[1] == '\t') /* an escape with nothing after it */
            return false;
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        if (cells == 4 && strcmp(cell[0], lists[i].kind) == 0) {
            g_autofree char *value = g_strcompress(cell[2]), *folder = g_strcompress(cell[3]);

            cb_settings_add(lists[i].settings, cell[1], value, checkpoint->path, folder);
            return true;
        }
    if (cells == 4 && strcmp(cell[0], "clock") == 0)
        return read_count(cell[1], &checkpoint->clock.step) &&
               cb_is_number(cell[2], false, &checkpoint->clock.t) &&
               cb_is_number(cell[3], false, &checkpoint->clock.dt);
    if (cells == 2 && strcmp(cell[0], "array") == 0 && read_count(cell[1], &n))
        return g_array_append_val(checkpoint->lengths, ((ptrdiff_t){n}));
    if (cells == 2 && strcmp(cell[0], "inputs") == 0)
        return read_count(cell[1], &checkpoint->inputs);
    if (cells == 2 && strcmp(cell[0], "config") == 0 && !request->config)
        return (request->config = g_strcompress(cell[1]));
    return cells == 2 && strcmp(cell[0], "version") == 0;
}

static bool read_contents(CbCheckpoint *checkpoint, const char *bytes, size_t size)
{
    const char *end = memmem(bytes, size, "\n\n", 2);
    uint32_t checksum;

    if (!end || (size_t)(end + 2 - bytes) + CHECKSUM_BYTES > size)
        return false;
    size -= CHECKSUM_BYTES;
    memcpy(&checksum, bytes + size, CHECKSUM_BYTES);
    if (checksum != crc32_z(0, (const Bytef *)bytes, size))
        return false;
    g_autofree char *header = g_strndup(bytes, (size_t)(end - bytes));
    char *rest = header, *line;
    double numbers = 0;

    for (cb_next_line(&rest); (line = cb_next_line(&rest));)
        if (!read_line(checkpoint, line))
            return false;
    checkpoint->data = end + 2;
    for (guint i = 0; i < checkpoint->lengths->len; i++)
        numbers += (double)g_array_index(checkpoint->lengths, ptrdiff_t, i);
    return numbers * sizeof(double) == (double)(bytes + size - checkpoint->data) &&
           checkpoint->request->problem->len && checkpoint->request->schemes->len == 1;
}

CbCheckpoint *cb_checkpoint_open(const char *path, GError **error)
{
    g_autoptr(CbCheckpoint) checkpoint = g_new0(CbCheckpoint, 1);

    checkpoint->path = g_strdup(path);
    checkpoint->request = cb_request_new();
    checkpoint->lengths = g_array_new(FALSE, FALSE, sizeof(ptrdiff_t));
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        (void)cb_bad(error, "there is no checkpoint at %s; check the path", path);
        return NULL;
    }
    if (!is_foreign(path) && !(checkpoint->file = g_mapped_file_new(path, FALSE, error)))
        return NULL;
    const char *bytes = checkpoint->file ? g_mapped_file_get_contents(checkpoint->file) : "";
    const size_t size = checkpoint->file ? g_mapped_file_get_length(checkpoint->file) : 0;
    g_autofree char *start = g_strndup(size ? bytes : "", MIN(size, 32));

    if (!g_str_has_prefix(start, MAGIC))
        (void)cb_bad(error, "%s is not a cbone checkpoint, or is damaged", path);
    else if (g_ascii_strtoll(start + strlen(MAGIC), NULL, 10) > FORMAT)
        (void)cb_bad(error, "%s is a checkpoint of a newer format, or damaged; upgrade cbone",
                     path);
    else if (!read_contents(checkpoint, bytes, size))
        (void)cb_bad(error,
                     "%s is damaged or cut short: its checksum or sizes do not match; resume "
                     "from another copy",
                     path);
    else
        return g_steal_pointer(&checkpoint);
    return NULL;
}

bool cb_checkpoint_recall(const CbCheckpoint *checkpoint, CbRequest *request, GError **error)
{
    static const char *const extents[] = {"t_end", "steps", "probe", NULL};
    const CbRequest *saved = checkpoint->request;

    if (request->problem->len || request->schemes->len)
        return cb_bad(error,
                      "--resume takes the problem and scheme from the checkpoint; leave them out");
    for (guint i = 0; i < request->settings->len; i++) {
        const CbSetting *setting = request->settings->pdata[i];

        if (!g_strv_contains(extents, setting->key))
            return cb_bad(error,
                          "%s cannot change in a resumed run; only t_end, steps and probe can",
                          setting->key);
    }
    cb_settings_extend(request->problem, saved->problem);
    cb_settings_extend(request->schemes, saved->schemes);
    cb_settings_extend(request->forced, saved->forced);
    cb_settings_extend(request->forced, request->settings);
    g_ptr_array_set_size(request->settings, 0);
    cb_settings_extend(request->settings, saved->settings);
    if (!request->config)
        request->config = g_strdup(saved->config);
    return true;
}

double cb_checkpoint_dt(const CbCheckpoint *checkpoint)
{
    return checkpoint->clock.dt;
}

static bool restore_clock(const CbCheckpoint *checkpoint, CboneRun *run, GError **error)
{
    const CboneClock *saved = &checkpoint->clock;

    if (saved->t > run->clock.t_end * (1 + 1e-12))
        return cb_bad(error, "%s is already at t=%s; give a later t_end", checkpoint->path,
                      cb_digits(saved->t, 6).text);
    cb_clock_set(run, saved->step);
    if (run->adaptive) {
        cbone_clock_reach(run, saved->t);
        run->clock.dt = saved->dt;
    }
    if (!G_APPROX_VALUE(run->clock.t, saved->t, 1e-12 * saved->t + G_MINDOUBLE))
        return cb_bad(error,
                      "this would change the steps that %s has taken; raise t_end and steps "
                      "in proportion",
                      checkpoint->path);
    return true;
}

bool cb_checkpoint_restore(const CbCheckpoint *checkpoint, CboneRun *run, GError **error)
{
    g_autoptr(GArray) arrays = g_array_new(FALSE, FALSE, sizeof(Array));
    const char *from = checkpoint->data;

    if ((uLong)checkpoint->inputs != inputs_of(run))
        return cb_bad(error,
                      "an input file or plugin is not the one that %s was made with; put that back",
                      checkpoint->path);
    if (!restore_clock(checkpoint, run, error))
        return false;
    list_arrays(run, arrays);
    bool fits = arrays->len == checkpoint->lengths->len;

    /* A history may have room for more steps than it had. */
    for (guint i = 0; fits && i < arrays->len; i++) {
        const Array *array = &g_array_index(arrays, Array, i);
        const ptrdiff_t n = g_array_index(checkpoint->lengths, ptrdiff_t, i);

        if ((fits = n <= array->n))
            memcpy(array->data, from, (size_t)n * sizeof(double));
        from += (size_t)n * sizeof(double);
    }
    return fits || cb_bad(error,
                          "%s does not fit the arrays that %s has now: the plugin has changed, or "
                          "cannot extend this run so far",
                          checkpoint->path, run->choice->name);
}
