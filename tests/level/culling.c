/* Portal culling, held against rays that are followed from room to room. */
#include "playing.h"

TestSuite(culling, .init = playing_start, .fini = fixture_finish);

static mbj_visible_room rooms[64];

static int look(int room, LevelPoint position, double yaw) {
    mbj_camera camera = camera_at(room, position, yaw, 0);
    return mbj_visible_rooms(&level, &camera, rooms);
}

static bool is_whole_screen(const mbj_visible_room *room) {
    return room->min[0] == 0 && room->min[1] == 0 && room->max[0] == 320 && room->max[1] == 200;
}

Test(culling, a_room_shows_in_its_portal_s_rectangle_and_an_overlapping_one_not_at_all) {
    open_plan(1);
    cr_assert_eq(look(ROOM_HALL, (LevelPoint){-4096, 512, 4096}, 0), 2);
    cr_assert(rooms[0].room == ROOM_HALL && is_whole_screen(&rooms[0]));
    cr_assert(rooms[1].room == ROOM_RAMP && rooms[1].shown == ROOM_RAMP);
    /* At 2048 away, 100 pixels span 2048. The doorway lies 0 to 1024 right, -512 to 1536 up. */
    const int32_t min[2] = {160, 75}, max[2] = {210, 175};
    for (int axis = 0; axis < 2; axis++) {
        cr_assert(rooms[1].min[axis] <= min[axis] && rooms[1].min[axis] >= min[axis] - 2);
        cr_assert(rooms[1].max[axis] >= max[axis] && rooms[1].max[axis] <= max[axis] + 2);
    }
    level.flips = 1;
    look(ROOM_HALL, (LevelPoint){-4096, 512, 4096}, 0);
    cr_assert(rooms[1].room == ROOM_RAMP && rooms[1].shown == ROOM_POOL);
}

Test(culling, a_portal_behind_beside_or_turned_away_shows_nothing) {
    open_plan(1);
    cr_assert_eq(look(ROOM_HALL, (LevelPoint){-4608, 512, 4096}, PI), 1);
    cr_assert_eq(look(ROOM_HALL, (LevelPoint){-4608, 512, 4096}, PI / 2), 1);
    cr_assert_eq(look(ROOM_HALL, (LevelPoint){-4608, 512, 4096}, -PI / 2), 1);
    cr_assert_eq(look(ROOM_HALL, (LevelPoint){-4608, 512, 8000}, PI), 1);
    cr_assert_eq(look(4, (LevelPoint){0, 0, 0}, 0), 0);
    cr_assert_eq(look(MBJ_NONE, (LevelPoint){0, 0, 0}, 0), 0);
}

Test(culling, a_camera_in_a_doorway_sees_both_rooms) {
    open_plan(1);
    for (int turn = 0; turn < 8; turn++) {
        cr_assert_eq(look(ROOM_RAMP, (LevelPoint){-4608, 512, 6144}, turn * PI / 4), 2);
        cr_assert(is_whole_screen(&rooms[1]));
    }
}

enum { SIDE = 6, CELL = 1024 };

static void add_portal(Level *maze, int to, int axis, int sign, LevelBox cell) {
    int32_t *min = axis == 0 ? &cell.min.x : &cell.min.z;
    int32_t *max = axis == 0 ? &cell.max.x : &cell.max.z;
    *min = *max = sign > 0 ? *max : *min;
    cell.min.y += (int32_t)random_below(400);
    cell.max.y -= (int32_t)random_below(400);
    Vec3 normal = {axis == 0 ? (float)-sign : 0, 0, axis == 2 ? (float)-sign : 0};
    maze->portals[maze->portal_count++] = (LevelPortal){to, normal, cell};
}

/* A square of cubes, in which most walls have a window of random height. */
static void build_maze(void) {
    read_plan(1);
    Level *maze = asset.level = ARENA_NEW(job->arena, Level, 1);
    maze->room_count = SIDE * SIDE;
    maze->rooms = ARENA_NEW(job->arena, LevelRoom, maze->room_count);
    maze->portals = ARENA_NEW(job->arena, LevelPortal, 4 * maze->room_count);
    for (int r = 0; r < SIDE * SIDE; r++) {
        int x = r % SIDE, z = r / SIDE;
        LevelBox cell = {{x * CELL, 0, z * CELL}, {(x + 1) * CELL, CELL, (z + 1) * CELL}};
        uint32_t first = maze->portal_count;
        for (int way = 0; way < 4; way++) {
            int sign = way % 2 ? 1 : -1, along = (way < 2 ? x : z) + sign;
            if (along >= 0 && along < SIDE && random_below(8) > 0) {
                add_portal(maze, r + sign * (way < 2 ? 1 : SIDE), way < 2 ? 0 : 2, sign, cell);
            }
        }
        maze->rooms[r] =
            (LevelRoom){.alternate = NONE, .portals = {first, maze->portal_count - first}};
    }
    open_asset();
}

