/* How much memory this process may use. */
#include "run.h"

#include <math.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static double limit_in(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL), *text = NULL;
    double limit;

    if (g_file_get_contents(path, &text, NULL, NULL) && cbone_scan_number(text, false, &limit))
        return limit;
    return INFINITY; /* absent, or "max" */
}

/* The least limit from the process's cgroup up to the root, in version 2 or 1. */
static double cgroup_limit(void)
{
    const char *const root = "/sys/fs/cgroup";
    g_autofree char *text = NULL;
    const char *line =
        g_file_get_contents("/proc/self/cgroup", &text, NULL, NULL) ? strstr(text, "0::") : NULL;
    g_autofree char *own = line ? g_strndup(line + 3, strcspn(line + 3, "\n")) : g_strdup("");
    g_autofree char *folder = g_strconcat(root, own, NULL);
    double limit = limit_in(root, "memory/memory.limit_in_bytes");

    while (strlen(folder) >= strlen(root)) {
        limit = fmin(limit, limit_in(folder, "memory.max"));
        *strrchr(folder, '/') = '\0';
    }
    return limit;
}

double cb_default_memory_limit(void)
{
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct rlimit own;

    if (getrlimit(RLIMIT_AS, &own) == 0 && own.rlim_cur != RLIM_INFINITY)
        bytes = fmin(bytes, (double)own.rlim_cur);
    return 0.8 * fmin(bytes, cgroup_limit());
}
