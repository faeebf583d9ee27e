/* Writers of other formats. See docs/export.md.
 *
 * Each makes its files in the job's arena and writes nothing: pass them to files_write(). The first
 * is the one at `path`. The asset must have passed asset_check(), and each texture needs its
 * `image`, so decode those that came from an MBJ file. */
#ifndef FORMATS_EXPORT_H
#define FORMATS_EXPORT_H

#include "base/outputs.h"
#include "model/asset.h"

/* Zeros mean the defaults. A name or level that the asset lacks is an error. */
typedef struct {
    /* One model alone. By default a level is exported as a scene of its rooms, statics and
     * entities, and any other asset as all of its models. */
    const char *model;
    uint32_t lod; /* among several models, those with fewer levels give their coarsest */
    /* OBJ: the clip to pose, or NULL for the rest pose. Otherwise: the only clip to keep, or NULL
     * for all. Among several models, those without such a clip stay at rest. */
    const char *clip;
    float frame; /* OBJ only; counts from the clip's start, and may be a fraction */
} ExportOptions;

/* Binary glTF 2.0 with its textures inside. */
bool export_glb(Job *job, const Asset *asset, const char *path, const ExportOptions *options,
                Outputs *output);

/* One pose as OBJ, with an MTL file and PNG files beside it. */
bool export_obj(Job *job, const Asset *asset, const char *path, const ExportOptions *options,
                Outputs *output);

enum { M3G_MAX_TEXTURE_SIDE = 256 }; /* what phones are sure to load */

/* JSR-184. Textures are resized to powers of two within that limit. */
bool export_m3g(Job *job, const Asset *asset, const char *path, const ExportOptions *options,
                Outputs *output);

/* An MBJ file's bytes as an aligned array for C99 and C++, named after the stem of `path`. */
bool export_c_header(Job *job, Bytes mbj, const char *path, Outputs *output);

#endif
