#include "crowd.h"

#include "timing.h"

enum { LATEST_START = 10000 }; /* milliseconds */

static void expand_clips(Arena *arena, Crowd *crowd) {
    const LoadedModel *loaded = &crowd->subject->loaded;
    int clip_count = loaded->model->clip_count;
    crowd->expanded = ARENA_NEW(arena, const mbj_expanded_clip *, (size_t)clip_count);
    for (int clip = 0; clip < clip_count; clip++) {
        size_t bytes = mbj_expanded_clip_bytes(loaded->model, clip);
        void *memory = arena_alloc(arena, bytes, 1);
        crowd->expanded[clip] = mbj_expand_clip(loaded->player, clip, 0, memory, bytes);
        crowd->expanded_bytes += bytes;
    }
}

static mbj_player *new_player(Arena *arena, const mbj_model *model, Side side) {
    if (side == SIDE_LEAN) {
        size_t bytes = mbj_lean_player_bytes(model);
        return mbj_init_lean_player(model, arena_alloc(arena, bytes, 1), bytes);
    }
    size_t bytes = mbj_player_bytes(model);
    return side == SIDE_FILE ? mbj_init_player(model, arena_alloc(arena, bytes, 1), bytes) : NULL;
}

static void add_instances(Arena *arena, Crowd *crowd) {
    const mbj_model *model = crowd->subject->loaded.model;
    uint64_t seed = 0;
    for (int i = 0; i < CROWD_SIZE; i++) {
        crowd->instances[i] = (Instance){i % model->clip_count, random_below(&seed, LATEST_START),
                                         new_player(arena, model, crowd->side)};
    }
}

bool crowds_create(Job *job, const Subject *subject, Crowd crowds[SIDE_COUNT]) {
    Crowd crowd = {.subject = subject};
    if (!float_player_create(job, subject, &crowd.baseline)) {
        return false;
    }
    if (crowd.baseline.md2) {
        expand_clips(job->scratch, &crowd);
    }
    for (Side side = 0; side < SIDE_COUNT; side++) {
        crowds[side] = crowd;
        crowds[side].side = side;
        add_instances(job->scratch, &crowds[side]);
    }
    return true;
}

static void play(const Crowd *crowd, const Instance *instance, int clip, uint32_t frame) {
    mbj_pose *pose = crowd->subject->loaded.pose;
    if (crowd->side == SIDE_EXPANDED) {
        mbj_play_expanded(crowd->expanded[clip], frame, pose);
    } else if (crowd->baseline.md2) {
        mbj_play_keys(instance->player, clip, frame, crowd->lod, pose);
    } else {
        mbj_play(instance->player, clip, frame, crowd->lod, pose);
    }
}

void crowd_pose(const Crowd *crowd, const Instance *instance, int clip, uint32_t milliseconds) {
    if (crowd->side == SIDE_FLOAT) {
        const Clip *source = &subject_model(crowd->subject)->clips[clip];
        float_player_play(&crowd->baseline, source,
                          float_player_clip_frame(&crowd->baseline, source, milliseconds));
    } else {
        const mbj_model *model = crowd->subject->loaded.model;
        play(crowd, instance, clip, mbj_clip_frame(model, clip, milliseconds, MBJ_LOOP));
    }
}

void crowd_tick(Crowd *crowd) {
    uint32_t now = (uint32_t)((uint64_t)crowd->tick++ * 1000 / TICKS_PER_SECOND);
    for (int i = 0; i < CROWD_SIZE; i++) {
        const Instance *instance = &crowd->instances[i];
        crowd_pose(crowd, instance, instance->clip, instance->start + now);
    }
}

void crowd_step(void *crowd) {
    for (int i = 0; i < TICKS_PER_STEP; i++) {
        crowd_tick(crowd);
    }
}

static void pose_both(void *context, int clip, float frame) {
    const Crowd *crowd = context;
    play(crowd, &crowd->instances[0], clip, (uint32_t)(frame * MBJ_ONE));
    float_player_play(&crowd->baseline, &subject_model(crowd->subject)->clips[clip], frame);
}

bool crowd_check(Job *job, Crowd *crowd, Agreement *agreement) {
    return check_agreement(job, crowd->subject, &crowd->baseline, pose_both, crowd, agreement);
}
