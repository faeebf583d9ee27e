#include "texture/compact/pass.h"

#include "base/integer.h"
#include "texture/compact/indices.h"

#include <math.h>

/* A clear texel beside a visible one shows only through the bilinear filter. */
static const float EDGE_WEIGHT = 1.0F / 16;

/* A bilinear filter leaves a texel's squared error, and half of its product with each of the errors
 * to its left and above. A block has only three quarters of its texels' pairs. */
static const float PAIR_WEIGHT = 0.5F;
static const double PAIR_WEIGHT_IN_A_BLOCK = 0.6;

/* How far a goal may move lambda. */
static const double MOST_STEERING = 8;

static bool is_beside_visible(const Image *image, uint32_t x, uint32_t y) {
    for (uint32_t i = 0; i < 9; i++) {
        uint32_t near_x = (x + image->width + i % 3 - 1) % image->width;
        uint32_t near_y = (y + image->height + i / 3 - 1) % image->height;
        if (image_texel(image, near_x, near_y)[ALPHA] > 0) {
            return true;
        }
    }
    return false;
}

float *color_weights(Arena *arena, const CompactSource *source) {
    const Image *image = &source->image;
    float *weights = ARENA_NEW(arena, float, image_texel_count(image));
    size_t at = 0;
    for (uint32_t y = 0; y < image->height; y++) {
        for (uint32_t x = 0; x < image->width; x++, at++) {
            float alpha = source->hides_clear ? (float)image_texel(image, x, y)[ALPHA] / SOLID : 1;
            if (source->is_shown[at] && (alpha > 0 || is_beside_visible(image, x, y))) {
                weights[at] = fmaxf(alpha * alpha, EDGE_WEIGHT);
            }
        }
    }
    return weights;
}

double color_squares(const CompactSource *source, const float *weights, const Image *other) {
    double squares = 0;
    for (size_t i = 0; i < image_texel_count(other); i++) {
        for (size_t c = 0; c < MBJ_RGB; c++) {
            int error = source->image.rgba[i * TEXEL_BYTES + c] - other->rgba[i * TEXEL_BYTES + c];
            squares += source->is_shown_exactly[i] ? (double)weights[i] * error * error : 0;
        }
    }
    return squares;
}

typedef struct {
    EtcTexel texels[MBJ_BLOCK_TEXELS];
    bool is_measured[MBJ_BLOCK_TEXELS];
} SourceBlock;

/* Returns the mode that the block needs at least: hidden, blank or whole. */
static mbj_block_mode gather_texels(const Pass *pass, uint32_t left, uint32_t top,
                                    SourceBlock *block) {
    EtcTexel *texels = block->texels;
    *block = (SourceBlock){0};
    const Image *image = &pass->source->image;
    bool is_shown = false;
    bool has_colors = false;
    for (uint32_t i = 0; i < MBJ_BLOCK_TEXELS; i++) {
        uint32_t x = left + i % MBJ_BLOCK_SIDE;
        uint32_t y = top + i / MBJ_BLOCK_SIDE;
        size_t at = (size_t)y * image->width + x;
        if (x < image->width && y < image->height && pass->source->is_shown[at]) {
            const uint8_t *rgb = image_texel(image, x, y);
            texels[i] = (EtcTexel){{rgb[0], rgb[1], rgb[2]}, pass->weights ? pass->weights[at] : 0};
            block->is_measured[i] = pass->source->is_shown_exactly[at];
            is_shown = true;
            has_colors |= texels[i].weight > 0;
        }
    }
    return has_colors ? MBJ_MODE_WHOLE : is_shown ? MBJ_MODE_BLANK : MBJ_MODE_HIDDEN;
}

static double block_squares(const SourceBlock *block, const mbj_etc_block *etc, bool is_filtered) {
    uint8_t bytes[MBJ_ETC_BYTES];
    mbj_texel decoded[MBJ_BLOCK_TEXELS];
    mbj_store_etc(etc, bytes);
    mbj_decode_etc(bytes, etc->holes != 0, decoded);
    double squares = 0;
    double errors[MBJ_BLOCK_TEXELS][MBJ_RGB];
    for (int i = 0; i < MBJ_BLOCK_TEXELS; i++) {
        const EtcTexel *texel = &block->texels[i];
        double scale = block->is_measured[i] ? sqrt((double)texel->weight) : 0;
        for (int c = 0; c < MBJ_RGB; c++) {
            double error = errors[i][c] = scale * (texel->rgb[c] - (float)decoded[i].rgba[c]);
            double left = i % MBJ_BLOCK_SIDE > 0 ? errors[i - 1][c] : 0;
            double above = i >= MBJ_BLOCK_SIDE ? errors[i - MBJ_BLOCK_SIDE][c] : 0;
            squares +=
                error * (error + (is_filtered ? PAIR_WEIGHT_IN_A_BLOCK * (left + above) : 0));
        }
    }
    return squares;
}

