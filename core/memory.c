/* A run's memory: counted, fenced, and freed when it closes. */
#include "io/number.h"
#include "run.h"

#include <string.h>
#include <sys/mman.h>

/* Under AddressSanitizer, a fence may not even be read. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#define POISON(fence) __asan_poison_memory_region(fence, FENCE)
#else
#define POISON(fence) (void)(fence)
#endif

enum {
    ALIGNMENT = 64,
    FENCE = 128,       /* bytes on either side of a block, ... */
    FENCE_BYTE = 0xFF, /* ... which read as NaN */
    PAGE = 4096,
    HUGE_BLOCK = 4 << 20
};

typedef struct {
    char *base, *data;
    size_t size;
    int role; /* its place among the saved arrays, or -1 */
} Block;

typedef struct {
    void (*release)(void *);
    void *object;
} Deferred;

static void block_free(void *data)
{
    free(((Block *)data)->base);
    g_free(data);
}

void cb_memory_open(CboneRun *run)
{
    run->blocks = g_hash_table_new_full(NULL, NULL, NULL, block_free);
    run->saved = g_ptr_array_new();
    run->deferred = g_array_new(FALSE, FALSE, sizeof(Deferred));
}

void cb_memory_close(CboneRun *run)
{
    for (guint i = run->deferred->len; i-- > 0;) {
        const Deferred *deferred = &g_array_index(run->deferred, Deferred, i);
        deferred->release(deferred->object);
    }
    run->shared->bytes -= run->reserved;
    g_array_unref(run->deferred);
    g_ptr_array_unref(run->saved);
    g_hash_table_unref(run->blocks);
}

void cbone_defer(CboneRun *run, void (*release)(void *), void *object)
{
    g_array_append_val(run->deferred, ((Deferred){release, object}));
}

char *cb_keep(CboneRun *run, char *owned)
{
    cbone_defer(run, g_free, owned);
    return owned;
}

/* What the problem cannot fit, no scheme can; what a scheme cannot fit, another may. */
CBONE_NORETURN static void does_not_fit(CboneRun *run, double bytes, const char *what, double limit)
{
    const CbShared *shared = run->shared;

    cb_abandon(run, shared->in_problem ? CBONE_BAD_INPUT : CBONE_UNSUPPORTED,
               g_strdup_printf("%s needs %s of memory, and %s is left of the %s allowed; make the "
                               "problem smaller, or raise --max-memory if the machine has more",
                               what, cb_byte_size(bytes).text,
                               cb_byte_size(MAX(limit - shared->bytes, 0)).text,
                               cb_byte_size(limit).text));
}

void cbone_require_memory(CboneRun *run, double bytes, const char *what)
{
    if (!(run->shared->bytes + bytes <= run->shared->byte_limit))
        does_not_fit(run, bytes, what, run->shared->byte_limit);
}

static void count(CboneRun *run, double bytes)
{
    run->reserved += bytes;
    run->shared->bytes += bytes;
    run->shared->peak_bytes = MAX(run->shared->peak_bytes, run->shared->bytes);
}

void cbone_reserve(CboneRun *run, double bytes, const char *what)
{
    cbone_require_memory(run, bytes, what);
    count(run, bytes);
}

static Block *block_new(CboneRun *run, ptrdiff_t items, size_t item_size)
{
    const char *owner =
        run->shared->in_problem ? run->shared->job->problem->name : run->choice->name;
    const double bytes = (double)items * (double)item_size;

    if (items < 0)
        cb_abandon(run, CBONE_FAILED,
                   g_strdup_printf("%s asked for an array of %td items", owner, items));
    cbone_require_memory(run, bytes, owner);

    /* Large blocks start at different places in a page, so that arrays swept side by side do not
     * compete for the same cache sets. */
    const size_t size = (size_t)items * item_size;
    const size_t stagger =
        size < (size_t)8 * PAGE ? 0 : (size_t)9 * ALIGNMENT * g_hash_table_size(run->blocks) % PAGE;
    char *base = calloc(1, stagger + size + (size_t)2 * FENCE + ALIGNMENT);

    if (!base)
        does_not_fit(run, bytes, owner, run->shared->bytes);
    char *data = base + stagger + FENCE + -(uintptr_t)base % ALIGNMENT;
    Block *block = g_new(Block, 1);

    if (size >= HUGE_BLOCK)
        madvise(data + -(uintptr_t)data % PAGE, size - PAGE, MADV_HUGEPAGE);
    POISON(memset(data - FENCE, FENCE_BYTE, FENCE));
    POISON(memset(data + size, FENCE_BYTE, FENCE));
    *block = (Block){base, data, size, -1};
    g_hash_table_insert(run->blocks, data, block);
    count(run, bytes);
    return block;
}

