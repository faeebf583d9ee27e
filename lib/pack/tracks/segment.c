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

typedef struct {
    Rigid *keys;      /* per tick, as are the next three */
    Rigid *exact;     /* to model space */
    Rigid *decoded;   /* likewise */
    Outline *below;   /* the descendants, in model space */
    float loads[2];   /* by channel */
    float chain_load; /* of this joint and its ancestors */
} JointMotion;

typedef struct {
    const Segment *segment;
    Arena *arena;
    uint32_t tick_count;
    JointMotion *joints;
    float tolerance;
} SegmentCoder;

static float distance_in(Channel channel, Rigid a, Rigid b, float size) {
    if (channel == CHANNEL_TRANSLATION) {
        return vec3_distance(a.translation, b.translation);
    }
    Quat turn = quat_mul(quat_inverse(a.rotation), b.rotation);
    return 2 * size * vec3_length((Vec3){turn.x, turn.y, turn.z});
}

static float channel_load(const SegmentCoder *coder, const Rigid *keys, Channel channel) {
    const float negligible = 0.05F * coder->tolerance;
    float size = coder->segment->encoded->size;
    for (uint32_t t = 1; t < coder->tick_count; t++) {
        if (distance_in(channel, keys[0], keys[t], size) > negligible) {
            return MOVING_LOAD;
        }
    }
    return distance_in(channel, keys[0], RIGID_IDENTITY, size) > negligible ? CONSTANT_LOAD : 0;
}

static void sample_source(SegmentCoder *coder) {
    const Segment *segment = coder->segment;
    const Model *model = segment->encoded->model;
    for (uint32_t j = 0; j < model->joint_count; j++) {
        JointMotion *motion = &coder->joints[j];
        int32_t parent = model->joints[j].parent;
        motion->keys = ARENA_NEW(coder->arena, Rigid, coder->tick_count);
        motion->exact = ARENA_NEW(coder->arena, Rigid, coder->tick_count);
        motion->decoded = ARENA_NEW(coder->arena, Rigid, coder->tick_count);
        for (uint32_t t = 0; t < coder->tick_count; t++) {
            float frame = segment->first_frame + (float)t / (float)segment->frame_ticks;
            motion->keys[t] = track_sample(&model->timelines[segment->timeline].tracks[j], frame);
            Rigid local = rigid_mul(model->joints[j].bind, motion->keys[t]);
            motion->exact[t] =
                parent == NONE ? local : rigid_mul(coder->joints[parent].exact[t], local);
        }
        motion->loads[CHANNEL_ROTATION] = channel_load(coder, motion->keys, CHANNEL_ROTATION);
        motion->loads[CHANNEL_TRANSLATION] = channel_load(coder, motion->keys, CHANNEL_TRANSLATION);
        motion->chain_load = motion->loads[0] + motion->loads[1] +
                             (parent == NONE ? 0 : coder->joints[parent].chain_load);
    }
}

static void outline_descendants(SegmentCoder *coder) {
    const Model *model = coder->segment->encoded->model;
    for (uint32_t j = model->joint_count; j-- > 0;) {
        if (model->joints[j].parent == NONE) {
            continue;
        }
        const JointMotion *child = &coder->joints[j];
        JointMotion *parent = &coder->joints[model->joints[j].parent];
        float load = child->loads[0] + child->loads[1];
        if (!parent->below) {
            parent->below = ARENA_NEW(coder->arena, Outline, coder->tick_count);
        }
        for (uint32_t t = 0; t < coder->tick_count; t++) {
            Affine to_model = affine_from_rigid(child->exact[t]);
            for (int i = 0; i < OUTER_POINTS; i++) {
                Vec3 own = affine_apply(&to_model, coder->segment->shapes[j].outer[i]);
                outline_add(&parent->below[t], own, load);
                if (child->below) {
                    const Outline *below = &child->below[t];
                    outline_add(&parent->below[t], below->points[i], load + below->loads[i]);
                }
            }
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
        Affine ideal = affine_from_rigid(rigid_mul(rigid_inverse(frames[t]), motion->exact[t]));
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

/* `left` is the load of the joint's own channel that is still to be coded. */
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
    bool is_rotation = channel == CHANNEL_ROTATION;
    uint32_t count = is_rotation ? track->rotation_count : track->translation_count;
    uint32_t stride = 0;
    for (uint32_t k = 0; k < count && stride != 1; k++) {
        float frame = is_rotation ? track->rotations[k].frame : track->translations[k].frame;
        float tick = (frame - segment->first_frame) * (float)segment->frame_ticks;
        if (tick > (float)segment->last_tick - 0.5F) {
            break;
        }
        stride = tick > 0 ? greatest_common_divisor((uint32_t)(tick + 0.5F), stride) : 0;
    }
    return stride ? stride : segment->frame_ticks;
}

static void encode_joint(const SegmentCoder *coder, uint32_t j, BitWriter *bits) {
    const Segment *segment = coder->segment;
    const Encoded *encoded = segment->encoded;
    const Track *source = &encoded->model->timelines[segment->timeline].tracks[j];
    const JointMotion *motion = &coder->joints[j];
    int32_t parent = encoded->model->joints[j].parent;
    for (uint32_t t = 0; t < coder->tick_count; t++) {
        Rigid above = parent == NONE ? RIGID_IDENTITY : coder->joints[parent].decoded[t];
        motion->decoded[t] = rigid_mul(above, encoded->joints[j].bind);
    }

    ArenaMark mark = arena_mark(coder->arena);
    TrackProblem problem = {.last_tick = segment->last_tick,
                            .frame_ticks = segment->frame_ticks,
                            .unit = encoded->grid.unit,
                            .keys = motion->keys};
    place_probes(coder, j, motion->decoded, &problem);
    /* The translation goes first, so that the rotation can use all that it leaves. */
    FittedTrack tracks[2];
    for (int channel = CHANNEL_TRANSLATION; channel >= CHANNEL_ROTATION; channel--) {
        bool is_rotation = channel == CHANNEL_ROTATION;
        tracks[channel].key_count = 0;
        if ((is_rotation ? source->rotation_count : source->translation_count) > 0) {
            problem.channel = (Channel)channel;
            problem.source_stride = source_stride(segment, source, problem.channel);
            limit_probes(coder, j, is_rotation ? 0 : motion->loads[CHANNEL_ROTATION], &problem);
            fit_track(&problem, &tracks[channel]);
        }
    }
    arena_rewind(coder->arena, mark);

    write_track(&tracks[CHANNEL_ROTATION], bits);
    write_track(&tracks[CHANNEL_TRANSLATION], bits);
    for (uint32_t t = 0; t < coder->tick_count; t++) {
        motion->decoded[t] = rigid_mul(motion->decoded[t], motion->keys[t]);
    }
}

void encode_segment(const Segment *segment, BitWriter *bits) {
    const Encoded *encoded = segment->encoded;
    SegmentCoder coder = {segment, encoded->job->scratch, segment->last_tick + 1, NULL, 0};
    ArenaMark mark = arena_mark(coder.arena);
    float reserved = SKINNING_ERROR * (float)encoded->grid.step + encoded->weight_error / 2;
    coder.tolerance = max_float(encoded->aim - reserved, encoded->mesh_error + encoded->aim / 20);
    coder.joints = ARENA_NEW(coder.arena, JointMotion, encoded->model->joint_count);
    sample_source(&coder);
    outline_descendants(&coder);
    for (uint32_t j = 0; j < encoded->model->joint_count; j++) {
        encode_joint(&coder, j, bits);
    }
    arena_rewind(coder.arena, mark);
}
