/* Ordinary differential equations from formulas. */
#include <cbone/forms/ode.h>
#include <math.h>
#include <string.h>

#define VARIABLES "u,v"
#define STIFF "998*u + 1998*v; -999*u - 1999*v"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
enum { MOST_VARIABLES = 256 };

static const CboneParameter parameters[] = {
    {"variables", CBONE_TEXT, VARIABLES, NULL, "the unknowns' names, with commas between them"},
    {"rhs", CBONE_TEXT, STIFF, NULL,
     "their derivatives as formulas in them and t, with semicolons between"},
    {"initial", CBONE_LIST, "1,0", NULL, "their values at t=0"},
    {"t_end", CBONE_REAL, "1", "(0,inf)", "when to stop"},
    {"exact", CBONE_TEXT, NULL, NULL,
     "the solution as formulas in t, with semicolons between, to measure errors against"},
    {0}};

typedef struct {
    int n;
    CboneFormula **rhs, **exact; /* the second may be NULL */
    double *at;                  /* t, then the unknowns */
} Equations;

static void slopes(void *data, double t, const double *y, double *dydt)
{
    const Equations *equations = data;

    equations->at[0] = t;
    memcpy(equations->at + 1, y, (size_t)equations->n * sizeof *y);
    for (int i = 0; i < equations->n; i++)
        dydt[i] = cbone_eval_unchecked(equations->rhs[i], equations->at);
}

static char **read_names(CboneRun *run, int *n)
{
    static const char taken[] = " t final error_max evaluations probe ";
    char **names = cbone_split(run, cbone_text(run, "variables"), ',', n);

    if (*n > MOST_VARIABLES)
        cbone_refuse(run, "variables: there are %d, and the limit is %d", *n, MOST_VARIABLES);
    for (int i = 0; i < *n; i++) {
        if (!strspn(names[i], LETTERS) || names[i][strspn(names[i], LETTERS "0123456789_")])
            cbone_refuse(run,
                         "variables: name %d must be a letter followed by letters, digits or _; "
                         "put commas between the names",
                         i + 1);
        if (strstr(taken, cbone_format(run, " %s ", names[i])))
            cbone_refuse(run, "variables: %s already stands for %s; choose another name", names[i],
                         names[i][1] ? "a value in the results" : "time");
        for (int j = 0; j < i; j++)
            if (strcmp(names[i], names[j]) == 0)
                cbone_refuse(run, "variables: %s comes twice; name each one once", names[i]);
    }
    return names;
}

static void require_one_each(CboneRun *run, const char *key, int count, int n, const char *between)
{
    if (count != n)
        cbone_refuse(
            run,
            "%s has %d item%s%s, and variables=%.60s has %d; give one for each, with %s between",
            key, count, count == 1 ? "" : "s", cbone_given(run, key) ? "" : " by default",
            cbone_text(run, "variables"), n, between);
}

static CboneFormula **read_formulas(CboneRun *run, const char *key, const char *text, int n,
                                    const char *variables)
{
    int count;
    char **pieces = cbone_split(run, text, ';', &count);
    CboneFormula **formulas = CBONE_NEW(run, CboneFormula *, n);

    require_one_each(run, key, count - (count > 1 && !*pieces[count - 1]), n,
                     "semicolons (quoted, in a shell)");
    for (int i = 0; i < n; i++)
        formulas[i] = cbone_formula_parse(run, key, pieces[i], variables);
    return formulas;
}

/* The default system has a slow mode along (2, -1) and a fast one along (-1, 1). */
static const char *known_solution(CboneRun *run, const double *y)
{
    if (cbone_has(run, "exact"))
        return cbone_text(run, "exact");
    if (strcmp(cbone_text(run, "rhs"), STIFF) != 0 ||
        strcmp(cbone_text(run, "variables"), VARIABLES) != 0)
        return NULL;
    const char *slow = cbone_format(run, "(%.17g)*exp(-t)", y[0] + y[1]);
    const char *fast = cbone_format(run, "(%.17g)*exp(-1000*t)", y[0] + 2 * y[1]);

    return cbone_format(run, "2*%s - %s; %s - %s", slow, fast, fast, slow);
}

