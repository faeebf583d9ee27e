#include "decoding.h"

#include <string.h>
#include <zlib.h>

TestSuite(image, .init = fixture_start, .fini = fixture_finish);

/* The checksum is left at zero. */
static void put_chunk(Buffer *png, const char *tag, const void *content, size_t size) {
    buffer_put(png, (uint8_t[]){0, 0, size >> 8, size}, 4);
    buffer_put(png, tag, 4);
    buffer_put(png, content, size);
    buffer_u32(png, 0);
}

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

Test(image, a_png_gets_no_more_room_than_its_data_could_fill) {
    Buffer file = one_pixel_png(LITERAL("\x78\x01\xFF\xFF"));
    memcpy(file.data + 16, (uint8_t[]){0, 0, 0x20, 0, 0, 0, 0x20, 0}, 8);
    cr_assert_not(decode(file));
    assert_error("the PNG image is damaged");
    cr_assert_lt(job->budget.peak, 1 << 20);
}

#define TGA_1_BY_2 "\0\0\2\0\0\0\0\0\0\0\0\0\1\0\2\0\x20\x28"

Test(image, tga_keeps_its_alpha) {
    assert_ok(decode(LITERAL(TGA_1_BY_2 "\1\2\3\4\5\6\7\x08")));
    assert_pixels("\3\2\1\4\7\6\5\x08");
}

Test(image, a_cut_file_is_refused) {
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

static Buffer jpeg_with_exif(Buffer tiff) {
    Buffer file = LITERAL("\xFF\xD8\xFF\xE1\0");
    buffer_u8(&file, 2 + 6 + tiff.size);
    buffer_put(&file, "Exif\0\0", 6);
    buffer_put(&file, tiff.data, tiff.size);
    Buffer rest = jpeg_without(JPEG_PARTS);
    buffer_put(&file, rest.data + 2, rest.size - 2);
    return file;
}

#define BIG_ENDIAN_ORIENTATION "MM\0*\0\0\0\x08\0\1\x01\x12\0\3\0\0\0\1\0"

Test(image, a_jpeg_orientation_is_warned_of_and_not_applied) {
    assert_ok(decode(jpeg_with_exif(LITERAL(BIG_ENDIAN_ORIENTATION "\6\0\0"))));
    cr_assert(image.width == 9 && image.height == 1);
    cr_assert(has_warning("orientation tag has photo viewers show it turned to the right"));
    assert_ok(decode(jpeg_with_exif(LITERAL("II*\0\x08\0\0\0\2\0"
                                            "\x0F\x01\2\0\2\0\0\0x\0\0\0"
                                            "\x12\x01\3\0\1\0\0\0\3\0\0\0"))));
    cr_assert(has_warning("turned by 180 degrees"));
}

Test(image, an_upright_or_damaged_orientation_is_passed_over) {
    assert_ok(decode(jpeg_with_exif(LITERAL(BIG_ENDIAN_ORIENTATION "\1\0\0"))));
    assert_ok(decode(jpeg_with_exif(LITERAL(BIG_ENDIAN_ORIENTATION "\x09\0\0"))));
    assert_ok(decode(jpeg_with_exif(LITERAL(BIG_ENDIAN_ORIENTATION))));
    assert_ok(decode(jpeg_with_exif(LITERAL("II*\0\xFF\xFF\xFF\xFF"))));
    cr_assert_eq(job->warning_count, 0);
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
    Buffer file = literal(png.data, png.size);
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
    assert_ok(decode(literal(png.data, png.size)));
    assert_pixels("abc\xFF"
                  "efg\xFF");
}
