/* One vertex buffer per model, in 16 bits on one grid for all its frames. Vertices are sorted by
 * their joints, because a bone takes runs of them. */
#include "formats/m3g/m3g.h"

#include <meshoptimizer.h>
#include <stdlib.h>

enum { MOST_VERTICES = 65535, ARRAY_PLAIN = 0, STRIPS_OF_SHORTS = 130 };

static const uint32_t END_OF_STRIP = UINT32_MAX;

typedef struct {
    Binding binding;
    uint32_t vertex; /* of the mesh */
    int32_t material;
} Slot;

/* A value is stored * scale + bias. */
typedef struct {
    Vec3 bias;
    float scale;
} Grid;

typedef struct {
    M3g *m3g;
    const Mesh *mesh;
    Slot *slots; /* in the file's order */
    Grid grid;
} GeometryWriter;

/* Rounds the running sum, so that the total is exact. */
static Binding bind_point(const Influence *influence) {
    Binding binding = {0};
    float sum = 0;
    long given = 0;
    for (uint32_t i = 0; i < influence->count; i++) {
        sum += influence->weights[i];
        long total =
            i + 1 < influence->count ? lroundf(clamp_unit(sum) * M3G_WEIGHT_SUM) : M3G_WEIGHT_SUM;
        binding.joints[i] = influence->joints[i];
        binding.weights[i] = (uint16_t)(total - given);
        given = total;
    }
    return binding;
}

static int compare_slots(const void *left, const void *right) {
    const Slot *a = left;
    const Slot *b = right;
    for (int i = 0; i < MAX_INFLUENCES; i++) {
        if (a->binding.joints[i] != b->binding.joints[i]) {
            return a->binding.joints[i] - b->binding.joints[i];
        }
        if (a->binding.weights[i] != b->binding.weights[i]) {
            return a->binding.weights[i] - b->binding.weights[i];
        }
    }
    return (a->vertex > b->vertex) - (a->vertex < b->vertex);
}

static Slot *order_vertices(Arena *arena, const Mesh *mesh) {
    Slot *slots = ARENA_NEW(arena, Slot, mesh->vertex_count);
    for (uint32_t s = 0; s < mesh->submesh_count; s++) {
        const Submesh *submesh = &mesh->submeshes[s];
        for (uint32_t i = 0; i < submesh->vertex_count; i++) {
            uint32_t v = submesh->first_vertex + i;
            slots[v] = (Slot){.vertex = v, .material = submesh->part->material};
            if (mesh->model->kind == MODEL_SKINNED) {
                slots[v].binding = bind_point(&mesh->model->influences[mesh->vertices[v].point]);
            }
        }
    }
    qsort(slots, mesh->vertex_count, sizeof *slots, compare_slots);
    return slots;
}

static Box extend_box(Box box, const Vec3 *values, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        box = box_add(box, values[i]);
    }
    return box;
}

static Grid grid_over(Box box) {
    float scale = box_longest_side(box) / 2 / INT16_MAX;
    return (Grid){vec3_lerp(box.min, box.max, 0.5F), isnormal(scale) ? scale : 1};
}

static void put_grid(Buffer *body, Grid grid) {
    put_vec3(body, grid.bias);
    put_float(body, grid.scale);
}

static Buffer *begin_array(const GeometryWriter *writer, uint32_t bytes, uint32_t components) {
    Buffer *body = object_begin(writer->m3g->objects, M3G_VERTEX_ARRAY, NULL);
    buffer_u8(body, bytes);
    buffer_u8(body, components);
    buffer_u8(body, ARRAY_PLAIN);
    buffer_u16(body, writer->mesh->vertex_count);
    return body;
}

