/* mbjtool verify: does to each file all that a game would. */
#include "cli/command.h"

#include "base/file.h"
#include "base/text.h"
#include "pack/unpack.h"
#include "report/describe.h"
#include "report/texture_memory.h"

typedef struct {
    const char *path;
    bool is_quiet;
} Verification;

/* Returns how many frames it played. */
static uint64_t play_everything(const LoadedModel *loaded) {
    uint64_t frame_count = 0;
    for (int lod = 0; lod < loaded->model->lod_count; lod++) {
        mbj_play(loaded->player, MBJ_NONE, 0, lod, loaded->pose);
    }
    mbj_clip clip;
    for (int c = 0; mbj_get_clip(loaded->model, c, &clip) == MBJ_OK; c++) {
        for (int lod = 0; lod < loaded->model->lod_count; lod++) {
            for (uint32_t frame = 0; frame < clip.frame_count; frame++) {
                mbj_play(loaded->player, c, frame * MBJ_ONE, lod, loaded->pose);
            }
        }
        frame_count += clip.frame_count;
    }
    return frame_count;
}

/* describe_contents() has read the texture's record. */
static bool unpack_every_level(Job *job, const char *path, const mbj_file *file, int index) {
    mbj_texture stored;
    mbj_get_texture(file, index, 0, &stored);
    if (stored.format == MBJ_PIXELS_COMPACT &&
        (stored.width > LIMIT_IMAGE_SIDE || stored.height > LIMIT_IMAGE_SIDE)) {
        return job_fail(job, path, "texture %d: it unpacks to %d x %d; the limit is %d a side",
                        index, stored.width, stored.height, LIMIT_IMAGE_SIDE);
    }
    uint32_t formats = texture_memory_formats(false);
    size_t bytes = mbj_unpack_texture_bytes(&stored, formats);
    ArenaMark mark = arena_mark(job->scratch);
    mbj_texture mip;
    mbj_result result =
        mbj_unpack_texture(&stored, formats, arena_alloc(job->scratch, bytes, 1), bytes, &mip);
    for (int level = 1; level < stored.level_count && result == MBJ_OK; level++) {
        result = mbj_next_texture_level(&mip) ? MBJ_OK : MBJ_ERROR_DAMAGED;
    }
    arena_rewind(job->scratch, mark);
    return result == MBJ_OK ||
           job_fail(job, path, "texture %d: %s", index, mbj_result_text(result));
}

static bool verify_file(Job *job, void *context) {
    const Verification *verification = context;
    const char *path = verification->path;
    mbj_file file;
    if (!open_mbj(job, path, &file) ||
        !describe_contents(job, json_create(job->arena), path, &file)) {
        return false;
    }
    uint64_t frame_count = 0;
    for (int m = 0; m < file.model_count; m++) {
        ArenaMark mark = arena_mark(job->scratch);
        LoadedModel loaded;
        if (!unpack_load_model(job, job->scratch, path, &file, m, &loaded)) {
            return false;
        }
        frame_count += play_everything(&loaded);
        arena_rewind(job->scratch, mark);
    }
    for (int t = 0; t < file.texture_count; t++) {
        if (!unpack_every_level(job, path, &file, t)) {
            return false;
        }
    }
    Buffer line = {.arena = job->arena};
    buffer_printf(&line, "%s: ok (models: %d, frames: %llu, textures: %d)\n",
                  text_printable(job->arena, path), file.model_count,
                  (unsigned long long)frame_count, file.texture_count);
    return verification->is_quiet || file_write(job, "-", buffer_bytes(&line));
}

bool run_verify(Job *job, Invocation *invocation) {
    Verification verification = {invocation->operands[0],
                                 is_given(&invocation->settings, OPTION_QUIET)};
    if (invocation->operand_count == 1) {
        return verify_file(job, &verification);
    }
    size_t failure_count = 0;
    for (size_t i = 0; i < invocation->operand_count; i++) {
        verification.path = invocation->operands[i];
        Job own;
        job_init(&own);
        if (!job_run(&own, verify_file, &verification)) {
            console_error(&invocation->console, own.error.text);
            failure_count++;
        }
        job_free(&own);
    }
    return failure_count == 0 ||
           job_fail(job, NULL, "%zu of %zu files failed", failure_count, invocation->operand_count);
}
