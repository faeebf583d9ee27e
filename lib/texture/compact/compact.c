/* Finds the lambda that meets a PSNR: quick passes come near it, and a thorough one is steered onto
 * it. An image of few colours is also coded without loss, and the better of the two is kept. */
#include "texture/compact/compact.h"

#include "texture/codec.h"
#include "texture/compact/indices.h"
#include "texture/compact/zones.h"

#include <math.h>

enum {
    DEFAULT_ALPHA_LEVELS = 16,
    MOST_ALPHA_LEVELS = 256,
    MOST_QUICK_PASSES = 4,
    MOST_THOROUGH_PASSES = 4
};

/* dB below the quick fit. */
static const float DEFAULT_LOSS = 0.85F;

static const double MOST_LAMBDA = 1e5;
static const double LAMBDA_PER_SQUARE = 3; /* the first guess, from the mean squared error */
static const double USUAL_SLOPE = 0.5;     /* see PassGoal */
static const double NEAR_ENOUGH = 0.06;    /* the log of a pass's error over its aim */
static const double DAMPING = 0.004;
static const double STEERING_MARGIN = 0.995;

/* A lossless coding is kept at up to this many times the bytes. Flat colours smear in ETC1, and so
 * are worth more unless the user has named a quality. */
static const double LOSSLESS_WORTH = 1.25;
static const double FLAT_WORTH = 4;
static const double LEAST_FLATNESS = 0.7;
enum { NEGLIGIBLE_BYTES = 512 };

typedef struct {
    Arena *arena;
    const CompactSource *source;
    const float *weights;
    double samples; /* three times the sum of the weights */
    IndexPlane alpha;
    Progress *progress; /* or NULL */
} Encoder;

static Encoder encoder_for(Arena *arena, const CompactSource *source) {
    Encoder encoder = {.arena = arena, .source = source, .weights = color_weights(arena, source)};
    for (size_t i = 0; i < image_texel_count(&source->image); i++) {
        encoder.samples += source->is_shown_exactly[i] ? MBJ_RGB * encoder.weights[i] : 0;
    }
    return encoder;
}

static double squares_at(const Encoder *encoder, float psnr) {
    return encoder->samples * SOLID * SOLID / pow(10, psnr / 10.0);
}

static double clamp_lambda(double lambda) {
    return fmin(fmax(lambda, LEAST_LAMBDA), MOST_LAMBDA);
}

/* The secant method, on logarithms. Sets the pass's profile, and the rest of its goal. */
static void estimate_lambda(const Encoder *encoder, Pass *pass, PassGoal *goal) {
    double aim = goal->total * QUICK_EXCESS;
    double lambda = clamp_lambda(LAMBDA_PER_SQUARE * goal->total / encoder->samples);
    double last_lambda = 0;
    double last_miss = 0;
    goal->slope = USUAL_SLOPE;
    goal->damping = DAMPING;
    pass->goals = goal;
    for (int i = 0; i < MOST_QUICK_PASSES && lambda != last_lambda; i++) {
        Pass quick = *pass;
        goal->lambda = lambda;
        quick.profile = NULL;
        quick.is_quick = true;
        PassResult result = run_pass(encoder->arena, &quick);
        double miss = log((result.totals[0] + 1) / (aim + 1));
        if (i > 0) {
            double slope = (miss - last_miss) / log(lambda / last_lambda);
            goal->slope = fmin(fmax(slope, USUAL_SLOPE / 5), 3 * USUAL_SLOPE);
        }
        pass->profile = result.squares;
        last_lambda = lambda;
        last_miss = miss;
        lambda = clamp_lambda(lambda * exp(-miss / goal->slope));
        if (fabs(miss) < NEAR_ENOUGH) {
            break;
        }
    }
    goal->lambda = lambda;
}

static Pass pass_of_blocks(const Encoder *encoder) {
    return (Pass){.source = encoder->source,
                  .plane = &encoder->alpha,
                  .weights = encoder->weights,
                  .progress = encoder->progress};
}

/* The smallest stream that ends at `most_squares` or below; or, if even the least lambda does not,
 * that one's. The first pass nearly always ends close enough. */
