/* Codes one segment: shares the tolerance along each chain of joints, and sets each track's probes.
 */
#include "pack/tracks/tracks.h"

/* What a channel counts for when a chain's tolerance is shared out. */
#define MOVING_LOAD 1.0F
#define CONSTANT_LOAD 0.15F
/* Errors along a chain partly cancel, so a track that is a share s of the way down may use more
 * than s of the tolerance: s to this power. */
#define SHARE_POWER 0.5F
/* In steps of the grid: skinning rounds its matrices and its results. */
#define SKINNING_ERROR 1.2F

/* The translation goes first and the rotation last, so that it can use all that the others leave.
 */
static const Channel fitting_order[] = {CHANNEL_TRANSLATION, CHANNEL_SCALE, CHANNEL_ROTATION};

/* Arrays have an entry for each tick. */
typedef struct {
    ScaledRigid *keys;
    Rigid *exact, *decoded;                /* to model space, leaving out scale */
    Affine *scaled_exact, *scaled_decoded; /* with it, if the model has any */
    Outline *below;                        /* the descendants, where `exact` would carry them */
    float loads[CHANNEL_COUNT];
    float load;       /* of all its channels */
    float chain_load; /* of this joint and its ancestors */
} JointMotion;

typedef struct {
    const Segment *segment;
    Arena *arena;
    uint32_t tick_count;
    JointMotion *joints;
    float tolerance;
    bool has_scale;
} SegmentCoder;

static float distance_in(Channel channel, ScaledRigid a, ScaledRigid b, float size) {
    if (channel == CHANNEL_TRANSLATION) {
        return vec3_distance(a.rigid.translation, b.rigid.translation);
    }
    if (channel == CHANNEL_SCALE) {
        return size * vec3_distance(a.scale, b.scale);
    }
    Quat turn = quat_mul(quat_inverse(a.rigid.rotation), b.rigid.rotation);
    return 2 * size * vec3_length((Vec3){turn.x, turn.y, turn.z});
}

static float channel_load(const SegmentCoder *coder, const ScaledRigid *keys, Channel channel) {
    const float negligible = 0.05F * coder->tolerance;
    const ScaledRigid rest = SCALED_RIGID_IDENTITY;
    float size = coder->segment->encoded->size;
    for (uint32_t t = 1; t < coder->tick_count; t++) {
        if (distance_in(channel, keys[0], keys[t], size) > negligible) {
            return MOVING_LOAD;
        }
    }
    return distance_in(channel, keys[0], rest, size) > negligible ? CONSTANT_LOAD : 0;
}

/* `parents` is NULL for a root. */
static Affine attach(const Affine *parents, uint32_t tick, Rigid local, Vec3 scale) {
    Affine own = affine_from_scaled(local, scale);
    return parents ? affine_mul(&parents[tick], &own) : own;
}

static void sample_joint(const SegmentCoder *coder, uint32_t j) {
    const Segment *segment = coder->segment;
    const Model *model = segment->encoded->model;
    const Track *track = &model->timelines[segment->timeline].tracks[j];
    JointMotion *motion = &coder->joints[j];
    const JointMotion *parent =
        model->joints[j].parent == NONE ? NULL : &coder->joints[model->joints[j].parent];
    uint32_t scaled_count = coder->has_scale ? coder->tick_count : 0;
    motion->keys = ARENA_NEW(coder->arena, ScaledRigid, coder->tick_count);
    motion->exact = ARENA_NEW(coder->arena, Rigid, coder->tick_count);
    motion->decoded = ARENA_NEW(coder->arena, Rigid, coder->tick_count);
    motion->scaled_exact = ARENA_NEW(coder->arena, Affine, scaled_count);
    motion->scaled_decoded = ARENA_NEW(coder->arena, Affine, scaled_count);
    for (uint32_t t = 0; t < coder->tick_count; t++) {
        float frame = segment->first_frame + (float)t / (float)segment->frame_ticks;
        motion->keys[t] =
            (ScaledRigid){track_sample(track, frame), track_sample_scale(track, frame)};
        Rigid local = rigid_mul(model->joints[j].bind, motion->keys[t].rigid);
        motion->exact[t] = parent ? rigid_mul(parent->exact[t], local) : local;
        if (coder->has_scale) {
            motion->scaled_exact[t] =
                attach(parent ? parent->scaled_exact : NULL, t, local, motion->keys[t].scale);
        }
    }
    for (Channel channel = 0; channel < CHANNEL_COUNT; channel++) {
        motion->loads[channel] = channel_load(coder, motion->keys, channel);
        motion->load += motion->loads[channel];
    }
    motion->chain_load = motion->load + (parent ? parent->chain_load : 0);
}

