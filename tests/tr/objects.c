/* Objects: their joints, keyframes and state machine. */
#include "reading.h"

#include "model/pose.h"

#include <string.h>

TestSuite(objects, .init = reading_start, .fini = fixture_finish);

static const Track *track_of(uint32_t clip, uint32_t joint) {
    return &model_named("object_0")->timelines[clip].tracks[joint];
}

Test(objects, an_object_is_skinned_with_a_piece_and_a_joint_for_each_mesh) {
    FOR_EACH_GAME {
        read_as(game);
        const Model *robot = model_named("object_0");
        cr_assert(robot->kind == MODEL_SKINNED && robot->has_normals && !robot->has_colors);
        cr_assert(robot->precision.whole_frames_only && robot->precision.least_tolerance == 1);
        cr_assert_str_eq(robot->joints[2].name, "joint_2");
        cr_assert(robot->joints[1].parent == 0 && robot->joints[2].parent == 0);
        assert_xyz(robot->joints[2].bind.translation, -72, 0, 0);
        assert_xyz(robot->points[23], -120, -384, 48);
        for (uint32_t t = 0; t < 36; t++) {
            const Triangle *triangle = &robot->lods[0].triangles[t];
            const Corner *corners = triangle->corners;
            cr_assert_eq(triangle->piece, t / 12);
            cr_assert_eq(robot->influences[corners[0].point].joints[0], t / 12);
            Vec3 flat =
                triangle_normal(robot->points[corners[0].point], robot->points[corners[1].point],
                                robot->points[corners[2].point]);
            cr_assert_float_eq(vec3_dot(flat, corners[0].normal), 1 / sqrt(3), 1e-4);
        }
        const Clip *run = &robot->clips[ANIMATION_RUN];
        cr_assert_str_eq(run->name, "anim_1");
        cr_assert(run->frame_count == 17 && run->fps == 30 && run->loops && !robot->clips[2].loops);
    }
}

/* Turns a point as the files mean it: about Z, then X, then Y, in their own axes. */
static void turn(double p[3], PlanPoint angles) {
    const int32_t order[3][2] = {{2, angles.z}, {0, angles.x}, {1, angles.y}};
    for (int step = 0; step < 3; step++) {
        int a = (order[step][0] + 1) % 3, b = (order[step][0] + 2) % 3;
        double radians = order[step][1] * 2 * PI / 4096, old = p[a];
        p[a] = old * cos(radians) - p[b] * sin(radians);
        p[b] = old * sin(radians) + p[b] * cos(radians);
    }
}

Test(objects, keys_pose_as_the_file_s_matrices_do) {
    PlanKey *key = &plan->animations.items[ANIMATION_RUN].keys.items[2];
    const PlanPoint leg_angles[] = {{400, 0, 0}, {0, 2500, 0}, {0, 0, 4092}, {100, 3000, 700}};
    *key = (PlanKey){{10, -20, 30}, {{300, 1200, 3600}}};
    FOR_EACH_GAME {
        for (size_t a = 0; a < COUNT_OF(leg_angles); a++) {
            key->angles[2] = leg_angles[a];
            read_as(game);
            double p[3] = {48, 384, 48};
            turn(p, key->angles[2]);
            p[0] += 72;
            turn(p, key->angles[0]);
            Poser poser = poser_create(job->arena, model_named("object_0"));
            Vec3 toe = poser_pose(&poser, (Moment){ANIMATION_RUN, 8})[23];
            assert_xyz(toe, -(p[0] + 10), -(p[1] - 20), p[2] + 30);
        }
    }
}

Test(objects, single_angles_have_12_bits_from_the_fourth_game) {
    plan->animations.items[0].keys.items[0].angles[1] = (PlanPoint){0, 0, 1027};
    for (int game = 3; game <= 5; game++) {
        read_as(game);
        double angle = 2 * asin((double)track_of(0, 1)->rotations[0].value.z) * 4096 / (2 * PI);
        cr_assert_float_eq(angle, game >= 4 ? 1027 : 1024, 0.01);
    }
}

