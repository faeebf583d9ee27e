/* Playing vertex animation. */
#include "packed/packed.h"

#include <string.h>

TestSuite(keys, .init = fixture_start, .fini = fixture_finish);

#define FRAMES(count) ((uint32_t)((count)*MBJ_ONE))

/* Its Z is its frame's number, to within 0.02. */
static Model slider(void) {
    Model model = sheet_model(4);
    animate_points(&model, 10, slide);
    add_clip(&model, "run", 4, 4)->loops = true;
    add_clip(&model, "fade", 8, 4);
    add_clip(&model, "gone", 20, 2);
    return model;
}

enum { ALL, RUN, FADE, GONE };

static void assert_depth(const mbj_pose *pose, float z) {
    cr_assert_not(pose->is_hidden);
    assert_near(unpack_position(pose, vertex_at(pose->model, 1, 1)), (Vec3){4, 4, z}, 0.021F);
}

static void assert_same_vertices(const mbj_pose *a, const mbj_pose *b) {
    cr_assert_arr_eq(a->origin, b->origin, sizeof a->origin);
    cr_assert_arr_eq(a->positions, b->positions, 8 * a->model->vertex_count);
    cr_assert_arr_eq(a->normals, b->normals, 4 * a->model->vertex_count);
}

Test(keys, clips_by_name) {
    const mbj_model *model = play_model(slider()).model;
    mbj_clip clip;
    cr_assert_eq(mbj_find_clip(model, "run"), RUN);
    cr_assert_eq(mbj_find_clip(model, "walk"), MBJ_NONE);
    cr_assert_eq(mbj_get_clip(model, RUN, &clip), MBJ_OK);
    cr_assert(clip.first_frame == 4 && clip.frame_count == 4 && clip.fps == FRAMES(10) &&
              clip.loops);
}

Test(keys, time_to_frame) {
    const mbj_model *model = play_model(slider()).model;
    cr_assert_eq(mbj_clip_frame(model, RUN, 350, MBJ_AS_STORED), FRAMES(3.5));
    cr_assert_eq(mbj_clip_frame(model, RUN, 450, MBJ_AS_STORED), FRAMES(0.5));
    cr_assert_eq(mbj_clip_frame(model, RUN, 450, MBJ_ONCE), FRAMES(3));
    cr_assert_eq(mbj_clip_frame(model, ALL, 1250, MBJ_AS_STORED), FRAMES(9));
    cr_assert_eq(mbj_clip_frame(model, ALL, 4000000250U, MBJ_LOOP), FRAMES(2.5));
    cr_assert_eq(mbj_clip_frame(model, MBJ_NONE, 450, MBJ_LOOP), 0);
}

Test(keys, between_keys_round_the_loop_and_past_the_end) {
    static const float frames[][2] = {
        {0, 4}, {1.25F, 5.25F}, {1.75F, 5.75F}, {3.5F, 5.5F}, {99, 7}};
    Played played = play_model(slider());
    for (size_t i = 0; i < COUNT_OF(frames); i++) {
        mbj_play_keys(played.player, RUN, FRAMES(frames[i][0]), 0, played.pose);
        assert_depth(played.pose, frames[i][1]);
    }
    mbj_play_keys(played.player, 77, FRAMES(2), -3, played.pose);
    assert_depth(played.pose, 0);
}

Test(keys, hidden_past_the_last_key) {
    Played played = play_model(slider());
    mbj_play(played.player, FADE, FRAMES(1.5), 0, played.pose);
    assert_depth(played.pose, 9);
    mbj_play(played.player, FADE, FRAMES(2), 0, played.pose);
    cr_assert(played.pose->is_hidden);
    mbj_play(played.player, GONE, 0, 0, played.pose);
    cr_assert(played.pose->is_hidden);

    mbj_pose *shown = new_pose(played.model);
    mbj_play(played.player, RUN, 0, 0, shown);
    mbj_mix_poses(shown, played.pose, FRAMES(0.25), shown);
    assert_depth(shown, 4);
}

