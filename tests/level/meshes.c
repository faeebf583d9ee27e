/* Collision boxes and spheres, light effects, and swapped meshes. */
#include "playing.h"

TestSuite(meshes, .init = playing_start, .fini = fixture_finish);

enum { BODY, LEFT_LEG, RIGHT_LEG, JOINTS, ID_GUNS = 1, BOX_INDICES = 36 };

static double place_of(const mbj_pose *pose, uint32_t vertex, uint32_t axis) {
    return ldexp(pose->origin[axis] + ldexp(pose->positions[4 * vertex + axis], pose->shift),
                 pose->model->exponent);
}

static mbj_pose *pose_at(const mbj_model *model, int clip, uint32_t tick) {
    size_t player_bytes = mbj_player_bytes(model), pose_bytes = mbj_pose_bytes(model);
    mbj_pose *pose = mbj_init_pose(model, arena_alloc(job->arena, pose_bytes, 1), pose_bytes);
    mbj_play(mbj_init_player(model, arena_alloc(job->arena, player_bytes, 1), player_bytes), clip,
             tick * MBJ_ONE, 0, pose);
    return pose;
}

static void assert_box(const mbj_pose *pose, mbj_box wanted) {
    mbj_box box;
    mbj_collision_box(pose, &box);
    for (int axis = 0; axis < 3; axis++) { /* an object's tolerance is one unit or more */
        cr_assert(abs(box.min[axis] - wanted.min[axis]) <= 2 &&
                      abs(box.max[axis] - wanted.max[axis]) <= 2,
                  "axis %d: %d to %d", axis, box.min[axis], box.max[axis]);
    }
}

Test(meshes, a_collision_box_follows_the_frame) {
    start_game(1);
    open_plan(1);
    assert_box(pose_at(load_named("object_0"), ANIMATION_STAND, 0),
               (mbj_box){{-128, 0, -96}, {128, 768, 96}});
    mbj_pose *door = pose_at(load_named("object_57"), 1, 5);
    assert_box(door, (mbj_box){{-512, -260, -32}, {512, 252, 32}});
    assert_box(load_named("static_7")->rest, (mbj_box){{-256, 0, -256}, {192, 320, 256}});
    door->is_hidden = 1;
    assert_box(door, (mbj_box){{0}, {0}});
}

Test(meshes, each_joint_has_its_meshs_sphere) {
    FOR_EACH_GAME_PLAN {
        open_plan(game);
        int robot = mbj_find_model(&file, "object_0");
        mbj_sphere sphere;
        cr_assert_eq(mbj_get_sphere(&play, robot, BODY, &sphere), MBJ_OK);
        assert_three(sphere.center, 0, 192, 0);
        cr_assert_eq(sphere.radius, 250);
        mbj_get_sphere(&play, robot, RIGHT_LEG, &sphere);
        cr_assert(sphere.center[1] == -192 && sphere.radius == 204);
        cr_assert_eq(mbj_get_sphere(&play, robot, JOINTS, &sphere), MBJ_ERROR_NOT_FOUND);
        cr_assert_eq(mbj_get_sphere(&play, robot, -1, &sphere), MBJ_ERROR_NOT_FOUND);
        cr_assert_eq(mbj_get_sphere(&play, 0, 0, &sphere), MBJ_ERROR_NOT_FOUND, "a room");
    }
}

static mbj_vertex_effect *effects_of(int room, const mbj_model *model, uint32_t *count) {
    mbj_vertex_effect *effects = ARENA_NEW(job->arena, mbj_vertex_effect, model->vertex_count);
    *count = mbj_get_vertex_effects(&play, room, model, effects);
    return effects;
}

Test(meshes, light_effects_line_up_with_the_loaded_vertices) {
    FOR_EACH_GAME_PLAN {
        open_plan(game);
        cr_assert_eq(mbj_light_mode(&play, ROOM_RAMP),
                     game == 2 ? MBJ_LIGHT_MODE_FLICKER : MBJ_LIGHT_MODE_STEADY);
        const mbj_model *ramp = load_named("room_1");
        uint32_t count, high = 0;
        const mbj_vertex_effect *effects = effects_of(ROOM_RAMP, ramp, &count);
        for (uint32_t v = 0; v < ramp->vertex_count; v++) {
            bool is_high = place_of(ramp->rest, v, 1) == 2048 && game >= 2 && game <= 4;
            cr_assert_eq(effects[v].shade, is_high && game == 2 ? 5 : 0);
            cr_assert_eq(effects[v].flags, is_high && game > 2 ? MBJ_VERTEX_CAUSTICS : 0);
            high += is_high;
        }
        cr_assert_eq(count, high);
        effects_of(ROOM_HALL, load_named("room_0"), &count);
        cr_assert_eq(count, 0);
    }
}

Test(meshes, vertices_at_one_place_share_their_flags) {
    PlanSurface *hall = &plan->rooms.items[ROOM_HALL].surface;
    PlanVertex corner = hall->vertices.items[0];
    hall->vertices.items[0].attributes = 0x2000 | 7;
    corner.attributes = 0xC000;
    *PLAN_ADD(hall->vertices) = corner;
    for (int game = 2; game <= 3; game++) {
        open_plan(game);
        const mbj_model *model = load_named("room_0");
        uint32_t count;
        const mbj_vertex_effect *effects = effects_of(ROOM_HALL, model, &count);
        cr_assert_gt(count, 1);
        for (uint32_t v = 0; v < model->vertex_count; v++) {
            bool is_there = place_of(model->rest, v, 0) == -3072 &&
                            place_of(model->rest, v, 1) == 0 && place_of(model->rest, v, 2) == 3072;
            int flags = game == 2 ? MBJ_VERTEX_STILL : MBJ_VERTEX_WAVES | MBJ_VERTEX_CAUSTICS;
            cr_assert_eq(effects[v].flags, is_there ? flags : 0);
            cr_assert_eq(effects[v].shade, 0, "the room's light is steady");
        }
    }
}

