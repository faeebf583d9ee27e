/* What pictures measure, and what judging by them does for a reduction. */
#include "lod/reduce.h"

#include "base/partition.h"
#include "shapes.h"

TestSuite(pictures, .init = fixture_start, .fini = fixture_finish);

/* Gives the asset's material a texture whose left half is `left` and whose right half is `right`.
 */
static void add_texture(Asset *asset, Color left, Color right) {
    enum { WIDTH = 24, HEIGHT = 10 };
    Color *texels = ARENA_NEW(job->arena, Color, WIDTH * HEIGHT);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        texels[i] = i % WIDTH < WIDTH / 2 ? left : right;
    }
    *ARENA_PUSH(job->arena, asset->textures, asset->texture_count) =
        (Texture){.name = "halves", .image = {WIDTH, HEIGHT, (uint8_t *)texels}};
    asset->materials[0].texture = 0;
}

/* Of the unit square, against what is left when `edit` has had its way with it. */
static PictureError square_error(const Asset *asset, void (*edit)(ReducedMesh *reduced)) {
    const ReductionInput *input =
        reduction_input_create(job->arena, asset, asset->models, false, false);
    Reduction reduction = reduction_create(job->arena, input);
    edit(&reduction.reduced);
    return picture_error(job->scratch, &input->scene, reduction.wedges, &reduction.reduced, 2,
                         4096);
}

/* The half below the diagonal. It has a quarter of the left side and three quarters of the right.
 */
static void keep_lower_half(ReducedMesh *reduced) {
    reduced->faces[0] = FACE_GONE;
}

static void mirror_texture(ReducedMesh *reduced) {
    for (int wedge = 0; wedge < 6; wedge++) {
        reduced->uvs[wedge].u = 1 - reduced->uvs[wedge].u;
    }
}

static void turn_over(ReducedMesh *reduced) {
    for (LodFace *face = reduced->faces; face < reduced->faces + 2; face++) {
        *face = (LodFace){{face->vertices[1], face->vertices[0], face->vertices[2]},
                          {face->wedges[1], face->wedges[0], face->wedges[2]}};
    }
}

static const Color white = {{255, 255, 255, 255}};
static const Color black = {{0, 0, 0, 255}};

Test(pictures, outline_and_colour_are_shares_of_what_the_source_covers) {
    Model model = model_grid(shape_plane, 1);
    Asset *asset = asset_of(&model);
    add_texture(asset, white, black);
    PictureError error = square_error(asset, keep_lower_half);
    cr_assert_float_eq(error.outline, 0.5, 0.01);
    cr_assert_float_eq(error.color, sqrt(0.5 * 0.5 * 0.5), 0.01); /* half of it turns grey */

    error = square_error(asset, mirror_texture);
    cr_assert_eq(error.outline, 0);
    cr_assert_float_eq(error.color, 1, 0.05);
}

Test(pictures, materials_and_corners_tint_the_texture) {
    Model model = model_grid(shape_plane, 1);
    Asset *asset = asset_of(&model);
    add_texture(asset, white, black);
    asset->materials[0].diffuse[0] = asset->materials[0].diffuse[1] = 0;
    cr_assert_float_eq(square_error(asset, mirror_texture).color, sqrt(1.0 / 3), 0.03);
    model.has_colors = true;
    for (int i = 0; i < 6; i++) {
        model.lods[0].triangles[i / 3].corners[i % 3].color[2] = NEUTRAL_COLOR / 2;
    }
    cr_assert_float_eq(square_error(asset, mirror_texture).color, sqrt(1.0 / 3) / 2, 0.02);
}

Test(pictures, what_is_cut_out_or_culled_is_not_drawn) {
    Model model = model_grid(shape_plane, 1);
    Asset *asset = asset_of(&model);
    add_texture(asset, white, (Color){{0, 0, 0, 0}});
    asset->textures[0].is_clamped = true;
    cr_assert_gt(square_error(asset, turn_over).outline, 1.5);
    asset->materials[0].is_double_sided = true;
    cr_assert_lt(square_error(asset, turn_over).outline, 0.001);
    asset->materials[0].blend = BLEND_CUTOUT;
    cr_assert_float_eq(square_error(asset, keep_lower_half).outline, 0.75, 0.03);
}

Test(pictures, colours_count_more_where_texels_are_dense) {
    Model model = model_grid(shape_plane, 2);
    /* A quarter of the square keeps its UVs, and the rest has a ninth of that density. */
    for (uint32_t i = 6; i < 24; i++) {
        Uv *uv = &model.lods[0].triangles[i / 3].corners[i % 3].uv;
        *uv = (Uv){uv->u / 3, uv->v / 3};
    }
    const ReductionInput *input =
        reduction_input_create(job->arena, asset_of(&model), &model, false, false);
    cr_assert_eq(input->scene.importances[0], 8); /* three times the mean, squared, and limited */
    cr_assert_eq(input->scene.importances[7], 1);
}

