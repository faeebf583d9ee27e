/* Telling the games apart, the order of their sections, and files that cannot be read. */
#include "reading.h"

#include "base/buffer.h"

#include <string.h>

TestSuite(container, .init = reading_start, .fini = fixture_finish);

Test(container, each_game_is_told_from_its_bytes) {
    options.no_sounds = true;
    FOR_EACH_GAME {
        cr_assert(tr_detect(plan_write(job->arena, plan, game), NULL));
        read_as(game);
        cr_assert_str_eq(level->origin, arena_printf(job->arena, "Tomb Raider %d", game));
        cr_assert_eq(job->warning_count, 0, "%s", job->warnings[0]);
        cr_assert_eq(asset.model_count, 4);
        cr_assert(level->room_count == 2 && level->portal_count == 2 && level->entity_count == 2);
        cr_assert(level->animation_count == 3 && level->state_change_count == 3);
        cr_assert_eq(level->dispatch_count, 4);
    }
}

Test(container, other_kinds_of_level_are_refused_by_name) {
    static const char *const kinds[][2] = {
        {"TR4c....", "encrypted Tomb Raider 4"},
        {"TRX4....", "remastered Tomb Raider 4"},
        {"TRX5....", "remastered Tomb Raider 5"},
        {"ROOMFILE", "Saturn"},
        {"pBAV....", "PlayStation"},
        {"\x20\0\0\0pBAV", "PlayStation"},
        {"\xC9\xFF\xFF\xFF....", "PlayStation"},
        {"\x15\0\0\0....", "pre-release"},
        {"\x34\0\x18\xFF....", "picture file"},
    };
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        Bytes bytes = {(const uint8_t *)kinds[k][0], 8};
        cr_assert(tr_detect(bytes, NULL));
        cr_assert_not(read_bytes(bytes));
        assert_error(kinds[k][1]);
    }
}

Test(container, what_is_no_level_is_not_detected) {
    cr_assert_not(tr_detect(bytes_of("IDP2...."), NULL));
    cr_assert_not(read_bytes(bytes_of("IDP2....")));
    assert_error("unknown magic 0x32504449");
    cr_assert_not(read_bytes((Bytes){0}));
    assert_error("too short");
}

Test(container, demos_have_their_palette_or_light_map_early) {
    plan->has_demo_layout = true;
    for (int game = 1; game <= 2; game++) {
        read_as(game);
        cr_assert_eq(level->entity_count, 2);
        cr_assert_eq(level->sample_count, 2);
        cr_assert_float_eq(texel_at(0, (Uv){0, 0})[0], 160, 5);
    }
}

Test(container, a_level_needs_no_rooms_entities_or_sounds) {
    plan->rooms.count = plan->entities.count = plan->sound_ids.count = 0;
    plan->sounds.count = plan->samples.count = 0;
    FOR_EACH_GAME {
        read_as(game);
        cr_assert_eq(level->origin[strlen(level->origin) - 1], '0' + game);
        cr_assert_eq(level->room_count + level->entity_count + level->sound_count, 0);
        cr_assert_eq(model_named("object_0")->clip_count, 3);
        cr_assert_eq(job->warning_count, 0);
    }
}

Test(container, filler_ai_objects_and_trailing_bytes_are_stepped_over) {
    plan->rooms.items[0].filler_words = 5;
    plan->ai_objects.count = 2; /* all filler, so in rooms that do not exist */
    FOR_EACH_GAME {
        Buffer file = {.arena = job->arena};
        Bytes bytes = plan_write(job->arena, plan, game);
        buffer_put(&file, bytes.data, bytes.size);
        buffer_printf(&file, "an editor's notes");
        assert_ok(read_bytes(buffer_bytes(&file)));
        cr_assert(level->portal_count == 2 && level->entity_count == 2 && level->sample_count == 2);
    }
}

/* Pages and light maps take most of a file, and one cut within them is like the next. */
static size_t next_cut(Bytes file, size_t cut) {
    enum { RUN = 64 };
    bool is_run =
        cut + 2 * RUN < file.size && memcmp(file.data + cut, file.data + cut + RUN, RUN) == 0;
    return cut + (is_run ? RUN : 1);
}

Test(container, a_file_cut_anywhere_is_an_error) {
    FOR_EACH_GAME {
        Bytes file = plan_write(job->arena, plan, game);
        for (size_t cut = 0; cut < file.size; cut = next_cut(file, cut)) {
            if (read_bytes((Bytes){file.data, cut}) || !strstr(job->error.text, "test.tr: byte ")) {
                cr_assert_fail("game %d, cut at %zu of %zu", game, cut, file.size);
            }
            job_clear_error(job);
        }
    }
}

static void assert_edit_fails(int game, size_t at, uint32_t value, const char *text) {
    Buffer file = {0};
    file.data = file_of(game, &file.size);
    buffer_patch_u32(&file, at, value);
    cr_assert_not(read_bytes(buffer_bytes(&file)));
    assert_error(text);
}

