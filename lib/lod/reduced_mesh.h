/* A mesh under reduction: its faces, and the UVs and offsets that a fit may move. */
#ifndef LOD_REDUCED_MESH_H
#define LOD_REDUCED_MESH_H

#include "lod/wedges.h"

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

static inline uint32_t wedges_part(const Wedges *wedges, const LodFace *face) {
    return wedges->finer.triangles[face->wedges[0] / 3].part;
}

typedef struct {
    LodFace *faces; /* one for each of the finer LOD's triangles */
    uint32_t face_count, live_count;
    Uv *uvs;         /* of each wedge */
    uint32_t *hosts; /* of each wedge: the last vertex at which a finer LOD has it */
    Vec3 *offsets;   /* of each vertex, as for poses_place(); NULL if none can move */
} ReducedMesh;

/* The finer LOD itself, with no offsets. A triangle with two corners on one vertex is gone already.
 */
ReducedMesh reduced_mesh_create(Arena *arena, const Wedges *wedges);

ReducedMesh reduced_mesh_copy(Arena *arena, const Wedges *wedges, const ReducedMesh *reduced);

/* Its errors are left at 0. */
Lod reduced_mesh_to_lod(Arena *arena, Arena *scratch, const Wedges *wedges,
                        const ReducedMesh *reduced);

#endif
