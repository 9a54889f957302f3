/* Exercises: folders of data that a teacher can write. docs/exercises.md gives the format. */
#ifndef CLI_EXERCISE_H
#define CLI_EXERCISE_H

#include "../request.h"
#include "../result.h"

typedef struct {
    char *name;
    const char *task; /* what the worker is to do: execute, converge or stability */
    GStrv words;      /* a problem and its key=value */
    char *like;       /* a scheme whose run gives the variable `distance`, or NULL */
    char *expect;     /* a condition on the run's values */
    char *hint, *origin;
    double marks;
} Criterion;

typedef struct {
    char *id, *title, *folder;
    char *start, *statement; /* paths */
    GPtrArray *criteria;
} Exercise;

/* By its id, or by the path of its folder. */
Exercise *exercise_open(const char *name, GError **error);
void exercise_free(Exercise *exercise);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Exercise, exercise_free)

/* The ids of those that came with cbone and those in CBONE_EXERCISE_PATH, sorted. */
GPtrArray *exercise_ids(void);

/* The request that tries a scheme on a criterion. */
CbRequest *criterion_request(const Exercise *exercise, const Criterion *criterion,
                             const CbRequest *base, const char *scheme, GError **error);
/* Whether a result meets the condition. Says which values decided it. */
bool criterion_holds(const Criterion *criterion, const CbResult *result, char **found,
                     GError **error);

#endif
