/* Cutting the box into patches along the curve where the level function changes sign.
 *
 * An open interface joins two opposite walls, and has a patch on each side. A closed one has four
 * patches between it and the walls, and inside either one patch or a ring of four round a fifth.
 */
#include "flow.h"

#include <cbone/kit/quadrature.h>
#include <math.h>
#include <string.h>

enum { SURVEY = 200 }; /* samples along a wall, and each way across the box */

#define SEAM CBONE_STOKES_SEAM
#define WALL CBONE_STOKES_WALL
#define INTERFACE CBONE_STOKES_INTERFACE

static void between(const double from[2], const double to[2], double part, double place[2])
{
    for (int c = 0; c < 2; c++)
        place[c] = from[c] == to[c] ? from[c] : (1 - part) * from[c] + part * to[c];
}

CBONE_NORETURN static void refuse_shape(const Flow *flow, const double place[2])
{
    cbone_refuse(flow->run,
                 "interface=%s cannot be fitted with patches near (%.3g, %.3g); it must be one "
                 "smooth curve, %s",
                 flow->interface, place[0], place[1],
                 flow->closed ? "not far from convex and all in sight of its centre (see centre=)"
                              : "that never turns back on its way from wall to wall");
}

/* Where the interface cuts a segment, by bisection. */
static void crossing(const Flow *flow, const double from[2], const double to[2], double place[2])
{
    const int first = fluid_at(flow, from[0], from[1]);
    double low = 0, high = 1;

    if (fluid_at(flow, to[0], to[1]) == first)
        refuse_shape(flow, to);
    for (int halvings = 0; halvings < 60; halvings++) {
        between(from, to, (low + high) / 2, place);
        *(fluid_at(flow, place[0], place[1]) == first ? &low : &high) = (low + high) / 2;
    }
}

static void interface_point(const Flow *flow, double ray, double place[2])
{
    double from[2] = {ray, ray}, to[2] = {ray, ray};

    from[flow->axis] = flow->box[flow->axis][0];
    to[flow->axis] = flow->box[flow->axis][1];
    if (flow->closed) {
        const double way[2] = {flow->reach[0] * cos(ray), flow->reach[1] * sin(ray)};
        double wall = INFINITY;

        for (int c = 0; c < 2; c++)
            wall = fmin(wall, fabs((flow->box[c][way[c] > 0] - flow->centre[c]) / way[c]));
        for (int c = 0; c < 2; c++) {
            from[c] = flow->centre[c];
            to[c] = from[c] + wall * way[c];
        }
    }
    crossing(flow, from, to, place);
}

static void trace(const CboneStokes *form, const CboneStokesPatch *patch, int side, double z,
                  double place[2])
{
    const Flow *flow = (const Flow *)form;
    const int from = patch->corner[side], to = patch->corner[(side + 1) % 4];
    const double span = flow->ray[to] - flow->ray[from];

    if (patch->side[side] == INTERFACE)
        interface_point(
            flow, flow->ray[from] + (1 + z) / 2 * (flow->closed ? remainder(span, 2 * M_PI) : span),
            place);
    else
        between(flow->corner[from], flow->corner[to], (1 + z) / 2, place);
}

static void add_patch(Flow *flow, CboneStokesPatch patch)
{
    flow->form.patch[flow->form.patches] = CBONE_NEW(flow->run, CboneStokesPatch, 1);
    *flow->form.patch[flow->form.patches++] = patch;
}

/* The interface meets wall w, which runs from corner w, at corner 4, and the opposite one at 5. */
static void lay_out_open(Flow *flow, int w)
{
    const int fluid = fluid_at(flow, flow->corner[w][0], flow->corner[w][1]);

    if (cbone_given(flow->run, "patches") || cbone_given(flow->run, "centre"))
        cbone_refuse(flow->run, "patches= and centre= are for a closed interface; leave them out");
    flow->axis = w;
    flow->form.corners = 6;
    for (int k = 0; k < 2; k++) {
        flow->ray[4 + k] = flow->corner[w + 2 * k][1 - w];
        interface_point(flow, flow->ray[4 + k], flow->corner[4 + k]);
    }
    add_patch(flow, (CboneStokesPatch){.fluid = fluid,
                                       .corner = {w, 4, 5, (w + 3) % 4},
                                       .side = {WALL, INTERFACE, WALL, WALL}});
    add_patch(flow, (CboneStokesPatch){.fluid = !fluid,
                                       .corner = {4, w + 1, w + 2, 5},
                                       .side = {WALL, WALL, WALL, INTERFACE}});
}

