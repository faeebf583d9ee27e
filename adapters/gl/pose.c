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

static int are_same_motions(const mbj_gl_motion *a, const mbj_gl_motion *b) {
    return a->clips[0] == b->clips[0] && a->frames[0] == b->frames[0] && a->fade == b->fade &&
           a->clips[1] == b->clips[1] && a->frames[1] == b->frames[1];
}

int mbj_gl_pose_joints(mbj_gl *gl, mbj_gl_mesh *mesh, mbj_gl_animator *animator,
                       const mbj_gl_motion *motion) {
    if (mesh->has_palette && are_same_motions(&mesh->motion, motion)) {
        return 1;
    }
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
    mesh->motion = *motion;
    mesh->has_palette = 1;
    mesh->has_matrices = 0;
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
    GLsizeiptr position_bytes = count * MBJ_GL_POSITION_BYTES;
    GLsizeiptr normal_bytes = pose->normals ? count * MBJ_GL_NORMAL_BYTES : 0;
    if (!animator->keys[slot]) {
        glGenBuffers(1, &animator->keys[slot]);
    }
    glBindBuffer(GL_ARRAY_BUFFER, animator->keys[slot]);
    glBufferData(GL_ARRAY_BUFFER, position_bytes + normal_bytes, NULL, GL_DYNAMIC_DRAW);
    glBufferSubData(GL_ARRAY_BUFFER, 0, position_bytes, pose->positions);
    if (pose->normals) {
        glBufferSubData(GL_ARRAY_BUFFER, position_bytes, normal_bytes, pose->normals);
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

/* For vertices that the CPU has posed. */
static int upload_pose(mbj_gl_animator *animator, const mbj_pose *pose, mbj_gl_keys *keys) {
    upload_key(animator, 0, pose, MBJ_NONE);
    hold_still(pose, animator->keys[0], keys);
    return !pose->is_hidden;
}

static int pose_vertex_animation(mbj_gl *gl, const mbj_gl_item *item, mbj_gl_keys *keys) {
    mbj_gl_mesh *mesh = item->mesh;
    const mbj_gl_motion *motion = &item->motion;
    int count = clip_count_in_play(motion);
    if (!need_players(gl, mesh->model, item->animator, count) || !need_poses(gl, mesh, count)) {
        return 0;
    }
    if (count == 1) {
        return pose_by_keys(mesh, item->animator, motion, item->lod, keys);
    }
    for (int i = 0; i < count; i++) {
        mbj_play_keys(item->animator->players[i], motion->clips[i], motion->frames[i], item->lod,
                      mesh->poses[i]);
    }
    if (!mesh->poses[0]->is_hidden && !mesh->poses[1]->is_hidden) {
        mbj_mix_poses(mesh->poses[0], mesh->poses[1], motion->fade, mesh->poses[0]);
    }
    return upload_pose(item->animator, mesh->poses[0], keys);
}

/* Sets the palette of a swapped mesh or a braid, from its wearer's joints. */
static int follow_wearer(mbj_gl *gl, const mbj_gl_item *item) {
    mbj_gl_mesh *mesh = item->mesh;
    mbj_gl_mesh *wearer = item->wearer;
    if (!mbj_gl_pose_joints(gl, wearer, item->animator, &item->motion)) {
        return 0;
    }
    if (!wearer->has_matrices) {
        mbj_joint_matrices(wearer->model, wearer->joints[0], wearer->matrices);
        wearer->has_matrices = 1;
    }
    mesh->has_palette = 0; /* for any motion of its own */
    if (item->swapped_joints) {
        mbj_mesh_swap_palette(wearer->model, wearer->matrices, mesh->model, mesh->palette);
        return 1;
    }
    mbj_braid braid;
    mbj_get_braid(&item->asset->play, &braid);
    if (!mbj_hang_braid(&braid, wearer->model, wearer->matrices, mesh->model, mesh->palette)) {
        return 0;
    }
    mbj_joint_palette(mesh->model, mesh->palette, mesh->palette);
    return 1;
}

static int pose_skeleton(mbj_gl *gl, const mbj_gl_item *item, mbj_gl_keys *keys) {
    mbj_gl_mesh *mesh = item->mesh;
    int is_posed = item->wearer ? follow_wearer(gl, item)
                                : mbj_gl_pose_joints(gl, mesh, item->animator, &item->motion);
    if (is_posed && mesh->skins_on_gpu) {
        hold_still(mesh->model->rest, 0, keys);
        return 1;
    }
    if (!is_posed || !need_poses(gl, mesh, 1)) {
        return 0;
    }
    mbj_skin_vertices(mesh->model, mesh->palette, item->lod, mesh->poses[0]);
    return upload_pose(item->animator, mesh->poses[0], keys);
}

int mbj_gl_pose_item(mbj_gl *gl, const mbj_gl_item *item, mbj_gl_keys *keys) {
    const mbj_model *model = item->mesh->model;
    if (model->kind == MBJ_STATIC) {
        hold_still(model->rest, 0, keys);
        return 1;
    }
    return model->kind == MBJ_SKINNED ? pose_skeleton(gl, item, keys)
                                      : pose_vertex_animation(gl, item, keys);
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
    mbj_gl_drop_waiting(gl, animator);
    glDeleteBuffers(2, animator->keys);
    mbj_gl_release(gl, animator->players[0]);
    mbj_gl_release(gl, animator->players[1]);
}
