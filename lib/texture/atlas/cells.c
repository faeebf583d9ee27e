/* stb_rect_pack's skyline, with the tallest cells first. */
#include "texture/atlas/cells.h"

#include <stb_rect_pack.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    stbrp_context context;
    stbrp_node nodes[LIMIT_IMAGE_SIDE / LEAST_UNIT];
    uint32_t free_area;
} Skyline;

static void clear_skyline(Skyline *skyline, Extent room) {
    stbrp_init_target(&skyline->context, (int)room.width, (int)room.height, skyline->nodes,
                      (int)room.width);
    skyline->free_area = room.width * room.height;
}

static int compare_sizes(const void *left, const void *right) {
    const Cell *a = *(Cell *const *)left;
    const Cell *b = *(Cell *const *)right;
    if (a->height != b->height) {
        return a->height > b->height ? -1 : 1;
    }
    if (a->width != b->width) {
        return a->width > b->width ? -1 : 1;
    }
    return (a->tile > b->tile) - (a->tile < b->tile);
}

/* Adds all of the cells or none. They go in one at a time, as stb's own sort is not stable. */
static bool add_cells(Arena *scratch, Skyline *skyline, Cell *cells, uint32_t count) {
    uint64_t area = 0;
    for (uint32_t c = 0; c < count && area <= skyline->free_area; c++) {
        area += (uint64_t)cells[c].width * cells[c].height;
    }
    if (area > skyline->free_area) {
        return false;
    }
    ArenaMark mark = arena_mark(scratch);
    const Skyline *before = ARENA_COPY(scratch, Skyline, skyline, 1);
    Cell **sorted = ARENA_NEW(scratch, Cell *, count);
    for (uint32_t c = 0; c < count; c++) {
        sorted[c] = &cells[c];
    }
    qsort((void *)sorted, count, sizeof(Cell *), compare_sizes);
    bool fits = true;
    for (uint32_t c = 0; c < count && fits; c++) {
        stbrp_rect rect = {.w = (int)sorted[c]->width, .h = (int)sorted[c]->height};
        fits = stbrp_pack_rects(&skyline->context, &rect, 1);
        sorted[c]->x = (uint32_t)rect.x;
        sorted[c]->y = (uint32_t)rect.y;
    }
    if (fits) {
        skyline->free_area -= (uint32_t)area;
    } else {
        *skyline = *before;
    }
    arena_rewind(scratch, mark);
    return fits;
}

bool cells_place_all(Arena *scratch, Cell *cells, uint32_t count, Extent room) {
    ArenaMark mark = arena_mark(scratch);
    Skyline *skyline = ARENA_NEW(scratch, Skyline, 1);
    clear_skyline(skyline, room);
    bool fits = add_cells(scratch, skyline, cells, count);
    arena_rewind(scratch, mark);
    return fits;
}

/* Where the group of this cell starts. */
static uint32_t group_start(const Cell *cells, uint32_t cell) {
    while (cell > 0 && cells[cell - 1].group == cells[cell].group) {
        cell--;
    }
    return cell;
}

/* By bisection. The last group is left to the gaps. */
static uint32_t longest_run(Arena *scratch, Cell *cells, uint32_t count, Extent room) {
    uint32_t fitting = 0;
    for (uint32_t too_many = count; fitting + 1 < too_many;) {
        uint32_t middle = (fitting + too_many) / 2;
        if (cells_place_all(scratch, cells, group_start(cells, middle), room)) {
            fitting = middle;
        } else {
            too_many = middle;
        }
    }
    return group_start(cells, fitting);
}

/* Offers the cells from `first` on, a turn or a group at a time. Returns how many it took. */
static uint32_t fill_gaps(Arena *scratch, Skyline *skyline, Cell *cells, uint32_t first,
                          uint32_t count, bool takes_turns) {
    uint32_t placed = 0;
    for (uint32_t end = first; first < count; first = end) {
        while (end < count && (takes_turns ? cells[end].turn == cells[first].turn
                                           : cells[end].group == cells[first].group)) {
            end++;
        }
        bool fits = add_cells(scratch, skyline, cells + first, end - first);
        for (uint32_t c = first; c < end; c++) {
            cells[c].is_placed = fits;
            placed += fits;
        }
    }
    return placed;
}

uint32_t cells_fill(Arena *scratch, Cell *cells, uint32_t count, Extent room) {
    ArenaMark mark = arena_mark(scratch);
    Skyline *skyline = ARENA_NEW(scratch, Skyline, 1);
    uint32_t run = longest_run(scratch, cells, count, room);
    clear_skyline(skyline, room);
    add_cells(scratch, skyline, cells, run);
    /* A group that is too large for the room must not hold back the rest of its turn. */
    uint32_t placed = run + fill_gaps(scratch, skyline, cells, run, count, run > 0);

    const Cell *offered = ARENA_COPY(scratch, Cell, cells, count);
    for (uint32_t c = run, front = run, back = placed; c < count; c++) {
        cells[offered[c].is_placed ? front++ : back++] = offered[c];
    }
    arena_rewind(scratch, mark);
    return placed;
}