static Bytes encode_blocks(const Encoder *encoder, double most_squares) {
    Pass pass = pass_of_blocks(encoder);
    PassGoal goal = {.total = most_squares * STEERING_MARGIN};
    estimate_lambda(encoder, &pass, &goal);
    Bytes best = {0};
    double too_low = LEAST_LAMBDA;
    double too_high = MOST_LAMBDA;
    for (int i = 0; i < MOST_THOROUGH_PASSES && too_high > 2 * too_low; i++) {
        PassResult result = run_pass(encoder->arena, &pass);
        double miss = log((result.totals[0] + 1) / (most_squares + 1));
        if (result.totals[0] <= most_squares && (!best.data || result.bytes.size < best.size)) {
            best = result.bytes;
        }
        if (best.data && fabs(miss) < NEAR_ENOUGH) {
            break;
        }
        if (fabs(miss) < NEAR_ENOUGH) { /* the steering fell just short */
            goal.total *= exp(-miss) * STEERING_MARGIN;
        } else if (miss > 0) {
            too_high = goal.lambda;
        } else {
            too_low = goal.lambda;
        }
        double next = goal.lambda * exp(-2 * miss / goal.slope);
        goal.lambda = next > too_low && next < too_high ? next : sqrt(too_low * too_high);
        pass.profile = result.squares;
    }
    if (!best.data) {
        goal.lambda = LEAST_LAMBDA;
        pass.profile = NULL;
        best = run_pass(encoder->arena, &pass).bytes;
    }
    return best;
}

static float alpha_psnr(const CompactSource *source, const Image *unpacked) {
    double squares = 0;
    double samples = 0;
    for (size_t i = 0; i < image_texel_count(unpacked); i++) {
        int error =
            source->image.rgba[i * TEXEL_BYTES + ALPHA] - unpacked->rgba[i * TEXEL_BYTES + ALPHA];
        squares += source->is_shown[i] ? error * error : 0;
        samples += source->is_shown[i];
    }
    return psnr_of_squares(squares, samples);
}

static float color_psnr(const Encoder *encoder, const Image *unpacked) {
    return psnr_of_squares(color_squares(encoder->source, encoder->weights, unpacked),
                           encoder->samples);
}

static CompactResult measure(const Encoder *encoder, Bytes bytes, float least_for_colors,
                             float least_for_alpha) {
    Image unpacked = unpack_own(encoder->arena, PIXELS_COMPACT, &encoder->source->image, bytes);
    float colors = color_psnr(encoder, &unpacked);
    float alpha = alpha_psnr(encoder->source, &unpacked);
    return (CompactResult){bytes, fminf(colors, alpha),
                           colors >= least_for_colors && alpha >= least_for_alpha};
}

static float default_psnr(const Encoder *encoder) {
    ArenaMark mark = arena_mark(encoder->arena);
    Image plain = etc_fit_quickly(encoder->arena, &encoder->source->image);
    float psnr = color_psnr(encoder, &plain) - DEFAULT_LOSS;
    arena_rewind(encoder->arena, mark);
    return psnr;
}

static void choose_alpha(Encoder *encoder, float psnr) {
    uint32_t levels = psnr > 0 ? 4 : DEFAULT_ALPHA_LEVELS;
    ArenaMark mark = arena_mark(encoder->arena);
    while (indices_of_alpha(encoder->arena, encoder->source, levels, &encoder->alpha) < psnr &&
           levels < MOST_ALPHA_LEVELS) {
        arena_rewind(encoder->arena, mark);
        levels = min_u32(levels + levels / 4, MOST_ALPHA_LEVELS);
    }
}

/* A clear texel takes the colour of one visible neighbour, which a bilinear filter mixes into the
 * edge, or else black. Unlike an average, that adds few colours to a palette. */
static Image simplify_clear_texels(Arena *arena, const Image *image) {
    static const int sides[][2] = {{-1, 0},  {1, 0},  {0, -1}, {0, 1},
                                   {-1, -1}, {1, -1}, {-1, 1}, {1, 1}};
    Image simple = image_copy(arena, image);
    for (size_t at = 0; at < image_texel_count(image); at++) {
        uint8_t *texel = simple.rgba + at * TEXEL_BYTES;
        if (texel[ALPHA] > 0) {
            continue;
        }
        memset(texel, 0, TEXEL_BYTES);
        for (size_t s = 0; s < COUNT_OF(sides); s++) {
            uint32_t x = ((uint32_t)(at % image->width) + image->width + (uint32_t)sides[s][0]) %
                         image->width;
            uint32_t y = ((uint32_t)(at / image->width) + image->height + (uint32_t)sides[s][1]) %
                         image->height;
            if (image_texel(image, x, y)[ALPHA] > 0) {
                memcpy(texel, image_texel(image, x, y), MBJ_RGB);
                break;
            }
        }
    }
    return simple;
}

