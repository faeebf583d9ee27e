/* Writers of other formats. See docs/export.md.
 *
 * Each makes its files in the job's arena and writes nothing: pass them to files_write(). The first
 * is the one at `path`. The asset must have passed asset_check(), and each texture needs its
 * `image`, so decode those that came from an MBJ file. */
#ifndef FORMATS_EXPORT_H
#define FORMATS_EXPORT_H

#include "base/outputs.h"
#include "model/asset.h"
#include "model/select.h"

/* Without a model's name, a level is exported as a scene of its rooms, statics and entities, and
 * any other asset as all of its models. A clip is the only one kept or, where the format holds one
 * pose, the one to pose. Among several models, those without the clip stay at rest, and those with
 * fewer levels of detail give their coarsest. */
typedef bool Exporter(Job *job, const Asset *asset, const char *path, const Selection *selection,
                      Outputs *output);

/* Wraps a whole MBJ file. */
typedef bool Embedder(Job *job, Bytes mbj, const char *path, Outputs *output);

enum { M3G_MAX_TEXTURE_SIDE = 256 }; /* what phones are sure to load */

Exporter export_glb;      /* binary glTF 2.0 with its textures inside */
Exporter export_obj;      /* one pose, with an MTL file and PNG files beside it */
Exporter export_m3g;      /* JSR-184; textures are resized to powers of two within its limit */
Embedder export_c_header; /* an aligned array for C99 and C++, named after the stem of `path` */
Embedder export_page;     /* one HTML file that plays it, titled with the stem of `path` */

#endif
