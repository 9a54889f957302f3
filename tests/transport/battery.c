/* One battery for every transport scheme. What a scheme claims is read from its descriptor. */
#include <cbone/forms/transport.h>
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <support.h>

#define COUNT(table) ((int)(sizeof(table) / sizeof((table)[0])))

static const struct {
    const char *name, *options;
    double split_order; /* with more than advection, where its documentation says that is lower */
    bool penalty;
} schemes[] = {{"upwind", "", 0, false},       {"three-level", "", 0, false},
               {"lax-wendroff", "", 0, false}, {"lax-wendroff-implicit", "", 0, false},
               {"leapfrog", "", 0, false},     {"crank-nicolson", "", 0, true},
               {"fem", "", 0, true},           {"fem", ":quadrature=gauss", 0, true},
               {"fft", "", 4, false},          {"particles", ":count=2^15", 0, false},
               {"cip", "", 2, false},          {"spline", "", 2, false},
               {"muscl", "", 0, false},        {"weno5", "", 0, false},
               {"wavelet", "", 0, false}};

static const CboneScheme *descriptor(int i)
{
    char path[4096];

    snprintf(path, sizeof path, "%s/plugins/transport/.libs/%s.so", getenv("BUILD"),
             schemes[i].name);
    void *module = dlopen(path, RTLD_NOW | RTLD_LOCAL);

    ck_assert_msg(module, "%s", dlerror());
    return dlsym(module, "cbone_module");
}

#define RING "length=2*pi t_end=1 "
#define ROD "x0=0.5 length=2 t_end=1 "
#define WAVE(phase, height) "initial=1+sin(x)/2 exact=1+" height "*sin(x-(" phase "))/2"

/* Solutions that need no source. */
static const char *const closed_forms[] = {
    RING "velocity=1 " WAVE("t", "1"),
    RING "velocity=-0.7 " WAVE("-0.7*t", "1"),
    RING "diffusion=0.2 " WAVE("0", "exp(-0.2*t)"),
    RING "velocity=-1 diffusion=0.1 " WAVE("-t", "exp(-0.1*t)"),
    RING "velocity=0.5 dispersion=0.02 " WAVE("0.48*t", "1"),
    RING "velocity=cos(2*t) " WAVE("sin(2*t)/2", "1"),
    RING "diffusion=0.4*t " WAVE("0", "exp(-0.2*t^2)"),
    RING "velocity=sin(x)/2 initial=1 exact=1/(cosh(t/2)+sinh(t/2)*cos(x))",
    RING "nonlinearity=1 diffusion=0.3 initial=0.6*sin(x)/(2+cos(x)) "
         "exact=0.6*sin(x)/(2*exp(0.3*t)+cos(x))",
    "length=20 t_end=1 nonlinearity=3 dispersion=0.5 initial=soliton position=10 amplitude=0.5 "
    "exact=sech((x-10-t/2)/2)^2/2+sech((x+10-t/2)/2)^2/2+sech((x-30-t/2)/2)^2/2",
    "length=pi/2 t_end=1 diffusion=0.1 left=dirichlet:0 right=neumann:0 initial=sin(x) "
    "exact=exp(-0.1*t)*sin(x)",
    "length=2 t_end=1 diffusion=0.2 geometry=cylinder initial=exp(-x^2) "
    "right=dirichlet:exp(-4/(1+0.8*t))/(1+0.8*t) exact=exp(-x^2/(1+0.8*t))/(1+0.8*t)",
    "length=pi t_end=1 velocity=1 diffusion=0.5 left=dirichlet:0 right=robin:-1,1,-exp(pi-t) "
    "initial=exp(x)*sin(x) exact=exp(x-t)*sin(x)",
    "length=2 t_end=1 diffusion=0.2 left=dirichlet:exp(-0.2*t) right=outflow x0=pi-2 "
    "initial=cos(x)/cos(pi-2) exact=exp(-0.2*t)*cos(x)/cos(pi-2)"};

