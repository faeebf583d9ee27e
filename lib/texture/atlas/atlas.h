/* The stages of packing sheets into atlases, in order. They keep their work in the job's scratch.
 *
 *   face    a distinct textured triangle or sprite
 *   region  the texels of a sheet that a face shows, at one step of its animation
 *   tile    distinct content that holds one or more regions
 *   group   tiles that must share an atlas, as the steps of an animation must
 *   turn    the groups that one model adds to those of the models before it
 *   cell    a tile with its border, as placed in an atlas */
#ifndef TEXTURE_ATLAS_H
#define TEXTURE_ATLAS_H

#include "base/intern.h"
#include "texture/target.h"

/* Faces and regions are keys of an Interner, so they have no padding. */
typedef struct {
    uint32_t sheet;
    uint32_t ignores_alpha;
    Uv uvs[3];
    uint32_t cycles[3]; /* as Corner.uv_cycle */
} SheetFace;

typedef struct {
    uint32_t sheet;
    uint32_t ignores_alpha;
    uint32_t x, y, width, height;
    uint32_t is_inset; /* no UV lies beyond the middles of its outer texels */
} Region;

typedef struct {
    uint32_t *regions;
    uint32_t count; /* 1 for a face that stays still */
} FaceSteps;

/* Where a region lies in its tile. */
typedef struct {
    uint32_t tile;
    uint32_t x, y;
} Placement;

/* The tiles of each kind have atlases of their own. */
typedef enum { ATLAS_USUAL, ATLAS_ALPHA, ATLAS_PALETTE, ATLAS_KINDS } AtlasKind;

typedef struct {
    Image image;
    bool is_solid;
    bool is_inset;  /* as all of its regions are */
    AtlasKind kind; /* until they are ordered, only that of a group's first tile counts */
    uint32_t group; /* the group's first tile */
    uint32_t turn;
    uint32_t atlas;
    uint32_t x, y; /* of its first texel in the atlas */
} Tile;

typedef struct {
    uint32_t model, group;
} Use;

/* In texels. Cells start and end on multiples of `unit`. */
typedef struct {
    uint32_t unit;
    uint32_t border;
} Spacing;

typedef struct {
    Job *job;
    const Asset *asset;
    const bool *is_cut; /* for each texture */

    Interner faces;
    FaceSteps *face_steps;
    Interner regions;

    Placement *placements; /* for each region */
    Tile *tiles;
    uint32_t tile_count;

    Use *uses; /* each once, by model */
    uint32_t use_count;
    float *allowances; /* for each tile, as Zones has them; only for compact textures */

    Spacing spacing;
    Extent *extents; /* for each atlas */
    uint32_t atlas_count;
} Packing;

bool atlas_find_regions(Packing *packing);
void atlas_cut_tiles(Packing *packing);
void atlas_nest_tiles(Packing *packing); /* cutting ends with it */
void atlas_find_uses(Packing *packing);
void atlas_allow_errors(Packing *packing);
void atlas_order_tiles(Packing *packing, bool separates_alpha);
bool atlas_lay_out(Packing *packing, const TextureOptions *options);
/* Makes `packed` from the asset, with `atlases` in place of the sheets. */
void atlas_rewrite(const Packing *packing, const Texture *atlases, Asset *packed);

/* These yield false for what is not drawn from a sheet that is being cut. */
bool face_of_triangle(const Packing *packing, const Model *model, const Triangle *triangle,
                      SheetFace *face);
bool face_of_sprite(const Packing *packing, const Sprite *sprite, SheetFace *face);

Uv face_uv(const Asset *asset, const SheetFace *face, int corner, uint32_t step);

static inline const SheetFace *packing_face(const Packing *packing, uint32_t index) {
    return (const void *)packing->faces.entries[index].key.data;
}

static inline uint32_t face_number(const Packing *packing, const SheetFace *face) {
    return (uint32_t)(intern_find(&packing->faces, face, sizeof *face) - packing->faces.entries);
}

/* At its first step. */
static inline const Tile *face_tile(const Packing *packing, uint32_t face) {
    return &packing->tiles[packing->placements[packing->face_steps[face].regions[0]].tile];
}

static inline const Region *packing_region(const Packing *packing, uint32_t index) {
    return (const void *)packing->regions.entries[index].key.data;
}

/* The outer texels of an inset tile are a border already. */
static inline uint32_t tile_border(Spacing spacing, const Tile *tile) {
    return spacing.border - tile->is_inset;
}

static inline Extent cell_extent(Spacing spacing, const Tile *tile) {
    uint32_t added = 2 * tile_border(spacing, tile) + spacing.unit - 1;
    return (Extent){(tile->image.width + added) / spacing.unit * spacing.unit,
                    (tile->image.height + added) / spacing.unit * spacing.unit};
}

#endif