/* A joint's scale is applied here, as its points join its parent's outline. */
static void add_to_outline(const SegmentCoder *coder, uint32_t j, uint32_t tick, Outline *outline) {
    const JointMotion *child = &coder->joints[j];
    Affine to_model = affine_from_scaled(child->exact[tick], child->keys[tick].scale);
    Affine to_joint = affine_from_rigid(rigid_inverse(child->exact[tick]));
    for (int i = 0; i < OUTER_POINTS; i++) {
        Vec3 own = affine_apply(&to_model, coder->segment->shapes[j].outer[i]);
        outline_add(outline, own, child->load);
        if (child->below) {
            Vec3 point = child->below[tick].points[i];
            if (coder->has_scale) {
                point = affine_apply(&to_model, affine_apply(&to_joint, point));
            }
            outline_add(outline, point, child->load + child->below[tick].loads[i]);
        }
    }
}

static void outline_descendants(SegmentCoder *coder) {
    const Model *model = coder->segment->encoded->model;
    for (uint32_t j = model->joint_count; j-- > 0;) {
        if (model->joints[j].parent == NONE) {
            continue;
        }
        JointMotion *parent = &coder->joints[model->joints[j].parent];
        if (!parent->below) {
            parent->below = ARENA_NEW(coder->arena, Outline, coder->tick_count);
        }
        for (uint32_t t = 0; t < coder->tick_count; t++) {
            add_to_outline(coder, j, t, &parent->below[t]);
        }
    }
}

static void set_probe(Probes *probes, uint32_t index, Vec3 from, Vec3 to) {
    for (int axis = 0; axis < 3; axis++) {
        probes[index / LANE_COUNT].from[axis][index % LANE_COUNT] = vec3_axis(from, axis);
        probes[index / LANE_COUNT].to[axis][index % LANE_COUNT] = vec3_axis(to, axis);
    }
}

/* `frames` holds, per tick, the decoded space in which the joint's key acts. */
static void place_probes(const SegmentCoder *coder, uint32_t j, const Rigid *frames,
                         TrackProblem *problem) {
    const JointMotion *motion = &coder->joints[j];
    const JointShape *shape = &coder->segment->shapes[j];
    uint32_t count = shape->point_count + (motion->below ? OUTER_POINTS : 0);
    problem->probe_count = (count + LANE_COUNT - 1) / LANE_COUNT;
    problem->probes =
        ARENA_NEW(coder->arena, Probes, (size_t)problem->probe_count * coder->tick_count);
    for (uint32_t t = 0; t < coder->tick_count; t++) {
        Probes *probes = problem->probes + (size_t)t * problem->probe_count;
        Affine ideal =
            coder->has_scale
                ? motion->scaled_exact[t]
                : affine_from_rigid(rigid_mul(rigid_inverse(frames[t]), motion->exact[t]));
        Affine to_joint = affine_from_rigid(rigid_inverse(motion->exact[t]));
        for (uint32_t p = 0; p < shape->point_count; p++) {
            const JointPoint *point = &shape->points[p];
            set_probe(probes, p, point->rounded, affine_apply(&ideal, point->exact));
        }
        for (uint32_t i = 0; i < OUTER_POINTS && motion->below; i++) {
            Vec3 point = affine_apply(&to_joint, motion->below[t].points[i]);
            set_probe(probes, shape->point_count + i, point, affine_apply(&ideal, point));
        }
    }
}

/* The error allowed once a load of `done` is coded and `left` is still to come. */
static float allowance(const SegmentCoder *coder, float done, float left) {
    const float least_load = 0.02F;
    float share = powf((done + least_load) / (done + left + least_load), SHARE_POWER);
    return share * (coder->tolerance - coder->segment->encoded->mesh_error);
}

/* `left` is the load of the joint's own channels that is still to be coded. */
static void limit_probes(const SegmentCoder *coder, uint32_t j, float left, TrackProblem *problem) {
    const JointMotion *motion = &coder->joints[j];
    uint32_t own_count = coder->segment->shapes[j].point_count;
    float done = motion->chain_load - left;
    float own_limit = coder->segment->encoded->mesh_error + allowance(coder, done, left);
    float last_load = NAN;
    float limit = 0;
    for (uint32_t t = 0; t < coder->tick_count; t++) {
        Probes *probes = problem->probes + (size_t)t * problem->probe_count;
        for (uint32_t p = 0; p < own_count; p++) {
            probes[p / LANE_COUNT].strictness[p % LANE_COUNT] = 1 / own_limit;
        }
        for (uint32_t i = 0, p = own_count; i < OUTER_POINTS && motion->below; i++, p++) {
            if (motion->below[t].loads[i] != last_load) {
                last_load = motion->below[t].loads[i];
                limit = allowance(coder, done, left + last_load);
            }
            probes[p / LANE_COUNT].strictness[p % LANE_COUNT] = 1 / limit;
        }
    }
}

