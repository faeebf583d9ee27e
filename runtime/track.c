/* Reads skeletal animation. A take is cut into segments, so that any tick is quick to reach. In a
 * segment, each joint has a track for its rotation, its translation and perhaps its scale, each
 * with its own keys, step and bit widths.
 *
 * Opening a track checks that all its fields lie in the stream, so moving on needs no checks. */
#include "mbj_skeleton.h"

void mbj_open_segment(const mbj_model *model, const uint8_t *clip, uint32_t frame,
                      mbj_segment *segment) {
    mbj_bits *bits = &segment->bits;
    mbj_start_bits(bits, &mbj_inside(model)->animation, mbj_u32(clip + MBJ_CLIP_TAKE_AT));
    segment->codec = mbj_inside(model)->animation_codec;
    segment->tick_shift = mbj_read(bits, 1);
    uint32_t last_tick = mbj_read_number(bits) & UINT16_MAX;
    uint32_t start = mbj_u16(clip + MBJ_CLIP_START_AT) * MBJ_ONE;
    uint32_t take_end = last_tick * MBJ_ONE >> segment->tick_shift;
    uint32_t time = start + frame;
    if (time < start || time > take_end) { /* the first, if the sum has wrapped */
        time = take_end;
    }
    segment->time = time << segment->tick_shift;
    segment->length = last_tick;

    uint32_t length = mbj_read_number(bits) & MBJ_MAX_SEGMENT_TICKS;
    if (length == 0 || last_tick <= length) {
        return;
    }
    uint32_t last_index = (last_tick - 1) / length;
    uint32_t index = (segment->time >> MBJ_FRACTION_BITS) / length;
    index = index < last_index ? index : last_index;
    segment->time -= index * length * MBJ_ONE;
    segment->length = index < last_index ? length : last_tick - index * length;

    uint32_t width = mbj_read(bits, MBJ_START_WIDTH_BITS);
    uint32_t offset = 0; /* from the end of the list of offsets, which leaves out the first */
    if (index > 0) {
        mbj_skip(bits, (index - 1) * width);
        offset = mbj_low_bits(mbj_read(bits, width), 30);
    }
    mbj_skip(bits, (last_index - index) * width + offset);
}

MBJ_HOT uint32_t read_field(const uint8_t *data, uint32_t *at, uint32_t width) {
    uint32_t field = mbj_low_bits(mbj_peek(data, *at), width);
    *at += width;
    return field;
}

/* Passes over `skipped` keys, and decodes the one after them. An axis's fields stand together, so a
 * sum runs through adjacent bits. */
static void read_key(const uint8_t *data, mbj_track *track, uint32_t skipped, int32_t key[4]) {
    int32_t values[3];
    for (int axis = 0; axis < 3; axis++) {
        uint32_t width = track->widths[axis];
        uint32_t at = track->next_fields[axis];
        uint32_t value = track->bases[axis];
        if (track->is_running[axis]) {
            /* The base is this key's value, and the fields lead on to the next. */
            uint32_t bias = 1U << (width - 1);
            for (uint32_t i = 0; i < skipped; i++) {
                value += read_field(data, &at, width) - bias;
            }
            uint32_t change = track->keys_left > 0 ? read_field(data, &at, width) - bias : 0;
            track->bases[axis] = value + change;
        } else {
            at += skipped * width;
            value += read_field(data, &at, width);
        }
        track->next_fields[axis] = at;
        values[axis] = (int32_t)(value * track->step);
    }
    if (track->is_rotation) {
        mbj_rotation_from_angles(values, key);
    } else {
        mbj_copy(key, values, sizeof values);
    }
}

/* Moves `start` and `end` on by one key, and then until they hold the segment's moment. Returns by
 * how many keys. */
