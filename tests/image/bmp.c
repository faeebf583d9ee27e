#include "decoding.h"

TestSuite(bmp, .init = fixture_start, .fini = fixture_finish);

static Buffer bmp(int32_t width, int32_t height) {
    Buffer out = LITERAL("BM\0\0\0\0\0\0\0\0\x36\0\0\0\x28\0\0\0");
    buffer_i32(&out, width);
    buffer_i32(&out, height);
    buffer_u16(&out, 1);
    buffer_u16(&out, 24);
    buffer_grow(&out, 0x36 - out.size);
    buffer_put(&out, "\1\2\3\0\4\5\6\0", 8);
    return out;
}

Test(bmp, rows_may_run_either_way) {
    assert_ok(decode(bmp(1, 2)));
    assert_pixels("\6\5\4\xFF\3\2\1\xFF");
    assert_ok(decode(bmp(1, -2)));
    assert_pixels("\3\2\1\xFF\6\5\4\xFF");
}

Test(bmp, an_os2_bmp_has_its_whole_palette) {
    assert_ok(decode(LITERAL("BM\0\0\0\0\0\0\0\0\x20\0\0\0\x0C\0\0\0\2\0\1\0\1\0\1\0"
                             "\1\2\3\4\5\6"
                             "\x80\0\0\0")));
    assert_pixels("\6\5\4\xFF\3\2\1\xFF");
}

/* One row that holds each index in turn, and a palette of which colour i is (i, 1, 2). */
static Buffer indexed_bmp(uint32_t color_count) {
    Buffer out = bmp(256, 1);
    out.size = 0x36;
    out.data[28] = 8;
    buffer_patch_u32(&out, 10, 0x36 + 4 * color_count);
    for (uint32_t i = 0; i < color_count; i++) {
        buffer_put(&out, (uint8_t[]){2, 1, i, 0}, 4);
    }
    for (uint32_t i = 0; i < 256; i++) {
        buffer_u8(&out, i);
    }
    return out;
}

Test(bmp, a_bmp_index_beyond_the_palette_is_black) {
    assert_black_beyond_the_palette(indexed_bmp);
}

Test(bmp, sides_are_checked_before_decoding) {
    cr_assert_not(decode(bmp(1, 20000)));
    assert_error("1 x 20000 pixels; each side must be from 1 to 8192");
}

enum { PLAIN, RLE8, RLE4, BIT_FIELDS, HOLDS_JPEG, ALPHA_BIT_FIELDS = 6 };

typedef struct {
    uint32_t header_bytes, width, height, bits, compression;
} Header;

/* `between` follows the header's first 40 bytes. */
static Buffer bmp_of(Header header, Buffer between, Buffer pixels) {
    Buffer out = bmp((int32_t)header.width, (int32_t)header.height);
    out.size = 0x36;
    buffer_patch_u32(&out, 10, 0x36 + between.size);
    buffer_patch_u32(&out, 14, header.header_bytes);
    out.data[28] = header.bits;
    out.data[30] = header.compression;
    buffer_put(&out, between.data, between.size);
    buffer_put(&out, pixels.data, pixels.size);
    return out;
}

Test(bmp, true_colour_may_follow_a_palette_or_a_gap) {
    assert_ok(decode(bmp_of((Header){40, 1, 1, 24, PLAIN}, LITERAL("a gap"), LITERAL("\1\2\3"))));
    assert_pixels("\3\2\1\xFF");
}

#define MASKS_444 "\0\x0F\0\0\xF0\0\0\0\x0F\0\0\0"
#define ALPHA_MASK_4 "\0\xF0\0\0"

