/* Level compilers often store a part of a picture again, as a tile of its own. Each tile is known
 * by a short run of its texels, and every run of every tile is looked up among those. */
#include "texture/atlas/atlas.h"

#include <string.h>

/* Texels. A run must have detail: a flat tile could turn up anywhere, beside any colour. */
enum { RUN = 8, RUN_BYTES = RUN * TEXEL_BYTES, LEAST_CHANGES = RUN / 2 };

/* For each texel searched. It bounds the time that a repeating pattern takes. */
enum { MOST_COMPARED = 16 };

typedef struct {
    uint32_t x, y; /* of its run */
    uint32_t next; /* 1 + another tile with the same run */
    bool is_held;
    Placement holder;
} Sought;

typedef struct {
    const Tile *tiles;
    Sought *sought;
    Interner runs; /* the value is 1 + the first tile that has it */
    int64_t texels_left;
} Search;

static bool has_detail(const uint8_t *run) {
    int changes = 0;
    for (const uint8_t *texel = run + TEXEL_BYTES; texel < run + RUN_BYTES; texel += TEXEL_BYTES) {
        changes += memcmp(texel, texel - TEXEL_BYTES, TEXEL_BYTES) != 0;
    }
    return changes >= LEAST_CHANGES;
}

static void seek_tile(Search *search, uint32_t tile) {
    const Image *image = &search->tiles[tile].image;
    for (uint32_t y = 0; y < image->height; y++) {
        for (uint32_t x = 0; x + RUN <= image->width; x++) {
            if (has_detail(image_texel(image, x, y))) {
                uint32_t run = intern(&search->runs, image_texel(image, x, y), RUN_BYTES, NULL);
                search->sought[tile] = (Sought){x, y, .next = search->runs.entries[run].value};
                search->runs.entries[run].value = tile + 1;
                return;
            }
        }
    }
}

/* A place to the left of the holder or above it has wrapped around, and is too large. */
static bool lies_at(Search *search, const Tile *tile, Placement place) {
    const Tile *holder = &search->tiles[place.tile];
    const Image *inner = &tile->image;
    const Image *outer = &holder->image;
    if (tile == holder || tile->is_solid != holder->is_solid ||
        (uint64_t)place.x + inner->width > outer->width ||
        (uint64_t)place.y + inner->height > outer->height) {
        return false;
    }
    bool is_same = true;
    for (uint32_t y = 0; y < inner->height && is_same; y++) {
        search->texels_left -= inner->width;
        is_same = memcmp(image_texel(inner, 0, y), image_texel(outer, place.x, place.y + y),
                         (size_t)inner->width * TEXEL_BYTES) == 0;
    }
    return is_same;
}

static void search_tile(Search *search, uint32_t holder) {
    const Image *image = &search->tiles[holder].image;
    search->texels_left = MOST_COMPARED * (int64_t)image_texel_count(image);
    for (uint32_t y = 0; y < image->height; y++) {
        for (uint32_t x = 0; x + RUN <= image->width; x++) {
            const Interned *run = intern_find(&search->runs, image_texel(image, x, y), RUN_BYTES);
            for (uint32_t t = run ? run->value : 0; t > 0 && search->texels_left-- > 0;
                 t = search->sought[t - 1].next) {
                Sought *sought = &search->sought[t - 1];
                Placement place = {holder, x - sought->x, y - sought->y};
                if (!sought->is_held && lies_at(search, &search->tiles[t - 1], place)) {
                    sought->is_held = true;
                    sought->holder = place;
                }
            }
        }
    }
}

/* Tiles are distinct, so a holder is larger than what it holds, and every chain of them ends. */
static void drop_held_tiles(Packing *packing, const Sought *sought) {
    uint32_t *numbers = ARENA_NEW(packing->job->scratch, uint32_t, packing->tile_count);
    uint32_t kept = 0;
    for (uint32_t t = 0; t < packing->tile_count; t++) {
        numbers[t] = kept;
        packing->tiles[kept] = packing->tiles[t];
        kept += !sought[t].is_held;
    }
    packing->tile_count = kept;
    for (uint32_t r = 0; r < packing->regions.count; r++) {
        Placement *place = &packing->placements[r];
        while (sought[place->tile].is_held) {
            Placement holder = sought[place->tile].holder;
            *place = (Placement){holder.tile, holder.x + place->x, holder.y + place->y};
        }
        place->tile = numbers[place->tile];
    }
}

void atlas_nest_tiles(Packing *packing) {
    Arena *scratch = packing->job->scratch;
    ArenaMark mark = arena_mark(scratch);
    Search search = {packing->tiles, ARENA_NEW(scratch, Sought, packing->tile_count),
                     .runs.arena = scratch};
    for (uint32_t t = 0; t < packing->tile_count; t++) {
        seek_tile(&search, t);
    }
    for (uint32_t t = 0; t < packing->tile_count; t++) {
        search_tile(&search, t);
    }
    drop_held_tiles(packing, search.sought);
    arena_rewind(scratch, mark);
}
