/* What a picture of the sample level holds. Its light is computed, so it need only be near. */
#include "game.h"

static void state_lighting(const mbj_lighting *light) {
    fact_near("  ambient, lamp and tint",
              (double[]){THREE(light->ambient), THREE(light->lamp), THREE(light->tint)}, 9, 8);
    fact_near("  from", (double[]){THREE(light->direction)}, 3, MBJ_ONE / 10.0);
}

static void state_drawable(const mbj_drawable *drawable) {
    fact(" draws model %d clip %d sprite %d at %d %d %d yaw %u", drawable->model, drawable->clip,
         drawable->sprite, THREE(drawable->position), drawable->yaw);
    state_lighting(&drawable->lighting);
}

static void state_contents(const mbj_level *level, int room, int skips_entities) {
    mbj_contents contents;
    mbj_drawable drawable;
    fact("room %d, skipping entities %d", room, skips_entities);
    mbj_open_contents(level, room, 0, &contents);
    contents.skips_entities = skips_entities;
    while (mbj_next_drawable(&contents, &drawable)) {
        state_drawable(&drawable);
    }
}

static void state_moved_entity(const mbj_level *level) {
    mbj_entity entity;
    mbj_drawable drawable;
    REQUIRE(mbj_get_entity(level, 0, &entity) == MBJ_OK);
    entity.position[2] += 700;
    REQUIRE(mbj_entity_drawable(level, &entity, MBJ_NONE, &drawable));
    fact("entity 0, moved");
    state_drawable(&drawable);
    mbj_lighting lighting;
    mbj_light_at(level, entity.room, entity.position, &lighting);
    state_lighting(&lighting);
}

static void state_sky(const mbj_gameplay *play, const mbj_visible_room *rooms, int room_count) {
    const mbj_camera camera = {.position = {-4608, 1024, 2560}, .width = 640, .height = 480};
    mbj_sky sky;
    if (!mbj_find_sky(play, &camera, rooms, room_count, &sky)) {
        return;
    }
    fact("sky pixels %d %d %d %d clouds %d texture %d", sky.min[0], sky.min[1], sky.max[0],
         sky.max[1], sky.cloud_count > 0, sky.cloud_texture);
    state_drawable(&sky.horizon);
    for (int i = 0; i < sky.cloud_count; i++) {
        int32_t corner[3];
        mbj_cloud_corner(i, corner);
        REQUIRE(corner[1] > 0 && sky.cloud_side > 0);
    }
}

static void state_braid(const mbj_file *file, const mbj_gameplay *play) {
    mbj_braid braid;
    if (mbj_get_braid(play, &braid) != MBJ_OK) {
        return;
    }
    fact("braid model %d wearer %d joint %d at %d %d %d or %d %d %d and %d %d %d", braid.model,
         braid.wearer, braid.joint, THREE(braid.offset), THREE(braid.pigtail_offsets[0]),
         THREE(braid.pigtail_offsets[1]));
    const mbj_model *wearer = load_model(file, braid.wearer);
    const mbj_model *model = load_model(file, braid.model);
    mbj_matrix *matrices = allocate(model->joint_count * sizeof *matrices);
    REQUIRE(mbj_hang_braid(&braid, wearer, joint_matrices(wearer, 0), model, matrices));
    fact_near(" hangs from", (double[]){matrices->m[0][3], matrices->m[1][3], matrices->m[2][3]}, 3,
              slack(model));
}

void state_scene(const mbj_file *file, const mbj_gameplay *play) {
    const mbj_level *level = &play->level;
    mbj_visible_room *rooms = allocate(level->room_count * sizeof *rooms);
    int room_count = mbj_all_rooms(level, 640, 480, rooms);
    for (int i = 0; i < room_count; i++) {
        state_contents(level, rooms[i].room, 0);
    }
    state_contents(level, 0, 1);
    state_moved_entity(level);
    state_sky(play, rooms, room_count);
    state_braid(file, play);
}
