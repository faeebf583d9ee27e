/* Takes its directions from the triangles' own, which suits slivers and needs no eigenvectors. */
#include "lod/oriented_box.h"

static Lanes3 longer_of(Lanes3 a, Lanes3 b) {
    LaneTruth is_a = lanes3_dot(a, a) > lanes3_dot(b, b);
    return (Lanes3){lanes_select(is_a, a.x, b.x), lanes_select(is_a, a.y, b.y),
                    lanes_select(is_a, a.z, b.z)};
}

Orientation orientation_of(const Lanes3 corners[3]) {
    Lanes3 longest = lanes3_sub(corners[0], corners[2]);
    for (int c = 0; c < 2; c++) {
        longest = longer_of(longest, lanes3_sub(corners[c + 1], corners[c]));
    }
    return (Orientation){longest, lanes3_doubled_area(corners)};
}

static Lanes3 agreeing_sum(Lanes3 a, Lanes3 b) {
    return longer_of(lanes3_add(a, b), lanes3_sub(a, b));
}

Orientation orientation_join(const Orientation *a, const Orientation *b) {
    return (Orientation){agreeing_sum(a->along, b->along), agreeing_sum(a->normal, b->normal)};
}

OrientedBox oriented_box_create(const Orientation *orientation) {
    Lanes3 corners[3] = {lanes3_of((Vec3){0, 0, 0}), orientation->along,
                         lanes3_cross(orientation->normal, orientation->along)};
    Facet frame = facet_create(corners);
    return (OrientedBox){frame.along, frame.across, frame.normal, bounds_empty()};
}

void oriented_box_add(OrientedBox *box, const Lanes3 corners[3]) {
    for (int c = 0; c < 3; c++) {
        box->bounds = bounds_add(box->bounds, oriented_box_localize(box, &corners[c]));
    }
}
