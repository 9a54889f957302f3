/* The worker's side: its loop. */
#include "channel.h"
#include "terminal.h"
#include "worker.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

static void send_progress(void *unused, CbProgress progress)
{
    (void)unused;
    channel_send(WORKER_SOCKET, "progress",
                 g_variant_new("(xdd)", (gint64)progress.step, progress.done, progress.memory));
}

static void send_frame(void *unused, const CbResult *frame)
{
    (void)unused;
    channel_send(WORKER_SOCKET, "frame", cb_result_pack(frame));
}

static void note_interrupt(int signal)
{
    (void)signal;
    interrupted = 1;
}

/* The command hears Ctrl-C and passes it on as SIGUSR1. A worker never outlives it. */
static void become_a_worker(void)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    prctl(PR_SET_NAME, "cbone-worker");
    signal(SIGINT, SIG_IGN);
    signal(SIGTERM, SIG_IGN);
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = note_interrupt, .sa_flags = SA_RESTART},
              NULL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    fcntl(WORKER_SOCKET, F_SETFD, FD_CLOEXEC);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    setvbuf(stdout, NULL, _IOLBF, 0);
}

int worker_main(void)
{
    const CbObserver observer = {send_progress, send_frame, &interrupted, NULL};
    Bench bench = {0};

    become_a_worker();
    for (GVariant *message; (message = channel_receive(WORKER_SOCKET)); g_variant_unref(message)) {
        g_autoptr(GVariant) body = NULL, packed = NULL, details = NULL;
        const char *name;

        g_variant_get(message, "(&sv)", &name, &body);
        g_variant_get(body, "(v@a{sv})", &packed, &details);
        g_autoptr(CbRequest) request = cb_request_unpack(packed);
        g_autoptr(CbResult) result =
            task_perform(&bench, (Task){name, request, details, 0}, &observer);

        fflush(stdout);
        channel_send(WORKER_SOCKET, "result", cb_result_pack(result));
    }
    bench_clear(&bench);
    return EXIT_SUCCESS;
}