static Vec3 shape_ball(float u, float v) {
    float around = 2 * (float)PI * fmodf(u, 1);
    float radius = v > 0 && v < 1 ? sinf((float)PI * v) : 0;
    return (Vec3){radius * cosf(around), radius * sinf(around), -cosf((float)PI * v)};
}

static double total_loss(const ViewSet *views, const Mesh *mesh) {
    const Pixel *pixels = view_set_draw(job->arena, views, mesh->wedges, &mesh->reduced).pixels;
    double loss = 0;
    for (uint32_t i = 0; i < views->pixel_count; i++) {
        loss += pixel_loss(pixels[i], views->reference[i]);
    }
    return loss * views->pixel_size * views->pixel_size / VIEWS_PER_SET;
}

Test(pictures, an_edit_is_judged_as_drawing_everything_again_would) {
    Model model = model_grid(shape_ring, 5);
    const ReductionInput *input =
        reduction_input_create(job->arena, asset_of(&model), &model, false, false);
    Reduction reduction = reduction_create(job->arena, input);
    Mesh mesh = mesh_create(job->arena, reduction.wedges, &reduction.reduced);
    PictureCost *cost = picture_cost_create(job->arena, &input->scene, &mesh, 7, 1, 1000);
    ViewSet views = view_set_create(job->arena, &input->scene, 7, 1000);
    random_seed(1);
    for (int edits = 0; edits < 12;) {
        Fan fan;
        Edit edit;
        uint32_t vertex = random_below(25);
        uint32_t target = (vertex + 1 + random_below(24)) % 25;
        if (!mesh_fan(&mesh, vertex, &fan) || !mesh_plan_move(&mesh, &fan, target, &edit)) {
            continue;
        }
        double before = total_loss(&views, &mesh);
        float growth = picture_cost_of_edit(cost, &fan, &edit, INFINITY);
        if (random_below(2)) {
            picture_cost_apply(cost, &fan, &edit);
            for (uint32_t i = 0; i < edit.count; i++) {
                mesh_set_face(&mesh, fan.faces[edit.members[i]], edit.faces[i]);
            }
            cr_assert_float_eq(growth, total_loss(&views, &mesh) - before, 0.002 * before + 1e-4);
            edits++;
        }
    }
}

static Vec3 shape_core(float u, float v) {
    return vec3_scale(shape_ball(u, v), 0.7F);
}

Test(pictures, what_is_hidden_goes_first) {
    Model model = model_grid(shape_ball, 6);
    add_grid(&model, shape_core, 6, 1);
    const Lod *lod = reduce(&model, triangles(64), false);
    uint32_t seen_count = 0;
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        seen_count += lod->triangles[t].part == 0;
    }
    cr_assert_geq(seen_count, 50); /* of 60 that have an area; an even share would be 32 */
}

static double volume_of(const Lod *lod, const Vec3 *points) {
    double volume = 0;
    for (const Triangle *t = lod->triangles; t < lod->triangles + lod->triangle_count; t++) {
        volume += vec3_dot(points[t->corners[0].point],
                           vec3_cross(points[t->corners[1].point], points[t->corners[2].point]));
    }
    return volume / 6;
}

Test(pictures, fitted_vertices_keep_a_ball_from_shrinking) {
    Model source = model_grid(shape_ball, 7);
    Asset *asset = asset_of(&source);
    add_texture(asset, white, black);
    Model model = simplified(asset, triangles(20), false);
    /* Twelve points on a sphere hold at most 0.61 of it. */
    double full = volume_of(source.lods, source.points);
    cr_assert_float_eq(volume_of(model.lods, model.points) / full, 1, 0.15, "%g",
                       volume_of(model.lods, model.points) / full);
    cr_assert_eq(open_edge_count(model.lods, model.points), 0);
    cr_assert_geq(model.lods[0].error,
                  distances_apart(source.lods, source.points, model.lods, model.points).largest);
}

/* Fitted points must lie where `motion` takes them from the rest pose, or they would tremble. */
static void assert_fit_follows(Model *source, Rigid motion) {
    Model model = simplified(asset_of(source), triangles(12), false);
    Poser poser = poser_create(job->arena, &model);
    const Vec3 *posed = poser_pose(&poser, (Moment){0, 1});
    float furthest = 0;
    for (uint32_t p = 0; p < model.point_count; p++) {
        if (draws_point(model.lods, p)) {
            cr_assert_lt(vec3_distance(posed[p], rigid_apply(motion, model.points[p])), 1e-3);
            furthest = max_float(furthest, vec3_distance(model.points[p], source->points[p]));
        }
    }
    cr_assert(furthest > 0.05 && furthest < 0.8, "%g", furthest);
}

