/* Encodes QOA, the Quite OK Audio format, with delayed decisions. Rounding each value to the
 * nearest code finds a slice's scale. A beam search (the M-algorithm) then also follows the second
 * nearest codes, since a worse value may make better predictions. Each block starts from weights
 * fitted by least squares. */
#include "sound/codec.h"

#include "base/integer.h"
#include "mbj_audio_format.h"

#include <math.h>
#include <stdlib.h>

enum {
    TAPS = MBJ_QOA_TAPS,
    SCALES = 1 << MBJ_QOA_SCALE_BITS,
    CODES = 1 << MBJ_QOA_CODE_BITS,
    BEAM_WIDTH = 8, /* doubling it gains 0.2 dB, in twice the time */
    FITTED_FRAMES = 1024,
    /* Weights whose sizes sum to 8 can overflow a prediction, and large ones amplify noise. */
    SAFE_WEIGHT_SUM = 6 << MBJ_QOA_WEIGHT_BITS,
};

#define RIDGE 1e-4 /* keeps the fitted weights small where the sound leaves them free */

/* By their residuals, from the most negative. */
static const uint8_t ranked_codes[CODES] = {7, 5, 3, 1, 0, 2, 4, 6};

/* One channel of the frames to code, and the residuals of each scale by rank. */
typedef struct {
    int32_t values[MBJ_QOA_SLICE_FRAMES];
    uint32_t count;
    int32_t residuals[SCALES][CODES];
} Slice;

/* One way to code a slice, or its start. */
typedef struct {
    mbj_audio_filter filter;
    uint64_t cost; /* the sum of squared errors */
    uint64_t bits; /* the scale, and then the codes so far */
    uint32_t scale;
} Path;

/* A path with one more code. */
typedef struct {
    uint64_t cost;
    uint32_t parent, rank;
    int32_t value;
} Branch;

/* The lower of the two ranks that lie nearest to a residual. */
static uint32_t rank_below(const int32_t residuals[CODES], int32_t residual) {
    uint32_t rank = 0;
    for (int r = 1; r < CODES - 1; r++) {
        rank += residual >= residuals[r];
    }
    return rank;
}

static Branch branch_of(const Path *path, const Slice *slice, uint32_t frame, int32_t prediction,
                        uint32_t rank) {
    int32_t value = mbj_clamp_16(prediction + slice->residuals[path->scale][rank]);
    int64_t error = slice->values[frame] - value;
    return (Branch){.cost = path->cost + (uint64_t)(error * error), .rank = rank, .value = value};
}

static void follow(Path *path, const Slice *slice, const Branch *branch) {
    mbj_qoa_adapt(&path->filter, branch->value, slice->residuals[path->scale][branch->rank]);
    path->bits = path->bits << MBJ_QOA_CODE_BITS | ranked_codes[branch->rank];
    path->cost = branch->cost;
}

static void keep_if_better(Path *best, Path path) {
    int64_t excess = -SAFE_WEIGHT_SUM;
    for (int tap = 0; tap < TAPS; tap++) {
        excess += abs(path.filter.weights[tap]);
    }
    path.cost += excess > 0 ? (uint64_t)(excess * excess) : 0;
    if (path.cost < best->cost) {
        *best = path;
    }
}

static Path start_path(const mbj_audio_filter *filter, uint32_t scale) {
    return (Path){.filter = *filter, .bits = scale, .scale = scale};
}

static void try_rounding(const Slice *slice, Path path, Path *best) {
    const int32_t *residuals = slice->residuals[path.scale];
    for (uint32_t f = 0; f < slice->count && path.cost < best->cost; f++) {
        int32_t prediction = mbj_qoa_predict(&path.filter);
        int32_t residual = slice->values[f] - prediction;
        uint32_t rank = rank_below(residuals, residual);
        rank += 2 * residual > residuals[rank] + residuals[rank + 1];
        Branch branch = branch_of(&path, slice, f, prediction, rank);
        follow(&path, slice, &branch);
    }
    keep_if_better(best, path);
}

/* Keeps the cheapest BEAM_WIDTH in order, and returns how many there are now. */
static uint32_t insert_branch(Branch branches[BEAM_WIDTH + 1], uint32_t count, Branch branch) {
    uint32_t at = count;
    for (; at > 0 && branches[at - 1].cost > branch.cost; at--) {
        branches[at] = branches[at - 1];
    }
    branches[at] = branch;
    return min_u32(count + 1, BEAM_WIDTH);
}

/* Takes paths one frame further, and returns how many still cost less than `bound`. */
static uint32_t advance_beam(const Slice *slice, uint32_t frame, const Path *paths, uint32_t count,
                             uint64_t bound, Path *next) {
    Branch branches[BEAM_WIDTH + 1];
    uint32_t branch_count = 0;
    for (uint32_t p = 0; p < count; p++) {
        int32_t prediction = mbj_qoa_predict(&paths[p].filter);
        uint32_t below =
            rank_below(slice->residuals[paths[p].scale], slice->values[frame] - prediction);
        for (uint32_t rank = below; rank <= below + 1; rank++) {
            Branch branch = branch_of(&paths[p], slice, frame, prediction, rank);
            branch.parent = p;
            if (branch.cost < bound) {
                branch_count = insert_branch(branches, branch_count, branch);
            }
        }
    }
    for (uint32_t b = 0; b < branch_count; b++) {
        next[b] = paths[branches[b].parent];
        follow(&next[b], slice, &branches[b]);
    }
    return branch_count;
}

