#include "formats/image.h"
#include "formats/sources.h"

#include <string.h>

TestSuite(image, .init = fixture_start, .fini = fixture_finish);

static Image image;

static bool decode(Buffer file) {
    return image_decode(job, "picture", buffer_bytes(&file), &image);
}

#define LITERAL(text) literal(text, sizeof(text) - 1)
static Buffer literal(const char *bytes, size_t size) {
    Buffer out = {.arena = job->arena};
    buffer_put(&out, bytes, size);
    return out;
}

#define assert_pixels(text)                                                                        \
    cr_assert(image.width *image.height * 4 == sizeof(text) - 1 &&                                 \
              memcmp(image.rgba, text, sizeof(text) - 1) == 0)

/* Its corner is at (5, 7), and colour i is (i, 1, 2). */
static Buffer pcx(uint32_t width, uint32_t height, uint32_t planes, uint32_t line_bytes,
                  Buffer pixels) {
    Buffer out = LITERAL("\x0A\x05\x01\x08\x05\x00\x07\x00");
    buffer_u16(&out, 5 + width - 1);
    buffer_u16(&out, 7 + height - 1);
    buffer_grow(&out, 65 - out.size);
    buffer_u8(&out, planes);
    buffer_u16(&out, line_bytes);
    buffer_align(&out, 128);
    buffer_put(&out, pixels.data, pixels.size);
    for (uint32_t i = 0; i < 256 && planes == 1; i++) {
        buffer_put(&out, (uint8_t[]){i, 1, 2}, 3);
    }
    return out;
}

Test(image, pcx_runs_cross_rows_and_padding_is_dropped) {
    assert_ok(decode(pcx(2, 2, 1, 3, LITERAL("\x07\xC0\x55\xC3\x09\xC9\xFF\x0C"))));
    assert_pixels("\x07\1\2\xFF\x09\1\2\xFF\x09\1\2\xFF\xFF\1\2\xFF");
}

Test(image, pcx_needs_no_palette_marker_and_no_compression) {
    Buffer file = pcx(2, 1, 1, 2, LITERAL("\xC5\x04"));
    file.data[2] = 0;
    assert_ok(decode(file));
    assert_pixels("\xC5\1\2\xFF\x04\1\2\xFF");
}

Test(image, pcx_may_have_three_planes) {
    assert_ok(decode(pcx(2, 1, 3, 3, LITERAL("\1\2\0\3\4\0\xC3\5"))));
    assert_pixels("\1\3\5\xFF\2\4\5\xFF");
}

Test(image, bad_pcx_is_refused) {
    cr_assert_not(decode(pcx(2, 2, 1, 2, LITERAL("\1\2\3"))));
    assert_error("picture: the PCX image ends early, in row 1");
    cr_assert_not(decode(pcx(4096, 4096, 1, 4096, LITERAL("\1"))));
    assert_error("ends early");
    cr_assert_lt(job->budget.held, 1 << 20);
    cr_assert_not(decode(pcx(4097, 1, 1, 4097, LITERAL("\1"))));
    assert_error("4097 x 1 pixels");
    cr_assert_not(decode(pcx(1, 0, 1, 1, LITERAL("\1"))));
    assert_error("1 x 0 pixels");
    cr_assert_not(decode(pcx(2, 1, 1, 1, LITERAL("\1"))));
    assert_error("cannot hold 2 pixels");
    cr_assert_not(decode(pcx(1, 1, 4, 1, LITERAL("\1"))));
    assert_error("4 planes of 8 bits");
}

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

Test(image, bmp_rows_may_run_either_way) {
    assert_ok(decode(bmp(1, 2)));
    assert_pixels("\6\5\4\xFF\3\2\1\xFF");
    assert_ok(decode(bmp(1, -2)));
    assert_pixels("\3\2\1\xFF\6\5\4\xFF");
}

Test(image, sides_are_checked_before_decoding) {
    cr_assert_not(decode(bmp(1, 20000)));
    assert_error("1 x 20000 pixels; each side must be from 1 to 4096");
}

#define TGA_1_BY_2 "\0\0\2\0\0\0\0\0\0\0\0\0\1\0\2\0\x20\x28"

Test(image, tga_keeps_its_alpha) {
    assert_ok(decode(LITERAL(TGA_1_BY_2 "\1\2\3\4\5\6\7\x08")));
    assert_pixels("\3\2\1\4\7\6\5\x08");
}

Test(image, a_cut_file_is_refused) {
    cr_assert_not(decode(bmp(1, 3)));
    assert_error("the BMP image ends early");
    cr_assert_not(decode(LITERAL(TGA_1_BY_2 "\1\2\3\4")));
    assert_error("the TGA image ends early");
    cr_assert_not(decode(LITERAL("\x89PNG\r\n")));
    assert_error("the PNG image's header is damaged");
}

Test(image, gif) {
    assert_ok(decode(LITERAL("GIF89a\1\0\1\0\x80\0\0\x0A\x14\x1E\0\0\0"
                             ",\0\0\0\0\1\0\1\0\0\2\2\x44\1\0;")));
    assert_pixels("\x0A\x14\x1E\xFF");
}

Test(image, progressive_jpeg) {
    /* One grey block, and one scan that gives it a DC of 8 steps of 64: 128 + 8 * 64 / 8. */
    Buffer file = LITERAL("\xFF\xD8\xFF\xDB\0\x43\0");
    memset(buffer_grow(&file, 64), 64, 64);
    Buffer rest = LITERAL("\xFF\xC2\0\x0B\x08\0\1\0\1\1\1\x11\0"
                          "\xFF\xC4\0\x14\0\1\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\4"
                          "\xFF\xDA\0\x08\1\1\0\0\0\0\x47\xFF\xD9");
    buffer_put(&file, rest.data, rest.size);
    assert_ok(decode(file));
    assert_pixels("\xC0\xC0\xC0\xFF");
}

Test(image, png_goes_out_and_comes_back) {
    uint8_t pixels[] = "abcdefghijklmnopqrstuvwx";
    Bytes png = image_to_png(job->arena, &(Image){3, 2, pixels});
    cr_assert_arr_eq(png.data + 12, "IHDR\0\0\0\3\0\0\0\2\x08\x06", 14);
    Buffer file = literal((const char *)png.data, png.size);
    assert_ok(decode(file));
    assert_pixels("abcdefghijklmnopqrstuvwx");
    file.data[41] ^= 0xFF; /* the start of the compressed data */
    cr_assert_not(decode(file));
    assert_error("the PNG image is damaged");
}

Test(image, other_formats_are_not_offered) {
    cr_assert_not(decode(LITERAL("P6 1 1 255 abc and some more")));
    assert_error("picture: not a PCX, PNG, BMP, GIF, JPEG or TGA image");
    cr_assert_not(decode(LITERAL("")));
    assert_error("not a PCX");
}
