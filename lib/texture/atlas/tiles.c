/* Takes each sheet's regions largest first. One that lies within an earlier one uses its tile; the
 * others are cut out, and merged by their content. */
#include "base/partition.h"
#include "texture/atlas/atlas.h"

#include <stdlib.h>
#include <string.h>

/* Regions that overlap so much that they cover a sheet this many times share the whole sheet. */
enum { MOST_OVERLAP = 4 };

typedef struct {
    Region region;
    uint32_t number;
    uint32_t holder; /* the entry of its sheet that it lies within, perhaps itself */
} Entry;

static uint32_t region_area(const Region *region) {
    return region->width * region->height;
}

static uint64_t sheet_key(const Entry *entry) {
    return 2 * (uint64_t)entry->region.sheet + entry->region.ignores_alpha;
}

static int compare_entries(const void *left, const void *right) {
    const Entry *a = left;
    const Entry *b = right;
    if (sheet_key(a) != sheet_key(b)) {
        return sheet_key(a) < sheet_key(b) ? -1 : 1;
    }
    if (region_area(&a->region) != region_area(&b->region)) {
        return region_area(&a->region) > region_area(&b->region) ? -1 : 1;
    }
    return (a->number > b->number) - (a->number < b->number);
}

static bool contains(const Region *outer, const Region *inner) {
    return outer->x <= inner->x && inner->x + inner->width <= outer->x + outer->width &&
           outer->y <= inner->y && inner->y + inner->height <= outer->y + outer->height;
}

/* `owners` holds, for each texel, 1 + the first holder to cover it. Asking only the owners of the
 * corners keeps the time linear; a miss costs a little room. */
static uint32_t find_holder(const Entry *entries, uint32_t index, const uint32_t *owners,
                            uint32_t stride) {
    const Region *region = &entries[index].region;
    for (uint32_t corner = 0; corner < 4; corner++) {
        uint32_t x = region->x + (corner & 1) * (region->width - 1);
        uint32_t y = region->y + (corner >> 1) * (region->height - 1);
        uint32_t owner = owners[y * stride + x];
        if (owner && contains(&entries[owner - 1].region, region)) {
            return owner - 1;
        }
    }
    return index;
}

static void claim(const Region *region, uint32_t owner, uint32_t *owners, uint32_t stride) {
    for (uint32_t y = region->y; y < region->y + region->height; y++) {
        for (uint32_t x = region->x; x < region->x + region->width; x++) {
            owners[y * stride + x] = owners[y * stride + x] ? owners[y * stride + x] : owner;
        }
    }
}

/* False if the holders overlap too much. */
static bool find_holders(Arena *scratch, const Image *sheet, Entry *entries, uint32_t count) {
    ArenaMark mark = arena_mark(scratch);
    uint32_t *owners = ARENA_NEW(scratch, uint32_t, image_texel_count(sheet));
    size_t most = MOST_OVERLAP * image_texel_count(sheet);
    size_t covered = 0;
    for (uint32_t i = 0; i < count && covered <= most; i++) {
        entries[i].holder = find_holder(entries, i, owners, sheet->width);
        if (entries[i].holder == i) {
            claim(&entries[i].region, i + 1, owners, sheet->width);
            covered += region_area(&entries[i].region);
        }
    }
    arena_rewind(scratch, mark);
    return covered <= most;
}

typedef struct {
    Packing *packing;
    Interner contents; /* the texels, then the width */
    uint8_t *content;  /* room for any key */
} Cutter;

