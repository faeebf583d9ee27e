/* Trains the priors of compact textures on the images of some models, and prints them as C:
 *
 *     train-texture-priors MODEL... > runtime/compact_priors.c
 *
 * The priors are part of the format, so this must never be run for one that has been released. Each
 * round encodes the images with the priors so far, and fits new ones to the decisions that were
 * coded, by logistic regression. The encoder and the priors so come to suit each other. */
#include "base/integer.h"
#include "convert/source.h"
#include "texture/compact/compact.h"
#include "texture/shown.h"
#include "texture/target.h"

#include <stdio.h>

/* Every image counts about alike: of a large one, only a square from the middle is taken. */
enum {
    ROUNDS = 4,
    STAGES = 12,
    MOST_SIDE = 256,
    MOST_IMAGES_OF_A_MODEL = 3,
    VALUES_IN_A_LINE = 16
};

static const float LEARNING_RATE = 0.25F;
static const float LEVELS_IN_A_DOUBLING = 1 << (MBJ_LOGIT_BITS - MBJ_PRIOR_SHIFT);

/* dB below the default quality. The images take turns. */
static const float LOSSES[] = {0, 2.5F, 1};

typedef struct {
    uint16_t entries[MBJ_MOST_CONTEXTS];
    uint8_t count, bit;
} Decision;

typedef struct {
    Arena *arena;
    Decision *decisions;
    size_t decision_count;
} Record;

typedef struct {
    char **paths;
    CompactSource *images;
    size_t image_count;
    uint8_t priors[sizeof mbj_compact_priors];
} Trainer;

static CompactSource middle_of(Arena *arena, const Image *image, const bool *is_shown) {
    Image part =
        image_blank(arena, min_u32(image->width, MOST_SIDE), min_u32(image->height, MOST_SIDE));
    bool *shown = ARENA_NEW(arena, bool, image_texel_count(&part));
    uint32_t left = (image->width - part.width) / 2;
    uint32_t top = (image->height - part.height) / 2;
    for (uint32_t y = 0; y < part.height; y++) {
        memcpy(image_texel(&part, 0, y), image_texel(image, left, top + y),
               (size_t)part.width * TEXEL_BYTES);
        memcpy(shown + (size_t)y * part.width, is_shown + (size_t)(top + y) * image->width + left,
               part.width);
    }
    alpha_make_solid(&part);
    return (CompactSource){.image = part, .is_shown = shown, .is_shown_exactly = shown};
}

static bool add_images(Job *job, const char *path, Trainer *trainer) {
    SourceFile source;
    const TextureOptions options = {0};
    Asset *asset = &source.asset;
    if (!source_open(job, path, &source) || !source_read(job, &(Settings){0}, &source) ||
        !textures_pack_sheets(job, asset, &options)) {
        return false;
    }
    for (uint32_t t = 0; t < min_u32(asset->texture_count, MOST_IMAGES_OF_A_MODEL); t++) {
        Extent extent = target_extent(&options, &asset->textures[t]);
        Image image = image_resize(job->arena, &asset->textures[t].image, extent.width,
                                   extent.height, (Filter){0});
        const bool *is_shown = shown_texels(job->arena, asset, t, extent, SHOWN_OR_NEARLY);
        *ARENA_PUSH(job->arena, trainer->images, trainer->image_count) =
            middle_of(job->arena, &image, is_shown);
    }
    return true;
}

static void record_decision(void *context, const mbj_contexts *contexts, int node, int bit) {
    Record *record = context;
    bool are_words = node >= MBJ_FIRST_SELECTOR_NODE;
    node %= MBJ_FIRST_SELECTOR_NODE;
    if (are_words || contexts->at[0] < MBJ_GUESS_ENTRIES) {
        Decision *decision = ARENA_PUSH(record->arena, record->decisions, record->decision_count);
        *decision = (Decision){.count = (uint8_t)contexts->count, .bit = (uint8_t)bit};
        for (int i = 0; i < contexts->count; i++) {
            int at = contexts->at[i];
            decision->entries[i] =
                (uint16_t)((are_words ? MBJ_GUESS_ENTRIES + at * MBJ_SELECTOR_NODES : at) + node);
        }
    }
}

typedef struct {
    float entries[MBJ_PRIOR_COUNT]; /* doublings */
    float squares[MBJ_PRIOR_COUNT]; /* of the gradients; infinite once an entry is rounded */
    uint64_t random;
} Regression;