static uint32_t source_stride(const Segment *segment, const Track *track, Channel channel) {
    uint32_t count = track_key_count(track, channel);
    uint32_t stride = 0;
    for (uint32_t k = 0; k < count && stride != 1; k++) {
        float frame = track_key_frame(track, channel, k);
        float tick = (frame - segment->first_frame) * (float)segment->frame_ticks;
        if (tick > (float)segment->last_tick - 0.5F) {
            break;
        }
        stride = tick > 0 ? greatest_common_divisor((uint32_t)(tick + 0.5F), stride) : 0;
    }
    return stride ? stride : segment->frame_ticks;
}

/* On entry, the joint's `decoded` arrays hold the space in which its keys act. */
static void fit_joint(const SegmentCoder *coder, uint32_t j, FittedTrack tracks[CHANNEL_COUNT]) {
    const Segment *segment = coder->segment;
    const Encoded *encoded = segment->encoded;
    const Track *source = &encoded->model->timelines[segment->timeline].tracks[j];
    const JointMotion *motion = &coder->joints[j];
    ArenaMark mark = arena_mark(coder->arena);
    TrackProblem problem = {.last_tick = segment->last_tick,
                            .frame_ticks = segment->frame_ticks,
                            .unit = encoded->grid.unit,
                            .codec = encoded->animation_codec,
                            .keys = motion->keys,
                            .frames = coder->has_scale ? motion->scaled_decoded : NULL};
    place_probes(coder, j, motion->decoded, &problem);
    for (size_t i = 0; i < CHANNEL_COUNT; i++) {
        Channel channel = problem.channel = fitting_order[i];
        tracks[channel].key_count = 0;
        if (track_key_count(source, channel) == 0) {
            continue;
        }
        float left = 0;
        for (size_t later = i + 1; later < CHANNEL_COUNT; later++) {
            left += motion->loads[fitting_order[later]];
        }
        problem.source_stride = source_stride(segment, source, channel);
        problem.is_stepped = problem.codec != MBJ_CODEC_FIRST && track_is_stepped(source, channel);
        limit_probes(coder, j, left, &problem);
        fit_track(&problem, &tracks[channel]);
    }
    arena_rewind(coder->arena, mark);
}

static void encode_joint(const SegmentCoder *coder, uint32_t j, BitWriter *bits) {
    const Encoded *encoded = coder->segment->encoded;
    const JointMotion *motion = &coder->joints[j];
    int32_t parent_index = encoded->model->joints[j].parent;
    const JointMotion *parent = parent_index == NONE ? NULL : &coder->joints[parent_index];
    Rigid bind = encoded->joints[j].bind;
    for (uint32_t t = 0; t < coder->tick_count; t++) {
        motion->decoded[t] = rigid_mul(parent ? parent->decoded[t] : RIGID_IDENTITY, bind);
        if (coder->has_scale) {
            motion->scaled_decoded[t] =
                attach(parent ? parent->scaled_decoded : NULL, t, bind, UNIT_SCALE);
        }
    }

    FittedTrack tracks[CHANNEL_COUNT];
    fit_joint(coder, j, tracks);
    write_track(&tracks[CHANNEL_ROTATION], encoded->animation_codec, bits);
    write_track(&tracks[CHANNEL_TRANSLATION], encoded->animation_codec, bits);
    if (coder->has_scale) {
        write_track(&tracks[CHANNEL_SCALE], encoded->animation_codec, bits);
    }
    for (uint32_t t = 0; t < coder->tick_count; t++) {
        ScaledRigid key = motion->keys[t];
        motion->decoded[t] = rigid_mul(motion->decoded[t], key.rigid);
        if (coder->has_scale) {
            motion->scaled_decoded[t] = attach(motion->scaled_decoded, t, key.rigid, key.scale);
        }
    }
}

void encode_segment(const Segment *segment, BitWriter *bits) {
    const Encoded *encoded = segment->encoded;
    SegmentCoder coder = {segment, encoded->job->scratch, segment->last_tick + 1,
                          .has_scale = encoded->animation_codec == MBJ_CODEC_SCALED_TRACKS};
    ArenaMark mark = arena_mark(coder.arena);
    float reserved = SKINNING_ERROR * (float)encoded->grid.step + encoded->weight_error / 2;
    coder.tolerance = max_float(segment->aim - reserved, encoded->mesh_error + segment->aim / 20);
    coder.joints = ARENA_NEW(coder.arena, JointMotion, encoded->model->joint_count);
    for (uint32_t j = 0; j < encoded->model->joint_count; j++) {
        sample_joint(&coder, j);
    }
    outline_descendants(&coder);
    for (uint32_t j = 0; j < encoded->model->joint_count; j++) {
        encode_joint(&coder, j, bits);
    }
    arena_rewind(coder.arena, mark);
}
