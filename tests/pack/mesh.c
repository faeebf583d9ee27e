/* What the packer keeps of a mesh, and how it splits and shares it. */
#include "packed/packed.h"

#include <string.h>

TestSuite(mesh, .init = fixture_start, .fini = fixture_finish);

static Corner *corner_at(Model *model, uint32_t index) {
    return &model->lods[0].triangles[index / 3].corners[index % 3];
}

Test(mesh, equal_corners_weld) {
    cr_assert_eq(play_model(sheet_model(4)).model->vertex_count, 25);
}

Test(mesh, more_than_65535_vertices_are_split_into_parts) {
    Model model = sheet_model(110);
    for (uint32_t i = 0; i < 3 * model.lods[0].triangle_count; i++) {
        corner_at(&model, i)->color[0] = (uint8_t)(i % 251);
    }
    model.has_colors = true;
    Played played = play_model(model);
    const mbj_model *packed = played.model;
    cr_assert_eq(packed->part_count, 2);
    cr_assert_gt(packed->vertex_count, 65535);
    cr_assert_str_eq(packed->parts[1].name, "all");
    double area = 0;
    for (const mbj_part *part = packed->parts; part < packed->parts + 2; part++) {
        for (uint32_t i = 0; i < part->index_ranges[0].count; i += 3) {
            Vec3 p[3];
            for (uint32_t c = 0; c < 3; c++) {
                p[c] = unpack_position(packed->rest,
                                       part->vertices.first +
                                           packed->indices[part->index_ranges[0].first + i + c]);
            }
            area += vec3_cross(vec3_sub(p[1], p[0]), vec3_sub(p[2], p[0])).z / 2;
        }
    }
    cr_assert_float_eq(area, 110 * 110, 60);

    Asset asset = asset_of(model);
    cr_assert_not(
        pack_asset(job, &asset, &(PackOptions){.normals = NORMALS_DERIVE}, &played.packed));
    assert_error("more than 65535 vertices");
}

Test(mesh, parts_are_split_to_fit_the_joint_limit) {
    Model model = sheet_model(8);
    add_chain(&model, 8, 2, 1);
    Asset asset = asset_of(model);
    Played played = play_asset(&asset, (PackOptions){.max_joints = 3});
    cr_assert_gt(played.model->part_count, 2);
    for (int p = 0; p < played.model->part_count; p++) {
        cr_assert_leq(played.model->parts[p].joint_count, 3);
    }
    assert_same_triangles(played.model->rest, &model, MOMENT_REST, 0.016F);

    cr_assert_not(pack_asset(job, &asset, &(PackOptions){.max_joints = 2}, &played.packed));
    assert_error("it follows 3 joints, and --max-joints is 2");
}

Test(mesh, uvs_far_outside_the_texture_keep_their_precision) {
    Model model = sheet_model(1);
    for (uint32_t i = 0; i < 6; i++) {
        corner_at(&model, i)->uv.u += i < 3 ? -900.3F : 700.7F;
    }
    const mbj_model *packed = play_model(model).model;
    cr_assert_eq(packed->part_count, 2);
    assert_near(unpack_position(packed->rest, vertex_at(packed, -899.3F, 0)), (Vec3){1, 0, 0},
                0.002F);
    assert_near(unpack_position(packed->rest, vertex_at(packed, 700.7F, 1)), (Vec3){0, 1, 0},
                0.002F);
}

Test(mesh, uvs_are_within_half_a_texel_of_the_largest_skin) {
    Asset asset = asset_of(sheet_model(7));
    Model *model = asset.models;
    Skin skins[] = {{"small", add_texture(&asset, PIXELS_PNG, 8, 8, 1, 4)},
                    {"large", add_texture(&asset, PIXELS_PNG, 16, 2048, 1, 4)}};
    model->skins = skins;
    model->skin_count = 2;
    asset.materials[0].texture = 0;
    const mbj_model *packed = play_asset(&asset, (PackOptions){0}).model;
    Uv uv = unpack_uv(packed, packed->parts, vertex_at(packed, 3.0F / 7, 0));
    cr_assert_float_eq(uv.u, 3.0 / 7, 0.5 / 2048);
}

