/* Clips against the plane that stands on the edge, square to the facet. */
#include "lod/convex_polygon.h"

/* How far each corner lies past one edge. */
typedef struct {
    float corners[MOST_POLYGON_CORNERS];
    float least, most;
} Overhang;

Lanes3 convex_polygon_centre(const ConvexPolygon *polygon) {
    Lanes3 sum = polygon->corners[0];
    for (int c = 1; c < polygon->count; c++) {
        sum = lanes3_add(sum, polygon->corners[c]);
    }
    return lanes3_scale(sum, lanes_of(1 / (float)polygon->count));
}

static Overhang find_overhang(const ConvexPolygon *polygon, const Facet *facet, int lane,
                              int edge) {
    Vec3 ends[] = {
        {0, 0, 0}, {facet->base[lane], 0, 0}, {facet->apex_x[lane], facet->apex_y[lane], 0}};
    Vec3 along = vec3_sub(ends[(edge + 1) % 3], ends[edge]);
    Vec3 outward = vec3_normalize((Vec3){along.y, -along.x, 0});
    Overhang overhang = {.least = INFINITY, .most = -INFINITY};
    for (int c = 0; c < polygon->count; c++) {
        Vec3 local = lanes3_get(facet_localize(facet, &polygon->corners[c]), lane);
        overhang.corners[c] = vec3_dot(vec3_sub(local, ends[edge]), outward);
        overhang.least = min_float(overhang.corners[c], overhang.least);
        overhang.most = max_float(overhang.corners[c], overhang.most);
    }
    return overhang;
}

/* Keeps the part whose overhang has the sign of `side`. False if that has too many corners. */
static bool clip(const ConvexPolygon *polygon, const Overhang *overhang, float side,
                 ConvexPolygon *part) {
    part->count = 0;
    for (int c = 0; c < polygon->count; c++) {
        if (part->count + 2 > MOST_POLYGON_CORNERS) {
            return false;
        }
        int next = (c + 1) % polygon->count;
        float from = overhang->corners[c];
        float to = overhang->corners[next];
        if (side * from >= 0) {
            part->corners[part->count++] = polygon->corners[c];
        }
        if (min_float(from, to) < 0 && max_float(from, to) > 0) {
            Lanes3 step = lanes3_sub(polygon->corners[next], polygon->corners[c]);
            part->corners[part->count++] =
                lanes3_add(polygon->corners[c], lanes3_scale(step, lanes_of(from / (from - to))));
        }
    }
    return true;
}

bool convex_polygon_cut(ConvexPolygon *polygon, const Facet *facet, int lane, float least,
                        ConvexPolygon *beyond) {
    Overhang widest = {.most = least};
    for (int edge = 0; edge < 3; edge++) {
        Overhang overhang = find_overhang(polygon, facet, lane, edge);
        if (overhang.least < -least && overhang.most > widest.most) {
            widest = overhang;
        }
    }
    ConvexPolygon within;
    if (widest.most == least || !clip(polygon, &widest, -1, &within) ||
        !clip(polygon, &widest, 1, beyond)) {
        return false;
    }
    *polygon = within;
    return true;
}
