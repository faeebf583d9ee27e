/* The table of formats, and what holds for all of them. */
#include "decoding.h"

#include "base/file.h"
#include "base/limits.h"
#include "base/path.h"

#include <stdlib.h>

TestSuite(formats, .init = fixture_start, .fini = fixture_finish);

static Buffer written_file(const char *name) {
    Bytes bytes;
    assert_ok(file_read(job, job->arena, path_join(job->arena, IMAGE_FILES_DIR, name),
                        LIMIT_FILE_BYTES, &bytes));
    return literal(bytes.data, bytes.size);
}

/* make-files describes the picture. */
static bool shows_the_quarters(const char *name) {
    static const uint8_t colors[][4] = {
        {255, 0, 0, 255}, {0, 255, 0, 255}, {0, 0, 255, 255}, {255, 255, 0, 255}};
    static const uint8_t mono[][4] = {{255, 255, 255, 255}, {0, 0, 0, 255}};
    int tolerance = strstr(name, "lossy") ? 4 : 0;
    bool is_same = image.width == 11 && image.height == 7;
    for (uint32_t i = 0; i < 11 * 7 && is_same; i++) {
        const uint8_t *texel = image_texel(&image, i % 11, i / 11);
        int quarter = (i % 11 >= 4) + 2 * (i / 11 >= 4);
        if (quarter == 3 && strstr(name, "clear")) {
            is_same = texel[ALPHA] == 0;
            continue;
        }
        const uint8_t *expected = strstr(name, "mono") ? mono[quarter > 0] : colors[quarter];
        for (int c = 0; c < TEXEL_BYTES; c++) {
            is_same &= abs(texel[c] - expected[c]) <= tolerance;
        }
    }
    return is_same;
}

Test(formats, files_from_other_writers_are_read_right_or_refused_when_cut) {
    FolderListing files;
    assert_ok(folder_list(job, job->arena, IMAGE_FILES_DIR, &files));
    cr_assert_gt(files.count, 0);
    for (size_t f = 0; f < files.count; f++) {
        const char *name = files.names[f];
        Buffer file = written_file(name);
        assert_ok(decode(file));
        cr_assert(shows_the_quarters(name), "%s", name);
        while (file.size-- > 0) {
            cr_assert(!decode(literal(file.data, file.size)) || shows_the_quarters(name),
                      "%s, cut to %zu bytes", name, file.size);
            job_clear_error(job);
        }
    }
    cr_assert_eq(job->warning_count, 0);
}

Test(formats, a_bad_webp_is_refused) {
    Buffer file = written_file("mono-lossy.webp");
    file.size -= 10;
    cr_assert_not(decode(file));
    assert_error("the WebP image ends early");
    file = written_file("mono-lossy.webp");
    file.data[27] = 0x30; /* the width's high byte */
    cr_assert_not(decode(file));
    assert_error("12299 x 7 pixels");
    file.data[23] = 0; /* the start code */
    cr_assert_not(decode(file));
    assert_error("the WebP image is damaged");
}

static void assert_named(Buffer file, const char *name) {
    cr_assert_not(decode(file));
    assert_error(arena_printf(
        job->arena, "picture: the image's format, %s, is not supported; save it as PNG", name));
}

Test(formats, those_that_are_not_read_are_named) {
    assert_named(LITERAL("II*\0\x08\0\0\0"), "TIFF");
    assert_named(LITERAL("MM\0*\0\0\0\x08"), "TIFF");
    assert_named(LITERAL("8BPS\0\1"), "Photoshop PSD");
    assert_named(LITERAL("\xABKTX 20\xBB\r\n\x1A\n"), "KTX2");
    assert_named(LITERAL("\x76\x2F\x31\x01"), "OpenEXR");
    assert_named(LITERAL("\0\0\0\x1C"
                         "ftypavif\0\0\0\0avifmif1"),
                 "AVIF");
    assert_named(LITERAL("P6 1 1 255 abc and some more"), "Netpbm PNM");
    assert_named(LITERAL("RIFF\x16\0\0\0WEBPVP8X\x0A\0\0\0\2\0\0\0\0\0\0\0\0\0"), "animated WebP");
    assert_named(LITERAL("\xFF\xD8\xFF\xC9\0\2"), "arithmetic-coded JPEG");
    assert_named(LITERAL("\xFF\xD8\xFF\xC3\0\2"), "lossless or hierarchical JPEG");
    assert_named(LITERAL("\xFF\xD8\xFF\xC1\0\3\x0C"), "12-bit JPEG");
}

