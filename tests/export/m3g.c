/* Reads M3G files back, and holds them against the exact poser. */
#include "figures.h"
#include "formats/export.h"
#include "formats/md2/md2.h"
#include "formats/ms3d/ms3d.h"
#include "m3g_player.h"
#include "model/pose.h"

#include <stdlib.h>
#include <string.h>

TestSuite(m3g, .init = fixture_start, .fini = fixture_finish);

static M3gFile export(const Asset *asset, Selection options) {
    Outputs output;
    assert_ok(export_m3g(job, asset, "out.m3g", &options, &output));
    cr_assert_eq(output.count, 1);
    return m3g_read(output.files[0].bytes);
}

/* Whether three drawn corners are the triangle's, starting from any of them. */
static bool is_triangle(const M3gCorner *drawn, const Triangle *triangle, const Vec3 *points,
                        Rigid place, float tolerance) {
    for (int turn = 0; turn < 3; turn++) {
        bool is_same = true;
        for (int c = 0; c < 3 && is_same; c++) {
            const Corner *corner = &triangle->corners[(c + turn) % 3];
            Vec3 wanted = rigid_apply(place, points[corner->point]);
            is_same = hypotf(drawn[c].uv.u - corner->uv.u, drawn[c].uv.v - corner->uv.v) < 1e-4F &&
                      vec3_distance(drawn[c].position, wanted) <= tolerance;
        }
        if (is_same) {
            return true;
        }
    }
    return false;
}

/* Strips reorder the triangles. */
static void assert_pose(M3gPose pose, const Model *model, Moment moment, Rigid place,
                        float tolerance) {
    Poser poser = poser_create(job->arena, model);
    const Vec3 *points = poser_pose(&poser, moment);
    const Lod *lod = &model->lods[0];
    cr_assert_eq(pose.count, 3 * lod->triangle_count);
    bool *is_taken = ARENA_NEW(job->arena, bool, pose.count);
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        uint32_t at = 0;
        while (at < pose.count &&
               (is_taken[at] ||
                !is_triangle(pose.corners + at, &lod->triangles[t], points, place, tolerance))) {
            at += 3;
        }
        cr_assert(at < pose.count, "%s, frame %g: no triangle %u", model->name, moment.frame, t);
        is_taken[at] = true;
    }
}

static void assert_clips(const M3gFile *file, const Model *model, float share) {
    const M3gObject *mesh = m3g_find(
        file, model->kind == MODEL_VERTEX ? TYPE_MORPHING_MESH : TYPE_SKINNED_MESH, model->name);
    float tolerance = share * model_size(job->scratch, model);
    assert_pose(m3g_pose(file, mesh, NULL, 0), model, MOMENT_REST, RIGID_IDENTITY, tolerance);
    for (const Clip *clip = model->clips; clip < model->clips + model->clip_count; clip++) {
        const M3gObject *controller = m3g_find(file, TYPE_CONTROLLER, clip->name);
        cr_assert(controller && controller->user_id == 1 + clip - model->clips);
        for (uint32_t half = 0; half < 2 * clip->frame_count - 1; half++) {
            Moment moment = {(int32_t)clip->timeline, (float)clip->first_frame + (float)half / 2};
            M3gPose pose = m3g_pose(file, mesh, controller, half * 500.0 / clip->fps);
            bool is_hidden =
                model->kind == MODEL_VERTEX && moment.frame >= (float)model->frame_count;
            cr_assert_eq(pose.is_visible, !is_hidden);
            assert_pose(pose, model, moment, RIGID_IDENTITY, tolerance);
        }
    }
}

Test(m3g, skinned_meshes_follow_the_poser) {
    Asset asset = skinned_figure(job->arena);
    asset.models->clips[0].fps = 25; /* so that its keys lie on whole milliseconds */
    M3gFile file = export(&asset, (Selection){0});
    assert_clips(&file, asset.models, 0.0002F);
    for (uint32_t c = 0; c < 2; c++) {
        Cursor in =
            cursor_over(m3g_find(&file, TYPE_CONTROLLER, asset.models->clips[c].name)->fields);
        cr_assert_eq(cursor_f32(&in), 1, "speed");
        cr_assert_eq(cursor_f32(&in), c == 0, "only one clip may have a weight");
    }
    cr_assert_eq(m3g_find(&file, TYPE_GROUP, "shoulder")->tracks.size, 4 * 8, "two per clip");
}

Test(m3g, morphing_meshes_follow_the_poser_and_loop) {
    Asset asset = morphing_figure(job->arena);
    M3gFile file = export(&asset, (Selection){0});
    cr_assert_eq(m3g_count(&file, TYPE_CONTROLLER), 2);
    assert_clips(&file, &asset.models[0], 0.0002F);
    assert_clips(&file, &asset.models[1], 0.0002F);
    M3gPose pose = m3g_pose(&file, m3g_find(&file, TYPE_MORPHING_MESH, "pole"),
                            m3g_find(&file, TYPE_CONTROLLER, "wave"), 250);
    cr_assert_float_eq(pose.corners[11].position.z, 0.5, 1e-4, "half way from frame 2 to frame 0");
    cr_assert_float_eq(pose.corners[0].normal.z, 1, 1e-6);
}

