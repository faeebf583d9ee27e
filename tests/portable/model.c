/* Plays every clip of a model at every level of detail, in each way that the runtime offers. */
#include "hash.h"

enum { RAYS_PER_CLIP = 8, UV_STEPS = 4 };

typedef struct Stage {
    Hasher *hasher;
    const mbj_model *model;
    mbj_player *player, *lean_player;
    mbj_pose *pose, *other;
    int lod;
    uint8_t *is_drawn; /* per vertex: the others are left as they were, or hold a kernel's spill */
    mbj_transform *joints, *other_joints;
    mbj_matrix *palette;
} Stage;

/* Odd, so that no low bit of a weight is spared. */
static uint32_t pick_fraction(Hasher *hasher) {
    return (uint32_t)pick(hasher, 0, MBJ_ONE - 1) | 1;
}

static void choose_lod(Stage *stage, int lod) {
    const mbj_model *model = stage->model;
    stage->lod = lod;
    for (uint32_t v = 0; v < model->vertex_count; v++) {
        stage->is_drawn[v] = 0;
    }
    for (int p = 0; p < model->part_count; p++) {
        const mbj_part *part = &model->parts[p];
        for (uint32_t i = 0; i < part->index_ranges[lod].count; i++) {
            uint32_t vertex =
                part->vertices.first + model->indices[part->index_ranges[lod].first + i];
            hash_value(stage->hasher, vertex);
            stage->is_drawn[vertex] = 1;
        }
    }
}

static void hash_pose(const Stage *stage, const mbj_pose *pose) {
    Hasher *hasher = stage->hasher;
    hash_value(hasher, pose->is_hidden);
    if (pose->is_hidden) {
        return;
    }
    hash_values(hasher, pose->origin, 3);
    hash_value(hasher, pose->shift);
    for (uint32_t i = 0; i < 4 * stage->model->vertex_count; i++) {
        if (stage->is_drawn[i / 4]) {
            hash_value(hasher, pose->positions[i]);
            hash_value(hasher, pose->normals ? pose->normals[i] : 0);
        }
    }
}

/* Each ray crosses the box from one face to the opposite one. */
static void hash_rays(const Stage *stage, const mbj_box *box) {
    for (int i = 0; i < RAYS_PER_CLIP; i++) {
        mbj_ray ray;
        ray.exponent = stage->model->exponent;
        for (int axis = 0; axis < 3; axis++) {
            int32_t low = box->min[axis];
            int32_t high = box->max[axis];
            ray.from[axis] = axis == i % 3 ? low - 1 : pick(stage->hasher, low, high);
            ray.to[axis] = axis == i % 3 ? high + 1 : pick(stage->hasher, low, high);
        }
        mbj_hit hit = {NULL, 0, 0, 0};
        hash_value(stage->hasher, mbj_raycast(stage->pose, MBJ_NONE, &ray, &hit));
        hash_value(stage->hasher, hit.triangle);
        hash_value(stage->hasher, hit.fraction);
    }
}

void hash_joints(Hasher *hasher, const mbj_model *model, const mbj_transform *joints) {
    for (int j = 0; j < model->joint_count; j++) {
        hash_values(hasher, joints[j].rotation, 4);
        hash_values(hasher, joints[j].translation, 3);
        hash_values(hasher, joints[j].stretch, 3);
    }
}

/* Layers the next clip over this one, from a random joint or over all, and skins the result. */
static void hash_skeleton(const Stage *stage, int clip, uint32_t frame) {
    Hasher *hasher = stage->hasher;
    const mbj_model *model = stage->model;
    mbj_play_joints(stage->player, clip, frame, stage->joints);
    mbj_sample_joints(model, clip + 1, frame, stage->other_joints);
    int root = (int)pick(hasher, MBJ_NONE, model->joint_count - 1);
    mbj_mix_joints(model, stage->joints, stage->other_joints, pick_fraction(hasher), root);
    hash_joints(hasher, model, stage->joints);

    if (pick(hasher, 0, 1)) {
        mbj_build_palette(model, stage->joints, stage->palette);
    } else {
        mbj_joint_matrices(model, stage->joints, stage->palette);
        mbj_joint_palette(model, stage->palette, stage->palette);
    }
    for (int row = 0; row < 3 * model->palette_count; row++) {
        hash_values(hasher, stage->palette[row / 3].m[row % 3], 4);
    }
    mbj_box box;
    mbj_skinned_bounds(model, stage->palette, &box);
    hash_box(hasher, &box);
    mbj_skin_vertices(model, stage->palette, stage->lod, stage->other);
    hash_pose(stage, stage->other);
}

static void hash_keys(const Stage *stage, int clip, uint32_t frame,
                      const mbj_expanded_clip *expanded) {
    mbj_keys keys;
    mbj_decode_keys(stage->player, clip, frame, stage->lod, stage->other, &keys);
    hash_value(stage->hasher, keys.weight);
    hash_pose(stage, keys.from);
    hash_pose(stage, keys.to);
    mbj_play_keys(stage->lean_player, clip, frame, stage->lod, stage->other);
    hash_pose(stage, stage->other);
    mbj_play_expanded(expanded, frame, stage->other);
    hash_pose(stage, stage->other);
}

