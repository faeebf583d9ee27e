/* The quality of a compact atlas, tile by tile. */
#include "scene.h"

#include "model/level.h"

TestSuite(zones, .init = fixture_start, .fini = fixture_finish);

enum { TILE = 60 };

static const TextureOptions COMPACT = {.is_compact = true};

/* Each sheet is one quad, so tile t has triangle 2 t. */
static void add_sheet(Asset *asset, Image image, BlendMode blend) {
    add_quad(asset, add_part(asset, add_texture(asset, image, true), blend), (Uv){0, 0},
             (Uv){1, 1});
}

static Image grille(void) {
    Image image = painted_image(TILE, TILE);
    for (uint32_t x = 0; x < TILE; x += 6) {
        fill(&image, x, 0, 3, TILE, 0);
    }
    return image;
}

/* In dB, of the solid texels under a bilinear filter. This one place between texels has the mean
 * squared weights of all places. */
static double filtered_error(const Image *source, const Image *atlas, uint32_t left, uint32_t top) {
    const double shares[] = {0.789, 0.211};
    double squares = 0;
    for (uint32_t i = 0; i < (TILE - 1) * (TILE - 1) * ALPHA; i++) {
        double error = 0;
        for (uint32_t tap = 0; tap < 4; tap++) {
            uint32_t x = i / ALPHA % (TILE - 1) + tap % 2, y = i / ALPHA / (TILE - 1) + tap / 2;
            const uint8_t *wanted = image_texel(source, x, y);
            int off = wanted[i % ALPHA] - image_texel(atlas, left + x, top + y)[i % ALPHA];
            error += wanted[ALPHA] ? shares[tap % 2] * shares[tap / 2] * off : 0;
        }
        squares += error * error;
    }
    return 10 * log10(squares);
}

static double tile_error(Asset asset, uint32_t tile, TextureOptions options) {
    const Image *source = &asset.textures[tile].image;
    assert_ok(pack_and_encode(job, &asset, &options));
    const Triangle *triangle = &asset.models->lods[0].triangles[2 * tile];
    int32_t texture = asset.materials[asset.models->parts[triangle->part].material].texture;
    Image atlas = decode(asset.textures[texture].stored, 0);
    uint32_t left = (uint32_t)(triangle->corners[0].uv.u * (float)atlas.width);
    uint32_t top = (uint32_t)(triangle->corners[0].uv.v * (float)atlas.height);
    return filtered_error(source, &atlas, left, top);
}

Test(zones, a_tile_of_low_contrast_keeps_its_quality_beside_a_noisy_one) {
    Image faint = painted_image(TILE, TILE);
    for (size_t i = 0; i < TILE * TILE * TEXEL_BYTES; i++) {
        faint.rgba[i] = i % TEXEL_BYTES == ALPHA ? SOLID : 80 + faint.rgba[i] / 3;
    }
    Asset asset = empty_asset();
    add_sheet(&asset, faint, BLEND_OPAQUE);
    add_sheet(&asset, noise_image(TILE, TILE), BLEND_OPAQUE);
    for (uint32_t tile = 0; tile < 2; tile++) {
        double loss =
            tile_error(asset, tile, COMPACT) - tile_error(asset, tile, (TextureOptions){0});
        cr_assert(loss > 0.5 && loss < 2, "%g dB for tile %u", loss, tile);
    }
}

Test(zones, a_models_cut_outs_get_finer_blocks_than_a_sprites) {
    Asset asset = empty_asset();
    add_sheet(&asset, grille(), BLEND_CUTOUT);
    float drawn = encode(asset, COMPACT).psnr;
    asset.models->lods[0].triangle_count = 0;
    asset.sprites = &(Sprite){.bottom_right = {1, 1}};
    asset.sprite_count = 1;
    cr_assert_lt(encode(asset, COMPACT).psnr, drawn - 0.5);
}

