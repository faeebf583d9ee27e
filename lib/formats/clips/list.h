/* A clip list as it was written, before it meets a timeline. It lives in the scratch arena. */
#ifndef FORMATS_CLIPS_LIST_H
#define FORMATS_CLIPS_LIST_H

#include "base/job.h"

typedef struct {
    const char *name;   /* printable; may be empty */
    double first, last; /* both included; any value, even NaN */
    bool is_in_seconds;
    float fps; /* 0 if not given */
    bool gives_loop, loops;
    size_t line;
} ListedClip;

typedef struct {
    const char *source; /* what messages name */
    ListedClip *clips;
    size_t count;
} ClipList;

/* Takes every line that has one of the known shapes, and passes over prose. It stops one
 * clip past the limit. */
void clip_list_from_text(Job *job, char *text, ClipList *list);

/* Likewise, for lines that end in their range. Prose has more such lines, so try this second. */
void clip_list_from_names_first(Job *job, const char *text, ClipList *list);

/* Warns of a line that gave no clip, though it has the cells of the clip above or below it. */
void clip_list_warn_of_rows(Job *job, const char *text, const ClipList *list);

bool clip_list_is_json(const char *text);
bool clip_list_from_json(Job *job, const char *text, ClipList *list);

#endif
