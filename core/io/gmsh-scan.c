#include "gmsh-scan.h"

#include <cbone/input.h>
#include <glib.h>
#include <math.h>
#include <stdio.h>

void cb_scan_refuse(const CbScan *s, const char *format, ...)
{
    char cause[512];
    ptrdiff_t line = 1;
    va_list arguments;

    va_start(arguments, format);
    g_vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (s->binary)
        cbone_refuse(s->run, "%s, byte %td: %s", s->path, s->at - s->start, cause);
    for (const char *c = s->start; c < s->at; c++)
        line += *c == '\n';
    cbone_refuse(s->run, "%s:%td: %s", s->path, line, cause);
}

static void skip_spaces(CbScan *s)
{
    s->at += strspn(s->at, " \t\r");
}

static void skip_line(CbScan *s)
{
    const char *end = memchr(s->at, '\n', (size_t)(s->end - s->at));

    s->at = end ? end + 1 : s->end;
}

static bool at_line_end(CbScan *s)
{
    skip_spaces(s);
    return s->at == s->end || *s->at == '\n' || *s->at == '#' || *s->at == '%' ||
           strncmp(s->at, "//", 2) == 0;
}

static void skip_empty_lines(CbScan *s)
{
    while (at_line_end(s) && s->at < s->end)
        skip_line(s);
}

static int word_length(const char *text)
{
    return (int)MIN(strcspn(text, " \t\r\n"), 40);
}

void cb_scan_begin_record(CbScan *s)
{
    if (s->raw)
        return;
    skip_empty_lines(s);
    if (s->at == s->end)
        cb_scan_refuse(s, "the file ends inside $%s; it is cut short, so copy it again",
                       s->section);
    if (*s->at == '$')
        cb_scan_refuse(s, "$%s holds fewer entries than its header counts; correct the count",
                       s->section);
}

void cb_scan_end_record(CbScan *s)
{
    if (s->raw)
        return;
    if (!at_line_end(s))
        cb_scan_refuse(s,
                       "'%.*s' is one item too many for this line of $%s; check the line, and the "
                       "counts in the header above it",
                       word_length(s->at), s->at, s->section);
    skip_line(s);
}

static double text_number(CbScan *s)
{
    double value;

    if (at_line_end(s))
        cb_scan_refuse(s,
                       "this line of $%s has too few numbers; check the line, and the counts in "
                       "the header above it",
                       s->section);
    const char *end = cbone_scan_number(s->at, true, &value);

    if (!end || (*end && !g_ascii_isspace(*end)))
        cb_scan_refuse(s, "'%.*s' in $%s is not a number", word_length(s->at), s->at, s->section);
    s->at = end;
    return value;
}

static void take_bytes(CbScan *s, void *to, int size)
{
    if (s->end - s->at < size)
        cb_scan_refuse(s, "the file ends inside $%s; it is cut short, or a header's count is wrong",
                       s->section);
    for (int i = 0; i < size; i++)
        ((char *)to)[i] = s->at[s->swapped ? size - 1 - i : i];
    s->at += size;
}

static int64_t whole(CbScan *s, int width, double least, double most)
{
    int32_t narrow = 0;
    int64_t wide = 0;

    if (s->raw)
        take_bytes(s, width == 4 ? (void *)&narrow : (void *)&wide, width);
    const double value = s->raw ? (double)wide + narrow : text_number(s);

    if (!(value >= least && value <= most && value == floor(value)))
        cb_scan_refuse(s,
                       "%.10g in $%s cannot be a count or a tag; check the counts in the header "
                       "before it",
                       value, s->section);
    return (int64_t)value;
}

int cb_scan_int(CbScan *s)
{
    return (int)whole(s, 4, -INT32_MAX, INT32_MAX);
}

int64_t cb_scan_size(CbScan *s)
{
    return whole(s, s->width, 0, 0x1p53 - 1);
}

double cb_scan_real(CbScan *s)
{
    double value = 0;

    if (!s->raw)
        return text_number(s);
    take_bytes(s, &value, sizeof value);
    return value;
}

