/* Picks a level of detail by how large its error looks on the screen. */
#include "mbj_private.h"

enum { DEGREES_PER_TURN = 360, QUARTER_TURN = 16384, WIDEST_HALF_ANGLE = 16000 };

int mbj_pick_lod(const mbj_model *model, uint32_t distance, uint32_t fov_degrees,
                 uint32_t screen_pixels, uint32_t pixel_error) {
    uint32_t half_angle = fov_degrees / (2 * DEGREES_PER_TURN);
    half_angle = half_angle < WIDEST_HALF_ANGLE ? half_angle : (uint32_t)WIDEST_HALF_ANGLE;
    int64_t tangent =
        mbj_divide((int64_t)mbj_sine(half_angle) * MBJ_ONE, mbj_sine(half_angle + QUARTER_TURN));
    int64_t slope = mbj_divide(2 * tangent * pixel_error, screen_pixels);
    /* The slope is the error allowed per unit of distance, with 32 fractional bits. */
    uint64_t allowed = (uint64_t)(slope < UINT32_MAX ? slope : UINT32_MAX) * distance >> 32;

    int lod = model->lod_count - 1;
    while (lod > 0 && model->lods[lod].error > allowed) {
        lod--;
    }
    return lod;
}