Test(formats, an_extension_names_a_format_but_the_bytes_come_first) {
    cr_assert_not(image_decode(job, "floor.WAL", bytes_of("e1u1/floor1_1"), &image));
    assert_error("Quake II WAL, is not supported");
    cr_assert_not(image_decode(job, "floor.bmp", bytes_of("e1u1/floor1_1"), &image));
    assert_error("floor.bmp: not a PNG, TGA, PCX, BMP, GIF, JPEG, WebP or DDS image");
    cr_assert_not(decode(LITERAL("")));
    assert_error("not a PNG, ");
    Buffer bmp = written_file("os2.bmp");
    assert_ok(image_decode(job, "floor.tif", buffer_bytes(&bmp), &image));
}

Test(formats, extensions_come_with_the_lossless_first_and_the_unread_last) {
    const char *const read[] = {".png", ".tga",  ".pcx",  ".bmp", ".gif",
                                ".jpg", ".jpeg", ".webp", ".dds"};
    for (size_t i = 0; i < COUNT_OF(read); i++) {
        cr_assert_str_eq(image_extension(i), read[i]);
    }
    for (size_t i = 0; image_extension(i); i++) {
        const char *name = arena_printf(job->arena, "wall%s", image_extension(i));
        cr_assert(has_image_extension(name));
        cr_assert_eq(has_readable_image_extension(name), i < COUNT_OF(read));
    }
    cr_assert(has_image_extension("maps/Wall.TIFF") && !has_image_extension("wall.md2"));
}

/* White in its odd columns, and `even` in the rest. */
static void decode_stripes(uint32_t width, uint32_t height, const char *even) {
    Image source = image_blank(job->scratch, width, height);
    for (size_t i = 0; i < image_texel_count(&source); i++) {
        memcpy(source.rgba + i * TEXEL_BYTES, i % width % 2 ? "\xFF\xFF\xFF\xFF" : even,
               TEXEL_BYTES);
    }
    assert_ok(image_decode(job, "picture", image_to_png(job->scratch, &source), &image));
}

Test(formats, a_side_past_4096_is_shrunk_in_linear_light) {
    decode_stripes(4096, 1, "\0\0\0\xFF");
    cr_assert(image.width == 4096 && image.rgba[0] == 0);
    decode_stripes(8192, 4, "\0\0\0\xFF");
    cr_assert(image.width == 4096 && image.height == 2);
    cr_assert_leq(abs(image_texel(&image, 4095, 1)[0] - 188), 1); /* sRGB's half */
    decode_stripes(1, 4097, "\0\0\0\xFF");
    cr_assert(image.width == 1 && image.height == 4096);
}

Test(formats, shrinking_keeps_alpha_hard_or_soft) {
    decode_stripes(6144, 1, "\0\0\0\0");
    size_t solid = 0;
    for (uint32_t x = 0; x < image.width; x++) {
        const uint8_t *texel = image_texel(&image, x, 0);
        cr_assert(texel[ALPHA] == 0 || (texel[ALPHA] == SOLID && texel[0] == 255));
        solid += texel[ALPHA] == SOLID;
    }
    cr_assert_eq(solid, 2048);
    decode_stripes(8192, 1, "\0\0\0\1");
    cr_assert_eq(image.rgba[ALPHA], 128);
}
