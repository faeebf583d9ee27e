/* What the sample level holds. */
#include "sample_level/plan.h"

#include "base/buffer.h"

#include <stdlib.h>
#include <string.h>

enum { TILE_SIDE = 64, TILES_ACROSS = PLAN_PAGE_SIDE / TILE_SIDE, ROOM_HEIGHT = 2048, ONE = 65536 };
enum { CLEAR, SAND, CLAY, BRICK, MORTAR, SLATE, STEEL, RIVET, GOLD, EMBER };
enum { COMMAND_MOVE = 1, COMMAND_JUMP = 2, COMMAND_SOUND = 5 };

static const uint8_t colors[][3] = {
    [CLEAR] = {40, 24, 8},    [SAND] = {200, 176, 128},   [CLAY] = {160, 128, 88},
    [BRICK] = {168, 80, 56},  [MORTAR] = {192, 184, 168}, [SLATE] = {88, 96, 120},
    [STEEL] = {96, 152, 184}, [RIVET] = {32, 56, 80},     [GOLD] = {248, 208, 64},
    [EMBER] = {120, 72, 24},
};

static uint8_t paint(int tile, int x, int y) {
    int from_middle_x = abs(2 * x + 1 - TILE_SIDE), from_middle_y = abs(2 * y + 1 - TILE_SIDE);
    bool is_rim = from_middle_x > 54 || from_middle_y > 54;
    switch (tile) {
    case TILE_FLOOR:
        return (x / 32 + y / 32) % 2 ? SAND : CLAY;
    case TILE_WALL:
        return y % 8 == 0 || (x + y / 8 % 2 * 16) % 32 == 0 ? MORTAR : BRICK;
    case TILE_CEILING:
        return is_rim ? RIVET : SLATE;
    case TILE_METAL:
        return is_rim ? RIVET : STEEL;
    case TILE_LAMP_ON:
        return is_rim ? RIVET : GOLD;
    case TILE_LAMP_OFF:
        return is_rim ? RIVET : EMBER;
    default:
        return (from_middle_x + 8) * (from_middle_y + 8) < 600 ? GOLD : CLEAR;
    }
}

static void add_pictures(Plan *plan) {
    memcpy(plan->palette, colors, sizeof colors);
    for (uint32_t tile = 0; tile <= TILE_STAR; tile++) {
        uint32_t x = tile % TILES_ACROSS * TILE_SIDE, y = tile / TILES_ACROSS * TILE_SIDE;
        for (uint32_t t = 0; t < TILE_SIDE * TILE_SIDE; t++) {
            plan->page[(y + t / TILE_SIDE) * PLAN_PAGE_SIDE + x + t % TILE_SIDE] =
                paint((int)tile, (int)(t % TILE_SIDE), (int)(t / TILE_SIDE));
        }
        /* Just inside the tile's edges. */
        uint32_t left = x * 256 + 1, right = (x + TILE_SIDE) * 256 - 1;
        uint32_t top = y * 256 + 1, bottom = (y + TILE_SIDE) * 256 - 1;
        *PLAN_ADD(plan->tiles) =
            (PlanTile){.blend = tile == TILE_STAR,
                       .uvs = {{left, top}, {right, top}, {right, bottom}, {left, bottom}}};
    }
    static const int32_t blinking[] = {1, 1, TILE_LAMP_ON, TILE_LAMP_OFF};
    for (size_t w = 0; w < COUNT_OF(blinking); w++) {
        *PLAN_ADD(plan->animated_textures) = blinking[w];
    }
    *PLAN_ADD(plan->sprites) = (PlanSprite){0, 2 * TILE_SIDE, TILE_SIDE, TILE_SIDE};
    *PLAN_ADD(plan->sequences) = (PlanSequence){ID_STAR, 1, 0};
}

static void add_rooms(Plan *plan) {
    static const char *const hall_map[] = {"#####", "#...#", "#...#", "#...#", "#...#", "##1##"};
    static const char *const ramp_map[] = {"##0##", "##.##", "#...#", "#///#", "#^^^#", "#####"};
    PlanRoom *hall = plan_add_room(plan, (PlanPoint){2048, 0, 1024}, ROOM_HEIGHT, hall_map, 6);
    *PLAN_ADD(hall->lights) = (PlanLight){.at = {4608, -1536, 4096}, .reach = 4096};
    *PLAN_ADD(hall->statics) = (PlanPlace){.id = ID_CRATE, .at = {3584, 0, 5632}, .yaw = 8192};
    hall->statics.items[0].tint = 4096;
    *PLAN_ADD(hall->sprites) = (PlanRoomSprite){hall->surface.vertices.count, 0};
    *PLAN_ADD(hall->surface.vertices) = (PlanVertex){.at = {3584, -512, 4608}, .shade = 4096};

    PlanRoom *ramp = plan_add_room(plan, (PlanPoint){2048, 0, 5120}, ROOM_HEIGHT, ramp_map, 6);
    for (uint32_t f = 0; f < ramp->surface.faces.count; f++) {
        PlanFace *face = &ramp->surface.faces.items[f];
        face->texture = face->texture == TILE_CEILING ? TILE_LAMP_ON : face->texture;
    }
}

