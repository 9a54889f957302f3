#include "number.h"

#include <glib.h>
#include <math.h>

enum { EXACT_DIGITS = 15, EXACT_POWER = 22 }; /* what a double holds without rounding */

/* The text from `start` to `end` is known to be a number: respell it for strtod. */
static double convert(const char *start, const char *end)
{
    char small[64];
    g_autofree char *large = end - start < 64 ? NULL : g_malloc(end - start + 1);
    char *copy = large ? large : small, *to = copy;

    for (const char *c = start; c < end; c++)
        *to++ = (char)(*c == ',' ? '.' : g_ascii_isalpha(*c) ? 'e' : *c);
    *to = '\0';
    return g_ascii_strtod(copy, NULL);
}

static const char *scan_exponent(const char *c, long *exponent)
{
    if (*c != 'e' && *c != 'E' && *c != 'd' && *c != 'D')
        return c;
    const char *digit = c + 1 + (c[1] == '-' || c[1] == '+');
    long size = 0;

    if (!g_ascii_isdigit(*digit))
        return c;
    for (; g_ascii_isdigit(*digit); digit++)
        size = MIN(size * 10 + (*digit - '0'), 1000000);
    *exponent += c[1] == '-' ? -size : size;
    return digit;
}

const char *cbone_scan_number(const char *text, bool decimal_comma, double *value)
{
    static const double ten[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    const char *c = text + (*text == '-' || *text == '+');
    uint64_t mantissa = 0;
    long digits = 0, exponent = 0;

    for (; g_ascii_isdigit(*c); c++, digits++)
        mantissa = mantissa * 10 + (uint64_t)(*c - '0');
    if (*c == '.' || (decimal_comma && *c == ',' && g_ascii_isdigit(c[1])))
        for (c++; g_ascii_isdigit(*c); c++, digits++, exponent--)
            mantissa = mantissa * 10 + (uint64_t)(*c - '0');
    if (digits == 0)
        return NULL;
    c = scan_exponent(c, &exponent);

    if (digits > EXACT_DIGITS || exponent < -EXACT_POWER || exponent > EXACT_POWER) {
        *value = convert(text, c);
        return c;
    }
    /* Both operands are exact, so the one rounding is the right one. */
    const double size =
        exponent < 0 ? (double)mantissa / ten[-exponent] : (double)mantissa * ten[exponent];
    *value = *text == '-' ? -size : size;
    return c;
}

bool cb_is_number(const char *text, bool decimal_comma, double *value)
{
    const char *end = cbone_scan_number(text, decimal_comma, value);

    return end && !*end;
}

CbDigits cb_digits(double x, int significant)
{
    const char format[] = {'%', '.', (char)('0' + significant / 10), (char)('0' + significant % 10),
                           'g', '\0'};
    CbDigits digits;

    g_ascii_formatd(digits.text, sizeof digits.text, format, x);
    return digits;
}

CbDigits cb_exact_digits(double x)
{
    for (int significant = EXACT_DIGITS;; significant++) {
        const CbDigits digits = cb_digits(x, significant);

        if (significant == 17 || !isfinite(x) || g_ascii_strtod(digits.text, NULL) == x)
            return digits;
    }
}

CbDigits cb_byte_size(double bytes)
{
    static const char *const units[] = {"B", "kB", "MB", "GB", "TB", "PB"};
    size_t unit = 0;
    CbDigits size;

    for (; bytes >= 999.5 && unit + 1 < G_N_ELEMENTS(units); unit++)
        bytes /= 1000;
    g_snprintf(size.text, sizeof size.text, "%s %s", cb_digits(bytes, 3).text, units[unit]);
    return size;
}
