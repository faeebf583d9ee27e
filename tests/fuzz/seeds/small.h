/* Small files that use most of their formats, for work that repeats thousands of times. They are
 * built in the fixture's job. Each model names the texture "skin.png". */
#ifndef FUZZ_SEEDS_SMALL_H
#define FUZZ_SEEDS_SMALL_H

#include "sources/gltf.h"

#include <stdint.h>

Bytes small_md2(void);
Bytes small_ms3d(void);
SourceGltf small_gltf(bool morphs);
Bytes small_pcx(uint32_t planes);

extern const char small_ms3d_ascii[], small_obj[];
extern const char small_mtl[]; /* the OBJ file calls it "model.mtl" */

/* These end with NULL. */
extern const char *const small_clip_lists[];
extern const char *const small_manifests[];

#endif
