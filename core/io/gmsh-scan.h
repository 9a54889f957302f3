/* The items of a Gmsh file, read alike from text and from binary. Whatever does not fit is refused,
 * with its line or byte. */
#ifndef CORE_IO_GMSH_SCAN_H
#define CORE_IO_GMSH_SCAN_H

#include <cbone/run.h>

typedef struct {
    CboneRun *run;
    const char *path;
    const char *start, *at, *end; /* a NUL stands at the end */
    const char *section;          /* "Nodes" */
    int version;                  /* 2 or 4 */
    bool binary, swapped;
    bool raw;  /* numbers are binary here: parts of a binary file are text */
    int width; /* bytes in a count or an element's or node's number */
} CbScan;

/* Loads the file and reads its $MeshFormat. */
CbScan cb_scan_open(CboneRun *run, const char *path);
CBONE_NORETURN void cb_scan_refuse(const CbScan *s, const char *format, ...) CBONE_PRINTF(2, 3);

/* Enters the next section. Returns false at the end of the file. */
bool cb_scan_section(CbScan *s);
bool cb_scan_in(const CbScan *s, const char *section);
/* Reads the section's last line, which must come next; or skips to it. */
void cb_scan_leave(CbScan *s);
void cb_scan_skip(CbScan *s);

/* In text, a record is a line. */
void cb_scan_begin_record(CbScan *s);
void cb_scan_end_record(CbScan *s);

int cb_scan_int(CbScan *s);
int64_t cb_scan_size(CbScan *s);
double cb_scan_real(CbScan *s);
/* The rest of a line, without its quotes. */
const char *cb_scan_name(CbScan *s);

#endif
