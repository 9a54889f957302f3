/* A step's polynomial is not made to start where the last one ended. The gap is of the size of the
 * error within the step, and its square, relative to u, of the error that the step hands on.
 *
 * Data that the collocation points miss leave no gap. So each formula of t is also integrated over
 * the step on a finer rule, and compared with its polynomial through those points.
 */
#include "guard.h"

#include <cbone/kit/quadrature.h>
#include <math.h>

/* The first EVERY steps are all examined. After those, a step is skipped for each THINNING done. */
enum { EVERY = 512, THINNING = 32, PANELS = 512, GAUSS = 3, PLACES = 4 };
enum { MISSED, TOTAL, SUMS };

struct Signal {
    const char *name;
    CboneFormula *formula;
    int places;
    const double *x[PLACES];
    double *sum;
    Signal *next;
};

Guard guard_new(CboneRun *run, const Material *material)
{
    return (Guard){.material = material,
                   .tally = (Tally *)cbone_array(run, sizeof(Tally) / sizeof(double))};
}

void guard_follow(CboneRun *run, Guard *guard, const char *name, CboneFormula *formula,
                  ptrdiff_t places, const double *x)
{
    if (!formula || !cbone_formula_uses(formula, "t"))
        return;
    for (const Signal *old = guard->signals; old; old = old->next)
        if (old->formula == formula)
            return;
    Signal *signal = CBONE_NEW(run, Signal, 1);

    *signal = (Signal){.name = name,
                       .formula = formula,
                       .places = places > 1 && varies_in_space(formula) ? PLACES : 1,
                       .sum = cbone_array(run, SUMS),
                       .next = guard->signals};
    for (ptrdiff_t k = 0; k < signal->places && x; k++)
        signal->x[k] = x + (3 * k + 1) * places / (3 * PLACES + 1) * guard->material->dimension;
    guard->signals = signal;
}

static double sample(const Guard *guard, const Signal *signal, int place, double t)
{
    return signal->x[place] ? material_sample(guard->material, signal->formula, signal->x[place], t)
                            : cbone_eval_unchecked(signal->formula, &t);
}

/* Adds what the step misses of the signal's integral, as if it lasted for `span`. */
static void compare(const Guard *guard, const Signal *signal, int place,
                    const CboneMemoryStep *step, double span)
{
    const int panels = (int)fmax(2, PANELS * step->h / guard->material->form.t_end);
    double z[GAUSS], w[GAUSS], known[MOST], basis[MOST], coarse = 0, fine = 0, size = 0;

    cbone_gauss_legendre(GAUSS, z, w);
    cbone_rule_move(GAUSS, 0, 1, z, w);
    for (int l = 0; l < step->points; l++)
        known[l] = sample(guard, signal, place, step->t + step->c[l] * step->h);
    for (int g = 0; g < GAUSS; g++) {
        cbone_lagrange(step->points, step->c, z[g], basis);
        for (int l = 0; l < step->points; l++)
            coarse += w[g] * basis[l] * known[l];
        for (int k = 0; k < panels; k++) {
            const double f = sample(guard, signal, place, step->t + (k + z[g]) / panels * step->h);

            fine += w[g] * f / panels;
            size += w[g] * fabs(f) / panels;
        }
    }
    if (!isfinite(fine - coarse))
        return;
    signal->sum[MISSED] += span * fabs(fine - coarse);
    signal->sum[TOTAL] += span * size;
}

/* Whether u may rightly leave the step's start abruptly: with the data, or like a power of t. */
static bool starts_abruptly(const Guard *guard, const CboneMemoryStep *step)
{
    for (const Signal *signal = guard->signals; signal; signal = signal->next)
        for (int k = 0; k < signal->places; k++) {
            const double before = sample(guard, signal, k, fmax(0, step->t - 1e-9 * step->h));
            const double after = sample(guard, signal, k, step->t + 1e-9 * step->h);
            const double later = sample(guard, signal, k, step->t + 1e-3 * step->h);

            if (!(fabs(after - before) <= fabs(later - after)))
                return true;
        }
    return step->t == 0 && guard->material->form.singularity > 0;
}

