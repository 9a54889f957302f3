/* The command's side of a worker. */
#include "worker.h"

#include "../io/number.h"
#include "channel.h"
#include "terminal.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define PATIENCE 30.0          /* seconds for one call of a plugin, ... */
#define PATIENCE_PER_BYTE 1e-6 /* ... and more for a large problem */
#define GRACE 1.0              /* seconds for a worker to stop by itself, ... */
#define GRACE_TO_SAVE 60.0     /* ... or to save a checkpoint first */

struct Worker {
    bool in_process;
    Bench bench;
    GPid process; /* or 0 */
    int socket;
    Task task;
    GError *trouble; /* why it could not start */
    double begun;
};

Worker *worker_new(bool in_process)
{
    Worker *worker = g_new0(Worker, 1);

    worker->in_process = in_process;
    return worker;
}

/* Returns its wait status. */
static int end_process(Worker *worker)
{
    int status = 0;

    if (!worker->process)
        return 0;
    kill(worker->process, SIGKILL);
    close(worker->socket);
    TEMP_FAILURE_RETRY(waitpid(worker->process, &status, 0));
    worker->process = 0;
    return status;
}

void worker_retire(Worker *worker)
{
    end_process(worker);
}

void worker_free(Worker *worker)
{
    end_process(worker);
    bench_clear(&worker->bench);
    g_clear_error(&worker->trouble);
    g_free(worker);
}

/* Spawned, since OpenMP does not survive a fork. What a plugin prints goes to standard error. */
static void start_process(Worker *worker)
{
    const char *const words[] = {"/proc/self/exe", "cbone", "--worker", NULL};
    const struct timeval stalled = {.tv_sec = (time_t)PATIENCE};
    int ends[2];

    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        (void)cb_bad(&worker->trouble, "%s", g_strerror(errno));
        return;
    }
    setsockopt(ends[0], SOL_SOCKET, SO_RCVTIMEO, &stalled, sizeof stalled);
    worker->socket = ends[0];
    if (!g_spawn_async_with_pipes_and_fds(NULL, words, NULL,
                                          G_SPAWN_FILE_AND_ARGV_ZERO | G_SPAWN_DO_NOT_REAP_CHILD |
                                              G_SPAWN_LEAVE_DESCRIPTORS_OPEN |
                                              G_SPAWN_CHILD_INHERITS_STDIN,
                                          NULL, NULL, -1, -1, -1, &ends[1], &(int){WORKER_SOCKET},
                                          1, &worker->process, NULL, NULL, NULL, &worker->trouble))
        close(ends[0]);
    close(ends[1]);
}

void worker_warm(Worker *worker)
{
    g_clear_error(&worker->trouble);
    if (!worker->in_process && !worker->process)
        start_process(worker);
}

void worker_begin(Worker *worker, Task task)
{
    worker->task = task;
    worker->task.details =
        g_variant_ref_sink(task.details ? task.details : g_variant_new("a{sv}", NULL));
    worker->begun = cb_now();
    worker_warm(worker);
    if (worker->process)
        channel_send(
            worker->socket, task.name,
            g_variant_new("(v@a{sv})", cb_request_pack(task.request), worker->task.details));
}

static CbResult *ended(const Worker *worker, int64_t steps)
{
    CbResult *result = cb_result_new("", "");

    result->steps = steps;
    result->seconds = cb_now() - worker->begun;
    return result;
}

static CbResult *crashed(Worker *worker, int64_t steps)
{
    CbResult *result = ended(worker, steps);
    siginfo_t ending = {0};

    /* It closed its socket in dying; give it a moment to be dead of its own cause. */
    for (int i = 0; i < 1000 && !ending.si_pid; i++)
        if (waitid(P_PID, (id_t)worker->process, &ending, WEXITED | WNOHANG | WNOWAIT) != 0 ||
            !ending.si_pid)
            g_usleep(1000);
    const int status = end_process(worker);

    if (WIFEXITED(status))
        cb_result_end(result, CBONE_CRASHED,
                      "it ended its process with status %d; a plugin must return, not exit",
                      WEXITSTATUS(status));
    else if (WTERMSIG(status) == SIGKILL)
        cb_result_end(result, CBONE_CRASHED, "it was killed, perhaps for want of memory");
    else
        cb_result_end(
            result, CBONE_CRASHED,
            "it crashed (%s); check its indices and pointers, or see where with `gdb --args "
            "cbone run ... --in-process`",
            strsignal(WTERMSIG(status)));
    return result;
}

