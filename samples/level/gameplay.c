/* What makes the sample a game. A pad in the hall opens a door, and a bridge lies beside the ramp.
 */
#include "sample_level/plan.h"

enum { TRIGGER = 4, PAD = 1, DUMMY = 8, FULL_MASK = 0x3E00, ONCE = 0x100, LAST_LINK = 0x8000 };
enum { ACT_CAMERA = 1 << 10, ACT_SINK = 2 << 10, ACT_LOOK_AT = 6 << 10, ACT_FLYBY = 12 << 10 };
enum { ACT_FLIP = 3 << 10 };
enum { CLOSED, OPEN };

const PlanIds plan_ids[6] = {
    [1] = {.door = 57, .bridge = 69, .camera_target = 169},
    [2] = {.door = 106, .bridge = 118, .camera_target = 243, .sky = 254},
    [3] = {.door = 131, .bridge = 143, .camera_target = 304, .sky = 355},
    [4] = {.door = 322, .bridge = 337, .camera_target = 422, .sky = 459, .ai_follow = 402},
    [5] = {.door = 284, .bridge = 450, .camera_target = 409, .sky = 454, .ai_follow = 382},
};

static PlanMesh *add_object(Plan *plan, uint32_t id, PlanPoint min, PlanPoint max, uint32_t tile) {
    *PLAN_ADD(plan->objects) = (PlanObject){.id = id,
                                            .mesh_count = 1,
                                            .first_mesh = plan->mesh_pointers.count,
                                            .first_animation = PLAN_NO_ANIMATION};
    return plan_add_box(plan, min, max, tile);
}

/* It sinks into the floor to open, and is back at once when it closes. */
static void add_door(Plan *plan, uint32_t id) {
    uint32_t first = plan->animations.count;
    add_object(plan, id, (PlanPoint){-512, -512, -32}, (PlanPoint){512, 0, 32}, TILE_METAL);
    plan->objects.items[plan->objects.count - 1].first_animation = first;
    for (uint32_t state = CLOSED; state <= OPEN; state++) {
        PlanAnimation *animation = PLAN_ADD(plan->animations);
        *animation = (PlanAnimation){.joint_count = 1,
                                     .rate = 10,
                                     .state = state,
                                     .last = 10,
                                     .next = first + state,
                                     .next_frame = 10,
                                     .change_count = 1,
                                     .first_change = plan->changes.count};
        *PLAN_ADD(animation->keys) = (PlanKey){0};
        *PLAN_ADD(animation->keys) = (PlanKey){.root.y = state == OPEN ? 520 : 0};
        *PLAN_ADD(plan->changes) = (PlanChange){OPEN - state, 1, plan->dispatches.count};
        *PLAN_ADD(plan->dispatches) = (PlanDispatch){0, 11, first + OPEN - state, 0};
    }
    *PLAN_ADD(plan->entities) = (PlanPlace){id, ROOM_RAMP, {4608, 0, 6656}, 0, 0xFFFF, 0};
}

/* The bridge is a click lower at its edge toward -X. */
static void add_objects(Plan *plan, const PlanIds *ids) {
    add_door(plan, ids->door);
    PlanMesh *deck = add_object(plan, ids->bridge, (PlanPoint){-512, 0, -512},
                                (PlanPoint){512, 32, 512}, TILE_METAL);
    for (uint32_t v = 0; v < deck->surface.vertices.count; v += 2) {
        deck->surface.vertices.items[v].at.y += PLAN_CLICK;
    }
    *PLAN_ADD(plan->entities) =
        (PlanPlace){ids->bridge, ROOM_RAMP, {5632, -512, 7680}, 0, 0xFFFF, 0};
    add_object(plan, ids->camera_target, (PlanPoint){-64, -64, -64}, (PlanPoint){64, 64, 64},
               TILE_LAMP_ON);
    /* With two bits of its mask, and "clear body". */
    *PLAN_ADD(plan->entities) =
        (PlanPlace){ids->camera_target, ROOM_RAMP, {4608, -1024, 7680}, 0, 0xFFFF, 0x8A00};
    if (ids->sky > 0) { /* a box turned inside out */
        add_object(plan, ids->sky, (PlanPoint){4096, 4096, 4096}, (PlanPoint){-4096, -4096, -4096},
                   TILE_CEILING)
            ->lighting = MESH_SHADES;
        plan->rooms.items[ROOM_RAMP].flags |= 0x08;
    }
}

PlanSector *plan_sector(Plan *plan, uint32_t room, uint32_t column, uint32_t row) {
    return &plan->rooms.items[room].sectors[column * plan->rooms.items[room].rows + row];
}

