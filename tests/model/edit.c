#include "model/edit.h"
#include "model/arm.h"
#include "model/pose.h"

static Asset asset;
static Model *arm;

static void start(void) {
    fixture_start();
    asset = arm_asset();
    arm = asset.models;
}

TestSuite(edit, .init = start, .fini = fixture_finish);

static void add_growing_model(void) {
    asset.models = ARENA_NEW(job->arena, Model, 2);
    asset.models[0] = *arm;
    asset.models[1] = growing_asset().models[0];
    arm = asset.models;
    asset.model_count = 2;
}

Test(edit, scaling_scales_every_pose_and_length) {
    add_growing_model();
    Track *track = &arm->timelines[0].tracks[1];
    track->is_curved = true;
    track->translations[1] = (TranslationKey){4, {0, 0, 8}, {0, 0, 2}};
    arm->precision = (Precision){.least_tolerance = 1,
                                 .fixed_tolerance = 2,
                                 .reading_error = 3,
                                 .uv_tolerance = 0.001F,
                                 .grid = 4};
    arm->lods[0].error = 5;
    arm->source_size = 6;
    Sprite sprite = {NONE, .left = -1, .top = 2, .right = 3, .bottom = -4};
    asset.sprites = &sprite;
    asset.sprite_count = 1;
    asset_scale(&asset, 10);
    Poser poser = poser_create(job->arena, arm);
    assert_vec3(poser_pose(&poser, (Moment){0, 2})[1], 20 + sqrtf(200), sqrtf(200), 30);
    assert_vec3(asset.models[1].points[7], 20, 0, 0);
    cr_assert(arm->precision.least_tolerance == 10 && arm->precision.fixed_tolerance == 20);
    cr_assert_eq(arm->precision.reading_error, 30);
    cr_assert(arm->precision.uv_tolerance == 0.001F && arm->precision.grid == 40);
    cr_assert(arm->lods[0].error == 50 && arm->source_size == 60);
    cr_assert(sprite.left == -10 && sprite.top == 20 && sprite.right == 30 && sprite.bottom == -40);
}

Test(edit, the_rate_changes_in_every_model) {
    add_growing_model();
    asset_set_fps(&asset, 25);
    cr_assert(arm->clips[0].fps == 25 && asset.models[1].clips[0].fps == 25);
    cr_assert_eq(arm->clips[0].frame_count, 5);
}

Test(edit, named_clips_stay_in_whichever_model_has_them) {
    add_growing_model();
    add_clip(arm, "both", 1, 1);
    add_clip(&asset.models[1], "both", 1, 1);
    cr_assert_not(asset_keep_clips(job, &asset, (const char *[]){"grow", "Bend", "x"}, 3));
    assert_error("test.src: no clip is named \"Bend\"; the clips are bend, both, grow");
    cr_assert_eq(arm->clip_count, 2);
    assert_ok(asset_keep_clips(job, &asset, (const char *[]){"both", "grow", "both"}, 3));
    cr_assert(arm->clip_count == 1 && asset.models[1].clip_count == 2);
    cr_assert_str_eq(arm->clips[0].name, "both");
    assert_ok(asset_keep_clips(job, &asset, NULL, 0));
    cr_assert_not(asset_keep_clips(job, &asset, (const char *[]){"both"}, 1));
    assert_error("it has no clips");
}

Test(edit, without_its_mesh_a_model_keeps_its_size_and_motion) {
    assert_ok(asset_drop_meshes(job, &asset));
    assert_ok(asset_check(job, &asset));
    cr_assert(arm->point_count == 0 && arm->lods[0].triangle_count == 0);
    cr_assert(arm->joint_count == 2 && arm->clip_count == 1 && asset.material_count == 0);
    cr_assert_eq(model_size(job->scratch, arm), 4);
}

Test(edit, only_skeletal_animation_can_do_without_a_mesh) {
    add_growing_model();
    cr_assert_not(asset_drop_meshes(job, &asset));
    assert_error("model \"growing\" has no skeletal animation");
    cr_assert_eq(arm->point_count, 4);
    arm->clip_count = 0;
    cr_assert_not(asset_drop_meshes(job, &asset));
    assert_error("model \"arm\"");
}

Test(edit, fewer_influences_cost_what_a_drawn_point_moves) {
    cr_assert_eq(model_limit_influences(job, growing_asset().models, 1), 0);
    cr_assert_eq(model_limit_influences(job, arm, 2), 0);
    /* In the last frame, point 2 goes from (2.25, 0.75) to (2, 1). */
    float cost = model_limit_influences(job, arm, 1);
    assert_near(cost, sqrtf(0.125F));
    const Influence *kept = &arm->influences[2];
    cr_assert(kept->count == 1 && kept->joints[0] == 1 && kept->weights[0] == 1);
    cr_assert_eq(arm->influences[0].count, 0);
}

/* Texture i is i pixels wide. 0 and 3 are unused, and 1 is only an unused material's. */
static void add_textures(void) {
    static Texture textures[7];
    static Material materials[2];
    static Skin skins[] = {{"a", 2}, {"b", 4}};
    static int32_t steps[] = {2, 5};
    static UvCycle cycle = {.textures = steps, .step_count = 2};
    static Sprite sprites[] = {{.texture = 6}, {.texture = NONE}};
    for (uint32_t t = 0; t < COUNT_OF(textures); t++) {
        textures[t].image.width = t;
    }
    materials[0].texture = 1;
    materials[1].texture = 2;
    arm->parts[0].material = 1;
    arm->skins = skins;
    arm->skin_count = 2;
    asset = (Asset){"test.src", arm, 1, materials, 2, textures, 7, &cycle, 1, sprites, 2, NULL};
}

static uint32_t width_of(int32_t texture) {
    return asset.textures[texture].image.width;
}

Test(edit, what_is_used_keeps_its_meaning_when_the_rest_is_dropped) {
    add_textures();
    asset_drop_unused(job, &asset);
    cr_assert(asset.material_count == 1 && asset.texture_count == 4 && arm->parts[0].material == 0);
    cr_assert(width_of(asset.materials[0].texture) == 2 && width_of(arm->skins[1].texture) == 4);
    cr_assert_eq(width_of(asset.uv_cycles[0].textures[1]), 5);
    cr_assert(width_of(asset.sprites[0].texture) == 6 && asset.sprites[1].texture == NONE);
}

Test(edit, dropping_textures_leaves_no_index_behind) {
    add_textures();
    asset_drop_textures(job, &asset);
    assert_ok(asset_check(job, &asset));
    cr_assert(asset.texture_count == 0 && arm->skin_count == 0);
    cr_assert(asset.sprites[0].texture == NONE && asset.uv_cycles[0].textures[1] == NONE);
}