static Ref add_shorts(const GeometryWriter *writer, const Vec3 *values, int components, Grid grid) {
    Buffer *body = begin_array(writer, 2, (uint32_t)components);
    for (uint32_t i = 0; i < writer->mesh->vertex_count; i++) {
        Vec3 offset = vec3_sub(values[writer->slots[i].vertex], grid.bias);
        for (int axis = 0; axis < components; axis++) {
            float steps = vec3_axis(offset, axis) / grid.scale;
            buffer_i16(body, (int32_t)lroundf(clamp_float(steps, INT16_MIN, INT16_MAX)));
        }
    }
    return object_end(writer->m3g->objects);
}

static Ref add_normals(const GeometryWriter *writer, const Vec3 *normals) {
    Buffer *body = begin_array(writer, 1, 3);
    writer->m3g->objects->growth += writer->mesh->vertex_count; /* each is padded to four bytes */
    for (uint32_t i = 0; i < writer->mesh->vertex_count; i++) {
        for (int axis = 0; axis < 3; axis++) {
            float value = vec3_axis(normals[writer->slots[i].vertex], axis);
            buffer_u8(body, (uint32_t)lroundf(value * INT8_MAX));
        }
    }
    return object_end(writer->m3g->objects);
}

static Ref add_colors(const GeometryWriter *writer) {
    Buffer *body = begin_array(writer, 1, 4);
    for (const Slot *slot = writer->slots; slot < writer->slots + writer->mesh->vertex_count;
         slot++) {
        const Material *material = &writer->m3g->scene->asset->materials[slot->material];
        for (int c = 0; c < 4; c++) {
            float factor = c < 3 ? material->diffuse[c] : material->opacity;
            put_share(body, corner_color(&writer->mesh->vertices[slot->vertex], c) * factor);
        }
    }
    return object_end(writer->m3g->objects);
}

static Ref add_uvs(const GeometryWriter *writer, Grid *grid) {
    const Mesh *mesh = writer->mesh;
    Vec3 *uvs = ARENA_NEW(writer->m3g->arena, Vec3, mesh->vertex_count);
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        uvs[v] = (Vec3){mesh->vertices[v].uv.u, mesh->vertices[v].uv.v, 0};
    }
    *grid = grid_over(extend_box(BOX_EMPTY, uvs, mesh->vertex_count));
    return add_shorts(writer, uvs, 2, *grid);
}

/* A morph target takes its colours and UVs from the base. */
static Ref add_vertex_buffer(const GeometryWriter *writer, const MeshPose *pose, bool is_base) {
    const Model *model = writer->mesh->model;
    Grid uv_grid = {0};
    Ref positions = add_shorts(writer, pose->positions, 3, writer->grid);
    Ref normals = model->has_normals ? add_normals(writer, pose->normals) : 0;
    Ref colors = is_base && m3g_has_vertex_colors(model) ? add_colors(writer) : 0;
    Ref uvs = is_base ? add_uvs(writer, &uv_grid) : 0;

    Buffer *body = object_begin(writer->m3g->objects, M3G_VERTEX_BUFFER, NULL);
    buffer_u32(body, UINT32_MAX); /* the default colour: white */
    buffer_u32(body, positions);
    put_grid(body, writer->grid);
    buffer_u32(body, normals);
    buffer_u32(body, colors);
    put_refs(body, (Refs){&uvs, is_base});
    if (is_base) {
        put_grid(body, uv_grid);
    }
    return object_end(writer->m3g->objects);
}

/* Strips, each followed by END_OF_STRIP. Returns how many values that makes. */
static size_t stripify(Arena *arena, const Submesh *submesh, uint32_t **strips) {
    uint32_t *ordered = ARENA_NEW(arena, uint32_t, submesh->index_count);
    meshopt_optimizeVertexCacheStrip(ordered, submesh->indices, submesh->index_count,
                                     submesh->vertex_count);
    *strips = ARENA_NEW(arena, uint32_t, meshopt_stripifyBound(submesh->index_count) + 1);
    size_t count = meshopt_stripify(*strips, ordered, submesh->index_count, submesh->vertex_count,
                                    END_OF_STRIP);
    (*strips)[count] = END_OF_STRIP;
    return count + 1;
}