static void try_beam(const Slice *slice, Path start, Path *best) {
    Path beams[2][BEAM_WIDTH];
    beams[0][0] = start;
    uint32_t count = 1;
    for (uint32_t f = 0; f < slice->count; f++) {
        count = advance_beam(slice, f, beams[f % 2], count, best->cost, beams[1 - f % 2]);
    }
    for (uint32_t p = 0; p < count; p++) {
        keep_if_better(best, beams[slice->count % 2][p]);
    }
}

/* `last` is the channel's previous slice. Its scale is tried first, which cuts the others short. */
static Path encode_slice(const Slice *slice, const Path *last) {
    Path best = {.cost = UINT64_MAX};
    for (uint32_t s = 0; s < SCALES; s++) {
        try_rounding(slice, start_path(&last->filter, (last->scale + s) % SCALES), &best);
    }
    uint32_t scale = best.scale;
    try_beam(slice, start_path(&last->filter, scale), &best);
    if (scale > 0) { /* better predictions often allow finer steps */
        try_beam(slice, start_path(&last->filter, scale - 1), &best);
    }
    return best;
}

/* Linear prediction by the covariance method. The ridge keeps every pivot above zero. */
static void fit_weights(const int16_t *values, size_t stride, uint32_t count, int32_t *weights) {
    double rows[TAPS][TAPS + 1] = {{0}};
    for (size_t f = 0; f + TAPS < count; f++) {
        for (size_t r = 0; r < TAPS; r++) {
            for (size_t c = 0; c <= TAPS; c++) {
                rows[r][c] += values[(f + r) * stride] * values[(f + c) * stride];
            }
        }
    }
    for (int r = 0; r < TAPS; r++) {
        rows[r][r] += RIDGE * rows[r][r] + 1;
    }
    for (int pivot = 0; pivot < TAPS; pivot++) {
        for (int r = 0; r < TAPS; r++) {
            double factor = r == pivot ? 0 : rows[r][pivot] / rows[pivot][pivot];
            for (int c = 0; c <= TAPS; c++) {
                rows[r][c] -= factor * rows[pivot][c];
            }
        }
    }
    double sum = 0;
    for (int r = 0; r < TAPS; r++) {
        sum += fabs(rows[r][TAPS] / rows[r][r]);
    }
    /* A sudden onset can fit any weights, however large. */
    double unit = fmin(1 << MBJ_QOA_WEIGHT_BITS, SAFE_WEIGHT_SUM / fmax(sum, 1));
    for (int r = 0; r < TAPS; r++) {
        weights[r] = mbj_clamp_16((int32_t)lround(unit * rows[r][TAPS] / rows[r][r]));
    }
}

static void put_big_endian(Buffer *file, uint64_t value, int bytes) {
    while (bytes-- > 0) {
        buffer_u8(file, (uint8_t)(value >> 8 * bytes));
    }
}

static void put_taps(Buffer *file, const int32_t taps[TAPS]) {
    for (int tap = 0; tap < TAPS; tap++) {
        put_big_endian(file, (uint16_t)taps[tap], 2);
    }
}

/* `paths` has each channel's last slice. */
static void put_block(Buffer *file, const Pcm *block, Slice *slice, Path *paths) {
    size_t channels = block->channel_count;
    put_big_endian(file, channels, 1);
    put_big_endian(file, block->rate, 3);
    put_big_endian(file, block->frame_count, 2);
    put_big_endian(file, mbj_qoa_block_bytes(block->channel_count, block->frame_count), 2);
    for (size_t c = 0; c < channels; c++) {
        fit_weights(block->values + c, channels, min_u32(block->frame_count, FITTED_FRAMES),
                    paths[c].filter.weights);
        put_taps(file, paths[c].filter.history);
        put_taps(file, paths[c].filter.weights);
    }
    for (uint32_t first = 0; first < block->frame_count; first += MBJ_QOA_SLICE_FRAMES) {
        slice->count = min_u32(block->frame_count - first, MBJ_QOA_SLICE_FRAMES);
        uint32_t unused_bits = (MBJ_QOA_SLICE_FRAMES - slice->count) * MBJ_QOA_CODE_BITS;
        for (size_t c = 0; c < channels; c++) {
            for (uint32_t f = 0; f < slice->count; f++) {
                slice->values[f] = block->values[(first + f) * channels + c];
            }
            paths[c] = encode_slice(slice, &paths[c]);
            put_big_endian(file, paths[c].bits << unused_bits, MBJ_QOA_SLICE_BYTES);
        }
    }
}

Bytes qoa_encode(Arena *arena, const Pcm *pcm) {
    Slice slice;
    for (uint32_t scale = 0; scale < SCALES; scale++) {
        for (int rank = 0; rank < CODES; rank++) {
            slice.residuals[scale][rank] = mbj_qoa_residual(scale, ranked_codes[rank]);
        }
    }
    Path paths[MBJ_MAX_AUDIO_CHANNELS] = {0};
    Buffer file = {.arena = arena};
    buffer_u32(&file, MBJ_QOA_MAGIC);
    put_big_endian(&file, pcm->frame_count, 4);
    for (uint32_t first = 0; first < pcm->frame_count; first += MBJ_QOA_BLOCK_FRAMES) {
        Pcm block = *pcm;
        block.values += (size_t)first * pcm->channel_count;
        block.frame_count = min_u32(pcm->frame_count - first, MBJ_QOA_BLOCK_FRAMES);
        put_block(&file, &block, &slice, paths);
    }
    return buffer_bytes(&file);
}
