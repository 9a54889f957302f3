/* PETSc's solvers, with the rows shared among the ranks. By default, conjugate gradients with
 * algebraic multigrid if A is symmetric, and otherwise PETSc's GMRES with ILU.
 *
 * One call of PETSc solves A d = b - A x for a correction. The steps that follow only replay its
 * residuals, so that they count its iterations.
 */
#include "distributed/library.h"
#include "distributed/subset.h"

#include <cbone/forms/linear.h>
#include <cbone/ranks.h>

enum { MOST_ITERATIONS = 10000, MOST_MODES = 6 };

typedef struct {
    const CboneLinear *system;
    const CboneSparse *rows; /* complete from `first` up to `end` - 1 */
    ptrdiff_t first, end;
    int block;
    bool symmetric;
    PetscOptions options;
    Mat a;
    Vec r, d, modes[MOST_MODES];
    KSP ksp;
    double tol, wanted;      /* relative, and times |b| */
    double start;            /* the norm of `residual` */
    PetscInt most, *indices; /* room for the rows in PETSc's integers */
    const double *residual;
    double *correction, *history;
    PetscInt iterations, replayed;
    KSPConvergedReason reason;
} Petsc;

static void release(void *data)
{
    Petsc *p = data;

    KSPDestroy(&p->ksp);
    MatDestroy(&p->a);
    VecDestroy(&p->r);
    VecDestroy(&p->d);
    for (int k = 0; k < MOST_MODES; k++)
        VecDestroy(&p->modes[k]);
}

/* How many unknowns each node has, if all have equally many in a row; or else 1. */
static int block_size(const CboneLinear *system)
{
    const int32_t *node = system->node;
    int size = 1;

    if (!node)
        return system->block > 1 && system->n % system->block == 0 ? system->block : 1;
    while (size < system->n && node[size] == node[0])
        size++;
    for (ptrdiff_t i = 1; i < system->n; i++)
        if ((node[i] == node[i - 1]) != (i % size != 0))
            return 1;
    return system->n % size == 0 ? size : 1;
}

/* Assembles only the elements that reach this rank's rows. */
static const CboneSparse *own_rows(CboneRun *run, const Petsc *p)
{
    const CboneElements *elements = p->system->elements;
    ptrdiff_t count = 0;
    int m;

    if (!elements || p->system->sparse)
        return cbone_linear_matrix(run);
    int32_t *list = CBONE_NEW(run, int32_t, elements->count);

    for (int32_t e = 0; e < elements->count; e++) {
        bool reaches = false;

        for (const int32_t *u = cbone_element_unknowns(elements, e, &m); m-- > 0; u++)
            reaches |= *u >= p->first && *u < p->end;
        if (reaches)
            list[count++] = e;
    }
    const CboneSparse *a = assemble_subset(run, elements, list, count, NULL, p->system->n);

    cbone_free(run, list);
    return a;
}

static void product(CboneRun *run, const double *x, double *y, double *size)
{
    const Petsc *p = cbone_state(run);

    for (ptrdiff_t i = 0; i < p->system->n; i++) {
        double terms = 0;

        y[i] = i >= p->first && i < p->end ? row_and_size(p->rows, i, x, &terms) : 0;
        if (size)
            size[i] = terms;
    }
    cbone_ranks_sum(run, y, p->system->n);
    if (size)
        cbone_ranks_sum(run, size, p->system->n);
}

static PetscErrorCode copy_in(const Petsc *p, const double *whole, Vec v)
{
    PetscScalar *own;

    PetscCall(VecGetArray(v, &own));
    for (ptrdiff_t i = p->first; i < p->end; i++)
        own[i - p->first] = whole[i];
    return VecRestoreArray(v, &own);
}

