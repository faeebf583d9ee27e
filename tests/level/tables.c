/* The tables' layout, the way back from them, and damage to them. */
#include "playing.h"

#include "mbj_bytes.h"
#include "mbj_gameplay_format.h"
#include "pack/level.h"
#include "pack/level_table.h"

#include <string.h>

TestSuite(tables, .init = playing_start, .fini = fixture_finish);

Test(tables, a_table_is_laid_out_as_the_specification_says) {
    const int32_t rows[][3] = {{7, -256, 1}, {7, 512, 0}, {7, 0, 1}};
    const uint8_t expected[] = {3,    0,    0,    0,    3, 0,
                                3,    0,                      /* 3 rows of 3 bits, 3 columns */
                                7,    0,    0,    0,    0, 0, /* constant */
                                0,    0xFF, 0xFF, 0xFF, 2, 8, /* from -256, 2 bits, in 256s */
                                0,    0,    0,    0,    1, 0, /* one bit */
                                0x5C, 0x01};
    Writer writer = {.arena = job->arena};
    pack_table(&writer, MBJ_TABLE_CHANGES, rows, 3, sizeof rows[0]);
    const Buffer *chunk = writer_chunk(&writer, MBJ_TAG('f', 's', 'm', 'c'));
    cr_assert_eq(chunk->size, sizeof expected);
    cr_assert_arr_eq(chunk->data, expected, sizeof expected);
}

static mbj_result open_written(Writer *writer) {
    Bytes bytes = writer_finish(writer, job->arena);
    file = (mbj_file){.data = bytes.data, .size = (uint32_t)bytes.size};
    return mbj_open_level(&file, &level);
}

Test(tables, any_values_come_back_and_missing_columns_are_zero) {
    enum { ROWS = 100, COLUMNS = 12 };
    uint32_t rows[ROWS][COLUMNS];
    random_seed(3);
    for (int i = 0; i < ROWS * COLUMNS; i++) {
        uint32_t bits = random_below(1 << 16) << 16 | random_below(1 << 16);
        rows[i / COLUMNS][i % COLUMNS] = bits >> i % COLUMNS % 6 * 5 << i % COLUMNS / 6 * 3;
    }
    Writer writer = {.arena = job->arena};
    pack_table(&writer, MBJ_TABLE_ROOMS, NULL, 0, sizeof(mbj_room));
    pack_table(&writer, MBJ_TABLE_LIGHTS, rows, ROWS, sizeof rows[0]);
    cr_assert_eq(open_written(&writer), MBJ_OK);
    for (int r = 0; r < ROWS; r++) {
        mbj_light light;
        cr_assert_eq(mbj_get_light(&level, r, &light), MBJ_OK);
        cr_assert_arr_eq(&light, rows[r], sizeof rows[r]);
        cr_assert(light.direction[2] == 0 && light.outer_cosine == 0);
    }
}

Test(tables, a_flip_group_is_a_bit_of_the_flips) {
    mbj_room room = {.flip_group = 77};
    Writer writer = {.arena = job->arena};
    pack_table(&writer, MBJ_TABLE_ROOMS, &room, 1, sizeof room);
    cr_assert_eq(open_written(&writer), MBJ_OK);
    mbj_get_room(&level, 0, &room);
    cr_assert_eq(room.flip_group, 13);
}

Test(tables, the_records_reach_the_runtime) {
    open_plan(1);
    cr_assert(level.room_count == 4 && level.portal_count == 3 && level.entity_count == 2);
    mbj_room hall;
    mbj_get_room(&level, ROOM_HALL, &hall);
    cr_assert_str_eq(mbj_model_name(&file, hall.model), "room_0");
    cr_assert(hall.alternate == MBJ_NONE && hall.bounds.min[0] == -6144 && hall.ambient[2] == 96);
    mbj_portal portal;
    mbj_get_portal(&level, (int)hall.portals.first, &portal);
    cr_assert(portal.room == ROOM_RAMP && portal.normal[2] == -MBJ_ONE);
    mbj_light light;
    mbj_get_light(&level, (int)hall.lights.first, &light);
    cr_assert(light.position[1] == 1536 && light.intensity == MBJ_ONE &&
              light.outer_radius == 4096);
    mbj_placed_static placed;
    mbj_static crate;
    mbj_get_placed_static(&level, (int)hall.placed_statics.first, &placed);
    mbj_get_static(&level, placed.static_index, &crate);
    cr_assert(placed.yaw == 57344 && crate.id == ID_CRATE && crate.collision.max[0] == 191);
    mbj_placed_sprite star;
    mbj_get_placed_sprite(&level, (int)hall.placed_sprites.first, &star);
    cr_assert(star.sprite == 0 && star.position[1] == 512 && star.tint[0] == 128);
    mbj_entity entity;
    mbj_sequence sequence;
    mbj_get_entity(&level, 1, &entity);
    mbj_get_sequence(&level, entity.sequence, &sequence);
    cr_assert(entity.room == ROOM_RAMP && sequence.type == ID_STAR && sequence.sprites.count == 1);

    cr_assert_eq(mbj_get_room(&level, 4, &hall), MBJ_ERROR_NOT_FOUND);
    cr_assert(hall.model == MBJ_NONE && hall.portals.count == 0 && hall.ambient[0] == 0);
}

