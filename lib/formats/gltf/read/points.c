#include "formats/gltf/read/points.h"

#include "base/scan.h"

/* A point's key is this, its weights, and any offsets. The point refers into the stored key. */
typedef struct {
    Vec3 position, normal;
    uint32_t node, weight_count;
} KeyStart;

PointMaker points_begin(GltfScene *scene) {
    GltfFile *file = scene->file;
    Arena *scratch = file->job->scratch;
    PointMaker maker = {.scene = scene,
                        .keys.arena = scratch,
                        .skins = ARENA_NEW(scratch, BindingRange, file->lists[GLTF_SKINS].count)};
    uint32_t most_targets = 0;
    for (const Node *node = scene->nodes; node < scene->nodes + scene->node_count; node++) {
        maker.keeps_creases |= node->morphs;
        most_targets = node->target_count > most_targets ? node->target_count : most_targets;
    }
    maker.targets = ARENA_NEW(scratch, MorphTarget, most_targets);
    maker.key = ARENA_NEW(scratch, uint8_t,
                          sizeof(KeyStart) + LIMIT_GLTF_INFLUENCES * sizeof(Weight) +
                              most_targets * sizeof(Vec3));
    return maker;
}

static void add_binding(GltfScene *scene, Binding binding) {
    *ARENA_PUSH(scene->file->job->scratch, scene->bindings, scene->binding_count) = binding;
}

static bool read_skin(GltfScene *scene, Element skin, BindingRange *range) {
    Elements joints = element_items(element_member(skin, "joints"));
    Accessor matrices = element_finite_accessor(skin, "inverseBindMatrices", 16);
    if (joints.count == 0 || (matrices.numbers && matrices.count < joints.count)) {
        return element_fail(skin, "it has no joints, or fewer matrices than joints");
    }
    *range = (BindingRange){scene->binding_count, joints.count};
    element_check_limit(skin, (uint64_t)range->first + range->count, LIMIT_GLTF_NODES,
                        "joints of skins and rigid meshes");
    for (size_t j = 0; j < joints.count && !skin.file->has_failed; j++) {
        Affine inverse_bind =
            matrices.numbers ? affine_from_columns(matrices.numbers + 16 * j) : AFFINE_IDENTITY;
        add_binding(scene, (Binding){(uint32_t)scene_find_node(scene, joints.items[j]),
                                     (int32_t)skin.index, inverse_bind});
    }
    return !skin.file->has_failed;
}

static bool use_bindings(PointMaker *maker) {
    GltfScene *scene = maker->scene;
    if (maker->primitive->set_count > 0) {
        Element skin = element_follow(scene->nodes[maker->node].element, "skin", GLTF_SKINS);
        BindingRange *range = &maker->skins[skin.index];
        if (range->count == 0 && !read_skin(scene, skin, range)) {
            return false;
        }
        maker->bindings = *range;
        return true;
    }
    const Binding *last = scene->binding_count ? &scene->bindings[scene->binding_count - 1] : NULL;
    if (!last || last->skin != NONE || last->node != maker->node) {
        add_binding(scene, (Binding){maker->node, NONE, AFFINE_IDENTITY});
    }
    maker->bindings = (BindingRange){scene->binding_count - 1, 1};
    return true;
}

static void note_lost_attributes(Element target) {
    for (const cJSON *member = target.json->child; member; member = member->next) {
        const char *key = member->string ? member->string : "";
        if (scan_prefix(&key, "texcoord_") || scan_prefix(&key, "color_")) {
            gltf_leave_out(target.file, "morphing of UVs and colours");
        }
    }
}

/* Targets that never have a weight are not decoded. */
static bool use_targets(PointMaker *maker) {
    const Primitive *primitive = maker->primitive;
    const Node *node = &maker->scene->nodes[maker->node];
    Elements targets = element_items(element_member(primitive->element, "targets"));
    maker->target_count = 0;
    for (uint32_t t = 0; t < node->target_count; t++) {
        bool is_used = node->morphs || node->weights[t] != 0;
        maker->targets[t] = (MorphTarget){0};
        maker->target_count = is_used ? t + 1 : maker->target_count;
        if (is_used && t < targets.count) {
            maker->targets[t] =
                (MorphTarget){primitive_read_target(primitive, targets.items[t], "POSITION"),
                              primitive_read_target(primitive, targets.items[t], "NORMAL")};
            note_lost_attributes(targets.items[t]);
        }
    }
    if (targets.count > 0 && !node->morphs) {
        gltf_leave_out(node->element.file, "morph targets that no animation moves");
    }
    maker->offset_count += (uint64_t)primitive->triangle_count * 3 * maker->target_count;
    return element_check_limit(primitive->element, maker->offset_count, LIMIT_GLTF_NUMBERS,
                               "corners times morph targets");
}

