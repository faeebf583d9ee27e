/* The corners of the level that is being reduced, as a coarser level may reuse them.
 *
 * A pin is a place on the texture: the corners of one vertex that share a UV, a part and a piece.
 * The first of those corners names it, as 3 * triangle + corner. Pins that triangles connect form a
 * chart. A face may borrow the pin of another vertex, which costs the file a new corner. */
#ifndef LOD_PINS_H
#define LOD_PINS_H

#include "lod/source.h"

/* A triangle under reduction. Its index is that of the finer level's triangle that it grew from. */
typedef struct {
    uint32_t vertices[3]; /* NO_INDEX once it is gone */
    uint32_t pins[3];     /* all of one chart */
} Face;

#define FACE_GONE ((Face){{NO_INDEX, NO_INDEX, NO_INDEX}, {0, 0, 0}})

static inline bool face_is_gone(const Face *face) {
    return face->vertices[0] == NO_INDEX;
}

/* Which corner is at the vertex, or NONE. */
static inline int face_corner_at(const Face *face, uint32_t vertex) {
    return face->vertices[0] == vertex   ? 0
           : face->vertices[1] == vertex ? 1
           : face->vertices[2] == vertex ? 2
                                         : NONE;
}

static inline Triple face_triple(const Face *face) {
    return (Triple){{face->vertices[0], face->vertices[1], face->vertices[2]}};
}

typedef struct {
    const Source *source;
    Lod finer;
    Face *faces; /* the finer level; a triangle with twins among its corners is gone already */
    uint32_t pin_count;
    uint32_t *pin_of, *chart_of; /* of each corner */
    /* The corners at vertex v are corners[starts[v]] up to corners[starts[v + 1]]. */
    uint32_t *starts, *corners;
} Pins;

Pins pins_create(Arena *arena, const Source *source, const Lod *finer);

static inline const Corner *pins_corner(const Pins *pins, uint32_t corner) {
    return &pins->finer.triangles[corner / 3].corners[corner % 3];
}

static inline uint32_t pins_vertex(const Pins *pins, uint32_t corner) {
    return pins->source->vertex_of[pins_corner(pins, corner)->point];
}

/* The vertex's pin that is nearest to `pin` in the same chart; or `pin` itself, to be borrowed, if
 * there is none within a squared UV distance of `reach`. */
uint32_t pins_nearest(const Pins *pins, uint32_t vertex, uint32_t pin, float reach);

/* Makes a level from one face for each of the finer level's triangles. Its error is left at 0. */
Lod pins_dress(Arena *arena, Arena *scratch, const Pins *pins, const Face *faces);

#endif
