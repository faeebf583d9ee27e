#include "playing.h"

#include "formats/tr/tr.h"
#include "model/edit.h"
#include "pack/pack.h"

Plan *plan;
Asset asset;
mbj_file file;
mbj_level level;
mbj_gameplay play;

void playing_start(void) {
    fixture_start();
    plan = plan_sample(job->arena, true);
}

void read_plan(int game) {
    assert_ok(
        tr_read(job, "test.tr", plan_write(job->arena, plan, game), &(ReadOptions){0}, &asset));
    assert_ok(asset_check(job, &asset));
    asset_drop_textures(job, &asset);
}

void open_asset(void) {
    Packed packed;
    assert_ok(pack_asset(job, &asset, &(PackOptions){0}, &packed));
    cr_assert_eq(mbj_open(&file, packed.file.data, packed.file.size), MBJ_OK);
    cr_assert_eq(mbj_open_level(&file, &level), asset.level ? MBJ_OK : MBJ_ERROR_NOT_FOUND);
    cr_assert_eq(mbj_open_gameplay(&file, &play), asset.level ? MBJ_OK : MBJ_ERROR_NOT_FOUND);
}

void open_plan(int game) {
    read_plan(game);
    open_asset();
}

void start_game(int game) {
    plan = plan_sample(job->arena, true);
    plan_add_gameplay(plan, game);
    job->warning_count = 0;
}

void add_braid(int game) {
    *PLAN_ADD(plan->objects) = (PlanObject){
        .id = game <= 3 ? 2 : 30, .mesh_count = 2, .first_animation = PLAN_NO_ANIMATION};
    plan->objects.items[0].mesh_count = PLAN_MOST_JOINTS;
}

const mbj_model *load_model(int index) {
    const mbj_model *model;
    size_t bytes = mbj_model_bytes(&file, index);
    cr_assert_eq(mbj_load_model(&file, index, arena_alloc(job->arena, bytes, 1), bytes, &model),
                 MBJ_OK);
    return model;
}

const mbj_model *load_named(const char *name) {
    return load_model(mbj_find_model(&file, name));
}

mbj_camera camera_at(int room, LevelPoint position, double yaw, double pitch) {
    const double axes[3][3] = {
        {-cos(yaw), 0, sin(yaw)},
        {-sin(yaw) * sin(pitch), cos(pitch), -cos(yaw) * sin(pitch)},
        {sin(yaw) * cos(pitch), sin(pitch), cos(yaw) * cos(pitch)},
    };
    mbj_camera camera = {.room = room,
                         .position = {position.x, position.y, position.z},
                         .fov_degrees = 90 * MBJ_ONE,
                         .width = 320,
                         .height = 200};
    for (int i = 0; i < 9; i++) {
        camera.axes[i / 3][i % 3] = (int32_t)lround(axes[i / 3][i % 3] * MBJ_ROTATION_ONE);
    }
    return camera;
}