static void add_triggers(Plan *plan, int game) {
    /* For 5 seconds; the camera holds for 2, once, and looks at the target. */
    const int32_t pad[] = {
        PLAN_END | PAD << 8 | TRIGGER, FULL_MASK | 5, ENTITY_DOOR,
        ACT_LOOK_AT | ENTITY_TARGET,   ACT_CAMERA,    PLAN_END | 3 << 9 | ONCE | 2};
    for (uint32_t column = 1; column <= 3; column++) { /* as editors do, each has its own copy */
        plan_sector(plan, ROOM_HALL, column, 3)->floor_data =
            plan_add_floor_data(plan, pad, COUNT_OF(pad));
    }
    const int32_t bridge[] = {PLAN_END | DUMMY << 8 | TRIGGER, FULL_MASK, PLAN_END | ENTITY_BRIDGE};
    plan_sector(plan, ROOM_RAMP, 3, 2)->floor_data =
        plan_add_floor_data(plan, bridge, COUNT_OF(bridge));
    const int32_t top[] = {PLAN_END | TRIGGER, FULL_MASK | ONCE,
                           (game >= 4 ? 0 : PLAN_END) | ACT_SINK | 1, ACT_FLYBY | 3, PLAN_END};
    plan_sector(plan, ROOM_RAMP, 2, 4)->floor_data =
        plan_add_floor_data(plan, top, game >= 4 ? 5 : 3);
}

static void add_cameras(Plan *plan, const PlanIds *ids) {
    *PLAN_ADD(plan->cameras) = (PlanCamera){{3584, -1536, 2560}, ROOM_HALL, 1};
    *PLAN_ADD(plan->cameras) = (PlanCamera){{4608, -768, 9728}, 20, BOX_TOP};
    *PLAN_ADD(plan->flyby_cameras) =
        (PlanFlyby){{{4608, -1024, 8704}, {4608, -512, 9728}, 14560, -910}, 3, 1, ROOM_RAMP, 0x140};
    *PLAN_ADD(plan->flyby_cameras) =
        (PlanFlyby){{{4608, -1024, 2560}, {4608, -512, 6656}, 14560, 0}, 3, 0, ROOM_HALL, 1};
    for (int32_t tick = 0; tick < 2; tick++) {
        *PLAN_ADD(plan->cinematic_frames) =
            (PlanView){{100 + tick, -600, -900}, {10, -400, 30}, 8740, -5 * tick};
    }
    *PLAN_ADD(plan->sound_sources) =
        (PlanPlace){.id = ID_STEP_SOUND, .at = {4608, -1024, 9728}, .flags = 0x80};
    *PLAN_ADD(plan->ai_objects) =
        (PlanPlace){ids->ai_follow, ROOM_RAMP, {3584, -512, 9728}, 16384, .flags = 32};
}

/* A row of boxes from the hall to the top of the ramp, with a step of two clicks on the way. */
static void add_navigation(Plan *plan) {
    static const PlanBox boxes[] = {
        [BOX_HALL] = {2, 6, 3, 6, 0, 0, {{7, 7, 3}, {4, 4, 4}}},
        [BOX_DOORWAY] = {6, 7, 4, 5, 0, 1 | 0x8000, {{7, 7, 3}, {4, 4, 4}}},
        [BOX_FOOT] = {7, 8, 3, 6, 0, 3, {{7, 7, 3}, {4, 4, 4}}},
        [BOX_TOP] = {8, 10, 3, 6, -512, 5, {{9, 7, 3}, {4, 4, 5}}},
    };
    static const int32_t links[] = {BOX_DOORWAY | LAST_LINK, BOX_HALL,
                                    BOX_FOOT | LAST_LINK,    BOX_DOORWAY,
                                    BOX_TOP | LAST_LINK,     BOX_FOOT | LAST_LINK};
    for (size_t b = 0; b < COUNT_OF(boxes); b++) {
        *PLAN_ADD(plan->boxes) = boxes[b];
    }
    for (size_t l = 0; l < COUNT_OF(links); l++) {
        *PLAN_ADD(plan->overlaps) = links[l];
    }
    for (uint32_t column = 1; column <= 3; column++) {
        for (uint32_t row = 1; row <= 4; row++) {
            plan_sector(plan, ROOM_HALL, column, row)->box = 1 + BOX_HALL;
            plan_sector(plan, ROOM_RAMP, column, row)->box = 1 + (row < 3 ? row : BOX_TOP);
        }
    }
}

/* The top of the ramp's room flickers in the second game, and has caustics in the next two. */
static void add_light_effects(Plan *plan, int game) {
    PlanRoom *ramp = &plan->rooms.items[ROOM_RAMP];
    ramp->light_mode = 1;
    for (uint32_t v = 0; v < ramp->surface.vertices.count; v++) {
        PlanVertex *vertex = &ramp->surface.vertices.items[v];
        if (vertex->at.y == ramp->top) {
            vertex->attributes = game == 2 ? 5 : 0x4000;
        }
    }
}

void plan_add_gameplay(Plan *plan, int game) {
    add_objects(plan, &plan_ids[game]);
    add_triggers(plan, game);
    add_cameras(plan, &plan_ids[game]);
    add_navigation(plan);
    add_light_effects(plan, game);
}

void plan_add_flip_trigger(Plan *plan) {
    const int32_t flip[] = {PLAN_END | TRIGGER, FULL_MASK, PLAN_END | ACT_FLIP};
    plan_sector(plan, ROOM_HALL, 3, 1)->floor_data =
        plan_add_floor_data(plan, flip, COUNT_OF(flip));
}
