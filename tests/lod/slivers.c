/* Long, thin triangles that lie along no axis. */
#include "lod/measure.h"

#include "shapes.h"

TestSuite(slivers, .init = fixture_start, .fini = fixture_finish);

#define PIPE_RADIUS 0.05F

static void turn_at_random(Vec3 *points, uint32_t count) {
    Rigid turn = RIGID_IDENTITY;
    for (int axis = 0; axis < 3; axis++) {
        Rigid step = {.rotation = quat_about_axis(axis, random_between(0.5F, 0.7F))};
        turn = rigid_mul(turn, step);
    }
    Affine affine = affine_from_rigid(turn);
    for (uint32_t p = 0; p < count; p++) {
        points[p] = affine_apply(&affine, points[p]);
    }
}

static Vec3 on_circle(uint32_t step, uint32_t steps, float radius, float z) {
    float angle = 2 * (float)PI * (float)step / (float)steps;
    return (Vec3){radius * cosf(angle), radius * sinf(angle), z};
}

/* Of length 1, with quads that run from end to end. */
static Model model_pipe(uint32_t sides) {
    Model model = model_empty();
    for (uint32_t i = 0; i < sides; i++) {
        add_point(&model, on_circle(i, sides, PIPE_RADIUS, 0));
        add_point(&model, on_circle(i, sides, PIPE_RADIUS, 1));
        uint32_t next = (i + 1) % sides;
        add_triangle(&model, 2 * i, 2 * next, 2 * next + 1);
        add_triangle(&model, 2 * i, 2 * next + 1, 2 * i + 1);
    }
    return model;
}

/* How far the sides of a regular polygon lie inside its circle. */
static double chord_gap(double radius, uint32_t sides) {
    return radius * (1 - cos(PI / sides));
}

static double furthest_point(const Model *model, const Lod *lod) {
    double furthest = 0;
    for (uint32_t p = 0; p < model->point_count; p++) {
        furthest = fmax(furthest, distance_to_lod(model->points[p], lod, model->points));
    }
    return furthest;
}

Test(slivers, a_fine_pipe_stays_round) {
    random_seed(1);
    Model model = model_pipe(1000);
    turn_at_random(model.points, model.point_count);
    const Lod *lod = reduce(&model, triangles(100), false);
    cr_assert_eq(lod->triangle_count, 100);
    cr_assert_lt(lod->error, 5 * chord_gap(PIPE_RADIUS, 50));
    cr_assert_geq(lod->error, furthest_point(&model, lod));
}

Test(slivers, a_pipe_that_turns_and_flattens_has_a_true_error) {
    enum { FRAMES = 3 };
    random_seed(2);
    Model model = model_pipe(150);
    add_frames(&model, FRAMES);
    for (uint32_t frame = 0; frame < FRAMES; frame++) {
        Vec3 *points = model.points + frame * model.point_count;
        for (uint32_t p = 0; p < model.point_count; p++) {
            points[p].x /= (float)(1 + frame * (p % 2));
        }
        turn_at_random(points, model.point_count);
    }
    const Lod *lod = reduce(&model, triangles(30), false);
    double largest = 0;
    for (uint32_t frame = 0; frame < FRAMES; frame++) {
        const Vec3 *points = model.points + frame * model.point_count;
        largest = fmax(largest, distances_between(model.lods, lod, points).largest);
    }
    cr_assert_geq(lod->error, largest);
    cr_assert_leq(lod->error, 1.12 * largest);
}

/* So many boxes overlap near the fan's hub that walks give up there. */
Test(slivers, a_disc_fanned_from_its_rim_stays_round) {
    enum { SIDES = 2000 };
    random_seed(3);
    Model model = model_empty();
    for (uint32_t i = 0; i < SIDES; i++) {
        add_point(&model, on_circle(i, SIDES, 1, 0));
    }
    for (uint32_t i = 2; i < SIDES; i++) {
        add_triangle(&model, 0, i - 1, i);
    }
    turn_at_random(model.points, model.point_count);
    const Lod *lod = reduce(&model, share(0.5), false);
    cr_assert_lt(lod->error, chord_gap(1, SIDES / 20));
    cr_assert_float_eq(lod->error, furthest_point(&model, lod), 5e-5);
}

