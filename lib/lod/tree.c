/* Splits at the middle of the widest axis of any pose, and walks the nearer child first.
 * Branches whose triangles' boxes overlap heavily get a second, oriented box. */
#include "lod/tree.h"

/* Below this depth, lists are halved as they stand, which bounds the depth on any input. */
enum { MOST_SPATIAL_DEPTH = 32 };

/* A branch's crowding is about how many of its triangles' boxes a line through its own box meets.
 * A branch gets an oriented box from CROWDED up, or from STILL_CROWDED up if its parent has one. */
#define CROWDED 16.0F
#define STILL_CROWDED 1.5F

typedef struct {
    uint32_t *triangles;
    uint32_t count;
    uint32_t depth;
    uint32_t *link; /* where the parent keeps this node's number */
    uint32_t parent;
} Pending;

typedef struct {
    Lanes squared_distance;
    uint32_t node;
} Visit;

static void set_leaf(Tree *tree, uint32_t triangle, const Lanes3 corners[3]) {
    tree->facets[triangle] = facet_create(corners);
    tree->bounds[triangle] = (Bounds){lanes3_min(corners[0], lanes3_min(corners[1], corners[2])),
                                      lanes3_max(corners[0], lanes3_max(corners[1], corners[2]))};
}

/* Lists the triangles that are not left out, and returns their number. */
static uint32_t set_leaves(Tree *tree, const Triple *triples, const Lanes3 *positions,
                           uint32_t *listed) {
    uint32_t count = 0;
    for (uint32_t t = 0; t < tree->count; t++) {
        tree->parents[t] = NO_INDEX;
        if (triples[t].vertices[0] != NO_INDEX) {
            Lanes3 corners[3];
            triple_corners(triples[t], positions, corners);
            set_leaf(tree, t, corners);
            listed[count++] = t;
        }
    }
    return count;
}

static void fit_branch(Tree *tree, uint32_t node) {
    const Bounds *a = &tree->bounds[tree->children[node - tree->count][0]];
    const Bounds *b = &tree->bounds[tree->children[node - tree->count][1]];
    tree->bounds[node] = (Bounds){lanes3_min(a->min, b->min), lanes3_max(a->max, b->max)};
}

static Lanes3 doubled_centre(const Tree *tree, uint32_t triangle) {
    return lanes3_add(tree->bounds[triangle].min, tree->bounds[triangle].max);
}

/* Sorts the triangles into two sides, and returns the size of the first. */
static uint32_t split(const Tree *tree, uint32_t *triangles, uint32_t count) {
    Bounds centres = bounds_empty();
    for (uint32_t i = 0; i < count; i++) {
        centres = bounds_add(centres, doubled_centre(tree, triangles[i]));
    }
    Lanes3 sides = lanes3_sub(centres.max, centres.min);
    int lane = 0;
    int axis = 0;
    for (int i = 0; i < 3 * LANE_COUNT; i++) {
        if (vec3_axis(lanes3_get(sides, i / 3), i % 3) > vec3_axis(lanes3_get(sides, lane), axis)) {
            lane = i / 3;
            axis = i % 3;
        }
    }
    float middle = vec3_axis(lanes3_get(lanes3_add(centres.min, centres.max), lane), axis) / 2;

    uint32_t low_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t triangle = triangles[i];
        if (vec3_axis(lanes3_get(doubled_centre(tree, triangle), lane), axis) < middle) {
            triangles[i] = triangles[low_count];
            triangles[low_count++] = triangle;
        }
    }
    return low_count;
}

static void grow_branches(Tree *tree, Pending all) {
    uint32_t next_branch = tree->count + all.count - 2;
    Pending stack[TREE_MOST_DEPTH];
    stack[0] = all;
    for (uint32_t height = 1; height > 0;) {
        Pending list = stack[--height];
        uint32_t node = list.count == 1 ? list.triangles[0] : next_branch--;
        *list.link = node;
        tree->parents[node] = list.parent;
        if (list.count == 1) {
            continue;
        }
        uint32_t low =
            list.depth < MOST_SPATIAL_DEPTH ? split(tree, list.triangles, list.count) : 0;
        if (low == 0 || low == list.count) {
            low = list.count / 2;
        }
        uint32_t *links = tree->children[node - tree->count];
        stack[height++] = (Pending){list.triangles, low, list.depth + 1, &links[0], node};
        stack[height++] =
            (Pending){list.triangles + low, list.count - low, list.depth + 1, &links[1], node};
    }
}

