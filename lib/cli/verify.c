/* mbjtool verify: does to each file all that a game would. */
#include "cli/command.h"

#include "base/file.h"
#include "base/text.h"
#include "pack/unpack.h"
#include "report/describe.h"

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