Test(objects, the_last_interval_may_be_short_and_spare_keys_are_dropped) {
    plan->animations.items[ANIMATION_RUN].last = 50;
    plan->animations.items[ANIMATION_STAND].rate = 0;
    plan->animations.items[ANIMATION_JUMP].last = 10; /* before its first */
    read_as(2);
    const Track *run = track_of(ANIMATION_RUN, 0);
    cr_assert(run->rotation_count == 4 && run->rotations[2].frame == 8);
    cr_assert(run->rotations[3].frame == 10 && run->translations[3].frame == 10);
    cr_assert_eq(model_named("object_0")->clips[ANIMATION_JUMP].frame_count, 1);

    cr_assert_eq(track_of(ANIMATION_STAND, 0)->rotation_count, 3);
    cr_assert_eq(track_of(ANIMATION_STAND, 0)->rotations[2].frame, 2);
    cr_assert_eq(model_named("object_0")->clips[ANIMATION_STAND].frame_count, 31);
    assert_warning("animations that are short of keyframes hold their last (1: animation 0)");
}

Test(objects, an_animation_without_keys_keeps_its_number) {
    PlanAnimation *run = &plan->animations.items[ANIMATION_RUN];
    run->joint_count = run->keys.count = 0;
    run->last = 65535;
    FOR_EACH_GAME {
        read_as(game);
        cr_assert(track_of(1, 0)->rotation_count == 0 && track_of(2, 0)->rotation_count == 3);
        cr_assert_eq(level->animations[ANIMATION_RUN].tick_count, 32767);
        assert_warning("animations without keyframes hold the rest pose (1: animation 1)");
        assert_warning("more than 32767 ticks");
    }
}

Test(objects, normals_of_length_zero_become_the_face_s) {
    PlanMesh *body = &plan->meshes.items[0];
    body->lighting = MESH_ZERO_NORMALS;
    body->surface.faces.items[1].vertices[1] = body->surface.faces.items[1].vertices[0];
    read_as(1);
    const Triangle *triangles = model_named("object_0")->lods[0].triangles;
    assert_xyz(triangles[0].corners[1].normal, 0, 0, -1);
    cr_assert_eq(vec3_length(triangles[2].corners[0].normal), 1, "even without area");
}

Test(objects, placeholders_and_damaged_meshes_keep_their_joints) {
    plan->mesh_pointers.items[1] = 0;
    plan->mesh_pointers.items[2] = 7;
    plan->statics.items[0].mesh = 60;
    read_as(1);
    const Model *robot = model_named("object_0");
    cr_assert(robot->joint_count == 3 && robot->lods[0].triangle_count == 12);
    assert_warning("meshes that are missing or cut short are left out (2, from static 7 on)");
}

Test(objects, a_broken_tree_hangs_joints_from_the_root) {
    plan->nodes.items[0].flags = 0;
    plan->objects.items[0].mesh_count = 4;
    read_as(4);
    const Joint *joints = model_named("object_0")->joints;
    cr_assert(joints[2].parent == 0 && joints[3].parent == 0);
    assert_warning("hang from the root (2, from object 0 on)");
}

Test(objects, each_owns_the_animations_up_to_the_next_one_s_first) {
    plan->objects.items[0].first_animation = 2;
    *PLAN_ADD(plan->objects) = (PlanObject){.id = 5, .mesh_count = 3, .first_animation = 1};
    *PLAN_ADD(plan->objects) = (PlanObject){.id = 6, .mesh_count = 3, .first_animation = 1};
    *PLAN_ADD(plan->objects) = (PlanObject){.id = 446, .first_animation = 2};
    *PLAN_ADD(plan->objects) = (PlanObject){7, 1, .first_animation = PLAN_NO_ANIMATION};
    plan->entities.items[1].id = 5;
    read_as(5);
    cr_assert(model_named("object_0")->clip_count == 1 && model_named("object_6")->clip_count == 1);
    cr_assert(model_named("object_5")->clip_count == 0 && model_named("object_7")->clip_count == 0);
    cr_assert_eq(model_named("object_446")->point_count, 0);
    assert_warning("objects without meshes draw nothing (1: object 446)");
    cr_assert(level->animations[0].model == NONE && level->animations[2].clip == 0);
    cr_assert_str_eq(asset.models[level->animations[1].model].name, "object_6");
    cr_assert(level->entities[0].animation == 2 && level->entities[1].animation == NONE);
}

Test(objects, of_several_with_one_id_the_last_counts) {
    *PLAN_ADD(plan->objects) = (PlanObject){.id = ID_ROBOT, .mesh_count = 1};
    *PLAN_ADD(plan->statics) = (PlanStatic){.id = ID_CRATE, .mesh = 1};
    read_as(1);
    cr_assert(asset.model_count == 4 && model_named("object_0")->joint_count == 1);
    cr_assert(level->static_count == 1 && model_named("static_7")->has_normals);
    assert_warning("whose id comes again give way to the later one (2, ");
}

