/* Writes the keys, and the tables that runtime/vertex_codec.c reads. */
#include "pack/vertex_codec/encoder.h"

#include "pack/normals.h"

#include <stdlib.h>

typedef struct {
    uint8_t value, width;
} StateBits;

/* The entropy encoder runs backward, so that the decoder can run forward. */
static uint32_t encode_states(const VertexEncoder *encoder, const Context *contexts, uint32_t key,
                              StateBits *out) {
    uint32_t state = MBJ_STATE_COUNT;
    for (size_t p = encoder->point_count; p-- > 0;) {
        const uint8_t *numbers = encoder->points[p].predictor.contexts;
        const Context *context = &contexts[numbers[encoder->keys[key].continues]];
        uint8_t symbol = encoder->residuals[p * encoder->key_count + key].symbol;
        uint32_t frequency = context->frequencies[symbol];
        uint8_t width = 0;
        while (state >> width >= 2 * frequency) {
            width++;
        }
        out[p] = (StateBits){(uint8_t)state, width};
        uint32_t rank = (state >> width) - frequency;
        state = MBJ_STATE_COUNT + (uint32_t)context->states[context->firsts[symbol] + rank];
    }
    return state - MBJ_STATE_COUNT;
}

static void put_table_normals(const VertexEncoder *encoder, const Keyframe *key, BitWriter *bits) {
    const Model *model = encoder->encoded->model;
    const Vec3 *points = model->points + (size_t)key->frame * model->point_count;
    Arena *scratch = encoder->encoded->job->scratch;
    ArenaMark mark = arena_mark(scratch);
    Vec3 *sums = ARENA_NEW(scratch, Vec3, model->point_count);
    for (uint32_t t = 0; t < model->lods[0].triangle_count; t++) {
        const Corner *corners = model->lods[0].triangles[t].corners;
        Vec3 normal = triangle_normal(points[corners[0].point], points[corners[1].point],
                                      points[corners[2].point]);
        for (int c = 0; c < 3; c++) {
            sums[corners[c].point] = vec3_add(sums[corners[c].point], normal);
        }
    }
    for (uint32_t p = 0; p < encoder->point_count; p++) {
        bits_put(bits, nearest_table_normal(sums[encoder->points[p].source]), 8);
    }
    arena_rewind(scratch, mark);
}

static void put_key(const VertexEncoder *encoder, const Context *contexts, uint32_t key,
                    StateBits *state_bits, BitWriter *bits) {
    if (encoder->encoded->normal_mode == MBJ_NORMALS_TABLE) {
        put_table_normals(encoder, &encoder->keys[key], bits);
    }
    bits_put(bits, encode_states(encoder, contexts, key, state_bits), MBJ_STATE_BITS);
    for (size_t p = 0; p < encoder->point_count; p++) {
        const Residual *residual = &encoder->residuals[p * encoder->key_count + key];
        uint32_t width = mbj_symbol_bits[residual->symbol];
        bool is_near = residual->symbol < MBJ_NEAR_SYMBOLS;
        bits_put(bits, state_bits[p].value, state_bits[p].width);
        bits_put(bits, residual->pick, is_near ? width : 1);
        for (int axis = 0; axis < 3 && !is_near; axis++) {
            bits_put(bits, residual->fields[axis], width);
        }
    }
    bits_put(bits, 0, (8 - bits->count % 8) % 8);
}

/* The last weight is not stored. fit_taps() keeps the others within the widest field. */
static uint32_t weight_width(const CodedPoint *point) {
    uint32_t width = MBJ_LEAST_TAP_WIDTH;
    for (uint32_t i = 0; i + 1 < point->tap_count; i++) {
        while (zigzag(point->predictor.weights[i]) >> width) {
            width++;
        }
    }
    return width;
}

static void put_predictor(const CodedPoint *point, uint32_t number, BitWriter *bits) {
    const mbj_predictor *predictor = &point->predictor;
    bits_put(bits, predictor->contexts[0], MBJ_CONTEXT_BITS);
    bits_put(bits, predictor->contexts[1], MBJ_CONTEXT_BITS);
    bits_put(bits, predictor->carries, 1);
    bits_put(bits, point->tap_count, MBJ_TAP_COUNT_BITS);
    uint32_t width = weight_width(point);
    bits_put(bits, width - MBJ_LEAST_TAP_WIDTH, MBJ_TAP_WIDTH_BITS);
    for (uint32_t i = 0; i < point->tap_count; i++) {
        bits_put_below(bits, predictor->taps[i], number);
        if (i + 1 < point->tap_count) {
            bits_put(bits, (uint32_t)(predictor->weights[i] + (1 << (width - 1))), width);
        }
    }
}

static void put_key_table(const VertexEncoder *encoder, const uint32_t *offsets, BitWriter *bits) {
    Encoded *encoded = encoder->encoded;
    int32_t all_centres = 0;
    for (uint32_t i = 0; i < 3 * encoder->key_count; i++) {
        all_centres |= encoder->keys[i / 3].centre[i % 3];
    }
    encoded->key_centre_bits = mbj_bit_length((uint32_t)all_centres);
    encoded->key_offset_bits = mbj_bit_length(offsets[encoder->key_count - 1]);
    for (uint32_t k = 0; k < encoder->key_count; k++) {
        bits_put(bits, encoder->keys[k].continues, 1);
        bits_put(bits, offsets[k], encoded->key_offset_bits);
        for (int axis = 0; axis < 3; axis++) {
            int reach = 1;
            for (size_t p = 0; p < encoder->point_count; p++) {
                int distance = abs(encoder->decoded[p * encoder->key_count + k][axis]);
                reach = distance > reach ? distance : reach;
            }
            bits_put(bits, (uint32_t)encoder->keys[k].centre[axis], encoded->key_centre_bits);
            bits_put(bits, (uint32_t)(reach - 1) >> MBJ_BOX_SHIFT, MBJ_REACH_BITS);
        }
    }
}

void write_keyframes(VertexEncoder *encoder) {
    Encoded *encoded = encoder->encoded;
    Context contexts[MBJ_MAX_CONTEXTS];
    encoded->context_count = choose_contexts(encoder, contexts);
    encoded->key_count = encoder->key_count;
    encoded->key_step = (uint32_t)encoder->step;

    uint32_t *offsets = ARENA_NEW(encoded->job->scratch, uint32_t, encoder->key_count);
    StateBits *state_bits = ARENA_NEW(encoded->job->scratch, StateBits, encoder->point_count);
    BitWriter keys = {.bytes = {.arena = encoded->arena}};
    for (uint32_t k = 0; k < encoder->key_count; k++) {
        offsets[k] = (uint32_t)keys.bytes.size;
        put_key(encoder, contexts, k, state_bits, &keys);
    }
    encoded->keys = buffer_bytes(&keys.bytes);

    BitWriter *bits = &encoded->codec_tables;
    *bits = (BitWriter){.bytes = {.arena = encoded->arena}};
    for (uint32_t i = 0; i < encoded->context_count * MBJ_SYMBOL_COUNT; i++) {
        bits_put_code(bits, contexts[i / MBJ_SYMBOL_COUNT].frequencies[i % MBJ_SYMBOL_COUNT], 0);
    }
    for (uint32_t p = 0; p < encoder->point_count; p++) {
        put_predictor(&encoder->points[p], p, bits);
    }
    put_key_table(encoder, offsets, bits);
}
