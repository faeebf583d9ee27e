/* Asks a level's gameplay tables about random places and ways, and about each of its models. */
#include "hash.h"

enum { GROUND_PLACES = 100, MOST_PLATFORMS = 4, MOST_STEP = 1024 };

static void hash_ground(Hasher *hasher, const mbj_gameplay *play, int room, const mbj_box *bounds,
                        mbj_route_step *steps) {
    int32_t x = pick(hasher, bounds->min[0], bounds->max[0]);
    int32_t z = pick(hasher, bounds->min[2], bounds->max[2]);
    mbj_trigger trigger;
    mbj_get_trigger(play, mbj_trigger_at(play, room, x, z), &trigger);
    hash_value(hasher, trigger.ticks);
    hash_value(hasher, mbj_apply_trigger(&trigger, (uint32_t)pick(hasher, 0, MBJ_FULL_MASK)));

    mbj_platform platforms[MOST_PLATFORMS];
    for (int p = mbj_probe_platforms(play, room, x, z, platforms, MOST_PLATFORMS); p-- > 0;) {
        hash_value(hasher, platforms[p].entity);
        hash_value(hasher, platforms[p].height);
    }
    mbj_mover mover = {MBJ_NONE, 0, MOST_STEP, 0, NULL};
    mover.zone_kind = (int)pick(hasher, MBJ_NONE, MBJ_ZONE_FLYER);
    mover.step_up = pick(hasher, 0, MOST_STEP);
    int goal = (int)pick(hasher, 0, play->nav_box_count);
    hash_value(hasher,
               mbj_next_nav_box(play, &mover, mbj_nav_box_at(play, room, x, z), goal, steps));
}

static void hash_room_gameplay(Hasher *hasher, const mbj_file *file, const mbj_gameplay *play,
                               int index) {
    mbj_room room;
    mbj_get_room(&play->level, index, &room);
    mbj_route_step *steps =
        (mbj_route_step *)take(hasher, (size_t)play->nav_box_count * sizeof *steps);
    for (int i = 0; i < GROUND_PLACES; i++) {
        hash_ground(hasher, play, index, &room.bounds, steps);
    }
    const mbj_model *model = load_model(hasher, file, (int)room.model);
    if (model) {
        mbj_vertex_effect *effects =
            (mbj_vertex_effect *)take(hasher, model->vertex_count * sizeof *effects);
        hash_value(hasher, mbj_get_vertex_effects(play, index, model, effects));
        for (uint32_t v = 0; v < model->vertex_count; v++) {
            hash_value(hasher, effects[v].shade);
            hash_value(hasher, effects[v].flags);
        }
    }
}

/* The first entity's model wears this one's meshes. */
static void hash_entity_meshes(Hasher *hasher, const mbj_file *file, const mbj_gameplay *play,
                               int index) {
    mbj_entity first, entity;
    mbj_get_entity(&play->level, 0, &first);
    mbj_get_entity(&play->level, index, &entity);
    if (first.model == MBJ_NONE || entity.model == MBJ_NONE) {
        return;
    }
    const mbj_model *wearer = load_model(hasher, file, (int)first.model);
    const mbj_model *model = load_model(hasher, file, (int)entity.model);
    if (!wearer || !model) {
        return;
    }
    mbj_box box;
    mbj_collision_box(model->rest, &box);
    hash_box(hasher, &box);
    mbj_matrix *matrices =
        (mbj_matrix *)take(hasher, (size_t)wearer->joint_count * sizeof *matrices);
    mbj_matrix *palette =
        (mbj_matrix *)take(hasher, (size_t)model->palette_count * sizeof *palette);
    mbj_joint_matrices(wearer, NULL, matrices);
    mbj_mesh_swap_palette(wearer, matrices, model, palette);
    for (int j = 0; j < model->joint_count; j++) {
        mbj_sphere sphere;
        mbj_get_sphere(play, (int)entity.model, j, &sphere);
        hash_values(hasher, sphere.center, 3);
        for (int row = 0; row < 3; row++) {
            hash_values(hasher, palette[j].m[row], 4);
        }
    }
}

void hash_gameplay(Hasher *hasher, const mbj_file *file) {
    mbj_gameplay play;
    hasher->failed |= mbj_open_gameplay(file, &play) != MBJ_OK;
    size_t used = hasher->used;
    for (int room = 0; room < play.level.room_count; room++) {
        hash_room_gameplay(hasher, file, &play, room);
        hasher->used = used;
    }
    for (int entity = 0; entity < play.level.entity_count; entity++) {
        hash_entity_meshes(hasher, file, &play, entity);
        hasher->used = used;
    }
}
