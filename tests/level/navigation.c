/* Boxes, their links and zones, and the way from one to another. */
#include "playing.h"

TestSuite(navigation, .init = playing_start, .fini = fixture_finish);

enum { LAST = 0x8000, NO_LINKS = 0x3FFF, BOXES = 16 };

static mbj_route_step steps[BOXES];

static int next_box(mbj_mover mover, int from, int goal) {
    return mbj_next_nav_box(&play, &mover, from, goal, steps);
}

static mbj_mover walker(int zone_kind) {
    return (mbj_mover){.zone_kind = zone_kind, .step_up = 512, .step_down = 512};
}

static mbj_nav_box box_at(int index) {
    mbj_nav_box box;
    cr_assert_eq(mbj_get_nav_box(&play, index, &box), MBJ_OK);
    return box;
}

Test(navigation, a_place_lies_in_its_box) {
    FOR_EACH_GAME_PLAN {
        open_plan(game);
        cr_assert(play.nav_box_count == 4 && play.nav_link_count == 6);
        mbj_nav_box top = box_at(mbj_nav_box_at(&play, ROOM_RAMP, -3100, 10000));
        cr_assert(top.x == -6144 && top.z == 8192 && top.width == 3072 && top.depth == 2048);
        cr_assert(top.floor == 512 && top.flags == 0 && top.links.count == 1);
        cr_assert_eq(mbj_nav_box_at(&play, ROOM_HALL, -4608, 6200), BOX_DOORWAY,
                     "in the next room");
        cr_assert_eq(mbj_nav_box_at(&play, ROOM_HALL, -2100, 3000), MBJ_NONE, "in a wall");
        cr_assert_eq(mbj_nav_box_at(&play, ROOM_CLOSET, -4608, 4608), MBJ_NONE);
        mbj_nav_box doorway = box_at(BOX_DOORWAY);
        mbj_nav_link link;
        mbj_get_nav_link(&play, (int)doorway.links.first + 1, &link);
        cr_assert(doorway.flags == MBJ_NAV_BOX_CLOSABLE && doorway.links.count == 2);
        cr_assert(link.box == BOX_FOOT && link.flags == 0);
    }
}

Test(navigation, a_way_keeps_to_the_movers_zone_and_steps) {
    FOR_EACH_GAME_PLAN {
        open_plan(game);
        for (int kind = MBJ_ZONE_WALKER_2; kind <= MBJ_ZONE_FLYER; kind++) {
            cr_assert_eq(next_box(walker(kind), BOX_HALL, BOX_TOP), BOX_DOORWAY);
            cr_assert_eq(steps[BOX_TOP].previous, BOX_FOOT);
        }
        cr_assert_eq(next_box(walker(MBJ_ZONE_WALKER_1), BOX_HALL, BOX_TOP), MBJ_NONE);
        mbj_mover mover = walker(MBJ_NONE);
        mover.step_up = 511;
        cr_assert_eq(next_box(mover, BOX_HALL, BOX_TOP), MBJ_NONE);
        cr_assert_eq(next_box(mover, BOX_TOP, BOX_HALL), BOX_FOOT);
        mover.step_down = 511;
        cr_assert_eq(next_box(mover, BOX_TOP, BOX_HALL), MBJ_NONE);
        cr_assert_eq(next_box(mover, BOX_TOP, BOX_TOP), BOX_TOP);
        cr_assert(next_box(mover, 4, 0) == MBJ_NONE && next_box(mover, 0, MBJ_NONE) == MBJ_NONE);

        play.level.flips = 1;
        cr_assert_eq(next_box(walker(MBJ_ZONE_WALKER_1), BOX_HALL, BOX_TOP), BOX_DOORWAY);
        cr_assert_eq(next_box(walker(MBJ_ZONE_FLYER), BOX_HALL, BOX_TOP), MBJ_NONE);
    }
}

Test(navigation, a_closed_box_and_a_jump_bar_the_way) {
    start_game(4);
    plan->boxes.items[BOX_DOORWAY].overlap_word |= 0x4000;
    plan->overlaps.items[4] |= 1 << 11;
    plan->overlaps.items[5] |= 1 << 13;
    open_plan(4);
    mbj_mover mover = walker(MBJ_NONE);
    cr_assert_eq(next_box(mover, BOX_HALL, BOX_FOOT), MBJ_NONE);
    mover.closed = (const uint8_t[4]){0};
    cr_assert_eq(next_box(mover, BOX_HALL, BOX_FOOT), BOX_DOORWAY);
    cr_assert_eq(next_box(mover, BOX_FOOT, BOX_TOP), MBJ_NONE);
    mover.link_flags = MBJ_NAV_LINK_JUMP;
    cr_assert(next_box(mover, BOX_FOOT, BOX_TOP) == BOX_TOP &&
              next_box(mover, BOX_TOP, BOX_FOOT) == MBJ_NONE);
    mover.link_flags = MBJ_NAV_LINK_HANG;
    cr_assert_eq(next_box(mover, BOX_TOP, BOX_FOOT), BOX_FOOT);
}

