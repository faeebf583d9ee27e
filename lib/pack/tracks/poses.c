/* Asset packs give the pose that a clip starts or ends on as a clip of its own. Such a clip needs
 * no take: its record can point at that frame of the other's. */
#include "pack/tracks/tracks.h"

/* Of the aim. The difference comes on top of the other take's error, and verification judges it. */
#define SAME_POSE_SHARE 0.02F
enum { MOST_COMPARISONS = 16 }; /* for one pose, so that the time stays in proportion */

/* A span's first or last frame. */
typedef struct {
    SpanPlace place;
    Moment moment;
    Vec3 centre; /* of its joints' outer points: poses that are alike have it alike */
} SpanEnd;

typedef struct {
    const JointShape *shapes;
    Poser pose, other;
    float limit;
    SpanEnd *ends;
    uint32_t end_count;
} PoseFinder;

static Vec3 outer_point(const PoseFinder *finder, const Poser *poser, uint32_t index) {
    uint32_t joint = index / OUTER_POINTS;
    return affine_apply(&poser->globals[joint], finder->shapes[joint].outer[index % OUTER_POINTS]);
}

/* Leaves the finder's `pose` there. */
static SpanEnd measure_end(PoseFinder *finder, const FrameSpan *spans, uint32_t s, int32_t frame) {
    SpanEnd end = {.place = {s, (uint32_t)(frame - spans[s].first)},
                   .moment = {(int32_t)spans[s].timeline, (float)frame}};
    uint32_t count = finder->pose.model->joint_count * OUTER_POINTS;
    poser_move_joints(&finder->pose, end.moment);
    for (uint32_t i = 0; i < count; i++) {
        Vec3 point = outer_point(finder, &finder->pose, i);
        end.centre = vec3_add(end.centre, vec3_scale(point, 1 / (float)count));
    }
    return end;
}

static bool is_same_pose(PoseFinder *finder, Moment moment) {
    poser_move_joints(&finder->other, moment);
    for (uint32_t i = 0; i < finder->pose.model->joint_count * OUTER_POINTS; i++) {
        if (vec3_distance(outer_point(finder, &finder->pose, i),
                          outer_point(finder, &finder->other, i)) > finder->limit) {
            return false;
        }
    }
    return true;
}

static SpanPlace find_pose(PoseFinder *finder, SpanEnd pose) {
    uint32_t comparisons = 0;
    for (uint32_t e = 0; e < finder->end_count && comparisons < MOST_COMPARISONS; e++) {
        if (vec3_distance(finder->ends[e].centre, pose.centre) <= finder->limit) {
            if (is_same_pose(finder, finder->ends[e].moment)) {
                return finder->ends[e].place;
            }
            comparisons++;
        }
    }
    return pose.place;
}

SpanPlace *share_poses(const Encoded *encoded, const JointShape *shapes, const FrameSpan *spans,
                       uint32_t count) {
    Arena *scratch = encoded->job->scratch;
    SpanPlace *places = ARENA_NEW(scratch, SpanPlace, count);
    PoseFinder finder = {.shapes = shapes,
                         .pose = poser_create(scratch, encoded->model),
                         .other = poser_create(scratch, encoded->model),
                         .limit = SAME_POSE_SHARE * encoded->aim,
                         .ends = ARENA_NEW(scratch, SpanEnd, 2 * (size_t)count)};
    for (uint32_t s = 0; s < count; s++) {
        places[s].span = s;
        if (spans[s].first < spans[s].last) {
            finder.ends[finder.end_count++] = measure_end(&finder, spans, s, spans[s].first);
            finder.ends[finder.end_count++] = measure_end(&finder, spans, s, spans[s].last);
        }
    }
    for (uint32_t s = 0; s < count && finder.end_count > 0; s++) {
        if (spans[s].first == spans[s].last) {
            places[s] = find_pose(&finder, measure_end(&finder, spans, s, spans[s].first));
        }
    }
    return places;
}
