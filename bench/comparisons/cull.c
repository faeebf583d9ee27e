/* Portal culling, from a free spot in each room, looking level in eight directions. */
#include "bench.h"
#include "timing.h"

enum { YAW_COUNT = 8, MOST_TRIES = 32, FOV_DEGREES = 60, WIDTH = 1280, HEIGHT = 720 };

typedef struct {
    mbj_level level;
    mbj_camera *cameras;
    size_t camera_count;
    mbj_visible_room *visible;
    size_t kept;   /* rooms, summed over the cameras */
    int most_kept; /* by one camera */
    const mbj_camera *busiest;
} Tour;

static int32_t random_between(uint64_t *seed, int32_t least, int32_t most) {
    return (int32_t)(least + (int64_t)random_below(seed, (uint32_t)most - (uint32_t)least));
}

/* Halfway between floor and ceiling, as far as they lie within the room. */
static bool find_spot(const mbj_level *level, int index, const mbj_box *box, int32_t spot[3]) {
    uint64_t seed = (uint64_t)index;
    for (int i = 0; i < MOST_TRIES; i++) {
        spot[0] = random_between(&seed, box->min[0], box->max[0]);
        spot[2] = random_between(&seed, box->min[2], box->max[2]);
        mbj_heights heights;
        if (!mbj_probe_heights(level, index, spot[0], spot[2], &heights)) {
            continue;
        }
        int64_t low = heights.floor > box->min[1] ? heights.floor : box->min[1];
        int64_t high = heights.ceiling < box->max[1] ? heights.ceiling : box->max[1];
        spot[1] = (int32_t)((low + high) / 2);
        if (mbj_track_room(level, index, spot) == index) {
            return true;
        }
    }
    return false;
}

static void add_cameras(Arena *arena, Tour *tour, int room, const int32_t spot[3]) {
    for (int yaw = 0; yaw < YAW_COUNT; yaw++) {
        int32_t sine = (int32_t)(sin(2 * PI * yaw / YAW_COUNT) * MBJ_ROTATION_ONE);
        int32_t cosine = (int32_t)(cos(2 * PI * yaw / YAW_COUNT) * MBJ_ROTATION_ONE);
        *ARENA_PUSH(arena, tour->cameras, tour->camera_count) =
            (mbj_camera){.room = room,
                         .position = {spot[0], spot[1], spot[2]},
                         .axes = {{-cosine, 0, sine}, {0, MBJ_ROTATION_ONE, 0}, {sine, 0, cosine}},
                         .fov_degrees = FOV_DEGREES * MBJ_ONE,
                         .width = WIDTH,
                         .height = HEIGHT};
    }
}

static void cull_all(void *context) {
    Tour *tour = context;
    tour->kept = 0;
    for (size_t i = 0; i < tour->camera_count; i++) {
        int kept = mbj_visible_rooms(&tour->level, &tour->cameras[i], tour->visible);
        tour->kept += (size_t)kept;
        if (kept > tour->most_kept) {
            tour->most_kept = kept;
            tour->busiest = &tour->cameras[i];
        }
    }
}

static void cull_busiest(void *context) {
    const Tour *tour = context;
    mbj_visible_rooms(&tour->level, tour->busiest, tour->visible);
}

static bool measure(Job *job, const Subject *subject, Figures *figures) {
    Tour tour = {0};
    mbj_open_level(&subject->file, &tour.level);
    tour.visible = ARENA_NEW(job->scratch, mbj_visible_room, (size_t)tour.level.room_count);
    double room_count = 0;
    for (int index = 0; index < tour.level.room_count; index++) {
        mbj_room room;
        mbj_get_room(&tour.level, index, &room);
        int32_t spot[3];
        bool is_shown = !(room.flags & MBJ_ROOM_ALTERNATE);
        room_count += is_shown;
        if (is_shown && find_spot(&tour.level, index, &room.bounds, spot)) {
            add_cameras(job->scratch, &tour, index, spot);
        }
    }
    double views = (double)tour.camera_count;
    *figures = (Figures){{room_count, views, NAN, NAN, NAN, NAN, NAN}};
    cull_all(&tour);
    if (tour.busiest) {
        Contender sides[] = {{cull_all, &tour, 0}, {cull_busiest, &tour, 0}};
        race(sides, COUNT_OF(sides));
        double kept = (double)tour.kept / views;
        *figures = (Figures){{room_count, views, MICRO * sides[0].seconds / views, kept,
                              100 * kept / room_count, MICRO * sides[1].seconds, tour.most_kept}};
    }
    return true;
}

bool bench_cull(const Bench *bench) {
    Table table = {.heading = "cull: microseconds to list the visible rooms",
                   .columns = {{.title = "rooms"},
                               {.title = "views"},
                               {"mean time", .decimals = 2},
                               {"rooms kept", .decimals = 1},
                               {"kept %", .decimals = 1},
                               {"busiest time", .decimals = 2},
                               {.title = "its rooms"}}};
    return tabulate(bench->job, bench->subjects, HOLDS_LEVEL, measure, &table);
}
