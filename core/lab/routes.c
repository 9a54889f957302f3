/* What the lab answers. docs/lab.md lists the routes. */
#include "../io/keyfile.h"
#include "../io/number.h"
#include "lab.h"
#include "scene.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

enum { OK = 200, BAD_REQUEST = 400, FORBIDDEN = 403, NOT_FOUND = 404, TOO_LARGE = 413 };
enum { MOST_FIELDS = 256 };
static const Fineness fineness = {16400, 420};

typedef struct {
    Lab *lab;
    GPtrArray *form; /* CbSettings */
    CbJson *json;    /* in an open object */
    GError **error;
} Exchange;

static bool read_form(GPtrArray *form, const char *body, GError **error)
{
    GUriParamsIter each;
    char *key, *value;

    g_uri_params_iter_init(&each, body, -1, "&", G_URI_PARAMS_WWW_FORM);
    while (form->len <= MOST_FIELDS && g_uri_params_iter_next(&each, &key, &value, error)) {
        cb_settings_add(form, key, value, "", "");
        g_free(key);
        g_free(value);
    }
    return !*error &&
           (form->len <= MOST_FIELDS || cb_bad(error, "that is more than %d fields", MOST_FIELDS));
}

static const char *field(const Exchange *x, const char *key)
{
    for (guint i = 0; i < x->form->len; i++) {
        const CbSetting *setting = x->form->pdata[i];

        if (strcmp(setting->key, key) == 0 && *setting->value)
            return setting->value;
    }
    return NULL;
}

static double amount(const Exchange *x, const char *key, double most)
{
    double value;

    return field(x, key) && cb_is_number(field(x, key), false, &value) ? CLAMP(value, 0, most) : 0;
}

static void put_scene(const Exchange *x, const CbOutcome *outcome, bool every_figure)
{
    const char *view = field(x, "view");
    g_autoptr(GPtrArray) figures = every_figure ? cb_figures_new(outcome->results, NULL) : NULL;
    g_autoptr(CbFigure) figure =
        every_figure ? NULL
                     : cb_figure_new(outcome->results,
                                     view && cb_find_view(outcome->results, view) ? view : NULL);

    scene_table(x->json, outcome);
    cb_json_open(x->json, "figures", '[');
    for (guint i = 0; figures && i < figures->len; i++)
        scene_figure(x->json, figures->pdata[i], fineness);
    if (figure)
        scene_figure(x->json, figure, fineness);
    cb_json_close(x->json, ']');
}

static Stage *staged(const Exchange *x, const char *task)
{
    g_autoptr(CbRequest) request = cb_request_copy(x->lab->base);
    g_autoptr(GPtrArray) words = g_ptr_array_new();

    for (guint i = 0; i < x->form->len; i++)
        if (strcmp(((const CbSetting *)x->form->pdata[i])->key, "word") == 0)
            g_ptr_array_add(words, ((CbSetting *)x->form->pdata[i])->value);
    g_ptr_array_add(words, NULL);
    g_ptr_array_set_size(request->schemes, 0);
    g_autoptr(Stage) stage = cb_request_add_words(request, (char **)words->pdata, x->error)
                                 ? stage_plan(request, x->lab->in_process, x->error)
                                 : NULL;

    return stage && stage_do(stage, task, x->error) ? g_steal_pointer(&stage) : NULL;
}

static int slot_of(const Lab *lab, double number)
{
    for (int i = 0; i < MOST_STAGES; i++)
        if (lab->stages[i].stage && lab->stages[i].number == number)
            return i;
    return -1;
}

static void show_stage(const Exchange *x, int slot)
{
    CbOutcome *outcome = stage_outcome(x->lab->stages[slot].stage);

    x->lab->stages[slot].used = cb_now();
    scene_add_errors(outcome->results);
    cb_json_number(x->json, "stage", x->lab->stages[slot].number);
    put_scene(x, outcome, false);
}

static void open_stage(const Exchange *x)
{
    Lab *lab = x->lab;
    int slot = slot_of(lab, amount(x, "replaces", G_MAXUINT));

    if (slot < 0)
        for (int i = slot = 0; i < MOST_STAGES; i++)
            slot = lab->stages[i].used < lab->stages[slot].used ? i : slot;
    g_clear_pointer(&lab->stages[slot].stage, stage_free);
    lab->stages[slot].used = 0;
    lab->stages[slot].number = ++lab->stages_made;
    if ((lab->stages[slot].stage = staged(x, "open")))
        show_stage(x, slot);
}

static void advance_stage(const Exchange *x)
{
    const int slot = slot_of(x->lab, amount(x, "stage", G_MAXUINT));
    const double steps = floor(amount(x, "steps", 1e9)), share = amount(x, "share", 1);

    if (slot < 0) {
        (void)cb_bad(x->error, "this run made way for another page's; press Reset");
        return;
    }
    if (steps + share > 0)
        stage_advance(x->lab->stages[slot].stage, steps, share);
    show_stage(x, slot);
}

