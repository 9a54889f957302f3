#include "parts.h"

#include "subset.h"

#include <cbone/ranks.h>
#include <stdlib.h>
#include <string.h>

ptrdiff_t parts_items(CboneRun *run)
{
    const CboneLinear *system = cbone_linear_of(run);

    return system->elements ? system->elements->count : system->n;
}

/* An entry of a bare matrix belongs to the earlier of the parts of its row and its column. */
bool parts_borrowed(const Parts *p, int part, int32_t i, int32_t j)
{
    const int32_t *unknown = p->part[part].unknown;

    if (!p->owner)
        return false;
    const int32_t a = p->owner[unknown[i]], b = p->owner[unknown[j]];

    return (a < b ? a : b) != part;
}

/* So row i acts as an element with i and its neighbours in later parts. */
static CboneElements rows_as_elements(CboneRun *run, const CboneSparse *a, const int32_t *owner)
{
    int32_t *first = CBONE_NEW(run, int32_t, a->rows + 1), count = 0;
    int32_t *unknown = CBONE_NEW(run, int32_t, a->rows + a->first[a->rows]);

    for (int32_t i = 0; i < a->rows; first[++i] = count) {
        unknown[count++] = i;
        for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++)
            if (owner[a->column[k]] > owner[i])
                unknown[count++] = a->column[k];
    }
    return (CboneElements){.count = a->rows, .first = first, .unknown = unknown};
}

typedef struct {
    CboneElements elements;
    int32_t *first, *member; /* part s has member[first[s]] up to member[first[s + 1] - 1] */
    int32_t *copy;           /* each unknown's place in the interface, or -1 */
    int32_t *place, *listed; /* its place in the part at hand, or -1; and room for a list */
} Cutting;

static void sort_members(CboneRun *run, Cutting *c, const int32_t *part_of, int count)
{
    c->first = CBONE_NEW(run, int32_t, count + 1);
    c->member = CBONE_NEW(run, int32_t, c->elements.count);
    for (ptrdiff_t e = 0; e < c->elements.count; e++)
        c->first[part_of[e]]++;
    for (int s = 0; s < count; s++)
        c->first[s + 1] += c->first[s];
    for (ptrdiff_t e = c->elements.count; e-- > 0;)
        c->member[--c->first[part_of[e]]] = (int32_t)e;
}

static void find_interface(CboneRun *run, Cutting *c, const int32_t *part_of, Parts *p)
{
    enum { UNSEEN = 0, SHARED = -1 }; /* or else its one part, from 1 */
    const ptrdiff_t n = cbone_linear_of(run)->n;
    int32_t *home = c->copy;
    int m;

    for (ptrdiff_t e = 0; e < c->elements.count; e++)
        for (const int32_t *u = cbone_element_unknowns(&c->elements, e, &m); m-- > 0; u++)
            if (*u >= 0)
                home[*u] =
                    home[*u] == UNSEEN || home[*u] == part_of[e] + 1 ? part_of[e] + 1 : SHARED;
    for (int32_t i = 0; i < n; i++) {
        c->listed[p->interface] = i;
        c->copy[i] = home[i] == SHARED ? p->interface++ : -1;
        c->place[i] = -1;
    }
    p->unknown = CBONE_NEW(run, int32_t, p->interface);
    memcpy(p->unknown, c->listed, sizeof(int32_t) * p->interface);
}

static int by_size(const void *a, const void *b)
{
    return (*(const int32_t *)a > *(const int32_t *)b) -
           (*(const int32_t *)a < *(const int32_t *)b);
}

/* Appends a part's shared or interior unknowns to the `count` that are listed. */
static int32_t list_unknowns(const Cutting *c, int part, bool shared, int32_t count)
{
    int m;

    for (int32_t k = c->first[part]; k < c->first[part + 1]; k++)
        for (const int32_t *u = cbone_element_unknowns(&c->elements, c->member[k], &m); m-- > 0;
             u++)
            if (*u >= 0 && c->place[*u] < 0 && (c->copy[*u] >= 0) == shared)
                c->listed[c->place[*u] = count++] = *u;
    return count;
}

