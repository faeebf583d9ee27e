/* The model's points, joints and influences. */
#include "formats/gltf/read/rig.h"

#include "base/integer.h"
#include "base/names.h"

void rig_place_points(const Rig *rig, Model *model) {
    const GltfScene *scene = rig->scene;
    model->point_count = scene->point_count;
    model->points = ARENA_NEW(scene->file->job->arena, Vec3, scene->point_count);
    for (uint32_t p = 0; p < scene->point_count; p++) {
        Affine matrix = point_matrix(&scene->points[p], rig->palette);
        model->points[p] = affine_apply(&matrix, scene_rest_position(scene, &scene->points[p]));
    }
    for (uint32_t i = 0; i < 3 * model->lods[0].triangle_count; i++) {
        Corner *corner = &model->lods[0].triangles[i / 3].corners[i % 3];
        Affine matrix = point_matrix(&scene->points[corner->point], rig->palette);
        corner->normal = affine_turn_normal(&matrix, corner->normal);
    }
}

/* What a game might hang something on, or turn: a rigid mesh, or an empty node at a branch's end.
 */
static bool is_attachment(const GltfScene *scene, uint32_t index) {
    Element record = scene->nodes[index].element;
    bool is_leaf =
        index + 1 == scene->node_count || scene->nodes[index + 1].parent != (int32_t)index;
    if (!scene->nodes[index].is_shown) {
        return false;
    }
    if (element_member(record, "mesh").json) {
        return !element_member(record, "skin").json;
    }
    return is_leaf && !element_member(record, "camera").json &&
           !element_extension(record, "KHR_lights_punctual").json;
}

static void choose_joint(RigNode *node, uint32_t *count) {
    *count += !node->is_joint;
    node->is_joint = true;
}

/* Driven nodes must be joints. The others are while there is room, those of skins first. */
static uint32_t choose_joints(Rig *rig) {
    const GltfScene *scene = rig->scene;
    bool *is_needed = ARENA_NEW(scene->file->job->scratch, bool, scene->node_count);
    for (uint32_t b = 0; b < scene->binding_count; b++) {
        is_needed[scene->bindings[b].node] = true;
    }
    uint32_t count = 0;
    for (uint32_t n = scene->node_count; n-- > 0;) {
        is_needed[n] |= scene->nodes[n].is_shown;
        if (scene->nodes[n].parent != NONE) {
            is_needed[scene->nodes[n].parent] |= is_needed[n];
        }
        if (is_needed[n] && rig->nodes[n].is_driven) {
            choose_joint(&rig->nodes[n], &count);
        }
    }
    for (uint32_t b = 0; b < scene->binding_count && count < LIMIT_JOINTS; b++) {
        if (scene->bindings[b].skin != NONE) {
            choose_joint(&rig->nodes[scene->bindings[b].node], &count);
        }
    }
    for (uint32_t n = 0; n < scene->node_count; n++) {
        if (is_attachment(scene, n) && count < LIMIT_JOINTS) {
            choose_joint(&rig->nodes[n], &count);
        } else if (is_attachment(scene, n) && !rig->nodes[n].is_joint) {
            gltf_leave_out(scene->file, "joints for still nodes past the limit of joints");
        }
    }
    return count;
}

/* A point that follows no joint at all never moves. */
static Influence heaviest_joints(const Rig *rig, const ScenePoint *point) {
    Weight joints[LIMIT_GLTF_INFLUENCES];
    uint32_t count = 0;
    for (const Weight *w = point->weights; w < point->weights + point->weight_count; w++) {
        int32_t joint = rig->nodes[rig->scene->bindings[w->index].node].joint;
        if (joint != NONE) {
            weights_add(joints, &count, (Weight){(uint32_t)joint, w->weight});
        }
    }
    Influence influence = {.count = min_u32(count, MAX_INFLUENCES)};
    float sum = 0;
    for (uint32_t i = 0; i < influence.count; i++) {
        sum += joints[i].weight;
    }
    for (uint32_t i = 0; i < influence.count; i++) {
        influence.joints[i] = (uint16_t)joints[i].index;
        influence.weights[i] = joints[i].weight / sum;
    }
    return influence;
}

bool rig_add_joints(Rig *rig, Model *model) {
    const GltfScene *scene = rig->scene;
    Job *job = scene->file->job;
    uint32_t count = choose_joints(rig);
    if (!element_check_limit(scene->file->root, count, LIMIT_JOINTS, "nodes that move")) {
        return false;
    }
    model->kind = MODEL_SKINNED;
    model->joints = ARENA_NEW(job->arena, Joint, count);
    Rigid *globals = ARENA_NEW(job->scratch, Rigid, count);
    Interner names = {.arena = job->scratch};
    for (uint32_t n = 0; n < scene->node_count; n++) {
        RigNode *node = &rig->nodes[n];
        int32_t parent = scene->nodes[n].parent;
        int32_t above = parent == NONE ? NONE : rig->nodes[parent].joint;
        node->joint = node->is_joint ? (int32_t)model->joint_count++ : above;
        if (node->is_joint) {
            const char *name = element_name(scene->nodes[n].element, "node");
            Rigid back = above == NONE ? RIGID_IDENTITY : rigid_inverse(globals[above]);
            globals[node->joint] = node->global;
            model->joints[node->joint] = (Joint){name_make_unique(job->arena, &names, name), above,
                                                 rigid_mul(back, node->global)};
        }
    }
    model->influences = ARENA_NEW(job->arena, Influence, scene->point_count);
    for (uint32_t p = 0; p < scene->point_count; p++) {
        model->influences[p] = heaviest_joints(rig, &scene->points[p]);
    }
    return true;
}
