/* A quantum particle, or a condensate of many, on a line. */
#include <cbone/forms/schrodinger.h>

static const CboneParameter parameters[] = {
    {"potential", CBONE_FORMULA, "0", "x", "the potential energy"},
    {"interaction", CBONE_REAL, "0", NULL, "repels if positive, and attracts if negative"},
    {"wavenumber", CBONE_REAL, "0", NULL,
     "k: the initial shape is multiplied by exp(i k x), and moves at 2k"},
    CBONE_DOMAIN_PARAMETERS,
    CBONE_TIME_PARAMETERS,
    CBONE_SHAPE_PARAMETERS,
    CBONE_END_PARAMETERS,
    {"exact", CBONE_FORMULA, NULL, "x,t",
     "the density |psi|^2 to measure errors against, if not built in"},
    {0}};

/* Where exp(i k x) starts anew on a periodic line: as far as can be from a named pulse. */
static double seam(const CboneShape *shape)
{
    const bool pulse = shape->kind == CBONE_SHAPE_GAUSSIAN || shape->kind == CBONE_SHAPE_BOX;
    const CboneLine *line = shape->line;

    return pulse ? cbone_line_wrap(line, shape->position) - line->length / 2 : line->x0;
}

/* The jump in psi that this makes, if the period holds no whole number of wavelengths. */
static double jump_at_seam(const CboneShape *shape, double k)
{
    if (!shape->line->periodic)
        return 0;
    return 2 * fabs(sin(k * shape->line->length / 2) * cbone_shape_at(shape, seam(shape)));
}

static double complex *initial_state(CboneRun *run, const CboneShape *shape, double k)
{
    const CboneLine *line = shape->line;
    const ptrdiff_t n = line->mesh.points;
    double complex *psi = (double complex *)cbone_array(run, 2 * n);
    double *f = CBONE_NEW(run, double, n), most = 0;

    cbone_shape_sample(run, shape, f);
    for (ptrdiff_t j = 0; j < n; j++) {
        double x = cbone_line_x(line, j);

        if (line->periodic)
            x -= line->length * floor((x - seam(shape)) / line->length);
        psi[j] = f[j] * cexp(I * k * x);
        most = fmax(most, fabs(f[j]));
    }
    cbone_free(run, f);
    if (jump_at_seam(shape, k) > 1e-3 * most)
        cbone_warn(run,
                   "wavenumber=%g does not fit the period, so psi starts with a jump at x=%g; the "
                   "nearest that fits is wavenumber=2*pi*%.0f/%g",
                   k, cbone_line_wrap(line, seam(shape)), rint(k * line->length / (2 * M_PI)),
                   line->length);
    for (int side = 0; side < 2; side++) {
        const CboneEnd *end = side ? line->right : line->left;

        if (end->kind == CBONE_END_OUTFLOW)
            cbone_refuse(run,
                         "%s=outflow: no local condition lets every wave of psi out; use "
                         "dirichlet:0 and a domain long enough to keep psi away from it",
                         side ? "right" : "left");
        if (end->kind == CBONE_END_DIRICHLET)
            psi[end->point] = cbone_end_data(end, 0);
    }
    return psi;
}

static void setup(CboneRun *run)
{
    const CboneLine *line = cbone_line_read(run);
    const double k = cbone_real(run, "wavenumber");
    CboneFormula *formula = cbone_formula(run, "potential");
    CboneSchrodinger equation = {.line = line,
                                 .initial = cbone_shape_read(run, line, 0),
                                 .n = line->mesh.points,
                                 .lowest = INFINITY,
                                 .highest = -INFINITY,
                                 .interaction = cbone_real(run, "interaction"),
                                 .t_end = cbone_real(run, "t_end"),
                                 .dt = cbone_has(run, "dt") ? cbone_real(run, "dt") : 0};

    if (fabs(k) * line->dx >= M_PI)
        cbone_refuse(run, "wavenumber=%g has under two points to a wavelength; try n=%.0f", k,
                     ceil(4 * fabs(k) * line->length));
    cbone_require_memory(run, 8 * sizeof(double) * (double)equation.n, "psi");
    double *potential = CBONE_NEW(run, double, equation.n);

    for (ptrdiff_t j = 0; j < equation.n; j++) {
        potential[j] = CBONE_EVAL(formula, cbone_line_x(line, j));
        equation.lowest = fmin(equation.lowest, potential[j]);
        equation.highest = fmax(equation.highest, potential[j]);
    }
    cbone_line_warn_if_hidden(run, line, "potential", formula, (double[]){0});
    equation.potential = potential;
    equation.psi = initial_state(run, equation.initial, k);
    cbone_schrodinger_pose(run, &equation);
    cbone_line_check_exact(run, line);
}

