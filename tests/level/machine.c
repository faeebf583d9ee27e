/* The robot's state machine. Its run has 17 frames, loops to frame 1 and has footsteps at 4 and 12.
 * It can start a jump at 8, 9, 16 or 17, and stop only at 17, the tick after its last. */
#include "playing.h"

TestSuite(machine, .init = playing_start, .fini = fixture_finish);

static mbj_machine machine;
static mbj_event events[4];

/* Returns the number of events in the last tick. */
static int tick(int times) {
    int count = 0;
    while (times-- > 0) {
        count = mbj_tick_machine(&level, &machine, events, COUNT_OF(events));
    }
    return count;
}

static void start(int animation) {
    open_plan(4);
    mbj_start_machine(&level, animation, &machine);
}

#define assert_at(wanted_clip, wanted_frame)                                                       \
    cr_assert(machine.clip == (wanted_clip) && machine.frame == (wanted_frame)*MBJ_ONE,            \
              "clip %d, frame %u", (int)machine.clip, (unsigned)machine.frame / MBJ_ONE)

Test(machine, goals_alone_lead_from_standing_to_running_to_jumping) {
    for (int game = 1; game <= 5; game++) {
        open_plan(game);
        mbj_entity robot;
        mbj_get_entity(&level, 0, &robot);
        mbj_start_machine(&level, robot.animation, &machine);
        cr_assert(machine.model == robot.model && machine.goal == STATE_STAND);
        tick(31);
        assert_at(ANIMATION_STAND, 1);
        cr_assert_eq(machine.forward, 0);

        machine.goal = STATE_RUN;
        tick(1);
        assert_at(ANIMATION_RUN, 0);
        cr_assert(machine.state == STATE_RUN && machine.forward == 40 * MBJ_ONE);

        machine.goal = STATE_JUMP;
        tick(7);
        assert_at(ANIMATION_RUN, 7);
        tick(1);
        assert_at(ANIMATION_JUMP, 0);
        cr_assert_eq(tick(6), 0);
        cr_assert(machine.state == STATE_JUMP && machine.forward == (40 + 2 * 6) * MBJ_ONE);
        cr_assert_eq(tick(1), 2);
        const mbj_event expected[] = {{MBJ_EVENT_MOVE, {-10, 20, 30}}, {MBJ_EVENT_JUMP, {100, 75}}};
        cr_assert_arr_eq(events, expected, sizeof expected);
        assert_at(ANIMATION_STAND, 0);
    }
}

Test(machine, events_fire_on_their_frame_each_time_round) {
    start(ANIMATION_RUN);
    for (int t = 1; t <= 40; t++) {
        cr_assert_eq(tick(1), t % 8 == 4);
    }
    cr_assert(events[0].kind == MBJ_EVENT_SOUND && events[0].values[0] == ID_STEP_SOUND);
}

Test(machine, a_dispatch_may_wait_for_the_tick_after_the_last) {
    start(ANIMATION_RUN);
    machine.goal = STATE_STAND;
    tick(16);
    assert_at(ANIMATION_RUN, 16);
    tick(1);
    assert_at(ANIMATION_STAND, 0);
}

Test(machine, events_beyond_the_capacity_are_dropped) {
    start(ANIMATION_JUMP);
    tick(6);
    mbj_machine copy = machine;
    cr_assert_eq(mbj_tick_machine(&level, &copy, NULL, 0), 0);
    cr_assert_eq(mbj_tick_machine(&level, &machine, events, 1), 1);
    cr_assert(events[0].kind == MBJ_EVENT_MOVE && copy.clip == machine.clip);
}

Test(machine, links_that_lead_nowhere_hold_the_last_frame) {
    plan->animations.items[ANIMATION_RUN].next = 9;
    plan->animations.items[ANIMATION_RUN].sideways = MBJ_ONE;
    plan->dispatches.items[1].animation = 9;
    start(ANIMATION_RUN);
    machine.goal = STATE_STAND;
    tick(16);
    cr_assert_eq(machine.sideways, -MBJ_ONE);
    cr_assert_eq(tick(5), 0);
    assert_at(ANIMATION_RUN, 16);
    cr_assert(machine.forward == 0 && machine.sideways == 0);

    mbj_start_machine(&level, 3, &machine);
    tick(2);
    assert_at(MBJ_NONE, 0);
    cr_assert(machine.model == MBJ_NONE && machine.animation == MBJ_NONE);
}

Test(machine, it_may_pass_to_another_object_s_animations) {
    *PLAN_ADD(plan->objects) = (PlanObject){.id = 5, .mesh_count = 3, .first_animation = 1};
    start(ANIMATION_STAND);
    int other = mbj_find_model(&file, "object_5");
    cr_assert_eq(mbj_find_animation(&level, other, 1), ANIMATION_JUMP);
    cr_assert_eq(mbj_find_animation(&level, other, 2), MBJ_NONE);
    cr_assert_eq(mbj_find_animation(&level, MBJ_NONE, MBJ_NONE), MBJ_NONE);
    tick(5);
    machine.goal = STATE_RUN;
    tick(1);
    cr_assert(machine.model == other && machine.previous_clip == 0 && machine.previous_frame == 0);
}

static double hip_height(const mbj_model *model, uint32_t fraction) {
    mbj_transform joints[3], scratch[3];
    mbj_sample_machine(model, &machine, fraction, joints, scratch);
    return ldexp(joints[0].translation[1], model->exponent);
}

Test(machine, poses_run_smoothly_between_ticks_and_across_jumps) {
    start(ANIMATION_RUN);
    size_t bytes = mbj_model_bytes(&file, machine.model);
    const mbj_model *model;
    cr_assert_eq(
        mbj_load_model(&file, machine.model, arena_alloc(job->arena, bytes, 1), bytes, &model),
        MBJ_OK);
    tick(2); /* the hips sink by 10 a tick from 384 */
    cr_assert_eq(mbj_machine_frame(&machine, MBJ_ONE / 2), MBJ_ONE + MBJ_ONE / 2);
    cr_assert_eq(mbj_machine_frame(&machine, 3 * MBJ_ONE), 2 * MBJ_ONE);
    cr_assert_float_eq(hip_height(model, MBJ_ONE / 2), 369, 1);

    tick(15); /* from the last frame, at 384, round to frame 1 */
    cr_assert_eq(mbj_machine_frame(&machine, MBJ_ONE / 2), MBJ_ONE);
    cr_assert_float_eq(hip_height(model, 0), 384, 1);
    cr_assert_float_eq(hip_height(model, MBJ_ONE / 2), 379, 1);
    cr_assert_float_eq(hip_height(model, MBJ_ONE), 374, 1);
}
