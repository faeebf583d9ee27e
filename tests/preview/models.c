/* Choosing, posing and framing models, alone and in sheets. */
#include "model/edit.h"
#include "preview/label.h"
#include "scene.h"

#include <string.h>

TestSuite(models, .init = fixture_start, .fini = fixture_finish);

static const Vec3 BONE_COLOR = {1, 0.85F, 0.2F};

/* A small square that slides from X = -0.5 by a quarter in each of five frames. */
static Model *add_slider(const char *name, Vec3 color, float y, uint32_t clip_count) {
    Model *model = add_model(name);
    add_square(model, glowing(color), (Vec3){-0.5F, y, 0}, 0.1F);
    Vec3 *points = ARENA_NEW(job->arena, Vec3, 4 * 5);
    for (int p = 0; p < 4 * 5; p++) {
        int frame = p / 4;
        points[p] = vec3_add(model->points[p % 4], (Vec3){(float)frame / 4, 0, 0});
    }
    model->kind = MODEL_VERTEX;
    model->points = points;
    model->frame_count = 5;
    for (uint32_t c = 0; c < clip_count; c++) {
        *ARENA_PUSH(job->arena, model->clips, model->clip_count) =
            (Clip){arena_printf(job->arena, "clip%u", c), .frame_count = 5, .fps = 10};
    }
    return model;
}

static Image cut_out(Image sheet, uint32_t left, uint32_t top, uint32_t width, uint32_t height) {
    cr_assert(left + width <= sheet.width && top + height <= sheet.height);
    Image cell = {width, height, ARENA_NEW(job->arena, uint8_t, 4 * width * height)};
    for (size_t y = 0; y < height; y++) {
        memcpy(&cell.rgba[4 * y * width], &sheet.rgba[4 * ((top + y) * sheet.width + left)],
               (size_t)4 * width);
    }
    return cell;
}

Test(models, models_play_in_step_unless_one_is_named) {
    add_slider("body", RED, 0.5F, 1);
    add_slider("weapon", GREEN, -0.5F, 1);
    Bytes file = pack_scene();
    Image both = draw(file, (PreviewOptions){FROM_THE_FRONT, .clip = "clip0", .frame = 2.5F});
    assert_color(both, 36, 16, RED);
    assert_color(both, 36, 48, GREEN);
    cr_assert(is_background(color_at(both, 31, 16)));

    Image one = draw(file, (PreviewOptions){FROM_THE_FRONT, .model = "weapon"});
    assert_color(one, 16, 48, GREEN);
    cr_assert_eq(count_color(one, RED), 0);
}

Test(models, a_weapon_is_hidden_past_its_frames) {
    add_slider("body", RED, 0.5F, 1);
    add_slider("weapon", GREEN, -0.5F, 1)->frame_count = 2;
    Image picture = draw(pack_scene(), (PreviewOptions){.width = 64, .clip = "clip0", .frame = 4});
    cr_assert_gt(count_color(picture, RED), 0);
    cr_assert_eq(count_color(picture, GREEN), 0);
}

Test(models, a_model_of_any_size_fills_the_picture_and_stays_inside) {
    const float radii[] = {1e-6F, 1, 1e7F};
    for (size_t i = 0; i < COUNT_OF(radii); i++) {
        scene = (Asset){.source = "scene"};
        add_square(add_model("card"), glowing(RED), (Vec3){9 * radii[i], 0, radii[i]}, radii[i]);
        Image picture = draw(pack_scene(), (PreviewOptions){.width = 96, .height = 64});
        size_t red = count_color(picture, RED);
        cr_assert_gt(red, 64 * 64 / 2);
        cr_assert_eq(count_color(cut_out(picture, 2, 2, 92, 60), RED), red);
    }
}

Test(models, yaw_goes_toward_x_and_pitch_looks_down_and_backs_are_not_drawn) {
    Model *model = add_model("corner");
    add_quad(model, glowing(RED), (Vec3){1, 0, 0}, (Vec3){0, 0, -1}, (Vec3){0, 1, 0});
    add_quad(model, glowing(GREEN), (Vec3){0, 1, 0}, (Vec3){1, 0, 0}, (Vec3){0, 0, -1});
    Bytes file = pack_scene();
    PreviewOptions options = {.width = 32, .height = 32, .has_yaw = true, .has_pitch = true};
    options.yaw = 90;
    assert_color(draw(file, options), 16, 16, RED);
    options.yaw = -90;
    cr_assert_eq(count_color(draw(file, options), RED), 0);
    options.pitch = 90;
    assert_color(draw(file, options), 16, 16, GREEN);
}

Test(models, a_model_with_no_triangles_gives_the_background_in_every_view) {
    add_model("nothing");
    Bytes file = pack_scene();
    for (View view = VIEW_SINGLE; view <= VIEW_LODS; view++) {
        Image picture = draw(file, (PreviewOptions){.view = view, .width = 64, .height = 64});
        cr_assert(is_background(color_at(picture, 32, 32)));
    }
}

Test(models, the_squire_looks_the_same_as_md2_and_as_ms3d) {
    PreviewOptions options = {.width = 128, .height = 128, .clip = "run", .frame = 3};
    read_sample("squire.md2");
    Image keyed = draw(pack_scene(), options);
    read_sample("squire.ms3d");
    Bytes skinned = pack_scene();
    cr_assert_lt(count_differences(keyed, draw(skinned, options), 64), 100);
    options.frame = 4;
    cr_assert_gt(count_differences(keyed, draw(skinned, options), 64), 500);
}

