/* Adds up the counts and steps over the records, so that a file past a limit takes no memory. */
#include "formats/ms3d/ascii.h"

#include "base/limits.h"
#include "formats/scan.h"

#include <string.h>

typedef enum { MESHES, VERTICES, NORMALS, TRIANGLES, MATERIALS, JOINTS, KEYS, TOTAL_COUNT } Total;

static const struct {
    const char *name;
    uint32_t limit;
} limits[TOTAL_COUNT] = {
    [MESHES] = {"meshes", UINT16_MAX},       [VERTICES] = {"vertices", LIMIT_POINTS},
    [NORMALS] = {"normals", LIMIT_CORNERS},  [TRIANGLES] = {"triangles", LIMIT_TRIANGLES},
    [MATERIALS] = {"materials", UINT16_MAX}, [JOINTS] = {"joints", LIMIT_JOINTS},
    [KEYS] = {"keys", LIMIT_KEYS},
};

/* Each item of a section is some records, and then lists that each open with their count. */
typedef struct {
    const char *heading;
    Total items;
    uint32_t record_count, list_count;
    Total lists[3];
} Layout;

static const Layout layouts[] = {
    {"meshes:", MESHES, 1, 3, {VERTICES, NORMALS, TRIANGLES}},
    {"materials:", MATERIALS, 9, 0, {0}},
    {"bones:", JOINTS, 3, 2, {KEYS, KEYS}},
};

typedef struct {
    Lines lines;
    uint32_t totals[TOTAL_COUNT];
} Counter;

const char *ms3d_next_record(Lines *lines) {
    const char *line = lines_next(lines);
    while (line && (line[0] == '\0' || strncmp(line, "//", 2) == 0)) {
        line = lines_next(lines);
    }
    return line;
}

bool ms3d_parse_count(const char *text, uint32_t *count) {
    int32_t value;
    bool is_count = scan_integer(&text, &value) && value >= 0 && *text == '\0';
    *count = is_count ? (uint32_t)value : 0;
    return is_count;
}

static bool add_count(Counter *counter, const char *text, Total total, uint32_t *count) {
    if (!text || !ms3d_parse_count(text, count)) {
        return false;
    }
    counter->totals[total] += *count;
    return lines_check_limit(&counter->lines, counter->totals[total], limits[total].limit,
                             limits[total].name);
}

static bool skip_records(Counter *counter, uint32_t count) {
    while (count > 0 && ms3d_next_record(&counter->lines)) {
        count--;
    }
    return count == 0;
}

static bool count_item(Counter *counter, const Layout *layout) {
    bool is_whole = skip_records(counter, layout->record_count);
    for (uint32_t l = 0; l < layout->list_count && is_whole; l++) {
        uint32_t count;
        is_whole =
            add_count(counter, ms3d_next_record(&counter->lines), layout->lists[l], &count) &&
            skip_records(counter, count);
    }
    return is_whole;
}

/* False if the line opens none of these sections. */
static bool count_section(Counter *counter, const char *heading) {
    for (const Layout *layout = layouts; layout < layouts + COUNT_OF(layouts); layout++) {
        uint32_t count;
        if (scan_prefix(&heading, layout->heading)) {
            bool is_whole = add_count(counter, heading, layout->items, &count);
            for (uint32_t i = 0; is_whole && i < count; i++) {
                is_whole = count_item(counter, layout);
            }
            return true;
        }
    }
    return false;
}

/* A comment's text may be blank, or look like a heading. */
static void skip_comments(Lines *lines, const char *heading) {
    bool have_indices = scan_prefix(&heading, "groupcomments:") ||
                        scan_prefix(&heading, "materialcomments:") ||
                        scan_prefix(&heading, "bonecomments:");
    uint32_t left = 0;
    if (have_indices || scan_prefix(&heading, "modelcomment:")) {
        ms3d_parse_count(heading, &left);
    }
    while (left > 0 && (!have_indices || ms3d_next_record(lines)) && lines_next(lines)) {
        left--;
    }
}

bool ms3d_check_totals(Lines lines) {
    Counter counter = {.lines = lines};
    const Error *error = &lines.job->error;
    for (const char *line;
         error->code == ERROR_NONE && (line = ms3d_next_record(&counter.lines)) != NULL;) {
        if (!count_section(&counter, line)) {
            skip_comments(&counter.lines, line);
        }
    }
    return error->code == ERROR_NONE;
}