Test(container, broken_chunks_are_named) {
    assert_edit_fails(4, 4, 2, "are not 2 pages");
    assert_edit_fails(4, 4, 513, "513 texture pages; the limit is 512");
    assert_edit_fails(4, 10, 0x7FFFFFFF, "the limit is 134217728");
    assert_edit_fails(4, 10, 100 << 20, "byte 14: the chunk of 32-bit pages does not inflate");
    assert_edit_fails(4, 10, 4 * 65536 + 1, "are not 1 pages");
    assert_edit_fails(4, 30, 0x12345678, "does not inflate");
}

Test(container, limits_are_checked_before_the_pages_are_inflated) {
    plan->objects.items[0].mesh_count = 1025;
    assert_edit_fails(4, 30, 0x12345678, "1025 meshes");
    assert_edit_fails(5, 30, 0x12345678, "1025 meshes");
}

Test(container, too_many_samples_are_refused_before_they_are_listed) {
    enum { COUNT = 65536, EMPTY_SAMPLE_BYTES = 8 };
    plan->samples.count = 0;
    Bytes start = plan_write(job->arena, plan, 4);
    Buffer file = {.arena = job->arena};
    buffer_put(&file, start.data, start.size - sizeof(uint32_t));
    buffer_u32(&file, COUNT);
    buffer_grow(&file, COUNT * EMPTY_SAMPLE_BYTES);
    cr_assert_not(read_bytes(buffer_bytes(&file)));
    assert_error(arena_printf(job->arena, "byte %zu: 65536 samples; the limit is", start.size));
}

Test(container, missing_markers_and_impossible_counts_are_named) {
    plan->rooms.count = 1;
    size_t size;
    uint8_t *data = file_of(5, &size);
    size_t room = find_bytes(data, size, "XELA", 4);
    assert_edit_fails(5, find_bytes(data, size, "SPR", 4), 0, "the marker \"SPR\" is missing");
    assert_edit_fails(5, room, 0, "the marker \"XELA\" is missing");
    assert_edit_fails(5, room - 4, 100000, "ends within the rooms");
    assert_edit_fails(5, room + 4, 100, "ends within the header of a room");
    assert_edit_fails(5, room + 8 + 168, 0xCDCDCDCD, "ends within the layers of a room");
    assert_edit_fails(1, 8 + 65536 + 4, 0xFFFF, "ends within the rooms");
}

Test(container, a_list_longer_than_its_indices_reach_is_refused) {
    enum { COUNT = 70000, ENTITY_BYTES = 22 };
    plan->entities.count = 1;
    size_t size;
    uint8_t *data = file_of(1, &size);
    size_t at = find_bytes(data, size, "\1\0\0\0\0\0\0\0\0\x12\0\0", 12);
    Buffer file = {.arena = job->arena};
    buffer_put(&file, data, at);
    buffer_u32(&file, COUNT);
    buffer_grow(&file, (COUNT - 1) * ENTITY_BYTES);
    buffer_put(&file, data + at + 4, size - at - 4);
    cr_assert_not(read_bytes(buffer_bytes(&file)));
    assert_error("70000 entities; the limit is 65535");
}

static bool is_index(int32_t index, uint32_t count) {
    return index == NONE || (uint32_t)index < count;
}

static bool is_range(LevelRange range, uint32_t count) {
    return (uint64_t)range.first + range.count <= count;
}

static bool has_sound_links(const Level *read, const Asset *owner) {
    bool is_sound = true;
    for (const LevelRoom *room = read->rooms; room < read->rooms + read->room_count; room++) {
        is_sound &= is_index(room->model, owner->model_count) &&
                    is_index(room->alternate, read->room_count) &&
                    is_range(room->sectors, read->sector_count);
    }
    for (uint32_t a = 0; a < read->animation_count; a++) {
        is_sound &= is_index(read->animations[a].next, read->animation_count) &&
                    is_range(read->animations[a].changes, read->state_change_count);
    }
    for (uint32_t s = 0; s < read->sequence_count; s++) {
        is_sound &= is_range(read->sequences[s].sprites, owner->sprite_count);
    }
    return is_sound;
}

Test(container, damaged_bytes_give_an_error_or_a_sound_level) {
    enum { TRIES = 150, BODY_BYTES = 28000 };
    random_seed(4);
    FOR_EACH_GAME {
        Bytes file = plan_write(job->arena, plan, game);
        uint32_t reach = file.size < BODY_BYTES ? (uint32_t)file.size : BODY_BYTES;
        for (int t = 0; t < TRIES; t++) {
            ArenaMark mark = arena_mark(job->arena);
            uint8_t *data = arena_copy(job->arena, file.data, file.size, 1);
            for (int change = 0; change < 8; change++) {
                data[file.size - 1 - random_below(reach)] = (uint8_t)random_below(256);
            }
            bool is_read = tr_read(job, "test.tr", (Bytes){data, file.size},
                                   &(ReadOptions){.level = options}, &asset);
            cr_assert(is_read ? has_sound_links(asset.level, &asset) : job->error.text[0] != '\0');
            job_clear_error(job);
            arena_rewind(job->arena, mark);
        }
    }
}