static void add_extras(Plan *plan) {
    static const char *const closet_map[] = {"###", "#.#", "###"};
    static const char *const pool_map[] = {"##0##", "##.##", "#...#", "#...#", "#...#", "#####"};
    plan_add_room(plan, (PlanPoint){3072, -256, 3072}, 1024, closet_map, 3);
    PlanRoom *pool = plan_add_room(plan, (PlanPoint){2048, 0, 5120}, ROOM_HEIGHT, pool_map, 6);
    pool->flags = 1; /* water */
    plan->rooms.items[ROOM_RAMP].alternate = ROOM_POOL;
}

/* Both legs are one mesh. */
static void add_objects(Plan *plan) {
    PlanMesh *body =
        plan_add_box(plan, (PlanPoint){-128, -384, -96}, (PlanPoint){128, 0, 96}, TILE_METAL);
    body->surface.faces.items[1].texture = TILE_LAMP_OFF;
    plan_add_box(plan, (PlanPoint){-48, 0, -48}, (PlanPoint){48, 384, 48}, TILE_METAL);
    *PLAN_ADD(plan->mesh_pointers) = 1;
    *PLAN_ADD(plan->nodes) = (PlanNode){2, {-72, 0, 0}};
    *PLAN_ADD(plan->nodes) = (PlanNode){1, {72, 0, 0}};
    *PLAN_ADD(plan->objects) = (PlanObject){.id = ID_ROBOT, .mesh_count = 3};

    PlanStatic crate = {ID_CRATE, plan->mesh_pointers.count, 2, {-192, -320, -256}, {256, 0, 256}};
    *PLAN_ADD(plan->statics) = crate;
    PlanMesh *mesh = plan_add_box(plan, crate.min, crate.max, TILE_FLOOR);
    mesh->lighting = MESH_SHADES;
    mesh->surface.faces.items[4].color = STEEL;

    *PLAN_ADD(plan->entities) = (PlanPlace){ID_ROBOT, ROOM_HALL, {4608, 0, 2560}, 0, 0xFFFF, 0};
    *PLAN_ADD(plan->entities) = (PlanPlace){ID_STAR, ROOM_RAMP, {4608, -768, 9728}, 0, 4096, 0};
}

/* Each pose is the hips' height, the body's lean, and the swing of the two legs. */
static void add_animation(Plan *plan, PlanAnimation animation, const int32_t (*poses)[4],
                          size_t count) {
    animation.joint_count = 3;
    for (size_t k = 0; k < count; k++) {
        *PLAN_ADD(animation.keys) = (PlanKey){
            {0, -poses[k][0], 0},
            {{poses[k][1], 0, poses[k][2] / 16 * 4}, {poses[k][2], 0, 0}, {poses[k][3], 0, 0}}};
    }
    *PLAN_ADD(plan->animations) = animation;
}

