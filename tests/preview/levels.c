/* Levels from above and from inside. */
#include "model/level.h"
#include "scene.h"

TestSuite(levels, .init = fixture_start, .fini = fixture_finish);

enum { ROOMS = 4, MOST_ITEMS = 4 };

static const Vec3 YELLOW = {1, 1, 0};
static const LevelColor NEUTRAL = {NEUTRAL_COLOR, NEUTRAL_COLOR, NEUTRAL_COLOR};

static void add_room(const char *name, Vec3 color, float z, float radius) {
    Level *level = scene.level;
    level->rooms[level->room_count++] = (LevelRoom){.model = (int32_t)scene.model_count,
                                                    .bounds = {{-512, -512, -512}, {512, 512, 512}},
                                                    .ambient = NEUTRAL,
                                                    .alternate = NONE};
    add_square(add_model(name), glowing(color), (Vec3){0, 0, z}, radius);
}

/* Each room is one wall, seen from the origin along -Z. Room 0 (red) is small and has a portal on
 * its right to room 1 (green), whose wall would fill the picture. Room 2 (blue) shares their space
 * but has no portal. Room 3 (yellow) is the alternate of room 0. */
static Level *build_rooms(void) {
    Level *level = scene.level = ARENA_NEW(job->arena, Level, 1);
    level->origin = "a test";
    level->rooms = ARENA_NEW(job->arena, LevelRoom, ROOMS);
    add_room("room_0", RED, -1000, 100);
    add_room("room_1", GREEN, -2000, 2000);
    add_room("room_2", BLUE, -500, 20);
    add_room("room_3", YELLOW, -900, 100);
    level->portals = ARENA_NEW(job->arena, LevelPortal, 1);
    level->portals[0] = (LevelPortal){1, {0, 0, 1}, {{200, 100, -1000}, {400, 400, -1000}}};
    level->portal_count = 1;
    level->rooms[0].portals = (LevelRange){0, 1};
    level->rooms[0].alternate = 3;
    level->rooms[3].flags = ROOM_ALTERNATE;
    level->entities = ARENA_NEW(job->arena, LevelEntity, MOST_ITEMS);
    return level;
}

/* 100 pixels for each 1155 units, at a distance of 1000. */
static PreviewOptions from_the_origin(void) {
    return (PreviewOptions){.view = VIEW_ROOM,
                            .width = 100,
                            .height = 100,
                            .has_eye = true,
                            .has_yaw = true,
                            .has_pitch = true};
}

static void add_entity(int32_t model, int32_t sequence, int32_t room, LevelPoint position,
                       uint32_t flags) {
    scene.level->entities[scene.level->entity_count++] = (LevelEntity){.model = model,
                                                                       .animation = NONE,
                                                                       .sequence = sequence,
                                                                       .room = room,
                                                                       .position = position,
                                                                       .tint = {128, 96, 128},
                                                                       .flags = flags};
}

/* A static that is a white square facing -X, placed `count` times in room 0, turned to face +Z. */
static void place_statics(float radius, LevelPoint position, uint32_t count) {
    Level *level = scene.level;
    level->statics = ARENA_NEW(job->arena, LevelStatic, 1);
    level->statics[0].model = (int32_t)scene.model_count;
    level->static_count = 1;
    add_quad(add_model("static_0"), glowing(WHITE), BLACK, (Vec3){0, 0, radius},
             (Vec3){0, radius, 0});
    level->placed_statics = ARENA_NEW(job->arena, LevelPlacedStatic, count);
    for (uint32_t i = 0; i < count; i++) {
        level->placed_statics[i] = (LevelPlacedStatic){0, position, LEVEL_TURN / 4, {128, 64, 0}};
    }
    level->placed_static_count = level->rooms[0].placed_statics.count = count;
}

Test(levels, a_room_shows_only_through_its_portal_and_an_overlapping_one_not_at_all) {
    build_rooms();
    Bytes file = pack_scene();
    PreviewOptions options = from_the_origin();
    Image culled = draw(file, options);
    assert_color(culled, 50, 50, RED);
    assert_color(culled, 76, 28, GREEN);
    cr_assert(is_background(color_at(culled, 76, 72)) && is_background(color_at(culled, 24, 28)));
    cr_assert_eq(count_color(culled, BLUE), 0);

    options.ignores_portals = true;
    Image all = draw(file, options);
    assert_color(all, 50, 50, BLUE);
    assert_color(all, 24, 72, GREEN);
    cr_assert_eq(count_color(all, YELLOW), 0);
}

