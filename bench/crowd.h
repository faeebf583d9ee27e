/* Many instances of one model, each looping its own clip from its own time, at 60 Hz. */
#ifndef BENCH_CROWD_H
#define BENCH_CROWD_H

#include "agreement.h"

enum { CROWD_SIZE = 100, TICKS_PER_SECOND = 60 };

typedef enum {
    SIDE_FILE,     /* the runtime, straight from the file */
    SIDE_LEAN,     /* the same, with lean players */
    SIDE_EXPANDED, /* the runtime, from expanded clips; vertex animation only */
    SIDE_FLOAT,
    SIDE_COUNT,
} Side;

typedef struct {
    int clip;
    uint32_t start; /* milliseconds */
    mbj_player *player;
} Instance;

typedef struct {
    const Subject *subject;
    Side side;
    int lod; /* for SIDE_FILE */
    FloatPlayer baseline;
    const mbj_expanded_clip **expanded; /* one for each clip */
    size_t expanded_bytes;
    Instance instances[CROWD_SIZE];
    uint32_t tick;
} Crowd;

/* The same crowd for each side, in the job's scratch arena. */
bool crowds_create(Job *job, const Subject *subject, Crowd crowds[SIDE_COUNT]);

/* Poses one instance as it is after some time. */
void crowd_pose(const Crowd *crowd, const Instance *instance, int clip, uint32_t milliseconds);

/* Poses every instance, and moves the clock on. */
void crowd_tick(Crowd *crowd);

/* A step for race(). Each instance of an MD2 model needs one new key in this many ticks. */
enum { TICKS_PER_STEP = TICKS_PER_SECOND / MD2_FPS };
void crowd_step(void *crowd);

/* Compares one of the runtime's sides with the floating-point player. */
bool crowd_check(Job *job, Crowd *crowd, Agreement *agreement);

#endif
