/* Instances: their clocks, fades and attachments. */
#include "mbj_gl_private.h"

/* One of an instance's models. */
typedef struct instance_member {
    mbj_gl_mesh *mesh;
    mbj_gl_animator animator;
    uint8_t *is_hidden; /* for each part */
} instance_member;

typedef struct mbj_gl_whole_instance whole_instance;

struct mbj_gl_whole_instance {
    mbj_gl_instance shown; /* first, so that each pointer is the other */
    mbj_gl_asset *asset;
    instance_member *members;
    int first_model, member_count;
    mbj_gl_mesh_swap *swaps; /* NULL, or one for each joint of the first model */

    mbj_gl_instance fading; /* as it was before the last mbj_gl_play() */
    float fade_seconds, fade_left;

    int joint; /* of the parent */
    mbj_gl_matrix offset, model_view;
    whole_instance *parent, *first_child, *next_sibling;
    whole_instance *next, **link; /* among its asset's; `link` points at it */
};

static whole_instance *whole_of(mbj_gl_instance *instance) {
    return (whole_instance *)instance;
}

/* Depth first, through `root` and all that hangs from it. */
static whole_instance *next_in_tree(const whole_instance *root, whole_instance *at) {
    if (at->first_child) {
        return at->first_child;
    }
    while (at != root && !at->next_sibling) {
        at = at->parent;
    }
    return at == root ? NULL : at->next_sibling;
}

static void detach(whole_instance *child) {
    whole_instance **link = child->parent ? &child->parent->first_child : NULL;
    while (link && *link != child) {
        link = &(*link)->next_sibling;
    }
    if (link) {
        *link = child->next_sibling;
    }
    child->parent = child->next_sibling = NULL;
}

void mbj_gl_remove(mbj_gl_instance *instance) {
    whole_instance *whole = whole_of(instance);
    if (!whole) {
        return;
    }
    mbj_gl *gl = whole->asset->gl;
    detach(whole);
    while (whole->first_child) {
        whole_instance *child = whole->first_child;
        whole->first_child = child->next_sibling;
        child->parent = child->next_sibling = NULL;
    }
    *whole->link = whole->next;
    if (whole->next) {
        whole->next->link = whole->link;
    }
    for (int m = 0; m < whole->member_count; m++) {
        mbj_gl_free_animator(gl, &whole->members[m].animator);
        mbj_gl_release(gl, whole->members[m].is_hidden);
    }
    mbj_gl_release(gl, whole->swaps);
    mbj_gl_release(gl, whole->members);
    mbj_gl_release(gl, whole);
}

static int add_members(whole_instance *whole, int count) {
    mbj_gl *gl = whole->asset->gl;
    whole->members = (instance_member *)mbj_gl_allocate(gl, (size_t)count, sizeof(instance_member));
    whole->member_count = whole->members ? count : 0;
    for (int m = 0; m < whole->member_count; m++) {
        instance_member *member = &whole->members[m];
        member->mesh = mbj_gl_need_mesh(whole->asset, whole->first_model + m);
        member->is_hidden =
            member->mesh
                ? (uint8_t *)mbj_gl_allocate(gl, (size_t)member->mesh->model->part_count, 1)
                : NULL;
        if (!member->is_hidden) {
            return 0;
        }
    }
    return whole->member_count > 0;
}

mbj_gl_instance *mbj_gl_spawn(mbj_gl_asset *asset, const char *model) {
    if (!asset) {
        return NULL;
    }
    int first = model ? mbj_find_model(&asset->file, model) : 0;
    if (first == MBJ_NONE || asset->file.model_count == 0) {
        mbj_gl_fail(asset->gl, "the file has no such model", model);
        return NULL;
    }
    whole_instance *whole = (whole_instance *)mbj_gl_allocate(asset->gl, 1, sizeof *whole);
    if (!whole) {
        return NULL;
    }
    whole->asset = asset;
    whole->first_model = first;
    whole->next = asset->instances;
    whole->link = &asset->instances;
    if (whole->next) {
        whole->next->link = &whole->next;
    }
    asset->instances = whole;
    if (!add_members(whole, model ? 1 : asset->file.model_count)) {
        mbj_gl_remove(&whole->shown);
        return NULL;
    }
    mbj_gl_instance shown = {.model = whole->members[0].mesh->model,
                             .clip = MBJ_NONE,
                             .lod = MBJ_GL_AUTO_LOD,
                             .tint = {1, 1, 1, 1}};
    whole->shown = shown;
    return &whole->shown;
}

void mbj_gl_restore_instances(mbj_gl_asset *asset) {
    for (whole_instance *whole = asset->instances; whole; whole = whole->next) {
        for (int m = 0; m < whole->member_count; m++) {
            mbj_gl_forget_keys(&whole->members[m].animator);
        }
    }
}

