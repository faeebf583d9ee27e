#include "decoding.h"

TestSuite(dds, .init = fixture_start, .fini = fixture_finish);

enum { HAS_ALPHA = 0x1, HAS_CODE = 0x4, HAS_RGB = 0x40, HAS_GREY = 0x20000 };

typedef struct {
    uint32_t flags;
    char code[5];
    uint32_t bits, masks[4];
    uint32_t dxgi[5]; /* the second header */
} Format;

/* Of one row. */
static Buffer dds(uint32_t width, Format format, Buffer pixels) {
    Buffer out = LITERAL("DDS \x7C\0\0\0\7\x10\0\0\1\0\0\0");
    buffer_u32(&out, width);
    buffer_grow(&out, 80 - out.size);
    buffer_u32(&out, format.flags);
    buffer_put(&out, format.code, 4);
    buffer_u32(&out, format.bits);
    for (int c = 0; c < 4; c++) {
        buffer_u32(&out, format.masks[c]);
    }
    buffer_align(&out, 128);
    for (int i = 0; i < 5 && format.dxgi[0]; i++) {
        buffer_u32(&out, format.dxgi[i]);
    }
    buffer_put(&out, pixels.data, pixels.size);
    return out;
}

/* The first row takes each of the four choices in turn. */
#define RED_TO_BLUE "\0\xF8\x1F\0\xE4\0\0\0"
#define BLUE_TO_RED "\x1F\0\0\xF8\xE4\0\0\0"

Test(dds, bc1_has_four_colours_or_three_and_clear) {
    Format format = {HAS_CODE, .code = "DXT1"};
    assert_ok(decode(dds(4, format, LITERAL(RED_TO_BLUE))));
    assert_pixels("\xFF\0\0\xFF\0\0\xFF\xFF\xAA\0\x55\xFF\x55\0\xAA\xFF");
    assert_ok(decode(dds(4, format, LITERAL(BLUE_TO_RED))));
    assert_pixels("\0\0\xFF\xFF\xFF\0\0\xFF\x7F\0\x7F\xFF\0\0\0\0");
}

Test(dds, bc2_has_four_bits_of_alpha_and_always_four_colours) {
    assert_ok(decode(
        dds(4, (Format){HAS_CODE, .code = "DXT3"}, LITERAL("\x10\xF8\0\0\0\0\0\0" BLUE_TO_RED))));
    assert_pixels("\0\0\xFF\0\xFF\0\0\x11\x55\0\xAA\x88\xAA\0\x55\xFF");
}

/* The choices are 1, 2, 6 and 7. */
Test(dds, bc3_blends_alpha_in_two_ways) {
    Format format = {HAS_CODE, .code = "DXT5"};
    assert_ok(decode(dds(4, format, LITERAL("\x46\0\x91\x0F\0\0\0\0\0\0\0\0\0\0\0\0"))));
    assert_pixels("\0\0\0\0\0\0\0\x3C\0\0\0\x14\0\0\0\x0A");
    assert_ok(decode(dds(4, format, LITERAL("\0\x46\x91\x0F\0\0\0\0\0\0\0\0\0\0\0\0"))));
    assert_pixels("\0\0\0\x46\0\0\0\x0E\0\0\0\0\0\0\0\xFF");
}

Test(dds, premultiplied_colours_are_divided_by_alpha) {
    assert_ok(decode(dds(2, (Format){HAS_CODE, "DX10", .dxgi = {28, 3, 0, 1, 2}},
                         LITERAL("\x11\x33\x40\x33\1\2\3\0"))));
    assert_pixels("\x55\xFF\xFF\x33\1\2\3\0");
}

Test(dds, masks_describe_plain_pixels) {
    Buffer pixel = LITERAL("\x34\x12");
    assert_ok(
        decode(dds(1, (Format){HAS_RGB, "", 16, .masks = {0xF00, 0xF0, 0xF, 0xF000}}, pixel)));
    assert_pixels("\x22\x33\x44\xFF");
    assert_ok(decode(dds(1, (Format){HAS_GREY, "", 16, .masks = {0xFFFF}}, pixel)));
    assert_pixels("\x12\x12\x12\xFF");
    Format pillow = {HAS_GREY | HAS_ALPHA, "", 32, .masks = {0xFF0000, 0xFF00, 0xFF, 0xFF000000}};
    assert_ok(decode(dds(1, pillow, pixel)));
    assert_pixels("\x34\x34\x34\x12");
}

Test(dds, an_array_gives_its_first_image_and_a_warning) {
    assert_ok(decode(
        dds(1, (Format){HAS_CODE, "DX10", .dxgi = {91, 3, 0, 2}}, LITERAL("\1\2\3\4\5\6\7\x08"))));
    assert_pixels("\3\2\1\4");
    cr_assert(has_warning("only its first image is used"));
}

Test(dds, other_encodings_are_named) {
    cr_assert_not(decode(dds(1, (Format){HAS_CODE, .code = "ATI2"}, LITERAL(""))));
    assert_error("DDS with BC5 pixels, is not supported");
    cr_assert_not(decode(dds(1, (Format){HAS_CODE, "DX10", .dxgi = {98}}, LITERAL(""))));
    assert_error("DDS with BC7 pixels, is not supported");
    cr_assert_not(decode(dds(1, (Format){HAS_CODE, "DX10", .dxgi = {10}}, LITERAL(""))));
    assert_error("DDS with floating-point or other rare pixels");
    cr_assert_not(decode(dds(8193, (Format){HAS_CODE, .code = "DXT1"}, LITERAL(""))));
    assert_error("8193 x 1 pixels");
}
