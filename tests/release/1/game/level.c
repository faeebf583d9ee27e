/* States every record of a level, then walks it, looks through it and runs its state machine. */
#include "game.h"

enum { SECTOR = 1024, MOST_EVENTS = 8, RUN = 1, STAND = 2, JUMP = 3 };

static void state_contents(const mbj_level *level, const mbj_room *room) {
    for (uint32_t i = 0; i < room->portals.count; i++) {
        mbj_portal portal;
        REQUIRE(mbj_get_portal(level, (int)(room->portals.first + i), &portal) == MBJ_OK);
        fact(" portal to %d normal %d %d %d box %d %d %d %d %d %d", portal.room,
             THREE(portal.normal), BOX(portal.bounds));
    }
    for (uint32_t i = 0; i < room->lights.count; i++) {
        mbj_light light;
        REQUIRE(mbj_get_light(level, (int)(room->lights.first + i), &light) == MBJ_OK);
        fact(" light %d at %d %d %d color %d %d %d intensity %d radii %d %d toward %d %d %d "
             "cosines %d %d",
             light.kind, THREE(light.position), THREE(light.color), light.intensity,
             light.inner_radius, light.outer_radius, THREE(light.direction), light.inner_cosine,
             light.outer_cosine);
    }
    for (uint32_t i = 0; i < room->placed_statics.count; i++) {
        mbj_placed_static placed;
        int index = (int)(room->placed_statics.first + i);
        REQUIRE(mbj_get_placed_static(level, index, &placed) == MBJ_OK);
        fact(" placed static %d at %d %d %d yaw %u tint %d %d %d", placed.static_index,
             THREE(placed.position), placed.yaw, THREE(placed.tint));
    }
    for (uint32_t i = 0; i < room->placed_sprites.count; i++) {
        mbj_placed_sprite placed;
        int index = (int)(room->placed_sprites.first + i);
        REQUIRE(mbj_get_placed_sprite(level, index, &placed) == MBJ_OK);
        fact(" placed sprite %d at %d %d %d tint %d %d %d", placed.sprite, THREE(placed.position),
             THREE(placed.tint));
    }
}

static void state_things(const mbj_level *level) {
    for (int i = 0; i < level->static_count; i++) {
        mbj_static item;
        REQUIRE(mbj_get_static(level, i, &item) == MBJ_OK);
        fact("static %u model %d solid %d visible %d %d %d %d %d %d collision %d %d %d %d %d %d",
             item.id, item.model, item.is_solid, BOX(item.visible), BOX(item.collision));
    }
    for (int i = 0; i < level->sequence_count; i++) {
        mbj_sequence sequence;
        REQUIRE(mbj_get_sequence(level, i, &sequence) == MBJ_OK);
        fact("sequence %d sprites %u %u", sequence.type, RANGE(sequence.sprites));
    }
    for (int i = 0; i < level->entity_count; i++) {
        mbj_entity entity;
        REQUIRE(mbj_get_entity(level, i, &entity) == MBJ_OK);
        fact("entity %d model %d animation %d sequence %d room %d at %d %d %d yaw %u "
             "tint %d %d %d flags %u code %d",
             entity.type, entity.model, entity.animation, entity.sequence, entity.room,
             THREE(entity.position), entity.yaw, THREE(entity.tint), entity.flags, entity.code);
    }
}

static void state_sounds(const mbj_level *level) {
    for (int i = 0; i < level->sound_count; i++) {
        mbj_sound sound;
        if (mbj_get_sound(level, i, &sound) == MBJ_OK) {
            fact("sound %d samples %u %u volume %d chance %d pitch %d radius %d flags %u", i,
                 RANGE(sound.wavs), sound.volume, sound.chance, sound.pitch, sound.radius,
                 sound.flags);
        }
    }
    for (int i = 0; i < level->wav_count; i++) {
        uint32_t size;
        const uint8_t *wav = mbj_get_wav(level, i, &size);
        fact("sample bytes %u crc %08x", size, crc_of_bytes(wav, size));
    }
}

/* From the hall, through the portal, up the ramp and into the far wall. */
static void state_walk(const mbj_level *level) {
    int room = 0;
    for (int32_t z = 5 * SECTOR + 100; z < 11 * SECTOR; z += 700) {
        const int32_t point[3] = {-4608, 1000, z};
        room = mbj_track_room(level, room, point);
        mbj_heights heights;
        int is_free = mbj_probe_heights(level, room, point[0], z, &heights);
        fact(" at z %d room %d free %d floor %d ceiling %d flags %u", z, room, is_free,
             heights.floor, heights.ceiling, heights.flags);
    }
}

