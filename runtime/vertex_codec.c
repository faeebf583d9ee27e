/* Loads what decoding a key needs: the entropy tables, and each point's predictor. */
#include "mbj_private.h"

/* Points of a body-centred cubic lattice, which covers space with the fewest spheres: their axes
 * are all even or all odd. They are sorted by length, then by x, y and z. */
void mbj_list_near_residuals(int16_t *residuals) {
    const int16_t *end = residuals + MBJ_NEAR_VALUES;
    for (int32_t squared = 0; residuals < end; squared += squared % 2 ? 1 : 3) {
        int32_t reach = MBJ_NEAR_REACH - 1 + squared % 2;
        for (int32_t x = -reach; x <= reach; x += 2) {
            for (int32_t y = -reach; y <= reach; y += 2) {
                int32_t left = squared - x * x - y * y;
                for (int32_t z = -reach; left >= 0 && z <= reach; z += 2) {
                    if (z * z == left && residuals < end) {
                        residuals[0] = (int16_t)x;
                        residuals[1] = (int16_t)y;
                        residuals[2] = (int16_t)z;
                        residuals += MBJ_LANES;
                    }
                }
            }
        }
    }
}

static void list_near_steps(uint32_t step, int16_t *residuals) {
    mbj_list_near_residuals(residuals);
    for (int i = 0; i < MBJ_NEAR_VALUES; i++) {
        residuals[i] = (int16_t)((uint32_t)residuals[i] * step);
    }
}

const uint8_t mbj_symbol_bits[MBJ_SYMBOL_COUNT] = {0, 3, 3, 4, 5, 6,  3,  4,
                                                   5, 6, 7, 8, 9, 11, 13, 16};

static mbj_state first_state(uint32_t symbol, uint32_t frequency) {
    uint32_t state_bits = MBJ_STATE_BITS + 1 - mbj_bit_length(frequency);
    uint32_t width = mbj_symbol_bits[symbol];
    int is_near = symbol < MBJ_NEAR_SYMBOLS;
    mbj_state state;
    state.state_bits = (uint8_t)state_bits;
    state.all_bits = (uint8_t)(is_near ? state_bits + width : state_bits);
    state.residual =
        (uint8_t)(is_near ? mbj_first_near_residual(symbol) : MBJ_NEAR_RESIDUALS + width);
    state.next = (uint8_t)((frequency << state_bits) - MBJ_STATE_COUNT);
    return state;
}

/* A symbol's states lead to adjacent ranges of states. Past the last, they start again from the
 * first and read one bit less. */
static void advance_state(mbj_state *state) {
    uint32_t following = state->next + (1U << state->state_bits);
    state->next = (uint8_t)(following % MBJ_STATE_COUNT);
    if (following >= MBJ_STATE_COUNT) {
        state->state_bits--;
        state->all_bits--;
    }
}

/* Tabled asymmetric numeral systems: a symbol owns as many states as its frequency. */
static int read_states(mbj_bits *bits, mbj_state *states) {
    mbj_state upcoming[MBJ_SYMBOL_COUNT];
    uint32_t spread = 0;
    for (uint32_t symbol = 0; symbol < MBJ_SYMBOL_COUNT; symbol++) {
        uint32_t frequency = mbj_read_code(bits, 0);
        if (frequency > MBJ_STATE_COUNT - spread) {
            return 0;
        }
        upcoming[symbol] = first_state(symbol, frequency);
        for (; frequency > 0; frequency--, spread++) {
            states[spread * MBJ_STATE_SPREAD % MBJ_STATE_COUNT].residual = (uint8_t)symbol;
        }
    }
    if (spread != MBJ_STATE_COUNT) {
        return 0;
    }
    for (mbj_state *state = states; state < states + MBJ_STATE_COUNT; state++) {
        mbj_state *symbol_state = &upcoming[state->residual];
        *state = *symbol_state;
        advance_state(symbol_state);
    }
    return 1;
}

/* Takes the lowest bits off a value. */
static uint32_t take_bits(uint32_t *value, uint32_t count) {
    uint32_t taken = mbj_low_bits(*value, count);
    *value >>= count;
    return taken;
}

static int read_predictor(mbj_bits *bits, uint32_t point, uint32_t context_count,
                          mbj_predictor *predictor) {
    uint32_t head =
        mbj_read(bits, 2 * MBJ_CONTEXT_BITS + 1 + MBJ_TAP_COUNT_BITS + MBJ_TAP_WIDTH_BITS);
    uint32_t starting = take_bits(&head, MBJ_CONTEXT_BITS);
    uint32_t continuing = take_bits(&head, MBJ_CONTEXT_BITS);
    predictor->contexts[0] = (uint8_t)starting;
    predictor->contexts[1] = (uint8_t)continuing;
    predictor->carries = (uint8_t)take_bits(&head, 1);
    uint32_t tap_count = take_bits(&head, MBJ_TAP_COUNT_BITS);
    if (starting >= context_count || continuing >= context_count || tap_count > MBJ_MAX_TAPS) {
        return 0;
    }

    uint32_t weight_width = MBJ_LEAST_TAP_WIDTH + head;
    uint32_t tap_width = mbj_bit_length((uint16_t)(point - 1));
    uint32_t left = 1U << MBJ_TAP_WEIGHT_SHIFT;
    for (uint32_t i = 0; i < tap_count; i++) {
        int is_last = i + 1 == tap_count;
        uint32_t fields = mbj_read(bits, tap_width + (is_last ? 0 : weight_width));
        uint32_t tap = take_bits(&fields, tap_width);
        if (tap >= point) {
            return 0;
        }
        uint32_t weight = is_last ? left : fields - (1U << weight_width) / 2;
        predictor->taps[i] = (uint16_t)tap;
        predictor->weights[i] = (int16_t)weight;
        left -= weight;
    }
    return 1;
}

int mbj_load_vertex_codec(mbj_vertex_codec *codec, const mbj_loaded *loaded, uint32_t offset) {
    mbj_bits *bits = &codec->table;
    mbj_start_bits(bits, &loaded->animation, offset);
    codec->key_count = mbj_read(bits, 16);
    codec->step = mbj_read(bits, 16);
    codec->offset_bits = mbj_read(bits, MBJ_KEY_WIDTH_BITS);
    codec->centre_bits = mbj_read(bits, MBJ_KEY_WIDTH_BITS);
    codec->data_offset = mbj_read_number(bits);
    for (uint32_t i = 0; i < codec->context_count; i++) {
        if (!read_states(bits, codec->states + i * MBJ_STATE_COUNT)) {
            return 0;
        }
    }
    mbj_predictor *predictor = codec->predictors;
    for (uint32_t point = 0; point < loaded->point_count; point++, predictor++) {
        if (!read_predictor(bits, point, codec->context_count, predictor)) {
            return 0;
        }
        codec->carried_bytes += predictor->carries * MBJ_LANES * (uint32_t)sizeof(int16_t);
    }
    list_near_steps(codec->step, codec->near_residuals);
    return codec->key_count > 0 && !mbj_overran(bits);
}
