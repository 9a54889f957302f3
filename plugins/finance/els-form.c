/* What the note's Monte Carlo schemes share. */
#include <cbone/forms/els.h>

CboneStatus cbone_els_sample(CboneRun *run, CboneSampling plan)
{
    CboneEls *note = cbone_els_of(run);

    if (cbone_probe(run, 1))
        cbone_decline(
            run, "%s prices one level only; use spot= in place of probe=", cbone_scheme_name(run));
    plan.data = note;
    plan.sums = 2 + note->dates + 2;
    plan.scale = note->face;
    plan.paths = 300000;
    note->sampler = cbone_sampler(run, plan);
    return CBONE_CONTINUE;
}

CboneStatus cbone_els_sample_next(CboneRun *run)
{
    const CboneEls *note = cbone_els_of(run);
    const CboneStatus status = cbone_sampler_next(run, note->sampler);

    for (int i = 0; i <= CBONE_ELS_LOSS(note); i++)
        note->probability[i] = cbone_sampler_mean(note->sampler, 2 + i);
    return status;
}

static void report(CboneRun *run)
{
    const CboneEls *note = cbone_els_of(run);

    if (note->sampler)
        cbone_sampler_report(run, note->sampler, "price");
}

const CboneForm cbone_els = {.size = sizeof(CboneForm), .name = "els", .report = report};
