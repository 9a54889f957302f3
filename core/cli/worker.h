/* A process that does tasks for the command, so that a crash or an endless loop costs one result.
 */
#ifndef CLI_WORKER_H
#define CLI_WORKER_H

#include "../run.h"

typedef struct {
    const char *name;         /* of one of the tasks in tasks.c */
    const CbRequest *request; /* for its first scheme; its timeout is enforced from outside too */
    GVariant *details;        /* a{sv} for the task, or NULL */
    double patience; /* seconds without a sign of life after which it has hung; 0 for the default */
} Task;

typedef struct Worker Worker;

/* The process starts with the first task, and again after a crash. One that is `in_process` does
 * its tasks right here. */
Worker *worker_new(bool in_process);
void worker_free(Worker *worker);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Worker, worker_free)

/* Starts the process now, to load while the caller does something else. */
void worker_warm(Worker *worker);
/* Ends the process, so that the next task gets a fresh one. */
void worker_retire(Worker *worker);

/* Several workers may be begun, and then finished. Finishing always gives a result. */
void worker_begin(Worker *worker, Task task);
CbResult *worker_finish(Worker *worker, const CbObserver *observer);
CbResult *worker_do(Worker *worker, Task task, const CbObserver *observer);

/* ---- tasks.c and worker-main.c: the worker's side ---- */

/* What a worker keeps between tasks. */
typedef struct {
    CboneRun *live;       /* the lab's run */
    CbRegistry *registry; /* all of a worker's tasks have one `config` */
} Bench;

void bench_clear(Bench *bench);
CbResult *task_perform(Bench *bench, Task task, const CbObserver *observer);
int worker_main(void);

#endif
