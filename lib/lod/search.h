/* One round of the reduction: edits of a figure's faces, each the best that the judges can find. */
#ifndef LOD_SEARCH_H
#define LOD_SEARCH_H

#include "lod/layers.h"
#include "lod/misfit.h"
#include "lod/shells.h"

typedef struct {
    uint32_t samples_per_face;
    uint32_t albums; /* 0 leaves the judging to the distance */
    bool polishes;   /* flips edges and moves vertices as well as collapsing */
} SearchEffort;

typedef struct {
    const Wedges *wedges;
    const Original *original;
    const Scene *scene;
    const uint32_t *bodies; /* as bodies_find() gives them, if there are albums */
    SearchEffort effort;
    float barrier;  /* a distance in source units that edits should not pass, or infinity */
    bool is_finest; /* no finer LOD has to play the vertices that this one adds */
    uint32_t first_album;
} Search;

/* Reduces until at most `goal` faces are left, or no collapse is. The figure has a face. */
void search_run(Arena *scratch, const Search *search, Figure *figure, uint32_t goal);

#endif