static uint32_t cut_tile(Cutter *cutter, const Region *region) {
    Packing *packing = cutter->packing;
    const Image *sheet = &packing->asset->textures[region->sheet].image;
    Image image = {region->width, region->height, cutter->content};
    for (uint32_t y = 0; y < image.height; y++) {
        memcpy(image_texel(&image, 0, y), image_texel(sheet, region->x, region->y + y),
               (size_t)image.width * TEXEL_BYTES);
    }
    if (region->ignores_alpha) {
        alpha_make_solid(&image);
    }
    size_t size = image_texel_count(&image) * TEXEL_BYTES;
    for (uint8_t *texel = image.rgba; texel < image.rgba + size; texel += TEXEL_BYTES) {
        if (texel[ALPHA] == 0) {
            memset(texel, 0, TEXEL_BYTES);
        }
    }
    memcpy(image.rgba + size, &image.width, sizeof image.width);

    bool is_new;
    uint32_t number = intern(&cutter->contents, image.rgba, size + sizeof image.width, &is_new);
    if (is_new) {
        image.rgba = (uint8_t *)cutter->contents.entries[number].key.data;
        *ARENA_PUSH(packing->job->scratch, packing->tiles, packing->tile_count) =
            (Tile){.image = image, .is_solid = alpha_kind(&image) == ALPHA_NONE, .is_inset = true};
    }
    return number;
}

/* The entries are all of one sheet, and agree on alpha. */
static void cut_sheet(Cutter *cutter, Entry *entries, uint32_t count) {
    Packing *packing = cutter->packing;
    Region whole = entries[0].region;
    const Image *sheet = &packing->asset->textures[whole.sheet].image;
    whole =
        (Region){whole.sheet, whole.ignores_alpha, .width = sheet->width, .height = sheet->height};
    bool is_sparse = find_holders(packing->job->scratch, sheet, entries, count);
    for (uint32_t i = 0; i < count; i++) {
        const Entry *entry = &entries[i];
        const Entry *holder = is_sparse ? &entries[entry->holder] : entries;
        const Region *outer = is_sparse ? &holder->region : &whole;
        uint32_t tile =
            holder == entry ? cut_tile(cutter, outer) : packing->placements[holder->number].tile;
        packing->placements[entry->number] =
            (Placement){tile, entry->region.x - outer->x, entry->region.y - outer->y};
    }
}

static void group_animated_tiles(Packing *packing) {
    uint32_t *groups = partition_create(packing->job->scratch, packing->tile_count);
    for (uint32_t f = 0; f < packing->faces.count; f++) {
        const FaceSteps *steps = &packing->face_steps[f];
        for (uint32_t step = 1; step < steps->count; step++) {
            uint32_t a = partition_root(groups, packing->placements[steps->regions[0]].tile);
            uint32_t b = partition_root(groups, packing->placements[steps->regions[step]].tile);
            partition_join(groups, min_u32(a, b), max_u32(a, b));
        }
    }
    for (uint32_t t = 0; t < packing->tile_count; t++) {
        packing->tiles[t].group = partition_root(groups, t);
    }
}

void atlas_cut_tiles(Packing *packing) {
    Arena *scratch = packing->job->scratch;
    uint32_t count = packing->regions.count;
    Entry *entries = ARENA_NEW(scratch, Entry, count);
    size_t most_texels = 0;
    for (uint32_t r = 0; r < count; r++) {
        entries[r] = (Entry){.region = *packing_region(packing, r), .number = r};
        size_t texels = image_texel_count(&packing->asset->textures[entries[r].region.sheet].image);
        most_texels = texels > most_texels ? texels : most_texels;
    }
    qsort(entries, count, sizeof *entries, compare_entries);

    packing->placements = ARENA_NEW(scratch, Placement, count);
    Cutter cutter = {
        packing, {.arena = scratch}, arena_alloc(scratch, most_texels + 1, TEXEL_BYTES)};
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        while (end < count && sheet_key(&entries[end]) == sheet_key(&entries[first])) {
            end++;
        }
        cut_sheet(&cutter, entries + first, end - first);
    }
    atlas_nest_tiles(packing);
    for (uint32_t r = 0; r < count; r++) {
        packing->tiles[packing->placements[r].tile].is_inset &=
            packing_region(packing, r)->is_inset != 0;
    }
    group_animated_tiles(packing);
}
