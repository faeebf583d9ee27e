/* Fits one track. Steps are tried from coarse to fine. At each, keys are placed greedily, each as
 * far from the last as the probes allow. Finer steps cost more per key but need fewer keys, so the
 * search ends when the total stops falling. Decoding uses the runtime's own arithmetic. */
#include "pack/tracks/tracks.h"

#include <string.h>

enum {
    MOST_MISSES = 3, /* a key is sought this far past where the line stops fitting */
    MOST_WORSE_STEPS = 2
};

static const uint32_t coarsest_codes[CHANNEL_COUNT] = {
    [CHANNEL_TRANSLATION] = 52,
    [CHANNEL_ROTATION] = 38, /* 1/32 turn */
    [CHANNEL_SCALE] = 32,    /* 1 */
};

/* Where the ancestors have already used a probe's limit up, the track may add this share. */
#define LEEWAY 0.02F

typedef struct {
    int32_t values[3];  /* steps */
    int32_t decoded[4]; /* a quaternion or a vector */
    uint32_t step_code; /* for which this was worked out */
    bool fits;
} Rounded;

typedef struct {
    TrackProblem *problem;
    double exact[MOST_TICKS][3]; /* angles, model units or stretch */
    float allowed[MOST_TICKS];   /* for worst_error() */
    Rounded rounded[MOST_TICKS];
    uint32_t step_code;
    FittedTrack *best;
    size_t best_bits;
} Fitter;

static Lanes axis_error(const Probes *probes, int axis, Vec3 row, float translation) {
    Lanes moved = row.x * probes->from[0] + row.y * probes->from[1] + row.z * probes->from[2];
    return (moved + translation - probes->to[axis]) * probes->strictness;
}

/* The largest squared error of any probe, as a share of its limit, or the first above `enough`. */
static float worst_error(const TrackProblem *problem, uint32_t tick, ScaledRigid key,
                         float enough) {
    Affine m = affine_from_rigid(key.rigid);
    if (problem->frames) {
        Affine scaled = affine_from_scaled(key.rigid, key.scale);
        m = affine_mul(&problem->frames[tick], &scaled);
    }
    const Probes *probes = problem->probes + (size_t)tick * problem->probe_count;
    float worst = 0;
    for (const Probes *end = probes + problem->probe_count; probes < end && worst <= enough;
         probes++) {
        Lanes x = axis_error(probes, 0, m.rows[0], m.translation.x);
        Lanes y = axis_error(probes, 1, m.rows[1], m.translation.y);
        Lanes z = axis_error(probes, 2, m.rows[2], m.translation.z);
        Lanes squared = x * x + y * y + z * z;
        worst = max_float(
            worst, max_float(max_float(squared[0], squared[1]), max_float(squared[2], squared[3])));
    }
    return worst;
}

static ScaledRigid with_channel(const TrackProblem *problem, uint32_t tick,
                                const int32_t decoded[4]) {
    ScaledRigid key = problem->keys[tick];
    if (problem->channel == CHANNEL_ROTATION) {
        key.rigid.rotation = quat_from_fixed(decoded);
    } else if (problem->channel == CHANNEL_SCALE) {
        key.scale = scale_from_stretch(decoded);
    } else {
        key.rigid.translation =
            (Vec3){(float)(decoded[0] * problem->unit), (float)(decoded[1] * problem->unit),
                   (float)(decoded[2] * problem->unit)};
    }
    return key;
}

static bool fits(const Fitter *fitter, uint32_t tick, const int32_t decoded[4]) {
    const TrackProblem *problem = fitter->problem;
    float allowed = fitter->allowed[tick];
    return worst_error(problem, tick, with_channel(problem, tick, decoded), allowed) <= allowed;
}

static void decode(Channel channel, const int32_t values[3], uint32_t step_code,
                   int32_t decoded[4]) {
    int32_t scaled[4] = {0, 0, 0, 0};
    for (int axis = 0; axis < 3; axis++) {
        scaled[axis] = (int32_t)((uint32_t)values[axis] * mbj_step_from_code(step_code));
    }
    if (channel == CHANNEL_ROTATION) {
        mbj_rotation_from_angles(scaled, decoded);
    } else {
        memcpy(decoded, scaled, sizeof scaled);
    }
}

