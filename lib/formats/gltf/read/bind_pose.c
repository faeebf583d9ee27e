/* Chooses the pose in which the model is bound.
 *
 * The scene's rest pose will do if, there, each of a point's joints puts it in the same place.
 * Otherwise no one place can stand for the point, and the skins' own bind pose is taken, which
 * their inverse bind matrices tell. */
#include "formats/gltf/read/rig.h"

/* A node that grows to more than this times its size at rest is bound at its full size. */
#define MOST_GROWTH 4.0F
#define LEAST_UNEVENNESS 1e-4F

static Vec3 vec3_abs(Vec3 a) {
    return (Vec3){fabsf(a.x), fabsf(a.y), fabsf(a.z)};
}

/* ---- Splitting matrices into joints and baked scale ---- */

/* A transform as it is among joints, below a baked scale that is the same size on every axis. A
 * rotation seen in a mirror keeps its angle, and its axis is mirrored and reversed. */
static ScaledRigid below_scale(Vec3 baked, ScaledRigid local) {
    Vec3 signs = {copysignf(1, baked.x), copysignf(1, baked.y), copysignf(1, baked.z)};
    Vec3 flips = vec3_scale(signs, signs.x * signs.y * signs.z);
    Quat q = local.rigid.rotation;
    Quat turn = {q.x * flips.x, q.y * flips.y, q.z * flips.z, q.w};
    return (ScaledRigid){{turn, vec3_mul(baked, local.rigid.translation)},
                         vec3_mul(baked, local.scale)};
}

static Vec3 scale_above(const Rig *rig, uint32_t node) {
    int32_t parent = rig->scene->nodes[node].parent;
    return parent == NONE ? UNIT_SCALE : rig->nodes[parent].baked_scale;
}

ScaledRigid rig_key(const Rig *rig, uint32_t node, ScaledRigid local) {
    Vec3 above = scale_above(rig, node);
    Vec3 baked = rig->nodes[node].baked_scale;
    Rigid bind = below_scale(above, rig->nodes[node].bind).rigid;
    ScaledRigid key = below_scale(above, local);
    return (ScaledRigid){rigid_mul(rigid_inverse(bind), key.rigid),
                         {key.scale.x / baked.x, key.scale.y / baked.y, key.scale.z / baked.z}};
}

/* What is not baked stays for the keys. Zero cannot be baked, as keys could not undo it. */
static Vec3 scale_to_bake(Vec3 scale, float size_above, bool must_be_even) {
    Vec3 sizes = vec3_abs(scale);
    float even = largest_axis(sizes) > 0 ? largest_axis(sizes) : size_above;
    float parts[3];
    for (int axis = 0; axis < 3; axis++) {
        bool is_kept = !must_be_even && vec3_axis(sizes, axis) > 0;
        parts[axis] = copysignf(is_kept ? vec3_axis(sizes, axis) : even, vec3_axis(scale, axis));
    }
    return (Vec3){parts[0], parts[1], parts[2]};
}

static void place_driven(Rig *rig, uint32_t index) {
    RigNode *node = &rig->nodes[index];
    int32_t parent = rig->scene->nodes[index].parent;
    Vec3 above = scale_above(rig, index);
    ScaledRigid local = below_scale(above, node->bind);
    node->global = parent == NONE ? local.rigid : rigid_mul(rig->nodes[parent].global, local.rigid);
    node->baked_scale = scale_to_bake(local.scale, fabsf(above.x), node->carries_driven);
    node->world = affine_from_scaled(node->global, node->baked_scale);
    Vec3 left = vec3_sub(rig_key(rig, index, node->bind).scale, UNIT_SCALE);
    node->is_driven |= largest_axis(left) > LEAST_UNEVENNESS;
}

/* Nothing below it turns, so any matrix can be baked. */
static void place_still(Rig *rig, uint32_t index) {
    RigNode *node = &rig->nodes[index];
    const Node *source = &rig->scene->nodes[index];
    node->world = source->parent == NONE
                      ? source->local
                      : affine_mul(&rig->nodes[source->parent].world, &source->local);
    node->global = transform_from_affine(&node->world).rigid;
}

/* Changes the node's own transform so that it has this matrix in the bind pose, but for shear. */
static void bind_at(Rig *rig, uint32_t index, const Affine *world) {
    int32_t parent = rig->scene->nodes[index].parent;
    Affine back;
    if (affine_invert(parent == NONE ? &AFFINE_IDENTITY : &rig->nodes[parent].world, &back)) {
        Affine local = affine_mul(&back, world);
        rig->nodes[index].bind = transform_from_affine(&local);
    }
}