Test(m3g, keys_closer_than_a_millisecond_merge) {
    Asset asset = skinned_figure(job->arena);
    asset.models->clips[0].fps = 2200;
    M3gFile file = export(&asset, (Selection){0});
    M3gPose end = m3g_pose(&file, m3g_find(&file, TYPE_SKINNED_MESH, "arm"),
                           m3g_find(&file, TYPE_CONTROLLER, "all"), 5);
    assert_pose(end, asset.models, (Moment){0, 10}, RIGID_IDENTITY, 1e-3F);
}

Test(m3g, the_samples_keep_the_default_tolerance) {
    const char *paths[] = {SAMPLES_DIR "/squire.md2", SAMPLES_DIR "/squire.ms3d"};
    for (int i = 0; i < 2; i++) {
        Bytes bytes;
        Asset asset;
        assert_ok(file_read(job, job->arena, paths[i], LIMIT_FILE_BYTES, &bytes));
        assert_ok((i ? ms3d_read : md2_read)(job, paths[i], bytes, &(ReadOptions){0}, &asset));
        M3gFile file = export(&asset, (Selection){0});
        assert_clips(&file, asset.models, 0.002F);
        const M3gObject *mesh =
            m3g_find(&file, i ? TYPE_SKINNED_MESH : TYPE_MORPHING_MESH, asset.models->name);
        M3gPose pose = m3g_pose(&file, mesh, NULL, 0);
        cr_assert_lt(pose.index_count, pose.count * 3 / 4, "triangles share their strips");
    }
}

/* The share of the way from the middle of the picture to its edge. */
static float reach_on_screen(const M3gFile *file, M3gPose pose) {
    const M3gObject *camera = m3g_find(file, TYPE_CAMERA, "");
    Cursor in = cursor_over(camera->fields);
    cursor_skip(&in, 1);
    float slope = tanf(cursor_f32(&in) * (float)PI / 360);
    cursor_skip(&in, 4);
    float near = cursor_f32(&in);
    float far = cursor_f32(&in);
    float reach = 0;
    for (uint32_t i = 0; i < pose.count; i++) {
        Vec3 seen = vec3_sub(pose.corners[i].position, camera->transform.translation);
        cr_assert(near < -seen.z && -seen.z < far);
        reach = fmaxf(reach, fmaxf(fabsf(seen.x), fabsf(seen.y)) / (-seen.z * slope));
    }
    return reach;
}

Test(m3g, the_camera_sees_every_pose_that_is_kept) {
    Asset asset = skinned_figure(job->arena);
    const Clip *clip = &asset.models->clips[0];
    Track *root = &asset.models->timelines[clip->timeline].tracks[0];
    root->translations[root->translation_count - 1].value.x += 500;
    M3gFile file = export(&asset, (Selection){0});
    const M3gObject *mesh = m3g_find(&file, TYPE_SKINNED_MESH, "arm");
    const M3gObject *controller = m3g_find(&file, TYPE_CONTROLLER, clip->name);
    for (uint32_t frame = 0; frame < clip->frame_count; frame++) {
        M3gPose pose = m3g_pose(&file, mesh, controller, frame * 1000.0 / clip->fps);
        cr_assert_lt(reach_on_screen(&file, pose), 1, "frame %u", frame);
    }
    file = export(&asset, (Selection){.clip = "still"});
    mesh = m3g_find(&file, TYPE_SKINNED_MESH, "arm");
    cr_assert_gt(reach_on_screen(&file, m3g_pose(&file, mesh, NULL, 0)), 0.3F);
}

Test(m3g, the_lights_sum_to_one) {
    Asset asset = skinned_figure(job->arena);
    M3gFile file = export(&asset, (Selection){0});
    cr_assert_eq(m3g_count(&file, TYPE_LIGHT), 2);
    for (const M3gObject *light = file.objects; light < file.objects + file.count; light++) {
        if (light->type == TYPE_LIGHT) {
            Cursor in = cursor_over(light->fields);
            cursor_skip(&in, 15);
            bool is_ambient = cursor_u8(&in) == 128;
            cr_assert_eq(cursor_f32(&in), is_ambient ? 0.4F : 0.6F);
        }
    }
}

Test(m3g, the_memory_estimate_counts_a_texture_twice) {
    Asset asset = skinned_figure(job->arena);
    asset.textures[0].image = (Image){256, 256, arena_alloc(job->arena, 256 * 256, 4)};
    asset.materials[BLEND_CUTOUT].texture = asset.materials[BLEND_ADDITIVE].texture = NONE;
    Outputs output;
    assert_ok(export_m3g(job, &asset, "out.m3g", &(Selection){0}, &output));
    /* 192 KB of RGB and the renderer's 256, and the RGB again while loading. The rest is small. */
    long held = strtol(strstr(output.remark, "about ") + strlen("about "), NULL, 10);
    long loading = strtol(strstr(output.remark, "needs ") + strlen("needs "), NULL, 10);
    cr_assert(held >= 448 && held < 468 && loading >= 640 && loading < 670, "%s", output.remark);
}

