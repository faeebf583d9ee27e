/* Whatever the packing, every face must show what it showed before. */
#include "scene.h"

TestSuite(atlas, .init = fixture_start, .fini = fixture_finish);

enum { PAGE = 128 };

static Uv texels(float x, float y) {
    return (Uv){x / PAGE, y / PAGE};
}

static Triangle *add_tile(Asset *asset, uint32_t part, uint32_t x, uint32_t y, uint32_t side) {
    return add_triangle(asset, part, texels((float)x, (float)y),
                        texels((float)(x + side), (float)(y + side)));
}

static Asset pack(Asset asset, TextureOptions options) {
    assert_ok(textures_pack_sheets(job, &asset, &options));
    assert_ok(asset_check(job, &asset));
    return asset;
}

static const Material *material_of(const Asset *asset, const Triangle *triangle) {
    return &asset->materials[asset->models->parts[triangle->part].material];
}

/* The texel that a triangle shows at a place within it, as drawn. */
static uint32_t sample(const Asset *asset, const Triangle *triangle, uint32_t step, Uv place) {
    const Material *material = material_of(asset, triangle);
    int32_t texture = material->texture;
    Uv uvs[3];
    for (int c = 0; c < 3; c++) {
        uvs[c] = triangle->corners[c].uv;
        if (triangle->corners[c].uv_cycle) {
            const UvCycle *cycle = &asset->uv_cycles[triangle->corners[c].uv_cycle - 1];
            uvs[c] = cycle->uvs[step % cycle->step_count];
            texture = cycle->textures[step % cycle->step_count];
        }
    }
    const Image *image = &asset->textures[texture].image;
    float u = uvs[0].u + (uvs[1].u - uvs[0].u) * place.u;
    float v = uvs[1].v + (uvs[2].v - uvs[1].v) * place.v;
    uint32_t color =
        texel_at(image, (uint32_t)(u * (float)image->width), (uint32_t)(v * (float)image->height));
    if (material->blend == BLEND_OPAQUE) {
        return color | SOLID;
    }
    return color & SOLID ? color : 0;
}

static void assert_same_picture(const Asset *before, const Asset *after) {
    /* No whole number of texels up to PAGE puts these on the edge of one. */
    static const Uv places[] = {
        {0.5F / 131, 0.5F / 131}, {130.5F / 131, 65.F / 131}, {1.F / 131, 130.F / 131}};
    for (uint32_t l = 0; l < before->models->lod_count; l++) {
        const Lod *lods[] = {&before->models->lods[l], &after->models->lods[l]};
        cr_assert_eq(lods[0]->triangle_count, lods[1]->triangle_count);
        for (uint32_t t = 0; t < lods[0]->triangle_count; t++) {
            const Triangle *old = &lods[0]->triangles[t];
            const Triangle *new = &lods[1]->triangles[t];
            cr_assert_eq(old->piece, new->piece);
            cr_assert_eq(material_of(before, old)->blend, material_of(after, new)->blend);
            for (uint32_t i = 0; i < 12 && material_of(before, old)->texture != NONE; i++) {
                cr_assert_eq(sample(before, old, i / 3, places[i % 3]),
                             sample(after, new, i / 3, places[i % 3]), "triangle %u", t);
            }
        }
    }
}

/* Step s moves the triangle by shifts[s] texels, onto sheets[s]. */
static void animate(Asset *asset, Triangle *triangle, const Uv *shifts, const int32_t *sheets,
                    uint32_t count) {
    for (Corner *corner = triangle->corners; corner < triangle->corners + 3; corner++) {
        UvCycle cycle = {ARENA_NEW(job->arena, Uv, count),
                         ARENA_COPY(job->arena, int32_t, sheets, count), count};
        for (uint32_t s = 0; s < count; s++) {
            cycle.uvs[s] =
                (Uv){corner->uv.u + shifts[s].u / PAGE, corner->uv.v + shifts[s].v / PAGE};
        }
        *ARENA_PUSH(job->arena, asset->uv_cycles, asset->uv_cycle_count) = cycle;
        corner->uv_cycle = asset->uv_cycle_count;
    }
}

/* Part 2 p is opaque and part 2 p + 1 is cut out, on page p. Each page has a clear square. */
static Asset paged_asset(uint32_t page_count) {
    Asset asset = empty_asset();
    for (uint32_t p = 0; p < page_count; p++) {
        Image page = noise_image(PAGE, PAGE);
        fill(&page, 100, 100, 10, 10, 0x12345600);
        int32_t sheet = add_texture(&asset, page, true);
        add_part(&asset, sheet, BLEND_OPAQUE);
        add_part(&asset, sheet, BLEND_CUTOUT);
    }
    return asset;
}

