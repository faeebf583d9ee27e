/* The materials of faces. Sheets, materials and UV cycles enter the asset when a face first needs
 * them, so a selection carries only its own. */
#ifndef FORMATS_TR_MATERIALS_H
#define FORMATS_TR_MATERIALS_H

#include "formats/tr/reader.h"

enum { TR_FACE_CORNERS = 4, TR_BLEND_MODES = BLEND_ADDITIVE + 1 };

/* An object texture: a place on a page. */
typedef struct {
    uint32_t page;
    BlendMode blend;
    Uv uvs[TR_FACE_CORNERS];
} TrTile;

/* How an object texture moves. */
typedef struct {
    LevelRange range; /* the words of the animated textures that it is among; often empty */
    uint32_t phase;
    bool scrolls;
    uint32_t cycles[TR_FACE_CORNERS]; /* as Corner.uv_cycle, once made */
} TrTileMotion;

typedef struct {
    int32_t texture;
    int32_t materials[TR_BLEND_MODES];
} TrSheet;

struct TrMaterials {
    TrSheet *sheets; /* the pages, then the swatches */
    Interner swatches;
    TrTileMotion *motions; /* for each object texture */
    uint32_t cycle_steps;  /* made so far */
    uint32_t *parts;       /* each material's lit and unlit part in the last model with one */
};

typedef struct {
    int32_t index; /* among the asset's materials */
    Uv uvs[TR_FACE_CORNERS];
    uint32_t cycles[TR_FACE_CORNERS];
} TrFaceMaterial;

void tr_start_materials(TrReader *reader);

/* False if the object texture or its page is missing. */
bool tr_read_tile(const TrReader *reader, uint32_t index, TrTile *tile);

/* The texture of a page that exists. */
int32_t tr_page_texture(TrReader *reader, uint32_t page);

TrFaceMaterial tr_textured_material(TrReader *reader, uint32_t index, uint32_t corner_count,
                                    bool is_additive);
TrFaceMaterial tr_plain_material(TrReader *reader, LevelColor color);

/* cycles.c */
void tr_find_tile_motions(TrReader *reader);
void tr_animate_uvs(TrReader *reader, uint32_t index, uint32_t corner_count,
                    TrFaceMaterial *material);

#endif
