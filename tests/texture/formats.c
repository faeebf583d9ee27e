/* The bytes of each pixel format, and decoding them. */
#include "scene.h"

TestSuite(formats, .init = fixture_start, .fini = fixture_finish);

static StoredImage encode_as(Image image, BlendMode blend, TextureFormat format, bool mipmaps) {
    TextureOptions options = {.target = TARGET_SOFTWARE, .format = format, .mipmaps = mipmaps};
    return encode(textured_asset(image, blend), options);
}

Test(formats, sixteen_bit_words_are_little_endian_with_red_on_top) {
    static const struct {
        TextureFormat format;
        uint32_t word, decoded;
    } cases[] = {{TEXTURE_FORMAT_RGB565, 0xFC42, 0xFF8A10FF},
                 {TEXTURE_FORMAT_RGBA5551, 0xFC45, 0xFF8C10FF},
                 {TEXTURE_FORMAT_RGBA4444, 0xF81C, 0xFF8811CC}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        StoredImage stored =
            encode_as(plain_image(1, 1, 0xFF8811CC), BLEND_ALPHA, cases[i].format, false);
        cr_assert_eq(stored.bytes.size, 2);
        cr_assert_eq(stored.bytes.data[0] | (uint32_t)stored.bytes.data[1] << 8, cases[i].word);
        Image image = decode(stored, 0);
        cr_assert_eq(texel_at(&image, 0, 0), cases[i].decoded);
    }
    cr_assert(has_warning("source: texture \"picture\" loses its transparency"));
}

Test(formats, etc1_decodes_a_block_built_from_the_specification) {
    /* Individual mode, halves of (8, 4, 2) and (1, 3, 15) times 17, table 0, every index +2. */
    const uint8_t block[8] = {0x81, 0x43, 0x2F};
    Image image = decode((StoredImage){PIXELS_ETC1, 3, 2, 1, {block, sizeof block}, 0}, 0);
    cr_assert_eq(texel_at(&image, 1, 1), 0x8A4624FF);
    cr_assert_eq(texel_at(&image, 2, 0), 0x1335FFFF);
}

Test(formats, etc1_decodes_a_differential_block_of_stacked_halves) {
    /* Above, (28, 4, 3) of 31 with table 2. Below, that plus (-4, 2, 0) with table 7. The texel in
     * column 1 of row 0 takes the large step down, and that in column 0 of row 3 the large step up.
     */
    const uint8_t block[8] = {0xE4, 0x22, 0x18, 0x5F, 0x00, 0x10, 0x00, 0x18};
    Image image = decode((StoredImage){PIXELS_ETC1, 4, 4, 1, {block, sizeof block}, 0}, 0);
    cr_assert_eq(texel_at(&image, 3, 1), 0xF02A21FF);
    cr_assert_eq(texel_at(&image, 1, 0), 0xCA0400FF);
    cr_assert_eq(texel_at(&image, 0, 2), 0xF56047FF);
    cr_assert_eq(texel_at(&image, 0, 3), 0xFFE8CFFF);
}

Test(formats, every_mip_has_its_size_and_its_colour) {
    /* 20x10, 10x5, 5x2, 2x1 and 1x1 hold 263 texels. */
    static const struct {
        TextureFormat format;
        size_t size;
    } cases[] = {{TEXTURE_FORMAT_RGBA8, 263 * 4},
                 {TEXTURE_FORMAT_RGB565, 263 * 2},
                 {TEXTURE_FORMAT_PALETTE, 1024 + 263},
                 {TEXTURE_FORMAT_ETC1, (15 + 6 + 2 + 1 + 1) * 8},
                 {TEXTURE_FORMAT_ASTC_4X4, (15 + 6 + 2 + 1 + 1) * 16},
                 {TEXTURE_FORMAT_ASTC_6X6, (8 + 2 + 1 + 1 + 1) * 16},
                 {TEXTURE_FORMAT_ASTC_8X8, (6 + 2 + 1 + 1 + 1) * 16}};
    for (size_t i = 0; i < (texture_has_astc() ? COUNT_OF(cases) : 4); i++) {
        StoredImage stored =
            encode_as(plain_image(20, 10, 0xC08040FF), BLEND_OPAQUE, cases[i].format, true);
        cr_assert_eq(stored.mip_count, 5);
        cr_assert_eq(stored.bytes.size, cases[i].size, "case %zu", i);
        for (uint32_t mip = 0; mip < 5; mip++) {
            Image image = decode(stored, mip);
            cr_assert_eq(image.width, 20U >> mip);
            const uint8_t *last = image_texel(&image, image.width - 1, image.height - 1);
            cr_assert(abs(last[0] - 0xC0) <= 6 && abs(last[2] - 0x40) <= 6 && last[3] == SOLID);
        }
    }
}

