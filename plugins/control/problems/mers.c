/* An outbreak of MERS under two controls: u1 cuts contacts, and u2 speeds admission to hospital.
 * People are susceptible, exposed, ill, asymptomatic, in hospital or removed. Time is in days.
 */
#include <cbone/forms/control.h>
#include <math.h>

static const CboneParameter parameters[] = {
    {"controls", CBONE_CHOICE, "both", "none|contact|hospital|both", "which of u1 and u2 may act"},
    {"beta", CBONE_REAL, "0.0835", "[0,inf)", "infections a day by one ill person"},
    {"l1", CBONE_REAL, "0.2", "[0,inf)", "how infectious the asymptomatic are, against the ill"},
    {"l2", CBONE_REAL, "22", "[0,inf)", "how infectious those in hospital are, against the ill"},
    {"kappa", CBONE_REAL, "1/6.6", "(0,inf)", "the rate at which the exposed become infectious"},
    {"rho", CBONE_REAL, "0.585", "[0,1]", "the share of them who fall ill"},
    {"ga", CBONE_REAL, "0.6403", "[0,inf)", "the rate of admission to hospital"},
    {"gi", CBONE_REAL, "1/5", "(0,inf)", "the rate of recovery outside hospital"},
    {"gr", CBONE_REAL, "1/7", "(0,inf)", "the rate of recovery in hospital"},
    {"omega", CBONE_REAL, "1", "[0,inf)", "how much u2 raises the rate of admission"},
    {"n", CBONE_REAL, "10000", "(0,inf)", "the population"},
    {"s0", CBONE_REAL, NULL, "[0,inf)", "the susceptible at first; by default all the rest"},
    {"e0", CBONE_REAL, "0", "[0,inf)", "the exposed at first"},
    {"i0", CBONE_REAL, "2", "[0,inf)", "the ill at first"},
    {"a0", CBONE_REAL, "0", "[0,inf)", "the asymptomatic at first"},
    {"h0", CBONE_REAL, "0", "[0,inf)", "those in hospital at first"},
    {"a1", CBONE_REAL, "1", "[0,inf)", "the cost of one ill person for a day"},
    {"a2", CBONE_REAL, "1", "[0,inf)", "the cost of one asymptomatic person for a day"},
    {"a3", CBONE_REAL, "1", "[0,inf)", "the cost of one person in hospital for a day"},
    {"b1", CBONE_REAL, "100", "(0,inf)", "u1 costs b1 u1^2/2 a day"},
    {"b2", CBONE_REAL, "100", "(0,inf)", "u2 costs b2 u2^2/2 a day"},
    {"u1_min", CBONE_REAL, "0", "[0,1]", "the smallest cut in contacts"},
    {"u1_max", CBONE_REAL, "0.6", "[0,1]", "the largest cut in contacts"},
    {"u2_min", CBONE_REAL, "0", "[0,inf)", "the smallest effort at admission"},
    {"u2_max", CBONE_REAL, "0.6", "[0,inf)", "the largest effort at admission"},
    {"start", CBONE_LIST, NULL, "[0,inf)", "u1,u2 to search from; by default both bounds in turn"},
    {"t", CBONE_REAL, "180", "(0,inf)", "the days to plan for"},
    {"dt", CBONE_REAL, "0.1", "(0,inf)", "the time step, in days"},
    {0}};

enum { S, E, I, A, H, R, STATES };
enum { CONTACT, HOSPITAL, CONTROLS };

typedef struct {
    double beta, l1, l2, kappa, rho, ga, gi, gr, omega, n, a1, a2, a3;
    double b[CONTROLS], lower[CONTROLS], upper[CONTROLS], start[2][CONTROLS], initial[STATES];
} Epidemic;

static double dynamics(const void *data, double t, const double *x, const double *u, double *f)
{
    const Epidemic *p = data;
    const double infections =
        p->beta / p->n * (1 - u[CONTACT]) * (x[I] + p->l1 * x[A] + p->l2 * x[H]) * x[S];
    const double admission = p->ga * (1 + p->omega * u[HOSPITAL]);

    (void)t;
    f[S] = -infections;
    f[E] = infections - p->kappa * x[E];
    f[I] = p->kappa * p->rho * x[E] - (p->gi + admission) * x[I];
    f[A] = p->kappa * (1 - p->rho) * x[E] - p->gi * x[A];
    f[H] = admission * x[I] - p->gr * x[H];
    f[R] = p->gi * (x[I] + x[A]) + p->gr * x[H];
    return p->a1 * x[I] + p->a2 * x[A] + p->a3 * x[H] +
           (p->b[CONTACT] * u[CONTACT] * u[CONTACT] + p->b[HOSPITAL] * u[HOSPITAL] * u[HOSPITAL]) /
               2;
}