static void blend(const TrackProblem *problem, const int32_t a[4], const int32_t b[4],
                  uint32_t ticks_in, uint32_t gap, int32_t out[4]) {
    uint32_t weight = problem->is_stepped ? 0 : ticks_in * MBJ_ONE / gap;
    if (problem->channel == CHANNEL_ROTATION) {
        mbj_slerp(a, b, weight, out);
        return;
    }
    mbj_mix_vectors(a, b, weight, out);
    out[3] = 0;
}

static const Rounded *rounded_at(Fitter *fitter, uint32_t tick) {
    Rounded *rounded = &fitter->rounded[tick];
    if (rounded->step_code != fitter->step_code) {
        rounded->step_code = fitter->step_code;
        for (int axis = 0; axis < 3; axis++) {
            double steps = fitter->exact[tick][axis] / mbj_step_from_code(fitter->step_code);
            rounded->values[axis] = (int32_t)(uint32_t)llrint(steps);
        }
        decode(fitter->problem->channel, rounded->values, fitter->step_code, rounded->decoded);
        rounded->fits = fits(fitter, tick, rounded->decoded);
    }
    return rounded;
}

static bool line_fits_at(Fitter *fitter, uint32_t from, uint32_t to, uint32_t tick) {
    int32_t decoded[4];
    blend(fitter->problem, rounded_at(fitter, from)->decoded, rounded_at(fitter, to)->decoded,
          tick - from, to - from, decoded);
    return fits(fitter, tick, decoded);
}

static bool line_fits(Fitter *fitter, uint32_t from, uint32_t to) {
    for (uint32_t tick = to - 1; tick > from; tick--) {
        if (!line_fits_at(fitter, from, to, tick)) {
            return false;
        }
    }
    return rounded_at(fitter, to)->fits;
}

/* Scans ahead by each line's middle alone, then confirms the ends that passed, furthest first.
 * Returns `from` if there is none. */
static uint32_t furthest_key(Fitter *fitter, uint32_t from, uint32_t stride) {
    uint32_t last_tick = fitter->problem->last_tick;
    uint8_t likely[MOST_TICKS];
    uint32_t count = 0;
    for (uint32_t to = from, misses = 0; to < last_tick && misses < MOST_MISSES;) {
        to = to + stride < last_tick ? to + stride : last_tick;
        bool is_likely = rounded_at(fitter, to)->fits &&
                         (to == from + 1 || line_fits_at(fitter, from, to, (from + to) / 2));
        misses = is_likely ? 0 : misses + 1;
        if (is_likely) {
            likely[count++] = (uint8_t)to;
        }
    }
    while (count > 0) {
        uint32_t to = likely[--count];
        if (to <= from + 2 || line_fits(fitter, from, to)) {
            return to;
        }
    }
    return from;
}

static void add_key(Fitter *fitter, FittedTrack *track, uint32_t tick) {
    track->ticks[track->key_count] = (uint8_t)tick;
    memcpy(track->values[track->key_count++], rounded_at(fitter, tick)->values,
           3 * sizeof(int32_t));
}

/* Keeps the track if it is the cheapest so far. Returns whether it can be written at all. */
static bool offer(Fitter *fitter, const FittedTrack *track) {
    BitWriter counter = {0};
    if (!write_track(track, fitter->problem->codec, &counter)) {
        return false;
    }
    if (counter.count < fitter->best_bits) {
        fitter->best_bits = counter.count;
        *fitter->best = *track;
    }
    return true;
}

static void start_track(Fitter *fitter, FittedTrack *track, uint32_t tick) {
    track->key_count = 0;
    track->step_code = fitter->step_code;
    track->is_stepped = fitter->problem->is_stepped;
    add_key(fitter, track, tick);
}

static bool holds_still(const Fitter *fitter, const int32_t decoded[4]) {
    for (uint32_t tick = 0; tick <= fitter->problem->last_tick; tick++) {
        if (!fits(fitter, fitter->problem->last_tick - tick, decoded)) {
            return false;
        }
    }
    return true;
}

static bool try_constant(Fitter *fitter) {
    FittedTrack track;
    uint32_t middle = fitter->problem->last_tick / 2;
    const Rounded *rounded = rounded_at(fitter, middle);
    start_track(fitter, &track, middle);
    return rounded->fits && holds_still(fitter, rounded->decoded) && offer(fitter, &track);
}

