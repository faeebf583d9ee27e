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
    bool is_single;    /* one number stood for the range */
    bool may_be_prose; /* so frames outside the timeline are no error */
    size_t line;
} ListedClip;

typedef struct {
    Job *job;
    const char *source; /* what messages name */
    bool is_quiet;      /* gives no warnings */
    bool is_comment;    /* of a model: mostly prose, so only plain ranges and records are taken */
    ListedClip *clips;
    size_t count; /* text is read no further than the line that passes the limit */
} ClipList;

/* Changes the text. It is JSON, or else has lines in one of the layouts of text.h. */
bool clip_list_read(ClipList *list, char *text);

void clip_list_warn(const ClipList *list, size_t line, const char *format, ...) PRINTF_LIKE(3, 4);

#endif
