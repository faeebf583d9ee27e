/* Triggers, entities' masks and roles, and platforms. */
#include "playing.h"

TestSuite(triggers, .init = playing_start, .fini = fixture_finish);

enum { TRIGGER = 4, HOLD = 20, FULL = 0x3E00, START_X = -4608, START_Z = 2560 };

static mbj_trigger trigger_under(int room, int32_t x, int32_t z) {
    mbj_trigger trigger;
    cr_assert_eq(mbj_get_trigger(&play, mbj_trigger_at(&play, room, x, z), &trigger), MBJ_OK);
    return trigger;
}

static void assert_action(const mbj_trigger *trigger, uint32_t index, mbj_action wanted) {
    mbj_action action;
    cr_assert_lt(index, trigger->actions.count);
    mbj_get_action(&play, (int)(trigger->actions.first + index), &action);
    cr_assert_arr_eq(&action, &wanted, sizeof action, "action %u: kind %d, target %d, %d, %d, %u",
                     index, action.kind, action.target, action.values[0], action.values[1],
                     action.flags);
}

/* Puts a list of floor data where the robot starts, and reads its trigger back. */
static mbj_trigger convert_list(int game, const int32_t *words, size_t count) {
    plan_sector(plan, ROOM_HALL, 2, 1)->floor_data = plan_add_floor_data(plan, words, count);
    open_plan(game);
    return trigger_under(ROOM_HALL, START_X, START_Z);
}

#define CONVERT_LIST(game, ...)                                                                    \
    convert_list(game, (int32_t[]){__VA_ARGS__}, sizeof((int32_t[]){__VA_ARGS__}) / sizeof(int32_t))

Test(triggers, the_pad_is_stored_once_and_found_under_its_three_sectors) {
    FOR_EACH_GAME_PLAN {
        open_plan(game);
        cr_assert(play.trigger_count == 3 && !has_warning("missing"));
        for (int32_t x = -7000; x < -2100; x += 300) {
            for (int32_t z = 1100; z < 7100; z += 300) {
                bool is_pad = x >= -6144 && x < -3072 && z >= 4096 && z < 5120;
                cr_assert_eq(mbj_trigger_at(&play, ROOM_HALL, x, z), is_pad ? 0 : MBJ_NONE);
            }
        }
        mbj_trigger pad = trigger_under(ROOM_HALL, -4608, 4608);
        cr_assert(pad.kind == MBJ_TRIGGER_PAD && pad.entity == MBJ_NONE && pad.mask == 31);
        cr_assert(pad.ticks == 150 && !pad.is_once && pad.copies == 3 && pad.actions.count == 3);
        assert_action(&pad, 0, (mbj_action){MBJ_ACTION_ENTITY, ENTITY_DOOR, {0, 0}, 0});
        assert_action(&pad, 1, (mbj_action){MBJ_ACTION_LOOK_AT, ENTITY_TARGET, {0, 0}, 0});
        assert_action(&pad, 2, (mbj_action){MBJ_ACTION_CAMERA, 0, {60, 3}, MBJ_ACTION_FLAG_ONCE});

        mbj_trigger top = trigger_under(ROOM_RAMP, -4608, 9728);
        cr_assert(top.is_once && top.actions.count == (game >= 4 ? 2U : 1U));
        assert_action(&top, 0, (mbj_action){MBJ_ACTION_SINK, 1, {0, 0}, 0});
        play.level.flips = 1;
        cr_assert_eq(mbj_trigger_at(&play, ROOM_RAMP, -4608, 9728), MBJ_NONE);
    }
}

Test(triggers, an_open_floor_has_the_trigger_of_the_floor_below) {
    static const char *const map[] = {"###", "#.#", "###"};
    start_game(1);
    PlanSector *pad = plan_sector(plan, ROOM_HALL, 2, 3);
    plan_add_room(plan, (PlanPoint){3072, -2048, 3072}, 1024, map, 3)->sectors[4].below = ROOM_HALL;
    pad->above = 4;
    open_plan(1);
    cr_assert_eq(trigger_under(4, -4608, 4608).kind, MBJ_TRIGGER_PAD);
    cr_assert_eq(mbj_nav_box_at(&play, 4, -4608, 4608), BOX_HALL);
    cr_assert_eq(mbj_trigger_at(&play, 5, -4608, 4608), MBJ_NONE);
}

