/* All that a command has to show: what tables, files and plots are made from. */
#ifndef CORE_OUTCOME_H
#define CORE_OUTCOME_H

#include "result.h"

typedef struct {
    char *problem;
    char *title;   /* the case file's, or the problem's name */
    char *command; /* as it could be typed again */
    char *columns; /* the values worth a column, with spaces between */
    char *note;    /* how to read the table, or NULL */
    char *view;    /* the view or field that was asked for, or NULL */
    GPtrArray *results;
    GPtrArray *skipped; /* results of schemes that were not named and do not apply */
    FILE *spool;        /* frames wait here, so that memory does not hold them */
    GArray *frames;     /* where each is, and whose */
    int spool_fault;    /* the errno of a failure to keep one */
} CbOutcome;

CbOutcome *cb_outcome_new(const char *problem);
void cb_outcome_free(CbOutcome *outcome);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CbOutcome, cb_outcome_free)

/* Keeps a frame of the result that will be added next. */
void cb_outcome_add_frame(CbOutcome *outcome, const CbResult *frame);
/* Whether every frame so far was kept and read back. Ask before a file made from them is put in
 * place. */
bool cb_outcome_has_all_frames(const CbOutcome *outcome, GError **error);
guint cb_outcome_frames(const CbOutcome *outcome, guint result);
guint cb_outcome_most_frames(const CbOutcome *outcome);
/* Frame k of a result, or its last if it has fewer; NULL if it has none. */
CbResult *cb_outcome_frame(const CbOutcome *outcome, guint result, guint k);
/* Frame k of every result that has frames, in an array that owns them. */
GPtrArray *cb_outcome_moment(const CbOutcome *outcome, guint k);

/* The problem's parameters: those on which all results agree. */
GVariant *cb_outcome_parameters(const CbOutcome *outcome);
/* A result's own options, and the problem's parameters in which it differs. */
GVariant *cb_outcome_options(const CbOutcome *outcome, const CbResult *result);
/* "key=value key=value" */
char *cb_parameters_text(GVariant *parameters);
/* Lines that say what made the outcome: version, command, parameters, each scheme's ending. */
GStrv cb_outcome_provenance(const CbOutcome *outcome);

/* The names of the numbers that are worth a column: the outcome's own, or else every value. */
GPtrArray *cb_outcome_columns(const CbOutcome *outcome);
/* NaN if none has a clock. */
double cb_latest_time(const GPtrArray *results);
/* Which of `count` things is the k-th of `shown` spread evenly over them, first and last included.
 */
static inline guint cb_spread(guint k, guint shown, guint count)
{
    return (guint)((guint64)k * (count - 1) / MAX(shown - 1, 1));
}

/* The names of the results' views or values, in order of appearance. The strings are theirs. */
GPtrArray *cb_view_names(const GPtrArray *results);
GPtrArray *cb_value_names(const GPtrArray *results);
/* The name of the view that `wanted` names, itself or by one of its fields; of the first view if
 * `wanted` is NULL. NULL if there is none. */
const char *cb_find_view(const GPtrArray *results, const char *wanted);

#endif