/* Equations whose source is made to suit f = 1 + sin(x - t)/2. */
#define F(x) "(1+sin(" x "-t)/2)"
#define F_X(x) "(cos(" x "-t)/2)"
#define DIRICHLET(side, x) side "=dirichlet:" F(x) " "
#define NEUMANN(side, x) side "=neumann:" F_X(x) " "
#define ROBIN(side, a, x) side "=robin:" a ",1," a "*" F(x) "+" F_X(x) " "
#define BOTH(kind) kind("left", "0.5") kind("right", "2.5")
#define ROBINS ROBIN("left", "-2", "0.5") ROBIN("right", "1.5", "2.5")

typedef struct {
    const char *value, *slope;
} Term;

static const Term none = {"0", "0"}, one = {"1", "0"}, backward = {"-0.8", "0"},
                  thin = {"0.2", "0"};
static const Term wavy = {"0.3+sin(x)", "cos(x)"}, onward = {"1+sin(x+t)/2", "cos(x+t)/2"};
static const Term layered = {"0.2+cos(x)/10", "-sin(x)/10"};
static const Term pulsing = {"0.2+cos(x+t)/10", "-sin(x+t)/10"};
static const Term cubic = {"f^3/6", F("x") "^2/2"};

static const struct {
    const char *domain;
    const Term *u, *D, *flux;
    double c, b, reaction;
} manufactured[] = {
    {RING, &none, &none, &none, 0, 0, 1},
    {RING, &backward, &thin, &none, 0, 0, 1},
    {RING, &wavy, &none, &none, 0, 0, 0},
    {RING, &onward, &layered, &none, 0, 0, 0},
    {RING, &none, &pulsing, &none, 0, 0, 0},
    {RING, &backward, &none, &none, 1, 0, 0},
    {RING, &none, &none, &cubic, 0, 0, 0},
    {RING, &one, &thin, &cubic, -0.5, 0.02, 1},
    {RING "pack=3,1,0.4 ", &one, &layered, &none, 0.5, 0, 0},
    {ROD BOTH(DIRICHLET), &backward, &thin, &none, 0, 0, 0},
    {ROD BOTH(NEUMANN), &none, &layered, &none, 0, 0, 1},
    {ROD ROBINS, &wavy, &pulsing, &none, 0.5, 0, 0},
    {ROD DIRICHLET("left", "0.5") "right=outflow ", &onward, &none, &none, 0, 0, 0},
    {ROD DIRICHLET("right", "2.5") "left=outflow ", &backward, &none, &none, -0.5, 0, 0},
    {ROD DIRICHLET("left", "0.5") "right=outflow ", &none, &none, &cubic, 0, 0, 1},
    {ROD NEUMANN("left", "0.5") "right=outflow ", &onward, &none, &none, 0, 0, 0},
    {ROD ROBIN("left", "-2", "0.5") "right=outflow ", &one, &none, &none, 0.5, 0, 0},
    {ROD ROBINS "geometry=cylinder ", &one, &layered, &none, 0, 0, 0},
    {ROD DIRICHLET("left", "0.5") "right=outflow geometry=cylinder ", &one, &none, &cubic, 0, 0, 0},
    {ROD BOTH(NEUMANN) "pack=1,0.5,0.3;2,1,0.2 ", &backward, &thin, &none, 0, 0, 1},
    {ROD BOTH(DIRICHLET) "pack=1,0.5,0.3 geometry=cylinder ", &none, &layered, &none, 0, 0, 0}};

enum { CASES = COUNT(closed_forms) + COUNT(manufactured), WORDS = 2048, POINTS = 32 };

