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

static void size_single_picture(Renderer *renderer, Image *picture, uint32_t width,
                                uint32_t height) {
    width = renderer->options->width ? renderer->options->width : width;
    height = renderer->options->height ? renderer->options->height : height;
    renderer_set_size(renderer, picture, width, height, width, height);
}

static bool render_level(Renderer *renderer, const mbj_gameplay *play, Image *picture) {
    const PreviewOptions *options = renderer->options;
    if (options->view == VIEW_CLIPS || options->view == VIEW_LODS || options->clip ||
        options->skin || options->shows_skeleton) {
        return job_fail(renderer->job, renderer->path, "this is a level: name one of its models");
    }
    size_single_picture(renderer, picture, LEVEL_WIDTH, LEVEL_HEIGHT);
    if (options->view != VIEW_ROOM) {
        level_draw_from_above(renderer, play);
    } else if (!level_draw_from_room(renderer, *play)) {
        return false;
    }
    canvas_resolve(&renderer->canvas, picture, 0, 0);
    return true;
}

static bool render_models(Renderer *renderer, Image *picture) {
    ModelGroup group;
    GroupPose pose;
    if (!group_gather(renderer, &group, &pose)) {
        return false;
    }
    if (renderer->options->view == VIEW_CLIPS) {
        sheet_of_clips(&group, pose, picture);
    } else if (renderer->options->view == VIEW_LODS) {
        sheet_of_lods(&group, pose, picture);
    } else {
        size_single_picture(renderer, picture, MODEL_SIDE, MODEL_SIDE);
        group_draw(&group, pose, group_aim(&group, &pose, 1));
        canvas_resolve(&renderer->canvas, picture, 0, 0);
    }
    return true;
}

static bool render(Renderer *renderer, Image *picture) {
    if (renderer->options->model) {
        return render_models(renderer, picture);
    }
    mbj_gameplay play;
    mbj_result result = mbj_open_gameplay(renderer->file, &play);
    if (result != MBJ_OK && result != MBJ_ERROR_NOT_FOUND) {
        return job_fail(renderer->job, renderer->path, "the level: %s", mbj_result_text(result));
    }
    if (play.level.room_count > 0) {
        return render_level(renderer, &play, picture);
    }
    if (renderer->options->view == VIEW_ROOM) {
        return job_fail(renderer->job, renderer->path, "there are no rooms in it");
    }
    return render_models(renderer, picture);
}

bool preview_render(Job *job, const char *path, const mbj_file *file, const Image *textures,
                    const PreviewOptions *options, Image *picture) {
    if (!check_options(job, options)) {
        return false;
    }
    ArenaMark mark = arena_mark(job->scratch);
    Renderer renderer = renderer_create(job, path, file, textures, options);
    bool is_drawn = render(&renderer, picture) && !renderer.has_failed;
    arena_rewind(job->scratch, mark);
    return is_drawn;
}
