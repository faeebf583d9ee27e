/* What a reduced surface keeps: its shape in motion, its seams, its borders and its texture. */
#include "shapes.h"

#include <string.h>

TestSuite(surface, .init = fixture_start, .fini = fixture_finish);

static Vec3 lod_normal(const Model *model, const Triangle *triangle) {
    const Corner *corners = triangle->corners;
    return triangle_normal(model->points[corners[0].point], model->points[corners[1].point],
                           model->points[corners[2].point]);
}

Test(surface, a_plane_keeps_its_outline_texture_and_facing) {
    Model model = model_grid(shape_plane, 8);
    const Lod *lod = reduce(&model, triangles(6), false);
    cr_assert_lt(lod->error, 1e-4);
    for (uint32_t i = 0; i < 3 * lod->triangle_count; i++) {
        const Corner *corner = &lod->triangles[i / 3].corners[i % 3];
        cr_assert_eq(corner->uv.u, model.points[corner->point].x);
        cr_assert_eq(corner->uv.v, model.points[corner->point].y);
        cr_assert_geq(lod_normal(&model, &lod->triangles[i / 3]).z, 0);
    }
}

Test(surface, the_error_is_the_largest_distance_in_any_frame) {
    Model model = model_grid(shape_hills, 6);
    add_frames(&model, 6);
    random_seed(3);
    for (uint32_t i = 0; i < model.frame_count * model.point_count; i++) {
        model.points[i].z += random_between(0, i / model.point_count == 4 ? 0.2F : 0.02F);
    }
    const Lod *lod = reduce(&model, share(0.3), false);
    double largest = 0;
    for (uint32_t frame = 0; frame < model.frame_count; frame++) {
        const Vec3 *points = model.points + frame * model.point_count;
        largest = fmax(largest, distances_between(model.lods, lod, points).largest);
    }
    cr_assert_geq(lod->error, largest);
    cr_assert_leq(lod->error, 1.12 * largest);
}

enum { SPIKE = 3 * 9 + 5 }; /* a point within a grid of 8 cells */

Test(surface, what_only_later_frames_show_is_kept) {
    Model model = model_grid(shape_plane, 8);
    add_frames(&model, 4);
    model.points[3 * model.point_count + SPIKE].z = 0.4F;
    const Lod *lod = reduce(&model, share(0.25), false);
    cr_assert(draws_point(lod, SPIKE));
    cr_assert_lt(lod->error, 1e-3);
}

Test(surface, what_only_a_joint_shows_is_kept) {
    Model model = model_grid(shape_plane, 8);
    add_joints(&model, 600, 0.4F); /* more moments than are measured */
    model.influences[SPIKE].joints[0] = 1;
    cr_assert(draws_point(reduce(&model, share(0.25), false), SPIKE));
    cr_assert_lt(model.lods[1].error, 1e-3);

    /* Two triangles cannot hold the spike, and the last frame shows it. */
    const Lod *lod = reduce(&model, triangles(2), false);
    Poser poser = poser_create(job->arena, &model);
    const Vec3 *points = poser_pose(&poser, (Moment){0, 599});
    cr_assert_geq(lod->error, distances_between(model.lods, lod, points).largest);
}

static Vec3 shape_first_arc(float u, float v) {
    return shape_ring(u / 2, v);
}

static Vec3 shape_second_arc(float u, float v) {
    return shape_ring(0.5F + u / 2, v);
}

/* A closed ring in two parts with points of their own, each corner marked with its part. */
static Model model_two_arcs(void) {
    Model model = model_grid(shape_first_arc, 8);
    add_grid(&model, shape_second_arc, 8, 1);
    model.has_normals = true;
    for (uint32_t i = 0; i < 3 * model.lods[0].triangle_count; i++) {
        Triangle *triangle = &model.lods[0].triangles[i / 3];
        Corner *corner = &triangle->corners[i % 3];
        triangle->piece = 7 + triangle->part;
        corner->normal = vec3_normalize(model.points[corner->point]);
        corner->color[0] = (uint8_t)corner->point;
        corner->uv_cycle = triangle->part * (1 + corner->point);
    }
    return model;
}

Test(surface, no_crack_opens_at_seams_or_between_parts) {
    for (int fast = 0; fast < 2; fast++) {
        Model model = model_two_arcs();
        cr_assert_eq(open_edge_count(model.lods, model.points), 0);
        cr_assert_eq(open_edge_count(reduce(&model, share(0.15), fast), model.points), 0);
    }
}

Test(surface, points_on_different_joints_that_move_alike_are_one_vertex) {
    Model model = model_two_arcs();
    add_joints(&model, 3, 0);
    for (uint32_t p = model.point_count / 2; p < model.point_count; p++) {
        model.influences[p] = (Influence){2, {1, 0}, {0.7F, 0.3F}};
    }
    cr_assert_eq(open_edge_count(reduce(&model, share(0.2), false), model.points), 0);
}

Test(surface, points_that_only_meet_at_rest_stay_apart) {
    Model model = model_grid(shape_plane, 4);
    add_grid(&model, shape_plane, 4, 0);
    add_joints(&model, 3, 1);
    for (uint32_t p = model.point_count / 2; p < model.point_count; p++) {
        model.influences[p].joints[0] = 1;
    }
    const Lod *lod = reduce(&model, triangles(8), false);
    Poser poser = poser_create(job->arena, &model);
    const Vec3 *points = poser_pose(&poser, (Moment){0, 2});
    cr_assert_lt(distances_between(model.lods, lod, points).largest, 1e-4);
}

