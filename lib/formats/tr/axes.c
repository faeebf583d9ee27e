#include "formats/tr/axes.h"

enum { LARGEST_WHOLE = 1 << 30 };

int32_t tr_whole(double value) {
    return isnan(value) ? 0 : (int32_t)lround(fmin(fmax(value, -LARGEST_WHOLE), LARGEST_WHOLE));
}

Vec3 tr_read_vector16(Cursor *cursor) {
    int32_t x = cursor_i16(cursor);
    int32_t y = cursor_i16(cursor);
    int32_t z = cursor_i16(cursor);
    return (Vec3){(float)-x, (float)-y, (float)z};
}

Vec3 tr_read_vector_float(Cursor *cursor) {
    float x = cursor_f32(cursor);
    float y = cursor_f32(cursor);
    float z = cursor_f32(cursor);
    return (Vec3){0 - x, 0 - y, z}; /* subtracting never makes a negative zero */
}

LevelPoint tr_read_point(Cursor *cursor) {
    int32_t x = tr_whole(cursor_i32(cursor));
    int32_t y = tr_whole(cursor_i32(cursor));
    int32_t z = tr_whole(cursor_i32(cursor));
    return (LevelPoint){-x, -y, z};
}

LevelBox tr_read_box(Cursor *cursor) {
    LevelBox box;
    box.max.x = -cursor_i16(cursor);
    box.min.x = -cursor_i16(cursor);
    box.max.y = -cursor_i16(cursor);
    box.min.y = -cursor_i16(cursor);
    box.min.z = cursor_i16(cursor);
    box.max.z = cursor_i16(cursor);
    return box;
}

uint16_t tr_read_yaw(Cursor *cursor) {
    return (uint16_t)(LEVEL_TURN - cursor_u16(cursor));
}

LevelNavBox tr_nav_box(const int32_t edges[4]) {
    return (LevelNavBox){
        .x = -edges[3], .z = edges[0], .width = edges[3] - edges[2], .depth = edges[1] - edges[0]};
}

LevelPoint tr_point(Vec3 vector) {
    return (LevelPoint){tr_whole(vector.x), tr_whole(vector.y), tr_whole(vector.z)};
}

LevelBox tr_box(Box box) {
    Vec3 min = {floorf(box.min.x), floorf(box.min.y), floorf(box.min.z)};
    Vec3 max = {ceilf(box.max.x), ceilf(box.max.y), ceilf(box.max.z)};
    return (LevelBox){tr_point(min), tr_point(max)};
}

Vec3 tr_direction(Vec3 vector) {
    return vec3_is_finite(vector) ? vec3_normalize(vector) : (Vec3){0, 0, 0};
}
