/* The layouts of a clip list, and the phrases that they share. */
#ifndef FORMATS_CLIPS_TEXT_H
#define FORMATS_CLIPS_TEXT_H

#include "base/scan.h"
#include "formats/clips/list.h"

#include <string.h>

#define DIGITS "0123456789"
#define DELIMITERS "\t,;|"
#define SEPARATORS " \"" DELIMITERS
#define BEFORE_RANGE SEPARATORS ":=(["

/* Each reads one line, and is false if that gives no clip. */
typedef struct Table Table;
bool read_range_first(Arena *arena, const char *line, ListedClip *clip);
bool read_name_first(Arena *arena, const char *line, ListedClip *clip);
bool read_row(const ClipList *list, const Table *table, const char *line, ListedClip *clip);

/* NULL unless the line says where a clip starts and ends. A space as `delimiter` is any blanks. */
const Table *read_header(Arena *arena, const char *line, char delimiter);

/* Adds the records that start on this line of the whole text. If there are any, moves `*text` and
 * `*line` to the end of the line on which the last one ends. */
bool read_records(ClipList *list, const char **text, size_t *line);

/* The text without its remarks, if it is JSON; else NULL. */
const char *as_json(Arena *arena, const char *text);
bool read_json_clips(ClipList *list, const char *json);

/* Phrases. The scanners move `*text` only if they succeed, as those of base/scan.h do. */

static inline const char *skip_any(const char *text, const char *letters) {
    return text + strspn(text, letters);
}

static inline bool starts_comment(const char *line) {
    return scan_prefix(&line, "#") || scan_prefix(&line, "//");
}

/* Whether "# " or "//" follows, perhaps after blanks. "#2" is part of a name. */
bool starts_remark(const char *text);

/* The bytes of a no-break or thin space at `text`; else 0. */
size_t odd_space_bytes(const char *text);

/* Without the separators around it. */
const char *take_name(Arena *arena, const char *start, const char *end);

bool scan_dash(const char **text);
bool scan_frame(const char **text, double *frame); /* a whole number, perhaps with ".0" after it */
bool scan_range(const char **text, ListedClip *clip);
bool scan_fps(const char *text, ListedClip *clip);
bool scan_loop(const char *text, ListedClip *clip);

/* One of the lower-case words between the bars of `words`, with no letter or digit after it. */
bool scan_one_of(const char **text, const char *words);

#endif
