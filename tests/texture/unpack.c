/* mbj_unpack_texture(): the choice of a format, and the bytes of each. */
#include "scene.h"

#include "mbj.h"

TestSuite(unpack, .init = fixture_start, .fini = fixture_finish);

#define BIT(name) MBJ_FORMAT_BIT(MBJ_PIXELS_##name)

enum { SIDE = 32, TEXELS = SIDE * SIDE };

static mbj_texture describe(StoredImage stored) {
    bool has_palette = stored.format == PIXELS_PALETTE8;
    mbj_texture texture = {.format = (mbj_pixel_format)stored.format,
                           .width = (int)stored.width,
                           .height = (int)stored.height,
                           .level_count = (int)stored.mip_count,
                           .data = stored.bytes.data + (has_palette ? 1024 : 0),
                           .palette = has_palette ? stored.bytes.data : NULL,
                           .chain_size = stored.bytes.size - (has_palette ? 1024 : 0)};
    texture.size = has_palette                    ? TEXELS
                   : stored.format == PIXELS_ETC1 ? TEXELS / 2
                                                  : texture.chain_size;
    return texture;
}

static mbj_texture store(Image image, BlendMode blend, TextureOptions options) {
    return describe(encode(quad_asset(image, blend), options));
}

static mbj_result try_unpacking(const mbj_texture *stored, uint32_t formats, mbj_texture *texture) {
    size_t bytes = mbj_unpack_texture_bytes(stored, formats);
    return mbj_unpack_texture(stored, formats, arena_alloc(job->arena, bytes, 1), bytes, texture);
}

static mbj_texture unpack(const mbj_texture *stored, uint32_t formats) {
    mbj_texture texture;
    cr_assert_eq(try_unpacking(stored, formats, &texture), MBJ_OK);
    return texture;
}

static Image with_alpha(bool is_graded) {
    Image image = painted_image(SIDE, SIDE);
    for (int i = 0; i < TEXELS; i++) {
        int ramp = (int)fmin(fmax(12 * (i % SIDE) + 3 * (i >> 5) - 90, 0), 255);
        image.rgba[4 * i + ALPHA] = is_graded ? ramp : ramp > 100 ? 255 : 0;
    }
    return image;
}

Test(unpack, gl_formats_come_from_the_contexts_list) {
    const uint32_t always = BIT(RGBA8) | BIT(RGB565) | BIT(RGBA5551) | BIT(RGBA4444);
    cr_assert_eq(mbj_formats_from_gl(NULL, 0), always);
    cr_assert_eq(mbj_formats_from_gl((int32_t[]){0x83F0, 0, 0x9278, 0x9274, 0x93B4, 0x9276}, 6),
                 always | BIT(ETC2_RGB) | BIT(ETC2_RGBA) | BIT(ETC2_RGB_A1) | BIT(ASTC_6X6));
    cr_assert_eq(mbj_formats_from_gl((int32_t[]){0x8D64}, 1), always | BIT(ETC1));
}

