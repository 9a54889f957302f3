#include "meshes.h"

#include <stdio.h>

/* Nodes are numbered backwards, and with gaps. */
static int node(const Sheet *s, int i, int j)
{
    return 3 * ((s->cells_s + 1) * (s->cells_r + 1 - j) - i);
}

static void write_nodes(FILE *file, const Sheet *s)
{
    fprintf(file, "$Nodes\n%d\n", (s->cells_s + 1) * (s->cells_r + 1));
    for (int j = 0; j <= s->cells_r; j++)
        for (int i = 0; i <= s->cells_s; i++) {
            const double jitter = i % s->cells_s && j % s->cells_r ? s->jitter : 0;
            double x[3] = {s->width * (i + jitter * sin(7 * i + 3 * j * j)) / s->cells_s,
                           s->height * (j + jitter * cos(5 * i * i + j)) / s->cells_r};

            if (s->bend)
                s->bend(x);
            fprintf(file, "%d %.17g %.17g %.17g\n", node(s, i, j), x[0], x[1], x[2]);
        }
    fputs("$EndNodes\n", file);
}

static void write_cell(FILE *file, const Sheet *s, int number, int group, int corners, const int *p)
{
    const bool clockwise = s->mixed && number % 3 == 0;

    fprintf(file, "%d %d 2 %d 1", number, corners - 1, group);
    for (int i = 0; i < corners; i++)
        fprintf(file, " %d", p[clockwise ? (corners - i) % corners : i]);
    fputc('\n', file);
}

void write_sheet(const char *name, Sheet sheet)
{
    const Sheet *s = &sheet;
    const int ns = s->cells_s, nr = s->cells_r;
    FILE *file = fopen(name, "w");
    int count = 0;

    fputs("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n7\n1 1 \"left\"\n1 2 \"right\"\n"
          "1 3 \"bottom\"\n1 4 \"top\"\n2 5 \"near\"\n2 6 \"far\"\n0 7 \"corner\"\n"
          "$EndPhysicalNames\n",
          file);
    write_nodes(file, s);
    fprintf(file, "$Elements\n%d\n", (s->cutting == QUADS ? 1 : 2) * ns * nr + 2 * (ns + nr) + 1);
    for (int j = 0; j < nr; j++)
        for (int i = 0; i < ns; i++) {
            const int p[] = {node(s, i, j),     node(s, i + 1, j), node(s, i + 1, j + 1),
                             node(s, i, j + 1), node(s, i, j),     node(s, i + 1, j)};
            const int *from = p + (s->cutting == ALTERNATING && (i + j) % 2);

            write_cell(file, s, ++count, 2 * i < ns ? 5 : 6, s->cutting == QUADS ? 4 : 3, from);
            if (s->cutting != QUADS)
                write_cell(file, s, ++count, 2 * i < ns ? 5 : 6, 3, from + 2);
        }
    for (int side = 0; side < 2; side++) {
        for (int j = 0; j < nr; j++)
            write_cell(file, s, ++count, 1 + side, 2,
                       (const int[]){node(s, side * ns, j), node(s, side * ns, j + 1)});
        for (int i = 0; i < ns; i++)
            write_cell(file, s, ++count, 3 + side, 2,
                       (const int[]){node(s, i, side * nr), node(s, i + 1, side * nr)});
    }
    fprintf(file, "%d 15 2 7 1 %d\n$EndElements\n", count + 1, node(s, 0, 0));
    fclose(file);
}

static int count_lines(const char *text)
{
    int count = 0;

    for (; *text; text++)
        count += *text == '\n';
    return count;
}

void write_mesh(const char *name, const char *nodes, const char *elements)
{
    FILE *file = fopen(name, "w");

    fprintf(file,
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n%s$EndNodes\n$Elements\n%d\n%s"
            "$EndElements\n",
            count_lines(nodes), nodes, count_lines(elements), elements);
    fclose(file);
}