/* Sums over a lattice of places, which meets both halves of every sector. */
static void state_survey(const mbj_level *level, int index) {
    const int32_t spacing = 171;
    mbj_room room;
    mbj_get_room(level, index, &room);
    long floors = 0, ceilings = 0, rooms_below = 0, rooms_above = 0;
    for (int32_t x = room.bounds.min[0] + 1; x < room.bounds.max[0]; x += spacing) {
        for (int32_t z = room.bounds.min[2] + 2; z < room.bounds.max[2]; z += spacing) {
            mbj_heights heights;
            mbj_probe_heights(level, index, x, z, &heights);
            floors += heights.floor;
            ceilings += heights.ceiling;
            rooms_below += mbj_track_room(level, index, (int32_t[]){x, -9000, z});
            rooms_above += mbj_track_room(level, index, (int32_t[]){x, 9000, z});
        }
    }
    fact(" survey floors %ld ceilings %ld rooms below %ld above %ld", floors, ceilings, rooms_below,
         rooms_above);
}

static void state_view(const mbj_level *level) {
    const mbj_camera camera = {
        .room = 0,
        .position = {-4608, 1024, 2560},
        .axes = {{-MBJ_ROTATION_ONE, 0, 0}, {0, MBJ_ROTATION_ONE, 0}, {0, 0, MBJ_ROTATION_ONE}},
        .fov_degrees = 60 * MBJ_ONE,
        .width = 640,
        .height = 480};
    mbj_visible_room *rooms = allocate(level->room_count * sizeof *rooms);
    int count = mbj_visible_rooms(level, &camera, rooms);
    for (const mbj_visible_room *seen = rooms; seen < rooms + count; seen++) {
        REQUIRE(seen->shown == mbj_shown_room(level, seen->room));
        fact(" sees room %d as %d", seen->room, seen->shown);
        fact_near("  pixels", (double[]){seen->min[0], seen->min[1], seen->max[0], seen->max[1]}, 4,
                  3);
    }
}

/* Runs for a second, and states the ticks at which something happens. */
static void state_goal(const mbj_level *level, mbj_machine *machine, int goal) {
    machine->goal = goal;
    long forward = 0, sideways = 0;
    for (int tick = 0; tick < MBJ_TICKS_PER_SECOND; tick++) {
        mbj_event events[MOST_EVENTS];
        int count = mbj_tick_machine(level, machine, events, MOST_EVENTS);
        forward += machine->forward;
        sideways += machine->sideways;
        if (count > 0 || machine->clip != machine->previous_clip) {
            fact(" goal %d tick %d state %d animation %d clip %d frame %u from %d %u moved %d %d",
                 goal, tick, machine->state, machine->animation, machine->clip, machine->frame,
                 machine->previous_clip, machine->previous_frame, machine->forward,
                 machine->sideways);
        }
        for (int i = 0; i < count; i++) {
            fact("  event %d values %d %d %d", events[i].kind, THREE(events[i].values));
        }
    }
    fact(" goal %d travelled %ld %ld", goal, forward, sideways);
}

static void state_machine(const mbj_file *file, const mbj_level *level) {
    mbj_machine machine;
    mbj_start_machine(level, mbj_find_animation(level, mbj_find_model(file, "object_0"), 0),
                      &machine);
    fact("machine model %d state %d goal %d", machine.model, machine.state, machine.goal);
    state_goal(level, &machine, RUN);
    state_goal(level, &machine, JUMP);
    state_goal(level, &machine, STAND);
    state_goal(level, &machine, RUN);

    const mbj_model *model = load_model(file, machine.model);
    mbj_transform *joints = allocate(model->joint_count * sizeof *joints);
    mbj_transform *scratch = allocate(model->joint_count * sizeof *scratch);
    fact(" between ticks frame %u", mbj_machine_frame(&machine, MBJ_ONE / 4));
    mbj_sample_machine(model, &machine, MBJ_ONE / 4, joints, scratch);
    state_last_joint(model, joints);
}

void state_level(const mbj_file *file) {
    mbj_level level;
    mbj_result result = mbj_open_level(file, &level);
    if (result == MBJ_ERROR_NOT_FOUND) {
        return;
    }
    REQUIRE(result == MBJ_OK && level.flips == 0);
    fact("level portals %d animations %d changes %d dispatches %d", level.portal_count,
         level.animation_count, level.state_change_count, level.dispatch_count);
    for (int i = 0; i < level.room_count; i++) {
        mbj_room room;
        REQUIRE(mbj_get_room(&level, i, &room) == MBJ_OK);
        fact("room model %d alternate %d group %u flags %u box %d %d %d %d %d %d ambient %d %d %d",
             room.model, room.alternate, room.flip_group, room.flags, BOX(room.bounds),
             THREE(room.ambient));
        state_contents(&level, &room);
        state_survey(&level, i);
    }
    state_things(&level);
    state_sounds(&level);
    for (uint32_t flips = 0; flips <= 1; flips++) {
        level.flips = flips;
        fact("flips %u", flips);
        state_walk(&level);
        state_view(&level);
    }
    state_machine(file, &level);
}