Test(formats, lossy_formats_keep_a_smooth_picture) {
    int last = texture_has_astc() ? TEXTURE_FORMAT_ASTC_8X8 : TEXTURE_FORMAT_PNG;
    for (int format = TEXTURE_FORMAT_ETC1; format <= last; format++) {
        StoredImage stored = encode_as(smooth_image(70, 50), BLEND_OPAQUE, format, false);
        cr_assert_gt(stored.psnr, 33, "format %d: %g", format, stored.psnr);
    }
}

Test(formats, astc_works_or_says_why_not) {
    /* A block of one colour, in 16-bit channels. */
    const uint8_t block[16] = {0xFC, 0xFD, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF,
                               0xFF, 0xFF, 0x00, 0x00, 0x80, 0x80, 0xFF, 0xFF};
    StoredImage stored = {PIXELS_ASTC_6X6, 5, 6, 1, {block, sizeof block}, 0};
    Asset asset = textured_asset(smooth_image(8, 8), BLEND_OPAQUE);
    TextureOptions options = {.target = TARGET_ASTC};
    Image image;
    if (texture_has_astc()) {
        image = decode(stored, 0);
        cr_assert_eq(texel_at(&image, 4, 5), 0xFF0080FF);
        cr_assert_eq(encode(asset, options).format, PIXELS_ASTC_6X6);
        return;
    }
    cr_assert_not(texture_decode(job, job->arena, "file", &stored, 0, &image));
    assert_error("astcenc");
    cr_assert_not(pack_and_encode(job, &asset, &options));
    assert_error("astcenc");
}

Test(formats, png_is_exact_and_has_one_mip) {
    Image source = noise_image(33, 17);
    for (int has_alpha = 0; has_alpha < 2; has_alpha++) {
        fill(&source, 3, 3, 2, 2, has_alpha ? 0x10203040 : 0x102030FF);
        StoredImage stored = encode_as(source, BLEND_ALPHA, TEXTURE_FORMAT_PNG, true);
        cr_assert_eq(stored.mip_count, 1);
        cr_assert_eq(stored.bytes.data[25], has_alpha ? 6 : 2, "the header's colour type");
        cr_assert_eq(stored.psnr, 99);
        cr_assert_arr_eq(decode(stored, 0).rgba, source.rgba, 33 * 17 * 4);
    }
}

Test(formats, a_palette_is_exact_up_to_256_colours) {
    Image source = noise_image(16, 16);
    StoredImage stored = encode_as(source, BLEND_OPAQUE, TEXTURE_FORMAT_AUTO, true);
    cr_assert_eq(stored.format, PIXELS_PALETTE8);
    cr_assert_arr_eq(decode(stored, 0).rgba, source.rgba, 256 * 4);

    fill(&source, 15, 15, 1, 1, 0);
    Image image = decode(encode_as(source, BLEND_CUTOUT, TEXTURE_FORMAT_AUTO, true), 0);
    cr_assert_arr_eq(image.rgba, source.rgba, 255 * 4);
    cr_assert_eq(image_texel(&image, 15, 15)[ALPHA], 0);
}

