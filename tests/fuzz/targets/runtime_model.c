/* Every function of mbj.h that takes a model, with indices in and out of range. */
#include "targets/runtime.h"

#include <string.h>

#include "mbj_private.h"

enum { MOST_EXPANDED_BYTES = 1 << 16, MOST_WORK_BYTES = 1 << 22, RIGHT_ANGLE = 90 * MBJ_ONE };
enum { CURSOR_MOVES = 6 };

/* Returns how many indices it has. */
static uint64_t check_part(Trial *trial, const mbj_model *model, const mbj_part *part) {
    uint64_t count = 0;
    touch_text(part->name);
    REQUIRE(is_index_or_none(part->material, trial->file.material_count));
    REQUIRE(is_within(part->vertices, model->vertex_count));
    for (int lod = 0; lod < model->lod_count; lod++) {
        mbj_range range = part->index_ranges[lod];
        REQUIRE(is_within(range, model->index_count) && range.count % 3 == 0);
        count += range.count;
        for (uint32_t i = 0; i < range.count; i++) {
            REQUIRE(model->indices[range.first + i] < part->vertices.count);
        }
    }
    for (int j = 0; j < part->joint_count; j++) {
        REQUIRE(part->joints[j] < model->palette_count);
    }
    return count;
}

static void check_vertex_joints(Trial *trial, const mbj_model *model) {
    uint8_t *joints = trial_memory(trial, model->vertex_count, 4);
    mbj_get_vertex_joints(model, joints);
    for (int p = 0; p < model->part_count && model->kind == MBJ_SKINNED; p++) {
        const mbj_part *part = &model->parts[p];
        for (size_t i = 0; i < 4 * (size_t)part->vertices.count; i++) {
            REQUIRE(joints[4 * (size_t)part->vertices.first + i] < part->joint_count);
        }
    }
}

static void check_mesh(Trial *trial, const mbj_model *model) {
    size_t vertices = model->vertex_count;
    REQUIRE(model->lod_count >= 1 && model->lod_count <= MBJ_MAX_LODS);
    touch_text(model->name);
    touch_bytes(model->uvs, model->uvs ? 2 * sizeof(uint16_t) * vertices : 0);
    touch_bytes(model->colors, model->colors ? 4 * vertices : 0);
    touch_bytes(model->weights, model->weights ? 4 * sizeof(int16_t) * vertices : 0);
    for (int lod = 0; lod < model->lod_count; lod++) {
        REQUIRE(model->lods[lod].vertex_count <= vertices);
    }
    uint64_t indices = 0;
    for (int p = 0; p < model->part_count; p++) {
        indices += check_part(trial, model, &model->parts[p]);
    }
    REQUIRE(indices == model->index_count);
    check_vertex_joints(trial, model);
    mbj_animate_uvs(model, trial_roll(trial), TRIAL_NEW(trial, uint16_t, 2 * vertices));
    int lod = mbj_pick_lod(model, trial_roll(trial), trial_roll(trial) % (2 * RIGHT_ANGLE),
                           trial_roll(trial), trial_roll(trial));
    REQUIRE(is_index(lod, model->lod_count));
}

static void check_names(Trial *trial, const mbj_model *model) {
    for (int s = -1; is_tried(s, model->skin_count, MOST_TRIED); s++) {
        int found = mbj_find_skin(model, mbj_skin_name(model, s));
        REQUIRE(is_index_or_none(found, model->skin_count));
        for (int p = -1; is_tried(p, model->part_count, MOST_TRIED); p++) {
            REQUIRE(is_index_or_none(mbj_part_material(model, p, s), trial->file.material_count));
            REQUIRE(is_index_or_none(mbj_part_texture(model, p, s), trial->file.texture_count));
        }
    }
    for (int j = -1; is_tried(j, model->joint_count, MOST_TRIED_ROWS); j++) {
        int found = mbj_find_joint(model, mbj_joint_name(model, j));
        REQUIRE(is_index_or_none(found, model->joint_count));
        REQUIRE(is_index_or_none(mbj_joint_parent(model, j), j));
    }
}

