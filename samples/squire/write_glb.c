/* The figure as binary glTF. Its nodes are the bones, and then one for each mesh. */
#include "squire/write.h"

#include "base/json.h"
#include "image/file.h"

enum { TYPE_U8 = 5121, TYPE_FLOAT = 5126, IMAGE_COUNT = MESH_COUNT + 1, GLB_HEADER_BYTES = 28 };

static const char VARIANTS[] = "KHR_materials_variants";

typedef struct {
    Json root;
    Buffer binary;
} Glb;

static Json add_to(Json parent, const char *list) {
    return json_add_object(json_ensure_array(parent, list), NULL);
}

static int last_of(const Glb *glb, const char *list) {
    return cJSON_GetArraySize(json_member(glb->root.node, list)) - 1;
}

static int add_view(Glb *glb, Bytes bytes) {
    Json view = add_to(glb->root, "bufferViews");
    json_add_number(view, "buffer", 0);
    json_add_number(view, "byteOffset", (double)glb->binary.size);
    json_add_number(view, "byteLength", (double)bytes.size);
    buffer_put(&glb->binary, bytes.data, bytes.size);
    buffer_align(&glb->binary, 4);
    return last_of(glb, "bufferViews");
}

/* Sets a member of `owner` to a new accessor, and returns that. */
static Json add_accessor(Glb *glb, Json owner, const char *key, const char *type, int component,
                         uint32_t count, const Buffer *data) {
    Json accessor = add_to(glb->root, "accessors");
    json_add_number(accessor, "bufferView", add_view(glb, buffer_bytes(data)));
    json_add_number(accessor, "componentType", component);
    json_add_number(accessor, "count", count);
    json_add_text(accessor, "type", type);
    json_add_number(owner, key, last_of(glb, "accessors"));
    return accessor;
}

static void add_vec3(Json owner, const char *key, Vec3 value) {
    json_add_floats(owner, key, (const float[]){value.x, value.y, value.z}, 3);
}

static void add_weights(Glb *glb, Json attributes, const Mesh *mesh) {
    Buffer joints = {.arena = glb->binary.arena};
    Buffer weights = joints;
    uint32_t count = 3 * mesh->face_count;
    for (uint32_t c = 0; c < count; c++) {
        const Point *point = &mesh->points[mesh->faces[c / 3].corners[c % 3].point];
        float share = (float)point->parent_percent / 100;
        buffer_u8(&joints, point->bone);
        buffer_u8(&joints, share > 0 ? (uint32_t)BONES[point->bone].parent : 0);
        buffer_u16(&joints, 0);
        buffer_f32(&weights, 1 - share);
        put_vec3(&weights, (Vec3){share, 0, 0});
    }
    add_accessor(glb, attributes, "JOINTS_0", "VEC4", TYPE_U8, count, &joints);
    add_accessor(glb, attributes, "WEIGHTS_0", "VEC4", TYPE_FLOAT, count, &weights);
}

static void add_surface(Glb *glb, Json attributes, const Mesh *mesh, Vec3 origin) {
    Buffer places = {.arena = glb->binary.arena};
    Buffer normals = places;
    Buffer uvs = places;
    Box box = BOX_EMPTY;
    uint32_t count = 3 * mesh->face_count;
    for (uint32_t c = 0; c < count; c++) {
        FaceCorner corner = mesh->faces[c / 3].corners[c % 3];
        Vec3 place = vec3_sub(mesh->points[corner.point].place, origin);
        box = box_add(box, place);
        put_vec3(&places, place);
        put_vec3(&normals, mesh->normals[corner.point]);
        buffer_f32(&uvs, mesh_uv(mesh, corner).u);
        buffer_f32(&uvs, mesh_uv(mesh, corner).v);
    }
    Json positions = add_accessor(glb, attributes, "POSITION", "VEC3", TYPE_FLOAT, count, &places);
    add_vec3(positions, "min", box.min);
    add_vec3(positions, "max", box.max);
    add_accessor(glb, attributes, "NORMAL", "VEC3", TYPE_FLOAT, count, &normals);
    add_accessor(glb, attributes, "TEXCOORD_0", "VEC2", TYPE_FLOAT, count, &uvs);
}

static Json variants_list(Json owner, const char *key) {
    return add_to(json_ensure_object(json_ensure_object(owner, "extensions"), VARIANTS), key);
}

static void add_meshes(Glb *glb, const Mesh *meshes) {
    for (int m = 0; m < MESH_COUNT; m++) {
        Json node = add_to(glb->root, "nodes");
        json_add_text(node, "name", meshes[m].name);
        json_add_number(node, "mesh", m);
        Json primitive = add_to(add_to(glb->root, "meshes"), "primitives");
        Json attributes = json_add_object(primitive, "attributes");
        json_add_number(primitive, "material", m);
        add_surface(glb, attributes, &meshes[m],
                    m == SWORD ? BONES[RIGHT_HAND].place : (Vec3){0, 0, 0});
        if (m == BODY) {
            json_add_number(node, "skin", 0);
            add_weights(glb, attributes, &meshes[m]);
            Json mapping = variants_list(primitive, "mappings");
            json_add_number(mapping, "material", MESH_COUNT);
            json_add_number(json_add_array(mapping, "variants"), NULL, 0);
        }
    }
    json_add_text(variants_list(glb->root, "variants"), "name", "red");
    json_add_text(json_add_array(glb->root, "extensionsUsed"), NULL, VARIANTS);
}

