/* Loading rooms from a compact level, beside the plain codec. Neither side allocates. */
#include "bench.h"
#include "report/views.h"
#include "timing.h"

typedef struct {
    const mbj_file *file;
    const int *models;
    size_t model_count;
    void *memory, *work; /* enough for any model */
    size_t bytes, work_bytes;
    bool has_failed;
} Loading;

static void load_models(void *context) {
    Loading *loading = context;
    for (size_t i = 0; i < loading->model_count; i++) {
        const mbj_model *model;
        loading->has_failed |=
            mbj_unpack_model(loading->file, loading->models[i], loading->memory, loading->bytes,
                             loading->work, loading->work_bytes, &model) != MBJ_OK;
    }
}

static Loading loading_of(Arena *arena, const mbj_file *file, const int *models, size_t count) {
    Loading loading = {.file = file, .models = models, .model_count = count};
    for (size_t i = 0; i < count; i++) {
        size_t bytes = mbj_model_bytes(file, models[i]);
        size_t work_bytes = mbj_unpack_model_work_bytes(file, models[i]);
        loading.bytes = bytes > loading.bytes ? bytes : loading.bytes;
        loading.work_bytes = work_bytes > loading.work_bytes ? work_bytes : loading.work_bytes;
    }
    loading.memory = arena_alloc(arena, loading.bytes, 1);
    loading.work = arena_alloc(arena, loading.work_bytes, 1);
    return loading;
}

/* Seconds for the plain file, and for the compact one. */
static bool race_files(Job *job, const Subject files[2], const int *models, size_t count,
                       double seconds[2]) {
    Loading loadings[] = {loading_of(job->scratch, &files[0].file, models, count),
                          loading_of(job->scratch, &files[1].file, models, count)};
    Contender sides[] = {{load_models, &loadings[0], 0}, {load_models, &loadings[1], 0}};
    race(sides, COUNT_OF(sides));
    seconds[0] = sides[0].seconds;
    seconds[1] = sides[1].seconds;
    return !(loadings[0].has_failed || loadings[1].has_failed) ||
           job_fail(job, files[0].source.path, "a model does not load");
}

/* Atlases decide a room's parts and UVs, so the level keeps its textures, in a quick format. */
static bool convert_both(Job *job, const Subject *subject, Subject files[2]) {
    Settings settings = {0};
    settings_set(job->arena, &settings, OPTION_TEXTURE_FORMAT, "rgb565");
    if (!subject_convert(job, subject, settings, &files[0])) {
        return false;
    }
    files[1] = files[0];
    return subject_pack(job, &(PackOptions){.is_compact = true}, &files[1]);
}

static bool measure(Job *job, const Subject *subject, Figures *figures) {
    Subject files[2];
    if (!convert_both(job, subject, files)) {
        return false;
    }
    mbj_level level;
    mbj_open_level(&files[1].file, &level);
    int *rooms = NULL;
    size_t room_count = 0;
    mbj_room room;
    for (int index = 0; mbj_get_room(&level, index, &room) == MBJ_OK; index++) {
        if (room.model != MBJ_NONE) {
            *ARENA_PUSH(job->scratch, rooms, room_count) = room.model;
        }
    }
    ViewMemory view = views_busiest(job->scratch, &files[1].file, level);
    double all[2] = {NAN, NAN}, seen[2] = {NAN, NAN};
    if ((room_count > 0 && !race_files(job, files, rooms, room_count, all)) ||
        (view.model_count > 0 && !race_files(job, files, view.models, view.model_count, seen))) {
        return false;
    }
    double plain = (double)unpack_sections(&files[0].file).geometry / KIB;
    double compact = (double)unpack_sections(&files[1].file).geometry / KIB;
    double count = (double)room_count;
    *figures = (Figures){{count, plain, compact, compact / plain, MICRO * all[0] / count,
                          MICRO * all[1] / count, all[1] / all[0], (double)view.model_bytes / KIB,
                          (double)view.unpack_bytes / KIB, MILLI * seen[0], MILLI * seen[1]}};
    return true;
}

bool bench_rooms(const Bench *bench) {
    Table table = {.heading = "rooms: geometry in KiB, a mean room in microseconds, and the "
                              "busiest view in KiB and milliseconds",
                   .columns = {{.title = "rooms"},
                               {"plain", .decimals = 1},
                               {"compact", .decimals = 1},
                               {"compact/plain", .decimals = 2},
                               {"plain room", .decimals = 1},
                               {"compact room", .decimals = 1},
                               {"compact/plain", .decimals = 1},
                               {.title = "view's models"},
                               {.title = "to unpack"},
                               {"plain view", .decimals = 2},
                               {"compact view", .decimals = 2}}};
    return tabulate(bench->job, bench->subjects, HOLDS_LEVEL, measure, &table);
}