Test(tables, samples_lie_in_the_file_aligned_and_only_once) {
    plan->samples.items[0].size--;
    *PLAN_ADD(plan->samples) = plan->samples.items[1];
    *PLAN_ADD(plan->samples) = bytes_of("");
    open_plan(4);
    mbj_sound sound;
    cr_assert_eq(mbj_get_sound(&level, ID_STEP_SOUND - 1, &sound), MBJ_ERROR_NOT_FOUND);
    cr_assert_eq(mbj_get_sound(&level, ID_STEP_SOUND, &sound), MBJ_OK);
    cr_assert(sound.wavs.count == 2 && sound.pitch == MBJ_ONE * 5 / 4 && sound.radius == 8192);
    uint32_t size;
    const uint8_t *wave = mbj_get_wav(&level, 1, &size);
    cr_assert(size == plan->samples.items[1].size && (wave - file.data) % 4 == 0);
    cr_assert_arr_eq(wave, plan->samples.items[1].data, size);
    cr_assert_eq(mbj_get_wav(&level, 2, &size), wave);
    cr_assert(mbj_get_wav(&level, 3, &size) == NULL && size == 0);
    cr_assert_null(mbj_get_wav(&level, 4, &size));
}

Test(tables, unpacking_and_packing_again_gives_the_same_bytes) {
    start_game(4);
    PlanSector *sector = &plan->rooms.items[ROOM_HALL].sectors[7];
    sector->floor_data = plan_add_floor_data(plan, (int32_t[]){PLAN_END | 7, 0x1203}, 2);
    open_plan(4);
    mbj_file first = file;
    const Level *original = asset.level;
    assert_ok(unpack_level(job, "test.mbj", &file, &asset));
    cr_assert_arr_eq(asset.level->sectors, original->sectors,
                     original->sector_count * sizeof(LevelSector));
    open_asset();
    cr_assert_eq(file.size, first.size);
    cr_assert_arr_eq(file.data, first.data, file.size);
}

Test(tables, the_way_back_keeps_every_gameplay_table) {
    bool is_seen[MBJ_PLAY_TABLE_COUNT] = {0};
    FOR_EACH_GAME_PLAN {
        add_braid(game);
        open_plan(game);
        mbj_file first = file;
        assert_ok(unpack_level(job, "test.mbj", &file, &asset));
        open_asset();
        cr_assert_eq(file.size, first.size);
        cr_assert_arr_eq(file.data, first.data, file.size);
        for (int t = 0; t < MBJ_PLAY_TABLE_COUNT; t++) {
            is_seen[t] |= play.private_tables[t].count > 0;
        }
    }
    cr_assert_null(memchr(is_seen, false, sizeof is_seen));
}

Test(tables, a_level_need_not_hold_gameplay) {
    read_plan(1);
    asset.level->gameplay = NULL;
    open_asset();
    cr_assert(play.level.room_count == 4 && play.trigger_count == 0 && play.sky_model == MBJ_NONE);
    cr_assert_eq(mbj_trigger_at(&play, ROOM_HALL, -4608, 2560), MBJ_NONE);
}

Test(tables, a_damaged_gameplay_table_leaves_the_level_open_to_others) {
    Writer writer = {.arena = job->arena};
    pack_table(&writer, MBJ_TABLE_ROOMS, &(mbj_room){0}, 1, sizeof(mbj_room));
    buffer_grow(writer_chunk(&writer, mbj_play_tags[MBJ_PLAY_ACTIONS]), 8); /* rows of no bits */
    cr_assert_eq(open_written(&writer), MBJ_OK);
    cr_assert_eq(mbj_open_gameplay(&file, &play), MBJ_ERROR_DAMAGED);
    cr_assert(play.level.room_count == 0 && play.sky_texture == MBJ_NONE);
}

Test(tables, a_file_need_not_hold_a_level) {
    read_plan(1);
    asset.level = NULL;
    open_asset();
    assert_ok(unpack_level(job, "test.mbj", &file, &asset));
    cr_assert(asset.level == NULL && level.room_count == 0);
}