/* The largest over the unknowns of |sum_l rule[l] y[l] - u|, or of the sum alone. */
static double apply(const CboneMemory *form, const CboneMemoryStep *step, const double *rule,
                    bool less_u)
{
    double most = 0;

    for (ptrdiff_t i = 0; i < form->n; i++) {
        double sum = less_u ? -form->u[i] : 0;

        for (ptrdiff_t l = 0; l < step->points; l++)
            sum += rule[l] * step->y[l * form->n + i];
        most = fabs(sum) > most && isfinite(sum) ? fabs(sum) : most;
    }
    return most;
}

/* The highest Legendre coefficient: the divided difference over binomial(2 degree, degree). */
static double highest_term(const CboneMemory *form, const CboneMemoryStep *step)
{
    static const double binomial[MOST] = {1, 2, 6, 20, 70};
    double rule[MOST];

    for (int l = 0; l < step->points; l++) {
        rule[l] = 1 / binomial[step->points - 1];
        for (int k = 0; k < step->points; k++)
            rule[l] /= k == l ? 1 : step->c[l] - step->c[k];
    }
    return apply(form, step, rule, false);
}

/* Where the gap says nothing, the first term left out is guessed from the last one kept. */
static double gap_of(const Guard *guard, const CboneMemoryStep *step)
{
    const CboneMemory *form = &guard->material->form;
    double start[MOST];

    if (step->c[0] > 0 && !starts_abruptly(guard, step)) {
        cbone_lagrange(step->points, step->c, 0, start);
        return apply(form, step, start, true);
    }
    const double last = step->points > 1 ? highest_term(form, step) : 0;

    return last > 0 ? last * pow(last / guard->tally->largest, 1.0 / (step->points - 1)) : 0;
}

void guard_examine(CboneRun *run, const Guard *guard, const CboneMemoryStep *step)
{
    const int64_t done = cbone_clock(run)->step, stride = done < EVERY ? 1 : done / THINNING;
    Tally *tally = guard->tally;

    for (ptrdiff_t i = 0; i < step->points * guard->material->form.n; i++)
        if (fabs(step->y[i]) > tally->largest)
            tally->largest = fabs(step->y[i]);
    const double gap = gap_of(guard, step);

    if (gap > tally->worst) {
        tally->worst = gap;
        tally->worst_at = step->t;
    }
    tally->gaps = hypot(tally->gaps, gap * sqrt((double)stride));
    tally->next = step->t + ((double)stride - 0.5) * step->h;
    for (const Signal *signal = guard->signals; signal; signal = signal->next)
        for (int k = 0; k < signal->places; k++)
            compare(guard, signal, k, step, (double)stride * step->h);
}

void guard_report(CboneRun *run, const Guard *guard)
{
    const Tally *tally = guard->tally;
    const CboneMemory *form = &guard->material->form;

    if (cbone_clock(run)->step < form->steps)
        return;
    if (tally->worst > MOST_MISSED * tally->largest)
        cbone_warn(
            run,
            "the steps do not resolve the solution, least of all from t=%g, so it may be "
            "far off; raise steps%s",
            tally->worst_at,
            tally->worst_at == 0 ? ", or grading if only the start is fast"
            : guard->signals
                ? ", and if the data jump there at a time T, end a step at T and write t<=T or t>T"
                : "");
    else if (tally->gaps > sqrt(MOST_MISSED) * tally->largest)
        cbone_warn(run, "the steps barely resolve the solution, and their errors add up over so "
                        "long a run; raise steps");
    for (const Signal *signal = guard->signals; signal; signal = signal->next)
        if (signal->sum[MISSED] > MOST_MISSED * signal->sum[TOTAL])
            cbone_warn(run,
                       "the steps do not resolve %s, which changes between their points; raise "
                       "steps",
                       signal->name);
}