int mbj_gl_play(mbj_gl_instance *instance, const char *clip, float fade_seconds) {
    whole_instance *whole = whole_of(instance);
    if (!whole) {
        return 0;
    }
    int index = clip ? mbj_find_clip(instance->model, clip) : MBJ_NONE;
    if (clip && index == MBJ_NONE) {
        return mbj_gl_fail(whole->asset->gl, "the model has no such clip", clip);
    }
    if (index != instance->clip) {
        whole->fading = *instance;
        whole->fade_seconds = whole->fade_left = fade_seconds;
        instance->clip = index;
        instance->seconds = 0;
    }
    return 1;
}

void mbj_gl_advance(mbj_gl_instance *instance, float seconds) {
    whole_instance *root = whole_of(instance);
    for (whole_instance *whole = root; whole; whole = next_in_tree(root, whole)) {
        whole->shown.seconds += seconds;
        whole->fading.seconds += seconds;
        whole->fade_left -= fabsf(seconds);
    }
}

int mbj_gl_set_skin(mbj_gl_instance *instance, const char *skin) {
    if (!instance) {
        return 0;
    }
    int index = skin ? mbj_find_skin(instance->model, skin) : 0;
    if (index == MBJ_NONE) {
        return mbj_gl_fail(whole_of(instance)->asset->gl, "the model has no such skin", skin);
    }
    instance->skin = index;
    return 1;
}

static int are_same_names(const char *a, const char *b) {
    for (; *a && *a == *b; a++) {
        b++;
    }
    return *a == *b;
}

int mbj_gl_show_part(mbj_gl_instance *instance, const char *part, int is_shown) {
    whole_instance *whole = whole_of(instance);
    int is_found = 0;
    for (int m = 0; whole && part && m < whole->member_count; m++) {
        const mbj_model *model = whole->members[m].mesh->model;
        for (int p = 0; p < model->part_count; p++) {
            if (are_same_names(model->parts[p].name, part)) {
                whole->members[m].is_hidden[p] = !is_shown;
                is_found = 1;
            }
        }
    }
    return is_found || (whole && mbj_gl_fail(whole->asset->gl, "the model has no such part", part));
}

/* Each later model keeps in step with the first by playing the clip of the same name. */
static mbj_gl_motion motion_of(const whole_instance *whole, int member) {
    const mbj_model *first = whole->shown.model;
    const mbj_gl_instance *states[2] = {&whole->shown, &whole->fading};
    mbj_gl_motion motion = {{MBJ_NONE, MBJ_NONE}, {0, 0}, 0};
    if (whole->fade_left > 0) {
        motion.fade = (uint32_t)mbj_gl_round(whole->fade_left / whole->fade_seconds * MBJ_ONE);
    }
    for (int i = 0; i < (motion.fade > 0 ? 2 : 1); i++) {
        mbj_clip clip;
        if (mbj_get_clip(first, states[i]->clip, &clip) == MBJ_OK) {
            motion.clips[i] = member ? mbj_find_clip(whole->members[member].mesh->model, clip.name)
                                     : states[i]->clip;
            motion.frames[i] =
                mbj_gl_clip_frame(first, states[i]->clip, states[i]->seconds, states[i]->repeat);
        }
    }
    return motion;
}

static int pose_first_joints(whole_instance *whole) {
    mbj_gl_motion motion = motion_of(whole, 0);
    return mbj_gl_pose_joints(whole->asset->gl, whole->members[0].mesh, &whole->members[0].animator,
                              &motion);
}

/* From the palette that the mesh holds. */
static mbj_gl_matrix matrix_of_joint(const mbj_gl_mesh *mesh, int joint) {
    float unit = mbj_gl_power_of_two(mesh->model->exponent);
    float rotation_unit = mbj_gl_power_of_two(mesh->model->matrix_shift) / (float)MBJ_ROTATION_ONE;
    mbj_matrix fixed;
    mbj_joint_from_palette(mesh->model, mesh->palette, joint, &fixed);
    mbj_gl_matrix matrix = mbj_gl_matrix_of(NULL);
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 4; column++) {
            matrix.m[column][row] =
                (float)fixed.m[row][column] * (column < 3 ? rotation_unit : unit);
        }
    }
    return matrix;
}

static int find_joint_by_name(whole_instance *whole, const char *name, int *joint) {
    *joint = name ? mbj_find_joint(whole->shown.model, name) : MBJ_NONE;
    return *joint != MBJ_NONE || mbj_gl_fail(whole->asset->gl, "the model has no such joint", name);
}

int mbj_gl_joint_matrix(mbj_gl_instance *instance, const char *joint, float matrix[16]) {
    whole_instance *whole = whole_of(instance);
    int index;
    if (!whole || !find_joint_by_name(whole, joint, &index) || !pose_first_joints(whole)) {
        return 0;
    }
    mbj_gl_matrix found = matrix_of_joint(whole->members[0].mesh, index);
    mbj_gl_store_matrix(&found, matrix);
    return 1;
}

