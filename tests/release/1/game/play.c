/* States what mbj_play() gives, and requires every other way of posing to agree with it. */
#include <math.h>

#include "game.h"

typedef struct Instance {
    const mbj_model *model;
    mbj_player *player;
    mbj_pose *pose, *other;
} Instance;

static void require_same_keys(Instance *it, int clip, uint32_t frame, int lod) {
    mbj_play_keys(it->player, clip, frame, lod, it->other);
    require_same_pose(it->pose, it->other);

    mbj_keys keys;
    mbj_decode_keys(it->player, clip, frame, lod, it->other, &keys);
    REQUIRE(keys.weight == frame % MBJ_ONE);
    REQUIRE(keys.weight == 0 || keys.from_key != keys.to_key);
    mbj_mix_poses(keys.from, keys.to, keys.weight, it->other);
    require_same_pose(it->pose, it->other);

    if (clip != MBJ_NONE) {
        size_t bytes = mbj_expanded_clip_bytes(it->model, clip);
        const mbj_expanded_clip *expanded =
            mbj_expand_clip(it->player, clip, lod, allocate(bytes), bytes);
        REQUIRE(expanded);
        mbj_play_expanded(expanded, frame, it->other);
        require_same_pose(it->pose, it->other);
    }
}

static void require_same_skin(Instance *it, int clip, uint32_t frame, int lod, mbj_box *box) {
    const mbj_model *model = it->model;
    REQUIRE(model->palette_count == model->joint_count + 1);
    mbj_transform *joints = allocate(model->joint_count * sizeof *joints);
    mbj_matrix *palette = allocate(model->palette_count * sizeof *palette);
    mbj_sample_joints(model, clip, frame, joints);
    mbj_joint_matrices(model, joints, palette);
    mbj_joint_palette(model, palette, palette);
    mbj_skin_vertices(model, palette, lod, it->other);
    require_same_pose(it->pose, it->other);
    mbj_skinned_bounds(model, palette, box);
}

static void state_frame(Instance *it, int clip, uint32_t frame, int lod) {
    fact(" pose clip %d frame %g lod %d", clip, (double)frame / MBJ_ONE, lod);
    mbj_play(it->player, clip, frame, lod, it->pose);
    if (it->pose->is_hidden) {
        fact("  hidden");
        return;
    }
    REQUIRE(it->pose->lod == lod);
    state_pose(it->pose);

    mbj_box box;
    mbj_key_bounds(it->model, clip, frame, &box);
    if (it->model->kind == MBJ_VERTEX_ANIMATED) {
        require_same_keys(it, clip, frame, lod);
    } else if (it->model->kind == MBJ_SKINNED && clip != MBJ_NONE) {
        require_same_skin(it, clip, frame, lod, &box);
    }
    require_within(it->pose, &box);
}

/* Aims at the middle of the first triangle, from a slant that no face of the samples lies along. */
static void state_ray(const mbj_pose *pose) {
    const mbj_model *model = pose->model;
    const mbj_part *part = &model->parts[0];
    mbj_ray ray = {.exponent = model->exponent};
    for (int axis = 0; axis < 3; axis++) {
        double middle = 0, reach = model->size * (0.11 + 0.17 * axis);
        for (int corner = 0; corner < 3; corner++) {
            middle +=
                coordinate(pose, model->indices[part->index_ranges[0].first + corner], axis) / 3;
        }
        ray.from[axis] = (int32_t)lround(middle + reach);
        ray.to[axis] = (int32_t)lround(middle - reach);
    }
    mbj_hit hit = {0};
    REQUIRE(mbj_raycast(pose, MBJ_NONE, &ray, &hit) && hit.model == model);
    fact(" ray hits part %d triangle %u", hit.part,
         hit.triangle - model->parts[hit.part].index_ranges[0].first / 3);
    double fraction = (double)hit.fraction / MBJ_RAY_END;
    fact_near("  at", &fraction, 1, 0.001);
    REQUIRE(!mbj_raycast(pose, hit.part, &ray, &hit));
}

void state_playing(const mbj_model *model) {
    Instance it = {model, new_player(model), new_pose(model), new_pose(model)};
    state_frame(&it, MBJ_NONE, 0, 0);
    state_ray(it.pose);
    if (model->rest) {
        require_same_pose(it.pose, model->rest);
    }

    int last_clip = model->clip_count - 1;
    mbj_clip clip;
    if (mbj_get_clip(model, last_clip, &clip) == MBJ_OK) {
        uint32_t last_frame = (clip.frame_count - 1) * MBJ_ONE;
        state_frame(&it, 0, 3 * MBJ_ONE, 0);
        state_frame(&it, last_clip, last_frame / 2 + MBJ_ONE / 4, model->lod_count - 1);
        state_frame(&it, last_clip, last_frame + MBJ_ONE / 2, 0);
    }
}
