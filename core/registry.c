#include "registry.h"

#include "io/keyfile.h"
#include "places.h"

#include <string.h>

struct CbRegistry {
    GPtrArray *entries; /* later ones shadow earlier ones */
    bool searched;      /* whether CBONE_PLUGIN_PATH has been added */
};

static void entry_free(void *data)
{
    CbEntry *entry = data;

    g_free(entry->group);
    g_free(entry->name);
    g_free(entry->path);
    g_free(entry->preset);
    g_free(entry->summary);
    g_free(entry->origin);
    g_free(entry->folder);
    g_free(entry);
}

static bool names_a_module(const char *value)
{
    return g_str_has_suffix(value, ".so") && !strchr(value, '=');
}

/* A user's file names modules beside itself, or cbone's own as the installed file does. */
static char *module_path(const char *value, const char *folder, bool built_in)
{
    g_autofree char *relative = g_build_filename("plugins", value, NULL);
    g_autofree char *ours = cb_module_file(relative);
    g_autofree char *theirs = built_in ? NULL : g_canonicalize_filename(value, folder);

    if (built_in ||
        (!g_file_test(theirs, G_FILE_TEST_EXISTS) && g_file_test(ours, G_FILE_TEST_EXISTS)))
        return g_steal_pointer(&ours);
    return g_steal_pointer(&theirs);
}

static bool add_line(CbRegistry *registry, const CbKeyLine *line, const char *folder, bool built_in,
                     GError **error)
{
    if (!*line->group)
        return cb_bad(error,
                      "%s: %s needs a heading above it: [" CB_PROBLEMS "], or a form such "
                      "as [transport]",
                      line->origin, line->key);
    if (!*line->value)
        return cb_bad(error, "%s: %s has no value; give a .so file or name:options", line->origin,
                      line->key);
    if (strpbrk(line->key, "/:, \t"))
        return cb_bad(error, "%s: a name cannot hold spaces or any of / : ,", line->origin);
    CbEntry *entry = g_new0(CbEntry, 1);

    entry->group = g_ascii_strdown(line->group, -1);
    entry->name = g_strdup(line->key);
    entry->summary = g_strdup(line->comment);
    entry->origin = g_strdup(line->origin);
    entry->folder = g_strdup(folder);
    entry->built_in = built_in;
    if (names_a_module(line->value))
        entry->path = module_path(line->value, folder, built_in);
    else
        entry->preset = g_strdup(line->value);
    g_ptr_array_add(registry->entries, entry);
    return true;
}

static bool add_file(CbRegistry *registry, const char *path, bool built_in, GError **error)
{
    g_autoptr(GPtrArray) lines = cb_key_file_read(path, error);
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *folder = g_path_get_dirname(absolute);

    for (guint i = 0; lines && i < lines->len; i++)
        if (!add_line(registry, lines->pdata[i], folder, built_in, error))
            return false;
    return lines != NULL;
}

CbRegistry *cb_registry_open(const char *config, GError **error)
{
    g_autoptr(CbRegistry) registry = g_rc_box_new0(CbRegistry);
    g_autofree char *installed = g_build_filename(cb_places()->data, "schemes.conf", NULL);
    g_autofree char *users = g_build_filename(g_get_user_config_dir(), "cbone/schemes.conf", NULL);

    registry->entries = g_ptr_array_new_with_free_func(entry_free);
    if (!add_file(registry, installed, true, error) ||
        (g_file_test(users, G_FILE_TEST_EXISTS) && !add_file(registry, users, false, error)) ||
        (config && !add_file(registry, config, false, error)))
        return NULL;
    return g_steal_pointer(&registry);
}

static void registry_clear(void *data)
{
    g_ptr_array_unref(((CbRegistry *)data)->entries);
}

CbRegistry *cb_registry_ref(CbRegistry *registry)
{
    return g_rc_box_acquire(registry);
}

void cb_registry_unref(CbRegistry *registry)
{
    g_rc_box_release_full(registry, registry_clear);
}

static const CbEntry *latest(const CbRegistry *registry, const char *group, const char *name,
                             const CbEntry *shadow)
{
    const CbEntry *found = NULL;

    for (guint i = 0; i < registry->entries->len && registry->entries->pdata[i] != shadow; i++) {
        const CbEntry *entry = registry->entries->pdata[i];

        if (strcmp(entry->group, group) == 0 && strcmp(entry->name, name) == 0)
            found = entry;
    }
    return found;
}

/* Adds a folder's modules under their own names, which never displace one already known. */
static void add_folder(CbRegistry *registry, const char *folder)
{
    g_autoptr(GDir) listing = *folder ? g_dir_open(folder, 0, NULL) : NULL;

    for (const char *file; listing && (file = g_dir_read_name(listing));) {
        g_autofree char *path = g_build_filename(folder, file, NULL);
        CbModule module;

        if (!g_str_has_suffix(file, ".so") || !cb_module_load(path, &module, NULL))
            continue;
        const char *group = module.kind == CBONE_KIND_PROBLEM ? CB_PROBLEMS : module.form.name;

        if (latest(registry, group, module.name, NULL))
            continue;
        CbEntry *entry = g_new0(CbEntry, 1);
        entry->group = g_strdup(group);
        entry->name = g_strdup(module.name);
        entry->origin = g_strdup("CBONE_PLUGIN_PATH");
        entry->path = g_steal_pointer(&path);
        g_ptr_array_add(registry->entries, entry);
    }
}

static void search_plugin_path(CbRegistry *registry)
{
    const char *path = g_getenv("CBONE_PLUGIN_PATH");

    if (registry->searched || !path)
        return;
    g_auto(GStrv) folders = g_strsplit(path, ":", -1);

    registry->searched = true;
    for (char **folder = folders; *folder; folder++)
        add_folder(registry, *folder);
}

const CbEntry *cb_registry_find(CbRegistry *registry, const char *group, const char *name,
                                const CbEntry *shadow)
{
    if (!latest(registry, group, name, shadow))
        search_plugin_path(registry);
    return latest(registry, group, name, shadow);
}

GPtrArray *cb_registry_names(CbRegistry *registry, const char *group)
{
    GPtrArray *names = g_ptr_array_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);

    search_plugin_path(registry);
    for (guint i = 0; i < registry->entries->len; i++) {
        const CbEntry *entry = registry->entries->pdata[i];
        char *name = group ? entry->name : entry->group;

        /* A module of cbone's own is absent when its optional library was. */
        if (entry->built_in && entry->path && !g_file_test(entry->path, G_FILE_TEST_EXISTS))
            continue;
        if ((group ? strcmp(entry->group, group) == 0 : strcmp(entry->group, CB_PROBLEMS) != 0) &&
            g_hash_table_add(seen, name))
            g_ptr_array_add(names, name);
    }
    return names;
}
