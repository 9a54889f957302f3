/* Random numbers with an address instead of a state.
 *
 * A seed has 2^64 independent streams, and each is an array of numbers that can be read anywhere:
 * these calls store its entries `first` to `first + count - 1`. Let the stream be the time step and
 * the index the particle, or the other way round, and the result depends neither on how the work is
 * shared among threads or ranks nor on a restart.
 *
 * The generator is Philox4x32-10 of Salmon, Moraes, Dror and Shaw, with the seed as its key and
 * (block, stream) as its counter. All three kinds of number are made from the same bits, so use a
 * stream for one kind only. Any thread may call these. They work in batches: a call is cheapest if
 * `first` is a multiple of 4 and `count` a multiple of CBONE_RANDOM_BATCH.
 */
#ifndef CBONE_KIT_RANDOM_H
#define CBONE_KIT_RANDOM_H

#include <stddef.h>
#include <stdint.h>

enum { CBONE_RANDOM_BATCH = 128 };

/* Words of 64 bits. Block b gives words 2b and 2b + 1. */
void cbone_random_bits(uint64_t seed, uint64_t stream, uint64_t first, ptrdiff_t count,
                       uint64_t *out);

/* Uniform between 0 and 1, with 52 bits. Neither end occurs. */
void cbone_random_uniform(uint64_t seed, uint64_t stream, uint64_t first, ptrdiff_t count,
                          double *out);

/* Normal with mean 0 and variance 1, by Box and Muller's transform. The tails end at 7.5, beyond
 * which lies a probability of 5e-14. Instruction sets agree to rounding. */
void cbone_random_normal(uint64_t seed, uint64_t stream, uint64_t first, ptrdiff_t count,
                         double *out);

#endif
