/* What the writers share. */
#include "squire/write.h"

#include <string.h>

KeyFrames timeline_keys(Arena *arena) {
    KeyFrames keys = {0};
    size_t count = 0;
    for (int m = 0; m < MOTION_COUNT; m++) {
        keys.firsts[m] = TIMELINE_FIRST_FRAME + (int)count;
        keys.lasts[m] = keys.firsts[m] + MOTIONS[m].frame_count;
        for (int frame = 0; frame <= MOTIONS[m].frame_count; frame++) {
            *ARENA_PUSH(arena, keys.postures, count) = motion_posture(&MOTIONS[m], frame);
        }
    }
    keys.frame_count = (int)count;
    return keys;
}

Vec3 key_radians(const KeyFrames *keys, int index, int bone) {
    return vec3_scale(keys->postures[index].turns[bone], (float)PI / 180);
}

Vec3 key_shift(const KeyFrames *keys, int index, int bone) {
    return bone == HIPS ? keys->postures[index].shift : (Vec3){0, 0, 0};
}

Bytes write_clip_list(Arena *arena) {
    KeyFrames keys = timeline_keys(arena);
    Buffer text = {.arena = arena};
    buffer_printf(&text, "The squire's clips, for squire.ms3d and squire.txt\n\n");
    for (int m = 0; m < MOTION_COUNT; m++) {
        buffer_printf(&text, "%d-%d\t%s\n", keys.firsts[m], keys.lasts[m], MOTIONS[m].name);
    }
    return buffer_bytes(&text);
}

void put_field(Buffer *buffer, const char *text, size_t size) {
    size_t length = strnlen(text, size);
    buffer_put(buffer, text, length);
    buffer_grow(buffer, size - length);
}

void put_vec3(Buffer *buffer, Vec3 value) {
    buffer_f32(buffer, value.x);
    buffer_f32(buffer, value.y);
    buffer_f32(buffer, value.z);
}
