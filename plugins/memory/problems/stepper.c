/* One step of a body. With K[c] the stiffness matrix of a coefficient c, its points are coupled by
 *
 *   K[E_j] y_j - sum_l K[R_j weight_jl] y_l = f_j + K[R_j] past_j
 *
 * If all these coefficients are multiples of one modulus E0, the matrix is S (x) K[E0] with S
 * small. So K[E0] is factorised once, and a step costs a substitution for each point. Otherwise S
 * holds the mean multiples, and that product preconditions generalised conjugate residuals (GCR),
 * which only apply the true matrix cell by cell.
 */
#include "body.h"

#include <math.h>
#include <string.h>

enum { RESTART = 40, MOST_ITERATIONS = 2000 };

static const double TOLERANCE = 1e-13;
static const double MOST_SPREAD = 4; /* of E/E0 over the body, before E0 is renewed */

struct Stepper {
    int32_t *equation; /* of each unknown, or -1 if it is held */
    CboneElements elements;
    CboneLinear *system;
    CboneSparse *matrix;
    CboneRun *solver;
    double *first;              /* the modulus at t = 0 */
    const double *E0;           /* the one that is factorised */
    double *steady;             /* the loads that do not depend on t */
    double *E[MOST];            /* at the points of the step */
    double inverse[MOST][MOST]; /* of S */
    bool exact;                 /* whether S (x) K[E0] is the matrix itself */
    double *m, *z, *p[RESTART], *q[RESTART];
};

static void cell_matrix(const void *data, ptrdiff_t e, double *k)
{
    const Body *body = data;
    const ptrdiff_t d = body->mesh.dimension, size = body->cells->nodes * d;

    for (ptrdiff_t point = e * body->cells->gauss; point < (e + 1) * body->cells->gauss; point++) {
        const double *g = body->cells->gradient + point * size;
        const double w = body->cells->measure[point] * body->stepper->E0[point];

        for (ptrdiff_t a = 0; a < size; a += d)
            for (ptrdiff_t b = 0; b < size; b += d)
                for (ptrdiff_t i = 0; i < d; i++)
                    for (ptrdiff_t j = 0; j < d; j++) {
                        k[(a + i) * size + b + j] += w * (body->lambda * (g[a + i] * g[b + j]) +
                                                          body->mu * (g[a + j] * g[b + i]));
                        k[(a + i) * size + b + i] += w * body->mu * (g[a + j] * g[b + j]);
                    }
    }
}

static void add_loads(const Body *body, bool steady, double t, double *f)
{
    const int d = body->mesh.dimension;

    for (const Load *load = body->loads; load; load = load->next)
        for (int c = 0; c < d; c++) {
            const Cells *cells = load->cells;
            CboneFormula *formula = load->value[load->pressure ? 0 : c];

            if (!formula || cbone_formula_uses(formula, "t") == steady)
                continue;
            for (ptrdiff_t point = 0; point < cells->cells * cells->gauss; point++) {
                const int32_t *node = cells->node + point / cells->gauss * cells->nodes;
                const double *shape = cells->shape[point % cells->gauss];
                const double force =
                    material_value(&body->material, formula, cells->x + point * d, t) *
                    cells->measure[point] * (load->pressure ? -cells->normal[3 * point + c] : 1);

                for (int a = 0; a < cells->nodes; a++)
                    f[(ptrdiff_t)node[a] * d + c] += shape[a] * force;
            }
        }
}

/* For multigrid: which node each equation belongs to, and the rigid motions. */
static void describe_nodes(CboneRun *run, const Body *body, CboneLinear *system)
{
    int32_t *node = CBONE_NEW(run, int32_t, system->n);
    double *modes = CBONE_NEW(run, double, 6 * system->n);

    for (ptrdiff_t i = 0; i < body->material.form.n; i++) {
        const ptrdiff_t row = body->stepper->equation[i];
        double motion[6];

        if (row < 0)
            continue;
        node[row] = (int32_t)(i / 3);
        rigid_motions(&body->mesh, i, motion);
        for (int k = 0; k < 6; k++)
            modes[k * system->n + row] = motion[k];
    }
    system->node = node;
    system->modes = modes;
    system->mode_count = 6;
}

