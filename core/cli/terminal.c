#include "terminal.h"

#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

volatile sig_atomic_t interrupted;
static bool is_quiet, bar_shown;

bool terminal_screen(CbScreen *screen)
{
    struct winsize size = {0};
    const char *no_colour = g_getenv("NO_COLOR");
    /* mpirun gives its ranks a terminal, wherever its own output goes. */
    const bool is_terminal = isatty(STDOUT_FILENO) && !g_getenv("OMPI_COMM_WORLD_SIZE");

    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    *screen = (CbScreen){.columns = size.ws_col ? CLAMP(size.ws_col, 40, 120) : 80,
                         .rows = size.ws_row ? CLAMP(size.ws_row / 2 - 3, 10, 20) : 16,
                         .colour = is_terminal && !(no_colour && *no_colour) &&
                                   g_strcmp0(g_getenv("TERM"), "dumb") != 0};
    return is_terminal;
}

int terminal_width(void)
{
    struct winsize size = {0};

    return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : INT_MAX;
}

void terminal_set_quiet(bool quiet)
{
    is_quiet = quiet;
}

void terminal_remark(const char *format, ...)
{
    va_list arguments;

    if (is_quiet)
        return;
    terminal_progress_end();
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    fprintf(stderr, "cbone: %s\n", text);
}

void terminal_progress(const char *label, CbProgress progress)
{
    static const char full[] = "========================";
    static double first_call;
    const int width = sizeof full - 1;

    if (first_call == 0)
        first_call = cb_now();
    const double elapsed = cb_now() - first_call;

    if (is_quiet || elapsed < 1 || !isatty(STDERR_FILENO))
        return;
    fprintf(stderr, "\r\033[K%.22s ", label);
    if (progress.done >= 0)
        fprintf(stderr, "[%-*.*s] %3.0f%% ", width, (int)(MIN(progress.done, 1) * width), full,
                100 * MIN(progress.done, 1));
    fprintf(stderr, "step %" G_GINT64_FORMAT ", %.0f s", progress.step, elapsed);
    bar_shown = true;
}

void terminal_progress_end(void)
{
    if (bar_shown)
        fputs("\r\033[K", stderr);
    bar_shown = false;
}

/* timeout(1) sends its signal twice at once, which is not a user's insisting. */
static void note_interrupt(int number)
{
    static double first;

    if (!interrupted)
        first = cb_now();
    interrupted = 1;
    if (cb_now() > first + 1) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

void catch_interrupts(void)
{
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART};

    sigfillset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}
