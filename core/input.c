/* Files as plugins read them: owned by a run, and within its limits. */
#include "io/text.h"
#include "run.h"

#include <string.h>
#include <zlib.h>

typedef char *(*Loader)(const char *path, size_t limit, size_t *size, GError **error);

static void free_if_left(void *slot)
{
    g_free(*(char **)slot);
}

static char *read_with(CboneRun *run, Loader load, const char *path, size_t *size)
{
    CbShared *shared = run->shared;
    GPtrArray *permitted = shared->job->request->permitted;
    char **loaded = CBONE_NEW(run, char *, 1);
    GError *error = NULL;

    if (permitted && !g_ptr_array_find_with_equal_func(permitted, path, g_str_equal, NULL))
        cbone_refuse(run, "a file's path is only taken from the command line; name it there");
    cbone_defer(run, free_if_left, loaded);
    *loaded = load(path, (size_t)(MAX(shared->byte_limit - shared->bytes, 0) / 2), size, &error);
    if (!*loaded)
        cb_raise(run, error);
    char *block = memcpy(cbone_alloc(run, (ptrdiff_t)*size + 1, 1), *loaded, *size);
    g_clear_pointer(loaded, g_free);
    if (shared->job->request->checkpoint || shared->job->request->resume)
        shared->inputs = (uint32_t)crc32_z(shared->inputs, (const Bytef *)block, *size);
    return block;
}

char *cbone_read_bytes(CboneRun *run, const char *path, size_t *size)
{
    return read_with(run, cb_load_bytes, path, size);
}

char *cbone_read_text(CboneRun *run, const char *path, size_t *size)
{
    return read_with(run, cb_load_text, path, size);
}
