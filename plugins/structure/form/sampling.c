/* The elements see a load at a few points, and the steps at a few times. These checks look between
 * them. */
#include "model.h"

enum {
    PLACES = 1 << 17, /* at which a load is sampled over the surface, at least */
    MOMENTS = 8,      /* which share those places, if it varies with t */
    TIMES = 1 << 15   /* at which its history is sampled */
};
#define TOLERANCE 0.05

/* Numbers in [0, 1) that spread evenly, and fall in step with no grid. */
static double scattered(int k, double irrational)
{
    return fmod((k + 1) * irrational, 1);
}

typedef struct {
    double net, gross; /* the integrals of a load and of its size */
} Total;

static void add_to(Total *total, double force)
{
    total->net += isfinite(force) ? force : 0;
    total->gross += isfinite(force) ? fabs(force) : 0;
}

/* By the elements' rule, and at the middles of k by k parts. A triangle is a quadrilateral with two
 * corners in one place. */
static void sample_cell(const CboneModel *m, const CboneLoad *load, double t, const Placed *p,
                        int k, Total totals[2])
{
    const int last = p->facet.corners - 1;
    CboneFacet quad = p->facet;
    double at[4] = {t};

    for (int i = 0; i <= last; i++) {
        double share[4] = {0};
        const double area = cell_sample(&p->facet, i, share);

        cell_position(m, p, share, at + 1);
        add_to(&totals[0], area * cbone_eval_unchecked(load->size, at));
    }
    quad.x[3] = quad.x[last];
    quad.y[3] = quad.y[last];
    for (int i = 0; i < k; i++)
        for (int j = 0; j < k; j++) {
            CboneBilinear b = cbone_bilinear(&quad, (2. * i + 1) / k - 1, (2. * j + 1) / k - 1);

            b.N[2] += last == 2 ? b.N[3] : 0;
            cell_position(m, p, b.N, at + 1);
            add_to(&totals[1], 4 * b.jacobian / k / k * cbone_eval_unchecked(load->size, at));
        }
}

static void review_in_space(CboneRun *run, const CboneModel *m, const CboneLoad *load)
{
    const ptrdiff_t cells = m->surface.mesh.cells;
    const int moments = cbone_formula_uses(load->size, "t") ? MOMENTS : 1;
    const int k = (int)fmax(3, sqrt((double)PLACES / moments / (double)cells));
    double missed = 0, gross = 0;

    for (int moment = 0; moment < moments; moment++) {
        const double t = cbone_clock(run)->t_end * (moment + scattered(moment, M_SQRT2)) / moments;
        Total totals[2] = {{0}};

        for (ptrdiff_t c = 0, cursor = 0; c < cells; c++)
            if (load_covers(m, load, c, &cursor)) {
                const Placed p = cell_place(m, c);

                sample_cell(m, load, moments > 1 ? t : 0, &p, k, totals);
            }
        /* The size has a kink where the sign changes, so its integral is held to less. */
        missed +=
            fmax(fabs(totals[0].net - totals[1].net), fabs(totals[0].gross - totals[1].gross) / 4);
        gross += fmax(totals[0].gross, totals[1].gross);
    }
    if (missed > TOLERANCE * gross)
        cbone_warn(run,
                   "%s varies too fast for this mesh: a finer sampling changes its total by "
                   "%.0f%%; refine the mesh, or give a small patch as force=",
                   load->name, 100 * missed / gross);
}

/* The load at time t, at the k-th of some points that are scattered over where it acts. */
static double history(const CboneModel *m, const CboneLoad *load, int k, double t)
{
    const CboneMesh *body = &m->structure->mesh->body;
    const CboneGroup *group = load->group;
    const ptrdiff_t cells = group ? group->cells : body->cells;
    const ptrdiff_t c = (ptrdiff_t)(scattered(k, M_E) * (double)cells);
    int count;
    const int32_t *point = points_of(body, group ? group->cell[c] : c, &count);
    double at[4] = {t};

    for (int i = 0; i < count; i++)
        for (int axis = 0; axis < 3; axis++)
            at[1 + axis] += position(m, point[i])[axis] / count;
    return cbone_eval_unchecked(load->size, at);
}

/* The steps take a load for straight between them. What that misses is compared with the load, or
 * with its change if that is less. The jump that lets a bent structure go is not held against it.
 */
static void review_in_time(CboneRun *run, const CboneModel *m, const CboneLoad *load)
{
    const double h = cbone_clock(run)->dt, t_end = cbone_clock(run)->t_end;
    const double start = cbone_choice(run, "initial") == 1 ? 1e-9 * h : 0;
    Total missed = {0}, size = {0}, change = {0};

    for (int k = 0; k < TIMES; k++) {
        const double t = t_end * (k + scattered(k, M_SQRT2)) / TIMES, step = floor(t / h);
        const double f = history(m, load, k, t), s = t / h - step;

        add_to(&missed, f - (1 - s) * history(m, load, k, fmax(step * h, start)) -
                            s * history(m, load, k, (step + 1) * h));
        add_to(&size, f);
        add_to(&change, f - history(m, load, k, 1e-9 * h));
    }
    if (missed.gross > TOLERANCE * fmin(size.gross, change.gross + 0.1 * size.gross))
        cbone_warn(run, "%s varies too fast for dt=%g, and the steps miss part of it; lower dt",
                   load->name, h);
}

void review_loads(CboneRun *run, const CboneModel *m)
{
    for (int i = 0; i < m->structure->loads; i++) {
        const CboneLoad *load = &m->structure->load[i];

        if (load_varies_in_space(load))
            review_in_space(run, m, load);
        if (cbone_formula_uses(load->size, "t"))
            review_in_time(run, m, load);
    }
}
