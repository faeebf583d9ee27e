/* Splits at the middle of the widest axis of any pose, and walks the nearer child first. */
#include "lod/tree.h"

/* Below this depth, lists are halved as they stand, which bounds the depth on any input. */
enum { MOST_SPATIAL_DEPTH = 32 };

#define FAR_AWAY 1e15F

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

static Bounds empty_bounds(void) {
    Lanes3 far = lanes3_of((Vec3){FAR_AWAY, FAR_AWAY, FAR_AWAY});
    return (Bounds){far, lanes3_scale(far, lanes_of(-1))};
}

static void set_leaf(Tree *tree, uint32_t triangle, const Lanes3 corners[3]) {
    tree->facets[triangle] = facet_create(corners);
    tree->bounds[triangle] = (Bounds){lanes3_min(corners[0], lanes3_min(corners[1], corners[2])),
                                      lanes3_max(corners[0], lanes3_max(corners[1], corners[2]))};
}

static void set_leaves(Tree *tree, const Triple *triples, const Lanes3 *positions) {
    for (uint32_t t = 0; t < tree->count; t++) {
        Lanes3 corners[3];
        triple_corners(triples[t], positions, corners);
        set_leaf(tree, t, corners);
    }
}

static void fit_branch(Tree *tree, uint32_t node) {
    const Bounds *a = &tree->bounds[tree->children[node - tree->count][0]];
    const Bounds *b = &tree->bounds[tree->children[node - tree->count][1]];
    tree->bounds[node] = (Bounds){lanes3_min(a->min, b->min), lanes3_max(a->max, b->max)};
}

static uint32_t root_of(const Tree *tree) {
    return 2 * tree->count - 2;
}

static void fit_branches(Tree *tree) {
    for (uint32_t node = tree->count; node <= root_of(tree); node++) {
        fit_branch(tree, node);
    }
}

static Lanes3 doubled_centre(const Tree *tree, uint32_t triangle) {
    return lanes3_add(tree->bounds[triangle].min, tree->bounds[triangle].max);
}

