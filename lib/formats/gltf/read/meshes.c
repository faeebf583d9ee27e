/* A part for each material of each node that shows a mesh. */
#include "base/names.h"
#include "formats/gltf/read/materials.h"
#include "formats/gltf/read/points.h"

typedef struct {
    GltfScene *scene;
    Model *model;
    Materials materials;
    PointMaker points;
    Interner parts; /* by node, material and name */
    uint64_t primitive_count, triangle_count;
} MeshReader;

typedef bool PrimitiveStep(MeshReader *reader, uint32_t node, Primitive *primitive);

static bool for_each_primitive(MeshReader *reader, PrimitiveStep *step) {
    const GltfScene *scene = reader->scene;
    for (uint32_t n = 0; n < scene->node_count; n++) {
        if (!scene->nodes[n].is_shown) {
            continue;
        }
        Element mesh = element_follow(scene->nodes[n].element, "mesh", GLTF_MESHES);
        Elements primitives = element_items(element_member(mesh, "primitives"));
        for (uint32_t p = 0; p < primitives.count; p++) {
            Primitive primitive;
            if (!primitive_open(primitives.items[p], &primitive) || !step(reader, n, &primitive)) {
                return false;
            }
        }
    }
    return !scene->file->has_failed;
}

static bool count_primitive(MeshReader *reader, uint32_t node, Primitive *primitive) {
    Element place = reader->scene->nodes[node].element;
    reader->triangle_count += primitive->triangle_count;
    return element_check_limit(place, ++reader->primitive_count, LIMIT_GLTF_NODES, "primitives") &&
           element_check_limit(place, reader->triangle_count, LIMIT_TRIANGLES, "triangles");
}

/* Our own exports keep a part's name in its primitive's extras. */
static uint32_t find_part(MeshReader *reader, uint32_t node, Element primitive, uint32_t material) {
    Job *job = reader->scene->file->job;
    Element record = reader->scene->nodes[node].element;
    const char *name = json_get_text(json_member(primitive.json, "extras"), "name");
    name = name[0] ? name : element_text(record, "name", "");
    name = name[0] ? name : element_text(element_follow(record, "mesh", GLTF_MESHES), "name", "");
    const uint64_t key[] = {node, material, hash_bytes(name, strlen(name))};
    bool is_new;
    uint32_t part = intern(&reader->parts, key, sizeof key, &is_new);
    if (is_new) {
        name = name[0] ? name_from_text(job->arena, name) : element_name(record, "node");
        *ARENA_PUSH(job->arena, reader->model->parts, reader->model->part_count) =
            (Part){name, (int32_t)material, reader->materials.texturings[material].is_unlit};
    }
    return part;
}

static void set_color(Accessor colors, uint32_t vertex, bool has_alpha, uint8_t color[4]) {
    float linear[4] = {1, 1, 1, 1};
    uint32_t width = has_alpha ? colors.width : 3;
    memcpy(linear, colors.numbers + (size_t)vertex * colors.width, width * sizeof(float));
    for (int c = 0; c < 3; c++) {
        color[c] = (uint8_t)lroundf(linear_to_srgb(linear[c]) * NEUTRAL_COLOR);
    }
    color[3] = (uint8_t)lroundf(clamp_unit(linear[3]) * UINT8_MAX);
}

static bool make_corner(MeshReader *reader, const Primitive *primitive, uint32_t material,
                        uint32_t vertex, Corner *corner) {
    static const uint8_t white[4] = {NEUTRAL_COLOR, NEUTRAL_COLOR, NEUTRAL_COLOR, UINT8_MAX};
    if (primitive->uvs.numbers) {
        const float *uv = primitive->uvs.numbers + 2 * (size_t)vertex;
        corner->uv =
            texturing_place_uv(&reader->materials.texturings[material], (Uv){uv[0], uv[1]});
    }
    memcpy(corner->color, white, sizeof white);
    if (primitive->colors.numbers) {
        BlendMode blend = reader->materials.asset->materials[material].blend;
        set_color(primitive->colors, vertex, blend != BLEND_OPAQUE, corner->color);
        if (blend == BLEND_CUTOUT && corner->color[3] < UINT8_MAX) {
            gltf_leave_out(reader->scene->file, "vertex alpha in masks");
        }
        reader->model->has_colors |= memcmp(corner->color, white, sizeof white) != 0;
    }
    return points_add(&reader->points, vertex, corner);
}

static bool add_primitive(MeshReader *reader, uint32_t index, Primitive *primitive) {
    if (primitive->triangle_count == 0) {
        return true;
    }
    const Node *node = &reader->scene->nodes[index];
    uint32_t material = materials_add(&reader->materials, primitive->element);
    uint32_t part = find_part(reader, index, primitive->element, material);
    bool is_skinned = element_follow(node->element, "skin", GLTF_SKINS).json != NULL;
    if (!primitive_read_attributes(primitive, reader->materials.texturings[material].uv_set,
                                   is_skinned) ||
        !points_use_primitive(&reader->points, index, primitive)) {
        return false;
    }
    bool is_mirrored = affine_mirrors(&node->world);
    Lod *lod = &reader->model->lods[0];
    for (uint32_t t = 0; t < primitive->triangle_count; t++) {
        uint32_t vertices[3];
        Triangle triangle = {.part = part};
        Corner *corners = triangle.corners;
        bool is_read = primitive_triangle(primitive, t, vertices);
        for (int c = 0; c < 3 && is_read; c++) {
            is_read = make_corner(reader, primitive, material, vertices[is_mirrored ? 2 - c : c],
                                  &corners[c]);
        }
        if (!is_read) {
            return false;
        }
        if (corners[0].point != corners[1].point && corners[1].point != corners[2].point &&
            corners[2].point != corners[0].point) {
            lod->triangles[lod->triangle_count++] = triangle;
        }
    }
    return true;
}

bool scene_read_meshes(GltfScene *scene, const ReadOptions *options, Asset *asset) {
    Job *job = scene->file->job;
    MeshReader reader = {.scene = scene,
                         .model = &asset->models[0],
                         .materials = materials_begin(scene->file, options, asset),
                         .points = points_begin(scene),
                         .parts.arena = job->scratch};
    if (!for_each_primitive(&reader, count_primitive)) {
        return false;
    }
    reader.model->lods[0].triangles = ARENA_NEW(job->arena, Triangle, reader.triangle_count);
    if (!for_each_primitive(&reader, add_primitive) || !materials_add_variants(&reader.materials)) {
        return false;
    }
    points_finish(&reader.points);
    if (reader.points.has_unweighted) {
        job_warn(job, asset->source, "some vertices have no weight, and follow their first joint");
    }
    if (!materials_attach_images(&reader.materials, options)) {
        return false;
    }
    materials_make_skins(&reader.materials);
    return !scene->file->has_failed;
}
