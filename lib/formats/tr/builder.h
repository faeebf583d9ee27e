/* Gathers one model's vertices and faces in job->scratch, then adds the model to the asset. */
#ifndef FORMATS_TR_BUILDER_H
#define FORMATS_TR_BUILDER_H

#include "formats/tr/reader.h"

typedef struct {
    Vec3 position;
    Vec3 normal; /* zero to take the face's */
    LevelColor color;
    Influence influence;
} TrVertex;

typedef struct {
    TrReader *reader;
    ArenaMark mark;
    Model model; /* its triangles and parts are in the scratch until it is finished */
    TrVertex *vertices;
    uint32_t vertex_count;
    uint32_t piece; /* for the faces that are added next */
    bool is_unlit;  /* for them too: their vertices have shades, not normals */
} TrBuilder;

/* The model is named `<kind>_<number>`, which also becomes the reader's place. */
TrBuilder tr_start_model(TrReader *reader, const char *kind, uint32_t number);

void tr_add_vertex(TrBuilder *builder, TrVertex vertex);

/* The last word of a plain face is a colour, and that of any other an object texture. */
void tr_add_faces(TrBuilder *builder, const TrFaces *faces, bool is_plain);

/* How many that adds. A face that is left out counts as one, so that a limit bounds the work too.
 */
uint64_t tr_count_triangles(const TrFaces *faces, bool is_plain);

/* Returns the model's index. */
int32_t tr_finish_model(TrBuilder *builder);

/* ---- meshes.c ---- */

typedef struct {
    LevelSphere sphere;
    TrBlock vertices, normals, shades;
    TrFaces textured, plain;
} TrMesh;

/* False if the mesh is missing or cut short. */
bool tr_open_mesh(const TrReader *reader, uint32_t pointer, TrMesh *mesh);

/* Adds the mesh that a pointer names as a piece of its own, with its origin at `origin`. Its
 * vertices follow `joint`. A damaged mesh adds nothing. */
void tr_add_mesh(TrBuilder *builder, uint32_t pointer, Vec3 origin, uint32_t joint);

/* Whether a joint's mesh is never drawn. */
bool tr_is_placeholder(const TrReader *reader, const TrObject *object, uint32_t joint);

/* ---- skeleton.c ---- */

/* An object's joints, and their origins with all rotations zero. */
typedef struct {
    Joint *joints;
    Vec3 *origins;
} TrSkeleton;

/* The joints are in `arena`, and the origins in the scratch. */
TrSkeleton tr_read_skeleton(TrReader *reader, const TrObject *object, Arena *arena);

enum { TR_LARA_MESHES = 15 };

/* The objects whose meshes an object is drawn with: itself, or Lara's body and its joint covers. */
typedef struct {
    const TrObject *body;
    const TrObject *joint_covers; /* often NULL; their first mesh is not drawn */
} TrMeshSources;

TrMeshSources tr_find_mesh_sources(const TrReader *reader, const TrObject *object);

/* Adds the meshes of all its sources. */
void tr_add_object_meshes(TrBuilder *builder, const TrObject *object, const TrSkeleton *skeleton);

#endif
