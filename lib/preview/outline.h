/* What an MBJ file offers to choose from, in the terms of model/select.h. */
#ifndef PREVIEW_OUTLINE_H
#define PREVIEW_OUTLINE_H

#include "mbj.h"
#include "model/select.h"

bool outline_find_model(Job *job, const char *path, const mbj_file *file, const char *name,
                        int *index);

/* Its clips have only their names and lengths. */
ModelOutline outline_of(Arena *arena, const mbj_model *model);

/* As the runtime takes it: 16.16. */
static inline uint32_t selected_frame(const SelectedPose *pose) {
    return (uint32_t)llround(pose->frame * MBJ_ONE);
}

#endif