/* Multigrid keeps the rigid motions on its coarse levels. PETSc wants them orthonormal. */
static PetscErrorCode attach_modes(Petsc *p)
{
    MatNullSpace space;

    for (int k = 0; k < p->system->mode_count; k++) {
        PetscScalar overlap;
        PetscReal norm;

        PetscCall(VecDuplicate(p->r, &p->modes[k]));
        PetscCall(copy_in(p, p->system->modes + k * p->system->n, p->modes[k]));
        for (int j = 0; j < k; j++) {
            PetscCall(VecDot(p->modes[k], p->modes[j], &overlap));
            PetscCall(VecAXPY(p->modes[k], -overlap, p->modes[j]));
        }
        PetscCall(VecNormalize(p->modes[k], &norm));
    }
    PetscCall(
        MatNullSpaceCreate(PETSC_COMM_WORLD, PETSC_FALSE, p->system->mode_count, p->modes, &space));
    PetscCall(MatSetNearNullSpace(p->a, space));
    return MatNullSpaceDestroy(&space);
}

static PetscErrorCode make_matrix(void *data)
{
    Petsc *p = data;
    const PetscInt own = (PetscInt)(p->end - p->first), n = (PetscInt)p->system->n;
    const int32_t *first = p->rows->first + p->first;
    PetscInt *starts = p->indices, *column = starts + own + 1;
    const double *value = p->rows->value + *first;

    for (PetscInt i = 0; i <= own; i++)
        starts[i] = first[i] - *first;
    for (PetscInt k = 0; k < starts[own]; k++)
        column[k] = p->rows->column[*first + k];
    PetscCall(MatCreate(PETSC_COMM_WORLD, &p->a));
    PetscCall(MatSetSizes(p->a, own, own, n, n));
    PetscCall(MatSetBlockSize(p->a, p->block));
    PetscCall(MatSetType(p->a, MATAIJ));
    PetscCall(MatSeqAIJSetPreallocationCSR(p->a, starts, column, value));
    PetscCall(MatMPIAIJSetPreallocationCSR(p->a, starts, column, value));
    if (p->system->definite)
        PetscCall(MatSetOption(p->a, MAT_SPD, PETSC_TRUE));
    PetscCall(MatCreateVecs(p->a, &p->d, &p->r));
    const int modes = p->system->mode_count;

    return modes > 0 && modes <= MOST_MODES && p->block > 1 ? attach_modes(p) : 0;
}

static PetscErrorCode make_solver(void *data)
{
    Petsc *p = data;
    PetscBool plain_norm, chosen;
    PC pc;

    PetscCall(KSPCreate(PETSC_COMM_WORLD, &p->ksp));
    PetscCall(KSPSetOperators(p->ksp, p->a, p->a));
    PetscCall(KSPGetPC(p->ksp, &pc));
    PetscCall(KSPSetType(p->ksp, p->symmetric ? KSPCG : KSPGMRES));
    if (p->symmetric)
        PetscCall(PCSetType(pc, PCGAMG));
    PetscCall(KSPSetTolerances(p->ksp, p->tol / 2, 0, PETSC_DEFAULT, p->most));
    PetscCall(KSPSetFromOptions(p->ksp));
    /* Where the method can, it watches the residual that the form will judge. */
    PetscCall(
        PetscObjectTypeCompareAny((PetscObject)p->ksp, &plain_norm, KSPCG, KSPGMRES, KSPBCGS, ""));
    PetscCall(PetscOptionsHasName(NULL, NULL, "-ksp_norm_type", &chosen));
    if (!chosen)
        PetscCall(PetscOptionsHasName(NULL, NULL, "-ksp_pc_side", &chosen));
    if (plain_norm && !chosen)
        PetscCall(KSPSetNormType(p->ksp, KSP_NORM_UNPRECONDITIONED));
    PetscCall(KSPSetResidualHistory(p->ksp, p->history, MOST_ITERATIONS + 1, PETSC_TRUE));
    return KSPSetUp(p->ksp);
}