Test(tables, a_header_that_does_not_fit_its_chunk_is_refused) {
    static const char *const headers[] = {
        "\1\0\0\0\0\0\1\0\0\0\0\0\0\0",     /* rows of no bits */
        "\1\0\0\0\1\0\x41\0\0\0\0\0\0\0",   /* too many columns */
        "\0\0\0\x80\2\0\1\0\0\0\0\0\0\0",   /* too many bits */
        "\x49\0\0\0\1\0\1\0\0\0\0\0\0\0",   /* more rows than are there */
        "\1\0\0\0\x21\0\1\0\0\0\0\0\x21\0", /* too wide */
        "\1\0\0\0\1\0\1\0\0\0\0\0\1\x20",   /* shifted too far */
        "\1\0\0\0\1\0\1\0\0\0\0\0\2\0",     /* wider than its row */
    };
    for (size_t h = 0; h < COUNT_OF(headers); h++) {
        Writer writer = {.arena = job->arena};
        pack_table(&writer, MBJ_TABLE_ROOMS, &(mbj_room){0}, 1, sizeof(mbj_room));
        Buffer *chunk = writer_chunk(&writer, mbj_table_tags[MBJ_TABLE_EVENTS]);
        memcpy(buffer_grow(chunk, 14 + 9), headers[h], 14);
        cr_assert_eq(open_written(&writer), MBJ_ERROR_DAMAGED, "header %zu", h);
        cr_assert_eq(level.room_count, 0);
        cr_assert_not(unpack_level(job, "test.mbj", &file, &asset));
        assert_error("test.mbj: level: a table is damaged");
    }
}

Test(tables, the_tools_refuse_to_expand_a_huge_table) {
    enum { ROWS = LEVEL_MOST_RECORDS + 1 };
    Writer writer = {.arena = job->arena};
    pack_table(&writer, MBJ_TABLE_ROOMS, ARENA_NEW(job->arena, int32_t, ROWS), ROWS, 4);
    cr_assert_eq(open_written(&writer), MBJ_OK);
    cr_assert_not(unpack_level(job, "test.mbj", &file, &asset));
    assert_error("524289 rows; the limit is 524288");
}

static bool is_index(int32_t index, int count) {
    return index >= MBJ_NONE && index < count;
}

/* Returns whether every index that the runtime gave was in range. */
static bool use_everything(void) {
    mbj_visible_room *seen = ARENA_NEW(job->scratch, mbj_visible_room, level.room_count);
    bool is_sound = true;
    level.flips = random_below(2) ? ~0U : 0;
    for (int r = 0; r < 4; r++) {
        LevelPoint at = {-(int32_t)random_below(8000), 500, (int32_t)random_below(11000)};
        mbj_camera camera = camera_at(r, at, random_between(0, 7), 0);
        mbj_heights heights;
        mbj_room room;
        mbj_probe_heights(&level, r, at.x, at.z, &heights);
        mbj_get_room(&level, r, &room);
        is_sound &=
            is_index(room.model, file.model_count) &&
            (uint64_t)room.portals.first + room.portals.count <= (uint32_t)level.portal_count &&
            is_index(mbj_track_room(&level, r, camera.position), level.room_count);
        for (int v = mbj_visible_rooms(&level, &camera, seen); v-- > 0;) {
            is_sound &= is_index(seen[v].shown, level.room_count) && seen[v].max[0] <= 320;
        }
        uint32_t size;
        const uint8_t *wave = mbj_get_wav(&level, r, &size);
        is_sound &= !wave || wave + size <= file.data + file.size;
    }
    mbj_machine machine;
    mbj_start_machine(&level, 0, &machine);
    for (int t = 0; t < 40; t++) {
        mbj_event event;
        machine.goal = t < 3 ? STATE_RUN : STATE_JUMP;
        is_sound &= mbj_tick_machine(&level, &machine, &event, 1) <= 1 &&
                    is_index(machine.model, file.model_count);
    }
    return is_sound;
}

Test(tables, no_damage_gives_an_index_out_of_range) {
    open_plan(1);
    mbj_file whole = file;
    uint8_t *copy = malloc(whole.size); /* exactly as large, for a sanitizer to guard */
    file.data = copy;
    random_seed(5);
    for (int round = 0; round < 6000; round++) {
        memcpy(copy, whole.data, whole.size);
        for (int change = 0; change < 3; change++) {
            mbj_span chunk = mbj_chunk(&whole, mbj_table_tags[random_below(MBJ_TABLE_COUNT)]);
            copy[chunk.data - whole.data + random_below(chunk.size)] = (uint8_t)random_below(256);
        }
        ArenaMark mark = arena_mark(job->scratch);
        mbj_open_level(&file, &level);
        if (!use_everything()) {
            cr_assert_fail("round %d", round);
        }
        arena_rewind(job->scratch, mark);
    }
    free(copy);
}
