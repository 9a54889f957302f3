#include <cbone/cbone.h>
#include <cbone/kit/market.h>
#include <locale.h>

static bool is_symmetric(const CboneSparse *a)
{
    if (a->rows != a->columns)
        return false;
    for (ptrdiff_t i = 0; i < a->rows; i++)
        for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++)
            if (a->value[k] != cbone_sparse_at(a, a->column[k], i))
                return false;
    return true;
}

void cbone_market_write(FILE *stream, const CboneSparse *a)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), hosts = uselocale(plain);
    const bool symmetric = is_symmetric(a);
    ptrdiff_t entries = 0;

    for (ptrdiff_t i = 0; i < a->rows; i++)
        for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++)
            entries += !symmetric || a->column[k] <= i;
    fprintf(stream, "%%%%MatrixMarket matrix coordinate real %s\n%% cbone %s\n%td %td %td\n",
            symmetric ? "symmetric" : "general", cbone_version(), a->rows, a->columns, entries);
    for (ptrdiff_t i = 0; i < a->rows; i++)
        for (ptrdiff_t k = a->first[i]; k < a->first[i + 1]; k++)
            if (!symmetric || a->column[k] <= i)
                fprintf(stream, "%td %d %.17g\n", i + 1, a->column[k] + 1, a->value[k]);
    uselocale(hosts);
    freelocale(plain);
}
