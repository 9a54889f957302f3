/* Two fluids in a box: four flows whose exact solutions are known, or the user's own. */
#include "flow.h"

#include <math.h>
#include <string.h>

static const CboneParameter parameters[] = {
    {"example", CBONE_INTEGER, NULL, "[1,4]",
     "a known flow that fills in the data not given; 1 unless interface= is given"},
    {"n", CBONE_INTEGER, "10", "[2,48]", "the velocity's degree each way in a patch"},
    {"box", CBONE_LIST, NULL, NULL, "left,right,bottom,top; otherwise -1,1,-1,1"},
    {"interface", CBONE_FORMULA, NULL, "x,y", "positive in the fluid +, negative in the fluid -"},
    {"viscosity_plus", CBONE_REAL, NULL, "(0,inf)", "of the fluid +; otherwise 1"},
    {"viscosity_minus", CBONE_REAL, NULL, "(0,inf)", "of the fluid -; otherwise 1"},
    {"force", CBONE_TEXT, NULL, NULL, "f1,f2 as formulas in x, y; otherwise 0,0"},
    {"force_minus", CBONE_TEXT, NULL, NULL, "the force in the fluid -, if it differs"},
    {"interface_force", CBONE_TEXT, NULL, NULL,
     "g1,g2 as formulas in x, y, the normal nx, ny and the curvature kappa; otherwise 0,0"},
    {"velocity", CBONE_TEXT, NULL, NULL, "u1,u2 on the walls as formulas in x, y; otherwise 0,0"},
    {"velocity_minus", CBONE_TEXT, NULL, NULL, "that on the walls of the fluid -, if it differs"},
    {"pressure_integral", CBONE_REAL, NULL, NULL, "fixes the pressure's constant; otherwise 0"},
    {"exact", CBONE_TEXT, NULL, NULL, "u1,u2,p as formulas in x, y, to measure errors against"},
    {"exact_minus", CBONE_TEXT, NULL, NULL, "the solution in the fluid -, if it differs"},
    {"patches", CBONE_CHOICE, "9", "9|5", "for a closed interface: five inside it, or only one"},
    {"centre", CBONE_LIST, NULL, NULL,
     "x,y from which all of a closed interface is in sight; otherwise it is found"},
    {0}};

typedef struct {
    double box[4], viscosity[2];
    const char *interface, *force[2], *traction, *velocity[2], *pressure[2], *pressure_integral;
} Example;

#define R "sqrt(x^2+y^2)"
#define P2 "cos(pi*x)*cos(pi*y)"
#define SWIRL "(x^2+y^2-1)*y, -(x^2+y^2-1)*x"

static const Example examples[] = {
    {.box = {-1, 1, -1, 1}, /* under the user's own interface */
     .viscosity = {1, 1},
     .force = {"0,0", "0,0"},
     .traction = "0,0",
     .velocity = {"0,0", "0,0"},
     .pressure_integral = "0"},
    {.box = {-1, 1, 0, 2},
     .viscosity = {1, 5},
     .interface = "-x",
     .force = {"-6*x^2*y+2*x*y-2*x-2*y^3-exp(y)+pi^2*sin(pi*y), x^2+6*x*y^2+pi^2*cos(pi*x)",
               "-20*x*y-5*exp(y)+5*pi^2*sin(pi*y), 10*x^2+13*y^2-6*y+3+5*pi^2*cos(pi*x)"},
     .traction = "(y-1)^3, -y^4/2",
     .velocity = {"x^2*y^3+exp(y)+sin(pi*y), -x*y^4/2+cos(pi*x)",
                  "2/3*x^3*y+exp(y)+sin(pi*y), -x^2*y^2+cos(pi*x)"},
     .pressure = {"x^2*(y-1)", "(y-1)^3"},
     .pressure_integral = "0"},
    {.box = {-1, 1, -1, 1},
     .viscosity = {0.1, 1},
     .interface = "x^2+y^2-1/4",
     .force = {"0.1*y/" R "^3-pi*sin(pi*x)*cos(pi*y), -0.1*x/" R "^3-pi*cos(pi*x)*sin(pi*y)",
               "0,0"},
     .traction = "0.4*y-nx*" P2 ", -0.4*x-ny*" P2,
     .velocity = {"y/" R "-2*y, -x/" R "+2*x", "0,0"},
     .pressure = {P2, "0"},
     .pressure_integral = "-besselj1(pi/sqrt(2))/sqrt(2)"},
    {.box = {-2, 2, -2, 2},
     .viscosity = {0.5, 1},
     .interface = "x^2+y^2-1",
     .force = {"-4*y, 4*x", "-8*y, 8*x"},
     .traction = "y+nx, ny-x",
     .velocity = {SWIRL, SWIRL},
     .pressure = {"0", "1"},
     .pressure_integral = "pi"},
    {.box = {-2, 2, -2, 2},
     .viscosity = {0.5, 1},
     .interface = "x^2+y^2-1",
     .force = {"0,0", "-8*y, 8*x"},
     .traction = "2*y+nx, ny-2*x",
     .velocity = {"0,0", SWIRL},
     .pressure = {"0", "1"},
     .pressure_integral = "pi"}};

/* The components in a parameter, or else those in `fallback`. */
static void read_formulas(CboneRun *run, const char *name, const char *fallback,
                          const char *variables, int wanted, CboneFormula **formula)
{
    const char *text = cbone_has(run, name) ? cbone_text(run, name) : fallback;
    int count;
    char **pieces = cbone_split(run, text, ',', &count);

    if (count != wanted)
        cbone_refuse(run, "%s=%s needs %d formulas with commas between them, and has %d", name,
                     text, wanted, count);
    for (int c = 0; c < count; c++)
        formula[c] = cbone_formula_parse(run, name, pieces[c], variables);
}

