/* Loads models lazily, sorts blended triangles, and meters the work: a small file can ask for any
 * amount of drawing, by placing a large model many times. */
#include "preview/stage.h"

#include <stdlib.h>

enum {
    FRAMED_FIELD_OF_VIEW = 30,
    MOST_WAITING = 1 << 14,
    MOST_SAMPLES_ACROSS = 3,
    AMPLE_SAMPLES = 3 << 20, /* a picture with this many gets no more supersampling */

    WORK_ALLOWED = 1 << 27,
    WORK_ALLOWED_PER_SAMPLE = 48,
    WORK_PER_TRIANGLE = 8,
    BYTES_PER_WORK = 2,
};

struct WaitingTriangle {
    Surface surface;
    Vertex corners[3];
    float z;
    uint32_t order;
};

Stage stage_create(Job *job, const char *path, const mbj_file *file, const Image *textures,
                   const PreviewOptions *options) {
    return (Stage){.job = job,
                   .path = path,
                   .file = file,
                   .textures = textures,
                   .options = options,
                   .actors = ARENA_NEW(job->scratch, Actor, (size_t)file->model_count),
                   .waiting = ARENA_NEW(job->scratch, WaitingTriangle, MOST_WAITING),
                   .work_limit = WORK_ALLOWED};
}

void stage_set_size(Stage *stage, Image *picture, uint32_t width, uint32_t height,
                    uint32_t cell_width, uint32_t cell_height) {
    size_t pixels = (size_t)width * height;
    size_t across = MOST_SAMPLES_ACROSS;
    while (across > 1 && pixels * (across - 1) * (across - 1) >= AMPLE_SAMPLES) {
        across--;
    }
    *picture = (Image){width, height, ARENA_NEW(stage->job->arena, uint8_t, 4 * pixels)};
    stage->canvas = canvas_create(stage->job->scratch, cell_width, cell_height, (int)across);
    stage->scissor = canvas_area(&stage->canvas);
    stage->work_limit += pixels * across * across * WORK_ALLOWED_PER_SAMPLE;
}

bool stage_spend(Stage *stage, uint64_t work) {
    stage->work += work;
    if (stage->work > stage->work_limit) {
        job_set_error(stage->job, ERROR_INPUT, stage->path,
                      "there is too much to draw; try one model, clip or room");
        stage->has_failed = true;
    }
    return !stage->has_failed;
}

/* NULL if the stage has failed, which the runtime then refuses. */
static void *allocate(Stage *stage, size_t bytes) {
    bool is_allowed = stage_spend(stage, bytes / BYTES_PER_WORK);
    return is_allowed ? arena_alloc(stage->job->scratch, bytes, 1) : NULL;
}

static void load_actor(Stage *stage, int index, Actor *actor) {
    size_t bytes = mbj_model_bytes(stage->file, index);
    if (bytes > LIMIT_MODEL_BYTES) {
        job_set_error(stage->job, ERROR_INPUT, stage->path,
                      "model %d: it expands to %zu bytes; the limit is %d", index, bytes,
                      LIMIT_MODEL_BYTES);
        stage->has_failed = true;
        return;
    }
    void *memory = allocate(stage, bytes);
    mbj_result result = mbj_load_model(stage->file, index, memory, bytes, &actor->model);
    if (result != MBJ_OK) {
        job_set_error(stage->job, ERROR_INPUT, stage->path, "model %d: %s", index,
                      mbj_result_text(result));
        stage->has_failed = true;
        return;
    }
    const mbj_model *model = actor->model;
    bytes = mbj_player_bytes(model);
    actor->player = mbj_init_player(model, allocate(stage, bytes), bytes);
    bytes = mbj_pose_bytes(model);
    actor->pose = mbj_init_pose(model, allocate(stage, bytes), bytes);
    actor->joints = allocate(stage, (size_t)model->joint_count * sizeof(mbj_transform));
    actor->matrices = allocate(stage, (size_t)model->joint_count * sizeof(mbj_matrix));
}

Actor *stage_actor(Stage *stage, int index) {
    Actor *actor = &stage->actors[index];
    if (!actor->model && !stage->has_failed) {
        load_actor(stage, index, actor);
    }
    return stage->has_failed ? NULL : actor;
}

Framing stage_framing(const Stage *stage, float yaw, float pitch) {
    const PreviewOptions *options = stage->options;
    Camera camera =
        camera_facing(options->has_yaw ? options->yaw : yaw,
                      options->has_pitch ? options->pitch : pitch, FRAMED_FIELD_OF_VIEW);
    return framing_start(camera, (float)stage->canvas.width / (float)stage->canvas.height);
}

void stage_aim(Stage *stage, const Framing *framing) {
    stage->canvas.camera = framing_camera(framing);
    if (stage->options->has_eye) {
        stage->canvas.camera.eye = vec3_scale(stage->options->eye, ldexpf(1, -stage->exponent));
    }
}

Surface stage_surface(const Stage *stage, int texture, mbj_blend_mode blend, float alpha_cutoff) {
    Surface surface = {.blend = blend, .alpha_cutoff = alpha_cutoff, .scissor = stage->scissor};
    mbj_texture stored;
    if (stage->textures && stage->options->shading == SHADING_TEXTURED &&
        mbj_get_texture(stage->file, texture, 0, &stored) == MBJ_OK &&
        stage->textures[texture].rgba) {
        surface.texture = &stage->textures[texture];
        surface.repeats = stored.repeats;
    }
    return surface;
}

static void fill(Stage *stage, const Surface *surface, const Vertex corners[3]) {
    if (stage_spend(stage, WORK_PER_TRIANGLE)) {
        stage_spend(stage, canvas_triangle(&stage->canvas, surface, corners));
    }
}

void stage_triangle(Stage *stage, const Surface *surface, const Vertex corners[3]) {
    if (surface->blend != MBJ_BLEND_ALPHA && surface->blend != MBJ_BLEND_ADDITIVE) {
        fill(stage, surface, corners);
        return;
    }
    if (stage->waiting_count == MOST_WAITING) {
        stage_flush(stage);
    }
    float z = corners[0].place.z + corners[1].place.z + corners[2].place.z;
    stage->waiting[stage->waiting_count] = (WaitingTriangle){*surface,
                                                             {corners[0], corners[1], corners[2]},
                                                             isnan(z) ? 0 : z,
                                                             (uint32_t)stage->waiting_count};
    stage->waiting_count++;
}

void stage_quad(Stage *stage, const Surface *surface, const Vertex corners[4]) {
    stage_triangle(stage, surface, corners);
    stage_triangle(stage, surface, (Vertex[]){corners[0], corners[2], corners[3]});
}

static int compare_waiting(const void *left, const void *right) {
    const WaitingTriangle *a = left;
    const WaitingTriangle *b = right;
    if (a->z != b->z) {
        return a->z < b->z ? -1 : 1;
    }
    return (a->order > b->order) - (a->order < b->order);
}

void stage_flush(Stage *stage) {
    qsort(stage->waiting, stage->waiting_count, sizeof *stage->waiting, compare_waiting);
    for (size_t i = 0; i < stage->waiting_count; i++) {
        fill(stage, &stage->waiting[i].surface, stage->waiting[i].corners);
    }
    stage->waiting_count = 0;
}
