/* A quicker way for cbone_three_point along a long line. */
#ifndef PLUGINS_KIT_STREAM_H
#define PLUGINS_KIT_STREAM_H

#include <cbone/kit/stencil.h>

/* Makes some of the `count` points of fp that start at `from`, with the bits that tiles would give.
 * Returns how many, which is 0 where it does not apply. */
ptrdiff_t stream_three_point(const CboneSweep *sweep, ptrdiff_t from, ptrdiff_t count);

#endif
