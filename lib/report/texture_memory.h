/* What a file's textures take in a game, on the two kinds of GPU that the tools speak of. */
#ifndef REPORT_TEXTURE_MEMORY_H
#define REPORT_TEXTURE_MEMORY_H

#include "base/json.h"
#include "mbj.h"

/* The set of formats to unpack to. It has ASTC and PNG, which only the platform can decode. */
uint32_t texture_memory_formats(bool has_etc2);

/* Adds "texture_memory". A damaged texture counts for nothing. */
void texture_memory_describe(Json object, const mbj_file *file);

#endif