/* The grille stands in the level `count` times, and covers a hundredth of the walls' surface. */
static Asset level_with_grilles(uint32_t count) {
    Asset asset = empty_asset();
    asset.models->points[1].x = asset.models->points[2].y = 1;
    add_sheet(&asset, painted_image(TILE, TILE), BLEND_OPAQUE);
    add_sheet(&asset, painted_image(240, 240), BLEND_OPAQUE);
    Model walls = *asset.models;
    asset.models->lods[0] = (Lod){0};
    add_sheet(&asset, grille(), BLEND_CUTOUT);
    asset.models->points =
        ARENA_COPY(job->arena, Vec3, ((Vec3[]){{0, 0, 0}, {1, 0, 0}, {0, 0.02F, 0}}), 3);
    asset.models = ARENA_COPY(job->arena, Model, ((Model[]){walls, *asset.models}), 2);
    asset.model_count = 2;
    Level level = {.rooms = ARENA_NEW(job->arena, LevelRoom, 1),
                   .room_count = 1,
                   .statics = ARENA_NEW(job->arena, LevelStatic, 1),
                   .static_count = 1,
                   .placed_statics = ARENA_NEW(job->arena, LevelPlacedStatic, 1),
                   .placed_static_count = 1,
                   .entities = ARENA_NEW(job->arena, LevelEntity, count),
                   .entity_count = count - 1};
    level.statics->model = 1;
    for (uint32_t e = 0; e < count; e++) {
        level.entities[e].model = 1;
    }
    asset.level = ARENA_COPY(job->arena, Level, &level, 1);
    assert_ok(textures_pack_sheets(job, &asset, &COMPACT));
    return asset;
}

Test(zones, walls_make_up_for_cut_outs_until_those_need_a_palette) {
    Asset few = level_with_grilles(1);
    Asset more = level_with_grilles(15);
    Asset many = level_with_grilles(200);
    cr_assert_lt(more.textures->zones.allowances[0], few.textures->zones.allowances[0] - 0.05);
    cr_assert_not(more.textures[more.texture_count - 1].zones.wants_palette);
    cr_assert_geq(many.textures->zones.allowances[0], few.textures->zones.allowances[0]);

    many.textures += many.texture_count - 1;
    many.texture_count = 1;
    many.model_count = many.material_count = 0;
    many.sprites = &(Sprite){.bottom_right = {1, 1}};
    many.sprite_count = 1;
    assert_ok(textures_encode(job, &many, &COMPACT));
    cr_assert_eq(many.textures->stored.bytes.data[0], 3, "the kind is a palette");
    cr_assert_gt(many.textures->stored.psnr, 38);
}

Test(zones, a_shrunk_atlas_keeps_them_and_a_flat_one_stays_in_blocks) {
    Asset asset = empty_asset();
    add_sheet(&asset, plain_image(TILE, TILE, 0x336699FF), BLEND_OPAQUE);
    add_sheet(&asset, painted_image(TILE, TILE), BLEND_OPAQUE);
    TextureOptions shrunk = {.is_compact = true, .max_texels = 32 * 32};
    StoredImage stored = encode(asset, shrunk);
    cr_assert(stored.width * stored.height == 32 * 32 && stored.psnr > 25);

    asset = empty_asset();
    add_sheet(&asset, plain_image(TILE, TILE, 0x336699FF), BLEND_OPAQUE);
    cr_assert_eq(encode(asset, COMPACT).bytes.data[0], 0, "the kind is opaque, and not a palette");
}

/* No triangle draws the sky picture. A sprite over all of it keeps it. */
Test(zones, a_levels_sky_repeats_and_is_coded_whole) {
    Asset asset = empty_asset();
    add_sheet(&asset, noise_image(TILE, TILE), BLEND_OPAQUE);
    Image sky = painted_image(64, 64);
    asset.sprites = &(Sprite){.texture = add_texture(&asset, sky, false), .bottom_right = {1, 1}};
    asset.sprite_count = 1;
    asset.level = &(Level){0};
    Asset plain = asset;
    assert_ok(pack_and_encode(job, &plain, &(TextureOptions){0}));
    assert_ok(pack_and_encode(job, &asset, &COMPACT));
    const Texture *texture = &asset.textures[asset.sprites->texture];
    cr_assert(texture_repeats(texture));
    Image found = decode(texture->stored, 0);
    Image plain_found = decode(plain.textures[plain.sprites->texture].stored, 0);
    cr_assert_lt(filtered_error(&sky, &found, 0, 0), filtered_error(&sky, &plain_found, 0, 0) + 2);
}
