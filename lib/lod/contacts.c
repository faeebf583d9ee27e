/* A minimum spanning forest over the shells, by Kruskal's method. */
#include "lod/contacts.h"

#include "base/partition.h"

#include <stdlib.h>

#define WIDEST_GAP 0.02F /* in units, between shells that count as touching */

typedef struct {
    const Original *original;
    uint32_t vertex;
} ContactQuery;

static float mean_squared_distance(const Original *original, uint32_t vertex, uint32_t triangle) {
    float sum = 0;
    for (uint32_t group = 0; group < original->poses.group_count; group++) {
        sum += lanes_sum(facet_squared_distance(&original->trees[group].facets[triangle],
                                                &original->poses.positions[group][vertex]));
    }
    return sum / (float)(original->poses.group_count * LANE_COUNT);
}

static float foreign_distance(const void *context, uint32_t triangle, float bound) {
    const ContactQuery *query = context;
    const Original *original = query->original;
    if (original->faces[triangle].appearance.shell == original->shell_of[query->vertex]) {
        return bound;
    }
    return lanes_sum(facet_squared_distance(&original->trees[0].facets[triangle],
                                            &original->poses.positions[0][query->vertex]));
}

static int compare_gaps(const void *left, const void *right) {
    const Contact *a = left;
    const Contact *b = right;
    if (a->gap != b->gap) {
        return a->gap < b->gap ? -1 : 1;
    }
    return (a->vertex > b->vertex) - (a->vertex < b->vertex);
}

static Contacts find_all(Arena *arena, const Original *original) {
    const Source *source = original->source;
    float *areas = ARENA_NEW(arena, float, source->vertex_count); /* by shell */
    for (uint32_t t = 0; t < source->triangle_count; t++) {
        areas[original->faces[t].appearance.shell] += original->faces[t].area;
    }
    Contacts contacts = {ARENA_NEW(arena, Contact, source->vertex_count), 0};
    for (uint32_t v = 0; v < source->vertex_count; v++) {
        ContactQuery query = {original, v};
        Cheapest near =
            tree_cheapest(&original->trees[0], &original->poses.positions[0][v],
                          LANE_COUNT * WIDEST_GAP * WIDEST_GAP, foreign_distance, &query);
        if (near.triangle != NO_INDEX) {
            uint32_t own = original->shell_of[v];
            uint32_t other = original->faces[near.triangle].appearance.shell;
            contacts.items[contacts.count++] =
                (Contact){v,
                          {own, other},
                          mean_squared_distance(original, v, near.triangle),
                          min_float(areas[own], areas[other])};
        }
    }
    return contacts;
}

Contacts contacts_find(Arena *arena, const Original *original) {
    Contacts all = find_all(arena, original);
    qsort(all.items, all.count, sizeof *all.items, compare_gaps);
    uint32_t *joined = partition_create(arena, original->source->vertex_count);
    Contacts kept = {all.items, 0};
    for (uint32_t i = 0; i < all.count; i++) {
        const uint32_t *shells = all.items[i].shells;
        if (partition_root(joined, shells[0]) != partition_root(joined, shells[1])) {
            partition_join(joined, shells[0], shells[1]);
            kept.items[kept.count++] = all.items[i];
        }
    }
    return kept;
}
