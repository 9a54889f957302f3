/* All of these are taken in the frame that moves with u. With f0 the initial shape:
 *
 *   advection, one soliton   f0, shifted
 *   heat, Burgers            int f0(y) K dy / int K dy,  K = exp(-A(y)/(2 D))       (Cole and Hopf)
 *                            A(y) = c int^y f0 + (x - y)^2/(2 t)
 *   Burgers with D = 0       (x - y)/(c t) at the y where A is least                (Lax and
 * Oleinik) linear, with dispersion  the Fourier series of f0, times exp(-(D k^2 - i b k^3) t)
 */
#include "exact.h"
#include "pieces.h"

#include <cbone/kit/quadrature.h>
#include <complex.h>

enum {
    NODES = 16,            /* of the Gauss rule on a panel */
    MODES = 1024,          /* of a series */
    MOST_PANELS = 1 << 15, /* in one integral */
    MOST_DIRECT = 1024,    /* on a mesh with more points, the solution is fitted by pieces too */
    NEGLIGIBLE = 40        /* exp(-this) is lost in rounding */
};

struct Exact {
    const CboneTransport *equation;
    double c, D, t, shift;
    double (*at)(const Exact *exact, double x);
    Pieces initial, solution;
    double panel;       /* the widest that the Gauss rule can take */
    double back, ahead; /* f(x) depends on y from x + back to x + ahead */
    double complex *initial_modes, *modes;
    int mode_count;
    double node[NODES], weight[NODES];
};

/* A stretch of y within one piece, whose periodic image lies `periods` further on. */
typedef struct {
    const Piece *piece;
    double periods, from, to, end;
} Panel;

static Panel before_first_panel(const Exact *exact, double from, double end)
{
    const CboneLine *line = exact->equation->line;
    const double periods = floor((from - line->x0) / line->length),
                 y = from - periods * line->length;

    return (Panel){pieces_find(&exact->initial, y), periods, y, y, end - periods * line->length};
}

static bool next_panel(const Exact *exact, Panel *panel)
{
    const Pieces *pieces = &exact->initial;

    if (panel->to >= panel->end)
        return false;
    panel->from = panel->to;
    if (panel->from >= panel->piece->to) {
        if (++panel->piece == pieces->piece + pieces->count) {
            panel->piece = pieces->piece;
            panel->periods++;
            panel->end -= pieces->line->length;
        }
        panel->from = panel->piece->from;
    }
    panel->to = fmin(panel->from + exact->panel, panel->piece->to);
    return true;
}

static double initial_on(const Panel *panel, double y)
{
    return piece_sum(panel->piece, panel->piece->value, y);
}

static double distance(const Exact *exact, const Panel *panel, double x, double y)
{
    return x - panel->periods * exact->equation->line->length - y;
}

static double action(const Exact *exact, const Panel *panel, double x, double y)
{
    const double d = distance(exact, panel, x, y), spread = d * d / (2 * exact->t);

    if (exact->c == 0)
        return spread;
    return spread + exact->c * (piece_sum(panel->piece, panel->piece->integral, y) +
                                panel->periods * exact->initial.total);
}

static double cole_hopf(const Exact *exact, double x)
{
    const Panel start = before_first_panel(exact, x + exact->back, x + exact->ahead);
    double least = INFINITY, sum = 0, weights = 0;

    for (Panel panel = start; next_panel(exact, &panel);)
        least = fmin(least, action(exact, &panel, x, (panel.from + panel.to) / 2));
    for (Panel panel = start; next_panel(exact, &panel);) {
        const double middle = (panel.from + panel.to) / 2, half = (panel.to - panel.from) / 2;

        if (action(exact, &panel, x, middle) - least > 3 * NEGLIGIBLE * exact->D)
            continue;
        for (int i = 0; i < NODES; i++) {
            const double y = middle + half * exact->node[i];
            const double K = half * exact->weight[i] *
                             exp((least - action(exact, &panel, x, y)) / (2 * exact->D));

            sum += K * initial_on(&panel, y);
            weights += K;
        }
    }
    return sum / weights;
}

