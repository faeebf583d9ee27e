/* Fits each point's predictor to the decoded positions of earlier points, so that errors do not add
 * up, and rounds its residuals. Each point is tried with and without carrying residuals over. */
#include "pack/vertex_codec/encoder.h"

#include <string.h>

enum { BITS_PER_TAP = 17 };

typedef struct {
    uint32_t tap_count;
    mbj_predictor predictor;
    int16_t (*decoded)[3];
    Residual *residuals;
    double bits;
} Attempt;

typedef struct {
    VertexEncoder *encoder;
    Lattice lattice;
    double *target; /* steps from each key's centre */
    double *samples;
} PredictorFit;

static void load_target(PredictorFit *state, const CodedPoint *point) {
    const VertexEncoder *encoder = state->encoder;
    const Model *model = encoder->encoded->model;
    for (uint32_t k = 0; k < encoder->key_count; k++) {
        const Keyframe *key = &encoder->keys[k];
        Vec3 position = model->points[(size_t)key->frame * model->point_count + point->source];
        for (int axis = 0; axis < 3; axis++) {
            state->target[3 * k + (uint32_t)axis] =
                grid_steps(&encoder->encoded->grid, position, axis) -
                ldexp(key->centre[axis], MBJ_BOX_SHIFT);
        }
    }
}

static void load_samples(PredictorFit *state, const CodedPoint *point, bool carries) {
    const VertexEncoder *encoder = state->encoder;
    size_t length = 3 * (size_t)encoder->key_count;
    for (uint32_t c = 0; c < point->candidate_count; c++) {
        double *row = state->samples + c * length;
        size_t first = (size_t)point->candidates[c] * encoder->key_count;
        for (size_t k = 0; k < encoder->key_count; k++) {
            for (size_t axis = 0; axis < 3; axis++) {
                row[3 * k + axis] = encoder->decoded[first + k][axis] - state->target[3 * k + axis];
            }
        }
        for (size_t i = length - 1; carries && i >= 3; i--) {
            row[i] -= encoder->keys[i / 3].continues ? row[i - 3] : 0;
        }
    }
}

static void fit(PredictorFit *state, const CodedPoint *point, bool carries, Attempt *attempt) {
    const VertexEncoder *encoder = state->encoder;
    uint32_t taps[MBJ_MAX_TAPS];
    int16_t weights[MBJ_MAX_TAPS];
    double noise = 0.5 * encoder->key_count * encoder->radius * encoder->radius;
    load_samples(state, point, carries);
    attempt->tap_count = fit_taps(state->samples, point->candidate_count, 3 * encoder->key_count,
                                  noise, taps, weights);
    attempt->predictor = (mbj_predictor){.carries = carries};
    for (uint32_t i = 0; i < attempt->tap_count; i++) {
        attempt->predictor.taps[i] = point->candidates[taps[i]];
        attempt->predictor.weights[i] = weights[i];
    }
}

static int32_t predict(const VertexEncoder *encoder, const Attempt *attempt, uint32_t key,
                       int axis) {
    int64_t sum = 1 << (MBJ_TAP_WEIGHT_SHIFT - 1);
    for (uint32_t i = 0; i < attempt->tap_count; i++) {
        size_t at = (size_t)attempt->predictor.taps[i] * encoder->key_count + key;
        sum += attempt->predictor.weights[i] * encoder->decoded[at][axis];
    }
    sum >>= MBJ_TAP_WEIGHT_SHIFT;
    if (sum < INT16_MIN || sum > INT16_MAX) {
        return sum < 0 ? INT16_MIN : INT16_MAX;
    }
    return (int32_t)sum;
}

static void round_residuals(const PredictorFit *state, Attempt *attempt) {
    const VertexEncoder *encoder = state->encoder;
    uint32_t counts[MBJ_SYMBOL_COUNT] = {0};
    int32_t carried[3] = {0, 0, 0};
    for (uint32_t k = 0; k < encoder->key_count; k++) {
        bool carries = encoder->keys[k].continues && attempt->predictor.carries;
        int32_t predicted[3];
        int32_t vector[3];
        double wanted[3];
        for (int axis = 0; axis < 3; axis++) {
            predicted[axis] = predict(encoder, attempt, k, axis);
            carried[axis] = carries ? carried[axis] : 0;
            double missing =
                state->target[3 * k + (uint32_t)axis] - predicted[axis] - carried[axis];
            /* The runtime's sums wrap at 16 bits, so the short way round will do. */
            wanted[axis] = (missing - 65536 * floor(missing / 65536 + 0.5)) / encoder->step;
        }
        attempt->residuals[k] =
            lattice_round(&state->lattice, wanted, encoder->radius / encoder->step, vector);
        for (int axis = 0; axis < 3; axis++) {
            carried[axis] = (int16_t)(carried[axis] + vector[axis] * encoder->step);
            attempt->decoded[k][axis] = (int16_t)(predicted[axis] + carried[axis]);
        }
        counts[attempt->residuals[k].symbol]++;
    }
    attempt->bits = BITS_PER_TAP * attempt->tap_count;
    for (uint32_t symbol = 0; symbol < MBJ_SYMBOL_COUNT; symbol++) {
        if (counts[symbol] > 0) {
            double share = (double)counts[symbol] / encoder->key_count;
            attempt->bits += counts[symbol] * (residual_bits(symbol) - log2(share));
        }
    }
}

void predict_points(VertexEncoder *encoder) {
    Arena *scratch = encoder->encoded->job->scratch;
    size_t keys = encoder->key_count;
    encoder->decoded = arena_alloc(scratch, encoder->point_count * keys, sizeof *encoder->decoded);
    encoder->residuals = ARENA_NEW(scratch, Residual, encoder->point_count * keys);
    PredictorFit state = {.encoder = encoder, .target = ARENA_NEW(scratch, double, 3 * keys)};
    state.samples = ARENA_NEW(scratch, double, MOST_CANDIDATES * 3 * keys);
    lattice_init(&state.lattice);
    Attempt attempts[2];
    for (int i = 0; i < 2; i++) {
        attempts[i].decoded = arena_alloc(scratch, keys, sizeof *attempts[i].decoded);
        attempts[i].residuals = ARENA_NEW(scratch, Residual, keys);
    }

    for (uint32_t p = 0; p < encoder->point_count; p++) {
        CodedPoint *point = &encoder->points[p];
        int tries = point->is_twin || keys == 1 ? 1 : 2;
        load_target(&state, point);
        for (int i = 0; i < tries; i++) {
            fit(&state, point, i == 1, &attempts[i]);
            round_residuals(&state, &attempts[i]);
        }
        const Attempt *best = &attempts[tries == 2 && attempts[1].bits < attempts[0].bits];
        point->tap_count = best->tap_count;
        point->predictor = best->predictor;
        memcpy(encoder->decoded + p * keys, best->decoded, keys * sizeof *best->decoded);
        memcpy(encoder->residuals + p * keys, best->residuals, keys * sizeof *best->residuals);
    }
}