static CboneSparse *submatrix(CboneRun *run, const Cutting *c, int32_t n)
{
    const CboneSparse *a = cbone_linear_matrix(run);
    CboneTriplets list = {0};

    for (int32_t i = 0; i < n; i++)
        for (ptrdiff_t k = a->first[c->listed[i]]; k < a->first[c->listed[i] + 1]; k++)
            if (c->place[a->column[k]] >= 0)
                cbone_triplets_add(run, &list, i, c->place[a->column[k]], a->value[k]);
    return cbone_sparse_from(run, n, n, &list);
}

static void make_part(CboneRun *run, const Cutting *c, Parts *p, int s)
{
    Part *part = &p->part[s];
    const bool own = s >= p->first && s < p->end;

    part->interior = own ? list_unknowns(c, s, false, 0) : 0;
    const int32_t n = list_unknowns(c, s, true, part->interior);

    part->shared = n - part->interior;
    part->copy = CBONE_NEW(run, int32_t, part->shared);
    qsort(c->listed + part->interior, (size_t)part->shared, sizeof(int32_t), by_size);
    for (int32_t i = part->interior; i < n; i++) {
        c->place[c->listed[i]] = i;
        part->copy[i - part->interior] = c->copy[c->listed[i]];
    }
    if (own) {
        part->unknown = memcpy(CBONE_NEW(run, int32_t, n), c->listed, sizeof(int32_t) * n);
        part->k = p->owner ? submatrix(run, c, n)
                           : assemble_subset(run, &c->elements, c->member + c->first[s],
                                             c->first[s + 1] - c->first[s], c->place, n);
        part->x = CBONE_NEW(run, double, n);
        part->y = CBONE_NEW(run, double, n);
        part->size = CBONE_NEW(run, double, n);
    }
    for (int32_t i = 0; i < n; i++)
        c->place[c->listed[i]] = -1;
}

Parts parts_make(CboneRun *run, int count)
{
    const CboneLinear *system = cbone_linear_of(run);
    int32_t *part_of = partition(run, count), *room = CBONE_NEW(run, int32_t, 3 * system->n);
    Parts p = {.count = count,
               .first = (int)((int64_t)count * cbone_rank() / cbone_ranks()),
               .end = (int)((int64_t)count * (cbone_rank() + 1) / cbone_ranks()),
               .part = CBONE_NEW(run, Part, count),
               .owner = system->elements ? NULL : part_of};
    Cutting c = {.elements = system->elements
                                 ? *system->elements
                                 : rows_as_elements(run, cbone_linear_matrix(run), part_of),
                 .copy = room,
                 .place = room + system->n,
                 .listed = room + 2 * system->n};

    sort_members(run, &c, part_of, count);
    find_interface(run, &c, part_of, &p);
    for (int s = 0; s < count; s++)
        make_part(run, &c, &p, s);
    cbone_free(run, room);
    cbone_free(run, c.first);
    cbone_free(run, c.member);
    cbone_free(run, p.owner ? (int32_t *)c.elements.first : NULL);
    cbone_free(run, p.owner ? (int32_t *)c.elements.unknown : part_of);
    return p;
}

void parts_multiply(CboneRun *run, const Parts *p, const double *x, double *y, double *size)
{
    const ptrdiff_t n = cbone_linear_of(run)->n;

#pragma omp parallel for schedule(dynamic) num_threads(cbone_threads(50.0 * n))
    for (int s = p->first; s < p->end; s++) {
        const Part *part = &p->part[s];

        for (ptrdiff_t i = 0; i < part->k->rows; i++)
            part->x[i] = x[part->unknown[i]];
        for (ptrdiff_t i = 0; i < part->k->rows; i++)
            part->y[i] = row_and_size(part->k, i, part->x, &part->size[i]);
    }
    for (int sizes = 0; sizes <= (size != NULL); sizes++) {
        double *sum = memset(sizes ? size : y, 0, sizeof(double) * n);

        for (const Part *part = p->part + p->first; part < p->part + p->end; part++)
            for (ptrdiff_t i = 0; i < part->k->rows; i++)
                sum[part->unknown[i]] += (sizes ? part->size : part->y)[i];
        cbone_ranks_sum(run, sum, n);
    }
}
