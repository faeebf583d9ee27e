/* Models that are empty, degenerate, tangled, vast or large. */
#include "lod/measure.h"

#include "shapes.h"

TestSuite(extremes, .init = fixture_start, .fini = fixture_finish);

Test(extremes, an_empty_model_gets_empty_lods) {
    Model model = model_empty();
    LodTarget targets[] = {share(0.5), error(0.1)};
    assert_ok(generate(job, &model, targets, 2, false));
    cr_assert_eq(model.lod_count, 3);
    cr_assert_eq(model.lods[2].triangle_count, 0);
    cr_assert_eq(model.lods[2].error, 0);
}

Test(extremes, the_last_triangle_stays) {
    Model model = model_grid(shape_plane, 1);
    const Lod *lod = reduce(&model, share(0.1), false);
    cr_assert_eq(lod->triangle_count, 1);
    cr_assert_float_eq(lod->error, sqrt(0.5), 0.05);
    cr_assert(has_warning("more triangles than were asked for"));
}

static Vec3 shape_dot(float u, float v) {
    return (Vec3){5, 0 * u, 0 * v};
}

static Vec3 shape_line(float u, float v) {
    return (Vec3){u + 0.1F * v, 0, 0};
}

Test(extremes, triangles_with_no_area_are_reduced_too) {
    for (int fast = 0; fast < 2; fast++) {
        Model dot = model_grid(shape_dot, 3);
        cr_assert_eq(reduce(&dot, share(0.5), fast)->triangle_count, 1);
        cr_assert_eq(dot.lods[1].error, 0);
        Model line = model_grid(shape_line, 3);
        cr_assert_leq(reduce(&line, share(0.5), fast)->triangle_count, 9);
        cr_assert_leq(line.lods[1].error, 0.4);
    }
}

Test(extremes, the_scale_does_not_matter) {
    Model unit = model_grid(shape_hills, 5);
    Lod expected = *reduce(&unit, share(0.4), false);
    const float scales[] = {0x1p48F, 0x1p-80F};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        Model model = model_grid(shape_hills, 5);
        for (uint32_t p = 0; p < model.point_count; p++) {
            model.points[p] = vec3_scale(model.points[p], scales[i]);
        }
        Lod lod = *reduce(&model, share(0.4), false);
        lod.error /= scales[i];
        assert_same_lod(&lod, &expected);
    }
}

Test(extremes, a_hub_of_many_triangles_is_reduced_from_its_rim) {
    enum { SPOKES = 300 };
    Model model = model_empty();
    add_point(&model, (Vec3){0, 0, 1});
    for (uint32_t i = 0; i < SPOKES; i++) {
        add_point(&model, shape_ring((float)i / SPOKES, 0));
        add_triangle(&model, 0, 1 + i, 1 + (i + 1) % SPOKES);
    }
    const Lod *lod = reduce(&model, triangles(20), false);
    cr_assert_eq(lod->triangle_count, 20);
    cr_assert_lt(lod->error, 0.05); /* 20 equal chords would leave 0.017 */
}

Test(extremes, a_heap_of_one_triangle_ends_with_a_warning) {
    Model model = model_grid(shape_plane, 1);
    for (int i = 0; i < 1500; i++) {
        add_triangle(&model, 0, 1, 3);
    }
    cr_assert_gt(reduce(&model, share(0.5), false)->triangle_count, 751);
    cr_assert(has_warning("more triangles than were asked for"));
}

Test(extremes, random_tangles_reach_their_targets_with_honest_errors) {
    for (uint32_t seed = 1; seed <= 12; seed++) {
        random_seed(seed);
        Model model = model_empty();
        for (int i = 0; i < 24; i++) {
            add_point(&model, (Vec3){(float)random_below(4), (float)random_below(4),
                                     random_between(0, (float)(seed % 3))});
        }
        for (int i = 0; i < 40; i++) {
            uint32_t a = random_below(24);
            uint32_t b = random_below(24);
            Triangle *triangle = add_triangle(&model, a, b, random_below(24));
            triangle->part = random_below(2);
            triangle->corners[random_below(3)].uv.u = random_between(-1e6F, 1e6F);
        }
        if (seed % 2) {
            add_frames(&model, 2);
        }
        const Lod *lod = reduce(&model, share(0.25), seed % 4 == 0);
        cr_assert(lod->triangle_count > 0 && lod->triangle_count <= 10);
        cr_assert_leq(distances_between(model.lods, lod, model.points).largest, lod->error + 1e-4);
    }
}

Test(extremes, a_large_mesh_takes_the_rough_pass) {
    Model model = model_grid(shape_hills, 130);
    const Lod *lod = reduce(&model, share(0.5), false);
    cr_assert(lod->triangle_count > 16800 && lod->triangle_count <= 16900);
    cr_assert_lt(lod->error, 1e-3);
    for (uint32_t p = 0; p < model.point_count; p += 499) {
        cr_assert_leq(distance_to_lod(model.points[p], lod, model.points), lod->error);
    }
}

Test(extremes, a_large_triangle_that_covers_a_hole_in_a_large_mesh_is_measured) {
    enum { CELLS = 130, SIDE = CELLS + 1, HOLE_COLUMN = 71, HOLE_ROW = 17, HOLE_CELLS = 6 };
    Model model = model_grid(shape_plane, CELLS);
    Lod *full = model.lods;
    uint32_t kept = 0;
    for (uint32_t t = 0; t < full->triangle_count; t++) {
        uint32_t column = t / 2 % CELLS - HOLE_COLUMN;
        uint32_t row = t / 2 / CELLS - HOLE_ROW;
        if (column >= HOLE_CELLS || row >= HOLE_CELLS) {
            full->triangles[kept++] = full->triangles[t];
        }
    }
    full->triangle_count = kept;
    Model square = model_empty();
    add_triangle(&square, 0, CELLS, SIDE * SIDE - 1);
    add_triangle(&square, 0, SIDE * SIDE - 1, CELLS * SIDE);

    Source source = source_create(job->arena, &model);
    float error = measure_largest(job->scratch, &source, &model, square.lods, INFINITY);
    double to_the_rim = HOLE_CELLS / 2.0 / CELLS;
    cr_assert_float_eq(error, to_the_rim, to_the_rim / 10, "%g", error);
}
