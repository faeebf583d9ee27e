/* Laying out poses and players in the caller's memory. */
#include "mbj_skeleton.h"

#ifdef MBJ_GUARD_ARRAYS
#include <sanitizer/asan_interface.h>

enum { GAP_BYTES = 32 };

/* Nothing is ever closed, so the poison must go without our help, and only free() sees to that. */
static void poison_gap(uint8_t *gap, size_t bytes) {
    if (mbj_same_text(__asan_locate_address(gap, NULL, 0, NULL, NULL), "heap")) {
        __asan_poison_memory_region(gap, bytes);
    }
}

#define forget_gaps(memory, bytes) __asan_unpoison_memory_region(memory, bytes)
#else
enum { GAP_BYTES = 0 };
#define poison_gap(gap, bytes) ((void)0)
#define forget_gaps(memory, bytes) ((void)0)
#endif

void *mbj_take(mbj_layout *layout, size_t bytes) {
    if (bytes == 0) {
        return NULL;
    }
    size_t padded = (bytes + GAP_BYTES + MBJ_ALIGNMENT - 1) & ~(size_t)(MBJ_ALIGNMENT - 1);
    uint8_t *taken = NULL;
    if (layout->base) {
        taken = layout->base + layout->used;
        poison_gap(taken + bytes, padded - bytes);
    }
    layout->used += padded;
    return taken;
}

int mbj_claim(mbj_layout *layout, void *memory, size_t bytes, size_t needed) {
    if (!memory || (uintptr_t)memory % MBJ_ALIGNMENT != 0 || bytes < needed) {
        return 0;
    }
    forget_gaps(memory, needed);
    mbj_clear(memory, needed);
    layout->base = (uint8_t *)memory;
    layout->used = 0;
    return 1;
}

void mbj_lay_out_pose(mbj_layout *layout, const mbj_model *model, mbj_pose *pose) {
    size_t values = ((size_t)model->vertex_count + MBJ_SPARE_VERTICES) * MBJ_LANES;
    pose->model = model;
    pose->shift = mbj_inside(model)->rest.shift;
    pose->positions = (int16_t *)mbj_take(layout, values * sizeof(int16_t));
    pose->normals = (int8_t *)mbj_take(layout, model->has_normals ? values : 0);
}

static void lay_out_own_pose(mbj_layout *layout, const mbj_model *model, mbj_pose *pose) {
    mbj_take(layout, sizeof *pose);
    mbj_lay_out_pose(layout, model, pose);
    if (MBJ_ALL_KINDS && model->kind == MBJ_SKINNED) {
        pose->private_palette = (mbj_narrow_matrix *)mbj_take(
            layout, (size_t)model->palette_count * sizeof(mbj_narrow_matrix));
    }
}

size_t mbj_pose_bytes(const mbj_model *model) {
    mbj_layout layout = {NULL, 0};
    mbj_pose pose;
    lay_out_own_pose(&layout, model, &pose);
    return layout.used;
}

mbj_pose *mbj_init_pose(const mbj_model *model, void *memory, size_t bytes) {
    mbj_layout layout;
    if (!mbj_claim(&layout, memory, bytes, mbj_pose_bytes(model))) {
        return NULL;
    }
    lay_out_own_pose(&layout, model, (mbj_pose *)memory);
    return (mbj_pose *)memory;
}

static void lay_out_player(mbj_layout *layout, const mbj_model *model, mbj_player *player) {
    mbj_take(layout, sizeof *player);
    player->model = model;
    player->lod = MBJ_NONE;
    if (mbj_has_keys(model)) {
        mbj_lay_out_pose(layout, model, &player->held[0]);
        mbj_lay_out_pose(layout, model, &player->held[1]);
        player->residuals =
            (int16_t *)mbj_take(layout, mbj_inside(model)->vertex_codec.carried_bytes);
        return;
    }
    player->joints =
        (mbj_transform *)mbj_take(layout, (size_t)model->joint_count * sizeof(mbj_transform));
    player->palette =
        (mbj_matrix *)mbj_take(layout, (size_t)model->palette_count * sizeof(mbj_matrix));
    size_t track_count = (size_t)model->joint_count * (size_t)mbj_tracks_per_joint(model);
    player->cursor = (mbj_cursor *)mbj_take(layout, track_count ? sizeof(mbj_cursor) : 0);
    player->tracks = (mbj_track *)mbj_take(layout, track_count * sizeof(mbj_track));
}

size_t mbj_player_bytes(const mbj_model *model) {
    mbj_layout layout = {NULL, 0};
    mbj_player player;
    lay_out_player(&layout, model, &player);
    return layout.used;
}

mbj_player *mbj_init_player(const mbj_model *model, void *memory, size_t bytes) {
    mbj_layout layout;
    if (!mbj_claim(&layout, memory, bytes, mbj_player_bytes(model))) {
        return NULL;
    }
    lay_out_player(&layout, model, (mbj_player *)memory);
    return (mbj_player *)memory;
}
