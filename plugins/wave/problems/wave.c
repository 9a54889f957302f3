/* Waves on a line. */
#include <cbone/forms/wave.h>

static const CboneParameter parameters[] = {
    {"speed", CBONE_REAL, "1", "(0,inf)", "the speed of the waves"},
    {"damping", CBONE_REAL, "0", "[0,inf)", "the rate at which their amplitude decays"},
    {"source", CBONE_FORMULA, "0", "x,t", "a driving force"},
    {"direction", CBONE_CHOICE, "right", "right|left|both",
     "where the initial shape travels; both starts it at rest"},
    CBONE_DOMAIN_PARAMETERS,
    CBONE_TIME_PARAMETERS,
    CBONE_SHAPE_PARAMETERS,
    CBONE_END_PARAMETERS,
    {"exact", CBONE_FORMULA, NULL, "x,t",
     "the solution to measure errors against, if not built in"},
    {0}};

static void setup(CboneRun *run)
{
    static const int directions[] = {1, -1, 0};
    const CboneLine *line = cbone_line_read(run);
    CboneFormula *source = cbone_formula(run, "source");
    double value = NAN;

    cbone_formula_constant(source, &value);
    cbone_wave_pose(run, &(CboneWave){.line = line,
                                      .initial = cbone_shape_read(run, line, 0),
                                      .direction = directions[cbone_choice(run, "direction")],
                                      .speed = cbone_real(run, "speed"),
                                      .damping = cbone_real(run, "damping"),
                                      .source = value == 0 ? NULL : source,
                                      .t_end = cbone_real(run, "t_end"),
                                      .dt = cbone_has(run, "dt") ? cbone_real(run, "dt") : 0});
    cbone_line_check_exact(run, line);
}

/* The part of f that travels one way (1 or -1) is a function of x - way speed t. Beyond an end it
 * is the mirror image of the other part, changed so that their sum keeps the boundary condition. */
static double travelling(const CboneWave *wave, int way, double x)
{
    const CboneLine *line = wave->line;
    double sum = 0, sign = 1;

    for (; !line->periodic; way = -way) {
        const CboneEnd *end = way > 0 ? line->left : line->right;
        const double wall = way > 0 ? line->x0 : line->x0 + line->length;
        const double beyond = way * (wall - x);

        if (beyond <= 0)
            break;
        if (end->kind == CBONE_END_OUTFLOW) {
            x = wall;
            break;
        }
        const double g = cbone_end_data(end, beyond / wave->speed);

        if (end->kind == CBONE_END_DIRICHLET) {
            sum += sign * g;
            sign = -sign;
        } else {
            sum +=
                sign * way * (wave->direction * cbone_shape_at(wave->initial, wall) - g * beyond);
        }
        x = 2 * wall - x;
    }
    return sum + sign * (1 + way * wave->direction) / 2 * cbone_shape_at(wave->initial, x);
}

static double d_alembert(CboneRun *run, double x, double t)
{
    const CboneWave *wave = cbone_wave_of(run);
    const CboneLine *line = wave->line;
    const CboneEnd *end = x == line->x0 ? line->left : line->right;

    if (end->kind == CBONE_END_DIRICHLET && x == cbone_line_x(line, end->point))
        return cbone_end_data(end, t);
    return travelling(wave, 1, x - wave->speed * t) + travelling(wave, -1, x + wave->speed * t);
}

static bool reflects_simply(const CboneEnd *end)
{
    return end->kind != CBONE_END_ROBIN &&
           (end->kind != CBONE_END_NEUMANN || cbone_formula_constant(end->g, NULL));
}

static void measure(CboneRun *run)
{
    const CboneWave *wave = cbone_wave_of(run);
    const CboneLine *line = wave->line;
    const double t = cbone_wave_time(run);
    const double reflections = line->periodic ? 0 : wave->speed * t / line->length;
    const bool known =
        wave->damping == 0 && !wave->source && !line->cylinder && reflects_simply(line->left) &&
        reflects_simply(line->right) &&
        reflections <= (double)cbone_clock(run)->step + 100; /* or it takes too long */

    cbone_line_report(run, line, (CboneField){.name = "f", .data = wave->f}, t,
                      known ? d_alembert : NULL);
}

CBONE_PROBLEM(.name = "wave", .summary = "Waves on a string, in a cavity or in a cylinder",
              .equation =
                  "f_tt + 2 damping f_t = speed^2 f_xx + source(x, t)\n"
                  "energy is the integral of (f_t^2 + speed^2 f_x^2)/2. Waves leave through "
                  "an outflow end.",
              .form = &cbone_wave, .parameters = parameters, .scheme = "leapfrog",
              .columns = "error_max error_l2 energy min max", .refine = "n*2 dt/2",
              .error = "error_l2", .setup = setup, .measure = measure);