Test(keys, cross_fade_in_place) {
    Model model = slider();
    add_coarse_lod(&model, 4, 0);
    Played played = play_model(model);
    mbj_pose *other = new_pose(played.model);
    for (int quarters = 0; quarters <= 5; quarters++) {
        mbj_play(played.player, ALL, FRAMES(1), 0, played.pose);
        mbj_play(played.player, RUN, FRAMES(1), 0, other);
        mbj_mix_poses(played.pose, other, FRAMES(quarters / 4.0), played.pose);
        assert_same_triangles(played.pose, &model, (Moment){0, 1 + fminf((float)quarters, 4)},
                              0.021F);
    }
}

Test(keys, a_seek_gives_the_same_bits_as_playing_through) {
    Model model = sheet_model(5);
    add_coarse_lod(&model, 5, 0);
    animate_points(&model, 30, ripple);
    Played played = play_model(model);
    size_t bytes = mbj_expanded_clip_bytes(played.model, ALL);
    const mbj_expanded_clip *expanded =
        mbj_expand_clip(played.player, ALL, 0, arena_alloc(job->arena, bytes, 1), bytes);
    mbj_pose *wanted = new_pose(played.model);
    for (int i = 0; i < 200; i++) {
        uint32_t frame = random_below(FRAMES(31));
        if (random_below(4) == 0) {
            mbj_play(played.player, ALL, random_below(FRAMES(30)), 1, played.pose);
        }
        mbj_play(played.player, ALL, frame, 0, played.pose);
        mbj_play_expanded(expanded, frame, wanted);
        assert_same_vertices(played.pose, wanted);
    }
}

Test(keys, expanded_clips_hide_and_refuse) {
    Played played = play_model(slider());
    size_t bytes = mbj_expanded_clip_bytes(played.model, FADE);
    void *memory = arena_alloc(job->arena, bytes, 1);
    cr_assert_null(mbj_expand_clip(played.player, FADE, 0, memory, bytes / 2));
    cr_assert_null(mbj_expand_clip(played.player, MBJ_NONE, 0, memory, bytes));
    const mbj_expanded_clip *clip = mbj_expand_clip(played.player, FADE, 0, memory, bytes);
    mbj_play_expanded(clip, FRAMES(3), played.pose);
    cr_assert(played.pose->is_hidden);
    mbj_play_expanded(clip, FRAMES(0.5), played.pose);
    assert_depth(played.pose, 8.5F);
}

Test(keys, two_keys_for_a_shader) {
    Played played = play_model(slider());
    mbj_keys keys;
    mbj_decode_keys(played.player, RUN, FRAMES(3.25), 0, played.pose, &keys);
    assert_depth(keys.from, 7);
    assert_depth(keys.to, 4);
    cr_assert(keys.weight == FRAMES(0.25) && keys.from_key == 7 && keys.to_key == 4);
}

static mbj_player *new_lean_player(const mbj_model *model) {
    size_t bytes = mbj_lean_player_bytes(model);
    return mbj_init_lean_player(model, arena_alloc(job->arena, bytes, 1), bytes);
}

static void assert_same_drawn(const mbj_pose *a, const mbj_pose *b) {
    const mbj_model *model = a->model;
    cr_assert(a->is_hidden == b->is_hidden && a->lod == b->lod);
    if (a->is_hidden) {
        return;
    }
    bool is_same = memcmp(a->origin, b->origin, sizeof a->origin) == 0;
    for (const mbj_part *part = model->parts; part < model->parts + model->part_count; part++) {
        mbj_range range = part->index_ranges[a->lod];
        for (uint32_t i = range.first; i < range.first + range.count; i++) {
            size_t at = 4 * (size_t)(part->vertices.first + model->indices[i]);
            is_same &= memcmp(a->positions + at, b->positions + at, sizeof(int16_t[4])) == 0;
            is_same &= !a->normals || memcmp(a->normals + at, b->normals + at, 4) == 0;
        }
    }
    cr_assert(is_same);
}

