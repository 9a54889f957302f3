#include "netcdf-writer.h"

#include <cbone/cbone.h>
#include <dlfcn.h>
#include <math.h>
#include <netcdf.h>
#include <string.h>

typedef struct {
    const CbOutcome *outcome;
    const CbView *view; /* the first of that name; NULL if there are only values */
    bool shared_points; /* whether every scheme and frame has its points */
    int id, scheme, time, point;
    int fault; /* the first error */
} File;

static void note(File *file, int status)
{
    file->fault = file->fault ? file->fault : status;
}

static void put_text(File *file, int variable, const char *name, const char *text)
{
    note(file, nc_put_att_text(file->id, variable, name, strlen(text), text));
}

/* NetCDF is stricter about names than users are. */
static char *legal(const char *prefix, const char *name)
{
    return g_strcanon(g_strconcat(prefix, name, NULL), G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS,
                      '_');
}

static int dimension(File *file, const char *name, size_t length)
{
    int id = -1;

    if (nc_inq_dimid(file->id, name, &id) != NC_NOERR)
        note(file, nc_def_dim(file->id, name, length, &id));
    return id;
}

/* The variable of that name, defined on first use, with NaN for what is never written. */
static int variable(File *file, const char *name, const char *unit, int rank, const int *dimensions)
{
    int id = -1;

    if (nc_inq_varid(file->id, name, &id) == NC_NOERR)
        return id;
    note(file, nc_def_var(file->id, name, NC_DOUBLE, rank, dimensions, &id));
    note(file, nc_def_var_fill(file->id, id, NC_FILL, &(double){NAN}));
    note(file, nc_set_var_chunk_cache(file->id, id, 1 << 20, 521, 1));
    put_text(file, id, "units", *unit ? unit : "1");
    return id;
}

static void put_parameters(File *file)
{
    g_autoptr(GVariant) parameters = cb_outcome_parameters(file->outcome);
    g_autofree char *all = cb_parameters_text(parameters);
    GVariantIter each;
    const char *key;
    GVariant *value;

    put_text(file, NC_GLOBAL, "title", file->outcome->title);
    put_text(file, NC_GLOBAL, "problem", file->outcome->problem);
    put_text(file, NC_GLOBAL, "history", file->outcome->command);
    put_text(file, NC_GLOBAL, "version", cbone_version());
    put_text(file, NC_GLOBAL, "parameters", all);
    for (g_variant_iter_init(&each, parameters);
         g_variant_iter_loop(&each, "{&sv}", &key, &value);) {
        g_autofree char *name = legal("parameter_", key);

        if (g_variant_is_of_type(value, G_VARIANT_TYPE_STRING))
            put_text(file, NC_GLOBAL, name, g_variant_get_string(value, NULL));
        else
            note(file, nc_put_att_double(file->id, NC_GLOBAL, name, NC_DOUBLE,
                                         g_variant_get_size(value) / sizeof(double),
                                         g_variant_get_data(value)));
    }
}

static void put_schemes(File *file)
{
    static const char *const names[] = {"scheme", "status", "options"};

    for (size_t v = 0; v < G_N_ELEMENTS(names); v++) {
        int id = -1;

        note(file, nc_def_var(file->id, names[v], NC_STRING, 1, &file->scheme, &id));
        for (size_t i = 0; i < file->outcome->results->len; i++) {
            const CbResult *result = file->outcome->results->pdata[i];
            g_autoptr(GVariant) options = cb_outcome_options(file->outcome, result);
            g_autofree char *own = cb_parameters_text(options);
            const char *texts[] = {result->label, cbone_status_name(result->status), own};

            note(file, nc_put_var1_string(file->id, id, &i, &texts[v]));
        }
    }
}

static char *axis_name(const CbView *view, int d)
{
    const char *axis =
        view->mesh.dimension == 1 ? view->axis : (const char *[]){"x", "y", "z"}[MIN(d, 2)];

    return legal(strcmp(axis, "t") == 0 || strcmp(axis, "time") == 0 ? "series_" : "", axis);
}

static void put_points(File *file, const CbView *view, size_t scheme, size_t frame)
{
    const size_t n = (size_t)view->mesh.points, skipped = file->shared_points ? 2 : 0;
    const int dimensions[] = {file->scheme, file->time, file->point};
    const size_t start[] = {scheme, frame, 0}, count[] = {1, 1, n};
    g_autofree double *x = g_new(double, n + 1);

    for (int d = 0; d < view->mesh.dimension; d++) {
        g_autofree char *name = axis_name(view, d);

        for (size_t j = 0; j < n; j++)
            x[j] = cbone_mesh_x(&view->mesh, (ptrdiff_t)j * view->mesh.dimension + d);
        note(file,
             nc_put_vara_double(
                 file->id, variable(file, name, view->unit, 3 - (int)skipped, dimensions + skipped),
                 start + skipped, count + skipped, x));
    }
}

