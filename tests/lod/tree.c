/* The tree's answers against a look at every triangle. */
#include "lod/tree.h"

#include "shapes.h"

TestSuite(tree, .init = fixture_start, .fini = fixture_finish);

static Lanes3 random_lanes(void) {
    Lanes3 point = {0};
    for (int lane = 0; lane < LANE_COUNT; lane++) {
        point.x[lane] = random_between(-1, 1);
        point.y[lane] = random_between(-1, 1);
        point.z[lane] = random_between(-1, 1);
    }
    return point;
}

static double lane_distance(Lanes3 point, Triple triple, const Lanes3 *positions, int lane) {
    return distance_to_triangle(lanes3_get(point, lane),
                                lanes3_get(positions[triple.vertices[0]], lane),
                                lanes3_get(positions[triple.vertices[1]], lane),
                                lanes3_get(positions[triple.vertices[2]], lane));
}

Test(tree, finds_the_nearest_triangle_in_each_pose) {
    enum { POINTS = 12, TRIANGLES = 40 }; /* so few points that many triangles have no area */
    random_seed(1);
    Lanes3 positions[POINTS];
    for (int p = 0; p < POINTS; p++) {
        positions[p] = random_lanes();
    }
    Triple triples[TRIANGLES];
    for (int i = 0; i < 3 * TRIANGLES; i++) {
        triples[i / 3].vertices[i % 3] = random_below(POINTS);
    }
    Tree tree = tree_create(job->arena, triples, TRIANGLES, positions);
    for (int i = 0; i < 200; i++) {
        Lanes3 point = random_lanes();
        Nearest nearest = tree_nearest(&tree, &point, random_below(TRIANGLES), 0);
        for (int lane = 0; lane < LANE_COUNT; lane++) {
            double least = INFINITY;
            for (int t = 0; t < TRIANGLES; t++) {
                least = fmin(least, lane_distance(point, triples[t], positions, lane));
            }
            cr_assert_float_eq(sqrtf(nearest.squared_distance[lane]), least, 1e-5);
            cr_assert_float_eq(
                lane_distance(point, triples[nearest.triangles[lane]], positions, lane), least,
                1e-5);
        }
    }
}