static Asset random_asset(uint32_t triangle_count) {
    Asset asset = paged_asset(4);
    for (uint32_t t = 0; t < triangle_count; t++) {
        asset.models->lod_count = t < triangle_count / 2 ? 1 : 2;
        uint32_t side = 1 + random_below(t % 7 ? 20 : 64);
        uint32_t part = random_below(8);
        Triangle *triangle = add_tile(&asset, part, random_below(PAGE - side - 8),
                                      random_below(PAGE - side + 1), side);
        if (t % 9 == 0) {
            const int32_t sheets[] = {(int32_t)part / 2, (int32_t)random_below(4), 0};
            animate(&asset, triangle, (Uv[]){{0, 0}, {3, 0}, {8, 0}}, sheets, 3);
        }
    }
    return asset;
}

Test(atlas, random_faces_keep_their_picture_under_any_options) {
    const uint32_t sides[] = {0, 256, 100, 16};
    for (uint32_t i = 0; i < 24; i++) {
        TextureOptions options = {
            .target = i % 3, .max_side = sides[i / 3 % 4], .mipmaps = i >= 12};
        Asset before = random_asset(120);
        Asset after = pack(before, options);
        assert_same_picture(&before, &after);
        const Model *model = after.models;
        for (uint32_t p = 0; p < model->part_count; p++) {
            const Material *a = &after.materials[model->parts[p].material];
            for (uint32_t earlier = 0; earlier < p; earlier++) {
                const Material *b = &after.materials[model->parts[earlier].material];
                cr_assert(b->blend < a->blend ||
                          (b->blend == a->blend && b->texture != a->texture));
            }
        }
        for (uint32_t c = 0; c < after.uv_cycle_count; c++) {
            const int32_t *textures = after.uv_cycles[c].textures;
            cr_assert(textures[0] == textures[1] && textures[0] == textures[2]);
        }
    }
}

Test(atlas, repeats_and_contained_regions_are_stored_once) {
    Asset before = paged_asset(2);
    before.textures[1].image = before.textures[0].image;
    add_tile(&before, 0, 10, 20, 60);
    add_tile(&before, 0, 30, 30, 40);
    add_tile(&before, 2, 10, 20, 60);
    add_tile(&before, 3, 10, 20, 60);
    add_triangle(&before, 0, texels(10.004F, 20.004F), texels(69.996F, 79.996F));
    Asset after = pack(before, (TextureOptions){0});
    assert_same_picture(&before, &after);
    cr_assert_eq(after.texture_count, 1);
    cr_assert(after.textures[0].is_sheet);
    cr_assert(after.textures[0].image.width == 64 && after.textures[0].image.height == 64);
    cr_assert_eq(after.models->part_count, 2);
    cr_assert_str_eq(after.models->parts[1].name, "atlas_0_cutout");
    const Triangle *triangles = after.models->lods[0].triangles;
    cr_assert_arr_eq(triangles[0].corners, triangles[2].corners, sizeof triangles->corners);
}

Test(atlas, a_part_of_a_picture_is_found_on_another_page_unless_it_is_flat) {
    Asset before = paged_asset(3);
    fill(&before.textures[0].image, 0, 0, 20, 20, 0x808080FF);
    before.textures[1].image = before.textures[2].image = before.textures[0].image;
    add_tile(&before, 4, 30, 25, 12);
    add_tile(&before, 2, 21, 17, 39);
    add_tile(&before, 0, 0, 0, 60);
    TextureOptions options = {.target = TARGET_SOFTWARE};
    Asset after = pack(before, options);
    assert_same_picture(&before, &after);
    cr_assert_eq(image_texel_count(&after.textures[0].image), 64 * 64);

    Asset flat = before;
    flat.models = ARENA_COPY(job->arena, Model, before.models, 1);
    add_tile(&before, 2, 5, 40, 21); /* one row juts out */
    after = pack(before, options);
    assert_same_picture(&before, &after);
    cr_assert_gt(image_texel_count(&after.textures[0].image), 64 * 64);
    add_tile(&flat, 2, 0, 0, 20);
    cr_assert_gt(image_texel_count(&pack(flat, options).textures[0].image), 64 * 64);
}

