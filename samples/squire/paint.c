/* Lays strokes over one another, shading and smoothing each by the distance to its edge. */
#include "squire/paint.h"

static const float BEVEL_WIDTH = 1.6F;
static const float SHADOW_WIDTH = 2.2F;
static const Vec3 SHADOW_COLOR = {24, 18, 40};

static Vec3 unpack_color(uint32_t rgb) {
    return (Vec3){(float)(rgb >> 16), (float)(rgb >> 8 & 0xFF), (float)(rgb & 0xFF)};
}

Vec3 ramp_color(const Ramp *ramp, float tone) {
    Vec3 end = unpack_color(tone < 0 ? ramp->shadow : ramp->light);
    return vec3_lerp(unpack_color(ramp->middle), end, clamp_unit(fabsf(tone)));
}

/* Negative inside the stroke. */
static float edge_distance(const Stroke *stroke, float column, float row) {
    float x = (stroke->is_single ? column : fabsf(column)) - stroke->column;
    float y = row - stroke->row;
    if (stroke->spacing > 0) {
        x = remainderf(x, stroke->spacing);
    }
    float sine = sinf(stroke->turn * (float)PI / 180);
    float cosine = cosf(stroke->turn * (float)PI / 180);
    float across = fabsf(x * cosine + y * sine) - stroke->half_width + stroke->rounding;
    float down = fabsf(y * cosine - x * sine) - stroke->half_height + stroke->rounding;
    float outside = hypotf(max_float(across, 0), max_float(down, 0));
    return outside + min_float(max_float(across, down), 0) - stroke->rounding;
}

/* The tone that an ink's own weave adds. */
static float grain(Ink ink, float column, float row) {
    switch (ink) {
    case MAIL:
        return 0.45F * cosf(column * 1.57F) * cosf(row * 1.57F);
    case CLOTH:
        return 0.1F * cosf(column * 0.45F + sinf(row * 0.1F));
    case FEATHER:
        return 0.2F * cosf(row * 0.8F + 2.5F * cosf(column * 0.45F));
    default:
        return 0;
    }
}

static Vec3 apply_stroke(const Stroke *stroke, const Ramp *ramp, float column, float row,
                         Vec3 below) {
    float distance = edge_distance(stroke, column, row);
    float tone = stroke->tone + grain(stroke->ink, column, row) -
                 stroke->fade * (row - stroke->row) / stroke->half_height;
    if (stroke->is_raised) {
        float distance_above = edge_distance(stroke, column, row - 1);
        float shadow = clamp_unit(1 - min_float(distance, distance_above) / SHADOW_WIDTH);
        below = vec3_lerp(below, SHADOW_COLOR, 0.55F * shadow);
        tone += 0.9F * (distance_above - distance) * clamp_unit(1 + distance / BEVEL_WIDTH);
    }
    float cover = clamp_unit(0.5F - distance / (1 + stroke->blur));
    return vec3_lerp(below, ramp_color(ramp, tone), cover * (1 - stroke->thinning));
}

Image paint_strokes(Arena *arena, int side, const Stroke *strokes, size_t count,
                    const Colorway *colorway) {
    size_t texel_count = (size_t)side * (size_t)side;
    Vec3 *colors = ARENA_NEW(arena, Vec3, texel_count);
    for (const Stroke *stroke = strokes; stroke < strokes + count; stroke++) {
        const Chart *chart = &CHARTS[stroke->chart];
        for (int y = 0; y < chart->height; y++) {
            for (int x = 0; x < chart->width; x++) {
                Vec3 *color = &colors[(chart->top + y) * side + chart->left + x];
                float column = (float)x + 0.5F - (float)chart->width / 2;
                *color = apply_stroke(stroke, &colorway->ramps[stroke->ink], column,
                                      (float)y + 0.5F, *color);
            }
        }
    }

    Image image = {(uint32_t)side, (uint32_t)side, ARENA_NEW(arena, uint8_t, 4 * texel_count)};
    for (size_t t = 0; t < texel_count; t++) {
        for (int channel = 0; channel < 3; channel++) {
            image.rgba[4 * t + (size_t)channel] = (uint8_t)lroundf(vec3_axis(colors[t], channel));
        }
        image.rgba[4 * t + 3] = UINT8_MAX;
    }
    return image;
}
