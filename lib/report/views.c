#include "report/views.h"

#include "model/vecmath.h"

enum {
    SPOTS_PER_ROOM = 4,
    MOST_TRIES = 32,
    YAW_COUNT = 8,
    FOV_DEGREES = 60,
    WIDTH = 1280,
    HEIGHT = 720,
    MOST_WORK = 1 << 25 /* views, times the records that each may read */
};

static int32_t part_way(int32_t least, int32_t most, double share) {
    return (int32_t)(least + ((double)most - least) * fmod(share, 1));
}

/* Tries start at the room's middle and spread evenly, by Roberts's R2 sequence. The spot is halfway
 * between floor and ceiling, as far as they lie within the room. */
static bool try_spot(const mbj_level *level, int room, const mbj_box *box, int attempt,
                     int32_t spot[3]) {
    spot[0] = part_way(box->min[0], box->max[0], 0.5 + 0.7548776662 * attempt);
    spot[2] = part_way(box->min[2], box->max[2], 0.5 + 0.5698402910 * attempt);
    mbj_heights heights;
    if (!mbj_probe_heights(level, room, spot[0], spot[2], &heights)) {
        return false;
    }
    int64_t low = heights.floor > box->min[1] ? heights.floor : box->min[1];
    int64_t high = heights.ceiling < box->max[1] ? heights.ceiling : box->max[1];
    spot[1] = (int32_t)((low + high) / 2);
    return mbj_track_room(level, room, spot) == room;
}

static mbj_camera camera_at(int room, const int32_t spot[3], int yaw) {
    int32_t sine = (int32_t)(sin(2 * PI * yaw / YAW_COUNT) * MBJ_ROTATION_ONE);
    int32_t cosine = (int32_t)(cos(2 * PI * yaw / YAW_COUNT) * MBJ_ROTATION_ONE);
    return (mbj_camera){.room = room,
                        .position = {spot[0], spot[1], spot[2]},
                        .axes = {{-cosine, 0, sine}, {0, MBJ_ROTATION_ONE, 0}, {sine, 0, cosine}},
                        .fov_degrees = FOV_DEGREES * MBJ_ONE,
                        .width = WIDTH,
                        .height = HEIGHT};
}

/* The records that one view may have to read. In a damaged file, rooms may share theirs. */
static double work_per_view(const mbj_level *level) {
    double work = level->room_count + (double)level->portal_count;
    mbj_room room;
    for (int index = 0; mbj_get_room(level, index, &room) == MBJ_OK; index++) {
        work += room.placed_statics.count;
    }
    return work;
}

mbj_camera *views_tour(Arena *arena, const mbj_level *level, size_t *count) {
    double toured_rooms =
        floor(MOST_WORK / (SPOTS_PER_ROOM * YAW_COUNT * (1 + work_per_view(level))));
    mbj_camera *cameras = NULL;
    *count = 0;
    for (int i = 0; i < fmin(toured_rooms, level->room_count); i++) {
        int index = (int)(i * fmax(1, level->room_count / toured_rooms));
        mbj_room room;
        if (mbj_get_room(level, index, &room) != MBJ_OK || room.flags & MBJ_ROOM_ALTERNATE) {
            continue;
        }
        for (int attempt = 0, spots = 0; attempt < MOST_TRIES && spots < SPOTS_PER_ROOM;
             attempt++) {
            int32_t spot[3];
            bool is_free = try_spot(level, index, &room.bounds, attempt, spot);
            spots += is_free;
            for (int yaw = 0; is_free && yaw < YAW_COUNT; yaw++) {
                *ARENA_PUSH(arena, cameras, *count) = camera_at(index, spot, yaw);
            }
        }
    }
    return cameras;
}

typedef struct {
    const mbj_level *level;
    mbj_visible_room *visible;
    size_t *model_bytes; /* by model */
    bool *is_listed;     /* by model; all false between views */
    ViewMemory view;
} Survey;

static void list_model(Survey *survey, int model) {
    if (model != MBJ_NONE && !survey->is_listed[model]) {
        survey->is_listed[model] = true;
        survey->view.models[survey->view.model_count++] = model;
        survey->view.model_bytes += survey->model_bytes[model];
    }
}

static void list_room(Survey *survey, int index) {
    mbj_room room;
    if (mbj_get_room(survey->level, index, &room) != MBJ_OK) {
        return;
    }
    list_model(survey, room.model);
    for (uint32_t i = 0; i < room.placed_statics.count; i++) {
        mbj_placed_static placed;
        mbj_static its;
        if (mbj_get_placed_static(survey->level, (int)(room.placed_statics.first + i), &placed) ==
                MBJ_OK &&
            mbj_get_static(survey->level, placed.static_index, &its) == MBJ_OK) {
            list_model(survey, its.model);
        }
    }
}

static void survey_view(Survey *survey, const mbj_camera *camera) {
    ViewMemory *view = &survey->view;
    *view = (ViewMemory){.room = camera->room, .models = view->models};
    view->room_count = mbj_visible_rooms(survey->level, camera, survey->visible);
    for (int i = 0; i < view->room_count; i++) {
        list_room(survey, survey->visible[i].shown);
    }
    for (size_t i = 0; i < view->model_count; i++) {
        survey->is_listed[view->models[i]] = false;
    }
}

ViewMemory views_busiest(Arena *arena, const mbj_file *file, mbj_level level) {
    size_t model_count = (size_t)file->model_count;
    Survey survey = {.level = &level,
                     .visible = ARENA_NEW(arena, mbj_visible_room, (size_t)level.room_count),
                     .model_bytes = ARENA_NEW(arena, size_t, model_count),
                     .is_listed = ARENA_NEW(arena, bool, model_count),
                     .view.models = ARENA_NEW(arena, int, model_count)};
    for (int m = 0; m < file->model_count; m++) {
        survey.model_bytes[m] = mbj_model_bytes(file, m);
    }
    ViewMemory busiest = {.models = ARENA_NEW(arena, int, model_count)};
    for (uint32_t is_flipped = 0; is_flipped < 2; is_flipped++) {
        level.flips = is_flipped ? UINT32_MAX : 0;
        size_t count;
        const mbj_camera *cameras = views_tour(arena, &level, &count);
        for (size_t i = 0; i < count; i++) {
            survey_view(&survey, &cameras[i]);
            if (survey.view.model_bytes > busiest.model_bytes) {
                int *spare = busiest.models;
                busiest = survey.view;
                survey.view.models = spare;
            }
        }
    }
    for (size_t i = 0; i < busiest.model_count; i++) {
        size_t bytes = mbj_unpack_model_work_bytes(file, busiest.models[i]);
        busiest.unpack_bytes = bytes > busiest.unpack_bytes ? bytes : busiest.unpack_bytes;
    }
    return busiest;
}

void views_describe(Job *job, Json object, const mbj_file *file, const mbj_level *level) {
    ArenaMark mark = arena_mark(job->scratch);
    ViewMemory view = views_busiest(job->scratch, file, *level);
    arena_rewind(job->scratch, mark);
    if (view.room_count > 0) {
        Json item = json_add_object(object, "busiest_view");
        json_add_number(item, "from_room", view.room);
        json_add_number(item, "rooms", view.room_count);
        json_add_number(item, "models", (double)view.model_count);
        json_add_number(item, "model_bytes", (double)view.model_bytes);
        json_add_number(item, "unpack_bytes", (double)view.unpack_bytes);
    }
}
