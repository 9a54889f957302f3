/* The rod's integrals. (E u')' = g gives the force F = E u' = G + c, with G = int_0^x g, and c
 * follows from int F/E = right - left.
 *
 * Gauss's rule is applied on panels that are short whatever n is, and that end at every node and at
 * every jump of E or g.
 */
#include "rod.h"

#include <cbone/kit/quadrature.h>
#include <math.h>
#include <stdlib.h>

enum { POINTS = 4, PANELS = 4096, OTHER_CUTS = 1000 };

typedef struct {
    CboneRun *run;
    CboneFormula *load, *modulus; /* the second is NULL for a list */
    double *segment;
    int segments;
    double *end; /* of the panels, rising, before the nodes divide them further */
    ptrdiff_t ends;
    double t[POINTS], w[POINTS];    /* the rule on [0,1] */
    double partial[POINTS][POINTS]; /* weights for the integral from 0 to t[q] */
} Material;

/* The quadrature points of one panel. `at` is where the next panel begins. */
typedef struct {
    double x[POINTS], w[POINTS], modulus[POINTS], load[POINTS], force[POINTS];
    double at, force_there;
    ptrdiff_t end;
} Panel;

static void make_rule(Material *m)
{
    cbone_gauss_legendre(POINTS, m->t, m->w);
    cbone_rule_move(POINTS, 0, 1, m->t, m->w);
    for (int q = 0; q < POINTS; q++)
        for (int p = 0; p < POINTS; p++) {
            double lagrange[POINTS];

            cbone_lagrange(POINTS, m->t, m->t[q] * m->t[p], lagrange);
            for (int j = 0; j < POINTS; j++)
                m->partial[q][j] += m->t[q] * m->w[p] * lagrange[j];
        }
}

static void read_modulus(CboneRun *run, Material *m)
{
    const char *text = cbone_text(run, "modulus");
    char **items = cbone_split(run, text, ',', &m->segments);

    if (m->segments == 1) {
        m->modulus = cbone_formula_parse(run, "modulus", text, "x");
        return;
    }
    m->segment = CBONE_NEW(run, double, m->segments);
    for (int s = 0; s < m->segments; s++) {
        m->segment[s] = cbone_number(run, "modulus", items[s]);
        if (m->segment[s] <= 0)
            cbone_refuse(run, "modulus: segment %d has %g, and each must be positive", s + 1,
                         m->segment[s]);
    }
}

/* Halves [a,b] towards the greater change in f. Only at a jump does that change not shrink. */
static void add_any_jump(Material *m, CboneFormula *f, double a, double b)
{
    double fa = cbone_eval_unchecked(f, &a), fb = cbone_eval_unchecked(f, &b);
    const double least = fabs(fb - fa) / 16;

    while (b - a > 1e-15) {
        const double middle = (a + b) / 2, there = cbone_eval_unchecked(f, &middle);
        const bool first_half = fabs(there - fa) > fabs(fb - there);

        *(first_half ? &b : &a) = middle;
        *(first_half ? &fb : &fa) = there;
        if (!(fabs(fb - fa) > least && isfinite(least)))
            return;
    }
    m->end[m->ends++] = b;
}

