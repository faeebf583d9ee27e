/* The corners of the LOD that a reduction starts from, as coarser LODs may reuse them.
 *
 * A wedge is a vertex with its attributes: those of its corners that share a UV, a part and a
 * piece. The first of them names it, as 3 * triangle + corner. Wedges that triangles connect form
 * a chart. A face may borrow the wedge of another vertex, which costs the file a new corner. */
#ifndef LOD_WEDGES_H
#define LOD_WEDGES_H

#include "base/integer.h"
#include "lod/source.h"

typedef struct {
    const Source *source;
    Lod finer;
    uint32_t *wedge_of, *chart_of; /* of each corner */
    /* The corners at vertex v are corners[starts[v]] up to corners[starts[v + 1]]. */
    uint32_t *starts, *corners;
} Wedges;

Wedges wedges_create(Arena *arena, const Source *source, const Lod *finer);

static inline const Corner *wedges_corner(const Wedges *wedges, uint32_t corner) {
    return &wedges->finer.triangles[corner / 3].corners[corner % 3];
}

static inline uint32_t wedges_vertex(const Wedges *wedges, uint32_t corner) {
    return wedges->source->vertex_of[wedges_corner(wedges, corner)->point];
}

/* Where a search through a vertex's corners ends. Looking further at a vertex with thousands of
 * triangles would take quadratic time. */
static inline uint32_t wedges_tried_end(const Wedges *wedges, uint32_t vertex) {
    enum { MOST_CORNERS_TRIED = 64 };
    return min_u32(wedges->starts[vertex + 1], wedges->starts[vertex] + MOST_CORNERS_TRIED);
}

/* The vertex's wedge that is nearest to `wedge` in the same chart; or `wedge` itself, to be
 * borrowed, if there is none within a squared UV distance of `reach`. */
uint32_t wedges_nearest(const Wedges *wedges, uint32_t vertex, uint32_t wedge, float reach);

#endif
