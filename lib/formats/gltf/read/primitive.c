#include "formats/gltf/read/primitive.h"

#include <stdio.h>

enum { MODE_TRIANGLES = 4, MODE_STRIP, MODE_FAN, KEY_BYTES = 24 };

bool primitive_open(Element element, Primitive *primitive) {
    *primitive = (Primitive){element, .mode = element_whole(element, "mode", MODE_TRIANGLES)};
    if (primitive->mode > MODE_FAN) {
        return element_fail(element, "%u is no mode of a primitive", primitive->mode);
    }
    if (primitive->mode < MODE_TRIANGLES) {
        gltf_leave_out(element.file, "points and lines");
        return true;
    }
    Element positions =
        element_follow(element_member(element, "attributes"), "POSITION", GLTF_ACCESSORS);
    Element indices = element_follow(element, "indices", GLTF_ACCESSORS);
    uint32_t count = element_whole(indices.json ? indices : positions, "count", 0);
    if (positions.json && count >= 3) {
        primitive->triangle_count = primitive->mode == MODE_TRIANGLES ? count / 3 : count - 2;
    }
    return !element.file->has_failed;
}

static Accessor with_every_vertex(const Primitive *primitive, Accessor accessor, const char *key) {
    if (accessor.numbers && accessor.count < primitive->positions.count) {
        element_set_error(primitive->element, "%s has %u values for %u vertices", key,
                          accessor.count, primitive->positions.count);
    }
    return accessor;
}

static Accessor read_attribute(const Primitive *primitive, const char *key, uint32_t least,
                               uint32_t most) {
    Element attributes = element_member(primitive->element, "attributes");
    return with_every_vertex(primitive, element_accessor(attributes, key, least, most), key);
}

static Accessor read_set(const Primitive *primitive, const char *name, uint32_t set,
                         uint32_t width) {
    char key[KEY_BYTES];
    snprintf(key, sizeof key, "%s_%u", name, set);
    return read_attribute(primitive, key, width, width);
}

static bool read_influences(Primitive *primitive) {
    for (uint32_t set = 0;; set++) {
        Accessor joints = read_set(primitive, "JOINTS", set, JOINTS_PER_SET);
        Accessor weights = read_set(primitive, "WEIGHTS", set, JOINTS_PER_SET);
        if (!joints.numbers) {
            return true;
        }
        if (!weights.numbers || !weights.is_finite) {
            return element_fail(primitive->element, "WEIGHTS_%u is missing, NaN or infinite", set);
        }
        if (!element_check_limit(primitive->element, (set + 1) * JOINTS_PER_SET,
                                 LIMIT_GLTF_INFLUENCES, "joints to a vertex")) {
            return false;
        }
        primitive->joints[set] = joints;
        primitive->weights[set] = weights;
        primitive->set_count++;
    }
}

bool primitive_read_attributes(Primitive *primitive, uint32_t uv_set, bool is_skinned) {
    Element element = primitive->element;
    primitive->positions =
        element_finite_accessor(element_member(element, "attributes"), "POSITION", 3);
    primitive->indices = element_accessor(element, "indices", 1, 1);
    if (primitive->indices.numbers && !primitive->indices.is_unsigned) {
        return element_fail(element, "its indices are not unsigned whole numbers");
    }
    primitive->normals = read_attribute(primitive, "NORMAL", 3, 3);
    primitive->uvs = read_set(primitive, "TEXCOORD", uv_set, 2);
    primitive->colors = read_attribute(primitive, "COLOR_0", 3, 4);
    return (!is_skinned || read_influences(primitive)) && !element.file->has_failed;
}

Accessor primitive_read_target(const Primitive *primitive, Element target, const char *key) {
    return with_every_vertex(primitive, element_finite_accessor(target, key, 3), key);
}

bool primitive_triangle(const Primitive *primitive, uint32_t triangle, uint32_t vertices[3]) {
    uint32_t t = triangle;
    const uint32_t places[][3] = {
        {3 * t, 3 * t + 1, 3 * t + 2}, {t, t + 1 + t % 2, t + 2 - t % 2}, {t + 1, t + 2, 0}};
    const float *indices = primitive->indices.numbers;
    for (int c = 0; c < 3; c++) {
        uint32_t place = places[primitive->mode - MODE_TRIANGLES][c];
        double vertex = indices ? (double)indices[place] : place;
        if (vertex >= primitive->positions.count) {
            return element_fail(primitive->element, "index %.0f is not among its %u vertices",
                                vertex, primitive->positions.count);
        }
        vertices[c] = (uint32_t)vertex;
    }
    return true;
}
