/* A tiled wall for each way that a compact texture is coded. */
#ifndef SAMPLES_WALLS_H
#define SAMPLES_WALLS_H

#include "base/outputs.h"

Outputs wall_files(Job *job);

#endif
