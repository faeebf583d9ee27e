/* Picks a level of detail by how large its error looks on the screen. */
#include "mbj_private.h"

enum { DEGREES_PER_TURN = 360, WIDEST_HALF_ANGLE = 16000 /* of 65536 to a turn */ };

int mbj_clamp_lod(const mbj_model *model, int lod) {
    if (lod < 0) {
        return 0;
    }
    return lod < model->lod_count ? lod : model->lod_count - 1;
}

int mbj_pick_lod(const mbj_model *model, uint32_t distance, uint32_t fov_degrees,
                 uint32_t screen_pixels, uint32_t pixel_error) {
    uint32_t half_angle = fov_degrees / (2 * DEGREES_PER_TURN);
    half_angle = (half_angle < WIDEST_HALF_ANGLE ? half_angle : (uint32_t)WIDEST_HALF_ANGLE) << 16;
    uint32_t sine = (uint32_t)mbj_sine(half_angle);
    uint32_t cosine = (uint32_t)mbj_sine(half_angle + MBJ_QUARTER_TURN);
    uint32_t view_span = 2 * (uint32_t)mbj_divide((uint64_t)sine * MBJ_ONE, cosine);
    /* The slope is the error allowed per unit of distance, with 32 fractional bits. */
    uint64_t slope = mbj_divide((uint64_t)view_span * pixel_error, screen_pixels);
    uint32_t held_slope = (uint32_t)slope;
    if (held_slope != slope) {
        held_slope = UINT32_MAX;
    }
    uint32_t allowed = (uint32_t)((uint64_t)held_slope * distance >> 32);

    int lod = model->lod_count - 1;
    while (lod > 0 && model->lods[lod].error > allowed) {
        lod--;
    }
    return lod;
}
