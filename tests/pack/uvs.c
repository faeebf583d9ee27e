/* Textures that repeat more often than 16-bit UVs can hold. */
#include "base/intern.h"
#include "packed/packed.h"

TestSuite(uvs, .init = fixture_start, .fini = fixture_finish);

/* Maps the texture onto the plane, so that any point's right UV is known. */
static Model tiled(Model sheet, float repeats) {
    for (const Lod *lod = sheet.lods; lod < sheet.lods + sheet.lod_count; lod++) {
        for (uint32_t i = 0; i < 3 * lod->triangle_count; i++) {
            Corner *corner = &lod->triangles[i / 3].corners[i % 3];
            Vec3 point = sheet.points[corner->point];
            corner->uv = (Uv){point.x * repeats + 0.3F, point.y * repeats + 0.1F};
        }
    }
    return sheet;
}

static Model unpacked(const Played *played) {
    Asset asset;
    assert_ok(unpack_asset(job, "made.up", &played->file, &asset));
    return asset.models[0];
}

static Vec3 corner_point(const Model *model, const Triangle *triangle, int c) {
    return model->points[triangle->corners[c % 3].point];
}

static bool shows_tiling(const Model *model, const Triangle *triangle, float repeats) {
    Vec3 origin = corner_point(model, triangle, 0);
    Uv start = triangle->corners[0].uv;
    float worst = max_float(fabsf(remainderf(start.u - origin.x * repeats - 0.3F, 1)),
                            fabsf(remainderf(start.v - origin.y * repeats - 0.1F, 1)));
    for (int c = 1; c < 3; c++) {
        Vec3 side = vec3_scale(vec3_sub(corner_point(model, triangle, c), origin), repeats);
        worst = max_float(worst, fabsf(triangle->corners[c].uv.u - start.u - side.x));
        worst = max_float(worst, fabsf(triangle->corners[c].uv.v - start.v - side.y));
    }
    return worst < 0.005F;
}

static uint32_t count_wrong(const Model *model, uint32_t lod, float repeats) {
    uint32_t count = 0;
    for (uint32_t t = 0; t < model->lods[lod].triangle_count; t++) {
        count += !shows_tiling(model, &model->lods[lod].triangles[t], repeats);
    }
    return count;
}

/* A T-junction would add to the length of the edges that only one triangle has. */
static void assert_whole_square(const Model *model, uint32_t index, float side) {
    const Lod *lod = &model->lods[index];
    Interner edges = {.arena = job->arena};
    double area = 0, border = 0;
    for (const Triangle *t = lod->triangles; t < lod->triangles + lod->triangle_count; t++) {
        for (int c = 0; c < 3; c++) {
            Vec3 from = corner_point(model, t, c), to = corner_point(model, t, c + 1);
            Vec3 edge[2] = {from, to}, opposite[2] = {to, from};
            intern(&edges, edge, sizeof edge, NULL);
            bool is_shared = intern_find(&edges, opposite, sizeof opposite) != NULL;
            border += (is_shared ? -1 : 1) * (double)vec3_distance(from, to);
            area += vec3_cross(from, to).z / 2;
        }
    }
    cr_assert_float_eq(area, side * side, 1e-3);
    cr_assert_float_eq(border, 4 * side, 1e-3);
}

static Played play_exactly(Model model) {
    model.precision.grid = 1.0F / 1024;
    Asset asset = asset_of(model);
    return play_asset(&asset, (PackOptions){.tolerance = 2e-4F});
}

Test(uvs, a_triangle_is_cut_and_shows_the_same_picture_in_one_draw_call) {
    Model source = tiled(sheet_model(1), 1000.5F);
    Played played = play_exactly(source);
    Model model = unpacked(&played);
    cr_assert_eq(played.model->part_count, 1);
    cr_assert_eq(model.lods[0].triangle_count, 32);
    cr_assert_eq(count_wrong(&model, 0, 1000.5F), 0);
    assert_whole_square(&model, 0, 1);
    cr_assert(has_warning("triangle 0: its texture repeats") && has_warning("2 triangles had to"));
    cr_assert_eq(source.lods[0].triangles[0].corners[0].uv.u, 0.3F);
}

Test(uvs, what_fits_is_left_alone) {
    cr_assert_eq(play_model(tiled(sheet_model(1), 255.5F)).model->vertex_count, 4);
    Model whole = sheet_model(1); /* whole numbers need no fine step */
    whole.lods[0].triangles[0].corners[0].uv.u = -60000;
    cr_assert_eq(play_model(whole).model->lods[0].triangle_count, 2);
    cr_assert_eq(job->warning_count, 0);
}

