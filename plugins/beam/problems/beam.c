/* A beam that slows down and spreads, in position and in velocity. */
#include <cbone/forms/beam.h>
#include <math.h>

static const CboneParameter parameters[] = {
    {"v0", CBONE_REAL, "1", NULL, "the velocity that all particles start with"},
    {"friction", CBONE_REAL, "0", "[0,inf)", "the rate at which they slow down"},
    {"velocity_diffusion", CBONE_REAL, "0", "[0,inf)", "spreads their velocities"},
    {"diffusion", CBONE_FORMULA, "0", "x", "spreads their positions; at least 0"},
    {"walls", CBONE_CHOICE, "periodic", "periodic|bounce|none",
     "what the ends of the domain do; with none, it is only the part that is shown"},
    {"wall_speed", CBONE_REAL, "0", NULL, "the velocity of the right wall, with walls=bounce"},
    CBONE_DOMAIN_PARAMETERS,
    CBONE_TIME_PARAMETERS,
    CBONE_SHAPE_PARAMETERS,
    {0}};

static const double *initial_density(CboneRun *run, const CboneLine *line)
{
    double *density = CBONE_NEW(run, double, line->mesh.points), most = 0;

    cbone_shape_sample(run, cbone_shape_read(run, line, 0), density);
    for (ptrdiff_t j = 0; j < line->mesh.points; j++)
        most = fmax(most, density[j]);
    for (ptrdiff_t j = 0; j < line->mesh.points; j++) {
        if (density[j] < -1e-12 * most)
            cbone_refuse(run, "initial is %g at x=%g; a beam's density must be 0 or more",
                         density[j], cbone_line_x(line, j));
        density[j] = fmax(density[j], 0); /* sin(pi) may round either way */
    }
    if (most == 0)
        cbone_refuse(run, "initial is 0 at every mesh point, so there is no beam; check its "
                          "position and width, or raise n");
    return density;
}

static void setup(CboneRun *run)
{
    CboneBeam *beam = CBONE_NEW(run, CboneBeam, 1);
    const CboneBeamWalls walls = cbone_choice(run, "walls");
    const CboneLine *line = cbone_line_even(run, walls == CBONE_BEAM_PERIODIC);

    *beam = (CboneBeam){.line = line,
                        .density = initial_density(run, line),
                        .v0 = cbone_real(run, "v0"),
                        .friction = cbone_real(run, "friction"),
                        .velocity_diffusion = cbone_real(run, "velocity_diffusion"),
                        .diffusion = cbone_formula(run, "diffusion"),
                        .walls = walls,
                        .wall_speed = cbone_real(run, "wall_speed"),
                        .t_end = cbone_real(run, "t_end"),
                        .dt = cbone_has(run, "dt") ? cbone_real(run, "dt") : 0};
    if (beam->wall_speed != 0 && walls != CBONE_BEAM_BOUNCE)
        cbone_refuse(run, "wall_speed=%g needs a wall to move; add walls=bounce", beam->wall_speed);
    if (!(cbone_beam_length(beam, beam->t_end) > 0))
        cbone_refuse(run, "with wall_speed=%g the walls meet at t=%g; set t_end below that",
                     beam->wall_speed, -line->length / beam->wall_speed);
    cbone_pose(run, beam, 0);
    const double way = cbone_beam_top_speed(beam) * beam->t_end +
                       sqrt(2 * cbone_beam_diffusion(run)->values[0] * beam->t_end);

    if (!(way < 1e12 * line->dx))
        cbone_refuse(run,
                     "particles would travel %g, where rounding loses their place on the mesh; "
                     "shorten t_end",
                     way);
}

enum { WEIGHT, X, V, XX, VV, MOMENTS };

/* About a centre in x and v. */
static void add_moments(const CboneBunch *bunch, const void *data, double *sums)
{
    const double *centre = data;
    double weight = 0, x = 0, v = 0, xx = 0, vv = 0;

    for (ptrdiff_t i = 0; i < bunch->size; i++) {
        const double w = bunch->w[i], dx = bunch->x[i] - centre[0], dv = bunch->v[i] - centre[1];

        weight += w;
        x += w * dx;
        v += w * dv;
        xx += w * dx * dx;
        vv += w * dv * dv;
    }
    sums[WEIGHT] = weight;
    sums[X] = x;
    sums[V] = v;
    sums[XX] = xx;
    sums[VV] = vv;
}

