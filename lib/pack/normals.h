/* Whether a model stores its normals or derives them, and the table that stored ones index. */
#ifndef PACK_NORMALS_H
#define PACK_NORMALS_H

#include "pack/encoded.h"
#include "pack/pack.h"

/* One of the format's MBJ_NORMALS values. Unless the model is vertex-animated, its rest pose must
 * be in fixed point already. */
uint32_t choose_normal_mode(const Encoded *encoded, NormalMode asked);

/* The entry of the normal table that is nearest to a direction. */
uint8_t nearest_table_normal(Vec3 normal);

#endif
