/* Gives each tile the error that it may have when it is compact, so that a level looks nearly as it
 * does with plain textures. Plain cut-outs have 16 bits a texel, which no blocks can match. They
 * therefore get the best blocks, and the scenery's solid tiles make up for what they still lose.
 * Where those cannot, the cut-outs that lose most are kept out of blocks. */
#include "model/level.h"
#include "texture/atlas/atlas.h"
#include "texture/codec.h"
#include "texture/compact/zones.h"

/* Over the least error that blocks can have. */
static const float CUT_OUT_ALLOWANCE = 1;
static const double LEAST_SCENERY_ALLOWANCE = 1.25;

/* The error of punch-through blocks, which have fewer steps, over ETC1's. */
static const double CUT_OUT_ERROR = 1.4;

/* At most this part of all texels is kept out of blocks, since each takes eight times the memory.
 */
enum { PALETTE_PARTS = 16 };

/* How often each model stands in the level. */
static const uint32_t *count_instances(Arena *arena, const Asset *asset) {
    const Level *level = asset->level;
    uint32_t *counts = ARENA_NEW(arena, uint32_t, asset->model_count + 1);
    uint32_t *of_model = counts - NONE; /* so that NONE is counted too */
    for (uint32_t r = 0; level && r < level->room_count; r++) {
        of_model[level->rooms[r].model]++;
    }
    for (uint32_t s = 0; level && s < level->placed_static_count; s++) {
        int32_t index = level->placed_statics[s].static_index;
        of_model[index == NONE ? NONE : level->statics[index].model]++;
    }
    for (uint32_t e = 0; level && e < level->entity_count; e++) {
        const LevelEntity *entity = &level->entities[e];
        of_model[entity->flags & (ENTITY_HIDDEN | ENTITY_MARKER) ? NONE : entity->model]++;
    }
    return of_model;
}

/* A mean over all texels, in which clear ones have no error. */
static double error_in_blocks(Arena *scratch, const Image *image) {
    ArenaMark mark = arena_mark(scratch);
    Image bled = image_copy(scratch, image);
    alpha_bleed(scratch, &bled, MBJ_BLOCK_SIDE, (Filter){0});
    Image fitted = etc_fit_quickly(scratch, &bled);
    double squares = 0;
    for (size_t at = 0; at < image_texel_count(image) * TEXEL_BYTES; at += TEXEL_BYTES) {
        for (size_t c = 0; c < MBJ_RGB && image->rgba[at + ALPHA] > 0; c++) {
            int error = image->rgba[at + c] - fitted.rgba[at + c];
            squares += error * error;
        }
    }
    arena_rewind(scratch, mark);
    return squares / (double)image_texel_count(image);
}

/* For each tile: its error in blocks, times the surface that it covers in the level. */
static double *weigh_errors(const Packing *packing) {
    Arena *scratch = packing->job->scratch;
    const uint32_t *instances = count_instances(scratch, packing->asset);
    double *errors = ARENA_NEW(scratch, double, packing->tile_count);
    for (uint32_t m = 0; m < packing->asset->model_count; m++) {
        const Model *model = &packing->asset->models[m];
        for (uint32_t t = 0; instances[m] > 0 && t < model->lods[0].triangle_count; t++) {
            const Triangle *triangle = &model->lods[0].triangles[t];
            SheetFace face;
            if (face_of_triangle(packing, model, triangle, &face)) {
                const Tile *tile = face_tile(packing, face_number(packing, &face));
                errors[tile - packing->tiles] +=
                    (double)triangle_area(model, triangle) * instances[m];
            }
        }
    }
    for (uint32_t t = 0; t < packing->tile_count; t++) {
        const Tile *tile = &packing->tiles[t];
        if (errors[t] > 0) {
            errors[t] *=
                error_in_blocks(scratch, &tile->image) * (tile->is_solid ? 1 : CUT_OUT_ERROR);
        }
    }
    return errors;
}

typedef struct {
    double solid, cut_out; /* errors of the tiles in blocks */
    uint32_t worst;        /* of those cut-outs, if they have any error */
    size_t texels, palette_texels;
} Account;

static Account take_account(const Packing *packing, const double *errors) {
    Account account = {0};
    double most = 0;
    for (uint32_t t = 0; t < packing->tile_count; t++) {
        const Tile *tile = &packing->tiles[t];
        account.texels += image_texel_count(&tile->image);
        if (packing->tiles[tile->group].kind == ATLAS_PALETTE) {
            account.palette_texels += image_texel_count(&tile->image);
        } else if (tile->is_solid) {
            account.solid += errors[t];
        } else {
            account.cut_out += errors[t];
            account.worst = errors[t] > most ? t : account.worst;
            most = fmax(most, errors[t]);
        }
    }
    return account;
}

/* Returns the allowance that is left for solid scenery. */
static float choose_palette_tiles(Packing *packing) {
    const double *errors = weigh_errors(packing);
    const double spare = USUAL_ALLOWANCE - LEAST_SCENERY_ALLOWANCE;
    Account account = take_account(packing, errors);
    while (account.cut_out > spare * account.solid) {
        Tile *first = &packing->tiles[packing->tiles[account.worst].group];
        AtlasKind kind = first->kind;
        first->kind = ATLAS_PALETTE;
        account = take_account(packing, errors);
        if (account.palette_texels > account.texels / PALETTE_PARTS) {
            first->kind = kind;
            return (float)LEAST_SCENERY_ALLOWANCE;
        }
    }
    double taken = account.cut_out > 0 ? fmin(account.cut_out / account.solid, spare) : 0;
    return USUAL_ALLOWANCE - (float)taken;
}

/* Scenery is what has no joints. Sprites are small on the screen, or soon gone. */
void atlas_allow_errors(Packing *packing) {
    float scenery = choose_palette_tiles(packing);
    bool *is_drawn = ARENA_NEW(packing->job->scratch, bool, packing->tile_count);
    bool *is_scenery = ARENA_NEW(packing->job->scratch, bool, packing->tile_count);
    for (const Use *use = packing->uses; use < packing->uses + packing->use_count; use++) {
        is_drawn[use->group] = true;
        is_scenery[use->group] |= packing->asset->models[use->model].joint_count == 0;
    }
    packing->allowances = ARENA_NEW(packing->job->arena, float, packing->tile_count);
    for (uint32_t t = 0; t < packing->tile_count; t++) {
        const Tile *tile = &packing->tiles[t];
        if (!tile->is_solid && is_drawn[tile->group]) {
            packing->allowances[t] = CUT_OUT_ALLOWANCE;
        } else {
            packing->allowances[t] = is_scenery[tile->group] ? scenery : USUAL_ALLOWANCE;
        }
    }
}
