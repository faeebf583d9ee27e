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

Test(tree, lists_the_triangles_that_a_segment_crosses) {
    enum { FLOORS = 20 };
    Lanes3 positions[3 * FLOORS];
    Triple triples[FLOORS];
    for (uint32_t t = 0; t < FLOORS; t++) {
        for (uint32_t c = 0; c < 3; c++) {
            positions[3 * t + c] = lanes3_of((Vec3){c == 1 ? 1 : 0, c == 2 ? 1 : 0, (float)t});
            triples[t].vertices[c] = 3 * t + c;
        }
    }
    Tree tree = tree_create(job->arena, triples, FLOORS, positions);
    Crossing crossings[TREE_MOST_CROSSINGS];
    Lanes3 from = {{0.25F, 0.25F, 0.9F, 0.25F}, lanes_of(0.5F), lanes_of(2.5F)};
    Lanes3 to = {from.x, from.y, {3.5F, 2.9F, 3.5F, 3.5F}};
    cr_assert_eq(tree_crossings(&tree, &from, &to, crossings), 1);
    cr_assert_eq(crossings[0].triangle, 3);
    cr_assert_eq(lanes_bits(crossings[0].poses), 1 | 8);
    cr_assert_float_eq(crossings[0].local.x[0], 0.25, 1e-6);

    to.z = lanes_of(FLOORS);
    cr_assert_eq(tree_crossings(&tree, &from, &to, crossings), TREE_MOST_CROSSINGS);
}
