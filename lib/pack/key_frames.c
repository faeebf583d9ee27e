#include "pack/key_frames.h"

#include "model/pose.h"

#include <stdlib.h>

enum { MOST_KEYS_PER_STEP = 8 };

static int compare_floats(const void *left, const void *right) {
    float a = *(const float *)left, b = *(const float *)right;
    return (a > b) - (a < b);
}

static KeyFrames collect(Arena *arena, const Model *model, const Timeline *timeline, float steps) {
    KeyFrames keys = {0};
    for (const Track *track = timeline->tracks; track < timeline->tracks + model->joint_count;
         track++) {
        for (Channel channel = 0; channel < CHANNEL_COUNT; channel++) {
            for (uint32_t k = 0; k < track_key_count(track, channel); k++) {
                float frame = track_key_frame(track, channel, k);
                if (frame * steps != roundf(frame * steps)) {
                    *ARENA_PUSH(arena, keys.frames, keys.count) = frame;
                }
            }
        }
    }
    return keys;
}

static void thin_out(KeyFrames *keys, float steps) {
    qsort(keys->frames, keys->count, sizeof *keys->frames, compare_floats);
    uint32_t distinct = 1;
    for (uint32_t k = 1; k < keys->count; k++) {
        if (keys->frames[k] != keys->frames[distinct - 1]) {
            keys->frames[distinct++] = keys->frames[k];
        }
    }
    keys->count = 0;
    for (uint32_t first = 0, end = 0; first < distinct; first = end) {
        float step = floorf(keys->frames[first] * steps);
        while (end < distinct && floorf(keys->frames[end] * steps) == step) {
            end++;
        }
        for (uint32_t k = first; k < end; k += 1 + (end - first - 1) / MOST_KEYS_PER_STEP) {
            keys->frames[keys->count++] = keys->frames[k];
        }
    }
}

KeyFrames *key_frames_between_steps(Arena *arena, const Model *model, uint32_t steps_per_frame) {
    KeyFrames *lists = ARENA_NEW(arena, KeyFrames, model->timeline_count);
    for (uint32_t t = 0; t < model->timeline_count && model->joint_count > 0; t++) {
        lists[t] = collect(arena, model, &model->timelines[t], (float)steps_per_frame);
        if (lists[t].count > 0) {
            thin_out(&lists[t], (float)steps_per_frame);
        }
    }
    return lists;
}