/* Nothing depends on R, so its adjoint stays zero and is left out. */
static void derivatives(const void *data, double t, const double *x, const double *u, double weight,
                        const double *y, double *by_x, double *by_u)
{
    const Epidemic *p = data;
    const double infectious = x[I] + p->l1 * x[A] + p->l2 * x[H];
    const double harm = p->beta / p->n * (y[E] - y[S]), q = harm * (1 - u[CONTACT]);
    const double admission = p->ga * (1 + p->omega * u[HOSPITAL]);

    (void)t;
    by_x[S] = q * infectious;
    by_x[E] = p->kappa * (p->rho * y[I] + (1 - p->rho) * y[A] - y[E]);
    by_x[I] = weight * p->a1 + q * x[S] + admission * (y[H] - y[I]) - p->gi * y[I];
    by_x[A] = weight * p->a2 + q * p->l1 * x[S] - p->gi * y[A];
    by_x[H] = weight * p->a3 + q * p->l2 * x[S] - p->gr * y[H];
    by_x[R] = 0;
    by_u[CONTACT] = weight * p->b[CONTACT] * u[CONTACT] - harm * infectious * x[S];
    by_u[HOSPITAL] =
        weight * p->b[HOSPITAL] * u[HOSPITAL] + p->ga * p->omega * x[I] * (y[H] - y[I]);
}

/* How many people one case infects in a wholly susceptible population, under constant controls. */
static double reproduction_number(const Epidemic *p, const double *u)
{
    const double admission = p->ga * (1 + p->omega * u[HOSPITAL]);

    return p->beta * (1 - u[CONTACT]) *
           (p->rho * (1 + admission * p->l2 / p->gr) / (admission + p->gi) +
            (1 - p->rho) * p->l1 / p->gi);
}

static void read_population(CboneRun *run, Epidemic *p)
{
    double *x = p->initial;

    x[E] = cbone_real(run, "e0");
    x[I] = cbone_real(run, "i0");
    x[A] = cbone_real(run, "a0");
    x[H] = cbone_real(run, "h0");
    const double infected = x[E] + x[I] + x[A] + x[H];

    x[S] = cbone_has(run, "s0") ? cbone_real(run, "s0") : fmax(p->n - infected, 0);
    if (x[S] + infected > p->n * (1 + 1e-12))
        cbone_refuse(run,
                     "s0, e0, i0, a0 and h0 add up to %g, more than the population; raise n=%g",
                     x[S] + infected, p->n);
    x[R] = fmax(p->n - x[S] - infected, 0);
    cbone_chosen(run, "s0", x[S]);
}

/* Returns the number of starts. */
static int read_controls(CboneRun *run, Epidemic *p)
{
    int count = CONTROLS;
    const double *start = cbone_has(run, "start") ? cbone_list(run, "start", &count) : NULL;
    bool choice = false;

    if (count != CONTROLS)
        cbone_refuse(run, "start= needs two numbers, u1 and u2, as in start=0.6,0");
    for (int k = 0; k < CONTROLS; k++) {
        if (cbone_choice(run, "controls") >> k & 1) {
            p->lower[k] = cbone_real(run, cbone_format(run, "u%d_min", k + 1));
            p->upper[k] = cbone_real(run, cbone_format(run, "u%d_max", k + 1));
        } else if (cbone_real(run, cbone_format(run, "u%d_min", k + 1)) > 0) {
            cbone_refuse(run, "controls=%s holds u%d at 0; leave u%d_min out",
                         cbone_text(run, "controls"), k + 1, k + 1);
        }
        if (p->lower[k] > p->upper[k])
            cbone_refuse(run, "u%d_min=%g is above u%d_max=%g", k + 1, p->lower[k], k + 1,
                         p->upper[k]);
        if (start && (start[k] < p->lower[k] || start[k] > p->upper[k]))
            cbone_refuse(run, "start: u%d=%g is outside its bounds, which are %g and %g here",
                         k + 1, start[k], p->lower[k], p->upper[k]);
        p->b[k] = cbone_real(run, k == CONTACT ? "b1" : "b2");
        p->start[0][k] = start ? start[k] : p->upper[k];
        p->start[1][k] = p->lower[k];
        choice |= p->lower[k] < p->upper[k];
    }
    return choice && !start ? 2 : 1;
}