/* The centroid of the inner fluid, as a grid sees it. */
static void survey_centre(Flow *flow, int inner)
{
    double found = 0;

    for (int j = 1; j < SURVEY; j++)
        for (int i = 1; i < SURVEY; i++) {
            const double x = flow->box[0][0] + (flow->box[0][1] - flow->box[0][0]) * i / SURVEY;
            const double y = flow->box[1][0] + (flow->box[1][1] - flow->box[1][0]) * j / SURVEY;

            if (fluid_at(flow, x, y) != inner)
                continue;
            found++;
            flow->centre[0] += (x - flow->centre[0]) / found;
            flow->centre[1] += (y - flow->centre[1]) / found;
        }
    if (found == 0)
        cbone_refuse(flow->run,
                     "interface=%s does not change sign in the box: the curve leaves the box "
                     "altogether, or is too small to find (then give centre=)",
                     flow->interface);
}

/* Unless it is given, the centre moves to the middle of its chords along x and y. */
static void find_centre(Flow *flow, int inner)
{
    const bool given = cbone_has(flow->run, "centre");
    int count = 2;

    if (given) {
        const double *centre = cbone_list(flow->run, "centre", &count);

        for (int c = 0; c < 2; c++) {
            if (count != 2 || centre[c] <= flow->box[c][0] || centre[c] >= flow->box[c][1] ||
                fluid_at(flow, centre[0], centre[1]) != inner)
                cbone_refuse(flow->run, "centre=%s must be a point x,y inside the interface",
                             cbone_text(flow->run, "centre"));
            flow->centre[c] = centre[c];
        }
    } else {
        survey_centre(flow, inner);
    }
    for (int pass = 0; pass < 8; pass++) {
        const int c = pass % 2;
        double end[2][2];

        for (int k = 0; k < 2; k++) {
            double wall[2] = {flow->centre[0], flow->centre[1]};

            wall[c] = flow->box[c][k];
            crossing(flow, flow->centre, wall, end[k]);
        }
        flow->reach[c] = (end[1][c] - end[0][c]) / 2;
        if (!given)
            flow->centre[c] = (end[0][c] + end[1][c]) / 2;
    }
}

/* Corners 4 to 7 are on the interface, and 8 to 11 are those of the middle patch. */
static void lay_out_closed(Flow *flow, bool ring)
{
    const int outer = fluid_at(flow, flow->corner[0][0], flow->corner[0][1]);

    flow->closed = true;
    flow->form.corners = ring ? 12 : 8;
    find_centre(flow, !outer);
    for (int k = 0; k < 4; k++) {
        const int l = (k + 1) % 4;

        flow->ray[4 + k] = (2 * k - 3) * M_PI / 4;
        interface_point(flow, flow->ray[4 + k], flow->corner[4 + k]);
        between(flow->centre, flow->corner[4 + k], 0.4 * M_SQRT2, flow->corner[8 + k]);
        add_patch(flow, (CboneStokesPatch){.fluid = outer,
                                           .corner = {4 + k, k, l, 4 + l},
                                           .side = {SEAM, WALL, SEAM, INTERFACE}});
        if (ring)
            add_patch(flow, (CboneStokesPatch){.fluid = !outer,
                                               .corner = {8 + k, 4 + k, 4 + l, 8 + l},
                                               .side = {SEAM, INTERFACE, SEAM, SEAM}});
    }
    if (ring)
        add_patch(flow, (CboneStokesPatch){.fluid = !outer, .corner = {8, 9, 10, 11}});
    else
        add_patch(flow, (CboneStokesPatch){.fluid = !outer,
                                           .corner = {4, 5, 6, 7},
                                           .side = {INTERFACE, INTERFACE, INTERFACE, INTERFACE},
                                           .pinched = true});
}

/* On a fine grid, a patch must not fold, nor hold any of the other fluid. */
static void check_patch(const Flow *flow, const CboneStokesPatch *patch)
{
    enum { M = 65 };
    double z[M], x[M * M], y[M * M];

    for (int i = 0; i < M; i++)
        z[i] = -1 + 2.0 * i / (M - 1);
    cbone_stokes_place(&flow->form, patch, M, z, x, y);
    for (int j = 0; j < M - 1; j++)
        for (int i = 0; i < M - 1; i++) {
            const int k = i + M * j;
            const double area = (x[k + M + 1] - x[k]) * (y[k + M] - y[k + 1]) -
                                (y[k + M + 1] - y[k]) * (x[k + M] - x[k + 1]);

            if (!(area > 0) || (i > 0 && j > 0 && fluid_at(flow, x[k], y[k]) != patch->fluid))
                refuse_shape(flow, (double[]){x[k], y[k]});
        }
}

