/* From a file back to an asset, and the errors on the way. */
#include "packed/packed.h"

#include "mbj_bytes.h"
#include "pack/writer.h"

#include <string.h>

TestSuite(unpack, .init = fixture_start, .fini = fixture_finish);

static Asset round_trip(const Asset *asset) {
    Played played = play_asset(asset, (PackOptions){0});
    Asset back;
    assert_ok(unpack_asset(job, "made.mbj", &played.file, &back));
    return back;
}

/* The original, packed again, must show the triangles of what came back. */
static void assert_plays_alike(Model model, uint32_t frame, float tolerance) {
    Asset asset = asset_of(model);
    Asset back = round_trip(&asset);
    const Clip *clip = &back.models[0].clips[0];
    Played played = play_asset(&asset, (PackOptions){.tolerance = tolerance / 8});
    mbj_play(played.player, 0, frame * MBJ_ONE, 0, played.pose);
    Moment moment = {(int32_t)clip->timeline, (float)clip->first_frame + (float)frame};
    assert_same_triangles(played.pose, back.models, moment, tolerance * 1.2F);
}

Test(unpack, vertex_animation_keeps_only_its_clips_frames) {
    Model model = sheet_model(4);
    animate_points(&model, 20, ripple);
    model.clips[0].first_frame = 10;
    model.clips[0].frame_count = 5;
    assert_plays_alike(model, 3, 0.025F);
    Asset asset = asset_of(model);
    cr_assert_eq(round_trip(&asset).models[0].frame_count, 6);
}

Test(unpack, a_skeleton_with_turned_joints_and_weights) {
    Model model = sheet_model(6);
    add_chain(&model, 4, 3, 12);
    for (int j = 0; j < 3; j++) {
        model.joints[j].bind.rotation = quat_about_axis(j, 3);
    }
    model.influences[0].count = 0;
    add_random_keys(&model, 0.3F);
    assert_plays_alike(model, 7, 0.02F);
}

Test(unpack, scale_and_steps) {
    Model model = sheet_model(6);
    add_chain(&model, 3, 2, 12);
    model.joints[1].bind.rotation = quat_about_axis(0, 1);
    add_scale_key(&model, 1, 0, UNIT_SCALE);
    add_scale_key(&model, 1, 11, (Vec3){3, 0.5F, -1});
    add_translation_key(&model, 0, 4, (Vec3){0, 0, 0});
    add_translation_key(&model, 0, 4, (Vec3){5, 0, 0});
    assert_plays_alike(model, 7, 0.03F);
    Asset asset = asset_of(model);
    const Track *root = round_trip(&asset).models->timelines[0].tracks;
    cr_assert_float_eq(track_sample(root, 3.99F).translation.x, 0, 0.02);
    cr_assert_float_eq(track_sample(root, 4).translation.x, 5, 0.02);
}

Test(unpack, materials_textures_and_sprites) {
    Asset asset = asset_of(sheet_model(1));
    asset.materials[0].texture = add_texture(&asset, PIXELS_PALETTE8, 2, 2, 2, 1029);
    asset.materials[0].opacity = 0.2F;
    asset.models[0].skins = &(Skin){"red", 0};
    asset.models[0].skin_count = 1;
    asset.sprites = &(Sprite){0, {0.25F, 0}, {0.5F, 1}, -3, 8, 3, 0};
    asset.sprite_count = 1;
    Asset back = round_trip(&asset);
    cr_assert_float_eq(back.materials[0].opacity, 0.2, 1e-6);
    cr_assert_eq(back.textures[0].stored.bytes.size, 1029);
    cr_assert_arr_eq(back.textures[0].stored.bytes.data, asset.textures[0].stored.bytes.data, 1029);
    cr_assert_arr_eq(back.sprites, asset.sprites, sizeof(Sprite));
    cr_assert_str_eq(back.models[0].skins[0].name, "red");
}

/* Each of three models has three parts, and the nine bits of `unlit` say which are unlit. */
static void assert_lighting_returns(uint32_t unlit, bool has_colors, NormalMode normals) {
    Asset asset = asset_of(sheet_model(1));
    asset.model_count = 3;
    asset.models = ARENA_NEW(job->arena, Model, 3);
    for (uint32_t m = 0; m < 3; m++) {
        Model *model = &asset.models[m];
        *model = sheet_model(2);
        model->has_colors = has_colors;
        model->part_count = 3;
        model->parts = ARENA_NEW(job->arena, Part, 3);
        for (uint32_t p = 0; p < 3; p++) {
            model->parts[p] = (Part){.name = "part", .is_unlit = unlit >> (3 * m + p) & 1};
            model->lods[0].triangles[p].part = p;
        }
    }
    Played played = play_asset(&asset, (PackOptions){.normals = normals});
    Asset back;
    assert_ok(unpack_asset(job, "made.mbj", &played.file, &back));
    for (uint32_t i = 0; i < 9; i++) {
        cr_assert_eq(back.models[i / 3].parts[i % 3].is_unlit, unlit >> i & 1, "part %u", i);
    }
}

Test(unpack, parts_stay_lit_or_unlit_whatever_their_colors_and_normals) {
    const uint32_t patterns[] = {0, 0x1FF, 0x001, 0x100, 0x0AD, 0x1C6};
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++) {
        assert_lighting_returns(patterns[i], true, NORMALS_NONE);
        assert_lighting_returns(patterns[i], true, NORMALS_DERIVE);
        assert_lighting_returns(patterns[i], false, NORMALS_NONE);
    }
}