static bool action_falls(const Exact *exact, const Panel *panel, double x, double y)
{
    return exact->c * initial_on(panel, y) * exact->t < distance(exact, panel, x, y);
}

/* A has a minimum wherever it stops falling: within a panel, or at a jump between two. */
static double lax_oleinik(const Exact *exact, double x)
{
    double least = INFINITY, f = NAN;
    bool falling = true;

    for (Panel panel = before_first_panel(exact, x + exact->back, x + exact->ahead);
         next_panel(exact, &panel);) {
        const bool was_falling = falling, falls = action_falls(exact, &panel, x, panel.from);
        double low = panel.from, high = falls ? panel.to : low;

        falling = action_falls(exact, &panel, x, panel.to);
        if (falls ? falling : !was_falling)
            continue;
        for (int i = 0; i < 52 && falls; i++)
            *(action_falls(exact, &panel, x, (low + high) / 2) ? &low : &high) = (low + high) / 2;
        if (action(exact, &panel, x, low) < least) {
            least = action(exact, &panel, x, low);
            f = distance(exact, &panel, x, low) / (exact->c * exact->t);
        }
    }
    return f;
}

static double mean(const Exact *exact, double x)
{
    (void)x;
    return exact->initial.total / exact->equation->line->length;
}

static bool prepare_kernel(Exact *exact)
{
    const double c = exact->c, D = exact->D, t = exact->t, length = exact->equation->line->length;
    const double slow = fmin(c * exact->initial.low, c * exact->initial.high);
    const double fast = fmax(c * exact->initial.low, c * exact->initial.high);
    const double spread = sqrt(4 * D * t), drift = c * mean(exact, 0) * t;
    const double margin = sqrt(NEGLIGIBLE) * spread + 0.01 * (fast - slow) * t + 1e-9 * length;
    const double waves = (fast - slow) * length / 4; /* how far A strays from a parabola */
    const double reach = sqrt(2 * t * waves) + margin;

    if (D > 0 && pow(M_PI * spread / length, 2) > NEGLIGIBLE + waves / D) {
        exact->at = mean;
        return true;
    }
    exact->at = D > 0 ? cole_hopf : lax_oleinik;
    exact->back = fmax(-fast * t - margin, -drift - reach);
    exact->ahead = fmin(-slow * t + margin, -drift + reach);
    exact->panel = D > 0 ? fmin(2 * spread, 16 * D / (fast - slow)) : length / 1024;
    const double window = exact->ahead - exact->back;

    return window / exact->panel + window / length * (double)exact->initial.count <
               2 * MOST_PANELS &&
           exact->panel > 1e-9 * (fabs(exact->equation->line->x0) + length);
}

static double series(const Exact *exact, double x)
{
    const CboneLine *line = exact->equation->line;
    const double complex turn = cexp(2 * M_PI * I * (x - line->x0) / line->length);
    double complex sum = 0;

    for (int m = exact->mode_count - 1; m > 0; m--)
        sum = (sum + exact->modes[m]) * turn;
    return creal(exact->modes[0] + 2 * sum);
}

static void find_modes(CboneRun *run, Exact *exact)
{
    const CboneLine *line = exact->equation->line;

    exact->initial_modes = CBONE_NEW(run, double complex, MODES);
    exact->modes = CBONE_NEW(run, double complex, MODES);
    exact->panel = 2 * line->length / MODES;
    for (Panel panel = before_first_panel(exact, line->x0, line->x0 + line->length);
         next_panel(exact, &panel) && panel.periods == 0;)
        for (int i = 0; i < NODES; i++) {
            const double half = (panel.to - panel.from) / 2;
            const double y = panel.from + half * (1 + exact->node[i]);
            const double complex turn = cexp(-2 * M_PI * I * (y - line->x0) / line->length);
            double complex term = half * exact->weight[i] * initial_on(&panel, y) / line->length;

            for (int m = 0; m < MODES; m++, term *= turn)
                exact->initial_modes[m] += term;
        }
}

