/* Gathers a room's lights into one lamp and an ambient light. Shares are 16.16. */
#include "mbj_private.h"
#include "mbj_scene.h"

enum { MOST_LIGHTS = 64, MOST_LIGHT = 255, MOST_INTENSITY = 16 * MBJ_ONE };

static int32_t share_of(int32_t value, int32_t share) {
    return (int32_t)((int64_t)value * share >> MBJ_FRACTION_BITS);
}

/* From 1 at `inner` to 0 at `outer`, in a straight line. */
static int32_t fade(uint32_t value, uint32_t inner, uint32_t outer) {
    if (value >= outer) {
        return 0;
    }
    uint64_t left = (uint64_t)(outer - value) << MBJ_FRACTION_BITS;
    return value <= inner ? MBJ_ONE : (int32_t)mbj_divide(left, outer - inner);
}

/* A point light without an inner radius is at half strength at its outer one, and never ends. */
static int32_t falloff(const mbj_light *light, uint32_t distance) {
    enum { RATIO_BITS = MBJ_FRACTION_BITS / 2, MOST_RATIO = 64 << RATIO_BITS };
    uint32_t outer = (uint32_t)light->outer_radius;
    if (light->kind != MBJ_LIGHT_POINT || light->inner_radius > 0 || outer == 0) {
        return fade(distance, (uint32_t)light->inner_radius, outer);
    }
    uint64_t ratio = mbj_divide((uint64_t)distance << RATIO_BITS, outer);
    uint32_t divisor = MBJ_ONE + (uint32_t)ratio * (uint32_t)ratio;
    return ratio < MOST_RATIO ? (int32_t)mbj_divide((uint64_t)MBJ_ONE * MBJ_ONE, divisor) : 0;
}

/* The share of a spot's beam that goes to a point from which it lies in `direction`. */
static int32_t cone(const mbj_light *light, const int32_t direction[3]) {
    uint32_t cosine = 0;
    for (int axis = 0; axis < 3; axis++) {
        cosine += (uint32_t)share_of(light->direction[axis], direction[axis]);
    }
    return fade(MBJ_ONE - (uint32_t)mbj_limit((int32_t)cosine, MBJ_ONE),
                MBJ_ONE - (uint32_t)light->inner_cosine, MBJ_ONE - (uint32_t)light->outer_cosine);
}

/* Finds the colour that arrives at a point, and from where. Returns the sum of its channels. */
static int32_t arrive(const mbj_light *light, const int32_t point[3], int32_t color[3],
                      int32_t direction[3]) {
    int32_t share = falloff(light, mbj_direction(point, light->position, direction));
    if (light->kind == MBJ_LIGHT_SUN) {
        const int32_t origin[3] = {0, 0, 0};
        mbj_direction(origin, light->direction, direction);
        share = MBJ_ONE;
    } else if (light->kind == MBJ_LIGHT_SPOT) {
        share = share_of(share, cone(light, direction));
    } else if (light->kind != MBJ_LIGHT_POINT && light->kind != MBJ_LIGHT_SHADOW) {
        share = 0;
    }
    /* The first three games make a shadow of a point light, by an intensity below zero. */
    uint32_t intensity = (uint32_t)light->intensity;
    intensity = light->intensity < 0 ? 0 - intensity : intensity;
    share = share_of(share, intensity < MOST_INTENSITY ? (int32_t)intensity : MOST_INTENSITY);
    int32_t sum = 0;
    for (int c = 0; c < 3; c++) {
        color[c] = share_of(mbj_limit(light->color[c], MOST_LIGHT), share);
        sum += color[c];
    }
    return sum;
}

void mbj_light_at(const mbj_level *level, int room, const int32_t point[3],
                  mbj_lighting *lighting) {
    mbj_room shown;
    mbj_get_room(level, mbj_shown_room(level, room), &shown);
    mbj_clear(lighting, sizeof *lighting);
    int32_t strongest = 0;
    int32_t quarters[3] = {0, 0, 0}; /* to add to the ambient light */
    for (uint32_t i = 0; i < shown.lights.count && i < MOST_LIGHTS; i++) {
        mbj_light light;
        int32_t color[3], direction[3];
        mbj_get_light(level, (int)(shown.lights.first + i), &light);
        int32_t strength = arrive(&light, point, color, direction);
        int is_shadow = light.kind == MBJ_LIGHT_SHADOW || light.intensity < 0;
        for (int c = 0; c < 3; c++) { /* a quarter is a light's mean over all normals */
            quarters[c] += is_shadow ? -2 * color[c] : color[c];
        }
        if (!is_shadow && strength > strongest) {
            strongest = strength;
            mbj_copy(lighting->lamp, color, sizeof color);
            mbj_copy(lighting->direction, direction, sizeof direction);
        }
    }
    /* The lamp's own quarter is in the ambient light too, as the games let it wrap around. */
    for (int c = 0; c < 3; c++) {
        int32_t lamp = lighting->lamp[c];
        int32_t ambient =
            mbj_limit(mbj_limit(shown.ambient[c], MOST_LIGHT) + quarters[c] / 4, MOST_LIGHT);
        lighting->ambient[c] = ambient;
        lighting->lamp[c] = mbj_limit(lamp - lamp / 4, MOST_LIGHT - ambient);
        lighting->tint[c] = mbj_limit(ambient + lamp / 4, MOST_LIGHT);
    }
}
