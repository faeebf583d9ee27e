/* What --compact promises, judged on the texels that the runtime unpacks. */
#include "scene.h"

#include "texture/shown.h"

TestSuite(compact, .init = fixture_start, .fini = fixture_finish);

enum { SIDE = 64 };

static const TextureOptions COMPACT = {.is_compact = true};

static TextureOptions at_psnr(float psnr) {
    return (TextureOptions){.is_compact = true, .psnr = psnr};
}

/* Over the colours of the columns before `right`. */
static double psnr_of(const Image *a, const Image *b, uint32_t right) {
    double squares = 0;
    for (uint32_t i = 0; i < right * a->height * 3; i++) {
        uint32_t x = i / 3 % right, y = i / 3 / right;
        squares += pow(image_texel(a, x, y)[i % 3] - image_texel(b, x, y)[i % 3], 2);
    }
    return 10 * log10(255.0 * 255 * right * a->height * 3 / squares);
}

Test(compact, the_psnr_asked_for_is_met_and_buys_fewer_bytes) {
    Image source = painted_image(SIDE, SIDE);
    size_t last_size = 0;
    for (int psnr = 26; psnr <= 35; psnr += 3) {
        StoredImage stored = encode(quad_asset(source, BLEND_OPAQUE), at_psnr((float)psnr));
        Image image = decode(stored, 0);
        double measured = psnr_of(&source, &image, SIDE);
        cr_assert(measured >= psnr && measured < psnr + 0.5, "%g for %d", measured, psnr);
        cr_assert_float_eq(stored.psnr, measured, 0.01);
        cr_assert_gt(stored.bytes.size, last_size);
        last_size = stored.bytes.size;
    }
    cr_assert_eq(job->warning_count, 0);
}

Test(compact, a_psnr_out_of_reach_gives_the_best_with_a_warning) {
    Image source = painted_image(32, 32);
    Image plain = decode(encode(quad_asset(source, BLEND_OPAQUE), (TextureOptions){0}), 0);
    Image best = decode(encode(quad_asset(source, BLEND_OPAQUE), at_psnr(70)), 0);
    cr_assert(has_warning("source: texture \"picture\" cannot reach 70 dB"));
    cr_assert_gt(psnr_of(&source, &best, 32), psnr_of(&source, &plain, 32) - 0.1);
}

Test(compact, by_default_it_is_near_plain_etc1_in_under_half_the_bytes) {
    Image source = painted_image(SIDE, SIDE);
    StoredImage plain = encode(quad_asset(source, BLEND_OPAQUE), (TextureOptions){0});
    StoredImage compact = encode(quad_asset(source, BLEND_OPAQUE), COMPACT);
    cr_assert(compact.psnr < plain.psnr && compact.psnr > plain.psnr - 2.5);
    cr_assert_lt(compact.bytes.size, plain.bytes.size / 2);
}

/* Shows the left quarter. */
static Asset partly_shown(Image image) {
    Asset asset = empty_asset();
    uint32_t part = add_part(&asset, add_texture(&asset, image, false), BLEND_OPAQUE);
    add_quad(&asset, part, (Uv){0.05F, 0}, (Uv){0.25F, 1});
    return asset;
}

Test(compact, hidden_texels_change_no_byte) {
    Image source = painted_image(SIDE, SIDE);
    StoredImage first = encode(partly_shown(source), at_psnr(32));
    fill(&source, 20, 0, SIDE - 20, SIDE, 0xFF00FFFF);
    StoredImage second = encode(partly_shown(source), at_psnr(32));
    cr_assert_eq(first.bytes.size, second.bytes.size);
    cr_assert_arr_eq(first.bytes.data, second.bytes.data, first.bytes.size);
    StoredImage whole = encode(quad_asset(painted_image(SIDE, SIDE), BLEND_OPAQUE), at_psnr(32));
    cr_assert_lt(first.bytes.size, whole.bytes.size / 2);
}

Test(compact, mips_cost_nothing_and_take_no_colour_from_hidden_texels) {
    Image source = plain_image(SIDE, SIDE, 0xFF00FFFF);
    fill(&source, 28, 28, 20, 20, 0x20C040FF);
    Asset asset = empty_asset();
    uint32_t part = add_part(&asset, add_texture(&asset, source, false), BLEND_OPAQUE);
    add_quad(&asset, part, (Uv){0.5F, 0.5F}, (Uv){0.7F, 0.7F});
    StoredImage stored = encode(asset, (TextureOptions){.is_compact = true, .mipmaps = true});
    cr_assert_eq(stored.bytes.size, encode(asset, COMPACT).bytes.size);
    cr_assert_eq(stored.mip_count, 7);
    for (uint32_t mip = 1; mip < 7; mip++) {
        Image image = decode(stored, mip);
        /* All that a bilinear filter reads within the quad. */
        uint32_t first = (uint32_t)fmax(0.5 * image.width - 0.5, 0);
        uint32_t last = (uint32_t)fmin(0.7 * image.width + 0.5, image.width - 1);
        for (uint32_t y = first; y <= last; y++) {
            for (uint32_t x = first; x <= last; x++) {
                cr_assert_eq(texel_at(&image, x, y), 0x20C040FF, "mip %u at %u, %u", mip, x, y);
            }
        }
    }
}

