/* Samples joints, with or without a player. A player keeps its place in each track that moves, so
 * a later frame of the same segment decodes only the keys that it has reached. Any other frame
 * starts afresh, so the result never depends on what was played before. */
#include "mbj_skeleton.h"

static uint32_t clamp_frame(const uint8_t *clip, uint32_t frame) {
    uint32_t last = mbj_clip_last_frame(clip) * MBJ_ONE;
    return frame < last ? frame : last;
}

void mbj_sample_joints(const mbj_model *model, int clip, uint32_t frame, mbj_transform *joints) {
    mbj_rest_joints(model, joints);
    const uint8_t *record = mbj_clip_record(model, clip);
    if (!record) {
        return;
    }
    mbj_segment segment;
    mbj_open_segment(model, record, clamp_frame(record, frame), &segment);
    for (int j = 0; j < model->joint_count; j++) {
        for (int kind = 0; kind < mbj_tracks_per_joint(model); kind++) {
            mbj_track track;
            if (!mbj_open_track(&segment, kind, &joints[j], &track)) {
                continue;
            }
            uint32_t weight = mbj_track_weight(&segment, &track);
            if (track.is_rotation) {
                mbj_slerp(track.from, track.to, weight, track.out);
            } else {
                mbj_mix_vectors(track.from, track.to, weight, track.out);
            }
        }
    }
}

static void seek(mbj_player *player, const uint8_t *clip, uint32_t frame) {
    const mbj_model *model = player->model;
    mbj_cursor *cursor = player->cursor;
    mbj_segment *segment = &cursor->segment;
    mbj_rest_joints(model, player->joints);
    mbj_open_segment(model, clip, frame, segment);
    uint32_t time_left = segment->length * MBJ_ONE - segment->time;
    cursor->clip = clip;
    cursor->frames_left = time_left > 0 ? (time_left - 1) >> segment->tick_shift : 0;
    cursor->rotations_end = player->tracks;
    cursor->vectors = cursor->tracks_end =
        player->tracks + model->joint_count * mbj_tracks_per_joint(model);
    for (int j = 0; j < model->joint_count; j++) {
        mbj_transform *joint = &player->joints[j];
        cursor->rotations_end +=
            mbj_open_track(segment, MBJ_ROTATION_TRACK, joint, cursor->rotations_end);
        for (int kind = MBJ_TRANSLATION_TRACK; kind < mbj_tracks_per_joint(model); kind++) {
            cursor->vectors -= mbj_open_track(segment, kind, joint, cursor->vectors - 1);
        }
    }
}

void mbj_move_cursor(mbj_player *player, const uint8_t *clip, uint32_t frame) {
    mbj_cursor *cursor = player->cursor;
    if (!cursor) {
        return;
    }
    mbj_segment *segment = &cursor->segment;
    frame = clamp_frame(clip, frame);
    uint32_t advance = frame - cursor->frame;
    if (clip == cursor->clip && frame >= cursor->frame && advance <= cursor->frames_left) {
        cursor->frames_left -= advance;
        segment->time += advance << segment->tick_shift;
    } else {
        seek(player, clip, frame);
    }
    cursor->frame = frame;

    for (mbj_track *track = player->tracks; track < cursor->rotations_end;) {
        mbj_arc arcs[MBJ_SLERP_BATCH];
        int count = 0;
        for (; count < MBJ_SLERP_BATCH && track < cursor->rotations_end; count++, track++) {
            uint32_t weight = mbj_track_weight(segment, track);
            mbj_arc arc = {track->from, track->to, track->out, track->cosine, weight};
            arcs[count] = arc;
        }
        mbj_slerp_batch(arcs, count);
    }
    for (mbj_track *track = cursor->vectors; track < cursor->tracks_end; track++) {
        mbj_mix_vectors(track->from, track->to, mbj_track_weight(segment, track), track->out);
    }
}

void mbj_play_joints(mbj_player *player, int clip, uint32_t frame, mbj_transform *joints) {
    const mbj_model *model = player->model;
    const uint8_t *record = mbj_clip_record(model, clip);
    if (record && model->joint_count > 0) {
        mbj_move_cursor(player, record, frame);
        mbj_copy(joints, player->joints, (size_t)model->joint_count * sizeof *joints);
    } else {
        mbj_rest_joints(model, joints);
    }
}