static void stepper_new(CboneRun *run, Body *body)
{
    const Cells *cells = body->cells;
    const CboneMemory *form = &body->material.form;
    const int d = body->mesh.dimension, size = cells->nodes * d;
    Stepper *at = body->stepper = CBONE_NEW(run, Stepper, 1);
    int32_t *unknown = CBONE_NEW(run, int32_t, cells->cells * size), equations = 0;

    at->equation = CBONE_NEW(run, int32_t, form->n);
    for (ptrdiff_t i = 0; i < form->n; i++)
        at->equation[i] = body->held[i] ? -1 : equations++;
    for (ptrdiff_t i = 0; i < cells->cells * size; i++)
        unknown[i] = at->equation[(ptrdiff_t)cells->node[i / d] * d + i % d];
    at->elements = (CboneElements){.count = cells->cells,
                                   .size = size,
                                   .unknown = unknown,
                                   .matrix = cell_matrix,
                                   .data = body};
    at->system = cbone_linear_new(run, equations);
    at->system->definite = at->system->symmetric = true;
    if (d == 3)
        describe_nodes(run, body, at->system);
    at->first = CBONE_NEW(run, double, cells->cells * cells->gauss);
    body_modulus(run, body, 0, at->first);
    at->steady = CBONE_NEW(run, double, form->n);
    add_loads(body, true, 0, at->steady);
    at->m = CBONE_NEW(run, double, form->size);
    at->z = CBONE_NEW(run, double, MOST * form->n);
}

static void factorise(CboneRun *run, Stepper *at, const double *E0)
{
    at->E0 = E0;
    if (at->system->n == 0)
        return;
    if (at->solver) {
        cbone_nested_close(at->solver);
        cbone_sparse_free(run, at->matrix);
    }
    at->system->sparse = at->matrix = cbone_sparse_assemble(run, at->system->n, &at->elements);
    at->solver = cbone_nested(run, "solver", at->system, 0);
}

typedef struct {
    double low, high;
} Range;

static void widen(Range *range, double value)
{
    range->low = value < range->low ? value : range->low;
    range->high = value > range->high ? value : range->high;
}

/* Samples the modulus. The choice of E0 depends on this step alone, as a resumed run needs. */
static void age(CboneRun *run, const Body *body, const CboneMemoryStep *step)
{
    Stepper *at = body->stepper;
    const ptrdiff_t points = body->cells->cells * body->cells->gauss;
    const bool ages = cbone_formula_uses(body->modulus, "t");
    Range ratio = {INFINITY, 0};

    for (int j = 0; j < step->points; j++) {
        if (!at->E[j])
            at->E[j] = ages ? CBONE_NEW(run, double, points) : at->first;
        if (ages)
            body_modulus(run, body, step->t + step->c[j] * step->h, at->E[j]);
    }
    const double *middle = at->E[step->points / 2];

    for (ptrdiff_t i = 0; i < points && ages; i++)
        widen(&ratio, middle[i] / at->first[i]);
    if (ratio.high > MOST_SPREAD * ratio.low)
        factorise(run, at, middle);
    else if (at->E0 != at->first)
        factorise(run, at, at->first);
}

/* Stores S, from the middle of each coefficient's range. Returns whether that is all there is. */
static bool mean_multiples(const Body *body, const CboneMemoryStep *step)
{
    Stepper *at = body->stepper;
    const int n = step->points, gauss = body->cells->gauss;
    bool exact = true;

    for (int j = 0; j < n; j++)
        for (int l = 0; l < n; l++) {
            const double *E = at->E[j], *w = step->weight + (j * n + l) * body->material.form.sites;
            Range range = {INFINITY, -INFINITY};

            for (ptrdiff_t e = 0; e < body->cells->cells; e++)
                for (int g = 0; g < gauss; g++) {
                    const ptrdiff_t i = e * gauss + g;
                    double weight = body->slots ? 0 : *w;

                    for (int a = 0; a < body->slots; a++)
                        weight += body->share[g][a] * w[body->slot[e * body->slots + a]];
                    weight *= body->profile[i] * (body->relative ? E[i] : 1);
                    widen(&range, ((j == l) * E[i] - weight) / at->E0[i]);
                }
            at->inverse[j][l] = (range.low + range.high) / 2;
            exact = exact && range.high - range.low <= 1e-14 * E[0] / at->E0[0];
        }
    return exact;
}

/* f_j -= the resistance to y, whose memory starts from `past`, or from nothing if that is NULL. */
static void resist(const Body *body, const CboneMemoryStep *step, const double *y,
                   const double *past, double *f)
{
    const CboneMemory *form = &body->material.form;
    const Stepper *at = body->stepper;

    for (ptrdiff_t j = 0; j < step->points; j++) {
        if (past)
            memcpy(at->m, past + j * form->size, form->size * sizeof(double));
        else
            memset(at->m, 0, form->size * sizeof(double));
        cbone_memory_add(form, step->points, step->weight + j * step->points * form->sites, y,
                         at->m);
        body_resist(body, at->E[j], y + j * form->n, at->m, f + j * form->n);
    }
}