Test(unpack, a_part_stays_unlit_when_its_triangles_are_cut_for_their_uvs) {
    Model model = sheet_model(2);
    model.parts[0].is_unlit = true;
    model.lods[0].triangles[0].corners[0].uv.u = 1000.003F;
    Asset asset = asset_of(model);
    Asset back = round_trip(&asset);
    cr_assert_gt(back.models[0].lods[0].triangle_count, model.lods[0].triangle_count);
    for (uint32_t p = 0; p < back.models[0].part_count; p++) {
        cr_assert(back.models[0].parts[p].is_unlit, "part %u", p);
    }
}

Test(unpack, sections_sum_to_the_file) {
    Model model = sheet_model(3);
    animate_points(&model, 4, ripple);
    Asset asset = asset_of(model);
    add_texture(&asset, PIXELS_RGBA8, 4, 4, 1, 64);
    Played played = play_asset(&asset, (PackOptions){0});
    Sections sections = unpack_sections(&played.file);
    cr_assert_eq(sections.textures, 64 + 20);
    cr_assert_eq(sections.geometry + sections.animation + sections.textures + sections.other,
                 played.file.size);
}

static void assert_refused(size_t at, uint8_t value, size_t cut, const char *message) {
    Played played = play_model(sheet_model(1));
    played.bytes[at] = value;
    cr_assert_not(
        unpack_open(job, "x.mbj", (Bytes){played.bytes, played.file.size - cut}, &played.file));
    assert_error(message);
}

Test(unpack, each_refusal_says_why) {
    assert_refused(0, 'X', 0, "x.mbj: byte 0: not an MBJ file");
    assert_refused(0, 'M', 1, "the file is cut short");
    assert_refused(4, 3, 0, "format 3 needs a newer version of MBJ");
    assert_refused(16, 200, 0, "the chunk table is damaged");
    assert_refused(20, 'Q', 0, "a required chunk needs a newer version");
    assert_refused(150, 0xAA, 0, "checksum");
}

Test(unpack, clips_that_overlap_count_once_toward_the_limit) {
    enum { JOINTS = 26, FRAMES = 100, CLIPS = 3400 };
    _Static_assert(JOINTS * FRAMES * CLIPS > LIMIT_JOINT_FRAMES, "the clips' sum is over it");
    Model model = sheet_model(2);
    add_chain(&model, JOINTS, 1, FRAMES);
    add_translation_key(&model, 0, 0, (Vec3){0, 0, 0});
    add_translation_key(&model, 0, 200, (Vec3){0, 0, 2});
    for (int32_t c = 1; c < CLIPS; c++) {
        add_clip(&model, arena_printf(job->arena, "%d", c), c % 50, FRAMES);
    }
    add_clip(&model, "apart", 180, 3);
    Asset asset = asset_of(model);
    const Model *back = round_trip(&asset).models;
    cr_assert_eq(back->clip_count, CLIPS + 1);
    for (uint32_t c = 0; c <= CLIPS; c++) {
        const Clip *clip = &back->clips[c];
        cr_assert_eq(clip->first_frame, model.clips[c].first_frame);
        float frame = (float)clip->first_frame + (float)clip->frame_count - 1.5F;
        Rigid root = track_sample(back->timelines[clip->timeline].tracks, frame);
        assert_near(root.translation, (Vec3){0, 0, frame / 100}, 0.004F);
    }
}

/* Makes each clip of a file claim the most frames, from a number of its own. */
static void stretch_clips(Played *played) {
    const uint8_t *record = mbj_chunk(&played->file, MBJ_CHUNK_MODELS).data;
    size_t at = (size_t)(mbj_chunk(&played->file, MBJ_CHUNK_ANIMATION).data - played->bytes) +
                mbj_u32(record + MBJ_MODEL_ANIMATION_AT);
    for (int c = 0; c < played->model->clip_count; c++, at += MBJ_CLIP_BYTES) {
        field_u32(played->bytes + at + MBJ_CLIP_FIRST_FRAME_AT, (uint32_t)c);
        field_u16(played->bytes + at + MBJ_CLIP_LENGTH_AT, LIMIT_FRAMES - 1);
    }
}

static Played play_with_many_long_clips(Model model) {
    while (model.clip_count < 1000) {
        add_clip(&model, arena_printf(job->arena, "%u", model.clip_count), 0, 2);
    }
    Played played = play_model(model);
    stretch_clips(&played);
    return played;
}

Test(unpack, too_many_joints_times_frames_are_refused_before_they_are_sampled) {
    Model model = sheet_model(2);
    add_chain(&model, 100, 1, 2);
    Played played = play_with_many_long_clips(model);
    Asset back;
    cr_assert_not(unpack_asset(job, "x.mbj", &played.file, &back));
    assert_error("joints times frames; the limit is 8388608");
}

Test(unpack, frames_without_joints_need_no_limit) {
    Model model = sheet_model(1);
    add_chain(&model, 1, 1, 2);
    model.joint_count = 0;
    model.influences = ARENA_NEW(job->arena, Influence, model.point_count);
    Played played = play_with_many_long_clips(model);
    Asset back;
    assert_ok(unpack_asset(job, "x.mbj", &played.file, &back));
    cr_assert_eq(back.models[0].clips[999].frame_count, LIMIT_FRAMES);
}
