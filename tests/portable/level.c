/* Asks a level about random places and views, and runs its state machines toward random goals. */
#include "hash.h"

enum { PLACES_PER_ROOM = 200, MARGIN = 512, TICKS = 200, TICKS_PER_GOAL = 16, LAST_GOAL = 3 };
enum { MAX_EVENTS = 8 };

/* Turns about Y by a multiple of the 3-4-5 triangle's angle, which needs no trigonometry. */
static void aim(Hasher *hasher, mbj_camera *camera) {
    int32_t sine = 0;
    int32_t cosine = MBJ_ROTATION_ONE;
    for (int32_t turns = pick(hasher, 0, 30); turns > 0; turns--) {
        int32_t turned = cosine / 5 * 4 - sine / 5 * 3;
        sine = sine / 5 * 4 + cosine / 5 * 3;
        cosine = turned;
    }
    const int32_t axes[3][3] = {{-cosine, 0, sine}, {0, MBJ_ROTATION_ONE, 0}, {sine, 0, cosine}};
    for (int i = 0; i < 9; i++) {
        camera->axes[i / 3][i % 3] = axes[i / 3][i % 3];
    }
    camera->fov_degrees = (uint32_t)pick(hasher, 30 * MBJ_ONE, 120 * MBJ_ONE);
    camera->width = 1280;
    camera->height = 720;
}

static void hash_place(Hasher *hasher, const mbj_level *level, int room, const mbj_box *bounds,
                       mbj_visible_room *visible) {
    mbj_camera camera;
    for (int axis = 0; axis < 3; axis++) {
        camera.position[axis] =
            pick(hasher, bounds->min[axis] - MARGIN, bounds->max[axis] + MARGIN);
    }
    camera.room = mbj_track_room(level, room, camera.position);
    hash_value(hasher, camera.room);

    mbj_heights heights;
    hash_value(hasher,
               mbj_probe_heights(level, room, camera.position[0], camera.position[2], &heights));
    hash_value(hasher, heights.floor);
    hash_value(hasher, heights.ceiling);
    hash_value(hasher, heights.flags);

    mbj_lighting lighting;
    mbj_light_at(level, room, camera.position, &lighting);
    hash_values(hasher, lighting.direction, 3);
    hash_values(hasher, lighting.tint, 3);

    aim(hasher, &camera);
    int count = mbj_visible_rooms(level, &camera, visible);
    for (int i = 0; i < count; i++) {
        hash_value(hasher, visible[i].shown);
        hash_values(hasher, visible[i].min, 2);
        hash_values(hasher, visible[i].max, 2);
    }
}

static void hash_rooms(Hasher *hasher, const mbj_level *level) {
    mbj_visible_room *visible =
        (mbj_visible_room *)take(hasher, (size_t)level->room_count * sizeof *visible);
    for (int index = 0; index < level->room_count; index++) {
        mbj_room room;
        hasher->failed |= mbj_get_room(level, index, &room) != MBJ_OK;
        hash_box(hasher, &room.bounds);
        for (int i = 0; i < PLACES_PER_ROOM; i++) {
            hash_place(hasher, level, index, &room.bounds, visible);
        }
    }
}

static void hash_machine(Hasher *hasher, const mbj_file *file, const mbj_level *level,
                         int animation) {
    mbj_machine machine;
    mbj_start_machine(level, animation, &machine);
    const mbj_model *model = load_model(hasher, file, (int)machine.model);
    if (!model) {
        return;
    }
    size_t bytes = (size_t)model->joint_count * sizeof(mbj_transform);
    mbj_transform *joints = (mbj_transform *)take(hasher, bytes);
    mbj_transform *scratch = (mbj_transform *)take(hasher, bytes);
    for (int tick = 0; tick < TICKS; tick++) {
        if (tick % TICKS_PER_GOAL == 0) {
            machine.goal = pick(hasher, 0, LAST_GOAL);
        }
        mbj_event events[MAX_EVENTS];
        int count = mbj_tick_machine(level, &machine, events, MAX_EVENTS);
        for (int i = 0; i < count; i++) {
            hash_value(hasher, events[i].kind);
            hash_values(hasher, events[i].values, 3);
        }
        uint32_t fraction = (uint32_t)pick(hasher, 0, MBJ_ONE);
        hash_value(hasher, machine.forward);
        hash_value(hasher, machine.sideways);
        hash_value(hasher, mbj_machine_frame(&machine, fraction));
        mbj_sample_machine(model, &machine, fraction, joints, scratch);
        hash_joints(hasher, model, joints);
    }
}

void hash_level(Hasher *hasher, const mbj_file *file, mbj_level *level) {
    hash_rooms(hasher, level);
    level->flips = UINT32_MAX;
    hash_rooms(hasher, level);
    for (int i = 0; i < level->entity_count; i++) {
        mbj_entity entity;
        hasher->failed |= mbj_get_entity(level, i, &entity) != MBJ_OK;
        hash_values(hasher, entity.position, 3);
        hash_value(hasher, entity.yaw);
    }
    for (int i = 0; i < level->animation_count; i++) {
        hash_machine(hasher, file, level, i);
    }
    for (int i = 0; i < level->wav_count; i++) {
        mbj_audio audio;
        mbj_open_audio(level, i, &audio);
        hash_audio(hasher, &audio);
    }
    for (int i = 0; i < level->sound_count; i++) {
        mbj_sound sound;
        if (mbj_get_sound(level, i, &sound) == MBJ_OK) {
            hash_value(hasher, sound.volume);
            hash_value(hasher, sound.pitch);
        }
    }
}