Test(mesh, colours_survive) {
    Model model = sheet_model(2);
    model.has_colors = true;
    model.has_normals = false;
    for (uint32_t i = 0; i < 24; i++) {
        Corner *corner = corner_at(&model, i);
        memcpy(corner->color,
               (uint8_t[]){(uint8_t)(255 * corner->uv.u), 9, (uint8_t)(200 * corner->uv.v), 255},
               4);
    }
    const mbj_model *packed = play_model(model).model;
    cr_assert_arr_eq(packed->colors + 4 * vertex_at(packed, 1, 0.5F),
                     ((uint8_t[]){255, 9, 100, 255}), 4);
    cr_assert_null(packed->rest->normals);
}

Test(mesh, table_normals_are_within_10_degrees_and_axes_are_exact) {
    Model model = sheet_model(12);
    Vec3 normals[169] = {{0, -1, 0}};
    for (int p = 1; p < 169; p++) {
        normals[p] = vec3_normalize(
            (Vec3){random_between(-1, 1), random_between(-1, 1), random_between(-1, 1)});
    }
    for (uint32_t i = 0; i < 3 * 288; i++) {
        corner_at(&model, i)->normal = normals[corner_at(&model, i)->point];
    }
    const mbj_model *packed = play_model(model).model;
    for (int p = 0; p < 169; p++) {
        uint32_t vertex = vertex_at(packed, model.points[p].x / 12, model.points[p].y / 12);
        assert_near(unpack_normal(packed->rest, vertex), normals[p],
                    p ? (float)(10 * PI / 180) : 0);
    }
}

/* A roof of one wide and one narrow slope. Weighting faces by area would lean toward the wide. */
static Vec3 roof(Vec3 rest, uint32_t frame) {
    const Vec3 profile[] = {{-4, 0, -4}, {0, 0, 0}, {0.5F, 0, -0.5F}};
    return vec3_add(profile[(int)rest.x], (Vec3){0, rest.y, (float)frame});
}

Test(mesh, normals_are_the_mean_of_unit_face_normals) {
    for (NormalMode mode = NORMALS_TABLE; mode <= NORMALS_DERIVE; mode++) {
        Model model = sheet_model(2);
        animate_points(&model, 2, roof);
        Asset asset = asset_of(model);
        Played played = play_asset(&asset, (PackOptions){.normals = mode, .tolerance = 0.002F});
        mbj_play(played.player, 0, MBJ_ONE, 0, played.pose);
        assert_near(unpack_normal(played.pose, vertex_at(played.model, 0.5F, 0.5F)),
                    (Vec3){0, 0, 1}, 0.05F);
        assert_near(unpack_normal(played.pose, vertex_at(played.model, 0, 0)),
                    (Vec3){-0.7071F, 0, 0.7071F}, mode == NORMALS_TABLE ? 0.17F : 0.03F);
    }
}

Test(mesh, a_static_model_can_derive_its_normals) {
    Asset asset = asset_of(sheet_model(2));
    corner_at(asset.models, 0)->normal = (Vec3){1, 0, 0};
    corner_at(asset.models, 3)->uv.u = 0.25F;
    const mbj_model *packed = play_asset(&asset, (PackOptions){.normals = NORMALS_DERIVE}).model;
    for (uint32_t v = 0; v < packed->vertex_count; v++) {
        assert_near(unpack_normal(packed->rest, v), (Vec3){0, 0, 1}, 0.02F);
    }
}

Test(mesh, a_point_with_too_many_faces_gets_stored_normals) {
    Model model = sheet_model(12);
    for (uint32_t t = 0; t < 288; t++) {
        model.lods[0].triangles[t] = model.lods[0].triangles[0];
    }
    animate_points(&model, 1, slide);
    Played played = play_model(model);
    cr_assert(has_warning("triangles meet at one vertex"));
    mbj_play(played.player, 0, 0, 0, played.pose);
    assert_near(unpack_normal(played.pose, 0), (Vec3){0, 0, 1}, 0);
}