static void hash_frame(const Stage *stage, int clip, uint32_t frame, mbj_box *box) {
    mbj_play(stage->player, clip, frame, stage->lod, stage->pose);
    hash_pose(stage, stage->pose);
    mbj_key_bounds(stage->model, clip, frame, box);
    hash_box(stage->hasher, box);

    mbj_play(stage->player, clip + 1, frame, stage->lod, stage->other);
    mbj_mix_poses(stage->pose, stage->other, pick_fraction(stage->hasher), stage->other);
    hash_pose(stage, stage->other);
}

static void hash_clip(const Stage *stage, int clip) {
    Hasher *hasher = stage->hasher;
    const mbj_model *model = stage->model;
    size_t mark = hasher->used;
    mbj_clip facts;
    uint32_t frames = mbj_get_clip(model, clip, &facts) == MBJ_OK ? facts.frame_count : 1;

    const mbj_expanded_clip *expanded = NULL;
    if (model->kind == MBJ_VERTEX_ANIMATED && clip != MBJ_NONE) {
        size_t bytes = mbj_expanded_clip_bytes(model, clip);
        expanded = mbj_expand_clip(stage->player, clip, stage->lod, take(hasher, bytes), bytes);
        hasher->failed |= !expanded;
    }
    mbj_box box = {{0, 0, 0}, {0, 0, 0}};
    for (uint32_t step = 0; step < 2 * frames; step++) {
        uint32_t frame = step / 2 * MBJ_ONE + (step % 2 ? pick_fraction(hasher) : 0);
        hash_frame(stage, clip, frame, &box);
        if (expanded) {
            hash_keys(stage, clip, frame, expanded);
        }
        if (model->kind == MBJ_SKINNED) {
            hash_skeleton(stage, clip, frame);
        }
        uint32_t milliseconds = (uint32_t)pick(hasher, 0, INT32_MAX) >> step % 32;
        hash_value(hasher, mbj_clip_frame(model, clip, milliseconds, (mbj_repeat)(step % 3)));
    }
    hash_rays(stage, &box);
    hasher->used = mark;
}

static void hash_mesh(Hasher *hasher, const mbj_model *model) {
    uint16_t *uvs = (uint16_t *)take(hasher, 2 * model->vertex_count * sizeof *uvs);
    for (uint32_t step = 0; step < UV_STEPS && model->uvs; step++) {
        const uint16_t *shown = mbj_animate_uvs(model, step, uvs) ? uvs : model->uvs;
        for (uint32_t i = 0; i < 2 * model->vertex_count; i++) {
            hash_value(hasher, shown[i]);
        }
    }
    for (uint32_t i = 0; i < 4 * model->vertex_count; i++) {
        hash_value(hasher, model->colors ? model->colors[i] : 0);
        hash_value(hasher, model->weights ? model->weights[i] : 0);
    }
    for (uint32_t distance = 1; distance < UINT32_MAX / 2; distance *= 2) {
        hash_value(hasher, mbj_pick_lod(model, distance, 60 * MBJ_ONE, 720, MBJ_ONE));
    }
}

/* Onto the model itself, which still takes every step of the arithmetic. */
static void hash_retargeting(const Stage *stage) {
    const mbj_model *model = stage->model;
    int16_t *map = (int16_t *)take(stage->hasher, (size_t)model->joint_count * sizeof *map);
    hash_value(stage->hasher, mbj_match_joints(model, model, map));
    mbj_sample_joints(model, 0, pick_fraction(stage->hasher), stage->joints);
    mbj_retarget_joints(model, stage->joints, map, model, stage->other_joints);
    hash_joints(stage->hasher, model, stage->other_joints);
}

void hash_model(Hasher *hasher, const mbj_model *model) {
    size_t player_bytes = mbj_player_bytes(model);
    size_t lean_bytes = mbj_lean_player_bytes(model);
    size_t pose_bytes = mbj_pose_bytes(model);
    size_t joint_bytes = (size_t)model->joint_count * sizeof(mbj_transform);
    Stage stage;
    stage.hasher = hasher;
    stage.model = model;
    stage.player = mbj_init_player(model, take(hasher, player_bytes), player_bytes);
    stage.lean_player = mbj_init_lean_player(model, take(hasher, lean_bytes), lean_bytes);
    stage.pose = mbj_init_pose(model, take(hasher, pose_bytes), pose_bytes);
    stage.other = mbj_init_pose(model, take(hasher, pose_bytes), pose_bytes);
    stage.is_drawn = (uint8_t *)take(hasher, model->vertex_count);
    stage.joints = (mbj_transform *)take(hasher, joint_bytes);
    stage.other_joints = (mbj_transform *)take(hasher, joint_bytes);
    stage.palette = (mbj_matrix *)take(hasher, (size_t)model->palette_count * sizeof(mbj_matrix));

    hash_mesh(hasher, model);
    for (int lod = 0; lod < model->lod_count; lod++) {
        choose_lod(&stage, lod);
        for (int clip = MBJ_NONE; clip < model->clip_count; clip++) {
            hash_clip(&stage, clip);
        }
    }
    if (model->kind == MBJ_SKINNED) {
        hash_retargeting(&stage);
    }
}
