/* Chooses the atlases' sizes. Atlases of the largest size are filled until the rest would fit in
 * one. That one is then split into a full atlas of half its area and a smaller one, again and
 * again, as long as the bytes saved are worth the draw calls added. */
#include "texture/atlas/atlas.h"
#include "texture/atlas/cells.h"
#include "texture/codec.h"

#include <stdlib.h>

enum {
    PLAIN_BORDER = LEAST_UNIT / 2,
    MIPMAP_BORDER = 4,
    LEAST_ATLAS_LIMIT = 64, /* below this, borders would take most of the room */
    MOST_ASPECT = 4,
};

/* The bytes that must be saved to add a draw call to one model, and to add an atlas. */
enum { PART_BYTES = 2 << 10, ATLAS_BYTES = 8 << 10 };

typedef struct {
    Packing *packing;
    Arena *scratch;
    bool needs_powers_of_two;
    double texel_bytes;
    uint32_t limit; /* texels a side */
} Layout;

/* An atlas, with those that follow it. */
typedef struct Atlas {
    Extent extent;
    const Cell *cells;
    uint32_t count;
    double cost; /* in bytes, of them all */
    const struct Atlas *next;
} Atlas;

/* A cell that is aligned to twice its border can be shrunk by that factor before bilinear filtering
 * reads its neighbour. It also has whole compression blocks to itself. */
static Spacing choose_spacing(const TextureOptions *options) {
    uint32_t block = format_block(target_format(options, ALPHA_NONE)).side;
    uint32_t border = options->mipmaps ? MIPMAP_BORDER : PLAIN_BORDER;
    uint32_t step = 2 * border;
    uint32_t unit = step;
    while (unit % block != 0) {
        unit += step;
    }
    return (Spacing){unit, border};
}

static int compare_turns(const void *left, const void *right) {
    const Cell *a = left;
    const Cell *b = right;
    const uint32_t keys[][2] = {{a->turn, b->turn}, {a->group, b->group}, {a->tile, b->tile}};
    for (size_t k = 0; k < COUNT_OF(keys); k++) {
        if (keys[k][0] != keys[k][1]) {
            return keys[k][0] < keys[k][1] ? -1 : 1;
        }
    }
    return 0;
}

static uint32_t list_cells(const Packing *packing, AtlasKind kind, Cell *cells) {
    uint32_t count = 0;
    for (uint32_t t = 0; t < packing->tile_count; t++) {
        const Tile *tile = &packing->tiles[t];
        Extent size = cell_extent(packing->spacing, tile);
        if (tile->kind == kind) {
            cells[count++] = (Cell){.tile = t,
                                    .group = tile->group,
                                    .turn = tile->turn,
                                    .width = size.width / packing->spacing.unit,
                                    .height = size.height / packing->spacing.unit};
        }
    }
    qsort(cells, count, sizeof *cells, compare_turns);
    return count;
}

static Extent in_units(const Layout *layout, Extent extent) {
    uint32_t unit = layout->packing->spacing.unit;
    return (Extent){extent.width / unit, extent.height / unit};
}

static uint32_t count_users(const Layout *layout, const Cell *cells, uint32_t count) {
    const Packing *packing = layout->packing;
    ArenaMark mark = arena_mark(layout->scratch);
    bool *is_held = ARENA_NEW(layout->scratch, bool, packing->tile_count);
    for (uint32_t c = 0; c < count; c++) {
        is_held[cells[c].tile] = true;
    }
    uint32_t users = 0;
    uint32_t last_user = UINT32_MAX;
    for (const Use *use = packing->uses; use < packing->uses + packing->use_count; use++) {
        if (is_held[use->group] && use->model != last_user) {
            last_user = use->model;
            users++;
        }
    }
    arena_rewind(layout->scratch, mark);
    return users;
}

/* The least that holds cells which are placed. It keeps a copy of them. */
static Atlas *atlas_around(const Layout *layout, const Cell *cells, uint32_t count) {
    uint32_t unit = layout->packing->spacing.unit;
    Extent extent = {1, 1};
    for (const Cell *cell = cells; cell < cells + count; cell++) {
        extent.width = max_u32(extent.width, (cell->x + cell->width) * unit);
        extent.height = max_u32(extent.height, (cell->y + cell->height) * unit);
    }
    if (layout->needs_powers_of_two) {
        extent.width = floor_power_of_two(2 * extent.width - 1);
        extent.height = floor_power_of_two(2 * extent.height - 1);
    }
    Atlas *atlas = ARENA_NEW(layout->scratch, Atlas, 1);
    *atlas = (Atlas){extent, ARENA_COPY(layout->scratch, Cell, cells, count), count,
                     .cost = layout->texel_bytes * extent.width * extent.height + ATLAS_BYTES +
                             (double)PART_BYTES * count_users(layout, cells, count)};
    return atlas;
}

