/* A bounding-volume tree over triangles in four poses: one shape of tree, with a box per pose. */
#ifndef LOD_TREE_H
#define LOD_TREE_H

#include "base/arena.h"
#include "lod/oriented_box.h"

#define NO_INDEX UINT32_MAX

enum {
    TREE_MOST_DEPTH = 64,
    /* A walk gives up after this many nodes, so that heaps of overlapping triangles cannot make
     * the work quadratic. It then overstates the distance. */
    TREE_MOST_VISITS = 1024,
};

typedef struct {
    uint32_t vertices[3];
} Triple;

/* Nodes below `count` are the triangles. The branches follow, each after both its children. */
typedef struct {
    uint32_t count;
    uint32_t root;
    Facet *facets;
    Bounds *bounds;
    uint32_t *parents;
    uint32_t (*children)[2]; /* of node `count + i` */
    /* Of each node, where slivers make `bounds` a poor fit; else NULL. NULL if no node has one. */
    OrientedBox **oriented_boxes;
} Tree;

static inline void triple_corners(Triple triple, const Lanes3 *positions, Lanes3 corners[3]) {
    for (int c = 0; c < 3; c++) {
        corners[c] = positions[triple.vertices[c]];
    }
}

/* Leaves out triangles whose first vertex is NO_INDEX, but needs one that is not. */
Tree tree_create(Arena *arena, const Triple *triples, uint32_t count, const Lanes3 *positions);

/* Gives one triangle new corners, or takes it out if `corners` is NULL. */
void tree_replace(Tree *tree, uint32_t triangle, const Lanes3 *corners);

typedef struct {
    Lanes squared_distance;
    uint32_t triangles[LANE_COUNT];
    bool gave_up; /* so there may be nearer ones */
} Nearest;

/* The nearest triangle in each pose. The search starts at `hint`, and is content with any triangle
 * whose squared distance is at most `enough`. */
Nearest tree_nearest(const Tree *tree, const Lanes3 *point, uint32_t hint, float enough);

/* The same from a look at every triangle, for a tree that has had none taken out. */
Nearest tree_scan(const Tree *tree, const Lanes3 *point);

typedef struct {
    float cost;
    uint32_t triangle; /* or NO_INDEX */
} Cheapest;

/* A triangle's cost, which is at least its squared distance from the point summed over the poses.
 * It may stop early, with any value from `bound` up. */
typedef float TreeCost(const void *context, uint32_t triangle, float bound);

/* The one triangle that serves all poses best, if it costs less than `bound`. */
Cheapest tree_cheapest(const Tree *tree, const Lanes3 *point, float bound, TreeCost *cost,
                       const void *context);

#endif
