#include "bare.h"

#include <cbone/input.h>
#include <cbone/kit/market.h>
#include <ctype.h>
#include <string.h>
#include <unistd.h>

static void fill(ptrdiff_t n, double *x, double value)
{
    for (ptrdiff_t i = 0; i < n; i++)
        x[i] = value;
}

/* A number may be a formula, and a file may be missing: "1/3" is one, and "data/b.mtx" the other.
 */
static bool rhs_is_file(CboneRun *run)
{
    const char *text = cbone_text(run, "rhs"), *dot = strrchr(text, '.');
    double number;
    const char *end = cbone_scan_number(text, false, &number);

    if (end && !*end)
        return false;
    return (dot && isalpha((unsigned char)dot[1]) && isalpha((unsigned char)dot[2])) ||
           access(cbone_path(run, "rhs"), F_OK) == 0;
}

static void read_market_rhs(CboneRun *run, const char *path, CboneLinear *system)
{
    ptrdiff_t rows, columns;
    const CboneTriplets list = cbone_market_read(run, path, &rows, &columns);

    if (rows * columns != system->n || (rows > 1 && columns > 1))
        cbone_refuse(run, "%s is %td by %td; rhs= needs one column of %td numbers", path, rows,
                     columns, system->n);
    for (ptrdiff_t k = 0; k < list.count; k++)
        system->b[list.row[k] + list.column[k]] += list.value[k];
    cbone_free(run, list.row);
    cbone_free(run, list.column);
    cbone_free(run, list.value);
}

static void read_table_rhs(CboneRun *run, const char *path, CboneLinear *system)
{
    CboneTable *table = cbone_table_read(run, path);
    const int column = cbone_table_columns(table) == 1 ? 0 : cbone_table_find(table, "b|rhs");

    if (column < 0)
        cbone_refuse(run, "%s has %d columns; rhs= needs only one, or one with the heading b", path,
                     cbone_table_columns(table));
    if (cbone_table_rows(table) != system->n)
        cbone_refuse(run, "%s has %td rows of numbers; rhs= needs %td, as the matrix has", path,
                     cbone_table_rows(table), system->n);
    memcpy(system->b, cbone_table_numbers(table, column), sizeof(double) * system->n);
}

static void read_rhs(CboneRun *run, CboneLinear *system)
{
    const char *path = cbone_path(run, "rhs");
    size_t size;
    char *text = cbone_read_text(run, path, &size);
    const bool market = strcasestr(text, "MatrixMarket") != NULL;

    cbone_free(run, text);
    (market ? read_market_rhs : read_table_rhs)(run, path, system);
}

CboneLinear *bare_system(CboneRun *run, const CboneSparse *a)
{
    CboneLinear *system = cbone_linear_sparse(run, a);

    if (cbone_has(run, "rhs")) {
        if (rhs_is_file(run))
            read_rhs(run, system);
        else
            fill(system->n, system->b, cbone_number(run, "rhs", cbone_text(run, "rhs")));
        return system;
    }
    double *ones = CBONE_NEW(run, double, system->n);

    fill(system->n, ones, 1);
    cbone_sparse_multiply(a, ones, system->b);
    system->exact = ones;
    return system;
}

void bare_measure(CboneRun *run)
{
    const CboneLinear *system = cbone_linear_of(run);
    const CboneMesh rows = {.dimension = 1, .points = system->n, .origin = 1, .spacing = 1};

    cbone_view(run, (CboneView){.name = "solution", .mesh = &rows, .axis = "row"});
    cbone_field(run, (CboneField){.name = "x", .data = system->x});
    if (system->exact)
        cbone_field(run, (CboneField){.name = "exact", .data = system->exact, .reference = true});
}