static float half_surface(const Bounds *bounds) {
    Lanes3 sides = lanes3_sub(bounds->max, bounds->min);
    return lanes_sum(sides.x * sides.y + sides.y * sides.z + sides.z * sides.x);
}

/* Leaves the chosen branches' oriented boxes to be filled in. */
static void choose_oriented_boxes(Arena *arena, Tree *tree) {
    /* The sum over each node's triangles' boxes. */
    float *surfaces = ARENA_NEW(arena, float, 2 * tree->count);
    for (uint32_t t = 0; t < tree->count; t++) {
        surfaces[t] = half_surface(&tree->bounds[t]);
    }
    for (uint32_t node = tree->count; node <= tree->root; node++) {
        const uint32_t *children = tree->children[node - tree->count];
        surfaces[node] = surfaces[children[0]] + surfaces[children[1]];
    }
    for (uint32_t node = tree->root; node >= tree->count; node--) {
        uint32_t parent = tree->parents[node];
        bool is_in_crowd =
            tree->oriented_boxes && parent != NO_INDEX && tree->oriented_boxes[parent];
        float most = (is_in_crowd ? STILL_CROWDED : CROWDED) * half_surface(&tree->bounds[node]);
        if (surfaces[node] > most) {
            if (!tree->oriented_boxes) {
                tree->oriented_boxes = ARENA_NEW(arena, OrientedBox *, 2 * tree->count);
            }
            tree->oriented_boxes[node] = ARENA_NEW(arena, OrientedBox, 1);
        }
    }
}

static void aim_oriented_boxes(Arena *arena, Tree *tree, const Triple *triples,
                               const Lanes3 *positions) {
    ArenaMark mark = arena_mark(arena);
    Orientation *orientations = ARENA_NEW(arena, Orientation, 2 * tree->count);
    for (uint32_t t = 0; t < tree->count; t++) {
        if (tree->parents[t] != NO_INDEX) {
            Lanes3 corners[3];
            triple_corners(triples[t], positions, corners);
            orientations[t] = orientation_of(corners);
        }
    }
    for (uint32_t node = tree->count; node <= tree->root; node++) {
        const uint32_t *children = tree->children[node - tree->count];
        orientations[node] =
            orientation_join(&orientations[children[0]], &orientations[children[1]]);
        if (tree->oriented_boxes[node]) {
            *tree->oriented_boxes[node] = oriented_box_create(&orientations[node]);
        }
    }
    arena_rewind(arena, mark);
}

/* They never shrink: one that was fitted around its children's would be looser at every step up. */
static void widen_oriented_boxes(Tree *tree, uint32_t triangle, const Lanes3 corners[3]) {
    for (uint32_t node = triangle; tree->oriented_boxes && node != NO_INDEX;
         node = tree->parents[node]) {
        if (tree->oriented_boxes[node]) {
            oriented_box_add(tree->oriented_boxes[node], corners);
        }
    }
}

static void add_oriented_boxes(Arena *arena, Tree *tree, const Triple *triples,
                               const Lanes3 *positions) {
    choose_oriented_boxes(arena, tree);
    if (!tree->oriented_boxes) {
        return;
    }
    aim_oriented_boxes(arena, tree, triples, positions);
    for (uint32_t t = 0; t < tree->count; t++) {
        if (tree->parents[t] != NO_INDEX) {
            Lanes3 corners[3];
            triple_corners(triples[t], positions, corners);
            widen_oriented_boxes(tree, t, corners);
        }
    }
}

Tree tree_create(Arena *arena, const Triple *triples, uint32_t count, const Lanes3 *positions) {
    Tree tree = {.count = count};
    tree.facets = ARENA_NEW(arena, Facet, count);
    tree.bounds = ARENA_NEW(arena, Bounds, 2 * count);
    tree.parents = ARENA_NEW(arena, uint32_t, 2 * count);
    tree.children = arena_alloc(arena, count, sizeof *tree.children);

    ArenaMark mark = arena_mark(arena);
    uint32_t *listed = ARENA_NEW(arena, uint32_t, count);
    uint32_t listed_count = set_leaves(&tree, triples, positions, listed);
    grow_branches(&tree, (Pending){listed, listed_count, 0, &tree.root, NO_INDEX});
    arena_rewind(arena, mark);
    for (uint32_t node = count; node <= tree.root; node++) {
        fit_branch(&tree, node);
    }
    add_oriented_boxes(arena, &tree, triples, positions);
    return tree;
}