typedef struct {
    CbProgress progress;
    double heard, asked_to_stop; /* when; the second is 0 until then */
} Watch;

/* The result of a worker that is not to be waited for any longer, or NULL. */
static CbResult *given_up(Worker *worker, Watch *watch)
{
    const CbRequest *request = worker->task.request;
    const double now = cb_now(), timeout = request->timeout;
    const double grace =
        request->checkpoint ? GRACE_TO_SAVE : GRACE + 1e-8 * watch->progress.memory;
    const double patience = worker->task.patience > 0 ? worker->task.patience
                            : timeout > 0             ? INFINITY
                                          : PATIENCE + PATIENCE_PER_BYTE * watch->progress.memory;

    if (interrupted && !watch->asked_to_stop) {
        kill(worker->process, SIGUSR1);
        watch->asked_to_stop = now;
    }
    const bool ignored_us = watch->asked_to_stop && now > watch->asked_to_stop + grace;
    const bool late = timeout > 0 && now > worker->begun + timeout + grace;

    if (!ignored_us && !late && now <= watch->heard + patience)
        return NULL;
    CbResult *result = ended(worker, watch->progress.step);

    end_process(worker);
    if (ignored_us)
        cb_result_end(result, CBONE_INTERRUPTED, "interrupted");
    else
        cb_result_end(
            result, CBONE_TIMEOUT,
            "one call had not returned after %s s: is there an endless loop? If it is only "
            "slow, allow more with --timeout",
            cb_digits(now - watch->heard, 2).text);
    return result;
}

static CbResult *await(Worker *worker, const CbObserver *observer)
{
    Watch watch = {{0, -1, 0}, cb_now(), 0};

    for (;;) {
        const bool spoke = poll(&(struct pollfd){worker->socket, POLLIN, 0}, 1, 100) > 0;
        g_autoptr(GVariant) message = spoke ? channel_receive(worker->socket) : NULL, body = NULL;
        const char *kind = "";

        if (spoke && !message)
            return crashed(worker, watch.progress.step);
        if (message) {
            g_variant_get(message, "(&sv)", &kind, &body);
            watch.heard = cb_now();
        }
        if (strcmp(kind, "result") == 0)
            return cb_result_unpack(body);
        if (strcmp(kind, "progress") == 0)
            g_variant_get(body, "(xdd)", &watch.progress.step, &watch.progress.done,
                          &watch.progress.memory);
        if (strcmp(kind, "frame") == 0 && observer && observer->frame) {
            g_autoptr(CbResult) frame = cb_result_unpack(body);
            observer->frame(observer->data, frame);
        }
        if (observer && observer->progress)
            observer->progress(observer->data, watch.progress);
        CbResult *result = given_up(worker, &watch);

        if (result)
            return result;
    }
}

CbResult *worker_finish(Worker *worker, const CbObserver *observer)
{
    G_GNUC_UNUSED g_autoptr(GVariant) details = worker->task.details;

    if (worker->in_process)
        return task_perform(&worker->bench, worker->task, observer);
    if (worker->process)
        return await(worker, observer);
    CbResult *result = ended(worker, 0);

    cb_result_end(result, CBONE_FAILED, "no worker process could be started: %s",
                  worker->trouble->message);
    return result;
}

CbResult *worker_do(Worker *worker, Task task, const CbObserver *observer)
{
    worker_begin(worker, task);
    return worker_finish(worker, observer);
}
