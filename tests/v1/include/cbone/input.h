/* Reading users' files, however they were saved. Paths come from cbone_path(). A file that is
 * missing, too large or broken is refused, with its name, line and cause.
 */
#ifndef CBONE_INPUT_H
#define CBONE_INPUT_H

#include <cbone/run.h>

/* A whole file, unpacked if it is gzipped, with a NUL after its `size` bytes. The caller may change
 * it, and give it back with cbone_free(). */
char *cbone_read_bytes(CboneRun *run, const char *path, size_t *size);
/* The same as UTF-8, from UTF-16 or a Windows code page too. Every line ends in \n; the byte-order
 * mark is gone; the Unicode minus and no-break spaces have become ASCII. */
char *cbone_read_text(CboneRun *run, const char *path, size_t *size);

/* Reads the number that starts at `text`, in any locale, and returns where it ends, or NULL if
 * there is none. Takes Fortran's 1.0D-3, and 2,5 if `decimal_comma`. Safe on any thread. */
const char *cbone_scan_number(const char *text, bool decimal_comma, double *value);

/* A table from CSV or the like. Columns of text are harmless until they are asked for. */
typedef struct CboneTable CboneTable;

CboneTable *cbone_table_read(CboneRun *run, const char *path);
ptrdiff_t cbone_table_rows(const CboneTable *table);
int cbone_table_columns(const CboneTable *table);
/* A column's heading without its unit, and the unit from there or from a row of units; "" if there
 * is none. */
const char *cbone_table_name(const CboneTable *table, int column);
const char *cbone_table_unit(const CboneTable *table, int column);
/* The column with the first of these names ("strain rate|rate") that any has, or -1. Case, spaces
 * and punctuation do not count. Two columns of that name are refused. */
int cbone_table_find(CboneTable *table, const char *names);
/* A column's numbers. A cell that is empty or not a finite number is refused. */
const double *cbone_table_numbers(CboneTable *table, int column);
/* The line of the file that a row came from, for messages. */
ptrdiff_t cbone_table_line(const CboneTable *table, ptrdiff_t row);

#endif
