/* Every function of mbj_gameplay.h and mbj_scene.h, following each index and range that one of them
 * gives. */
#include "targets/runtime.h"

enum { MOST_SEARCHED_BOXES = 4096, MOST_LISTED_ROOMS = 4096, PLATFORMS = 2 };

static void try_trigger(const mbj_gameplay *play, int index) {
    mbj_trigger trigger;
    mbj_get_trigger(play, index, &trigger);
    REQUIRE(is_index_or_none(trigger.entity, play->level.entity_count));
    REQUIRE(is_within(trigger.actions, (uint32_t)play->action_count));
    mbj_apply_trigger(&trigger, (uint32_t)index);
    mbj_action action;
    mbj_get_action(play, index, &action);
    if (action.kind == MBJ_ACTION_ENTITY || action.kind == MBJ_ACTION_LOOK_AT) {
        REQUIRE(is_index_or_none(action.target, play->level.entity_count));
    } else if (action.kind == MBJ_ACTION_CAMERA || action.kind == MBJ_ACTION_SINK) {
        REQUIRE(is_index_or_none(action.target, play->fixed_camera_count));
    } else if (action.kind == MBJ_ACTION_FLYBY) {
        REQUIRE(is_index_or_none(action.target, play->flyby_camera_count));
    }
}

static void try_records(const mbj_gameplay *play, int index) {
    int room_count = play->level.room_count;
    mbj_fixed_camera camera;
    mbj_get_fixed_camera(play, index, &camera);
    REQUIRE(is_index_or_none(camera.room, room_count));
    REQUIRE(is_index_or_none(camera.nav_box, play->nav_box_count));
    mbj_flyby_camera flyby;
    mbj_get_flyby_camera(play, index, &flyby);
    REQUIRE(is_index_or_none(flyby.room, room_count));
    mbj_ai_object object;
    mbj_get_ai_object(play, index, &object);
    REQUIRE(is_index_or_none(object.room, room_count));
    mbj_nav_box box;
    mbj_get_nav_box(play, index, &box);
    REQUIRE(is_within(box.links, (uint32_t)play->nav_link_count));
    mbj_nav_link link;
    mbj_get_nav_link(play, index, &link);
    REQUIRE(is_index_or_none(link.box, play->nav_box_count));
    mbj_get_cinematic_frame(play, index, &(mbj_view){0});
    mbj_get_sound_source(play, index, &(mbj_sound_source){0});
    mbj_get_behavior(play, index, &(mbj_behavior){0});
    mbj_get_sphere(play, index, index % 3, &(mbj_sphere){0});
    mbj_light_mode(play, index);
}

static void try_way(Trial *trial, const mbj_gameplay *play, int from) {
    mbj_mover mover = {.zone_kind = (int)(trial_roll(trial) % 7) - 1,
                       .step_up = INT32_MAX,
                       .step_down = 512,
                       .link_flags = trial_roll(trial)};
    int goal = (int)(trial_roll(trial) % (uint32_t)(play->nav_box_count + 1));
    mbj_route_step *steps = TRIAL_NEW(trial, mbj_route_step, play->nav_box_count);
    REQUIRE(
        is_index_or_none(mbj_next_nav_box(play, &mover, from, goal, steps), play->nav_box_count));
}

/* Where an entity stands, since that is where its deck is. */
static void try_ground(Trial *trial, const mbj_gameplay *play, const mbj_entity *entity) {
    int32_t x = entity->position[0], z = entity->position[2];
    REQUIRE(is_index_or_none(mbj_trigger_at(play, entity->room, x, z), play->trigger_count));
    mbj_platform *platforms = TRIAL_NEW(trial, mbj_platform, PLATFORMS);
    int count = mbj_probe_platforms(play, entity->room, x, z, platforms, PLATFORMS);
    REQUIRE(is_index(count, PLATFORMS + 1));
    REQUIRE(count == 0 || is_index(platforms[count - 1].entity, play->level.entity_count));
    int box = mbj_nav_box_at(play, entity->room, x, z);
    REQUIRE(is_index_or_none(box, play->nav_box_count));
    mbj_nav_box nav_box;
    mbj_get_nav_box(play, box, &nav_box);
    mbj_zone_of(play, &nav_box, (int)(trial_roll(trial) % (MBJ_ZONE_FLYER + 2)));
    if (play->nav_box_count <= MOST_SEARCHED_BOXES) {
        try_way(trial, play, box);
    }
}

