#include <cbone/cbone.h>
#include <cbone/forms/preconditioner.h>

const CboneForm cbone_preconditioner = {.size = sizeof(CboneForm), .name = "preconditioner"};

CboneStatus cbone_preconditioner_new(CboneRun *run, CbonePreconditioner **m)
{
    *m = CBONE_NEW(run, CbonePreconditioner, 1);
    **m = (CbonePreconditioner){.solver = run, .n = cbone_linear_of(run)->n};

    CboneRun *own = (*m)->run = cbone_nested(run, "precond", *m, 0);
    const CboneStatus status = cbone_status(own);

    if (*cbone_message(own)) /* a failure met through `solver` is this run's message already */
        cbone_note(run, "%s", cbone_message(own));
    return status > CBONE_FINISHED ? status : CBONE_CONTINUE;
}

const double *cbone_precondition(CbonePreconditioner *m, const double *r, double *z)
{
    if (m->identity)
        return r;
    m->r = r;
    m->z = z;
    if (cbone_solve(m->run) != CBONE_FINISHED)
        cbone_decline(m->solver, "precond=%s could not be applied: %s", cbone_scheme_name(m->run),
                      cbone_message(m->run));
    return z;
}
