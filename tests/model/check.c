#include "model/arm.h"

static Asset asset;
static Model *model;
static Corner *corner;
static Track *track;

static void take_fresh_arm(void) {
    asset = arm_asset();
    model = asset.models;
    corner = &model->lods[0].triangles[0].corners[2];
    track = &model->timelines[0].tracks[1];
}

static void start(void) {
    fixture_start();
    take_fresh_arm();
}

TestSuite(check, .init = start, .fini = fixture_finish);

static void assert_refused(const char *message) {
    cr_assert_not(asset_check(job, &asset), "%s", message);
    assert_error(message);
    take_fresh_arm();
}

#define refuses(change, message) ((change), assert_refused(message))

Test(check, sound_assets_pass) {
    model->clips[0].first_frame = -3;
    assert_ok(asset_check(job, &asset));
    asset = growing_asset();
    add_clip(asset.models, "hidden", 50, 5);
    assert_ok(asset_check(job, &asset));
}

Test(check, counts) {
    refuses(model->frame_count = 0, "there is no rest pose");
    refuses(model->lod_count = 0, "there is no rest pose");
    refuses(model->point_count = LIMIT_POINTS + 1, "test.src: model \"arm\": 1048577 vertices");
    refuses((model->kind = MODEL_VERTEX, model->point_count = 65536), "the limit is 65535");
    refuses(model->frame_count = 32768, "32768 frames");
    refuses((model->frame_count = 9000, model->point_count = 1000), "vertices times frames");
    refuses(model->lod_count = 9, "9 levels of detail");
    refuses(model->lods[0].triangle_count = LIMIT_TRIANGLES + 1, "triangles; the limit");
    refuses(model->joint_count = 1025, "1025 joints");
    refuses(model->clip_count = 32768, "32768 clips");
}

Test(check, points) {
    refuses(model->points[2].x = NAN, "vertex 2: a coordinate is NaN");
    refuses(model->points[1].y = -INFINITY, "vertex 1: a coordinate");
    refuses(model->points[3].z = 2e15F, "vertex 3: a coordinate");
    refuses(model->influences[2].count = 5, "vertex 2: its joints or weights");
    refuses(model->influences[2].joints[1] = 2, "its joints or weights");
    refuses(model->influences[2].weights[1] = NAN, "its joints or weights");
    refuses(model->influences[2].weights[1] = 0.3F, "its joints or weights");
}

Test(check, surface) {
    Skin skin = {"red", 0};
    refuses(corner->point = 4, "triangle 0: an index is out of range");
    refuses(corner->uv_cycle = 1, "an index is out of range");
    refuses(corner->uv.u = NAN, "a UV is NaN");
    refuses(corner->uv.v = 2e6F, "beyond 1e6");
    refuses(corner->normal.z = INFINITY, "a normal is NaN or infinite");
    refuses(model->lods[0].triangles[0].part = 1, "its part is out of range");
    refuses(model->parts[0].material = NONE, "part 0: its material");
    refuses((model->skins = &skin, model->skin_count = 1), "skin 0: its texture");
    refuses(asset.materials[0].texture = 0, "material \"plain\"");
    refuses(asset.materials[0].emissive[2] = NAN, "material \"plain\"");
}

Test(check, joints) {
    refuses(model->joints[1].parent = 1, "joint 1: its parent does not come before it");
    refuses(model->joints[0].bind.rotation.w = 2, "joint 0: its bind pose");
    refuses(model->joints[0].bind.translation.x = NAN, "joint 0: its bind pose");
    refuses(track->rotations[0].frame = NAN, "joint 1: a key");
    refuses(track->rotations[0].frame = 5, "out of order");
    refuses(track->rotations[1].value.x = NAN, "a key");
    refuses(track->translations[1].frame = INFINITY, "a key");
    refuses(track->translations[1].frame = -1, "a key");
    refuses(track->translations[1].value.x = NAN, "a key");
    refuses(track->translations[1].slope.x = NAN, "a key");
    ScaleKey scales[] = {{0, {1, NAN, 1}}, {2, {1, 1, 1}}, {1, {1, 1, 1}}};
    refuses((track->scales = scales, track->scale_count = 1), "a key");
    refuses((track->scales = scales + 1, track->scale_count = 2), "a key");
}

Test(check, clips) {
    refuses(model->clips[0].frame_count = 0, "clip 0: it must have from 1 to 32767 frames");
    refuses(model->clips[0].frame_count = 32768, "from 1 to 32767");
    refuses(model->clips[0].fps = NAN, "its rate");
    refuses(model->clips[0].fps = 30001, "its rate");
    refuses(model->clips[0].timeline = 1, "outside the timeline");
    refuses(model->clips[0].first_frame = INT32_MAX, "outside the timeline");
    refuses((model->kind = MODEL_VERTEX, model->clips[0].first_frame = -1), "outside the timeline");
    refuses(add_clip(model, "bend", 0, 1), "clip 1: an earlier clip has the same name");
    refuses(add_clip(model, "long", 4, 32767), "32771 frames");
    for (int i = -65; i <= 65; i++) {
        add_clip(model, arena_printf(job->arena, "%d", i), 10 + i * 32500, 32400);
    }
    assert_refused("joints times frames");
}