static void analyse(const Exchange *x, const char *task)
{
    g_autoptr(Stage) stage = staged(x, task);

    if (!stage)
        return;
    g_clear_pointer(&stage_outcome(stage)->columns, g_free);
    put_scene(x, stage_outcome(stage), true);
}

static void converge(const Exchange *x)
{
    analyse(x, "converge");
}

static void stability(const Exchange *x)
{
    analyse(x, "stability");
}

static void stamp(const Exchange *x)
{
    const GPtrArray *plugins = x->lab->base->schemes;
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < plugins->len; i++) {
        struct stat about = {0};

        stat(((const CbSetting *)plugins->pdata[i])->value, &about);
        g_string_append_printf(text, "%jd.%ld %jd;", (intmax_t)about.st_mtim.tv_sec,
                               about.st_mtim.tv_nsec, (intmax_t)about.st_size);
    }
    cb_json_text(x->json, "stamp", text->str);
}

static void put_presets(const Exchange *x)
{
    cb_json_open(x->json, "presets", '[');
    for (guint i = 0; i < x->lab->presets->len; i++) {
        const Preset *preset = x->lab->presets->pdata[i];

        cb_json_open(x->json, NULL, '{');
        cb_json_text(x->json, "title", preset->title);
        cb_json_text(x->json, "about", preset->about);
        cb_json_open(x->json, "words", '[');
        for (guint w = 0; w < preset->words->len; w++)
            cb_json_text(x->json, NULL, preset->words->pdata[w]);
        cb_json_close(x->json, ']');
        cb_json_close(x->json, '}');
    }
    cb_json_close(x->json, ']');
}

static void catalogue(const Exchange *x)
{
    g_autoptr(Worker) worker = worker_new(x->lab->in_process);
    const char *declarations;

    stamp(x);
    g_autoptr(CbResult) result =
        worker_do(worker, (Task){"catalogue", x->lab->base, NULL, 0}, NULL);

    if (!g_variant_lookup(result->details, "json", "&s", &declarations)) {
        (void)cb_bad(x->error, "the plugins could not be loaded: %s", result->message);
        return;
    }
    g_autoptr(GPtrArray) usual = cb_defaults("lab", x->error);

    cb_json_text(x->json, "usual", usual ? ((const CbKeyLine *)usual->pdata[0])->value : "");
    put_presets(x);
    fprintf(x->json->stream, ", \"declared\": %s", declarations);
}

static CbHttpResponse plain(const Lab *lab, unsigned status, const char *text)
{
    return (CbHttpResponse){status, "text/plain; charset=utf-8", lab->policy, strdup(text)};
}

static CbHttpResponse call(Lab *lab, void (*route)(const Exchange *x), const char *body)
{
    g_autoptr(GPtrArray) form = cb_settings_new();
    g_autoptr(GError) error = NULL;
    g_autofree char *text = NULL;
    size_t size;
    CbJson json = {open_memstream(&text, &size), false};

    cb_json_open(&json, NULL, '{');
    if (read_form(form, body, &error))
        route(&(Exchange){lab, form, &json, &error});
    if (error)
        cb_json_text(&json, "error", error->message);
    cb_json_close(&json, '}');
    fclose(json.stream);
    return (CbHttpResponse){error ? BAD_REQUEST : OK, "application/json", lab->policy,
                            g_steal_pointer(&text)};
}

CbHttpResponse lab_answer(void *data, const CbHttpRequest *request)
{
    static const struct {
        const char *path;
        void (*route)(const Exchange *x);
    } routes[] = {{"/api/catalogue", catalogue}, {"/api/stamp", stamp},
                  {"/api/open", open_stage},     {"/api/advance", advance_stage},
                  {"/api/converge", converge},   {"/api/stability", stability}};
    Lab *lab = data;
    const char *objection = lab_objection(lab, request);

    if (objection)
        return plain(lab, FORBIDDEN, objection);
    if (!request->body)
        return plain(lab, TOO_LARGE, "A request may hold 64 KiB.");
    if (strcmp(request->method, "GET") == 0 && strcmp(request->path, "/") == 0) {
        g_autoptr(GError) error = NULL;
        char *page = page_assemble("lab.html", lab->nonce, &error);

        return page ? (CbHttpResponse){OK, "text/html; charset=utf-8", lab->policy, page}
                    : plain(lab, NOT_FOUND, error->message);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(routes); i++)
        if (strcmp(request->method, "POST") == 0 && strcmp(request->path, routes[i].path) == 0)
            return call(lab, routes[i].route, request->body);
    return plain(lab, NOT_FOUND, "There is nothing here.");
}