Test(formats, a_palette_spends_spare_entries_on_mips) {
    Image source = plain_image(2, 2, 0x000000FF);
    fill(&source, 0, 0, 1, 2, 0xFFFFFFFF);
    Image image = decode(encode_as(source, BLEND_OPAQUE, TEXTURE_FORMAT_AUTO, true), 1);
    cr_assert_eq(texel_at(&image, 0, 0), 0xBCBCBCFF, "half the light is 188 in sRGB");
}

Test(formats, a_quantized_texel_gets_its_nearest_entry_and_keeps_its_alpha) {
    Image source = noise_image(64, 64);
    fill(&source, 10, 10, 20, 20, 0);
    StoredImage stored = encode_as(source, BLEND_CUTOUT, TEXTURE_FORMAT_PALETTE, false);
    Image image = decode(stored, 0);
    /* Six even steps per channel err by (256 / 6)^2 / 12 in 3 channels of 4, on 90% of the texels:
     * 28 dB. */
    cr_assert_gt(stored.psnr, 28);
    for (size_t i = 0; i < 64 * 64; i++) {
        const uint8_t *texel = source.rgba + 4 * i;
        cr_assert_eq(image.rgba[4 * i + ALPHA], texel[ALPHA]);
        int distances[256];
        int least = INT32_MAX;
        for (int e = 0; e < 256; e++) {
            const uint8_t *entry = stored.bytes.data + 4 * e;
            int r = entry[0] - texel[0], g = entry[1] - texel[1], b = entry[2] - texel[2];
            distances[e] = r * r + g * g + b * b;
            least = entry[ALPHA] && distances[e] < least ? distances[e] : least;
        }
        cr_assert(texel[ALPHA] == 0 || distances[stored.bytes.data[1024 + i]] == least);
    }
}

static void assert_refused(StoredImage stored, uint32_t mip, const char *text) {
    Image image;
    cr_assert_not(texture_decode(job, job->scratch, "file", &stored, mip, &image));
    assert_error(text);
}

Test(formats, a_false_description_is_refused) {
    Bytes bytes = {plain_image(4, 4, 0).rgba, 64};
    assert_refused((StoredImage){99, 4, 4, 1, bytes, 0}, 0, "format is unknown");
    assert_refused((StoredImage){PIXELS_RGBA8, 0, 4, 1, bytes, 0}, 0, "size is zero");
    assert_refused((StoredImage){PIXELS_RGBA8, 1U << 31, 2, 1, bytes, 0}, 0, "beyond the limit");
    assert_refused((StoredImage){PIXELS_RGBA8, 4, 4, 1, bytes, 0}, 1, "no such mip");
    assert_refused((StoredImage){PIXELS_RGBA8, 1, 1, 99, bytes, 0}, 40, "no such mip");
    assert_refused((StoredImage){PIXELS_RGBA8, 4, 4, 2, bytes, 0}, 1, "end early");
    assert_refused((StoredImage){PIXELS_PALETTE8, 4, 4, 1, bytes, 0}, 0, "end early");
    assert_refused((StoredImage){PIXELS_PNG, 4, 4, 1, bytes, 0}, 0, "not a PNG");

    StoredImage png = encode_as(noise_image(8, 8), BLEND_OPAQUE, TEXTURE_FORMAT_PNG, false);
    assert_refused((StoredImage){PIXELS_PNG, 8, 8, 2, png.bytes, 0}, 1, "no such mip");
    assert_refused((StoredImage){PIXELS_PNG, 4, 8, 1, png.bytes, 0}, 0, "stated size");
    assert_refused((StoredImage){PIXELS_PNG, 8, 4, 1, png.bytes, 0}, 0, "stated size");
    for (png.bytes.size -= 12; png.bytes.size-- > 0;) {
        assert_refused(png, 0, "PNG");
    }
}

Test(formats, random_bytes_decode_without_harm) {
    Image junk = noise_image(64, 64);
    int last = texture_has_astc() ? PIXELS_ASTC_8X8 : PIXELS_ETC1;
    for (int format = PIXELS_RGBA8; format <= last; format++) {
        StoredImage stored = {format, 61, 63, 1, {junk.rgba, 64 * 64 * 4}, 0};
        cr_assert_eq(decode(stored, 0).height, 63);
    }
}
