#include "targets.h"

#include "../../core/cli/commands.h"
#include "../../core/cli/exercise.h"
#include "../../core/io/checkpoint.h"
#include "../../core/lab/lab.h"

#include <cbone/kit/market.h>
#include <math.h>
#include <zlib.h>

#define INPUT "exercise.conf" /* the one reader that cares for its file's name */
#define SECONDS 0.02
#define BYTES 8e6

static void put_input(const void *bytes, size_t size)
{
    FILE *file = fopen(INPUT, "wb");

    g_assert(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

/* Small, brief, and unable to name a file or a plugin. */
static CbRequest *confined(CbRequest *request)
{
    request->permitted = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(request->permitted, g_strdup(INPUT));
    request->timeout = SECONDS;
    request->max_memory = BYTES;
    request->threads = 1;
    request->keep_fields = true;
    return request;
}

static bool went_well(const GError *error)
{
    g_assert(!error || *error->message);
    return !error;
}

/* ---- Readers that plugins call ---- */

static bool read_in_a_run(void (*read)(CboneRun *run, void *unused), const char *bytes, size_t size)
{
    static CboneRun *host;

    if (!host) {
        host = cbone_open("elliptic-k");
        confined(host->shared->job->request);
        host->shared->byte_limit = BYTES;
    }
    CboneRun *run = cb_run_new_nested(host, host->choice);

    put_input(bytes, size);
    const bool accepted = cb_guarded(run, read, NULL);

    g_assert(accepted || strstr(host->message, INPUT) || strstr(host->message, "memory"));
    cb_run_free(run);
    return accepted;
}

static void read_table(CboneRun *run, void *unused)
{
    CboneTable *table = cbone_table_read(run, INPUT);

    (void)unused;
    cbone_table_find(table, "x|strain rate");
    for (int c = cbone_table_columns(table); c-- > 0;) {
        const double *numbers = cbone_table_numbers(table, c);

        g_assert(g_utf8_validate(cbone_table_name(table, c), -1, NULL));
        g_assert(g_utf8_validate(cbone_table_unit(table, c), -1, NULL));
        for (ptrdiff_t r = 0; r < cbone_table_rows(table); r++)
            g_assert(isfinite(numbers[r]) && cbone_table_line(table, r) > r);
    }
}

static void read_market(CboneRun *run, void *unused)
{
    ptrdiff_t rows, columns;
    CboneTriplets list = cbone_market_read(run, INPUT, &rows, &columns);

    (void)unused;
    for (ptrdiff_t k = 0; k < list.count; k++)
        g_assert(list.row[k] >= 0 && list.row[k] < rows && list.column[k] >= 0 &&
                 list.column[k] < columns && isfinite(list.value[k]));
}

static void read_gmsh(CboneRun *run, void *unused)
{
    const CboneMeshFile *file = cbone_mesh_read(run, INPUT);
    const CboneMesh *body = &file->body;
    double shape[CBONE_MOST_CELL_NODES];

    (void)unused;
    for (ptrdiff_t c = 0; c < file->all_cells; c++) {
        g_assert(body->first[c + 1] - body->first[c] == cbone_cell_nodes(body->kind[c]));
        for (int32_t k = body->first[c]; k < body->first[c + 1]; k++)
            g_assert(body->nodes[k] >= 0 && body->nodes[k] < body->points);
        g_assert(c >= body->cells || file->dimension == 0 || cbone_cell_measure(body, c) > 0);
    }
    for (int g = 0; g < file->groups; g++)
        for (ptrdiff_t k = 0; k < file->group[g]->cells; k++)
            g_assert(file->group[g]->cell[k] >= 0 && file->group[g]->cell[k] < file->all_cells);
    cbone_mesh_locate(body, body->x, shape);
}

static bool table(const char *bytes, size_t size)
{
    return read_in_a_run(read_table, bytes, size);
}

static bool market(const char *bytes, size_t size)
{
    return read_in_a_run(read_market, bytes, size);
}

static bool gmsh(const char *bytes, size_t size)
{
    return read_in_a_run(read_gmsh, bytes, size);
}

/* ---- Key files ---- */

static bool as_a_case(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CbRequest) request = confined(cb_request_new());
    g_autoptr(GPtrArray) options = cb_settings_new();
    G_GNUC_UNUSED g_autoptr(GPtrArray) jobs = cb_request_add_case(request, INPUT, options, &error)
                                                  ? cb_jobs_plan(request, CB_DEFAULT_SCHEME, &error)
                                                  : NULL;

    return went_well(error);
}

static bool as_schemes(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CbRegistry) registry = cb_registry_open(INPUT, &error);
    G_GNUC_UNUSED g_autoptr(CbChoice) choice =
        registry ? cb_choice_new(registry, "transport", "mine", &error) : NULL;

    return went_well(error);
}