/* r <- (S (x) K[E0])^-1 r on the free unknowns, and 0 on the rest. */
static CboneStatus precondition(CboneRun *run, const Body *body, int points, double *r)
{
    const Stepper *at = body->stepper;
    const ptrdiff_t n = body->material.form.n;

    for (ptrdiff_t j = 0; j < points; j++) {
        for (ptrdiff_t i = 0; i < n; i++)
            if (at->equation[i] >= 0)
                at->system->b[at->equation[i]] = r[j * n + i];
        memset(at->system->x, 0, at->system->n * sizeof(double));
        const CboneStatus status = at->solver ? cbone_solve(at->solver) : CBONE_FINISHED;

        if (status != CBONE_FINISHED)
            return cbone_stop(run, status, "solving with the stiffness matrix: %s",
                              cbone_message(at->solver));
        for (ptrdiff_t i = 0; i < n; i++)
            r[j * n + i] = at->equation[i] < 0 ? 0 : at->system->x[at->equation[i]];
    }
    for (ptrdiff_t i = 0; i < n; i++) {
        double mixed[MOST] = {0};

        for (ptrdiff_t j = 0; j < points; j++)
            for (ptrdiff_t l = 0; l < points; l++)
                mixed[j] += at->inverse[j][l] * r[l * n + i];
        for (ptrdiff_t j = 0; j < points; j++)
            r[j * n + i] = mixed[j];
    }
    return CBONE_CONTINUE;
}

/* z is the preconditioned residual of y. Each direction p has the image q, kept orthonormal. */
static CboneStatus iterate(CboneRun *run, const Body *body, CboneMemoryStep *step)
{
    Stepper *at = body->stepper;
    const ptrdiff_t n = step->points * body->material.form.n;
    const double first = cbone_vector_norm(n, at->z);

    for (int done = 0; done < MOST_ITERATIONS; done++) {
        const int k = done % RESTART;

        if (!(cbone_vector_norm(n, at->z) > TOLERANCE * (first + cbone_vector_norm(n, step->y)))) {
            cbone_vector_add(n, step->y, 1, step->y, 1, at->z);
            return CBONE_CONTINUE;
        }
        if (!at->p[k]) {
            at->p[k] = CBONE_NEW(run, double, MOST * body->material.form.n);
            at->q[k] = CBONE_NEW(run, double, MOST * body->material.form.n);
        }
        double *p = at->p[k], *q = at->q[k];

        cbone_vector_scale(n, p, -1, at->z);
        memset(q, 0, n * sizeof(double));
        resist(body, step, at->z, NULL, q);
        const CboneStatus status = precondition(run, body, step->points, q);

        if (status != CBONE_CONTINUE)
            return status;
        for (int old = 0; old < k; old++) {
            const double part = cbone_vector_dot(n, q, at->q[old]);

            cbone_vector_add(n, p, 1, p, -part, at->p[old]);
            cbone_vector_add(n, q, 1, q, -part, at->q[old]);
        }
        const double scale = 1 / cbone_vector_norm(n, q);

        cbone_vector_scale(n, p, scale, p);
        cbone_vector_scale(n, q, scale, q);
        const double part = cbone_vector_dot(n, q, at->z);

        cbone_vector_add(n, step->y, 1, step->y, part, p);
        cbone_vector_add(n, at->z, 1, at->z, -part, q);
    }
    return cbone_stop(run, CBONE_NOT_CONVERGED,
                      "the step from t=%g does not converge: the material changes too unevenly "
                      "within it; raise steps",
                      step->t);
}

/* Starts from the present u with the supports moved, and corrects that by its residual. */
CboneStatus body_solve(CboneRun *run, CboneMemoryStep *step)
{
    Body *body = cbone_posed(run);
    const CboneMemory *form = &body->material.form;
    const ptrdiff_t n = form->n, d = body->mesh.dimension;

    if (!body->stepper)
        stepper_new(run, body);
    Stepper *at = body->stepper;

    age(run, body, step);
    if (!step->same_weights || cbone_formula_uses(body->modulus, "t")) {
        at->exact = mean_multiples(body, step);
        if (invert_step(run, step, at->inverse) != CBONE_CONTINUE)
            return CBONE_FAILED;
    }
    for (ptrdiff_t j = 0; j < step->points; j++) {
        const double t = step->t + step->c[j] * step->h;
        double *f = memcpy(at->z + j * n, at->steady, n * sizeof(double));

        add_loads(body, false, t, f);
        if (body->forcing)
            cbone_vector_scale(n, f, cbone_eval(body->forcing, &t), f);
        for (ptrdiff_t i = 0; i < n; i++)
            step->y[j * n + i] = body->held[i] ? material_value(&body->material, body->held[i],
                                                                body->mesh.x + i / d * d, t)
                                               : form->u[i];
    }
    resist(body, step, step->y, step->past, at->z);
    CboneStatus status = precondition(run, body, step->points, at->z);

    if (status == CBONE_CONTINUE && at->exact)
        cbone_vector_add(step->points * n, step->y, 1, step->y, 1, at->z);
    else if (status == CBONE_CONTINUE)
        status = iterate(run, body, step);
    if (status == CBONE_CONTINUE)
        guard_step(run, &body->guard, step);
    return status;
}