Test(unpack, the_best_format_offered_is_chosen) {
    TextureOptions options = {.is_compact = true};
    const mbj_texture opaque = store(painted_image(SIDE, SIDE), BLEND_OPAQUE, options);
    const mbj_texture cut_out = store(with_alpha(false), BLEND_CUTOUT, options);
    const mbj_texture graded = store(with_alpha(true), BLEND_ALPHA, options);
    const mbj_texture flat = store(plain_image(SIDE, SIDE, 0x123456FF), BLEND_OPAQUE, options);
    /* Holes have no colours for an opaque material to show, and cost some quality. */
    Asset both_ways = quad_asset(with_alpha(false), BLEND_CUTOUT);
    add_part(&both_ways, 0, BLEND_OPAQUE);
    const mbj_texture shared = describe(encode(both_ways, options));
    options.psnr = 70;
    const mbj_texture finest = store(with_alpha(false), BLEND_CUTOUT, options);
    const uint32_t words = BIT(RGB565) | BIT(RGBA5551) | BIT(RGBA4444);
    const uint32_t gles2 = words | BIT(RGBA8) | BIT(ETC1);
    const uint32_t gles3 = words | BIT(RGBA8) | BIT(ETC2_RGB) | BIT(ETC2_RGBA) | BIT(ETC2_RGB_A1);
    const struct {
        const mbj_texture *stored;
        uint32_t formats, gl_format, gl_type, size;
    } cases[] = {{&opaque, gles2, 0x8D64, 0, TEXELS / 2},
                 {&opaque, gles3, 0x9274, 0, TEXELS / 2},
                 {&opaque, words, 0x1907, 0x8363, 2 * TEXELS},
                 {&cut_out, gles2, 0x1908, 0x1401, 4 * TEXELS},
                 {&cut_out, gles3, 0x9276, 0, TEXELS / 2},
                 {&cut_out, gles3 & ~BIT(ETC2_RGB_A1), 0x1908, 0x1401, 4 * TEXELS},
                 {&shared, gles3, 0x9278, 0, TEXELS},
                 {&finest, gles3, 0x9278, 0, TEXELS},
                 {&cut_out, words, 0x1908, 0x8034, 2 * TEXELS},
                 {&graded, gles3, 0x9278, 0, TEXELS},
                 {&graded, words, 0x1908, 0x8033, 2 * TEXELS},
                 {&flat, gles3, 0x1908, 0x1401, 4 * TEXELS},
                 {&flat, BIT(RGB565), 0x1907, 0x8363, 2 * TEXELS},
                 {&flat, BIT(ETC1), 0x8D64, 0, TEXELS / 2}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        mbj_texture texture = unpack(cases[i].stored, cases[i].formats);
        cr_assert(texture.gl_format == cases[i].gl_format && texture.gl_type == cases[i].gl_type &&
                      texture.size == cases[i].size && texture.chain_size == texture.size,
                  "case %zu", i);
    }
}

Test(unpack, plain_etc1_is_etc2_without_a_copy) {
    mbj_texture stored =
        store(painted_image(SIDE, SIDE), BLEND_OPAQUE, (TextureOptions){.mipmaps = true});
    mbj_texture texture;
    cr_assert_eq(mbj_unpack_texture_bytes(&stored, BIT(ETC2_RGB) | BIT(RGBA8)), 0);
    cr_assert_eq(mbj_unpack_texture(&stored, BIT(ETC2_RGB) | BIT(RGBA8), NULL, 0, &texture),
                 MBJ_OK);
    cr_assert(texture.data == stored.data && texture.gl_format == 0x9274);
    const uint32_t sizes[] = {512, 128, 32, 8, 8, 8};
    int count = 0;
    do {
        cr_assert(texture.level == count && texture.width == SIDE >> count &&
                  texture.size == sizes[count]);
        count++;
    } while (mbj_next_texture_level(&texture));
    cr_assert_eq(count, 6);
}

Test(unpack, sixteen_bit_words_round_each_channel) {
    TextureOptions options = {.format = TEXTURE_FORMAT_PALETTE};
    mbj_texture stored = store(plain_image(SIDE, SIDE, 0xFF8811CC), BLEND_ALPHA, options);
    const uint32_t cases[][2] = {
        {BIT(RGB565), 0xFC42}, {BIT(RGBA5551), 0xFC45}, {BIT(RGBA4444), 0xF81C}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const uint8_t *last = unpack(&stored, cases[i][0]).data + 2 * TEXELS - 2;
        cr_assert_eq(last[0] | (uint32_t)last[1] << 8, cases[i][1]);
    }
}

/* From the Khronos Data Format Specification, for the rows of its table that may be met here. */
static int eac_alpha(const uint8_t *block, int x, int y) {
    static const int modifiers[8] = {-2, -5, -7, -10, 1, 4, 6, 9};
    cr_assert(block[1] % 16 == 11 && block[1] / 16 > 0);
    uint64_t selectors = 0;
    for (int i = 2; i < 8; i++) {
        selectors = selectors << 8 | block[i];
    }
    int alpha = block[0] + block[1] / 16 * modifiers[selectors >> (45 - 3 * (4 * x + y)) & 7];
    return alpha < 0 ? 0 : alpha > 255 ? 255 : alpha;
}

