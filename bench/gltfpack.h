/* The smallest files that gltfpack makes of a character, as gltf/measure.js finds them. */
#ifndef BENCH_GLTFPACK_H
#define BENCH_GLTFPACK_H

#include "subject.h"

/* Without textures. NAN where there is no file. */
typedef struct {
    double bytes, deflated_bytes;
} FileSize;

typedef struct {
    FileSize of_export; /* from this project's GLB export */
    FileSize of_source; /* from the source itself, if that is a glTF file */
    FileSize least;
} GltfpackSizes;

/* The tolerance is a length. */
bool gltfpack_sizes(Job *job, const Subject *subject, double tolerance, GltfpackSizes *sizes);

#endif
