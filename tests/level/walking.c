/* Heights and the rooms of moving points. The hall's floor runs from X = -6144 to -3072 and from
 * Z = 2048 to 6144, where a doorway from X = -5120 to -4096 leads to the ramp. */
#include "playing.h"

TestSuite(walking, .init = playing_start, .fini = fixture_finish);

static mbj_heights heights;

static bool is_free(int room, int32_t x, int32_t z) {
    return mbj_probe_heights(&level, room, x, z, &heights);
}

static int find_room(int room, int32_t x, int32_t y, int32_t z) {
    return mbj_track_room(&level, room, (int32_t[]){x, y, z});
}

Test(walking, through_the_doorway_and_up_the_ramp) {
    for (int game = 1; game <= 5; game++) {
        open_plan(game);
        int room = ROOM_HALL;
        for (int32_t z = 2048; z < 10240; z += 32) {
            room = find_room(room, -4608, 600, z);
            cr_assert_eq(room, z < 6144 ? ROOM_HALL : ROOM_RAMP);
            cr_assert(is_free(room, -4608, z) && heights.ceiling == 2048);
            cr_assert_eq(heights.floor, z < 8192 ? 0 : (z < 9216 ? (z - 8192) / 2 : 512));
        }
        cr_assert_eq(find_room(ROOM_RAMP, -4608, 600, 6143), ROOM_HALL);
    }
}

Test(walking, walls_and_what_lies_beyond_them_are_solid) {
    open_plan(1);
    cr_assert(is_free(ROOM_HALL, -6144, 3000) && is_free(ROOM_HALL, -3073, 3000));
    const int32_t places[][2] = {
        {-6145, 3000}, {-3072, 3000}, {-3500, 6144}, {-4608, 2047}, {INT32_MIN, INT32_MAX}};
    for (size_t p = 0; p < COUNT_OF(places); p++) {
        cr_assert_not(is_free(ROOM_HALL, places[p][0], places[p][1]));
        cr_assert(heights.flags == MBJ_SECTOR_WALL && heights.floor == 0 && heights.ceiling == 0);
        cr_assert_eq(find_room(ROOM_HALL, places[p][0], 0, places[p][1]), ROOM_HALL);
    }
    cr_assert_not(is_free(4, -4608, 3000));
    cr_assert(find_room(4, 0, 0, 0) == MBJ_NONE && find_room(MBJ_NONE, 0, 0, 0) == MBJ_NONE);
}

Test(walking, overlapping_rooms_each_keep_their_own_points) {
    open_plan(1);
    cr_assert_eq(find_room(ROOM_HALL, -4608, 600, 4608), ROOM_HALL);
    cr_assert_eq(find_room(ROOM_CLOSET, -4608, 600, 4608), ROOM_CLOSET);
    cr_assert(is_free(ROOM_HALL, -4608, 4608) && heights.floor == 0);
    cr_assert(is_free(ROOM_CLOSET, -4608, 4608) && heights.floor == 256);
}

Test(walking, a_flip_swaps_what_is_in_a_room_s_place) {
    plan->rooms.items[ROOM_RAMP].flip_group = 3;
    open_plan(4);
    level.flips = ~(1U << 3);
    cr_assert_eq(mbj_shown_room(&level, ROOM_RAMP), ROOM_RAMP);
    level.flips = ~0U;
    cr_assert_eq(mbj_shown_room(&level, ROOM_RAMP), ROOM_POOL);
    cr_assert(mbj_shown_room(&level, ROOM_HALL) == ROOM_HALL &&
              mbj_shown_room(&level, 4) == MBJ_NONE);
    cr_assert(is_free(ROOM_RAMP, -4608, 9700) && heights.floor == 0);
    cr_assert_eq(find_room(ROOM_HALL, -4608, 600, 6200), ROOM_RAMP);
}

Test(walking, collision_heights_are_the_sector_s_and_a_zero_gap_is_solid) {
    PlanSector *sectors = plan->rooms.items[ROOM_HALL].sectors;
    sectors[7].ceiling = -3; /* lower than what is drawn */
    sectors[8].ceiling = sectors[8].floor = -2;
    sectors[9] = sectors[8];
    sectors[9].floor_data = plan_add_floor_data(plan, (int32_t[]){PLAN_END | 2, 4}, 2);
    open_plan(1);
    cr_assert(is_free(ROOM_HALL, -3500, 2500) && heights.ceiling == 768);
    cr_assert(!is_free(ROOM_HALL, -3500, 3500) && heights.floor == 512 && heights.flags == 0);
    cr_assert(is_free(ROOM_HALL, -3584, 4500) && heights.floor == 0, "a slant opens it");
}

/* Room 4 lies below the hall's sector 7, and room 5 below that. */
static PlanSector *dig_shaft(void) {
    static const char *const map[] = {"###", "#.#", "###"};
    PlanSector *top = &plan->rooms.items[ROOM_HALL].sectors[7];
    PlanSector *middle =
        &plan_add_room(plan, (PlanPoint){2048, 1024, 1024}, 1024, map, 3)->sectors[4];
    PlanSector *bottom =
        &plan_add_room(plan, (PlanPoint){2048, 3072, 1024}, 2048, map, 3)->sectors[4];
    top->below = bottom->above = 4;
    middle->above = ROOM_HALL;
    middle->below = 5;
    bottom->floor_data = plan_add_floor_data(plan, (int32_t[]){PLAN_END | 5}, 1);
    return top;
}