static bool as_an_exercise(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Exercise) exercise = exercise_open("./", &error);
    g_autoptr(CbRequest) base = cb_request_new();
    g_autoptr(CbResult) result = cb_result_new("", "");

    for (guint i = 0; exercise && !error && i < exercise->criteria->len; i++) {
        const Criterion *criterion = exercise->criteria->pdata[i];
        g_autoptr(CbRequest) request = criterion_request(exercise, criterion, base, "cg", &error);
        g_autofree char *found = NULL;

        if (request)
            criterion_holds(criterion, result, &found, &error);
    }
    return went_well(error);
}

static bool keys(const char *bytes, size_t size)
{
    put_input(bytes, size);
    return as_a_case() + as_schemes() + as_an_exercise() > 0;
}

/* ---- Whole runs: formulas, lists, dates, ends, shapes and whatever else a problem parses ---- */

static bool run_briefly(const CbRequest *request, GError **error)
{
    g_autoptr(GPtrArray) jobs = cb_jobs_plan(request, CB_DEFAULT_SCHEME, error);
    g_autoptr(CbResult) result = jobs ? cb_execute(g_ptr_array_steal_index(jobs, 0), NULL) : NULL;

    g_assert(!result || result->status == CBONE_FINISHED || *result->message);
    return result && result->status != CBONE_BAD_INPUT;
}

static bool words(const char *bytes, size_t size)
{
    const Command command = {.name = "run", .options = "json every max-memory"};
    g_autoptr(GError) error = NULL;
    g_autofree char *line = g_strndup(bytes, size);
    g_auto(GStrv) argv = g_strsplit(g_strchomp(line), " ", -1);
    g_autoptr(Arguments) arguments = arguments_parse(&command, argv, &error);
    g_autoptr(CbRequest) request =
        arguments && !option(arguments, "config") ? arguments_request(arguments, &error) : NULL;
    const bool ran = request && run_briefly(confined(request), &error);

    return went_well(error) && ran;
}

/* The checksum is made right, or nothing would get past it. */
static bool checkpoint(const char *bytes, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CbRequest) request = confined(cb_request_new());
    g_autofree char *whole = g_memdup2(bytes, size);

    if (size < sizeof(uint32_t))
        return false;
    const size_t body = size - sizeof(uint32_t);

    memcpy(whole + body, &(uint32_t){crc32_z(0, (const Bytef *)bytes, body)}, sizeof(uint32_t));
    put_input(whole, size);
    request->resume = g_strdup(INPUT);
    g_autoptr(CbCheckpoint) saved = cb_checkpoint_open(INPUT, &error);
    const bool ran = saved && cb_checkpoint_recall(saved, request, &error) && !request->config &&
                     run_briefly(request, &error);

    return went_well(error) && ran;
}

/* ---- The lab, without its socket ---- */

static Lab *quiet_lab(void)
{
    Lab *lab = lab_new(confined(cb_request_new()), NULL);

    lab->in_process = true;
    lab->port = 80;
    g_strlcpy(lab->token, "key", strlen(lab->token));
    return lab;
}

/* Requests with | between them. Each is METHOD PATH HOST ORIGIN TOKEN BODY; - is no origin. */
static bool lab(const char *bytes, size_t size)
{
    static Lab *server;
    g_autofree char *line = g_strndup(bytes, size);
    g_auto(GStrv) requests = g_strsplit(g_strchomp(line), "|", 4);
    unsigned status = 0;

    server = server ? server : quiet_lab();
    for (char **request = requests; *request; request++) {
        g_auto(GStrv) part = g_strsplit(*request, " ", 6);

        if (g_strv_length(part) < 6)
            continue;
        const CbHttpResponse answer = lab_answer(
            server, &(CbHttpRequest){part[0], part[1], part[2], *part[3] == '-' ? NULL : part[3],
                                     part[4], part[5]});

        status = answer.status;
        g_assert(g_utf8_validate(answer.body, -1, NULL));
        g_assert(status == 403 || strcmp(part[4], "key") == 0);
        free(answer.body);
    }
    for (int i = 0; i < MOST_STAGES; i++)
        g_clear_pointer(&server->stages[i].stage, stage_free);
    server->stages_made = 0;
    return status == 200;
}

const Target targets[TARGETS] = {{"table", table}, {"market", market},         {"gmsh", gmsh},
                                 {"keys", keys},   {"checkpoint", checkpoint}, {"words", words},
                                 {"lab", lab}};
