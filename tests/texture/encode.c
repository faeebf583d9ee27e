/* Choosing formats and sizes, and what resizing must keep. */
#include "scene.h"

TestSuite(encode, .init = fixture_start, .fini = fixture_finish);

static const TextureOptions DEFAULTS = {0};
static const TextureOptions EXACT_MIPS = {.format = TEXTURE_FORMAT_RGBA8, .mipmaps = true};

Test(encode, gles2_goes_by_the_alpha_in_use) {
    static const struct {
        uint32_t corner;
        BlendMode blend;
        PixelFormat format;
    } cases[] = {{0xFF, BLEND_ALPHA, PIXELS_ETC1},      {0x00, BLEND_OPAQUE, PIXELS_ETC1},
                 {0x00, BLEND_CUTOUT, PIXELS_RGBA5551}, {0x00, BLEND_ADDITIVE, PIXELS_RGBA5551},
                 {0x40, BLEND_CUTOUT, PIXELS_RGBA5551}, {0x40, BLEND_ALPHA, PIXELS_RGBA4444}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Image image = plain_image(8, 8, 0x808080FF);
        fill(&image, 0, 0, 1, 1, cases[i].corner);
        cr_assert_eq(encode(textured_asset(image, cases[i].blend), DEFAULTS).format,
                     cases[i].format, "case %zu", i);
    }
}

Test(encode, sprites_skins_and_differing_cutoffs_count_as_uses) {
    Image faint = plain_image(4, 4, 0x80808040);
    Asset asset = textured_asset(faint, BLEND_OPAQUE);
    asset.sprites = (Sprite[]){{.texture = NONE}, {.texture = 0}};
    asset.sprite_count = 2;
    cr_assert_eq(encode(asset, DEFAULTS).format, PIXELS_RGBA4444);

    asset = textured_asset(faint, BLEND_CUTOUT);
    add_part(&asset, NONE, BLEND_ALPHA);
    asset.models->skins = (Skin[]){{"first", 0}, {"second", add_texture(&asset, faint, false)}};
    asset.models->skin_count = 2;
    asset.materials[0].alpha_cutoff = 0.1F;
    assert_ok(textures_encode(job, &asset, &DEFAULTS));
    cr_assert_eq(asset.textures[1].stored.format, PIXELS_RGBA5551);
    cr_assert_eq(decode(asset.textures[1].stored, 0).rgba[ALPHA], SOLID, "above its cutoff");

    asset = textured_asset(faint, BLEND_CUTOUT);
    add_part(&asset, 0, BLEND_CUTOUT);
    cr_assert_eq(encode(asset, DEFAULTS).format, PIXELS_RGBA5551);
    asset.materials[1].alpha_cutoff = 0.1F;
    cr_assert_eq(encode(asset, DEFAULTS).format, PIXELS_RGBA4444);
}

Test(encode, sizes_follow_the_target_and_the_caps) {
    static const struct {
        TextureTarget target;
        uint32_t max_side, max_texels, from[2], to[2];
    } cases[] = {
        {TARGET_GLES2, 0, 0, {284, 195}, {256, 256}},
        {TARGET_GLES2, 0, 0, {170, 171}, {128, 256}},
        {TARGET_GLES2, 0, 0, {4096, 1}, {2048, 1}},
        {TARGET_GLES2, 9999, 0, {4000, 3}, {4096, 4}},
        {TARGET_GLES2, 100, 0, {256, 64}, {64, 16}},
        {TARGET_GLES2, 0, 4095, {64, 64}, {64, 32}},
        {TARGET_GLES2, 0, 1024, {128, 32}, {32, 32}},
        {TARGET_GLES2, 0, 1, {64, 8}, {1, 1}},
        {TARGET_SOFTWARE, 0, 0, {37, 11}, {37, 11}},
        {TARGET_SOFTWARE, 75, 0, {100, 40}, {75, 30}},
        {TARGET_SOFTWARE, 0, 1000, {100, 40}, {50, 20}},
        {TARGET_SOFTWARE, 1, 0, {3, 200}, {1, 1}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Image image = smooth_image(cases[i].from[0], cases[i].from[1]);
        TextureOptions options = {.target = cases[i].target,
                                  .format = TEXTURE_FORMAT_RGBA8,
                                  .max_side = cases[i].max_side,
                                  .max_texels = cases[i].max_texels};
        StoredImage stored = encode(textured_asset(image, BLEND_OPAQUE), options);
        cr_assert(stored.width == cases[i].to[0] && stored.height == cases[i].to[1],
                  "case %zu: %u x %u", i, stored.width, stored.height);
    }
}

Test(encode, psnr_follows_its_definition_and_counts_shrinking) {
    /* Four bits turn 4 into 0: an error of 4 in one channel of three. */
    Asset asset = textured_asset(plain_image(8, 8, 0x040000FF), BLEND_OPAQUE);
    StoredImage stored = encode(asset, (TextureOptions){.format = TEXTURE_FORMAT_RGBA4444});
    cr_assert_float_eq(stored.psnr, 10 * log10(255.0 * 255 * 3 / 16), 1e-3);

    asset = textured_asset(noise_image(32, 32), BLEND_OPAQUE);
    stored = encode(asset, (TextureOptions){.format = TEXTURE_FORMAT_RGBA8, .max_side = 16});
    cr_assert_lt(stored.psnr, 15);
}

Test(encode, leaves_the_original_asset_alone) {
    Image image = noise_image(16, 16);
    fill(&image, 0, 0, 8, 8, 0x11223300);
    Image before = image_copy(job->arena, &image);
    Asset asset = textured_asset(image, BLEND_CUTOUT);
    encode(asset, EXACT_MIPS);
    cr_assert_null(asset.textures[0].stored.bytes.data);
    cr_assert_arr_eq(image.rgba, before.rgba, 16 * 16 * 4);
}

Test(encode, refuses_a_texture_without_an_image) {
    const Image images[] = {{4, 4, NULL}, plain_image(0, 4, 0), plain_image(4097, 1, 0)};
    for (size_t i = 0; i < COUNT_OF(images); i++) {
        Asset asset = textured_asset(images[i], BLEND_OPAQUE);
        asset.textures[0].is_sheet = i == 0;
        cr_assert_not(pack_and_encode(job, &asset, &DEFAULTS));
        assert_error("source: texture \"picture\": it needs an image");
    }
}

/* An orange disc on clear black. */
static Image disc_image(uint32_t side) {
    Image image = plain_image(side, side, 0);
    for (uint32_t y = 0; y < side; y++) {
        for (uint32_t x = 0; x < side; x++) {
            bool is_inside = hypot(x - side * 0.45, y - side * 0.5) < side * 0.3;
            fill(&image, x, y, 1, 1, is_inside ? 0xFF8000FF : 0);
        }
    }
    return image;
}

Test(encode, no_dark_texel_touches_a_cut_out) {
    const uint32_t sides[] = {32, 27, 40};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        StoredImage stored = encode(textured_asset(disc_image(sides[i]), BLEND_CUTOUT), EXACT_MIPS);
        for (uint32_t mip = 0; mip < 4; mip++) {
            Image image = decode(stored, mip);
            for (uint32_t t = 0; t + image.width + 1 < image.width * image.height; t++) {
                const uint8_t *a = image.rgba + 4 * t;
                const uint8_t *b = a + 4 * (image.width + 1);
                if ((a[ALPHA] || b[ALPHA]) && t % image.width != image.width - 1) {
                    cr_assert(a[0] == 255 && b[0] == 255 && a[1] == 128 && b[1] == 128);
                }
            }
        }
    }
}

