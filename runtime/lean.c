/* The lean player. It holds its two keys by the point and not by the vertex, with three values to a
 * position or a normal. Its `held` poses have those arrays, and never leave the runtime. */
#include "mbj_kernels.h"

enum { NORMALS_AT_ONCE = MBJ_LANES * (MBJ_SPARE_VERTICES + 1) }; /* values, in mbj_mix_normals() */

/* With room to read the last point as MBJ_LANES values, and for the kernel to run on. */
static uint32_t value_count(uint32_t point_count) {
    return (3 * point_count / NORMALS_AT_ONCE + 1) * NORMALS_AT_ONCE;
}

/* Where the vertices that a level of detail needs of a run end. */
static uint32_t run_end(const mbj_run *run, int lod) {
    return run->first + (run->coarsest_lod >= lod ? run->count : 0U);
}

/* Each copy takes a fourth value along, which the next replaces. The result would overlap its
 * source in the held key, so it goes there by way of a pose. */
static void pack_normals(const int16_t *points, size_t count, int8_t *normals) {
    for (size_t point = 0; point < count; point++) {
        mbj_copy(normals + 3 * point, points + MBJ_LANES * point, MBJ_LANES);
    }
}

/* It runs on just as far as mbj_spread_points() did, so each vertex has its point's position. */
static void pack_positions(const mbj_pose *pose, const uint16_t *points, const mbj_run *run,
                           int16_t *positions) {
    const int16_t *from = pose->positions;
    for (size_t v = run->first, end = run_end(run, pose->lod); v < end; v += 1 + MBJ_OVERRUN) {
        for (size_t i = 0; i <= MBJ_OVERRUN; i++) {
            mbj_copy(positions + 3 * (size_t)points[v + i], from + MBJ_LANES * (v + i),
                     3 * sizeof *from);
        }
    }
}

/* The key is decoded as a whole pose, with the arrays that it will replace as work memory. */
void mbj_decode_lean_key(mbj_player *player, int key, mbj_pose *scratch, mbj_pose *held) {
    const mbj_loaded *loaded = mbj_inside(player->model);
    mbj_decode_key(player, key, held->positions, scratch);
    held->lod = scratch->lod;
    mbj_copy(held->origin, scratch->origin, sizeof held->origin);
    if (scratch->normals) {
        size_t count = loaded->lod_points[held->lod];
        pack_normals(held->positions, count, scratch->normals);
        mbj_copy(held->normals, scratch->normals, 3 * count);
    }
    for (uint32_t r = 0; r < loaded->run_count; r++) {
        pack_positions(scratch, loaded->points, &loaded->runs[r], held->positions);
    }
}

static void spread_normals(const int8_t *normals, const uint16_t *points, const mbj_run *run,
                           mbj_pose *pose) {
    static const int8_t axes[MBJ_LANES] = {-1, -1, -1, 0};
    uint32_t mask, normal;
    mbj_copy(&mask, axes, sizeof mask);
    int8_t *out = pose->normals;
    for (size_t v = run->first, end = run_end(run, pose->lod); v < end; v += 1 + MBJ_OVERRUN) {
        for (size_t i = 0; i <= MBJ_OVERRUN; i++) {
            mbj_copy(&normal, normals + 3 * (size_t)points[v + i], sizeof normal);
            normal &= mask;
            mbj_copy(out + MBJ_LANES * (v + i), &normal, sizeof normal);
        }
    }
}

/* Normals are mixed by the point, where the pose's positions will go. Positions then have no such
 * room, and are mixed by the vertex. */
void mbj_mix_lean_keys(const mbj_pose *a, const mbj_pose *b, uint32_t weight, mbj_pose *pose) {
    const mbj_loaded *loaded = mbj_inside(pose->model);
    weight = mbj_start_mix(&a, &b, weight, pose);
    if (pose->is_hidden) {
        return;
    }
    if (pose->normals) {
        int8_t *mixed = (int8_t *)pose->positions;
        uint32_t values = value_count(loaded->lod_points[pose->lod]);
        mbj_mix_normals(a->normals, b->normals, weight, values / MBJ_LANES, mixed);
        for (uint32_t r = 0; r < loaded->run_count; r++) {
            spread_normals(mixed, loaded->points, &loaded->runs[r], pose);
        }
    }
    for (uint32_t r = 0; r < loaded->run_count; r++) {
        const mbj_run *run = &loaded->runs[r];
        mbj_mix_points(a->positions, b->positions, weight, loaded->points + run->first,
                       run_end(run, pose->lod) - run->first,
                       pose->positions + MBJ_LANES * (size_t)run->first);
    }
}

static void lay_out_lean(mbj_layout *layout, const mbj_model *model, mbj_player *player) {
    const mbj_loaded *loaded = mbj_inside(model);
    size_t values = value_count(loaded->point_count);
    mbj_take(layout, sizeof *player);
    player->model = model;
    player->lod = MBJ_NONE;
    player->is_lean = 1;
    player->residuals = (int16_t *)mbj_take(layout, loaded->vertex_codec.carried_bytes);
    for (mbj_pose *held = player->held; held < player->held + 2; held++) {
        /* In one piece, even without normals, as decoding needs 8 bytes to a point. */
        held->positions = (int16_t *)mbj_take(layout, values * (sizeof(int16_t) + sizeof(int8_t)));
        held->normals = layout->base ? (int8_t *)(held->positions + values) : NULL;
    }
}

size_t mbj_lean_player_bytes(const mbj_model *model) {
    if (!MBJ_HAS_LEAN || !mbj_has_keys(model)) {
        return mbj_player_bytes(model);
    }
    mbj_layout layout = {NULL, 0};
    mbj_player player;
    lay_out_lean(&layout, model, &player);
    return layout.used;
}

mbj_player *mbj_init_lean_player(const mbj_model *model, void *memory, size_t bytes) {
    if (!MBJ_HAS_LEAN || !mbj_has_keys(model)) {
        return mbj_init_player(model, memory, bytes);
    }
    mbj_layout layout;
    if (!mbj_claim(&layout, memory, bytes, mbj_lean_player_bytes(model))) {
        return NULL;
    }
    lay_out_lean(&layout, model, (mbj_player *)memory);
    return (mbj_player *)memory;
}