Test(pictures, fitted_vertices_turn_with_the_model) {
    Rigid motion = {quat_normalize((Quat){0.5F, -0.7F, 0.2F, 0.3F}), {0, 0, 3}};
    Model frames = model_grid(shape_ball, 5);
    add_frames(&frames, 2);
    for (uint32_t p = 0; p < frames.point_count; p++) {
        frames.points[frames.point_count + p] = rigid_apply(motion, frames.points[p]);
    }
    assert_fit_follows(&frames, motion);

    Model skinned = model_grid(shape_ball, 5);
    add_joints(&skinned, 2, 3);
    skinned.timelines->tracks[1].rotations = &(RotationKey){0, motion.rotation};
    skinned.timelines->tracks[1].rotation_count = 1;
    for (uint32_t p = 0; p < skinned.point_count; p++) {
        skinned.influences[p].joints[0] = 1;
    }
    assert_fit_follows(&skinned, motion);
}

static Vec3 shape_next_ball(float u, float v) {
    return vec3_add(shape_ball(u, v), (Vec3){0, 0, 1.99F});
}

static uint32_t shell_count(const Lod *lod, const Model *model) {
    uint32_t *shells = partition_create(job->arena, lod->triangle_count);
    for (uint32_t i = 0; i < 3 * lod->triangle_count; i++) {
        for (uint32_t j = 0; j < i; j++) {
            if (vec3_distance(model->points[lod->triangles[i / 3].corners[i % 3].point],
                              model->points[lod->triangles[j / 3].corners[j % 3].point]) == 0) {
                partition_join(shells, i / 3, j / 3);
            }
        }
    }
    uint32_t count = 0;
    for (uint32_t t = 0; t < lod->triangle_count; t++) {
        count += shells[t] == t;
    }
    return count;
}

Test(pictures, shells_are_welded_if_they_touch_in_every_pose) {
    for (int parts = 0; parts < 2; parts++) {
        Model model = model_grid(shape_ball, 5);
        add_grid(&model, shape_next_ball, 5, 1);
        add_joints(&model, 100, parts ? 0.5F : 0);
        model.timelines->tracks[1].translations[0].frame = 98; /* they part in the last frame */
        for (uint32_t p = model.point_count / 2; p < model.point_count; p++) {
            model.influences[p].joints[0] = 1;
        }
        const Lod *lod = reduce(&model, triangles(20), false);
        cr_assert_eq(shell_count(lod, &model), parts ? 2 : 1);
        cr_assert_eq(open_edge_count(lod, model.points), 0);
    }
}

Test(pictures, a_silhouettes_medial_axis_is_marked) {
    Model model = model_grid(shape_ball, 12);
    const ReductionInput *input =
        reduction_input_create(job->arena, asset_of(&model), &model, false, false);
    ViewSet views = view_set_create(job->arena, &input->scene, 0, 4000);
    const Viewport *viewport = views.viewports;
    uint32_t covered_count = 0;
    uint32_t axis_count = 0;
    for (uint32_t i = 0; i < viewport->width * viewport->height; i++) {
        uint8_t alpha = views.reference[i].color.rgba[3];
        covered_count += alpha != 0;
        if (alpha & PIXEL_ON_MEDIAL_AXIS) {
            /* By steps along the rows and columns, a disc's medial axis is its diagonals. */
            uint32_t row = i / viewport->width;
            float across = fabsf((float)(i % viewport->width) - (float)viewport->width / 2);
            cr_assert_float_eq(across, fabsf((float)row - (float)viewport->height / 2), 5);
            axis_count++;
        }
    }
    cr_assert_float_eq((double)covered_count, 4000.0 / 4, 50, "%u", covered_count);
    cr_assert(axis_count > 0 && axis_count < covered_count / 5);
}

Test(pictures, jitter_costs_in_proportion_to_its_length) {
    Model model = model_grid(shape_ball, 10);
    const float lengths[] = {0, 0.03F, 0.06F};
    PictureError errors[3];
    lod_picture_jitter(job, asset_of(&model), &model, lengths, 3, errors);
    cr_assert_eq(errors[0].outline, 0);
    /* A disc of radius 1 whose rim strays by d is off by 2d of its area; d is about 0.3 lengths. */
    cr_assert_float_eq(errors[1].outline, 2 * 0.3 * 0.03, 0.006);
    cr_assert_float_eq(errors[2].outline / errors[1].outline, 2, 0.2);
}