static void setup(CboneRun *run)
{
    Epidemic *p = CBONE_NEW(run, Epidemic, 1);
    const double t_end = cbone_real(run, "t"), h = cbone_real(run, "dt");
    const double steps = fmax(ceil(t_end / h * (1 - 1e-13)), 1);

    if (steps > 1e12)
        cbone_refuse(run, "dt=%g would take %.3g steps, and the limit is 1e12; raise dt", h, steps);
    if (fabs(steps * h - t_end) > 1e-12 * t_end)
        cbone_warn(run, "dt=%g shrinks to %g, so that the steps land on t=%g", h, t_end / steps,
                   t_end);
    *p = (Epidemic){.beta = cbone_real(run, "beta"),
                    .l1 = cbone_real(run, "l1"),
                    .l2 = cbone_real(run, "l2"),
                    .kappa = cbone_real(run, "kappa"),
                    .rho = cbone_real(run, "rho"),
                    .ga = cbone_real(run, "ga"),
                    .gi = cbone_real(run, "gi"),
                    .gr = cbone_real(run, "gr"),
                    .omega = cbone_real(run, "omega"),
                    .n = cbone_real(run, "n"),
                    .a1 = cbone_real(run, "a1"),
                    .a2 = cbone_real(run, "a2"),
                    .a3 = cbone_real(run, "a3")};
    read_population(run, p);
    const int starts = read_controls(run, p);

    cbone_control_pose(run, (CboneControl){.states = STATES,
                                           .controls = CONTROLS,
                                           .steps = (ptrdiff_t)steps,
                                           .t_end = t_end,
                                           .initial = p->initial,
                                           .lower = p->lower,
                                           .upper = p->upper,
                                           .curvature = p->b,
                                           .starts = starts,
                                           .start = (const double *)p->start,
                                           .data = p,
                                           .dynamics = dynamics,
                                           .derivatives = derivatives});
}

/* A view of columns of an array that holds time after time. */
static void show(CboneRun *run, CboneView view, const double *data, int columns,
                 const char *const *names, double *series)
{
    cbone_view(run, view);
    for (int c = 0; c < columns; c++) {
        for (ptrdiff_t i = 0; i < view.mesh->points; i++)
            series[i] = data[i * columns + c];
        cbone_field(run, (CboneField){.name = names[c], .data = series});
    }
}

static void measure(CboneRun *run)
{
    const CboneControl *control = cbone_control_of(run);
    const Epidemic *p = control->data;
    const CboneMesh days = cbone_mesh_even(0, control->t_end, control->steps, false);
    double *series = CBONE_NEW(run, double, days.points), sensitivity[CONTROLS] = {0};
    ptrdiff_t peak = 0;

    for (ptrdiff_t i = 0; i < days.points; i++) {
        const double *x = control->x + i * STATES;

        series[i] = x[I] + x[A] + x[H];
        peak = series[i] > series[peak] ? i : peak;
        for (int k = 0; k < CONTROLS; k++)
            sensitivity[k] +=
                cbone_control_weight(control, i) * control->gradient[i * CONTROLS + k];
    }
    cbone_value(run, "cost", control->cost);
    cbone_value(run, "r0", reproduction_number(p, (const double[CONTROLS]){0}));
    cbone_value(run, "r0_controlled", reproduction_number(p, p->upper));
    cbone_value(run, "peak", series[peak]);
    cbone_value(run, "peak_time", cbone_mesh_x(&days, peak));
    cbone_value(run, "susceptible", control->x[control->steps * STATES + S]);
    cbone_value(run, "gradient_u1", sensitivity[CONTACT]);
    cbone_value(run, "gradient_u2", sensitivity[HOSPITAL]);

    cbone_view(run, (CboneView){"infectious", &days, "t", "days", 0});
    cbone_field(run, (CboneField){.name = "infectious", .data = series, .unit = "people"});
    if (cbone_wants_fields(run)) {
        show(run, (CboneView){"states", &days, "t", "days", 0}, control->x, STATES,
             (const char *const[]){"S", "E", "I", "A", "H", "R"}, series);
        show(run, (CboneView){"controls", &days, "t", "days", 0}, control->u, CONTROLS,
             (const char *const[]){"u1", "u2"}, series);
    }
    cbone_free(run, series);
}

CBONE_PROBLEM(.name = "mers", .summary = "The cheapest way to control an epidemic",
              .equation = "S' = -F                        F = beta (1 - u1) (I + l1 A + l2 H) S/n\n"
                          "E' = F - kappa E               G = ga (1 + omega u2)\n"
                          "I' = kappa rho E - (gi + G) I\n"
                          "A' = kappa (1 - rho) E - gi A\n"
                          "H' = G I - gr H\n"
                          "R' = gi (I + A) + gr H\n"
                          "minimise cost = int_0^t [a1 I + a2 A + a3 H + (b1 u1^2 + b2 u2^2)/2] dt",
              .form = &cbone_control, .parameters = parameters, .scheme = "gradient",
              .columns = "cost peak peak_time r0", .refine = "dt/2", .answer = "cost",
              .setup = setup, .measure = measure);