Test(triggers, each_kind_says_when_it_fires_and_what_becomes_of_a_mask) {
    /* Its mask is 00110, and it acts on 01100. */
    static const uint32_t wanted[][2] = {
        {MBJ_TRIGGER_OVER, 14},      {MBJ_TRIGGER_PAD, 14},      {MBJ_TRIGGER_SWITCH, 10},
        {MBJ_TRIGGER_KEY, 14},       {MBJ_TRIGGER_PICKUP, 14},   {MBJ_TRIGGER_HEAVY, 14},
        {MBJ_TRIGGER_PAD, 8},        {MBJ_TRIGGER_COMBAT, 14},   {MBJ_TRIGGER_NEVER, 14},
        {MBJ_TRIGGER_OVER, 8},       {MBJ_TRIGGER_HEAVY, 10},    {MBJ_TRIGGER_HEAVY, 8},
        {MBJ_TRIGGER_HANGING, 14},   {MBJ_TRIGGER_SKELETON, 14}, {MBJ_TRIGGER_TIGHTROPE, 14},
        {MBJ_TRIGGER_CROUCHING, 14}, {MBJ_TRIGGER_CLIMBING, 14}, {MBJ_TRIGGER_NEVER, 14},
    };
    for (int32_t kind = 0; kind < (int32_t)COUNT_OF(wanted); kind++) {
        mbj_trigger trigger = CONVERT_LIST(3, PLAN_END | kind << 8 | TRIGGER, 6 << 9, 1, PLAN_END);
        bool names_entity = kind >= 2 && kind <= 4;
        cr_assert_eq(trigger.kind, (int32_t)wanted[kind][0], "kind %d", kind);
        cr_assert_eq(mbj_apply_trigger(&trigger, 12), wanted[kind][1], "kind %d", kind);
        cr_assert_eq(trigger.entity, names_entity ? 1 : MBJ_NONE);
        cr_assert_eq(trigger.actions.count, names_entity ? 1U : 2U);
        cr_assert_eq(has_warning("triggers of an unknown kind"), kind == 17);
    }
    cr_assert_eq(mbj_apply_trigger(&(mbj_trigger){.operation = 9, .mask = 3}, 12), 12);
}

Test(triggers, the_games_differ_in_timers_clearing_flips_and_effects) {
    FOR_EACH_GAME_PLAN {
        bool is_late = game >= 4;
        mbj_trigger trigger = CONVERT_LIST(game, HOLD, PLAN_END | 9 << 8 | TRIGGER, 6 << 9 | 254,
                                           3 << 10 | 2, 7 << 10 | 6, PLAN_END | 9 << 10 | 13);
        cr_assert_eq(trigger.ticks, is_late ? -60 : 254 * 30);
        cr_assert_eq(mbj_apply_trigger(&trigger, 12), is_late ? 0U : 8U);
        int32_t timer = is_late ? 254 : 0;
        assert_action(&trigger, 0, (mbj_action){MBJ_ACTION_FLIP, 2, {is_late ? 2 : 0, 0}, 0});
        assert_action(&trigger, 1,
                      (mbj_action){MBJ_ACTION_END_LEVEL, is_late ? 6 : MBJ_NONE, {timer, 0}, 0});
        uint32_t flags = game == 1 ? MBJ_ACTION_FLAG_WITH_FLIP : 0;
        assert_action(&trigger, 2, (mbj_action){MBJ_ACTION_EFFECT, 13, {timer, 0}, flags});
        mbj_heights heights;
        mbj_probe_heights(&level, ROOM_HALL, START_X, START_Z, &heights);
        cr_assert_eq(heights.flags, is_late ? MBJ_SECTOR_TRIGGER_HELD : 0U);
    }
    cr_assert_eq(CONVERT_LIST(5, PLAN_END | TRIGGER, FULL | 1, PLAN_END).ticks, 1);
}

