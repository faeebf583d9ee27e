/* The steps of the skeletal codec. runtime/track.c is its other half.
 *
 * Joints are coded parents first. A track is judged by where it puts probes, given its ancestors as
 * they will decode: every vertex of its own joint, and the outermost points of its descendants. */
#ifndef PACK_TRACKS_H
#define PACK_TRACKS_H

#include "mbj_private.h"
#include "model/lanes.h"
#include "pack/encoded.h"
#include "pack/tracks/angles.h"

enum { MOST_TICKS = MBJ_MAX_SEGMENT_TICKS + 1, OUTER_POINTS = 14 };

/* Four probes: where they are in the joint's space, and where the key should put them.
 * Measuring them is most of the codec's time. */
typedef struct {
    Lanes from[3];
    Lanes to[3];
    Lanes strictness; /* 1 / the error allowed; 0 for an empty lane */
} Probes;

/* One channel of one joint over one segment. */
typedef struct {
    Channel channel;
    uint32_t last_tick;
    uint32_t source_stride; /* the source's keys all lie on multiples of this */
    uint32_t frame_ticks;
    double unit; /* source units per model unit */
    uint32_t codec;
    bool is_stepped;
    ScaledRigid *keys; /* per tick; fitting replaces this channel by what will decode */
    /* Per tick, from the space in which the key acts to that of the probes' targets. A scale of
     * zero has no inverse to take the targets back by. NULL without scale: the spaces are the same.
     */
    const Affine *frames;
    Probes *probes; /* per tick, `probe_count` each */
    uint32_t probe_count;
} TrackProblem;

typedef struct {
    uint32_t key_count; /* 0 for a track that is left out */
    uint32_t step_code;
    bool is_stepped;
    uint8_t ticks[MOST_TICKS];
    int32_t values[MOST_TICKS][3]; /* steps */
} FittedTrack;

/* The cheapest track found that keeps every probe within its limit, or else the finest. */
void fit_track(TrackProblem *problem, FittedTrack *track);

/* Returns false, having written nothing useful, if a field would be too wide. */
bool write_track(const FittedTrack *track, uint32_t codec, BitWriter *bits);

/* A vertex in its joint's bind space: as the source has it, and as the file will. */
typedef struct {
    Vec3 exact, rounded;
} JointPoint;

typedef struct {
    JointPoint *points;
    uint32_t point_count;
    Vec3 outer[OUTER_POINTS];
} JointShape;

JointShape *measure_joint_shapes(const Encoded *encoded, Arena *arena);

/* The span whose take holds another's frames, and the frame of it at which they start. */
typedef struct {
    uint32_t span, start;
} SpanPlace;

/* One place for each span, in the scratch arena. Most are their own. */
SpanPlace *share_poses(const Encoded *encoded, const JointShape *shapes, const FrameSpan *spans,
                       uint32_t count);

/* The points furthest along the axes and diagonals. */
typedef struct {
    Vec3 points[OUTER_POINTS];
    float reaches[OUTER_POINTS];
    float loads[OUTER_POINTS]; /* how many tracks still come between the joint and each point */
    bool is_filled;
} Outline;

void outline_add(Outline *outline, Vec3 point, float load);

typedef struct {
    const Encoded *encoded;
    const JointShape *shapes;
    uint32_t timeline;
    float first_frame;
    uint32_t frame_ticks;
    uint32_t last_tick;
    float aim;
} Segment;

void encode_segment(const Segment *segment, BitWriter *bits);

#endif
