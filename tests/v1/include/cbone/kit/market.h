/* Matrix Market files. */
#ifndef CBONE_KIT_MARKET_H
#define CBONE_KIT_MARKET_H

#include <cbone/kit/sparse.h>
#include <stdio.h>

/* The entries of a file, plain or gzipped: coordinate or array; real, integer or pattern; general,
 * symmetric or skew-symmetric, with the other triangle filled in. Anything else is refused, with
 * the line and the cause. The size is only what the header claims. */
CboneTriplets cbone_market_read(CboneRun *run, const char *path, ptrdiff_t *rows,
                                ptrdiff_t *columns);

/* Writes coordinates that read back exactly: one triangle, if A is exactly symmetric. */
void cbone_market_write(FILE *stream, const CboneSparse *a);

#endif