/* How often the interface meets wall w. Touching counts as crossing twice. */
static int meetings(const Flow *flow, int w)
{
    double before = 0;
    int count = 0;

    for (int i = 0; i <= SURVEY; i++) {
        double place[2];

        between(flow->corner[w], flow->corner[(w + 1) % 4], (double)i / SURVEY, place);
        const double level = cbone_eval(flow->level, place);

        count += level != 0 && before != 0 && (level > 0) != (before > 0);
        count += level == 0 && (i == 0 || i == SURVEY) ? 2 : 0;
        if (level == 0 && i > 0 && i < SURVEY) {
            between(flow->corner[w], flow->corner[(w + 1) % 4], (i + 1.0) / SURVEY, place);
            count += cbone_eval(flow->level, place) * before < 0 ? 1 : 2;
        }
        before = level;
    }
    return count;
}

uint64_t flow_lay_out(Flow *flow)
{
    const bool ring = strcmp(cbone_text(flow->run, "patches"), "9") == 0;
    int met[4];

    for (int k = 0; k < 4; k++) {
        flow->corner[k][0] = flow->box[0][k == 1 || k == 2];
        flow->corner[k][1] = flow->box[1][k >= 2];
    }
    for (int w = 0; w < 4; w++)
        met[w] = meetings(flow, w);
    if (met[0] != met[2] || met[1] != met[3] || met[0] + met[1] > 1)
        cbone_refuse(flow->run,
                     "interface=%s leaves the box, or touches it; it must be a closed curve clear "
                     "of the walls, or run once from one wall to the opposite one",
                     flow->interface);
    flow->form.trace = trace;
    flow->form.patch = CBONE_NEW(flow->run, CboneStokesPatch *, MOST_PATCHES);
    if (met[0] + met[1] == 1)
        lay_out_open(flow, met[1]);
    else
        lay_out_closed(flow, ring);
    for (int k = 0; k < flow->form.patches; k++)
        check_patch(flow, flow->form.patch[k]);
    return flow->closed && !ring ? CBONE_STOKES_PINCHED : 0;
}

typedef struct {
    double out, doubt, traffic; /* int u.n ds, its error at most, and int |u| ds */
} Flux;

/* Lobatto's rule against Gauss's on each panel shows the error where the velocity jumps. */
static void add_flux(CboneFormula *const velocity[2], const double from[2], const double to[2],
                     Flux *flux)
{
    enum { PANELS = 256, POINTS = 6 };
    double z[2][POINTS], w[2][POINTS];

    cbone_gauss_legendre(POINTS, z[0], w[0]);
    cbone_gauss_lobatto(POINTS, z[1], w[1]);
    for (int panel = 0; panel < PANELS; panel++) {
        double out[2] = {0};

        for (int rule = 0; rule < 2; rule++)
            for (int k = 0; k < POINTS; k++) {
                const double share = w[rule][k] / 2 / PANELS;
                double place[2];

                between(from, to, (panel + (1 + z[rule][k]) / 2) / PANELS, place);
                const double u1 = cbone_eval(velocity[0], place);
                const double u2 = cbone_eval(velocity[1], place);

                out[rule] += share * (u1 * (to[1] - from[1]) - u2 * (to[0] - from[0]));
                flux->traffic +=
                    share / 2 * hypot(u1, u2) * hypot(to[0] - from[0], to[1] - from[1]);
            }
        flux->out += out[0];
        flux->doubt += 5 * fabs(out[0] - out[1]);
    }
}

void flow_check_walls(const Flow *flow)
{
    Flux flux = {0};

    for (int k = 0; k < flow->form.patches; k++) {
        const CboneStokesPatch *patch = flow->form.patch[k];

        for (int s = 0; s < 4; s++)
            if (patch->side[s] == WALL)
                add_flux(flow->form.velocity[patch->fluid], flow->corner[patch->corner[s]],
                         flow->corner[patch->corner[(s + 1) % 4]], &flux);
    }
    if (fabs(flux.out) > flux.doubt + 1e-9 * flux.traffic)
        cbone_refuse(flow->run,
                     "the velocity on the walls has a net %s of %.3g, and the fluids are "
                     "incompressible; change velocity= so that as much leaves as enters",
                     flux.out < 0 ? "inflow" : "outflow", fabs(flux.out));
}