static void put_field(File *file, const CbField *field, size_t scheme, size_t frame)
{
    static const char *const reserved[] = {"scheme", "status", "options", "time", "t",
                                           "steps",  "x",      "y",       "z",    NULL};
    g_autofree char *name =
        legal(g_strv_contains(reserved, field->name) ? "field_" : "", field->name);
    g_autofree char *components = g_strdup_printf("components_%d", field->components);
    const int dimensions[] = {
        file->scheme, file->time,
        field->per_cell ? dimension(file, "cell", NC_UNLIMITED) : file->point,
        field->components > 1 ? dimension(file, components, (size_t)field->components) : -1};
    const size_t start[] = {scheme, frame, 0, 0},
                 count[] = {1, 1, (size_t)cb_field_rows(field), (size_t)field->components};

    note(file,
         nc_put_vara_double(
             file->id, variable(file, name, field->unit, field->components > 1 ? 4 : 3, dimensions),
             start, count, cb_field_data(field)));
}

static void put_number(File *file, const char *name, double value, size_t scheme, size_t frame)
{
    note(file, nc_put_var1_double(file->id,
                                  variable(file, name, "", 2, (int[]){file->scheme, file->time}),
                                  (size_t[]){scheme, frame}, &value));
}

static void put_frame(File *file, const CbResult *result, size_t scheme, size_t frame,
                      bool sets_time)
{
    const CbView *view = file->view ? cb_result_view(result, file->view->name) : NULL;
    const double when = isnan(result->t) ? (double)result->steps : result->t;

    if (sets_time)
        note(file, nc_put_var1_double(file->id, variable(file, "time", "", 1, &file->time), &frame,
                                      &when));
    put_number(file, "t", result->t, scheme, frame);
    put_number(file, "steps", (double)result->steps, scheme, frame);
    for (guint i = 0; i < result->values->len; i++) {
        const CbNumber *number = &g_array_index(result->values, CbNumber, i);
        g_autofree char *name = legal("value_", number->name);

        put_number(file, name, number->value, scheme, frame);
    }
    if (view && !file->shared_points)
        put_points(file, view, scheme, frame);
    for (guint f = 0; view && f < view->fields->len; f++)
        put_field(file, view->fields->pdata[f], scheme, frame);
}

/* A series grows from frame to frame, so the first frame is looked at too. */
static void choose_view(File *file)
{
    const CbOutcome *outcome = file->outcome;
    const char *name = cb_find_view(outcome->results, outcome->view);

    file->shared_points = true;
    for (guint i = 0; name && i < outcome->results->len; i++) {
        g_autoptr(CbResult) first = cb_outcome_frame(outcome, i, 0);
        const CbView *views[] = {cb_result_view(outcome->results->pdata[i], name),
                                 first ? cb_result_view(first, name) : NULL};

        file->view = file->view ? file->view : views[0];
        for (int k = 0; k < 2 && file->view; k++)
            file->shared_points &= !views[k] || cb_same_points(&views[k]->mesh, &file->view->mesh);
    }
    if (!file->view)
        return;
    g_autofree char *axis = axis_name(file->view, 0);

    file->point =
        dimension(file, file->shared_points && file->view->mesh.dimension == 1 ? axis : "point",
                  file->shared_points ? (size_t)file->view->mesh.points : NC_UNLIMITED);
    if (file->shared_points)
        put_points(file, file->view, 0, 0);
}

/* HDF5 crashes at exit if a file could not be closed, as on a full disk. Ours is closed or lost by
 * then. NetCDF loads HDF5 but has no call for this. */
static void forgo_hdf5_clean_up(void)
{
    int (*dont_atexit)(void) = (int (*)(void))dlsym(RTLD_DEFAULT, "H5dont_atexit");

    if (dont_atexit)
        dont_atexit();
}

static const char *write_file(const char *path, const CbOutcome *outcome)
{
    const guint most = cb_outcome_most_frames(outcome);
    File file = {.outcome = outcome};
    bool timed = false;

    forgo_hdf5_clean_up();
    note(&file, nc_create(path, NC_NETCDF4 | NC_CLOBBER, &file.id));
    if (file.fault)
        return nc_strerror(file.fault);
    file.scheme = dimension(&file, "scheme", outcome->results->len);
    file.time = dimension(&file, "time", MAX(most, 1));
    put_parameters(&file);
    put_schemes(&file);
    choose_view(&file);
    for (guint i = 0; i < outcome->results->len; i++) {
        const guint frames = cb_outcome_frames(outcome, i);
        const bool sets_time = frames == most && !timed;

        timed |= sets_time;
        if (most == 0)
            put_frame(&file, outcome->results->pdata[i], i, 0, sets_time);
        for (guint k = 0; k < frames && !file.fault; k++) {
            g_autoptr(CbResult) frame = cb_outcome_frame(outcome, i, k);
            put_frame(&file, frame, i, k, sets_time);
        }
    }
    note(&file, nc_close(file.id));
    return file.fault ? nc_strerror(file.fault) : NULL;
}

CBONE_DESCRIPTOR(CbNetcdf, CBONE_KIND_SERVICE, .write = write_file);
