#include "formats/gltf/read/clips.h"

#include "base/integer.h"
#include "base/scan.h"

enum {
    LOWEST_RATE = 24,
    HIGHEST_WHOLE_RATE = 60, /* of a skeleton whose keys could lie on half frames instead */
    HIGHEST_RATE = 120,
};

/* In frames. Exporters round times to as few as four decimals. */
#define NEAR_FRAME 0.01
#define LEAST_LOOP_GAP 1e-3F

uint32_t animation_frames(const Animation *animation, float fps) {
    double last = ceil((double)animation->seconds * fps - NEAR_FRAME);
    return (uint32_t)fmin(fmax(last, 0), LIMIT_FRAMES) + 1;
}

static bool keeps_keys(const Animation *animation, uint32_t steps_per_second) {
    const float *checked = NULL;
    for (uint32_t c = 0; c < animation->channel_count; c++) {
        const NodeChannel *channel = &animation->channels[c];
        if (channel->is_constant || channel->times == checked) {
            continue;
        }
        checked = channel->times;
        for (uint32_t k = 0; k < channel->key_count; k++) {
            double step = (double)channel->times[k] * steps_per_second;
            if (fabs(step - round(step)) > NEAR_FRAME) {
                return false;
            }
        }
    }
    return true;
}

/* Zero if no rate will do. One that has the end on a frame is preferred, for smooth loops. */
static uint32_t lowest_rate(const Animation *animation, uint32_t highest, uint32_t frame_steps) {
    uint32_t found = 0;
    for (uint32_t rate = LOWEST_RATE; rate <= highest; rate++) {
        double end = (double)animation->seconds * rate;
        bool keeps_end = fabs(end - round(end)) <= NEAR_FRAME;
        if ((keeps_end || !found) && keeps_keys(animation, rate * frame_steps)) {
            if (keeps_end) {
                return rate;
            }
            found = rate;
        }
    }
    return found;
}

bool animation_moves_in_steps(const Animation *animation) {
    for (uint32_t c = 0; c < animation->channel_count; c++) {
        const NodeChannel *channel = &animation->channels[c];
        bool may_step = channel->curve == CURVE_STEP && channel->path != PATH_WEIGHTS;
        for (uint32_t k = 1; k < channel->key_count && may_step; k++) {
            if (channel_jumps(channel, k)) {
                return true;
            }
        }
    }
    return false;
}

/* A long clip gives up precision sooner than be refused. */
static uint32_t choose_rate(const Animation *animation, ModelKind kind) {
    double room = (LIMIT_FRAMES - 1) / fmax(animation->seconds, 1);
    uint32_t most = max_u32((uint32_t)room, LOWEST_RATE);
    uint32_t highest = min_u32(most, HIGHEST_RATE);
    uint32_t usual = min_u32(most, HIGHEST_WHOLE_RATE);
    if (kind == MODEL_VERTEX) {
        uint32_t rate = lowest_rate(animation, highest, 1);
        return rate ? rate : usual;
    }
    uint32_t rate = lowest_rate(animation, usual, 1);
    rate = rate ? rate : lowest_rate(animation, highest, 2);
    return rate ? rate : highest;
}

/* A rotation may come back with the other sign. */
static bool ends_as_it_began(const GltfScene *scene, const Animation *animation) {
    bool moves = false;
    for (uint32_t c = 0; c < animation->channel_count; c++) {
        const NodeChannel *channel = &animation->channels[c];
        const float *first = channel_value(channel, 0);
        const float *last = channel_value(channel, channel->key_count - 1);
        float gap = 0;
        float gap_if_negated = channel->path == PATH_ROTATION ? 0 : INFINITY;
        for (uint32_t i = 0; i < channel->width; i++) {
            gap = max_float(gap, fabsf(first[i] - last[i]));
            gap_if_negated = max_float(gap_if_negated, fabsf(first[i] + last[i]));
        }
        float unit = 1;
        int32_t parent = scene->nodes[channel->node].parent;
        if (channel->path == PATH_TRANSLATION) {
            unit = scene->size /
                   (parent == NONE ? 1 : vec3_length(scene->nodes[parent].world.rows[0]));
        }
        if (min_float(gap, gap_if_negated) > LEAST_LOOP_GAP * unit) {
            return false;
        }
        moves |= !channel->is_constant;
    }
    return moves;
}

/* An attack ends as it began too, and should not repeat. */
static bool is_named_as_a_loop(Arena *scratch, const char *name) {
    static const char *const words[] = {"idle", "stand", "walk", "run",  "sprint",
                                        "swim", "fly",   "loop", "cycle"};
    const char *lowered = make_lower_case(arena_strdup(scratch, name));
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strstr(lowered, words[i])) {
            return true;
        }
    }
    return false;
}

static bool loops(const GltfScene *scene, const Animation *animation) {
    const cJSON *stated = json_member(json_member(animation->element.json, "extras"), "loop");
    if (cJSON_IsBool(stated)) {
        return cJSON_IsTrue(stated);
    }
    return ends_as_it_began(scene, animation) &&
           is_named_as_a_loop(scene->file->job->scratch, animation->name);
}

Clip animation_clip(const GltfScene *scene, const Animation *animation, ModelKind kind) {
    float fps = (float)choose_rate(animation, kind);
    return (Clip){.name = animation->name,
                  .frame_count = animation_frames(animation, fps),
                  .fps = fps,
                  .loops = loops(scene, animation)};
}

bool animation_is_near_jump(const Animation *animation, double time) {
    for (uint32_t c = 0; c < animation->channel_count; c++) {
        const NodeChannel *channel = &animation->channels[c];
        for (uint32_t k = channel_keys_until(channel, time - JUMP_MARGIN);
             k < channel->key_count && channel->times[k] <= time + JUMP_MARGIN; k++) {
            if (channel_jumps(channel, k)) {
                return true;
            }
        }
    }
    return false;
}
