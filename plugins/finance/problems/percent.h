/* Term sheets quote percentages, and 95 typed for 95% would price a very different contract. */
#ifndef PLUGINS_FINANCE_PERCENT_H
#define PLUGINS_FINANCE_PERCENT_H

#include <cbone/plugin.h>
#include <math.h>
#include <string.h>

/* Refuses any item of a parameter that is `bound` or more in size and has no percent sign. */
static inline void require_fractions(CboneRun *run, const char *name, double bound)
{
    int count;
    char **items = cbone_split(run, cbone_text(run, name), ',', &count);

    for (int i = 0; i < count; i++) {
        const double x = cbone_number(run, name, items[i]);

        if (fabs(x) >= bound && !strchr(items[i], '%'))
            cbone_refuse(run, "%s: %g would mean %g%%; write %g%% or %g (or %g%%, if you mean it)",
                         name, x, 100 * x, x, x / 100, 100 * x);
    }
}

static inline double fraction(CboneRun *run, const char *name, double bound)
{
    require_fractions(run, name, bound);
    return cbone_real(run, name);
}

#endif
