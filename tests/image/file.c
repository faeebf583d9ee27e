#include "image/file.h"
#include "sources/sources.h"

#include <string.h>
#include <zlib.h>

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

Test(image, an_os2_bmp_has_its_whole_palette) {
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

/* The checksum is left at zero. */
static void put_chunk(Buffer *png, const char *tag, const void *content, size_t size) {
    buffer_put(png, (uint8_t[]){0, 0, size >> 8, size}, 4);
    buffer_put(png, tag, 4);
    buffer_put(png, content, size);
    buffer_u32(png, 0);
}

/* The same picture as indexed_bmp() gives. */
static Buffer indexed_png(uint32_t color_count) {
    uint8_t palette[256][3];
    uint8_t row[1 + 256] = {0};
    for (uint32_t i = 0; i < 256; i++) {
        memcpy(palette[i], (uint8_t[]){i, 1, 2}, 3);
        row[1 + i] = i;
    }
    uint8_t stream[512];
    uLongf size = sizeof stream;
    cr_assert_eq(compress(stream, &size, row, sizeof row), Z_OK);
    Buffer out = LITERAL("\x89PNG\r\n\x1A\n");
    put_chunk(&out, "IHDR", "\0\0\1\0\0\0\0\1\x08\3\0\0\0", 13);
    put_chunk(&out, "PLTE", palette, 3 * (size_t)color_count);
    put_chunk(&out, "IDAT", stream, size);
    put_chunk(&out, "IEND", "", 0);
    return out;
}

/* The full palette comes first, to leave colours behind in stb_image's memory. */
static void assert_black_beyond_the_palette(Buffer (*make)(uint32_t color_count)) {
    const uint32_t counts[] = {256, 255, 1};
    for (size_t c = 0; c < COUNT_OF(counts); c++) {
        assert_ok(decode(make(counts[c])));
        for (size_t i = 0; i < 256; i++) {
            const uint8_t color[] = {i, 1, 2, 255};
            const uint8_t black[] = {0, 0, 0, 255};
            cr_assert_arr_eq(image.rgba + 4 * i, i < counts[c] ? color : black, 4);
        }
    }
    cr_assert_not(decode(make(0)));
}

Test(image, a_bmp_index_beyond_the_palette_is_black) {
    assert_black_beyond_the_palette(indexed_bmp);
}

Test(image, a_png_index_beyond_the_palette_is_black) {
    assert_black_beyond_the_palette(indexed_png);
}

static Buffer one_pixel_png(Buffer stream) {
    Buffer out = LITERAL("\x89PNG\r\n\x1A\n");
    put_chunk(&out, "IHDR", "\0\0\0\1\0\0\0\1\x08\2\0\0\0", 13);
    put_chunk(&out, "IDAT", stream.data, stream.size);
    put_chunk(&out, "IEND", "", 0);
    return out;
}

/* A zero, and then three bytes copied by distance code 0, or by code 30, which is reserved. */
Test(image, a_png_with_a_reserved_distance_code_is_refused) {
    assert_ok(decode(one_pixel_png(LITERAL("\x78\x01\x63\x00\x02\x00\x00\x04\x00\x01"))));
    assert_pixels("\0\0\0\xFF");
    cr_assert_not(decode(one_pixel_png(LITERAL("\x78\x01\x63\x00\x3E\x00\x00\x04\x00\x01"))));
    assert_error("the PNG image is damaged");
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

/* The rows are longer than stb_image reads ahead. */
Test(image, a_tga_that_is_cut_in_its_last_row_is_refused) {
    Buffer file = LITERAL(TGA_1_BY_2);
    file.data[12] = 100;
    buffer_grow(&file, (size_t)2 * 100 * 4);
    assert_ok(decode(file));
    file.size--;
    cr_assert_not(decode(file));
    assert_error("the TGA image ends early");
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

/* The segments of a JPEG file of two grey blocks, with a restart between them. Each table has one
 * code: a DC of 8 steps, and the end of a block. */
enum { QUANTIZATION, FRAME, DC_TABLE, AC_TABLE, INTERVAL, SCAN, SECOND_BLOCK, JPEG_PARTS };

static Buffer jpeg_without(int missing) {
    Buffer parts[JPEG_PARTS] = {
        [QUANTIZATION] = LITERAL("\xFF\xDB\0\x43\0"),
        [FRAME] = LITERAL("\xFF\xC0\0\x0B\x08\0\1\0\x09\1\1\x11\0"),
        [DC_TABLE] = LITERAL("\xFF\xC4\0\x14\0\1\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\4"),
        [AC_TABLE] = LITERAL("\xFF\xC4\0\x14\x10\1\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"),
        [INTERVAL] = LITERAL("\xFF\xDD\0\4\0\1"),
        [SCAN] = LITERAL("\xFF\xDA\0\x08\1\1\0\0\x3F\0\x43"),
        [SECOND_BLOCK] = LITERAL("\xFF\xD0\x43"),
    };
    memset(buffer_grow(&parts[QUANTIZATION], 64), 64, 64);
    Buffer out = LITERAL("\xFF\xD8");
    for (int p = 0; p < JPEG_PARTS; p++) {
        if (p != missing && !(p == SECOND_BLOCK && missing == SCAN)) {
            buffer_put(&out, parts[p].data, parts[p].size);
        }
    }
    buffer_put(&out, "\xFF\xD9", 2);
    return out;
}

Test(image, a_jpeg_that_lacks_a_part_is_refused) {
    Buffer whole = jpeg_without(JPEG_PARTS);
    assert_ok(decode(whole));
    cr_assert_arr_eq(image.rgba + (size_t)7 * 4, "\xC0\xC0\xC0\xFF\xC0\xC0\xC0\xFF", 8);
    const int needed[] = {QUANTIZATION, FRAME, DC_TABLE, AC_TABLE, SCAN, SECOND_BLOCK};
    for (size_t i = 0; i < COUNT_OF(needed); i++) {
        cr_assert_not(decode(jpeg_without(needed[i])), "without part %d", needed[i]);
        assert_error("the JPEG image is damaged");
    }
    while (--whole.size >= 2) {
        cr_assert_not(decode(whole));
        assert_error("the JPEG image ends early");
    }
}

Test(image, a_jpeg_table_of_too_many_codes_is_refused) {
    enum { CODES = 2 * 255, LENGTH = 2 + 17 + CODES };
    Buffer file = LITERAL("\xFF\xD8\xFF\xC4");
    buffer_put(&file, (uint8_t[]){LENGTH >> 8, LENGTH & 0xFF}, 2);
    buffer_put(&file, "\1\0\0\0\0\0\0\0\0\0\0\0\0\0\0\xFF\xFF", 17);
    buffer_grow(&file, CODES);
    Buffer rest = jpeg_without(JPEG_PARTS);
    buffer_put(&file, rest.data + 2, rest.size - 2);
    cr_assert_not(decode(file));
    assert_error("the JPEG image is damaged");
}

Test(image, png_goes_out_and_comes_back) {
    uint8_t pixels[] = "abcdefghijklmnopqrstuvwx";
    Bytes png = image_to_png(job->arena, &(Image){3, 2, pixels});
    cr_assert_arr_eq(png.data + 12, "IHDR\0\0\0\3\0\0\0\2\x08\x06", 14);
    Buffer file = literal((const char *)png.data, png.size);
    assert_ok(decode(file));
    assert_pixels("abcdefghijklmnopqrstuvwx");
    file.size -= 4; /* the last checksum, of a chunk that holds nothing */
    assert_ok(decode(file));
    file.data[41] ^= 0xFF; /* the start of the compressed data */
    cr_assert_not(decode(file));
    assert_error("the PNG image is damaged");
}

Test(image, an_opaque_png_has_three_channels) {
    uint8_t pixels[] = "abcdefgh";
    Bytes png = image_to_opaque_png(job->arena, &(Image){2, 1, pixels});
    cr_assert_arr_eq(png.data + 12, "IHDR\0\0\0\2\0\0\0\1\x08\x02", 14);
    assert_ok(decode(literal((const char *)png.data, png.size)));
    assert_pixels("abc\xFF"
                  "efg\xFF");
}

Test(image, extensions_come_with_the_lossless_first) {
    const char *const expected[] = {".png", ".tga", ".pcx", ".bmp", ".gif", ".jpg", ".jpeg"};
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        cr_assert_str_eq(image_extension(i), expected[i]);
    }
    cr_assert_null(image_extension(COUNT_OF(expected)));
    cr_assert(has_image_extension("maps/Wall.JPEG") && !has_image_extension("wall.dds"));
}

Test(image, other_formats_are_not_offered) {
    cr_assert_not(decode(LITERAL("P6 1 1 255 abc and some more")));
    assert_error("picture: not a PNG, TGA, PCX, BMP, GIF or JPEG image");
    cr_assert_not(decode(LITERAL("")));
    assert_error("not a PNG, ");
}