/* Sheets of these sizes leave every remainder to the loops that take several values at once. */
Test(keys, a_lean_player_gives_what_a_new_ordinary_one_gives) {
    for (uint32_t side = 1; side <= 6; side++) {
        Model model = sheet_model(side);
        add_coarse_lod(&model, side, 0);
        model.lods[0].triangles[0].corners[0].uv.u = 0.25F;
        animate_points(&model, 20, ripple);
        add_clip(&model, "fade", 17, 6);
        Asset asset = asset_of(model);
        Played played = play_asset(&asset, (PackOptions){.normals = NORMALS_TABLE + side % 3});
        mbj_player *lean = new_lean_player(played.model);
        mbj_pose *pose = new_pose(played.model);
        int clip = ALL, lod = 0;
        uint32_t frame = 0;
        for (int i = 0; i < 300; i++) {
            frame += random_below(FRAMES(1));
            if (random_below(4) == 0) {
                clip = (int)random_below(4) - 1;
                lod = (int)random_below(4) - 1;
                frame = random_below(random_below(8) ? FRAMES(20) : UINT32_MAX);
            }
            mbj_init_player(played.model, played.player, mbj_player_bytes(played.model));
            mbj_play(played.player, clip, frame, lod, played.pose);
            mbj_play(lean, clip, frame, lod, pose);
            assert_same_drawn(pose, played.pose);
        }
    }
}

Test(keys, a_lean_player_gives_a_shader_one_key) {
    Played played = play_model(slider());
    mbj_keys keys;
    mbj_decode_keys(new_lean_player(played.model), RUN, FRAMES(2.75), 0, played.pose, &keys);
    cr_assert(keys.from == played.pose && keys.to == played.pose);
    cr_assert(keys.weight == 0 && keys.from_key == 6 && keys.to_key == 6);
    assert_depth(played.pose, 6);
}

Test(keys, a_lean_player_expands_clips) {
    Played played = play_model(slider());
    size_t bytes = mbj_expanded_clip_bytes(played.model, RUN);
    void *memory = arena_alloc(job->arena, bytes, 1);
    mbj_play_expanded(mbj_expand_clip(new_lean_player(played.model), RUN, 0, memory, bytes),
                      FRAMES(1.5), played.pose);
    assert_depth(played.pose, 5.5F);
}

Test(keys, a_lean_player_is_smaller_only_for_vertex_animation) {
    const mbj_model *model = play_model(slider()).model;
    size_t bytes = mbj_lean_player_bytes(model);
    cr_assert_lt(bytes, mbj_player_bytes(model));
    cr_assert_null(mbj_init_lean_player(model, arena_alloc(job->arena, bytes, 1), bytes - 1));

    Played still = play_model(sheet_model(4));
    cr_assert_eq(mbj_lean_player_bytes(still.model), mbj_player_bytes(still.model));
    mbj_play(new_lean_player(still.model), MBJ_NONE, 0, 0, still.pose);
    assert_depth(still.pose, 0);
}

Test(keys, a_coarse_lod_poses_only_its_own_vertices) {
    Model model = slider();
    add_coarse_lod(&model, 4, 0.25F);
    Played played = play_model(model);
    cr_assert(played.model->lods[0].vertex_count == 25 && played.model->lods[1].vertex_count == 4);
    mbj_play(played.player, RUN, FRAMES(1), 9, played.pose);
    cr_assert_eq(played.pose->lod, 1);
    assert_same_triangles(played.pose, &model, (Moment){0, 5}, 0.021F);
}

Test(keys, lods_are_picked_by_their_error_on_screen) {
    Model model = sheet_model(4);
    add_coarse_lod(&model, 4, 0.1F);
    model.precision.grid = 1;
    const mbj_model *packed = play_model(model).model;
    /* At 90 degrees over 1000 pixels, a pixel is 1/500 of the distance: 0.1 is 2 pixels at 25. */
    cr_assert_eq(
        mbj_pick_lod(packed, (uint32_t)to_units(packed, 24.9), FRAMES(90), 1000, FRAMES(2)), 0);
    cr_assert_eq(
        mbj_pick_lod(packed, (uint32_t)to_units(packed, 25.1), FRAMES(90), 1000, FRAMES(2)), 1);
    cr_assert_eq(mbj_pick_lod(packed, UINT32_MAX, UINT32_MAX, 1, UINT32_MAX), 1);
    cr_assert_eq(mbj_pick_lod(packed, UINT32_MAX, FRAMES(90), 0, FRAMES(2)), 0);
}
