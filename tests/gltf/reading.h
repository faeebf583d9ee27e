/* Reading made-up glTF files, and asking where their corners are. */
#ifndef TESTS_GLTF_READING_H
#define TESTS_GLTF_READING_H

#include "model/asset.h"
#include "sources/gltf.h"
#include "support/fixture.h"

#define REST (-1.0)
#define HALF_ROOT_TWO 0.70710678

/* Accessor 0 is the triangle (0, 0, 0), (1, 0, 0), (0, 1, 0). */
SourceGltf start_triangle(void);

/* The same, as mesh 0. */
SourceGltf start_mesh(void);

/* An animation of one channel, from two accessors. */
const char *animation_of(int node, const char *path, const char *curve, int times, int values);

bool try_bytes(const char *name, Bytes bytes, Asset *asset);
Asset read_gltf(SourceGltf *gltf);
void assert_gltf_refused(SourceGltf *gltf, const char *text);

/* Counting corners over all triangles. `seconds` may be REST. */
Vec3 corner_at(const Model *model, uint32_t corner, uint32_t clip, double seconds);

void assert_at(Vec3 got, double x, double y, double z);

#endif
