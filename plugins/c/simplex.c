/* A small qualcap plugin: a dense two-phase simplex for linear programs whose variables have the lower bound 0.
 * To wrap a real solver, keep qualcap_plugin_init and replace the body of solve.
 *
 *     cc -shared -fPIC -I crates/plugin/include plugins/c/simplex.c -o libqualcap_plugin_simplex.so
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "qualcap_plugin.h"

#define TINY 1e-9
#define MOST_CELLS 4000000

/* Rows are constraints, then the objective. Columns are variables, slacks, one artificial, then the right side. */
typedef struct {
    size_t rows, width, *basic;
    double *cells;
} tableau;

static double *row(const tableau *t, size_t r) { return t->cells + r * t->width; }

static void pivot(tableau *t, size_t r, size_t c) {
    double scale = row(t, r)[c];
    for (size_t k = 0; k < t->width; k++) row(t, r)[k] /= scale;
    for (size_t other = 0; other <= t->rows; other++) {
        double factor = other == r ? 0 : row(t, other)[c];
        for (size_t k = 0; factor != 0 && k < t->width; k++) row(t, other)[k] -= factor * row(t, r)[k];
    }
    t->basic[r] = c;
}

/* Minimises over the first `usable` columns, by Bland's rule. Returns 0 if that is unbounded. */
static int minimise(tableau *t, size_t usable) {
    for (;;) {
        size_t c = 0, best = t->rows;
        double least = INFINITY;
        while (c < usable && row(t, t->rows)[c] > -TINY) c++;
        if (c == usable) return 1;
        for (size_t r = 0; r < t->rows; r++) {
            if (row(t, r)[c] <= TINY) continue;
            double ratio = row(t, r)[t->width - 1] / row(t, r)[c];
            if (ratio < least - TINY || (ratio < least + TINY && t->basic[r] < t->basic[best])) least = ratio, best = r;
        }
        if (best == t->rows) return 0;
        pivot(t, best, c);
    }
}

/* Starts the constraint "... <= bound" and returns its row. */
static double *constrain(tableau *t, size_t columns, double bound) {
    double *added = row(t, t->rows);
    t->basic[t->rows] = columns + t->rows;
    added[columns + t->rows++] = 1;
    added[t->width - 2] = -1;
    added[t->width - 1] = bound;
    return added;
}

static int32_t run(tableau *t, const qualcap_program *p, qualcap_result *result) {
    size_t artificial = t->width - 2, right = t->width - 1, worst = 0;
    for (size_t c = 0; c < p->columns; c++)
        if (isfinite(p->upper[c])) constrain(t, p->columns, p->upper[c])[c] = 1;
    for (size_t r = 0; r < p->rows; r++)
        for (int sign = -1; sign <= 1; sign += 2) {
            double bound = sign * (sign > 0 ? p->row_upper[r] : p->row_lower[r]);
            if (!isfinite(bound)) continue;
            double *added = constrain(t, p->columns, bound);
            for (size_t k = p->row_start[r]; k < p->row_start[r + 1]; k++)
                added[p->entry_column[k]] = sign * p->entry_value[k];
        }

    /* Phase 1: the artificial variable loosens every constraint, and is then driven to 0 and out of the basis. */
    double *objective = row(t, t->rows);
    for (size_t r = 0; r < t->rows; r++)
        if (row(t, r)[right] < row(t, worst)[right]) worst = r;
    if (row(t, worst)[right] < 0) {
        objective[artificial] = 1;
        pivot(t, worst, artificial);
        minimise(t, artificial + 1);
        if (objective[right] < -1e-7) return QUALCAP_INFEASIBLE;
        for (size_t r = 0; r < t->rows; r++)
            for (size_t c = 0; t->basic[r] == artificial && c < artificial; c++)
                if (fabs(row(t, r)[c]) > 1e-7) pivot(t, r, c);
    }

    for (size_t c = 0; c < t->width; c++) objective[c] = c < p->columns ? p->cost[c] : 0;
    for (size_t r = 0; r < t->rows; r++) pivot(t, r, t->basic[r]);
    if (!minimise(t, artificial)) return QUALCAP_UNBOUNDED;
    for (size_t c = 0; c < p->columns; c++) result->values[c] = 0;
    for (size_t r = 0; r < t->rows; r++)
        if (t->basic[r] < p->columns) result->values[t->basic[r]] = row(t, r)[right];
    result->objective = -objective[right];
    return QUALCAP_OK;
}

static int32_t refuse(qualcap_result *result, int32_t status, const char *why) {
    snprintf(result->message, sizeof result->message, "%s", why);
    return status;
}

static int32_t solve(const qualcap_program *p, qualcap_result *result) {
    size_t most = p->columns + 2 * p->rows;
    tableau t = {0, p->columns + most + 2, NULL, NULL};
    if (p->options > 0) return refuse(result, QUALCAP_BAD_OPTION, "it has no options; remove them");
    if (most + 1 > MOST_CELLS / t.width) return refuse(result, QUALCAP_UNSUPPORTED, "the program is too large for it");
    for (size_t c = 0; c < p->columns; c++)
        if (p->lower[c] != 0) return refuse(result, QUALCAP_UNSUPPORTED, "it needs every lower bound to be 0");
    t.basic = calloc(most + 1, sizeof *t.basic);
    t.cells = calloc((most + 1) * t.width, sizeof *t.cells);
    int32_t status = t.basic && t.cells ? run(&t, p, result) : refuse(result, QUALCAP_FAILED, "it is out of memory");
    free(t.basic);
    free(t.cells);
    return status;
}

QUALCAP_EXPORT int32_t qualcap_plugin_init(uint32_t newest, qualcap_plugin *table) {
    (void)newest;
    table->abi_version = QUALCAP_ABI_VERSION;
    table->capabilities = QUALCAP_LP;
    table->solve = solve;
    return 0;
}