static size_t columns_of(const CompactSource *source) {
    return (source->image.width + MBJ_BLOCK_SIDE - 1) / MBJ_BLOCK_SIDE;
}

size_t block_count_of(const CompactSource *source) {
    return columns_of(source) * ((source->image.height + MBJ_BLOCK_SIDE - 1) / MBJ_BLOCK_SIDE);
}

static uint32_t zone_of(const CompactSource *source, size_t block) {
    return source->zones.count > 0 ? source->zones.of_blocks[block] : 0;
}

/* Of one zone. */
typedef struct {
    double done, total;
} ProfileShare;

/* Spreads what a zone is ahead or behind over its blocks that remain. */
static float steer(const PassGoal *goal, ProfileShare share, double squares) {
    if (share.total <= 0 || goal->total <= 0) {
        return (float)goal->lambda;
    }
    double expected = goal->total * share.done / share.total;
    double spare = (expected - squares) / (goal->total - expected + goal->damping * goal->total);
    double factor = pow(fmax(1 + spare, 0), 1 / goal->slope);
    return (float)(goal->lambda * fmin(fmax(factor, 1 / MOST_STEERING), MOST_STEERING));
}

/* `edges` are those of the blocks to the left and above. Returns the error. */
static double code_block(const Pass *pass, const BlockChooser *chooser, size_t number,
                         CompactStream *stream, ErrorEdges edges[2]) {
    uint32_t left = (uint32_t)(number % columns_of(pass->source)) * MBJ_BLOCK_SIDE;
    uint32_t top = (uint32_t)(number / columns_of(pass->source)) * MBJ_BLOCK_SIDE;
    SourceBlock source;
    uint8_t indices[MBJ_BLOCK_TEXELS];
    indices_of_block(pass->source, pass->plane, left, top, indices);
    ChosenBlock block = {.mode = gather_texels(pass, left, top, &source),
                         .etc.holes = indices_holes(pass->plane, indices)};
    if (block.mode == MBJ_MODE_WHOLE) {
        memcpy(block.edges.rows, edges[0].rows, sizeof block.edges.rows);
        memcpy(block.edges.columns, edges[1].columns, sizeof block.edges.columns);
        block = choose_block(chooser, &stream->history, source.texels, block);
    }
    edges[1] = block.edges;
    stream_put_block(stream, &block, indices);
    return block_squares(&source, &block.etc, pass->source->zones.count > 0);
}

static const char STAGE[] = "encoding textures";

PassResult run_pass(Arena *arena, const Pass *pass) {
    const CompactSource *source = pass->source;
    size_t block_count = block_count_of(source);
    uint32_t zone_count = max_u32(source->zones.count, 1);
    PassResult result = {.squares = ARENA_NEW(arena, double, block_count),
                         .totals = ARENA_NEW(arena, double, zone_count)};
    ProfileShare *shares = ARENA_NEW(arena, ProfileShare, zone_count);
    for (size_t b = 0; b < block_count && pass->profile; b++) {
        shares[zone_of(source, b)].total += pass->profile[b];
    }
    CompactStream stream = stream_begin(arena, source->image.width, pass->plane, pass->training);
    BlockChooser *chooser = block_chooser(arena, &stream.history, pass->is_quick);
    chooser->is_punched = pass->plane->kind == MBJ_COMPACT_PUNCHED;
    chooser->pair_weight = source->zones.count > 0 && pass->goals ? PAIR_WEIGHT : 0;
    chooser->lambda = (float)LEAST_LAMBDA;
    ErrorEdges *edges = ARENA_NEW(arena, ErrorEdges, columns_of(source) + 1);
    if (pass->progress) {
        progress_attempt(pass->progress, STAGE, pass->is_quick ? 1 : THOROUGH_WORK);
    }
    for (size_t b = 0; b < block_count; b++) {
        if (pass->progress && b % columns_of(source) == 0) {
            job_progress(pass->progress->job, STAGE, b, block_count);
        }
        uint32_t zone = zone_of(source, b);
        if (pass->goals) {
            chooser->lambda = steer(&pass->goals[zone], shares[zone], result.totals[zone]);
        }
        result.squares[b] = code_block(pass, chooser, b, &stream, edges + b % columns_of(source));
        result.totals[zone] += result.squares[b];
        shares[zone].done += pass->profile ? pass->profile[b] : 0;
    }
    result.bytes = stream_finish(&stream);
    return result;
}