/* How far from its centre the free Gaussian matters at time t. */
static double reach(const CboneShape *shape, double t)
{
    return 6.5 * hypot(shape->width, 4 * t / shape->width);
}

/* The periodic images of A w/sqrt(s) exp(-(x - p - 2 k t)^2/s + i k x), with s = w^2 + 4 i t. */
static double free_gaussian(CboneRun *run, double x, double t)
{
    const CboneShape *shape = cbone_schrodinger_of(run)->initial;
    const double k = cbone_real(run, "wavenumber"), period = shape->line->length;
    const double nearest = remainder(x - shape->position - 2 * k * t, period);
    const double complex s = cbone_complex(shape->width * shape->width, 4 * t);
    const int images = (int)(reach(shape, t) / period + 0.5);
    double complex sum = 0;

    for (int m = -images; m <= images; m++) {
        const double offset = nearest + m * period;

        sum += cexp(-offset * offset / s + I * k * offset);
    }
    return cbone_density(shape->amplitude * shape->width * sum) / cabs(s);
}

static void add_part(CboneRun *run, const char *name, int part, double *room)
{
    const CboneSchrodinger *equation = cbone_schrodinger_of(run);

    for (ptrdiff_t j = 0; j < equation->n; j++)
        room[j] = part ? cimag(equation->psi[j]) : creal(equation->psi[j]);
    cbone_field(run, (CboneField){.name = name, .data = room});
}

static void measure(CboneRun *run)
{
    const CboneSchrodinger *equation = cbone_schrodinger_of(run);
    const CboneShape *shape = equation->initial;
    const CboneLine *line = equation->line;
    const double t = cbone_clock(run)->t;
    const bool known =
        line->periodic && shape->kind == CBONE_SHAPE_GAUSSIAN && equation->interaction == 0 &&
        !cbone_formula_uses(cbone_formula(run, "potential"), "x") &&
        reach(shape, t) < 1000 * line->length &&
        jump_at_seam(shape, cbone_real(run, "wavenumber")) <= 1e-6 * fabs(shape->amplitude);
    double *density = CBONE_NEW(run, double, equation->n), norm = 0, moment = 0;

    for (ptrdiff_t j = 0; j < equation->n; j++) {
        density[j] = cbone_density(equation->psi[j]);
        norm += cbone_line_volume(line, j) * density[j];
        moment += cbone_line_volume(line, j) * density[j] * cbone_line_x(line, j);
    }
    cbone_schrodinger_measure(run);
    if (norm > 0)
        cbone_value(run, "mean_x", moment / norm);
    cbone_line_report(run, line, (CboneField){.name = "density", .data = density}, t,
                      known ? free_gaussian : NULL);
    if (cbone_wants_fields(run)) {
        cbone_view(run, (CboneView){.name = "psi", .mesh = &line->mesh});
        add_part(run, "real", 0, density);
        add_part(run, "imaginary", 1, density);
        cbone_view(run, (CboneView){.name = "potential", .mesh = &line->mesh});
        cbone_field(run, (CboneField){.name = "potential", .data = equation->potential});
    }
    cbone_free(run, density);
}

CBONE_PROBLEM(.name = "schrodinger", .summary = "A quantum wave packet, or a trapped condensate",
              .equation = "i psi_t = -psi_xx + potential(x) psi + interaction |psi|^2 psi\n"
                          "The main field is the density |psi|^2, and norm is its integral.",
              .form = &cbone_schrodinger, .parameters = parameters, .scheme = "crank-nicolson",
              .columns = "error_max error_l2 norm energy energy_drift max", .refine = "n*2 dt/2",
              .error = "error_l2", .setup = setup, .measure = measure);
