/* Product integration: W = int k(T,s) (T-s)^(-a) L_l(s) ds over a step, accurate to rounding.
 *
 * The integral runs back in time, by y = (distance from its upper limit)/h. A panel that reaches
 * s = T takes a Gauss-Jacobi rule, which absorbs the singularity; others take a short Lobatto rule
 * and then a long one. A panel is halved until its rule resolves the kernel, so a relaxation much
 * faster than the step, a cusp or a jump costs time and not accuracy.
 */
#include "weights.h"

#include <cbone/kit/quadrature.h>
#include <math.h>
#include <string.h>

enum { SHORT = 9, LONG = 17, JACOBI = 12, PROBES = 5, MOST_PANELS = 4000 };

/* A rule's error is about the square of the terms that it only just resolves. */
static const double RESOLVED = 2e-8;

/* On [0,1]. Each check is a sum of the samples that vanishes if they are resolved. */
typedef struct {
    int n, checks;
    double y[LONG], w[LONG], check[PROBES][LONG];
} Rule;

struct CboneMemoryRules {
    Rule near, quick, thorough;
    double *samples; /* LONG x sites */
    double size;     /* of int |k| over this step: what older weights are small against */
};

typedef struct {
    CboneRun *run;
    const CboneMemory *memory;
    const CboneMemoryStep *step;
    double T, from, h;
    double lag, top; /* T - s, and (s - from)/h, at the upper limit */
    double *w;
    double size, doubt; /* of int |k|, and of the error in panels that could not be halved */
    double scale;       /* of int |k|, as the probes near s = T suggest it */
    int panels;
} Integral;

static void lobatto_rule(int n, Rule *rule)
{
    *rule = (Rule){.n = n, .checks = 2};
    cbone_gauss_lobatto(n, rule->y, rule->w);
    cbone_rule_move(n, 0, 1, rule->y, rule->w);
    cbone_lagrange_null_rules(n, rule->y, rule->check[0], rule->check[1]);
}

/* For int y^(-a) f(y) dy. Points of no weight, at y = 1 and ever nearer to 0, check the interpolant
 * where the rule itself is blind. */
static void jacobi_rule(double a, Rule *rule)
{
    *rule = (Rule){.n = JACOBI + PROBES, .checks = PROBES};
    cbone_gauss_jacobi(JACOBI, 0, -a, rule->y, rule->w);
    cbone_rule_move(JACOBI, 0, 1, rule->y, rule->w);
    for (int i = 0; i < JACOBI; i++)
        rule->w[i] *= pow(2, a);
    for (int k = 0; k < PROBES; k++) {
        rule->y[JACOBI + k] = pow(300, -k);
        cbone_lagrange(JACOBI, rule->y, rule->y[JACOBI + k], rule->check[k]);
        rule->check[k][JACOBI + k] = -1;
    }
}

CboneMemoryRules *memory_rules(CboneRun *run)
{
    const CboneMemory *memory = cbone_memory_of(run);
    CboneMemoryRules *rules = CBONE_NEW(run, CboneMemoryRules, 1);

    jacobi_rule(memory->singularity, &rules->near);
    lobatto_rule(SHORT, &rules->quick);
    lobatto_rule(LONG, &rules->thorough);
    rules->samples = CBONE_NEW(run, double, LONG * memory->sites);
    return rules;
}

/* Below this, t - s in a formula has lost its digits. A convolution is taken at s = 0. */
static double least_lag(const Integral *in)
{
    return in->memory->convolution ? 1e-100 * in->h : 1e-14 * in->T;
}

static void sample(const Integral *in, double y, double factor, double *k)
{
    const CboneMemory *memory = in->memory;
    const double lag = fmax(in->lag + in->h * y, least_lag(in));
    const double s = fmax(fmin(in->from + in->h * (in->top - y), in->T - least_lag(in)), 0);

    memory->kernel(memory, memory->convolution ? lag : in->T, memory->convolution ? 0 : s, k);
    for (ptrdiff_t a = 0; a < memory->sites; a++) {
        if (!isfinite(k[a]))
            cbone_refuse(in->run,
                         "the kernel is %s at t=%g, s=%g; it must be finite for 0 <= s < t",
                         isnan(k[a]) ? "NaN" : "infinite", in->T, s);
        k[a] *= factor;
    }
}

/* Samples a panel by a rule, scaled so that W += sum w[i] L_l(y_i) sample[i]. Returns the largest
 * check, and stores the largest int |k|. */