Test(atlas, only_tiles_that_need_alpha_pay_for_it) {
    Asset asset = paged_asset(1);
    add_tile(&asset, 0, 90, 90, 28);
    add_tile(&asset, 1, 0, 0, 28);
    add_tile(&asset, 1, 90, 90, 28);
    cr_assert_eq(pack(asset, (TextureOptions){.target = TARGET_SOFTWARE}).texture_count, 1);
    assert_ok(pack_and_encode(job, &asset, &(TextureOptions){0}));
    cr_assert_eq(asset.texture_count, 2);
    cr_assert_eq(asset.textures[0].stored.format, PIXELS_ETC1);
    cr_assert_eq(asset.textures[0].stored.bytes.size, 64 * 32 / 2);
    cr_assert_eq(asset.textures[1].stored.format, PIXELS_RGBA5551);
    cr_assert_eq(asset.textures[1].stored.bytes.size, 32 * 32 * 2);
}

Test(atlas, compact_ones_are_laid_out_for_etc_blocks_under_any_target) {
    Asset asset = paged_asset(1);
    add_tile(&asset, 0, 0, 0, 28);
    add_tile(&asset, 1, 90, 90, 28);
    Asset after = pack(asset, (TextureOptions){.target = TARGET_ASTC, .is_compact = true});
    cr_assert_eq(after.texture_count, 2);
    cr_assert_eq(image_texel_count(&after.textures[0].image), 32 * 32);
    cr_assert_eq(image_texel_count(&after.textures[1].image), 32 * 32);
}

/* Tiles of 60 x 60 whose cells have 64, each from its own place in the pages. */
static void add_tiles(Asset *asset, uint32_t first, uint32_t count) {
    for (uint32_t t = first; t < first + count; t++) {
        add_tile(asset, t / 4 * 2, t % 2 * 64, t / 2 % 2 * 64, 60);
    }
}

Test(atlas, tiles_spread_over_atlases_of_the_largest_size) {
    Asset asset = paged_asset(5);
    add_tiles(&asset, 0, 17);
    Asset after = pack(asset, (TextureOptions){.max_side = 256});
    cr_assert_eq(after.texture_count, 2);
    cr_assert_eq(image_texel_count(&after.textures[0].image), 256 * 256);
    cr_assert_eq(image_texel_count(&after.textures[1].image), 64 * 64);

    assert_ok(pack_and_encode(job, &asset, &(TextureOptions){.max_side = 32}));
    for (uint32_t t = 0; t < asset.texture_count; t++) {
        cr_assert(asset.textures[t].stored.width <= 32 && asset.textures[t].stored.height <= 32);
    }
}

static void assert_atlas_texels(Asset asset, TextureFormat format, size_t first, size_t second) {
    Asset after = pack(asset, (TextureOptions){.format = format});
    assert_same_picture(&asset, &after);
    cr_assert_eq(after.texture_count, second ? 2 : 1);
    cr_assert_eq(image_texel_count(&after.textures[0].image), first);
    cr_assert(!second || image_texel_count(&after.textures[1].image) == second);
}

Test(atlas, an_atlas_is_split_only_where_the_bytes_are_worth_a_draw_call) {
    Asset asset = paged_asset(3);
    add_tiles(&asset, 0, 9);
    assert_atlas_texels(asset, TEXTURE_FORMAT_RGBA8, 256 * 128, 64 * 64);
    asset = paged_asset(2);
    add_tiles(&asset, 0, 5);
    assert_atlas_texels(asset, TEXTURE_FORMAT_RGBA8, 128 * 128, 64 * 64); /* it saves 48 KB */
    assert_atlas_texels(asset, TEXTURE_FORMAT_ETC1, 256 * 128, 0);        /* it would save 6 */
}

Test(atlas, models_that_share_tiles_share_an_atlas) {
    /* The first tile and the count. Three rooms overlap, and objects come between them. */
    const uint32_t uses[][2] = {{16, 2}, {0, 8}, {18, 1}, {10, 6}, {19, 1}, {5, 7}};
    Asset asset = paged_asset(5);
    Model *models = ARENA_NEW(job->arena, Model, COUNT_OF(uses));
    for (size_t m = 0; m < COUNT_OF(uses); m++) {
        asset.models->lods[0] = (Lod){0};
        add_tiles(&asset, uses[m][0], uses[m][1]);
        models[m] = *asset.models;
    }
    asset.models = models;
    asset.model_count = COUNT_OF(uses);
    assert_ok(textures_pack_sheets(job, &asset, &(TextureOptions){0}));
    cr_assert_eq(asset.texture_count, 2);
    cr_assert_eq(image_texel_count(&asset.textures[0].image), 16 * 64 * 64);
    cr_assert_eq(image_texel_count(&asset.textures[1].image), 4 * 64 * 64);
    for (size_t m = 0; m < COUNT_OF(uses); m++) {
        cr_assert_eq(asset.models[m].part_count, 1, "model %zu", m);
    }
}

