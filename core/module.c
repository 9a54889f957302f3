#include "module.h"

#include "places.h"

#include <dlfcn.h>
#include <link.h>
#include <string.h>

#define REBUILD "rebuild it against this cbone (make clean, then make)"

/* dlopen maps a library that was cut short and dies on touching it. Its section table comes last.
 */
static bool is_whole_library(const char *path, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(GMappedFile) file = NULL;
    ElfW(Ehdr) header;

    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return cb_bad(error, "there is no plugin at %s; check the path, or build it with make",
                      path);
    if (!(file = g_mapped_file_new(path, FALSE, &cause)))
        return cb_bad(error, "cannot read %s: %s", path, cause->message);
    const size_t size = g_mapped_file_get_length(file);

    if (size < sizeof header || memcmp(g_mapped_file_get_contents(file), ELFMAG, SELFMAG) != 0)
        return cb_bad(error,
                      "%s is not a cbone plugin, nor any shared library; name the .so file "
                      "that make builds",
                      path);
    memcpy(&header, g_mapped_file_get_contents(file), sizeof header);
    if (header.e_shoff + (size_t)header.e_shnum * header.e_shentsize > size)
        return cb_bad(error, "%s is cut short; " REBUILD, path);
    return true;
}

static const CboneHead *open_descriptor(const char *path, GError **error)
{
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);

    if (!is_whole_library(path, error))
        return NULL;
    void *library = dlopen(absolute, RTLD_NOW | RTLD_LOCAL);
    const CboneHead *head = library ? dlsym(library, "cbone_module") : NULL;

    if (!library)
        (void)cb_bad(error, "cannot load the plugin %s: %s; " REBUILD, path, dlerror());
    else if (!head)
        (void)cb_bad(error,
                     "%s is not a cbone plugin: it has no descriptor; end its source with "
                     "CBONE_SCHEME(...), as `cbone new` does",
                     path);
    else if (head->abi != CBONE_ABI)
        (void)cb_bad(error, "%s was built for plugin ABI %u, and this cbone has ABI %d; " REBUILD,
                     path, head->abi, CBONE_ABI);
    else
        return head;
    return NULL;
}

/* Takes what both sides know of a table that grows at the end. Fails if the plugin uses more. */
static bool copy_table(void *ours, size_t our_size, const void *theirs, size_t their_size)
{
    memcpy(ours, theirs, MIN(our_size, their_size));
    for (size_t i = our_size; i < their_size; i++)
        if (((const char *)theirs)[i])
            return false;
    return true;
}

static const char *lacking(const CbModule *module)
{
    if (!module->name)
        return "name";
    if (!module->form.name)
        return "form";
    if (module->kind == CBONE_KIND_PROBLEM)
        return !module->problem.setup ? "setup" : !module->problem.measure ? "measure" : NULL;
    return !module->scheme.discretize ? "discretize" : !module->scheme.next ? "next" : NULL;
}

bool cb_module_load(const char *path, CbModule *module, GError **error)
{
    const CboneHead *head = open_descriptor(path, error);

    if (!head)
        return false;
    const bool is_scheme = head->kind == CBONE_KIND_SCHEME;

    *module = (CbModule){.kind = head->kind};
    if (!is_scheme && head->kind != CBONE_KIND_PROBLEM)
        return cb_bad(error, "%s is neither a scheme nor a problem", path);
    bool known = is_scheme ? copy_table(&module->scheme, sizeof module->scheme, head, head->size)
                           : copy_table(&module->problem, sizeof module->problem, head, head->size);
    const CboneForm *form = is_scheme ? module->scheme.form : module->problem.form;

    module->name = is_scheme ? module->scheme.name : module->problem.name;
    module->summary = is_scheme ? module->scheme.summary : module->problem.summary;
    module->parameters = is_scheme ? module->scheme.parameters : module->problem.parameters;
    if (!module->summary)
        module->summary = "";
    if (form)
        known &= copy_table(&module->form, sizeof module->form, form, form->size);
    if (!known)
        return cb_bad(error, "%s uses parts of a newer cbone; upgrade, or " REBUILD, path);
    if (lacking(module))
        return cb_bad(error, "the plugin %s lacks `%s`; add .%s = ... to its descriptor", path,
                      lacking(module), lacking(module));
    return true;
}

const void *cb_service_load(const char *name, GError **error)
{
    g_autofree char *relative = g_strdup_printf("core/services/%s.so", name);
    g_autofree char *path = cb_module_file(relative);

    if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
        (void)cb_bad(error,
                     "this cbone was built without %s; install that library's development "
                     "files and configure again",
                     name);
        return NULL;
    }
    return open_descriptor(path, error);
}

const void *cb_extra(const CboneExtra *extras, const char *name, int revision)
{
    for (; extras && extras->name; extras++)
        if (strcmp(extras->name, name) == 0 && extras->revision == revision)
            return extras->table;
    return NULL;
}
