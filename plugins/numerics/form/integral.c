/* The integral form, and composite rules. */
#include <cbone/forms/integral.h>
#include <math.h>

enum { INTERVALS = 16, BLOCK = 1024 };

CboneStatus cbone_integral_divide(CboneRun *run)
{
    CboneIntegral *integral = cbone_integral_of(run);

    if (integral->n == 0)
        integral->n = INTERVALS;
    return CBONE_CONTINUE;
}

/* f at that many intervals from the start. */
static double sample(CboneRun *run, const CboneIntegral *integral, double intervals)
{
    const double share = intervals / (double)integral->n;
    const double x =
        share == 1 ? integral->to : integral->from + share * (integral->to - integral->from);
    const double f = integral->f(integral->data, &x);

    if (!isfinite(f))
        cbone_decline(run, "%s needs f at x=%g, where it is not finite; %s", cbone_scheme_name(run),
                      x,
                      share == 0 || share == 1 ? "midpoint and gauss keep away from the ends"
                                               : "change n, or split the range there");
    return f;
}

CboneStatus cbone_integral_apply(CboneRun *run, int points, const double *place,
                                 const double *weight)
{
    CboneIntegral *integral = cbone_integral_of(run);
    const bool closed = place[0] == 0 && place[points - 1] == 1;
    double f = closed ? sample(run, integral, 0) : 0, sum = 0, lost = 0;

    for (int64_t i = 0; i < integral->n; i++) {
        double term = closed ? weight[0] * f : 0;

        for (int p = closed; p < points; p++) {
            f = sample(run, integral, (double)i + place[p]);
            term += weight[p] * f;
        }
        /* Kahan's summation keeps rounding from growing with n. */
        const double before = sum;

        term += lost;
        sum += term;
        lost = term - (sum - before);
        if (i % BLOCK == BLOCK - 1)
            cbone_progress(run, (double)i / (double)integral->n);
    }
    integral->value = sum / (double)integral->n * (integral->to - integral->from);
    cbone_value(run, "evaluations", (double)integral->n * (points - closed) + closed);
    return CBONE_FINISHED;
}

static CboneStatus finish(CboneRun *run, CboneStatus reason)
{
    if (reason == CBONE_FINISHED && !isfinite(cbone_integral_of(run)->value))
        return cbone_stop(run, CBONE_FAILED,
                          "the sum is too large for floating point; scale f down");
    return reason;
}

const CboneForm cbone_integral = {.size = sizeof(CboneForm),
                                  .name = "integral",
                                  .features = (const char *const[]){"several dimensions", NULL},
                                  .finish = finish};