Test(encode, mips_keep_the_coverage_of_a_thin_grille) {
    Image source = plain_image(64, 64, 0);
    for (uint32_t x = 0; x < 64; x += 4) {
        fill(&source, x, 0, 1, 64, 0xFFFFFFFF);
    }
    const TextureFormat formats[] = {TEXTURE_FORMAT_AUTO, TEXTURE_FORMAT_RGBA8,
                                     TEXTURE_FORMAT_PALETTE};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        TextureOptions options = {.format = formats[i], .mipmaps = true};
        StoredImage stored = encode(textured_asset(source, BLEND_CUTOUT), options);
        for (uint32_t mip = 0; mip < 6; mip++) {
            Image image = decode(stored, mip);
            uint32_t shown = 0;
            for (uint32_t t = 0; t < image.width * image.height; t++) {
                shown += image.rgba[4 * t + ALPHA] > 128; /* a cutoff of 0.5, as a file has it */
            }
            cr_assert_eq(4 * shown, image.width * image.height, "mip %u", mip);
        }
    }
}

Test(encode, an_opaque_use_keeps_the_colours_of_clear_texels) {
    Image source = plain_image(4, 4, 0x00FF0000);
    fill(&source, 0, 0, 1, 4, 0xFF0000FF);
    Asset asset = textured_asset(source, BLEND_CUTOUT);
    add_part(&asset, 0, BLEND_OPAQUE);
    Image image = decode(encode(asset, (TextureOptions){.target = TARGET_SOFTWARE}), 0);
    cr_assert_eq(texel_at(&image, 1, 1), 0x00FF0000);
}

Test(encode, only_an_axis_that_repeats_filters_across_its_edge) {
    Image source = plain_image(24, 24, 0x808080FF);
    fill(&source, 23, 0, 1, 24, 0xFFFFFFFF);
    fill(&source, 0, 23, 24, 1, 0xFFFFFFFF);
    for (int axes = 0; axes < 4; axes++) {
        Asset asset = textured_asset(source, BLEND_OPAQUE);
        add_triangle(&asset, 0, (Uv){axes & 1 ? -1 : 0, 0}, (Uv){1.01F, axes & 2 ? 3 : 1});
        Image image = decode(encode(asset, EXACT_MIPS), 0);
        cr_assert_eq(image_texel(&image, 0, 8)[0] != 0x80, (axes & 1) != 0);
        cr_assert_eq(image_texel(&image, 8, 0)[0] != 0x80, (axes & 2) != 0);
    }
}

Test(encode, colours_bleed_across_an_edge_that_repeats) {
    Image source = plain_image(8, 8, 0);
    fill(&source, 0, 7, 1, 1, 0xFF8000FF);
    Asset asset = textured_asset(source, BLEND_CUTOUT);
    add_triangle(&asset, 0, (Uv){0, 0}, (Uv){2, 2});
    Image image = decode(encode(asset, EXACT_MIPS), 0);
    cr_assert_eq(texel_at(&image, 7, 0), 0xFF800000);
}
