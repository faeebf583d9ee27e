/* One primitive per part, with a morph target for each frame of vertex animation. */
#include "formats/gltf/write/gltf.h"

typedef struct {
    Gltf *gltf;
    const GltfModel *shared;
    const MeshPose *rest;
    /* Room for four components of any vertex. */
    float *floats;
    uint32_t *integers;
} MeshWriter;

static Item add_attribute(const MeshWriter *writer, Json attributes, const char *name,
                          AccessorKind kind, const void *data, uint32_t count) {
    Document *document = writer->gltf->document;
    kind.target = VIEW_VERTICES;
    Item accessor = document_add_accessor(document, kind, data, count);
    json_add_number(attributes, name, accessor.index);
    return accessor;
}

/* Positions and normals, less those of `base` unless that is NULL. */
static void add_vectors(const MeshWriter *writer, Json attributes, const Submesh *submesh,
                        const MeshPose *pose, const MeshPose *base) {
    for (int is_normal = 0; is_normal <= (int)pose->mesh->model->has_normals; is_normal++) {
        for (uint32_t i = 0; i < submesh->vertex_count; i++) {
            uint32_t v = submesh->first_vertex + i;
            Vec3 vector = is_normal ? pose->normals[v] : pose->positions[v];
            if (base) {
                vector = vec3_sub(vector, is_normal ? base->normals[v] : base->positions[v]);
            }
            for (int axis = 0; axis < 3; axis++) {
                writer->floats[3 * i + (uint32_t)axis] = vec3_axis(vector, axis);
            }
        }
        AccessorKind kind = {COMPONENT_FLOAT, 3, .has_bounds = !is_normal};
        add_attribute(writer, attributes, is_normal ? "NORMAL" : "POSITION", kind, writer->floats,
                      submesh->vertex_count);
    }
}

static void add_uvs(const MeshWriter *writer, Json attributes, const Corner *vertices,
                    uint32_t count) {
    for (uint32_t v = 0; v < count; v++) {
        writer->floats[2 * v] = vertices[v].uv.u;
        writer->floats[2 * v + 1] = vertices[v].uv.v;
    }
    AccessorKind kind = {.type = COMPONENT_FLOAT, .components = 2};
    add_attribute(writer, attributes, "TEXCOORD_0", kind, writer->floats, count);
}

static void add_colors(const MeshWriter *writer, Json attributes, const Corner *vertices,
                       uint32_t count) {
    for (uint32_t i = 0; i < 4 * count; i++) {
        float value = corner_color(&vertices[i / 4], (int)(i % 4));
        value = i % 4 < 3 ? srgb_to_linear(value) : value;
        writer->integers[i] = (uint32_t)lroundf(value * UINT16_MAX);
    }
    AccessorKind kind = {.type = COMPONENT_U16, .components = 4};
    Item accessor = add_attribute(writer, attributes, "COLOR_0", kind, writer->integers, count);
    json_add_bool(accessor.json, "normalized", true);
}

static void add_influences(const MeshWriter *writer, Json attributes, const Corner *vertices,
                           uint32_t count) {
    const Model *model = writer->shared->model;
    const Influence still = {1, {(uint16_t)model->joint_count}, {1}};
    for (uint32_t v = 0; v < count; v++) {
        const Influence *influence = &model->influences[vertices[v].point];
        influence = influence->count > 0 ? influence : &still;
        /* glTF wants the sum nearer to one than a model promises. */
        double sum = 0;
        for (uint32_t i = 0; i < influence->count; i++) {
            sum += influence->weights[i];
        }
        for (uint32_t i = 0; i < MAX_INFLUENCES; i++) {
            float weight = i < influence->count ? (float)(influence->weights[i] / sum) : 0;
            writer->floats[4 * v + i] = weight;
            writer->integers[4 * v + i] = weight > 0 ? influence->joints[i] : 0;
        }
    }
    AccessorKind kind = {.type = COMPONENT_U16, .components = 4};
    add_attribute(writer, attributes, "JOINTS_0", kind, writer->integers, count);
    kind.type = COMPONENT_FLOAT;
    add_attribute(writer, attributes, "WEIGHTS_0", kind, writer->floats, count);
}

static void add_primitive(const MeshWriter *writer, Json primitive, const Submesh *submesh) {
    Document *document = writer->gltf->document;
    const Model *model = writer->shared->model;
    const Corner *vertices = writer->rest->mesh->vertices + submesh->first_vertex;
    uint32_t count = submesh->vertex_count;
    Json attributes = json_add_object(primitive, "attributes");
    add_vectors(writer, attributes, submesh, writer->rest, NULL);
    add_uvs(writer, attributes, vertices, count);
    if (model->has_colors) {
        add_colors(writer, attributes, vertices, count);
    }
    if (model->kind == MODEL_SKINNED) {
        add_influences(writer, attributes, vertices, count);
    }
    /* The largest value of each type is reserved for restarting a strip. */
    AccessorKind kind = {count <= UINT16_MAX ? COMPONENT_U16 : COMPONENT_U32, 1, VIEW_INDICES,
                         false};
    json_add_number(
        primitive, "indices",
        document_add_accessor(document, kind, submesh->indices, submesh->index_count).index);
    gltf_set_material(writer->gltf, primitive, model, submesh->part);
    json_add_text(json_ensure_object(primitive, "extras"), "name", submesh->part->name);
}

static void add_targets(const MeshWriter *writer, Json json, const Json *primitives) {
    Document *document = writer->gltf->document;
    const MorphTargets *targets = &writer->shared->targets;
    const Mesh *mesh = writer->rest->mesh;
    MeshPose pose = mesh_pose_create(document->arena, mesh);
    for (uint32_t t = 0; t < targets->count; t++) {
        mesh_pose_set(&pose, (Moment){0, (float)targets->frames[t]});
        for (uint32_t s = 0; s < mesh->submesh_count; s++) {
            Json target = json_add_object(json_ensure_array(primitives[s], "targets"), NULL);
            add_vectors(writer, target, &mesh->submeshes[s], &pose, writer->rest);
        }
        Json names = json_ensure_array(json_ensure_object(json, "extras"), "targetNames");
        json_add_text(names, NULL, arena_printf(document->arena, "frame_%u", targets->frames[t]));
    }
}

GltfModel gltf_add_mesh(Gltf *gltf, const Model *model) {
    Arena *arena = gltf->arena;
    GltfModel shared = {model, NONE, morph_targets(arena, gltf->scene, model), false};
    Mesh mesh = mesh_weld(arena, model, scene_lod(gltf->scene, model));
    if (mesh.submesh_count == 0) {
        return shared;
    }
    for (uint32_t v = 0; v < mesh.vertex_count && model->kind == MODEL_SKINNED; v++) {
        shared.has_still_joint |= model->influences[mesh.vertices[v].point].count == 0;
    }
    MeshPose rest = mesh_pose_create(arena, &mesh);
    MeshWriter writer = {gltf, &shared, &rest, ARENA_NEW(arena, float, 4 * mesh.vertex_count),
                         ARENA_NEW(arena, uint32_t, 4 * mesh.vertex_count)};
    Item item = document_add(gltf->document, LIST_MESHES, model->name);
    Json list = json_add_array(item.json, "primitives");
    Json *primitives = ARENA_NEW(arena, Json, mesh.submesh_count);
    for (uint32_t s = 0; s < mesh.submesh_count; s++) {
        primitives[s] = json_add_object(list, NULL);
        add_primitive(&writer, primitives[s], &mesh.submeshes[s]);
    }
    add_targets(&writer, item.json, primitives);
    shared.mesh = (int32_t)item.index;
    return shared;
}