Test(atlas, outer_texels_that_uvs_stop_in_the_middle_of_count_as_border) {
    Asset before = paged_asset(1);
    add_triangle(&before, 0, texels(10.496F, 20.496F), texels(27.496F, 37.496F));
    TextureOptions options = {.target = TARGET_SOFTWARE};
    Asset after = pack(before, options);
    assert_same_picture(&before, &after);
    cr_assert_eq(image_texel_count(&after.textures[0].image), 20 * 20);
    add_tile(&before, 0, 10, 20, 18);
    cr_assert_eq(image_texel_count(&pack(before, options).textures[0].image), 24 * 24);
}

/* All four texels that a bilinear filter reads at each corner of a plain tile are the tile's. */
static void assert_no_bleeding(const Asset *asset, uint32_t mip, const uint32_t *colors) {
    const Lod *lod = asset->models->lods;
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        int32_t texture = material_of(asset, &lod->triangles[t])->texture;
        Image image = decode(asset->textures[texture].stored, mip);
        for (int tap = 0; tap < 12; tap++) {
            Uv uv = lod->triangles[t].corners[tap / 4].uv;
            float x = uv.u * (float)image.width + (tap & 1 ? 0.49F : -0.49F);
            float y = uv.v * (float)image.height + (tap & 2 ? 0.49F : -0.49F);
            cr_assert_eq(texel_at(&image, (uint32_t)x, (uint32_t)y), colors[t], "mip %u", mip);
        }
    }
}

Test(atlas, borders_keep_neighbours_out_of_mips_and_shrunk_atlases) {
    Asset source = paged_asset(1);
    uint32_t colors[36];
    for (uint32_t t = 0; t < 36; t++) {
        uint32_t side = 1 + random_below(20);
        colors[t] = random_below(1 << 24) << 8 | SOLID;
        fill(&source.textures[0].image, t % 6 * 20, t / 6 * 20, side, side, colors[t]);
        add_tile(&source, 0, t % 6 * 20, t / 6 * 20, side);
    }
    for (int target = TARGET_GLES2; target <= TARGET_SOFTWARE; target++) {
        Asset asset = source;
        TextureOptions options = {
            .target = target, .format = TEXTURE_FORMAT_RGBA8, .mipmaps = true};
        assert_ok(pack_and_encode(job, &asset, &options));
        for (uint32_t mip = 0; mip < 4; mip++) {
            assert_no_bleeding(&asset, mip, colors);
        }
        options.mipmaps = false;
        asset = pack(source, options);
        options.max_texels = image_texel_count(&asset.textures[0].image) / 4;
        assert_ok(textures_encode(job, &asset, &options));
        cr_assert_eq(asset.textures[0].stored.bytes.size, 4 * options.max_texels);
        assert_no_bleeding(&asset, 0, colors);
    }
}

Test(atlas, a_face_with_no_area_or_stray_uvs_gets_the_nearest_texel) {
    Asset before = paged_asset(1);
    add_triangle(&before, 0, texels(7.5F, 9.5F), texels(7.5F, 9.5F));
    add_triangle(&before, 0, texels(20, 30), texels(20, 30));
    add_triangle(&before, 0, (Uv){1, 5}, (Uv){9, 1e6F});
    Asset after = pack(before, (TextureOptions){0});
    const uint32_t expected[][2] = {{7, 9}, {20, 30}, {PAGE - 1, PAGE - 1}};
    for (uint32_t t = 0; t < 3; t++) {
        cr_assert_eq(sample(&after, &after.models->lods[0].triangles[t], 0, (Uv){0.5F, 0.5F}),
                     texel_at(&before.textures[0].image, expected[t][0], expected[t][1]));
    }
}

Test(atlas, sliding_steps_and_heavy_overlap_do_not_multiply_the_texels) {
    Asset before = paged_asset(1);
    Uv shifts[31];
    for (int s = 0; s < 31; s++) {
        shifts[s] = (Uv){0, (float)s};
    }
    animate(&before, add_tile(&before, 0, 0, 0, 30), shifts, (int32_t[31]){0}, 31);
    Asset after = pack(before, (TextureOptions){.target = TARGET_SOFTWARE});
    assert_same_picture(&before, &after);
    cr_assert_eq(image_texel_count(&after.textures[0].image), 36 * 64);

    before = paged_asset(1);
    for (uint32_t t = 0; t < 400; t++) {
        add_tile(&before, 0, t % 20, t / 20, 100);
    }
    after = pack(before, (TextureOptions){.target = TARGET_SOFTWARE});
    assert_same_picture(&before, &after);
    cr_assert_eq(image_texel_count(&after.textures[0].image), 132 * 132);
}

