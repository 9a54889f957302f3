/* Arrays are written in base64, which keeps every bit, NaN and infinity. */
#include "vtu.h"

#include "number.h"

static void begin_file(FILE *stream, const char *type, const char *comment)
{
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", stream);
    if (comment) {
        g_autofree char *valid = g_utf8_make_valid(comment, -1);

        fputs("<!-- ", stream);
        for (const char *c = valid; *c; c++) { /* XML forbids "--" here, and control characters */
            fputc(g_ascii_iscntrl(*c) && *c != '\n' ? ' ' : *c, stream);
            if (c[0] == '-' && c[1] == '-')
                fputc(' ', stream);
        }
        fputs(" -->\n", stream);
    }
    fprintf(stream,
            "<VTKFile type=\"%s\" version=\"1.0\" byte_order=\"%s\" header_type=\"UInt64\">\n",
            type, G_BYTE_ORDER == G_LITTLE_ENDIAN ? "LittleEndian" : "BigEndian");
}

static void write_attribute(FILE *stream, const char *name, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);

    for (char *c = valid; *c; c++)
        if (g_ascii_iscntrl(*c))
            *c = ' ';
    g_autofree char *escaped = g_markup_escape_text(valid, -1);

    fprintf(stream, " %s=\"%s\"", name, escaped);
}

typedef struct {
    int state, save;
} Encoder;

static void encode(FILE *stream, Encoder *encoder, const void *data, size_t size)
{
    enum { PIECE = 3072 };
    char text[2 * PIECE];

    for (size_t done = 0; done < size; done += PIECE)
        fwrite(text, 1,
               g_base64_encode_step((const guchar *)data + done, MIN(size - done, PIECE), FALSE,
                                    text, &encoder->state, &encoder->save),
               stream);
}

static void write_array(FILE *stream, const char *type, const char *name, int components,
                        const void *data, uint64_t bytes)
{
    Encoder encoder = {0};
    char tail[8];

    fprintf(stream, "<DataArray type=\"%s\" format=\"binary\"", type);
    write_attribute(stream, "Name", name);
    if (components > 1)
        fprintf(stream, " NumberOfComponents=\"%d\"", components);
    fputs(">\n", stream);
    encode(stream, &encoder, &bytes, sizeof bytes);
    encode(stream, &encoder, data, bytes);
    fwrite(tail, 1, g_base64_encode_close(FALSE, tail, &encoder.state, &encoder.save), stream);
    fputs("\n</DataArray>\n", stream);
}

static void write_points(FILE *stream, const CboneMesh *mesh)
{
    double *x = g_new0(double, 3 * mesh->points);

    for (ptrdiff_t j = 0; j < mesh->points; j++)
        for (int axis = 0; axis < mesh->dimension; axis++)
            x[3 * j + axis] = cbone_mesh_x(mesh, j * mesh->dimension + axis);
    fputs("<Points>\n", stream);
    write_array(stream, "Float64", "Points", 3, x, 3 * mesh->points * sizeof *x);
    fputs("</Points>\n", stream);
    g_free(x);
}

static void write_cells(FILE *stream, const CboneMesh *mesh)
{
    static const uint8_t vtk[] = {
        [CBONE_VERTEX] = 1,     [CBONE_LINE] = 3, [CBONE_LINE3] = 21, [CBONE_TRIANGLE] = 5,
        [CBONE_TRIANGLE6] = 22, [CBONE_QUAD] = 9, [CBONE_TET] = 10,   [CBONE_TET10] = 24};
    const size_t cells = (size_t)mesh->cells;
    uint8_t *types = g_new(uint8_t, cells);

    for (size_t c = 0; c < cells; c++)
        types[c] = vtk[mesh->kind[c]];
    fputs("<Cells>\n", stream);
    write_array(stream, "Int32", "connectivity", 1, mesh->nodes,
                mesh->first[cells] * sizeof(int32_t));
    write_array(stream, "Int32", "offsets", 1, mesh->first + 1, cells * sizeof(int32_t));
    write_array(stream, "UInt8", "types", 1, types, cells);
    fputs("</Cells>\n", stream);
    g_free(types);
}

static void write_fields(FILE *stream, const CbView *view, bool per_cell)
{
    const char *element = per_cell ? "CellData" : "PointData";

    fprintf(stream, "<%s>\n", element);
    for (guint i = 0; i < view->fields->len; i++) {
        const CbField *field = view->fields->pdata[i];

        if (field->per_cell == per_cell)
            write_array(stream, "Float64", field->name, field->components, cb_field_data(field),
                        g_bytes_get_size(field->data));
    }
    fprintf(stream, "</%s>\n", element);
}

static void write_grid(FILE *stream, const CbView *view, const CboneMesh *mesh)
{
    fprintf(stream, "<UnstructuredGrid>\n<Piece NumberOfPoints=\"%td\" NumberOfCells=\"%td\">\n",
            mesh->points, mesh->cells);
    write_points(stream, mesh);
    write_cells(stream, mesh);
    write_fields(stream, view, false);
    write_fields(stream, view, true);
    fputs("</Piece>\n</UnstructuredGrid>\n", stream);
}

/* VTK draws only cells, so a line gets segments and a scatter of points gets vertices. */
static void write_without_cells(FILE *stream, const CbView *view)
{
    CboneMesh mesh = view->mesh;
    const bool joined = mesh.dimension == 1 && mesh.points > 1 && !(view->style & CBONE_POINTS);
    const int each = joined ? 2 : 1;

    mesh.cells = mesh.points - joined;
    uint8_t *kind = g_new0(uint8_t, mesh.cells);
    int32_t *first = g_new0(int32_t, mesh.cells + 1);
    int32_t *nodes = g_new(int32_t, each * mesh.cells);

    for (int32_t c = 0; c < mesh.cells; c++) {
        kind[c] = joined ? CBONE_LINE : CBONE_VERTEX;
        first[c + 1] = first[c] + each;
        for (int i = 0; i < each; i++)
            nodes[first[c] + i] = c + i;
    }
    mesh.kind = kind;
    mesh.first = first;
    mesh.nodes = nodes;
    write_grid(stream, view, &mesh);
    g_free(kind);
    g_free(first);
    g_free(nodes);
}

void cb_vtu_write(FILE *stream, const CbView *view, const char *comment)
{
    begin_file(stream, "UnstructuredGrid", comment);
    if (view->mesh.cells > 0)
        write_grid(stream, view, &view->mesh);
    else
        write_without_cells(stream, view);
    fputs("</VTKFile>\n", stream);
}

void cb_pvd_write(FILE *stream, const char *const *files, const double *times, size_t count)
{
    begin_file(stream, "Collection", NULL);
    fputs("<Collection>\n", stream);
    for (size_t i = 0; i < count; i++) {
        fprintf(stream, "<DataSet timestep=\"%s\" part=\"0\"", cb_exact_digits(times[i]).text);
        write_attribute(stream, "file", files[i]);
        fputs("/>\n", stream);
    }
    fputs("</Collection>\n</VTKFile>\n", stream);
}