Test(unpack, etc2_has_the_same_colours_and_an_exact_cut_out) {
    for (int is_graded = 0; is_graded < 2; is_graded++) {
        mbj_texture stored =
            store(with_alpha(is_graded), BLEND_ALPHA, (TextureOptions){.is_compact = true});
        const uint8_t *rgba = unpack(&stored, BIT(RGBA8)).data;
        const uint8_t *etc1 = unpack(&stored, BIT(ETC1)).data;
        const uint8_t *etc2 = unpack(&stored, BIT(ETC2_RGBA)).data;
        for (int i = 0; i < TEXELS; i++) {
            int x = i % SIDE, y = i / SIDE, block = y / 4 * (SIDE / 4) + x / 4;
            cr_assert_arr_eq(etc2 + 16 * block + 8, etc1 + 8 * block, 8);
            cr_assert_leq(abs(eac_alpha(etc2 + 16 * block, x % 4, y % 4) - rgba[4 * i + ALPHA]),
                          is_graded ? 6 : 0);
        }
    }
}

/* From the same specification. Holes are black. */
static void punch_through_texel(const uint8_t *block, int x, int y, int *rgba) {
    static const int steps[8][2] = {{2, 8},   {5, 17},  {9, 29},   {13, 42},
                                    {18, 60}, {24, 80}, {33, 106}, {47, 183}};
    bool is_opaque = block[3] & 2;
    bool is_second = (block[3] & 1 ? y : x) >= 2;
    bool is_negative = (block[4] << 8 | block[5]) >> (4 * x + y) & 1;
    bool is_large = (block[6] << 8 | block[7]) >> (4 * x + y) & 1;
    int step = is_opaque || is_large ? steps[block[3] >> (is_second ? 2 : 5) & 7][is_large] : 0;
    rgba[ALPHA] = !is_opaque && is_negative && !is_large ? 0 : 255;
    for (int c = 0; c < 3; c++) {
        int base = block[c] / 8 + (is_second ? (block[c] & 3) - (block[c] & 4) : 0);
        cr_assert(base >= 0 && base < 32, "that would be another mode");
        int value = base * 8 + base / 4 + (is_negative ? -step : step);
        rgba[c] = rgba[ALPHA] ? (int)fmin(fmax(value, 0), 255) : 0;
    }
}

/* Stripes of two hues make blocks that ETC1 would give coarse bases. */
Test(unpack, a_cut_out_becomes_punch_through_without_loss) {
    Image source = with_alpha(false);
    for (int i = 0; i < TEXELS; i++) {
        source.rgba[4 * i] = i % 4 < 2 && i < TEXELS / 8 ? 0 : source.rgba[4 * i];
        source.rgba[4 * i + ALPHA] = random_below(30) ? source.rgba[4 * i + ALPHA] : 0;
    }
    mbj_texture stored =
        store(source, BLEND_CUTOUT, (TextureOptions){.is_compact = true, .psnr = 20});
    const uint8_t *rgba = unpack(&stored, BIT(RGBA8)).data;
    const uint8_t *blocks = unpack(&stored, BIT(ETC2_RGB_A1)).data;
    for (int i = 0; i < TEXELS; i++) {
        int x = i % SIDE, y = i / SIDE, found[4];
        punch_through_texel(blocks + 8 * (y / 4 * (SIDE / 4) + x / 4), x % 4, y % 4, found);
        cr_assert_eq(found[ALPHA], source.rgba[4 * i + ALPHA]);
        for (int c = 0; c < 4 && found[ALPHA]; c++) {
            cr_assert_eq(found[c], rgba[4 * i + c], "at %d, %d", x, y);
        }
    }
}

/* ETC2 gives another meaning to a second base that leaves five bits. */
static void assert_is_etc1(const mbj_texture *texture) {
    for (const uint8_t *block = texture->data; block < texture->data + texture->size; block += 8) {
        for (int c = 0; c < 3 && block[3] & 2; c++) {
            int second = block[c] / 8 + (block[c] & 3) - (block[c] & 4);
            cr_assert(second >= 0 && second < 32);
        }
    }
}