int mbj_gl_swap_mesh(mbj_gl_instance *instance, const char *joint, const char *model) {
    whole_instance *whole = whole_of(instance);
    int index;
    if (!whole || !find_joint_by_name(whole, joint, &index)) {
        return 0;
    }
    mbj_gl_asset *asset = whole->asset;
    mbj_gl_mesh_swap swap = {index, model ? mbj_find_model(&asset->file, model) : MBJ_NONE};
    if (model && (swap.model == MBJ_NONE || !mbj_gl_can_swap(asset, instance->model, swap))) {
        return mbj_gl_fail(asset->gl, "the file has no such model with that joint", model);
    }
    if (!whole->swaps) {
        int count = instance->model->joint_count;
        whole->swaps = (mbj_gl_mesh_swap *)mbj_gl_allocate(asset->gl, (size_t)count, sizeof swap);
        for (int j = 0; whole->swaps && j < count; j++) {
            whole->swaps[j].model = MBJ_NONE;
        }
    }
    if (whole->swaps) {
        whole->swaps[index] = swap;
    }
    return whole->swaps != NULL;
}

int mbj_gl_attach(mbj_gl_instance *child, mbj_gl_instance *parent, const char *joint,
                  const float offset[16]) {
    whole_instance *below = whole_of(child);
    whole_instance *above = whole_of(parent);
    int index = MBJ_NONE;
    if (!below || (above && !find_joint_by_name(above, joint, &index))) {
        return 0;
    }
    for (const whole_instance *at = above; at; at = at->parent) {
        if (at == below) {
            return mbj_gl_fail(below->asset->gl, "an instance cannot be attached to itself", joint);
        }
    }
    detach(below);
    if (above) {
        below->joint = index;
        below->offset = mbj_gl_matrix_of(offset);
        below->parent = above;
        below->next_sibling = above->first_child;
        above->first_child = below;
    }
    return 1;
}

void mbj_gl_bounds(mbj_gl_instance *instance, float min[3], float max[3]) {
    whole_instance *whole = whole_of(instance);
    if (!whole) {
        return;
    }
    const mbj_model *model = instance->model;
    mbj_gl_motion motion = motion_of(whole, 0);
    mbj_box box, other;
    mbj_key_bounds(model, motion.clips[0], motion.frames[0], &box);
    if (model->kind == MBJ_SKINNED && pose_first_joints(whole)) {
        mbj_skinned_bounds(model, whole->members[0].mesh->palette, &box);
    } else if (motion.fade > 0) {
        mbj_key_bounds(model, motion.clips[1], motion.frames[1], &other);
        for (int axis = 0; axis < 3; axis++) {
            box.min[axis] = other.min[axis] < box.min[axis] ? other.min[axis] : box.min[axis];
            box.max[axis] = other.max[axis] > box.max[axis] ? other.max[axis] : box.max[axis];
        }
    }
    mbj_gl_box_corners(model, &box, min, max);
}

static void place_children(whole_instance *whole) {
    int is_posed = whole->first_child && pose_first_joints(whole);
    for (whole_instance *child = whole->first_child; child; child = child->next_sibling) {
        mbj_gl_matrix joint = is_posed ? matrix_of_joint(whole->members[0].mesh, child->joint)
                                       : mbj_gl_matrix_of(NULL);
        mbj_gl_matrix local = mbj_gl_multiply(&joint, &child->offset);
        child->model_view = mbj_gl_multiply(&whole->model_view, &local);
    }
}

static void draw_members(whole_instance *whole) {
    mbj_gl_instance *shown = &whole->shown;
    for (int m = 0; m < whole->member_count; m++) {
        mbj_gl_item item = {
            .asset = whole->asset,
            .mesh = mbj_gl_need_mesh(whole->asset, whole->first_model + m),
            .animator = &whole->members[m].animator,
            .is_hidden = whole->members[m].is_hidden,
            .motion = motion_of(whole, m),
            .model_view = whole->model_view,
            .tint = {shown->tint[0], shown->tint[1], shown->tint[2], shown->tint[3]},
            .skin = m == 0 ? shown->skin : 0,
            .lod = shown->lod};
        if (item.mesh) {
            int has_swaps = m == 0 && whole->swaps;
            mbj_gl_draw_swapped(&item, whole->swaps, has_swaps ? shown->model->joint_count : 0);
        }
        if (item.mesh && m == 0) {
            shown->drawn_lod = item.lod;
            shown->was_skinned_on_cpu =
                shown->model->kind == MBJ_SKINNED && !item.mesh->skins_on_gpu;
        }
    }
}

void mbj_gl_draw(mbj_gl_instance *instance, const float matrix[16]) {
    whole_instance *root = whole_of(instance);
    if (!root || !mbj_gl_check_drawing(root->asset->gl)) {
        return;
    }
    mbj_gl_matrix place = mbj_gl_matrix_of(matrix);
    root->model_view = mbj_gl_multiply(&root->asset->gl->view, &place);
    for (whole_instance *whole = root; whole; whole = next_in_tree(root, whole)) {
        place_children(whole);
        draw_members(whole);
    }
}
