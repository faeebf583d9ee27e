/* Ear clipping, in the plane across the polygon's mean normal. A convex polygon comes out as a fan
 * from its first corner. */
#include "formats/obj/polygon.h"

typedef struct {
    double x, y;
    uint32_t before, after;
} Node;

/* Twice the area; positive if the corners run counter-clockwise. */
static double turn(const Node *a, const Node *b, const Node *c) {
    return (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
}

/* Drops the axis along which the polygon looks largest, so that it runs counter-clockwise. */
static Node *flatten(Arena *arena, const Vec3 *points, uint32_t count) {
    Vec3 normal = {0, 0, 0};
    for (uint32_t i = 2; i < count; i++) {
        normal = vec3_add(
            normal, vec3_cross(vec3_sub(points[i - 1], points[0]), vec3_sub(points[i], points[0])));
    }
    int axis = fabsf(normal.y) > fabsf(normal.x) ? 1 : 0;
    axis = fabsf(normal.z) > fabsf(vec3_axis(normal, axis)) ? 2 : axis;
    double mirror = vec3_axis(normal, axis) < 0 ? -1 : 1;
    Node *nodes = ARENA_NEW(arena, Node, count);
    for (uint32_t i = 0; i < count; i++) {
        nodes[i] =
            (Node){vec3_axis(points[i], (axis + 1) % 3) * mirror,
                   vec3_axis(points[i], (axis + 2) % 3), (i + count - 1) % count, (i + 1) % count};
    }
    return nodes;
}

static double turn_at(const Node *nodes, uint32_t i) {
    return turn(&nodes[nodes[i].before], &nodes[i], &nodes[nodes[i].after]);
}

static bool is_convex(const Node *nodes, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        if (turn_at(nodes, i) < 0) {
            return false;
        }
    }
    return true;
}

static bool coincide(const Node *a, const Node *b) {
    return a->x == b->x && a->y == b->y;
}

/* The cut that joins a hole to its outline passes some places twice; those do not block an ear. */
static bool is_ear(const Node *nodes, uint32_t tip) {
    const Node *a = &nodes[nodes[tip].before];
    const Node *b = &nodes[tip];
    const Node *c = &nodes[nodes[tip].after];
    if (!(turn(a, b, c) > 0)) {
        return false;
    }
    for (const Node *p = &nodes[c->after]; p != a; p = &nodes[p->after]) {
        if (turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && turn(c, a, p) >= 0 && !coincide(p, a) &&
            !coincide(p, b) && !coincide(p, c)) {
            return false;
        }
    }
    return true;
}

/* A polygon that crosses itself may have none; then any corner will do. */
static uint32_t find_ear(const Node *nodes, uint32_t start, uint32_t left, uint64_t *budget) {
    uint32_t tip = start;
    for (uint32_t tried = 0; *budget != 0 && tried < left; tried++, tip = nodes[tip].after) {
        *budget -= *budget < left ? *budget : left;
        if (is_ear(nodes, tip)) {
            return tip;
        }
    }
    return start;
}

void polygon_triangulate(Arena *scratch, const Vec3 *points, uint32_t count, uint64_t *budget,
                         uint32_t *indices) {
    ArenaMark mark = arena_mark(scratch);
    Node *nodes = flatten(scratch, points, count);
    bool needs_ears = !is_convex(nodes, count);
    uint32_t tip = 1;
    for (uint32_t left = count; left >= 3; left--) {
        tip = needs_ears && left > 3 ? find_ear(nodes, tip, left, budget) : tip;
        Node cut = nodes[tip];
        *indices++ = cut.before;
        *indices++ = tip;
        *indices++ = cut.after;
        nodes[cut.before].after = cut.after;
        nodes[cut.after].before = cut.before;
        tip = cut.after;
    }
    arena_rewind(scratch, mark);
}
