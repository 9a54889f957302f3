#include "library.h"

#include <cbone/ranks.h>

static _Thread_local char complaint[512];

static PetscErrorCode note_error(MPI_Comm ranks, int line, const char *function, const char *file,
                                 PetscErrorCode code, PetscErrorType type, const char *message,
                                 void *unused)
{
    (void)ranks, (void)line, (void)function, (void)file, (void)unused;
    if (type == PETSC_ERROR_INITIAL)
        snprintf(complaint, sizeof complaint, "%s", message ? message : "");
    return code;
}

static void check(CboneRun *run, PetscErrorCode code)
{
    const char *kind = NULL;

    if (code == 0)
        return;
    PetscErrorMessage(code, &kind, NULL);
    cbone_decline(run, "PETSc: %s; %s", complaint[0] > ' ' || !kind ? complaint : kind,
                  cbone_has(run, "options") ? "check options="
                                            : "use another scheme, or pick another of its methods, "
                                              "as in 'options=-pc_type jacobi'");
}

/* It is never finalised, since the core ends MPI and another run may follow. */
static PetscErrorCode start(void)
{
    static char *words[] = {"cbone", "-no_signal_handler", "-skip_petscrc", NULL};
    char **arguments = words;
    int count = 3;
    PetscBool started;

    PetscCall(PetscInitialized(&started));
    if (started)
        return 0;
    PetscCall(PetscInitialize(&count, &arguments, NULL, NULL));
    PETSC_STDOUT = stderr; /* standard output is for results */
    return 0;
}

static void close_options(void *options)
{
    PetscOptionsDestroy(options);
}

PetscOptions library_open(CboneRun *run, const char *text)
{
    PetscOptions *options = cbone_alloc(run, 1, sizeof(void *));

    text += strspn(text, " ");
    if (*text && *text != '-')
        cbone_refuse(run, "options=%s: PETSc's options start with a dash, as in -pc_type gamg",
                     text);
    cbone_ranks_require(run);
    cbone_ranks_agree(run);
    check(run, start());
    check(run, PetscOptionsCreate(options));
    cbone_defer(run, close_options, options);
    PetscPushErrorHandler(note_error, NULL);
    const PetscErrorCode code = PetscOptionsInsertString(*options, text);

    PetscPopErrorHandler();
    check(run, code);
    return *options;
}

void library_call(CboneRun *run, PetscOptions options, PetscErrorCode (*work)(void *data),
                  void *data)
{
    cbone_ranks_agree(run);
    PetscPushErrorHandler(note_error, NULL);
    PetscOptionsPush(options);
    const PetscErrorCode code = work(data);

    PetscOptionsPop();
    PetscPopErrorHandler();
    check(run, code);
}

void library_check_options(CboneRun *run, PetscOptions options)
{
    PetscInt count;
    char **names, **values, name[128] = "";

    check(run, PetscOptionsLeftGet(options, &count, &names, &values));
    if (count > 0)
        snprintf(name, sizeof name, "%s", names[0]);
    check(run, PetscOptionsLeftRestore(options, &count, &names, &values));
    if (*name && cbone_rank() == 0)
        cbone_refuse(run,
                     "options: PETSc has no use for -%s with this method; check its spelling, or "
                     "leave it out",
                     name);
}
