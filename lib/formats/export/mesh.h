/* A level of detail as indexed vertices, and those vertices in a pose. */
#ifndef FORMATS_EXPORT_MESH_H
#define FORMATS_EXPORT_MESH_H

#include "formats/export/scene.h"

/* A part that has triangles. No two share a vertex. */
typedef struct {
    const Part *part;
    uint32_t first_vertex, vertex_count;
    uint32_t *indices; /* counted from `first_vertex` */
    uint32_t index_count;
} Submesh;

typedef struct {
    const Model *model;
    const Lod *lod;
    Corner *vertices;
    uint32_t vertex_count;
    Submesh *submeshes;
    uint32_t submesh_count;
} Mesh;

Mesh mesh_weld(Arena *arena, const Model *model, const Lod *lod);

typedef struct {
    const Mesh *mesh;
    Poser poser;
    Vec3 *point_normals;
    Vec3 *positions; /* of each vertex */
    Vec3 *normals;   /* always unit */
} MeshPose;

/* Starts in the rest pose. */
MeshPose mesh_pose_create(Arena *arena, const Mesh *mesh);
void mesh_pose_set(MeshPose *pose, Moment moment);

/* A corner's colour as a factor from 0 to 1: no format here can brighten a texture. */
float corner_color(const Corner *corner, int channel);

#endif