Test(surface, corners_come_from_the_source_and_their_own_part) {
    Model model = model_two_arcs();
    const Lod *lod = reduce(&model, share(0.25), false);
    uint32_t reused_count = 0;
    for (uint32_t i = 0; i < 3 * lod->triangle_count; i++) {
        const Triangle *triangle = &lod->triangles[i / 3];
        const Corner *corner = &triangle->corners[i % 3];
        bool is_reused = false;
        bool has_its_cycle = false;
        for (uint32_t j = 0; j < 3 * model.lods[0].triangle_count; j++) {
            const Triangle *old = &model.lods[0].triangles[j / 3];
            const Corner *other = &old->corners[j % 3];
            bool is_same_place = old->part == triangle->part && other->uv.u == corner->uv.u &&
                                 other->uv.v == corner->uv.v && other->uv_cycle == corner->uv_cycle;
            has_its_cycle |= is_same_place;
            is_reused |= is_same_place && other->point == corner->point;
        }
        cr_assert(has_its_cycle);
        cr_assert_eq(triangle->piece, 7 + triangle->part);
        cr_assert_eq(corner->color[0], (uint8_t)corner->point);
        cr_assert_eq(corner->normal.x, vec3_normalize(model.points[corner->point]).x);
        reused_count += is_reused;
    }
    cr_assert_gt(reused_count, 0.85 * 3 * lod->triangle_count);
}

static Vec3 shape_wall(float u, float v) {
    return (Vec3){1, v, -u};
}

Test(surface, a_corner_stays_on_its_own_side_of_a_crease) {
    Model model = model_grid(shape_plane, 5);
    uint32_t first_wall_point = model.point_count;
    add_grid(&model, shape_wall, 5, 0);
    for (uint32_t i = 0; i < 3 * model.lods[0].triangle_count; i++) {
        model.lods[0].triangles[i / 3].corners[i % 3].uv = (Uv){0, 0}; /* no seam to go by */
    }
    add_frames(&model, 2);
    const Lod *lod = reduce(&model, triangles(6), false);
    for (uint32_t i = 0; i < 3 * lod->triangle_count; i++) {
        Vec3 normal = lod_normal(&model, &lod->triangles[i / 3]);
        bool is_wall_point = lod->triangles[i / 3].corners[i % 3].point >= first_wall_point;
        cr_assert_eq(is_wall_point ? normal.z : normal.x, 0);
    }
}

static void assert_rim_is_drawn(const Model *model) {
    for (uint32_t p = 0; p < model->point_count; p++) {
        Vec3 point = model->points[p];
        bool is_rim = point.x == 0 || point.x == 1 || point.y == 0 || point.y == 1;
        cr_assert_eq(draws_point(&model->lods[1], p), is_rim);
    }
}

Test(surface, a_room_keeps_its_borders_and_says_so) {
    for (int fast = 0; fast < 2; fast++) {
        Model model = model_grid(shape_hills, 6);
        model.keeps_borders = true;
        const Lod *lod = reduce(&model, triangles(4), fast);
        cr_assert_eq(lod->triangle_count, 22); /* a polygon of 24 sides */
        cr_assert_eq(open_edge_count(lod, model.points), 24);
        assert_rim_is_drawn(&model);
    }
    cr_assert_eq(job->warning_count, 1);
    cr_assert(has_warning("model.md2: a level of detail has more triangles"));
}

Test(surface, borders_that_stay_do_not_miss_an_error_target) {
    Model model = model_grid(shape_plane, 6);
    model.keeps_borders = true;
    cr_assert_eq(reduce(&model, error(0.01), false)->triangle_count, 22);
    cr_assert_eq(job->warning_count, 0);
}

Test(surface, a_room_keeps_the_rim_of_a_two_sided_sheet) {
    for (int fast = 0; fast < 2; fast++) {
        Model model = model_grid(shape_plane, 4);
        for (uint32_t t = 0; t < 32; t++) {
            const Corner *front = model.lods[0].triangles[t].corners;
            add_triangle(&model, front[2].point, front[1].point, front[0].point);
        }
        model.keeps_borders = true;
        reduce(&model, triangles(1), fast);
        assert_rim_is_drawn(&model);
    }
}

static Vec3 shape_blade(float u, float v) {
    return (Vec3){1.4F + 1.5F * u, 0.02F * v, 0};
}

Test(surface, a_thin_separate_part_survives) {
    Model model = model_grid(shape_ring, 12);
    add_grid(&model, shape_blade, 3, 0);
    const Lod *lod = reduce(&model, share(0.15), false);
    cr_assert_lt(distance_to_lod((Vec3){2.9F, 0.01F, 0}, lod, model.points), 0.02);
    cr_assert_lt(distance_to_lod((Vec3){1.4F, 0.01F, 0}, lod, model.points), 0.02);
}

Test(surface, a_mirror_line_in_the_texture_is_kept) {
    Model model = model_grid(shape_plane, 8);
    for (uint32_t i = 0; i < 3 * model.lods[0].triangle_count; i++) {
        Uv *uv = &model.lods[0].triangles[i / 3].corners[i % 3].uv;
        uv->u = fabsf(uv->u - 0.5F);
    }
    const Lod *lod = reduce(&model, triangles(8), false);
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        Box box = BOX_EMPTY;
        for (int c = 0; c < 3; c++) {
            box = box_add(box, model.points[lod->triangles[t].corners[c].point]);
        }
        cr_assert(box.max.x <= 0.5F || box.min.x >= 0.5F);
    }
}