Test(triggers, an_editors_own_actions_keep_their_words) {
    plan->has_trailer = true;
    mbj_trigger trigger = CONVERT_LIST(4, PLAN_END | TRIGGER, FULL, 9 << 10 | 70, 500, 11 << 10 | 8,
                                       600, PLAN_END | 15 << 10 | 3);
    assert_action(&trigger, 0, (mbj_action){MBJ_ACTION_EFFECT, 70, {500, 0}, 0});
    assert_action(&trigger, 1, (mbj_action){MBJ_ACTION_OTHER, 8, {11, 600}, 0});
    assert_action(&trigger, 2, (mbj_action){MBJ_ACTION_OTHER, 3, {15, 0}, 0});
}

Test(triggers, an_action_that_names_something_missing_stays_inert) {
    mbj_trigger trigger = CONVERT_LIST(4, PLAN_END | TRIGGER, FULL, 900, 2 << 10 | 7,
                                       12 << 10 | 300, PLAN_END | 0x100);
    assert_action(&trigger, 0, (mbj_action){MBJ_ACTION_ENTITY, MBJ_NONE, {0, 0}, 0});
    assert_action(&trigger, 1, (mbj_action){MBJ_ACTION_SINK, MBJ_NONE, {0, 0}, 0});
    assert_action(&trigger, 2,
                  (mbj_action){MBJ_ACTION_FLYBY, MBJ_NONE, {0, 0}, MBJ_ACTION_FLAG_ONCE});
    cr_assert(has_warning("name a missing entity or camera name nothing (3,"));
}

Test(triggers, a_sectors_second_trigger_and_a_flip_group_above_31_are_warned_of) {
    mbj_trigger trigger = CONVERT_LIST(4, TRIGGER, FULL, PLAN_END | 3 << 10 | 32,
                                       PLAN_END | 1 << 8 | TRIGGER, FULL, PLAN_END);
    cr_assert_eq(trigger.kind, MBJ_TRIGGER_OVER);
    assert_action(&trigger, 0, (mbj_action){MBJ_ACTION_FLIP, 32, {0, 0}, 0});
    cr_assert(has_warning("follow another in one sector never fire there (1: room 0)"));
    cr_assert(has_warning("flip groups above 31 become group 0 (1: room 0)"));
}

Test(triggers, one_that_is_cut_short_is_left_out) {
    plan_sector(plan, ROOM_HALL, 2, 1)->floor_data =
        plan_add_floor_data(plan, (int32_t[]){PLAN_END | TRIGGER, FULL, 1}, 3);
    open_plan(1);
    cr_assert(play.trigger_count == 0 && has_warning("floor data is read only as far"));
}

Test(triggers, entities_have_their_roles_masks_and_flags) {
    FOR_EACH_GAME_PLAN {
        *PLAN_ADD(plan->entities) = (PlanPlace){.id = game == 3 ? 76 : 9, .flags = FULL};
        open_plan(game);
        static const int32_t roles[] = {MBJ_ROLE_OTHER,  MBJ_ROLE_OTHER, MBJ_ROLE_DOOR,
                                        MBJ_ROLE_BRIDGE, MBJ_ROLE_OTHER, MBJ_ROLE_OTHER};
        static const uint32_t masks[] = {0, 0, 0, 0, 5, MBJ_FULL_MASK};
        for (int e = 0; e < level.entity_count; e++) {
            mbj_behavior behavior;
            mbj_entity entity;
            mbj_get_behavior(&play, e, &behavior);
            mbj_get_entity(&level, e, &entity);
            bool is_ai = game == 3 && e == 5;
            cr_assert(behavior.role == roles[e] && behavior.mask == masks[e]);
            cr_assert_eq(behavior.ai_kind, is_ai ? MBJ_AI_PATROL_1 : MBJ_AI_NOTHING);
            cr_assert_eq(!!(entity.flags & MBJ_ENTITY_MARKER), e == ENTITY_TARGET || is_ai);
            cr_assert_eq(!!(entity.flags & MBJ_ENTITY_CLEAR_BODY), e == ENTITY_TARGET);
            cr_assert_eq(!!(entity.flags & MBJ_ENTITY_ACTIVE), e == 5);
        }
    }
}

