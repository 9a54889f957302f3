/* A date is eight digits, 20180110, or three fields with any punctuation between them. One field is
 * a year of four digits, and a month may be named. After a leading year comes the month. Before a
 * trailing year, 10/01 could be either way round: it is read only if another date settles that.
 */
#include "calendar.h"

#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

enum { FIRST_YEAR = 1900, LAST_YEAR = 2299 };

typedef struct {
    int value;  /* -1 if it can be no part of a date */
    int digits; /* 0 for the name of a month */
} Field;

typedef struct {
    const char *parameter, *text;
    int length;
    int year, month, day;
    bool either_way; /* month and day are as if the day came first, which is not yet known */
} Date;

#define REFUSE(run, date, format, ...)                                                             \
    cbone_refuse(run, "%s: '%.*s' " format, (date)->parameter,                                     \
                 (date)->length < 40 ? (date)->length : 40, (date)->text, ##__VA_ARGS__)

/* Bytes outside ASCII count as punctuation: dashes, and the East Asian signs for year and month. */
static const char *after_punctuation(const char *c)
{
    while (*c && ((unsigned char)*c >= 0x80 || strchr(" \t\n,;-/.'\"[]", *c)))
        c++;
    return c;
}

static int month_named(const char *word, size_t length)
{
    static const char *const names[] = {"january",   "february", "march",    "april",
                                        "may",       "june",     "july",     "august",
                                        "september", "october",  "november", "december"};

    for (int i = 0; i < 12 && length >= 3; i++)
        if (strncasecmp(word, names[i], length) == 0)
            return i + 1;
    return -1;
}

/* Reads one field, and moves past it. */
static Field read_field(const char **at)
{
    const char *c = after_punctuation(*at);
    const size_t digits = strspn(c, DIGITS), letters = strspn(c + digits, LETTERS);
    Field field = {0, (int)digits};

    if (digits == 0) {
        *at = c + (letters ? letters : *c != '\0');
        return (Field){month_named(c, letters), 0};
    }
    for (size_t i = 0; i < digits; i++)
        field.value = i < 8 ? 10 * field.value + (c[i] - '0') : -1;
    *at = c + digits;
    for (const char *ordinal = "stndrdth"; letters == 2 && *ordinal; ordinal += 2)
        if (strncasecmp(c + digits, ordinal, 2) == 0)
            *at += 2;
    return field;
}

/* Spreadsheets and data frames add the time 00:00:00 to a date. */
static const char *after_midnight(const char *c)
{
    const size_t length = *c == 'T' || *c == ' ' ? strspn(c + 1, "0:") : 0;

    if (length < 4 || !memchr(c + 1, ':', length) || strspn(c + 1 + length, DIGITS))
        return c;
    return c + 1 + length + (c[1 + length] == 'Z');
}

static void arrange(CboneRun *run, Date *date, const Field f[3])
{
    const bool leading = f[0].digits == 4;
    const Field year = f[leading ? 0 : 2], first = f[leading], second = f[leading + 1];
    const bool month_first = first.digits == 0 || (leading && second.digits > 0);

    if (year.value < 0 || first.value < 0 || second.value < 0 || first.digits > 2 ||
        second.digits > 2 || first.digits + second.digits == 0)
        REFUSE(run, date, "is not a date; write one as 2018-01-10, 20180110 or 10 Jan 2018");
    if (year.digits != 4)
        REFUSE(run, date, "is ambiguous without a year of four digits; write it as in 2018-01-10");
    date->year = year.value;
    date->month = month_first ? first.value : second.value;
    date->day = month_first ? second.value : first.value;
    date->either_way = !leading && first.digits > 0 && second.digits > 0;
}

static Date read_date(CboneRun *run, const char *parameter, const char **at)
{
    Date date = {.parameter = parameter, .text = after_punctuation(*at)};
    Field f[3] = {read_field(at)};

    if (f[0].digits == 8) {
        f[2] = (Field){f[0].value % 100, 2};
        f[1] = (Field){f[0].value / 100 % 100, 2};
        f[0] = (Field){f[0].value / 10000, 4};
    } else if (f[0].digits == 3 || f[0].digits > 4) {
        date.length = f[0].digits;
        REFUSE(run, &date,
               "is not a date; write one as 2018-01-10, or give numbers of days in days=");
    } else {
        f[1] = read_field(at);
        f[2] = read_field(at);
    }
    date.length = (int)(*at - date.text);
    *at = after_midnight(*at);
    arrange(run, &date, f);
    return date;
}

/* Appends a parameter's dates, and returns how many there are in all. */
static int read_dates(CboneRun *run, const char *parameter, Date *dates, int count)
{
    const char *at = cbone_text(run, parameter);

    do
        dates[count++] = read_date(run, parameter, &at);
    while (*after_punctuation(at));
    return count;
}

/* A field above 12 can only be the day, and then it is so for all the dates. */
static void settle_order(CboneRun *run, Date *dates, int count)
{
    const Date *day_first = NULL, *month_first = NULL;

    for (const Date *d = dates; d < dates + count; d++)
        if (d->either_way && (d->day > 12) != (d->month > 12))
            *(d->day > 12 ? &day_first : &month_first) = d;
    if (day_first && month_first)
        REFUSE(run, day_first,
               "has the day first, but '%.*s' the month; write all as in 2018-01-10",
               month_first->length, month_first->text);
    for (Date *d = dates; d < dates + count; d++) {
        const int day = d->day, month = d->month;

        if (!d->either_way || day == month)
            continue;
        if (!day_first && !month_first && day <= 12)
            REFUSE(run, d, "is ambiguous; write %d-%02d-%02d or %d-%02d-%02d", d->year, month, day,
                   d->year, day, month);
        if (month_first) {
            d->day = month;
            d->month = day;
        }
    }
}

/* Days since the Gregorian calendar's notional start. */
static int day_number(CboneRun *run, const Date *d)
{
    const bool leap = d->year % 4 == 0 && (d->year % 100 != 0 || d->year % 400 == 0);
    const int lengths[] = {31, 28 + leap, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const int years = d->year - 1;
    int days = 365 * years + years / 4 - years / 100 + years / 400 + d->day;

    if (d->year < FIRST_YEAR || d->year > LAST_YEAR || d->month < 1 || d->month > 12 ||
        d->day < 1 || d->day > lengths[d->month - 1])
        REFUSE(run, d, "reads as day %d of month %d of %d, which is no date from %d to %d", d->day,
               d->month, d->year, FIRST_YEAR, LAST_YEAR);
    for (int month = 1; month < d->month; month++)
        days += lengths[month - 1];
    return days;
}

const int *calendar_days(CboneRun *run, const char *start, const char *dates, int *count)
{
    const size_t characters = strlen(cbone_text(run, start)) + strlen(cbone_text(run, dates));
    Date *all = CBONE_NEW(run, Date, (ptrdiff_t)characters / 8 + 2); /* none is shorter */

    if (read_dates(run, start, all, 0) > 1)
        cbone_refuse(run, "%s: give one date only", start);
    *count = read_dates(run, dates, all, 1) - 1;
    settle_order(run, all, *count + 1);
    const int origin = day_number(run, all);
    int *days = CBONE_NEW(run, int, *count);

    for (int i = 0; i < *count; i++) {
        days[i] = day_number(run, &all[i + 1]) - origin;
        if (days[i] <= (i ? days[i - 1] : 0))
            REFUSE(run, &all[i + 1], "is out of order: it must come after %s'%.*s'",
                   i ? "" : "the start, ", all[i].length, all[i].text);
    }
    cbone_free(run, all);
    return days;
}
