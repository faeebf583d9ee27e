/* A level's tables, to an MBJ file and back. docs/format-levels.md gives the layout. */
#ifndef PACK_LEVEL_H
#define PACK_LEVEL_H

#include "mbj.h"
#include "model/level.h"
#include "pack/writer.h"

/* Writes nothing if the asset has no level. Models and sprites keep the asset's numbers. */
void pack_level(Writer *writer, const Asset *asset);

/* Sets asset->level, to NULL if the file has none. Samples point into the file. */
bool unpack_level(Job *job, const char *path, const mbj_file *file, Asset *asset);

/* The parts of those two that are about the level's gameplay. Its sectors are unpacked first. */
void pack_gameplay(Writer *writer, const Level *level);
void unpack_gameplay(Arena *arena, const mbj_gameplay *tables, Level *level);

#endif