Test(objects, meshes_with_shades_are_unlit_beside_those_with_normals) {
    uint32_t *meshes = plan->mesh_pointers.items;
    meshes[plan->objects.items[0].first_mesh + 1] = meshes[plan->statics.items[0].mesh];
    read_as(1);
    const Model *robot = model_named("object_0");
    const Lod *lod = &robot->lods[0];
    cr_assert_eq(lod->triangle_count, 36);
    for (const Triangle *triangle = lod->triangles; triangle < lod->triangles + 36; triangle++) {
        cr_assert_eq(robot->parts[triangle->part].is_unlit, triangle->piece == 1);
    }
}

Test(objects, too_many_meshes_are_refused) {
    plan->objects.items[0].mesh_count = 1025;
    cr_assert_not(read_bytes(plan_write(job->arena, plan, 1)));
    assert_error("object 0: 1025 meshes; the limit is 1024");
}

static uint32_t add_chain(uint32_t id, uint32_t mesh, int32_t step) {
    PlanObject object = {id, 15, plan->mesh_pointers.count, plan->nodes.count, PLAN_NO_ANIMATION};
    for (uint32_t j = 0; j < 15; j++) {
        *PLAN_ADD(plan->mesh_pointers) = mesh;
        *PLAN_ADD(plan->nodes) = (PlanNode){0, {0, step, 0}};
    }
    *PLAN_ADD(plan->objects) = object;
    return object.first_mesh;
}

/* Lara is a chain of 15 stand-ins. Her body is legs, 384 long, whose own tree leaves gaps of 16. */
static void make_lara(uint32_t body_id) {
    plan->objects.count = 0;
    add_chain(ID_ROBOT, 2, 410);
    add_chain(body_id, 1, 400);
}

Test(objects, lara_has_a_separate_body_from_the_third_game) {
    make_lara(315);
    for (int game = 2; game <= 4; game++) {
        read_as(game);
        cr_assert_eq(model_named("object_0")->points[8].x, game == 3 ? 48 : 192);
        cr_assert_eq(model_named("object_0")->points[8 + 2].y, game == 3 ? -794 : -410);
    }
    plan->objects.items[1].mesh_count = 14;
    read_as(3);
    cr_assert_eq(model_named("object_0")->points[8].x, 192, "it has to fit");
}

Test(objects, joint_covers_follow_the_body_vertices_that_they_lie_on) {
    make_lara(8);
    uint32_t cover = plan->meshes.count;
    PlanMesh *mesh = plan_add_box(plan, (PlanPoint){-48, -17, -48}, (PlanPoint){48, 1, 48}, 0);
    *PLAN_ADD(mesh->surface.vertices) = (PlanVertex){.at = {50, -8, 0}, .shade = 0};
    plan->mesh_pointers.items[add_chain(9, cover, 400) + 14] = 0;
    for (int game = 4; game <= 5; game++) {
        read_as(game);
        const Model *lara = model_named("object_0");
        cr_assert_eq(lara->point_count, 15 * 8 + 13 * 9);
        const Vec3 *points = &lara->points[15 * 8 + 9]; /* the cover on joint 2 */
        const Influence *influences = &lara->influences[15 * 8 + 9];
        assert_xyz(points[0], 48, -(410 + 384), -48);
        cr_assert(influences[0].count == 1 && influences[0].joints[0] == 1);
        assert_xyz(points[2], 48, -820, -48);
        cr_assert(influences[2].count == 1 && influences[2].joints[0] == 2);
        assert_xyz(points[8], -50, -812, 0);
        cr_assert(influences[8].count == 2 && influences[8].weights[1] == 0.5F);
        cr_assert(influences[8].joints[0] == 2 && influences[8].joints[1] == 1);
    }
}

