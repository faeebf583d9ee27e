/* What the files that animate joints share. Not part of the public API. */
#ifndef MBJ_SKELETON_H
#define MBJ_SKELETON_H

#include "mbj_private.h"

MBJ_BEGIN_PRIVATE

/* ---- track.c ---- */

/* A joint's tracks, in the file's order. */
enum { MBJ_ROTATION_TRACK, MBJ_TRANSLATION_TRACK, MBJ_SCALE_TRACK };

static inline int mbj_tracks_per_joint(const mbj_model *model) {
    return model->has_scale ? MBJ_SCALE_TRACK + 1 : MBJ_SCALE_TRACK;
}

/* A segment being read, and a moment in it. */
typedef struct mbj_segment {
    mbj_bits bits;
    uint32_t codec;
    uint32_t length;     /* ticks */
    uint32_t time;       /* ticks, 16.16 */
    uint32_t tick_shift; /* from frames to ticks */
} mbj_segment;

/* A track's place in its bits, and the two keys around a moment. It only moves forward. */
typedef struct mbj_track {
    int32_t from[4], to[4]; /* quaternions, or vectors */
    int32_t *out;           /* in a mbj_transform */
    int32_t cosine;         /* between the quaternions */
    uint16_t start, end;    /* the keys' ticks */
    uint8_t keys_left;      /* after `to` */
    uint8_t is_rotation, is_stepped;
    uint8_t gap_width;
    uint16_t stride;
    uint8_t widths[3];
    uint8_t is_running[3];
    uint32_t step;
    uint32_t next_gap, next_fields[3]; /* places in the bits */
    uint32_t bases[3];                 /* what the next fields are added to */
} mbj_track;

/* `frame` is at most the clip's last. */
void mbj_open_segment(const mbj_model *model, const uint8_t *clip, uint32_t frame,
                      mbj_segment *segment);

/* Reads the segment's next track, which is of the given kind. One that holds still is written to
 * `joint`, which must be at rest. For one that moves, this returns 1, with the keys around the
 * segment's moment in `track`. */
int mbj_open_track(mbj_segment *segment, int kind, mbj_transform *joint, mbj_track *track);

void mbj_next_keys(const mbj_segment *segment, mbj_track *track);

/* Moves a track on to the segment's moment, and gives the share of its second key there. */
static inline uint32_t mbj_track_weight(const mbj_segment *segment, mbj_track *track) {
    if (track->end <= segment->time >> MBJ_FRACTION_BITS) {
        if (track->keys_left > 0) {
            mbj_next_keys(segment, track);
        }
        if (track->end <= segment->time >> MBJ_FRACTION_BITS) {
            return MBJ_ONE;
        }
    }
    uint32_t elapsed = segment->time - (uint32_t)track->start * MBJ_ONE;
    return track->is_stepped ? 0 : elapsed / (uint32_t)(track->end - track->start);
}

/* ---- cursor.c ---- */

/* What a player keeps of the segment that it played last. */
typedef struct mbj_cursor {
    const uint8_t *clip; /* its record; NULL at first */
    uint32_t frame;
    uint32_t frames_left; /* before the segment ends, 16.16 */
    mbj_segment segment;
    /* Of the tracks that move, rotations fill the player's array from the front, and the others
     * from the back. */
    mbj_track *rotations_end, *vectors, *tracks_end;
} mbj_cursor;

/* Sets the player's `joints`. */
void mbj_move_cursor(mbj_player *player, const uint8_t *clip, uint32_t frame);

/* ---- slerp.c ---- */

static inline int32_t mbj_times(int32_t a, int32_t b) {
    return (int32_t)((int64_t)a * b >> MBJ_ROTATION_BITS);
}

/* Between keys a half turn apart, its sign picks the way round, and rounding picks its sign. Files
 * were verified with these bits, so neither this nor mbj_rotation_from_angles() may change any. */
static inline int32_t mbj_cosine_between(const int32_t a[4], const int32_t b[4]) {
    return mbj_add(mbj_add(mbj_times(a[0], b[0]), mbj_times(a[1], b[1])),
                   mbj_add(mbj_times(a[2], b[2]), mbj_times(a[3], b[3])));
}

enum { MBJ_SLERP_BATCH = 4 };

/* The arguments of one mbj_slerp(). */
typedef struct mbj_arc {
    const int32_t *from, *to;
    int32_t *out;
    int32_t cosine;
    uint32_t weight;
} mbj_arc;

/* `count` is from 1 to MBJ_SLERP_BATCH. */
void mbj_slerp_batch(const mbj_arc *arcs, int count);

/* ---- palette.c ---- */

/* mbj_build_palette(). With `skips_unused` 1, it leaves the entries of unused joints as they are.
 */
void mbj_fill_palette(const mbj_model *model, const mbj_transform *joints, int skips_unused,
                      mbj_matrix *palette);

/* The player's palette at a frame of a skinned clip, without the entries of unused joints. */
static inline const mbj_matrix *mbj_play_palette(mbj_player *player, int clip, uint32_t frame) {
    const mbj_model *model = player->model;
    mbj_move_cursor(player, mbj_clip_record(model, clip), frame);
    mbj_fill_palette(model, player->joints, 1, player->palette);
    return player->palette;
}

/* ---- scaled_skinning.c: for models that have scale ---- */

/* Returns whether a matrix only rotates and translates. If so, `rigid` is it in the usual units. */
int mbj_find_rigid(const mbj_matrix *matrix, int matrix_shift, mbj_matrix *rigid);

void mbj_deform_scaled_run(const mbj_matrix *palette, const mbj_run *run, const mbj_pose *pose);

MBJ_END_PRIVATE

#endif