static void case_words(int k, char words[WORDS])
{
    if (k < COUNT(closed_forms)) {
        snprintf(words, WORDS, "%s", closed_forms[k]);
        return;
    }
    const __auto_type m = &manufactured[k - COUNT(closed_forms)];
    char flux[256], curvature[512] = "";

    snprintf(flux, sizeof flux, "%s", m->flux == &none ? "0" : F("x") "^3/6");
    if (strstr(m->domain, "cylinder"))
        snprintf(curvature, sizeof curvature,
                 "+((%s+%g*" F("x") "/2)*" F("x") "+%s-(%s)*" F_X("x") ")/x", m->u->value, m->c,
                 flux, m->D->value);
    snprintf(words, WORDS,
             "%s velocity=%s diffusion=%s flux=%s nonlinearity=%g dispersion=%g "
             "initial=1+sin(x)/2 exact=" F("x") " source=(%s)*" F("x") "+(%s+%g*" F(
                 "x") "+%s-1-(%g)-(%s))*" F_X("x") "+(%s)*sin(x-t)/2%s%s",
             m->domain, m->u->value, m->D->value, m->flux->value, m->c, m->b, m->u->slope,
             m->u->value, m->c, m->flux->slope, m->b, m->D->slope, m->D->value, curvature,
             m->reaction ? "+" F("x") "^2-f^2" : "");
}

/* Twice the points, and a step that keeps its distance from the scheme's limit, if it has one. */
static CboneRun *refined(int i, const char *words, int n, CboneRun *coarse)
{
    const uint64_t needs = cbone_clock(coarse)->limit > 0 ? cbone_needs(coarse) : 0;
    const double shorter = needs & CBONE_DISPERSION ? 8 : needs & CBONE_DIFFUSION ? 4 : 2;

    return attempt("transport %s%s %s n=%d dt=%.17g", schemes[i].name, schemes[i].options, words, n,
                   cbone_clock(coarse)->dt / shorter);
}

static double stated_order(int i, const char *words, CboneRun *run)
{
    /* The implicit schemes take a slope in by a penalty where no diffusion carries it. */
    if (schemes[i].penalty && strstr(words, "right=outflow") && !strstr(words, "left=dirichlet"))
        return 1;
    if (schemes[i].split_order && cbone_needs(run) != CBONE_ADVECTION)
        return schemes[i].split_order;
    return fmin(descriptor(i)->order, 8);
}

/* Whether the scheme has its order on this case. On a coarse mesh two errors may partly cancel, so
 * finer pairs are tried too. */
static bool converges(int i, const char *words, CboneRun *coarse)
{
    if (cbone_status(coarse) == CBONE_FINISHED && descriptor(i)->traits & CBONE_RANDOM)
        return value(coarse, "error_l2") < /* twice its noise */
               0.06 * sqrt(value(coarse, "mass") * value(coarse, "max"));
    double order = NAN;

    for (int n = 2 * POINTS; n <= 8 * POINTS && cbone_status(coarse) == CBONE_FINISHED; n *= 2) {
        CboneRun *fine = refined(i, words, n, coarse);

        order = log2(value(coarse, "error_l2") / value(fine, "error_l2"));
        if (cbone_status(fine) == CBONE_FINISHED &&
            (value(fine, "error_l2") < 1e-9 || order > stated_order(i, words, fine) - 0.3))
            return true;
        coarse = fine;
    }
    fprintf(stderr, "%s: order %.2f %s\n    %s\n", schemes[i].name, order, cbone_message(coarse),
            words);
    return false;
}

START_TEST(has_its_order_on_all_that_it_claims)
{
    const CboneScheme *scheme = descriptor(_i);
    uint64_t shown = 0;
    int failures = 0;

    for (int k = 0; k < CASES; k++) {
        char words[WORDS];

        case_words(k, words);
        CboneRun *run =
            attempt("transport %s%s %s n=%d", scheme->name, schemes[_i].options, words, POINTS);
        const bool richardson =
            strcmp(scheme->name, "three-level") == 0 &&
            (cbone_needs(run) & (CBONE_DIFFUSION | CBONE_NONLINEARITY)) == CBONE_DIFFUSION;

        ck_assert_msg(cbone_status(run) != CBONE_BAD_INPUT, "%s: %s", words, cbone_message(run));
        if (cbone_needs(run) & ~scheme->handles)
            ck_assert_int_eq(cbone_status(run), CBONE_UNSUPPORTED);
        else if (richardson)
            ck_assert(warns(run, "unstable here for any dt"));
        else if (cbone_status(run) == CBONE_UNSUPPORTED) /* walls that feed particles */
            ck_assert(scheme->traits & CBONE_RANDOM && cbone_needs(run) & CBONE_WALLS);
        else if (converges(_i, words, run))
            shown |= cbone_needs(run);
        else
            failures++;
    }
    ck_assert_msg(failures == 0, "%s misses its order on %d cases", scheme->name, failures);
    ck_assert_uint_eq(shown, scheme->handles);
}

