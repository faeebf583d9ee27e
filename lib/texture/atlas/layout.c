/* Fills one atlas of the largest size after another with stb_rect_pack's skyline, tallest cells
 * first, and then repacks each at narrower widths to find its smallest size. */
#include "texture/atlas/atlas.h"
#include "texture/codec.h"

#include <stb_rect_pack.h>
#include <stdlib.h>

enum {
    PLAIN_BORDER = 2,
    MIPMAP_BORDER = 4,
    LEAST_ATLAS_LIMIT = 64, /* below this, borders would take most of the room */
    MOST_ASPECT = 4,
};

/* Sizes and places are in units of the spacing. */
typedef struct {
    uint32_t tile, group;
    uint32_t width, height;
    uint32_t group_height; /* of its tallest cell */
    bool is_apart;         /* its group goes into the atlases for alpha */
    bool is_placed;
    uint32_t x, y;
} Cell;

typedef struct {
    stbrp_context context;
    stbrp_node nodes[LIMIT_IMAGE_SIDE / (2 * PLAIN_BORDER)];
} Skyline;

typedef struct {
    Packing *packing;
    bool needs_powers_of_two;
    Skyline *skyline, *saved;
    Cell *members; /* room for every cell */
} Layout;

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

static int compare_cells(const void *left, const void *right) {
    const Cell *a = left;
    const Cell *b = right;
    /* Sizes are swapped, to put the larger first. */
    const uint32_t keys[][2] = {{a->is_apart, b->is_apart},
                                {b->group_height, a->group_height},
                                {a->group, b->group},
                                {b->height, a->height},
                                {a->tile, b->tile}};
    for (size_t k = 0; k < COUNT_OF(keys); k++) {
        if (keys[k][0] != keys[k][1]) {
            return keys[k][0] < keys[k][1] ? -1 : 1;
        }
    }
    return 0;
}

/* Each group's cells come together. */
static Cell *sorted_cells(const Packing *packing, bool separates_alpha) {
    Cell *cells = ARENA_NEW(packing->job->scratch, Cell, packing->tile_count);
    for (uint32_t t = 0; t < packing->tile_count; t++) {
        const Tile *tile = &packing->tiles[t];
        cells[t] = (Cell){.tile = t,
                          .group = tile->group,
                          .width = cell_units(packing->spacing, tile->image.width),
                          .height = cell_units(packing->spacing, tile->image.height)};
        Cell *first = &cells[tile->group];
        first->group_height = max_u32(first->group_height, cells[t].height);
        first->is_apart |= separates_alpha && !tile->is_solid;
    }
    for (uint32_t t = 0; t < packing->tile_count; t++) {
        cells[t].group_height = cells[cells[t].group].group_height;
        cells[t].is_apart = cells[cells[t].group].is_apart;
    }
    qsort(cells, packing->tile_count, sizeof *cells, compare_cells);
    return cells;
}

/* Places all of the cells or none. They go in one at a time, as stb's own sort is not stable. */
static bool place_group(Layout *layout, Cell *cells, uint32_t count) {
    if (count > 1) {
        *layout->saved = *layout->skyline;
    }
    for (Cell *cell = cells; cell < cells + count; cell++) {
        stbrp_rect rect = {.w = (int)cell->width, .h = (int)cell->height};
        if (!stbrp_pack_rects(&layout->skyline->context, &rect, 1)) {
            if (cell > cells) {
                *layout->skyline = *layout->saved;
            }
            return false;
        }
        cell->x = (uint32_t)rect.x;
        cell->y = (uint32_t)rect.y;
    }
    return true;
}