const char *cb_scan_name(CbScan *s)
{
    skip_spaces(s);
    const bool quoted = *s->at == '"';
    const char *name = s->at + quoted;
    size_t length = strcspn(name, quoted ? "\"\n" : "\n");

    if (quoted && name[length] != '"')
        cb_scan_refuse(s, "the group's name lacks its closing quote");
    skip_line(s);
    return g_strstrip(cbone_format(s->run, "%.*s", (int)MIN(length, 1024), name));
}

bool cb_scan_section(CbScan *s)
{
    s->raw = false;
    for (skip_empty_lines(s); s->at < s->end && *s->at != '$'; skip_empty_lines(s)) {
        if (s->version && g_ascii_isdigit(*s->at))
            cb_scan_refuse(s, "these numbers are in no section; move them above $End%s",
                           s->section);
        skip_line(s);
    }
    if (s->at == s->end)
        return false;
    s->section = cbone_format(s->run, "%.*s", word_length(s->at + 1), s->at + 1);
    skip_line(s);
    return true;
}

bool cb_scan_in(const CbScan *s, const char *section)
{
    return g_ascii_strcasecmp(s->section, section) == 0;
}

static bool at_last_line(const CbScan *s)
{
    return g_ascii_strncasecmp(s->at, "$End", 4) == 0 &&
           g_ascii_strncasecmp(s->at + 4, s->section, strlen(s->section)) == 0;
}

void cb_scan_leave(CbScan *s)
{
    if (s->raw)
        s->at += strspn(s->at, "\r\n");
    else
        skip_empty_lines(s);
    if (!at_last_line(s) && (s->at == s->end || *s->at == '$'))
        cb_scan_refuse(s, "$End%s is missing; the file is cut short or damaged", s->section);
    if (!at_last_line(s))
        cb_scan_refuse(s, "$%s holds more entries than its header counts; correct the count",
                       s->section);
    skip_line(s);
}

void cb_scan_skip(CbScan *s)
{
    for (skip_spaces(s); s->at < s->end && !at_last_line(s); skip_spaces(s))
        skip_line(s);
    cb_scan_leave(s);
}

static bool is_binary(const char *bytes)
{
    const char *format = strstr(bytes, "$MeshFormat");
    char type = '0';

    return format && sscanf(format, "%*s %*s %c", &type) == 1 && type == '1';
}

static void read_format(CbScan *s)
{
    cb_scan_begin_record(s);
    const double version = text_number(s);

    if (!(version >= 2 && version <= 2.2) && version != 4.1)
        cb_scan_refuse(s, "version %g of Gmsh's format cannot be read; save it as 4.1 or 2.2",
                       version);
    s->version = (int)version;
    const int type = cb_scan_int(s), size = cb_scan_int(s);

    if (type != s->binary || (s->binary && size != 8 && (size != 4 || s->version == 2)))
        cb_scan_refuse(s, "file type %d with data size %d is not Gmsh's; export the mesh again",
                       type, size);
    s->width = s->version == 2 ? 4 : size;
    cb_scan_end_record(s);
    if (s->binary) {
        uint32_t one;

        take_bytes(s, &one, sizeof one);
        s->swapped = one != 1;
        if (one != 1 && one != 1U << 24)
            cb_scan_refuse(s, "the header says binary, but what follows is not; export it again");
    }
    cb_scan_leave(s);
}

CbScan cb_scan_open(CboneRun *run, const char *path)
{
    size_t size;
    char *bytes = cbone_read_bytes(run, path, &size);
    const bool binary = is_binary(bytes);

    if (!binary) {
        cbone_free(run, bytes);
        bytes = cbone_read_text(run, path, &size);
    }
    CbScan s = {run, path, bytes, bytes, bytes + size, .section = "", .binary = binary};

    while (!cb_scan_in(&s, "MeshFormat"))
        if (!cb_scan_section(&s))
            cbone_refuse(run,
                         "%s has no $MeshFormat, so it is not a Gmsh mesh; export it from Gmsh as "
                         ".msh, version 4.1 or 2.2",
                         path);
    read_format(&s);
    return s;
}
