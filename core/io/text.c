#include "text.h"

#include "number.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <zlib.h>

enum { PAGE = 4096, HUGE_FILE = 4 << 20 };

/* Reads to the end, or to just past the limit. zlib passes plain files through. */
static char *read_all(gzFile file, size_t expected, size_t limit, size_t *size)
{
    size_t room = MIN(MAX(expected, 4096), limit) + 1;
    char *bytes = NULL;

    for (*size = 0; *size <= limit; room = MIN(2 * room, limit + 1)) {
        char *larger = g_try_realloc(bytes, room + 1);

        if (!larger) {
            *size = limit + 1;
            break;
        }
        bytes = larger;
        if (room > HUGE_FILE) /* small pages would take longer to map than the file to read */
            madvise(bytes - (uintptr_t)bytes % PAGE, room, MADV_HUGEPAGE);
        *size += gzfread(bytes + *size, 1, room - *size, file);
        bytes[*size] = '\0';
        if (*size < room)
            break;
    }
    return bytes;
}

/* The size of gzipped data, up to just past the limit. Deflate packs at most 1032 bytes into one,
 * so only a file that could pass the limit is unpacked to find out, without the memory to hold it.
 */
static size_t size_to_expect(gzFile file, const struct stat *about, size_t limit)
{
    char scrap[1 << 16];
    size_t size = 0;

    if (!S_ISREG(about->st_mode) || gzdirect(file) || (size_t)about->st_size < limit / 1032)
        return (size_t)about->st_size;
    for (size_t got = 1; got && size <= limit; size += got)
        got = gzfread(scrap, 1, sizeof scrap, file);
    gzrewind(file);
    return size;
}

char *cb_load_bytes(const char *path, size_t limit, size_t *size, GError **error)
{
    struct stat about;
    gzFile file = stat(path, &about) == 0 ? gzopen(path, "rbe") : NULL;

    if (!file) {
        (void)cb_bad(error, "cannot read %s: %s; check the path", path, g_strerror(errno));
        return NULL;
    }
    g_autofree char *bytes = NULL;
    int fault = Z_OK;

    *size = size_to_expect(file, &about, limit);
    if (*size <= limit)
        bytes = read_all(file, *size, limit, size);
    const int cause = errno;
    gzerror(file, &fault);
    gzclose(file);

    if (S_ISDIR(about.st_mode))
        (void)cb_bad(error, "%s is a folder; name a file", path);
    else if (fault == Z_ERRNO)
        (void)cb_bad(error, "cannot read %s: %s", path, g_strerror(cause));
    else if (fault != Z_OK)
        (void)cb_bad(error, "%s: the gzip data is damaged or cut short; copy the file again", path);
    else if (*size > limit)
        (void)cb_bad(error, "%s is larger than the limit of %s", path,
                     cb_byte_size((double)limit).text);
    else
        return g_steal_pointer(&bytes);
    return NULL;
}

/* A wide encoding, from its byte-order mark or from the zero half of ASCII characters. */
static const char *wide_encoding(const char *bytes, size_t size)
{
    if (size >= 4 && memcmp(bytes, "\xFF\xFE\0\0", 4) == 0)
        return "UTF-32LE";
    if (size >= 4 && memcmp(bytes, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32BE";
    if (size >= 2 && memcmp(bytes, "\xFF\xFE", 2) == 0)
        return "UTF-16LE";
    if (size >= 2 && memcmp(bytes, "\xFE\xFF", 2) == 0)
        return "UTF-16BE";
    size_t zeros[2] = {0, 0};
    const size_t sample = MIN(size, 4096);

    for (size_t i = 0; i < sample; i++)
        zeros[i % 2] += bytes[i] == '\0';
    if (zeros[1] > sample / 4 && zeros[0] <= zeros[1] / 8)
        return "UTF-16LE";
    return zeros[0] > sample / 4 && zeros[1] <= zeros[0] / 8 ? "UTF-16BE" : NULL;
}

static bool is_plain_ascii(const char *bytes, size_t size)
{
    unsigned char all = 0;

    for (size_t i = 0; i < size; i++)
        all |= (unsigned char)bytes[i];
    return all < 0x80 && strcspn(bytes, "\r\x1A") == size; /* which stops at a NUL too */
}

/* What a character stands for in ASCII, 0 if for nothing, or itself. */
static gunichar plain_character(gunichar c)
{
    switch (c) {
    case '\r':
    case 0x2028: /* line separator */
        return '\n';
    case 0x2212: /* minus */
    case 0x2010: /* hyphens, and the en dash that word processors put for a minus */
    case 0x2011:
    case 0x2012:
    case 0x2013:
        return '-';
    case 0x00A0: /* no-break and thin spaces */
    case 0x2007:
    case 0x2009:
    case 0x202F:
    case 0x3000:
        return ' ';
    case 0x201C: /* curly double quotes */
    case 0x201D:
        return '"';
    case 0xFEFF: /* byte-order mark */
    case 0x200B: /* zero-width space, and direction marks */
    case 0x200E:
    case 0x200F:
    case 0x001A: /* the end-of-file mark of DOS */
        return 0;
    default:
        return c;
    }
}

size_t cb_plain_text(char *text, size_t size)
{
    char *to = text;

    for (const char *c = text, *after; c < text + size; c = after) {
        const gunichar plain = plain_character(g_utf8_get_char(c));

        after = g_utf8_next_char(c);
        if (*c == '\r' && (c[1] == '\n' || (c[1] == '\r' && c[2] == '\n')))
            continue;
        if (plain)
            to += g_unichar_to_utf8(plain, to);
    }
    *to = '\0';
    return (size_t)(to - text);
}

/* Bytes that are not UTF-8 are taken as Western Windows text. Only titles and units can differ
 * under another code page, since numbers and keywords are ASCII in all of them. */
static char *to_utf8(const char *bytes, size_t *size, const char *wide)
{
    gssize length = (gssize)*size;

    if (wide)
        return g_convert(bytes, length, "UTF-8", wide, NULL, size, NULL);
    if (g_str_has_prefix(bytes, "\xEF\xBB\xBF")) { /* it was UTF-8 until something was pasted in */
        bytes += 3;
        length -= 3;
    }
    char *text = g_convert(bytes, length, "UTF-8", "WINDOWS-1252", NULL, size, NULL);
    return text ? text : g_convert(bytes, length, "UTF-8", "ISO-8859-1", NULL, size, NULL);
}

char *cb_load_text(const char *path, size_t limit, size_t *size, GError **error)
{
    g_autofree char *text = cb_load_bytes(path, limit, size, error);

    if (!text || is_plain_ascii(text, *size))
        return g_steal_pointer(&text);
    if (*size >= 4 &&
        (memcmp(text, "PK\3\4", 4) == 0 || memcmp(text, "\xD0\xCF\x11\xE0", 4) == 0)) {
        (void)cb_bad(error, "%s is a workbook or an archive, not text; save it as CSV", path);
        return NULL;
    }
    const char *wide = wide_encoding(text, *size);

    if (wide || !g_utf8_validate_len(text, *size, NULL)) {
        g_autofree char *bytes = g_steal_pointer(&text);
        text = to_utf8(bytes, size, wide);
    }
    if (!text || memchr(text, '\0', *size)) {
        (void)cb_bad(error, "%s is not a text file, or is damaged; save it as UTF-8 text", path);
        return NULL;
    }
    *size = cb_plain_text(text, *size);
    return g_steal_pointer(&text);
}

char *cb_next_line(char **rest)
{
    return *rest && **rest ? strsep(rest, "\n") : NULL;
}