/* Places what fits within `room` texels, and returns how many cells that is. */
static uint32_t place_cells(Layout *layout, Cell *cells, uint32_t count, Extent room) {
    uint32_t unit = layout->packing->spacing.unit;
    Skyline *skyline = layout->skyline;
    stbrp_init_target(&skyline->context, (int)(room.width / unit), (int)(room.height / unit),
                      skyline->nodes, COUNT_OF(skyline->nodes));
    uint32_t placed = 0;
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        while (end < count && cells[end].group == cells[first].group) {
            end++;
        }
        bool fits = place_group(layout, cells + first, end - first);
        for (uint32_t c = first; c < end; c++) {
            cells[c].is_placed = fits;
            placed += fits;
        }
    }
    return placed;
}

static Extent extent_around(const Layout *layout, const Cell *cells, uint32_t count) {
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
    return extent;
}

/* By area, and then by how square they are. */
static bool is_smaller(Extent a, Extent b) {
    if (a.width * a.height != b.width * b.height) {
        return a.width * a.height < b.width * b.height;
    }
    return a.width + a.height < b.width + b.height;
}

/* The cells are already placed within `limit` texels a side. */
static void finish_atlas(Layout *layout, Cell *cells, uint32_t count, uint32_t limit) {
    Packing *packing = layout->packing;
    Extent best = extent_around(layout, cells, count);
    Extent best_room = {limit, limit};
    for (Extent room = {limit / 2, limit}; room.width >= packing->spacing.unit; room.width /= 2) {
        if (place_cells(layout, cells, count, room) < count) {
            break;
        }
        Extent extent = extent_around(layout, cells, count);
        if (extent.height <= MOST_ASPECT * extent.width && is_smaller(extent, best)) {
            best = extent;
            best_room = room;
        }
    }
    place_cells(layout, cells, count, best_room);
    for (const Cell *cell = cells; cell < cells + count; cell++) {
        Tile *tile = &packing->tiles[cell->tile];
        tile->atlas = packing->atlas_count;
        tile->x = cell->x * packing->spacing.unit + packing->spacing.border;
        tile->y = cell->y * packing->spacing.unit + packing->spacing.border;
    }
    *ARENA_PUSH(packing->job->scratch, packing->extents, packing->atlas_count) = best;
}

static bool fill_atlases(Layout *layout, Cell *cells, uint32_t count, uint32_t limit) {
    while (count > 0) {
        uint32_t placed = place_cells(layout, cells, count, (Extent){limit, limit});
        if (placed == 0 && limit == LIMIT_IMAGE_SIDE) {
            return job_fail(layout->packing->job, layout->packing->asset->source,
                            "a tile, or the tiles of one animation, exceed an atlas of %d x %d",
                            LIMIT_IMAGE_SIDE, LIMIT_IMAGE_SIDE);
        }
        if (placed == 0) {
            /* What is left fits no atlas of this size. Encoding shrinks a larger one. */
            limit = min_u32(2 * limit, LIMIT_IMAGE_SIDE);
            continue;
        }
        uint32_t left = 0;
        for (uint32_t c = 0; c < count; c++) {
            if (cells[c].is_placed) {
                layout->members[c - left] = cells[c];
            } else {
                cells[left++] = cells[c];
            }
        }
        finish_atlas(layout, layout->members, placed, limit);
        count = left;
    }
    return true;
}

bool atlas_lay_out(Packing *packing, const TextureOptions *options) {
    Arena *scratch = packing->job->scratch;
    packing->spacing = choose_spacing(options);
    Layout layout = {packing, target_needs_powers_of_two(options), ARENA_NEW(scratch, Skyline, 1),
                     ARENA_NEW(scratch, Skyline, 1), ARENA_NEW(scratch, Cell, packing->tile_count)};
    bool separates_alpha =
        target_format(options, ALPHA_NONE) != target_format(options, ALPHA_BINARY);
    Cell *cells = sorted_cells(packing, separates_alpha);
    uint32_t together = 0;
    while (together < packing->tile_count && !cells[together].is_apart) {
        together++;
    }
    uint32_t limit = max_u32(target_max_side(options), LEAST_ATLAS_LIMIT);
    return fill_atlases(&layout, cells, together, limit) &&
           fill_atlases(&layout, cells + together, packing->tile_count - together, limit);
}
