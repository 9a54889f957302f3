/* The table reader. Refusals are seen through a problem that reads a table of x and f. */
#include <cbone/input.h>
#include <string.h>
#include <support.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
#define PROFILE "advection upwind initial=t.csv length=2 n=4"

static CboneRun *run;

static CboneTable *open_table(void)
{
    run = start("advection upwind");
    return cbone_table_read(run, "t.csv");
}

static CboneTable *table_of(const char *text)
{
    write_file("t.csv", text);
    return open_table();
}

static void assert_the_sample(CboneTable *table, int x, int f)
{
    ck_assert_int_eq(cbone_table_rows(table), 3);
    for (int r = 0; r < 3; r++) {
        ck_assert_double_eq(cbone_table_numbers(table, x)[r], r);
        ck_assert_double_eq(cbone_table_numbers(table, f)[r], ((double[]){-0.5, 1234.5, 2e-3})[r]);
    }
    ck_assert_ptr_null(cbone_get_warning(run, 0));
}

static const char *const with_a_header[] = {
    "x,f\n0,-0.5\n1,1234.5\n2,0.002\n",
    "x;f\n0;-0,5\n1;1234,5\n2;0,002",
    "x\tf\r\n0\t-0.5\r\n1\t1234.5\r\n2\t2e-3\r\n",
    "  x    f\r  0   -.5\r  1  1234.5\r  2  2.0D-3\r",
    "x f\n0 -0,5\n1 1234,5\n2 0,002\n",
    "\xEF\xBB\xBF\"X\",\"F\"\n\"0\",\"-0,5\"\n\"1\",\"1234,5\"\n\"2\",\"0,002\"\n",
    "F, X,\n−0.5, 0,\n+1234.5, 1,\n\n,,\n2E−3, 2,\n",
    "sep=;\nx;f\n0;-0.5\n1;1234.5\n2;0.002\n",
    "Profile 3, measured\n\nx,f\n0,-0.5 # low\n# a remark\n1,1234.5\n2,0.002\n",
    "By,Ann\nLength,2\nWide: 1 of 2\nRun 1 of 2\nGain 5\nBias 0\n\nx,f\n0,-0.5\n1,1234.5\n2,2e-3\n",
    "# made by hand\n# x f\n0 -0.5\n1 1234.5\n2 0.002\n",
    "x,f\n# as measured\n0,-0.5\n1,1234.5\n2,0.002\n",
    ",x,f\n0,0,-0.5\n1,1,1234.5\n2,2,0.002\n",
    ";;x;f\n;;0;-0,5\n;;1;1.234,5\n;;2;0,002\n",
    "x,f\n0,-0.5\n1,\"1,234.5\"\n2,0.002\n",
    "x;f\n0;-0,5\n1;1\302\240234,5\n2;0,002\n",
    "x;f\n0;-0.5\n1;1’234.5\n2;0.002\n",
    "x,f,note\n0,-0.5,\"two\nlines, \"\"quoted\"\"\"\n1,1234.5\n2,0.002,5\" bar\n",
    "```\n| x | f |\n|---|---|\n| 0 | -0.5 |\n| 1 | 1234.5 |\n| 2 | 0.002 |\n```\n",
    "x,f(x,t)\n-,-\n０,-0.5\n1,1234.5\nx,f(x,t)\n2,0.002\n",
    "x,f,spare\n0,-0.5,\n1,1234.5,7\n2,0.002,8\n"};

START_TEST(reads_a_table_however_it_was_saved)
{
    CboneTable *table = table_of(with_a_header[_i]);

    assert_the_sample(table, cbone_table_find(table, "x"), cbone_table_find(table, "value|f"));
}

static const char *const without_one[] = {
    "0,-0.5\n1,1234.5\n2,0.002\n", "A profile\n0;-0,5\n1;1234,5\n2;0,002\n",
    "Profile 3 of the series\n0 -0.5\n1 1234.5\n2 0.002\n", "0\t-0.5\n1 1234.5\n2  \t0.002\n"};