/* Closed systems: periodic, or with walls that nothing crosses. */
static const char *const closed[] = {
    "velocity=-1 initial=box",
    "velocity=1 nonlinearity=1 diffusion=0.5",
    "nonlinearity=1 dispersion=0.5 initial=soliton",
    "flux=f^3 diffusion=0.3",
    "velocity=sin(pi*x/32)/2 diffusion=1+cos(pi*x/32+t)/2",
    "velocity=1 diffusion=0.5 pack=20,4,0.3",
    "diffusion=2 left=neumann:0 right=neumann:0 position=4",
    "velocity=-0.5 diffusion=1 left=robin:0.5,1,0 right=robin:0.5,1,0 position=4",
    "diffusion=1+x/64 geometry=cylinder right=neumann:0 position=4"};

/* Between walls, weno5 conserves Gregory's sum rather than the trapezoid's. */
static double conserved(CboneRun *run)
{
    const CboneMesh *mesh;
    const double *f = cbone_get_field(run, NULL, &mesh), *last = f + mesh->points - 1;
    const bool gregory = strcmp(cbone_scheme_name(run), "weno5") == 0 && !mesh->period;

    return value(run, "mass") + gregory * mesh->spacing / 12 * (f[1] - f[0] + last[-1] - last[0]);
}

START_TEST(conserves_mass_if_it_says_so)
{
    const CboneScheme *scheme = descriptor(_i);

    for (int k = 0; k < (scheme->traits & CBONE_CONSERVATIVE ? COUNT(closed) : 1); k++) {
        char words[WORDS];

        snprintf(words, WORDS, "transport %s%s %s n=67", scheme->name, schemes[_i].options,
                 closed[k]);
        CboneRun *first = attempt("%s t_end=0", words);

        if (cbone_needs(first) & ~scheme->handles)
            continue;
        const double change = conserved(solve("%s t_end=9", words)) / conserved(first) - 1;

        ck_assert_msg(fabs(change) < 1e-12, "%s: the mass changes by %g", words, change);
    }
}

/* Odd sizes, large enough for threads, with steps that do not fill whole leaps. */
static const char *const large[] = {
    "velocity=-1 n=10125 length=10125 dt=0.3 t_end=21 initial=cosine width=9",
    "velocity=1+sin(x)/4 diffusion=0.1 n=20625 length=20625 dt=0.3 t_end=0.9 initial=cosine",
    "nonlinearity=1 diffusion=0.1 n=20625 length=20625 dt=0.3 t_end=0.9 initial=cosine",
    "velocity=1 diffusion=0.1 left=dirichlet:0 right=outflow n=20625 length=20625 dt=0.3 "
    "t_end=0.9"};

START_TEST(gives_the_same_bits_on_any_threads_and_in_any_leaps)
{
    const CboneScheme *scheme = descriptor(_i);

    for (int k = 0; k < COUNT(large); k++) {
        use_threads(2);
        CboneRun *together =
            attempt("transport %s%s %s", scheme->name, schemes[_i].options, large[k]);

        if (cbone_needs(together) & ~scheme->handles)
            continue;
        use_threads(1);
        CboneRun *singly = start("transport %s%s %s", scheme->name, schemes[_i].options, large[k]);

        while (cbone_advance(singly, 1) == CBONE_CONTINUE)
            ;
        ck_assert_int_eq(cbone_status(together), CBONE_FINISHED);
        ck_assert_msg(field_distance(together, singly) == 0, "%s, %s: they differ by %g",
                      scheme->name, large[k], field_distance(together, singly));
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, has_its_order_on_all_that_it_claims, 0, COUNT(schemes));
    tcase_add_loop_test(tests, conserves_mass_if_it_says_so, 0, COUNT(schemes));
    tcase_add_loop_test(tests, gives_the_same_bits_on_any_threads_and_in_any_leaps, 0,
                        COUNT(schemes));
}
