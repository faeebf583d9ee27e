/* What every reader takes and gives. docs/sources.md has the rules as users see them. */
#ifndef FORMATS_READ_H
#define FORMATS_READ_H

#include "locate/search.h"
#include "model/asset.h"

typedef struct {
    uint32_t first, last; /* inclusive */
} IdRange;

typedef struct {
    const IdRange *ranges;
    uint32_t count;
} IdRanges;

/* Zeros mean the whole level, with the sounds that it holds itself. */
typedef struct {
    const char *sfx_path; /* MAIN.SFX, for the games that keep their samples there */
    bool no_sounds;
    /* If any of these has a range, only what they name is read. A range that names nothing is an
     * error. Objects go by type id, statics by id and rooms by number. */
    IdRanges objects, statics, rooms;
} LevelOptions;

/* Zeros mean the defaults. A reader ignores what its format has no use for. */
typedef struct {
    SearchOptions search;
    const char *const *skins; /* image files that replace the main texture, as alternatives */
    size_t skin_count;
    const char *weapon; /* a second model, which plays in step with the first */
    const char *clips;  /* a file that lists clips */
    float fps;        /* for a format that stores no rate; it turns a list's seconds into frames */
    bool no_textures; /* neither look for images nor read them, not even `skins` */
    LevelOptions level;
} ReadOptions;

/* Whether a file starts like one of a format. `bytes` may be only its start, and `path` NULL. */
typedef bool Detector(Bytes bytes, const char *path);

/* Turns the bytes of the file at `path` into an asset that has passed asset_check(), and that keeps
 * no pointer into `bytes`. Unless it is a level, the first model is named after the file. */
typedef bool Reader(Job *job, const char *path, Bytes bytes, const ReadOptions *options,
                    Asset *asset);

/* The images that a file names, so that no other model in its folder guesses at them. It reads no
 * more than it must, and gives what it can of a damaged file. */
typedef ImageNames ImageLister(Job *job, const char *path);

#endif