Test(atlas, sprites_move_and_other_textures_stay) {
    Asset before = paged_asset(3);
    int32_t plain = add_texture(&before, noise_image(PAGE, PAGE), false);
    Triangle *triangle = add_tile(&before, add_part(&before, plain, BLEND_OPAQUE), 0, 0, 8);
    animate(&before, triangle, (Uv[]){{0, 0}, {8, 8}}, (int32_t[]){plain, plain}, 2);
    add_tile(&before, add_part(&before, NONE, BLEND_OPAQUE), 0, 0, 8);
    add_tile(&before, 2, 0, 0, 8);
    before.materials[2].is_sphere_map = true;
    before.models->skins = (Skin[]){{"skin", 2}};
    before.models->skin_count = 1;
    before.sprites = (Sprite[]){
        {0, texels(110, 95), texels(95, 110), 0, 0, 0, 0}, {.texture = NONE}, {.texture = plain}};
    before.sprite_count = 3;

    Asset after = pack(before, (TextureOptions){0});
    assert_same_picture(&before, &after);
    cr_assert_eq(after.texture_count, 4);
    cr_assert_str_eq(after.models->parts[0].name, "part");
    cr_assert_eq(after.textures[after.models->skins[0].texture].image.rgba,
                 before.textures[2].image.rgba);
    cr_assert_eq(after.textures[after.sprites[2].texture].image.rgba,
                 before.textures[plain].image.rgba);
    cr_assert_eq(after.sprites[1].texture, NONE);
    const Sprite *sprite = after.sprites;
    const Image *atlas = &after.textures[sprite->texture].image;
    cr_assert(atlas->width == 32 && sprite->top_left.u == 17.F / 32 &&
              sprite->top_left.v == 2.F / 32);
    cr_assert_eq(texel_at(atlas, 2, 2), texel_at(&before.textures[0].image, 95, 95));
    cr_assert_eq(texel_at(atlas, 10, 10), 0);
    cr_assert(before.sprites[0].texture == 0 && before.models->skins[0].texture == 2);
}

Test(atlas, sheets_that_nothing_draws_give_no_atlas) {
    Asset asset = paged_asset(1);
    assert_ok(textures_pack_sheets(job, &asset, &(TextureOptions){.is_compact = true}));
    cr_assert_eq(asset.texture_count, 0);
}

Test(atlas, what_cannot_be_packed_is_refused) {
    Asset asset = paged_asset(2);
    animate(&asset, add_tile(&asset, 0, 0, 0, 8), (Uv[3]){0}, (int32_t[]){0, 1, 0}, 3);
    const UvCycle wrong[] = {{asset.uv_cycles->uvs, asset.uv_cycles->textures, 2},
                             {asset.uv_cycles->uvs, (int32_t[]){0, 0, 0}, 3},
                             {asset.uv_cycles->uvs, (int32_t[]){0, NONE, 0}, 3}};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        asset.uv_cycles[0] = wrong[i];
        cr_assert_not(textures_pack_sheets(job, &asset, &(TextureOptions){0}));
        assert_error("source: UV cycle");
    }
    asset = textured_asset(plain_image(4096, 1, 0), BLEND_OPAQUE);
    asset.textures[0].is_sheet = true;
    cr_assert_not(textures_pack_sheets(job, &asset, &(TextureOptions){0}));
    assert_error("exceed an atlas of 4096 x 4096");
}

static bool prepare(Job *inner, void *asset) {
    TextureFormat format = inner->budget.fail_at % 2 ? TEXTURE_FORMAT_PNG : TEXTURE_FORMAT_PALETTE;
    return pack_and_encode(inner, asset, &(TextureOptions){.format = format});
}

Test(atlas, running_out_of_memory_anywhere_is_a_clean_error) {
    Asset source = paged_asset(1);
    animate(&source, add_tile(&source, 1, 99, 99, 2), (Uv[]){{0, 0}, {4, 0}}, (int32_t[2]){0}, 2);
    bool is_done = false;
    for (size_t fail_at = 1; !is_done; fail_at++) {
        Job inner;
        job_init(&inner);
        inner.budget.fail_at = fail_at;
        Asset asset = source;
        is_done = job_run(&inner, prepare, &asset);
        cr_assert_eq(inner.error.code, is_done ? ERROR_NONE : ERROR_MEMORY);
        job_free(&inner);
    }
}
