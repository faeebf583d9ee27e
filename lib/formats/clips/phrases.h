/* What the layouts of a clip list have in common. A line ends at a line feed or with the text, and
 * the scanners move `*text` as those of formats/scan.h do. */
#ifndef FORMATS_CLIPS_PHRASES_H
#define FORMATS_CLIPS_PHRASES_H

#include "formats/clips/list.h"

#include <string.h>

#define DELIMITERS "\t,;|"
#define SEPARATORS " \"" DELIMITERS
#define BEFORE_RANGE SEPARATORS ":=(["

static inline const char *skip_any(const char *text, const char *letters) {
    return text + strspn(text, letters);
}

const char *line_after(const char *line);
bool is_comment(const char *line);

/* Whether "# " or "//" follows, perhaps after blanks. "#2" is part of a name. */
bool starts_remark(const char *text);

/* Without the separators around it. */
const char *take_name(Arena *arena, const char *start, const char *end);

bool scan_dash(const char **text);

/* A whole number, perhaps with ".0" after it. A comma separates. */
bool scan_frame(const char **text, double *frame);

/* These may move `*text` even if they fail. */
bool scan_range(const char **text, ListedClip *clip);
bool scan_fps(const char **text, ListedClip *clip);
bool scan_loop(const char **text, ListedClip *clip);

/* The delimiter that follows a word, or else a space. */
char gap_after(const char *word_end);

/* Warns if three numbers stand in a row from `first` on, with like gaps: either the first two or
 * the last two could be the range. */
void warn_of_spare_number(Job *job, const ClipList *list, const ListedClip *clip,
                          const char *first);

#endif