void tree_replace(Tree *tree, uint32_t triangle, const Lanes3 *corners) {
    if (corners) {
        set_leaf(tree, triangle, corners);
        widen_oriented_boxes(tree, triangle, corners);
    } else {
        tree->bounds[triangle] = bounds_empty();
    }
    for (uint32_t node = tree->parents[triangle]; node != NO_INDEX; node = tree->parents[node]) {
        fit_branch(tree, node);
    }
}

static inline Visit visit_of(const Tree *tree, uint32_t node, const Lanes3 *point) {
    Lanes squared = bounds_squared_distance(&tree->bounds[node], point);
    if (tree->oriented_boxes && tree->oriented_boxes[node]) {
        squared =
            lanes_max(squared, oriented_box_squared_distance(tree->oriented_boxes[node], point));
    }
    return (Visit){squared, node};
}

/* Puts a branch's children on the stack, the nearer on top. */
static inline void push_children(const Tree *tree, uint32_t node, const Lanes3 *point, Visit *top) {
    Visit a = visit_of(tree, tree->children[node - tree->count][0], point);
    Visit b = visit_of(tree, tree->children[node - tree->count][1], point);
    int is_a_nearer = lanes_sum(a.squared_distance - b.squared_distance) < 0;
    top[is_a_nearer] = a;
    top[1 - is_a_nearer] = b;
}

/* The nearest triangles so far. */
typedef struct {
    Lanes squared_distance;
    Lanes triangles; /* exact, as triangle counts are below 2^24 */
} Best;

static inline Best best_of(const Tree *tree, uint32_t triangle, const Lanes3 *point) {
    return (Best){facet_squared_distance(&tree->facets[triangle], point),
                  lanes_of((float)triangle)};
}

static inline Best nearer_of(Best a, Best b) {
    LaneTruth is_b = b.squared_distance < a.squared_distance;
    return (Best){lanes_min(b.squared_distance, a.squared_distance),
                  lanes_select(is_b, b.triangles, a.triangles)};
}

static inline Nearest as_nearest(Best best, bool gave_up) {
    Nearest nearest = {.squared_distance = best.squared_distance, .gave_up = gave_up};
    for (int lane = 0; lane < LANE_COUNT; lane++) {
        nearest.triangles[lane] = (uint32_t)best.triangles[lane];
    }
    return nearest;
}

Nearest tree_nearest(const Tree *tree, const Lanes3 *point, uint32_t hint, float enough) {
    Best best = best_of(tree, hint, point);
    Visit stack[TREE_MOST_DEPTH];
    stack[0] = (Visit){lanes_of(0), tree->root};
    uint32_t height = 1;
    for (uint32_t visits = 0; height > 0 && visits < TREE_MOST_VISITS; visits++) {
        Visit visit = stack[--height];
        if (!lanes_bits((visit.squared_distance < best.squared_distance) &
                        (best.squared_distance > enough))) {
            continue;
        }
        if (visit.node >= tree->count) {
            push_children(tree, visit.node, point, &stack[height]);
            height += 2;
        } else {
            best = nearer_of(best, best_of(tree, visit.node, point));
        }
    }
    return as_nearest(best, height > 0);
}

Nearest tree_scan(const Tree *tree, const Lanes3 *point) {
    Best best = best_of(tree, 0, point);
    for (uint32_t t = 1; t < tree->count; t++) {
        best = nearer_of(best, best_of(tree, t, point));
    }
    return as_nearest(best, false);
}

Cheapest tree_cheapest(const Tree *tree, const Lanes3 *point, float bound, TreeCost *cost,
                       const void *context) {
    Cheapest best = {bound, NO_INDEX};
    Visit stack[TREE_MOST_DEPTH];
    stack[0] = visit_of(tree, tree->root, point);
    for (uint32_t height = 1, visits = 0; height > 0 && visits < TREE_MOST_VISITS; visits++) {
        Visit visit = stack[--height];
        if (lanes_sum(visit.squared_distance) >= best.cost) {
            continue;
        }
        if (visit.node >= tree->count) {
            push_children(tree, visit.node, point, &stack[height]);
            height += 2;
        } else {
            float candidate = cost(context, visit.node, best.cost);
            best = candidate < best.cost ? (Cheapest){candidate, visit.node} : best;
        }
    }
    return best;
}