static void add_materials(Glb *glb, const Mesh *meshes, const Image *images) {
    for (int i = 0; i < IMAGE_COUNT; i++) {
        const char *name = i < MESH_COUNT ? meshes[i].name : "red";
        Json image = add_to(glb->root, "images");
        json_add_text(image, "name", name);
        json_add_text(image, "mimeType", "image/png");
        json_add_number(image, "bufferView",
                        add_view(glb, image_to_png(glb->binary.arena, &images[i])));
        json_add_number(add_to(glb->root, "textures"), "source", i);
        Json material = add_to(glb->root, "materials");
        json_add_text(material, "name", name);
        Json pbr = json_add_object(material, "pbrMetallicRoughness");
        json_add_number(json_add_object(pbr, "baseColorTexture"), "index", i);
        json_add_number(pbr, "metallicFactor", 0);
    }
}

static void add_skeleton(Glb *glb) {
    Json nodes[BONE_COUNT];
    Json skin = add_to(glb->root, "skins");
    Buffer matrices = {.arena = glb->binary.arena};
    for (int b = 0; b < BONE_COUNT; b++) {
        nodes[b] = add_to(glb->root, "nodes");
        json_add_text(nodes[b], "name", BONES[b].name);
        add_vec3(nodes[b], "translation", bone_offset(b));
        if (BONES[b].parent != NO_PARENT) {
            json_add_number(json_ensure_array(nodes[BONES[b].parent], "children"), NULL, b);
        }
        json_add_number(json_ensure_array(skin, "joints"), NULL, b);
        const Vec3 columns[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, vec3_scale(BONES[b].place, -1)};
        for (int c = 0; c < 4; c++) {
            put_vec3(&matrices, columns[c]);
            buffer_f32(&matrices, c == 3 ? 1 : 0);
        }
    }
    add_accessor(glb, skin, "inverseBindMatrices", "MAT4", TYPE_FLOAT, BONE_COUNT, &matrices);
    json_add_number(json_ensure_array(nodes[RIGHT_HAND], "children"), NULL, BONE_COUNT + SWORD);
    Json roots = json_add_array(add_to(glb->root, "scenes"), "nodes");
    json_add_number(roots, NULL, HIPS);
    json_add_number(roots, NULL, BONE_COUNT + BODY);
}

static void add_channel(Glb *glb, Json animation, const Motion *motion, int bone, bool turns) {
    Buffer times = {.arena = glb->binary.arena};
    Buffer values = times;
    uint32_t count = (uint32_t)motion->frame_count + 1;
    for (int frame = 0; frame <= motion->frame_count; frame++) {
        Posture posture = motion_posture(motion, frame);
        Quat turn = quat_from_degrees(posture.turns[bone]);
        buffer_f32(&times, (float)frame / MOTION_FPS);
        put_vec3(&values, turns ? (Vec3){turn.x, turn.y, turn.z}
                                : vec3_add(bone_offset(bone), posture.shift));
        if (turns) {
            buffer_f32(&values, turn.w);
        }
    }
    Json sampler = add_to(animation, "samplers");
    Json input = add_accessor(glb, sampler, "input", "SCALAR", TYPE_FLOAT, count, &times);
    json_add_floats(input, "min", &(float){0}, 1);
    json_add_floats(input, "max", &(float){(float)motion->frame_count / MOTION_FPS}, 1);
    add_accessor(glb, sampler, "output", turns ? "VEC4" : "VEC3", TYPE_FLOAT, count, &values);
    Json channel = add_to(animation, "channels");
    json_add_number(channel, "sampler", turns ? bone : BONE_COUNT);
    Json target = json_add_object(channel, "target");
    json_add_number(target, "node", bone);
    json_add_text(target, "path", turns ? "rotation" : "translation");
}

static Bytes finish(Glb *glb) {
    Arena *arena = glb->binary.arena;
    json_add_number(add_to(glb->root, "buffers"), "byteLength", (double)glb->binary.size);
    const char *json = json_print(arena, glb->root.node, false);
    size_t json_size = (strlen(json) + 3) / 4 * 4;
    Buffer file = {.arena = arena};
    buffer_printf(&file, "glTF");
    buffer_u32(&file, 2);
    buffer_u32(&file, (uint32_t)(GLB_HEADER_BYTES + json_size + glb->binary.size));
    buffer_u32(&file, (uint32_t)json_size);
    buffer_printf(&file, "JSON%-*s", (int)json_size, json);
    buffer_u32(&file, (uint32_t)glb->binary.size);
    put_field(&file, "BIN", 4);
    buffer_put(&file, glb->binary.data, glb->binary.size);
    return buffer_bytes(&file);
}

Bytes write_glb(Arena *arena, const Mesh *meshes, const Image *images) {
    Glb glb = {json_create(arena), {.arena = arena}};
    json_add_text(json_add_object(glb.root, "asset"), "version", "2.0");
    json_add_number(glb.root, "scene", 0);
    add_skeleton(&glb);
    add_meshes(&glb, meshes);
    add_materials(&glb, meshes, images);
    for (const Motion *motion = MOTIONS; motion < MOTIONS + MOTION_COUNT; motion++) {
        Json animation = add_to(glb.root, "animations");
        json_add_text(animation, "name", motion->name);
        json_add_bool(json_add_object(animation, "extras"), "loop", motion->loops);
        for (int b = 0; b < BONE_COUNT; b++) {
            add_channel(&glb, animation, motion, b, true);
        }
        add_channel(&glb, animation, motion, HIPS, false);
    }
    return finish(&glb);
}
