/* Wedges are found by interning corners, and charts by union-find. */
#include "lod/wedges.h"

#include "base/intern.h"
#include "base/partition.h"

typedef struct {
    uint32_t vertex;
    Uv uv;
    uint32_t uv_cycle, part, piece;
} WedgeKey;

static void find_wedges(Arena *arena, Wedges *wedges, uint32_t corner_count) {
    wedges->wedge_of = ARENA_NEW(arena, uint32_t, corner_count);
    ArenaMark mark = arena_mark(arena);
    Interner table = {.arena = arena};
    for (uint32_t i = 0; i < corner_count; i++) {
        const Triangle *triangle = &wedges->finer.triangles[i / 3];
        const Corner *corner = wedges_corner(wedges, i);
        WedgeKey key = {wedges_vertex(wedges, i), corner->uv, corner->uv_cycle, triangle->part,
                        triangle->piece};
        bool is_new;
        uint32_t entry = intern(&table, &key, sizeof key, &is_new);
        if (is_new) {
            table.entries[entry].value = i;
        }
        wedges->wedge_of[i] = table.entries[entry].value;
    }

    arena_rewind(arena, mark);
}

static void find_charts(Arena *arena, Wedges *wedges, uint32_t corner_count) {
    uint32_t *parents = ARENA_COPY(arena, uint32_t, wedges->wedge_of, corner_count);
    for (uint32_t i = 0; i < corner_count; i++) {
        partition_join(parents, i - i % 3, i);
    }
    partition_flatten(parents, corner_count);
    wedges->chart_of = parents;
}

static void index_corners(Arena *arena, Wedges *wedges, uint32_t corner_count) {
    uint32_t vertex_count = wedges->source->vertex_count;
    wedges->starts = ARENA_NEW(arena, uint32_t, vertex_count + 1);
    wedges->corners = ARENA_NEW(arena, uint32_t, corner_count);
    for (uint32_t i = 0; i < corner_count; i++) {
        wedges->starts[wedges_vertex(wedges, i)]++;
    }
    for (uint32_t v = 0; v < vertex_count; v++) {
        wedges->starts[v + 1] += wedges->starts[v];
    }
    for (uint32_t i = corner_count; i-- > 0;) {
        wedges->corners[--wedges->starts[wedges_vertex(wedges, i)]] = i;
    }
}

Wedges wedges_create(Arena *arena, const Source *source, const Lod *finer) {
    Wedges wedges = {.source = source, .finer = *finer};
    find_wedges(arena, &wedges, 3 * finer->triangle_count);
    find_charts(arena, &wedges, 3 * finer->triangle_count);
    index_corners(arena, &wedges, 3 * finer->triangle_count);
    return wedges;
}

uint32_t wedges_nearest(const Wedges *wedges, uint32_t vertex, uint32_t wedge, float reach) {
    uint32_t nearest = wedge;
    for (uint32_t i = wedges->starts[vertex]; i < wedges_tried_end(wedges, vertex); i++) {
        uint32_t corner = wedges->corners[i];
        float gap = uv_squared_distance(wedges_corner(wedges, corner)->uv,
                                        wedges_corner(wedges, wedge)->uv);
        if (wedges->chart_of[corner] == wedges->chart_of[wedge] && gap <= reach) {
            nearest = wedges->wedge_of[corner];
            reach = gap;
        }
    }
    return nearest;
}
