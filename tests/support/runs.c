/* Runs inside the test's own process. */
#include "scratch.h"

#include <omp.h>

static CboneRun *opened(const char *words)
{
    return until_the_test_ends(cbone_open(words), (GDestroyNotify)cbone_close);
}

static void expect(CboneRun *run, CboneStatus status, const char *words)
{
    ck_assert_msg(cbone_status(run) == status, "%s: %s, not %s: %s", words,
                  cbone_status_name(cbone_status(run)), cbone_status_name(status),
                  cbone_message(run));
}

CboneRun *start(const char *words, ...)
{
    const char *text = PRINTED(words);
    CboneRun *run = opened(text);

    if (cbone_status(run) != CBONE_FINISHED)
        expect(run, CBONE_CONTINUE, text);
    return run;
}

CboneRun *attempt(const char *words, ...)
{
    CboneRun *run = opened(PRINTED(words));

    cbone_advance(run, CBONE_TO_THE_END);
    return run;
}

CboneRun *solve(const char *words, ...)
{
    const char *text = PRINTED(words);
    CboneRun *run = attempt("%s", text);

    expect(run, CBONE_FINISHED, text);
    return run;
}

void ends_as(CboneStatus status, const char *says, const char *words, ...)
{
    const char *text = PRINTED(words);
    CboneRun *run = attempt("%s", text);

    expect(run, status, text);
    assert_contains(cbone_message(run), says);
}

double value(CboneRun *run, const char *name)
{
    const double found = cbone_get_value(run, name);

    ck_assert_msg(!isnan(found), "there is no value %s: %s", name, cbone_message(run));
    return found;
}

bool warns(CboneRun *run, const char *says)
{
    for (int i = 0; cbone_get_warning(run, i); i++)
        if (strstr(cbone_get_warning(run, i), says))
            return true;
    return false;
}

double field_distance(CboneRun *a, CboneRun *b)
{
    const CboneMesh *mesh, *other;
    const double *f = cbone_get_field(a, NULL, &mesh), *g = cbone_get_field(b, NULL, &other);
    double most = 0;

    ck_assert_msg(f && g && mesh->points == other->points, "the fields are not of one size");
    for (ptrdiff_t j = 0; j < mesh->points; j++)
        most = isnan(f[j] - g[j]) ? INFINITY : fmax(most, fabs(f[j] - g[j]));
    return most;
}

void use_isa(int i)
{
    g_setenv("CBONE_ISA", (const char *[ISA_COUNT]){"generic", "avx2", "avx512"}[i], TRUE);
}

void use_threads(int threads)
{
    omp_set_num_threads(threads);
}