Test(unpack, mips_in_etc1_are_valid_and_near_those_in_rgba8) {
    const Image sources[] = {painted_image(SIDE, SIDE), noise_image(SIDE, SIDE)};
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        mbj_texture stored =
            store(sources[i], BLEND_OPAQUE, (TextureOptions){.is_compact = true, .mipmaps = true});
        mbj_texture exact = unpack(&stored, BIT(RGBA8));
        mbj_texture blocks = unpack(&stored, BIT(ETC1));
        do {
            assert_is_etc1(&blocks);
            Image wanted = {exact.width, exact.height, (uint8_t *)exact.data};
            Image found = decode(
                (StoredImage){
                    PIXELS_ETC1, blocks.width, blocks.height, 1, {blocks.data, blocks.size}, 0},
                0);
            int least = blocks.level == 0 ? 99 : i == 0 ? 26 : 20;
            cr_assert_geq(image_psnr(&wanted, &found, false, false), least, "level %d",
                          blocks.level);
        } while (mbj_next_texture_level(&exact) && mbj_next_texture_level(&blocks));
        cr_assert_eq(blocks.level, 5);
    }
}

Test(unpack, failures_are_told_apart) {
    mbj_texture stored = store(with_alpha(true), BLEND_ALPHA, (TextureOptions){.is_compact = true});
    mbj_texture texture;
    size_t bytes = mbj_unpack_texture_bytes(&stored, BIT(ETC1));
    uint8_t *memory = arena_alloc(job->arena, bytes + 1, 1);
    cr_assert_eq(mbj_unpack_texture(&stored, BIT(ETC1), memory, bytes - 1, &texture),
                 MBJ_ERROR_MEMORY);
    cr_assert_eq(mbj_unpack_texture(&stored, BIT(ETC1), memory + 1, bytes, &texture),
                 MBJ_ERROR_MEMORY);
    cr_assert_eq(try_unpacking(&stored, BIT(ASTC_4X4), &texture), MBJ_ERROR_NOT_FOUND);
    for (stored.size = 0; stored.size < 18; stored.size++) { /* within a table of 16 alphas */
        cr_assert_eq(try_unpacking(&stored, BIT(ETC1), &texture), MBJ_ERROR_DAMAGED);
    }
    stored.data = (const uint8_t *)"\5\0\0";
    cr_assert_eq(try_unpacking(&stored, BIT(ETC1), &texture), MBJ_ERROR_NEWER);
    stored.format = MBJ_PIXELS_PNG;
    cr_assert_eq(try_unpacking(&stored, BIT(RGBA8), &texture), MBJ_ERROR_NOT_FOUND);

    stored = store(painted_image(SIDE, SIDE), BLEND_OPAQUE, (TextureOptions){.mipmaps = true});
    stored.chain_size--;
    cr_assert_eq(try_unpacking(&stored, BIT(RGBA8), &texture), MBJ_ERROR_DAMAGED);
}

Test(unpack, any_stream_gives_texels_from_its_table) {
    for (uint32_t round = 0; round < 200; round++) {
        uint32_t entry_count = 1 + random_below(256);
        size_t size = 2 + 4 * entry_count + random_below(300);
        uint8_t *bytes = arena_alloc(job->arena, size, 1);
        for (size_t i = 0; i < size; i++) {
            bytes[i] = i < 2 + 4 * entry_count ? 77 : round % 8 == 7 ? 0xFF : random_below(256);
        }
        bytes[0] = round % 5;
        bytes[1] = entry_count - 1;
        StoredImage stored = {
            PIXELS_COMPACT, 1 + random_below(40), 1 + random_below(40), 8, {bytes, size}, 0};
        mbj_texture described = describe(stored);
        unpack(&described, BIT(ETC2_RGBA));
        unpack(&described, BIT(ETC2_RGB_A1) | BIT(ETC1));
        mbj_texture texture = unpack(&described, BIT(RGBA8));
        for (uint32_t i = ALPHA; i < texture.size; i += 4) {
            cr_assert_eq(texture.data[i], 77);
        }
    }
}
