/* How plugins refuse, stop and warn. */
#include "run.h"

#include <locale.h>

enum { MOST_WARNINGS = 32 };

char *cb_formatted(const char *format, va_list arguments)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), hosts = uselocale(plain);
    char *text = g_strdup_vprintf(format, arguments);

    uselocale(hosts);
    freelocale(plain);
    return text;
}

static void set_message(CboneRun *run, char *message)
{
    g_free(run->message);
    run->message = message;
}

void cb_abandon(CboneRun *run, CboneStatus status, char *message)
{
    CbShared *shared = run->shared;

    if (!shared->escape)
        g_error("a call that is only for plugins was made from outside one, and failed: %s",
                message);
    set_message(shared->root, message);
    shared->root->status = status;
    shared->abandoned = true;
    longjmp(*shared->escape, 1);
}

void cb_raise(CboneRun *run, GError *error)
{
    const CboneStatus status = error->domain == CB_ERROR ? error->code : CBONE_BAD_INPUT;
    char *message = g_strdup(error->message);

    g_error_free(error);
    cb_abandon(run, status, message);
}

void cbone_refuse(CboneRun *run, const char *format, ...)
{
    cb_abandon(run, CBONE_BAD_INPUT, CB_FORMATTED(format));
}

void cbone_decline(CboneRun *run, const char *format, ...)
{
    cb_abandon(run, CBONE_UNSUPPORTED, CB_FORMATTED(format));
}

CboneStatus cbone_stop(CboneRun *run, CboneStatus reason, const char *format, ...)
{
    set_message(run, CB_FORMATTED(format));
    return reason;
}

void cbone_note(CboneRun *run, const char *format, ...)
{
    set_message(run, CB_FORMATTED(format));
}

void cbone_warn(CboneRun *run, const char *format, ...)
{
    GPtrArray *warnings = run->shared->warnings;
    g_autofree char *warning = CB_FORMATTED(format);

    if (warnings->len > MOST_WARNINGS ||
        g_ptr_array_find_with_equal_func(warnings, warning, g_str_equal, NULL))
        return;
    g_ptr_array_add(
        warnings,
        g_utf8_make_valid(warnings->len < MOST_WARNINGS ? warning : "and more warnings", -1));
}

char *cbone_format(CboneRun *run, const char *format, ...)
{
    g_autofree char *made = CB_FORMATTED(format);
    const size_t size = strlen(made) + 1;

    /* A block like any other, so that cbone_free() takes it, unless there is no room for one. */
    if (run->shared->bytes + (double)size > run->shared->byte_limit)
        return cb_keep(run, g_steal_pointer(&made));
    return memcpy(cbone_alloc(run, (ptrdiff_t)size, 1), made, size);
}

const char *cbone_message(CboneRun *run)
{
    return run->message ? run->message : "";
}

const char *cbone_scheme_name(CboneRun *run)
{
    return run->choice->name;
}