Test(navigation, index_2047_is_a_list_only_if_one_starts_there_and_names_a_neighbour) {
    FOR_EACH_GAME_PLAN {
        plan->overlaps.count = 2047;
        plan->overlaps.items[2046] = LAST;
        *PLAN_ADD(plan->overlaps) = BOX_DOORWAY | LAST;
        plan->boxes.items[BOX_HALL].overlap_word = plan->boxes.items[BOX_TOP].overlap_word = 2047;
        plan->boxes.items[BOX_FOOT].overlap_word = NO_LINKS;
        open_plan(game);
        cr_assert(box_at(BOX_HALL).links.count == 1 && box_at(BOX_FOOT).links.count == 0);
        cr_assert_eq(box_at(BOX_TOP).links.count, game <= 2);

        plan->overlaps.items[2046] = 0;
        open_plan(game);
        cr_assert_eq(box_at(BOX_HALL).links.count, game <= 2);
        cr_assert_not(has_warning("missing overlaps"));
    }
}

Test(navigation, the_list_at_2047_may_start_with_a_jump) {
    start_game(4);
    plan->overlaps.count = 2046;
    *PLAN_ADD(plan->overlaps) = LAST;
    *PLAN_ADD(plan->overlaps) = BOX_TOP | 1 << 11;
    *PLAN_ADD(plan->overlaps) = BOX_DOORWAY | LAST;
    plan->boxes.items[BOX_HALL].overlap_word = 2047;
    open_plan(4);
    cr_assert_eq(box_at(BOX_HALL).links.count, 2);
}

Test(navigation, a_box_that_names_a_missing_overlap_has_no_links) {
    start_game(3);
    plan->boxes.items[BOX_HALL].overlap_word = 2047;
    plan->boxes.items[BOX_FOOT].overlap_word = 6;
    open_plan(3);
    cr_assert(box_at(BOX_HALL).links.count == 0 && box_at(BOX_FOOT).links.count == 0);
    cr_assert(has_warning("boxes that name missing overlaps have no links (1: box 2)"));
}

Test(navigation, a_link_to_a_missing_box_leads_nowhere) {
    start_game(2);
    plan->overlaps.items[0] = 40 | LAST;
    plan_sector(plan, ROOM_HALL, 2, 1)->box = 50;
    open_plan(2);
    cr_assert(has_warning("links to missing boxes lead nowhere (2, from room 0 on)"));
    cr_assert_eq(mbj_nav_box_at(&play, ROOM_HALL, -4608, 2560), MBJ_NONE);
    cr_assert_eq(next_box(walker(MBJ_NONE), BOX_HALL, BOX_FOOT), MBJ_NONE);
}

/* Links boxes one way at random. Fills in the fewest links between them, by Floyd and Warshall. */
static void plan_maze(int distances[BOXES][BOXES]) {
    plan->boxes.count = plan->overlaps.count = 0;
    for (int a = 0; a < BOXES; a++) {
        *PLAN_ADD(plan->boxes) = (PlanBox){.overlap_word = plan->overlaps.count};
        for (int b = 0; b < BOXES; b++) {
            bool is_linked = random_below(8) == 0;
            distances[a][b] = a == b ? 0 : (is_linked ? 1 : BOXES);
            if (is_linked) {
                *PLAN_ADD(plan->overlaps) = b;
            }
        }
        *PLAN_ADD(plan->overlaps) = a | LAST;
    }
    for (int i = 0; i < BOXES * BOXES * BOXES; i++) {
        int via = i / BOXES / BOXES, a = i / BOXES % BOXES, b = i % BOXES;
        int length = distances[a][via] + distances[via][b];
        distances[a][b] = length < distances[a][b] ? length : distances[a][b];
    }
}

Test(navigation, each_next_box_is_one_nearer_to_the_goal) {
    int distances[BOXES][BOXES];
    random_seed(7);
    for (int round = 0; round < 10; round++) {
        plan_maze(distances);
        open_plan(2);
        for (int pair = 0; pair < BOXES * BOXES; pair++) {
            int from = pair / BOXES, goal = pair % BOXES;
            int next = next_box(walker(MBJ_ZONE_WALKER_1), from, goal);
            cr_assert_eq(next == MBJ_NONE, distances[from][goal] == BOXES);
            cr_assert(
                next == MBJ_NONE || from == goal ||
                (distances[from][next] == 1 && distances[next][goal] == distances[from][goal] - 1));
        }
    }
}
