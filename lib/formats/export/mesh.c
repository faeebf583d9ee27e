/* Welds the corners of each part that agree in every attribute that the model has. */
#include "formats/export/mesh.h"

#include "base/intern.h"

#include <string.h>

_Static_assert(sizeof(Corner) == 32, "corners are hashed whole, so they must have no padding");

static Corner used_attributes(const Model *model, const Corner *corner) {
    Corner used = {.point = corner->point,
                   .uv = corner->uv,
                   .color = {NEUTRAL_COLOR, NEUTRAL_COLOR, NEUTRAL_COLOR, UINT8_MAX}};
    if (model->has_normals && model->kind != MODEL_VERTEX) {
        used.normal = corner->normal;
    }
    if (model->has_colors) {
        memcpy(used.color, corner->color, sizeof used.color);
    }
    return used;
}

Mesh mesh_weld(Arena *arena, const Model *model, const Lod *lod) {
    typedef struct {
        Interner corners;
        Submesh submesh;
    } Weld;
    Weld *welds = ARENA_NEW(arena, Weld, model->part_count);
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        Weld *weld = &welds[lod->triangles[t].part];
        weld->corners.arena = arena;
        for (int c = 0; c < 3; c++) {
            Corner corner = used_attributes(model, &lod->triangles[t].corners[c]);
            uint32_t index = intern(&weld->corners, &corner, sizeof corner, NULL);
            *ARENA_PUSH(arena, weld->submesh.indices, weld->submesh.index_count) = index;
        }
    }
    Mesh mesh = {.model = model, .lod = lod};
    for (uint32_t p = 0; p < model->part_count; p++) {
        Weld *weld = &welds[p];
        weld->submesh.part = &model->parts[p];
        weld->submesh.first_vertex = mesh.vertex_count;
        weld->submesh.vertex_count = weld->corners.count;
        for (uint32_t v = 0; v < weld->corners.count; v++) {
            Corner *vertex = ARENA_PUSH(arena, mesh.vertices, mesh.vertex_count);
            memcpy(vertex, weld->corners.entries[v].key.data, sizeof *vertex);
        }
        if (weld->corners.count > 0) {
            *ARENA_PUSH(arena, mesh.submeshes, mesh.submesh_count) = weld->submesh;
        }
    }
    return mesh;
}

MeshPose mesh_pose_create(Arena *arena, const Mesh *mesh) {
    MeshPose pose = {.mesh = mesh, .poser = poser_create(arena, mesh->model)};
    pose.point_normals = ARENA_NEW(arena, Vec3, mesh->model->point_count);
    pose.positions = ARENA_NEW(arena, Vec3, mesh->vertex_count);
    pose.normals = ARENA_NEW(arena, Vec3, mesh->vertex_count);
    mesh_pose_set(&pose, MOMENT_REST);
    return pose;
}

/* The sum of the unit normals of the faces around each point. */
static void derive_normals(MeshPose *pose, const Vec3 *points) {
    const Lod *lod = pose->mesh->lod;
    memset(pose->point_normals, 0, pose->mesh->model->point_count * sizeof(Vec3));
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        const Corner *corners = lod->triangles[t].corners;
        Vec3 normal = triangle_normal(points[corners[0].point], points[corners[1].point],
                                      points[corners[2].point]);
        for (int c = 0; c < 3; c++) {
            Vec3 *sum = &pose->point_normals[corners[c].point];
            *sum = vec3_add(*sum, normal);
        }
    }
}

static Vec3 posed_normal(const MeshPose *pose, const Corner *vertex) {
    const Model *model = pose->mesh->model;
    if (model->kind == MODEL_VERTEX) {
        return pose->point_normals[vertex->point];
    }
    if (model->kind == MODEL_STATIC || model->influences[vertex->point].count == 0) {
        return vertex->normal;
    }
    const Influence *influence = &model->influences[vertex->point];
    Vec3 sum = {0, 0, 0};
    for (uint32_t i = 0; i < influence->count; i++) {
        Vec3 turned =
            affine_turn_normal(&pose->poser.palette[influence->joints[i]], vertex->normal);
        sum = vec3_add(sum, vec3_scale(turned, influence->weights[i]));
    }
    return sum;
}

void mesh_pose_set(MeshPose *pose, Moment moment) {
    const Mesh *mesh = pose->mesh;
    const Vec3 *points = poser_pose(&pose->poser, moment);
    if (mesh->model->kind == MODEL_VERTEX) {
        derive_normals(pose, points);
    }
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        Vec3 normal = vec3_normalize(posed_normal(pose, &mesh->vertices[v]));
        bool is_unit = fabsf(vec3_length(normal) - 1) < 1e-4F;
        pose->positions[v] = points[mesh->vertices[v].point];
        pose->normals[v] = is_unit ? normal : (Vec3){0, 1, 0};
    }
}

float corner_color(const Corner *corner, int channel) {
    int one = channel < 3 ? NEUTRAL_COLOR : UINT8_MAX;
    return clamp_unit((float)corner->color[channel] / (float)one);
}
