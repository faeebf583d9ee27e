/* A bone's ranges are in order, so a lookup costs one comparison for each bone that has any. */
#include "baselines/early_skinner.h"

#define WEIGHT_STEPS 65535.0F

typedef struct {
    uint32_t first, end;
    uint32_t weight;
} Range;

typedef struct {
    uint32_t joint;
    Range *ranges; /* the last begins beyond every vertex */
    uint32_t range_count;
} Bone;

struct EarlySkinner {
    const Skinner *skinner;
    Bone *bones;
    uint32_t bone_count;
    const Range **cursors; /* each bone's next range */
};

typedef struct {
    uint32_t count, total;
    uint32_t joints[MAX_INFLUENCES], weights[MAX_INFLUENCES];
} Found;

static inline void look_up(const EarlySkinner *early, uint32_t vertex, Found *restrict found) {
    const Range **restrict cursors = early->cursors;
    found->count = found->total = 0;
    for (size_t b = 0; b < early->bone_count; b++) {
        const Range *range = cursors[b];
        if (vertex >= range->first) {
            found->joints[found->count] = early->bones[b].joint;
            found->weights[found->count++] = range->weight;
            found->total += range->weight;
            cursors[b] += vertex + 1 == range->end;
        }
    }
}

void early_skinner_run(const EarlySkinner *early, const Matrix *palette) {
    const Skinner *skinner = early->skinner;
    for (uint32_t b = 0; b < early->bone_count; b++) {
        early->cursors[b] = early->bones[b].ranges;
    }
    for (uint32_t v = 0; v < skinner->drawn.count; v++) {
        Found found;
        look_up(early, v, &found);
        float scale = 1 / (float)found.total;
        FloatVertex sum = {0};
        for (uint32_t i = 0; i < found.count; i++) {
            float weight = (float)found.weights[i] * scale;
            FloatVertex moved;
            matrix_apply(&palette[found.joints[i]], &skinner->rest[v], &moved);
            for (int k = 0; k < LANES; k++) {
                sum.position[k] += moved.position[k] * weight;
                sum.normal[k] += moved.normal[k] * weight;
            }
        }
        skinner->drawn.posed[v] = sum;
    }
}

static void add_vertex(Arena *arena, Bone *bone, uint32_t vertex, uint32_t weight) {
    Range *last = bone->range_count ? &bone->ranges[bone->range_count - 1] : NULL;
    if (last && last->end == vertex && last->weight == weight) {
        last->end++;
    } else {
        *ARENA_PUSH(arena, bone->ranges, bone->range_count) = (Range){vertex, vertex + 1, weight};
    }
}

EarlySkinner *early_skinner_create(Arena *arena, const Skinner *skinner, uint32_t palette_count) {
    Bone *bones = ARENA_NEW(arena, Bone, palette_count);
    for (uint32_t v = 0; v < skinner->drawn.count; v++) {
        const Influence *influence = &skinner->influences[v];
        for (uint32_t i = 0; i < influence->count; i++) {
            uint32_t weight = (uint32_t)lroundf(influence->weights[i] * WEIGHT_STEPS);
            add_vertex(arena, &bones[influence->joints[i]], v, weight);
        }
    }
    EarlySkinner *early = ARENA_NEW(arena, EarlySkinner, 1);
    *early = (EarlySkinner){skinner, bones, 0, ARENA_NEW(arena, const Range *, palette_count)};
    for (uint32_t j = 0; j < palette_count; j++) {
        Bone bone = bones[j];
        if (bone.range_count > 0) {
            bone.joint = j;
            ARENA_PUSH(arena, bone.ranges, bone.range_count)->first = UINT32_MAX;
            bones[early->bone_count++] = bone;
        }
    }
    return early;
}
