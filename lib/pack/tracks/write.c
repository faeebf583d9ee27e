/* Writes one track, with each axis in whichever of its two forms is shorter. */
#include "pack/tracks/tracks.h"

enum {
    WIDEST_GAP_BITS = (1 << MBJ_GAP_WIDTH_BITS) - 1,
    WIDEST_START_BITS = (1 << MBJ_START_WIDTH_BITS) - 1
};

typedef struct {
    int32_t start;
    uint32_t width;
    bool is_running; /* fields are differences from key to key, not distances from `start` */
} AxisForm;

static AxisForm choose_form(const FittedTrack *track, int axis) {
    int32_t min = track->values[0][axis];
    int32_t max = min;
    uint32_t differences = 0;
    for (uint32_t k = 1; k < track->key_count; k++) {
        int32_t value = track->values[k][axis];
        min = value < min ? value : min;
        max = value > max ? value : max;
        differences |= zigzag((int32_t)((uint32_t)value - (uint32_t)track->values[k - 1][axis]));
    }
    AxisForm ranged = {min, mbj_bit_length((uint32_t)max - (uint32_t)min), false};
    AxisForm running = {track->values[0][axis], mbj_bit_length(differences), true};
    bool is_shorter = running.width * (track->key_count - 1) < ranged.width * track->key_count;
    return is_shorter ? running : ranged;
}

/* The last key is at the segment's end, so its gap is left out. */
static bool put_gaps(const FittedTrack *track, BitWriter *bits) {
    uint32_t stride = 0;
    uint32_t widest = 0;
    for (uint32_t k = 1; k + 1 < track->key_count; k++) {
        uint32_t gap = (uint32_t)(track->ticks[k] - track->ticks[k - 1]);
        stride = greatest_common_divisor(gap, stride);
        widest = gap > widest ? gap : widest;
    }
    if (stride == 0) {
        return true;
    }
    uint32_t width = mbj_bit_length(widest / stride - 1);
    bits_put_code(bits, stride - 1, 0);
    bits_put(bits, width, MBJ_GAP_WIDTH_BITS);
    for (uint32_t k = 1; k + 1 < track->key_count; k++) {
        bits_put(bits, (uint32_t)(track->ticks[k] - track->ticks[k - 1]) / stride - 1, width);
    }
    return width <= WIDEST_GAP_BITS;
}

static void put_fields(const FittedTrack *track, int axis, AxisForm form, BitWriter *bits) {
    bits_put_code(bits, form.width, MBJ_FIELD_WIDTH_ORDER);
    if (form.width == 0) {
        return;
    }
    bits_put(bits, form.is_running, 1);
    for (uint32_t k = form.is_running; k < track->key_count; k++) {
        uint32_t base = (uint32_t)form.start;
        if (form.is_running) {
            base = (uint32_t)track->values[k - 1][axis] - (1U << (form.width - 1));
        }
        bits_put(bits, (uint32_t)track->values[k][axis] - base, form.width);
    }
}

bool write_track(const FittedTrack *track, uint32_t codec, BitWriter *bits) {
    bits_put(bits, track->key_count > 0, 1);
    if (track->key_count == 0) {
        return true;
    }
    AxisForm forms[3];
    uint32_t starts = 0;
    for (int axis = 0; axis < 3; axis++) {
        forms[axis] = choose_form(track, axis);
        starts |= forms[axis].start ? zigzag(forms[axis].start) - 1 : 0;
        if (forms[axis].width > MBJ_MAX_FIELD_BITS) {
            return false;
        }
    }
    uint32_t start_width = mbj_bit_length(starts);
    bits_put_code(bits, track->key_count - 1, MBJ_KEY_COUNT_ORDER);
    if (codec != MBJ_CODEC_FIRST && track->key_count > 1) {
        bits_put(bits, track->is_stepped, 1);
    }
    bits_put(bits, track->step_code, MBJ_STEP_CODE_BITS);
    bits_put(bits, start_width, MBJ_START_WIDTH_BITS);
    if (start_width > WIDEST_START_BITS || !put_gaps(track, bits)) {
        return false;
    }
    for (int axis = 0; axis < 3; axis++) {
        bits_put(bits, forms[axis].start != 0, 1);
        bits_put(bits, zigzag(forms[axis].start) - 1, forms[axis].start ? start_width : 0);
        if (track->key_count > 1) {
            put_fields(track, axis, forms[axis], bits);
        }
    }
    return true;
}