bool points_use_primitive(PointMaker *maker, uint32_t node, const Primitive *primitive) {
    maker->primitive = primitive;
    maker->node = node;
    return use_bindings(maker) && use_targets(maker) && !maker->scene->file->has_failed;
}

void weights_add(Weight *weights, uint32_t *count, Weight added) {
    uint32_t at = 0;
    while (at < *count && weights[at].index != added.index) {
        at++;
    }
    added.weight += at < *count ? weights[at].weight : 0;
    *count += at == *count;
    for (; at > 0 && weights[at - 1].weight < added.weight; at--) {
        weights[at] = weights[at - 1];
    }
    weights[at] = added;
}

static bool add_joint(const PointMaker *maker, uint32_t vertex, float joint, float weight,
                      Weight *weights, uint32_t *count) {
    if (!(joint >= 0 && joint < (float)maker->bindings.count)) {
        return element_fail(maker->primitive->element,
                            "vertex %u: joint %g is not among its skin's %u", vertex, joint,
                            maker->bindings.count);
    }
    weights_add(weights, count, (Weight){maker->bindings.first + (uint32_t)joint, weight});
    return true;
}

static bool read_weights(PointMaker *maker, uint32_t vertex, Weight *weights, uint32_t *count) {
    const Primitive *primitive = maker->primitive;
    size_t first = (size_t)vertex * JOINTS_PER_SET;
    float sum = 0;
    for (uint32_t set = 0; set < primitive->set_count; set++) {
        for (size_t i = first; i < first + JOINTS_PER_SET; i++) {
            float weight = primitive->weights[set].numbers[i];
            if (weight > 0 && !add_joint(maker, vertex, primitive->joints[set].numbers[i], weight,
                                         weights, count)) {
                return false;
            }
            sum += max_float(weight, 0);
        }
    }
    for (uint32_t i = 0; i < *count; i++) {
        weights[i].weight /= sum;
    }
    if (*count > 0) {
        return true;
    }
    bool is_skinned = primitive->set_count > 0;
    maker->has_unweighted |= is_skinned;
    return add_joint(maker, vertex, is_skinned ? primitive->joints[0].numbers[first] : 0, 1,
                     weights, count);
}

static Vec3 vector_or_zero(Accessor accessor, uint32_t vertex) {
    return accessor.numbers ? vec3_at(accessor.numbers, vertex) : (Vec3){0, 0, 0};
}

bool points_add(PointMaker *maker, uint32_t vertex, Corner *corner) {
    GltfScene *scene = maker->scene;
    const Primitive *primitive = maker->primitive;
    const Node *node = &scene->nodes[maker->node];
    KeyStart start = {.position = vec3_at(primitive->positions.numbers, vertex),
                      .node = maker->node};
    Weight weights[LIMIT_GLTF_INFLUENCES];
    if (!read_weights(maker, vertex, weights, &start.weight_count)) {
        return false;
    }
    size_t offsets_at = sizeof start + start.weight_count * sizeof(Weight);
    size_t size = offsets_at;
    corner->normal = vector_or_zero(primitive->normals, vertex);
    start.normal = maker->keeps_creases ? corner->normal : start.normal;
    for (uint32_t t = 0; t < maker->target_count; t++) {
        Vec3 offset = vector_or_zero(maker->targets[t].positions, vertex);
        Vec3 turn = vector_or_zero(maker->targets[t].normals, vertex);
        corner->normal = vec3_add(corner->normal, vec3_scale(turn, node->weights[t]));
        if (node->morphs) {
            memcpy(maker->key + size, &offset, sizeof offset);
            size += sizeof offset;
        } else {
            start.position = vec3_add(start.position, vec3_scale(offset, node->weights[t]));
        }
    }
    memcpy(maker->key, &start, sizeof start);
    memcpy(maker->key + sizeof start, weights, offsets_at - sizeof start);

    /* Checked first, as one more point would double the table. */
    if (maker->keys.count == LIMIT_POINTS && !intern_find(&maker->keys, maker->key, size)) {
        return element_fail(primitive->element, "more than the limit of %d vertices", LIMIT_POINTS);
    }
    bool is_new;
    corner->point = intern(&maker->keys, maker->key, size, &is_new);
    return !is_new || element_reserve(primitive->element, size - sizeof start);
}

void points_finish(const PointMaker *maker) {
    GltfScene *scene = maker->scene;
    scene->point_count = maker->keys.count;
    scene->points = ARENA_NEW(maker->keys.arena, ScenePoint, scene->point_count);
    for (uint32_t p = 0; p < scene->point_count; p++) {
        const KeyStart *start = (const void *)maker->keys.entries[p].key.data;
        const Weight *weights = (const void *)(start + 1);
        const Vec3 *offsets = (const void *)(weights + start->weight_count);
        scene->points[p] = (ScenePoint){start->position, start->node, weights, start->weight_count,
                                        scene->nodes[start->node].morphs ? offsets : NULL};
    }
}
