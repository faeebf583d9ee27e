/* Reads values in the file's axes, where Y is down, and gives them in ours: half a turn about Z. */
#ifndef FORMATS_TR_AXES_H
#define FORMATS_TR_AXES_H

#include "base/cursor.h"
#include "model/gameplay.h"

/* The nearest whole number that is safe to negate and add to; 0 for NaN. */
int32_t tr_whole(double value);

Vec3 tr_read_vector16(Cursor *cursor);
Vec3 tr_read_vector_float(Cursor *cursor);
LevelPoint tr_read_point(Cursor *cursor); /* of three i32 */
LevelBox tr_read_box(Cursor *cursor);
uint16_t tr_read_yaw(Cursor *cursor);

/* From the least and greatest Z, then the least and greatest X. */
LevelNavBox tr_nav_box(const int32_t edges[4]);

LevelPoint tr_point(Vec3 vector);
LevelBox tr_box(Box box);

/* Of unit length, or zero if the vector is zero or not finite. */
Vec3 tr_direction(Vec3 vector);

#endif
