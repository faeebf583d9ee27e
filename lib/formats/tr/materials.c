/* Pages become sheets, and a material is a sheet with a blend mode. Faces of one plain colour point
 * at a solid swatch on one more sheet, so that they can share a draw call with the rest. */
#include "formats/tr/materials.h"

#include <string.h>

enum {
    PAGE_MASK = 0x7FFF,
    UV_ONE = 65536,
    SWATCH_SIDE = 8,
    SWATCH_COLUMNS = 32,
    SWATCH_ROWS = 9, /* for a whole palette and the colour of a missing texture */
};

enum { MODE_OPAQUE = 0, MODE_ADD = 2, MODE_SCREEN = 9, MODE_LIGHTEN = 10, MODE_ALPHA = 11 };

static const LevelColor missing_texture_color = {192, 192, 192};

void tr_start_materials(TrReader *reader) {
    Arena *scratch = reader->job->scratch;
    uint32_t sheet_count = reader->file->pages.count + 1;
    TrMaterials *materials = reader->materials = ARENA_NEW(scratch, TrMaterials, 1);
    materials->sheets = ARENA_NEW(scratch, TrSheet, sheet_count);
    for (uint32_t s = 0; s < sheet_count; s++) {
        materials->sheets[s] = (TrSheet){NONE, {NONE, NONE, NONE, NONE}};
    }
    materials->swatches.arena = reader->job->arena; /* it grows while models rewind the scratch */
    materials->parts = ARENA_NEW(scratch, uint32_t, 2 * sheet_count * TR_BLEND_MODES);
    tr_find_tile_motions(reader);
}

static BlendMode blend_of(const TrGame *game, uint32_t mode) {
    if (mode == MODE_OPAQUE) {
        return BLEND_OPAQUE;
    }
    if (game->has_blending && (mode == MODE_ADD || mode == MODE_SCREEN || mode == MODE_LIGHTEN)) {
        return BLEND_ADDITIVE;
    }
    return game->has_blending && mode == MODE_ALPHA ? BLEND_ALPHA : BLEND_CUTOUT;
}

bool tr_read_tile(const TrReader *reader, uint32_t index, TrTile *tile) {
    Cursor record = tr_record(&reader->file->object_textures, index);
    tile->blend = blend_of(reader->game, cursor_u16(&record));
    tile->page = cursor_u16(&record) & PAGE_MASK;
    cursor_skip(&record, reader->game->has_texture_flags ? TR_WORD_BYTES : 0);
    for (int c = 0; c < TR_FACE_CORNERS; c++) {
        tile->uvs[c].u = (float)cursor_u16(&record) / UV_ONE;
        tile->uvs[c].v = (float)cursor_u16(&record) / UV_ONE;
    }
    return !record.overrun && tile->page < reader->file->pages.count;
}

static Image *add_sheet(TrReader *reader, TrSheet *sheet, const char *name, uint32_t width,
                        uint32_t height) {
    Arena *arena = reader->job->arena;
    Asset *asset = reader->asset;
    sheet->texture = (int32_t)asset->texture_count;
    Texture *texture = ARENA_PUSH(arena, asset->textures, asset->texture_count);
    texture->name = name;
    texture->image = (Image){width, height, arena_alloc(arena, (size_t)width * height, 4)};
    texture->is_sheet = true;
    return &texture->image;
}

int32_t tr_page_texture(TrReader *reader, uint32_t page) {
    TrSheet *sheet = &reader->materials->sheets[page];
    if (sheet->texture == NONE) {
        const char *name = arena_printf(reader->job->arena, "page_%u", page);
        Image *image = add_sheet(reader, sheet, name, TR_PAGE_SIDE, TR_PAGE_SIDE);
        Cursor texels = tr_record(&reader->file->pages, page);
        reader->game->decode_page(reader->file, &texels, image->rgba);
    }
    return sheet->texture;
}

static int32_t material_of(TrReader *reader, TrSheet *sheet, BlendMode blend) {
    static const char *const blend_names[TR_BLEND_MODES] = {"opaque", "cutout", "alpha",
                                                            "additive"};
    if (sheet->materials[blend] == NONE) {
        Arena *arena = reader->job->arena;
        Asset *asset = reader->asset;
        sheet->materials[blend] = (int32_t)asset->material_count;
        Material *material = ARENA_PUSH(arena, asset->materials, asset->material_count);
        *material = material_default(
            arena_printf(arena, "%s_%s", asset->textures[sheet->texture].name, blend_names[blend]));
        material->texture = sheet->texture;
        material->blend = blend;
        material->alpha_cutoff = blend == BLEND_CUTOUT ? 0.5F : 0;
    }
    return sheet->materials[blend];
}

TrFaceMaterial tr_plain_material(TrReader *reader, LevelColor color) {
    TrSheet *sheet = &reader->materials->sheets[reader->file->pages.count];
    if (sheet->texture == NONE) {
        add_sheet(reader, sheet, "colors", SWATCH_COLUMNS * SWATCH_SIDE, SWATCH_ROWS * SWATCH_SIDE);
    }
    Image *image = &reader->asset->textures[sheet->texture].image;
    const uint8_t texel[4] = {color.r, color.g, color.b, 255};
    bool is_new;
    uint32_t swatch = intern(&reader->materials->swatches, texel, sizeof texel, &is_new);
    uint32_t left = swatch % SWATCH_COLUMNS * SWATCH_SIDE;
    uint32_t top = swatch / SWATCH_COLUMNS * SWATCH_SIDE;
    for (uint32_t t = 0; is_new && t < SWATCH_SIDE * SWATCH_SIDE; t++) {
        size_t at = (size_t)(top + t / SWATCH_SIDE) * image->width + left + t % SWATCH_SIDE;
        memcpy(image->rgba + at * sizeof texel, texel, sizeof texel);
    }
    /* The middle of one of its middle texels. */
    float inset = (SWATCH_SIDE - 1) / 2.0F;
    Uv uv = {((float)left + inset) / (float)image->width,
             ((float)top + inset) / (float)image->height};
    return (TrFaceMaterial){.index = material_of(reader, sheet, BLEND_OPAQUE),
                            .uvs = {uv, uv, uv, uv}};
}

TrFaceMaterial tr_textured_material(TrReader *reader, uint32_t index, uint32_t corner_count,
                                    bool is_additive) {
    TrTile tile;
    if (!tr_read_tile(reader, index, &tile)) {
        tr_note_defect(reader, DEFECT_FACE_TEXTURE);
        return tr_plain_material(reader, missing_texture_color);
    }
    tr_page_texture(reader, tile.page);
    TrSheet *sheet = &reader->materials->sheets[tile.page];
    TrFaceMaterial material = {
        .index = material_of(reader, sheet, is_additive ? BLEND_ADDITIVE : tile.blend)};
    memcpy(material.uvs, tile.uvs, sizeof material.uvs);
    tr_animate_uvs(reader, index, corner_count, &material);
    return material;
}