static CompactResult encode_either_way(Encoder *encoder, float psnr) {
    const CompactSource *source = encoder->source;
    float least = psnr > 0 ? psnr : default_psnr(encoder);
    IndexPlane palette;
    Bytes lossless = {0};
    if (indices_of_colors(encoder->arena, source, &palette)) {
        lossless = run_pass(encoder->arena, &(Pass){.source = source, .plane = &palette}).bytes;
        if (lossless.size <= NEGLIGIBLE_BYTES) {
            return measure(encoder, lossless, 0, 0);
        }
    }
    choose_alpha(encoder, psnr);
    CompactResult blocks =
        measure(encoder, encode_blocks(encoder, squares_at(encoder, least)), least, psnr);
    if (!blocks.is_reached && encoder->alpha.kind == MBJ_COMPACT_PUNCHED) {
        encoder->alpha.kind = MBJ_COMPACT_CUTOUT; /* finer blocks, in twice the video memory */
        blocks = measure(encoder, encode_blocks(encoder, squares_at(encoder, least)), least, psnr);
    }
    if (!lossless.data) {
        return blocks;
    }
    bool is_flat = psnr == 0 && indices_flatness(source, &palette) >= LEAST_FLATNESS;
    double worth = is_flat ? FLAT_WORTH : LOSSLESS_WORTH;
    bool is_worth_it =
        (double)lossless.size <= worth * (double)blocks.bytes.size + NEGLIGIBLE_BYTES;
    return is_worth_it || !blocks.is_reached ? measure(encoder, lossless, 0, 0) : blocks;
}

/* Without loss, but for bringing the colours down to 256. */
static Bytes encode_palette(const Encoder *encoder) {
    CompactSource few = *encoder->source;
    size_t size = stored_size(PIXELS_PALETTE8, few.image.width, few.image.height, 1);
    uint8_t *bytes = ARENA_NEW(encoder->arena, uint8_t, size);
    palette_encode(encoder->arena, &(Mips){{few.image}, 1}, few.hides_clear, bytes);
    few.image = unpack_own(encoder->arena, PIXELS_PALETTE8, &few.image, (Bytes){bytes, size});
    IndexPlane palette;
    indices_of_colors(encoder->arena, &few, &palette);
    return run_pass(encoder->arena, &(Pass){.source = &few, .plane = &palette}).bytes;
}

static CompactResult encode_by_zones(Encoder *encoder) {
    if (encoder->source->zones.wants_palette) {
        return measure(encoder, encode_palette(encoder), 0, 0);
    }
    choose_alpha(encoder, 0);
    return measure(encoder, zones_encode(encoder->arena, pass_of_blocks(encoder)), 0, 0);
}

CompactResult compact_encode(Job *job, const CompactSource *source, float psnr) {
    ArenaMark mark = arena_mark(job->scratch);
    CompactSource simplified = *source;
    if (source->hides_clear) {
        simplified.image = simplify_clear_texels(job->scratch, &source->image);
    }
    Encoder encoder = encoder_for(job->scratch, &simplified);
    Progress progress = progress_begin(job, USUAL_WORK);
    encoder.progress = &progress;
    CompactResult result =
        source->zones.count ? encode_by_zones(&encoder) : encode_either_way(&encoder, psnr);
    result.bytes.data = ARENA_COPY(job->arena, uint8_t, result.bytes.data, result.bytes.size);
    arena_rewind(job->scratch, mark);
    return result;
}

size_t compact_train(Arena *scratch, const CompactSource *source, float loss,
                     const CompactTraining *training) {
    ArenaMark mark = arena_mark(scratch);
    Encoder encoder = encoder_for(scratch, source);
    choose_alpha(&encoder, 0);
    CompactTraining unheard = {.priors = training->priors};
    Pass pass = {.source = source,
                 .plane = &encoder.alpha,
                 .weights = encoder.weights,
                 .training = &unheard};
    PassGoal goal = {.total = squares_at(&encoder, default_psnr(&encoder) - loss)};
    estimate_lambda(&encoder, &pass, &goal);
    pass.training = training;
    size_t size = run_pass(scratch, &pass).bytes.size;
    arena_rewind(scratch, mark);
    return size;
}
