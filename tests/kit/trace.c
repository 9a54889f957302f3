/* Histories that thin themselves. */
#include <cbone/kit/trace.h>
#include <support.h>

START_TEST(a_trace_is_even_and_keeps_both_ends)
{
    static const int cases[][2] = {{1, 1}, {4097, 1}, {4098, 2}, {8193, 2}, {8194, 4}, {50000, 16}};
    const int records = cases[_i][0], spacing = cases[_i][1];
    CboneTrace *trace = cbone_trace_new(start("elliptic-k"), 1);

    ck_assert_int_eq(cbone_trace_mesh(trace).points, 0);
    for (int i = 0; i < records; i++)
        if (cbone_trace_extend(trace) || i == records - 1)
            cbone_trace_fill(trace, i, &(double){-i});
    const CboneMesh places = cbone_trace_mesh(trace);

    ck_assert_int_eq(places.points, (records + spacing - 2) / spacing + 1);
    for (ptrdiff_t k = 0; k < places.points; k++) {
        ck_assert_double_eq(places.x[k], fmin((double)k * spacing, records - 1));
        ck_assert_double_eq(cbone_trace_column(trace, 0)[k], -places.x[k]);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_trace_is_even_and_keeps_both_ends, 0, 6);
}