static uint32_t pass_gaps(const mbj_segment *segment, mbj_track *track) {
    uint32_t tick = segment->time >> MBJ_FRACTION_BITS;
    uint32_t start, end = track->end, left = track->keys_left;
    do {
        start = end;
        end = segment->length;
        if (--left > 0) {
            uint32_t gap = read_field(segment->bits.data, &track->next_gap, track->gap_width) + 1;
            uint32_t next = start + gap * track->stride;
            end = next < end ? next : end;
        }
    } while (left > 0 && end <= tick);
    track->start = (uint16_t)start;
    track->end = (uint16_t)end;
    return track->keys_left - left;
}

/* Reads the keys at `start` and `end`. `unread` counts those up to the first that are not read. */
static void read_pair(const uint8_t *data, mbj_track *track, uint32_t unread, uint32_t passed) {
    if (unread > 0) {
        read_key(data, track, unread - 1, track->from);
    } else {
        mbj_copy(track->from, track->to, sizeof track->from);
    }
    track->keys_left = (uint8_t)(track->keys_left - passed);
    read_key(data, track, 0, track->to);
    if (track->is_rotation) {
        track->cosine = mbj_cosine_between(track->from, track->to);
    }
}

void mbj_next_keys(const mbj_segment *segment, mbj_track *track) {
    uint32_t passed = pass_gaps(segment, track);
    read_pair(segment->bits.data, track, passed - 1, passed);
}

static void open_axis(mbj_bits *bits, uint32_t start_width, mbj_track *track, int axis) {
    uint32_t start = mbj_read(bits, 1) ? mbj_read(bits, start_width) + 1 : 0;
    uint32_t width = track->keys_left > 0 ? mbj_read_code(bits, MBJ_FIELD_WIDTH_ORDER) : 0;
    width = width <= MBJ_MAX_FIELD_BITS ? width : 0;
    uint32_t is_running = width > 0 ? mbj_read(bits, 1) : 0;
    track->bases[axis] = (uint32_t)mbj_unzigzag(start);
    track->widths[axis] = (uint8_t)width;
    track->is_running[axis] = (uint8_t)is_running;
    track->next_fields[axis] = bits->at;
    mbj_skip(bits, (track->keys_left + 1U - is_running) * width);
}

/* Returns 0 if the track does not fit in the stream. */
static int read_layout(mbj_bits *bits, uint32_t codec, mbj_track *track) {
    uint32_t last_key = mbj_read_code(bits, MBJ_KEY_COUNT_ORDER) & MBJ_MAX_SEGMENT_TICKS;
    track->keys_left = (uint8_t)last_key;
    track->is_stepped = last_key > 0 && codec != MBJ_CODEC_FIRST && mbj_read(bits, 1);
    track->step = mbj_step_from_code(mbj_read(bits, MBJ_STEP_CODE_BITS));
    uint32_t start_width = mbj_read(bits, MBJ_START_WIDTH_BITS);
    if (last_key > 1) {
        track->stride = (uint16_t)(1 + (mbj_read_code(bits, 0) & MBJ_MAX_SEGMENT_TICKS));
        track->gap_width = (uint8_t)mbj_read(bits, MBJ_GAP_WIDTH_BITS);
        track->next_gap = bits->at;
        mbj_skip(bits, (last_key - 1) * track->gap_width);
    }
    for (int axis = 0; axis < 3; axis++) {
        open_axis(bits, start_width, track, axis);
    }
    return !mbj_overran(bits);
}

int mbj_open_track(mbj_segment *segment, int kind, mbj_transform *joint, mbj_track *track) {
    mbj_bits *bits = &segment->bits;
    if (!mbj_read(bits, 1) || !read_layout(bits, segment->codec, track)) {
        return 0;
    }
    track->is_rotation = kind == MBJ_ROTATION_TRACK;
    track->out = kind == MBJ_SCALE_TRACK ? joint->stretch : joint->translation;
    if (track->is_rotation) {
        track->out = joint->rotation;
    }
    if (track->keys_left == 0) {
        read_key(bits->data, track, 0, track->out);
        return 0;
    }
    track->end = 0;
    uint32_t passed = pass_gaps(segment, track);
    read_pair(bits->data, track, passed, passed);
    return 1;
}
