/* A program that drives cbone: it finds when a spreading pulse has fallen to half its height.
 *
 *     cc embed.c -o embed $(pkg-config --cflags --libs cbone) && ./embed
 *
 * The exact height is w/sqrt(w^2 + 4 D t), so with w = 4 and D = 1 the answer is 12.
 */
#include <cbone/cbone.h>
#include <stdio.h>

int main(void)
{
    CboneRun *run = cbone_open("heat fem n=512 width=4 position=32 dt=0.01");
    CboneStatus status = cbone_status(run);

    while (status == CBONE_CONTINUE && cbone_get_value(run, "max") > 0.5)
        status = cbone_advance(run, 1);
    if (status == CBONE_CONTINUE)
        printf("half height at t = %.1f\n", cbone_clock(run)->t);
    else
        fprintf(stderr, "%s: %s\n", cbone_status_name(status), cbone_message(run));
    cbone_close(run);
    return status != CBONE_CONTINUE;
}
