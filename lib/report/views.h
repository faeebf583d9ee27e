/* Views from all over a level, and the memory that the busiest of them takes. */
#ifndef REPORT_VIEWS_H
#define REPORT_VIEWS_H

#include "base/job.h"
#include "base/json.h"
#include "mbj.h"

/* Cameras at a few free spots of each room, looking level in eight directions. A level that is too
 * large to cull so often gets them in only some of its rooms. */
mbj_camera *views_tour(Arena *arena, const mbj_level *level, size_t *count);

/* What must be loaded to draw a view's rooms and their statics. */
typedef struct {
    int room; /* that it is seen from */
    int room_count;
    int *models; /* each once */
    size_t model_count;
    size_t model_bytes;
    size_t unpack_bytes; /* the most work memory that one of them takes to load */
} ViewMemory;

/* The view of the tour whose models take the most memory, with no room flipped or with all. It has
 * no rooms if the level has no free spot. */
ViewMemory views_busiest(Arena *arena, const mbj_file *file, mbj_level level);

/* Adds "busiest_view", if there is one. */
void views_describe(Job *job, Json object, const mbj_file *file, const mbj_level *level);

#endif
