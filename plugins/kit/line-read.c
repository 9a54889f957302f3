/* A line from its parameters: the domain, the two ends and the packing. */
#include <cbone/kit/line.h>
#include <float.h>
#include <math.h>
#include <string.h>
#include <strings.h>

static CboneEnd *end_new(CboneRun *run, CboneEndKind kind, ptrdiff_t point)
{
    CboneEnd *end = CBONE_NEW(run, CboneEnd, 1);

    *end = (CboneEnd){.kind = kind,
                      .b = 1,
                      .g = cbone_formula_parse(run, "g", "0", "t"),
                      .point = point,
                      .outward = point ? 1 : -1};
    return end;
}

static void read_robin(CboneRun *run, const char *side, const char *data, CboneEnd *end)
{
    int count;
    char **parts = cbone_split(run, data, ',', &count);

    if (count != 3)
        cbone_refuse(run, "%s=robin:%.60s: write robin:a,b,g for a f + b f_x = g", side, data);
    const double a = cbone_number(run, cbone_format(run, "%s: a", side), parts[0]);
    const double b = cbone_number(run, cbone_format(run, "%s: b", side), parts[1]);
    const char *label = cbone_format(run, "%s: g", side);

    if (a == 0 && b == 0)
        cbone_refuse(run, "%s=robin:%.60s says nothing about f; a or b must not be 0", side, data);
    end->g = cbone_formula_parse(run, label, parts[2], "t");
    end->kind = b == 0 ? CBONE_END_DIRICHLET : a == 0 ? CBONE_END_NEUMANN : CBONE_END_ROBIN;
    end->a = end->kind == CBONE_END_ROBIN ? a : a != 0;
    end->b = end->kind == CBONE_END_ROBIN ? b : b != 0;
    if (end->kind != CBONE_END_ROBIN)
        end->g = cbone_formula_parse(run, label, cbone_format(run, "(%s)/(%.17g)", parts[2], a + b),
                                     "t");
    if (a * b * end->outward < 0)
        cbone_warn(run,
                   "%s=robin:%.60s feeds f in proportion to f, so it may grow without bound; f_x "
                   "points along +x, so a loss there has a and b of %s",
                   side, data, end->outward < 0 ? "opposite signs" : "the same sign");
}

static const CboneEnd *read_end(CboneRun *run, const char *side, ptrdiff_t point)
{
    const char *text = cbone_text(run, side), *colon = strchr(text, ':');
    int count;
    const char *kind = cbone_split(run, text, ':', &count)[0];
    CboneEnd *end = end_new(run, CBONE_END_NEUMANN, point);

    if (!colon && strcasecmp(kind, "outflow") == 0) {
        end->kind = CBONE_END_OUTFLOW;
    } else if (colon && strcasecmp(kind, "robin") == 0) {
        read_robin(run, side, colon + 1, end);
    } else if (colon && (strcasecmp(kind, "dirichlet") == 0 || strcasecmp(kind, "neumann") == 0)) {
        end->g = cbone_formula_parse(run, cbone_format(run, "%s: g", side), colon + 1, "t");
        if (strcasecmp(kind, "dirichlet") == 0)
            *end = (CboneEnd){CBONE_END_DIRICHLET, 1, 0, end->g, point, end->outward};
    } else {
        cbone_refuse(run,
                     "%s=%.60s: write dirichlet:g, neumann:g, robin:a,b,g or outflow, where g is a "
                     "number or a formula in t; for a periodic domain leave out left and right",
                     side, text);
    }
    return end;
}

static CboneLine *line_new(CboneRun *run, bool periodic)
{
    CboneLine *line = CBONE_NEW(run, CboneLine, 1);
    const CboneEndKind kind = periodic ? CBONE_END_PERIODIC : CBONE_END_NEUMANN;

    line->n = cbone_integer(run, "n");
    line->x0 = cbone_real(run, "x0");
    line->length = cbone_real(run, "length");
    line->periodic = periodic;
    line->mesh = cbone_mesh_even(line->x0, line->length, line->n, periodic);
    line->dx = line->mesh.spacing;
    line->left = end_new(run, kind, 0);
    line->right = end_new(run, kind, line->mesh.points - 1);
    cbone_require_memory(run, (double)line->n * sizeof(double),
                         cbone_format(run, "a mesh of n=%td", line->n));
    if (!(line->dx > 16 * DBL_EPSILON * (fabs(line->x0) + line->length)) ||
        !isnormal(line->dx * line->dx * line->dx))
        cbone_refuse(run,
                     "x0=%g, length=%g and n=%td give a spacing of %g, which floating point cannot "
                     "work with; shift or rescale x",
                     line->x0, line->length, line->n, line->dx);
    return line;
}

const CboneLine *cbone_line_even(CboneRun *run, bool periodic)
{
    return line_new(run, periodic);
}

typedef struct {
    double position, width, share;
} Cluster;

enum { MOST_CLUSTERS = 64 };

