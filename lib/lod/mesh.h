/* Faces that can be edited, and the edits that the search chooses among.
 *
 * No edit opens a hole: each one renames a vertex or flips an edge, and drops only faces that are
 * left with two corners on one vertex. The surface need not be a manifold. */
#ifndef LOD_MESH_H
#define LOD_MESH_H

#include "lod/reduced_mesh.h"

/* A vertex with more faces than this stays put until its neighbours have thinned them out. */
enum { MOST_FAN_FACES = 48 };

typedef struct {
    uint32_t first_corner; /* as 3 * face + corner, or NO_INDEX */
    uint32_t face_count;
    bool is_locked;
} Vertex;

typedef struct {
    uint32_t previous, next;
} CornerLink;

typedef struct {
    const Wedges *wedges;
    ReducedMesh reduced;
    Vertex *vertices;
    CornerLink *links; /* chain the corners at each vertex */
} Mesh;

/* The faces around a vertex. */
typedef struct {
    uint32_t vertex;
    uint32_t count;
    uint32_t faces[MOST_FAN_FACES];
    bool is_on_border;
} Fan;

/* New faces for some of a fan's. */
typedef struct {
    uint32_t count;
    uint32_t members[MOST_FAN_FACES]; /* places in the fan */
    LodFace faces[MOST_FAN_FACES];
    uint32_t gone_count;
    int borrowed_change; /* in the number of borrowed wedges */
} Edit;

/* Edits change the faces of `reduced` in place. */
Mesh mesh_create(Arena *arena, const Wedges *wedges, const ReducedMesh *reduced);

void mesh_set_face(Mesh *mesh, uint32_t index, LodFace face);

/* False if the vertex has no faces, or too many. */
bool mesh_fan(const Mesh *mesh, uint32_t vertex, Fan *fan);

/* Moves the fan's vertex onto another: a collapse if that is a neighbour. False if not allowed. */
bool mesh_plan_move(const Mesh *mesh, const Fan *fan, uint32_t target, Edit *edit);

/* Whether a collapse would take away the last faces between two vertices that keep others, as when
 * an arm has worn down to a sheet. */
bool mesh_tears(const Mesh *mesh, const Fan *fan, uint32_t target, const Edit *edit);

/* Flips the edge from the fan's vertex to a neighbour to join the two corners beside it. False if
 * it is a seam, or anything but a plain edge between two faces. */
bool mesh_plan_flip(const Mesh *mesh, const Fan *fan, uint32_t neighbour, Edit *edit);

#endif
