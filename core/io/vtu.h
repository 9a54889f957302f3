/* VTK's XML formats, for ParaView and meshio. The caller checks the stream for errors. */
#ifndef CORE_IO_VTU_H
#define CORE_IO_VTU_H

#include "../result.h"

/* A view as an unstructured grid. The comment, if not NULL, may be any text. */
void cb_vtu_write(FILE *stream, const CbView *view, const char *comment);
/* A time series of such files, which are named relative to this one. */
void cb_pvd_write(FILE *stream, const char *const *files, const double *times, size_t count);

#endif
