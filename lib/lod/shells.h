/* Many characters are assembled from shells that merely overlap. Each shrinks as it is reduced, and
 * a hand floats off; so the search welds shells that belong together at a vertex. */
#ifndef LOD_SHELLS_H
#define LOD_SHELLS_H

#include "lod/reduced_mesh.h"
#include "lod/source_surface.h"

/* Names each vertex's body: the source's shells that touch in every pose. */
uint32_t *bodies_find(Arena *arena, const Source *source);

/* A reduced mesh's connected surfaces. */
typedef struct {
    uint32_t *parents;  /* a partition of the vertices */
    uint32_t *partners; /* of each vertex: the nearest in another shell of its body, or NO_INDEX */
} Shells;

/* Takes quadratic time. */
Shells shells_find(Arena *arena, const SourceSurface *surface, const uint32_t *bodies,
                   const ReducedMesh *reduced);

#endif
