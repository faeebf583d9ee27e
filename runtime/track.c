/* Samples skeletal animation. A take is cut into segments, so that any tick is quick to reach. In a
 * segment, each joint has a rotation track and a translation track, each with its own keys, step
 * and bit widths. */
#include "mbj_private.h"

typedef struct moment {
    uint32_t time;   /* ticks into the segment, 16.16 */
    uint32_t length; /* of the segment, in ticks */
} moment;

/* The values of a track's two keys around a moment. */
typedef struct key_pair {
    int32_t values[2][3];
    uint32_t weight;
} key_pair;

/* Reads the gaps between keys, and returns the last key at or before the moment. */
static uint32_t find_key(mbj_bits *bits, uint32_t last_key, const moment *at, uint32_t *weight) {
    uint32_t stride = 1, width = 0;
    if (last_key > 1) {
        stride += mbj_read_code(bits, 0) & MBJ_MAX_SEGMENT_TICKS;
        width = mbj_read(bits, MBJ_GAP_WIDTH_BITS);
    }
    uint32_t first_gap = bits->at;

    uint32_t tick = at->time >> MBJ_FRACTION_BITS;
    uint32_t key = 0, start = 0, end = at->length;
    for (; key + 1 < last_key; key++) {
        uint32_t next = start + (mbj_read(bits, width) + 1) * stride;
        if (next > tick) {
            end = next;
            break;
        }
        start = next;
    }
    bits->at = first_gap;
    mbj_skip(bits, (last_key - 1) * width);
    *weight = end > start ? (at->time - (start << MBJ_FRACTION_BITS)) / (end - start) : 0;
    return key;
}

/* One axis of a track. Its fields stand together, so a sum runs through adjacent bits. */
MBJ_ALWAYS_INLINE void read_axis(mbj_bits *bits, uint32_t last_key, uint32_t key,
                                 uint32_t values[2]) {
    uint32_t width = mbj_read_code(bits, MBJ_FIELD_WIDTH_ORDER);
    if (width == 0 || width > MBJ_MAX_FIELD_BITS) {
        return;
    }
    uint32_t is_running = mbj_read(bits, 1);
    uint32_t at = bits->at;
    mbj_skip(bits, (last_key + 1 - is_running) * width);
    if (mbj_overran(bits)) {
        return;
    }
    uint32_t mask = (1U << width) - 1;
    if (!is_running) {
        values[0] += mbj_peek(bits->data, at + key * width) & mask;
        values[1] += mbj_peek(bits->data, at + (key + 1) * width) & mask;
        return;
    }
    uint32_t bias = 1U << (width - 1);
    uint32_t sum = values[0] - key * bias;
    for (uint32_t end = at + key * width; at < end; at += width) {
        sum += mbj_peek(bits->data, at) & mask;
    }
    values[0] = sum;
    values[1] = sum + (mbj_peek(bits->data, at) & mask) - bias;
}

/* Returns 0 for a track that the file leaves out. */
static int read_track(mbj_bits *bits, const moment *at, key_pair *pair) {
    if (!mbj_read(bits, 1)) {
        return 0;
    }
    uint32_t last_key = mbj_read_code(bits, MBJ_KEY_COUNT_ORDER) & MBJ_MAX_SEGMENT_TICKS;
    uint32_t step = mbj_step_from_code(mbj_read(bits, MBJ_STEP_CODE_BITS));
    uint32_t start_width = mbj_read(bits, MBJ_START_WIDTH_BITS);
    pair->weight = 0;
    uint32_t key = last_key > 0 ? find_key(bits, last_key, at, &pair->weight) : 0;
    for (int axis = 0; axis < 3; axis++) {
        uint32_t values[2];
        uint32_t start = mbj_read(bits, 1) ? mbj_read(bits, start_width) + 1 : 0;
        values[0] = values[1] = (uint32_t)mbj_unzigzag(start);
        if (last_key > 0) {
            read_axis(bits, last_key, key, values);
        }
        pair->values[0][axis] = (int32_t)(values[0] * step);
        pair->values[1][axis] = (int32_t)(values[1] * step);
    }
    return 1;
}

static void sample_joint(mbj_bits *bits, const moment *at, mbj_transform *joint) {
    key_pair pair;
    if (read_track(bits, at, &pair)) {
        mbj_rotation_from_angles(pair.values[0], joint->rotation);
        if (pair.weight > 0) {
            int32_t next[4];
            mbj_rotation_from_angles(pair.values[1], next);
            mbj_slerp(joint->rotation, next, pair.weight, joint->rotation);
        }
    }
    if (read_track(bits, at, &pair)) {
        mbj_mix_vectors(pair.values[0], pair.values[1], pair.weight, joint->translation);
    }
}

/* Leaves `bits` at the segment that holds a frame of a clip. */
static moment find_segment(const mbj_loaded *loaded, const uint8_t *clip, uint32_t frame,
                           mbj_bits *bits) {
    mbj_start_bits(bits, &loaded->animation, mbj_u32(clip + MBJ_CLIP_TAKE_AT));
    uint32_t tick_shift = mbj_read(bits, 1);
    uint32_t last_tick = mbj_read_number(bits) & UINT16_MAX;
    uint32_t last_frame = mbj_clip_last_frame(clip) * MBJ_ONE;
    uint32_t start = mbj_u16(clip + MBJ_CLIP_START_AT) * MBJ_ONE;
    uint32_t take_end = last_tick * MBJ_ONE >> tick_shift;
    uint32_t time = start + (frame < last_frame ? frame : last_frame);
    if (time < start || time > take_end) { /* the first, if the sum has wrapped */
        time = take_end;
    }

    moment at = {time << tick_shift, last_tick};
    uint32_t length = mbj_read_number(bits) & MBJ_MAX_SEGMENT_TICKS;
    if (length == 0 || last_tick <= length) {
        return at;
    }
    uint32_t last_segment = (last_tick - 1) / length;
    uint32_t segment = (at.time >> MBJ_FRACTION_BITS) / length;
    segment = segment < last_segment ? segment : last_segment;
    at.time -= segment * length * MBJ_ONE;
    at.length = segment < last_segment ? length : last_tick - segment * length;

    uint32_t width = mbj_read(bits, MBJ_START_WIDTH_BITS);
    uint32_t offset = 0; /* from the end of the list of offsets, which leaves out the first */
    if (segment > 0) {
        mbj_skip(bits, (segment - 1) * width);
        offset = mbj_low_bits(mbj_read(bits, width), 30);
    }
    mbj_skip(bits, (last_segment - segment) * width + offset);
    return at;
}

void mbj_sample_joints(const mbj_model *model, int clip, uint32_t frame, mbj_transform *joints) {
    mbj_rest_joints(model, joints);
    const uint8_t *record = mbj_clip_record(model, clip);
    if (!record) {
        return;
    }
    mbj_bits bits;
    moment at = find_segment(mbj_inside(model), record, frame, &bits);
    for (int j = 0; j < model->joint_count; j++) {
        sample_joint(&bits, &at, &joints[j]);
    }
}
