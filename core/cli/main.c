#include "commands.h"
#include "terminal.h"
#include "worker.h"

#include <cbone/ranks.h>
#include <errno.h>
#include <string.h>

static const Command *const commands[] = {
    &list_command,      &describe_command,  &run_command, &compare_command,
    &converge_command,  &stability_command, &new_command, &check_command,
    &exercises_command, &lab_command,       NULL};

static void print_overview(FILE *stream)
{
    fputs("cbone runs numerical schemes on one problem, and shows them side by side.\n\n"
          "Usage: cbone COMMAND ...\n\n",
          stream);
    for (size_t i = 0; commands[i]; i++)
        fprintf(stream, "  %-11s%s\n", commands[i]->name, commands[i]->summary);
    fputs("\nExamples:\n"
          "  cbone compare advection upwind cip fft fem:theta=0.55 initial=box\n"
          "  cbone run heat crank-nicolson n=256 'initial=sin(2*pi*x/64)' --out f.csv\n"
          "  cbone converge advection lax-wendroff cip\n"
          "  cbone new mine && make -C mine && cbone check ./mine/mine.so\n"
          "  cbone lab\n\n"
          "`cbone COMMAND --help` says more, and `cbone --version` gives the version.\n",
          stream);
}

static const Command *find_command(const char *name, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();

    for (size_t i = 0; commands[i]; i++) {
        if (strcmp(commands[i]->name, name) == 0)
            return commands[i];
        g_ptr_array_add(names, (void *)commands[i]->name);
    }
    g_autofree char *shown = cb_excerpt(name), *hint = cb_suggest(name, names);
    (void)cb_bad(error, "there is no command '%s'; %s", shown, hint);
    return NULL;
}

static int dispatch(char **argv, GError **error)
{
    const bool help =
        !*argv || g_strv_contains((const char *[]){"help", "--help", "-h", NULL}, *argv);

    if (help && (!*argv || !argv[1])) {
        print_overview(*argv ? stdout : stderr);
        return *argv ? EXIT_SUCCESS : EXIT_BAD_INPUT;
    }
    if (strcmp(*argv, "--version") == 0)
        return printf("cbone %s\n", cbone_version()) < 0;
    if (strcmp(*argv, "--complete") == 0)
        return complete(commands, argv + 1);
    const Command *command = find_command(argv[help], error);
    g_autoptr(Arguments) arguments =
        command ? arguments_parse(command, argv + help + 1, error) : NULL;

    if (!arguments)
        return EXIT_BAD_INPUT;
    if (help || option(arguments, "help")) {
        print_help(command);
        return EXIT_SUCCESS;
    }
    terminal_set_quiet(option(arguments, "quiet") || cbone_rank() > 0);
    return command->run(arguments, error);
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;

    /* A closed pipe or a file past its limit is then an error to report, not sudden death. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    if (argc == 2 && strcmp(argv[1], "--worker") == 0)
        return worker_main();
    const int status = cb_ranks_start(&error) ? dispatch(argv + 1, &error) : EXIT_BAD_INPUT;

    if ((fflush(stdout) != 0 || ferror(stdout)) && !error)
        (void)cb_bad(&error, "cannot write to standard output: %s", g_strerror(errno));
    terminal_progress_end();
    if (error && cbone_rank() == 0)
        fprintf(stderr, "cbone: %s\n", error->message);
    cb_ranks_stop();
    return error ? EXIT_BAD_INPUT : status;
}
