/* What the commands that run schemes share: plan the jobs, gather their results, present them. */
#ifndef CLI_STUDY_H
#define CLI_STUDY_H

#include "../outcome.h"
#include "options.h"
#include "worker.h"

typedef struct {
    Arguments *arguments;
    CbRequest *request;
    GPtrArray *jobs;
    CbOutcome *outcome;
    Worker *worker;
    bool sketch; /* whether a terminal is to get a plot */
} Study;

/* Plans the jobs of a request, which it takes, and checks that the files asked for can be made. */
Study *study_new(Arguments *arguments, CbRequest *request, CbUnnamed unnamed, GError **error);
/* A study with no jobs, for a command that leaves all loading of plugins to the worker. */
Study *study_unplanned(Arguments *arguments, GError **error);
void study_free(Study *study);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Study, study_free)

/* Has a task done for a job, showing progress and keeping frames. Without a request of its own, the
 * task gets the job's. */
CbResult *study_do(Study *study, const CbJob *job, Task task);
/* Takes a result into the outcome; or fails, if it tells of bad input. */
bool study_add(Study *study, CbResult *result, GError **error);

/* Both, for every job. `details` is NULL or not floating. */
bool study_each(Study *study, const char *task, GVariant *details, GError **error);

/* Prints the warnings, the plot and the outcome, as JSON or by `print`, and writes the files. */
bool study_present(Study *study, void (*print)(const CbOutcome *outcome), GError **error);

/* ---- summary.c ---- */

/* A row for each result, and then their messages. */
void print_table(const CbOutcome *outcome);
void print_messages(const CbOutcome *outcome);
bool starts_with_name(const char *message, const char *name);

/* ---- files.c ---- */

/* Checks --out and --plot, and tells the jobs what those need of them. */
bool files_prepare(Study *study, GError **error);
bool files_write(const Study *study, GError **error);

#endif