Test(objects, the_state_machine_counts_ticks_from_each_animation_s_start) {
    plan->animations.items[ANIMATION_RUN].sideways = 3 << 16;
    FOR_EACH_GAME {
        read_as(game);
        const LevelAnimation *run = &level->animations[ANIMATION_RUN];
        cr_assert(run->state == STATE_RUN && run->tick_count == 17 && run->next_tick == 1);
        cr_assert_eq(run->forward.speed, 40 << 16);
        cr_assert_eq(run->sideways.speed, game >= 4 ? -3 * 65536 : 0);
        const LevelStateChange *change = &level->state_changes[run->changes.first + 1];
        const LevelDispatch *dispatch = &level->dispatches[change->dispatches.first + 1];
        cr_assert(change->goal == STATE_JUMP && dispatch->animation == ANIMATION_JUMP);
        cr_assert(dispatch->ticks.first == 16 && dispatch->ticks.count == 2 && dispatch->tick == 0);
        const LevelEvent expected[] = {{EVENT_SOUND, 4, {ID_STEP_SOUND}},
                                       {EVENT_SOUND, 12, {ID_STEP_SOUND}},
                                       {EVENT_MOVE, NONE, {-10, 20, 30}},
                                       {EVENT_JUMP, NONE, {100, 75}}};
        cr_assert_eq(level->event_count, 4);
        cr_assert_arr_eq(level->events, expected, sizeof expected);
    }
}

Test(objects, targets_are_clamped_and_bad_links_lead_nowhere) {
    plan->animations.items[ANIMATION_STAND].next_frame = 500;
    plan->animations.items[ANIMATION_JUMP].next = 3;
    plan->dispatches.items[0].frame = 2;
    plan->dispatches.items[1] = (PlanDispatch){50, 45, 9, 0};
    read_as(3);
    cr_assert(level->animations[0].next_tick == 30 && level->animations[2].next == NONE);
    cr_assert_eq(level->dispatches[0].tick, 0);
    cr_assert(level->dispatches[1].animation == NONE && level->dispatches[1].ticks.count == 0);
    assert_warning("links to missing animations lead nowhere (2, from animation 1 on)");
}

Test(objects, lists_that_overrun_are_cut_and_unused_records_stay) {
    plan->animations.items[ANIMATION_JUMP].change_count = 1; /* the first animation's */
    plan->changes.items[2].first_dispatch = 3;
    *PLAN_ADD(plan->changes) = (PlanChange){9, 1, 2};
    read_as(1);
    cr_assert(level->state_change_count == 4 && level->dispatch_count == 4);
    cr_assert(level->animations[2].changes.count == 0 && level->dispatches[3].animation == NONE);
    cr_assert_eq(level->state_changes[2].dispatches.count, 1);
    assert_warning("that overrun are cut short (2, ");
}

Test(objects, commands_are_read_as_far_as_they_make_sense) {
    const int32_t words[] = {3, 4,  6, 61, 0x8000 | 32, 5, 62, 0x4000 | 7,
                             5, 59, 7, 6,  67,          0, 99, 3};
    PlanAnimation *jump = &plan->animations.items[ANIMATION_JUMP];
    jump->first_command = plan->commands.count;
    jump->command_count = 8;
    for (size_t w = 0; w < COUNT_OF(words); w++) {
        *PLAN_ADD(plan->commands) = words[w];
    }
    read_as(3);
    const LevelEvent expected[] = {{EVENT_FREE_HANDS, NONE, {0}},
                                   {EVENT_DEACTIVATE, NONE, {0}},
                                   {EVENT_EFFECT, 1, {32, 2}},
                                   {EVENT_SOUND, 2, {7, 1}}};
    LevelRange events = level->animations[ANIMATION_JUMP].events;
    cr_assert_eq(events.count, 4, "those outside the animation never fire");
    cr_assert_arr_eq(level->events + events.first, expected, sizeof expected);
    assert_warning("lists of animation commands are read only as far as they make sense (1: ");
}

Test(objects, the_first_mesh_is_no_placeholder_where_lara_wears_the_pistols) {
    enum { PISTOLS = 1, JOINTS = 15, BOX_TRIANGLES = 12 };
    *PLAN_ADD(plan->objects) =
        (PlanObject){PISTOLS, JOINTS, plan->mesh_pointers.count, 0, PLAN_NO_ANIMATION};
    for (int joint = 0; joint < JOINTS; joint++) {
        *PLAN_ADD(plan->mesh_pointers) = 0;
    }
    FOR_EACH_GAME {
        read_as(game);
        const Model *pistols = model_named("object_1");
        cr_assert_eq(pistols->lods[0].triangle_count, (game <= 3 ? 4U : 2U) * BOX_TRIANGLES);
        cr_assert_eq(pistols->influences[0].joints[0], game <= 3 ? 1 : 10);
    }
}
