/* Does the CPU's share of a pose. For vertex animation that is to upload each key frame once, as it
 * comes up; for a skeleton, to move the joints. Only a fade between key frames, or a skeleton that
 * is too large for the shader, has its vertices posed here. */
#include "mbj_gl_private.h"

uint32_t mbj_gl_clip_frame(const mbj_model *model, int clip, double seconds, mbj_repeat repeat) {
    mbj_clip found;
    if (mbj_get_clip(model, clip, &found) != MBJ_OK || !(seconds > 0)) {
        return 0;
    }
    /* mbj_clip_frame() counts whole milliseconds, which would show in slow motion. */
    double frame = seconds * found.fps + 0.5;
    uint32_t last = (found.frame_count - 1) * MBJ_ONE;
    uint32_t period = model->kind == MBJ_VERTEX_ANIMATED ? last + MBJ_ONE : last;
    int loops = repeat == MBJ_AS_STORED ? found.loops : repeat == MBJ_LOOP;
    if (loops && period > 0 && frame < 1e18) {
        return (uint32_t)((uint64_t)frame % period);
    }
    return frame < last ? (uint32_t)frame : last;
}

static int clip_count_in_play(const mbj_gl_motion *motion) {
    return motion->fade > 0 ? 2 : 1;
}

static int need_players(mbj_gl *gl, const mbj_model *model, mbj_gl_animator *animator, int count) {
    for (int i = 0; i < count; i++) {
        if (!animator->players[i]) {
            size_t bytes = mbj_player_bytes(model);
            animator->players[i] = mbj_init_player(model, mbj_gl_allocate(gl, bytes, 1), bytes);
        }
    }
    return animator->players[0] && animator->players[count - 1];
}

static int need_poses(mbj_gl *gl, mbj_gl_mesh *mesh, int count) {
    for (int i = 0; i < count; i++) {
        if (!mesh->poses[i]) {
            size_t bytes = mbj_pose_bytes(mesh->model);
            mesh->poses[i] = mbj_init_pose(mesh->model, mbj_gl_allocate(gl, bytes, 1), bytes);
        }
    }
    return mesh->poses[0] && mesh->poses[count - 1];
}

int mbj_gl_pose_joints(mbj_gl *gl, mbj_gl_mesh *mesh, mbj_gl_animator *animator,
                       const mbj_gl_motion *motion) {
    const mbj_model *model = mesh->model;
    int count = clip_count_in_play(motion);
    if (!need_players(gl, model, animator, count)) {
        return 0;
    }
    for (int i = 0; i < count; i++) {
        int clip = motion->clips[i] == MBJ_NONE ? mbj_rest_clip(model) : motion->clips[i];
        mbj_play_joints(animator->players[i], clip, motion->frames[i], mesh->joints[i]);
    }
    if (count > 1) {
        mbj_mix_joints(model, mesh->joints[0], mesh->joints[1], motion->fade, MBJ_NONE);
    }
    mbj_build_palette(model, mesh->joints[0], mesh->palette);
    return 1;
}

static void describe_key(const mbj_pose *pose, GLuint buffer, int which, mbj_gl_keys *keys) {
    float unit = mbj_gl_power_of_two(pose->model->exponent);
    keys->buffers[which] = buffer;
    for (int axis = 0; axis < 3; axis++) {
        keys->grids[which][axis] = (float)pose->origin[axis] * unit;
    }
    keys->grids[which][3] = unit * mbj_gl_power_of_two(pose->shift);
}

/* Making the buffer anew spares a wait for the GPU, which may still be reading it. */
static void upload_key(mbj_gl_animator *animator, int slot, const mbj_pose *pose, int key) {
    GLsizeiptr count = (GLsizeiptr)pose->model->vertex_count;
    if (!animator->keys[slot]) {
        glGenBuffers(1, &animator->keys[slot]);
    }
    glBindBuffer(GL_ARRAY_BUFFER, animator->keys[slot]);
    glBufferData(GL_ARRAY_BUFFER, count * (pose->normals ? 12 : 8), NULL, GL_DYNAMIC_DRAW);
    glBufferSubData(GL_ARRAY_BUFFER, 0, count * 8, pose->positions);
    if (pose->normals) {
        glBufferSubData(GL_ARRAY_BUFFER, count * 8, count * 4, pose->normals);
    }
    animator->held_keys[slot] = key;
}

static int holds_key(const mbj_gl_animator *animator, int slot, int key) {
    return animator->keys[slot] && animator->held_keys[slot] == key;
}

static GLuint hold_key(mbj_gl_animator *animator, const mbj_pose *pose, int key, int key_to_keep) {
    int slot = holds_key(animator, 1, key) ||
               (!holds_key(animator, 0, key) && holds_key(animator, 0, key_to_keep));
    if (!holds_key(animator, slot, key)) {
        upload_key(animator, slot, pose, key);
    }
    return animator->keys[slot];
}

