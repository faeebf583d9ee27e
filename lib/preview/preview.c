/* Checks the options, and picks the kind of picture. */
#include "preview/preview.h"

#include "preview/level.h"
#include "preview/sheet.h"

enum { MODEL_SIDE = 512, LEVEL_WIDTH = 1024, LEVEL_HEIGHT = 768 };

static bool is_side_allowed(uint32_t side) {
    return side == 0 || (side >= PREVIEW_LEAST_SIDE && side <= PREVIEW_MOST_SIDE);
}

static bool check_options(Job *job, const PreviewOptions *options) {
    if (!is_side_allowed(options->width) || !is_side_allowed(options->height)) {
        return job_fail_usage(job, "a picture's sides must be from %d to %d pixels",
                              PREVIEW_LEAST_SIDE, PREVIEW_MOST_SIDE);
    }
    if (!isfinite(options->yaw) || !isfinite(options->pitch) || !vec3_is_finite(options->eye)) {
        return job_fail_usage(job, "the camera's place and angles must be finite");
    }
    if (options->view == VIEW_ROOM && options->model) {
        return job_fail_usage(job, "a picture shows either a room or a model");
    }
    return true;
}

static void size_single_picture(Stage *stage, Image *picture, uint32_t width, uint32_t height) {
    width = stage->options->width ? stage->options->width : width;
    height = stage->options->height ? stage->options->height : height;
    stage_set_size(stage, picture, width, height, width, height);
}

static bool render_level(Stage *stage, const mbj_level *level, Image *picture) {
    const PreviewOptions *options = stage->options;
    if (options->view == VIEW_CLIPS || options->view == VIEW_LODS || options->clip ||
        options->skin || options->shows_skeleton) {
        return job_fail(stage->job, stage->path, "this is a level: name one of its models");
    }
    size_single_picture(stage, picture, LEVEL_WIDTH, LEVEL_HEIGHT);
    if (options->view != VIEW_ROOM) {
        level_draw_from_above(stage, level);
    } else if (!level_draw_from_room(stage, *level)) {
        return false;
    }
    canvas_resolve(&stage->canvas, picture, 0, 0);
    return true;
}

static bool render_models(Stage *stage, Image *picture) {
    Cast cast;
    Shot shot;
    if (!cast_gather(stage, &cast, &shot)) {
        return false;
    }
    if (stage->options->view == VIEW_CLIPS) {
        sheet_of_clips(&cast, shot, picture);
    } else if (stage->options->view == VIEW_LODS) {
        sheet_of_lods(&cast, shot, picture);
    } else {
        size_single_picture(stage, picture, MODEL_SIDE, MODEL_SIDE);
        cast_draw(&cast, shot, cast_aim(&cast, &shot, 1));
        canvas_resolve(&stage->canvas, picture, 0, 0);
    }
    return true;
}

static bool render(Stage *stage, Image *picture) {
    if (stage->options->model) {
        return render_models(stage, picture);
    }
    mbj_level level;
    mbj_result result = mbj_open_level(stage->file, &level);
    if (result != MBJ_OK && result != MBJ_ERROR_NOT_FOUND) {
        return job_fail(stage->job, stage->path, "the level: %s", mbj_result_text(result));
    }
    if (level.room_count > 0) {
        return render_level(stage, &level, picture);
    }
    if (stage->options->view == VIEW_ROOM) {
        return job_fail(stage->job, stage->path, "there are no rooms in it");
    }
    return render_models(stage, picture);
}

bool preview_render(Job *job, const char *path, const mbj_file *file, const Image *textures,
                    const PreviewOptions *options, Image *picture) {
    if (!check_options(job, options)) {
        return false;
    }
    ArenaMark mark = arena_mark(job->scratch);
    Stage stage = stage_create(job, path, file, textures, options);
    bool is_drawn = render(&stage, picture) && !stage.has_failed;
    arena_rewind(job->scratch, mark);
    return is_drawn;
}
