/* The parsers of files that go with a model: images, clip lists and manifests. */
#include "targets/targets.h"

#include "base/json_read.h"
#include "base/text.h"
#include "batch/batch.h"
#include "formats/clips/clips.h"
#include "image/file.h"
#include "image/pcx.h"

#include <string.h>

enum { CLIP_FRAMES = 20, EDITOR_FRAMES = 60 };

/* Decoding twice shows pixels that came from unset memory. */
void fuzz_image(Job *job, const char *folder, Bytes input) {
    /* A few bytes of RLE or WebP can rightly hold the largest image. */
    job->budget.limit += (size_t)LIMIT_IMAGE_FILE_SIDE * LIMIT_IMAGE_FILE_SIDE * 4;
    Image image;
    if (!target_outcome(job, folder, image_decode(job, folder, input, &image))) {
        return;
    }
    REQUIRE(image.width >= 1 && image.width <= LIMIT_IMAGE_SIDE);
    REQUIRE(image.height >= 1 && image.height <= LIMIT_IMAGE_SIDE);
    PcxHeader header;
    if (pcx_header(input, &header) && header.width <= LIMIT_IMAGE_SIDE &&
        header.height <= LIMIT_IMAGE_SIDE) {
        REQUIRE(image.width == header.width && image.height == header.height);
        REQUIRE(header.planes == 4 ||
                image.rgba[(size_t)image.width * image.height * 4 - 1] == UINT8_MAX);
    }
    Image again;
    REQUIRE(image_decode(job, folder, input, &again));
    REQUIRE(memcmp(image.rgba, again.rgba, (size_t)image.width * image.height * 4) == 0);
}

static Model model_with_clips(Arena *arena, ModelKind kind) {
    Model model = {.name = "model", .kind = kind, .lod_count = 1, .frame_count = 1};
    *ARENA_PUSH(arena, model.clips, model.clip_count) =
        (Clip){.name = "all", .frame_count = CLIP_FRAMES, .fps = 10};
    if (kind == MODEL_VERTEX) {
        model.frame_count = 2 * CLIP_FRAMES;
        *ARENA_PUSH(arena, model.clips, model.clip_count) = (Clip){
            .name = "run", .first_frame = CLIP_FRAMES, .frame_count = CLIP_FRAMES, .fps = 10};
    } else {
        model.timelines = ARENA_NEW(arena, Timeline, 1);
        model.timeline_count = 1;
    }
    return model;
}

static void require_sound_clips(Job *job, const char *folder, Model *model) {
    Asset asset = {.source = folder, .models = model, .model_count = 1};
    if (!asset_check(job, &asset)) {
        target_abort(__FILE__, __LINE__, job->error.text);
    }
}

void fuzz_clips(Job *job, const char *folder, Bytes input) {
    const char *path = target_write(job, folder, "clips.txt", input);
    Model model = model_with_clips(job->arena, MODEL_VERTEX);
    if (target_outcome(job, folder, clips_redefine(job, path, &model))) {
        require_sound_clips(job, folder, &model);
    }
    job_clear_error(job);
    model = model_with_clips(job->arena, MODEL_SKINNED);
    if (target_outcome(job, folder, clips_add(job, path, input, path, EDITOR_FRAMES, &model))) {
        require_sound_clips(job, folder, &model);
    }
    job_clear_error(job);
    model = model_with_clips(job->arena, MODEL_SKINNED);
    clips_add(job, path, input, NULL, EDITOR_FRAMES, &model);
    require_sound_clips(job, folder, &model);
}

static bool may_leave_folder(const cJSON *item) {
    const char *text = cJSON_GetStringValue(item);
    bool may_leave = text && (text[0] == '/' || text[0] == '\\' || strstr(text, ".."));
    for (const cJSON *child = item->child; child && !may_leave; child = child->next) {
        may_leave = may_leave_folder(child);
    }
    return may_leave;
}

/* A manifest may name any folder as its input. Those that would search the machine are parsed,
 * but not planned. */
void fuzz_manifest(Job *job, const char *folder, Bytes input) {
    const char *path = target_write(job, folder, "manifest.json", input);
    const cJSON *root =
        json_read(job, job->arena, path, text_decode(job->arena, input), JSON_WITH_PATHS);
    if (!target_outcome(job, folder, root != NULL) || may_leave_folder(root)) {
        return;
    }
    Plan plan = {.names.arena = job->arena};
    if (target_outcome(job, folder, plan_from_manifest(job, path, &plan))) {
        for (size_t t = 0; t < plan.task_count; t++) {
            REQUIRE(plan.tasks[t].name[0] != '/' && plan.tasks[t].name[0] != '\0');
        }
    }
}