START_TEST(reads_a_table_without_a_header)
{
    CboneTable *table = table_of(without_one[_i]);

    ck_assert_int_eq(cbone_table_columns(table), 2);
    ck_assert_str_eq(cbone_table_name(table, 0), "");
    assert_the_sample(table, 0, 1);
}

static const char *const with_units[] = {"T (°C),true stress [N/mm^2]\n1,2\n",
                                         "T (\260C);true stress [N/mm^2]\n1;2\n",
                                         "T / °C\ttrue stress / N/mm^2\n1\t2\n",
                                         "T,true stress\n°C,N/mm^2\n1,2\n",
                                         "T,true stress\n# °C,N/mm^2\n1,2\n",
                                         "# T,true stress\n(°C),(N/mm^2)\n1,2\n",
                                         "\"T\n(°C)\",\"true stress\n(N/mm^2)\"\n1,2\n",
                                         "T (°C)   true stress (N/mm^2)\n1 2\n",
                                         "T  true stress\n[°C] [N/mm^2]\n1 2\n",
                                         "T （°C）,true stress (N/mm^2)\n-,-\n1,2\n"};

START_TEST(finds_units)
{
    CboneTable *table = table_of(with_units[_i]);

    ck_assert_int_eq(cbone_table_rows(table), 1);
    ck_assert_int_eq(cbone_table_find(table, "True_Stress"), 1);
    ck_assert_str_eq(cbone_table_name(table, 0), "T");
    ck_assert_str_eq(cbone_table_unit(table, 0), "°C");
    ck_assert_str_eq(cbone_table_unit(table, 1), "N/mm^2");
}

START_TEST(takes_a_percent_sign_for_a_unit)
{
    ck_assert_str_eq(cbone_table_unit(table_of("a,strain %\n1,2\n"), 1), "%");
    ck_assert_str_eq(cbone_table_unit(table_of("strain,a\n%,s\n1,2\n"), 0), "%");
}

START_TEST(decodes_wide_and_packed_text)
{
    static const char *const ways[] = {"iconv -t UTF-16", "iconv -t UTF-16BE", "iconv -t UTF-32",
                                       "gzip"};

    write_file("plain", with_a_header[0]);
    shell_ok("%s <plain >t.csv", ways[_i]);
    assert_the_sample(open_table(), 0, 1);
}

START_TEST(takes_three_decimals_where_the_table_shows_its_mark)
{
    ck_assert_double_eq(cbone_table_numbers(table_of("0,5\t1,250\n"), 1)[0], 1.25);
    ck_assert_double_eq(cbone_table_numbers(table_of("1;1,250\n"), 1)[0], 1.25);
    ck_assert_double_eq(cbone_table_numbers(table_of("0.5;1.250\n"), 1)[0], 1.25);
    ck_assert_double_eq(cbone_table_numbers(table_of("1,1.250\n"), 1)[0], 1.25);
}

static const char *const broken[][2] = {
    {"0,abc\n1,1\n2,0\n", "t.csv:1: 'abc' in column 2"},
    {"abc 0\n1 1\n2 0\n", "t.csv:1: 'abc' in column 1"},
    {"NaN,NaN\n0,0\n1,1\n2,0\n", "t.csv:1: 'NaN'"},
    {"#N/A,1\n0,0\n1,1\n2,0\n", "t.csv:1: '#N/A'"},
    {"#####,1\n0,0\n1,1\n2,0\n", "t.csv:1: '#####'"},
    {"0mm,1N\n0,0\n1,1\n2,0\n", "t.csv:1: '0mm'"},
    {"(1.5),(2.5)\n0,0\n1,1\n2,0\n", "t.csv:1: '(1.5)'"},
    {"0;1\n0,0\n1,1\n2,0\n", "t.csv:1: this row has 1 cell"},
    {"x,f\nlost\n0,0\n1,1\n2,0\n", "t.csv:2: this row has 1 cell"},
    {"x,f\n0,\n1,1\n2,0\n", "t.csv:2: column 2 is empty"},
    {"x,f\n0,0\n\n1,1e999\n2,0\n", "t.csv:4: '1e999'"},
    {"x,f\n0,0\n1,1,234.5\n2,0\n", "t.csv:3: this row has 3 cells"},
    {"x,f,who\n0,0,a\n1,1,234.5,\n2,0,b\n", "t.csv:3: this row has 3 cells"},
    {"x f g\n0 0 7\n1 7\n2 0 7\n", "t.csv:3: this row has 2 cells"},
    {"x,f\n0,0,0,5\n1,0,1,5\n2,0,0,5\n", "t.csv:1: this header has 2 names"},
    {"x;f\n0;0,5\n1;1.5\n2;0\n", "one decimal mark"},
    {"x;f\n0;800\n0,5;1.200\n2;0\n",
     "t.csv:3: the points in column 2 could mark decimals or thousands"},
    {"x\tf\n0\t800\n1\t1,200\n2\t0\n",
     "t.csv:3: the commas in column 2 could mark decimals or thousands"},
    {"id,x,f\na,0,0\nb,2,1\nTotal,2,1\n", "t.csv:4: this row sums up"},
    {"x,f\n0,0\n2,1\nx,g\n3,1\n", "t.csv:4: 'x'"},
    {"x f g\n(m) (s)\n0 0 7\n2 1 7\n", "t.csv:2: this row of units"},
    {"x,X,f\n0,0,0\n2,2,1\n", "both called x"},
    {"x,f\n", "no rows of numbers"},
    {"\n \n", "is empty"},
    {"PK\3\4\xFF", "save it as CSV"}};