/* `worlds` may be NULL. Otherwise it has a matrix for each node that `is_fixed` marks. */
static void place_nodes(Rig *rig, const Affine *worlds, const bool *is_fixed) {
    const GltfScene *scene = rig->scene;
    for (uint32_t n = scene->node_count; n-- > 0;) {
        rig->nodes[n].is_driven |= worlds && is_fixed[n];
        if (scene->nodes[n].parent != NONE) {
            rig->nodes[scene->nodes[n].parent].carries_driven |=
                rig->nodes[n].is_driven || rig->nodes[n].carries_driven;
        }
    }
    for (uint32_t n = 0; n < scene->node_count; n++) {
        if (worlds && is_fixed[n]) {
            bind_at(rig, n, &worlds[n]);
        }
        if (rig->nodes[n].is_driven || rig->nodes[n].carries_driven) {
            place_driven(rig, n);
        } else {
            place_still(rig, n);
        }
    }
    rig->palette = ARENA_NEW(scene->file->job->scratch, Affine, scene->binding_count);
    for (uint32_t b = 0; b < scene->binding_count; b++) {
        const Binding *binding = &scene->bindings[b];
        rig->palette[b] = affine_mul(&rig->nodes[binding->node].world, &binding->inverse_bind);
    }
}

/* ---- Binding at rest ---- */

static float grown(float rest, float largest) {
    return largest > MOST_GROWTH * fabsf(rest) ? copysignf(largest, rest) : rest;
}

static void bind_at_full_size(const NodeChannel *channel, Vec3 *scale) {
    Box box = BOX_EMPTY;
    for (uint32_t k = 0; k < channel->key_count; k++) {
        box = box_add(box, vec3_abs(vec3_at(channel_value(channel, k), 0)));
    }
    *scale =
        (Vec3){grown(scale->x, box.max.x), grown(scale->y, box.max.y), grown(scale->z, box.max.z)};
}

static Rig bind_at_rest(GltfScene *scene) {
    Rig rig = {scene, .nodes = ARENA_NEW(scene->file->job->scratch, RigNode, scene->node_count)};
    for (uint32_t n = 0; n < scene->node_count; n++) {
        rig.nodes[n] = (RigNode){.bind = scene->nodes[n].rest, .is_driven = scene->nodes[n].moves};
    }
    for (uint32_t a = 0; a < scene->animation_count; a++) {
        for (uint32_t c = 0; c < scene->animations[a].channel_count; c++) {
            const NodeChannel *channel = &scene->animations[a].channels[c];
            if (channel->path == PATH_SCALE) {
                bind_at_full_size(channel, &rig.nodes[channel->node].bind.scale);
            }
        }
    }
    return rig;
}

/* How far, by weight, any point's joints put it from their blend. */
static float disagreement(const Rig *rig) {
    const GltfScene *scene = rig->scene;
    float worst = 0;
    for (const ScenePoint *point = scene->points; point < scene->points + scene->point_count;
         point++) {
        Vec3 position = scene_rest_position(scene, point);
        Affine blend = point_matrix(point, rig->palette);
        float sum = 0;
        for (const Weight *w = point->weights; w < point->weights + point->weight_count; w++) {
            sum += w->weight * vec3_distance(affine_apply(&rig->palette[w->index], position),
                                             affine_apply(&blend, position));
        }
        worst = max_float(sum, worst);
    }
    return worst;
}

/* ---- Binding as the skins were ---- */

typedef struct {
    Rig *rig;
    /* Of nodes: in the bind pose where `is_placed`, and else at rest, evenly scaled. */
    Affine *worlds;
    bool *is_placed;
    Box *boxes; /* of each binding's points, in their mesh */
} SkinBinder;

static float largest_gap(const Affine *a, const Affine *b, Box box) {
    float gap = 0;
    for (int i = 0; i < 8 && box.min.x <= box.max.x; i++) {
        Vec3 corner = {i & 1 ? box.min.x : box.max.x, i & 2 ? box.min.y : box.max.y,
                       i & 4 ? box.min.z : box.max.z};
        gap = max_float(gap, vec3_distance(affine_apply(a, corner), affine_apply(b, corner)));
    }
    return gap;
}

/* Where the skin's mesh lies in the bind pose. It must suit a joint that another skin has placed;
 * if there is none, it is where the topmost joint puts it at rest. */
static Affine place_mesh(const SkinBinder *binder, const Binding *first, const Binding *end) {
    const Binding *anchor = first;
    for (const Binding *binding = first; binding < end; binding++) {
        bool is_placed = binder->is_placed[binding->node];
        bool is_anchor_placed = binder->is_placed[anchor->node];
        if (is_placed == is_anchor_placed ? binding->node < anchor->node : is_placed) {
            anchor = binding;
        }
    }
    return affine_mul(&binder->worlds[anchor->node], &anchor->inverse_bind);
}

/* A child that always lies where its parent does, but is bound elsewhere. The scene has room. */
static uint32_t add_twin(SkinBinder *binder, uint32_t parent) {
    GltfScene *scene = binder->rig->scene;
    scene->nodes[scene->node_count] = (Node){.element = scene->nodes[parent].element,
                                             .parent = (int32_t)parent,
                                             .rest = SCALED_RIGID_IDENTITY,
                                             .local = AFFINE_IDENTITY,
                                             .world = scene->nodes[parent].world};
    return scene->node_count++;
}

