/* The clips: closed Catmull-Rom curves through eight values each, added to one stance. */
#include "squire/figure.h"

enum { BEATS = 8 };

typedef enum { PITCH, YAW, ROLL, RISE } Channel;

/* Degrees, or units for RISE. A positive pitch leans a body forward and swings a limb back. */
struct Swing {
    BoneId bone;
    Channel channel;
    float beats[BEATS];
};

static const Posture STANCE = {
    .turns =
        {
            [LEFT_ARM] = {-5, -8, 16},
            [LEFT_FOREARM] = {-68, -14, 0},
            [RIGHT_ARM] = {-5, -22, -22},
            [RIGHT_FOREARM] = {-62, 0, 0},
            [RIGHT_HAND] = {8, -30, 8},
            [LEFT_THIGH] = {0, 12, 5},
            [RIGHT_THIGH] = {0, -12, -5},
            [LEFT_FOOT] = {0, 0, -5},
            [RIGHT_FOOT] = {0, 0, 5},
        },
};

static const Swing STAND[] = {
    {CHEST, PITCH, {0, -1, -2.5F, -1, 0, -1, -2.5F, -1}},
    {HEAD, YAW, {0, 8, 13, 8, 0, -8, -13, -8}},
    {HEAD, ROLL, {0, -2, -4, -2, 0, 2, 4, 2}},
    {PLUME, YAW, {6, -3, -8, -3, -6, 3, 8, 3}},
    {CAPE_HEM, PITCH, {2, 6, 9, 5, 2, 6, 9, 5}},
    {LEFT_ARM, ROLL, {0, 2, 4, 2, 0, 2, 4, 2}},
    {RIGHT_ARM, ROLL, {0, -2, -4, -2, 0, -2, -4, -2}},
};

static const Swing RUN[] = {
    {HIPS, RISE, {0.8F, -0.6F, 0, 1.8F, 0.8F, -0.6F, 0, 1.8F}},
    {HIPS, PITCH, {9, 11, 10, 8, 9, 11, 10, 8}},
    {CHEST, YAW, {12, 8, 0, -8, -12, -8, 0, 8}},
    {HEAD, YAW, {-9, -6, 0, 6, 9, 6, 0, -6}},
    {HEAD, PITCH, {-9, -6, -7, -10, -9, -6, -7, -10}},
    {PLUME, PITCH, {22, 12, -4, 6, 22, 12, -4, 6}},
    {CAPE, PITCH, {16, 20, 13, 9, 16, 20, 13, 9}},
    {CAPE_HEM, PITCH, {10, 28, 32, 14, 10, 28, 32, 14}},
    {LEFT_ARM, PITCH, {30, 20, 0, -18, -26, -18, 0, 20}},
    {RIGHT_ARM, PITCH, {-14, -6, 12, 32, 42, 32, 12, -6}},
    {LEFT_THIGH, PITCH, {-52, -34, -6, 24, 32, 6, -34, -62}},
    {LEFT_SHIN, PITCH, {14, 32, 18, 16, 58, 92, 88, 52}},
    {LEFT_FOOT, PITCH, {0, -9, -18, 8, 14, 8, 0, -6}},
    {RIGHT_THIGH, PITCH, {32, 6, -34, -62, -52, -34, -6, 24}},
    {RIGHT_SHIN, PITCH, {58, 92, 88, 52, 14, 32, 18, 16}},
    {RIGHT_FOOT, PITCH, {14, 8, 0, -6, 0, -9, -18, 8}},
};

static const Swing ATTACK[] = {
    {HIPS, RISE, {0, 0, 0.2F, -0.6F, -1.5F, -1.5F, -0.9F, -0.2F}},
    {HIPS, YAW, {0, -10, -16, 0, 16, 18, 12, 4}},
    {CHEST, YAW, {0, -14, -22, 0, 22, 26, 16, 6}},
    {CHEST, PITCH, {0, -5, -9, 4, 13, 14, 9, 3}},
    {HEAD, YAW, {0, 16, 26, 2, -26, -32, -20, -7}},
    {PLUME, PITCH, {0, 8, 4, -18, 4, 24, 6, -4}},
    {CAPE, PITCH, {0, 2, 6, 16, 28, 18, 6, 0}},
    {LEFT_ARM, PITCH, {0, -14, -24, 0, 28, 32, 20, 6}},
    {RIGHT_ARM, PITCH, {0, -42, -74, -84, -62, -44, -26, -8}},
    {RIGHT_ARM, YAW, {0, -12, -20, 0, 16, 22, 14, 4}},
    {RIGHT_ARM, ROLL, {0, 14, 40, 34, 22, 16, 8, 2}},
    {RIGHT_FOREARM, PITCH, {0, 6, 14, 40, 56, 56, 38, 12}},
    {RIGHT_HAND, PITCH, {0, -4, -10, 24, 44, 34, 22, 8}},
    {RIGHT_HAND, YAW, {0, 0, 4, 16, 28, 28, 18, 6}},
    {RIGHT_THIGH, PITCH, {0, 6, 8, -26, -44, -44, -30, -10}},
    {RIGHT_SHIN, PITCH, {0, 0, 4, 34, 42, 42, 32, 12}},
    {LEFT_THIGH, PITCH, {0, -6, -8, 10, 24, 24, 16, 5}},
    {LEFT_FOOT, PITCH, {0, 6, 8, -8, -18, -18, -12, -4}},
};