static void use_pose(Trial *trial, const mbj_pose *pose) {
    const mbj_model *model = pose->model;
    REQUIRE(is_index(pose->lod, model->lod_count));
    touch_bytes(pose->positions, 4 * sizeof(int16_t) * model->vertex_count);
    touch_bytes(pose->normals, pose->normals ? 4 * (size_t)model->vertex_count : 0);
    mbj_ray ray = {.exponent = model->exponent + (int)(trial_roll(trial) % 3) - 1};
    uint32_t shift = trial_roll(trial) % 20;
    for (int axis = 0; axis < 3; axis++) {
        ray.from[axis] = (int32_t)trial_roll(trial) >> shift;
        ray.to[axis] = ~ray.from[axis];
    }
    mbj_hit hit = {0};
    if (mbj_raycast(pose, (int)(trial_roll(trial) % 3) - 1, &ray, &hit)) {
        REQUIRE(is_index(hit.part, model->part_count) && hit.fraction <= MBJ_RAY_END);
        REQUIRE(hit.triangle < model->index_count / 3);
    }
}

typedef struct {
    const mbj_model *model;
    mbj_player *player;
    mbj_pose *pose, *other_pose;
    int clip, lod;
    uint32_t frame;
} Stage;

static void try_keys(Trial *trial, const Stage *stage) {
    mbj_play_keys(stage->player, stage->clip, stage->frame, stage->lod, stage->other_pose);
    mbj_keys keys = {0};
    mbj_decode_keys(stage->player, stage->clip, stage->frame, stage->lod, stage->other_pose, &keys);
    if (keys.from && keys.to) {
        mbj_mix_poses(keys.from, keys.to, keys.weight, stage->other_pose);
    }
    size_t bytes = mbj_expanded_clip_bytes(stage->model, stage->clip);
    if (bytes <= MOST_EXPANDED_BYTES) {
        const mbj_expanded_clip *expanded = mbj_expand_clip(stage->player, stage->clip, stage->lod,
                                                            trial_memory(trial, bytes, 1), bytes);
        if (expanded) {
            mbj_play_expanded(expanded, stage->frame, stage->other_pose);
        }
    }
}

static void try_joints(Trial *trial, const Stage *stage, const mbj_model *other) {
    const mbj_model *model = stage->model;
    mbj_transform *joints = TRIAL_NEW(trial, mbj_transform, model->joint_count);
    mbj_transform *second = TRIAL_NEW(trial, mbj_transform, model->joint_count);
    mbj_matrix *matrices = TRIAL_NEW(trial, mbj_matrix, model->joint_count);
    mbj_matrix *palette = TRIAL_NEW(trial, mbj_matrix, model->palette_count);
    mbj_sample_joints(model, stage->clip, stage->frame, joints);
    mbj_sample_joints(model, 0, MBJ_ONE / 3, second);
    mbj_mix_joints(model, joints, second, trial_roll(trial) % (2 * MBJ_ONE), stage->clip);
    mbj_joint_matrices(model, stage->clip < 0 ? NULL : joints, matrices);
    if (trial_roll(trial) % 2) {
        mbj_joint_palette(model, matrices, palette);
    } else {
        mbj_build_palette(model, joints, palette);
    }
    mbj_joint_from_palette(model, palette, stage->clip, TRIAL_NEW(trial, mbj_matrix, 1));
    mbj_skin_vertices(model, palette, stage->lod, stage->other_pose);
    mbj_box box;
    mbj_skinned_bounds(model, palette, &box);

    int16_t *map = TRIAL_NEW(trial, int16_t, model->joint_count);
    REQUIRE(is_index(mbj_match_joints(model, other, map), model->joint_count + 1));
    for (int j = 0; j < model->joint_count; j++) {
        REQUIRE(is_index_or_none(map[j], other->joint_count));
    }
    mbj_transform *moved = TRIAL_NEW(trial, mbj_transform, other->joint_count);
    mbj_retarget_joints(model, joints, map, other, moved);
    mbj_joint_matrices(other, moved, TRIAL_NEW(trial, mbj_matrix, other->joint_count));
}

/* However damaged the file and wild the times, a player gives what a fresh start gives. */
static void try_cursor(Trial *trial, const Stage *stage) {
    const mbj_model *model = stage->model;
    mbj_transform *kept = TRIAL_NEW(trial, mbj_transform, model->joint_count);
    mbj_transform *fresh = TRIAL_NEW(trial, mbj_transform, model->joint_count);
    uint32_t frame = trial_roll(trial) % 2 ? stage->frame : 0;
    for (int i = 0; i < CURSOR_MOVES && model->joint_count > 0; i++) {
        mbj_play_joints(stage->player, stage->clip, frame, kept);
        mbj_sample_joints(model, stage->clip, frame, fresh);
        REQUIRE(memcmp(kept, fresh, (size_t)model->joint_count * sizeof *kept) == 0);
        frame += trial_roll(trial) >> trial_roll(trial) % 20;
    }
}