Test(walking, down_a_shaft_and_up_again) {
    dig_shaft();
    open_plan(2);
    for (int from = 0; from <= 5; from += from == 0 ? 4 : 1) {
        cr_assert(is_free(from, -3500, 2500) && heights.floor == -3072 && heights.ceiling == 2048);
        cr_assert_eq(heights.flags, MBJ_SECTOR_DEADLY);
        cr_assert_eq(find_room(from, -3500, 1, 2500), ROOM_HALL);
        cr_assert_eq(find_room(from, -3500, -1, 2500), 4);
        cr_assert_eq(find_room(from, -3500, -9000, 2500), 5);
    }
}

Test(walking, cycles_of_links_end) {
    dig_shaft();
    plan->rooms.items[5].sectors[4].below = ROOM_HALL;
    PlanSector *doorway = &plan->rooms.items[ROOM_HALL].sectors[2 * 6 + 5];
    plan->floor_data.items[doorway->floor_data + 1] = ROOM_HALL;
    open_plan(1);
    is_free(ROOM_HALL, -3500, 2500);
    cr_assert_lt((unsigned)find_room(ROOM_HALL, -3500, -9000, 2500), 6);
    cr_assert_not(is_free(ROOM_HALL, -4608, 6500));
}

Test(walking, a_diagonal_step_past_a_corner_takes_the_doorway_beside_it) {
    plan->rooms.count = 0;
    plan_add_room(plan, (PlanPoint){0, 0, 0}, 2048, (const char *[]){"###", "#.1", "#1#"}, 3);
    plan_add_room(plan, (PlanPoint){0, 0, 0}, 2048,
                  (const char *[]){"####", "#0.#", "#..#", "####"}, 4);
    open_plan(1);
    cr_assert_eq(find_room(0, -2060, 100, 2060), 1);
}

/* A slant's share of the height at (dx, dz), in the file's axes. */
static double slant(bool is_floor, int sx, int sz, double dx, double dz) {
    if (is_floor) {
        return (sx > 0 ? sx * (1024 - dx) : -sx * dx) / 4 +
               (sz > 0 ? sz * (1024 - dz) : -sz * dz) / 4;
    }
    return (sx > 0 ? -sx * dx : sx * (1024 - dx)) / 4 + (sz > 0 ? -sz * (1024 - dz) : sz * dz) / 4;
}

typedef struct {
    int function;
    bool is_floor, is_sum;
    int open_half; /* or NONE */
} Shape;

/* The height in the file's axes that a shape adds, or NaN where it is open. */
static double expected_height(Shape shape, int head, int word, int dx, int dz) {
    if (shape.function <= 3) {
        return slant(shape.is_floor, (int8_t)word, (int8_t)(word >> 8), dx, dz);
    }
    int a = word & 15, b = word >> 4 & 15, c = word >> 8 & 15, d = word >> 12;
    const int slants[4][4] = {{a - b, c - b, c - d, b - c},
                              {d - c, d - a, b - a, a - d},
                              {d - c, c - b, b - a, b - c},
                              {a - b, d - a, c - d, a - d}};
    int half = shape.is_sum ? dx + dz > 1024 : dx > dz;
    const int *row = slants[(shape.is_sum ? 0 : 2) + half] + (shape.is_floor ? 0 : 2);
    int offset = ((head >> (half ? 5 : 10) & 31) ^ 16) - 16;
    return half == shape.open_half ? NAN
                                   : 256 * offset + slant(shape.is_floor, row[0], row[1], dx, dz);
}

static void check_shape(Shape shape, PlanSector *sector) {
    int head = PLAN_END | shape.function | (shape.function > 3 ? (int)random_below(1024) << 5 : 0);
    int word = (int)random_below(65536);
    sector->floor_data = plan_add_floor_data(plan, (int32_t[]){head, word}, 2);
    sector->below = shape.is_floor && shape.open_half != NONE ? 1 : PLAN_NO_ROOM;
    sector->above = !shape.is_floor && shape.open_half != NONE ? 1 : PLAN_NO_ROOM;
    open_plan(3);
    for (int i = 0; i < 50; i++) {
        int dx = 2 * (int)random_below(512) + 1,
            dz = 2 * (int)random_below(512); /* off diagonals */
        double added = expected_height(shape, head, word, dx, dz);
        is_free(0, -(1024 + dx), 1024 + dz);
        double expected = shape.is_floor ? (isnan(added) ? -25600 : -added)
                                         : (isnan(added) ? 25600 : 2048 - added);
        cr_assert_float_eq(shape.is_floor ? heights.floor : heights.ceiling, expected, 0.501,
                           "function %d", shape.function);
    }
}

Test(walking, slants_and_splits_give_the_heights_that_the_games_compute) {
    static const Shape shapes[] = {
        {2, true, false, NONE}, {3, false, false, NONE}, {7, true, true, NONE},
        {8, true, false, NONE}, {9, false, true, NONE},  {10, false, false, NONE},
        {11, true, true, 0},    {12, true, true, 1},     {13, true, false, 0},
        {14, true, false, 1},   {15, false, true, 0},    {16, false, true, 1},
        {17, false, false, 0},  {18, false, false, 1}};
    static const char *const map[] = {"###", "#.#", "###"};
    plan->rooms.count = plan->objects.count = 0;
    PlanSector *sector = &plan_add_room(plan, (PlanPoint){0, 0, 0}, 2048, map, 3)->sectors[4];
    PlanSector *beyond = &plan_add_room(plan, (PlanPoint){0, 0, 0}, 2048, map, 3)->sectors[4];
    beyond->floor = 100;
    beyond->ceiling = -100;
    random_seed(7);
    for (size_t s = 0; s < 4 * COUNT_OF(shapes); s++) {
        check_shape(shapes[s / 4], sector);
    }
}
