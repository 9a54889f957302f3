/* The lines of a table, and their cells under a delimiter that is found from the text itself. */
#ifndef CORE_IO_ROWS_H
#define CORE_IO_ROWS_H

#include <cbone/input.h>

enum {
    CB_MOST_COLUMNS = 4096,
    CB_SAMPLE_ROWS = 200, /* the last ones, from which a table's shape is judged */
    CB_SPACES = ' ',      /* as a delimiter: any run of spaces and tabs */
    CB_GAPS = '\1'        /* a tab, or two or more spaces */
};

typedef struct {
    const char *text; /* a comment's comes without its mark */
    ptrdiff_t line;
    bool comment;
} CbRow;

typedef struct {
    CbRow *row; /* all but the blank ones */
    ptrdiff_t count;
    char delimiter;
    /* The row last split, unquoted and trimmed. Splitting gives up past CB_MOST_COLUMNS. */
    int cells;   /* up to the last that is not empty */
    int written; /* with the empty ones after it */
    char *cell[CB_MOST_COLUMNS + 1];
    char *scratch;
} CbRows;

CbRows *cb_rows_read(CboneRun *run, const char *path);
/* Splits row r, and returns `cells`. */
int cb_rows_split(CbRows *rows, ptrdiff_t r, char delimiter);
/* Cell c of that row, or "" past the last. */
const char *cb_rows_cell(const CbRows *rows, int c);

/* What a cell holds, and what it shows of the decimal mark. */
typedef enum {
    CB_NO_NUMBER,
    CB_WHOLE,
    CB_POINT,
    CB_COMMA,
    CB_POINT_IN_DOUBT, /* 1.234, read as a little over one */
    CB_COMMA_IN_DOUBT, /* 1,234, likewise */
    CB_SPELLINGS
} CbSpelling;

/* Reads a whole cell. Thousands may be grouped where that is plain to see: 1,234.5 or 1 234. */
CbSpelling cb_spelling(const char *cell, double *value);

#endif
