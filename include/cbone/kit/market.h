/* Matrix Market files. */
#ifndef CBONE_KIT_MARKET_H
#define CBONE_KIT_MARKET_H

#include <cbone/kit/sparse.h>
#include <stdio.h>

/* Writes coordinates that read back exactly: one triangle, if A is exactly symmetric. */
void cbone_market_write(FILE *stream, const CboneSparse *a);

#endif
