/* Plays a packed model through the runtime, and measures it against the source. */
#ifndef PACK_VERIFY_H
#define PACK_VERIFY_H

#include "mbj.h"
#include "pack/encoded.h"
#include "pack/pack.h"

/* Fails if the file does not hold the model's triangles and UVs. Whether the measured error is
 * small enough is the caller's to judge: at `final_error` or less the file is taken to be final, so
 * it is also measured between frames, with a warning for the keys that it loses. Sets each
 * clip's error too. */
bool verify_model(Encoded *encoded, const mbj_file *file, int index, float final_error,
                  PackedModel *measured);

#endif
