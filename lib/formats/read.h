/* Source files into the intermediate model. docs/sources.md has the rules as users see them. */
#ifndef FORMATS_READ_H
#define FORMATS_READ_H

#include "locate/search.h"
#include "model/asset.h"

typedef enum {
    FORMAT_UNKNOWN,
    FORMAT_MD2,
    FORMAT_MS3D,
    FORMAT_MS3D_ASCII,
    FORMAT_OBJ,
    FORMAT_TR_LEVEL,
    FORMAT_MBJ,
} SourceFormat;

/* Goes by the bytes. `path` may be NULL; it only tells an OBJ file with no vertices from any other
 * file of comments. */
SourceFormat format_detect(Bytes bytes, const char *path);

/* Zeros mean the defaults. */
typedef struct {
    SearchOptions search;
    const char *const *skins; /* image files that replace the main texture, as alternatives */
    size_t skin_count;
    const char *weapon; /* MD2 only: a second MD2 file, which plays in step with the first */
    const char *clips;  /* MD2 and MS3D only: a file that lists clips */
    float fps;        /* for a format that stores no rate; it turns a list's seconds into frames */
    bool no_textures; /* neither look for images nor read them, not even `skins` */
} ReadOptions;

/* Each turns the bytes of the file at `path` into an asset that has passed asset_check(), and that
 * keeps no pointer into `bytes`. The first model is named after the file. */
bool md2_read(Job *job, const char *path, Bytes bytes, const ReadOptions *options, Asset *asset);
/* Binary or ASCII. */
bool ms3d_read(Job *job, const char *path, Bytes bytes, const ReadOptions *options, Asset *asset);
bool obj_read(Job *job, const char *path, Bytes bytes, const ReadOptions *options, Asset *asset);

#endif