/* Evenly spaced keys need no gaps, and their differences are smaller. */
static bool try_every_key(Fitter *fitter, uint32_t stride, bool is_forced) {
    FittedTrack track;
    start_track(fitter, &track, 0);
    for (uint32_t from = 0, last_tick = fitter->problem->last_tick; from < last_tick;
         from += stride) {
        uint32_t to = from + stride < last_tick ? from + stride : last_tick;
        if (!is_forced && !line_fits(fitter, from, to)) {
            return false;
        }
        add_key(fitter, &track, to);
    }
    return offer(fitter, &track);
}

static bool try_stride(Fitter *fitter, uint32_t stride) {
    FittedTrack track;
    uint32_t last_tick = fitter->problem->last_tick;
    if (!rounded_at(fitter, 0)->fits || !rounded_at(fitter, last_tick)->fits) {
        return false;
    }
    start_track(fitter, &track, 0);
    for (uint32_t from = 0; from < last_tick;) {
        uint32_t to = furthest_key(fitter, from, stride);
        if (to == from) {
            return false;
        }
        add_key(fitter, &track, to);
        from = to;
    }
    if (2 * track.key_count * stride > last_tick) {
        try_every_key(fitter, stride, false);
    }
    return offer(fitter, &track);
}

/* Keys fall on the source's own if they can, or else on frames, or else on any tick. */
static bool try_step(Fitter *fitter) {
    const TrackProblem *problem = fitter->problem;
    uint32_t stride = problem->source_stride;
    uint32_t frame = problem->frame_ticks;
    bool found = stride > frame && try_stride(fitter, stride);
    found = found || try_stride(fitter, frame);
    return found || (frame > 1 && try_stride(fitter, 1));
}

static void search(Fitter *fitter) {
    uint32_t coarsest = coarsest_codes[fitter->problem->channel];
    uint32_t worse_steps = 0;
    for (fitter->step_code = coarsest; fitter->step_code > 0 && worse_steps < MOST_WORSE_STEPS;
         fitter->step_code--) {
        size_t bits_before = fitter->best_bits;
        if (try_constant(fitter)) {
            return;
        }
        if (try_step(fitter)) {
            worse_steps = fitter->best_bits < bits_before ? 0 : worse_steps + 1;
        }
    }
    /* Nothing fits, so verification will fail: take the finest that can be written. */
    for (fitter->step_code = 1; fitter->best_bits == SIZE_MAX; fitter->step_code++) {
        try_every_key(fitter, 1, true);
    }
}

static void store_decoded(TrackProblem *problem, const FittedTrack *track) {
    int32_t from[4], to[4];
    const int32_t none[3] = {0, 0, 0};
    decode(problem->channel, track->key_count ? track->values[0] : none, track->step_code, to);
    for (uint32_t tick = 0, next = 0; tick <= problem->last_tick; tick++) {
        if (track->key_count > 1 && tick > track->ticks[next]) {
            memcpy(from, to, sizeof from);
            decode(problem->channel, track->values[++next], track->step_code, to);
        }
        int32_t decoded[4] = {to[0], to[1], to[2], to[3]};
        if (next > 0 && tick < track->ticks[next]) {
            uint32_t start = track->ticks[next - 1];
            blend(problem, from, to, tick - start, track->ticks[next] - start, decoded);
        }
        problem->keys[tick] = with_channel(problem, tick, decoded);
    }
}

void fit_track(TrackProblem *problem, FittedTrack *track) {
    Fitter fitter = {.problem = problem, .best = track, .best_bits = SIZE_MAX};
    double angles[3] = {0, 0, 0};
    for (uint32_t tick = 0; tick <= problem->last_tick; tick++) {
        ScaledRigid key = problem->keys[tick];
        float least = sqrtf(worst_error(problem, tick, key, INFINITY)) + LEEWAY;
        fitter.allowed[tick] = max_float(1, least * least);
        if (problem->channel == CHANNEL_ROTATION) {
            angles_follow(key.rigid.rotation, angles);
        }
        for (int axis = 0; axis < 3; axis++) {
            double units = problem->channel == CHANNEL_SCALE
                               ? (vec3_axis(key.scale, axis) - 1.0) * MBJ_ONE
                               : vec3_axis(key.rigid.translation, axis) / problem->unit;
            fitter.exact[tick][axis] = problem->channel == CHANNEL_ROTATION ? angles[axis] : units;
        }
    }
    const int32_t none[3] = {0, 0, 0};
    int32_t rest[4];
    decode(problem->channel, none, 0, rest);
    track->key_count = track->step_code = 0;
    if (!holds_still(&fitter, rest)) {
        search(&fitter);
    }
    store_decoded(problem, track);
}
