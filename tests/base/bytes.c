#include "base/buffer.h"
#include "base/cursor.h"
#include "base/intern.h"
#include "support/fixture.h"

#include <string.h>

TestSuite(bytes, .init = fixture_start, .fini = fixture_finish);

static const uint8_t encoded[] = {0xFE, 0x34, 0x12, 0x78, 0x56, 0x34, 0x12, 0xFE, 0xFF,
                                  0xFD, 0xFF, 0xFF, 0xFF, 0x00, 0x00, 0xC0, 0xBF};

Test(bytes, a_buffer_writes_little_endian) {
    Buffer out = {.arena = job->arena};
    buffer_u8(&out, 0xFE);
    buffer_u16(&out, 0x1234);
    buffer_u32(&out, 0);
    buffer_i16(&out, -2);
    buffer_i32(&out, -3);
    buffer_f32(&out, -1.5F);
    buffer_patch_u32(&out, 3, 0x12345678);
    cr_assert_eq(buffer_bytes(&out).size, sizeof encoded);
    cr_assert_arr_eq(buffer_bytes(&out).data, encoded, sizeof encoded);
    buffer_align(&out, 4);
    buffer_align(&out, 4);
    cr_assert(out.size == 20 && out.data[19] == 0);
}

Test(bytes, a_buffer_keeps_its_text_as_it_grows) {
    Buffer out = {.arena = job->arena};
    buffer_put(&out, NULL, 0);
    cr_assert_not_null(buffer_bytes(&out).data);
    buffer_printf(&out, "%s", "");
    cr_assert_str_eq(buffer_text(&out), "");
    for (int i = 0; i < 1000; i++) {
        buffer_printf(&out, "%03d,", i);
    }
    cr_assert_eq(strlen(buffer_text(&out)), 4000);
    cr_assert_str_eq(buffer_text(&out) + 3992, "998,999,");
    cr_assert_arr_eq(out.data, "000,001,", 8);
}

static bool grow_past_all_memory(Job *own, void *context) {
    Buffer out = {.arena = own->arena};
    buffer_u8(&out, 1);
    return buffer_grow(&out, SIZE_MAX) != context;
}

Test(bytes, a_buffers_size_cannot_wrap) {
    cr_assert_not(job_run(job, grow_past_all_memory, NULL));
    assert_error("out of memory");
}

Test(bytes, a_cursor_reads_little_endian) {
    Cursor cursor = cursor_over((Bytes){encoded, sizeof encoded});
    cr_assert_eq(cursor_u8(&cursor), 0xFE);
    cr_assert_eq(cursor_u16(&cursor), 0x1234);
    cr_assert_eq(cursor_u32(&cursor), 0x12345678);
    cr_assert_eq(cursor_i16(&cursor), -2);
    cr_assert_eq(cursor_i32(&cursor), -3);
    cr_assert_eq(cursor_f32(&cursor), -1.5F);
    cr_assert(cursor_left(&cursor) == 0 && !cursor.overrun);
    cursor_seek(&cursor, 0);
    cr_assert_eq(cursor_i8(&cursor), -2);
    cr_assert_eq(cursor_i8(&cursor), 0x34);
}

Test(bytes, an_overrun_sticks_and_keeps_its_place) {
    Cursor cursor = cursor_over((Bytes){encoded, 4});
    cursor_skip(&cursor, 1);
    cr_assert_eq(cursor_u32(&cursor), 0);
    cursor_seek(&cursor, 0);
    cr_assert_eq(cursor_u8(&cursor), 0);
    cr_assert(cursor.overrun && cursor.at == 1 && cursor_left(&cursor) == 0);
    cr_assert_not(cursor_has(&cursor, 0, 1));
}

Test(bytes, huge_counts_and_offsets_do_not_wrap) {
    Cursor cursor = cursor_over((Bytes){encoded, 16});
    cr_assert(cursor_has(&cursor, 4, 4) && cursor_has(&cursor, UINT64_MAX, 0));
    cr_assert_not(cursor_has(&cursor, 5, 4) || cursor_has(&cursor, UINT64_MAX / 4 + 2, 4));
    cursor_seek(&cursor, 16);
    cr_assert_not(cursor.overrun);
    cursor_seek(&cursor, UINT64_MAX);
    cr_assert(cursor.overrun);
    cursor = cursor_over((Bytes){0});
    cr_assert(cursor_take(&cursor, 0).data && !cursor.overrun);
}

Test(bytes, an_interner_numbers_keys_in_the_order_first_seen) {
    Interner table = {.arena = job->arena};
    cr_assert_null(intern_find(&table, "a", 1));
    for (uint32_t i = 0; i < 6000; i++) {
        uint32_t key = i % 3000 * 7;
        bool is_new;
        cr_assert_eq(intern(&table, &key, sizeof key, &is_new), i % 3000);
        cr_assert_eq(is_new, i < 3000);
    }
    cr_assert_eq(intern_find(&table, &(uint32_t){70}, 4), &table.entries[10]);
    cr_assert_null(intern_find(&table, &(uint32_t){71}, 4));
}

Test(bytes, a_keys_length_is_part_of_it) {
    Interner table = {.arena = job->arena};
    static const uint8_t zeros[20];
    for (uint32_t i = 0; i < 40; i++) {
        cr_assert_eq(intern(&table, zeros, i % 20, NULL), i % 20);
    }
    cr_assert_neq(hash_bytes(zeros, 8), hash_bytes(zeros, 9));
}

Test(bytes, every_bit_changes_the_hash) {
    uint8_t bytes[19] = {0};
    Interner hashes = {.arena = job->arena};
    for (uint32_t bit = 0; bit < 8 * sizeof bytes; bit++) {
        bytes[bit / 8] = (uint8_t)(1 << bit % 8);
        uint64_t hash = hash_bytes(bytes, sizeof bytes);
        cr_assert_eq(intern(&hashes, &hash, sizeof hash, NULL), bit);
        bytes[bit / 8] = 0;
    }
}