static void try_entity_picture(Trial *trial, const mbj_level *level, const mbj_entity *entity) {
    mbj_drawable drawable;
    REQUIRE(!mbj_entity_drawable(level, entity, entity->room, &drawable) ||
            is_index(drawable.model, trial->file.model_count) ||
            is_index(drawable.sprite, trial->file.sprite_count));
    const int32_t far_away[3] = {INT32_MIN, (int32_t)trial_roll(trial), INT32_MAX};
    mbj_light_at(level, entity->room, far_away, &drawable.lighting);
}

static void try_sky(Trial *trial, const mbj_gameplay *play) {
    const mbj_camera camera = {.position = {INT32_MAX, 0, INT32_MIN}, .width = 64, .height = 48};
    mbj_visible_room *rooms = TRIAL_NEW(trial, mbj_visible_room, play->level.room_count);
    int count = mbj_all_rooms(&play->level, camera.width, camera.height, rooms);
    REQUIRE(is_index(count, play->level.room_count + 1));
    mbj_sky sky;
    if (mbj_find_sky(play, &camera, rooms, count, &sky)) {
        REQUIRE(is_index_or_none(sky.horizon.model, trial->file.model_count));
        for (int i = 0; i < sky.cloud_count; i++) {
            REQUIRE(is_index(sky.cloud_texture, trial->file.texture_count));
            mbj_cloud_corner(i, (int32_t[3]){0});
        }
    }
}

static void try_swap(Trial *trial, const mbj_model *wearer, const mbj_model *model) {
    mbj_matrix *matrices = TRIAL_NEW(trial, mbj_matrix, wearer->joint_count);
    mbj_joint_matrices(wearer, NULL, matrices);
    mbj_mesh_swap_palette(wearer, matrices, model,
                          TRIAL_NEW(trial, mbj_matrix, model->palette_count));
    uint8_t *joints = TRIAL_NEW(trial, uint8_t, 4 * model->vertex_count);
    mbj_get_vertex_joints(model, joints);
    const uint8_t *is_shown = TRIAL_NEW(trial, uint8_t, model->palette_count);
    uint16_t *indices = TRIAL_NEW(trial, uint16_t, model->index_count);
    for (int part = -1; is_tried(part, model->part_count, MOST_TRIED); part++) {
        REQUIRE(mbj_select_triangles(model, joints, part, part, is_shown, indices) % 3 == 0);
    }
}

static void try_meshes(Trial *trial, const mbj_gameplay *play, int index) {
    const mbj_model *model = trial_load(trial, index);
    if (!model) {
        return;
    }
    mbj_vertex_effect *effects = TRIAL_NEW(trial, mbj_vertex_effect, model->vertex_count);
    REQUIRE(mbj_get_vertex_effects(play, index, model, effects) <= model->vertex_count);
    if (model->rest) {
        mbj_collision_box(model->rest, &(mbj_box){0});
    }
    const mbj_model *wearer = trial_load(trial, index - 1);
    try_swap(trial, wearer ? wearer : model, model);
}

void trial_gameplay(Trial *trial) {
    mbj_gameplay play;
    bool is_open = mbj_open_gameplay(&trial->file, &play) == MBJ_OK;
    play.level.flips = trial_roll(trial) % 2;
    mbj_braid braid;
    mbj_get_braid(&play, &braid);
    REQUIRE(is_index_or_none(braid.model, trial->file.model_count));
    REQUIRE(is_index_or_none(braid.wearer, trial->file.model_count));
    REQUIRE(is_index_or_none(play.sky_model, trial->file.model_count));
    REQUIRE(is_index_or_none(play.sky_texture, trial->file.texture_count));
    for (int i = -1; i < (is_open ? MOST_TRIED_ROWS : 1); i++) {
        try_trigger(&play, i);
        try_records(&play, i);
    }
    for (int i = -1; is_tried(i, play.level.entity_count, MOST_TRIED); i++) {
        mbj_entity entity;
        mbj_get_entity(&play.level, i, &entity);
        try_ground(trial, &play, &entity);
        try_entity_picture(trial, &play.level, &entity);
    }
    if (play.level.room_count <= MOST_LISTED_ROOMS) {
        try_sky(trial, &play);
    }
    for (int i = 0; is_open && is_tried(i, trial->file.model_count, MOST_TRIED); i++) {
        try_meshes(trial, &play, i);
    }
}
