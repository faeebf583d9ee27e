/* The default quality of a level's textures. */
#ifndef TEXTURE_COMPACT_ZONES_H
#define TEXTURE_COMPACT_ZONES_H

#include "texture/compact/pass.h"

#define USUAL_ALLOWANCE 1.48F /* 1.7 dB */

/* Gives each of the source's zones the error that it is allowed. `pass` needs only its source,
 * plane and weights. */
Bytes zones_encode(Arena *arena, Pass pass);

#endif
