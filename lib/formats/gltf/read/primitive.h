/* One primitive's accessors, checked against one another. */
#ifndef FORMATS_GLTF_READ_PRIMITIVE_H
#define FORMATS_GLTF_READ_PRIMITIVE_H

#include "formats/gltf/read/file.h"

enum { JOINTS_PER_SET = 4, MOST_JOINT_SETS = LIMIT_GLTF_INFLUENCES / JOINTS_PER_SET };

typedef struct {
    Element element;
    uint32_t mode;
    uint32_t triangle_count;
    Accessor indices, positions, normals, uvs, colors;
    Accessor joints[MOST_JOINT_SETS], weights[MOST_JOINT_SETS];
    uint32_t set_count;
} Primitive;

/* Reads no more than it takes to count the triangles. Points and lines have none. */
bool primitive_open(Element element, Primitive *primitive);

bool primitive_read_attributes(Primitive *primitive, uint32_t uv_set, bool is_skinned);

/* One attribute of a morph target, such as "POSITION". */
Accessor primitive_read_target(const Primitive *primitive, Element target, const char *key);

/* The vertices of a triangle, counter-clockwise. */
bool primitive_triangle(const Primitive *primitive, uint32_t triangle, uint32_t vertices[3]);

#endif
