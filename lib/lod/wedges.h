/* The corners of the LOD that a reduction starts from, as coarser LODs may reuse them.
 *
 * A wedge is a vertex with its attributes: those of its corners that share a UV, a part and a
 * piece. The first of them names it, as 3 * triangle + corner. Wedges that triangles connect form
 * a chart. A face may borrow the wedge of another vertex, which costs the file a new corner. */
#ifndef LOD_WEDGES_H
#define LOD_WEDGES_H

#include "lod/source.h"

/* A triangle under reduction. Its index is that of the finer LOD's triangle that it grew from. */
typedef struct {
    uint32_t vertices[3]; /* NO_INDEX once it is gone */
    uint32_t wedges[3];   /* all of one chart */
} LodFace;

#define FACE_GONE ((LodFace){{NO_INDEX, NO_INDEX, NO_INDEX}, {0, 0, 0}})

static inline bool face_is_gone(const LodFace *face) {
    return face->vertices[0] == NO_INDEX;
}

/* Which corner is at the vertex, or NONE. */
static inline int face_corner_at(const LodFace *face, uint32_t vertex) {
    return face->vertices[0] == vertex   ? 0
           : face->vertices[1] == vertex ? 1
           : face->vertices[2] == vertex ? 2
                                         : NONE;
}

static inline Triple face_triple(const LodFace *face) {
    return (Triple){{face->vertices[0], face->vertices[1], face->vertices[2]}};
}

typedef struct {
    const Source *source;
    Lod finer;
    uint32_t wedge_count;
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

/* The vertex's wedge that is nearest to `wedge` in the same chart; or `wedge` itself, to be
 * borrowed, if there is none within a squared UV distance of `reach`. */
uint32_t wedges_nearest(const Wedges *wedges, uint32_t vertex, uint32_t wedge, float reach);

static inline uint32_t wedges_part(const Wedges *wedges, const LodFace *face) {
    return wedges->finer.triangles[face->wedges[0] / 3].part;
}

/* All that a reduction changes. */
typedef struct {
    LodFace *faces; /* one for each of the finer LOD's triangles */
    uint32_t face_count, live_count;
    Uv *uvs;         /* of each wedge */
    uint32_t *hosts; /* of each wedge: the last vertex at which a finer LOD has it */
    Vec3 *offsets;   /* of each vertex, as for poses_place(); NULL if none can move */
} Figure;

/* The finer LOD itself, with no offsets. A triangle with twins among its corners is gone already.
 */
Figure figure_create(Arena *arena, const Wedges *wedges);

Figure figure_copy(Arena *arena, const Wedges *wedges, const Figure *figure);

/* Its errors are left at 0. */
Lod figure_build_lod(Arena *arena, Arena *scratch, const Wedges *wedges, const Figure *figure);

#endif