static int rising(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void find_panels(Material *m)
{
    m->end = CBONE_NEW(m->run, double, 3 * PANELS + m->segments);
    for (int p = 0; p < PANELS; p++) {
        const double a = (double)p / PANELS, b = (double)(p + 1) / PANELS;

        m->end[m->ends++] = b;
        add_any_jump(m, m->load, a, b);
        if (m->modulus)
            add_any_jump(m, m->modulus, a, b);
    }
    for (int s = 1; s < m->segments; s++)
        m->end[m->ends++] = (double)s / m->segments;
    qsort(m->end, m->ends, sizeof(double), rising);
}

static double modulus_at(const Material *m, double x)
{
    if (!m->modulus)
        return m->segment[x < 1 ? (int)(x * m->segments) : m->segments - 1];
    const double modulus = cbone_eval(m->modulus, &x);

    if (modulus <= 0)
        cbone_refuse(m->run, "modulus=%s is %.3g at x=%.3g; it must be positive along the rod",
                     cbone_text(m->run, "modulus"), modulus, x);
    return modulus;
}

/* Moves on to the next panel, unless the last one reached `node`. */
static bool next_panel(const Material *m, Panel *p, double node)
{
    if (p->at >= node)
        return false;
    while (m->end[p->end] <= p->at)
        p->end++;
    const double end = fmin(m->end[p->end], node), length = end - p->at;

    for (int q = 0; q < POINTS; q++) {
        p->x[q] = p->at + length * m->t[q];
        p->w[q] = length * m->w[q];
        p->modulus[q] = modulus_at(m, p->x[q]);
        p->load[q] = cbone_eval(m->load, &p->x[q]);
    }
    for (int q = 0; q < POINTS; q++) {
        p->force[q] = p->force_there;
        for (int j = 0; j < POINTS; j++)
            p->force[q] += length * m->partial[q][j] * p->load[j];
    }
    for (int q = 0; q < POINTS; q++)
        p->force_there += p->w[q] * p->load[q];
    p->at = end;
    return true;
}

/* c = F(0). Its panels are cut at other places than the elements' are. */
static double end_force(const Material *m, const Rod *rod)
{
    double compliance = 0, stretch = 0;
    Panel p = {0};

    for (int cut = 1; cut <= OTHER_CUTS; cut++)
        while (next_panel(m, &p, sqrt((double)cut / OTHER_CUTS)))
            for (int q = 0; q < POINTS; q++) {
                compliance += p.w[q] / p.modulus[q];
                stretch += p.w[q] * p.force[q] / p.modulus[q];
            }
    return (rod->right - rod->left - stretch) / compliance;
}

/* The mean of u', weighted by E, and the squares about it are gathered by Welford's update, since
 * int E u'^2 less the mean's share would cancel to nothing on a fine mesh. */
static void integrate_element(const Material *m, Panel *p, Rod *rod, ptrdiff_t e)
{
    const double n = (double)rod->n;
    double weight = 0, mean = 0, rise = 0;

    while (next_panel(m, p, (double)(e + 1) / n))
        for (int q = 0; q < POINTS; q++) {
            const double slope = p->force[q] / p->modulus[q], w = p->w[q] * p->modulus[q];
            const double t = p->x[q] * n - (double)e, off = slope - mean;

            weight += w;
            mean += off * (w / weight);
            rod->misfit += w * off * (slope - mean);
            rod->norm += w * slope * slope;
            rise += p->w[q] * slope;
            rod->load[e] += p->w[q] * p->load[q] * (1 - t);
            rod->load[e + 1] += p->w[q] * p->load[q] * t;
        }
    rod->stiffness[e] = weight * n * n;
    rod->stretch[e] = mean / n;
    rod->exact[e + 1] = rod->exact[e] + rise;
}

Rod *rod_new(CboneRun *run)
{
    const ptrdiff_t n = cbone_integer(run, "n");
    Material m = {.run = run, .load = cbone_formula(run, "load")};
    Rod *rod = CBONE_NEW(run, Rod, 1);

    cbone_require_memory(run, 80.0 * n, "rod");
    *rod = (Rod){.n = n,
                 .left = cbone_real(run, "left"),
                 .right = cbone_real(run, "right"),
                 .stiffness = CBONE_NEW(run, double, n),
                 .stretch = CBONE_NEW(run, double, n),
                 .load = CBONE_NEW(run, double, n + 1),
                 .exact = CBONE_NEW(run, double, n + 1)};
    read_modulus(run, &m);
    make_rule(&m);
    find_panels(&m);

    Panel panel = {.force_there = end_force(&m, rod)};

    rod->exact[0] = rod->left;
    for (ptrdiff_t e = 0; e < n; e++) {
        integrate_element(&m, &panel, rod, e);
        if (e % 65536 == 0)
            cbone_progress(run, -1);
    }
    /* c came from other panels, so this gap measures the quadrature. */
    const double gap = fabs(rod->exact[n] - rod->right);
    double size = 0;

    for (ptrdiff_t j = 0; j <= n; j++)
        size = fmax(size, fabs(rod->exact[j]));
    if (gap > 1e-6 * size)
        cbone_warn(run,
                   "load or modulus varies too sharply for the quadrature: the exact solution, "
                   "and so the errors, are off by about %.1g",
                   gap);
    cbone_free(run, m.end);
    return rod;
}
