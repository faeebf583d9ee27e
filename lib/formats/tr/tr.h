/* Reads PC levels of Tomb Raider 1 to 5. docs/levels.md says what is kept. */
#ifndef FORMATS_TR_H
#define FORMATS_TR_H

#include "model/level.h"

typedef struct {
    uint32_t first, last; /* inclusive */
} TrRange;

typedef struct {
    const TrRange *ranges;
    uint32_t count;
} TrSelection;

/* Zeros mean the whole level, with the sounds that it holds itself. */
typedef struct {
    const char *sfx_path; /* MAIN.SFX, for the games that keep their samples there */
    bool no_sounds;
    /* If any of these has a range, only what they name is read. A range that names nothing is an
     * error. Objects go by type id, statics by id and rooms by number. */
    TrSelection objects, statics, rooms;
} TrOptions;

/* Whether the bytes start like a level, including the kinds that tr_read() refuses by name. */
bool tr_detect(Bytes bytes);

/* Fills `asset`, whose `level` is never NULL. Nothing in it points into `bytes`. */
bool tr_read(Job *job, const char *path, Bytes bytes, const TrOptions *options, Asset *asset);

#endif