/* The box around the shown triangles, with each vertex of the rest pose moved by `matrix`. */
static uint32_t measure_shown(const mbj_model *model, const uint8_t *is_shown,
                              const mbj_matrix *matrix, Box *box) {
    uint8_t *joints = arena_alloc(job->arena, model->vertex_count, 4);
    uint16_t *indices = ARENA_NEW(job->arena, uint16_t, model->index_count);
    mbj_get_vertex_joints(model, joints);
    uint32_t total = 0;
    *box = BOX_EMPTY;
    for (int p = -1; p < model->part_count; p++) {
        uint32_t count = mbj_select_triangles(model, joints, p, 0, is_shown, indices);
        for (uint32_t i = 0; i < count; i++) {
            const int16_t *rest =
                model->rest->positions + 4 * (model->parts[p].vertices.first + indices[i]);
            float at[3];
            for (int row = 0; row < 3; row++) {
                const int32_t *m = matrix->m[row];
                double turned =
                    (double)m[0] * rest[0] + (double)m[1] * rest[1] + (double)m[2] * rest[2];
                at[row] = (float)ldexp(ldexp(turned / MBJ_ROTATION_ONE, model->rest->shift) + m[3],
                                       model->exponent);
            }
            *box = box_add(*box, (Vec3){at[0], at[1], at[2]});
        }
        total += count;
    }
    return total;
}

/* The other object has a tree of its own and is much larger, so its units differ. */
Test(meshes, a_swapped_mesh_takes_the_place_of_the_wearers) {
    *PLAN_ADD(plan->objects) =
        (PlanObject){ID_GUNS, 4, plan->mesh_pointers.count, plan->nodes.count, PLAN_NO_ANIMATION};
    plan_add_box(plan, (PlanPoint){-9000, 0, 0}, (PlanPoint){9000, 8, 8}, TILE_METAL);
    for (int joint = 1; joint < 4; joint++) {
        *PLAN_ADD(plan->mesh_pointers) = 1; /* the robot's leg */
        *PLAN_ADD(plan->nodes) = (PlanNode){0, {300, -500, 70}};
    }
    open_plan(1);
    const mbj_model *robot = load_named("object_0"), *guns = load_named("object_1");
    cr_assert_neq(robot->exponent, guns->exponent);
    mbj_transform joints[JOINTS];
    mbj_matrix matrices[JOINTS], own[JOINTS + 1], swapped[5];
    mbj_sample_joints(robot, ANIMATION_RUN, 4 * MBJ_ONE, joints);
    mbj_joint_matrices(robot, joints, matrices);
    mbj_joint_palette(robot, matrices, own);
    mbj_mesh_swap_palette(robot, matrices, guns, swapped);

    Box wanted, found;
    const uint8_t leg[5] = {[RIGHT_LEG] = 1}, others[] = {1, 1, 0, 1};
    cr_assert_eq(measure_shown(robot, others, own, &found), 2 * BOX_INDICES);
    cr_assert_eq(measure_shown(robot, leg, &own[RIGHT_LEG], &wanted), BOX_INDICES);
    cr_assert_eq(measure_shown(guns, leg, &swapped[RIGHT_LEG], &found), BOX_INDICES);
    cr_assert_gt(wanted.max.z - wanted.min.z, 200, "the leg swings");
    cr_assert_lt(vec3_length(vec3_sub(found.min, wanted.min)), 1);
    cr_assert_lt(vec3_length(vec3_sub(found.max, wanted.max)), 1);
    cr_assert_eq(mbj_select_triangles(load_named("static_7"), NULL, 0, 0, leg, NULL), 0);
}

Test(meshes, triangles_that_join_two_joints_belong_to_neither) {
    read_plan(1);
    Model *model = &asset.models[asset.model_count - 1];
    model->influences[0] = (Influence){2, {BODY, LEFT_LEG}, {0.5F, 0.5F}};
    uint32_t touching = 0;
    for (uint32_t c = 0; c < 3 * model->lods[0].triangle_count; c++) {
        touching += model->lods[0].triangles[c / 3].corners[c % 3].point == 0;
    }
    open_asset();
    Box box;
    const mbj_model *robot = load_named("object_0");
    cr_assert_eq(measure_shown(robot, (uint8_t[]){0, 0, 0, 1}, &(mbj_matrix){0}, &box),
                 3 * touching);
    cr_assert_eq(measure_shown(robot, (uint8_t[]){1, 0, 0, 0}, &(mbj_matrix){0}, &box),
                 BOX_INDICES - 3 * touching);
}

Test(meshes, an_unknown_light_mode_is_steady) {
    start_game(2);
    plan->rooms.items[ROOM_RAMP].light_mode = 4;
    open_plan(2);
    cr_assert_eq(mbj_light_mode(&play, ROOM_RAMP), MBJ_LIGHT_MODE_STEADY);
    cr_assert(has_warning("unknown light mode have steady light (1: room 1)"));
}