static void place_skin(SkinBinder *binder, uint32_t first, uint32_t end) {
    GltfScene *scene = binder->rig->scene;
    Affine mesh = place_mesh(binder, scene->bindings + first, scene->bindings + end);
    for (uint32_t b = first; b < end; b++) {
        Binding *binding = &scene->bindings[b];
        Affine bind;
        if (!affine_invert(&binding->inverse_bind, &bind)) {
            continue;
        }
        if (binder->is_placed[binding->node]) {
            Affine placed = affine_mul(&binder->worlds[binding->node], &binding->inverse_bind);
            if (largest_gap(&placed, &mesh, binder->boxes[b]) <= NEGLIGIBLE_SHARE * scene->size) {
                continue;
            }
            binding->node = add_twin(binder, binding->node);
        }
        binder->worlds[binding->node] = affine_mul(&mesh, &bind);
        binder->is_placed[binding->node] = true;
    }
}

static SkinBinder create_binder(Rig *rig) {
    GltfScene *scene = rig->scene;
    Arena *scratch = scene->file->job->scratch;
    size_t room = (size_t)scene->node_count + scene->binding_count;
    SkinBinder binder = {rig, ARENA_NEW(scratch, Affine, room), ARENA_NEW(scratch, bool, room),
                         ARENA_NEW(scratch, Box, scene->binding_count)};
    scene->nodes =
        memcpy(ARENA_NEW(scratch, Node, room), scene->nodes, scene->node_count * sizeof(Node));
    for (uint32_t n = 0; n < scene->node_count; n++) {
        ScaledRigid even = transform_from_affine(&rig->nodes[n].world);
        even.scale = scale_to_bake(even.scale, 1, true);
        binder.worlds[n] = affine_from_transform(even);
    }
    for (uint32_t b = 0; b < scene->binding_count; b++) {
        binder.boxes[b] = BOX_EMPTY;
    }
    for (const ScenePoint *point = scene->points; point < scene->points + scene->point_count;
         point++) {
        for (const Weight *w = point->weights; w < point->weights + point->weight_count; w++) {
            binder.boxes[w->index] =
                box_add(binder.boxes[w->index], scene_rest_position(scene, point));
        }
    }
    return binder;
}

/* `rested` is bound at rest. Nodes that are in no skin keep their transforms from it. */
static Rig bind_as_skinned(Rig *rested) {
    GltfScene *scene = rested->scene;
    SkinBinder binder = create_binder(rested);
    for (uint32_t first = 0, end = 0; first < scene->binding_count; first = end) {
        int32_t skin = scene->bindings[first].skin;
        while (end < scene->binding_count && scene->bindings[end].skin == skin) {
            end++;
        }
        if (skin != NONE) {
            place_skin(&binder, first, end);
        }
    }
    Rig rig = bind_at_rest(scene);
    place_nodes(&rig, binder.worlds, binder.is_placed);
    return rig;
}

/* ---- The result ---- */

static void measure_reach(Rig *rig) {
    const GltfScene *scene = rig->scene;
    for (const ScenePoint *point = scene->points; point < scene->points + scene->point_count;
         point++) {
        for (const Weight *w = point->weights; w < point->weights + point->weight_count; w++) {
            RigNode *node = &rig->nodes[scene->bindings[w->index].node];
            Vec3 place = affine_apply(&rig->palette[w->index], point->position);
            node->reach = max_float(node->reach, vec3_distance(place, node->global.translation));
        }
    }
    for (uint32_t n = scene->node_count; n-- > 0;) {
        if (scene->nodes[n].parent != NONE) {
            const RigNode *node = &rig->nodes[n];
            RigNode *parent = &rig->nodes[scene->nodes[n].parent];
            float length = vec3_distance(node->global.translation, parent->global.translation);
            parent->reach = max_float(parent->reach, length + node->reach);
        }
    }
}

static bool rests_in_bind(const Rig *rig) {
    const GltfScene *scene = rig->scene;
    for (uint32_t n = 0; n < scene->node_count; n++) {
        const RigNode *node = &rig->nodes[n];
        if (node->is_driven) {
            Affine key = affine_from_transform(rig_key(rig, n, scene->nodes[n].rest));
            Box around = {vec3_scale(UNIT_SCALE, -node->reach),
                          vec3_scale(UNIT_SCALE, node->reach)};
            if (largest_gap(&key, &AFFINE_IDENTITY, around) > 2 * NEGLIGIBLE_SHARE * scene->size) {
                return false;
            }
        }
    }
    return true;
}

Rig rig_create(GltfScene *scene) {
    Rig rig = bind_at_rest(scene);
    place_nodes(&rig, NULL, NULL);
    /* Turning a joint by a quarter turn moves a point by about its disagreement. */
    if (disagreement(&rig) > 2 * NEGLIGIBLE_SHARE * scene->size) {
        rig = bind_as_skinned(&rig);
    }
    measure_reach(&rig);
    rig.rests_in_bind = rests_in_bind(&rig);
    return rig;
}