/* Stochastic gradient descent with AdaGrad's step sizes. */
static void descend(const Record *record, size_t step_count, Regression *fit) {
    for (size_t step = 0; step < step_count; step++) {
        fit->random = fit->random * 6364136223846793005U + 1442695040888963407U;
        const Decision *decision = &record->decisions[(fit->random >> 32) % record->decision_count];
        float sum = 0;
        for (int i = 0; i < decision->count; i++) {
            sum += fit->entries[decision->entries[i]];
        }
        float error = (float)decision->bit - 1 / (1 + exp2f(-sum));
        for (int i = 0; i < decision->count; i++) {
            uint16_t entry = decision->entries[i];
            fit->squares[entry] += error * error;
            fit->entries[entry] += LEARNING_RATE * error / sqrtf(fit->squares[entry] + 1);
        }
    }
}

static int nearest_level(float doublings) {
    float wanted = doublings * LEVELS_IN_A_DOUBLING;
    int best = 0;
    for (int level = 1; level < MBJ_PRIOR_LEVELS; level++) {
        float off = fabsf((float)mbj_prior_levels[level] - wanted);
        best = off < fabsf((float)mbj_prior_levels[best] - wanted) ? level : best;
    }
    return best;
}

/* Entries are rounded in stages, so that those still free make up for the others. */
static void fit_priors(const Record *record, Trainer *trainer) {
    enum { STRETCH = 24 }; /* entries that are rounded together */
    Regression fit = {.random = 1};
    descend(record, record->decision_count, &fit);
    for (int stage = 0; stage < STAGES; stage++) {
        for (int i = 0; i < MBJ_PRIOR_COUNT; i++) {
            if (i / STRETCH % STAGES == stage) {
                fit.entries[i] =
                    (float)mbj_prior_levels[nearest_level(fit.entries[i])] / LEVELS_IN_A_DOUBLING;
                fit.squares[i] = INFINITY;
            }
        }
        descend(record, record->decision_count / 4, &fit);
    }
    memset(trainer->priors, 0, sizeof trainer->priors);
    for (int i = 0; i < MBJ_PRIOR_COUNT; i++) {
        trainer->priors[i / 2] |= (uint8_t)(nearest_level(fit.entries[i]) << i % 2 * 4);
    }
}

static void train_one_round(Job *job, Trainer *trainer) {
    ArenaMark mark = arena_mark(job->arena);
    Record record = {.arena = job->arena};
    CompactTraining training = {trainer->priors, record_decision, &record};
    double bytes = 0;
    double log_bytes = 0;
    for (size_t i = 0; i < trainer->image_count; i++) {
        double size = (double)compact_train(job->scratch, &trainer->images[i],
                                            LOSSES[i % COUNT_OF(LOSSES)], &training);
        bytes += size;
        log_bytes += log(size);
    }
    fprintf(stderr, "%zu images in %.0f bytes, with a geometric mean of %.1f\n",
            trainer->image_count, bytes, exp(log_bytes / (double)trainer->image_count));
    fit_priors(&record, trainer);
    arena_rewind(job->arena, mark);
}

static void print_priors(const Trainer *trainer) {
    printf("/* Made by tools/train-texture-priors. They are part of the format, and must not "
           "change. */\n"
           "#include \"mbj_compact.h\"\n\n/* clang-format off */\n"
           "const uint8_t mbj_compact_priors[%zu] = {",
           sizeof trainer->priors);
    for (size_t i = 0; i < sizeof trainer->priors; i++) {
        printf("%s 0x%02X,", i % VALUES_IN_A_LINE ? "" : "\n   ", trainer->priors[i]);
    }
    printf("\n};\n/* clang-format on */\n");
}

static bool train(Job *job, void *context) {
    Trainer *trainer = context;
    for (char **path = trainer->paths; *path; path++) {
        if (!add_images(job, *path, trainer)) {
            return false;
        }
    }
    if (trainer->image_count == 0) {
        return job_fail_usage(job, "name some models that have textures");
    }
    memset(trainer->priors, nearest_level(0) * 0x11, sizeof trainer->priors);
    for (int round = 0; round < ROUNDS; round++) {
        train_one_round(job, trainer);
    }
    print_priors(trainer);
    return true;
}

int main(int argc, char **argv) {
    Trainer trainer = {.paths = argv + (argc > 0)};
    Job job;
    job_init(&job);
    bool is_trained = job_run(&job, train, &trainer);
    if (!is_trained) {
        fprintf(stderr, "train-texture-priors: %s\n", job.error.text);
    }
    job_free(&job);
    return !is_trained;
}