Test(compact, mips_average_in_nearly_linear_light) {
    Image source = plain_image(8, 8, 0x000000FF);
    for (uint32_t x = 0; x < 8; x += 2) {
        fill(&source, x, 0, 1, 8, 0xFFFFFFFF);
    }
    TextureOptions options = {.is_compact = true, .mipmaps = true};
    Image half = decode(encode(quad_asset(source, BLEND_OPAQUE), options), 1);
    cr_assert_eq(texel_at(&half, 1, 1), 0xB4B4B4FF); /* 255 over the root of 2 */
}

Test(compact, a_cut_out_is_exact_and_keeps_its_coverage_in_mips) {
    Image source = painted_image(SIDE, SIDE);
    size_t solid = 0;
    for (size_t i = 0; i < SIDE * SIDE; i++) {
        bool is_solid = random_below(4) == 0;
        source.rgba[4 * i + ALPHA] = is_solid ? 200 : 60;
        solid += is_solid;
    }
    TextureOptions options = {.is_compact = true, .mipmaps = true};
    StoredImage stored = encode(quad_asset(source, BLEND_CUTOUT), options);
    cr_assert_lt(stored.bytes.size, SIDE * SIDE * 3 / 8);
    Image image = decode(stored, 0);
    for (size_t i = 0; i < SIDE * SIDE; i++) {
        cr_assert_eq(image.rgba[4 * i + ALPHA], source.rgba[4 * i + ALPHA] > 127 ? 255 : 0);
    }
    image = decode(stored, 2);
    size_t left = 0;
    for (size_t i = 0; i < image_texel_count(&image); i++) {
        cr_assert_eq(image.rgba[4 * i + ALPHA] % 255, 0);
        left += image.rgba[4 * i + ALPHA] / 255;
    }
    cr_assert_float_eq(left * 16.0 / solid, 1, 0.05);
}

Test(compact, graded_alpha_meets_the_psnr_too) {
    Image source = painted_image(SIDE, SIDE);
    for (uint32_t i = 0; i < SIDE * SIDE; i++) {
        source.rgba[4 * i + ALPHA] = (uint8_t)fmin(5 * hypot(i % SIDE, i >> 6), 255);
    }
    for (int psnr = 0; psnr <= 36; psnr += 36) {
        StoredImage stored = encode(quad_asset(source, BLEND_ALPHA), at_psnr((float)psnr));
        cr_assert_lt(stored.bytes.size, SIDE * SIDE * 3 / 8);
        Image image = decode(stored, 0);
        double squares = 0;
        for (size_t i = ALPHA; i < 4 * SIDE * SIDE; i += 4) {
            squares += pow(image.rgba[i] - source.rgba[i], 2);
            cr_assert(source.rgba[i] % 255 != 0 || image.rgba[i] == source.rgba[i]);
        }
        /* Four bits give 34.3 dB. */
        cr_assert_geq(10 * log10(255.0 * 255 * SIDE * SIDE / squares), psnr ? psnr : 34);
    }
}

Test(compact, pixel_art_is_kept_exactly) {
    for (uint32_t seed = 1; seed <= 8; seed++) {
        random_seed(seed);
        uint32_t width = 1 + random_below(90), height = 1 + random_below(90);
        Image source = plain_image(width, height, 0x102030FF);
        for (int patch = 0; patch < 150; patch++) {
            uint32_t x = random_below(width), y = random_below(height);
            uint32_t color = (random_below(seed * 30) * 0x9E3779B1U) | 0xFF;
            fill(&source, x, y, 1 + random_below(width - x) % 9, 1 + random_below(height - y) % 9,
                 color);
        }
        TextureOptions options = {.target = TARGET_SOFTWARE, .is_compact = true};
        StoredImage stored = encode(quad_asset(source, BLEND_OPAQUE), options);
        cr_assert_arr_eq(decode(stored, 0).rgba, source.rgba, 4 * width * height, "seed %u", seed);
        cr_assert_eq(stored.psnr, 99);
    }
}

Test(compact, any_size_meets_its_psnr) {
    const uint32_t sides[][2] = {{1, 300}, {301, 1}, {2, 203}, {37, 22}};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        Image source = painted_image(sides[i][0], sides[i][1]);
        TextureOptions options = {
            .target = TARGET_ASTC, .is_compact = true, .psnr = 30, .mipmaps = true};
        StoredImage stored = encode(quad_asset(source, BLEND_OPAQUE), options);
        Image image = decode(stored, 0);
        cr_assert_geq(psnr_of(&source, &image, source.width), 30);
        image = decode(stored, stored.mip_count - 1);
        cr_assert(image.width == 1 && image.height == 1);
    }
}