static double sample_panel(Integral *in, const Rule *rule, double low, double high, double *size)
{
    const CboneMemoryRules *rules = in->step->rules;
    const ptrdiff_t sites = in->memory->sites;
    const double a = in->memory->singularity, width = in->h * (high - low);
    double rough = 0;

    for (int i = 0; i < rule->n; i++) {
        const double y = low + (high - low) * rule->y[i];
        const double lag = rule == &rules->near ? width : in->lag + in->h * y;

        sample(in, y, a > 0 ? width * pow(lag, -a) : width, rules->samples + i * sites);
    }
    *size = 0;
    for (ptrdiff_t site = 0; site < sites; site++) {
        const double *k = rules->samples + site;
        double sum = 0;

        for (int i = 0; i < rule->n; i++)
            sum += rule->w[i] * fabs(k[i * sites]);
        for (int i = JACOBI; i < rule->n && rule == &rules->near; i++)
            in->scale = fmax(in->scale, rule->y[i] * fabs(k[i * sites]));
        *size = sum > *size ? sum : *size;
        for (int check = 0; check < rule->checks; check++) {
            sum = 0;
            for (int i = 0; i < rule->n; i++)
                sum += rule->check[check][i] * k[i * sites];
            rough = fabs(sum) > rough ? fabs(sum) : rough;
        }
    }
    return rough;
}

static void add_panel(Integral *in, const Rule *rule, double low, double high)
{
    const ptrdiff_t sites = in->memory->sites;

    for (int i = 0; i < rule->n && rule->w[i] != 0; i++) {
        const double *k = in->step->rules->samples + i * sites;
        double basis[CBONE_MEMORY_MOST_POINTS];

        cbone_lagrange(in->step->points, in->step->c, in->top - low - (high - low) * rule->y[i],
                       basis);
        for (int l = 0; l < in->step->points; l++)
            for (ptrdiff_t site = 0; site < sites; site++)
                in->w[l * sites + site] += rule->w[i] * basis[l] * k[site];
    }
}

/* The older half comes first, so that `size` is known when the panels get small. */
static void integrate(Integral *in, double low, double high)
{
    const CboneMemoryRules *rules = in->step->rules;
    const Rule *rule = in->lag == 0 && low == 0 ? &rules->near
                       : in->panels == 0        ? &rules->quick
                                                : &rules->thorough;
    double size;
    const double rough = sample_panel(in, rule, low, high, &size);
    const bool resolved =
        rough <= RESOLVED * size || rough <= 1e-15 * (rules->size + in->size + in->scale) + 1e-290;
    const bool least = in->h * (high - low) < 4 * least_lag(in) || high - low < 1e-15 * high;

    if (++in->panels > MOST_PANELS || resolved || least) {
        add_panel(in, rule, low, high);
        in->size += size;
        in->doubt += resolved ? 0 : fmin(rough, size);
    } else if (rule == &rules->quick) {
        integrate(in, low, high);
    } else {
        integrate(in, (low + high) / 2, high);
        integrate(in, low, (low + high) / 2);
    }
}

/* Over the step of length h that starts at `from`, up to the part `top` of it. Returns int |k|. */
static double weigh(CboneRun *run, const CboneMemoryStep *step, int j, Integral in)
{
    in.run = run;
    in.memory = cbone_memory_of(run);
    in.step = step;
    in.T = step->t + step->c[j] * step->h;
    memset(in.w, 0, step->points * in.memory->sites * sizeof(double));
    if (in.top * in.h > 0)
        integrate(&in, 0, in.top);
    if (in.doubt > 1e-8 * (in.size + step->rules->size))
        cbone_refuse(run,
                     "the kernel is too rough to integrate at t=%g, for s from %g to %g; if it "
                     "holds a factor (t-s)^(-a), take that out and give singularity=a, with a < 1",
                     in.T, in.from, in.from + in.top * in.h);
    return in.size;
}

void memory_own_weights(CboneRun *run, CboneMemoryStep *step)
{
    const ptrdiff_t row = step->points * cbone_memory_of(run)->sites;
    double size = 0;

    step->rules->size = 0;
    for (int j = 0; j < step->points; j++)
        size = weigh(
            run, step, j,
            (Integral){
                .from = step->t, .h = step->h, .top = step->c[j], .w = step->weight + j * row});
    step->rules->size = size;
}

void cbone_memory_weights(CboneRun *run, const CboneMemoryStep *step, int j, double from, double to,
                          double *w)
{
    weigh(run, step, j,
          (Integral){.from = from,
                     .h = to - from,
                     .lag = (step->t - to) + step->c[j] * step->h,
                     .top = 1,
                     .w = w});
}
