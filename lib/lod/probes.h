/* The cost from a face back to the source: their squared distance, times the face's area. */
#ifndef LOD_PROBES_H
#define LOD_PROBES_H

#include "lod/reduced_mesh.h"
#include "lod/source_surface.h"

/* The same faces are tried many times, so their costs are cached. */
typedef struct {
    Triple triple;
    float cost;
} CachedCost;

typedef struct {
    const SourceSurface *surface;
    const Poses *poses; /* of the faces' vertices */
    CostLimits limits;
    CachedCost *cache;
    uint32_t cache_size;
    uint32_t hint; /* the source's triangle that was nearest last time */
} Probes;

Probes probes_create(Arena *arena, const SourceSurface *surface, const Poses *poses,
                     CostLimits limits, uint32_t face_count);

/* Zero for a face that is gone. */
float probes_cost(Probes *probes, const LodFace *face);

#endif