Test(compact, a_memo_serves_only_the_same_size_and_quality) {
    Asset asset = quad_asset(painted_image(32, 32), BLEND_OPAQUE);
    TextureOptions options = {.is_compact = true, .psnr = 30, .memo = texture_memo_create(job)};
    const uint8_t *first = encode(asset, options).bytes.data;
    options.psnr = 33;
    cr_assert_geq(encode(asset, options).psnr, 33);
    options.psnr = 30;
    cr_assert_eq(encode(asset, options).bytes.data, first);
    options.max_texels = 256;
    cr_assert_eq(encode(asset, options).width, 16);
}

Test(compact, a_named_format_wins) {
    TextureOptions options = {.format = TEXTURE_FORMAT_RGB565, .is_compact = true};
    cr_assert_eq(encode(quad_asset(smooth_image(8, 8), BLEND_OPAQUE), options).format,
                 PIXELS_RGB565);
}

/* The columns of the middle row that are shown, of 16. */
static const char *shown_row(const Asset *asset, uint32_t texture) {
    const bool *shown = shown_texels(job->arena, asset, texture, (Extent){16, 16}, SHOWN_EXACTLY);
    char *row = ARENA_NEW(job->arena, char, 17);
    for (int x = 0; x < 16; x++) {
        row[x] = shown[8 * 16 + x] ? '#' : '.';
    }
    return row;
}

static Triangle *add_speck(Asset *asset, uint32_t part, float column) {
    Uv place = {column / 16, 8.25F / 16};
    return add_triangle(asset, part, place, place);
}

Test(compact, what_is_shown_follows_repeats_skins_levels_of_detail_and_cycles) {
    Asset asset = empty_asset();
    Model *model = asset.models;
    Image image = plain_image(16, 16, 0);
    uint32_t part = add_part(&asset, add_texture(&asset, image, false), BLEND_OPAQUE);
    add_speck(&asset, part, -31.75F);
    cr_assert_str_eq(shown_row(&asset, 0), "#..............#");

    model->lod_count = 2;
    Triangle *moving = add_speck(&asset, part, 5.25F);
    Uv steps[] = {moving->corners[0].uv, {10.25F / 16, 8.25F / 16}};
    asset.uv_cycles = &(UvCycle){.uvs = steps, .step_count = 2};
    moving->corners[0].uv_cycle = moving->corners[1].uv_cycle = moving->corners[2].uv_cycle = 1;
    cr_assert_str_eq(shown_row(&asset, 0), "#...##...##....#");

    add_texture(&asset, image, true);
    cr_assert_str_eq(shown_row(&asset, 1), "................");
    model->skins = (Skin[]){{"first", 0}, {"second", 1}};
    model->skin_count = 2;
    cr_assert_str_eq(shown_row(&asset, 1), "#...##...##.....", "an atlas clamps");

    asset.materials[0].is_sphere_map = true;
    cr_assert_str_eq(shown_row(&asset, 1), "################");
}

Test(compact, what_is_shown_follows_variants_of_materials) {
    Asset asset = empty_asset();
    Image image = plain_image(16, 16, 0);
    uint32_t part = add_part(&asset, add_texture(&asset, image, false), BLEND_OPAQUE);
    add_part(&asset, add_texture(&asset, image, false), BLEND_OPAQUE);
    add_speck(&asset, part, 5.25F);
    asset.materials[0].variants = (int32_t[]){0, 1};
    asset.materials[0].variant_count = 2;
    asset.models->skins = (Skin[]){{"first", 0}, {"second", 0}};
    asset.models->skin_count = 2;
    cr_assert_str_eq(shown_row(&asset, 1), "....##..........");

    asset.materials[1].is_sphere_map = true;
    cr_assert_str_eq(shown_row(&asset, 0), "....##..........");
    cr_assert_str_eq(shown_row(&asset, 1), "################");
}

Test(compact, a_clamped_texture_shows_its_edge_beyond_it) {
    Asset asset = empty_asset();
    uint32_t part =
        add_part(&asset, add_texture(&asset, plain_image(16, 16, 0), false), BLEND_OPAQUE);
    asset.textures[0].is_clamped = true;
    add_speck(&asset, part, 21.25F);
    cr_assert_str_eq(shown_row(&asset, 0), "...............#");
}

Test(compact, sprites_show_their_box_and_endless_repeats_show_all) {
    Asset asset = empty_asset();
    uint32_t part =
        add_part(&asset, add_texture(&asset, plain_image(16, 16, 0), false), BLEND_OPAQUE);
    asset.sprites = &(Sprite){.top_left = {0.26F, 0.3F}, .bottom_right = {0.49F, 0.9F}};
    asset.sprite_count = 1;
    cr_assert_str_eq(shown_row(&asset, 0), "...######.......");
    const bool *nearly = shown_texels(job->arena, &asset, 0, (Extent){16, 1}, SHOWN_OR_NEARLY);
    cr_assert(!nearly[1] && nearly[2] && nearly[9] && !nearly[10]);
    add_triangle(&asset, part, (Uv){0.3F, 0}, (Uv){0.3F, 1e6F});
    cr_assert_str_eq(shown_row(&asset, 0), "################");
}