static void add_machine(Plan *plan) {
    static const int32_t stand[][4] = {{384, 0, 0, 0}, {380, -32, 0, 0}, {384, 0, 0, 0}};
    static const int32_t run[][4] = {{384, -64, 0, 0},
                                     {344, -64, 400, -400},
                                     {384, -64, 0, 0},
                                     {344, -64, -400, 400},
                                     {384, -64, 0, 0}};
    static const int32_t jump[][4] = {
        {384, -64, 0, 0}, {320, -256, 512, 512}, {448, 0, -256, -256}};
    static const int32_t commands[] = {
        COMMAND_SOUND, 44, ID_STEP_SOUND, COMMAND_SOUND, 52, ID_STEP_SOUND, COMMAND_MOVE, 10,
        -20,           30, COMMAND_JUMP,  -100,          75};
    add_animation(plan,
                  (PlanAnimation){.rate = 15,
                                  .state = STATE_STAND,
                                  .first = 0,
                                  .last = 30,
                                  .next = ANIMATION_STAND,
                                  .next_frame = 1,
                                  .change_count = 1},
                  stand, COUNT_OF(stand));
    add_animation(plan,
                  (PlanAnimation){.rate = 4,
                                  .state = STATE_RUN,
                                  .speed = 40 * ONE,
                                  .first = 40,
                                  .last = 56,
                                  .next = ANIMATION_RUN,
                                  .next_frame = 41,
                                  .change_count = 2,
                                  .first_change = 1,
                                  .command_count = 2},
                  run, COUNT_OF(run));
    add_animation(plan,
                  (PlanAnimation){.rate = 3,
                                  .state = STATE_JUMP,
                                  .speed = 40 * ONE,
                                  .acceleration = 2 * ONE,
                                  .first = 60,
                                  .last = 66,
                                  .next = ANIMATION_STAND,
                                  .command_count = 2,
                                  .first_command = 6},
                  jump, COUNT_OF(jump));
    *PLAN_ADD(plan->changes) = (PlanChange){STATE_RUN, 1, 0};
    *PLAN_ADD(plan->changes) = (PlanChange){STATE_STAND, 1, 1};
    *PLAN_ADD(plan->changes) = (PlanChange){STATE_JUMP, 2, 2};
    *PLAN_ADD(plan->dispatches) = (PlanDispatch){0, 31, ANIMATION_RUN, 40};
    *PLAN_ADD(plan->dispatches) = (PlanDispatch){57, 57, ANIMATION_STAND, 0};
    *PLAN_ADD(plan->dispatches) = (PlanDispatch){48, 49, ANIMATION_JUMP, 60};
    *PLAN_ADD(plan->dispatches) = (PlanDispatch){56, 57, ANIMATION_JUMP, 60};
    for (size_t w = 0; w < COUNT_OF(commands); w++) {
        *PLAN_ADD(plan->commands) = commands[w];
    }
}

/* A square wave that dies away, as 8-bit mono. */
static Bytes make_click(Arena *arena, int period) {
    enum { RATE = 11025, LENGTH = 400, FORMAT_BYTES = 16 };
    Buffer wave = {.arena = arena};
    buffer_printf(&wave, "RIFF....WAVEfmt ");
    buffer_u32(&wave, FORMAT_BYTES);
    buffer_u16(&wave, 1); /* PCM */
    buffer_u16(&wave, 1); /* channels */
    buffer_u32(&wave, RATE);
    buffer_u32(&wave, RATE);
    buffer_u16(&wave, 1); /* bytes to a sample */
    buffer_u16(&wave, 8);
    buffer_printf(&wave, "data");
    buffer_u32(&wave, LENGTH);
    for (int s = 0; s < LENGTH; s++) {
        buffer_u8(&wave, (uint32_t)(128 + (s / period % 2 ? 1 : -1) * (LENGTH - s) / 4));
    }
    buffer_patch_u32(&wave, 4, (uint32_t)wave.size - 8);
    return buffer_bytes(&wave);
}

Plan *plan_sample(Arena *arena, bool has_extras) {
    Plan *plan = ARENA_NEW(arena, Plan, 1);
    add_pictures(plan);
    add_rooms(plan);
    if (has_extras) {
        add_extras(plan);
    }
    add_objects(plan);
    add_machine(plan);
    *PLAN_ADD(plan->sound_ids) = (PlanSoundId){ID_STEP_SOUND, 0};
    *PLAN_ADD(plan->sounds) = (PlanSound){.sample_count = 2};
    *PLAN_ADD(plan->samples) = make_click(arena, 25);
    *PLAN_ADD(plan->samples) = make_click(arena, 30);
    return plan;
}

static Bytes write_game(Arena *arena, int game, bool has_extras) {
    Plan *plan = plan_sample(arena, has_extras);
    plan_add_gameplay(plan, game);
    if (has_extras) {
        plan_add_flip_trigger(plan);
    }
    return plan_write(arena, plan, game);
}

OutputFile *sample_level_files(Job *job, size_t *count) {
    Arena *arena = job->arena;
    const OutputFile files[] = {
        {"level1.phd", write_game(arena, 1, false)},
        {"level2.tr2", write_game(arena, 2, false)},
        {"level3.tr2", write_game(arena, 3, false)},
        {"level4.tr4", write_game(arena, 4, false)},
        {"level5.trc", write_game(arena, 5, false)},
        {"overlap.phd", write_game(arena, 1, true)},
        {"MAIN.SFX", plan_write_sfx(arena, plan_sample(arena, false))},
    };
    *count = COUNT_OF(files);
    return ARENA_COPY(arena, OutputFile, files, *count);
}