static CboneStatus discretize(CboneRun *run)
{
    Petsc *p = cbone_state(run);
    const ptrdiff_t n = (p->system = cbone_linear_of(run))->n;

    p->symmetric = cbone_linear_symmetric(run);
    p->block = block_size(p->system);
    p->first = n / p->block * cbone_rank() / cbone_ranks() * p->block;
    p->end = n / p->block * (cbone_rank() + 1) / cbone_ranks() * p->block;
    p->tol = cbone_real(run, "tol");
    p->most = cbone_has(run, "max_iterations")
                  ? (PetscInt)fmin((double)cbone_integer(run, "max_iterations"), INT32_MAX)
                  : MOST_ITERATIONS;
    p->rows = own_rows(run, p);
    const ptrdiff_t entries = p->rows->first[p->end] - p->rows->first[p->first];

    p->indices = CBONE_NEW(run, PetscInt, p->end - p->first + 1 + entries);
    p->correction = CBONE_NEW(run, double, n);
    p->history = CBONE_NEW(run, double, MOST_ITERATIONS + 1);
    cbone_reserve(run, 36.0 * entries, "PETSc's matrix and preconditioner");
    p->options = library_open(run, cbone_has(run, "options") ? cbone_text(run, "options") : "");
    cbone_defer(run, release, p);
    library_call(run, p->options, make_matrix, p);
    cbone_free(run, p->indices);
    library_call(run, p->options, make_solver, p);
    cbone_linear_shared(run, product);
    return CBONE_CONTINUE;
}

static PetscErrorCode correct(void *data)
{
    Petsc *p = data;
    const PetscScalar *own;

    PetscCall(copy_in(p, p->residual, p->r));
    PetscCall(KSPSolve(p->ksp, p->r, p->d));
    PetscCall(KSPGetIterationNumber(p->ksp, &p->iterations));
    PetscCall(KSPGetConvergedReason(p->ksp, &p->reason));
    PetscCall(VecGetArrayRead(p->d, &own));
    for (ptrdiff_t i = 0; i < p->system->n; i++)
        p->correction[i] = i >= p->first && i < p->end ? own[i - p->first] : 0;
    return VecRestoreArrayRead(p->d, &own);
}

static CboneStatus previous(CboneRun *run)
{
    Petsc *p = cbone_state(run);

    p->iterations = p->replayed = 0;
    p->wanted = p->tol * cbone_vector_norm(p->system->n, p->system->b);
    return CBONE_CONTINUE;
}

static CboneStatus next(CboneRun *run)
{
    Petsc *p = cbone_state(run);
    const CboneLinear *system = p->system;

    if (p->replayed >= p->iterations) {
        p->residual = cbone_linear_residual(run);
        p->start = cbone_vector_norm(system->n, p->residual);
        p->replayed = 0;
        library_call(run, p->options, correct, p);
        library_check_options(run, p->options);
        if (p->reason == KSP_DIVERGED_PC_FAILED || p->reason == KSP_DIVERGED_NANORINF)
            return cbone_stop(run, CBONE_FAILED,
                              "PETSc met a zero pivot or an overflow (%s): the matrix is singular, "
                              "or needs another -pc_type",
                              KSPConvergedReasons[p->reason]);
        cbone_ranks_sum(run, p->correction, system->n);
        cbone_vector_add(system->n, system->x, 1, system->x, 1, p->correction);
    }
    if (++p->replayed < p->iterations) {
        const double fall = p->history[PetscMin(p->replayed, MOST_ITERATIONS)] / p->history[0];

        cbone_linear_estimate(run, fmax(p->start * fall, 1.01 * p->wanted));
        return CBONE_CONTINUE;
    }
    cbone_linear_estimate(run, 0);
    return p->reason >= 0
               ? CBONE_CONTINUE
               : cbone_stop(run, CBONE_NOT_CONVERGED,
                            "PETSc stopped after %d iterations with %s; try other options=",
                            (int)p->iterations, KSPConvergedReasons[p->reason]);
}

static const CboneParameter parameters[] = {
    {"options", CBONE_PASSTHROUGH, NULL, NULL, "PETSc's own, such as -ksp_type cg -pc_type hypre"},
    {0}};

CBONE_SCHEME(.name = "petsc", .summary = "Any solver of PETSc, on one rank or by rows on several",
             .form = &cbone_linear, .parameters = parameters, .traits = CBONE_DISTRIBUTED,
             .state_size = sizeof(Petsc), .discretize = discretize, .previous = previous,
             .next = next);