Test(bmp, masks_lie_within_the_header_or_after_it) {
    Buffer masks = LITERAL(MASKS_444 ALPHA_MASK_4);
    Buffer pixel = LITERAL("\x34\x12");
    assert_ok(decode(bmp_of((Header){56, 1, 1, 16, BIT_FIELDS}, masks, pixel)));
    assert_pixels("\x22\x33\x44\x11");
    assert_ok(decode(bmp_of((Header){40, 1, 1, 16, ALPHA_BIT_FIELDS}, masks, pixel)));
    assert_pixels("\x22\x33\x44\x11");
    assert_ok(decode(bmp_of((Header){52, 1, 1, 16, BIT_FIELDS}, masks, pixel)));
    assert_pixels("\x22\x33\x44\xFF");
    assert_ok(decode(bmp_of((Header){40, 1, 1, 16, BIT_FIELDS}, masks, pixel)));
    assert_pixels("\x22\x33\x44\xFF");
    assert_ok(decode(bmp_of((Header){56, 1, 1, 16, PLAIN}, masks, pixel)));
    assert_pixels("\x21\x8C\xA5\xFF"); /* 4, 17 and 20 of 31 */
}

Test(bmp, a_fourth_byte_is_alpha_unless_it_is_always_zero) {
    Header header = {40, 2, 1, 32, PLAIN};
    assert_ok(decode(bmp_of(header, LITERAL(""), LITERAL("\1\2\3\0\4\5\6\7"))));
    assert_pixels("\3\2\1\0\6\5\4\7");
    assert_ok(decode(bmp_of(header, LITERAL(""), LITERAL("\1\2\3\0\4\5\6\0"))));
    assert_pixels("\3\2\1\xFF\6\5\4\xFF");
}

/* Colour i has the digit i as its red, so `expected` spells out the indices from the top row. */
static bool runs_give(Header header, Buffer runs, const char *expected) {
    Buffer palette = {.arena = job->arena};
    for (int i = 0; i < 10; i++) {
        buffer_put(&palette, (uint8_t[]){0, 0, '0' + i, 0}, 4);
    }
    bool is_same = decode(bmp_of(header, palette, runs));
    for (size_t i = 0; is_same && i < image_texel_count(&image); i++) {
        is_same = image.rgba[i * TEXEL_BYTES] == (uint8_t)expected[i];
    }
    return is_same;
}

Test(bmp, rle8_has_runs_literals_and_moves) {
    Buffer runs = LITERAL("\0\3\1\2\3\0\x09\4\0\0" /* a padded literal, and a run past the edge */
                          "\1\5\0\2\2\1\1\6\0\1");
    assert_ok(runs_give((Header){40, 5, 4, 8, RLE8}, runs,
                        "00000"
                        "00060"
                        "50000"
                        "12344"));
}

Test(bmp, rle4_alternates_two_indices) {
    Buffer runs = LITERAL("\5\x12\0\0\0\5\x34\x56\x70\0\0\1");
    assert_ok(runs_give((Header){40, 5, 2, 4, RLE4}, runs,
                        "34567"
                        "12121"));
}

Test(bmp, runs_need_no_end_mark_once_the_last_row_is_full) {
    Header header = {40, 2, 2, 8, RLE8};
    assert_ok(runs_give(header, LITERAL("\2\1\0\0\2\2"), "2211"));
    cr_assert_not(runs_give(header, LITERAL("\2\1\0\0\1\2"), "2011"));
    assert_error("the BMP image ends early");
}

Test(bmp, a_bad_file_is_refused) {
    cr_assert_not(decode(bmp(1, 3)));
    assert_error("the BMP image ends early");
    const Header damaged[] = {{8, 1, 1, 24, PLAIN},   {200, 1, 1, 24, PLAIN},
                              {108, 1, 1, 24, PLAIN}, {40, 1, 1, 0, PLAIN},
                              {40, 1, 1, 3, PLAIN},   {40, 1, 1, 12, PLAIN},
                              {40, 1, 1, 24, RLE8},   {40, 1, 1, 8, BIT_FIELDS}};
    for (size_t i = 0; i < COUNT_OF(damaged); i++) {
        cr_assert_not(decode(bmp_of(damaged[i], LITERAL(MASKS_444), LITERAL("\1\2\3\4"))));
        assert_error("the BMP image has a damaged header");
    }
    cr_assert_not(decode(bmp_of((Header){40, 1, 1, 0, HOLDS_JPEG}, LITERAL(""), LITERAL(""))));
    assert_error("BMP with 0 bits and compression 4, is not supported");
}
