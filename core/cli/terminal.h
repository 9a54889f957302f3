/* The terminal: what it can show, warnings, the progress bar and Ctrl-C. */
#ifndef CLI_TERMINAL_H
#define CLI_TERMINAL_H

#include "../plot/sketch.h"
#include "../run.h"

/* Whether standard output is a terminal, and if so its room for a plot. */
bool terminal_screen(CbScreen *screen);
/* Its columns; INT_MAX if that is not known. */
int terminal_width(void);

void terminal_set_quiet(bool quiet);
/* A line on standard error, unless quiet. */
void terminal_remark(const char *format, ...) CBONE_PRINTF(1, 2);

/* Shows a bar on a terminal, once the command has taken a second. */
void terminal_progress(const char *label, CbProgress progress);
void terminal_progress_end(void);

/* From now on SIGINT or SIGTERM only sets this flag; one more, a second later, ends the process. */
extern volatile sig_atomic_t interrupted;
void catch_interrupts(void);

#endif
