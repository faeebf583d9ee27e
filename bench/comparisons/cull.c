/* Portal culling, in views from all over a level. */
#include "bench.h"
#include "report/views.h"
#include "timing.h"

typedef struct {
    mbj_level level;
    mbj_camera *cameras;
    size_t camera_count;
    mbj_visible_room *visible;
    size_t kept;   /* rooms, summed over the cameras */
    int most_kept; /* by one camera */
    const mbj_camera *busiest;
} Tour;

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
        room_count += !(room.flags & MBJ_ROOM_ALTERNATE);
    }
    tour.cameras = views_tour(job->scratch, &tour.level, &tour.camera_count);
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
