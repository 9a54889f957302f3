#include "output.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool cannot_write(const char *path, GError **error)
{
    return cb_bad(error, "cannot write %s: %s", path, g_strerror(errno ? errno : EIO));
}

static FILE *open_temporary(CbOutput *output, const struct stat *old)
{
    g_autofree char *folder = g_path_get_dirname(output->target);

    if (old && access(output->target, W_OK) != 0)
        return NULL;
    output->temporary = g_build_filename(folder, ".cbone-XXXXXX", NULL);
    const int descriptor = g_mkstemp_full(output->temporary, O_WRONLY | O_CLOEXEC, 0666);

    if (descriptor < 0) {
        g_clear_pointer(&output->temporary, g_free);
        return NULL;
    }
    if (old)
        fchmod(descriptor, old->st_mode & 0777);
    return fdopen(descriptor, "wb");
}

CbOutput *cb_output_open(const char *path, GError **error)
{
    g_autoptr(CbOutput) output = g_new0(CbOutput, 1);
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    g_autofree char *resolved = realpath(path, NULL);

    output->path = g_strdup(path);
    output->target = g_strdup(resolved ? resolved : path);
    if (exists && !S_ISREG(old.st_mode))
        output->stream = fopen(path, "wbe");
    else
        output->stream = open_temporary(output, exists ? &old : NULL);
    if (!output->stream) {
        cannot_write(path, error);
        return NULL;
    }
    return g_steal_pointer(&output);
}

bool cb_output_commit(CbOutput *output, GError **error)
{
    if (fflush(output->stream) != 0 || ferror(output->stream) ||
        (output->temporary && fsync(fileno(output->stream)) != 0) ||
        fclose(g_steal_pointer(&output->stream)) != 0 ||
        (output->temporary && rename(output->temporary, output->target) != 0))
        return cannot_write(output->path, error);
    g_clear_pointer(&output->temporary, g_free);
    return true;
}

void cb_output_free(CbOutput *output)
{
    if (output->stream)
        fclose(output->stream);
    if (output->temporary)
        unlink(output->temporary);
    g_free(output->temporary);
    g_free(output->target);
    g_free(output->path);
    g_free(output);
}

bool cb_output_possible(const char *path, GError **error)
{
    struct stat about;

    if (stat(path, &about) == 0 && S_ISFIFO(about.st_mode))
        return true; /* a trial would give its reader the end of the file */
    g_autoptr(CbOutput) trial = cb_output_open(path, error);
    return trial != NULL;
}

bool cb_output_text(const char *path, const char *text, GError **error)
{
    g_autoptr(CbOutput) output = cb_output_open(path, error);

    if (!output)
        return false;
    fputs(text, output->stream);
    return cb_output_commit(output, error);
}

const char *cb_extension(const char *path)
{
    const char *dot = strrchr(path, '.');

    return dot && !strchr(dot, '/') ? dot + 1 : "";
}
