/* What the option form keeps for itself. */
#ifndef PLUGINS_FINANCE_OPTION_RECORD_H
#define PLUGINS_FINANCE_OPTION_RECORD_H

#include <cbone/forms/option.h>

#define PROMISED_ACCURACY 1e-4 /* of the default resolution, as a share of the strike */

enum { BOUNDARY_POINTS = 200 };

struct CboneOptionRecord {
    double steps_needed; /* for stability, if the user asked for fewer; else 0 */
    /* The exercise boundary at up to BOUNDARY_POINTS times; 0 where it was not found. */
    double *times, *boundary;
};

#endif