Test(slivers, a_narrow_slit_that_a_lod_covers_is_measured) {
    enum { STRIPS = 200, MISSING = 77 };
    const float width = 1e-3F;
    random_seed(4);
    Model model = model_empty();
    for (uint32_t i = 0; i <= STRIPS; i++) {
        add_point(&model, (Vec3){(float)i * width, 0, 0});
        add_point(&model, (Vec3){(float)i * width, 1, 0});
        if (i < STRIPS && i != MISSING) {
            add_triangle(&model, 2 * i, 2 * i + 2, 2 * i + 3);
            add_triangle(&model, 2 * i, 2 * i + 3, 2 * i + 1);
        }
    }
    turn_at_random(model.points, model.point_count);
    Model sheet = model_empty();
    add_triangle(&sheet, 0, 2 * STRIPS, 2 * STRIPS + 1);
    add_triangle(&sheet, 0, 2 * STRIPS + 1, 1);

    Source source = source_create(job->arena, &model);
    float error = measure_largest(job->scratch, &source, &model, sheet.lods, INFINITY);
    cr_assert_float_eq(error, width / 2, width / 20, "%g", error);
}

static void assert_exact_walks(const Tree *tree, const Lod *lod, const Vec3 *points) {
    for (int i = 0; i < 50; i++) {
        const Corner *corners = lod->triangles[random_below(lod->triangle_count)].corners;
        Vec3 point =
            vec3_lerp(points[corners[0].point], points[corners[2].point], random_between(0, 1));
        point.x += random_between(-0.02F, 0.02F);
        Lanes3 lanes = lanes3_of(point);
        Nearest nearest = tree_nearest(tree, &lanes, 0, 0);
        cr_assert_not(nearest.gave_up);
        cr_assert_float_eq(sqrtf(nearest.squared_distance[0]), distance_to_lod(point, lod, points),
                           1e-5);
    }
}

Test(slivers, walks_are_exact_as_triangles_move_and_go) {
    enum { SIDES = 1000, TRIANGLES = 2 * SIDES };
    random_seed(5);
    Model model = model_pipe(SIDES);
    turn_at_random(model.points, model.point_count);
    Source source = source_create(job->arena, &model);
    Lanes3 *positions = ARENA_NEW(job->arena, Lanes3, source.vertex_count);
    for (uint32_t v = 0; v < source.vertex_count; v++) {
        positions[v] = lanes3_of(model.points[source.point_of[v]]);
    }
    Tree tree = tree_create(job->arena, source.triples, TRIANGLES, positions);
    assert_exact_walks(&tree, model.lods, model.points);

    /* The last triangle crosses to the far side of the pipe. */
    Triangle *moved = &model.lods[0].triangles[TRIANGLES - 1];
    moved->corners[1].point = SIDES;
    Triple *triples = source_triples(job->arena, &source, model.lods);
    Lanes3 corners[3];
    triple_corners(triples[TRIANGLES - 1], positions, corners);
    tree_replace(&tree, TRIANGLES - 1, corners);
    Lanes3 inside = lanes3_blend(corners, lanes_of(0.4F), lanes_of(0.3F));
    cr_assert_eq(tree_nearest(&tree, &inside, 0, 0).triangles[0], TRIANGLES - 1);

    Lod kept = {.triangles = ARENA_NEW(job->arena, Triangle, SIDES)};
    for (uint32_t t = 0; t < TRIANGLES; t += 2) {
        kept.triangles[kept.triangle_count++] = model.lods[0].triangles[t];
        triples[t + 1].vertices[0] = NO_INDEX;
    }
    tree = tree_create(job->arena, triples, TRIANGLES, positions);
    assert_exact_walks(&tree, &kept, model.points);
}
