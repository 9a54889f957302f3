#include "findings.h"

#include "grid.h"

#include <cbone/cbone.h>
#include <string.h>

enum { WRAP_AT = 76 };

void findings_open(Findings *findings, const char *label, const char *scheme)
{
    *findings = (Findings){.result = cb_result_new(label, scheme)};
    findings->result->status = CBONE_FINISHED;
    g_variant_builder_init(&findings->list, G_VARIANT_TYPE("aa{sv}"));
}

void findings_add(Findings *findings, const char *name, CboneStatus status, const char *message)
{
    const bool skipped = status == CBONE_UNSUPPORTED, passed = status == CBONE_FINISHED;
    const bool died =
        status == CBONE_CRASHED || status == CBONE_TIMEOUT || status == CBONE_INTERRUPTED;

    g_variant_builder_add_parsed(&findings->list, "{'name': <%s>, 'status': <%s>, 'message': <%s>}",
                                 name,
                                 passed    ? "pass"
                                 : skipped ? "skip"
                                           : "fail",
                                 message);
    findings->passed += passed;
    if (!passed && !skipped && findings->failed++ == 0)
        cb_result_end(findings->result, died ? status : CBONE_FAILED, "%s: %s", name, message);
}

CbResult *findings_close(Findings *findings)
{
    cb_numbers_set(findings->result->values, "passed", findings->passed);
    cb_numbers_set(findings->result->values, "failed", findings->failed);
    cb_result_detail(findings->result, "checks", g_variant_builder_end(&findings->list));
    return findings->result;
}

/* Fills the last column with the message, over as many rows as it takes. */
static void add_wrapped(Grid *grid, const char *message)
{
    for (const char *rest = message; *rest;) {
        size_t length = MIN(strlen(rest), WRAP_AT);

        while (rest[length] && rest[length] != ' ')
            length = memchr(rest, ' ', length) ? length - 1 : strcspn(rest, " ");
        if (rest > message) {
            grid_row(grid);
            grid_cell(grid, "%s", "");
            grid_cell(grid, "%s", "");
        }
        grid_cell(grid, "%.*s", (int)length, rest);
        rest += length + strspn(rest + length, " ");
    }
}

static void print_one(const CbResult *result)
{
    g_autoptr(GVariant) checks = g_variant_lookup_value(result->details, "checks", NULL);
    g_autoptr(Grid) grid = grid_new("l");
    double failed = 0, marks, out_of;

    for (gsize i = 0; i < g_variant_n_children(checks); i++) {
        g_autoptr(GVariant) check = g_variant_get_child_value(checks, i);
        const char *name, *status, *message;

        g_variant_lookup(check, "name", "&s", &name);
        g_variant_lookup(check, "status", "&s", &status);
        g_variant_lookup(check, "message", "&s", &message);
        grid_row(grid);
        if (strcmp(status, "skip") == 0)
            grid_cell(grid, "skip");
        else
            grid_verdict(grid, strcmp(status, "pass") == 0 ? "pass" : "FAIL",
                         strcmp(status, "pass") == 0);
        grid_cell(grid, "%s", name);
        add_wrapped(grid, message);
    }
    puts(result->label);
    grid_print(grid, "  ", false);
    cb_result_number(result, "failed", &failed);
    if (cb_result_number(result, "marks", &marks) && cb_result_number(result, "out_of", &out_of))
        printf("%s has %g of %g marks.\n", result->label, marks, out_of);
    else if (failed)
        printf("%s fails %.0f check%s; start with the first.\n", result->label, failed,
               failed > 1 ? "s" : "");
    else
        printf("%s does what it declares.\n", result->label);
}

void print_findings(const CbOutcome *outcome)
{
    for (guint i = 0; i < outcome->results->len; i++) {
        if (i)
            putchar('\n');
        print_one(outcome->results->pdata[i]);
    }
}
