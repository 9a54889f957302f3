/* Where the flow brings each point from. */
#include "cip.h"

double most_at(CboneRun *run, const CboneCoefficient *coefficient, double t)
{
    const CboneTransport *equation = cbone_transport_of(run);
    double most = 0;

    if (!coefficient->in_t)
        return coefficient->most;
    if (!coefficient->in_x)
        return fabs(CBONE_EVAL(coefficient->formula, equation->line->x0, t));
    const double *values = coefficient == equation->velocity
                               ? cbone_transport_velocity(run, CBONE_AT_POINTS, t)
                               : cbone_transport_diffusion(run, CBONE_AT_FACES, t);

    for (ptrdiff_t j = 0; j < equation->line->n; j++)
        most = fmax(most, fabs(values[j]));
    return most;
}

/* Four pieces for each time that it travels its own size, as seen at a few places and at more and
 * more unevenly spaced times. */
double pieces_to_follow(CboneRun *run, const CboneCoefficient *coefficient, double t, double span)
{
    const CboneLine *line = cbone_transport_of(run)->line;
    const int places = coefficient->in_x ? 13 : 1;
    double pieces = 1;

    for (int times = 8; coefficient->in_t && times <= 1 << 15; times *= 4) {
        double most = 0, longest = 0;

        for (int k = 0; k < places; k++) {
            const double x = cbone_line_x(line, k * line->n / places);
            double path = 0, last = 0;

            for (int i = 0; i < times; i++) {
                const double share = (i + fmod(0.618033988749895 * i * i, 1)) / times;
                const double value = CBONE_EVAL(coefficient->formula, x, t + share * span);

                path += i > 0 ? fabs(value - last) : 0;
                most = fmax(most, fabs(value));
                last = value;
            }
            longest = fmax(longest, path);
        }
        pieces = longest > 0 ? ceil(4 * longest / most) : 1;
        if (2 * pieces <= times)
            break;
    }
    return pieces;
}

/* The pieces that a path is traced in, none of which crosses more than about one interval. */
static int64_t pieces_of_path(CboneRun *run)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const CboneCoefficient *u = equation->velocity;
    const double t = cbone_clock(run)->t, dt = cbone_clock(run)->dt;
    const double most = fmax(most_at(run, u, t), most_at(run, u, t + dt));

    return (int64_t)fmin(
        fmax(ceil(dt * (most / equation->line->dx)), pieces_to_follow(run, u, t, dt)), 1e18);
}

/* (X - x)/dx for the point that reaches x at t + dt, by the classical Runge-Kutta method. */
static double traced_back(CboneRun *run, double x, int64_t pieces)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const CboneLine *line = equation->line;
    const double dt = cbone_clock(run)->dt, end = cbone_clock(run)->t + dt;
    const double h = dt / (double)pieces;
    double back = 0;

    for (int64_t i = 0; i < pieces; i++) {
        double u = 0, sum = 0;

        for (int k = 0; k < 4; k++) {
            const double part = k == 0 ? 0 : k == 3 ? 1 : 0.5;

            u = CBONE_EVAL(equation->velocity->formula,
                           cbone_line_wrap(line, x + back - part * h * u),
                           fmax(end - ((double)i + part) * h, 0));
            sum += part == 0.5 ? 2 * u : u;
        }
        back -= h * sum / 6;
        if (i % 1024 == 1023)
            cbone_progress(run, -1);
    }
    return back / line->dx;
}

double trace_one(CboneRun *run)
{
    return cbone_transport_of(run)->velocity->in_t ? traced_back(run, 0, pieces_of_path(run))
                                                   : -cbone_transport_courant(run);
}

void trace_all(CboneRun *run, double *back)
{
    const CboneLine *line = cbone_transport_of(run)->line;
    const int64_t pieces = pieces_of_path(run);

    for (ptrdiff_t j = 0; j < line->n; j++) {
        back[j] = traced_back(run, cbone_line_x(line, j), pieces);
        if (j % 1024 == 1023)
            cbone_progress(run, -1);
    }
    cbone_line_ghosts(line, 0, back, CBONE_GHOSTS);
}