static Cluster read_cluster(CboneRun *run, const CboneLine *line, const char *text)
{
    int count;
    char **parts = cbone_split(run, text, ',', &count);

    if (count != 3)
        cbone_refuse(run, "pack=%.60s: write position,width,share, with a ; between clusters",
                     text);
    const Cluster cluster = {cbone_number(run, "pack: position", parts[0]),
                             cbone_number(run, "pack: width", parts[1]),
                             cbone_number(run, "pack: share", parts[2])};

    if (!(cluster.width > 0) || cluster.share < 0)
        cbone_refuse(run, "pack=%.60s: the width must be more than 0, and the share at least 0",
                     text);
    if (cluster.position < line->x0 || cluster.position > line->x0 + line->length)
        cbone_refuse(run, "pack=%.60s: the position is outside the domain, from %g to %g", text,
                     line->x0, line->x0 + line->length);
    return cluster;
}

/* The share of the points that lie before x, and its derivative. */
static double share_before(const CboneLine *line, const Cluster *clusters, int count, double x,
                           double *density)
{
    double even = 1, share = 0;

    *density = 0;
    for (const Cluster *c = clusters; c < clusters + count; c++) {
        const double first = atan((line->x0 - c->position) / c->width);
        const double all = atan((line->x0 + line->length - c->position) / c->width) - first;
        const double z = (x - c->position) / c->width;

        share += c->share * (atan(z) - first) / all;
        *density += c->share / (all * c->width * (1 + z * z));
        even -= c->share;
    }
    *density += even / line->length;
    return share + even * (x - line->x0) / line->length;
}

/* Where that share is reached, beyond `low`: Newton's method, kept within a bracket. */
static double place_of_share(const CboneLine *line, const Cluster *clusters, int count,
                             double share, double low)
{
    double high = line->x0 + line->length, x = low;

    for (int i = 0; i < 200; i++) {
        double density;
        const double miss = share_before(line, clusters, count, x, &density) - share;
        const double better = x - miss / density;

        if (fabs(miss) <= 4 * DBL_EPSILON || better == x)
            break;
        *(miss < 0 ? &low : &high) = x;
        x = better > low && better < high ? better : (low + high) / 2;
    }
    return x;
}

static void pack(CboneRun *run, CboneLine *line)
{
    Cluster clusters[MOST_CLUSTERS];
    int count;
    char **texts = cbone_split(run, cbone_text(run, "pack"), ';', &count);
    double shares = 0;

    if (count > MOST_CLUSTERS)
        cbone_refuse(run, "pack has %d clusters, and the limit is %d", count, MOST_CLUSTERS);
    for (int i = 0; i < count; i++) {
        clusters[i] = read_cluster(run, line, texts[i]);
        shares += clusters[i].share;
    }
    if (shares > 1 + 4 * DBL_EPSILON)
        cbone_refuse(run, "the shares in pack add up to %g; keep them within 1", shares);
    if (shares == 0)
        return;
    double *x = CBONE_NEW(run, double, line->n + 1);

    x[0] = line->x0;
    for (ptrdiff_t j = 1; j <= line->n; j++) {
        x[j] = j == line->n
                   ? line->x0 + line->length
                   : place_of_share(line, clusters, count, (double)j / (double)line->n, x[j - 1]);
        line->dx = fmin(line->dx, x[j] - x[j - 1]);
        if (!(line->dx > 16 * DBL_EPSILON * (fabs(line->x0) + line->length)))
            cbone_refuse(run, "pack puts points on top of each other at x=%g; widen it", x[j]);
        if (j % 65536 == 0)
            cbone_progress(run, -1);
    }
    line->mesh.x = x;
    line->packed = true;
}

static void check_axis(CboneRun *run, const CboneEnd *left)
{
    double g;

    if (left->kind != CBONE_END_NEUMANN || !cbone_formula_constant(left->g, &g) || g != 0)
        cbone_refuse(run,
                     "left=%.60s lies on the axis of the cylinder, where f is simply regular; "
                     "leave it out, or start a hollow cylinder at x0 > 0",
                     cbone_text(run, "left"));
}

const CboneLine *cbone_line_read(CboneRun *run)
{
    const bool left = cbone_has(run, "left"), right = cbone_has(run, "right");
    const bool cylinder = cbone_choice(run, "geometry") == 1;
    CboneLine *line = line_new(run, !left && !right && !cylinder);
    const bool axis = cylinder && line->x0 == 0;

    line->cylinder = cylinder;
    if (cylinder && line->x0 < 0)
        cbone_refuse(run, "x0=%g: x is the radius of a cylinder, so start at 0 or more", line->x0);
    if (left)
        line->left = read_end(run, "left", 0);
    if (right)
        line->right = read_end(run, "right", line->n);
    if (!line->periodic && (!right || (!left && !axis)))
        cbone_refuse(run,
                     "the %s end, at x=%g, has no boundary condition; add %s=dirichlet:0 or "
                     "another%s",
                     right ? "left" : "right", line->x0 + (right ? 0 : line->length),
                     right ? "left" : "right",
                     cylinder ? "" : ", or leave out both left and right for a periodic domain");
    if (left && axis)
        check_axis(run, line->left);
    if (cbone_has(run, "pack"))
        pack(run, line);
    return line;
}
