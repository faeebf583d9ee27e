/* Loads models lazily, sorts blended triangles, and meters the work: a small file can ask for any
 * amount of drawing, by placing a large model many times. */
#include "preview/renderer.h"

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
    DrawState state;
    Vertex corners[3];
    float z;
    uint32_t order;
};

Renderer renderer_create(Job *job, const char *path, const mbj_file *file, const Image *textures,
                         const PreviewOptions *options) {
    return (Renderer){.job = job,
                      .path = path,
                      .file = file,
                      .textures = textures,
                      .options = options,
                      .instances =
                          ARENA_NEW(job->scratch, ModelInstance, (size_t)file->model_count),
                      .waiting = ARENA_NEW(job->scratch, WaitingTriangle, MOST_WAITING),
                      .work_limit = WORK_ALLOWED};
}

void renderer_set_size(Renderer *renderer, Image *picture, uint32_t width, uint32_t height,
                       uint32_t cell_width, uint32_t cell_height) {
    size_t pixels = (size_t)width * height;
    size_t across = MOST_SAMPLES_ACROSS;
    while (across > 1 && pixels * (across - 1) * (across - 1) >= AMPLE_SAMPLES) {
        across--;
    }
    *picture = (Image){width, height, ARENA_NEW(renderer->job->arena, uint8_t, 4 * pixels)};
    renderer->canvas = canvas_create(renderer->job->scratch, cell_width, cell_height, (int)across);
    renderer->scissor = canvas_area(&renderer->canvas);
    renderer->work_limit += pixels * across * across * WORK_ALLOWED_PER_SAMPLE;
}

bool renderer_spend(Renderer *renderer, uint64_t work) {
    renderer->work += work;
    if (renderer->work > renderer->work_limit) {
        job_set_error(renderer->job, ERROR_INPUT, renderer->path,
                      "there is too much to draw; try one model, clip or room");
        renderer->has_failed = true;
    }
    return !renderer->has_failed;
}

/* NULL if the renderer has failed, which the runtime then refuses. */
static void *allocate(Renderer *renderer, size_t bytes) {
    bool is_allowed = renderer_spend(renderer, bytes / BYTES_PER_WORK);
    return is_allowed ? arena_alloc(renderer->job->scratch, bytes, 1) : NULL;
}

static void load_instance(Renderer *renderer, int index, ModelInstance *instance) {
    size_t bytes = mbj_model_bytes(renderer->file, index);
    if (bytes > LIMIT_MODEL_BYTES) {
        job_set_error(renderer->job, ERROR_INPUT, renderer->path,
                      "model %d: it expands to %zu bytes; the limit is %d", index, bytes,
                      LIMIT_MODEL_BYTES);
        renderer->has_failed = true;
        return;
    }
    void *memory = allocate(renderer, bytes);
    size_t work_bytes = mbj_unpack_model_work_bytes(renderer->file, index);
    ArenaMark mark = arena_mark(renderer->job->scratch);
    mbj_result result =
        mbj_unpack_model(renderer->file, index, memory, bytes, allocate(renderer, work_bytes),
                         work_bytes, &instance->model);
    arena_rewind(renderer->job->scratch, mark);
    if (result != MBJ_OK) {
        job_set_error(renderer->job, ERROR_INPUT, renderer->path, "model %d: %s", index,
                      mbj_result_text(result));
        renderer->has_failed = true;
        return;
    }
    const mbj_model *model = instance->model;
    bytes = mbj_player_bytes(model);
    instance->player = mbj_init_player(model, allocate(renderer, bytes), bytes);
    bytes = mbj_pose_bytes(model);
    instance->pose = mbj_init_pose(model, allocate(renderer, bytes), bytes);
    instance->joints = allocate(renderer, (size_t)model->joint_count * sizeof(mbj_transform));
    instance->matrices = allocate(renderer, (size_t)model->palette_count * sizeof(mbj_matrix));
}

ModelInstance *renderer_instance(Renderer *renderer, int index) {
    ModelInstance *instance = &renderer->instances[index];
    if (!instance->model && !renderer->has_failed) {
        load_instance(renderer, index, instance);
    }
    return renderer->has_failed ? NULL : instance;
}

Framing renderer_framing(const Renderer *renderer, float yaw, float pitch) {
    const PreviewOptions *options = renderer->options;
    Camera camera =
        camera_facing(options->has_yaw ? options->yaw : yaw,
                      options->has_pitch ? options->pitch : pitch, FRAMED_FIELD_OF_VIEW);
    return framing_start(camera, (float)renderer->canvas.width / (float)renderer->canvas.height);
}

void renderer_aim(Renderer *renderer, const Framing *framing) {
    renderer->canvas.camera = framing_camera(framing);
    if (renderer->options->has_eye) {
        renderer->canvas.camera.eye =
            vec3_scale(renderer->options->eye, ldexpf(1, -renderer->exponent));
    }
}

DrawState renderer_draw_state(const Renderer *renderer, int texture, mbj_blend_mode blend,
                              float alpha_cutoff) {
    DrawState state = {.blend = blend, .alpha_cutoff = alpha_cutoff, .scissor = renderer->scissor};
    mbj_texture stored;
    if (renderer->textures && renderer->options->shading == SHADING_TEXTURED &&
        mbj_get_texture(renderer->file, texture, 0, &stored) == MBJ_OK &&
        renderer->textures[texture].rgba) {
        state.texture = &renderer->textures[texture];
        state.repeats = stored.repeats;
    }
    return state;
}

static void fill(Renderer *renderer, const DrawState *state, const Vertex corners[3]) {
    if (renderer_spend(renderer, WORK_PER_TRIANGLE)) {
        renderer_spend(renderer, canvas_triangle(&renderer->canvas, state, corners));
    }
}

void renderer_triangle(Renderer *renderer, const DrawState *state, const Vertex corners[3]) {
    if (state->blend != MBJ_BLEND_ALPHA && state->blend != MBJ_BLEND_ADDITIVE) {
        fill(renderer, state, corners);
        return;
    }
    if (renderer->waiting_count == MOST_WAITING) {
        renderer_flush(renderer);
    }
    float z = corners[0].place.z + corners[1].place.z + corners[2].place.z;
    renderer->waiting[renderer->waiting_count] =
        (WaitingTriangle){*state,
                          {corners[0], corners[1], corners[2]},
                          isnan(z) ? 0 : z,
                          (uint32_t)renderer->waiting_count};
    renderer->waiting_count++;
}

void renderer_quad(Renderer *renderer, const DrawState *state, const Vertex corners[4]) {
    renderer_triangle(renderer, state, corners);
    renderer_triangle(renderer, state, (Vertex[]){corners[0], corners[2], corners[3]});
}

static int compare_waiting(const void *left, const void *right) {
    const WaitingTriangle *a = left;
    const WaitingTriangle *b = right;
    if (a->z != b->z) {
        return a->z < b->z ? -1 : 1;
    }
    return (a->order > b->order) - (a->order < b->order);
}

void renderer_flush(Renderer *renderer) {
    qsort(renderer->waiting, renderer->waiting_count, sizeof *renderer->waiting, compare_waiting);
    for (size_t i = 0; i < renderer->waiting_count; i++) {
        fill(renderer, &renderer->waiting[i].state, renderer->waiting[i].corners);
    }
    renderer->waiting_count = 0;
}
