/* A level's textures and samples, as numbered files in a folder. */
#ifndef CLI_EXTRACT_H
#define CLI_EXTRACT_H

#include "base/buffer.h"
#include "base/outputs.h"
#include "model/asset.h"

/* Also creates the folder, and adds a line to the summary. */
bool extract_textures(Job *job, Outputs *outputs, const char *folder, const Asset *asset,
                      Buffer *summary);

/* The samples must be WAV files. Returns how many there are, and warns if none. */
uint32_t extract_sounds(Job *job, Outputs *outputs, const char *folder, const Asset *asset);

#endif
