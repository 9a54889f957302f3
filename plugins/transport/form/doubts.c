/* Warnings about a run that has finished, from what is known of every true solution. */
#include "work.h"

enum { SPEEDS = 9 }; /* samples across a jump */

/* By how much the speeds of waves differ between two values of f. */
static double spread_of_speeds(const CboneTransport *equation, double a, double b)
{
    double slowest = INFINITY, fastest = -INFINITY;

    for (int i = 0; i < SPEEDS; i++) {
        const double speed = cbone_transport_flux_slope(equation, a + (b - a) * i / (SPEEDS - 1));

        slowest = fmin(slowest, speed);
        fastest = fmax(fastest, speed);
    }
    return fastest - slowest;
}

/* f[j + 1] - f[j], or 0 beyond an end. */
static double rise_at(const CboneLine *line, const double *f, ptrdiff_t j)
{
    if (line->periodic)
        return f[(j + 1) % line->n] - f[(j + line->n) % line->n];
    return j >= 0 && j < line->n ? f[j + 1] - f[j] : 0;
}

/* A jump is a good part of the range, or stands out from its neighbours. It counts if its waves
 * part or meet by an interval before t_end, and faster than diffusion smooths them. */
double transport_find_jump(CboneRun *run, const Summary *summary, double t)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const CboneLine *line = equation->line;
    const double *f = equation->work->f, range = summary->max - summary->min;

    if (!(cbone_needs(run) & CBONE_NONLINEAR) || equation->dispersion != 0)
        return NAN;
    for (ptrdiff_t j = 0; j < line->n; j++) {
        const double rise = rise_at(line, f, j);

        if (fabs(rise) <= range / 50)
            continue;
        const double beside = fabs(rise_at(line, f, j - 1)) + fabs(rise_at(line, f, j + 1));
        const double h = cbone_line_gap(line, j), x = cbone_line_x(line, j) + h / 2;

        if ((fabs(rise) > range / 4 || fabs(rise) > 4 * beside) &&
            spread_of_speeds(equation, f[j], f[j] + rise) >
                fmax(8 * transport_diffusion_at(run, x, t) / h, h / equation->t_end))
            return x;
    }
    return NAN;
}

/* Many weak solutions pass through a jump, and only dissipation picks the true one. */
static void warn_of_jump(CboneRun *run, const Summary *now)
{
    const CboneTransportWork *work = work_of(run);

    if (work->upwinded)
        return;
    const bool at_start = !isnan(work->first_jump);
    const double x = at_start ? work->first_jump : transport_find_jump(run, now, *work->t);

    if (!isnan(x))
        cbone_warn(run,
                   "f %s a jump near x=%.3g that diffusion does not smooth, where %s may keep a "
                   "false shock or miss a fan, on any mesh; upwind, muscl and weno5 find the "
                   "entropy solution",
                   at_start ? "starts with" : "has formed", x, cbone_scheme_name(run));
}

/* Beside an error that is shown, only large ripples need a word. Those of sharp data are usually up
 * to half the range. */
static void warn_of_ripples(CboneRun *run, const Summary *now, bool error_shown)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const Summary *initial = &equation->work->initial;
    const double usual = !error_shown ? 0.1 : initial->bending > initial->variation ? 0.5 : 0.25;
    const char *remedy = "refine n and dt, or for a sharp front take muscl or weno5";

    if (transport_overshoot(equation, now) > usual)
        cbone_warn(
            run, "f runs from %.3g to %.3g, though the equation keeps it within %.3g and %.3g; %s",
            now->min, now->max, equation->low, equation->high, remedy);
    else if (transport_wrong_sign(equation, now) > usual)
        cbone_warn(run, "f runs from %.3g to %.3g, though the equation cannot change its sign; %s",
                   now->min, now->max, remedy);
    else if (equation->work->limit == 0 && transport_has_zigzags(equation, now))
        cbone_warn(run,
                   "f has grown zigzags from point to point, so %s may be unstable here; check the "
                   "answer with a smaller dt and a finer mesh",
                   cbone_scheme_name(run));
}

void transport_voice_doubts(CboneRun *run, const Summary *now, bool error_shown)
{
    const CboneTransport *equation = cbone_transport_of(run);
    const Summary *initial = &equation->work->initial;

    warn_of_jump(run, now);
    warn_of_ripples(run, now, error_shown);
    if (!error_shown && equation->line->periodic && !equation->source &&
        fabs(now->mass - initial->mass) > 0.01 * initial->size)
        cbone_warn(run,
                   "the mass has changed by %.2g%%, though the equation conserves it; refine n, or "
                   "take a conservative scheme",
                   100 * (now->mass - initial->mass) / initial->size);
}