/* In the source's axes, a sloping bridge is lower by a quarter of one of these, by its yaw. */
static int32_t source_fall(uint32_t quarter, int32_t x, int32_t z) {
    const int32_t offsets[] = {1024 - x, z, x, 1024 - z};
    return offsets[quarter] / 4;
}

Test(triggers, a_height_query_names_the_bridge_and_follows_its_slope) {
    FOR_EACH_GAME_PLAN {
        uint32_t quarter = (uint32_t)game % 4;
        plan->entities.items[ENTITY_BRIDGE].yaw = quarter * 16384;
        open_plan(game);
        mbj_platform found[2];
        for (int32_t x = 100, z = 900; x < 1000; x += 400, z -= 300) {
            cr_assert_eq(mbj_probe_platforms(&play, ROOM_RAMP, -5120 - x, 7168 + z, found, 2), 1);
            cr_assert(found[0].entity == ENTITY_BRIDGE && found[0].role == MBJ_ROLE_BRIDGE);
            cr_assert_eq(found[0].height, 512 - source_fall(quarter, x, z));
        }
        cr_assert_eq(mbj_probe_platforms(&play, ROOM_RAMP, -5632, 7680, NULL, 0), 0);
        cr_assert_eq(mbj_probe_platforms(&play, ROOM_RAMP, -4608, 7680, found, 2), 0);
        cr_assert_eq(mbj_probe_platforms(&play, ROOM_HALL, -4608, 4608, found, 2), 0, "a door");
    }
}

Test(triggers, a_trigger_that_opens_a_trapdoor_from_afar_does_not_stand_on_it) {
    enum { COLLAPSING = 35, DRAWBRIDGE = 41, TRAPDOOR = 65 };
    const PlanPlace places[] = {
        {TRAPDOOR, .at = {4608, -256, 2560}},   {TRAPDOOR, .at = {4608, -256, 3584}},
        {TRAPDOOR, .at = {4608, -256, 512}},    {TRAPDOOR, .at = {3584, -256, 2560}},
        {COLLAPSING, .at = {4608, -256, 2560}}, {DRAWBRIDGE, .at = {4608, -1024, 4608}}};
    for (size_t p = 0; p < COUNT_OF(places); p++) {
        *PLAN_ADD(plan->entities) = places[p];
    }
    CONVERT_LIST(1, PLAN_END | TRIGGER, FULL, 2, 3, 4, 5, 6, PLAN_END | 7);
    const mbj_platform wanted[] = {{2, MBJ_ROLE_TRAPDOOR, 256},
                                   {6, MBJ_ROLE_COLLAPSING_FLOOR, 768},
                                   {7, MBJ_ROLE_DRAWBRIDGE, 1024}};
    mbj_platform found[6];
    cr_assert_eq(mbj_probe_platforms(&play, ROOM_HALL, START_X, START_Z, found, 6), 3);
    cr_assert_arr_eq(found, wanted, sizeof wanted);
}

Test(triggers, a_trapdoor_reaches_the_sector_in_front_up_to_the_third_game) {
    static const uint32_t types[] = {0, 66, 115, 140, 122, 106};
    FOR_EACH_GAME_PLAN {
        int32_t first = (int32_t)plan->entities.count;
        /* One faces the start from the sector before it, and one from the sector beside it. */
        *PLAN_ADD(plan->entities) = (PlanPlace){types[game], .at = {4608, -256, 1536}};
        *PLAN_ADD(plan->entities) =
            (PlanPlace){types[game], .at = {3584, -256, 2560}, .yaw = 16384};
        CONVERT_LIST(game, PLAN_END | TRIGGER, FULL, first, PLAN_END | (first + 1));
        mbj_platform found[2];
        cr_assert_eq(mbj_probe_platforms(&play, ROOM_HALL, START_X, START_Z, found, 2),
                     game <= 3 ? 2 : 0);
    }
}