static Ref add_strips(M3g *m3g, const Submesh *submesh, const uint32_t *slot_of_vertex) {
    uint32_t *strips;
    size_t count = stripify(m3g->arena, submesh, &strips);
    Buffer indices = {.arena = m3g->arena};
    Buffer lengths = {.arena = m3g->arena};
    for (size_t i = 0, start = 0; i < count; i++) {
        if (strips[i] == END_OF_STRIP) {
            buffer_u32(&lengths, (uint32_t)(i - start));
            start = i + 1;
        } else {
            buffer_u16(&indices, slot_of_vertex[submesh->first_vertex + strips[i]]);
        }
    }
    Buffer *body =
        object_begin(m3g->objects, M3G_STRIP_ARRAY, &(ObjectInfo){.name = submesh->part->name});
    buffer_u8(body, STRIPS_OF_SHORTS);
    buffer_u32(body, (uint32_t)(indices.size / sizeof(uint16_t)));
    buffer_put(body, indices.data, indices.size);
    buffer_u32(body, (uint32_t)(lengths.size / sizeof(uint32_t)));
    buffer_put(body, lengths.data, lengths.size);
    return object_end(m3g->objects);
}

static void add_submeshes(const GeometryWriter *writer, Geometry *geometry) {
    M3g *m3g = writer->m3g;
    const Mesh *mesh = writer->mesh;
    uint32_t *slot_of_vertex = ARENA_NEW(m3g->arena, uint32_t, mesh->vertex_count);
    geometry->bindings = ARENA_NEW(m3g->arena, Binding, mesh->vertex_count);
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        slot_of_vertex[writer->slots[i].vertex] = i;
        geometry->bindings[i] = writer->slots[i].binding;
    }
    bool has_vertex_colors = m3g_has_vertex_colors(mesh->model);
    for (uint32_t s = 0; s < mesh->submesh_count; s++) {
        const Submesh *submesh = &mesh->submeshes[s];
        refs_add(m3g->arena, &geometry->submeshes, add_strips(m3g, submesh, slot_of_vertex));
        refs_add(m3g->arena, &geometry->submeshes,
                 m3g_appearance(m3g, mesh->model, submesh->part, has_vertex_colors));
    }
}

bool m3g_add_geometry(M3g *m3g, const Model *model, Moment moment, const MorphTargets *targets,
                      Geometry *geometry) {
    Mesh mesh = mesh_weld(m3g->arena, model, scene_lod(m3g->scene, model));
    *geometry = (Geometry){.vertex_count = mesh.vertex_count, .box = BOX_EMPTY};
    if (mesh.vertex_count > MOST_VERTICES) {
        return job_fail(m3g->job, m3g->scene->asset->source,
                        "model \"%s\": it has %u vertices, and M3G takes %d", model->name,
                        mesh.vertex_count, MOST_VERTICES);
    }
    if (mesh.vertex_count == 0) {
        return true;
    }
    MeshPose pose = mesh_pose_create(m3g->arena, &mesh);
    for (uint32_t t = 0; t <= targets->count; t++) {
        mesh_pose_set(&pose, t < targets->count ? (Moment){0, (float)targets->frames[t]} : moment);
        geometry->box = extend_box(geometry->box, pose.positions, mesh.vertex_count);
    }
    GeometryWriter writer = {m3g, &mesh, order_vertices(m3g->arena, &mesh),
                             grid_over(geometry->box)};
    geometry->vertex_buffer = add_vertex_buffer(&writer, &pose, true);
    for (uint32_t t = 0; t < targets->count; t++) {
        mesh_pose_set(&pose, (Moment){0, (float)targets->frames[t]});
        refs_add(m3g->arena, &geometry->targets, add_vertex_buffer(&writer, &pose, false));
    }
    add_submeshes(&writer, geometry);
    return true;
}