START_TEST(refuses_with_the_line_and_the_cause)
{
    write_file("t.csv", broken[_i][0]);
    ends_as(CBONE_BAD_INPUT, broken[_i][1], PROFILE);
}

START_TEST(speaks_up_when_a_title_could_be_more)
{
    table_of("x,f\nabc,def\n1,1\n2,0\n");
    ck_assert(warns(run, "t.csv:1: this line was left out"));
    table_of("0,abc\nnote\n1,1\n2,0\n");
    ck_assert(warns(run, "t.csv:1: this line was left out"));
}

START_TEST(counts_lines_through_quoted_cells)
{
    ck_assert_int_eq(cbone_table_line(table_of("a,b\n\"p\nq\",1\n\nr,2\n"), 1), 5);
}

START_TEST(reads_many_rows_and_refuses_too_many_columns)
{
    shell_ok("seq 100000 | sed 's/$/,\"a\",0.5/' >t.csv");
    CboneTable *table = open_table();

    ck_assert_int_eq(cbone_table_rows(table), 100000);
    ck_assert_double_eq(cbone_table_numbers(table, 0)[99999], 100000);
    shell_ok("seq -s, 5000 >t.csv");
    ends_as(CBONE_BAD_INPUT, "more than 4096 columns", PROFILE);
}

/* Every prefix of an awkward file is read or refused, and never more. */
START_TEST(survives_a_file_cut_anywhere)
{
    char text[] = "T \"a\n# x\n\"x\n(m)\";f [a;\n(m);%\n0;1 000,5\n\"1\";2 # c\n2;３\n";

    for (size_t length = strlen(text); length-- > 0;) {
        text[length] = '\0';
        write_file("t.csv", text);
        const CboneStatus status = cbone_status(attempt(PROFILE));

        ck_assert(status == CBONE_FINISHED || status == CBONE_BAD_INPUT);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, reads_a_table_however_it_was_saved, 0, COUNT(with_a_header));
    tcase_add_loop_test(tests, reads_a_table_without_a_header, 0, COUNT(without_one));
    tcase_add_loop_test(tests, finds_units, 0, COUNT(with_units));
    tcase_add_test(tests, takes_a_percent_sign_for_a_unit);
    tcase_add_loop_test(tests, decodes_wide_and_packed_text, 0, 4);
    tcase_add_test(tests, takes_three_decimals_where_the_table_shows_its_mark);
    tcase_add_loop_test(tests, refuses_with_the_line_and_the_cause, 0, COUNT(broken));
    tcase_add_test(tests, speaks_up_when_a_title_could_be_more);
    tcase_add_test(tests, counts_lines_through_quoted_cells);
    tcase_add_test(tests, reads_many_rows_and_refuses_too_many_columns);
    tcase_add_test(tests, survives_a_file_cut_anywhere);
}
