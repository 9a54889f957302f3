/* A field on cells as pixels, so that a picture costs the same however fine the mesh. */
#include "figure.h"

#include <math.h>

typedef struct {
    double x, y, depth, value; /* the nearer has the larger depth */
} Corner;

/* Each kind of cell as the triangles that can be seen of it, ending with -1. */
static const signed char *triangles_of(CboneCellKind kind)
{
    static const signed char none[] = {-1}, triangle[] = {0, 1, 2, -1},
                             quad[] = {0, 1, 2, 0, 2, 3, -1};
    static const signed char triangle6[] = {0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5, -1};
    static const signed char tet[] = {0, 1, 2, 0, 1, 3, 1, 2, 3, 0, 2, 3, -1};
    static const signed char tet10[] = {0, 4, 6, 4, 1, 5, 6, 5, 2, 4, 5, 6, 0, 4, 7, 4, 1,
                                        8, 7, 8, 3, 4, 8, 7, 1, 5, 8, 5, 2, 9, 8, 9, 3, 5,
                                        9, 8, 0, 6, 7, 6, 2, 9, 7, 9, 3, 6, 9, 7, -1};

    switch (kind) {
    case CBONE_TRIANGLE:
        return triangle;
    case CBONE_TRIANGLE6:
        return triangle6;
    case CBONE_QUAD:
        return quad;
    case CBONE_TET:
        return tet;
    case CBONE_TET10:
        return tet10;
    default:
        return none;
    }
}

static bool is_flat(const CboneMesh *mesh)
{
    for (ptrdiff_t i = 1; mesh->dimension == 3 && i < mesh->points; i++)
        if (mesh->x[3 * i + 2] != mesh->x[2])
            return false;
    return true;
}

/* The oblique view is from above the octant x > 0, y < 0, with z up. */
static Corner project(const CboneMesh *mesh, ptrdiff_t point, bool oblique)
{
    const double *p = mesh->x + point * mesh->dimension, turn = 0.6, tilt = 0.45;

    if (!oblique)
        return (Corner){p[0], p[1], 0, 0};
    const double towards = p[0] * sin(turn) - p[1] * cos(turn);

    return (Corner){p[0] * cos(turn) + p[1] * sin(turn), p[2] * cos(tilt) - towards * sin(tilt),
                    towards * cos(tilt) + p[2] * sin(tilt), 0};
}

/* The corners are in pixels, whose centres lie at whole numbers. */
static void paint(CbRaster *raster, float *depths, const Corner c[3])
{
    const double area =
        (c[1].x - c[0].x) * (c[2].y - c[0].y) - (c[2].x - c[0].x) * (c[1].y - c[0].y);
    const int left = MAX((int)ceil(MIN(MIN(c[0].x, c[1].x), c[2].x)), 0);
    const int right = MIN((int)floor(MAX(MAX(c[0].x, c[1].x), c[2].x)), raster->width - 1);
    const int bottom = MAX((int)ceil(MIN(MIN(c[0].y, c[1].y), c[2].y)), 0);
    const int top = MIN((int)floor(MAX(MAX(c[0].y, c[1].y), c[2].y)), raster->height - 1);

    for (int y = bottom; y <= top && area != 0; y++)
        for (int x = left; x <= right; x++) {
            const double b =
                ((x - c[0].x) * (c[2].y - c[0].y) - (c[2].x - c[0].x) * (y - c[0].y)) / area;
            const double d =
                ((c[1].x - c[0].x) * (y - c[0].y) - (x - c[0].x) * (c[1].y - c[0].y)) / area;
            const double a = 1 - b - d, slack = -1e-9;
            const float depth = (float)(a * c[0].depth + b * c[1].depth + d * c[2].depth);
            const int pixel = y * raster->width + x;

            if (a < slack || b < slack || d < slack ||
                (!isnan(raster->values[pixel]) && depth <= depths[pixel]))
                continue;
            depths[pixel] = depth;
            raster->values[pixel] = (float)(a * c[0].value + b * c[1].value + d * c[2].value);
        }
}

static CbRaster *blank(const CboneMesh *mesh, int size)
{
    CbRaster frame = {0, 0, INFINITY, -INFINITY, INFINITY, -INFINITY, !is_flat(mesh)};

    for (ptrdiff_t i = 0; i < mesh->points; i++) {
        const Corner corner = project(mesh, i, frame.oblique);

        frame.x_min = fmin(frame.x_min, corner.x);
        frame.x_max = fmax(frame.x_max, corner.x);
        frame.y_min = fmin(frame.y_min, corner.y);
        frame.y_max = fmax(frame.y_max, corner.y);
    }
    if (!(frame.x_max > frame.x_min && frame.y_max > frame.y_min))
        frame = (CbRaster){0, 0, 0, 1, 0, 1, frame.oblique};
    const double wide = frame.x_max - frame.x_min, high = frame.y_max - frame.y_min;

    frame.width = MAX((int)lround(size * wide / fmax(wide, high)), 2);
    frame.height = MAX((int)lround(size * high / fmax(wide, high)), 2);
    CbRaster *raster = g_malloc(sizeof frame + sizeof(float) * frame.width * frame.height);

    *raster = frame;
    for (int i = 0; i < frame.width * frame.height; i++)
        raster->values[i] = NAN;
    return raster;
}

CbRaster *cb_curve_raster(const CbCurve *curve, int size)
{
    const CboneMesh *mesh = &curve->view->mesh;
    CbRaster *raster = blank(mesh, size);
    g_autofree float *depths = g_new0(float, (size_t)raster->width * raster->height);

    for (ptrdiff_t cell = 0; cell < mesh->cells; cell++)
        for (const signed char *node = triangles_of(mesh->kind[cell]); *node >= 0; node += 3) {
            Corner corners[3];

            for (int i = 0; i < 3; i++) {
                const int32_t point = mesh->nodes[mesh->first[cell] + node[i]];
                Corner *c = &corners[i];

                *c = project(mesh, point, raster->oblique);
                c->x =
                    (c->x - raster->x_min) / (raster->x_max - raster->x_min) * raster->width - 0.5;
                c->y =
                    (c->y - raster->y_min) / (raster->y_max - raster->y_min) * raster->height - 0.5;
                c->value = cb_curve_value(curve, curve->field->per_cell ? cell : point);
            }
            paint(raster, depths, corners);
        }
    return raster;
}
