/* The source as the search compares against it: in a few poses, with what each triangle shows. */
#ifndef LOD_ORIGINAL_H
#define LOD_ORIGINAL_H

#include "lod/appearance.h"
#include "lod/source.h"

typedef struct {
    const Source *source;
    Poses poses;
    Tree trees[MOST_POSE_GROUPS];
    SourceFace *faces;    /* of each triangle */
    uint32_t *shell_of;   /* each vertex's */
    float *importance_of; /* the greatest that can be seen at each vertex */
    float area;
} Original;

Original original_create(Arena *arena, const Source *source, uint32_t most_pose_groups);

#endif
