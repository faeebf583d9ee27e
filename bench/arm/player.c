/* Usage: player STAGE float|mbj|lean TICKS. Loops one clip at 60 Hz, to have its instructions
 * counted. */
#include "arm/stage.h"
#include "baselines/animator.h"
#include "baselines/md2_player.h"
#include "baselines/skinner.h"
#include "mbj.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void require(bool is_met) {
    if (!is_met) {
        fputs("player: the stage cannot be played\n", stderr);
        exit(EXIT_FAILURE);
    }
}

static void *allocate(size_t count, size_t size) {
    static void *kept[16]; /* until the program ends */
    static size_t kept_count;
    require(kept_count < sizeof kept / sizeof *kept);
    kept[kept_count] = calloc(count + 1, size);
    require(kept[kept_count]);
    return kept[kept_count++];
}

static void *read_array(FILE *in, size_t count, size_t size) {
    void *array = allocate(count, size);
    require(fread(array, size, count, in) == count);
    return array;
}

static uint32_t milliseconds(long tick) {
    return (uint32_t)(tick * 1000 / 60);
}

static float looped_frame(const Stage *stage, long tick, uint32_t period) {
    float frame = (float)milliseconds(tick) * 0.001F * stage->clip.fps;
    uint32_t whole = (uint32_t)frame;
    return frame + ((float)(whole % period) - (float)whole);
}

static void play_skinned(FILE *in, const Stage *stage, long ticks) {
    Model model = {.joint_count = stage->joint_count};
    Animator animator = {.model = &model, .first_frame = stage->first_frame};
    Skinner skinner = {.drawn.count = stage->vertex_count};
    model.joints = read_array(in, stage->joint_count, sizeof(Joint));
    animator.keys = read_array(in, stage->key_count, sizeof(Rigid));
    animator.inverse_binds = read_array(in, stage->joint_count, sizeof(Matrix));
    animator.globals = allocate(stage->joint_count, sizeof(Matrix));
    animator.palette = allocate(stage->joint_count + 1, sizeof(Matrix));
    skinner.rest = read_array(in, stage->vertex_count, sizeof(FloatVertex));
    skinner.influences = read_array(in, stage->vertex_count, sizeof(Influence));
    skinner.drawn.posed = allocate(stage->vertex_count, sizeof(FloatVertex));
    for (long tick = 0; tick < ticks; tick++) {
        animator_play(&animator, &stage->clip,
                      looped_frame(stage, tick, stage->clip.frame_count - 1));
        skinner_run(&skinner, animator.palette);
    }
}

static void play_md2(FILE *in, const Stage *stage, long ticks) {
    Md2Player *player = read_array(in, 1, sizeof *player);
    player->frames.bytes.data = read_array(in, player->frames.bytes.size, 1);
    player->sources = read_array(in, stage->vertex_count, sizeof *player->sources);
    player->points = allocate(player->point_count, LANES * sizeof *player->points);
    player->drawn.posed = allocate(stage->vertex_count, sizeof(FloatVertex));
    for (long tick = 0; tick < ticks; tick++) {
        md2_player_play(player, &stage->clip, looped_frame(stage, tick, stage->clip.frame_count));
    }
}

static void play_file(FILE *in, const Stage *stage, bool is_lean, long ticks) {
    const void *bytes = read_array(in, stage->file_size, 1);
    mbj_file file;
    const mbj_model *model;
    require(mbj_open(&file, bytes, stage->file_size) == MBJ_OK);
    size_t size = mbj_model_bytes(&file, 0);
    require(mbj_load_model(&file, 0, allocate(size, 1), size, &model) == MBJ_OK);
    size = is_lean ? mbj_lean_player_bytes(model) : mbj_player_bytes(model);
    mbj_player *player =
        (is_lean ? mbj_init_lean_player : mbj_init_player)(model, allocate(size, 1), size);
    size = mbj_pose_bytes(model);
    mbj_pose *pose = mbj_init_pose(model, allocate(size, 1), size);
    for (long tick = 0; tick < ticks; tick++) {
        int clip = stage->clip_index;
        mbj_play(player, clip, mbj_clip_frame(model, clip, milliseconds(tick), MBJ_LOOP), 0, pose);
    }
}

int main(int argc, char **argv) {
    FILE *in = argc == 4 ? fopen(argv[1], "rb") : NULL;
    require(in);
    const Stage *stage = read_array(in, 1, sizeof *stage);
    long ticks = strtol(argv[3], NULL, 10);
    bool is_float = strcmp(argv[2], "float") == 0;
    (stage->joint_count > 0 ? play_skinned : play_md2)(in, stage, is_float ? ticks : 0);
    play_file(in, stage, strcmp(argv[2], "lean") == 0, is_float ? 0 : ticks);
    fclose(in);
    return EXIT_SUCCESS;
}
