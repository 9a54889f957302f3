/* Random numbers, written in random ways, read back exactly: for a host with decimal commas too. */
#include <cbone/input.h>
#include <cbone/kit/market.h>
#include <glib.h>
#include <locale.h>
#include <support.h>

enum { TRIALS = 100, MOST = 12 };

static GRand *dice;
static char mark;
static bool fortran;
static const char *minus, *line_end;

#define ONE_OF(...) one_of((const char *[]){__VA_ARGS__, NULL})

static int below(int n)
{
    return g_rand_int_range(dice, 0, n);
}

static const char *one_of(const char **choices)
{
    return choices[below((int)g_strv_length((char **)choices))];
}

static CboneRun *begin(int locale)
{
    dice = g_rand_new_with_seed(1 + locale);
    ck_assert_ptr_nonnull(setlocale(LC_ALL, locale ? "de_DE.UTF-8" : "C"));
    return start("elliptic-k");
}

static GString *new_file(void)
{
    mark = *ONE_OF(".", ",");
    fortran = below(2);
    minus = ONE_OF("-", "−");
    line_end = ONE_OF("\n", "\r\n", "\r", "\n\n");
    return g_string_new(NULL);
}

static double put_number(GString *text, double x)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    g_ascii_formatd(digits, sizeof digits, "%.16e", fabs(x));
    g_strdelimit(g_strdelimit(digits, ".", mark), "e", fortran ? 'D' : 'e');
    g_string_append_printf(text, "%s%s", x < 0 ? minus : "", digits);
    return x;
}

static double any_number(void)
{
    return ldexp(g_rand_double_range(dice, -1, 1), below(200) - 100);
}

static void save(GString *text)
{
    const char *encoding = ONE_OF("UTF-8", "UTF-16LE", "UTF-16BE");
    size_t size;

    g_string_replace(text, "\n", line_end, 0);
    g_string_prepend(text, ONE_OF("", "\xEF\xBB\xBF"));
    g_autofree char *bytes = g_convert(text->str, -1, encoding, "UTF-8", NULL, &size, NULL);
    FILE *file = fopen("saved", "wb");

    ck_assert(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
    g_string_free(text, TRUE);
}

START_TEST(tables_read_back)
{
    CboneRun *run = begin(_i);

    for (int trial = 0; trial < TRIALS; trial++) {
        GString *text = new_file();
        const char *gap =
            mark == ',' ? ONE_OF(";", "\t", "   ") : ONE_OF(",", ", ", ";", "\t", " ");
        const char *quote = ONE_OF("", "\"");
        const int rows = 2 + below(MOST - 2), columns = 2 + below(4);
        double cells[MOST][MOST];

        g_string_append(text, ONE_OF("", "# a comment\n", "Results\n\n"));
        for (int c = 0; c < columns; c++)
            g_string_append_printf(text, "%s%sName%c%s%s", c ? gap : "", quote, 'A' + c,
                                   ONE_OF("", "(mm)", "[1/s]"), quote);
        for (int r = 0; r < rows; r++)
            for (int c = 0; c < columns; c++) {
                g_string_append_printf(text, "%s%s", c ? gap : "\n", quote);
                cells[r][c] = put_number(text, any_number());
                g_string_append(text, quote);
            }
        save(text);
        CboneTable *table = cbone_table_read(run, "saved");

        ck_assert_int_eq(cbone_table_rows(table), rows);
        for (int c = 0; c < columns; c++) {
            const int found = cbone_table_find(table, cbone_format(run, "name%c", 'a' + c));

            ck_assert_int_eq(found, c);
            for (int r = 0; r < rows; r++)
                ck_assert_double_eq(cbone_table_numbers(table, c)[r], cells[r][c]);
        }
    }
}

static void assert_saved_matrix(CboneRun *run, int n, double dense[MOST][MOST], bool again)
{
    ptrdiff_t rows, columns;
    CboneTriplets list = cbone_market_read(run, "saved", &rows, &columns);
    const CboneSparse *a = cbone_sparse_from(run, rows, columns, &list);

    ck_assert(rows == n && columns == n);
    for (int k = 0; k < n * n; k++)
        ck_assert_double_eq(cbone_sparse_at(a, k / n, k % n), dense[k / n][k % n]);
    if (!again)
        return;
    FILE *file = fopen("saved", "w");

    cbone_market_write(file, a);
    fclose(file);
    assert_saved_matrix(run, n, dense, false);
}

START_TEST(matrices_read_back)
{
    CboneRun *run = begin(_i);

    for (int trial = 0; trial < TRIALS; trial++) {
        GString *text = new_file();
        const int n = 1 + below(MOST), symmetric = below(2);
        double dense[MOST][MOST] = {{0}};

        g_string_append_printf(text, "%%%%MatrixMarket matrix coordinate real %s\n%s%d %d %d\n",
                               symmetric ? "Symmetric" : "general", ONE_OF("", "% é\n"), n, n, n);
        for (int i = n - 1; i >= 0; i--) {
            const int j = below(symmetric ? i + 1 : n);

            g_string_append_printf(text, "%d%s%d ", i + 1, ONE_OF(" ", "\t", "  "), j + 1);
            dense[i][j] = put_number(text, any_number());
            dense[j][i] = symmetric ? dense[i][j] : dense[j][i];
            g_string_append_c(text, '\n');
        }
        save(text);
        assert_saved_matrix(run, n, dense, true);
    }
}

START_TEST(meshes_read_back)
{
    CboneRun *run = begin(_i);

    for (int trial = 0; trial < TRIALS; trial++) {
        GString *text = new_file();
        double x[4][3];

        g_string_append(text, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4");
        for (int i = 0; i < 4; i++) {
            g_string_append_printf(text, "\n%d", 10 * i + 1);
            for (int c = 0; c < 3; c++) {
                g_string_append(text, ONE_OF(" ", "\t", "  "));
                x[i][c] = put_number(text, (i == c + 1) + g_rand_double_range(dice, -0.1, 0.1));
            }
        }
        g_string_append(text, "\n$EndNodes\n$Elements\n1\n1 4 0 1 11 21 31\n$EndElements");
        save(text);
        ck_assert_mem_eq(cbone_mesh_read(run, "saved")->body.x, x, sizeof x);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, tables_read_back, 0, 2);
    tcase_add_loop_test(tests, matrices_read_back, 0, 2);
    tcase_add_loop_test(tests, meshes_read_back, 0, 2);
}
