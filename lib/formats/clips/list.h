/* A clip list as it was written, before it meets a timeline. It lives in the scratch arena. */
#ifndef FORMATS_CLIPS_LIST_H
#define FORMATS_CLIPS_LIST_H

#include "base/job.h"

#define SLOWEST_FPS 0.001
#define FASTEST_FPS 30000

typedef struct {
    const char *name;   /* printable; may be empty */
    double first, last; /* both included; any value, even NaN */
    bool is_in_seconds;
    float fps; /* 0 if not given */
    bool gives_loop, loops;
    size_t line, last_line;
} ListedClip;

typedef struct {
    const char *source; /* what messages name */
    bool is_quiet;      /* gives no warnings */
    ListedClip *clips;
    size_t count; /* the readers of text stop one past the limit */
} ClipList;

/* Reads a file's text in whichever of the three layouts below it has. */
void clip_list_from_text(Job *job, char *text, ClipList *list);

/* A comment is mostly prose, so only the first layout is looked for. */
void clip_list_from_comment(Job *job, char *text, ClipList *list);

void clip_list_from_ranges_first(Job *job, const char *text, ClipList *list);
void clip_list_from_names_first(Job *job, const char *text, ClipList *list);

/* Gives no clips unless a line names the columns. A space as `delimiter` means any blanks. */
void clip_list_from_table(Job *job, const char *text, char delimiter, ClipList *list);

bool clip_list_is_json(const char *text);
bool clip_list_from_json(Job *job, const char *text, ClipList *list);

#endif