Test(mesh, faces_at_points_that_share_a_position_count_together) {
    Model model = sheet_model(12);
    Triangle *triangles = model.lods[0].triangles;
    const Triangle halves[2] = {triangles[0], triangles[100]};
    for (int c = 0; c < 3; c++) {
        model.points[halves[1].corners[c].point] = model.points[halves[0].corners[c].point];
    }
    for (uint32_t t = 0; t < 288; t++) {
        triangles[t] = halves[t % 2];
    }
    Asset asset = asset_of(model);
    const mbj_model *packed = play_asset(&asset, (PackOptions){.normals = NORMALS_DERIVE}).model;
    assert_near(unpack_normal(packed->rest, 0), (Vec3){0, 0, 1}, 0);
    cr_assert(has_warning("triangles meet at one vertex"));
}

Test(mesh, faces_at_a_point_of_a_coarse_lod_count_too) {
    Model model = sheet_model(12);
    Lod *coarse = &model.lods[model.lod_count++];
    while (coarse->triangle_count < 280) {
        *ARENA_PUSH(job->arena, coarse->triangles, coarse->triangle_count) =
            model.lods[0].triangles[0];
    }
    animate_points(&model, 1, slide);
    Played played = play_model(model);
    mbj_play(played.player, 0, 0, 1, played.pose);
    assert_near(unpack_normal(played.pose, vertex_at(played.model, 0, 0)), (Vec3){0, 0, 1}, 0);
    cr_assert(has_warning("triangles meet at one vertex"));
}

Test(mesh, a_crowded_vertex_keeps_its_triangles_and_the_others) {
    Model model = sheet_model(16);
    for (uint32_t t = 0; t < 512; t++) {
        if (t % 3 != 0) {
            model.lods[0].triangles[t].corners[0] = *corner_at(&model, 0);
        }
    }
    assert_same_triangles(play_model(model).model->rest, &model, MOMENT_REST, 0.032F);
}

Test(mesh, triangles_that_each_need_a_part_are_all_kept) {
    Model model = sheet_model(20);
    for (uint32_t t = 0; t < 800; t++) {
        for (uint32_t c = 0; c < 3; c++) {
            corner_at(&model, 3 * t + c)->uv.u += 1000 * (float)t;
        }
    }
    const mbj_model *packed = play_model(model).model;
    cr_assert_eq(packed->part_count, 800);
    assert_same_triangles(packed->rest, &model, MOMENT_REST, 0.04F);
}

Test(mesh, points_that_move_as_one_decode_as_one) {
    Model model = sheet_model(4);
    model.points[6] = model.points[18];
    animate_points(&model, 9, ripple);
    Played played = play_model(model);
    for (uint32_t frame = 0; frame < 9; frame++) {
        mbj_play(played.player, 0, frame * MBJ_ONE, 0, played.pose);
        assert_near(unpack_position(played.pose, vertex_at(played.model, 0.25F, 0.25F)),
                    unpack_position(played.pose, vertex_at(played.model, 0.75F, 0.75F)), 0);
    }
}

static size_t geometry_bytes(uint32_t copies) {
    Asset asset = asset_of(sheet_model(1));
    asset.model_count = 0;
    for (uint32_t m = 0; m < copies; m++) {
        Model model = sheet_model(12);
        model.precision.grid = 1;
        for (uint32_t p = 0; p < model.point_count; p++) {
            model.points[p].z = (float)(p * p % 17 + 1000 * m);
        }
        *ARENA_PUSH(job->arena, asset.models, asset.model_count) = model;
    }
    Played played = play_asset(&asset, (PackOptions){0});
    return unpack_sections(&played.file).geometry;
}

Test(mesh, a_piece_that_two_models_hold_is_stored_once) {
    cr_assert_gt(geometry_bytes(1), 500);
    cr_assert_lt(geometry_bytes(2), geometry_bytes(1) + 60);
}

Test(mesh, a_model_without_triangles_keeps_its_name_and_clips) {
    for (int is_skinned = 0; is_skinned < 2; is_skinned++) {
        Model model = sheet_model(2);
        if (is_skinned) {
            add_chain(&model, 2, 1, 5);
            add_random_keys(&model, 1);
        } else {
            animate_points(&model, 5, slide);
        }
        model.lods[0].triangle_count = 0;
        Played played = play_model(model);
        mbj_play(played.player, 0, MBJ_ONE / 2, 0, played.pose);
        cr_assert_str_eq(played.model->name, "sheet");
        cr_assert_eq(played.model->clip_count, 1);
        cr_assert_eq(played.model->vertex_count, 0);
    }
}