Test(levels, an_alternate_shows_only_when_asked_for) {
    build_rooms();
    Bytes file = pack_scene();
    Image above = draw(file, (PreviewOptions){.width = 200, .height = 200, .has_pitch = true});
    cr_assert(count_color(above, RED) > 0 && count_color(above, GREEN) > 0);
    cr_assert_eq(count_color(above, YELLOW), 0);

    PreviewOptions options = from_the_origin();
    options.room = 3;
    Image inside = draw(file, options);
    assert_color(inside, 50, 50, YELLOW);
    cr_assert_eq(count_color(inside, RED), 0);
}

Test(levels, statics_and_entities_are_placed_turned_and_tinted) {
    build_rooms();
    place_statics(50, (LevelPoint){-300, 300, -1000}, 1);
    int32_t figure = (int32_t)scene.model_count;
    add_square(add_model("object_0"), glowing(WHITE), BLACK, 50);
    add_entity(figure, NONE, 0, (LevelPoint){-300, 0, -1000}, 0);
    add_entity(figure, NONE, 0, (LevelPoint){-300, -300, -1000}, ENTITY_TINTED);
    add_entity(figure, NONE, 0, (LevelPoint){0, -300, -1000}, ENTITY_HIDDEN);
    add_entity(figure, NONE, 2, (LevelPoint){300, -300, -1000}, 0);
    Image picture = draw(pack_scene(), from_the_origin());
    assert_color(picture, 24, 24, (Vec3){1, 0.5F, 0});
    assert_color(picture, 24, 50, WHITE);
    assert_color(picture, 24, 76, (Vec3){1, 0.75F, 1});
    cr_assert(is_background(color_at(picture, 50, 76)) && is_background(color_at(picture, 76, 76)));
}

Test(levels, sprites_stand_upright_and_face_the_camera) {
    Level *level = build_rooms();
    uint8_t rgba[8][4] = {{0}};
    for (int y = 0; y < 4; y++) {
        rgba[y][0] = rgba[y][2] = rgba[y][3] = 255;
    }
    scene.sprites =
        &(Sprite){add_texture(1, 8, (uint8_t *)rgba), {0, 0}, {1, 1}, -100, 200, 100, -200};
    scene.sprite_count = 1;
    level->placed_sprites = &(LevelPlacedSprite){0, {-1000, 0, 300}, NEUTRAL};
    level->placed_sprite_count = level->rooms[0].placed_sprites.count = 1;
    level->sequences = &(LevelSequence){7, {0, 1}};
    level->sequence_count = 1;
    add_entity(NONE, 0, 0, (LevelPoint){-1000, 0, -300}, 0);
    PreviewOptions options = from_the_origin();
    options.yaw = 90;
    Image picture = draw(pack_scene(), options);
    for (uint32_t x = 24; x <= 76; x += 52) {
        assert_color(picture, x, 42, (Vec3){1, 0, 1});
        cr_assert(is_background(color_at(picture, x, 58)));
    }
}

Test(levels, endless_drawing_is_refused) {
    build_rooms();
    place_statics(1000, (LevelPoint){0, 0, -1500}, 20000);
    Model *wall = &scene.models[0];
    add_square(wall, glowing(RED), (Vec3){0, 0, -1000}, 1000);
    Image picture;
    cr_assert_not(try_drawing(pack_scene(), from_the_origin(), &picture));
    assert_error("scene.mbj: there is too much to draw");
}

Test(levels, options_that_do_not_suit_a_level_are_named) {
    const PreviewOptions for_models[] = {{.view = VIEW_CLIPS},
                                         {.view = VIEW_LODS},
                                         {.clip = "a"},
                                         {.skin = "a"},
                                         {.shows_skeleton = true}};
    build_rooms();
    Bytes file = pack_scene();
    Image picture;
    for (size_t i = 0; i < COUNT_OF(for_models); i++) {
        cr_assert_not(try_drawing(file, for_models[i], &picture));
        assert_error("name one of its models");
    }
    cr_assert_not(try_drawing(file, (PreviewOptions){.view = VIEW_ROOM, .room = ROOMS}, &picture));
    assert_error("no room 4; the last is 3");
    picture = draw(file, (PreviewOptions){.model = "room_2", .width = 32, .height = 32});
    assert_color(picture, 16, 16, BLUE);
}