/* By area, and then by how square they are. */
static bool is_smaller(Extent a, Extent b) {
    if (a.width * a.height != b.width * b.height) {
        return a.width * a.height < b.width * b.height;
    }
    return a.width + a.height < b.width + b.height;
}

/* NULL if the cells need more than one. */
static Atlas *smallest_atlas(const Layout *layout, Cell *cells, uint32_t count) {
    Atlas *best = NULL;
    for (Extent room = {layout->limit, layout->limit};
         room.width >= layout->packing->spacing.unit &&
         cells_place_all(layout->scratch, cells, count, in_units(layout, room));
         room.width /= 2) {
        Atlas *atlas = atlas_around(layout, cells, count);
        Extent extent = atlas->extent;
        if (!best ||
            (extent.height <= MOST_ASPECT * extent.width && is_smaller(extent, best->extent))) {
            best = atlas;
        }
    }
    return best;
}

/* `whole` holds all of the cells. Each call has less area than its caller. */
static const Atlas *cheapest_split(const Layout *layout, const Atlas *whole) {
    Extent half = whole->extent;
    *(half.width > half.height ? &half.width : &half.height) /= 2;
    if (min_u32(half.width, half.height) < LEAST_ATLAS_LIMIT) {
        return whole;
    }
    Cell *cells = ARENA_COPY(layout->scratch, Cell, whole->cells, whole->count);
    uint32_t placed = cells_fill(layout->scratch, cells, whole->count, in_units(layout, half));
    Atlas *first = atlas_around(layout, cells, placed);
    if (placed < whole->count) {
        const Atlas *rest = smallest_atlas(layout, cells + placed, whole->count - placed);
        if (!rest || !is_smaller(rest->extent, whole->extent)) {
            return whole;
        }
        first->next = cheapest_split(layout, rest);
        first->cost += first->next->cost;
    }
    return first->cost < whole->cost ? first : whole;
}

static void add_atlases(Packing *packing, const Atlas *atlas) {
    for (; atlas; atlas = atlas->next) {
        for (const Cell *cell = atlas->cells; cell < atlas->cells + atlas->count; cell++) {
            Tile *tile = &packing->tiles[cell->tile];
            tile->atlas = packing->atlas_count;
            tile->x = cell->x * packing->spacing.unit + tile_border(packing->spacing, tile);
            tile->y = cell->y * packing->spacing.unit + tile_border(packing->spacing, tile);
        }
        *ARENA_PUSH(packing->job->scratch, packing->extents, packing->atlas_count) = atlas->extent;
    }
}

static bool fill_atlases(Layout layout, Cell *cells, uint32_t count) {
    while (count > 0) {
        const Atlas *last = smallest_atlas(&layout, cells, count);
        if (last) {
            add_atlases(layout.packing, cheapest_split(&layout, last));
            break;
        }
        Extent room = in_units(&layout, (Extent){layout.limit, layout.limit});
        uint32_t placed = cells_fill(layout.scratch, cells, count, room);
        if (placed > 0) {
            add_atlases(layout.packing, atlas_around(&layout, cells, placed));
            cells += placed;
            count -= placed;
        } else if (layout.limit < LIMIT_IMAGE_SIDE) {
            /* What is left fits no atlas of this size. Encoding shrinks a larger one. */
            layout.limit = min_u32(2 * layout.limit, LIMIT_IMAGE_SIDE);
        } else {
            return job_fail(layout.packing->job, layout.packing->asset->source,
                            "a tile, or the tiles of one animation, exceed an atlas of %d x %d",
                            LIMIT_IMAGE_SIDE, LIMIT_IMAGE_SIDE);
        }
    }
    return true;
}

/* Of the plain format, even with --compact. A PNG file unpacks to RGBA8. */
static double texel_bytes(PixelFormat format) {
    Block block = format_block(format == PIXELS_PNG ? PIXELS_RGBA8 : format);
    return (double)block.bytes / (block.side * block.side);
}

bool atlas_lay_out(Packing *packing, const TextureOptions *options) {
    const PixelFormat formats[ATLAS_KINDS] = {target_format(options, ALPHA_NONE),
                                              target_format(options, ALPHA_BINARY), PIXELS_RGBA8};
    packing->spacing = choose_spacing(options);
    Layout layout = {packing, packing->job->scratch, target_needs_powers_of_two(options),
                     .limit = max_u32(target_max_side(options), LEAST_ATLAS_LIMIT)};
    Cell *cells = ARENA_NEW(layout.scratch, Cell, packing->tile_count);
    for (AtlasKind kind = 0; kind < ATLAS_KINDS; kind++) {
        layout.texel_bytes = texel_bytes(formats[kind]);
        if (!fill_atlases(layout, cells, list_cells(packing, kind, cells))) {
            return false;
        }
    }
    return true;
}