/* Sorts the triangles into two sides, and returns the size of the first. */
static uint32_t split(const Tree *tree, uint32_t *triangles, uint32_t count) {
    Bounds centres = empty_bounds();
    for (uint32_t i = 0; i < count; i++) {
        Lanes3 centre = doubled_centre(tree, triangles[i]);
        centres = (Bounds){lanes3_min(centres.min, centre), lanes3_max(centres.max, centre)};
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

static void grow_branches(Arena *arena, Tree *tree) {
    uint32_t *order = ARENA_NEW(arena, uint32_t, tree->count);
    for (uint32_t t = 0; t < tree->count; t++) {
        order[t] = t;
    }
    uint32_t root;
    uint32_t next_branch = root_of(tree);
    Pending stack[TREE_MOST_DEPTH];
    stack[0] = (Pending){order, tree->count, 0, &root, NO_INDEX};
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

Tree tree_create(Arena *arena, const Triple *triples, uint32_t count, const Lanes3 *positions) {
    Tree tree = {.count = count};
    tree.facets = ARENA_NEW(arena, Facet, count);
    tree.bounds = ARENA_NEW(arena, Bounds, 2 * count);
    tree.parents = ARENA_NEW(arena, uint32_t, 2 * count);
    tree.children = arena_alloc(arena, count, sizeof *tree.children);
    set_leaves(&tree, triples, positions);
    grow_branches(arena, &tree);
    fit_branches(&tree);
    return tree;
}

void tree_replace(Tree *tree, uint32_t triangle, const Lanes3 *corners) {
    if (corners) {
        set_leaf(tree, triangle, corners);
    } else {
        tree->bounds[triangle] = empty_bounds();
    }
    for (uint32_t node = tree->parents[triangle]; node != NO_INDEX; node = tree->parents[node]) {
        fit_branch(tree, node);
    }
}

static inline Visit visit_of(const Tree *tree, uint32_t node, const Lanes3 *point) {
    const Bounds *bounds = &tree->bounds[node];
    Lanes3 inside = lanes3_min(lanes3_max(*point, bounds->min), bounds->max);
    return (Visit){lanes3_squared_distance(inside, *point), node};
}

/* Puts a branch's children on the stack, the nearer on top. */
static inline void push_children(const Tree *tree, uint32_t node, const Lanes3 *point, Visit *top) {
    Visit a = visit_of(tree, tree->children[node - tree->count][0], point);
    Visit b = visit_of(tree, tree->children[node - tree->count][1], point);
    int is_a_nearer = lanes_sum(a.squared_distance - b.squared_distance) < 0;
    top[is_a_nearer] = a;
    top[1 - is_a_nearer] = b;
}

Nearest tree_nearest(const Tree *tree, const Lanes3 *point, uint32_t hint, float enough) {
    Lanes best = facet_squared_distance(&tree->facets[hint], point);
    Lanes found = lanes_of((float)hint); /* exact, as triangle counts are below 2^24 */
    Visit stack[TREE_MOST_DEPTH];
    stack[0] = (Visit){lanes_of(0), root_of(tree)};
    for (uint32_t height = 1, visits = 0; height > 0 && visits < TREE_MOST_VISITS; visits++) {
        Visit visit = stack[--height];
        if (!lanes_bits((visit.squared_distance < best) & (best > enough))) {
            continue;
        }
        if (visit.node >= tree->count) {
            push_children(tree, visit.node, point, &stack[height]);
            height += 2;
        } else {
            Lanes squared = facet_squared_distance(&tree->facets[visit.node], point);
            found = lanes_select(squared < best, lanes_of((float)visit.node), found);
            best = lanes_min(squared, best);
        }
    }
    return (Nearest){
        best, {(uint32_t)found[0], (uint32_t)found[1], (uint32_t)found[2], (uint32_t)found[3]}};
}

Cheapest tree_cheapest(const Tree *tree, const Lanes3 *point, float bound, TreeCost *cost,
                       const void *context) {
    Cheapest best = {bound, NO_INDEX};
    Visit stack[TREE_MOST_DEPTH];
    stack[0] = visit_of(tree, root_of(tree), point);
    for (uint32_t height = 1, visits = 0; height > 0 && visits < TREE_MOST_VISITS; visits++) {
        Visit visit = stack[--height];
        if (lanes_sum(visit.squared_distance) >= best.cost) {
            continue;
        }
        if (visit.node >= tree->count) {
            push_children(tree, visit.node, point, &stack[height]);
            height += 2;
        } else {
            float offer = cost(context, visit.node, best.cost);
            best = offer < best.cost ? (Cheapest){offer, visit.node} : best;
        }
    }
    return best;
}

/* The segments are short, so their boxes stand in for them until a triangle is reached. */
uint32_t tree_crossings(const Tree *tree, const Lanes3 *from, const Lanes3 *to,
                        Crossing crossings[TREE_MOST_CROSSINGS]) {
    Bounds span = {lanes3_min(*from, *to), lanes3_max(*from, *to)};
    uint32_t count = 0;
    uint32_t stack[TREE_MOST_DEPTH] = {root_of(tree)};
    for (uint32_t height = 1, visits = 0; height > 0 && visits < TREE_MOST_VISITS; visits++) {
        uint32_t node = stack[--height];
        Lanes3 overlap = lanes3_sub(lanes3_min(span.max, tree->bounds[node].max),
                                    lanes3_max(span.min, tree->bounds[node].min));
        if (!lanes_bits((overlap.x >= 0) & (overlap.y >= 0) & (overlap.z >= 0))) {
            continue;
        }
        if (node >= tree->count) {
            stack[height++] = tree->children[node - tree->count][0];
            stack[height++] = tree->children[node - tree->count][1];
        } else if (count < TREE_MOST_CROSSINGS) {
            Crossing *crossing = &crossings[count];
            crossing->triangle = node;
            crossing->poses = facet_crossing(&tree->facets[node], from, to, &crossing->local);
            count += lanes_bits(crossing->poses) != 0;
        }
    }
    return count;
}