/* The room that a ray enters from another, or NONE. */
static int next_room(int room, const mbj_camera *camera, const double way[3]) {
    LevelRange range = asset.level->rooms[room].portals;
    for (uint32_t p = range.first; p < range.first + range.count; p++) {
        const LevelPortal *portal = &asset.level->portals[p];
        const int32_t min[3] = {portal->bounds.min.x, portal->bounds.min.y, portal->bounds.min.z};
        const int32_t max[3] = {portal->bounds.max.x, portal->bounds.max.y, portal->bounds.max.z};
        int axis = portal->normal.x != 0 ? 0 : 2;
        double distance = (min[axis] - camera->position[axis]) / way[axis];
        bool is_hit = way[axis] * vec3_axis(portal->normal, axis) < 0 && distance >= 0;
        for (int other = 0; other < 3; other++) {
            double at = camera->position[other] + distance * way[other];
            is_hit &= other == axis || (at >= min[other] && at <= max[other]);
        }
        if (is_hit) {
            return portal->room;
        }
    }
    return NONE;
}

/* Returns how many portals the ray through a place on the screen passed. */
static int follow_ray(const mbj_camera *camera, int count, double x, double y) {
    double way[3];
    for (int axis = 0; axis < 3; axis++) {
        way[axis] = camera->axes[0][axis] * (x - 160) + camera->axes[1][axis] * (y - 100) +
                    camera->axes[2][axis] * 100.0;
    }
    int passed = 0;
    for (int room = next_room(camera->room, camera, way); room != NONE;
         room = next_room(room, camera, way), passed++) {
        const mbj_visible_room *seen = rooms;
        while (seen < rooms + count && seen->room != room) {
            seen++;
        }
        if (seen == rooms + count || x < seen->min[0] || x > seen->max[0] || y < seen->min[1] ||
            y > seen->max[1]) {
            cr_assert_fail("room %d is culled at (%g, %g)", room, x, y);
        }
    }
    return passed;
}

Test(culling, every_room_that_a_ray_reaches_is_listed_with_the_ray_s_pixel) {
    enum { CAMERAS = 400 };
    random_seed(11);
    build_maze();
    int passed = 0, listed = 0;
    for (int c = 0; c < CAMERAS; c++) {
        LevelPoint at = {(int32_t)random_below(SIDE * CELL), (int32_t)random_below(CELL),
                         (int32_t)random_below(SIDE * CELL)};
        at.x = c % 3 ? at.x : at.x / CELL * CELL + (int32_t)random_below(6); /* against a wall */
        mbj_camera camera = camera_at(at.z / CELL * SIDE + at.x / CELL, at, random_between(0, 7),
                                      random_between(-1.2F, 1.2F));
        int count = mbj_visible_rooms(&level, &camera, rooms);
        listed += count;
        for (int ray = 0; ray < 1000; ray++) {
            passed += follow_ray(&camera, count, random_between(0, 320), random_between(0, 200));
        }
    }
    cr_assert_gt(passed, 100 * CAMERAS);
    cr_assert_lt(listed, CAMERAS * SIDE * SIDE / 3, "and most rooms are culled");
}

/* A chain of rooms in which each also looks back into room 1, through an ever wider window. */
Test(culling, a_room_that_keeps_growing_is_given_the_whole_screen) {
    enum { COUNT = 30 };
    read_plan(1);
    Level *chain = asset.level = ARENA_NEW(job->arena, Level, 1);
    chain->rooms = ARENA_NEW(job->arena, LevelRoom, chain->room_count = COUNT);
    chain->portals = ARENA_NEW(job->arena, LevelPortal, chain->portal_count = 2 * COUNT);
    for (int r = 0; r < COUNT; r++) {
        int next = r == 0 ? 2 : (r > 1 && r + 1 < COUNT ? r + 1 : NONE);
        chain->rooms[r] = (LevelRoom){.alternate = NONE, .portals = {2 * r, 2}};
        chain->portals[2 * r] = (LevelPortal){1, {0, 0, -1}, {{0, 0, 1000}, {20 * r, 10, 1000}}};
        chain->portals[2 * r + 1] =
            (LevelPortal){next, {0, 0, -1}, {{0, 0, 1000}, {900, 900, 1000}}};
    }
    open_asset();
    cr_assert_eq(look(0, (LevelPoint){0, 0, 0}, 0), COUNT);
    cr_assert(rooms[1].room == 1 && is_whole_screen(&rooms[1]) && !is_whole_screen(&rooms[2]));
}

Test(culling, any_field_of_view_is_safe) {
    open_plan(1);
    const uint32_t angles[] = {0, 720, 179 * MBJ_ONE, 180 * MBJ_ONE, UINT32_MAX};
    for (size_t a = 0; a < COUNT_OF(angles); a++) {
        mbj_camera camera = camera_at(ROOM_HALL, (LevelPoint){-4608, 512, 4096}, 0, 0);
        camera.fov_degrees = angles[a];
        camera.width = camera.height = UINT16_MAX;
        cr_assert_eq(mbj_visible_rooms(&level, &camera, rooms), 2);
    }
}
