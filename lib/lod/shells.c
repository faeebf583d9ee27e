#include "lod/shells.h"

#include "base/integer.h"
#include "base/intern.h"
#include "base/partition.h"

enum { MOST_MOMENTS = 256 };

#define WIDEST_GAP 0.035F /* in units, between shells that count as touching */

/* The source in four poses. */
typedef struct {
    const Source *source;
    const uint32_t *shells; /* each vertex's */
    Lanes3 *positions;
    Tree tree;
    uint32_t vertex; /* whose contact is sought */
} ContactQuery;

static void join_corners(uint32_t *parents, const uint32_t vertices[3]) {
    partition_join(parents, vertices[0], vertices[1]);
    partition_join(parents, vertices[0], vertices[2]);
}

static float foreign_distance(const void *context, uint32_t triangle, float bound) {
    const ContactQuery *query = context;
    uint32_t other = query->source->triples[triangle].vertices[0];
    if (query->shells[other] == query->shells[query->vertex]) {
        return bound;
    }
    return lanes_sum(
        facet_squared_distance(&query->tree.facets[triangle], &query->positions[query->vertex]));
}

/* Splits the bodies wherever they do not hold together in the query's poses. */
static void split_bodies(Arena *arena, ContactQuery query, uint32_t *bodies) {
    ArenaMark mark = arena_mark(arena);
    const Source *source = query.source;
    query.tree = tree_create(arena, source->triples, source->triangle_count, query.positions);
    uint32_t *touching = ARENA_COPY(arena, uint32_t, query.shells, source->vertex_count);
    for (; query.vertex < source->vertex_count; query.vertex++) {
        Cheapest near =
            tree_cheapest(&query.tree, &query.positions[query.vertex],
                          LANE_COUNT * WIDEST_GAP * WIDEST_GAP, foreign_distance, &query);
        if (near.triangle != NO_INDEX) {
            partition_join(touching, query.vertex, source->triples[near.triangle].vertices[0]);
        }
    }
    Interner names = {.arena = arena};
    for (uint32_t v = 0; v < source->vertex_count; v++) {
        const uint32_t key[2] = {bodies[v], partition_root(touching, v)};
        bodies[v] = intern(&names, key, sizeof key, NULL);
    }
    arena_rewind(arena, mark);
}

uint32_t *bodies_find(Arena *arena, const Source *source) {
    uint32_t *bodies = ARENA_NEW(arena, uint32_t, source->vertex_count);
    ArenaMark mark = arena_mark(arena);
    uint32_t *shells = partition_create(arena, source->vertex_count);
    for (uint32_t t = 0; t < source->triangle_count; t++) {
        join_corners(shells, source->triples[t].vertices);
    }
    partition_flatten(shells, source->vertex_count);
    bool has_several = false;
    for (uint32_t v = 0; v < source->vertex_count; v++) {
        has_several |= shells[v] != shells[0];
    }
    Poser poser = poser_create(arena, source->model);
    ContactQuery query = {.source = source,
                          .shells = shells,
                          .positions = ARENA_NEW(arena, Lanes3, source->vertex_count)};
    /* A shield may be dropped in only the last few frames of one clip. */
    uint32_t stride = 1 + source->moment_count / MOST_MOMENTS;
    for (uint32_t first = 0; first < source->moment_count && has_several;
         first += stride * LANE_COUNT) {
        Moment moments[LANE_COUNT];
        for (uint32_t lane = 0; lane < LANE_COUNT; lane++) {
            moments[lane] =
                source->moments[min_u32(first + lane * stride, source->moment_count - 1)];
        }
        source_pose(source, &poser, moments, query.positions, NULL);
        split_bodies(arena, query, bodies);
    }
    arena_rewind(arena, mark);
    return bodies;
}

/* The largest squared distance in any pose, or any value from `bound` up if it is that large. */
static float widest_gap(const Poses *poses, uint32_t a, uint32_t b, float bound) {
    float gap = 0;
    for (uint32_t group = 0; group < poses->group_count && gap < bound; group++) {
        const Lanes3 *positions = poses->positions[group];
        gap = max_float(gap, lanes_largest(lanes3_squared_distance(positions[a], positions[b])));
    }
    return gap;
}

Shells shells_find(Arena *arena, const SourceSurface *surface, const uint32_t *bodies,
                   const ReducedMesh *reduced) {
    uint32_t count = surface->source->vertex_count;
    Shells shells = {partition_create(arena, count), ARENA_NEW(arena, uint32_t, count)};
    bool *is_drawn = ARENA_NEW(arena, bool, count);
    for (const LodFace *face = reduced->faces; face < reduced->faces + reduced->face_count;
         face++) {
        if (!face_is_gone(face)) {
            join_corners(shells.parents, face->vertices);
            is_drawn[face->vertices[0]] = is_drawn[face->vertices[1]] = true;
            is_drawn[face->vertices[2]] = true;
        }
    }
    partition_flatten(shells.parents, count);
    Poses poses = poses_move(arena, &surface->poses, reduced->offsets);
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
