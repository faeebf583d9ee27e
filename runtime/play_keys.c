/* Plays vertex animation: finds the two keys around a frame, and keeps them decoded. */
#include "mbj_private.h"

void mbj_find_keys(const mbj_model *model, int clip, uint32_t frame, mbj_keys *keys) {
    const uint8_t *record = mbj_clip_record(model, clip);
    uint32_t key_count = mbj_inside(model)->vertex_codec.key_count;
    uint32_t start = record ? mbj_u16(record + MBJ_CLIP_START_AT) : 0;
    uint32_t last = record ? mbj_clip_last_frame(record) : 0;
    uint32_t from = frame >> MBJ_FRACTION_BITS;
    keys->weight = frame & (MBJ_ONE - 1);
    if (from > last) {
        from = last;
        keys->weight = 0;
    }
    uint32_t to = start + (from < last ? from + 1 : 0);
    from += start;
    keys->from_key = from < key_count ? (int)from : MBJ_NONE;
    keys->to_key = to < key_count && from < key_count && keys->weight ? (int)to : keys->from_key;
}

static int is_lean(const mbj_player *player) {
    return MBJ_HAS_LEAN && player->is_lean;
}

static void decode(mbj_player *player, int key, mbj_pose *scratch, mbj_pose *held) {
    if (is_lean(player)) {
        mbj_decode_lean_key(player, key, scratch, held);
        return;
    }
    mbj_decode_key(player, key, scratch->positions, held);
    if (held->normals) {
        mbj_spread_points(mbj_inside(player->model), held, scratch->positions, 1);
    }
}

static const mbj_pose *hold(mbj_player *player, int key, int key_to_keep, mbj_pose *scratch) {
    int slot = player->held_keys[1] == key ||
               (player->held_keys[0] != key && player->held_keys[0] == key_to_keep);
    if (player->held_keys[slot] != key) {
        player->held_keys[slot] = key;
        decode(player, key, scratch, &player->held[slot]);
    }
    return &player->held[slot];
}

static void hold_keys(mbj_player *player, int clip, uint32_t frame, int lod, mbj_pose *scratch,
                      mbj_keys *keys) {
    const mbj_model *model = player->model;
    if (!mbj_has_keys(model)) {
        keys->weight = 0;
        keys->from_key = keys->to_key = 0;
        keys->from = keys->to = model->rest;
        return;
    }
    lod = mbj_clamp_lod(model, lod);
    if (lod != player->lod) {
        player->lod = lod;
        player->held_keys[0] = player->held_keys[1] = player->carried_key = MBJ_NONE;
    }
    mbj_find_keys(model, clip, frame, keys);
    player->held[0].is_hidden = player->held[1].is_hidden = keys->from_key == MBJ_NONE;
    if (keys->from_key == MBJ_NONE) {
        keys->from = keys->to = &player->held[0];
        return;
    }
    keys->from = hold(player, keys->from_key, keys->to_key, scratch);
    keys->to = hold(player, keys->to_key, keys->from_key, scratch);
}

void mbj_decode_keys(mbj_player *player, int clip, uint32_t frame, int lod, mbj_pose *scratch,
                     mbj_keys *keys) {
    if (is_lean(player)) {
        hold_keys(player, clip, frame - frame % MBJ_ONE, lod, scratch, keys);
        mbj_mix_lean_keys(keys->from, keys->to, keys->weight, scratch);
        keys->from = keys->to = scratch;
    } else {
        hold_keys(player, clip, frame, lod, scratch, keys);
    }
}

void mbj_play_keys(mbj_player *player, int clip, uint32_t frame, int lod, mbj_pose *pose) {
    mbj_keys keys;
    hold_keys(player, clip, frame, lod, pose, &keys);
    if (is_lean(player)) {
        mbj_mix_lean_keys(keys.from, keys.to, keys.weight, pose);
    } else {
        mbj_mix_poses(keys.from, keys.to, keys.weight, pose);
    }
    pose->lod = mbj_clamp_lod(player->model, lod);
}