Test(m3g, a_level_has_its_instances_in_place) {
    Asset asset = level_figure(job->arena);
    M3gFile file = export(&asset, (Selection){0});
    cr_assert_eq(m3g_count(&file, TYPE_MESH), 4);
    M3gPose crate = m3g_pose(&file, m3g_find(&file, TYPE_MESH, "crate"), NULL, 0);
    cr_assert_lt(vec3_distance(crate.corners[1].position, (Vec3){100, 0, 199}), 1e-3);
    Rigid place = {quat_about_axis(1, 2 * PI * 5000 / 65536), {-7, 8, 9}};
    assert_pose(m3g_pose(&file, m3g_find(&file, TYPE_MESH, "entity_0_arm"), NULL, 0),
                &asset.models[3], (Moment){0, 2}, place, 1e-3F);

    M3gPose room = m3g_pose(&file, m3g_find(&file, TYPE_MESH, "room_0"), NULL, 0);
    cr_assert_arr_eq(room.corners[0].color, ((uint8_t[]){128, 255, 255, 255}), 4);
    cr_assert_arr_eq(room.corners[6].color, ((uint8_t[]){64, 255, 255, 64}), 4,
                     "times the material");
}

Test(m3g, an_unlit_part_has_no_material_even_with_normals) {
    Asset asset = level_figure(job->arena);
    asset.models[0].has_normals = true;
    for (uint32_t lit = 0; lit < 2; lit++) {
        asset.models[0].parts[1].is_unlit = !lit;
        M3gFile file = export(&asset, (Selection){.model = "room_0"});
        cr_assert_eq(m3g_count(&file, TYPE_MATERIAL), lit);
    }
}

Test(m3g, a_cut_out_keeps_the_texels_that_an_mbj_file_does) {
    const float cutoffs[] = {0, 0.1F, 0.5F, 1};
    const uint8_t lowest_kept[] = {1, 27, 129, 255};
    for (size_t i = 0; i < COUNT_OF(cutoffs); i++) {
        Asset asset = level_figure(job->arena);
        asset.materials[BLEND_CUTOUT].alpha_cutoff = cutoffs[i];
        M3gFile file = export(&asset, (Selection){0});
        const M3gObject *cutout = m3g_find(&file, TYPE_COMPOSITING, "");
        cr_assert_arr_eq(cutout->fields.data, ((uint8_t[]){1, 1, 1, 1, 68, lowest_kept[i]}), 6);
    }
}

Test(m3g, textures_are_powers_of_two_that_a_phone_takes) {
    Asset asset = skinned_figure(job->arena);
    M3gFile file = export(&asset, (Selection){0});
    const uint8_t *fields = m3g_find(&file, TYPE_IMAGE, "cloth")->fields.data;
    cr_assert_arr_eq(fields, ((uint8_t[]){99, 0, 4, 0,  0, 0, 2, 0,  0,   0,   0,
                                          0,  0, 0, 24, 0, 0, 0, 99, 109, 119, 255}),
                     22);
    cr_assert_eq(job->warning_count, 0);

    asset.textures[0].image = (Image){600, 5, arena_alloc(job->arena, 600 * 5, 4)};
    file = export(&asset, (Selection){0});
    Cursor in = cursor_over(m3g_find(&file, TYPE_IMAGE, "cloth")->fields);
    cursor_skip(&in, 2);
    cr_assert_eq(cursor_u32(&in), 256);
    cr_assert_eq(cursor_u32(&in), 8);
    cr_assert(has_warning("figure: texture \"cloth\" shrinks from 600 x 5 to 256 x 8"));
}

Test(m3g, a_model_without_triangles_keeps_its_skeleton) {
    Asset asset = skinned_figure(job->arena);
    asset.models->lods[0].triangle_count = 0;
    M3gFile file = export(&asset, (Selection){.clip = "still"});
    cr_assert(m3g_find(&file, TYPE_GROUP, "arm") && m3g_find(&file, TYPE_GROUP, "elbow"));
    cr_assert_eq(m3g_count(&file, TYPE_CONTROLLER), 1);
    cr_assert_eq(m3g_count(&file, TYPE_BUFFER), 0);
}

static void assert_refused(const Asset *asset, const char *text) {
    Outputs output;
    cr_assert_not(export_m3g(job, asset, "out.m3g", &(Selection){0}, &output));
    assert_error(text);
}

Test(m3g, what_engines_cannot_load_is_refused) {
    Asset asset = skinned_figure(job->arena);
    asset.models->clips[1] = (Clip){"slow", 0, 0, 30, 0.001F, false};
    assert_refused(&asset, "figure: clip \"slow\": it lasts more than");

    asset = crowd_figure(job->arena, 21846, 1);
    assert_refused(&asset, "it has 65538 vertices");
    asset = crowd_figure(job->arena, 257, 257);
    assert_refused(&asset, "257 joints move its vertices");
}