/* Returns whether the series has died away within its modes. */
static bool prepare_series(CboneRun *run, Exact *exact)
{
    const double b = exact->equation->dispersion, length = exact->equation->line->length;
    const double noise = 3e-15 * fmax(exact->initial.high, -exact->initial.low);

    if (!exact->modes)
        find_modes(run, exact);
    exact->at = series;
    exact->mode_count = 1;
    for (int m = 0; m < MODES; m++) {
        const double k = 2 * M_PI * m / length;

        exact->modes[m] =
            exact->initial_modes[m] * cexp(-k * k * (exact->D - I * b * k) * exact->t);
        if (m > 0 && cabs(exact->modes[m]) <= noise)
            exact->modes[m] = 0;
        else if (cabs(exact->modes[m]) > noise)
            exact->mode_count = m + 1;
    }
    double tail = 0;

    for (int m = 3 * MODES / 4; m < MODES; m++)
        tail += cabs(exact->modes[m]);
    return tail < 1e5 * noise;
}

static double shape(const Exact *exact, double x)
{
    return cbone_shape_at(exact->equation->initial, x);
}

static double fitted(const Exact *exact, double x)
{
    const Piece *piece = pieces_find(&exact->solution, x);

    return piece_sum(piece, piece->value, x);
}

static double initial_at(const void *data, double x)
{
    return shape(data, x);
}

static double solution_at(const void *data, double x)
{
    return ((const Exact *)data)->at(data, x);
}

/* The images of a soliton add up to a cnoidal wave, which their overlap slows a little. */
static double soliton_speed(const CboneTransport *equation)
{
    const double apart = equation->line->length / equation->initial->width;
    double overlap = 0;

    for (int k = 1; k * apart < NEGLIGIBLE; k++)
        overlap += pow(sinh(k * apart), -2);
    return equation->nonlinearity * equation->initial->amplitude / 3 * (1 - 6 * overlap);
}

/* Whether f keeps its shape. If so, adds its own speed to the shift. */
static bool travels(Exact *exact)
{
    const CboneTransport *equation = exact->equation;
    const bool soliton = equation->initial->kind == CBONE_SHAPE_SOLITON && exact->D == 0;

    exact->at = shape;
    exact->shift += soliton ? soliton_speed(equation) * exact->t : 0;
    return soliton || exact->t == 0 ||
           (exact->c == 0 && exact->D == 0 && equation->dispersion == 0);
}

bool exact_prepare(CboneRun *run, Exact *exact, double t)
{
    const CboneTransport *equation = exact->equation;
    const CboneLine *line = equation->line;
    const bool dispersive = equation->dispersion != 0;

    if (cbone_needs(run) & (CBONE_FLUX | CBONE_SOURCE | CBONE_VARYING | CBONE_WALLS))
        return false;
    exact->t = t;
    exact->shift = equation->velocity->value * t;
    if (dispersive && exact->c != 0 &&
        !(equation->initial->kind == CBONE_SHAPE_SOLITON && exact->D == 0))
        return false;
    if (travels(exact))
        return true;
    const Function initial = {initial_at, exact, fmax(line->dx / 4, line->length / 65536),
                              equation->initial->values ? &equation->initial->rows : NULL};

    if (!exact->initial.piece && !pieces_fit(run, line, initial, &exact->initial))
        return false;
    if (!(dispersive ? prepare_series(run, exact) : prepare_kernel(exact)))
        return false;
    if (line->n <= MOST_DIRECT)
        return true;
    const double finest = fmax(sqrt(exact->D * t), line->length / MOST_DIRECT);

    cbone_free(run, exact->solution.piece);
    if (!pieces_fit(run, line, (Function){solution_at, exact, finest, NULL}, &exact->solution))
        return false;
    exact->at = fitted;
    return true;
}

double exact_at(void *data, double x)
{
    const Exact *exact = data;

    return exact->at(exact, cbone_line_wrap(exact->equation->line, x - exact->shift));
}

Exact *exact_new(CboneRun *run)
{
    Exact *exact = CBONE_NEW(run, Exact, 1);

    exact->equation = cbone_transport_of(run);
    exact->c = exact->equation->nonlinearity;
    exact->D = exact->equation->diffusion->value;
    cbone_gauss_legendre(NODES, exact->node, exact->weight);
    return exact;
}
