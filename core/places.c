#include "places.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

/* The source tree that a build tree was configured from, or NULL if it is no build tree. */
static char *source_tree(const char *build)
{
    g_autofree char *path = g_build_filename(build, "cbone-uninstalled.pc", NULL);
    g_autofree char *text = NULL;
    const char *line =
        g_file_get_contents(path, &text, NULL, NULL) ? strstr(text, "\nsrcdir=") : NULL;

    if (!line)
        return NULL;
    line += strlen("\nsrcdir=");
    return g_strndup(line, strcspn(line, "\n"));
}

static void find(CbPlaces *places)
{
    Dl_info library;
    g_autofree char *file = dladdr(places, &library) ? realpath(library.dli_fname, NULL) : NULL;
    g_autofree char *folder = file ? g_path_get_dirname(file) : g_strdup(LIBDIR);
    g_autofree char *parent = g_path_get_dirname(folder);

    places->data = g_str_has_suffix(folder, "/.libs") ? source_tree(parent) : NULL;
    places->installed = !places->data;
    if (places->installed) {
        places->modules = g_build_filename(folder, "cbone", NULL);
        places->data = g_strdup(PKGDATADIR);
        places->pkgconfig = g_build_filename(folder, "pkgconfig", NULL);
    } else {
        places->modules = g_strdup(parent);
        places->pkgconfig = g_strdup(parent);
    }
}

const CbPlaces *cb_places(void)
{
    static CbPlaces places;
    static GMutex lock;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) held = g_mutex_locker_new(&lock);

    if (!places.modules)
        find(&places);
    return &places;
}

char *cb_module_file(const char *relative)
{
    g_autofree char *folder = g_path_get_dirname(relative), *name = g_path_get_basename(relative);

    /* Until it installs a module, libtool keeps it in .libs. */
    return g_build_filename(cb_places()->modules, folder, cb_places()->installed ? "" : ".libs",
                            name, NULL);
}
