/* Between matrices and a node's translation, rotation and scale. */
#ifndef FORMATS_GLTF_READ_TRANSFORM_H
#define FORMATS_GLTF_READ_TRANSFORM_H

#include "model/vecmath.h"

#define AFFINE_IDENTITY ((Affine){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {0, 0, 0}})

/* From glTF's 16 numbers, which run column by column. */
Affine affine_from_columns(const float *numbers);

static inline Affine affine_from_transform(ScaledRigid transform) {
    return affine_from_scaled(transform.rigid, transform.scale);
}

/* Any shear is lost. A mirror becomes a negative scale along X. */
ScaledRigid transform_from_affine(const Affine *m);

bool affine_mirrors(const Affine *m);

/* False if it flattens space. */
bool affine_invert(const Affine *m, Affine *inverse);

#endif
