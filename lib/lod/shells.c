#include "lod/shells.h"

#include "base/intern.h"
#include "base/partition.h"

#define WIDEST_GAP 0.02F /* in units, between shells that count as touching */

typedef struct {
    const Original *original;
    const uint32_t *shells;
    uint32_t group, vertex;
} ContactQuery;

static void join_corners(uint32_t *parents, const uint32_t vertices[3]) {
    partition_join(parents, vertices[0], vertices[1]);
    partition_join(parents, vertices[0], vertices[2]);
}

static float foreign_distance(const void *context, uint32_t triangle, float bound) {
    const ContactQuery *query = context;
    const Original *original = query->original;
    uint32_t other = original->source->triples[triangle].vertices[0];
    if (query->shells[other] == query->shells[query->vertex]) {
        return bound;
    }
    const Lanes3 *place = &original->poses.positions[query->group][query->vertex];
    return lanes_sum(
        facet_squared_distance(&original->trees[query->group].facets[triangle], place));
}

/* Names the shells that touch in one group of poses. */
static uint32_t *find_touching(Arena *arena, const Original *original, const uint32_t *shells,
                               uint32_t group) {
    const Source *source = original->source;
    uint32_t *touching = ARENA_COPY(arena, uint32_t, shells, source->vertex_count);
    for (uint32_t v = 0; v < source->vertex_count; v++) {
        ContactQuery query = {original, shells, group, v};
        Cheapest near =
            tree_cheapest(&original->trees[group], &original->poses.positions[group][v],
                          LANE_COUNT * WIDEST_GAP * WIDEST_GAP, foreign_distance, &query);
        if (near.triangle != NO_INDEX) {
            partition_join(touching, v, source->triples[near.triangle].vertices[0]);
        }
    }
    partition_flatten(touching, source->vertex_count);
    return touching;
}

uint32_t *bodies_find(Arena *arena, const Original *original) {
    const Source *source = original->source;
    uint32_t *bodies = ARENA_NEW(arena, uint32_t, source->vertex_count);
    ArenaMark mark = arena_mark(arena);
    uint32_t *shells = partition_create(arena, source->vertex_count);
    for (uint32_t t = 0; t < source->triangle_count; t++) {
        join_corners(shells, source->triples[t].vertices);
    }
    partition_flatten(shells, source->vertex_count);
    for (uint32_t group = 0; group < original->poses.group_count; group++) {
        const uint32_t *touching = find_touching(arena, original, shells, group);
        Interner names = {.arena = arena};
        for (uint32_t v = 0; v < source->vertex_count; v++) {
            const uint32_t key[2] = {bodies[v], touching[v]};
            bodies[v] = intern(&names, key, sizeof key, NULL);
        }
    }
    arena_rewind(arena, mark);
    return bodies;
}

/* The largest squared distance in any pose, or any value from `bound` upward if that is. */
static float widest_gap(const Poses *poses, uint32_t a, uint32_t b, float bound) {
    float gap = 0;
    for (uint32_t group = 0; group < poses->group_count && gap < bound; group++) {
        const Lanes3 *positions = poses->positions[group];
        gap = max_float(gap, lanes_largest(lanes3_squared_distance(positions[a], positions[b])));
    }
    return gap;
}

Shells shells_find(Arena *arena, const Original *original, const uint32_t *bodies,
                   const Figure *figure) {
    uint32_t count = original->source->vertex_count;
    Shells shells = {partition_create(arena, count), ARENA_NEW(arena, uint32_t, count)};
    bool *is_drawn = ARENA_NEW(arena, bool, count);
    for (const LodFace *face = figure->faces; face < figure->faces + figure->face_count; face++) {
        if (!face_is_gone(face)) {
            join_corners(shells.parents, face->vertices);
            is_drawn[face->vertices[0]] = is_drawn[face->vertices[1]] = true;
            is_drawn[face->vertices[2]] = true;
        }
    }
    partition_flatten(shells.parents, count);
    Poses poses = poses_move(arena, &original->poses, figure->offsets);
    for (uint32_t v = 0; v < count; v++) {
        float nearest = INFINITY;
        shells.partners[v] = NO_INDEX;
        for (uint32_t other = 0; other < count && is_drawn[v]; other++) {
            if (is_drawn[other] && bodies[other] == bodies[v] &&
                shells.parents[other] != shells.parents[v]) {
                float gap = widest_gap(&poses, v, other, nearest);
                shells.partners[v] = gap < nearest ? other : shells.partners[v];
                nearest = min_float(gap, nearest);
            }
        }
    }
    return shells;
}