Test(models, the_skeleton_shows_when_asked_for_or_when_there_is_nothing_else) {
    read_sample("squire.ms3d");
    Bytes file = pack_scene();
    PreviewOptions options = {.width = 256, .height = 256, .shading = SHADING_FLAT};
    cr_assert_eq(count_color(draw(file, options), BONE_COLOR), 0);
    options.shows_skeleton = true;
    cr_assert_gt(count_color(draw(file, options), BONE_COLOR), 50);

    PreviewOptions looking_away = options;
    looking_away.has_eye = looking_away.has_yaw = true;
    looking_away.eye = (Vec3){0, 30, -100};
    cr_assert_eq(count_color(draw(file, looking_away), BONE_COLOR), 0);

    assert_ok(asset_drop_meshes(job, &scene));
    options.shows_skeleton = false;
    cr_assert_gt(count_color(draw(pack_scene(), options), BONE_COLOR), 50);
}

Test(models, a_sheet_has_a_labelled_row_for_each_clip) {
    Model *model = add_slider("body", RED, 0, 2);
    model->clips[1] = (Clip){"tr\xC3\xA9s court", 0, 3, 2, 10, true};
    Image sheet = draw(pack_scene(), (PreviewOptions){FROM_THE_FRONT, .view = VIEW_CLIPS});
    cr_assert_eq(sheet.width, 6 * 64);
    uint32_t row = sheet.height / 2;
    for (uint32_t frame = 0; frame < 5; frame++) {
        assert_color(sheet, 64 * frame + 16 + 8 * frame, row - 32, RED);
    }
    assert_color(sheet, 40, 2 * row - 32, RED);
    assert_color(sheet, 64 + 48, 2 * row - 32, RED);
    cr_assert_eq(count_color(cut_out(sheet, 128, row, 256, row), RED), 0);
    cr_assert_gt(count_differences(cut_out(sheet, 0, 0, 128, row - 64),
                                   cut_out(sheet, 0, row, 128, row - 64), 100),
                 100);
}

Test(models, one_clips_sheet_has_each_of_its_frames) {
    add_slider("body", RED, 0, 3);
    Image sheet =
        draw(pack_scene(), (PreviewOptions){FROM_THE_FRONT, .view = VIEW_CLIPS, .clip = "clip1"});
    cr_assert(sheet.width == 5 * 64 && sheet.height == 64 + LABEL_HEIGHT);
    assert_color(sheet, 4 * 64 + 48, LABEL_HEIGHT + 32, RED);
}

Test(models, a_sheet_of_many_clips_is_bounded) {
    const uint32_t counts[] = {100, 1700};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        scene = (Asset){.source = "scene"};
        add_slider("body", RED, 0, counts[i]);
        Image sheet =
            draw(pack_scene(), (PreviewOptions){.view = VIEW_CLIPS, .width = 2000, .height = 100});
        cr_assert(sheet.width <= PREVIEW_MOST_SIDE && sheet.height <= PREVIEW_MOST_SIDE);
        cr_assert_eq(has_warning("first 1600 of 1700 clips"), counts[i] == 1700);
    }
}

Test(models, levels_of_detail_stand_side_by_side) {
    Model *model = add_slider("body", RED, 0, 1);
    model->lods[1] =
        (Lod){.triangles = model->lods[0].triangles, .triangle_count = 1, .error = 0.1F};
    model->lod_count = 2;
    add_slider("weapon", GREEN, 0.5F, 1);
    Bytes file = pack_scene();
    Image sheet = draw(file, (PreviewOptions){FROM_THE_FRONT, .view = VIEW_LODS});
    cr_assert(sheet.width == 2 * 64 && sheet.height == 4 * (64 + LABEL_HEIGHT));
    for (uint32_t lod = 0; lod < 2; lod++) {
        Image last =
            draw(file, (PreviewOptions){FROM_THE_FRONT, .clip = "clip0", .frame = 4, .lod = lod});
        cr_assert_eq(
            count_differences(cut_out(sheet, 64 * lod, sheet.height - 64, 64, 64), last, 0), 0);
        cr_assert_eq(is_near(color_at(last, 50, 29), RED), lod == 0);
        assert_color(last, 48, 16, GREEN);
    }
}

Test(models, options_that_cannot_be_met_are_named) {
    const struct {
        PreviewOptions options;
        const char *message;
    } cases[] = {
        {{.model = "ghost"}, "scene.mbj: there is no model \"ghost\""},
        {{.clip = "fly"}, "no clip \"fly\"; it has clip0"},
        {{.skin = "pink"}, "no skin \"pink\""},
        {{.lod = 1}, "no level of detail 1"},
        {{.clip = "clip0", .frame = -1}, "no frame -1"},
        {{.clip = "clip0", .frame = NAN}, "no frame"},
        {{.width = 15}, "from 16 to 4096"},
        {{.height = 4097}, "from 16 to 4096"},
        {{.yaw = NAN}, "finite"},
        {{.pitch = INFINITY}, "finite"},
        {{.eye = {0, NAN, 0}}, "finite"},
        {{.view = VIEW_ROOM}, "no rooms"},
        {{.view = VIEW_ROOM, .model = "body"}, "either a room or a model"},
    };
    add_slider("body", RED, 0, 1);
    Bytes file = pack_scene();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Image picture;
        cr_assert_not(try_drawing(file, cases[i].options, &picture));
        assert_error(cases[i].message);
    }
}
