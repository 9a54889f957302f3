/* Prints the largest value, the number of points and the first of them for the run it is given. */
#include <cbone/cbone.h>
#include <stdio.h>

int main(int argc, char **argv)
{
    CboneRun *run = cbone_open(argc > 1 ? argv[1] : "");
    const CboneMesh *mesh;
    const CboneStatus status = cbone_advance(run, CBONE_TO_THE_END);
    const double *f = cbone_get_field(run, NULL, &mesh);

    if (f)
        printf("%.17g %td %.17g\n", cbone_get_value(run, "max"), mesh->points, f[0]);
    cbone_close(run);
    return status != CBONE_FINISHED;
}