static const Swing WAVE[] = {
    {CHEST, ROLL, {0, -5, -9, -6, -9, -6, -9, -4}},
    {HEAD, ROLL, {0, -5, -10, -6, -10, -6, -10, -4}},
    {HEAD, PITCH, {0, -4, -7, -7, -7, -7, -7, -3}},
    {PLUME, YAW, {0, 10, -12, 12, -12, 12, -12, 6}},
    {RIGHT_ARM, PITCH, {0, -46, -76, -76, -76, -76, -76, -40}},
    {RIGHT_ARM, YAW, {0, -26, -44, -44, -44, -44, -44, -22}},
    {RIGHT_FOREARM, PITCH, {0, 16, 14, 40, 14, 40, 14, 14}},
    {RIGHT_HAND, PITCH, {0, 30, 36, 66, 36, 66, 36, 24}},
};

static const Swing JUMP[] = {
    {HIPS, RISE, {0, -2.6F, 4, 11, 12.5F, 7, -2.4F, -1}},
    {CHEST, PITCH, {0, 14, -4, -8, -3, 2, 14, 5}},
    {HEAD, PITCH, {0, -4, -8, -6, 0, 6, 2, 0}},
    {PLUME, PITCH, {0, 12, -24, -14, 10, 28, -6, -10}},
    {CAPE, PITCH, {0, 8, 0, 10, 34, 56, 26, 4}},
    {CAPE_HEM, PITCH, {0, 8, -8, -6, 6, 26, 30, 4}},
    {LEFT_ARM, ROLL, {0, -4, 16, 34, 42, 46, 14, 2}},
    {RIGHT_ARM, ROLL, {0, 4, -16, -34, -42, -46, -14, -2}},
    {RIGHT_HAND, YAW, {0, 4, -14, -30, -36, -38, -12, -2}},
    {LEFT_THIGH, PITCH, {0, -42, 0, -46, -62, -26, -40, -25}},
    {LEFT_SHIN, PITCH, {0, 84, 4, 60, 84, 26, 80, 50}},
    {LEFT_FOOT, PITCH, {0, -42, 34, 16, 4, 10, -40, -25}},
    {RIGHT_THIGH, PITCH, {0, -42, 6, 14, 4, -10, -40, -25}},
    {RIGHT_SHIN, PITCH, {0, 84, 4, 44, 66, 24, 80, 50}},
    {RIGHT_FOOT, PITCH, {0, -42, 34, 24, 14, 10, -40, -25}},
};

const Motion MOTIONS[MOTION_COUNT] = {
    {"stand", 24, true, STAND, COUNT_OF(STAND)},    {"run", 8, true, RUN, COUNT_OF(RUN)},
    {"attack", 8, false, ATTACK, COUNT_OF(ATTACK)}, {"wave", 16, false, WAVE, COUNT_OF(WAVE)},
    {"jump", 10, false, JUMP, COUNT_OF(JUMP)},
};

static float swing_value(const Swing *swing, float beat) {
    int whole = (int)beat;
    float s = beat - (float)whole;
    float before = swing->beats[(whole + BEATS - 1) % BEATS];
    float from = swing->beats[whole % BEATS];
    float to = swing->beats[(whole + 1) % BEATS];
    float after = swing->beats[(whole + 2) % BEATS];
    float leaving = (to - before) / 2 * s * (1 - s) * (1 - s);
    float arriving = (after - from) / 2 * s * s * (s - 1);
    return from + (to - from) * s * s * (3 - 2 * s) + leaving + arriving;
}

Posture motion_posture(const Motion *motion, int frame) {
    Posture posture = STANCE;
    float beat = (float)(frame * BEATS) / (float)motion->frame_count;
    for (size_t i = 0; i < motion->swing_count; i++) {
        const Swing *swing = &motion->swings[i];
        Vec3 *turn = &posture.turns[swing->bone];
        float *channels[] = {&turn->x, &turn->y, &turn->z, &posture.shift.y};
        *channels[swing->channel] += swing_value(swing, beat);
    }
    return posture;
}
