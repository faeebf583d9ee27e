/* Runs the stages of packing, and paints the atlases. */
#include "texture/atlas/atlas.h"

#include "texture/atlas/cells.h"

#include <string.h>

/* NULL if there is nothing to cut. A sheet stays whole where the UVs do not say what of it shows:
 * as a skin, or as a sphere map. */
static const bool *choose_sheets(Arena *arena, const Asset *asset) {
    bool *is_cut = ARENA_NEW(arena, bool, asset->texture_count);
    for (uint32_t t = 0; t < asset->texture_count; t++) {
        is_cut[t] = asset->textures[t].is_sheet;
    }
    for (uint32_t m = 0; m < asset->material_count; m++) {
        if (asset->materials[m].is_sphere_map && asset->materials[m].texture != NONE) {
            is_cut[asset->materials[m].texture] = false;
        }
    }
    for (uint32_t m = 0; m < asset->model_count; m++) {
        for (uint32_t s = 0; s < asset->models[m].skin_count; s++) {
            is_cut[asset->models[m].skins[s].texture] = false;
        }
    }
    return memchr(is_cut, true, asset->texture_count) ? is_cut : NULL;
}

/* The tile's edges extend to fill its whole cell. */
static void paint_tile(const Tile *tile, Spacing spacing, Image *atlas) {
    const Image *image = &tile->image;
    uint32_t border = tile_border(spacing, tile);
    Extent cell = cell_extent(spacing, tile);
    for (uint32_t y = 0; y < cell.height; y++) {
        uint32_t row = min_u32(max_u32(y, border) - border, image->height - 1);
        for (uint32_t x = 0; x < cell.width; x++) {
            uint32_t column = min_u32(max_u32(x, border) - border, image->width - 1);
            memcpy(image_texel(atlas, tile->x - border + x, tile->y - border + y),
                   image_texel(image, column, row), TEXEL_BYTES);
        }
    }
}

static Texture *paint_atlases(const Packing *packing) {
    Job *job = packing->job;
    bool *has_alpha = ARENA_NEW(job->scratch, bool, packing->atlas_count);
    for (uint32_t t = 0; t < packing->tile_count; t++) {
        has_alpha[packing->tiles[t].atlas] |= !packing->tiles[t].is_solid;
    }
    Texture *atlases = ARENA_NEW(job->scratch, Texture, packing->atlas_count);
    for (uint32_t a = 0; a < packing->atlas_count; a++) {
        Extent extent = packing->extents[a];
        atlases[a] = (Texture){.name = arena_printf(job->arena, "atlas_%u", a),
                               .image = image_blank(job->arena, extent.width, extent.height),
                               .is_sheet = true};
        if (!has_alpha[a]) {
            alpha_make_solid(&atlases[a].image);
        }
    }
    for (uint32_t t = 0; t < packing->tile_count; t++) {
        paint_tile(&packing->tiles[t], packing->spacing, &atlases[packing->tiles[t].atlas].image);
    }
    return atlases;
}

static void paint_zone(const Packing *packing, uint32_t number, uint32_t *zones) {
    const Tile *tile = &packing->tiles[number];
    uint32_t columns = packing->extents[tile->atlas].width / LEAST_UNIT;
    uint32_t border = tile_border(packing->spacing, tile);
    zones += (tile->y - border) / LEAST_UNIT * columns + (tile->x - border) / LEAST_UNIT;
    Extent cell = cell_extent(packing->spacing, tile);
    for (uint32_t y = 0; y < cell.height / LEAST_UNIT; y++) {
        for (uint32_t x = 0; x < cell.width / LEAST_UNIT; x++) {
            zones[y * columns + x] = number;
        }
    }
}

/* Each tile is a zone. */
static void add_zones(const Packing *packing, Texture *atlases) {
    uint32_t **zones = ARENA_NEW(packing->job->scratch, uint32_t *, packing->atlas_count);
    for (uint32_t a = 0; a < packing->atlas_count; a++) {
        size_t count = image_texel_count(&atlases[a].image) / LEAST_UNIT / LEAST_UNIT;
        zones[a] = ARENA_NEW(packing->job->arena, uint32_t, count);
        atlases[a].zones = (Zones){zones[a], packing->allowances, packing->tile_count, false};
    }
    for (uint32_t t = 0; t < packing->tile_count; t++) {
        const Tile *tile = &packing->tiles[t];
        paint_zone(packing, t, zones[tile->atlas]);
        atlases[tile->atlas].zones.wants_palette = tile->kind == ATLAS_PALETTE;
    }
}

static bool pack(Packing *packing, const TextureOptions *options, Asset *packed) {
    const Asset *asset = packing->asset;
    for (uint32_t t = 0; t < asset->texture_count; t++) {
        if (!texture_check_image(packing->job, asset->source, &asset->textures[t])) {
            return false;
        }
    }
    if (!atlas_find_regions(packing)) {
        return false;
    }
    atlas_cut_tiles(packing);
    atlas_find_uses(packing);
    if (target_is_compact(options)) {
        atlas_allow_errors(packing);
    }
    atlas_order_tiles(packing,
                      target_format(options, ALPHA_NONE) != target_format(options, ALPHA_BINARY));
    if (!atlas_lay_out(packing, options)) {
        return false;
    }
    Texture *atlases = paint_atlases(packing);
    if (packing->allowances) {
        add_zones(packing, atlases);
    }
    atlas_rewrite(packing, atlases, packed);
    return true;
}

bool textures_pack_sheets(Job *job, Asset *asset, const TextureOptions *options) {
    ArenaMark mark = arena_mark(job->scratch);
    Asset source = *asset;
    Packing packing = {.job = job, .asset = &source, .is_cut = choose_sheets(job->scratch, asset)};
    bool is_done = !packing.is_cut || pack(&packing, options, asset);
    arena_rewind(job->scratch, mark);
    return is_done;
}