static void setup(CboneRun *run)
{
    Equations *equations = CBONE_NEW(run, Equations, 1);
    int n, count;
    char **names = read_names(run, &n);
    const double *initial = cbone_list(run, "initial", &count);

    equations->n = n;
    equations->at = CBONE_NEW(run, double, n + 1);
    equations->rhs = read_formulas(run, "rhs", cbone_text(run, "rhs"), n,
                                   cbone_format(run, "t,%s", cbone_text(run, "variables")));
    require_one_each(run, "initial", count, n, "commas");
    const char *exact = known_solution(run, initial);

    if (exact)
        equations->exact = read_formulas(run, "exact", exact, n, "t");
    cbone_ode_pose(run, (CboneOde){.n = n,
                                   .names = (const char *const *)names,
                                   .initial = initial,
                                   .t_end = cbone_real(run, "t_end"),
                                   .f = slopes,
                                   .data = equations});
}

static void show(CboneRun *run, const CboneOde *ode, CboneFormula **exact)
{
    const CboneMesh times = cbone_trace_mesh(ode->series);

    cbone_view(run, (CboneView){.name = "solution", .mesh = &times, .axis = "t"});
    for (int i = 0; i < ode->n; i++)
        cbone_field(
            run, (CboneField){.name = ode->names[i], .data = cbone_trace_column(ode->series, i)});
    if (!cbone_wants_fields(run))
        return;
    double *truth = CBONE_NEW(run, double, times.points);

    for (int i = 0; exact && i < ode->n; i++) {
        char *name = cbone_format(run, "exact %s", ode->names[i]);

        for (ptrdiff_t j = 0; j < times.points; j++)
            truth[j] = cbone_eval(exact[i], &times.x[j]);
        cbone_field(run, (CboneField){.name = name, .data = truth, .reference = true});
        cbone_free(run, name);
    }
    cbone_free(run, truth);
    if (ode->n < 2)
        return;
    const CboneMesh first = {
        .dimension = 1, .points = times.points, .x = cbone_trace_column(ode->series, 0)};

    cbone_view(run, (CboneView){"phase", &first, ode->names[0], .style = CBONE_POINTS});
    cbone_field(run,
                (CboneField){.name = ode->names[1], .data = cbone_trace_column(ode->series, 1)});
}

static void measure(CboneRun *run)
{
    const CboneOde *ode = cbone_ode_of(run);
    CboneFormula **exact = ((const Equations *)ode->data)->exact;
    const CboneMesh times = cbone_trace_mesh(ode->series);
    double error = 0;

    for (int i = 0; i < ode->n; i++) {
        cbone_value(run, ode->names[i], ode->y[i]);
        if (exact)
            error = fmax(error, fabs(ode->y[i] - cbone_eval(exact[i], &times.x[times.points - 1])));
    }
    cbone_value(run, "final", ode->y[0]);
    if (exact)
        cbone_value(run, "error_max", error);
    cbone_ode_report_probe(run);
    show(run, ode, exact);
}

CBONE_PROBLEM(.name = "ode", .summary = "Ordinary differential equations from your own formulas",
              .equation =
                  "y' = rhs(t, y), y(0) = initial\n"
                  "Each variable's last value is reported under its name, and the first's as "
                  "`final`.\n"
                  "The default is stiff: u = 2 exp(-t) - exp(-1000 t), v = exp(-1000 t) - "
                  "exp(-t).",
              .form = &cbone_ode, .parameters = parameters, .scheme = "rk45", .refine = "dt/2",
              .error = "error_max", .answer = "final", .setup = setup, .measure = measure);
