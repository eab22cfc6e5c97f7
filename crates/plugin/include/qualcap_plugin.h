/* The qualcap plugin interface, version 1. See docs/plugins.md.
 *
 * qualcap allocates every struct and array, and they live until the call returns. Structs only ever grow at the end:
 * `size` is the size that qualcap was built with. Calls come one at a time, in a worker process whose standard output
 * and error are discarded. */
#ifndef QUALCAP_PLUGIN_H
#define QUALCAP_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define QUALCAP_ABI_VERSION 1u

/* Makes a function visible outside its library. Write it before your qualcap_plugin_init. */
#if defined(_WIN32)
#define QUALCAP_EXPORT __declspec(dllexport)
#elif defined(__GNUC__)
#define QUALCAP_EXPORT __attribute__((visibility("default")))
#else
#define QUALCAP_EXPORT
#endif

/* Capabilities, to be or-ed. QUALCAP_MILP goes with QUALCAP_LP. */
enum { QUALCAP_LP = 1, QUALCAP_MILP = 2, QUALCAP_RECTANGLES = 4 };

enum {
    QUALCAP_OK = 0,         /* an optimal point, with no gap; or an enumeration that ended without fault */
    QUALCAP_FEASIBLE = 1,   /* a limit was reached; the point is feasible */
    QUALCAP_INFEASIBLE = 2,
    QUALCAP_UNBOUNDED = 3,
    QUALCAP_LIMIT = 4,      /* a limit was reached, and there is no point */
    QUALCAP_FAILED = 5,     /* these last three come with a message */
    QUALCAP_UNSUPPORTED = 6,
    QUALCAP_BAD_OPTION = 7
};

/* Minimise cost·x, with lower <= x <= upper and row_lower <= Ax <= row_upper. A missing bound is an infinity. */
typedef struct {
    size_t size;
    size_t columns;
    size_t rows;
    const double *cost, *lower, *upper;
    const uint8_t *integer;    /* 1 where the column must be whole */
    const double *row_lower, *row_upper;
    const size_t *row_start;   /* row r has the entries from row_start[r] up to row_start[r + 1] */
    const size_t *entry_column;
    const double *entry_value;
    const double *start;       /* a feasible point, or NULL */
    double time_limit;         /* seconds, or infinity */
    size_t options;            /* from the configuration file, in UTF-8 */
    const char *const *option_name;
    const char *const *option_value;
    /* Not 0 once the user has interrupted the run. A solver that then ends within three seconds, as it would at its
     * time limit, keeps its best point. Any thread may call it. */
    int32_t (*interrupted)(void);
} qualcap_program;

typedef struct {
    size_t size;
    double objective;
    double bound;   /* with QUALCAP_FEASIBLE, a proven lower bound; it starts as minus infinity */
    double *values; /* room for one value a column */
    char message[512];
} qualcap_result;

/* Each row takes (columns + 63) / 64 words. Member k of a bit set is bit k % 64 of word k / 64. */
typedef struct {
    size_t size;
    size_t rows;
    size_t columns;
    const uint64_t *words;
} qualcap_matrix;

/* Takes one rectangle as bit sets of rows and of columns. Returns 0 to go on, anything else to stop. */
typedef int32_t (*qualcap_visit)(void *context, const uint64_t *rows, const uint64_t *columns);

typedef struct {
    size_t size;
    uint32_t abi_version; /* set this to QUALCAP_ABI_VERSION */
    uint32_t capabilities;
    int32_t (*solve)(const qualcap_program *program, qualcap_result *result);
    /* Visits each maximal all-zero rectangle with both sides non-empty, once. Of `result` it uses only the message. */
    int32_t (*enumerate)(const qualcap_matrix *matrix, qualcap_visit visit, void *context, qualcap_result *result);
} qualcap_plugin;

/* The one symbol that a plugin exports. `newest` is the newest version that this qualcap speaks, and the table is
 * zeroed but for its size. Returns 0, or anything else if the plugin cannot start. */
QUALCAP_EXPORT int32_t qualcap_plugin_init(uint32_t newest, qualcap_plugin *table);

#ifdef __cplusplus
}
#endif

#endif