Test(uvs, neighbours_across_a_seam_are_cut_to_match) {
    Model source = tiled(sheet_model(2), 1);
    for (int c = 0; c < 3; c++) {
        source.lods[0].triangles[3].corners[c].uv.u *= 900;
    }
    Played played = play_exactly(source);
    Model model = unpacked(&played);
    cr_assert(has_warning("triangle 3: ") && has_warning("1 triangle had to be cut"));
    assert_whole_square(&model, 0, 2);
}

Test(uvs, a_coarse_level_may_be_all_that_needs_cutting) {
    Model source = sheet_model(4);
    add_coarse_lod(&source, 4, 0);
    Played played = play_exactly(tiled(source, 100.5F));
    Model model = unpacked(&played);
    cr_assert(model.lods[0].triangle_count == 32 && model.lods[1].triangle_count == 8);
    cr_assert_eq(count_wrong(&model, 1, 100.5F), 0);
    assert_whole_square(&model, 1, 4);
    cr_assert(has_warning("triangle 0 of level of detail 1"));
}

Test(uvs, new_points_follow_the_frames) {
    Model source = tiled(sheet_model(1), 600.5F);
    animate_points(&source, 3, slide);
    Played played = play_model(source);
    cr_assert_gt(played.model->lods[0].triangle_count, 2);
    mbj_play(played.player, 0, 2 * MBJ_ONE, 0, played.pose);
    for (uint32_t v = 0; v < played.model->vertex_count; v++) {
        cr_assert_float_eq(unpack_position(played.pose, v).z, 2, 0.005);
    }
}

Test(uvs, new_points_follow_the_joint) {
    Model source = tiled(sheet_model(1), 600.5F);
    add_chain(&source, 1, 1, 2);
    add_translation_key(&source, 0, 1, (Vec3){0, 0, 3});
    Played played = play_model(source);
    cr_assert_gt(played.model->lods[0].triangle_count, 2);
    mbj_play(played.player, 0, MBJ_ONE, 0, played.pose);
    for (uint32_t v = 0; v < played.model->vertex_count; v++) {
        cr_assert_float_eq(unpack_position(played.pose, v).z, 3, 0.002);
    }
}

Test(uvs, a_triangle_between_joints_keeps_its_shape_and_not_its_uvs) {
    Model source = tiled(sheet_model(2), 600.5F);
    add_chain(&source, 2, 1, 2);
    add_random_keys(&source, 1);
    Played played = play_model(source);
    cr_assert(has_warning("4 triangles had to be cut up; 4 triangles could not be cut"));
    cr_assert_gt(played.model->lods[0].triangle_count, 8);
}

Test(uvs, a_wild_uv_spoils_one_triangle) {
    Model source = tiled(sheet_model(2), 1);
    source.lods[0].triangles[5].corners[1].uv.v = -999999;
    Played played = play_exactly(source);
    Model model = unpacked(&played);
    cr_assert(model.lods[0].triangle_count == 8 && count_wrong(&model, 0, 1) == 1);
    cr_assert(has_warning("triangle 5: ") && has_warning("1 triangle could not be cut"));
}

Test(uvs, whole_repeats_come_off_a_triangle_that_is_too_far_away) {
    Asset asset = asset_of(tiled(sheet_model(1), 1));
    asset.materials[0].texture = add_texture(&asset, PIXELS_PNG, 4096, 4096, 1, 4);
    asset.models[0].lods[0].triangles[0].corners[0].uv.v = 1.0F / 4096;
    for (int c = 0; c < 3; c++) {
        asset.models[0].lods[0].triangles[1].corners[c].uv = (Uv){999990.25F + (float)c, 0};
    }
    vertex_at(play_asset(&asset, (PackOptions){0}).model, 2.25F, 0);
    cr_assert(has_warning("1 triangle had whole repeats taken off"));
}

/* Each of the 18 triangles needs 64 x 64 pieces. */
Test(uvs, cutting_stops_before_the_model_grows_out_of_all_measure) {
    Played played = play_model(tiled(sheet_model(3), 16000.5F));
    cr_assert_eq(played.model->lods[0].triangle_count, 18 + 65536);
    cr_assert(has_warning("16 triangles had to be cut up; 2 triangles could not"));
}
