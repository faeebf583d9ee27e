/* AArch64 instructions for one frame, counted from qemu's log. They are counts, not times. */
#include "arm/stage.h"
#include "base/buffer.h"
#include "base/file.h"
#include "base/intern.h"
#include "base/path.h"
#include "bench.h"
#include "external.h"
#include "float_player.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TICKS "60"

/* Tools that the baselines need only to be set up are dropped by the linker. */
static const char BUILD[] =
    "cd \"$0\" && aarch64-linux-gnu-gcc -std=c11 -O3 -ffp-contract=fast -static "
    "-ffunction-sections -Wl,--gc-sections -Iruntime -Ilib -Ibench -o \"$1\" runtime/*.c "
    "bench/arm/player.c bench/baselines/animator.c bench/baselines/skinner.c "
    "bench/baselines/md2_player.c";

static const Clip *longest_clip(const Model *model) {
    const Clip *longest = model->clips;
    for (const Clip *clip = model->clips; clip < model->clips + model->clip_count; clip++) {
        longest = clip->frame_count > longest->frame_count ? clip : longest;
    }
    return longest;
}

static void put_md2(Buffer *out, Stage stage, const Md2Player *player) {
    buffer_put(out, &stage, sizeof stage);
    buffer_put(out, player, sizeof *player);
    buffer_put(out, player->frames.bytes.data, player->frames.bytes.size);
    buffer_put(out, player->sources, stage.vertex_count * sizeof *player->sources);
}

static void put_skinned(Buffer *out, Stage stage, const Model *model, const FloatPlayer *player) {
    const Animator *animator = player->animators[stage.clip.timeline];
    size_t matrix_bytes = model->joint_count * sizeof(Matrix);
    size_t key_bytes = animator->model_bytes - matrix_bytes;
    stage.first_frame = animator->first_frame;
    stage.joint_count = model->joint_count;
    stage.key_count = (uint32_t)(key_bytes / sizeof(Rigid));
    buffer_put(out, &stage, sizeof stage);
    buffer_put(out, model->joints, model->joint_count * sizeof(Joint));
    buffer_put(out, animator->keys, key_bytes);
    buffer_put(out, animator->inverse_binds, matrix_bytes);
    buffer_put(out, player->skinner->rest, stage.vertex_count * sizeof(FloatVertex));
    buffer_put(out, player->skinner->influences, stage.vertex_count * sizeof(Influence));
}

static Bytes stage_bytes(Arena *arena, const Subject *subject, const FloatPlayer *player) {
    const Model *model = subject_model(subject);
    const Clip *clip = longest_clip(model);
    Stage stage = {.clip = *clip,
                   .clip_index = (int32_t)(clip - model->clips),
                   .vertex_count = player->drawn->count,
                   .file_size = (uint32_t)subject->packed.file.size};
    Buffer out = {.arena = arena};
    if (player->md2) {
        put_md2(&out, stage, player->md2);
    } else {
        put_skinned(&out, stage, model, player);
    }
    buffer_put(&out, subject->packed.file.data, stage.file_size);
    return buffer_bytes(&out);
}

/* The log lists a block's instructions, each after its address, when it first translates it. It has
 * a line "Trace 0: HOST [FLAGS/ADDRESS/...]" each time that it runs one. */
static double count_logged(Arena *arena, FILE *log) {
    Interner blocks = {.arena = arena};
    double total = 0;
    uint32_t listed = 0;
    char line[256];
    while (fgets(line, sizeof line, log)) {
        const char *slash = strchr(line, '/');
        if (strncmp(line, "0x", 2) == 0) {
            listed++;
        } else if (strncmp(line, "Trace", 5) == 0 && slash) {
            unsigned long long address = strtoull(slash + 1, NULL, 16);
            uint32_t block = intern(&blocks, &address, sizeof address, NULL);
            blocks.entries[block].value = listed ? listed : blocks.entries[block].value;
            total += blocks.entries[block].value;
            listed = 0;
        }
    }
    return total;
}

static bool count_run(Job *job, const char *folder, const char *side, const char *ticks,
                      double *count) {
    const char *log_path = path_join(job->scratch, folder, "log");
    const char *const words[] = {"qemu-aarch64",
                                 "-d",
                                 "in_asm,exec,nochain",
                                 "-D",
                                 log_path,
                                 path_join(job->scratch, folder, "player"),
                                 path_join(job->scratch, folder, "stage"),
                                 side,
                                 ticks,
                                 NULL};
    if (!external_run(job, words, NULL)) {
        return false;
    }
    FILE *log = fopen(log_path, "r");
    if (!log) {
        return job_fail(job, log_path, "qemu wrote no log");
    }
    *count = count_logged(job->scratch, log);
    fclose(log);
    return true;
}

/* A run of no ticks shows what setting up costs. */
static bool count_frame(Job *job, const char *folder, const char *side, double *count) {
    double idle = 0, busy = 0;
    bool has_run =
        count_run(job, folder, side, "0", &idle) && count_run(job, folder, side, TICKS, &busy);
    *count = (busy - idle) / strtod(TICKS, NULL);
    return has_run;
}

static bool measure(Job *job, const Subject *subject, const void *folder, Figures *figures) {
    FloatPlayer player;
    double plain, ours, lean = NAN;
    if (!float_player_create(job, subject, &player) ||
        !file_write(job, path_join(job->scratch, folder, "stage"),
                    stage_bytes(job->scratch, subject, &player)) ||
        !count_frame(job, folder, "float", &plain) || !count_frame(job, folder, "mbj", &ours) ||
        (player.md2 && !count_frame(job, folder, "lean", &lean))) {
        return false;
    }
    *figures = (Figures){{plain, ours, ours / plain, lean, lean / plain}};
    return true;
}

bool bench_arm(const Bench *bench) {
    Job *job = bench->job;
    const char *folder;
    if (!external_folder(job, &folder)) {
        return false;
    }
    const char *const build[] = {
        "sh", "-c", BUILD, SOURCE_DIR, path_join(job->scratch, folder, "player"), NULL};
    Table skinned = {
        .heading = "arm: AArch64 instructions for a skinned frame; counts, not times",
        .columns = {{.title = "float"}, {.title = "mbj"}, {"mbj/float", .decimals = 2}}};
    Table md2 = {.heading = "arm: AArch64 instructions for an MD2 frame; counts, not times",
                 .columns = {{.title = "float"},
                             {.title = "mbj"},
                             {"mbj/float", .decimals = 2},
                             {.title = "lean"},
                             {"lean/float", .decimals = 2}}};
    return external_run(job, build, NULL) &&
           tabulate_with(job, bench->subjects, HOLDS_WEIGHTS, measure, folder, &skinned) &&
           tabulate_with(job, bench->subjects, HOLDS_VERTEX_ANIMATION, measure, folder, &md2);
}
