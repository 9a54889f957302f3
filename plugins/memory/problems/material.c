/* The kernel's structure is read from its text, never guessed from samples: a formula that hides
 * its structure is only slower. */
#include "material.h"

#include <cbone/input.h>
#include <ctype.h>
#include <math.h>
#include <string.h>

static const char TOO_LONG[] =
    "the steps are too long to follow the growth that this kernel causes; raise steps";
static const char *const coordinates[] = {"", "x,", "x,y,", "x,y,z,"};

CboneFormula *material_formula(CboneRun *run, const Material *material, const char *name,
                               const char *text)
{
    return cbone_formula_parse(run, name, text,
                               cbone_format(run, "%st", coordinates[material->dimension]));
}

static const double *arguments(const Material *material, const double *x, double t, double at[4])
{
    for (int c = 0; c < material->dimension; c++)
        at[c] = x[c];
    at[material->dimension] = t;
    return at;
}

double material_value(const Material *material, CboneFormula *formula, const double *x, double t)
{
    double at[4];

    return cbone_eval(formula, arguments(material, x, t, at));
}

double material_sample(const Material *material, CboneFormula *formula, const double *x, double t)
{
    double at[4];

    return cbone_eval_unchecked(formula, arguments(material, x, t, at));
}

bool varies_in_space(const CboneFormula *formula)
{
    return cbone_formula_uses(formula, "x") || cbone_formula_uses(formula, "y") ||
           cbone_formula_uses(formula, "z");
}

static char *without_spaces(CboneRun *run, const char *text)
{
    char *bare = cbone_format(run, "%s", text), *end = bare;

    for (; *text; text++)
        if (*text != ' ' && *text != '\t')
            *end++ = *text;
    *end = '\0';
    return bare;
}

bool all_default(CboneRun *run, const CboneParameter *parameters, const char *const *names)
{
    for (; *names; names++)
        for (const CboneParameter *p = parameters; p->name; p++)
            if (strcmp(p->name, *names) == 0 && cbone_given(run, p->name) &&
                (!p->fallback ||
                 strcmp(without_spaces(run, cbone_text(run, p->name)), p->fallback) != 0))
                return false;
    return true;
}

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/* Whether t and s only ever stand as t-s or s-t, two whole terms of a sum. The text is bracketed.
 */
static bool is_convolution(const char *text)
{
    for (const char *c = text + 1; *c; c++) {
        if ((*c != 't' && *c != 's') || is_letter(c[-1]) || is_letter(c[1]))
            continue;
        const bool starts = c[-1] == '(' || (c[-1] == '+' && !strchr("*/^+-", c[-2]));

        if (!starts || strncmp(c, *c == 't' ? "t-s" : "s-t", 3) != 0 || !strchr(")+-<>,", c[3]))
            return false;
        c += 2;
    }
    return true;
}

/* Where the first factor of a product ends; NULL if the text is not plainly a product. */
static const char *factor_end(const char *text)
{
    int depth = 0;

    for (const char *c = text + (*text == '-');; c++) {
        double number;
        const char *end = isdigit((unsigned char)*c) && (c == text || !is_letter(c[-1]))
                              ? cbone_scan_number(c, false, &number)
                              : NULL;

        c = end ? end : c;
        if (c[0] == '*' && c[1] == '*')
            c++;
        else if (!*c || (depth == 0 && (*c == '*' || *c == '/')))
            return c;
        else if (*c == '(' || *c == ')')
            depth += *c == '(' ? 1 : -1;
        else if (depth == 0 && !is_letter(*c) && !isdigit((unsigned char)*c) && !strchr(".^", *c))
            return NULL;
    }
}

/* Sorts the factors of a product into those of space and the rest, if none has both. */
static void separate(CboneRun *run, Material *material, const char *text, const char *variables)
{
    const char *part[2] = {"1", "1"};

    for (char sign = '*'; sign; sign = *text++) {
        const char *end = factor_end(text);

        if (!end)
            return;
        const char *factor = cbone_format(run, "%.*s", (int)(end - text), text);
        const CboneFormula *formula = cbone_formula_parse(run, "kernel", factor, variables);
        const bool space = varies_in_space(formula);

        if (space && (cbone_formula_uses(formula, "t") || cbone_formula_uses(formula, "s")))
            return;
        part[space] = cbone_format(run, "%s%c(%s)", part[space], sign, factor);
        text = end;
    }
    material->kernel = cbone_formula_parse(run, "kernel", part[0], variables);
    material->profile = material_formula(run, material, "kernel", part[1]);
}

static void kernel(const CboneMemory *form, double t, double s, double *k)
{
    const Material *material = (const Material *)form;
    const int d = material->dimension;
    double at[5] = {0};

    at[d] = t;
    at[d + 1] = s;
    for (ptrdiff_t a = 0; a < form->sites; a++) {
        for (int c = 0; c < d && material->site; c++)
            at[c] = material->site[a * d + c];
        k[a] = cbone_eval_unchecked(material->kernel, at);
    }
}

void material_read(CboneRun *run, Material *material, int dimension)
{
    const char *text = without_spaces(run, cbone_text(run, "kernel"));

    material->form = (CboneMemory){.t_end = cbone_real(run, "t_end"),
                                   .grading = cbone_real(run, "grading"),
                                   .steps = cbone_integer(run, "steps"),
                                   .singularity = cbone_real(run, "singularity"),
                                   .sites = 1,
                                   .convolution = is_convolution(cbone_format(run, "(%s)", text)),
                                   .kernel = kernel};
    material->dimension = dimension;
    material->kernel = cbone_formula(run, "kernel");
    if (varies_in_space(material->kernel))
        separate(run, material, text, cbone_format(run, "%st,s", coordinates[dimension]));
    else
        material->profile = material_formula(run, material, "kernel", "1");
}

/* Gauss-Jordan elimination. The determinant is 1 for a step of no length, and passes through 0 when
 * the step outgrows the solution's own rate of growth. */
CboneStatus invert_step(CboneRun *run, const CboneMemoryStep *step, double a[MOST][MOST])
{
    const int n = step->points;
    double both[MOST][2 * MOST] = {0}, size = 1;
    bool positive = true;

    for (int i = 0; i < n; i++) {
        memcpy(both[i], a[i], n * sizeof(double));
        both[i][n + i] = 1;
        size = fmax(size, fabs(a[i][i]));
    }
    for (int k = 0; k < n; k++) {
        double row[2 * MOST];
        int best = k;

        for (int i = k + 1; i < n; i++)
            best = fabs(both[i][k]) > fabs(both[best][k]) ? i : best;
        const double pivot = both[best][k];

        if (!(fabs(pivot) > 1e-13 * size))
            return cbone_stop(run, CBONE_FAILED,
                              "the equations of a step of %g are singular at t=%g; raise steps",
                              step->h, step->t);
        positive ^= (pivot < 0) != (best != k);
        for (int j = 0; j < 2 * n; j++)
            row[j] = both[best][j] / pivot;
        memmove(both[best], both[k], sizeof row);
        for (int i = 0; i < n; i++)
            for (int j = 2 * n - 1; j >= k; j--)
                both[i][j] = i == k ? row[j] : both[i][j] - both[i][k] * row[j];
    }
    for (int i = 0; i < n; i++)
        memcpy(a[i], both[i] + n, n * sizeof(double));
    if (!positive && n == 1) /* u changes sign; a higher degree is still exact on polynomials */
        return cbone_stop(run, CBONE_FAILED, "%s", TOO_LONG);
    if (!positive)
        cbone_warn(run, "%s", TOO_LONG);
    return CBONE_CONTINUE;
}
