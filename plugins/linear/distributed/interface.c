/* The interface matrix. Going through its rows in order, and adding each part's share of a row to
 * the ends of the columns, leaves those sorted.
 */
#include "parts.h"

#include <cbone/ranks.h>

typedef struct {
    const Parts *parts;
    double *const *block;
    CboneSparse *seats; /* row i: the parts that share unknown i, and its place in each */
    int32_t *last_row;  /* of each column so far, from 1 */
    ptrdiff_t *end;     /* of each column so far */
} Summing;

/* Only counts the entries of the columns if `sum` is NULL. */
static void add_rows(const Summing *s, const CboneSparse *sum)
{
    for (int32_t i = 0; i < s->parts->interface; i++)
        for (ptrdiff_t k = s->seats->first[i]; k < s->seats->first[i + 1]; k++) {
            const Part *part = &s->parts->part[s->seats->column[k]];
            const double *block = sum ? s->block[s->seats->column[k]] : NULL;
            const ptrdiff_t a = (ptrdiff_t)s->seats->value[k];

            for (ptrdiff_t b = a; b < part->shared; b++) {
                const int32_t j = part->copy[b];

                s->end[j] += s->last_row[j] != i + 1;
                s->last_row[j] = i + 1;
                if (sum)
                    sum->column[s->end[j] - 1] = i;
                if (block)
                    sum->value[s->end[j] - 1] += block[a * part->shared + b];
            }
        }
}

CboneSparse *parts_sum_blocks(CboneRun *run, const Parts *p, double *const *block)
{
    const ptrdiff_t n = p->interface;
    CboneTriplets seats = {0};
    ptrdiff_t entries = 0;

    for (int part = 0; part < p->count; part++)
        for (int32_t a = 0; a < p->part[part].shared; a++)
            cbone_triplets_add(run, &seats, p->part[part].copy[a], part, a);
    const Summing s = {p, block, cbone_sparse_from(run, n, p->count, &seats),
                       CBONE_NEW(run, int32_t, n), CBONE_NEW(run, ptrdiff_t, n)};

    add_rows(&s, NULL);
    for (ptrdiff_t j = 0; j < n; j++)
        entries += s.end[j];
    CboneSparse *sum = cbone_sparse_new(run, n, n, entries);

    for (ptrdiff_t j = 0; j < n; j++) {
        sum->first[j + 1] = sum->first[j] + (int32_t)s.end[j];
        s.end[j] = sum->first[j];
        s.last_row[j] = 0;
    }
    add_rows(&s, sum);
    cbone_ranks_sum(run, sum->value, entries);
    cbone_sparse_free(run, s.seats);
    cbone_free(run, s.last_row);
    cbone_free(run, s.end);
    return sum;
}
