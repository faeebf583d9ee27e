/* Plays a packed model through the runtime, and measures it against the source. */
#ifndef PACK_VERIFY_H
#define PACK_VERIFY_H

#include "mbj.h"
#include "pack/encoded.h"
#include "pack/pack.h"

/* Fails if the file does not hold the model's triangles and UVs. Whether the measured error is
 * small enough is the caller's to judge. */
bool verify_model(const Encoded *encoded, const mbj_file *file, int index, PackedModel *measured);

#endif