static void measure_moments(CboneRun *run, const CboneBeam *beam, double t)
{
    double centre[] = {beam->line->x0, cbone_beam_mean_v(beam, t)}, sums[MOMENTS];

    cbone_swarm_sum(run, beam->swarm, MOMENTS, add_moments, centre, sums);
    centre[0] += sums[X] / sums[WEIGHT];
    centre[1] += sums[V] / sums[WEIGHT];
    cbone_swarm_sum(run, beam->swarm, MOMENTS, add_moments, centre, sums);
    const double mean = centre[1], variance = sums[VV] / sums[WEIGHT];

    cbone_value(run, "mean_v", mean);
    cbone_value(run, "std_error", sqrt(variance / sums[WEIGHT]));
    cbone_value(run, "variance_v", variance);
    cbone_value(run, "energy", (mean * mean + variance) / 2);
    cbone_value(run, "mean_x", centre[0]);
    cbone_value(run, "variance_x", sums[XX] / sums[WEIGHT]);
    cbone_value(run, "mass", sums[WEIGHT] * cbone_swarm_unit(beam->swarm));
    if (beam->walls != CBONE_BEAM_BOUNCE)
        cbone_value(run, "error_v",
                    hypot(mean - cbone_beam_mean_v(beam, t),
                          sqrt(variance) - sqrt(cbone_beam_variance_v(beam, t))));
}

/* The mesh holds the walls at all times, so that frames share it. */
static void show_positions(CboneRun *run, const CboneBeam *beam, double mass)
{
    const CboneLine *line = beam->line;
    const double length = fmax(line->length, cbone_beam_length(beam, beam->t_end));
    const CboneMesh mesh = cbone_mesh_even(line->x0, length, line->n, line->periodic);
    double *f = CBONE_NEW(run, double, mesh.points);
    const double outside = cbone_swarm_project(run, beam->swarm, CBONE_BY_POSITION, &mesh, f);

    if (beam->walls == CBONE_BEAM_OPEN)
        cbone_value(run, "outside", outside / mass);
    cbone_view(run, (CboneView){.name = "solution", .mesh = &mesh});
    cbone_field(run, (CboneField){.name = "density", .data = f});
    cbone_free(run, f);
}

static void show_velocities(CboneRun *run, const CboneBeam *beam, double mass, double t)
{
    const double fastest = cbone_beam_top_speed(beam), top = fastest > 0 ? 1.125 * fastest : 1;
    const double mean = cbone_beam_mean_v(beam, t), variance = cbone_beam_variance_v(beam, t);
    const CboneMesh mesh = cbone_mesh_even(-top, 2 * top, 2 * beam->line->n, false);
    double *f = CBONE_NEW(run, double, mesh.points);

    cbone_swarm_project(run, beam->swarm, CBONE_BY_VELOCITY, &mesh, f);
    cbone_view(run, (CboneView){.name = "velocities", .mesh = &mesh, .axis = "v"});
    cbone_field(run, (CboneField){.name = "density", .data = f});
    if (beam->walls != CBONE_BEAM_BOUNCE && variance > 0) {
        for (ptrdiff_t j = 0; j < mesh.points; j++)
            f[j] = mass * exp(-pow(cbone_mesh_x(&mesh, j) - mean, 2) / (2 * variance)) /
                   sqrt(2 * M_PI * variance);
        cbone_field(run, (CboneField){.name = "exact", .data = f, .reference = true});
    }
    cbone_free(run, f);
}

static void measure(CboneRun *run)
{
    const CboneBeam *beam = cbone_beam_of(run);
    const double t = cbone_clock(run)->t;
    const CboneBunch sample = cbone_swarm_sample(beam->swarm);
    const CboneMesh points = {.dimension = 1, .points = sample.size, .x = sample.x};
    double mass = 0;

    for (ptrdiff_t j = 0; j < beam->line->mesh.points; j++)
        mass += beam->density[j] * cbone_line_volume(beam->line, j);
    measure_moments(run, beam, t);
    show_positions(run, beam, mass);
    show_velocities(run, beam, mass, t); /* wanted or not: all ranks must take part */
    if (sample.size > 0) {
        cbone_view(run, (CboneView){.name = "phase-space", .mesh = &points, .style = CBONE_POINTS});
        cbone_field(run, (CboneField){.name = "v", .data = sample.v});
    }
}

CBONE_PROBLEM(.name = "beam", .summary = "Particles that slow down and spread in x and v",
              .equation = "f_t + v f_x = (diffusion(x) f_x)_x + friction (v f)_v + "
                          "velocity_diffusion f_vv",
              .form = &cbone_beam, .parameters = parameters, .scheme = "particles",
              .columns = "mean_v std_error variance_v mean_x variance_x outside error_v",
              .refine = "count*4", .error = "error_v", .answer = "energy", .setup = setup,
              .measure = measure);
