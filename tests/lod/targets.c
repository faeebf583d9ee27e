/* What a caller may ask for, and what is promised in return. */
#include "shapes.h"

TestSuite(targets, .init = fixture_start, .fini = fixture_finish);

Test(targets, lods_come_finest_first) {
    for (int fast = 0; fast < 2; fast++) {
        Model model = model_grid(shape_ring, 10);
        LodTarget targets[] = {triangles(31), share(0.5), share(0.29)};
        assert_ok(generate(job, &model, targets, 3, fast));
        cr_assert_eq(model.lod_count, 4);
        const uint32_t most[] = {200, 100, 58, 31};
        for (uint32_t i = 1; i < 4; i++) {
            cr_assert_leq(model.lods[i].triangle_count, most[i]);
            cr_assert_geq(model.lods[i].triangle_count, most[i] - 3);
        }
    }
    cr_assert_eq(job->warning_count, 0);
}

Test(targets, a_generous_target_changes_nothing) {
    Model model = model_grid(shape_hills, 3);
    assert_same_lod(reduce(&model, share(1), false), &model.lods[0]);
    assert_same_lod(reduce(&model, triangles(1e30), false), &model.lods[0]);
    assert_same_lod(reduce(&model, error(0), false), &model.lods[0]);
    assert_ok(generate(job, &model, NULL, 0, false));
    cr_assert_eq(model.lod_count, 1);
}

Test(targets, an_error_target_is_kept_and_used) {
    for (int fast = 0; fast < 2; fast++) {
        Model model = model_grid(shape_hills, 9); /* of size 1 */
        LodTarget targets[] = {error(0.06), error(0.02)};
        assert_ok(generate(job, &model, targets, 2, fast));
        for (uint32_t i = 1; i < 3; i++) {
            const Lod *lod = &model.lods[i];
            cr_assert_leq(lod->error, targets[2 - i].value);
            cr_assert_gt(lod->error, targets[2 - i].value / 2);
            cr_assert_leq(distances_between(model.lods, lod, model.points).largest, lod->error);
        }
    }
}

Test(targets, counts_and_errors_keep_their_places) {
    Model model = model_grid(shape_hills, 6);
    LodTarget targets[] = {triangles(20), error(1e-4)};
    assert_ok(generate(job, &model, targets, 2, false));
    cr_assert_leq(model.lods[1].triangle_count, 20);
    assert_same_lod(&model.lods[2], &model.lods[1]);
}

Test(targets, simplifying_keeps_the_size_and_passes_its_error_on) {
    Model source = model_grid(shape_ring, 8);
    Model model = simplified(asset_of(&source), triangles(64), false);
    cr_assert_leq(model.lods[0].triangle_count, 64);
    cr_assert_float_eq(model.source_size, 2.8, 1e-5);
    cr_assert_eq(source.lods[0].triangle_count, 128);
    cr_assert_eq(source.points[0].x, shape_ring(0, 0).x);

    const Lod *lod = reduce(&model, share(0.5), false);
    cr_assert_leq(lod->triangle_count, 32);
    cr_assert_leq(distances_apart(source.lods, source.points, lod, model.points).largest,
                  lod->error);
}

static void assert_cuts_match(Model *source, bool fast, const uint32_t *counts, size_t size) {
    const Asset *asset = asset_of(source);
    const LodSequence *sequence = lod_sequence_create(job, asset, source, fast);
    for (size_t i = 0; i < size; i++) {
        Model cut = lod_sequence_cut(job, sequence, counts[i]);
        Model direct = simplified(asset, triangles(counts[i]), fast);
        assert_same_lod(cut.lods, direct.lods);
        for (uint32_t p = 0; p < source->frame_count * source->point_count; p++) {
            cr_assert_eq(vec3_distance(cut.points[p], direct.points[p]), 0);
        }
        cr_assert_eq(cut.source_size, model_size(job->scratch, source));
    }
}

Test(targets, a_sequence_cuts_to_what_simplifying_gives) {
    Model model = model_grid(shape_hills, 4);
    add_frames(&model, 3);
    const uint32_t counts[] = {9, 32, 31, 1000, 0};
    assert_cuts_match(&model, false, counts, COUNT_OF(counts));
    assert_cuts_match(&model, true, counts, COUNT_OF(counts));
    Model empty = model_empty();
    assert_cuts_match(&empty, false, counts, 1);
}

Test(targets, a_sequence_estimates_the_picture_error) {
    Model source = model_grid(shape_ring, 8);
    for (int fast = 0; fast < 2; fast++) {
        const LodSequence *sequence = lod_sequence_create(job, asset_of(&source), &source, fast);
        cr_assert_eq(lod_sequence_picture(sequence, 128).outline, 0);
        PictureError measured = lod_sequence_cut(job, sequence, 50).lods[0].picture;
        PictureError estimate = lod_sequence_picture(sequence, 50);
        cr_assert_float_eq(estimate.outline, measured.outline, 0.25 * measured.outline);
        cr_assert_float_eq(estimate.color, measured.color, 0.25 * measured.color);
    }
}

Test(targets, wrong_targets_are_refused) {
    Model model = model_grid(shape_plane, 2);
    const double values[] = {-1, NAN, INFINITY};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        LodTarget target = share(values[i]);
        cr_assert_not(generate(job, &model, &target, 1, false));
        assert_error("negative, NaN or infinite");
    }
    LodTarget many[LIMIT_LODS] = {0};
    cr_assert_not(generate(job, &model, many, LIMIT_LODS, false));
    assert_error("the limit is 7");
    cr_assert_eq(model.lod_count, 1);
}

static bool reduce_in_job(Job *inner, void *model) {
    const LodTarget targets[] = {share(0.5), error(0.3)};
    return lod_generate(inner, asset_of(model), model, (LodRequest){targets, 2, true, false});
}

Test(targets, running_out_of_memory_is_an_error) {
    Model source = model_grid(shape_hills, 2);
    bool succeeded = false;
    for (size_t fail_at = 1; !succeeded; fail_at += 3 + fail_at / 8) {
        Job inner;
        job_init(&inner);
        inner.budget.fail_at = fail_at;
        Model model = source;
        succeeded = job_run(&inner, reduce_in_job, &model);
        cr_assert_eq(inner.error.code, succeeded ? ERROR_NONE : ERROR_MEMORY);
        job_free(&inner);
    }
}
