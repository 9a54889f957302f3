#include <cbone/forms/stokes.h>

static const char *const features[] = {"a patch with pinched corners (patches=5)", NULL};

const CboneForm cbone_stokes = {.size = sizeof(CboneForm), .name = "stokes", .features = features};

/* The linear blend of left and right, plus that of bottom and top, less that of the corners. */
static void blend(ptrdiff_t m, const double *z, double *f)
{
    const double *bottom = f, *top = f + m * (m - 1);

    for (ptrdiff_t j = 1; j < m - 1; j++)
        for (ptrdiff_t i = 1; i < m - 1; i++) {
            const double a = (1 + z[i]) / 2, b = (1 + z[j]) / 2;

            f[i + m * j] = (1 - a) * f[m * j] + a * f[m - 1 + m * j] +
                           (1 - b) * (bottom[i] - (1 - a) * bottom[0] - a * bottom[m - 1]) +
                           b * (top[i] - (1 - a) * top[0] - a * top[m - 1]);
        }
}

void cbone_stokes_place(const CboneStokes *flow, const CboneStokesPatch *patch, int m,
                        const double *z, double *x, double *y)
{
    for (int side = 0; side < 4; side++)
        for (int k = 0; k < m - 1; k++) {
            const int node = cbone_stokes_side_node(m, side, k);
            double place[2];

            flow->trace(flow, patch, side, z[k], place);
            x[node] = place[0];
            y[node] = place[1];
        }
    blend(m, z, x);
    blend(m, z, y);
}

void cbone_stokes_sample(int m, int q, const double *A, const double *B, const double *f,
                         double *out)
{
    for (int l = 0; l < q; l++) {
        double row[CBONE_STOKES_MOST_DEGREE + 1] = {0};

        for (int j = 0; j < m; j++)
            for (int i = 0; i < m; i++)
                row[i] += B[l * m + j] * f[i + m * j];
        for (int k = 0; k < q; k++) {
            double sum = 0;

            for (int i = 0; i < m; i++)
                sum += A[k * m + i] * row[i];
            out[k + q * l] = sum;
        }
    }
}
