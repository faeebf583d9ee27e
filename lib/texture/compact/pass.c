#include "texture/compact/pass.h"

#include "texture/compact/indices.h"

#include <math.h>

/* A clear texel beside a visible one shows only through the bilinear filter. */
static const float EDGE_WEIGHT = 1.0F / 16;

/* How far a goal may move lambda, and the share of its total that damps it near the end. */
static const double MOST_STEERING = 8;
static const double DAMPING = 0.004;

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

static double block_squares(const SourceBlock *block, const mbj_etc_block *etc) {
    const EtcTexel *texels = block->texels;
    uint8_t bytes[MBJ_ETC_BYTES];
    mbj_texel decoded[MBJ_BLOCK_TEXELS];
    mbj_store_etc(etc, bytes);
    mbj_decode_etc(bytes, etc->holes != 0, decoded);
    double squares = 0;
    for (int i = 0; i < MBJ_BLOCK_TEXELS; i++) {
        for (int c = 0; c < MBJ_RGB && block->is_measured[i]; c++) {
            double error = texels[i].rgb[c] - (float)decoded[i].rgba[c];
            squares += texels[i].weight * error * error;
        }
    }
    return squares;
}

/* Spreads what the pass is ahead or behind over the blocks that remain. */
static float steer(const Pass *pass, size_t block, size_t block_count, double squares) {
    const PassGoal *goal = pass->goal;
    if (!goal || goal->profile[block_count] <= 0) {
        return pass->lambda;
    }
    double expected = goal->total * goal->profile[block] / goal->profile[block_count];
    double spare = (expected - squares) / (goal->total - expected + DAMPING * goal->total);
    double factor = pow(fmax(1 + spare, DAMPING), 1 / goal->slope);
    return (float)(pass->lambda * fmin(fmax(factor, 1 / MOST_STEERING), MOST_STEERING));
}

static const char STAGE[] = "encoding textures";

PassResult run_pass(Arena *arena, const Pass *pass) {
    const Image *image = &pass->source->image;
    size_t columns = (image->width + MBJ_BLOCK_SIDE - 1) / MBJ_BLOCK_SIDE;
    size_t block_count = columns * ((image->height + MBJ_BLOCK_SIDE - 1) / MBJ_BLOCK_SIDE);
    double *squares = ARENA_NEW(arena, double, block_count + 1);
    CompactStream stream = stream_begin(arena, image->width, pass->plane, pass->training);
    BlockChooser *chooser = block_chooser(arena, &stream.history, pass->is_quick);
    chooser->is_punched = pass->plane->kind == MBJ_COMPACT_PUNCHED;
    if (pass->progress) {
        progress_attempt(pass->progress, STAGE, pass->is_quick ? 1 : THOROUGH_WORK);
    }
    for (size_t b = 0; b < block_count; b++) {
        if (pass->progress && b % columns == 0) {
            job_progress(pass->progress->job, STAGE, b, block_count);
        }
        uint32_t left = (uint32_t)(b % columns) * MBJ_BLOCK_SIDE;
        uint32_t top = (uint32_t)(b / columns) * MBJ_BLOCK_SIDE;
        SourceBlock source;
        uint8_t indices[MBJ_BLOCK_TEXELS];
        indices_of_block(pass->source, pass->plane, left, top, indices);
        ChosenBlock block = {gather_texels(pass, left, top, &source),
                             {.holes = indices_holes(pass->plane, indices)}};
        if (block.mode == MBJ_MODE_WHOLE) {
            chooser->lambda = steer(pass, b, block_count, squares[b]);
            block = choose_block(chooser, &stream.history, source.texels, block.etc.holes);
        }
        stream_put_block(&stream, &block, indices);
        squares[b + 1] = squares[b] + block_squares(&source, &block.etc);
    }
    return (PassResult){stream_finish(&stream), squares, squares[block_count]};
}
