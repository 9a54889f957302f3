#include "pieces.h"

#include <math.h>

enum { MOST_PIECES = 4096, MOST_ROWS = 1 << 15, SCALE_SAMPLES = 64 };

typedef struct {
    CboneRun *run;
    Function function;
    Pieces *pieces;
    ptrdiff_t room, most;
    double tolerance;
    double cosines[2 * DEGREE]; /* of pi i/DEGREE */
} Fit;

double piece_sum(const Piece *piece, const double *coefficients, double x)
{
    const double z = (2 * x - piece->from - piece->to) / (piece->to - piece->from);
    double later = 0, last = 0;

    for (int k = DEGREE + 1; k > 0; k--) { /* Clenshaw's recurrence */
        const double term = coefficients[k] - later + 2 * z * last;

        later = last;
        last = term;
    }
    return coefficients[0] - later + z * last;
}

const Piece *pieces_find(const Pieces *pieces, double x)
{
    ptrdiff_t low = 0, high = pieces->count;

    while (high - low > 1) {
        const ptrdiff_t middle = (low + high) / 2;

        *(pieces->piece[middle].from <= x ? &low : &high) = middle;
    }
    return &pieces->piece[low];
}

static double sample(Fit *fit, double x)
{
    const double value = fit->function.at(fit->function.data, x);

    fit->pieces->low = fmin(fit->pieces->low, value);
    fit->pieces->high = fmax(fit->pieces->high, value);
    return value;
}

/* Interpolates at the extremes of the last polynomial, and returns whether that is close enough. A
 * narrow piece may be further off, since it adds less to an integral. */
static bool interpolate(Fit *fit, Piece *piece)
{
    const double middle = (piece->from + piece->to) / 2, width = piece->to - piece->from;

    for (int i = 0; i <= DEGREE; i++) {
        const double value = sample(fit, middle + width / 2 * fit->cosines[i]);

        for (int k = 0; k <= DEGREE; k++)
            piece->value[k] += value * fit->cosines[i * k % (2 * DEGREE)] * 2 / DEGREE /
                               ((i % DEGREE ? 1 : 2) * (k % DEGREE ? 1 : 2));
    }
    const double allowed = fit->tolerance * fmax(fit->pieces->high, -fit->pieces->low) *
                           fmax(1, fit->pieces->line->length / (64 * width));
    const int probes = (int)(width / fit->function.finest);

    if (!(fabs(piece->value[DEGREE]) + fabs(piece->value[DEGREE - 1]) <= allowed))
        return false;
    for (int i = 0; i < probes; i++) {
        const double x = piece->from + width * (i + 0.5) / probes;

        if (!(fabs(sample(fit, x) - piece_sum(piece, piece->value, x)) <= 16 * allowed))
            return false;
    }
    return true;
}

static void append(Fit *fit, Piece *piece)
{
    Pieces *pieces = fit->pieces;
    const double *c = piece->value;

    for (int k = 1; k <= DEGREE + 1; k++)
        piece->integral[k] = (piece->to - piece->from) / (4 * k) *
                             ((k == 1 ? 2 : 1) * c[k - 1] - (k <= DEGREE ? c[k + 1] : 0));
    piece->integral[0] = pieces->total - piece_sum(piece, piece->integral, piece->from);
    pieces->total = piece_sum(piece, piece->integral, piece->to);
    if (pieces->count == fit->room) {
        fit->room = 2 * fit->room + 16;
        pieces->piece = cbone_resize(fit->run, pieces->piece, fit->room, sizeof(Piece));
    }
    pieces->piece[pieces->count++] = *piece;
}

static bool cover(Fit *fit, double from, double to)
{
    const double least = 1e-15 * (fabs(fit->pieces->line->x0) + fit->pieces->line->length);
    Piece piece = {.from = from, .to = to};

    if (fit->pieces->count >= fit->most)
        return false;
    if (!interpolate(fit, &piece) && to - from > least)
        return cover(fit, from, (from + to) / 2) && cover(fit, (from + to) / 2, to);
    append(fit, &piece);
    return true;
}

static bool cover_period(Fit *fit)
{
    const CboneMesh *rows = fit->function.rows;
    const CboneLine *line = fit->pieces->line;
    const double end = line->x0 + line->length;
    double from = line->x0;

    for (int i = 0; i < SCALE_SAMPLES; i++)
        sample(fit, from + line->length * (i + 0.5) / SCALE_SAMPLES);
    for (ptrdiff_t i = 0; rows && i < rows->points; i++)
        if (rows->x[i] > from && rows->x[i] < end) {
            if (!cover(fit, from, rows->x[i]))
                return false;
            from = rows->x[i];
        }
    return cover(fit, from, end);
}

bool pieces_fit(CboneRun *run, const CboneLine *line, Function function, Pieces *pieces)
{
    const ptrdiff_t rows = function.rows ? function.rows->points : 0;
    Fit fit = {run, function, pieces, 0, MOST_PIECES + rows, 1e-14, {0}};

    for (int i = 0; i < 2 * DEGREE; i++)
        fit.cosines[i] = cos(M_PI * i / DEGREE);
    for (int attempt = 0; attempt < 3 && rows <= MOST_ROWS; attempt++) {
        *pieces = (Pieces){line, NULL, 0, INFINITY, -INFINITY, 0};
        fit.room = 0;
        if (cover_period(&fit) && isfinite(pieces->total))
            return true;
        cbone_free(run, pieces->piece);
        fit.tolerance *= 100; /* the function's own rounding may be what is too large */
    }
    *pieces = (Pieces){0};
    return false;
}