/* `name` is for both fluids, and name_minus for "-" alone. */
static void read_by_fluid(CboneRun *run, const char *name, const char *const fallback[2],
                          int wanted, CboneFormula **plus, CboneFormula **minus)
{
    read_formulas(run, name, fallback[0], "x,y", wanted, plus);
    read_formulas(run, cbone_format(run, "%s_minus", name),
                  cbone_has(run, name) ? cbone_text(run, name) : fallback[1], "x,y", wanted, minus);
}

static void read_box(CboneRun *run, const Example *example, Flow *flow)
{
    int count = 4;
    const double *box = cbone_has(run, "box") ? cbone_list(run, "box", &count) : example->box;

    if (count != 4 || !(box[0] < box[1] && box[2] < box[3]))
        cbone_refuse(run,
                     "box=%s must be left,right,bottom,top, with left < right and bottom < top",
                     cbone_text(run, "box"));
    memcpy(flow->box, box, sizeof flow->box);
}

/* An example's solution stands while its data do. In example 2 the inner fluid is at rest, so its
 * viscosity is free. */
static void read_exact(CboneRun *run, int number, Flow *flow)
{
    static const char *const data[] = {"box",         "interface",       "force",
                                       "force_minus", "interface_force", "pressure_integral",
                                       "velocity",    "velocity_minus"};
    const Example *example = &examples[number];
    bool known = number > 0 && flow->form.viscosity[0] == example->viscosity[0] &&
                 (number == 2 || flow->form.viscosity[1] == example->viscosity[1]);
    const char *exact[2] = {NULL, NULL};

    for (size_t i = 0; i < sizeof data / sizeof *data; i++)
        known = known && !cbone_given(run, data[i]);
    for (int fluid = 0; fluid < 2 && known; fluid++)
        exact[fluid] =
            cbone_format(run, "%s, %s", example->velocity[fluid], example->pressure[fluid]);
    if (known || cbone_has(run, "exact"))
        read_by_fluid(run, "exact", exact, 3, flow->exact[0], flow->exact[1]);
    else if (cbone_has(run, "exact_minus"))
        cbone_refuse(run, "exact_minus= needs exact= for the fluid +");
}

static void make_room(CboneRun *run, CboneStokes *form)
{
    const int m = form->n + 1, nodes = m * m;

    form->z = CBONE_NEW(run, double, m);
    form->weight = CBONE_NEW(run, double, m);
    for (int k = 0; k < form->patches; k++) {
        CboneStokesPatch *patch = form->patch[k];
        double **fields[] = {&patch->x, &patch->y, &patch->u[0], &patch->u[1], &patch->p};

        for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
            *fields[i] = CBONE_NEW(run, double, nodes);
    }
}

static void setup(CboneRun *run)
{
    Flow *flow = CBONE_NEW(run, Flow, 1);
    CboneStokes *form = &flow->form;
    const bool own = cbone_has(run, "interface");
    const int number =
        own && !cbone_has(run, "example") ? 0 : (int)cbone_real_or(run, "example", 1);
    const Example *example = &examples[number];

    flow->run = run;
    flow->interface = own ? cbone_text(run, "interface") : example->interface;
    flow->level = cbone_formula_parse(run, "interface", flow->interface, "x,y");
    read_box(run, example, flow);
    form->n = (int)cbone_integer(run, "n");
    form->viscosity[0] = cbone_real_or(run, "viscosity_plus", example->viscosity[0]);
    form->viscosity[1] = cbone_real_or(run, "viscosity_minus", example->viscosity[1]);
    form->pressure_integral =
        cbone_has(run, "pressure_integral")
            ? cbone_real(run, "pressure_integral")
            : cbone_number(run, "pressure_integral", example->pressure_integral);
    read_by_fluid(run, "force", example->force, 2, form->force[0], form->force[1]);
    read_by_fluid(run, "velocity", example->velocity, 2, form->velocity[0], form->velocity[1]);
    read_formulas(run, "interface_force", example->traction, "x,y,nx,ny,kappa", 2, form->traction);
    read_exact(run, number, flow);

    const uint64_t needs = flow_lay_out(flow);
    const double *probe = cbone_probe(run, 2);

    for (int c = 0; c < 2 && probe; c++)
        if (probe[c] < flow->box[c][0] || probe[c] > flow->box[c][1])
            cbone_refuse(run, "probe=%s is outside the box, where %c runs from %g to %g",
                         cbone_text(run, "probe"), c ? 'y' : 'x', flow->box[c][0], flow->box[c][1]);
    if (flow->closed && cbone_has(run, "velocity_minus"))
        cbone_refuse(run, "only one fluid touches the walls here; give velocity= alone");
    flow_check_walls(flow);
    make_room(run, form);
    cbone_pose(run, form, needs);
}

CBONE_PROBLEM(.name = "stokes", .summary = "Slow flow of two fluids with an interface between them",
              .equation = "-nu Lap u + grad p = f,  div u = 0   in the fluids + and -\n"
                          "u+ = u-,  (nu du/dn - p n)+ - (nu du/dn - p n)- = g   on the interface\n"
                          "n points from + into -, and kappa = div n; u is given on the walls\n"
                          "example 1: a straight interface      2: a disc at rest in a vortex\n"
                          "        3: a swirl through a circle  4: a swirl inside the circle only",
              .form = &cbone_stokes, .parameters = parameters, .scheme = "legendre",
              .columns = "error_l2 error_h1 error_pressure energy tail unknowns", .refine = "n+4",
              .error = "error_l2", .answer = "energy", .setup = setup, .measure = flow_measure);