static int pose_by_keys(mbj_gl_mesh *mesh, mbj_gl_animator *animator, const mbj_gl_motion *motion,
                        int lod, mbj_gl_keys *keys) {
    mbj_keys found;
    mbj_decode_keys(animator->players[0], motion->clips[0], motion->frames[0], lod, mesh->poses[0],
                    &found);
    if (found.from->is_hidden) {
        return 0;
    }
    if (lod != animator->held_lod) {
        animator->held_lod = lod;
        animator->held_keys[0] = animator->held_keys[1] = MBJ_NONE;
    }
    describe_key(found.from, hold_key(animator, found.from, found.from_key, found.to_key), 0, keys);
    describe_key(found.to, hold_key(animator, found.to, found.to_key, found.from_key), 1, keys);
    keys->weight = (float)found.weight / MBJ_ONE;
    return 1;
}

static void hold_still(const mbj_pose *pose, GLuint buffer, mbj_gl_keys *keys) {
    describe_key(pose, buffer, 0, keys);
    describe_key(pose, buffer, 1, keys);
    keys->weight = 0;
}

static void fade_keys(mbj_gl_mesh *mesh, mbj_gl_animator *animator, const mbj_gl_motion *motion,
                      int lod) {
    for (int i = 0; i < 2; i++) {
        mbj_play_keys(animator->players[i], motion->clips[i], motion->frames[i], lod,
                      mesh->poses[i]);
    }
    if (!mesh->poses[0]->is_hidden && !mesh->poses[1]->is_hidden) {
        mbj_mix_poses(mesh->poses[0], mesh->poses[1], motion->fade, mesh->poses[0]);
    }
}

/* Sets the palette of the item's mesh. */
static int pose_palette(mbj_gl *gl, const mbj_gl_item *item) {
    const mbj_model *model = item->mesh->model;
    mbj_matrix *palette = item->mesh->palette;
    mbj_gl_mesh *moved = item->wearer ? item->wearer : item->mesh;
    if (!mbj_gl_pose_joints(gl, moved, item->animator, &item->motion)) {
        return 0;
    }
    if (!item->wearer) {
        return 1;
    }
    mbj_matrix *matrices = moved->palette;
    for (int j = 0; j < moved->model->joint_count; j++) {
        mbj_joint_from_palette(moved->model, moved->palette, j, &matrices[j]);
    }
    if (item->swapped_joints) {
        mbj_mesh_swap_palette(moved->model, matrices, model, palette);
        return 1;
    }
    mbj_braid braid;
    mbj_get_braid(&item->asset->play, &braid);
    if (!mbj_hang_braid(&braid, moved->model, matrices, model, palette)) {
        return 0;
    }
    mbj_joint_palette(model, palette, palette);
    return 1;
}

int mbj_gl_pose_item(mbj_gl *gl, const mbj_gl_item *item, mbj_gl_keys *keys) {
    mbj_gl_mesh *mesh = item->mesh;
    mbj_gl_animator *animator = item->animator;
    const mbj_gl_motion *motion = &item->motion;
    int lod = item->lod;
    const mbj_model *model = mesh->model;
    int count = clip_count_in_play(motion);
    if (model->kind == MBJ_STATIC) {
        hold_still(model->rest, 0, keys);
        return 1;
    }
    if (model->kind == MBJ_SKINNED) {
        if (!pose_palette(gl, item) || !(mesh->skins_on_gpu || need_poses(gl, mesh, 1))) {
            return 0;
        }
        if (mesh->skins_on_gpu) {
            hold_still(model->rest, 0, keys);
            return 1;
        }
        mbj_skin_vertices(model, mesh->palette, lod, mesh->poses[0]);
    } else if (!need_players(gl, model, animator, count) || !need_poses(gl, mesh, count)) {
        return 0;
    } else if (count == 1) {
        return pose_by_keys(mesh, animator, motion, lod, keys);
    } else {
        fade_keys(mesh, animator, motion, lod);
    }
    upload_key(animator, 0, mesh->poses[0], MBJ_NONE);
    hold_still(mesh->poses[0], animator->keys[0], keys);
    return !mesh->poses[0]->is_hidden;
}

int mbj_gl_collision_box(mbj_gl_asset *asset, const mbj_gl_actor *actor, mbj_box *box) {
    mbj_gl_mesh *mesh = asset ? mbj_gl_need_mesh(asset, actor->entity.model) : NULL;
    if (!mesh || !need_players(asset->gl, mesh->model, &mesh->shared, 1) ||
        !need_poses(asset->gl, mesh, 1)) {
        return 0;
    }
    const mbj_machine *machine = &actor->machine;
    int clip = machine->model == actor->entity.model ? machine->clip : MBJ_NONE;
    mbj_play(mesh->shared.players[0], clip, machine->frame, 0, mesh->poses[0]);
    mbj_collision_box(mesh->poses[0], box);
    return 1;
}

void mbj_gl_forget_keys(mbj_gl_animator *animator) {
    animator->keys[0] = animator->keys[1] = 0;
}

void mbj_gl_free_animator(mbj_gl *gl, mbj_gl_animator *animator) {
    glDeleteBuffers(2, animator->keys);
    mbj_gl_release(gl, animator->players[0]);
    mbj_gl_release(gl, animator->players[1]);
}