void *cbone_alloc(CboneRun *run, ptrdiff_t items, size_t size)
{
    return block_new(run, items, size)->data;
}

double *cbone_array(CboneRun *run, ptrdiff_t n)
{
    Block *block = block_new(run, n, sizeof(double));

    block->role = (int)run->saved->len;
    g_ptr_array_add(run->saved, block);
    return (double *)block->data;
}

double *cb_saved_array(const CboneRun *run, guint i, ptrdiff_t *n)
{
    const Block *block = run->saved->pdata[i];

    *n = (ptrdiff_t)(block->size / sizeof(double));
    return (double *)block->data;
}

/* The block that starts there, in this run or one round it, which is stored in `owner`. */
static Block *block_at(CboneRun *run, const void *data, CboneRun **owner)
{
    const char *name = run->choice->name;

    for (*owner = run; *owner; *owner = (*owner)->parent) {
        Block *block = g_hash_table_lookup((*owner)->blocks, data);

        if (block)
            return block;
    }
    cb_abandon(
        run, CBONE_FAILED,
        g_strdup_printf("%s passed a pointer that is not the start of one of its arrays", name));
}

void cbone_swap(CboneRun *run, double **a, double **b)
{
    CboneRun *owner, *other_owner;
    Block *first = block_at(run, *a, &owner), *second = block_at(run, *b, &other_owner);
    const int role = first->role;

    *a = (double *)second->data;
    *b = (double *)first->data;
    first->role = second->role;
    second->role = role;
    if (first->role >= 0)
        other_owner->saved->pdata[first->role] = first;
    if (second->role >= 0)
        owner->saved->pdata[second->role] = second;
}

__attribute__((no_sanitize_address)) static void check_fences(CboneRun *run, const Block *block)
{
    for (size_t i = 0; i < FENCE; i++) {
        const bool after = (unsigned char)block->data[block->size + i] != FENCE_BYTE;

        if (after || (unsigned char)block->data[-1 - (ptrdiff_t)i] != FENCE_BYTE)
            cb_abandon(run, CBONE_FAILED,
                       g_strdup_printf("%s wrote outside an array, %s one of %zu numbers; check "
                                       "the bounds of its loops",
                                       run->choice->name, after ? "past the end of" : "before",
                                       block->size / sizeof(double)));
    }
}

void cb_memory_check(CboneRun *run)
{
    GHashTableIter each;
    void *block;

    for (g_hash_table_iter_init(&each, run->blocks); g_hash_table_iter_next(&each, NULL, &block);)
        check_fences(run, block);
    for (guint i = 0; i < run->children->len; i++)
        cb_memory_check(run->children->pdata[i]);
}

void cbone_free(CboneRun *run, void *data)
{
    if (!data)
        return;
    CboneRun *owner;
    const Block *block = block_at(run, data, &owner);

    check_fences(run, block);
    if (block->role >= 0) {
        g_ptr_array_remove_index(owner->saved, (guint)block->role);
        for (guint i = 0; i < owner->saved->len; i++)
            ((Block *)owner->saved->pdata[i])->role = (int)i;
    }
    count(owner, -(double)block->size);
    g_hash_table_remove(owner->blocks, data);
}

void *cbone_resize(CboneRun *run, void *data, ptrdiff_t items, size_t size)
{
    if (!data)
        return cbone_alloc(run, items, size);
    CboneRun *owner;
    Block *old = block_at(run, data, &owner), *block = block_new(owner, items, size);

    memcpy(block->data, data, MIN(old->size, block->size));
    block->role = old->role;
    old->role = -1;
    if (block->role >= 0)
        owner->saved->pdata[block->role] = block;
    cbone_free(run, data);
    return block->data;
}

void *cbone_state(CboneRun *run)
{
    return run->state;
}
