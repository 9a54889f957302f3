/* A table, as its layout and its reader share it. Columns are counted from the file's left edge. */
#ifndef CORE_IO_TABLE_H
#define CORE_IO_TABLE_H

#include "rows.h"

struct CboneTable {
    CboneRun *run;
    const char *path;
    CbRows *rows;
    int margin;                    /* empty columns on the left */
    int columns;                   /* including those */
    int shortest, longest;         /* how many cells a sound row may be written with */
    bool numeric[CB_MOST_COLUMNS]; /* which columns mostly hold numbers */
    int numeric_columns;
    const char *name[CB_MOST_COLUMNS], *unit[CB_MOST_COLUMNS]; /* NULL for none */
    const char *key[CB_MOST_COLUMNS];                          /* the name, as it is compared */
};

/* Finds the shape and the headings, and leaves only the data among the rows. */
void cb_table_lay_out(CboneTable *table);

/* NaN, n/a, a dash, a spreadsheet's error value. */
bool cb_is_missing_value(const char *cell);
/* Total, Mean and the like. */
bool cb_is_summary(const char *cell);
bool cb_starts_like_a_number(const char *cell);
/* Anything in brackets, or familiar symbols joined by signs: N/mm^2, 1/s, °C. */
bool cb_is_unit(const char *cell);
/* Takes cell c of the row last split apart: "name (unit)", "name [unit]", "name / unit". */
void cb_table_read_heading(CboneTable *table, int c);
/* The same for a row of units. */
void cb_table_read_unit(CboneTable *table, int c);

#endif
