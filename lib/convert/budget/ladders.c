/* Makes choices by stepping one texture down at a time: always the one that frees the most bytes
 * for its harm. */
#include "convert/budget/ladders.h"

typedef struct {
    uint32_t texture, from, to; /* rungs */
} Step;

typedef struct {
    ChoiceSpace *space;
    const Ladder *ladders;
    TextureChoice variant;
    size_t gap;
    Step *steps; /* so far */
    size_t step_count;
} Descent;

uint32_t full_texels(const ChoiceSpace *space, uint32_t texture) {
    const StoredImage *full = &space->textures[0].textures[texture].stored;
    return full->width * full->height;
}

double color_harm(const ChoiceSpace *space, uint32_t texture, double psnr) {
    return space->texture_weights[texture] * pow(10, -psnr / 10);
}

void ladders_add_choice(ChoiceSpace *space, TextureChoice choice) {
    for (uint32_t t = 0; t < space->asset->texture_count; t++) {
        choice.bytes += choice.rungs[t].bytes;
        choice.harm += choice.rungs[t].harm;
    }
    *ARENA_PUSH(space->job->arena, space->textures, space->texture_choice_count) = choice;
    if (choice.bytes < space->textures[space->smallest_textures].bytes) {
        space->smallest_textures = space->texture_choice_count - 1;
    }
}

static void add_mixture(const Descent *descent, const uint32_t *places) {
    ChoiceSpace *space = descent->space;
    uint32_t count = space->asset->texture_count;
    TextureChoice choice = descent->variant;
    choice.rungs = ARENA_NEW(space->job->arena, Rung, count);
    for (uint32_t t = 0; t < count; t++) {
        choice.rungs[t] = descent->ladders[t].rungs[places[t]];
    }
    ladders_add_choice(space, choice);
}

/* Finds the texture to move to its next smaller rung, if any has one. */
static bool find_step(const Descent *descent, const uint32_t *places, Step *step) {
    double best_rate = INFINITY;
    for (uint32_t t = 0; t < descent->space->asset->texture_count; t++) {
        const Ladder *ladder = &descent->ladders[t];
        const Rung *from = &ladder->rungs[places[t]];
        uint32_t to = places[t] + 1;
        while (to < ladder->count && ladder->rungs[to].bytes >= from->bytes) {
            to++;
        }
        if (to >= ladder->count) {
            continue;
        }
        double rate =
            (ladder->rungs[to].harm - from->harm) / (double)(from->bytes - ladder->rungs[to].bytes);
        if (rate < best_rate) {
            best_rate = rate;
            *step = (Step){t, places[t], to};
        }
    }
    return best_rate < INFINITY;
}

static size_t total_bytes(const Descent *descent, const uint32_t *places) {
    size_t bytes = 0;
    for (uint32_t t = 0; t < descent->space->asset->texture_count; t++) {
        bytes += descent->ladders[t].rungs[places[t]].bytes;
    }
    return bytes;
}

/* A large texture's step may free far more than is needed. These choices give the rest back, by
 * undoing the other textures' steps, the latest first, for as long as they stay under `ceiling`. */
static void add_partial_undos(const Descent *descent, const uint32_t *places, size_t ceiling) {
    const ChoiceSpace *space = descent->space;
    const Step *steps = descent->steps;
    uint32_t *undone = ARENA_COPY(space->job->arena, uint32_t, places, space->asset->texture_count);
    size_t last_bytes = total_bytes(descent, undone);
    for (size_t s = descent->step_count; s-- > 0;) {
        if (steps[s].texture == steps[descent->step_count - 1].texture) {
            continue;
        }
        undone[steps[s].texture] = steps[s].from;
        size_t bytes = total_bytes(descent, undone);
        if (bytes >= ceiling) {
            return;
        }
        if (bytes > last_bytes + descent->gap) {
            add_mixture(descent, undone);
            last_bytes = bytes;
        }
    }
}

void ladders_add_choices(ChoiceSpace *space, const Ladder *ladders, TextureChoice variant,
                         size_t gap) {
    Descent descent = {.space = space, .ladders = ladders, .variant = variant, .gap = gap};
    uint32_t *places = ARENA_NEW(space->job->arena, uint32_t, space->asset->texture_count);
    size_t last_bytes = space->limit + gap;
    for (;;) {
        size_t bytes = total_bytes(&descent, places);
        if (bytes + gap < last_bytes) {
            add_mixture(&descent, places);
            add_partial_undos(&descent, places, last_bytes - gap);
            last_bytes = bytes;
        }
        Step step = {0};
        if (!find_step(&descent, places, &step)) {
            break;
        }
        *ARENA_PUSH(space->job->arena, descent.steps, descent.step_count) = step;
        places[step.texture] = step.to;
    }
    add_mixture(&descent, places);
}
