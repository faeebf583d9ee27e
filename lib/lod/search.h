/* One round of the reduction: edits of a mesh's faces, the cheapest first. */
#ifndef LOD_SEARCH_H
#define LOD_SEARCH_H

#include "lod/distance_cost.h"
#include "lod/picture_cost.h"
#include "lod/shells.h"

typedef struct {
    uint32_t samples_per_face;
    uint32_t view_sets; /* 0 scores edits by distance alone */
    bool refines;       /* flips edges and moves vertices as well as collapsing */
} SearchEffort;

typedef struct {
    const Wedges *wedges;
    const SourceSurface *surface;
    const Scene *scene;
    const uint32_t *bodies; /* as bodies_find() gives them, if there are view sets */
    SearchEffort effort;
    float barrier;  /* a distance in source units that edits should not pass, or infinity */
    bool is_finest; /* no finer LOD has to play the vertices that this one adds */
    uint32_t first_view_set;
} Search;

/* Reduces until at most `goal` faces are left, or no collapse is. The mesh has a face. */
void search_run(Arena *scratch, const Search *search, ReducedMesh *reduced, uint32_t goal);

#endif
