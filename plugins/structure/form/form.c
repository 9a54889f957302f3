/* From a problem's description and a scheme's element to one of the three analyses. */
#include "model.h"

const CboneForm cbone_structure = {.size = sizeof(CboneForm),
                                   .name = "structure",
                                   .features = (const char *const[]){"plates", "shells", NULL}};

static void check_analysis(CboneRun *run, int analysis)
{
    static const struct {
        const char *parameter;
        int analysis;
    } owners[] = {
        {"modes", MODES}, {"t_end", TRANSIENT}, {"dt", TRANSIENT}, {"initial", TRANSIENT}};

    for (size_t i = 0; i < sizeof owners / sizeof *owners; i++)
        if (cbone_given(run, owners[i].parameter) && analysis != owners[i].analysis)
            cbone_refuse(run,
                         "%s= has no meaning with analysis=%s; add analysis=%s, or leave it out",
                         owners[i].parameter, cbone_text(run, "analysis"),
                         owners[i].analysis == MODES ? "modes" : "transient");
}

void cbone_structure_pose(CboneRun *run, CboneStructure *structure, uint64_t kind)
{
    CboneModel *m = structure->model = CBONE_NEW(run, CboneModel, 1);

    m->structure = structure;
    m->flat = kind == CBONE_PLATE;
    m->analysis = cbone_choice(run, "analysis");
    m->unknowns = m->flat ? 3 : 6;
    m->translations = m->flat ? 1 : 3;
    m->actions = m->flat ? 1 : 2;
    m->n = m->unknowns * structure->mesh->body.points;
    check_analysis(run, m->analysis);
    surface_make(run, m);
    supports_apply(run, m);
    loads_check(run, m);
    m->u = cbone_array(run, m->n);
    m->f = cbone_array(run, m->n);
    cbone_pose(run, structure, kind);
}

static CboneStatus discretize(CboneRun *run, CboneModel *m)
{
    if (m->element[BENDING]->corners == 3)
        surface_split_quadrilaterals(run, m);
    cells_prepare(run, m);
    if (m->analysis == MODES)
        return modes_discretize(run, m);
    loads_prepare(run, m);
    loads_at(m, 0, m->f);
    const CboneStatus status = m->analysis == TRANSIENT ? newmark_discretize(run, m)
                                                        : system_open(run, m, 0, 0, &m->system);

    review_loads(run, m);
    return status;
}

/* Inside a shell scheme, a plate scheme only lends its element. */
CboneStatus cbone_plate_discretize(CboneRun *run, const CboneElement *bending)
{
    CboneModel *m = model_of(run);

    m->element[BENDING] = bending;
    return m->flat ? discretize(run, m) : CBONE_CONTINUE;
}

CboneStatus cbone_shell_discretize(CboneRun *run, const CboneElement *membrane)
{
    CboneModel *m = model_of(run);

    m->element[MEMBRANE] = membrane;
    cbone_nested(run, "bending", cbone_posed(run), CBONE_PLATE);
    if (!m->element[BENDING] || m->element[BENDING]->corners != membrane->corners)
        cbone_decline(run, "%s is made of %s, and bending=%s is not; name another plate element",
                      cbone_scheme_name(run),
                      membrane->corners == 3 ? "triangles" : "quadrilaterals",
                      cbone_text(run, "bending"));
    return discretize(run, m);
}

CboneStatus cbone_structure_next(CboneRun *run)
{
    CboneModel *m = model_of(run);

    if (m->analysis == TRANSIENT)
        return newmark_step(run, m);
    const CboneStatus status =
        m->analysis == MODES ? modes_find(run, m) : system_solve(run, &m->system, m->f, m->u);

    m->solved = status == CBONE_FINISHED;
    return m->solved && m->analysis == STATIC ? review_solution(run, m, m->u, "the deflection")
                                              : status;
}
