/* The source as the search compares against it: in a few poses, with what each triangle shows. */
#ifndef LOD_SOURCE_SURFACE_H
#define LOD_SOURCE_SURFACE_H

#include "lod/appearance.h"
#include "lod/poses.h"

enum { MOST_TREES = 4 };

typedef struct {
    const Source *source;
    Poses poses;
    Tree trees[MOST_TREES]; /* for each group of poses */
    SourceFace *faces;      /* of each triangle */
    float area;
} SourceSurface;

/* `neighbourhoods` are as for poses_create(). */
SourceSurface source_surface_create(Arena *arena, const Source *source, uint32_t most_pose_groups,
                                    const Neighbourhood *neighbourhoods);

#endif