/* Damage can leave points of a key unwritten, and each player then has leftovers of its own. */
static bool writes_every_point(const mbj_model *model) {
    const mbj_loaded *loaded = mbj_inside(model);
    return loaded->lod_points[0] == loaded->point_count && loaded->normal_mode != MBJ_NORMALS_TABLE;
}

/* However wild the times, a lean player gives what an ordinary one gives. */
static void try_both_players(Trial *trial, const Stage *stage) {
    const mbj_model *model = stage->model;
    size_t bytes = mbj_player_bytes(model), lean_bytes = mbj_lean_player_bytes(model);
    mbj_player *player = mbj_init_player(model, trial_memory(trial, bytes, 1), bytes);
    mbj_player *lean = mbj_init_lean_player(model, trial_memory(trial, lean_bytes, 1), lean_bytes);
    mbj_pose *a = stage->pose, *b = stage->other_pose;
    size_t values = 4 * (size_t)model->vertex_count;
    for (int i = 0; i < CURSOR_MOVES; i++) {
        int clip = (int)(trial_roll(trial) % (uint32_t)(model->clip_count + 1));
        uint32_t frame = trial_roll(trial) >> trial_roll(trial) % 20;
        mbj_play_keys(player, clip, frame, 0, a);
        mbj_play_keys(lean, clip, frame, 0, b);
        REQUIRE(a->is_hidden == b->is_hidden);
        if (!a->is_hidden) {
            REQUIRE(memcmp(a->origin, b->origin, sizeof a->origin) == 0);
            REQUIRE(memcmp(a->positions, b->positions, values * sizeof(int16_t)) == 0);
            REQUIRE(!a->normals || memcmp(a->normals, b->normals, values) == 0);
        }
    }
}

static void try_clip(Trial *trial, Stage *stage, const mbj_model *other) {
    const mbj_model *model = stage->model;
    mbj_clip clip;
    if (mbj_get_clip(model, stage->clip, &clip) == MBJ_OK) {
        REQUIRE(is_index_or_none(mbj_find_clip(model, clip.name), model->clip_count));
    }
    REQUIRE(is_index_or_none(mbj_rest_clip(model), model->clip_count));
    stage->lod = (int)(trial_roll(trial) % (uint32_t)(model->lod_count + 2)) - 1;
    stage->frame = mbj_clip_frame(model, stage->clip, trial_roll(trial),
                                  (mbj_repeat)(trial_roll(trial) % (MBJ_ONCE + 1)));
    mbj_play(stage->player, stage->clip, stage->frame, stage->lod, stage->pose);
    mbj_play(stage->player, stage->clip, trial_roll(trial), stage->lod, stage->other_pose);
    mbj_mix_poses(stage->pose, stage->other_pose, trial_roll(trial) % (2 * MBJ_ONE), stage->pose);
    use_pose(trial, stage->pose);
    mbj_box box;
    mbj_key_bounds(model, stage->clip, stage->frame, &box);
    mbj_play_bounds(stage->player, stage->clip, stage->frame, &box);
    try_keys(trial, stage);
    try_cursor(trial, stage);
    try_joints(trial, stage, other);
}

void trial_model(Trial *trial, const mbj_model *model, const mbj_model *other) {
    check_mesh(trial, model);
    check_names(trial, model);
    if (model->rest) {
        use_pose(trial, model->rest);
    }
    bool is_lean = trial_roll(trial) % 2;
    size_t player_bytes = is_lean ? mbj_lean_player_bytes(model) : mbj_player_bytes(model);
    size_t pose_bytes = mbj_pose_bytes(model);
    REQUIRE(player_bytes <= MOST_WORK_BYTES && pose_bytes <= MOST_WORK_BYTES);
    Stage stage = {
        .model = model,
        .player = (is_lean ? mbj_init_lean_player : mbj_init_player)(
            model, trial_memory(trial, player_bytes, 1), player_bytes),
        .pose = mbj_init_pose(model, trial_memory(trial, pose_bytes, 1), pose_bytes),
        .other_pose = mbj_init_pose(model, trial_memory(trial, pose_bytes, 1), pose_bytes),
    };
    REQUIRE(stage.player && stage.pose && stage.other_pose);
    for (stage.clip = -1; is_tried(stage.clip, model->clip_count, MOST_TRIED); stage.clip++) {
        try_clip(trial, &stage, other);
    }
    if (model->kind == MBJ_VERTEX_ANIMATED && writes_every_point(model)) {
        try_both_players(trial, &stage);
    }
}
