/* The wave form:   f_tt + 2 damping f_t = speed^2 f_xx + source(x, t)
 *
 * At an outflow end, waves leave: f_t = -speed f_x on the right, and +speed f_x on the left.
 *
 * A scheme's `discretize` calls cbone_wave_start(). Its `next` makes the level fp from f, and
 * brings v along. The form then sets Dirichlet ends, watches for a blow-up, and makes fp the new f.
 */
#ifndef CBONE_FORMS_WAVE_H
#define CBONE_FORMS_WAVE_H

#include <cbone/kit/line-matrix.h>
#include <math.h>

extern const CboneForm cbone_wave;

typedef struct CboneWaveWork CboneWaveWork;

typedef struct {
    const CboneLine *line;
    const CboneShape *initial;
    int direction; /* at first f_t = -direction speed f_x: 1, -1 or 0 */
    double speed, damping;
    CboneFormula *source; /* in x, t; or NULL */
    double t_end, dt;     /* dt is 0 unless the user gave one */

    /* The rest is made by cbone_wave_pose(). */
    ptrdiff_t n;    /* points */
    double *f, *fp; /* this level and the next, which change places after each step */
    double *v;      /* f_t at the start, and then the scheme's own; saved in checkpoints */
    CboneWaveWork *work;
} CboneWave;

static inline const CboneWave *cbone_wave_of(CboneRun *run)
{
    return cbone_posed(run);
}

/* ---- For schemes ---- */

/* Starts the clock, and returns its dt. `limit` is the largest stable one, or INFINITY. */
double cbone_wave_start(CboneRun *run, double limit);
/* The source at each point at time t, until the next call; NULL if there is none. */
const double *cbone_wave_source(CboneRun *run, double t);
/* For `report`: sets the value "energy" to (a'M b + speed^2 f'K f)/2, where a and b stand for f_t.
 * M and K are those of cbone/kit/line-matrix.h. */
void cbone_wave_energy(CboneRun *run, double lumping, const double *a, const double *b);

/* ---- For problems ---- */

/* Samples an equation that is filled in as far as `dt`, and poses a copy. */
void cbone_wave_pose(CboneRun *run, const CboneWave *equation);
/* The time of the level f. It lags the clock once a blow-up has been discarded. */
double cbone_wave_time(CboneRun *run);

#endif
