/* The lines of a table, and their cells under a delimiter that is found from the text itself. */
#ifndef CORE_IO_ROWS_H
#define CORE_IO_ROWS_H

#include "../error.h"

typedef struct {
    const char *text;
    ptrdiff_t line;
    const char *comment; /* the comment just above, without its mark; or NULL */
} CbRow;

typedef struct {
    GArray *rows;   /* of CbRow: those that are neither blank nor comments */
    char delimiter; /* a space stands for any run of spaces and tabs */
} CbRows;

/* Cuts `text` up in place. */
CbRows cb_rows_find(char *text);

/* A row's cells, unquoted and trimmed, without empty ones at the end. */
typedef struct {
    GString *text;
    GPtrArray *cells; /* pointing into it */
} CbCells;

CbCells cb_cells_new(void);
void cb_cells_split(CbCells *cells, const char *row, char delimiter);
/* Cell i, or "" past the last. */
const char *cb_cell(const CbCells *cells, guint i);
void cb_cells_clear(CbCells *cells);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CbCells, cb_cells_clear)

#endif
