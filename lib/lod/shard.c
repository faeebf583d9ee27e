/* Clips against the plane that stands on the edge, square to the facet. */
#include "lod/shard.h"

/* How far each corner lies past one edge. */
typedef struct {
    float corners[MOST_SHARD_CORNERS];
    float least, most;
} Overhang;

Lanes3 shard_centre(const Shard *shard) {
    Lanes3 sum = shard->corners[0];
    for (int c = 1; c < shard->count; c++) {
        sum = lanes3_add(sum, shard->corners[c]);
    }
    return lanes3_scale(sum, lanes_of(1 / (float)shard->count));
}

static Overhang find_overhang(const Shard *shard, const Facet *facet, int lane, int edge) {
    Vec3 ends[] = {
        {0, 0, 0}, {facet->base[lane], 0, 0}, {facet->apex_x[lane], facet->apex_y[lane], 0}};
    Vec3 along = vec3_sub(ends[(edge + 1) % 3], ends[edge]);
    Vec3 outward = vec3_normalize((Vec3){along.y, -along.x, 0});
    Overhang overhang = {.least = INFINITY, .most = -INFINITY};
    for (int c = 0; c < shard->count; c++) {
        Vec3 local = lanes3_get(facet_localize(facet, &shard->corners[c]), lane);
        overhang.corners[c] = vec3_dot(vec3_sub(local, ends[edge]), outward);
        overhang.least = min_float(overhang.corners[c], overhang.least);
        overhang.most = max_float(overhang.corners[c], overhang.most);
    }
    return overhang;
}

/* Keeps the part whose overhang has the sign of `side`. False if that has too many corners. */
static bool clip(const Shard *shard, const Overhang *overhang, float side, Shard *part) {
    part->count = 0;
    for (int c = 0; c < shard->count; c++) {
        if (part->count + 2 > MOST_SHARD_CORNERS) {
            return false;
        }
        int next = (c + 1) % shard->count;
        float from = overhang->corners[c];
        float to = overhang->corners[next];
        if (side * from >= 0) {
            part->corners[part->count++] = shard->corners[c];
        }
        if (min_float(from, to) < 0 && max_float(from, to) > 0) {
            Lanes3 step = lanes3_sub(shard->corners[next], shard->corners[c]);
            part->corners[part->count++] =
                lanes3_add(shard->corners[c], lanes3_scale(step, lanes_of(from / (from - to))));
        }
    }
    return true;
}

bool shard_cut(Shard *shard, const Facet *facet, int lane, float least, Shard *beyond) {
    Overhang widest = {.most = least};
    for (int edge = 0; edge < 3; edge++) {
        Overhang overhang = find_overhang(shard, facet, lane, edge);
        if (overhang.least < -least && overhang.most > widest.most) {
            widest = overhang;
        }
    }
    Shard within;
    if (widest.most == least || !clip(shard, &widest, -1, &within) ||
        !clip(shard, &widest, 1, beyond)) {
        return false;
    }
    *shard = within;
    return true;
}
